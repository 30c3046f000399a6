//! Bootstrapping: move the slots into the coefficients, raise the modulus, move them back, and take
//! away the multiples of q_0 that the raise added.
//!
//! With the reduction last, no transform magnifies its error. So it needs 48-bit levels where the
//! usual order needs 58, and real values need it once rather than twice.

use std::f64::consts::TAU;
use std::sync::{Arc, PoisonError};

use keyloom_ckks::{BootstrapLayout, KeyId, Level, Params};
use keyloom_input::Diagnostic;

use super::reduction::{RANGE, Reduction, steepening};
use super::scales::Scales;
use super::{Encoded, descent};
use crate::noise::{self, Error};
use crate::program::{Matrix, Program, Transforms, Value};
use crate::range::Rounded;
use crate::steps::{BootstrapError, LARGEST_BOOTSTRAP_BOUND, Need, Note, Shape, Step, Weight};

/// A factor after ModRaise, which shrinks the noise of the key switch that follows.
const BOOST: u32 = 16;
/// The rms of the multiples of q_0 that ModRaise adds, under a secret of weight 32.
const MULTIPLES: f64 = 1.66;
/// A layout is refused if it would leave fewer bits than this.
const LEAST_BITS: f64 = 4.0;

/// The levels and scales of a bootstrap.
struct Plan {
    ratio: f64,
    transforms: Arc<Transforms>,
    /// The levels and scales of the move to coefficients.
    lower: (Vec<Level>, Scales),
    /// Those of the move to slots.
    upper: (Vec<Level>, Scales),
    reduction: Reduction,
}

impl Program {
    /// The same values at the level and scale of a fresh ciphertext.
    ///
    /// Both parts of every value must lie in [-1, 1]; beyond that, the error grows with the cube.
    /// The values must repeat every `slots` slots, a power of two that may be all of them.
    pub fn bootstrap(&mut self, x: Value, slots: usize) -> Result<Value, Diagnostic> {
        self.bootstrap_within(x, slots, 1)
    }

    /// As [`Program::bootstrap`], but faster, as it keeps only the real parts.
    pub fn bootstrap_real(&mut self, x: Value, slots: usize) -> Result<Value, Diagnostic> {
        self.bootstrap_real_within(x, slots, 1)
    }

    /// As [`Program::bootstrap`], for parts from `-bound` to `bound`. The error grows with the bound.
    pub fn bootstrap_within(
        &mut self,
        x: Value,
        slots: usize,
        bound: u32,
    ) -> Result<Value, Diagnostic> {
        self.refresh_within(x, slots, true, bound)
    }

    /// As [`Program::bootstrap_real`], for values from `-bound` to `bound`.
    pub fn bootstrap_real_within(
        &mut self,
        x: Value,
        slots: usize,
        bound: u32,
    ) -> Result<Value, Diagnostic> {
        self.refresh_within(x, slots, false, bound)
    }

    /// What a bootstrap under `params` makes of a value, but for noise, and its slope at 0.
    #[doc(hidden)]
    pub fn bootstrap_curve(params: &Params) -> Option<(impl Fn(f64) -> f64 + use<>, f64)> {
        let ratio = params.bootstrap_ratio()?;
        let (angle, slope) = (TAU / ratio, steepening(ratio));
        Some((move |x: f64| slope * (angle * x).sin() / angle, slope))
    }

    pub(crate) fn refresh_within(
        &mut self,
        x: Value,
        slots: usize,
        complex: bool,
        bound: u32,
    ) -> Result<Value, Diagnostic> {
        let (bound, most) = (f64::from(bound), LARGEST_BOOTSTRAP_BOUND);
        if !(1.0..=most).contains(&bound) {
            return Err(
                Diagnostic::new(format!("can't bootstrap values within ±{bound}"))
                    .help(format!("choose a whole number from 1 to {most}")),
            );
        }
        let fresh = self.refresh(x, slots, complex, bound)?;
        self.note(
            fresh,
            Note::Needs(Need::BoundedArgument {
                argument: x.id,
                bound,
            }),
        );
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
        let layout = self.check_bootstrap(x, slots)?;
        let plan = self.plan_bootstrap(&layout, slots)?;
        let stage = self.set_stage(None);
        let fresh = match self.sketches_bootstraps {
            true => self.push(Step::Raise(x.id), Shape::fresh(self.params())),
            false => self.follow(&plan, x, complex, bound),
        };
        self.set_stage(stage);
        let (fresh, original, error) = (fresh?, x.id, self.bootstrap_error(&plan, bound));
        self.note(fresh, Note::Bootstrap { original, error });
        Ok(fresh)
    }

