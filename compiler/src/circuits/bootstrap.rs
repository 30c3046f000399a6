//! Bootstrapping: move the slots into the coefficients, raise the modulus, move them back, and take
//! away the multiples of q_0 that the raise added.
//!
//! With the reduction last, no transform magnifies its error. So it needs 48-bit levels where the
//! usual order needs 58, and real values need it once rather than twice.

use std::f64::consts::TAU;
use std::sync::Arc;

use keyloom_ckks::{BootstrapLayout, KeyId, Level};
use keyloom_input::Diagnostic;

use super::{descent, interpolate};
use crate::program::{
    Error, Matrix, Program, Rounded, Shape, Step, Transforms, Value, Weight, noise,
};

/// q_0 over the scale of a coefficient. More of it straightens the sine, and lets in more noise.
const RATIO: f64 = 512.0;
/// The raise adds fewer than this many times q_0, but with odds below 2^-100.
const RANGE: f64 = 16.0;
/// A factor after the raise, which shrinks the noise of the key switch that follows.
const BOOST: f64 = 16.0;
const DOUBLINGS: usize = 3;
/// The levels of the cosine's polynomial in `T_2(x)`.
const COSINE_DEPTH: usize = BootstrapLayout::REDUCTION_DEPTH - 1 - DOUBLINGS;

impl Program {
    /// The same values at the level and scale of a fresh ciphertext.
    ///
    /// Both parts of every value must lie in [-1, 1]; beyond that, the error grows with the cube.
    /// The values must repeat every `slots` slots, a power of two that may be all of them.
    pub fn bootstrap(&mut self, x: Value, slots: usize) -> Result<Value, Diagnostic> {
        self.refresh_unit(x, slots, true)
    }

    /// As [`Program::bootstrap`], but faster, as it keeps only the real parts.
    pub fn bootstrap_real(&mut self, x: Value, slots: usize) -> Result<Value, Diagnostic> {
        self.refresh_unit(x, slots, false)
    }

    fn refresh_unit(&mut self, x: Value, slots: usize, complex: bool) -> Result<Value, Diagnostic> {
        let fresh = self.refresh(x, slots, complex, 1.0)?;
        let largest = self.estimate(x).bounds.all().magnitude();
        if largest > 2.0 {
            let warning = Diagnostic::new(format!(
                "a bootstrap takes values from -1 to 1, and these may reach {}",
                Rounded(largest)
            ));
            let help = "divide them first; or, if they are smaller, end the line that makes them with `range LOW HIGH`";
            self.warn(fresh, warning.help(help));
        }
        Ok(fresh)
    }

    /// A bootstrap of values up to `bound`, a whole number. The first matrix divides them by it.
    pub(crate) fn refresh(
        &mut self,
        x: Value,
        slots: usize,
        complex: bool,
        bound: f64,
    ) -> Result<Value, Diagnostic> {
        let (params, layout) = (self.params().clone(), self.check_bootstrap(x, slots)?);
        let transforms = self.transforms.entry(slots);
        let transforms = transforms
            .or_insert_with(|| Arc::new(Transforms::new(&params, &layout, slots)))
            .clone();

        let low =
            self.move_to_coefficients(x, &transforms.to_coefficients, &layout, slots, bound)?;
        let raised = self.raise(low)?;
        let upper = descent(params.top_level(), &layout.to_slots);
        let reduction = Reduction::plan(self, descent(upper[upper.len() - 1], &layout.reduction));
        // The slots now hold a transform of t = I + m / RATIO. Twice its parts, over RANGE, come next.
        let raised_scale = params.wide_q()[0] as f64 * BOOST * (params.slots() as f64).sqrt();
        let gain = reduction.scales[0] / (2.0 * RANGE) / raised_scale;
        let t = self.apply_all(&transforms.to_slots, &upper, [1.0, gain], raised)?;

        let conjugate = self.conjugate(t)?;
        let shape = Shape {
            level: t.level(),
            scale: reduction.scales[0],
        };
        // A quarter of a turn less makes the cosine a sine.
        let offset = Some(Weight::integer(-0.25 / RANGE * shape.scale));
        let part = |program: &mut Self, weights: [Weight; 2]| {
            let terms = vec![
                (program.id(t)?, weights[0]),
                (program.id(conjugate)?, weights[1]),
            ];
            let angle = program.push(Step::Combine { terms, offset }, shape)?;
            let sine = reduction.sine(program, angle)?;
            program.id(sine)
        };
        let one = Weight::integer(1.0);
        let mut terms = vec![(part(self, [one; 2])?, Weight::integer(bound))];
        if complex {
            let weights = [
                self.weight(&transforms.i, t.level(), -1.0)?,
                self.weight(&transforms.i, t.level(), 1.0)?,
            ];
            terms.push((
                part(self, weights)?,
                self.weight(&transforms.i, t.level(), bound)?,
            ));
        }
        let offset = None;
        let fresh = self.push(Step::Combine { terms, offset }, Shape::fresh(&params))?;
        self.equate(fresh, x, self.bootstrap_error(x, bound));
        Ok(fresh)
    }

