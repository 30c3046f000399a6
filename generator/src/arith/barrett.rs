//! Barrett reduction, for a modulus that is chosen at run time.
//!
//! For a `k`-bit modulus `q` in a `w`-bit datapath and `x < 2^w q`, the quotient is estimated as
//! `(x >> (k - 2)) * mu >> (w + 3)`, where `mu = floor(2^(k + w + 1) / q)`. Cutting `x` and `mu`
//! loses less than 3/4, and the product may lose 1/4 more, so one correction is enough.

use std::ops::RangeInclusive;

use super::ORDER;
use super::modular::{Modulus, Signed};
use crate::dsl::{Circuit, Pipeline, Wire};

/// A Barrett datapath for the odd moduli of a range of sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Barrett {
    least_bits: u32,
    width: u32,
}

/// What a [`Barrett`] datapath needs to know about its modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BarrettConstants {
    /// The scaled reciprocal, two bits wider than the datapath.
    pub mu: u128,
    /// How many bits the modulus has beyond the smallest size.
    pub shift: u32,
}

/// The same in a circuit, with `-q` in one bit more than the datapath's width.
#[derive(Clone, Copy)]
pub(super) struct Divisor<'c> {
    pub negated: Wire<'c>,
    pub mu: Wire<'c>,
    pub shift: Wire<'c>,
}

/// Where the estimate of the quotient cuts its values, in bits. `make prove` shows that they suffice.
pub(super) struct Cuts {
    /// Dropped from `x` for the smallest modulus. A larger one drops its shift as well.
    pub dropped: u32,
    /// Kept of `x`, above those.
    pub leading: u32,
    /// The width of `mu`.
    pub mu: u32,
    /// The product of the two may fall short by less than two to this power.
    pub slack: u32,
    /// Dropped from that product.
    pub scale: u32,
}

impl Barrett {
    /// For moduli whose size is in `bits`. `None` unless that is a range within 3 to 64.
    pub const fn new(bits: RangeInclusive<u32>) -> Option<Self> {
        let (least_bits, width) = (*bits.start(), *bits.end());
        if 3 <= least_bits && least_bits <= width && width <= 64 {
            Some(Self { least_bits, width })
        } else {
            None
        }
    }

    /// The constants for `modulus`, if it is odd and of a size that this datapath takes.
    pub fn constants(self, modulus: u64) -> Option<BarrettConstants> {
        let bits = u64::BITS - modulus.leading_zeros();
        if modulus.is_multiple_of(2) || !(self.least_bits..=self.width).contains(&bits) {
            return None;
        }
        // The last two bits are divided apart, since 2^(k + w + 1) can overflow.
        let (q, quarter) = (u128::from(modulus), 1 << (bits + self.width - 1));
        Some(BarrettConstants {
            mu: quarter / q * 4 + quarter % q * 4 / q,
            shift: bits - self.least_bits,
        })
    }

    /// The module `keyloom_barrett`, with inputs `a`, `b`, `q`, `mu` and, if the modulus may have
    /// several sizes, `shift`.
    pub fn multiplier(self) -> Pipeline {
        let description = format!(
            "Barrett multiplier: y = a b mod q, for any a and for b < q.\n{}\n{ORDER}",
            self.describe_modulus()
        );
        let circuit = Circuit::new("keyloom_barrett", &description);
        let [a, b] = ["a", "b"].map(|name| circuit.input(name, self.width));
        let divisor = self.divisor_ports(&circuit);
        circuit.output("y", self.multiply(a, b, divisor));
        circuit.pipeline()
    }

    /// The module `keyloom_butterfly`, with inputs `u`, `v`, `w`, `inverse`, and then the modulus
    /// as for [`Barrett::multiplier`].
    pub fn butterfly(self) -> Pipeline {
        let description = format!(
            "NTT butterfly modulo q, for u, v, w < q.\n\
             Forward: (y0, y1) = (u + v w, u - v w). Inverse: (y0, y1) = (u + v, (u - v) w).\n{}\n{ORDER}",
            self.describe_modulus()
        );
        let circuit = Circuit::new("keyloom_butterfly", &description);
        let [u, v, w] = ["u", "v", "w"].map(|name| circuit.input(name, self.width));
        let inverse = circuit.input("inverse", 1);
        let divisor = self.divisor_ports(&circuit);
        let modulus = Modulus::single(divisor.negated.low(self.width));
        let [y0, y1] = modulus.butterfly(inverse, [u, v], |x| self.multiply(x, w, divisor));
        circuit.output("y0", y0);
        circuit.output("y1", y1);
        circuit.pipeline()
    }

    pub(super) fn least_bits(self) -> u32 {
        self.least_bits
    }

    pub(super) fn sizes(self) -> RangeInclusive<u32> {
        self.least_bits..=self.width
    }

    pub(super) fn cuts(self) -> Cuts {
        Cuts {
            dropped: self.least_bits - 2,
            leading: self.width + 2,
            mu: self.width + 2,
            slack: self.width + 1,
            scale: self.width + 3,
        }
    }

    pub(super) const fn shift_bits(self) -> u32 {
        u32::BITS - (self.width - self.least_bits).leading_zeros()
    }

    /// `floor(x / q)` or one less, plus the bit `bias`.
    pub(super) fn quotient<'c>(
        self,
        x: Wire<'c>,
        divisor: Divisor<'c>,
        bias: Wire<'c>,
    ) -> Wire<'c> {
        let cuts = self.cuts();
        let leading = (x >> cuts.dropped).window(divisor.shift, cuts.leading);
        let scaled = leading
            .named("leading")
            .times(divisor.mu)
            .plus(bias << cuts.scale);
        (scaled.estimate(cuts.slack) >> cuts.scale)
            .low(self.width)
            .named("quotient")
            .explained("the top bits of x times mu: x / q, to within 1")
    }

    /// `x - quotient q` in two's complement, given that it lies in `[-q, q)`.
    pub(super) fn remainder<'c>(
        self,
        x: Wire<'c>,
        quotient: Wire<'c>,
        divisor: Divisor<'c>,
    ) -> Wire<'c> {
        let remainder = quotient.times(divisor.negated).plus(x);
        remainder
            .low(self.width + 1)
            .named("remainder")
            .explained("x - quotient q, in [-q, q)")
    }

    fn multiply<'c>(self, a: Wire<'c>, b: Wire<'c>, divisor: Divisor<'c>) -> Wire<'c> {
        let product = (a * b).named("product");
        // Erring upward makes the remainder's sign say whether it needs correcting.
        let quotient = self.quotient(product, divisor, a.circuit().constant(1, 1));
        let remainder = self.remainder(product, quotient, divisor);
        Modulus::single(divisor.negated.low(self.width)).correct(&Signed::new(remainder))
    }

    fn divisor_ports(self, circuit: &Circuit) -> Divisor<'_> {
        let q = circuit.input("q", self.width);
        Divisor {
            negated: (circuit.constant(0, 1) - q).named("minus_q"),
            mu: circuit.input("mu", self.cuts().mu),
            shift: match self.shift_bits() {
                0 => circuit.constant(0, 0),
                bits => circuit.input("shift", bits),
            },
        }
    }

    fn describe_modulus(self) -> String {
        let Self { least_bits, width } = self;
        if least_bits == width {
            let power = 2 * width + 1;
            return format!("q is odd and has exactly {width} bits; mu = floor(2^{power} / q).");
        }
        format!(
            "q is odd and has k bits, from {least_bits} to {width}; \
             mu = floor(2^(k + {}) / q); shift = k - {least_bits}.",
            width + 1
        )
    }
}
