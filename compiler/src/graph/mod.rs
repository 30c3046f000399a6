//! A computation apart from its parameters: operations, with the shapes of their data and their source lines.
//!
//! The text format, Rust's [`Formula`] and Python all build a [`Graph`]. `lowering` makes a program of it.

mod approximation;
mod arguments;
mod arithmetic;
mod by_hand;

mod formula;
mod function;
mod input;
mod listing;
mod methods;
mod operation;
mod stored;
mod tensor;
mod text;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

pub(crate) use self::approximation::Approximation;
pub(crate) use self::arguments::whole;
pub(crate) use self::by_hand::ByHand;
pub use self::formula::Formula;
pub(crate) use self::formula::Node;
pub use self::function::Function;
pub(crate) use self::function::{STATE_THE_RANGE, check_known};
pub(crate) use self::input::Declared;
pub use self::input::{Given, Input};
pub(crate) use self::listing::{Entry, Listing};
pub(crate) use self::methods::function_names;
pub(crate) use self::operation::{Computed, Extent, LARGEST_EXPONENT, Operation};
use self::stored::Stored;
pub use self::tensor::{Index, Window};
pub(crate) use self::tensor::{Linear, Map, Sparse, Table};
use crate::place::locate;
use crate::program::repeated;

/// Inputs, formulas on them, and outputs, with no parameters. Cloning is cheap.
///
/// It prints as a line for each operation, and serde stores it. Both forms may change in any release.
///
/// ```
/// use keyloom_ckks::Params;
/// use keyloom_compiler::{Graph, Input};
///
/// let mut graph = Graph::default();
/// let x = graph.input(Input::new("x").with_length(3).with_range(-1.0..=1.0))?;
/// graph.output("y", &(x.pow(2.0) + 0.5).sum())?;
///
/// for set in ["set-1", "wide-1"] {
///     let program = graph.program(&Params::load(set)?)?;
///     assert_eq!(program.forecast("y").unwrap().range, 1.5..=4.5);
/// }
/// # Ok::<(), keyloom_input::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Graph {
    /// The inputs and the operations that are placed by hand. They count even if no output needs them.
    leaves: Vec<Arc<Node>>,
    input_names: BTreeSet<String>,
    outputs: BTreeMap<String, Arc<Node>>,
    /// For the outputs that say so, whether they are final.
    finality: BTreeMap<String, bool>,
    is_final_by_default: bool,
    /// The name of the text that it was read from.
    pub(crate) file: Option<Arc<str>>,
}

impl Graph {
    /// An empty graph whose outputs are [final](Graph::set_final) unless they say otherwise.
    pub fn with_final_outputs() -> Self {
        Self {
            is_final_by_default: true,
            ..Self::default()
        }
    }

    /// Says whether an output will only be decrypted. The compiler then drops every level that it doesn't need.
    ///
    /// Any other output keeps its level, its scale and the zeros after its values, so that a later run can take it.
    /// Outputs are final by default in a graph that has an input with a shape.
    pub fn set_final(&mut self, output: &str, is_final: bool) {
        self.finality.insert(output.to_owned(), is_final);
    }

    /// Whether an output is final.
    pub fn is_final(&self, output: &str) -> bool {
        self.finality
            .get(output)
            .copied()
            .unwrap_or(self.is_final_by_default)
    }

    /// Adds an input. For a table, add each [`Input::column`], and join them by [`Formula::list`].
    pub fn input(&mut self, input: Input) -> Result<Formula, Diagnostic> {
        if self.input_names.contains(&input.name) {
            return Err(repeated("input", &input.name));
        }
        let (name, has_shape) = (input.name.clone(), input.shape.is_some());
        let formula = self.leaf(Operation::Input(input.into()), &[])?;
        self.input_names.insert(name);
        self.is_final_by_default |= has_shape;
        Ok(formula)
    }

    /// Makes a formula a result.
    pub fn output(&mut self, name: &str, formula: &Formula) -> Result<(), Diagnostic> {
        // A table with a shape is one tensor.
        let formula = match formula.columns() {
            Some(columns) if columns.iter().any(Formula::is_tensor) => &Formula::stack(columns, -1),
            _ => formula,
        };
        let node = formula.node("an output")?;
        if self.outputs.contains_key(name) {
            return Err(repeated("output", name));
        }
        self.outputs.insert(name.to_owned(), node.clone());
        Ok(())
    }

    /// The inputs, in the order in which they were added.
    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.input_nodes().map(|(input, _)| input)
    }

    /// The outputs' names, in order.
    pub fn outputs(&self) -> impl Iterator<Item = &str> {
        self.outputs.keys().map(String::as_str)
    }

    /// Refuses a graph that no parameters could run: one with no output, or with another graph's input.
    pub fn check(&self) -> Result<(), Diagnostic> {
        self.check_inputs(&self.listing())?;
        self.check_outputs()
    }

    pub(crate) fn check_inputs(&self, listing: &Listing) -> Result<(), Diagnostic> {
        let own: BTreeSet<u64> = self.leaves.iter().map(|node| node.serial).collect();
        let is_foreign = |entry: &&Entry| {
            matches!(entry.operation, Operation::Input(_))
                && !entry.serial.is_some_and(|serial| own.contains(&serial))
        };
        match listing.entries.iter().find(is_foreign) {
            Some(entry) => Err(locate(
                Diagnostic::new("the operand belongs to another program"),
                entry.place.as_ref(),
            )),
            None => Ok(()),
        }
    }

    pub(crate) fn check_outputs(&self) -> Result<(), Diagnostic> {
        let refusal = Diagnostic::new("the program has no output");
        match &self.file {
            _ if !self.outputs.is_empty() => Ok(()),
            Some(file) => Err(refusal
                .in_file(file)
                .help("end it with a line such as `output y`")),
            None => Err(refusal.help("add one, as in `program.output(\"y\", formula)`")),
        }
    }

    pub(crate) fn input_nodes(&self) -> impl Iterator<Item = (&Input, &Node)> {
        self.leaves.iter().filter_map(|node| match &node.operation {
            Operation::Input(input) => Some((&**input, &**node)),
            _ => None,
        })
    }

    pub(crate) fn leaf(
        &mut self,
        operation: Operation,
        operands: &[&Arc<Node>],
    ) -> Result<Formula, Diagnostic> {
        let node = Node::new(operation, operands)?;
        self.leaves.push(node.clone());
        Ok(node.into())
    }

    pub(crate) fn listing(&self) -> Listing {
        self.listing_with(|_| None)
    }

    /// `computed` gives the ciphertexts of the nodes that need no lowering.
    pub(crate) fn listing_with(
        &self,
        computed: impl Fn(&Node) -> Option<Arc<Computed>>,
    ) -> Listing {
        let finals = self.outputs.keys().filter(|name| self.is_final(name));
        Listing {
            finals: finals.cloned().collect(),
            ..Listing::new(&self.leaves, &self.outputs, computed)
        }
    }
}
