//! Data for the inputs that have no declared range, which a program takes to lie within ±1.

use keyloom_compiler::Program;
use keyloom_input::Diagnostic;

use super::Data;

pub(super) fn forecast(
    _program: &Program,
    _data: &[(&str, &Data)],
) -> Result<Vec<Diagnostic>, Diagnostic> {
    Ok(Vec::new())
}
