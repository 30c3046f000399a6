//! The loops over narrow limbs. Twiddles carry a factor R, which each product removes.

use super::vector::{Kernel, LANES, Modulus, Vector};

/// Two vectors: a cache line, and the operands of eight butterflies.
const LINE: usize = 2 * LANES;

#[inline(always)]
fn load_at<V: Vector>(values: &[u32], at: usize) -> V {
    V::load(&values[at..at + LANES].as_chunks().0[0])
}

#[inline(always)]
fn load_line<V: Vector>(line: &[u32; LINE]) -> (V, V) {
    (load_at(line, 0), load_at(line, LANES))
}

#[inline(always)]
fn store_line<V: Vector>(line: &mut [u32; LINE], (x, y): (V, V)) {
    line[..LANES].copy_from_slice(&x.store());
    line[LANES..].copy_from_slice(&y.store());
}

/// The NTT, from natural to bit-reversed order, or N times its inverse.
pub(super) struct Transform<'a, const INVERSE: bool> {
    pub q: u32,
    pub twiddles: &'a [u32],
    pub values: &'a mut [u32],
}

impl<const INVERSE: bool> Transform<'_, INVERSE> {
    #[inline(always)]
    fn butterfly<V: Vector>((x, y): (V, V), twiddle: V, m: Modulus<V>) -> (V, V) {
        if INVERSE {
            (x.add(y, m), x.sub(y, m).mul(twiddle, m))
        } else {
            let product = y.mul(twiddle, m);
            (x.add(product, m), x.sub(product, m))
        }
    }

    /// A stage whose partners lie in different vectors.
    #[inline(always)]
    fn outer_stage<V: Vector>(&mut self, gap: usize, m: Modulus<V>) {
        let twiddles = &self.twiddles[self.values.len() / (2 * gap)..];
        for (block, &twiddle) in self.values.chunks_exact_mut(2 * gap).zip(twiddles) {
            let (xs, ys) = block.split_at_mut(gap);
            for (x, y) in xs.as_chunks_mut().0.iter_mut().zip(ys.as_chunks_mut().0) {
                let (sum, difference) =
                    Self::butterfly((V::load(x), V::load(y)), V::splat(twiddle), m);
                (*x, *y) = (sum.store(), difference.store());
            }
        }
    }

    /// A stage whose partners are `GAP` lanes apart in one vector.
    #[inline(always)]
    fn inner_stage<V: Vector, const GAP: usize>(&mut self, m: Modulus<V>) {
        let first = self.values.len() / (2 * GAP);
        for (index, line) in self.values.as_chunks_mut().0.iter_mut().enumerate() {
            let twiddle = load_at::<V>(self.twiddles, first + index * LANES / GAP).spread::<GAP>();
            let (x, y) = load_line::<V>(line);
            let (x, y) = Self::butterfly(gather_partners::<V, GAP>(x, y), twiddle, m);
            store_line(line, scatter_partners::<V, GAP>(x, y));
        }
    }
}

/// Splits sixteen values into the eight lower and the eight upper partners, each in order.
#[inline(always)]
fn gather_partners<V: Vector, const GAP: usize>(x: V, y: V) -> (V, V) {
    let (x, y) = x.transpose::<4>(y);
    let (x, y) = if GAP <= 2 {
        x.transpose::<2>(y)
    } else {
        (x, y)
    };
    if GAP == 1 {
        x.transpose::<1>(y)
    } else {
        (x, y)
    }
}

#[inline(always)]
fn scatter_partners<V: Vector, const GAP: usize>(x: V, y: V) -> (V, V) {
    let (x, y) = if GAP == 1 {
        x.transpose::<1>(y)
    } else {
        (x, y)
    };
    let (x, y) = if GAP <= 2 {
        x.transpose::<2>(y)
    } else {
        (x, y)
    };
    x.transpose::<4>(y)
}

impl<const INVERSE: bool> Kernel for Transform<'_, INVERSE> {
    #[inline(always)]
    fn run<V: Vector>(mut self) {
        let m = Modulus::<V>::new(self.q);
        let log_n = self.values.len().ilog2();
        for stage in 0..log_n {
            match 1 << if INVERSE { stage } else { log_n - 1 - stage } {
                1 => self.inner_stage::<V, 1>(m),
                2 => self.inner_stage::<V, 2>(m),
                4 => self.inner_stage::<V, 4>(m),
                gap => self.outer_stage(gap, m),
            }
        }
    }
}

/// `values = values * factor / R`.
pub(super) struct Scale<'a> {
    pub q: u32,
    pub factor: u32,
    pub values: &'a mut [u32],
}

impl Kernel for Scale<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (m, factor) = (Modulus::<V>::new(self.q), V::splat(self.factor));
        for values in self.values.as_chunks_mut().0 {
            *values = V::load(values).mul(factor, m).store();
        }
    }
}

/// `out = (offset + sum of row * weight) / R^2`, for rows of any 32-bit values.
pub(super) struct Combination<'a> {
    pub q: u32,
    pub terms: &'a [(&'a [u32], u32)],
    pub offset: u32,
    pub out: &'a mut [u32],
}

impl Kernel for Combination<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (m, offset) = (Modulus::<V>::new(self.q), V::splat(self.offset).widen());
        for (index, line) in self.out.as_chunks_mut().0.iter_mut().enumerate() {
            let (mut first, mut second) = (offset, offset);
            for &(row, weight) in self.terms {
                let (x, y) = load_line::<V>(&row.as_chunks().0[index]);
                first = x.mul_add(V::splat(weight), first);
                second = y.mul_add(V::splat(weight), second);
            }
            store_line(line, (V::reduce(first, m), V::reduce(second, m)));
        }
    }
}

/// `out = (sum of a * b) * factor / R^3`.
pub(super) struct Products<'a> {
    pub q: u32,
    pub pairs: &'a [(&'a [u32], &'a [u32])],
    pub factor: u32,
    pub out: &'a mut [u32],
}

impl Kernel for Products<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (m, factor, zero) = (
            Modulus::<V>::new(self.q),
            V::splat(self.factor),
            V::splat(0).widen(),
        );
        for (index, line) in self.out.as_chunks_mut().0.iter_mut().enumerate() {
            let (mut first, mut second) = (zero, zero);
            for &(a, b) in self.pairs {
                let (a, b) = (
                    load_line::<V>(&a.as_chunks().0[index]),
                    load_line::<V>(&b.as_chunks().0[index]),
                );
                first = a.0.mul_add(b.0, first);
                second = a.1.mul_add(b.1, second);
            }
            store_line(
                line,
                (
                    V::reduce(first, m).mul(factor, m),
                    V::reduce(second, m).mul(factor, m),
                ),
            );
        }
    }
}
