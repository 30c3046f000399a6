//! The `input` line.

use keyloom_input::Diagnostic;

use super::words::{Words, number};
use super::{Meaning, Parser, check_name};
use crate::graph::{Formula, Input};

const CLAUSES: [&str; 6] = ["length", "shape", "range", "columns", "level", "scale"];

/// The clauses of an input's line, in any order. Gives the headings if it is a table.
fn clauses<'a>(
    input: &mut Input,
    words: &mut Words<'a>,
) -> Result<Option<Vec<&'a str>>, Diagnostic> {
    let mut columns = None;
    while let Some(word) = words.peek(0) {
        let is_repeated = if words.take_keyword("length") {
            input.length.replace(words.integer("a length")?).is_some()
        } else if words.take_keyword("shape") {
            input.shape.replace(shape(words)?).is_some()
        } else if let Some(range) = words.range()? {
            input.range.replace(range).is_some()
        } else if words.take_keyword("columns") {
            columns.replace(headings(words)).is_some()
        } else if words.take_keyword("level") {
            input.level.replace(words.integer("a level")?).is_some()
        } else if let Some(scale) = words.scale()? {
            input.scale.replace(scale).is_some()
        } else {
            return Err(Diagnostic::new(format!("`{word}` says nothing of an input"))
                    .help("declare one input a line, with any of `length 30`, `shape 100 3`, `range -1 1`, `columns a b c`, `level 3` and `scale 2^30`")
                    .suggest(word, CLAUSES));
        };
        if is_repeated {
            return Err(Diagnostic::new(format!("`{word}` is given twice")));
        }
    }
    Ok(columns)
}

/// The whole numbers that come next. With none, the shape is that of a single number.
fn shape(words: &mut Words) -> Result<Vec<usize>, Diagnostic> {
    let mut shape = Vec::new();
    while words
        .peek(0)
        .is_some_and(|word| !CLAUSES.contains(&word.to_lowercase().as_str()))
    {
        shape.push(words.integer("the length of an axis")?);
    }
    Ok(shape)
}

/// Up to the next clause. A column may be called `length`, as no number follows it.
fn headings<'a>(words: &mut Words<'a>) -> Vec<&'a str> {
    let mut headings = Vec::new();
    while let Some(word) = words.peek(0) {
        let has_number = words.peek(1).is_some_and(|next| number(next).is_ok());
        // A table has no shape, and released programs may have a column of that name before one called `2`.
        if has_number
            && CLAUSES.contains(&word.to_lowercase().as_str())
            && !word.eq_ignore_ascii_case("shape")
        {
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
        let mut input = Input::new(name);
        let Some(headings) = clauses(&mut input, words)? else {
            let input = self.graph.input(input)?;
            return self.define(name, Meaning::Formula(input));
        };
        let mut columns = Vec::new();
        for column in headings.iter().map(|heading| input.column(heading)) {
            let (name, formula) = (column.name.clone(), self.graph.input(column)?);
            self.names.insert(name, Meaning::Formula(formula.clone()));
            columns.push(formula);
        }
        self.define(name, Meaning::Formula(Formula::table(name, columns)))
    }
}
