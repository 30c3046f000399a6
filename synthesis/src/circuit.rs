//! The netlists of all instances, joined into one graph.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use keyloom_generator::Floorplan;
use keyloom_tools::ToolError;

use crate::cells::{Area, Primitive};
use crate::hierarchy::module_of;
use crate::netlist::{Bit, Cell, Direction, Netlist, rank};

/// The floorplan's paths start at this module.
const CORE: &str = "keyloom_core";
/// The register of a crossing that lies on the die where its signals arrive.
const RECEIVER: &str = "rx_q";

/// A net of the whole design.
pub(crate) type Net = u32;

#[derive(Clone, Debug)]
pub(crate) enum Driver {
    /// A constant, or a pin of the kernel.
    Outside,
    /// The same wire in the module above or below.
    Port(Net),
    /// A cell, and the nets in [`Circuit::fanin`] that this one follows within a cycle.
    Cell { site: Site, fanin: Range<u32> },
}

/// What a cell is, and where.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub primitive: Primitive,
    pub die: u8,
}

/// An input of a cell.
#[derive(Clone, Copy)]
pub(crate) struct Load<'n> {
    pub net: Net,
    pub site: Site,
    pub port: &'n str,
    pub cell: (&'n str, &'n Cell),
}

pub(crate) struct Instance<'n> {
    /// From the top, with `/` after each level.
    pub path: String,
    /// The modules from the top down to this one.
    modules: Vec<&'n str>,
    /// Its own cells' area on each die that has any.
    pub areas: BTreeMap<u8, Area>,
    /// The key of its netlist.
    pub label: &'n str,
    pub netlist: &'n Netlist,
    /// Its netlist's nets are numbered from this one.
    pub first_net: Net,
    die: u8,
    /// For a crossing: the die of its receiving register.
    far_die: Option<u8>,
}

impl<'n> Instance<'n> {
    pub fn module(&self) -> &'n str {
        self.modules.last().copied().unwrap_or_default()
    }

    fn site(&self, cell: &Cell) -> Option<Site> {
        let receives = |_: &u8| {
            let receiver = self.netlist.netnames.get(RECEIVER);
            let nets = receiver.into_iter().flat_map(|signal| &signal.bits);
            let output = cell.pins(Direction::Output).next().map(|pin| pin.2);
            output.is_some() && nets.map(Bit::net).any(|net| net == output)
        };
        Some(Site {
            primitive: Primitive::of(&cell.kind)?,
            die: self.far_die.filter(receives).unwrap_or(self.die),
        })
    }

    pub fn loads(&self) -> impl Iterator<Item = Load<'n>> {
        let cells = self.netlist.cells.iter();
        let placed = cells.filter_map(|(name, cell)| Some((name, cell, self.site(cell)?)));
        placed.flat_map(|(name, cell, site)| {
            let first_net = self.first_net;
            cell.pins(Direction::Input).map(move |(port, _, net)| Load {
                net: first_net + net,
                site,
                port,
                cell: (name, cell),
            })
        })
    }

    /// The register or memory that a load belongs to.
    pub fn name_of_load(&self, load: &Load<'_>) -> String {
        let (name, cell) = load.cell;
        match cell.pins(Direction::Output).next() {
            Some((_, _, net)) if name.starts_with('$') => self.name_of_net(net),
            _ => format!("{}{name}", self.path),
        }
    }

    fn name_of_net(&self, net: u32) -> String {
        let name = self.netlist.names(net).min_by_key(|name| rank(name));
        format!("{}{}", self.path, name.unwrap_or("(unnamed)"))
    }
}

pub(crate) struct Circuit<'n> {
    /// Each before those in it.
    pub instances: Vec<Instance<'n>>,
    pub drivers: Vec<Driver>,
    pub fanin: Vec<Net>,
}

/// The dies of the instances that the floorplan names, as `(die, far_die)`.
type Places = HashMap<String, (u8, Option<u8>)>;

impl<'n> Circuit<'n> {
    /// Expands the module with the label `top`.
    pub fn new(
        netlists: &'n BTreeMap<String, Netlist>,
        top: &'n str,
        floorplan: &Floorplan,
    ) -> Result<Self, ToolError> {
        let placed = floorplan.placements.iter();
        let placed = placed.map(|p| (format!("{}/", p.path), (p.die as u8, None)));
        let crossings = floorplan.crossings.iter();
        let crossings =
            crossings.map(|c| (format!("{}/", c.path), (c.from as u8, Some(c.to as u8))));
        Self::with_places(netlists, top, placed.chain(crossings).collect())
    }

