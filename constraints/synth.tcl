# Synthesises the kernel alone, writes reports, and fails unless it meets 300 MHz with a margin.
# Usage: vivado -mode batch -source synth.tcl -tclargs RTL_FOLDER OUTPUT_FOLDER
# MARGIN_NS in the environment replaces the usual margin, a tenth of the period.

set scripts [file dirname [file normalize [info script]]]
source $scripts/sources.tcl
lassign $argv rtl out
file mkdir $out

set margin [format %.3f [expr {3.333 / 10}]]
if {[info exists env(MARGIN_NS)]} {
    set margin $env(MARGIN_NS)
}
if {![string is double -strict $margin]} {
    error "MARGIN_NS is `$margin`, and must be a number of nanoseconds"
}

read_verilog -sv [design_sources $rtl]
read_xdc -mode out_of_context [list $scripts/clock.xdc]
synth_design -mode out_of_context -top $top -part $part

write_checkpoint -force $out/synth.dcp
report_utilization -hierarchical -file $out/utilization.rpt
report_timing_summary -file $out/timing.rpt
# It comes from AMD's Tcl store, which an installation may lack.
if {[catch {xilinx::designutils::report_failfast -file $out/failfast.rpt} why]} {
    puts "WARNING: there is no failfast.rpt ($why); run `tclapp::install designutils` in Vivado"
}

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

# A wrong name would otherwise show only after the linker's own synthesis.
set kernel_is_alone 1
source $scripts/floorplan.tcl

set slack [get_property SLACK [get_timing_paths -setup -max_paths 1]]
if {![string is double -strict $slack]} {
    error "no path was timed; see $out/timing.rpt"
}
if {$slack < 0} {
    error "the design misses 300 MHz by [expr {-$slack}] ns; see $out/timing.rpt"
}
if {$slack < $margin} {
    error "only $slack ns is left to route in, and MARGIN_NS asks for $margin; see $out/timing.rpt"
}
puts "Before placement, the design meets 300 MHz with $slack ns to spare."
