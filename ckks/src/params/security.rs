//! The largest modulus PQ that keeps 128-bit classical security, in bits, for log N = 10 to 16.

use serde::{Deserialize, Serialize};

use super::bootstrap::{SPARSE_P_PRIMES, SPARSE_WEIGHT};
use super::chain::Chain;
use super::primes::{log_product, product_bits};

/// Whose limits a uniform ternary secret is held to. Files and reports name it by its year.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(try_from = "i64", into = "u32")]
pub(crate) enum Standard {
    /// The security guidelines for homomorphic encryption.
    #[default]
    Of2024,
    /// The homomorphic encryption standard, which SEAL follows. It allows a few more bits.
    Of2018,
}

impl Standard {
    pub(super) fn limit(self, log_n: u32) -> u32 {
        let limits = match self {
            Self::Of2024 => [26, 53, 106, 214, 430, 868, 1747],
            // It has no limit for N = 2^16, which takes the later one.
            Self::Of2018 => [27, 54, 109, 218, 438, 881, 1747],
        };
        limits[log_n as usize - 10]
    }
}

impl From<Standard> for u32 {
    fn from(standard: Standard) -> Self {
        match standard {
            Standard::Of2024 => 2024,
            Standard::Of2018 => 2018,
        }
    }
}

impl TryFrom<i64> for Standard {
    type Error = String;

    fn try_from(year: i64) -> Result<Self, String> {
        let mut standards = [Self::Of2024, Self::Of2018].into_iter();
        standards
            .find(|&standard| year == u32::from(standard).into())
            .ok_or_else(|| format!("the security standard must be 2024 or 2018, not {year}"))
    }
}

/// Sparse secrets by Hamming weight, against the hybrid primal attack. Zero means no estimate.
const SPARSE: [(usize, [u32; 7]); 4] = [
    (1024, [0, 0, 111, 214, 426, 854, 1714]),
    (512, [0, 0, 106, 209, 416, 829, 1659]),
    (192, [0, 0, 96, 187, 370, 739, 1481]),
    (32, [0, 0, 19, 37, 77, 164, 349]),
];

impl Chain {
    /// The bit length of PQ.
    pub fn modulus_bits(&self) -> u32 {
        product_bits(self.p.iter().chain(&self.q))
    }

    pub fn secure_bits(&self) -> u32 {
        self.secure_bits_by(self.standard)
    }

    pub fn secure_bits_by(&self, standard: Standard) -> u32 {
        let column = self.log_n as usize - 10;
        match self.hamming_weight {
            Some(weight) if weight < 1 << (self.log_n - 1) => {
                let row = SPARSE.iter().find(|(estimated, _)| *estimated <= weight);
                let uniform = Standard::Of2024.limit(self.log_n);
                row.map_or(0, |(_, limits)| limits[column].min(uniform))
            }
            _ => standard.limit(self.log_n),
        }
    }

    pub fn is_insecure(&self) -> bool {
        self.modulus_bits() > self.secure_bits() || self.exposes_sparse_secret()
    }

    /// Whether the key to a bootstrap's sparse secret has too large a modulus.
    fn exposes_sparse_secret(&self) -> bool {
        let Some(layout) = &self.bootstrap else {
            return false;
        };
        let of_q = self.q.iter().take(layout.sparse_level().limbs());
        let primes = self.p.iter().take(SPARSE_P_PRIMES).chain(of_q);
        let [.., (SPARSE_WEIGHT, limits)] = SPARSE else {
            unreachable!("the last row is for that secret")
        };
        log_product(primes) > limits[self.log_n as usize - 10].into()
    }

    pub fn describe_insecurity(&self) -> String {
        if self.modulus_bits() <= self.secure_bits() {
            return format!(
                "below 128-bit security: N = 2^{} is too small for a bootstrap's sparse secret",
                self.log_n
            );
        }
        let secret = self.hamming_weight.map_or_else(String::new, |weight| {
            format!(" with a secret of weight {weight}")
        });
        let limit = match self.secure_bits() {
            0 => "has no known secure size".to_owned(),
            bits => format!("allows {bits}"),
        };
        format!(
            "below 128-bit security: Q and P have {} bits, and N = 2^{}{secret} {limit}",
            self.modulus_bits(),
            self.log_n
        )
    }
}
