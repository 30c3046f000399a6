//! Matrix products by baby and giant steps, which are either hoisted or chained.
//!
//! Hoisted steps share their ModUp and ModDown, but each needs its own key, and the plaintexts need the
//! primes of P too. Chained steps are whole rotations, each from the one before, so a few keys serve them all.
//! The choice depends on the parameters and the keys at hand, and never on the hardware.

mod chained;
mod hoisted;

use std::sync::Arc;

use keyloom_ckks::{Level, Params};
use keyloom_input::Diagnostic;

use self::chained::Chained;
use self::hoisted::Hoisted;
use crate::program::{Matrix, Preference, Program, Routes, Value};
use crate::steps::Shape;

/// A product whose keys and plaintexts take more than this fits on no U280.
const MOST_BYTES: usize = 8 << 30;
/// With fewer diagonals, chained steps never win unless a key is missing.
const FEW_DIAGONALS: usize = 16;

/// The better of two ways has the smaller cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    lacks_keys: bool,
    overfills_hbm: bool,
    passes: usize,
}

/// What the parts of a key switch cost at one level, in passes over a limb.
#[derive(Clone, Copy)]
struct Prices {
    q: usize,
    p: usize,
    digits: usize,
    mod_up: usize,
    mod_down: usize,
    /// A key's limb counts twice, for its time and its room in HBM.
    key: usize,
    limb_bytes: usize,
}

impl Prices {
    fn at(params: &Params, level: Level) -> Self {
        let (q, p, ntt) = (
            level.limbs(),
            params.wide_p().len(),
            params.log_n() as usize / 2,
        );
        let digits = params.digits(level);
        let raising = digits
            .iter()
            .map(|digit| (q + p) * ntt + (q + p - digit.len()) * digit.len());
        let is_wide = params
            .wide_key_primes()
            .iter()
            .any(|&prime| prime > u32::MAX.into());
        Self {
            q,
            p,
            digits: digits.len(),
            mod_up: raising.sum(),
            mod_down: (q + p) * ntt + q * p,
            key: 2 * 2 * digits.len() * (q + p),
            limb_bytes: params.n() * if is_wide { 8 } else { 4 },
        }
    }

    fn key_switch(self) -> usize {
        self.mod_up + self.key + self.mod_down
    }

    fn overfills_hbm(self, keys: usize, plaintext_limbs: usize) -> bool {
        (keys * 2 * self.digits * (self.q + self.p) + plaintext_limbs) * self.limb_bytes
            > MOST_BYTES
    }
}

/// How a product's diagonals are encoded.
#[derive(Clone, Copy)]
pub(crate) struct Encoded {
    pub scale: f64,
    /// The keys may add so many times the usual noise to the vector.
    pub slack: f64,
}

impl Program {
    /// `matrix * x`. It spends one level, and keeps the scale.
    ///
    /// The rotations share their ModUp and ModDown, so this is several times as fast as the same sum of `rotate`
    /// and `mul`. If the keys for that are missing or too large, each rotation starts from the one before instead.
    pub fn matrix_product(&mut self, matrix: &Matrix, x: Value) -> Result<Value, Diagnostic> {
        let slots = self.params().slots();
        if matrix.size > slots {
            return Err(Diagnostic::new(format!(
                "the matrix has {} rows, and there are {slots} slots",
                matrix.size
            )));
        }
        self.id(x)?;
        let level = x.level().spend(1, "a matrix product")?;
        let scale = self.divisor(x.level(), level);
        self.product(x.level(), x.scale() * scale)?;
        self.apply(
            matrix,
            Encoded { scale, slack: 1.0 },
            x,
            Shape {
                level,
                scale: x.scale(),
            },
        )
    }

    /// The same at the level of `x` and at this scale, with no rescale.
    #[doc(hidden)]
    pub fn unscaled_matrix_product(
        &mut self,
        matrix: &Matrix,
        x: Value,
        scale: f64,
    ) -> Result<Value, Diagnostic> {
        let shape = self.product(x.level(), scale)?;
        self.apply(
            matrix,
            Encoded {
                scale: scale / x.scale(),
                slack: 1.0,
            },
            x,
            shape,
        )
    }

    /// The product, rescaled to the level of `shape`.
    pub(crate) fn apply(
        &mut self,
        matrix: &Matrix,
        encoded: Encoded,
        x: Value,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        self.id(x)?;
        let prices = Prices::at(self.params(), x.level());
        if matrix.preference == Preference::Chained {
            let chained = Chained::best(matrix, self.routes());
            return chained.emit(self, x, shape);
        }
        let hoisted = Hoisted::best(matrix, self, prices);
        let cost = hoisted.cost(self, prices);
        let is_close = cost.lacks_keys || matrix.offsets.len() >= FEW_DIAGONALS;
        if matrix.preference == Preference::Fastest && is_close {
            // Keys that were made for the hoisted product then serve the chained one too.
            let among_hoisted = || {
                let keys = hoisted.keys(self.steps.params());
                Arc::new(Routes::new(self.steps.params(), |key| keys.contains(&key)))
            };
            let own_routes = (!self.has_keys_at_hand()).then(among_hoisted);
            let chained = Chained::best(matrix, own_routes.or_else(|| self.routes()));
            if chained.cost(prices) < cost {
                return chained.emit(self, x, shape);
            }
        }
        hoisted.emit(self, encoded, x, shape)
    }
}
