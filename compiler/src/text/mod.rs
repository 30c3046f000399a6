//! The text format of programs: one operation a line.

mod words;

use std::collections::HashMap;

use keyloom_ckks::Level;
use keyloom_input::{Diagnostic, Source};

use self::words::{Words, is_name, number};
use crate::program::{Operand, Plain, Program, Shape, Value};

const OPERATIONS: [&str; 12] = [
    "add",
    "sub",
    "neg",
    "mul",
    "square",
    "rescale",
    "drop",
    "rotate",
    "conjugate",
    "bootstrap",
    "const",
    "plain",
];

/// What a program's text refers to outside itself.
pub trait Surroundings {
    /// The level and scale of an input, if its ciphertext is at hand.
    fn input(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic>;

    /// The numbers in a file, by the path that the program gives.
    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic>;
}

impl Program {
    /// Adds the inputs, operations and outputs of a program's text.
    pub fn parse(
        self,
        source: &Source,
        surroundings: &mut dyn Surroundings,
    ) -> Result<Self, Diagnostic> {
        let mut parser = Parser {
            program: self,
            surroundings,
            names: HashMap::new(),
        };
        for (number, line) in (1..).zip(source.text().lines()) {
            // A fault in a plaintext's file already names that file.
            parser.line(line).map_err(|fault| match fault.file() {
                Some(_) => fault,
                None => fault.in_file(source.name()).at_line(number),
            })?;
        }
        if parser.program.outputs.is_empty() {
            let fault = Diagnostic::new("the program has no output").in_file(source.name());
            return Err(fault.help("end it with a line such as `output y`"));
        }
        Ok(parser.program)
    }
}

struct Parser<'a> {
    program: Program,
    surroundings: &'a mut dyn Surroundings,
    names: HashMap<String, Operand>,
}

