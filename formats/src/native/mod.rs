//! Keyloom's own format, which docs/files.md lays out: a header and a body, with checksums.

mod header;
mod read;
mod tensor;
mod write;

use std::sync::Arc;

use keyloom_ckks::{KeyId, Params};
use keyloom_input::Diagnostic;

pub(super) use self::read::File;
pub use self::tensor::{StoredTensor, write_tensor};
pub use self::write::{KeyWriter, check_key_count, write_public_key, write_secret_key};
use crate::form::Form;
use crate::reader::corrupt;

pub(crate) fn form() -> Form {
    Form {
        name: "keyloom",
        suits: |_| true,
        saves_lengths: true,
        write: Arc::new(write::write_ciphertext),
    }
}

/// The bytes that a residue of this prime takes.
fn width(prime: u64) -> usize {
    if u32::try_from(prime).is_ok() { 4 } else { 8 }
}

/// The primes of a ciphertext whose file says that it has so many.
fn first_primes(params: &Params, count: u32) -> Result<Vec<u64>, Diagnostic> {
    match params.wide_q().get(..count as usize) {
        None | Some([]) => Err(corrupt(format_args!("it claims {count} primes"))),
        Some(primes) => Ok(primes.to_vec()),
    }
}

/// Galois elements are odd, which leaves the even codes for the other keys.
fn key_code(id: KeyId) -> u32 {
    match id {
        KeyId::Galois(element) => element,
        KeyId::Relinearise => 0,
        KeyId::ToSparse => 2,
        KeyId::FromSparse => 4,
    }
}

fn key_id(code: u32, params: &Params) -> Result<KeyId, Diagnostic> {
    match code {
        0 => Ok(KeyId::Relinearise),
        2 => Ok(KeyId::ToSparse),
        4 => Ok(KeyId::FromSparse),
        _ if code % 2 == 1 && code <= params.conjugation_element() => Ok(KeyId::Galois(code)),
        _ => Err(corrupt(format_args!("no key has the code {code}"))),
    }
}