    fn bootstrap_error(&self, x: Value, bound: f64) -> Error {
        let params = self.params();
        let largest = (self.magnitude(x) / bound).max(1.0);
        let cubic = (TAU / RATIO).powi(2) / 6.0 * largest * (largest * largest - 0.75);
        // At level 0, a rescale and a key switch each round coefficients whose scale is q_0 / RATIO.
        let in_coefficient = noise::of_rounding(params) / (params.slots() as f64).sqrt();
        let at_bottom = 1.5 * in_coefficient * RATIO / params.wide_q()[0] as f64;
        // The first matrix is encoded at a scale that is smaller by `bound`.
        let in_matrix = 8.0 * noise::of_encoding(params) * bound / params.wide_q()[1] as f64;
        let noise = at_bottom.hypot(in_matrix);
        Error { noise, bias: cubic }.times(bound)
    }

    fn check_bootstrap(&self, x: Value, slots: usize) -> Result<BootstrapLayout, Diagnostic> {
        let params = self.params();
        self.id(x)?;
        let layout = params.bootstrap().ok_or_else(|| {
            Diagnostic::new(format!(
                "`{}` sets no primes aside for bootstrapping",
                params.name()
            ))
            .help("use the preset `boot`, or add a [bootstrap] table like its own")
        })?;
        if !slots.is_power_of_two() || slots > params.slots() {
            let most = params.slots();
            return Err(Diagnostic::new(format!("can't bootstrap {slots} slots"))
                .help(format!("choose a power of two up to {most}")));
        }
        if x.level() < layout.input_level() {
            let (level, least) = (x.level(), layout.input_level());
            return Err(Diagnostic::new(format!("no level left: the ciphertext is at level {level}, and a bootstrap starts from {least}"))
                .help("bootstrap earlier"));
        }
        if x.scale() > 16.0 * params.scale() {
            return Err(Diagnostic::new(format!(
                "the scale 2^{:.1} is too large to bootstrap",
                x.scale().log2()
            ))
            .help("rescale first"));
        }
        Ok(layout.clone())
    }

    /// Ends at level 0, with the values times `q_0 / RATIO` as the coefficients.
    fn move_to_coefficients(
        &mut self,
        x: Value,
        matrices: &[Matrix],
        layout: &BootstrapLayout,
        slots: usize,
        bound: f64,
    ) -> Result<Value, Diagnostic> {
        let (level, usual) = (layout.input_level(), self.params().scale());
        let gain = self.params().wide_q()[0] as f64 / RATIO * (slots as f64).sqrt() / usual;
        // Rounded, so that inputs whose scales differ only in the last bits share their plaintexts.
        let adjustment = f64::from((usual / x.scale() / bound) as f32);
        let x = self.linear(
            &[(x, 1.0)],
            0.0,
            Shape {
                level,
                scale: x.scale(),
            },
        )?;
        self.apply_all(
            matrices,
            &descent(level, &layout.to_coefficients),
            [adjustment, gain],
            x,
        )
    }

