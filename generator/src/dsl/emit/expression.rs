//! What signals are called in one module, and expressions over them.

use crate::dsl::Pipeline;
use crate::dsl::balance::Signal;
use crate::dsl::bits::{Bits, Piece, Slice};
use crate::dsl::graph::{Node, NodeId, Op};

/// The packed range that declares `bits` under their own indices, with a space after it.
pub(super) fn range(bits: Slice) -> String {
    match (bits.low, bits.width) {
        (0, 1) => String::new(),
        (low, width) => format!("[{}:{low}] ", low + width - 1),
    }
}

/// The same for `width` bits from 0.
pub(super) fn width(width: u32) -> String {
    let (node, low) = (0, 0);
    range(Slice { node, low, width })
}

/// The signals of one module.
pub(super) struct Scope<'p> {
    pub pipeline: &'p Pipeline,
    own: Vec<Signal>,
    /// Signals of the enclosing module, which arrive through ports.
    taps: Vec<Signal>,
}

impl<'p> Scope<'p> {
    pub fn new(pipeline: &'p Pipeline, owns: impl Fn(NodeId) -> bool, taps: Vec<Signal>) -> Self {
        let signals = pipeline.signals.iter().copied();
        Self {
            pipeline,
            own: signals.filter(|signal| owns(signal.bits.node)).collect(),
            taps,
        }
    }

    pub fn own(&self) -> &[Signal] {
        &self.own
    }

    pub fn taps(&self) -> &[Signal] {
        &self.taps
    }

    pub fn node(&self, signal: &Signal) -> &'p Node {
        &self.pipeline.graph.nodes[signal.bits.node]
    }

    pub fn name(&self, signal: &Signal) -> String {
        let (name, stage) = (&self.pipeline.names[signal.bits.node], signal.stage);
        let is_tap = |tap: &Signal| tap.bits.node == signal.bits.node;
        if self.node(signal).op == Op::Input && stage == 0 {
            format!("{name}_i")
        } else if self.taps.iter().any(is_tap) {
            format!("{name}_s{stage}_i")
        } else {
            format!("{name}_s{stage}")
        }
    }

    pub fn slice(&self, slice: Slice, stage: usize) -> String {
        let mut signals = self.own.iter().chain(&self.taps);
        let signal = signals.find(|signal| (signal.bits.node, signal.stage) == (slice.node, stage));
        let signal = signal.expect("every read has been balanced");
        let (name, low) = (self.name(signal), slice.low);
        match slice.width {
            _ if slice == signal.bits => name,
            1 => format!("{name}[{low}]"),
            width => format!("{name}[{}:{low}]", low + width - 1),
        }
    }

    /// An expression of exactly the width of `bits`.
    pub fn bits(&self, bits: &Bits, stage: usize) -> String {
        let piece = |piece: &Piece| match *piece {
            Piece::Constant { value, width: 1 } => format!("1'b{value}"),
            Piece::Constant { value, width } => format!("{width}'h{value:x}"),
            Piece::Slice(slice) => self.slice(slice, stage),
        };
        let repeated = |run: &[Piece]| match run.len() {
            1 => piece(&run[0]),
            count => format!("{{{count}{{{}}}}}", piece(&run[0])),
        };
        let runs = bits.pieces().chunk_by(|low, high| low == high);
        let pieces: Vec<_> = runs.rev().map(repeated).collect();
        match &pieces[..] {
            [only] => only.clone(),
            _ => format!("{{{}}}", pieces.join(", ")),
        }
    }

    pub fn operand(&self, id: NodeId, index: usize) -> String {
        let Pipeline {
            graph, schedule, ..
        } = self.pipeline;
        let stage = schedule.operand_stage(graph, id, index);
        self.bits(&graph.nodes[id].operands[index], stage)
    }

    /// The value of a node that is plain logic.
    pub fn logic(&self, id: NodeId) -> String {
        let Pipeline {
            graph, schedule, ..
        } = self.pipeline;
        let (node, stage) = (&graph.nodes[id], schedule.stages[id]);
        let operand = |index: usize| self.operand(id, index);
        let binary = |symbol| format!("{} {symbol} {}", operand(0), operand(1));
        match node.op {
            Op::Field | Op::Skew(_) | Op::Copy => operand(0),
            Op::Not => format!("~{}", operand(0)),
            Op::And => binary('&'),
            Op::Or => binary('|'),
            Op::Xor => binary('^'),
            Op::Add if schedule.hosts.contains(&Some(id)) => self.adder_with_selection(node, stage),
            Op::Add | Op::Subtract => self.adder(node, stage),
            Op::Select if node.operands.len() == 3 => {
                format!("{} ? {} : {}", operand(0), operand(2), operand(1))
            }
            Op::Select => {
                let bit = |index| self.bits(&node.operands[0].range(index..index + 1), stage);
                let pair =
                    |first| format!("({} ? {} : {})", bit(0), operand(first + 1), operand(first));
                format!("{}\n      ? {}\n      : {}", bit(1), pair(3), pair(1))
            }
            Op::Input | Op::Hold | Op::Dsp(_) => {
                unreachable!("ports, registers and instances are not expressions")
            }
        }
    }

    /// A sum written as a difference. Only then does Yosys keep the operands in order, and feed the
    /// carry chain from the one that needs no LUT.
    fn adder_with_selection(&self, node: &Node, stage: usize) -> String {
        let [a, b] = [0, 1].map(|index| node.operands[index].resized(node.width));
        let (a, b) = (Bits::zeros(1).below(&a), node.operands[2].clone().below(&b));
        let (a, b) = (self.bits(&a, stage), self.bits(&b, stage));
        format!("{}'(({a} - ~{b}) >> 1)", node.width)
    }

    fn adder(&self, node: &Node, stage: usize) -> String {
        let [a, b] = [0, 1].map(|index| node.operands[index].resized(node.width));
        let carry = &node.operands[2];
        let symbol = if node.op == Op::Add { '+' } else { '-' };
        if carry.is_zero() {
            return format!("{} {symbol} {}", self.bits(&a, stage), self.bits(&b, stage));
        }
        // The carry enters through an extra low bit, so that synthesis sees one adder and not two.
        let a = Bits::constant((node.op == Op::Add).into(), 1).below(&a);
        let b = carry.clone().below(&b);
        let (a, b) = (self.bits(&a, stage), self.bits(&b, stage));
        format!("{}'(({a} {symbol} {b}) >> 1)", node.width)
    }
}
