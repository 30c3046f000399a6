//! The analyses, on netlists small enough to count by eye.

use std::collections::BTreeMap;

use keyloom_generator::Budget;
use keyloom_tools::ToolError;
use serde_json::{Value, json};

use crate::circuit::Circuit;
use crate::crossings::Crossings;
use crate::depth::Depths;
use crate::netlist::Netlist;
use crate::{Yosys, fan_out, hierarchy};

const TOP: &str = "keyloom_core#()";

/// Pins are written `PORT=net,net`, inputs before `->` and outputs after it.
fn cell(kind: &str, pins: &str) -> Value {
    let (inputs, outputs) = pins.split_once("->").unwrap();
    let mut cell = json!({ "type": kind });
    for (pins, direction) in [(inputs, "input"), (outputs, "output")] {
        for (port, nets) in pins
            .split_whitespace()
            .filter_map(|pin| pin.split_once('='))
        {
            let bits = nets
                .split(',')
                .map(|net| net.parse::<u32>().map_or(json!("0"), Value::from));
            cell["connections"][port] = bits.collect();
            cell["port_directions"][port] = direction.into();
        }
    }
    cell
}

/// Every module has the ports `i`, which is net 2, and `o`, which is net 3.
fn module(cells: &[(&str, &str, &str)], names: &[(&str, u32)]) -> Netlist {
    let cells = cells
        .iter()
        .map(|&(name, kind, pins)| (name, cell(kind, pins)));
    let names = names
        .iter()
        .map(|&(name, net)| (name, json!({ "bits": [net] })));
    let ports = json!({ "i": { "bits": [2] }, "o": { "bits": [3] } });
    let module = json!({ "ports": ports, "cells": Value::from_iter(cells), "netnames": Value::from_iter(names) });
    serde_json::from_value(module).unwrap()
}

fn design(top: &[(&str, &str, &str)]) -> BTreeMap<String, Netlist> {
    let logic = [
        ("$0", "LUT2", "I0=2 I1=tied -> O=4"),
        ("$1", "INV", "I=4 -> O=3"),
    ];
    let crossing = [("$0", "FDRE", "D=2 -> Q=4"), ("$1", "FDRE", "D=4 -> Q=3")];
    let modules = [
        (TOP, module(top, &[("first_q", 10), ("last_q", 3)])),
        ("logic#()", module(&logic, &[("o", 3)])),
        (
            "register#()",
            module(&[("$0", "FDRE", "D=2 -> Q=3")], &[("value_q", 3)]),
        ),
        (
            "crossing#()",
            module(&crossing, &[("tx_q", 4), ("rx_q", 3)]),
        ),
    ];
    modules
        .map(|(label, netlist)| (label.to_owned(), netlist))
        .into()
}

fn place<'n>(
    netlists: &'n BTreeMap<String, Netlist>,
    places: &[(&str, u8, Option<u8>)],
) -> Result<Circuit<'n>, ToolError> {
    let places = places
        .iter()
        .map(|&(name, die, far)| (format!("{name}/"), (die, far)));
    Circuit::with_places(netlists, TOP, places.collect())
}

fn deepest(top: &[(&str, &str, &str)]) -> Result<(u8, String, String), ToolError> {
    let netlists = design(top);
    let circuit = place(&netlists, &[])?;
    let path = Depths::of(&circuit)?
        .paths_in(&circuit.instances[0], 0)
        .remove(0);
    Ok((path.lut_levels, path.from, path.to))
}

#[test]
fn depth_adds_up_across_modules_and_starts_again_at_a_register() {
    for (middle, levels, from) in [("logic#()", 6, "first_q"), ("register#()", 2, "b/value_q")] {
        let path = deepest(&[
            ("$0", "FDRE", "D=2 -> Q=10"),
            ("a", "logic#()", "i=10 -> o=11"),
            ("b", middle, "i=11 -> o=12"),
            ("c", "logic#()", "i=12 -> o=13"),
            ("$1", "FDRE", "D=2 CE=13 -> Q=3"),
        ]);
        assert_eq!(path, Ok((levels, from.to_owned(), "last_q".to_owned())));
    }
}

