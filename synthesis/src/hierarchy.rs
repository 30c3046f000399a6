//! Synthesises a design one distinct module at a time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use keyloom_tools::{ToolError, in_parallel};
use serde_json::{Map, Value, json};

use crate::Yosys;
use crate::cells::DSP_LEAF;
use crate::netlist::{self, Netlist};

/// Each Yosys takes up to 2 GB.
const MAX_JOBS: usize = 4;

/// Honours `shreg_extract = "no"` and a register's `DONT_TOUCH` as Vivado does, and maps to plain
/// six-input LUTs, so that a level is one LUT.
const SYNTHESIS: &str = "setattr -set keep 1 a:shreg_extract=no; \
    setattr -set keep 1 a:DONT_TOUCH a:dont_touch %u %a %ci1:+[Q]; \
    synth_xilinx -family xcup -noiopad -noclkbuf -uram -nowidelut";

/// A module with values for its parameters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    module: String,
    /// Names, and SystemVerilog literals.
    parameters: Vec<(String, String)>,
}

impl Variant {
    fn plain(module: &str) -> Self {
        Self {
            module: module.to_owned(),
            parameters: Vec::new(),
        }
    }

    fn of(cell: &Value) -> Self {
        let literal = |(name, value): (&String, &Value)| {
            let bits = value.as_str().unwrap_or_default();
            (name.clone(), format!("{}'b{bits}", bits.len()))
        };
        let parameters = cell["parameters"].as_object().into_iter().flatten();
        Self {
            module: cell["type"].as_str().unwrap_or_default().to_owned(),
            parameters: parameters.map(literal).collect(),
        }
    }

    /// As it would be instantiated. This is the type of its instances in a netlist.
    fn label(&self) -> String {
        let assign = |(name, value): &(String, String)| format!(".{name}({value})");
        let assignments: Vec<_> = self.parameters.iter().map(assign).collect();
        format!("{}#({})", self.module, assignments.join(","))
    }
}

/// The module that a cell is an instance of, or `None` for a primitive.
pub(crate) fn module_of(kind: &str) -> Option<&str> {
    Some(kind.split_once('#')?.0)
}

/// The label of a top module.
pub(crate) fn label(top: &str) -> String {
    Variant::plain(top).label()
}

/// One module before synthesis, with its submodules as black boxes.
struct Elaborated {
    variant: Variant,
    /// It holds nothing of other modules, so a change to them leaves its synthesis in the cache.
    json: String,
    children: BTreeSet<Variant>,
}

impl Elaborated {
    /// Every module that is not in `boundaries` is dissolved into its parent.
    fn new(
        yosys: &Yosys,
        sources: &[(String, String)],
        variant: Variant,
        boundaries: &[&str],
    ) -> Result<Self, ToolError> {
        let top = variant.module.as_str();
        // slang checks the body of a black box too, and has no DSP48E2.
        let mut script =
            format!("read_slang -j 1 -D KEYLOOM_PLAIN_DSP --unroll-limit 100000 --top {top}");
        let boxes: Vec<_> = boundaries
            .iter()
            .chain([&DSP_LEAF])
            .filter(|&&m| m != top)
            .collect();
        script.extend(
            boxes
                .iter()
                .map(|module| format!(" --blackboxed-module {module}")),
        );
        script.extend(
            variant
                .parameters
                .iter()
                .map(|(name, value)| format!(" -G {name}={value}")),
        );
        script.extend(sources.iter().map(|(name, _)| format!(" {name}")));
        script += "; setattr -unset src; setattr -mod -unset src; write_json result";
        let mut module: Value = netlist::module(&yosys.result(&script, sources)?, top)?;

        // Yosys makes one black box for each module, whatever its parameters. Make one a variant.
        let (mut modules, mut children) = (Map::new(), BTreeSet::new());
        for cell in module["cells"]
            .as_object_mut()
            .into_iter()
            .flat_map(Map::values_mut)
        {
            if boxes.iter().any(|&&name| cell["type"] == name) {
                let child = Variant::of(cell);
                (cell["type"], cell["parameters"]) = (json!(child.label()), json!({}));
                modules.insert(child.label(), black_box(cell));
                children.insert(child);
            }
        }
        children.retain(|child| child.module != DSP_LEAF);
        modules.insert(top.to_owned(), module);
        Ok(Self {
            json: json!({ "modules": modules }).to_string(),
            variant,
            children,
        })
    }

