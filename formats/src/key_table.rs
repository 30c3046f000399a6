//! A file's evaluation keys, read a digit at a time: a single key can be larger than memory.

use keyloom_ckks::{HybridKey, KeyId, Params, Poly};
use keyloom_input::Diagnostic;

/// Each key's name is followed by its [`digit_count`] digits.
pub trait KeyTable {
    /// The next key's name. After the last key, this checks the end of the file.
    fn next_key(&mut self, params: &Params) -> Result<Option<KeyId>, Diagnostic>;

    /// The next `[b, a]`.
    fn next_digit(&mut self, params: &Params) -> Result<[Poly; 2], Diagnostic>;

    /// OpenFHE's name for the secret of the keys that were read.
    fn tag(&self) -> Option<&str> {
        None
    }

    /// All the digits of the key that was just named.
    fn whole_key(&mut self, params: &Params) -> Result<HybridKey, Diagnostic> {
        check_memory(params)?;
        let digits = (0..digit_count(params)).map(|_| self.next_digit(params));
        digits.collect::<Result<_, _>>().map(HybridKey::new)
    }
}

/// How many digits a whole key has.
pub fn digit_count(params: &Params) -> usize {
    params.digits(params.top_level()).len()
}

/// Asks the system for one key's memory and hands it back, since running out midway would abort.
pub(crate) fn check_memory(params: &Params) -> Result<(), Diagnostic> {
    let residues = 2 * digit_count(params) * params.wide_key_primes().len() * params.n();
    let bytes = residues * if params.is_narrow() { 4 } else { 8 };
    // Reading a polynomial takes it once more, in words of 64 bits.
    let working = 2 * params.wide_key_primes().len() * params.n() * 8;
    keyloom_input::check_memory("a key", bytes + working).map_err(|_| {
        Diagnostic::new(format!(
            "the keys don't fit in memory: each takes {} MiB",
            bytes.div_ceil(1 << 20)
        ))
        .help("use a machine with more memory, fewer keys, or parameters with fewer digits (dnum)")
    })
}
