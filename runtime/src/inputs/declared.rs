//! Holding data to what a program declares of it. Once it is encrypted, only its length can be seen.

use keyloom_ckks::{Complex64, Params};
use keyloom_compiler::Declaration;
use keyloom_input::Diagnostic;

use keyloom_formats::Lengths;

use super::Data;

/// Refuses values that are no numbers, or that have another length or range than the input's.
pub(super) fn check_values(
    name: &str,
    declaration: &Declaration,
    data: &Data,
) -> Result<(), Diagnostic> {
    let values = data.values();
    if let Some(length) = declaration.length.filter(|&length| length != values.len()) {
        let count = values.len();
        let fault = Diagnostic::new(format!(
            "the program gives `{name}` a length of {length}, and the data has {count}"
        ))
        .help(format!("change the data, or declare `length {count}`"));
        return Err(data.locate(fault, length));
    }
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        let value = values[index];
        let part = if value.re.is_finite() {
            value.im
        } else {
            value.re
        };
        let fault = Diagnostic::new(format!(
            "{part}, in slot {index} of `{name}`, is not a finite number"
        ));
        return Err(data.locate(
            fault.help("fill in the missing values, or leave out their rows"),
            index,
        ));
    }
    let Some(range) = &declaration.range else {
        return Ok(());
    };
    let is_outside = |value: &Complex64| value.im != 0.0 || !range.contains(&value.re);
    let Some(index) = values.iter().position(is_outside) else {
        return Ok(());
    };
    let (value, help) = match values[index] {
        real if real.im == 0.0 => {
            let reals = || values.iter().map(|value| value.re);
            let low = reals().fold(*range.start(), f64::min);
            let high = reals().fold(*range.end(), f64::max);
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
        "{value}, in slot {index} of `{name}`, is outside its range of {} to {}",
        range.start(),
        range.end()
    ));
    Err(data.locate(fault.help(help), index))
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
