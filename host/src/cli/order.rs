//! A permutation's order, from a file of numbers.

use std::fmt::Write;
use std::path::Path;

use keyloom::files::{DecimalMark, Header, NumberOptions, Numbers, Table, table_contents};
use keyloom::{Diagnostic, Source};
use keyloom_generator::Permutation;

use super::report::warn;

/// A misreading hardly ever has each index once. So where a file could be read in several ways, the
/// reading that gives a permutation is the right one.
pub fn read(
    path: &Path,
    options: &NumberOptions,
    lanes: usize,
    bits: u32,
) -> Result<Permutation, Diagnostic> {
    let (name, bytes) = (path.display().to_string(), table_contents(path)?);
    let parse = |list: &Source| Permutation::parse(list, lanes, bits);
    let has_options = *options != NumberOptions::default();
    let bare = Source::from_bytes(&name, &bytes)
        .ok()
        .filter(|_| !has_options);
    let bare = match bare.as_ref().map(parse) {
        Some(Ok(permutation)) => return Ok(permutation),
        refused => refused.and_then(Result::err),
    };

    let read = |options: &NumberOptions| Table::from_bytes(&name, &bytes, options)?.numbers();
    for reading in readings(options) {
        if let Ok(numbers) = read(&reading)
            && let Ok(permutation) = parse(&as_list(&name, &numbers))
        {
            warn(&numbers.warnings);
            return Ok(permutation);
        }
    }
    match (read(options), bare) {
        (Ok(numbers), _) => {
            warn(&numbers.warnings);
            parse(&as_list(&name, &numbers))
        }
        // No line is at fault, or a line is ambiguous: the plain list's refusal says more.
        (Err(refusal), Some(bare)) if refusal.line().is_none() || is_bare_list(&bytes) => Err(bare),
        (Err(refusal), _) => Err(refusal),
    }
}

/// The user's options, and then each way to settle what they leave open.
fn readings(given: &NumberOptions) -> impl Iterator<Item = NumberOptions> {
    let marks = [None, Some(DecimalMark::Point), Some(DecimalMark::Comma)];
    [None, Some(Header::Line(1))]
        .into_iter()
        .flat_map(move |header| {
            marks.map(|decimal| {
                let mut options = given.clone();
                options.header = given.header.or(header);
                options.decimal = given.decimal.or(decimal);
                options
            })
        })
}

/// The values, each on the line that it came from, so that a refusal names that line.
fn as_list(name: &str, numbers: &Numbers) -> Source {
    let (mut text, mut line) = (String::new(), 1);
    for (value, &its_line) in numbers.values.iter().zip(numbers.lines()) {
        text.extend((line..its_line).map(|_| '\n'));
        line = line.max(its_line);
        match value.im == 0.0 {
            true => write!(text, "{:?} ", value.re),
            false => write!(text, "{value} "),
        }
        .expect("a string takes any text");
    }
    Source::new(name, text)
}

fn is_bare_list(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace() || *byte == b',')
}