#[test]
fn each_primitive_passes_on_only_what_it_does_within_a_cycle() {
    for (kind, pins, levels) in [
        ("CARRY4", "S=2,11 -> O=13,12", 2),
        ("CARRY4", "S=2,11 -> O=12,13", 0),
        ("CARRY4", "DI=11 -> O=12 CO=13", 0),
        ("CARRY4", "DI=11 -> O=13 CO=12", 2),
        ("RAM32M16", "ADDRA=11 ADDRB=2 -> DOA=12", 3),
        ("RAM32M16", "ADDRA=2 ADDRH=11 DIA=11 -> DOA=12", 1),
        ("SRLC32E", "A=tied D=11 -> Q=12", 0),
        ("RAMB36E2", "ADDRARDADDR=11 -> DOUTADOUT=12", 0),
        ("keyloom_dsp#()", "a_i=11 -> p_o=12", 0),
    ] {
        let path = deepest(&[
            ("a", "logic#()", "i=2 -> o=11"),
            ("tested", kind, pins),
            ("b", "logic#()", "i=12 -> o=14"),
            ("c", "logic#()", "i=14 -> o=15"),
            ("$0", "FDRE", "D=15 -> Q=3"),
        ]);
        assert_eq!(path.unwrap().0, levels + 4, "{kind} {pins}");
    }
}

#[test]
fn a_loop_an_unknown_cell_and_a_stale_floorplan_are_errors() {
    let looped = deepest(&[("a", "logic#()", "i=11 -> o=11")]).unwrap_err();
    assert!(
        looped.to_string().contains("combinational loop"),
        "{looped}"
    );
    let unknown = deepest(&[("u_latch", "LDCE", "D=2 -> Q=3")]).unwrap_err();
    assert!(
        unknown.to_string().contains("LDCE for u_latch"),
        "{unknown}"
    );
    let stale = place(&design(&[]), &[("u_gone", 1, None)]).err().unwrap();
    assert!(stale.to_string().contains("u_gone"), "{stale}");
}

#[test]
fn a_crossing_is_counted_once_a_net_and_must_join_two_registers() {
    for (sender, receiver, die, wires, faults) in [
        ("register#()", "register#()", 1, [1, 0], 0),
        ("register#()", "register#()", 0, [0, 0], 0),
        ("register#()", "register#()", 2, [1, 1], 2),
        ("logic#()", "register#()", 1, [1, 0], 2),
        ("register#()", "logic#()", 1, [1, 0], 2),
    ] {
        let netlists = design(&[
            ("a", sender, "i=2 -> o=11"),
            ("b", receiver, "i=11 -> o=12"),
            ("c", receiver, "i=11 -> o=13"),
        ]);
        let circuit = place(&netlists, &[("b", die, None), ("c", die, None)]).unwrap();
        let crossings = Crossings::of(&circuit, 3);
        assert_eq!(
            (&crossings.wires[..], crossings.faults.len()),
            (&wires[..], faults)
        );
    }
}

#[test]
fn a_crossing_module_lies_on_two_dies_and_a_pin_on_the_first() {
    let netlists = design(&[
        ("x", "crossing#()", "i=2 -> o=11"),
        ("a", "logic#()", "i=11 -> o=12"),
    ]);
    let circuit = place(&netlists, &[("a", 1, None), ("x", 0, Some(1))]).unwrap();
    let crossings = Crossings::of(&circuit, 2);
    assert_eq!((crossings.wires, crossings.faults), (vec![1], vec![]));
    let areas = circuit
        .instances
        .iter()
        .flat_map(|instance| &instance.areas);
    let areas: Vec<_> = areas
        .map(|(&die, &area)| (die, Budget::from(area).lut, Budget::from(area).ff))
        .collect();
    assert_eq!(areas, [(1, 2, 0), (0, 0, 1), (1, 0, 1)]);

    let circuit = place(&netlists, &[("a", 1, None), ("x", 1, Some(1))]).unwrap();
    assert_eq!(Crossings::of(&circuit, 2).faults.len(), 1);
}

