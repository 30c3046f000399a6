//! A program's lines in the order in which they count, with `repeat` and `end` unrolled.

use std::iter::Enumerate;

use keyloom_input::Diagnostic;

const MOST_TIMES: usize = 100_000;
const DEEPEST: usize = 8;
/// The bytes of all the lines that are read again, as many as a program's file may have.
const MOST_REPEATED_BYTES: usize = 64 << 20;
/// A shorter line counts as this long, so that no more than about a million are repeated.
const LEAST_LINE_BYTES: usize = 64;

type Cursor<'a> = Enumerate<std::str::Lines<'a>>;

struct Loop<'a> {
    line: usize,
    body: Cursor<'a>,
    times_left: usize,
}

pub(super) struct Lines<'a> {
    cursor: Cursor<'a>,
    loops: Vec<Loop<'a>>,
    line: usize,
    furthest_line: usize,
    repeated_bytes: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            cursor: text.lines().enumerate(),
            loops: Vec::new(),
            line: 0,
            furthest_line: 0,
            repeated_bytes: 0,
        }
    }

    /// The next line and its number.
    pub fn next(&mut self) -> Option<(usize, &'a str)> {
        let (index, text) = self.cursor.next()?;
        self.line = index + 1;
        if self.line <= self.furthest_line {
            self.repeated_bytes += text.len().max(LEAST_LINE_BYTES);
        }
        self.furthest_line = self.furthest_line.max(self.line);
        Some((self.line, text))
    }

    pub fn repeat(&mut self, times: usize) -> Result<(), Diagnostic> {
        if !(1..=MOST_TIMES).contains(&times) {
            return Err(Diagnostic::new(format!(
                "`repeat` takes a count from 1 to {MOST_TIMES}"
            )));
        }
        if self.loops.len() == DEEPEST {
            return Err(Diagnostic::new(format!(
                "more than {DEEPEST} `repeat`s lie within each other"
            )));
        }
        self.loops.push(Loop {
            line: self.line,
            body: self.cursor.clone(),
            times_left: times - 1,
        });
        Ok(())
    }

    pub fn end(&mut self) -> Result<(), Diagnostic> {
        let innermost = self.loops.pop();
        let mut innermost =
            innermost.ok_or_else(|| Diagnostic::new("this `end` has no `repeat`"))?;
        if self.repeated_bytes > MOST_REPEATED_BYTES {
            return Err(Diagnostic::new(
                "the loops repeat more than a million lines, or 64 MiB of text",
            )
            .help(
                "repeat less, or split the program and pass the outputs of one part to the next",
            ));
        }
        if innermost.times_left > 0 {
            innermost.times_left -= 1;
            self.cursor = innermost.body.clone();
            self.loops.push(innermost);
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Diagnostic> {
        match self.loops.last() {
            Some(open) => Err(Diagnostic::new("this `repeat` has no `end`").at_line(open.line)),
            None => Ok(()),
        }
    }
}
