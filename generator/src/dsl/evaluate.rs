//! Computes a graph's function in Rust, node by node.

use super::bits::{Bits, Piece, ones};
use super::graph::{Dsp, Graph, Node, Op, dsp};

/// The outputs' values in each cycle, for the inputs' values in the order of their declaration.
/// The first and the last inputs are taken to have been held for ever.
pub(super) fn evaluate(graph: &Graph, stream: &[&[u128]]) -> Vec<Vec<u128>> {
    let ports = graph.inputs().count();
    assert!(
        stream.iter().all(|inputs| inputs.len() == ports),
        "one value an input"
    );
    let reach = |node: &Node| match node.op {
        Op::Skew(cycles) => cycles.unsigned_abs(),
        _ => 0,
    };
    let margin: usize = graph.nodes.iter().map(reach).sum();
    let (Some(&first), Some(&last)) = (stream.first(), stream.last()) else {
        return Vec::new();
    };
    let held = [&vec![first; margin], stream, &vec![last; margin]].concat();

    let mut values = vec![Vec::with_capacity(graph.nodes.len()); held.len()];
    let mut port = 0;
    for node in &graph.nodes {
        let mut memory = Memory::default();
        for cycle in 0..held.len() {
            let value = match node.op {
                Op::Input => held[cycle][port],
                Op::Skew(cycles) => {
                    let other = cycle.saturating_add_signed(cycles).min(held.len() - 1);
                    read(&node.operands[0], &values[other])
                }
                op => apply(op, &mut memory, |index| {
                    read(&node.operands[index], &values[cycle])
                }),
            };
            values[cycle].push(value & ones(node.width));
        }
        port += usize::from(node.op == Op::Input);
    }
    let outputs = |values: &Vec<u128>| {
        graph
            .outputs
            .iter()
            .map(|(_, bits)| read(bits, values))
            .collect()
    };
    values[margin..][..stream.len()]
        .iter()
        .map(outputs)
        .collect()
}

/// What a node remembers from earlier cycles.
#[derive(Default)]
struct Memory {
    last: u128,
    marked: u128,
}

fn apply(op: Op, memory: &mut Memory, operand: impl Fn(usize) -> u128) -> u128 {
    match op {
        Op::Input | Op::Field | Op::Skew(_) | Op::Copy => operand(0),
        Op::Hold if operand(0) == 1 => std::mem::replace(&mut memory.last, operand(1)),
        Op::Hold => memory.last,
        Op::Not => !operand(0),
        Op::And => operand(0) & operand(1),
        Op::Or => operand(0) | operand(1),
        Op::Xor => operand(0) ^ operand(1),
        Op::Add => operand(0) + operand(1) + operand(2),
        Op::Subtract => operand(0).wrapping_sub(operand(1) + operand(2)),
        Op::Select => operand(1 + operand(0) as usize),
        Op::Dsp(slice) => multiply_add(slice, memory, operand),
    }
}

fn multiply_add(slice: Dsp, memory: &mut Memory, operand: impl Fn(usize) -> u128) -> u128 {
    let signed =
        |value: u128, bits: u32| (value << (i128::BITS - bits)) as i128 >> (i128::BITS - bits);
    let a = match slice.pre_adds {
        false => operand(0),
        true if operand(5) == 1 => operand(4).wrapping_sub(operand(0)),
        true => operand(4) + operand(0),
    };
    let c = match slice.accumulates {
        false => operand(2),
        true => [0, memory.last, 0, memory.marked][operand(6) as usize],
    };
    let shift = if slice.shifted { dsp::CASCADE_SHIFT } else { 0 };
    let sum = c as i128 + (signed(operand(3), dsp::P_BITS) >> shift);
    let product = signed(a, dsp::A_BITS + 1) * signed(operand(1), dsp::B_BITS + 1);
    if slice.accumulates && operand(7) == 1 {
        memory.marked = memory.last;
    }
    memory.last =
        (sum + if slice.subtracts { -product } else { product }) as u128 & ones(dsp::P_BITS);
    memory.last
}

fn read(bits: &Bits, values: &[u128]) -> u128 {
    bits.pieces().iter().rev().fold(0, |high, &piece| {
        let low = match piece {
            Piece::Constant { value, .. } => value,
            Piece::Slice(slice) => values[slice.node] >> slice.low & ones(slice.width),
        };
        high.unbounded_shl(piece.width()) | low
    })
}
