# Puts each part of the kernel on its die. The linker runs this before opt_design.
# synth.tcl runs it too, on the kernel alone, where it only checks that every name matches a cell.

namespace eval keyloom {
    variable is_linked [expr {![info exists ::kernel_is_alone]}]
    variable kernel [expr {$is_linked ? "level0_i/ulp/keyloom/inst/" : ""}]
    variable pblocks {pblock_dynamic_SLR0 pblock_dynamic_SLR1 pblock_dynamic_SLR2}

    # Vivado only warns when a name matches nothing, and the build would go on without a floorplan.
    proc place {pattern die} {
        variable is_linked
        variable kernel
        variable pblocks
        set cells [get_cells -quiet $kernel$pattern]
        if {[llength $cells] == 0} {
            error "floorplan: no cell matches $kernel$pattern"
        }
        if {!$is_linked} {
            return $cells
        }
        set pblock [get_pblocks -quiet [lindex $pblocks $die]]
        if {[llength $pblock] == 0} {
            error "floorplan: the platform has no [lindex $pblocks $die]"
        }
        add_cells_to_pblock $pblock $cells
        return $cells
    }

    # Registers at a boundary go into the sites beside the wires that cross it.
    proc cross {instance from to} {
        variable is_linked
        set senders [place $instance/tx_q_reg* $from]
        set receivers [place $instance/rx_q_reg* $to]
        if {$is_linked && $from != $to} {
            set_property USER_SLL_REG TRUE $senders
            set_property USER_SLL_REG TRUE $receivers
        }
    }

    place u_shell/u_control 0
    place {u_shell/u_core/u_reset} 0
    place {u_shell/u_core/u_gather_scatter} 0
    place {u_shell/u_core/u_hub} 1
    place {u_shell/u_core/u_to_hub_near} 0
    place {u_shell/u_core/u_from_hub_near} 0
    place {u_shell/u_core/u_lanes/gen_die[0].u_region} 0
    place {u_shell/u_core/u_lanes/gen_die[0].u_load_near} 0
    place {u_shell/u_core/u_lanes/gen_die[0].u_load_far} 0
    place {u_shell/u_core/u_lanes/gen_die[0].u_store_far} 0
    place {u_shell/u_core/u_lanes/gen_die[0].u_store_near} 0
    place {u_shell/u_core/u_lanes/gen_die[1].u_region} 1
    place {u_shell/u_core/u_lanes/gen_die[1].u_load_near} 0
    place {u_shell/u_core/u_lanes/gen_die[1].u_load_far} 1
    place {u_shell/u_core/u_lanes/gen_die[1].u_store_far} 1
    place {u_shell/u_core/u_lanes/gen_die[1].u_store_near} 0
    place {u_shell/u_core/u_lanes/gen_die[2].u_region} 2
    place {u_shell/u_core/u_lanes/gen_die[2].u_load_near} 0
    place {u_shell/u_core/u_lanes/gen_die[2].u_load_far} 1
    place {u_shell/u_core/u_lanes/gen_die[2].u_store_far} 1
    place {u_shell/u_core/u_lanes/gen_die[2].u_store_near} 0

    cross {u_shell/u_core/u_to_hub} 0 1
    cross {u_shell/u_core/u_from_hub} 1 0
    cross {u_shell/u_core/u_lanes/gen_die[0].u_control} 1 0
    cross {u_shell/u_core/u_lanes/gen_die[0].u_permute_in} 1 0
    cross {u_shell/u_core/u_lanes/gen_die[0].u_permute_out} 0 1
    cross {u_shell/u_core/u_lanes/gen_die[0].u_load_first} 0 0
    cross {u_shell/u_core/u_lanes/gen_die[0].u_load_second} 0 0
    cross {u_shell/u_core/u_lanes/gen_die[0].u_store_first} 0 0
    cross {u_shell/u_core/u_lanes/gen_die[0].u_store_second} 0 0
    cross {u_shell/u_core/u_lanes/gen_die[1].u_control} 1 1
    cross {u_shell/u_core/u_lanes/gen_die[1].u_permute_in} 1 1
    cross {u_shell/u_core/u_lanes/gen_die[1].u_permute_out} 1 1
    cross {u_shell/u_core/u_lanes/gen_die[1].u_load_first} 0 1
    cross {u_shell/u_core/u_lanes/gen_die[1].u_load_second} 1 1
    cross {u_shell/u_core/u_lanes/gen_die[1].u_store_first} 1 1
    cross {u_shell/u_core/u_lanes/gen_die[1].u_store_second} 1 0
    cross {u_shell/u_core/u_lanes/gen_die[2].u_control} 1 2
    cross {u_shell/u_core/u_lanes/gen_die[2].u_permute_in} 1 2
    cross {u_shell/u_core/u_lanes/gen_die[2].u_permute_out} 2 1
    cross {u_shell/u_core/u_lanes/gen_die[2].u_load_first} 0 1
    cross {u_shell/u_core/u_lanes/gen_die[2].u_load_second} 1 2
    cross {u_shell/u_core/u_lanes/gen_die[2].u_store_first} 2 1
    cross {u_shell/u_core/u_lanes/gen_die[2].u_store_second} 1 0
}