/// The loads, copies and name of the most loaded net.
fn most_loaded(netlists: &BTreeMap<String, Netlist>) -> (u64, u64, String) {
    let signal = fan_out::largest(&place(netlists, &[]).unwrap(), 2).remove(0);
    (signal.loads, signal.copies, signal.net)
}

#[test]
fn equal_cells_are_merged_through_any_number_of_levels_and_modules() {
    let cells = |last_kind, last_pins| {
        design(&[
            ("a1", "register#()", "i=2 -> o=11"),
            ("b1", "logic#()", "i=11 -> o=12"),
            ("c1", "register#()", "i=12 -> o=13"),
            ("d1", "keyloom_dsp#()", "clk_i=9 a_i=13,13 -> p_o=14"),
            ("a2", "register#()", "i=2 -> o=21"),
            ("b2", "logic#()", "i=21 -> o=22"),
            ("c2", last_kind, last_pins),
            ("d2", "keyloom_dsp#()", "clk_i=9 a_i=23,23 -> p_o=24"),
        ])
    };
    let merged = most_loaded(&cells("register#()", "i=22 -> o=23"));
    assert!(matches!(merged, (4, 2, ref net) if net.ends_with("/value_q")));
    for (kind, pins) in [("FDSE", "D=22 -> Q=23"), ("FDRE", "D=22 CE=2 -> Q=23")] {
        assert_eq!(most_loaded(&cells(kind, pins)).0, 2, "{kind} {pins}");
    }
}

/// 3 leaves, each with two copies of a register. Each copy enables 100 flip-flops.
const TREE: &str = r#"
module leaf (input logic clk_i, on_i, input logic [1:0][99:0] d_i, output logic [1:0][99:0] q_o);
  for (genvar half = 0; half < 2; half++) begin : gen_half
    ATTRIBUTE logic on_q;
    always_ff @(posedge clk_i) begin
      on_q <= on_i;
      if (on_q) q_o[half] <= d_i[half];
    end
  end
endmodule

module tree (input logic clk_i, on_i, input logic [2:0][199:0] d_i, output logic [2:0][199:0] q_o);
  for (genvar third = 0; third < 3; third++) begin : gen_third
    leaf u_leaf (.clk_i, .on_i, .d_i(d_i[third]), .q_o(q_o[third]));
  end
endmodule
"#;

