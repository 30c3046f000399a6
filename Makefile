# Every target installs the tools that it lacks, without root, into ~/.cache/keyloom.

HW ?= u280
BOARD ?= u280
# Units. After an x come the cores in each, a w marks wide lanes, and a c the converter.
SIZES ?= 4 8 16 32 64 128 256 4x2 8x2 16x2 32x2 64x2 128x2 256x2 4w 8w 16w 32w 64w 128w 256w \
  8x2c 16x2c 32x2c 64x2c 128x2c 256x2c 8wc 16wc 32wc 64wc 128wc 256wc
LOG_N ?= 10 11 12 13 14 15 16
BITS ?= $(shell seq 16 64)
SEEDS ?= 1 2 3 4
CASES ?= 100000
FUZZ_SECONDS ?= 300
PARTS ?= emulator rtl full-size

# One cargo profile serves the tests and the checks, so the code is compiled once. The demo's is quicker to build.
KEYLOOM = $(or $(CARGO_TARGET_DIR),target)/debug/keyloom
DEMO = $(or $(CARGO_TARGET_DIR),target)/demo/keyloom
INSTALL = scripts/install-tools
OUT = build/$(basename $(notdir $(HW)))
EXPECTED = expected/$(basename $(notdir $(HW)))-on-$(basename $(notdir $(BOARD))).json

.DEFAULT_GOAL := help
.PHONY: help run test test-python record bench tensors workloads workloads-rtl verify sweep formulas four-states prove seal openfhe fuzz check-install mutate install tools
.PHONY: keyloom rtl synth xo xclbin hw-emu resources expect-resources netlists
.PHONY: lint lint-rust lint-rtl lint-scripts fresh clean

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-17s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

run: ## Multiply and rotate encrypted numbers on the small design, in Verilator
	$(INSTALL) verilator & cargo build --locked --profile demo --package keyloom; built=$$?; wait $$! && exit $$built
	"$(DEMO)" generate --hw small --out build/small/rtl
	"$(DEMO)" demo

test: ## Run the tests
	@$(INSTALL) verilator compression slang tclsh xrt seal tenseal yosys icarus cocotb
	cargo test --locked --workspace
	@$(MAKE) --no-print-directory test-python

test-python: keyloom ## Run only the Python package's tests
	@$(INSTALL) verilator seal tenseal pytest
	scripts/with-python -m pytest

record: ## Write the checked-in cycle counts and the manual's instruction tables again
	KEYLOOM_RECORD=1 cargo test --locked --workspace -- become_slower lists_every_instruction

workloads: keyloom ## Over half an hour: measure the workloads' tables, on the data sets in KEYLOOM_DATA
	scripts/workloads "$(KEYLOOM)" "$(KEYLOOM_DATA)"

