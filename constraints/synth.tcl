# Synthesises the kernel on its own, writes reports, and fails if it misses 300 MHz.
# Usage: vivado -mode batch -source synth.tcl -tclargs RTL_FOLDER OUTPUT_FOLDER

set scripts [file dirname [file normalize [info script]]]
source $scripts/sources.tcl
lassign $argv rtl out
file mkdir $out

read_verilog -sv [design_sources $rtl]
read_xdc -mode out_of_context [list $scripts/clock.xdc]
synth_design -mode out_of_context -top $top -part $part

write_checkpoint -force $out/synth.dcp
report_utilization -hierarchical -file $out/utilization.rpt
report_timing_summary -file $out/timing.rpt

proc count {primitive} {
    return [llength [get_cells -quiet -hierarchical -filter "REF_NAME =~ $primitive"]]
}

# `keyloom resources --vivado` holds these counts to Keyloom's own. Two RAMB18s share one block.
set dsp [count DSP48E2]
set uram [count URAM288*]
set bram36 [expr {[count RAMB36*] + ([count RAMB18*] + 1) / 2}]
set blocks [open $out/blocks.json w]
puts $blocks [format {{"dsp": %d, "bram36": %d, "uram": %d}} $dsp $bram36 $uram]
close $blocks

set slack [get_property SLACK [get_timing_paths -setup -max_paths 1]]
if {![string is double -strict $slack]} {
    error "no path was timed; see $out/timing.rpt"
}
if {$slack < 0} {
    error "the design misses 300 MHz by [expr {-$slack}] ns; see $out/timing.rpt"
}
puts "Before placement, the design meets 300 MHz with $slack ns to spare."
