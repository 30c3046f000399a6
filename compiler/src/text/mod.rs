//! The text format of programs: a declaration, an operation or a formula on each line.

mod formula;
mod input;
mod operation;
mod repeat;
mod words;

use std::collections::{BTreeMap, HashMap};

use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, Source};

use self::operation::not_encrypted;
use self::repeat::Lines;
use self::words::{Words, is_name};
use crate::graph::{Formula, Given, Graph};
use crate::place::{Place, locate};
use crate::program::{Plain, Program};
use crate::steps::Shape;

/// Formulas may have more operations than a program, since many of theirs merge.
const MOST_OPERATIONS: usize = 2 * Program::MAX_OPERATIONS;

/// What a program's text refers to outside itself.
pub trait Surroundings {
    /// The level and scale of an input, if its ciphertext is at hand.
    fn input(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic>;

    /// The length that the file of an input records, once [`Surroundings::input`] has been asked for it.
    ///
    /// An input that is one of TenSEAL's vectors has this length, unless its line gives one.
    fn length(&self, _name: &str) -> Option<usize> {
        None
    }

    /// The numbers in a file, by the path that the program gives.
    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic>;

    /// The rows of numbers in a file. Unless this is implemented, a `matrix` line is refused.
    fn matrix(&mut self, path: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic> {
        Err(Diagnostic::new(format!(
            "`{path}` can't be read as a matrix here"
        )))
    }
}

impl Program {
    /// Adds the inputs, operations, formulas and outputs of a program's text.
    ///
    /// It refuses what [`Program::check`] refuses; ask that for the warnings.
    pub fn parse(
        self,
        source: &Source,
        surroundings: &mut dyn Surroundings,
    ) -> Result<Self, Diagnostic> {
        let graph = Graph::parse(source, surroundings)?;
        let mut given = BTreeMap::new();
        for (input, node) in graph.input_nodes() {
            let shape = surroundings
                .input(&input.name)
                .map_err(|fault| locate(fault, node.place.get()))?;
            let length = surroundings.length(&input.name);
            given.insert(
                input.name.clone(),
                Given {
                    shape,
                    length,
                    ..Given::default()
                },
            );
        }
        graph.lower(self, &given)
    }
}

impl Graph {
    /// Reads a program's text. It asks the surroundings only for plaintexts and matrices.
    pub fn parse(source: &Source, surroundings: &mut dyn Surroundings) -> Result<Self, Diagnostic> {
        let mut parser = Parser {
            graph: Self::default(),
            surroundings,
            names: HashMap::new(),
            place: Place {
                file: source.name().into(),
                line: 1,
            },
            operations: 0,
        };
        let mut lines = Lines::new(source.text());
        while let Some((number, line)) = lines.next() {
            parser.place.line = number;
            let done = parser.line(line, &mut lines);
            done.map_err(|fault| locate(fault, Some(&parser.place)))?;
        }
        lines
            .finish()
            .map_err(|fault| fault.in_file(source.name()))?;
        parser.graph.file = Some(parser.place.file);
        Ok(parser.graph)
    }
}

/// What a name stands for.
#[derive(Clone)]
enum Meaning {
    /// It keeps the scale that its line asked for.
    Plain(Plain),
    Formula(Formula),
}

impl Meaning {
    fn formula(&self) -> Formula {
        match self {
            Self::Plain(plain) => plain.clone().into(),
            Self::Formula(formula) => formula.clone(),
        }
    }
}

struct Parser<'a> {
    graph: Graph,
    surroundings: &'a mut dyn Surroundings,
    names: HashMap<String, Meaning>,
    place: Place,
    operations: usize,
}

impl Parser<'_> {
    fn line(&mut self, line: &str, lines: &mut Lines) -> Result<(), Diagnostic> {
        let mut words = Words::split(line)?;
        let Some(first) = words.take() else {
            return Ok(());
        };

        if words.take_keyword("=") {
            return self.assign(first, words, line);
        }
        match first.to_lowercase().as_str() {
            "input" => self.input(&mut words)?,
            "output" => {
                let name = words.expect("the name of a ciphertext")?;
                self.output(name)?;
                if let Some(is_final) = [("final", true), ("reusable", false)]
                    .into_iter()
                    .find_map(|(word, is_final)| words.take_keyword(word).then_some(is_final))
                {
                    self.graph.set_final(name, is_final);
                }
            }
            "repeat" => lines.repeat(words.integer("a number of times")?)?,
            "end" => lines.end()?,
            _ => {
                return Err(
                    Diagnostic::new(format!("a line can't begin with `{first}` and no `=`"))
                        .help("a line is `input NAME`, `output NAME`, `NAME = FORMULA`, `repeat COUNT` or `end`")
                        .suggest(first, ["input", "output", "repeat"]),
                );
            }
        }
        words.finish()
    }

    fn assign<'a>(
        &mut self,
        name: &str,
        mut words: Words<'a>,
        line: &'a str,
    ) -> Result<(), Diagnostic> {
        let mut meaning = if self.is_operation(&words) {
            self.operation(&mut words)?
        } else {
            let text = line.split_once('=').map_or("", |(_, text)| text);
            let (formula, rest) =
                formula::parse(text, &|name| self.meaning(name).map(Meaning::formula))?;
            words = Words::split(rest)?;
            Meaning::Formula(formula)
        };
        if let Some(range) = words.range()? {
            meaning = Meaning::Formula(meaning.formula().within(range));
        }
        self.define(name, meaning)?;
        words.finish()
    }

    fn output(&mut self, name: &str) -> Result<(), Diagnostic> {
        let formula = self.meaning(name)?.formula();
        if formula.as_clear().is_some() {
            return Err(not_encrypted(name));
        }
        self.graph.output(name, &formula)
    }

    fn meaning(&self, name: &str) -> Result<&Meaning, Diagnostic> {
        self.names.get(name).ok_or_else(|| {
            let mut names: Vec<&String> = self.names.keys().collect();
            names.sort();
            Diagnostic::new(format!("`{name}` is not defined"))
                .help(format!(
                    "compute it on an earlier line, or add `input {name}`"
                ))
                .suggest(name, names)
        })
    }

    fn define(&mut self, name: &str, meaning: Meaning) -> Result<(), Diagnostic> {
        check_name(name)?;
        if let Meaning::Formula(formula) = &meaning {
            formula.check()?;
            self.operations += formula.stamp(&self.place);
        }
        if self.operations > MOST_OPERATIONS {
            return Err(Diagnostic::new(format!(
                "the formulas have more than {MOST_OPERATIONS} operations"
            ))
            .help("split the program, and pass the outputs of one part to the next"));
        }
        self.names.insert(name.to_owned(), meaning);
        Ok(())
    }
}

fn check_name(name: &str) -> Result<(), Diagnostic> {
    if is_name(name) {
        return Ok(());
    }
    Err(Diagnostic::new(format!("`{name}` can't be a name"))
        .help("a name has letters, digits and underscores, and does not begin with a digit"))
}