    /// Synthesises it, and then runs `finish`, which writes the file `result`.
    fn synthesise(&self, yosys: &Yosys, finish: &str) -> Result<String, ToolError> {
        let top = &self.variant.module;
        let script = format!("read_json module.json; {SYNTHESIS} -top {top}; {finish}");
        yosys.result(&script, &[("module.json".to_owned(), self.json.clone())])
    }

    fn netlist(&self, yosys: &Yosys) -> Result<(String, Netlist), ToolError> {
        let top = &self.variant.module;
        let finish = format!("setattr -unset src; opt_clean; json -o result {top}");
        let netlist = netlist::module(&self.synthesise(yosys, &finish)?, top)?;
        Ok((self.variant.label(), netlist))
    }
}

/// An empty module with the ports of a cell.
fn black_box(cell: &Value) -> Value {
    let mut nets = 2..;
    let mut port = |(name, bits): (&String, &Value)| {
        let bits: Vec<u32> = nets
            .by_ref()
            .take(bits.as_array().map_or(0, Vec::len))
            .collect();
        (
            name.clone(),
            json!({ "direction": cell["port_directions"][name], "bits": bits }),
        )
    };
    let connections = cell["connections"].as_object().into_iter().flatten();
    json!({ "attributes": { "blackbox": 1 }, "ports": connections.map(&mut port).collect::<Map<_, _>>() })
}

/// The netlist of `top` and of each variant of `boundaries` below it, by label. `progress` is told
/// how many are done, and how many there are.
pub(crate) fn synthesise(
    yosys: &Yosys,
    sources: &[(String, String)],
    top: &str,
    boundaries: &[&str],
    progress: &mut dyn FnMut(usize, usize),
) -> Result<BTreeMap<String, Netlist>, ToolError> {
    let (mut wanted, mut modules) = (vec![Variant::plain(top)], Vec::<Elaborated>::new());
    while let Some(variant) = wanted.pop() {
        if modules.iter().all(|module| module.variant != variant) {
            let module = Elaborated::new(yosys, sources, variant, boundaries)?;
            wanted.extend(module.children.iter().cloned());
            modules.push(module);
        }
    }
    modules.sort_by_key(|module| Reverse(module.json.len()));
    progress(0, modules.len());
    let report = |done| progress(done, modules.len());
    let netlists = in_parallel(&modules, MAX_JOBS, |module| module.netlist(yosys), report)?;
    Ok(netlists.into_iter().collect())
}

/// Sources in which `top` has been synthesised, for simulation: its LUTs, carry chains, flip-flops
/// and LUT memories are Yosys's models of them. Yosys has none of the DSP48E2, so the DSP leaf stays.
pub fn gate_level_sources(
    yosys: &Yosys,
    sources: &[(String, String)],
    top: &str,
) -> Result<Vec<(String, String)>, ToolError> {
    // Nets are split into bits, so that a simulator sees no loop through a vector, but only before
    // the models come in, whose own vectors should stay whole. Synthesis leaves empty copies of the
    // primitives behind, which would hide those models.
    let finish = format!(
        "splitnets {top}; opt_clean -purge; delete =$paramod*; \
         read_verilog -overwrite +/xilinx/cells_sim.v; hierarchy -top {top}; proc; flatten -wb; \
         hierarchy -top {top}; setattr -unset keep; opt -keepdc -purge; write_verilog -noattr result"
    );
    let text =
        Elaborated::new(yosys, sources, Variant::plain(top), &[])?.synthesise(yosys, &finish)?;
    // A label is an instantiation, once it is no longer escaped.
    let text = text.replace(&format!("\\{DSP_LEAF}#"), &format!("{DSP_LEAF} #"));
    let leaf = sources
        .iter()
        .filter(|(name, _)| name.starts_with(DSP_LEAF));
    Ok(leaf.cloned().chain([(format!("{top}.v"), text)]).collect())
}
