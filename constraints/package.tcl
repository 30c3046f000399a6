# Packages the sources as a Vitis kernel, OUTPUT_FOLDER/keyloom.xo.
# Usage: vivado -mode batch -source package.tcl -tclargs RTL_FOLDER OUTPUT_FOLDER

set scripts [file dirname [file normalize [info script]]]
source $scripts/sources.tcl
lassign $argv rtl out
set ip $out/ip

# Each register's name, offset and bits, and for a pointer the master that follows it.
set registers {
    CTRL 0x000 32 {}
    GIER 0x004 32 {}
    IP_IER 0x008 32 {}
    IP_ISR 0x00c 32 {}
    instructions 0x010 64 m_axi_hbm00
    program_length 0x018 32 {}
    arena_rows 0x01c 32 {}
    method_low 0x020 64 {}
    method_high 0x028 64 {}
    arena00 0x030 64 m_axi_hbm00
    arena01 0x038 64 m_axi_hbm01
    arena02 0x040 64 m_axi_hbm02
    arena03 0x048 64 m_axi_hbm03
    arena04 0x050 64 m_axi_hbm04
    arena05 0x058 64 m_axi_hbm05
    arena06 0x060 64 m_axi_hbm06
    arena07 0x068 64 m_axi_hbm07
    arena08 0x070 64 m_axi_hbm08
    arena09 0x078 64 m_axi_hbm09
    arena10 0x080 64 m_axi_hbm10
    arena11 0x088 64 m_axi_hbm11
    arena12 0x090 64 m_axi_hbm12
    arena13 0x098 64 m_axi_hbm13
    arena14 0x0a0 64 m_axi_hbm14
    arena15 0x0a8 64 m_axi_hbm15
    arena16 0x0b0 64 m_axi_hbm16
    arena17 0x0b8 64 m_axi_hbm17
    arena18 0x0c0 64 m_axi_hbm18
    arena19 0x0c8 64 m_axi_hbm19
    arena20 0x0d0 64 m_axi_hbm20
    arena21 0x0d8 64 m_axi_hbm21
    arena22 0x0e0 64 m_axi_hbm22
    arena23 0x0e8 64 m_axi_hbm23
    arena24 0x0f0 64 m_axi_hbm24
    arena25 0x0f8 64 m_axi_hbm25
    arena26 0x100 64 m_axi_hbm26
    arena27 0x108 64 m_axi_hbm27
    arena28 0x110 64 m_axi_hbm28
    arena29 0x118 64 m_axi_hbm29
    arena30 0x120 64 m_axi_hbm30
    arena31 0x128 64 m_axi_hbm31
}
set masters {
    m_axi_hbm00
    m_axi_hbm01
    m_axi_hbm02
    m_axi_hbm03
    m_axi_hbm04
    m_axi_hbm05
    m_axi_hbm06
    m_axi_hbm07
    m_axi_hbm08
    m_axi_hbm09
    m_axi_hbm10
    m_axi_hbm11
    m_axi_hbm12
    m_axi_hbm13
    m_axi_hbm14
    m_axi_hbm15
    m_axi_hbm16
    m_axi_hbm17
    m_axi_hbm18
    m_axi_hbm19
    m_axi_hbm20
    m_axi_hbm21
    m_axi_hbm22
    m_axi_hbm23
    m_axi_hbm24
    m_axi_hbm25
    m_axi_hbm26
    m_axi_hbm27
    m_axi_hbm28
    m_axi_hbm29
    m_axi_hbm30
    m_axi_hbm31
}
# Without these the interconnect allows few bursts in flight, which leaves the ports idle.
set master_parameters {
    NUM_READ_OUTSTANDING 32
    NUM_WRITE_OUTSTANDING 8
    MAX_BURST_LENGTH 16
    SUPPORTS_NARROW_BURST 0
}

create_project -force -part $part package $out/package
add_files -norecurse [design_sources $rtl]
set_property top $top [current_fileset]
update_compile_order -fileset sources_1

file delete -force $ip $out/keyloom.xo
ipx::package_project -root_dir $ip -vendor keyloom -library RTLKernel -taxonomy /KernelIP \
    -import_files -set_current false
ipx::unload_core $ip/component.xml
ipx::edit_ip_in_project -upgrade true -name edit -directory $ip $ip/component.xml
set core [ipx::current_core]

foreach interface [list s_axi_control {*}$masters] {
    ipx::associate_bus_interfaces -busif $interface -clock ap_clk $core
}
foreach master $masters {
    set bus [ipx::get_bus_interfaces -of_objects $core $master]
    foreach {name value} $master_parameters {
        # The packager may have inferred the parameter already.
        ipx::add_bus_parameter -quiet $name $bus
        set_property value $value [ipx::get_bus_parameters -of_objects $bus $name]
    }
}

set map [ipx::add_memory_map -quiet s_axi_control $core]
set block [ipx::add_address_block -quiet reg0 $map]
foreach {name offset bits master} $registers {
    set register [ipx::add_register $name $block]
    set_property address_offset $offset $register
    set_property size $bits $register
    if {$master ne ""} {
        set_property value $master [ipx::add_register_parameter ASSOCIATED_BUSIF $register]
    }
}
set_property slave_memory_map_ref s_axi_control \
    [ipx::get_bus_interfaces -of_objects $core s_axi_control]

set_property sdx_kernel true $core
set_property sdx_kernel_type rtl $core
set_property supported_families {} $core
set_property auto_family_support_level level_2 $core
ipx::create_xgui_files $core
ipx::update_checksums $core
ipx::check_integrity -kernel $core
ipx::save_core $core
close_project -delete

package_xo -xo_path $out/keyloom.xo -kernel_name $top -ip_directory $ip \
    -kernel_xml $scripts/kernel.xml
