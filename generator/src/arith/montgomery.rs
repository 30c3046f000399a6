//! Montgomery multiplication: `a b / R mod q`, where `R` is a power of two.

use super::ORDER;
use super::modular::{Modulus, Signed};
use crate::dsl::{Circuit, Pipeline, Wire};

/// A Montgomery multiplier for a modulus that is chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Montgomery {
    width: u32,
    /// Every modulus is 1 modulo two to this power.
    word_bits: u32,
}

impl Montgomery {
    /// For any odd modulus of up to `width` bits. `None` unless `width` is 3 to 64.
    pub fn general(width: u32) -> Option<Self> {
        let word_bits = 1;
        (3..=64)
            .contains(&width)
            .then_some(Self { width, word_bits })
    }

    /// For moduli that are 1 modulo `2^word_bits`, as NTT primes are. Each word of the product is
    /// then cancelled by one small multiplication. `None` unless `2 <= word_bits < width <= 64`.
    pub const fn word_level(width: u32, word_bits: u32) -> Option<Self> {
        if 2 <= word_bits && word_bits < width && width <= 64 {
            Some(Self { width, word_bits })
        } else {
            None
        }
    }

    /// `log2(R)`.
    pub fn radix_bits(self) -> u32 {
        self.width.next_multiple_of(self.word_bits)
    }

    pub(super) fn width(self) -> u32 {
        self.width
    }

    pub(super) fn word_bits(self) -> u32 {
        self.word_bits
    }

    /// The module `keyloom_montgomery`, with inputs `a`, `b`, `q` and, unless it is word-level,
    /// `q_inverse`, which is `1 / q mod R`.
    pub fn multiplier(self) -> Pipeline {
        let (radix, word) = (self.radix_bits(), self.word_bits);
        let modulus = match word {
            1 => format!("q is odd; q_inverse = 1 / q mod 2^{radix}."),
            _ => format!("q = 1 mod 2^{word}; the low {word} bits of q_i are ignored."),
        };
        let description = format!(
            "Montgomery multiplier: y = a b / 2^{radix} mod q, for any a and for b < q.\n{modulus}\n{ORDER}"
        );
        let circuit = Circuit::new("keyloom_montgomery", &description);
        let [a, b, q] = ["a", "b", "q"].map(|name| circuit.input(name, self.width));
        let (remainder, q) = match word {
            1 => (general(a, b, q, circuit.input("q_inverse", self.width)), q),
            _ => {
                let q_high = (q >> word).named("q_high");
                let remainder = self.remainder((a * b).named("product"), q_high);
                (remainder, q_high.above(circuit.constant(1, word)))
            }
        };
        let remainder = Signed::new(remainder.named("remainder"));
        let negated = (circuit.constant(0, 1) - q).named("minus_q");
        circuit.output(
            "y",
            Modulus::single(negated.low(self.width)).correct(&remainder),
        );
        circuit.pipeline()
    }

    /// `x / R` in `(-q, q)`, in two's complement, where `q = q_high 2^word + 1` and `x < 2^width q`.
    ///
    /// Taking away `q` times the low word of `x` clears that word, and leaves `x.high - x.low q_high`.
    pub(super) fn remainder<'c>(self, x: Wire<'c>, q_high: Wire<'c>) -> Wire<'c> {
        let word = self.word_bits;
        (0..self.radix_bits() / word).rev().fold(x, |x, remaining| {
            let width = self.width + 1 + remaining * word;
            let name = if remaining == 0 {
                "remainder"
            } else {
                "partial"
            };
            x.low(word)
                .times(q_high)
                .subtracted_from(x >> word, width)
                .named(name)
                .explained("(x - x.low q) / 2^word, which is x.high - x.low q_high")
        })
    }
}

/// A result in `(-q, q)`. `m q` agrees with `a b` in its low half, so only the high halves differ.
fn general<'c>(a: Wire<'c>, b: Wire<'c>, q: Wire<'c>, q_inverse: Wire<'c>) -> Wire<'c> {
    let width = q.width();
    let product = (a * b).named("product");
    let multiple = product
        .low(width)
        .times(q_inverse)
        .low(width)
        .named("multiple");
    (product >> width) - ((multiple * q).named("cancelling") >> width)
}
