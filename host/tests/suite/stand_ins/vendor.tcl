# Stand-ins for vivado, v++ and emconfigutil. The first argument is the program's name.
#
# Every vendor command is appended to $DESK/calls, with tabs between its words and between the
# items of a list. Queries answer from $DESK/hierarchy, and a command that is not here is an error.
# SLACK is the worst path's slack, PRIMITIVES lists a netlist's cells by their types,
# NO_TCL_STORE takes report_failfast away, and v++ hands out $DESK/linked.xclbin.

set desk $env(DESK)

proc record {args} {
    set calls [open $::desk/calls a]
    puts $calls [join [concat {*}$args] \t]
    close $calls
}

proc option {words name} {
    set index [lsearch -exact $words $name]
    if {$index < 0} {
        error "$name is missing from: $words"
    }
    return [lindex $words $index+1]
}

proc touch {path} {
    close [open $path w]
}

# Makes a command that is recorded, and then runs a body in which $args are its arguments.
proc stand_in {name {body ""}} {
    interp alias {} $name {} answer $name $body
}

proc answer {name body args} {
    record $name $args
    # tclint-disable-next-line command-args
    eval $body
}

# The names of that kind that match a pattern in which, as in Vivado, brackets stand for themselves.
# A star stops at a slash, except in a filter.
proc find {kind pattern {prefix ""} {star {[^/]*}}} {
    set expression ^[string map [list {[} {\[} {]} {\]} . {\.} * $star] $pattern]$
    set listing [open $::desk/hierarchy]
    set found {}
    while {[gets $listing line] >= 0} {
        lassign [split $line] its_kind name
        if {$its_kind eq $kind && [regexp $expression $prefix$name]} {
            lappend found $prefix$name
        }
    }
    close $listing
    return $found
}

namespace eval ipx {}
namespace eval xilinx::designutils {}
foreach name {
    create_project close_project update_compile_order synth_design create_clock set_property
    ipx::unload_core ipx::edit_ip_in_project ipx::associate_bus_interfaces ipx::create_xgui_files
    ipx::update_checksums ipx::check_integrity ipx::save_core ipx::add_bus_parameter
} {
    stand_in $name
}
foreach name {
    current_fileset get_timing_paths ipx::current_core ipx::add_memory_map ipx::add_address_block
} {
    stand_in $name [list return $name]
}
foreach name {read_verilog add_files add_cells_to_pblock} {
    interp alias {} $name {} record $name
}
foreach name {report_utilization report_timing_summary} {
    stand_in $name {touch [option $args -file]}
}
stand_in write_checkpoint {touch [lindex $args end]}
stand_in read_xdc {source [lindex $args end 0]}
stand_in get_property {return $::env(SLACK)}
stand_in get_ports {return [find port [lindex $args end]]}
stand_in get_cells {
    if {[regexp {^REF_NAME =~ (\S+)$} [lindex $args end] -> type]} {
        return [lsearch -all -inline $::env(PRIMITIVES) $type]
    }
    if {[regexp {^DONT_TOUCH && NAME =~ (\S+)$} [lindex $args end] -> pattern]} {
        return [find cell $pattern $::kernel .*]
    }
    return [find cell [lindex $args end] $::kernel]
}
stand_in get_nets {return {}}
stand_in xilinx::designutils::report_failfast {
    if {[info exists ::env(NO_TCL_STORE)]} {
        error "invalid command name"
    }
    touch [option $args -file]
}
stand_in get_pblocks {return [lsearch -all -inline -regexp $args {^pblock_dynamic_SLR[0-2]$}]}
stand_in ipx::get_bus_interfaces {return [lindex $args end]}
stand_in ipx::get_bus_parameters {return [lindex $args end]@[option $args -of_objects]}
stand_in ipx::add_register {return [lindex $args 0]}
stand_in ipx::add_register_parameter {return [join $args @]}
stand_in ipx::package_project {
    file mkdir [option $args -root_dir]
    touch [option $args -root_dir]/component.xml
}
stand_in package_xo {touch [option $args -xo_path]}

set words [lassign $argv program]
record $program $words
switch $program {
    vivado {
        set kernel ""
        set argv [lrange $words [lsearch $words -tclargs]+1 end]
        source [option $words -source]
    }
    v++ {
        set settings [open [option $words --config]]
        regexp -line {^nk=\w+:1:(\w+)$} [read $settings] -> unit
        set kernel level0_i/ulp/$unit/inst/
        foreach moment {PRE POST} {
            if {[regexp "OPT_DESIGN.TCL.$moment=(\\S+)" $words -> hook]} {
                source $hook
            }
        }
        file copy $desk/linked.xclbin [option $words --output]
    }
    emconfigutil {
        touch [option $words --od]/emconfig.json
    }
}