    /// Applies the matrices down these levels. The first takes `adjustment`, and all share `gain`.
    fn apply_all(
        &mut self,
        matrices: &[Matrix],
        levels: &[Level],
        [mut adjustment, gain]: [f64; 2],
        mut x: Value,
    ) -> Result<Value, Diagnostic> {
        let total = gain * self.divisor(levels[0], levels[matrices.len()]);
        let each = total.powf(1.0 / matrices.len() as f64);
        for (matrix, &level) in matrices.iter().zip(&levels[1..]) {
            let scale = each * std::mem::replace(&mut adjustment, 1.0);
            let shape = Shape {
                level,
                scale: x.scale() * scale / self.divisor(x.level(), level),
            };
            x = self.apply(matrix, scale, x, shape)?;
        }
        Ok(x)
    }

    /// Under a sparse secret, the multiples of q_0 that the raise adds are small.
    fn raise(&mut self, x: Value) -> Result<Value, Diagnostic> {
        self.require(KeyId::ToSparse)?;
        self.require(KeyId::FromSparse)?;
        let shape = |level| Shape {
            level,
            scale: x.scale(),
        };
        let (bottom, top) = (shape(x.level()), shape(self.params().top_level()));
        let sparse = self.push(Step::KeySwitch(self.id(x)?, KeyId::ToSparse), bottom)?;
        let raised = self.push(Step::Raise(self.id(sparse)?), top)?;
        let boosted = self.linear(&[(raised, BOOST)], 0.0, top)?;
        self.push(Step::KeySwitch(self.id(boosted)?, KeyId::FromSparse), top)
    }
}

/// The levels and scales of the reduction, by depth.
struct Reduction {
    levels: Vec<Level>,
    scales: Vec<f64>,
}

impl Reduction {
    /// Works back from the result, whose scale must turn `sin(2 pi m / RATIO)` into `m`.
    fn plan(program: &Program, levels: Vec<Level>) -> Self {
        let angle = TAU / RATIO;
        // Steepening the sine a little quarters its worst error over [-1, 1].
        let mut scales = vec![program.params().scale() / angle * (1.0 + angle * angle / 8.0)];
        for (depth, pair) in levels.windows(2).enumerate().rev() {
            let halving = if (1..=COSINE_DEPTH).contains(&depth) {
                1.0
            } else {
                2.0
            };
            scales.insert(
                0,
                (halving * scales[0] * program.divisor(pair[0], pair[1])).sqrt(),
            );
        }
        Self { levels, scales }
    }

    /// From `x = (t - 1/4) / RANGE` to `sin(2 pi t)`, by doubling a fraction of the angle.
    fn sine(&self, program: &mut Program, x: Value) -> Result<Value, Diagnostic> {
        let turns = RANGE / f64::from(1 << DOUBLINGS);
        let cosine = interpolate(
            |y| (TAU * turns * ((y + 1.0) / 2.0).sqrt()).cos(),
            1 << COSINE_DEPTH,
        );
        let (y, last) = (self.double(program, x, 1)?, 1 + COSINE_DEPTH);
        let cosine = program.chebyshev(y, &cosine, &self.levels[1..=last], self.scales[last])?;
        (last + 1..self.levels.len())
            .try_fold(cosine, |cosine, depth| self.double(program, cosine, depth))
    }

    /// `2 x^2 - 1`. The planned scales hold the factor of two.
    fn double(&self, program: &mut Program, x: Value, depth: usize) -> Result<Value, Diagnostic> {
        let shape = Shape {
            level: self.levels[depth],
            scale: self.scales[depth],
        };
        let square = program.sum_of_products(&[(x, x)], None, shape)?;
        program.add(square, -1.0)
    }
}
