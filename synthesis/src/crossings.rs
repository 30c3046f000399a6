//! The nets that run from one die to another.

use std::collections::{BTreeSet, HashSet};

use crate::cells::Primitive;
use crate::circuit::{Circuit, Driver};

/// More faults than this are of no use to a reader, and naming each takes a search.
const MAX_FAULTS: usize = 1000;

pub(crate) struct Crossings {
    /// Between each die and the next.
    pub wires: Vec<u64>,
    /// Crossings that don't go from a flip-flop straight into one on a neighbouring die.
    pub faults: Vec<String>,
}

impl Crossings {
    pub fn of(circuit: &Circuit<'_>, dies: usize) -> Self {
        let mut nets = vec![HashSet::new(); dies - 1];
        let (mut faults, mut budget) = (BTreeSet::new(), 0..MAX_FAULTS);
        for instance in &circuit.instances {
            for load in instance.loads() {
                let net = circuit.origin(load.net);
                let (from, to) = match circuit.drivers[net as usize] {
                    Driver::Cell { site, .. } => ((site.die, site.primitive), load.site),
                    // The clock has its own network. The kernel's other pins are on the first die.
                    _ if load.site.die == 0 || load.site.primitive.is_clock(load.port) => continue,
                    _ if circuit.is_pin(net) => ((0, Primitive::Lut), load.site),
                    _ => continue,
                };
                let (low, high) = (from.0.min(to.die), from.0.max(to.die));
                for boundary in low..high {
                    nets[usize::from(boundary)].insert(net);
                }
                let flip_flops = [from.1, to.primitive] == [Primitive::FlipFlop; 2];
                let is_direct = flip_flops && load.port == "D" && high - low == 1;
                if low != high && !is_direct && budget.next().is_some() {
                    let (source, sink) = (circuit.name_of_net(net), instance.name_of_load(&load));
                    faults.insert(format!(
                        "{source} on die {} to {sink} on die {}",
                        from.0, to.die
                    ));
                }
            }
        }
        Self {
            wires: nets.iter().map(|nets| nets.len() as u64).collect(),
            faults: faults.into_iter().collect(),
        }
    }
}
