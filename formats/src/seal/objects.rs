//! The bodies of SEAL's objects.

use std::ops::Range;

use keyloom_ckks::{KeyId, Params, Poly};
use keyloom_input::Diagnostic;

use super::container::nested;
use super::{seed, words};
use crate::key_table::KeyTable;
use crate::library::{MOST_POLYS, Polys};
use crate::reader::{Limbs, Reader, check_scale, corrupt};

/// What a ciphertext holds before its array of residues.
pub(super) const CIPHERTEXT_FIELD_BYTES: usize = 73;

const CKKS: u8 = 2;
/// SEAL's own limit.
const MAX_PRIMES: u64 = 256;

/// SEAL's name for a ring degree and a list of primes.
pub(super) fn parms_id(params: &Params, primes: &[u64]) -> Vec<u8> {
    let fields = [CKKS.into(), params.n() as u64]
        .into_iter()
        .chain(primes.iter().copied())
        .chain([0]);
    let hash = blake2b_simd::Params::new()
        .hash_length(32)
        .hash(&words(fields));
    hash.as_bytes().to_vec()
}

/// The primes of the level that has this `parms_id`.
pub(super) fn level_primes<'a>(id: &[u8], params: &'a Params) -> Option<&'a [u64]> {
    (1..=params.wide_q().len())
        .map(|limbs| &params.wide_q()[..limbs])
        .find(|primes| parms_id(params, primes) == id)
}

/// The ring degree, and the primes with P last.
pub(super) fn parameters(reader: &mut Reader) -> Result<(u64, Vec<u64>), Diagnostic> {
    let scheme = match reader.bytes()? {
        [CKKS] => None,
        [1] => Some("BFV"),
        [3] => Some("BGV"),
        _ => Some("an unknown scheme"),
    };
    if let Some(scheme) = scheme {
        return Err(Diagnostic::new(format!(
            "these are parameters for {scheme}, and Keyloom runs only CKKS"
        ))
        .help("make the parameters and keys again with scheme_type::ckks"));
    }
    let (n, count) = (reader.u64()?, reader.u64()?);
    if count > MAX_PRIMES {
        return Err(corrupt(format_args!("it claims {count} primes")));
    }
    let primes = (0..count)
        .map(|_| nested(reader, Reader::u64))
        .collect::<Result<_, _>>()?;
    nested(reader, |reader| reader.expect("plain modulus", 0))?;
    Ok((n, primes))
}

pub(super) fn ciphertext(reader: &mut Reader, params: &Params) -> Result<Polys, Diagnostic> {
    let primes = level_primes(&reader.bytes::<32>()?, params).ok_or_else(|| foreign(params))?;
    let (limbs, scale) = encryption(reader, params, primes)?;
    let polys = limbs
        .into_iter()
        .map(|limbs| Poly::from_wide_limbs(params, limbs));
    Ok(Polys {
        polys: polys.collect(),
        scale,
    })
}

/// A public key, or one digit of a switching key.
pub(super) fn key_pair(reader: &mut Reader, params: &Params) -> Result<[Poly; 2], Diagnostic> {
    let primes = key_primes(reader, params)?;
    let (limbs, _) = encryption(reader, params, &primes)?;
    let limbs: [Limbs; 2] = limbs
        .try_into()
        .map_err(|_| corrupt("a key has more than two polynomials"))?;
    Ok(limbs.map(|limbs| special_first(params, limbs)))
}

pub(super) fn secret(reader: &mut Reader, params: &Params) -> Result<Poly, Diagnostic> {
    let primes = key_primes(reader, params)?;
    let count = params.n() * primes.len();
    reader.expect("count of residues", count)?;
    check_scale(reader.f64()?)?;
    nested(reader, |reader| {
        reader.expect("array's length", count)?;
        Ok(special_first(params, limbs(reader, params, &primes)?))
    })
}

/// A table with one slot is a relinearisation key. In any other, slot `i` is for the element `2i + 1`.
pub(super) struct Keys {
    reader: Reader,
    unread: Range<u32>,
}

impl Keys {
    pub fn open(mut reader: Reader, params: &Params) -> Result<Self, Diagnostic> {
        key_primes(&mut reader, params)?;
        let slots = reader.u64()?;
        if slots > params.n() as u64 {
            return Err(corrupt(format_args!("it claims {slots} keys")));
        }
        let unread = 0..slots as u32;
        Ok(Self { reader, unread })
    }
}

impl KeyTable for Keys {
    fn next_key(&mut self, params: &Params) -> Result<Option<KeyId>, Diagnostic> {
        let slots = self.unread.end;
        for slot in &mut self.unread {
            match self.reader.u64()? {
                0 => {}
                count if count != params.wide_q().len() as u64 => {
                    return Err(corrupt(format_args!("a key claims {count} digits")));
                }
                _ if slots == 1 => return Ok(Some(KeyId::Relinearise)),
                _ => return Ok(Some(KeyId::Galois(2 * slot + 1))),
            }
        }
        self.reader.finish().map(|()| None)
    }

    fn next_digit(&mut self, params: &Params) -> Result<[Poly; 2], Diagnostic> {
        nested(&mut self.reader, |reader| key_pair(reader, params))
    }
}

/// Checks that the next `parms_id` is that of the keys, and gives their primes in SEAL's order.
fn key_primes(reader: &mut Reader, params: &Params) -> Result<Vec<u64>, Diagnostic> {
    let primes = [params.wide_q(), params.wide_p()].concat();
    if reader.bytes::<32>()?[..] != parms_id(params, &primes) {
        return Err(foreign(params));
    }
    Ok(primes)
}

/// The rest of a ciphertext, after its `parms_id`: its polynomials and the scale.
fn encryption(
    reader: &mut Reader,
    params: &Params,
    primes: &[u64],
) -> Result<(Vec<Limbs>, f64), Diagnostic> {
    if reader.bytes()? != [1] {
        return Err(Diagnostic::new("the ciphertext is not in NTT form")
            .help("call transform_to_ntt before saving it"));
    }
    let size = reader.u64()?;
    if !(2..=MOST_POLYS as u64).contains(&size) {
        return Err(corrupt(format_args!("it claims {size} polynomials")));
    }
    let n = params.n();
    reader.expect("ring degree", n)?;
    reader.expect("count of primes", primes.len())?;
    let scale = check_scale(reader.f64()?)?;
    reader.expect("correction factor", 1)?;
    let residues = (n * primes.len()) as u64;
    let mut polys: Vec<Limbs> = nested(reader, |reader| {
        let stored = match reader.u64()? {
            count if count == size * residues => size,
            count if count == residues && size == 2 => 1,
            count => return Err(corrupt(format_args!("it claims {count} residues"))),
        };
        (0..stored).map(|_| limbs(reader, params, primes)).collect()
    })?;
    if polys.len() == 1 {
        polys.push(nested(reader, |reader| seed::expand(reader, n, primes))?);
    }
    Ok((polys, scale))
}

/// SEAL gives every residue 8 bytes, however small its prime.
fn limbs(reader: &mut Reader, params: &Params, primes: &[u64]) -> Result<Limbs, Diagnostic> {
    reader.limbs(params.n(), primes, |_| 8)
}

fn special_first(params: &Params, mut limbs: Limbs) -> Poly {
    limbs.rotate_right(params.wide_p().len());
    Poly::from_wide_limbs(params, limbs)
}

fn foreign(params: &Params) -> Diagnostic {
    Diagnostic::new(format!(
        "the file was made with other parameters than `{}`",
        params.name()
    ))
    .help("pass the EncryptionParameters of the SEALContext that made it")
}
