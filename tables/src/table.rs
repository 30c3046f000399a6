//! A file of numbers as a list, as columns or as a matrix.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use keyloom_input::{Diagnostic, Source};
use num_complex::Complex64;

use crate::layout::Layout;
use crate::notation::Notation;
use crate::sheet::{Cell, Sheet, add_help};
use crate::{NumberOptions, Numbers, formats, text, truths};

/// A file of numbers that has been cut into cells. Its methods take values from it in several shapes.
///
/// ```
/// # use keyloom_tables::{NumberOptions, Table};
/// # use keyloom_input::Source;
/// let source = Source::new("people.csv", "name,age,Body Mass\nAda,36,61.5\nBo,41,80");
/// let table = Table::parse(&source, &NumberOptions::default())?;
/// let read = table.columns(&["body_mass", "age"])?;
/// assert_eq!(read.names, ["Body Mass", "age"]);
/// assert_eq!(read.columns[1].values, [36.0.into(), 41.0.into()]);
/// # Ok::<(), keyloom_input::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    file: String,
    sheet: Sheet,
    options: NumberOptions,
}

/// Columns of one table, with a value from every row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Columns {
    /// Each one's name in the header, or its position from 1 if it has none.
    pub names: Vec<String>,
    /// Each one's values. Their own lists of warnings are empty.
    pub columns: Vec<Numbers>,
    /// What the user should be told about how the file was understood.
    pub warnings: Vec<Diagnostic>,
}

/// The rows of a matrix.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rows {
    /// At least one. All have the same length.
    pub rows: Vec<Vec<Complex64>>,
    /// What the user should be told about how the file was understood.
    pub warnings: Vec<Diagnostic>,
}

impl Table {
    /// Reads text, CSV, .xlsx, .npy or .npz, compressed or not.
    pub fn read(path: &Path, options: &NumberOptions) -> Result<Self, Diagnostic> {
        let stream = File::open(path).map_err(formats::unreadable);
        let bytes = stream.and_then(Self::contents);
        let file = path.display().to_string();
        Self::from_bytes(
            &file,
            &bytes.map_err(|error| error.in_file(&file))?,
            options,
        )
    }

    /// A file's bytes, unpacked, for a caller that will try several readings of them.
    #[doc(hidden)]
    pub fn contents(stream: impl Read) -> Result<Vec<u8>, Diagnostic> {
        formats::contents(stream)
    }

    /// Reads what [`Table::contents`] gave.
    #[doc(hidden)]
    pub fn from_bytes(
        file: &str,
        bytes: &[u8],
        options: &NumberOptions,
    ) -> Result<Self, Diagnostic> {
        Self::new(file, formats::sheet(bytes, options), options)
    }

    /// Reads text that is already in memory.
    pub fn parse(source: &Source, options: &NumberOptions) -> Result<Self, Diagnostic> {
        Self::new(source.name(), text::sheet(source.text(), options), options)
    }

    fn new(
        file: &str,
        sheet: Result<Sheet, Diagnostic>,
        options: &NumberOptions,
    ) -> Result<Self, Diagnostic> {
        let mut sheet = sheet.map_err(|error| error.in_file(file))?;
        if !sheet.is_array {
            truths::store(&mut sheet.rows);
        }
        Ok(Self {
            file: file.to_owned(),
            sheet,
            options: options.clone(),
        })
    }

    /// The names in the header, of columns of text too.
    pub fn names(&self) -> Vec<String> {
        Layout::new(&self.sheet, &self.options, &[]).map_or(Vec::new(), |layout| layout.names())
    }

    /// Every value in reading order, or those of the options' column.
    pub fn numbers(&self) -> Result<Numbers, Diagnostic> {
        if let Some(column) = &self.options.column {
            let Columns {
                mut columns,
                warnings,
                ..
            } = self.columns(&[column])?;
            return Ok(Numbers {
                warnings,
                ..columns.remove(0)
            });
        }
        self.naming(|| {
            let mut layout = self.layout(&[])?;
            let columns = layout.value_columns();
            layout.warn_of_flattening(columns.len());
            layout.warn_of_empty_end(&columns);
            let cells = layout
                .list(&columns)
                .map_err(|refusal| layout.explain(refusal))?;
            self.list(&cells, &layout)
        })
    }

    /// The columns with these names, or at these positions from 1, in this order.
    ///
    /// Where no name matches exactly, case and what joins words are ignored. Signs and symbols count.
    pub fn columns(&self, wanted: &[&str]) -> Result<Columns, Diagnostic> {
        self.naming(|| {
            let mut layout = self.layout(wanted)?;
            let columns = wanted.iter().map(|name| layout.find(name));
            let columns = columns.collect::<Result<Vec<_>, _>>()?;
            self.take(layout, &columns)
        })
    }

    /// Every column of values, from left to right. Row labels and columns of text are left out.
    pub fn all_columns(&self) -> Result<Columns, Diagnostic> {
        self.naming(|| {
            let mut layout = self.layout(&[])?;
            let columns = layout.value_columns();
            self.take(layout, &columns)
        })
    }

    /// Every column of values as a matrix, with a row on each line or in each inner pair of brackets.
    pub fn matrix(&self) -> Result<Rows, Diagnostic> {
        let (width, numbers) = self.grid()?;
        Ok(Rows {
            rows: numbers.values.chunks(width).map(<[_]>::to_vec).collect(),
            warnings: numbers.warnings,
        })
    }

