//! The unit's multiplier. One array of 11 DSPs gives either a 62-bit product or two 32-bit ones, and
//! a Solinas reduction and two narrow ones follow it side by side.

use keyloom_machine::lane::{Lane, Reducer, SOLINAS_DELTA_BITS};

use super::fields::{Fields, NARROW, WIDE_BITS};
use super::{HALF, halves};
use crate::arith::modular::Signed;
use crate::arith::{Montgomery, solinas};
use crate::dsl::Wire;

/// Montgomery cores take narrow moduli that are 1 modulo two to this power.
pub(super) const WORD_BITS: u32 = Lane::TWO_CORES.primes.digit_bits();
pub(crate) const MONTGOMERY: Montgomery = Montgomery::word_level(HALF, WORD_BITS).unwrap();

/// Two DSPs' widths of the factor. The strip above it is cheaper to tile the other way round.
const STRIP: u32 = 52;
/// This leaves 34 bits for the first fold and 29 for the second: two DSPs each.
pub(crate) const SPARED_BITS: u32 = 28;

/// `x w`, reduced to `[-q, q)`.
pub(super) fn multiply<'c>(
    x: Wire<'c>,
    w: Wire<'c>,
    reduction: Fields<'c>,
    reducer: Reducer,
) -> Signed<'c> {
    let Fields {
        divisor,
        wide,
        plain,
    } = reduction;
    let [by_low, by_high] = partial_products(x, w, wide);

    let upper = (by_low >> HALF) + by_high.low(2 * WIDE_BITS - HALF);
    let biased = upper.named("wide_product").above(by_low.low(HALF));
    let delta = divisor.negated.low(SOLINAS_DELTA_BITS);
    let whole = solinas::remainder(biased, WIDE_BITS, delta, SPARED_BITS);

    let products = [by_low, by_high >> HALF].map(|product| product.low(2 * HALF));
    let each_half = |reduce: &dyn Fn(Wire<'c>) -> Wire<'c>| {
        let scoped = |(name, product)| x.circuit().scope(name, || reduce(product));
        [("low", products[0]), ("high", products[1])].map(scoped)
    };
    let word = |[low, high]: [Wire<'c>; 2]| high.low(HALF).above(low.low(HALF));
    let (modular, extended) = ((!plain).named("modular"), whole.top().above(whole));
    let (narrow, value) = match reducer {
        Reducer::Solinas => unreachable!("no narrow prime has that form"),
        Reducer::Barrett => {
            let narrow = each_half(&|product| {
                let quotient = NARROW.quotient(product, divisor, modular);
                let dividend = product.low(HALF + 1).when(modular).named("dividend");
                NARROW.remainder(dividend, quotient, divisor)
            });
            (narrow, wide.choose(extended, word(narrow)))
        }
        Reducer::Montgomery { .. } => {
            let q_high = modulus_high(reduction).when(modular).named("q_high");
            let narrow = each_half(&|product| MONTGOMERY.remainder(product, q_high));
            // With a modulus of 1 that only divides by 2^34, so the high half lacks its last two bits.
            let high_half = |half: usize| {
                narrow[half].above(products[half].bits(HALF..MONTGOMERY.radix_bits()))
            };
            let options = [word(narrow), extended, word([0, 1].map(high_half))];
            (narrow, plain.above(wide).select(&options))
        }
    };
    Signed {
        value: value.named("remainder"),
        negative: narrow
            .map(|half| wide.choose(whole.top(), half.top()))
            .into(),
    }
}

/// `q >> 17`, for a narrow `q` that is 1 modulo `2^17`.
pub(super) fn modulus_high(reduction: Fields<'_>) -> Wire<'_> {
    !reduction.divisor.negated.bits(WORD_BITS..HALF)
}

/// If `wide`, two values with `low + (high << 32) = x w + 2^62`. Otherwise `low` and `high >> 32`
/// are the products of the halves: what would mix them is masked.
fn partial_products<'c>(x: Wire<'c>, w: Wire<'c>, wide: Wire<'c>) -> [Wire<'c>; 2] {
    let ([x_low, x_high], [w_low, _]) = (halves(x), halves(w));
    let (w_middle, w_strip) = (w.bits(HALF..STRIP), w >> STRIP);
    let cross = |part: Wire<'c>, name| part.when(wide).named(name);
    let by_low = x_low.times(cross(w_middle, "w_cross_high").above(w_low));
    let by_high = x_high.times(w_middle.above(cross(w_low, "w_cross_low")));
    let by_high =
        by_high.plus_product(x_high.above(cross(x_low, "x_cross")), w_strip, STRIP - HALF);
    [
        by_low.plus(wide << WIDE_BITS).exact().named("by_low"),
        by_high.exact().named("by_high"),
    ]
}
