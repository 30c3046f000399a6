//! Which of a program's inputs to encrypt, and which numbers of a file go into each.

use std::collections::BTreeSet;
use std::path::Path;

use keyloom_compiler::{Declaration, Program};
use keyloom_input::Diagnostic;
use keyloom_tables::{NumberOptions, Numbers, Table};

use super::{Data, unknown_name};
use crate::files::read_table;

/// An input's name, and what the program says of it.
type Input<'a> = (&'a str, Declaration);

/// Takes a program's inputs from a file of numbers, each from the column of its name.
pub struct TableReader<'a> {
    inputs: Vec<Input<'a>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> TableReader<'a> {
    /// For the inputs that `names` has, by their own name or their table's. No name stands for all.
    pub fn new(program: &'a Program, names: &[String]) -> Result<Self, Diagnostic> {
        let mut inputs: Vec<Input> = program.declared_inputs().collect();
        let is_called = |input: &Input, name: &str| input.0 == name || source(input) == name;
        let is_known = |name: &&String| inputs.iter().any(|input| is_called(input, name));
        if let Some(unknown) = names.iter().find(|name| !is_known(name)) {
            let known = Vec::from_iter(inputs.iter().map(source).collect::<BTreeSet<_>>());
            return Err(unknown_name("input", unknown, &known));
        }
        inputs.retain(|input| names.is_empty() || names.iter().any(|name| is_called(input, name)));
        Ok(Self {
            inputs,
            warnings: Vec::new(),
        })
    }

    /// Each input's name and data, as [`Encryptor::encrypt`](super::Encryptor::encrypt) takes them.
    pub fn read(
        &mut self,
        path: &Path,
        options: &NumberOptions,
    ) -> Result<Vec<(String, Data)>, Diagnostic> {
        let columns;
        (columns, self.warnings) = columns_for(&self.inputs, &read_table(path, options)?, options)?;
        let names = self.inputs.iter().map(|&(name, _)| name.to_owned());
        Ok(names.zip(columns.into_iter().map(Data::from)).collect())
    }

    /// What the user should be told about how the last file was understood.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// The numbers for each input, and the file's warnings.
type Reading = (Vec<Numbers>, Vec<Diagnostic>);

fn columns_for(
    inputs: &[Input],
    table: &Table,
    options: &NumberOptions,
) -> Result<Reading, Diagnostic> {
    let headings: Vec<&str> = inputs.iter().map(heading).collect();
    let is_alone = matches!(inputs, [(_, declaration)] if declaration.column.is_none());
    let columns = match (&options.column, inputs.len()) {
        (Some(_), 1) => return whole(table),
        (Some(_), count) => {
            return Err(Diagnostic::new(format!(
                "--column names one column, and there are {count} inputs to fill"
            ))
            .help(
                "add --input NAME, or leave it out to take each input from the column of its name",
            ));
        }
        (None, _) if is_alone && table.names().len() <= 1 => return whole(table),
        (None, _) => table.columns(&headings),
    };
    match columns {
        Ok(columns) => Ok((columns.columns, columns.warnings)),
        Err(_) if is_alone && is_one_row(table) => whole(table),
        // A fault with a line is in a value, and one without is a column that isn't there.
        Err(fault) if fault.line().is_some() || !fault.is_refusal() => Err(fault),
        Err(fault) => {
            let found = match table.names().as_slice() {
                [] => "the file has no header row".to_owned(),
                names => format!("the file has {}", keyloom_input::excerpt(&names.join(", "))),
            };
            let way_out = match is_alone {
                true => "choose one with --column NAME",
                false => {
                    "name a column for each input, or encrypt some at a time with --input NAME"
                }
            };
            let absent = headings
                .iter()
                .find(|heading| table.columns(&[heading]).is_err());
            Err(fault
                .help(format!("{found}; {way_out}"))
                .suggest(absent.unwrap_or(&""), table.names()))
        }
    }
}

fn whole(table: &Table) -> Result<Reading, Diagnostic> {
    let mut numbers = table.numbers()?;
    let warnings = std::mem::take(&mut numbers.warnings);
    Ok((vec![numbers], warnings))
}

/// Whether the file is one record, such as a row of named features.
fn is_one_row(table: &Table) -> bool {
    let numbers = table.numbers();
    numbers.is_ok_and(|numbers| numbers.lines().first() == numbers.lines().last())
}

/// The name on the input's line of the program.
fn source<'a>((name, declaration): &'a Input) -> &'a str {
    declaration
        .column
        .as_ref()
        .map_or(name, |column| &column.table)
}

fn heading<'a>((name, declaration): &'a Input) -> &'a str {
    declaration
        .column
        .as_ref()
        .map_or(name, |column| &column.heading)
}