#[test]
fn only_dont_touch_keeps_the_copies_of_a_register_apart() {
    let yosys = Yosys::find().unwrap();
    for (attribute, expected) in [
        (r#"(* keep = "true" *)"#, (600, 1)),
        (r#"(* DONT_TOUCH = "true" *)"#, (100, 0)),
    ] {
        let sources = [("tree.sv".to_owned(), TREE.replace("ATTRIBUTE", attribute))];
        let netlists =
            hierarchy::synthesise(&yosys, &sources, "tree", &["leaf"], &mut |_, _| {}).unwrap();
        let circuit = Circuit::with_places(&netlists, "tree#()", Default::default()).unwrap();
        let signal = fan_out::largest(&circuit, 512).remove(0);
        assert_eq!((signal.loads, signal.nets_over_limit), expected);
        assert!(signal.net.contains("u_leaf/gen_half["), "{signal:?}");
        assert!(signal.to.unwrap().contains("u_leaf/q_o["));
    }
}

/// Two equal rows of four copies. Each row leads through one LUT into a DSP, and a third DSP takes their results.
const LEAVES: &str = r#"
module keyloom_copy #(parameter int Width = 1) (
    input logic clk_i, input logic [Width-1:0] data_i, output logic [Width-1:0] data_o);
  (* dont_touch = "true" *) logic [Width-1:0] copy_q;
  always_ff @(posedge clk_i) copy_q <= data_i;
  assign data_o = copy_q;
endmodule

module keyloom_dsp (input logic clk_i, input logic [3:0] a_i, b_i, output logic [3:0] p_o);
`ifndef KEYLOOM_PLAIN_DSP
  DSP48E2 u_slice (.CLK(clk_i), .A(a_i), .B(b_i), .P(p_o));
`endif
endmodule

module rows (input logic clk_i, input logic [3:0] a_i, b_i, output logic [3:0] p_o);
  logic [3:0] products[2];
  for (genvar row = 0; row < 2; row++) begin : gen_row
    logic [3:0] a[5];
    assign a[0] = a_i;
    for (genvar stage = 0; stage < 4; stage++) begin : gen_stage
      keyloom_copy #(.Width(4)) u_copy (.clk_i, .data_i(a[stage]), .data_o(a[stage+1]));
    end
    keyloom_dsp u_dsp (.clk_i, .a_i(a[4] ^ b_i), .b_i('1), .p_o(products[row]));
  end
  keyloom_dsp u_last (.clk_i, .a_i(products[0] ^ products[1]), .b_i('1), .p_o);
endmodule
"#;

#[test]
fn copies_stay_flip_flops_and_a_dsp_leaf_is_one_slice_that_ends_a_path() {
    let (yosys, sources) = (Yosys::find().unwrap(), [("rows.sv".into(), LEAVES.into())]);
    let netlists = hierarchy::synthesise(&yosys, &sources, "rows", &[], &mut |_, _| {}).unwrap();
    let circuit = Circuit::with_places(&netlists, "rows#()", Default::default()).unwrap();
    let top = &circuit.instances[0];
    let used = Budget::from(top.areas[&0]);
    assert_eq!((used.dsp, used.ff, used.lut), (3, 2 * 4 * 4, 3 * 4));
    assert_eq!(Depths::of(&circuit).unwrap().deepest_in(top), 1);
    let signals = fan_out::largest(&circuit, 1);
    let overloaded = signals.iter().filter(|signal| signal.nets_over_limit > 0);
    let overloaded: Vec<_> = overloaded
        .map(|signal| (&signal.net[..3], signal.loads, signal.nets_over_limit))
        .collect();
    assert_eq!(overloaded, [("a_i", 2, 4), ("b_i", 2, 4)]);
}

const COUNTER: &str = r"
module counter (input logic clk_i, input logic [1:0] bits_i, input logic [31:0] step_i,
                output logic [31:0] count_o, output logic [1:0] late_o);
  logic [15:0] delay[2];
  always_ff @(posedge clk_i) begin
    count_o <= count_o + step_i;
    for (int i = 0; i < 2; i++) delay[i] <= {delay[i][14:0], bits_i[i]};
  end
  assign late_o = {delay[1][15], delay[0][15]};
endmodule
";

#[test]
fn an_adder_takes_carry_cells_and_a_delay_line_lut_memory() {
    let (yosys, sources) = (
        Yosys::find().unwrap(),
        [("counter.sv".into(), COUNTER.into())],
    );
    let netlists = hierarchy::synthesise(&yosys, &sources, "counter", &[], &mut |_, _| {}).unwrap();
    let circuit = Circuit::with_places(&netlists, "counter#()", Default::default()).unwrap();
    let die = crate::Die::new(
        circuit.instances[0].areas[&0],
        Budget::default(),
        Budget::default(),
    );
    let used = die.slice_shares().map(|(name, share)| (name, share.used));
    assert_eq!(Vec::from_iter(used), [("CARRY8", 4), ("LUT memory", 2)]);
}
