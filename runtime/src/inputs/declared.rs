//! Holding data to what a program declares of it. Once it is encrypted, only its length can be seen.

use std::ops::RangeInclusive;

use keyloom_ckks::{Complex64, Params};
use keyloom_compiler::{Declaration, Layout, Tensor};
use keyloom_input::Diagnostic;

use keyloom_formats::Lengths;

use super::Data;
use crate::names;

/// Refuses values that are no numbers, or that have another length or range than the input's.
pub(super) fn check_values(
    name: &str,
    declaration: &Declaration,
    data: &Data,
) -> Result<(), Diagnostic> {
    let values = data.values();
    if let Some(shape @ [_, _, ..]) = data.shape.as_deref() {
        let fault = Diagnostic::new(format!(
            "`{name}` is a vector, and the data has the shape {}",
            names::shape(shape)
        ));
        let help = format!(
            "flatten the data, or declare `{}`",
            names::shape_clause(shape)
        );
        return Err(data.locate(fault.help(help), usize::MAX));
    }
    if let Some(length) = declaration.length.filter(|&length| length != values.len()) {
        let count = values.len();
        let fault = Diagnostic::new(format!(
            "the program gives `{name}` a length of {length}, and the data has {count}"
        ))
        .help(format!("change the data, or declare `length {count}`"));
        return Err(data.locate(fault, length));
    }
    let place = |index| format!("in slot {index} of `{name}`");
    check_each(data, |_| declaration.range.as_ref(), place)
}

/// The same for a tensor, which has a shape, and may have a range for each value.
pub(super) fn check_tensor(name: &str, tensor: &Tensor, data: &Data) -> Result<(), Diagnostic> {
    let (shape, count) = (tensor.layout.shape(), data.values().len());
    let size: usize = shape.iter().product();
    let mismatch = |found: String, help: String| {
        let fault = Diagnostic::new(format!(
            "the program gives `{name}` the shape {}, and the data has {found}",
            names::shape(shape)
        ));
        Err(data.locate(fault.help(help), usize::MAX))
    };
    if let Some(found) = data.shape.as_deref().filter(|&found| found != shape) {
        let help = format!(
            "change the data, or declare `{}`",
            names::shape_clause(found)
        );
        return mismatch(format!("the shape {}", names::shape(found)), help);
    }
    if count != size {
        return mismatch(format!("{count} values"), format!("give it {size} values"));
    }
    let range = |index| Some(tensor.ranges.as_ref()?.at(shape, index));
    let place = |index| format!("at `{}`", names::element(name, shape, index));
    check_each(data, range, place)
}

/// `range` and `place` give the declared range of the value at an index, and the words for where it stands.
fn check_each<'a>(
    data: &Data,
    range: impl Fn(usize) -> Option<&'a RangeInclusive<f64>>,
    place: impl Fn(usize) -> String,
) -> Result<(), Diagnostic> {
    let values = data.values();
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        let value = values[index];
        let part = if value.re.is_finite() {
            value.im
        } else {
            value.re
        };
        let fault = Diagnostic::new(format!("{part}, {}, is not a finite number", place(index)));
        return Err(data.locate(
            fault.help("fill in the missing values, or leave out their rows"),
            index,
        ));
    }
    let is_outside = |value: Complex64, range: &RangeInclusive<f64>| {
        value.im != 0.0 || !range.contains(&value.re)
    };
    let mut bounded = (0..values.len()).filter_map(|index| Some((index, range(index)?)));
    let Some((index, own)) = bounded.find(|&(index, range)| is_outside(values[index], range))
    else {
        return Ok(());
    };
    let (value, help) = match values[index] {
        real if real.im == 0.0 => {
            let alike = || (0..values.len()).filter(|&index| range(index) == Some(own));
            let reals = || alike().map(|index| values[index].re);
            let low = reals().fold(*own.start(), f64::min);
            let high = reals().fold(*own.end(), f64::max);
            (
                real.re.to_string(),
                format!("correct the data, or declare `range {low} {high}`"),
            )
        }
        complex => (
            complex.to_string(),
            "a range is for real numbers, so declare none".to_owned(),
        ),
    };
    let fault = Diagnostic::new(format!(
        "{value}, {}, is outside its range of {} to {}",
        place(index),
        own.start(),
        own.end()
    ));
    Err(data.locate(fault.help(help), index))
}

/// Refuses a tensor of another shape than the input's, and a vector in place of a tensor or the reverse.
pub(super) fn check_shape(
    name: &str,
    wanted: Option<&Layout>,
    found: Option<&Layout>,
) -> Result<(), Diagnostic> {
    let (wanted, found) = (wanted.map(Layout::shape), found.map(Layout::shape));
    if wanted == found {
        return Ok(());
    }
    let kind = |shape: Option<&[usize]>| match shape {
        Some(shape) => format!("a tensor of the shape {}", names::shape(shape)),
        None => "a vector in one ciphertext".to_owned(),
    };
    let declaration = found.map_or("length N".to_owned(), names::shape_clause);
    Err(Diagnostic::new(format!(
        "the program takes `{name}` as {}, and it is given {}",
        kind(wanted),
        kind(found)
    ))
    .help(format!(
        "encrypt the data with `--for PROGRAM`, or declare `{declaration}`"
    )))
}

/// Refuses a ciphertext of another length than the input's, or gives a warning about the slots after it.
pub(super) fn check_lengths(
    name: &str,
    declaration: &Declaration,
    lengths: Lengths,
    params: &Params,
) -> Result<Option<Diagnostic>, Diagnostic> {
    let Some(found) = lengths.encrypted.or(lengths.declared) else {
        return Ok(None);
    };
    if let Some(wanted) = declaration.length.filter(|&wanted| wanted != found) {
        return Err(Diagnostic::new(format!(
            "the program gives `{name}` a length of {wanted}, and the ciphertext has {found}"
        ))
        .help(format!(
            "encrypt the data with `--for PROGRAM`, or declare `length {found}`"
        )));
    }
    Ok(has_leftovers(lengths, params).then(|| {
        Diagnostic::new(format!(
            "the program counts on zeros after the values of `{name}`, and this result may have other numbers there"
        ))
        .help("compute both steps in one program")
    }))
}

/// Whether a ciphertext is a result that may have other numbers than zeros after its values, where a program expects those.
pub(super) fn has_leftovers(lengths: Lengths, params: &Params) -> bool {
    let is_short = lengths
        .declared
        .is_some_and(|length| length < params.slots());
    is_short && lengths.encrypted.is_none() && !params.is_for_vectors()
}

/// The refusal of a name that is not among the program's inputs or outputs, as `kind` says.
pub fn unknown_name(kind: &str, name: &str, names: &[&str]) -> Diagnostic {
    Diagnostic::new(format!("the program has no {kind} `{name}`"))
        .help(format!("its {kind}s are {}", names.join(", ")))
        .suggest(name, names)
}