impl Parser<'_> {
    fn line(&mut self, line: &str) -> Result<(), Diagnostic> {
        let mut words = Words::split(line)?;
        let Some(first) = words.take() else {
            return Ok(());
        };
        if words.take_keyword("=") {
            let result = self.operation(&mut words)?;
            self.define(first, result)?;
        } else if first.eq_ignore_ascii_case("input") {
            self.input(&mut words)?;
        } else if first.eq_ignore_ascii_case("output") {
            let name = words.expect("the name of a ciphertext")?;
            let value = self.cipher(name)?;
            self.program.output(name, value)?;
        } else {
            return Err(
                Diagnostic::new(format!("a line can't begin with `{first}` and no `=`"))
                    .help("a line is `input NAME`, `output NAME` or `NAME = OPERATION OPERANDS`")
                    .suggest(first, ["input", "output"]),
            );
        }
        words.finish()
    }

    fn input(&mut self, words: &mut Words) -> Result<(), Diagnostic> {
        let name = words.expect("the input's name")?;
        let level = words
            .take_keyword("level")
            .then(|| words.integer("a level"));
        let level = level.transpose()?.map(Level);
        let scale = words.scale()?;
        let shape = self.surroundings.input(name)?.unwrap_or_else(|| {
            let fresh = Shape::fresh(self.program.params());
            Shape {
                level: level.unwrap_or(fresh.level),
                scale: scale.unwrap_or(fresh.scale),
            }
        });
        let other_scale = scale.is_some_and(|scale| (scale / shape.scale - 1.0).abs() > 1e-6);
        if level.is_some_and(|level| level != shape.level) || other_scale {
            return Err(Diagnostic::new(format!(
                "the ciphertext for `{name}` has level {} and scale 2^{:.6}, unlike this line",
                shape.level,
                shape.scale.log2()
            )));
        }
        let value = self.program.input_of(name, shape)?;
        self.define(name, value.into())
    }

    fn operation(&mut self, words: &mut Words) -> Result<Operand, Diagnostic> {
        let word = words.expect("an operation")?;
        let operation = word.to_lowercase();
        let unary = match operation.as_str() {
            "const" | "plain" => return self.plain(&operation, words).map(Operand::Plain),
            "add" | "sub" | "mul" => return self.binary(&operation, words).map(Operand::Cipher),
            "rotate" => {
                let a = self.cipher(words.expect("a ciphertext")?)?;
                return self
                    .program
                    .rotate(a, words.integer("a number of steps")?)
                    .map(Operand::Cipher);
            }
            "bootstrap" => return self.bootstrap(words).map(Operand::Cipher),
            "neg" => Program::neg,
            "square" => Program::square,
            "rescale" => Program::rescale,
            "drop" => Program::drop_level,
            "conjugate" => Program::conjugate,
            _ => {
                return Err(Diagnostic::new(format!("unknown operation `{word}`"))
                    .help(format!("the operations are {}", OPERATIONS.join(", ")))
                    .suggest(word, OPERATIONS));
            }
        };
        let a = self.cipher(words.expect("a ciphertext")?)?;
        unary(&mut self.program, a).map(Operand::Cipher)
    }

    fn bootstrap(&mut self, words: &mut Words) -> Result<Value, Diagnostic> {
        let a = self.cipher(words.expect("a ciphertext")?)?;
        let slots = words
            .take_keyword("slots")
            .then(|| words.integer("a number of slots"));
        let slots = slots.transpose()?.unwrap_or(self.program.params().slots());
        if words.take_keyword("real") {
            return self.program.bootstrap_real(a, slots);
        }
        self.program.bootstrap(a, slots)
    }

    fn plain(&mut self, kind: &str, words: &mut Words) -> Result<Plain, Diagnostic> {
        let plain = match kind {
            "const" => number(words.expect("a number")?)?.into(),
            _ => self
                .surroundings
                .plaintext(words.expect("a file of numbers")?)?,
        };
        Ok(words.scale()?.into_iter().fold(plain, Plain::at_scale))
    }

    fn binary(&mut self, operation: &str, words: &mut Words) -> Result<Value, Diagnostic> {
        let a = self.operand(words.expect("two operands")?)?;
        let b = self.operand(words.expect("a second operand")?)?;
        let (a, b, operation) = match (a, b) {
            (Operand::Cipher(a), b) => (a, b, operation),
            (plain, Operand::Cipher(b)) if operation == "sub" => {
                (self.program.neg(b)?, plain, "add")
            }
            (plain, Operand::Cipher(b)) => (b, plain, operation),
            _ => {
                return Err(Diagnostic::new(format!(
                    "`{operation}` needs a ciphertext, and has two plaintexts"
                )));
            }
        };
        let b = match b {
            Operand::Plain(plain) => words
                .scale()?
                .into_iter()
                .fold(plain, Plain::at_scale)
                .into(),
            cipher => cipher,
        };
        match operation {
            "add" => self.program.add(a, b),
            "sub" => self.program.sub(a, b),
            _ => self.program.mul(a, b),
        }
    }

    fn operand(&self, word: &str) -> Result<Operand, Diagnostic> {
        if !is_name(word) {
            return number(word).map(Operand::from);
        }
        self.names.get(word).cloned().ok_or_else(|| {
            let mut names: Vec<&String> = self.names.keys().collect();
            names.sort();
            Diagnostic::new(format!("`{word}` is not defined"))
                .help(format!(
                    "compute it on an earlier line, or add `input {word}`"
                ))
                .suggest(word, names)
        })
    }

    fn cipher(&self, word: &str) -> Result<Value, Diagnostic> {
        match self.operand(word)? {
            Operand::Cipher(value) => Ok(value),
            Operand::Plain(_) => Err(Diagnostic::new(format!(
                "`{word}` is a plaintext, and this needs a ciphertext"
            ))),
        }
    }

    fn define(&mut self, name: &str, operand: Operand) -> Result<(), Diagnostic> {
        if !is_name(name) {
            return Err(Diagnostic::new(format!("`{name}` can't be a name")).help(
                "a name has letters, digits and underscores, and does not begin with a digit",
            ));
        }
        self.names.insert(name.to_owned(), operand);
        Ok(())
    }
}