    fn plan_bootstrap(
        &mut self,
        layout: &BootstrapLayout,
        slots: usize,
    ) -> Result<Plan, Diagnostic> {
        let params = self.params().clone();
        let ratio = params.bootstrap_ratio().expect("the set bootstraps");
        let transforms = (self
            .memo
            .transforms
            .lock()
            .unwrap_or_else(PoisonError::into_inner))
        .entry(slots)
        .or_insert_with(|| Arc::new(Transforms::new(&params, layout, slots)))
        .clone();
        let (q0, usual) = (params.wide_q()[0] as f64, params.scale());

        // This ends at level 0, with the values times `q_0 / ratio` as the coefficients.
        let levels = descent(layout.input_level(), &layout.to_coefficients);
        let gain = q0 / ratio * (slots as f64).sqrt() / usual;
        let scales = Scales::plan(self, &transforms.to_coefficients, &levels, [usual, gain]);
        let mut lower = (levels, scales);
        // The last rescale may be left until the ciphertext is under the sparse secret.
        lower.0[layout.to_coefficients.len()] = layout.sparse_level();

        let levels = descent(params.top_level(), &layout.to_slots);
        let reduction = Reduction::plan(
            self,
            descent(levels[levels.len() - 1], &layout.reduction),
            ratio,
        );
        // The slots then hold a transform of t = I + m / ratio. Twice its parts, over RANGE, come next.
        let raised_scale = q0 * f64::from(BOOST) * (params.slots() as f64).sqrt();
        let gain = reduction.input_scale() / (2.0 * RANGE) / raised_scale;
        let scales = Scales::plan(
            self,
            &transforms.to_slots,
            &levels,
            [raised_scale * MULTIPLES, gain],
        );
        let plan = Plan {
            ratio,
            transforms,
            lower,
            upper: (levels, scales),
            reduction,
        };
        let error = self
            .bootstrap_error(&plan, 1.0)
            .up_to(1.0)
            .worst(params.slots());
        if error < (-LEAST_BITS).exp2() {
            return Ok(plan);
        }
        Err(Diagnostic::new(format!(
            "noise would drown a bootstrap: the primes of `{}` leave an error of {} in values within ±1",
            params.name(),
            Rounded(error)
        ))
        .help("give its [bootstrap] table the levels of the preset `boot`, or larger primes"))
    }

