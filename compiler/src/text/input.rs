//! The `input` line.

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::words::{Words, number};
use super::{Meaning, Parser, check_name};
use crate::program::{Column, Declaration, Shape};

const CLAUSES: [&str; 5] = ["length", "range", "columns", "level", "scale"];

#[derive(Default)]
struct Clauses<'a> {
    declaration: Declaration,
    headings: Option<Vec<&'a str>>,
    level: Option<Level>,
    scale: Option<f64>,
}

impl<'a> Clauses<'a> {
    /// In any order.
    fn parse(words: &mut Words<'a>) -> Result<Self, Diagnostic> {
        let mut clauses = Self::default();
        while let Some(word) = words.peek(0) {
            let is_repeated = if words.take_keyword("length") {
                clauses
                    .declaration
                    .length
                    .replace(words.integer("a length")?)
                    .is_some()
            } else if let Some(range) = words.range()? {
                clauses.declaration.range.replace(range).is_some()
            } else if words.take_keyword("columns") {
                clauses.headings.replace(headings(words)).is_some()
            } else if words.take_keyword("level") {
                clauses
                    .level
                    .replace(Level(words.integer("a level")?))
                    .is_some()
            } else if let Some(scale) = words.scale()? {
                clauses.scale.replace(scale).is_some()
            } else {
                return Err(Diagnostic::new(format!("`{word}` says nothing of an input"))
                    .help("declare one input a line, with any of `length 30`, `range -1 1`, `columns a b c`, `level 3` and `scale 2^30`")
                    .suggest(word, CLAUSES));
            };
            if is_repeated {
                return Err(Diagnostic::new(format!("`{word}` is given twice")));
            }
        }
        Ok(clauses)
    }
}

/// Up to the next clause. A column may be called `length`, as no number follows it.
fn headings<'a>(words: &mut Words<'a>) -> Vec<&'a str> {
    let mut headings = Vec::new();
    while let Some(word) = words.peek(0) {
        let has_number = words.peek(1).is_some_and(|next| number(next).is_ok());
        if has_number && CLAUSES.contains(&word.to_lowercase().as_str()) {
            break;
        }
        headings.extend(words.take());
    }
    headings
}

impl Parser<'_> {
    pub(super) fn input(&mut self, words: &mut Words) -> Result<(), Diagnostic> {
        let name = words.expect("the input's name")?;
        check_name(name)?;
        let clauses = Clauses::parse(words)?;
        let Some(headings) = &clauses.headings else {
            let declaration = self.declaration(name, &clauses)?;
            let input = self.builder.input(name, declaration)?;
            return self.define(name, Meaning::Formula(input));
        };
        let names = headings
            .iter()
            .map(|heading| Column::new(name, heading).input_name());
        let names: Vec<String> = names.collect();
        let declarations = names.iter().map(|name| self.declaration(name, &clauses));
        let declarations = declarations.collect::<Result<Vec<_>, _>>()?;
        let table = self
            .builder
            .table(name, headings.iter().copied().zip(declarations))?;
        let columns = table.columns().unwrap_or_default().iter().cloned();
        self.names
            .extend(names.into_iter().zip(columns.map(Meaning::Formula)));
        self.define(name, Meaning::Formula(table))
    }

    /// The shape is that of the ciphertext, if it is at hand.
    fn declaration(&mut self, name: &str, clauses: &Clauses) -> Result<Declaration, Diagnostic> {
        let (level, scale) = (clauses.level, clauses.scale);
        let params = self.builder.program().params();
        let assumed = level.unwrap_or(params.fresh_level());
        let shape = self.surroundings.input(name)?.unwrap_or(Shape {
            level: assumed,
            scale: scale.unwrap_or(params.scale_at(assumed)),
        });
        let other_scale = scale.is_some_and(|scale| (scale / shape.scale - 1.0).abs() > 1e-6);
        if level.is_some_and(|level| level != shape.level) || other_scale {
            return Err(Diagnostic::new(format!(
                "the ciphertext for `{name}` has level {} and scale 2^{:.6}, unlike this line",
                shape.level,
                shape.scale.log2()
            )));
        }
        let mut declaration = clauses.declaration.clone().with_shape(shape);
        if params.is_for_vectors() {
            declaration.length = declaration.length.or(self.surroundings.length(name));
        }
        Ok(declaration)
    }
}
