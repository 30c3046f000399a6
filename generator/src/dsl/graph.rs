//! The intermediate form: a function as a list of nodes, each after its operands.

use super::bits::Bits;

/// A node's position in [`Graph::nodes`].
pub(super) type NodeId = usize;

/// No operator is wider, so that a simulator does each in one machine word.
pub(super) const MAX_NODE_BITS: u32 = 64;

/// The DSP48E2's unsigned operand widths, its accumulator, and the shift that its cascade offers.
pub(super) mod dsp {
    pub const A_BITS: u32 = 26;
    pub const B_BITS: u32 = 17;
    pub const P_BITS: u32 = 48;
    pub const CASCADE_SHIFT: u32 = 17;

    /// The operands of a slice, in order. The last four exist only where its [`super::Dsp`] uses some of them.
    pub const PORTS: [&str; 8] = ["a", "b", "c", "cascade", "d", "negate", "resume", "mark"];
    pub const CASCADE: usize = 3;
}

/// How one DSP slice is set up. It gives `a * b + c + cascade`, all in two's complement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Dsp {
    /// It takes the partial sum of the node before it, and so runs one cycle after that.
    pub chained: bool,
    /// The cascade input is shifted down by [`dsp::CASCADE_SHIFT`].
    pub shifted: bool,
    /// The product is subtracted.
    pub subtracts: bool,
    /// `d + a`, or `d - a` while `negate` is set, takes the place of `a`.
    pub pre_adds: bool,
    /// By `resume`, an earlier result takes the place of `c`: 1 the last, 3 the one before the latest `mark`.
    pub accumulates: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Input,
    /// A field of an input, which is delayed apart from the rest.
    Field,
    /// The operand's value for the inputs of this many cycles later, or earlier if negative.
    Skew(isize),
    Not,
    And,
    Or,
    Xor,
    /// `[a, b, carry]`. The result is one bit wider than `a` and `b`.
    Add,
    /// `[a, b, borrow]`, likewise.
    Subtract,
    /// `[index, options...]`, with two or four options.
    Select,
    /// A lane's own copy of a shared value, so that no net has to reach all the bits of all lanes.
    Copy,
    /// `[enable, value]`: the value of the latest earlier cycle in which `enable` was set.
    Hold,
    /// The operands are [`dsp::PORTS`].
    Dsp(Dsp),
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub op: Op,
    pub operands: Vec<Bits>,
    pub width: u32,
    pub name: Option<String>,
    /// A line of the formula, for the comment above it.
    pub note: Option<String>,
    /// It depends only on inputs that all lanes have in common.
    pub shared: bool,
}

impl Node {
    pub fn is_dsp(&self) -> bool {
        matches!(self.op, Op::Dsp(_))
    }

    pub fn is_adder(&self) -> bool {
        matches!(self.op, Op::Add | Op::Subtract)
    }

    /// The nodes that it reads, with repeats.
    pub fn sources(&self) -> impl Iterator<Item = NodeId> {
        let slices = self.operands.iter().flat_map(Bits::slices);
        slices.map(|slice| slice.node)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    pub name: String,
    pub description: String,
    pub nodes: Vec<Node>,
    pub outputs: Vec<(String, Bits)>,
}

impl Graph {
    pub fn push(&mut self, op: Op, operands: Vec<Bits>, width: u32) -> Bits {
        if let Op::Dsp(Dsp {
            subtracts: true, ..
        }) = op
        {
            let has_one_minuend = operands[2].is_zero() || operands[dsp::CASCADE].is_zero();
            assert!(has_one_minuend, "no DSP slice gives c + cascade - a b");
        }
        let mut node = Node {
            op,
            operands,
            width,
            name: None,
            note: None,
            shared: false,
        };
        let shared = node.sources().all(|source| self.nodes[source].shared);
        node.shared = shared && op != Op::Copy;
        self.nodes.push(node);
        Bits::of(self.nodes.len() - 1, width)
    }

    pub fn inputs(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        let nodes = self.nodes.iter().enumerate();
        nodes.filter(|(_, node)| node.op == Op::Input)
    }

    /// The inputs, and the nodes on which an output depends, in order.
    pub fn live_nodes(&self) -> Vec<NodeId> {
        let mut live: Vec<bool> = self.nodes.iter().map(|n| n.op == Op::Input).collect();
        for slice in self.outputs.iter().flat_map(|(_, bits)| bits.slices()) {
            live[slice.node] = true;
        }
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if live[id] {
                node.sources().for_each(|source| live[source] = true);
            }
        }
        (0..live.len()).filter(|&id| live[id]).collect()
    }
}
