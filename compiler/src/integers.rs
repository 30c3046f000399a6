//! The constants of base conversions.

use keyloom_ckks::modular;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::target::Modulus;

pub(crate) fn product(primes: &[Modulus]) -> BigInt {
    primes.iter().map(|prime| prime.value).product()
}

impl Modulus {
    pub fn residue(self, integer: &BigInt) -> u64 {
        let residue = integer.mod_floor(&self.value.into());
        residue.iter_u64_digits().next().unwrap_or(0)
    }

    pub fn inverse(self, integer: &BigInt) -> u64 {
        modular::inverse(self.residue(integer), self.value)
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        modular::mul(a, b, self.value)
    }

    /// Multiplies by `factor` with no division, by Shoup's method.
    pub fn multiplier(self, factor: u64) -> impl Fn(u64) -> u64 {
        let quotient = (u128::from(factor) << 64) / u128::from(self.value);
        move |residue| {
            let estimate = ((u128::from(residue) * quotient) >> 64) as u64;
            let excess = estimate.wrapping_mul(self.value);
            let product = residue.wrapping_mul(factor).wrapping_sub(excess);
            product.min(product.wrapping_sub(self.value))
        }
    }

    /// The largest magnitude of a centred residue.
    pub fn half(self) -> u64 {
        self.value / 2
    }
}
