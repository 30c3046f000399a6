//! Plaintext matrices, held as their diagonals.

use std::collections::BTreeMap;
use std::sync::Arc;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::Plain;

/// A square matrix for [`Program::matrix_product`](crate::Program::matrix_product).
///
/// Its size is a power of two. One with fewer rows than there are slots takes a vector that repeats
/// to fill them, and gives one. Its cost grows with the number of diagonals that are not zero.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(crate) size: usize,
    /// Ascending, and below the size.
    pub(crate) offsets: Vec<usize>,
    /// The diagonals, one after another.
    pub(crate) entries: Arc<[Complex64]>,
    /// Every diagonal repeats after this many entries, a power of two.
    pub(crate) period: usize,
    /// For each diagonal, the rotation that it was first given by, which may be negative.
    pub(crate) rotations: Vec<i64>,
    pub(crate) preference: Preference,
}

/// How a product with a matrix should be computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    Fastest,
    FewestKeys,
    /// A bootstrap's scales are planned for the noise of hoisted steps.
    Hoisted,
    Chained,
}

impl Matrix {
    pub(crate) const MOST_SLOTS: usize = 1 << 15;

    /// The matrix whose entry in a row and a column is `entry(row, column)`.
    pub fn from_fn<T: Into<Complex64>>(
        size: usize,
        entry: impl Fn(usize, usize) -> T,
    ) -> Result<Self, Diagnostic> {
        check_size(size)?;
        let diagonal = |offset| {
            (0..size)
                .map(|row| entry(row, (row + offset) % size))
                .collect()
        };
        Self::from_diagonals(
            size,
            (0..size).map(|offset| (offset as i64, diagonal(offset))),
        )
    }

    /// The matrix that gives the sum of `diagonal * rotate(x, steps)` over these pairs.
    pub fn from_diagonals<T: Into<Complex64>>(
        size: usize,
        diagonals: impl IntoIterator<Item = (i64, Vec<T>)>,
    ) -> Result<Self, Diagnostic> {
        check_size(size)?;
        let (mut sums, mut rotations) = (ByOffset::new(), BTreeMap::new());
        for (steps, diagonal) in diagonals {
            let diagonal: Vec<Complex64> = diagonal.into_iter().map(Into::into).collect();
            if diagonal.len() != size || !diagonal.iter().all(|entry| entry.is_finite()) {
                return Err(Diagnostic::new(format!(
                    "diagonal {steps} is not {size} finite numbers"
                )));
            }
            if diagonal.iter().any(|&entry| entry != Complex64::ZERO) {
                let offset = steps.rem_euclid(size as i64) as usize;
                rotations.entry(offset).or_insert(steps % size as i64);
                match sums.contains_key(&offset) {
                    true => accumulate(&mut sums, size, offset, |row| diagonal[row]),
                    false => _ = sums.insert(offset, diagonal),
                }
            }
        }
        let matrix = Self::new(size, sums);
        let rotation = |offset| rotations.get(offset).copied().unwrap_or(0);
        Ok(Self {
            rotations: matrix.offsets.iter().map(rotation).collect(),
            preference: Preference::Fastest,
            ..matrix
        })
    }

    /// Asks for the product that needs the fewest keys, not the fastest one.
    #[must_use]
    pub fn with_fewest_keys(self) -> Self {
        Self {
            preference: Preference::FewestKeys,
            ..self
        }
    }

    /// Asks for chained steps. They suit a program with so many matrices that small plaintexts matter most.
    #[doc(hidden)]
    #[must_use]
    pub fn chained(self) -> Self {
        Self {
            preference: Preference::Chained,
            ..self
        }
    }

    /// One of the diagonals after a rotation, repeated through the slots.
    pub(crate) fn diagonal(&self, index: usize, steps: i64, slots: usize) -> Plain {
        let diagonal = &self.entries[index * self.size..][..self.size];
        if diagonal.iter().all(|&entry| entry == diagonal[0].re.into()) {
            return diagonal[0].re.into();
        }
        let start = steps.rem_euclid(self.size as i64) as usize;
        diagonal
            .iter()
            .copied()
            .cycle()
            .skip(start)
            .take(slots)
            .collect()
    }

    /// A matrix of a bootstrap.
    pub(crate) fn new(size: usize, mut diagonals: ByOffset) -> Self {
        if diagonals.is_empty() {
            diagonals.insert(0, vec![Complex64::ZERO; size]);
        }
        let mut period = size;
        let halves = |period: usize| {
            let mut all = diagonals.values();
            all.all(|diagonal| diagonal[..period / 2] == diagonal[period / 2..period])
        };
        // SEAL's order of slots gives even a constant the coefficients of a period of 2.
        while period > 2 && halves(period) {
            period /= 2;
        }
        Self {
            size,
            period: period.max(2),
            offsets: diagonals.keys().copied().collect(),
            rotations: diagonals.keys().map(|&offset| offset as i64).collect(),
            entries: Vec::from_iter(diagonals.into_values()).concat().into(),
            preference: Preference::Hoisted,
        }
    }
}

/// The plaintexts that all bootstraps of one size share.
#[derive(Debug)]
pub(crate) struct Transforms {
    pub to_coefficients: Vec<Matrix>,
    pub to_slots: Vec<Matrix>,
    /// `i` in every slot. At scale 1 that is a power of X, so a product with it spends nothing.
    pub i: Plain,
}

/// Diagonals, by their offsets.
pub(crate) type ByOffset = BTreeMap<usize, Vec<Complex64>>;

/// Adds `entry(row)` along one diagonal.
pub(crate) fn accumulate(
    diagonals: &mut ByOffset,
    size: usize,
    offset: usize,
    entry: impl Fn(usize) -> Complex64,
) {
    let sums = diagonals
        .entry(offset)
        .or_insert_with(|| vec![Complex64::ZERO; size]);
    sums.iter_mut()
        .enumerate()
        .for_each(|(row, sum)| *sum += entry(row));
}

fn check_size(size: usize) -> Result<(), Diagnostic> {
    const MOST_SLOTS: usize = Matrix::MOST_SLOTS;
    if size.is_power_of_two() && size <= MOST_SLOTS {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "a matrix of size {size} is not a power of two up to {MOST_SLOTS}"
    ))
    .help("pad it with zeros"))
}
