#!/usr/bin/env bash
# Builds the kernel with Vivado and Vitis 2023.1.
#
# Usage: bash build.sh STEP RTL_FOLDER OUTPUT_FOLDER
#   synth    synth/: a checkpoint, reports and blocks.json, from synthesis out of context
#   xo       keyloom.xo, the packaged kernel
#   xclbin   keyloom.xclbin, for the card
#   hw-emu   keyloom.hw_emu.xclbin and emconfig.json, for hardware emulation
# With a step alone, it only checks that the step's tools are there.
# KEYLOOM names the keyloom program, and PLATFORM a platform's .xpfm file if Vitis can't find it.
set -euo pipefail

platform=${PLATFORM:-xilinx_u280_gen3x16_xdma_1_202211_1}
clock_mhz=300
hbm_clock_mhz=450
# Below this, a pseudo-channel can't give its port a beat in every cycle.
least_hbm_mhz=330
keyloom=${KEYLOOM:-keyloom}

fail() {
  echo "error: $*" >&2
  exit 1
}

case $#:${1:-} in
  [13]:synth | [13]:xo) programs=(vivado) ;;
  [13]:xclbin) programs=(vivado v++) ;;
  [13]:hw-emu) programs=(vivado v++ emconfigutil) ;;
  *) fail "usage: bash build.sh synth|xo|xclbin|hw-emu RTL_FOLDER OUTPUT_FOLDER" ;;
esac
for program in "${programs[@]}"; do
  command -v "$program" >/dev/null ||
    fail "$program was not found; install Vitis 2023.1 and source its settings64.sh"
done
[[ $# == 3 ]] || exit 0

step=$1
scripts=$(dirname "$(realpath -- "$0")")
rtl=$(realpath -m -- "$2")
out=$(realpath -m -- "$3")
[[ -f $rtl/files.f ]] || fail "$rtl has no files.f; write it with \`keyloom generate\`"
# The tools paste paths into scripts of their own, and would fail hours into a build.
for folder in "$scripts" "$rtl" "$out"; do
  [[ $folder =~ ^[A-Za-z0-9_./-]+$ ]] ||
    fail "Vitis needs paths of letters, digits and _./- only, unlike $folder"
done
if [[ $step == xclbin ]]; then
  keyloom=$(command -v "$keyloom") || fail "keyloom was not found; install it, or set KEYLOOM"
  keyloom=$(realpath -- "$keyloom")
fi
[[ ! -f $platform ]] || platform=$(realpath -- "$platform")
mkdir -p "$out"
cd "$out"

run_vivado() {
  vivado -mode batch -nojournal -log "$1.log" -source "$scripts/$1.tcl" -tclargs "$rtl" "$2" ||
    fail "Vivado failed; see $out/$1.log"
}

link() {
  local target=$1 xclbin=$2
  shift 2
  rm -f "$xclbin"
  run_vivado package "$out"
  v++ --link --target "$target" --platform "$platform" --config "$scripts/link.cfg" --save-temps \
    --temp_dir "$target" "$@" --output "$xclbin" keyloom.xo || fail "v++ failed; see $out/$target/logs"
}

case $step in
  synth) run_vivado synth "$out/synth" ;;
  xo) run_vivado package "$out" ;;
  xclbin)
    # When timing is missed, v++ lowers a clock and succeeds. Such a build keeps another name.
    rm -f keyloom.xclbin
    link hw unchecked.xclbin \
      --vivado.prop "run.impl_1.STEPS.OPT_DESIGN.TCL.PRE=$scripts/floorplan.tcl" \
      --vivado.prop "run.impl_1.STEPS.OPT_DESIGN.TCL.POST=$scripts/copies.tcl"
    "$keyloom" xclbin unchecked.xclbin --require-mhz "$clock_mhz" --require-hbm-mhz "$least_hbm_mhz" ||
      fail "the build misses a clock; it is kept as $out/unchecked.xclbin"
    "$keyloom" xclbin unchecked.xclbin --require-hbm-mhz "$hbm_clock_mhz" &>/dev/null ||
      echo "warning: the HBM's clock is below $hbm_clock_mhz MHz, so runs may take more cycles than simulated" >&2
    mv unchecked.xclbin keyloom.xclbin
    ;;
  hw-emu)
    link hw_emu keyloom.hw_emu.xclbin
    emconfigutil --platform "$platform" --od "$out"
    ;;
esac