    pub fn with_places(
        netlists: &'n BTreeMap<String, Netlist>,
        top: &'n str,
        mut places: Places,
    ) -> Result<Self, ToolError> {
        let mut circuit = Self {
            instances: Vec::new(),
            drivers: Vec::new(),
            fanin: Vec::new(),
        };
        circuit.expand(netlists, &mut places, top, None)?;
        match places.keys().min() {
            Some(path) => Err(ToolError(format!(
                "the floorplan places {path}, which is not an instance that is synthesised apart"
            ))),
            None => Ok(circuit),
        }
    }

    /// The net at the cell or pin that drives `net`.
    pub fn origin(&self, mut net: Net) -> Net {
        while let Driver::Port(next) = self.drivers[net as usize] {
            net = next;
        }
        net
    }

    /// Whether a net that no cell drives is a pin of the kernel, and not a constant.
    pub fn is_pin(&self, net: Net) -> bool {
        let ports = self.instances[0].netlist.ports.values();
        let in_top = self
            .instances
            .get(1)
            .is_none_or(|second| net < second.first_net);
        in_top
            && ports
                .flat_map(|port| &port.bits)
                .any(|bit| bit.net() == Some(net))
    }

    pub fn instance_of(&self, net: Net) -> &Instance<'n> {
        let after = self
            .instances
            .partition_point(|instance| instance.first_net <= net);
        &self.instances[after - 1]
    }

    pub fn name_of_net(&self, net: Net) -> String {
        let instance = self.instance_of(net);
        instance.name_of_net(net - instance.first_net)
    }

    /// Adds an instance and those in it. `parent` is the index of its parent, and its own name there.
    fn expand(
        &mut self,
        netlists: &'n BTreeMap<String, Netlist>,
        places: &mut Places,
        label: &'n str,
        parent: Option<(usize, &str)>,
    ) -> Result<usize, ToolError> {
        let (Some(module), Some(netlist)) = (module_of(label), netlists.get(label)) else {
            let place = parent.map(|(index, name)| format!("{}{name}", self.instances[index].path));
            return Err(ToolError(format!(
                "Yosys made a {label} for {}, and Keyloom has no model of its area and delay",
                place.unwrap_or_default()
            )));
        };
        let mut instance = Instance {
            path: String::new(),
            modules: Vec::new(),
            areas: BTreeMap::new(),
            label,
            netlist,
            first_net: self.drivers.len() as Net,
            die: 0,
            far_die: None,
        };
        if let Some((index, name)) = parent {
            let parent = &self.instances[index];
            instance.path = format!("{}{name}/", parent.path);
            instance.modules.clone_from(&parent.modules);
            let depth = parent.modules.iter().position(|&module| module == CORE);
            let below_core = depth.and_then(|depth| instance.path.splitn(depth + 1, '/').last());
            let place = below_core.and_then(|path| places.remove(path));
            (instance.die, instance.far_die) = place.unwrap_or((parent.die, None));
        }
        instance.modules.push(module);
        self.add_primitives(&mut instance);
        let index = self.instances.len();
        self.instances.push(instance);
        for (name, cell) in &netlist.cells {
            if Primitive::of(&cell.kind).is_none() {
                let child = self.expand(netlists, places, &cell.kind, Some((index, name)))?;
                self.connect(index, cell, child);
            }
        }
        Ok(index)
    }

    fn add_primitives(&mut self, instance: &mut Instance<'n>) {
        let first = instance.first_net;
        self.drivers
            .resize((first + instance.netlist.nets()) as usize, Driver::Outside);
        for cell in instance.netlist.cells.values() {
            let Some(site) = instance.site(cell) else {
                continue;
            };
            *instance.areas.entry(site.die).or_default() += site.primitive.area();
            let inputs: Vec<_> = cell.pins(Direction::Input).collect();
            for (output, place, net) in cell.pins(Direction::Output) {
                let start = self.fanin.len() as u32;
                let passes = |pin: &&(&str, usize, u32)| {
                    site.primitive.passes((pin.0, pin.1), (output, place))
                };
                self.fanin
                    .extend(inputs.iter().filter(passes).map(|pin| first + pin.2));
                let fanin = start..self.fanin.len() as u32;
                self.drivers[(first + net) as usize] = Driver::Cell { site, fanin };
            }
        }
    }

    fn connect(&mut self, parent: usize, cell: &Cell, child: usize) {
        let (parent, child) = (&self.instances[parent], &self.instances[child]);
        for direction in [Direction::Input, Direction::Output] {
            for (port, index, outer) in cell.pins(direction) {
                let bit = child
                    .netlist
                    .ports
                    .get(port)
                    .and_then(|port| port.bits.get(index));
                let Some(inner) = bit.and_then(Bit::net) else {
                    continue;
                };
                let (outer, inner) = (parent.first_net + outer, child.first_net + inner);
                match direction {
                    Direction::Input => self.drivers[inner as usize] = Driver::Port(outer),
                    Direction::Output => self.drivers[outer as usize] = Driver::Port(inner),
                }
            }
        }
    }
}
