//! Small types that the scheme, the compiler and the host all speak of.

use std::fmt;

use keyloom_input::Diagnostic;
use serde::Serialize;

/// How far down the modulus chain a value is. Level L has the first L + 1 primes of Q.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Level(pub usize);

impl Level {
    /// The number of primes at this level.
    pub fn limbs(self) -> usize {
        self.0 + 1
    }

    /// The level `count` below this one, or the refusal of `what` if there is none.
    #[doc(hidden)]
    pub fn spend(self, count: usize, what: &str) -> Result<Self, Diagnostic> {
        self.0.checked_sub(count).map(Self).ok_or_else(|| {
            Diagnostic::new(format!(
                "no level left: the ciphertext is at level {self}, and {what} spends {count}"
            ))
            .help("start from a higher level, or use parameters with more primes in Q")
        })
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A way to switch keys. Both give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// Hybrid key switching.
    Hks,
    /// Key decomposition, after Kim, Lee, Seo and Song.
    Klss,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hks => "hks",
            Self::Klss => "klss",
        })
    }
}

/// What a switching key is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum KeyId {
    /// From `s^2` to `s`.
    Relinearise,
    /// From `s(X^g)` to `s`, for an odd `g` below 2N. OpenFHE's goes from `s` to `s(X^(1/g))`.
    Galois(u32),
    /// From `s` to the sparse secret of a bootstrap. It works only at the level where a bootstrap uses it, and below.
    ToSparse,
    /// From that sparse secret to `s`. Make it with the same randomness as [`KeyId::ToSparse`].
    FromSparse,
}