tensors: keyloom ## About 10 minutes: measure the tensor programs of docs/performance.md, and run the examples of tensors
	@$(INSTALL) tenseal pytest
	TOOL=tenseal scripts/with-python scripts/tensor_speeds.py
	for example in examples/tensors/*.py; do scripts/with-python $$example; done

workloads-rtl: keyloom ## About 45 minutes: repeat the workloads' runs in RTL, and compare their bits and cycles with the emulator's
	@$(INSTALL) verilator
	scripts/workloads-rtl "$(KEYLOOM)" $(RUNS)

bench: keyloom ## About 20 minutes: measure the other tables of docs/performance.md, and write them again
	@$(INSTALL) verilator
	cargo bench --locked --profile dev --workspace --bench golden --bench emulator
	python3 scripts/bench.py "$(KEYLOOM)"

verify: test sweep prove check-install mutate ## Hours: the tests, then sweep, prove, check-install and mutate

sweep: ## Random programs on each of SIZES at every ring degree, and blocks of every width
	@$(INSTALL) verilator
	SWEEP_SIZES="$(SIZES)" SWEEP_LOG_N="$(LOG_N)" SWEEP_SEEDS="$(SEEDS)" SWEEP_BITS="$(BITS)" \
	  cargo test --locked --workspace --test suite -- sweep:: --nocapture

formulas: ## About 10 minutes: 2,880 random formulas against floating point, and deep ones at full size
	KEYLOOM_FORMULAS=10 cargo test --locked --workspace --test suite -- random:: --nocapture
	cargo test --locked --workspace --test suite -- formulas::deep_ --ignored --nocapture --test-threads 1

four-states: keyloom ## Over an hour: run compiled programs in Icarus, from unknown power-up values
	scripts/four-states-compiled "$(KEYLOOM)"

prove: keyloom ## Prove the control modules' assertions and the reductions' ranges; ONLY=WORD chooses some
	mkdir -p build
	cargo run --locked --quiet --example reductions >build/reductions.json
	scripts/prove "$(KEYLOOM)" build/reductions.json $(ONLY)

check-install: ## Install the last commit by cargo and by pip, in each way, and use it elsewhere
	scripts/check-install --debug
	scripts/check-install-python --profile dev

mutate: keyloom ## Inject 150 faults into the RTL, and count those that the tests catch
	scripts/mutate "$(KEYLOOM)"

seal: keyloom ## Compare with Microsoft SEAL in RTL: N = 2^12 to 2^15 on small-wide and small, then full size
	@$(INSTALL) verilator seal
	scripts/compare-seal "$(KEYLOOM)"

openfhe: keyloom ## Compare with OpenFHE: releases 1.2 to 1.6 on the emulator, each scaling technique in RTL, then depth 20
	@$(INSTALL) verilator
	scripts/compare-openfhe "$(KEYLOOM)" $(PARTS)

fuzz: ## Fuzz four parsers by coverage for FUZZ_SECONDS each, then feed all of them CASES random files
	fuzz/run $(FUZZ_SECONDS)
	@seed=$${SEED:-$$(date +%s)}; echo "SEED=$$seed"; PROPTEST_RNG_SEED=$$seed PROPTEST_CASES=$(CASES) \
	  cargo test --locked --workspace --test suite -- mutation:: any_table any_text shapes::any_ params::any_ fuzz::any_

install: tools ## Install an optimised `keyloom` with cargo, and the tools that it calls
	cargo install --locked --path host

tools: ## Install Verilator, Yosys, and the headers that waveforms need
	@$(INSTALL) verilator yosys compression

keyloom:
	cargo build --locked

rtl: keyloom ## Write rtl_out/ and constraints/ again
	"$(KEYLOOM)" generate --hw u280 --out rtl_out --force
	"$(KEYLOOM)" constraints --hw u280 --out constraints --force

synth: vendor-synth ## Vivado: synthesise HW out of context, and check its timing and its blocks
	@$(INSTALL) yosys
	"$(KEYLOOM)" resources --hw "$(HW)" --board "$(BOARD)" --vivado "$(OUT)/synth/blocks.json"

xo: vendor-xo ## Vivado: package HW as a Vitis kernel

xclbin: vendor-xclbin ## Vitis: link HW for BOARD; fails if it misses its clock, or the HBM's is too slow

hw-emu: vendor-hw-emu ## Vitis: link HW for hardware emulation, and check a multiplication there
	XCL_EMULATION_MODE=hw_emu EMCONFIG_PATH="$(OUT)" "$(KEYLOOM)" bench mult --hw "$(HW)" \
	  --params toy --on board --xclbin "$(OUT)/keyloom.hw_emu.xclbin" --timeout 86400

# The tools are looked for first, so that their absence costs no build.
vendor-%:
	@bash constraints/build.sh $*
	@$(MAKE) --no-print-directory keyloom
	"$(KEYLOOM)" generate --hw "$(HW)" --out "$(OUT)/rtl"
	"$(KEYLOOM)" constraints --hw "$(HW)" --board "$(BOARD)" --out "$(OUT)/constraints"
	KEYLOOM="$(KEYLOOM)" bash "$(OUT)/constraints/build.sh" $* "$(OUT)/rtl" "$(OUT)"

resources: keyloom ## Yosys: report HW's area and logic depth, and compare them with expected/
	@$(INSTALL) yosys
	"$(KEYLOOM)" resources --hw "$(HW)" --board "$(BOARD)" $(addprefix --expect ,$(wildcard $(EXPECTED)))

expect-resources: keyloom ## Make HW's present figures the expected ones
	@$(INSTALL) yosys
	mkdir -p build
	"$(KEYLOOM)" resources --hw "$(HW)" --board "$(BOARD)" --json >build/resources.json
	mv build/resources.json "$(EXPECTED)"

netlists: ## Yosys: simulate the netlists of the arithmetic cores against plain integers
	@$(INSTALL) verilator yosys
	cargo test --locked -p keyloom-sim --features yosys-tests --test suite netlists::

lint: lint-rust lint-rtl lint-scripts fresh ## Run the four checks below

lint-rust: ## rustfmt, and clippy and rustdoc with warnings denied
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets --all-features -- -D warnings
	cargo clippy --locked --package keyloom --no-default-features -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps

lint-rtl: keyloom ## Verilator -Wall and slang, on each of SIZES
	@$(INSTALL) verilator slang
	scripts/lint-rtl "$(KEYLOOM)" $(SIZES)

lint-scripts: ## ruff, mypy, shellcheck and tclint
	@$(INSTALL) slang seal cocotb pytest z3 ruff mypy shellcheck tclint
	scripts/lint-scripts

fresh: keyloom ## Fail if rtl_out/ or constraints/ is not what `make rtl` would write
	rm -rf build/fresh
	"$(KEYLOOM)" generate --hw u280 --out build/fresh/rtl_out
	"$(KEYLOOM)" constraints --hw u280 --out build/fresh/constraints
	diff -r rtl_out build/fresh/rtl_out && diff -r constraints build/fresh/constraints || \
	  { echo 'error: stale files; run `make rtl`'; exit 1; }

clean: ## Remove target/ and build/
	cargo clean
	rm -rf build
