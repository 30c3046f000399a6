//! The NTT of a wide limb, with Harvey's lazy butterflies.
//!
//! The stages form a binary tree. Node 1 is the whole limb, nodes `2i` and `2i + 1` are the halves of
//! node `i`, and twiddle `i` belongs to the butterflies between those halves.

use super::lanes::{Factor, Kernel, Lanes, Modulus};
use crate::modular;

/// Nodes of this many words fit the first-level cache, so each goes through all its stages at once.
const CACHED: usize = 1 << 11;

/// The factors of [`modular::root_powers`], in two arrays so that vectors can load them.
#[derive(Debug)]
pub(super) struct Twiddles {
    values: Vec<u64>,
    quotients: Vec<u64>,
}

impl Twiddles {
    pub fn new(q: u64, log_n: u32, inverse: bool) -> Self {
        let values = modular::root_powers(q, log_n, inverse);
        let quotients = values.iter().map(|&value| Factor::new(value, q).quotient);
        Self {
            quotients: quotients.collect(),
            values,
        }
    }

    /// The twiddles from that of `node` on, each in `gap` lanes.
    #[inline(always)]
    fn at<V: Lanes>(&self, node: usize, gap: usize) -> Factor<V> {
        if gap >= V::COUNT {
            let (value, quotient) = (self.values[node], self.quotients[node]);
            return Factor { value, quotient }.splat();
        }
        Factor {
            value: V::load(&self.values[node..]).spread(gap),
            quotient: V::load(&self.quotients[node..]).spread(gap),
        }
    }
}

/// The NTT, from natural to bit-reversed order. Or N times its inverse, reduced only below 2q.
pub(super) struct Transform<'a, const INVERSE: bool> {
    pub q: u64,
    pub twiddles: &'a Twiddles,
    pub values: &'a mut [u64],
}

impl<const INVERSE: bool> Kernel for Transform<'_, INVERSE> {
    fn largest_operand(&self) -> u64 {
        4 * self.q
    }

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let stages = Stages::<V, INVERSE> {
            m: Modulus::new(self.q),
            twiddles: self.twiddles,
        };
        let (n, line) = (self.values.len(), 2 * V::COUNT);
        let cached = CACHED.min(n);
        if !INVERSE {
            stages.down_to(cached, 1, self.values);
        }
        for (node, values) in (n / cached..).zip(self.values.chunks_exact_mut(cached)) {
            if !INVERSE {
                stages.down_to(line, node, values);
            }
            for (node, values) in (node * cached / line..).zip(values.chunks_exact_mut(line)) {
                stages.within_line(node, values);
            }
            if INVERSE {
                stages.down_to(line, node, values);
            }
        }
        if INVERSE {
            stages.down_to(cached, 1, self.values);
        }
    }
}

struct Stages<'a, V, const INVERSE: bool> {
    m: Modulus<V>,
    twiddles: &'a Twiddles,
}

impl<V: Lanes, const INVERSE: bool> Stages<'_, V, INVERSE> {
    /// Values stay below 4q on the way forward, and below 2q on the way back.
    #[inline(always)]
    fn butterfly(&self, (x, y): (V, V), twiddle: Factor<V>) -> (V, V) {
        let (m, twice) = (self.m, self.m.twice);
        if INVERSE {
            (x.add(y).reduce(twice), x.add(twice).sub(y).mul(twiddle, m))
        } else {
            let (x, product) = (x.reduce(twice), y.mul(twiddle, m));
            (x.add(product), x.add(twice).sub(product))
        }
    }

    /// The stages between `root` and its nodes of `length` words, two at a time where possible.
    #[inline(always)]
    fn down_to(&self, length: usize, root: usize, values: &mut [u64]) {
        let depth = (values.len() / length).ilog2();
        let passes = depth.div_ceil(2);
        for pass in 0..passes {
            let level = 2 * if INVERSE { passes - 1 - pass } else { pass };
            let nodes = values.chunks_exact_mut(values.len() >> level);
            for (node, values) in (root << level..).zip(nodes) {
                if level + 1 == depth {
                    self.one_stage(node, values);
                } else {
                    self.two_stages(node, values);
                }
            }
        }
    }

    #[inline(always)]
    fn one_stage(&self, node: usize, values: &mut [u64]) {
        let twiddle = self.twiddles.at(node, V::COUNT);
        for (x, y) in partners::<V>(values) {
            let (sum, difference) = self.butterfly((V::load(x), V::load(y)), twiddle);
            sum.store(x);
            difference.store(y);
        }
    }

    #[inline(always)]
    fn two_stages(&self, node: usize, values: &mut [u64]) {
        let outer = self.twiddles.at(node, V::COUNT);
        let left = self.twiddles.at(2 * node, V::COUNT);
        let right = self.twiddles.at(2 * node + 1, V::COUNT);
        let (low, high) = values.split_at_mut(values.len() / 2);
        for ((w, x), (y, z)) in partners::<V>(low).zip(partners::<V>(high)) {
            let (mut a, mut b, mut c, mut d) = (V::load(w), V::load(x), V::load(y), V::load(z));
            if !INVERSE {
                ((a, c), (b, d)) = (self.butterfly((a, c), outer), self.butterfly((b, d), outer));
            }
            ((a, b), (c, d)) = (self.butterfly((a, b), left), self.butterfly((c, d), right));
            if INVERSE {
                ((a, c), (b, d)) = (self.butterfly((a, c), outer), self.butterfly((b, d), outer));
            }
            a.store(w);
            b.store(x);
            c.store(y);
            d.store(z);
        }
    }

    /// Every stage of a node that fills two vectors. A transposition lines up each next stage's partners.
    #[inline(always)]
    fn within_line(&self, node: usize, values: &mut [u64]) {
        let (first, second) = values.split_at_mut(V::COUNT);
        let (mut x, mut y) = (V::load(first), V::load(second));
        let depth = V::COUNT.ilog2();
        if !INVERSE {
            (x, y) = self.butterfly((x, y), self.twiddles.at(node, V::COUNT));
        }
        for level in 1..depth + 1 {
            let gap = V::COUNT >> level;
            (x, y) = x.transpose(y, gap);
            if !INVERSE {
                (x, y) = self.butterfly((x, y), self.twiddles.at(node << level, gap));
            }
        }
        for level in (1..depth + 1).rev() {
            let gap = V::COUNT >> level;
            if INVERSE {
                (x, y) = self.butterfly((x, y), self.twiddles.at(node << level, gap));
            }
            (x, y) = x.transpose(y, gap);
        }
        let Modulus { q, twice } = self.m;
        (x, y) = if INVERSE {
            self.butterfly((x, y), self.twiddles.at(node, V::COUNT))
        } else {
            (x.reduce(twice).reduce(q), y.reduce(twice).reduce(q))
        };
        x.store(first);
        y.store(second);
    }
}

/// Each vector of the first half, with its like in the second.
#[inline(always)]
fn partners<V: Lanes>(values: &mut [u64]) -> impl Iterator<Item = (&mut [u64], &mut [u64])> {
    let (low, high) = values.split_at_mut(values.len() / 2);
    low.chunks_exact_mut(V::COUNT)
        .zip(high.chunks_exact_mut(V::COUNT))
}
