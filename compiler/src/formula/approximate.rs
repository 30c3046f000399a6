//! A function of a ciphertext, as a polynomial over the range of its argument.

use keyloom_input::Diagnostic;

use super::Function;
use super::expression::{Extent, Node};
use super::function::{Approximation, STATE_THE_RANGE};
use super::lower::Lowering;
use super::ranges::Ranges;
use crate::circuits::series_depth;
use crate::placement::{Clear, MORE_LEVELS};
use crate::program::{Bounds, Error, Interval, Rounded, Value, times};

impl Lowering {
    /// `ranges` are the result's.
    pub(super) fn approximate(
        &mut self,
        function: Function,
        degree: Option<usize>,
        argument: &Node,
        reach: usize,
        ranges: &Ranges,
    ) -> Result<Value, Diagnostic> {
        let slots = self.placer.slots();
        let bounds = self.known(argument).ranges.bounds(slots);
        let range = domain(function, bounds, argument.extent)?;
        let fit = Approximation::new(function, range, degree);
        let described = format!("`{function}` of degree {} from {range}", fit.degree());

        // Outside [-1, 1] the polynomial is huge, and would overflow every slot. So every slot that isn't
        // part of the argument must come to 0, or be known to lie in the range.
        let mask = self.mask(Extent::Number, argument.extent);
        let shift = mask.times(&(-fit.centre).into());
        let mut x = self
            .take(argument)
            .offset(&shift, slots)
            .times(&fit.radius.recip().into());
        if argument.extent == Extent::Number && !range.contains(bounds.padding) {
            x = x.times(&Clear::mask(reach, slots));
        }
        let x = self.placer.compute(x)?;
        let x = self.placer.program.copy(x)?;
        self.placer
            .program
            .set_bounds(x, bounds.map(|_| Interval::UNIT));

        let depth = series_depth(&fit.coefficients);
        if !self.placer.may_bootstrap && x.level().0 < depth {
            return Err(Diagnostic::new(format!(
                "no level left: {described} spends {depth}, and its argument is at level {}",
                x.level()
            ))
            .help(format!(
                "narrow the range, or give a lower `degree=`; or {MORE_LEVELS}"
            )));
        }
        // What the polynomial makes of a vector's zeros is taken away again.
        let at_zero = Clear::from(fit.at(0.0));
        let correction = mask.plus(&(-1.0).into(), slots).times(&at_zero);
        let series = self
            .placer
            .series(x, &fit.coefficients)?
            .offset(&correction, slots);
        let result = self.placer.compute(series)?;

        let program = &mut self.placer.program;
        let result = if result == x {
            program.copy(result)?
        } else {
            result
        };
        program.set_bounds(result, ranges.bounds(slots));
        program.limit_slope(result, x, fit.slope);
        program.add_error(result, Error::bias(fit.error));
        if degree.is_none() && !fit.is_close {
            let warning = Diagnostic::new(format!(
                "{described} is off by up to {}",
                Rounded(fit.error)
            ));
            let help = format!(
                "give `degree={}` to accept that, or a higher one; {STATE_THE_RANGE}",
                fit.degree()
            );
            program.warn(result, warning.help(help));
        }
        // T_n(1 + e) is about cosh(n sqrt(2 e)).
        let stray = program.estimate(x).error.worst(slots);
        let growth = |(k, coefficient): (usize, &f64)| {
            let beyond = (k as f64 * (1.0 + stray).acosh()).cosh() - 1.0 - (k * k) as f64 * stray;
            times(coefficient.abs(), beyond)
        };
        let overshoot: f64 = fit.coefficients.iter().enumerate().map(growth).sum();
        program.add_error(result, Error::bias(overshoot.min(f64::MAX)));
        Ok(result)
    }
}

/// The range over which the function must be approximated.
fn domain(function: Function, bounds: Bounds, extent: Extent) -> Result<Interval, Diagnostic> {
    if bounds.is_assumed {
        return Err(Diagnostic::new(format!(
            "`{function}` is approximated over its argument's range, and that isn't known"
        ))
        .help("give each input a range, as in `input x range -1 1`, or compute the argument on a line that ends with `range LOW HIGH`"));
    }
    if !function.is_defined_on(bounds.data) {
        return Err(function.undefined_on(bounds.data));
    }
    if extent != Extent::Open {
        return Ok(bounds.data);
    }
    if !function.is_defined_on(bounds.all()) {
        return Err(Diagnostic::new(format!(
            "`{function}` would also be taken of the slots after the data, where it isn't defined"
        ))
        .help("declare each input's length, as in `input x length 30`"));
    }
    Ok(bounds.all())
}
