//! The nets that drive the most loads.

use std::cmp::Reverse;
use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::circuit::{Circuit, Driver, Net};
use crate::merging::Merged;
use crate::netlist::Direction;

/// This many signals are listed even if they are within the limit.
const ALWAYS_LISTED: usize = 5;

/// The most loaded net of a signal, among all its bits and all instances of its module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FanOut {
    /// The pins that it drives, once equal cells have been merged.
    pub loads: u64,
    /// Its name. That of a net that synthesis made is `logic after` a named one.
    pub net: String,
    /// A register or memory that it leads to.
    pub to: Option<String>,
    /// The equal cells that were merged into its driver, that one included.
    pub copies: u64,
    /// The signal's nets that have more loads than the limit.
    pub nets_over_limit: u64,
}

/// Every signal that has a net above `limit`, and the next few, the most loaded first.
pub(crate) fn largest<'c>(circuit: &'c Circuit<'c>, limit: u64) -> Vec<FanOut> {
    let merged = Merged::of(circuit);
    let mut nets: Vec<_> = merged.loads().collect();
    nets.sort_unstable_by_key(|&(net, loads)| (Reverse(loads), net));

    let mut names = Names {
        circuit,
        by_module: HashMap::new(),
    };
    let (mut listed, mut signals) = (Vec::new(), HashMap::new());
    for (net, loads) in nets {
        if loads <= limit && listed.len() >= ALWAYS_LISTED {
            break;
        }
        let is_driven = matches!(circuit.drivers[net as usize], Driver::Cell { .. });
        if !is_driven && !circuit.is_pin(net) {
            continue;
        }
        let name = names.describe(net);
        let place = *signals.entry(without_indices(&name)).or_insert_with(|| {
            let to = merged.destination(net).and_then(|(instance, pattern)| {
                let (instance, (name, cell)) = (&circuit.instances[instance], pattern.cell);
                match cell.pins(Direction::Output).next() {
                    Some(pin) if name.starts_with('$') => names.of(instance.first_net + pin.2),
                    _ => Some(format!("{}{name}", instance.path)),
                }
            });
            listed.push(FanOut {
                loads,
                net: name,
                to,
                copies: merged.copies(net),
                nets_over_limit: 0,
            });
            listed.len() - 1
        });
        listed[place].nets_over_limit += u64::from(loads > limit);
    }
    listed
}

/// Names with their bit's index, looked up in a table for each module.
struct Names<'c> {
    circuit: &'c Circuit<'c>,
    by_module: HashMap<&'c str, HashMap<u32, (&'c str, Option<usize>)>>,
}

impl Names<'_> {
    fn of(&mut self, net: Net) -> Option<String> {
        let instance = self.circuit.instance_of(net);
        let names = self.by_module.entry(instance.label);
        let names = names.or_insert_with(|| instance.netlist.best_names());
        let &(name, bit) = names.get(&(net - instance.first_net))?;
        let bit = bit.map(|bit| format!("[{bit}]")).unwrap_or_default();
        Some(format!("{}{name}{bit}", instance.path))
    }

    fn describe(&mut self, net: Net) -> String {
        let named = self.of(net);
        let after = || Some(format!("logic after {}", self.upstream(net)?));
        let path = |names: &Self| names.circuit.instance_of(net).path.clone();
        (named.or_else(after)).unwrap_or_else(|| format!("{}(unnamed)", path(self)))
    }

    /// The name of a net that this one follows within a cycle.
    fn upstream(&mut self, net: Net) -> Option<String> {
        let circuit = self.circuit;
        let Driver::Cell { fanin, .. } = &circuit.drivers[net as usize] else {
            return None;
        };
        let inputs = &circuit.fanin[fanin.start as usize..fanin.end as usize];
        let named = inputs.iter().find_map(|&input| self.of(input));
        named.or_else(|| inputs.iter().find_map(|&input| self.upstream(input)))
    }
}

fn without_indices(name: &str) -> String {
    let mut parts = name.split('[');
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.split_once(']').map_or(part, |(_, after)| after));
    [first].into_iter().chain(rest).collect()
}
