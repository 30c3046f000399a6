//! A function under construction: its ports, its constants and its names.

use std::cell::RefCell;

use super::bits::Bits;
use super::graph::{Graph, MAX_NODE_BITS, Op};
use super::{Pipeline, Wire};

/// Port values are `u128`s in [`Pipeline::evaluate`].
const MAX_PORT_BITS: u32 = 128;
/// A choice of this many bits in every lane gives each lane a register of its own for the index.
const WIDE_CHOICE: u32 = 16;

/// A function from input ports to output ports, with no notion of time.
#[derive(Debug)]
pub struct Circuit {
    graph: RefCell<Graph>,
    /// What each [`Wire`] stands for. Keeping it here lets wires be `Copy`.
    wires: RefCell<Vec<Bits>>,
    prefix: RefCell<String>,
}

impl Circuit {
    /// Starts a module. The description becomes its header comment.
    pub fn new(name: &str, description: &str) -> Self {
        let graph = Graph {
            name: identifier(name).to_owned(),
            description: description.to_owned(),
            ..Graph::default()
        };
        Self {
            graph: RefCell::new(graph),
            wires: RefCell::default(),
            prefix: RefCell::default(),
        }
    }

    /// Adds the port `{name}_i`, of 1 to 128 bits.
    pub fn input(&self, name: &str, width: u32) -> Wire<'_> {
        self.port(name, width, false)
    }

    /// Adds a port that the lanes of [`Pipeline::lane_sources`] have in common. What depends only
    /// on such ports is computed and delayed once for all lanes.
    pub fn shared_input(&self, name: &str, width: u32) -> Wire<'_> {
        self.port(name, width, true)
    }

    /// Adds the port `{name}_o`, of 1 to 128 bits.
    pub fn output(&self, name: &str, value: Wire<'_>) {
        check_port_width(name, value.width());
        let bits = self.bits(value.named(name));
        let outputs = &mut self.graph.borrow_mut().outputs;
        let is_new = outputs.iter().all(|(other, _)| other != name);
        assert!(is_new, "there are two outputs named `{name}`");
        outputs.push((name.to_owned(), bits));
    }

    /// A constant, which must fit in `width` bits.
    pub fn constant(&self, value: u128, width: u32) -> Wire<'_> {
        let fits = value.checked_shr(width).unwrap_or(0) == 0;
        assert!(fits, "{value} does not fit in {width} bits");
        self.wire(Bits::constant(value, width))
    }

    /// Runs `build`, and puts `{prefix}_` before every name that it gives.
    pub fn scope<T>(&self, prefix: &str, build: impl FnOnce() -> T) -> T {
        let inner = format!("{}{}_", self.prefix.borrow(), identifier(prefix));
        let outer = self.prefix.replace(inner);
        let result = build();
        self.prefix.replace(outer);
        result
    }

    /// Places the registers.
    pub fn pipeline(&self) -> Pipeline {
        Pipeline::new(self.graph.borrow().clone())
    }

    fn port(&self, name: &str, width: u32, shared: bool) -> Wire<'_> {
        check_port_width(name, width);
        let mut graph = self.graph.borrow_mut();
        let name = Some(identifier(name).to_owned());
        let is_new = graph.inputs().all(|(_, input)| input.name != name);
        assert!(is_new, "there are two inputs named {name:?}");
        let bits = graph.push(Op::Input, Vec::new(), width);
        let node = graph.nodes.last_mut().expect("it was just added");
        (node.name, node.shared) = (name, shared);
        self.wire(bits)
    }

    pub(super) fn wire(&self, bits: Bits) -> Wire<'_> {
        let mut wires = self.wires.borrow_mut();
        wires.push(bits);
        Wire::new(self, wires.len() - 1)
    }

    pub(super) fn bits(&self, wire: Wire<'_>) -> Bits {
        let is_ours = std::ptr::eq(self, wire.circuit());
        assert!(is_ours, "this wire belongs to another circuit");
        self.wires.borrow()[wire.index()].clone()
    }

    pub(super) fn node(&self, op: Op, operands: Vec<Bits>, width: u32) -> Bits {
        self.graph.borrow_mut().push(op, operands, width)
    }

    /// What a choice among `options` should read in place of `index`.
    pub(super) fn near(&self, index: Bits, options: &[Bits]) -> Bits {
        let mut graph = self.graph.borrow_mut();
        let is_shared = |bits: &Bits| bits.slices().all(|slice| graph.nodes[slice.node].shared);
        let is_broadcast = index.slices().next().is_some() && is_shared(&index);
        if !is_broadcast || options.iter().all(is_shared) || options[0].width() < WIDE_CHOICE {
            return index;
        }
        let width = index.width();
        graph.push(Op::Copy, vec![index], width)
    }

    /// Gives a note to the node behind the lowest of `bits`.
    pub(super) fn explain(&self, bits: &Bits, note: &str) {
        if let Some(slice) = bits.slices().next() {
            let line = note.replace(char::is_control, " ");
            self.graph.borrow_mut().nodes[slice.node].note = Some(line);
        }
    }

    /// Names the nodes behind `bits` that have no name yet.
    pub(super) fn name(&self, mut bits: Bits, name: &str) -> Bits {
        let name = format!("{}{}", self.prefix.borrow(), identifier(name));
        let mut graph = self.graph.borrow_mut();
        let is_field = |slice: super::bits::Slice| {
            let node = &graph.nodes[slice.node];
            node.op == Op::Input && slice.width < node.width && slice.width == bits.width()
        };
        if bits.width() <= MAX_NODE_BITS && bits.slices().any(is_field) {
            let width = bits.width();
            bits = graph.push(Op::Field, vec![bits], width);
        }
        for slice in bits.slices() {
            let node = &mut graph.nodes[slice.node];
            node.name.get_or_insert_with(|| name.clone());
        }
        bits
    }
}

fn check_port_width(name: &str, width: u32) {
    let fits = (1..=MAX_PORT_BITS).contains(&width);
    assert!(fits, "`{name}` has {width} bits; a port has 1 to 128");
}

/// Names go into SystemVerilog as they are.
pub(super) fn identifier(name: &str) -> &str {
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic());
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    assert!(starts_well && is_word, "{name:?} is not an identifier");
    name
}
