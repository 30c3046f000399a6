//! Asking for memory before a step needs it, since an allocation that fails would abort the process.
//!
//! A step's needs are bounded in polynomials, as most of its allocations are that or a limb of one.

use keyloom_ckks::{Level, Params};
use keyloom_compiler::{Executable, Program};
use keyloom_input::{Diagnostic, check_memory};

/// The NTT's tables, a key's digit or a ciphertext, and the temporaries on the way to it.
const WORKING_POLYS: usize = 16;

/// Fails unless there is memory to make, read or decrypt one ciphertext or one digit of a key.
pub(crate) fn for_one_object(what: &str, params: &Params) -> Result<(), Diagnostic> {
    check_memory(what, working_bytes(params))
}

/// The same for handing a device its keys. Each is held whole, and again in the form that HBM takes.
pub(crate) fn for_loading(executable: &Executable) -> Result<(), Diagnostic> {
    let params = executable.program().params();
    let forms = executable.key_forms().into_iter();
    let largest = forms
        .map(|form| key_bytes(params, form.level) + form.bytes as usize)
        .max();
    check_memory(
        "loading the program and its keys",
        working_bytes(params) + 2 * largest.unwrap_or(0),
    )
}

/// The same for holding all of a program's keys at once.
pub(crate) fn for_all_keys(program: &Program) -> Result<(), Diagnostic> {
    let (params, levels) = (program.params(), program.key_levels().into_values());
    let keys: usize = levels.map(|level| key_bytes(params, level)).sum();
    check_memory("making the keys", working_bytes(params) + keys)
}

/// The same for a run's outputs.
pub(crate) fn for_outputs(executable: &Executable) -> Result<(), Diagnostic> {
    let params = executable.program().params();
    let working = 4 * poly_bytes(params, params.top_level());
    check_memory(
        "reading the outputs",
        working + executable.result_bytes() as usize,
    )
}

fn working_bytes(params: &Params) -> usize {
    WORKING_POLYS * poly_bytes(params, params.top_level())
}

fn key_bytes(params: &Params, level: Level) -> usize {
    2 * params.digits(level).len() * poly_bytes(params, level)
}

/// Those of a polynomial over P and the primes of `level`.
fn poly_bytes(params: &Params, level: Level) -> usize {
    let word = if params.is_narrow() { 4 } else { 8 };
    word * params.n() * (params.wide_p().len() + level.limbs())
}