    fn follow(
        &mut self,
        plan: &Plan,
        x: Value,
        complex: bool,
        bound: f64,
    ) -> Result<Value, Diagnostic> {
        let (transforms, params) = (&plan.transforms, self.params().clone());
        self.set_stage(Some("to coefficients"));
        // Rounded, so that inputs whose scales differ only in the last bits share their plaintexts.
        let adjustment = keep_bits(
            params.scale() / x.scale() / bound,
            (64.0 * plan.ratio.powi(2)).max(1e7),
        );
        let shape = Shape {
            level: plan.lower.0[0],
            scale: x.scale(),
        };
        let low = self.linear(&[(x, 1.0)], 0.0, shape)?;
        let low = self.apply_all(&transforms.to_coefficients, &plan.lower, adjustment, low)?;
        self.set_stage(Some("raise"));
        let raised = self.raise(low)?;
        self.set_stage(Some("to slots"));
        let t = self.apply_all(&transforms.to_slots, &plan.upper, 1.0, raised)?;
        let conjugate = self.conjugate(t)?;

        self.set_stage(Some("reduction"));
        let shape = Shape {
            level: t.level(),
            scale: plan.reduction.input_scale(),
        };
        // A quarter of a turn less makes the cosine a sine.
        let offset = Some(Weight::integer(-0.25 / RANGE * shape.scale));
        let part = |program: &mut Self, weights: [Weight; 2]| {
            let terms = vec![
                (program.id(t)?, weights[0]),
                (program.id(conjugate)?, weights[1]),
            ];
            let angle = program.push(Step::Combine { terms, offset }, shape)?;
            let sine = plan.reduction.sine(program, angle)?;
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
        self.push(Step::Combine { terms, offset }, Shape::fresh(&params))
    }

    fn bootstrap_error(&self, plan: &Plan, bound: f64) -> BootstrapError {
        let (params, ratio) = (self.params(), plan.ratio);
        let cubic = (TAU / ratio).powi(2) / 6.0;
        // At level 0, a rescale and a key switch each round coefficients whose scale is q_0 / ratio.
        let in_coefficient = match plan.lower.0.last() {
            Some(Level(0)) => noise::of_rounding(params) / (params.slots() as f64).sqrt(),
            _ => MULTIPLES,
        };
        let at_bottom = 1.5 * in_coefficient * ratio / params.wide_q()[0] as f64;
        // The first matrix is encoded at a scale that is smaller by `bound`.
        let in_matrix = 8.0 * noise::of_encoding(params) * bound / plan.lower.1.encodings[0];
        let to_slots = plan.upper.1.noise * MULTIPLES * ratio;
        let noise = at_bottom.hypot(in_matrix).hypot(to_slots);
        let fixed = Error::noise(noise).and(plan.reduction.error(self));
        BootstrapError {
            bound,
            fixed,
            cubic,
        }
    }

    fn check_bootstrap(&self, x: Value, slots: usize) -> Result<BootstrapLayout, Diagnostic> {
        let params = self.params();
        self.id(x)?;
        let layout = params.bootstrap().ok_or_else(|| {
            Diagnostic::new(format!(
                "`{}` sets no primes aside for bootstrapping",
                params.name()
            ))
            .help(self.library().remedies.bootstrap)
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

    /// Applies the matrices down their levels. The first also multiplies by `adjustment`.
    fn apply_all(
        &mut self,
        matrices: &[Matrix],
        (levels, scales): &(Vec<Level>, Scales),
        mut adjustment: f64,
        mut x: Value,
    ) -> Result<Value, Diagnostic> {
        for (index, matrix) in matrices.iter().enumerate() {
            let scale = scales.encodings[index] * std::mem::replace(&mut adjustment, 1.0);
            let level = levels[index + 1];
            let shape = Shape {
                level,
                scale: x.scale() * scale / self.divisor(x.level(), level),
            };
            let slack = scales.slacks[index];
            x = self.apply(matrix, Encoded { scale, slack }, x, shape)?;
        }
        Ok(x)
    }

    /// Under a sparse secret, the multiples of q_0 that the raise adds are small.
    fn raise(&mut self, x: Value) -> Result<Value, Diagnostic> {
        self.require(KeyId::ToSparse)?;
        self.require(KeyId::FromSparse)?;
        let shape = |level| Shape {
            level,
            scale: x.scale() / self.divisor(x.level(), level),
        };
        let (given, bottom) = (shape(x.level()), shape(Level(0)));
        let top = Shape {
            level: self.params().top_level(),
            ..bottom
        };
        let mut sparse = self.push(Step::KeySwitch(self.id(x)?, KeyId::ToSparse), given)?;
        if given.level > bottom.level {
            sparse = self.push(Step::Rescale(self.id(sparse)?), bottom)?;
        }
        if self.params().trims_p() {
            return self.push(Step::RaiseAndSwitch(self.id(sparse)?, BOOST), top);
        }
        let raised = self.push(Step::Raise(self.id(sparse)?), top)?;
        let boosted = self.linear(&[(raised, BOOST.into())], 0.0, top)?;
        self.push(Step::KeySwitch(self.id(boosted)?, KeyId::FromSparse), top)
    }
}

/// `value`, rounded to about one part in `parts`.
fn keep_bits(value: f64, parts: f64) -> f64 {
    let unit = (value / parts).log2().floor().exp2();
    (value / unit).round() * unit
}
