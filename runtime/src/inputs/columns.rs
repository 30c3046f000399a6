//! Which of a program's inputs to encrypt, and which numbers of a file go into each.

use std::collections::BTreeSet;
use std::path::Path;

use keyloom_compiler::{Declaration, Program};
use keyloom_input::Diagnostic;
use keyloom_tables::{NumberOptions, Numbers, Table};

use super::{Data, unknown_name};
use crate::files::read_table;
use crate::names;

/// An input's name, and what the program says of it.
type Input<'a> = (&'a str, Declaration);

/// Takes a program's inputs from a file of numbers, each from the column of its name.
///
/// A tensor of several axes takes the whole file: NumPy's array of its shape, or a table with a column for each index of its last axis.
pub struct TableReader<'a> {
    program: &'a Program,
    inputs: Vec<Input<'a>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> TableReader<'a> {
    /// For the inputs that `names` has, by their own name or their table's. No name stands for all.
    pub fn new(program: &'a Program, names: &[String]) -> Result<Self, Diagnostic> {
        let mut inputs: Vec<Input> = names::inputs(program);
        let is_called = |input: &Input, name: &str| input.0 == name || source(input) == name;
        let is_known = |name: &&String| inputs.iter().any(|input| is_called(input, name));
        if let Some(unknown) = names.iter().find(|name| !is_known(name)) {
            let known = Vec::from_iter(inputs.iter().map(source).collect::<BTreeSet<_>>());
            return Err(unknown_name("input", unknown, &known));
        }
        inputs.retain(|input| names.is_empty() || names.iter().any(|name| is_called(input, name)));
        Ok(Self {
            program,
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
        let table = read_table(path, options)?;
        let tensor = self.whole_tensor(table.is_array() && options.column.is_none());
        if let Some((name, shape)) = tensor.map_err(|fault| fault.in_file(path.display()))? {
            if options.column.is_some() {
                return Err(Diagnostic::new(format!(
                    "--column names one column, and `{name}` takes the whole file"
                ))
                .help("leave it out"));
            }
            let (mut found, mut numbers) = table.array()?;
            self.warnings = std::mem::take(&mut numbers.warnings);
            // Text has only rows and columns, so there the rows run through all the axes but the last.
            let is_flattened = found.last() == shape.last()
                && numbers.values.len() == shape.iter().product::<usize>();
            if is_flattened && !table.is_array() {
                found = shape.to_vec();
            }
            return Ok(vec![(
                name.to_owned(),
                Data::from(numbers).with_shape(&found),
            )]);
        }
        let columns;
        (columns, self.warnings) = columns_for(&self.inputs, &table, options)?;
        let names = self.inputs.iter().map(|&(name, _)| name.to_owned());
        Ok(names.zip(columns.into_iter().map(Data::from)).collect())
    }

    /// What the user should be told about how the last file was understood.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The name and the shape of the input that takes the whole file as a tensor, if one does.
    fn whole_tensor(&self, is_array: bool) -> Result<Option<(&'a str, &'a [usize])>, Diagnostic> {
        let (tensors, is_alone) = (self.program.tensor_inputs(), self.inputs.len() == 1);
        let mut shapes = (self.inputs.iter())
            .filter_map(|&(name, _)| Some((name, tensors.get(name)?.layout.shape())));
        match shapes.find(|(_, shape)| shape.len() > 1 || is_alone && is_array) {
            Some((name, _)) if !is_alone => Err(Diagnostic::new(format!(
                "`{name}` takes a whole file, and there are {} inputs to fill",
                self.inputs.len()
            ))
            .help(format!(
                "encrypt it on its own with --input {name}, and the others into the same folder"
            ))),
            tensor => Ok(tensor),
        }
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
