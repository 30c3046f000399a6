//! Products of a few bits, which LUTs make more cheaply than a DSP.

use crate::dsl::Wire;

/// Rows that are added one after another. Each takes a cycle, and one LUT a bit.
const ROWS_IN_A_RUN: u32 = 3;

/// `a * b`.
pub(super) fn product<'c>(a: Wire<'c>, b: Wire<'c>) -> Wire<'c> {
    let add = |sum: Wire<'c>, (term, place): (Wire<'c>, u32)| {
        ((sum >> place) + term).above(sum.low(place))
    };
    let run = |first: u32| {
        let rows = first..b.width().min(first + ROWS_IN_A_RUN);
        let mut rows = rows.map(|row| (a.when(b.bit(row)), row - first));
        let (lowest, _) = rows.next().expect("a run has a row");
        (rows.fold(lowest, add), first)
    };
    let mut runs = (0..b.width()).step_by(ROWS_IN_A_RUN as usize).map(run);
    let (lowest, _) = runs.next().expect("a factor has a bit");
    runs.fold(lowest, add).low(a.width() + b.width())
}

/// `minuend - a * b`, modulo two to the minuend's width. What depends only on `b` is worked out first,
/// so it costs least where the lanes share `b`.
pub(super) fn subtract_product<'c>(minuend: Wire<'c>, a: Wire<'c>, b: Wire<'c>) -> Wire<'c> {
    (0..minuend.width())
        .step_by(2)
        .fold(minuend, |rest, place| {
            let (upper, width) = (rest >> place, minuend.width() - place);
            let less = match width {
                1 => upper ^ (a.bit(place) & b.bit(0)),
                _ => {
                    let b = b.low(width);
                    let multiples = [b.circuit().constant(0, 1), b, b << 1, b + (b << 1)];
                    upper
                        - a.bits(place..place + 2)
                            .select(&multiples.map(|each| each.low(width)))
                }
            };
            less.low(width).above(rest.low(place))
        })
}
