//! Matrix products by baby and giant steps.

use std::collections::BTreeSet;
use std::ops::Range;

use keyloom_ckks::{KeyId, Level, Params};
use keyloom_input::Diagnostic;

use crate::program::{
    Diagonals, Encoding, MAX_KEYS_IN_A_STEP, Matrix, Program, Shape, Step, Value,
};

impl Program {
    /// `matrix * x`. It spends one level, and keeps the scale.
    ///
    /// The rotations share their ModUp and ModDown, so this is several times as fast as the same
    /// sum of `rotate` and `mul`. Its plaintexts are larger, as they have the primes of P too.
    pub fn matrix_product(&mut self, matrix: &Matrix, x: Value) -> Result<Value, Diagnostic> {
        let slots = self.params().slots();
        if matrix.size > slots {
            return Err(Diagnostic::new(format!(
                "the matrix has {} rows, and there are {slots} slots",
                matrix.size
            )));
        }
        let level = x.level().spend(1, "a matrix product")?;
        let scale = self.divisor(x.level(), level);
        self.product(x.level(), x.scale() * scale)?;
        self.apply(
            matrix,
            scale,
            x,
            Shape {
                level,
                scale: x.scale(),
            },
        )
    }

    /// The product with the matrix encoded at `scale`, rescaled to the level of `shape`.
    pub(crate) fn apply(
        &mut self,
        matrix: &Matrix,
        scale: f64,
        x: Value,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        self.apply_with_slack(matrix, [scale, 1.0], x, shape)
    }

    /// The same, where the keys may add `slack` times the usual noise to `x`.
    pub(super) fn apply_with_slack(
        &mut self,
        matrix: &Matrix,
        [scale, slack]: [f64; 2],
        x: Value,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        let special = self.params().special_primes(x.level(), slack.log2());
        self.apply_part(matrix, 0..matrix.offsets.len(), (scale, special), x, shape)
    }

    /// Whether the keys at hand are enough for a product at this level.
    pub(crate) fn has_keys_for(&self, matrix: &Matrix, level: Level) -> bool {
        Split::best(matrix, &matrix.offsets, self, level).has_keys(self)
    }

    fn apply_part(
        &mut self,
        matrix: &Matrix,
        part: Range<usize>,
        (scale, special_primes): (f64, usize),
        x: Value,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        let split = Split::best(matrix, &matrix.offsets[part.clone()], self, x.level());
        if split.count(BABY) + split.count(GIANT) > MAX_KEYS_IN_A_STEP {
            let middle = part.start.midpoint(part.end);
            let first = self.apply_part(
                matrix,
                part.start..middle,
                (scale, special_primes),
                x,
                shape,
            )?;
            let second =
                self.apply_part(matrix, middle..part.end, (scale, special_primes), x, shape)?;
            return self.sum(first, 1.0, second.into());
        }
        let params = self.params().clone();
        let elements = split
            .0
            .iter()
            .map(|steps| steps.map(|steps| params.rotation_element(steps)));
        let elements: Vec<[u32; 2]> = elements.collect();
        for &element in elements
            .as_flattened()
            .iter()
            .filter(|&&element| element != 1)
        {
            self.require(KeyId::Galois(element))?;
        }
        let diagonals = Diagonals {
            size: matrix.size,
            first: part.start,
            giant_steps: split.0.iter().map(|steps| steps[GIANT]).collect(),
            period: matrix.period,
            special_primes,
        };
        let encoding = Encoding {
            slots: matrix.entries.clone(),
            level: x.level(),
            scale,
            diagonals: Some(diagonals),
            descent: None,
        };
        let step = Step::Matrix {
            operand: self.id(x)?,
            plaintexts: self.intern(encoding),
            elements,
        };
        self.push(step, shape)
    }
}

const BABY: usize = 0;
const GIANT: usize = 1;

/// Each diagonal's offset, as the sum of a baby step and a giant step.
struct Split(Vec<[i64; 2]>);

impl Split {
    /// Tries giant steps that are multiples of each power of two, with the baby steps above or around them.
    fn best(matrix: &Matrix, offsets: &[usize], program: &Program, level: Level) -> Self {
        let size = matrix.size as i64;
        let nearest_zero = |steps: i64| (steps + size / 2).rem_euclid(size) - size / 2;
        let strides = (0..=size.ilog2()).map(|bit| 1 << bit);
        let splits = strides
            .flat_map(|stride| [(stride, 0), (stride, stride / 2)])
            .map(|(stride, below)| {
                let babies = offsets
                    .iter()
                    .map(|&offset| (offset as i64, (offset as i64 + below) % stride - below));
                Self(
                    babies
                        .map(|(offset, baby)| [baby, offset - baby].map(nearest_zero))
                        .collect(),
                )
            });
        let rank = |split: &Self| {
            let keys = split.count(BABY) + split.count(GIANT);
            (
                !split.has_keys(program),
                if matrix.saves_keys {
                    keys
                } else {
                    keys.max(MAX_KEYS_IN_A_STEP)
                },
                match program.params().trims_p() {
                    true => split.overlapped_cost(program.params(), level),
                    false => split.cost(program.params(), level),
                },
            )
        };
        splits.min_by_key(rank).expect("there is a stride")
    }

    fn has_keys(&self, program: &Program) -> bool {
        let steps: BTreeSet<i64> = self.0.as_flattened().iter().copied().collect();
        let key = |steps| KeyId::Galois(program.params().rotation_element(steps));
        steps
            .into_iter()
            .all(|steps| steps == 0 || program.has_key(key(steps)))
    }

    /// The different steps of one kind that need a key.
    fn count(&self, kind: usize) -> usize {
        let steps = self
            .0
            .iter()
            .map(|steps| steps[kind])
            .filter(|&steps| steps != 0);
        steps.collect::<BTreeSet<_>>().len()
    }

    /// In passes for each prime, where base conversions run beside the rest and so cost nothing.
    ///
    /// A baby step takes as long as its key does to load, and a giant step as long as its transforms.
    fn overlapped_cost(&self, params: &Params, level: Level) -> usize {
        let (digits, babies) = (params.digits(level).len(), self.count(BABY));
        4 * digits * (babies.min(1) + babies) + (4 * digits + 9) * self.count(GIANT)
    }

    /// In passes over a limb. A key's limb counts twice, for its time and its room in HBM.
    ///
    /// Sets that don't trim P keep this measure, since their stored keys are for the splits that it chooses.
    fn cost(&self, params: &Params, level: Level) -> usize {
        let (q, p, ntt) = (
            level.limbs(),
            params.wide_p().len(),
            params.log_n() as usize / 2,
        );
        let digits = params.digits(level);
        let key = 2 * 2 * digits.len() * (q + p);
        let raising = digits
            .iter()
            .map(|digit| (q + p) * ntt + (q + p - digit.len()) * digit.len());
        let (mod_up, mod_down) = (raising.sum::<usize>(), (q + p) * ntt + q * p);
        let babies = self.count(BABY);
        babies.min(1) * mod_up + babies * key + self.count(GIANT) * (mod_down + mod_up + key)
    }
}
