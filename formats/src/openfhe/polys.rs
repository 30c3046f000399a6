//! OpenFHE's polynomials. Their rows run through Q and then P, where Keyloom's keys have P first.

use keyloom_ckks::{Params, Poly};
use keyloom_input::Diagnostic;

use super::archive::Archive;
use super::context::MOST_PRIMES;
use super::syntax::ITEM;
use crate::reader::{Limbs, corrupt};

/// Twice the largest ring that Keyloom takes, which a key file may hold under another tag.
const LARGEST_RING: usize = 1 << 17;

/// A polynomial as its file has it. Each residue is below its prime.
pub(super) struct Rows {
    pub primes: Vec<u64>,
    limbs: Limbs,
}

impl Rows {
    /// The polynomial, if it has just these primes.
    pub fn over(self, params: &Params, primes: &[u64]) -> Result<Limbs, Diagnostic> {
        if self.primes != primes || primes.is_empty() {
            return Err(corrupt("a polynomial has other primes than its context"));
        }
        match self.limbs.iter().find(|limb| limb.len() != params.n()) {
            Some(limb) => Err(corrupt(format_args!("a row has {} residues", limb.len()))),
            None => Ok(self.limbs),
        }
    }

    /// One of a switching key's.
    pub fn of_key(self, params: &Params) -> Result<Poly, Diagnostic> {
        let (q, p) = (params.wide_q(), params.wide_p());
        if self.primes.starts_with(q) && self.primes.len() != q.len() + p.len() {
            let (found, library) = (self.primes.len() - q.len(), params.rules().library);
            let other = if found < p.len() { "1.5" } else { "1.6" };
            return Err(Diagnostic::new(format!(
                "the keys have {found} primes in P, and {library} gives this context {}",
                p.len()
            ))
            .help(format!("pass --openfhe {other}, or this file as the parameters; and take all keys from one release")));
        }
        let mut limbs = self.over(params, &[q, p].concat())?;
        limbs.rotate_right(p.len());
        Ok(Poly::from_wide_limbs(params, limbs))
    }

    /// One of a public key's. Encryption reads only Q's rows, and later releases have no others.
    pub fn of_public_key(mut self, params: &Params) -> Result<Poly, Diagnostic> {
        self.primes.truncate(params.wide_q().len());
        self.limbs.truncate(params.wide_q().len());
        let zeros = vec![vec![0; params.n()]; params.wide_p().len()];
        let limbs = zeros.into_iter().chain(self.over(params, params.wide_q())?);
        Ok(Poly::from_wide_limbs(params, limbs.collect()))
    }
}

impl Archive {
    pub fn polys(&mut self, name: &str, most: usize) -> Result<Vec<Rows>, Diagnostic> {
        self.items(name, most, &mut |archive| archive.poly(ITEM))
    }

    pub fn poly(&mut self, name: &str) -> Result<Rows, Diagnostic> {
        self.class(name, "polynomial", &mut |archive| {
            let rows = archive.items("v", MOST_PRIMES, &mut |archive| {
                archive.class(ITEM, "row", &mut Self::row)
            })?;
            archive.form()?;
            archive.basis("p")?;
            let (primes, limbs) = rows.into_iter().unzip();
            Ok(Rows { primes, limbs })
        })
    }

    fn row(&mut self) -> Result<(u64, Vec<u64>), Diagnostic> {
        self.enter_pointer("v")?;
        self.enter("ptr_wrapper")?;
        if self.unsigned("valid", 1)? != 1 {
            return Err(corrupt("a row has no residues"));
        }
        let (residues, modulus) = self.class("data", "residues", &mut |archive| {
            Ok((archive.words("v", LARGEST_RING)?, archive.integer("m")?))
        })?;
        self.leave_all(2)?;
        self.form()?;
        let prime = self.prime("p")?.value;
        if modulus != prime {
            return Err(corrupt("a row has two different primes"));
        }
        if residues.iter().any(|&residue| residue >= prime) {
            return Err(corrupt(format_args!(
                "a residue is not below its prime {prime}"
            )));
        }
        Ok((prime, residues))
    }

    fn form(&mut self) -> Result<(), Diagnostic> {
        match self.u32("f")? {
            0 => Ok(()),
            _ => Err(Diagnostic::new("a polynomial is not in NTT form")
                .help("serialize it in the EVALUATION format, as OpenFHE's operations leave it")),
        }
    }
}