    /// Whether the file is one of NumPy's arrays, which have a shape of their own.
    #[doc(hidden)]
    pub fn is_array(&self) -> bool {
        self.sheet.is_array
    }

    /// The shape of NumPy's array, or else that of the [matrix](Table::matrix), and the values in row-major order.
    #[doc(hidden)]
    pub fn array(&self) -> Result<(Vec<usize>, Numbers), Diagnostic> {
        let (width, mut numbers) = self.grid()?;
        if !self.sheet.is_array {
            return Ok((vec![numbers.values.len() / width, width], numbers));
        }
        // They are about reading it as a table.
        numbers.warnings.clear();
        Ok((self.sheet.shape.clone(), numbers))
    }

    /// The length of the matrix's rows, and its values.
    fn grid(&self) -> Result<(usize, Numbers), Diagnostic> {
        self.naming(|| {
            let mut layout = Layout::new(&self.sheet, &self.options, &[])?;
            // A matrix has several columns more often than decimal commas in a single one.
            layout
                .warnings
                .extend(self.sheet.ambiguity.iter().map(|doubt| {
                    Diagnostic::new(
                        "the commas are taken to separate two columns, and may be decimal marks",
                    )
                    .at_line(doubt.line().unwrap_or(1))
                    .help("pass --decimal point if they separate, or --decimal comma")
                }));
            let columns = layout.value_columns();
            let ends_list = |cell: &Cell| cell.ends_list && cell.is_number();
            let lists = layout
                .rows
                .iter()
                .flat_map(|row| &row.cells)
                .filter(|cell| ends_list(cell));
            let cells = match lists.count() > 1 {
                true => layout.rows.iter().flat_map(|row| row.filled()).collect(),
                false => layout
                    .grid(&columns)
                    .map_err(|refusal| layout.explain(refusal))?,
            };
            let width = match cells.iter().filter(|cell| ends_list(cell)).count() > 1 {
                true => length_of_lists(&cells)?,
                false => columns.len(),
            };
            Ok((width, self.list(&cells, &layout)?))
        })
    }

    fn layout(&self, wanted: &[&str]) -> Result<Layout<'_>, Diagnostic> {
        match &self.sheet.ambiguity {
            Some(ambiguity) => Err(ambiguity.clone()),
            None => Layout::new(&self.sheet, &self.options, wanted),
        }
    }

    fn take(&self, mut layout: Layout, columns: &[usize]) -> Result<Columns, Diagnostic> {
        layout.warn_of_uneven_rows(columns);
        let cells = layout
            .grid(columns)
            .map_err(|refusal| layout.explain(refusal))?;
        let (values, warnings) = self.values(&cells, &layout)?;
        let numbers = |place: usize| Numbers {
            values: values[place..]
                .iter()
                .copied()
                .step_by(columns.len())
                .collect(),
            warnings: Vec::new(),
            file: self.file.clone(),
            lines: layout.rows.iter().map(|row| row.line()).collect(),
        };
        Ok(Columns {
            names: columns.iter().map(|&column| layout.name(column)).collect(),
            columns: (0..columns.len()).map(numbers).collect(),
            warnings,
        })
    }

    fn list(&self, cells: &[&Cell], layout: &Layout) -> Result<Numbers, Diagnostic> {
        let (values, warnings) = self.values(cells, layout)?;
        Ok(Numbers {
            values,
            warnings,
            file: self.file.clone(),
            lines: cells.iter().map(|cell| cell.line).collect(),
        })
    }

    /// The cells' values, and all the warnings.
    fn values(
        &self,
        cells: &[&Cell],
        layout: &Layout,
    ) -> Result<(Vec<Complex64>, Vec<Diagnostic>), Diagnostic> {
        if cells.is_empty() {
            return Err(Diagnostic::new("the file has no numbers")
                .help("list them one a line, or separated by commas, semicolons, tabs or spaces"));
        }
        let notation = Notation::infer(cells, self.sheet.separator, self.options.decimal)?;
        let values = cells
            .iter()
            .map(|cell| {
                notation
                    .parse(cell)
                    .map_err(|refusal| layout.explain(refusal))
            })
            .collect::<Result<_, _>>()?;
        let all_cells = layout.rows.iter().flat_map(|row| &row.cells);
        let doubt = self
            .options
            .decimal
            .is_none()
            .then(|| notation.doubt(cells, all_cells));
        let warnings = layout.warnings.iter().cloned().chain(doubt.flatten());
        Ok((
            values,
            warnings
                .map(|warning| warning.in_file(&self.file))
                .collect(),
        ))
    }

    fn naming<T>(&self, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        // What is missing from this sheet may be in another.
        let elsewhere = self
            .sheet
            .other_sheets
            .as_ref()
            .and_then(Diagnostic::help_text);
        work()
            .map_err(|error| error.in_file(&self.file))
            .map_err(|refusal| match elsewhere {
                Some(help) => add_help(refusal, &format!("for another sheet, {help}")),
                None => refusal,
            })
    }
}

/// The length that all the lists of a nested list have.
fn length_of_lists(cells: &[&Cell]) -> Result<usize, Diagnostic> {
    let mut lists = cells.split_inclusive(|cell| cell.ends_list);
    let length = lists.next().map_or(0, <[_]>::len);
    match lists.find(|list| list.len() != length) {
        Some(list) => Err(list[0]
            .remark(&format!(
                "starts a row of {} values, and the first row has {length}",
                list.len()
            ))
            .help("give every row of a matrix the same length")),
        None => Ok(length),
    }
}
