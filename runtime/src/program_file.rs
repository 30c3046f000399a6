//! A program's text, and the files of numbers that it names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use keyloom_ckks::Complex64;
use keyloom_compiler::{Graph, Plain, Shape, Surroundings};
use keyloom_input::{Diagnostic, Source};
use keyloom_tables::{NumberOptions, Table};

use crate::files::read_table;

/// A program that has been read with its plaintexts and matrices, so that no file is needed again.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProgramFile {
    /// The program, for any parameters.
    pub graph: Graph,
    /// The files of numbers that it names.
    pub files: Vec<PathBuf>,
    /// What the user should be told about how those were understood.
    pub warnings: Vec<Diagnostic>,
}

impl ProgramFile {
    /// Reads a program in the text format. The paths in it start from its own folder.
    pub fn read(path: &Path, options: &NumberOptions) -> Result<Self, Diagnostic> {
        Self::parse(&Source::read(path)?, path, options)
    }

    /// The same, for the text that was read from `path`.
    pub fn parse(
        source: &Source,
        path: &Path,
        options: &NumberOptions,
    ) -> Result<Self, Diagnostic> {
        let mut folder = Folder {
            path: path.parent().unwrap_or(Path::new("")),
            options,
            plaintexts: HashMap::new(),
            matrices: HashMap::new(),
            files: Vec::new(),
            warnings: Vec::new(),
        };
        Ok(Self {
            graph: Graph::parse(source, &mut folder)?,
            files: folder.files,
            warnings: folder.warnings,
        })
    }
}

/// It reads each file once, though a line in a loop names it many times.
struct Folder<'a> {
    path: &'a Path,
    options: &'a NumberOptions,
    plaintexts: HashMap<String, Plain>,
    matrices: HashMap<String, Vec<Vec<Complex64>>>,
    files: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl Folder<'_> {
    fn table(&mut self, path: &str) -> Result<Table, Diagnostic> {
        let file = self.path.join(path);
        if matches!(file.try_exists(), Ok(false)) {
            let missing = Diagnostic::new(format!("there is no file {}", file.display()));
            return Err(missing.help("paths start from the program's own folder"));
        }
        read_table(&file, self.options).inspect(|_| self.files.push(file))
    }
}

impl Surroundings for Folder<'_> {
    fn input(&mut self, _: &str) -> Result<Option<Shape>, Diagnostic> {
        Ok(None)
    }

    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic> {
        if !self.plaintexts.contains_key(path) {
            let numbers = self.table(path)?.numbers()?;
            self.warnings.extend(numbers.warnings);
            self.plaintexts
                .insert(path.to_owned(), numbers.values.into_iter().collect());
        }
        Ok(self.plaintexts[path].clone())
    }

    fn matrix(&mut self, path: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic> {
        if !self.matrices.contains_key(path) {
            let matrix = self.table(path)?.matrix()?;
            self.warnings.extend(matrix.warnings);
            self.matrices.insert(path.to_owned(), matrix.rows);
        }
        Ok(self.matrices[path].clone())
    }
}
