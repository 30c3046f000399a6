//! A function's polynomial, with its argument mapped to [-1, 1].

use keyloom_input::Diagnostic;

use super::Rounds;
use crate::circuits::series_depth;
use crate::clear::Clear;
use crate::graph::{Approximation, Extent, STATE_THE_RANGE};
use crate::noise::Error;
use crate::program::Value;
use crate::range::{Bounds, Interval, Rounded};
use crate::steps::Note;

impl Rounds<'_> {
    pub(super) fn series(
        &mut self,
        index: usize,
        fit: &Approximation,
        reach: usize,
    ) -> Result<Value, Diagnostic> {
        let (argument, slots) = (self.entry(index).operands[0], self.placer.slots());
        let (extent, bounds) = (
            self.entry(argument).extent,
            self.ranges.bounds[argument].unwrap_or(Bounds::vector(fit.domain, None, slots)),
        );
        let described = format!(
            "`{}` of degree {} from {}",
            fit.name,
            fit.degree(),
            fit.domain
        );

        // Outside [-1, 1] the polynomial is huge, and would overflow every slot. So every slot that isn't
        // part of the argument must come to 0, or be known to lie in the range.
        let mask = self.mask(Extent::Number, extent);
        let shift = mask.times(&(-fit.centre).into());
        let mut x = self
            .take(argument)
            .offset(&shift, slots)
            .times(&fit.radius.recip().into());
        if extent == Extent::Number && !fit.domain.contains(bounds.padding) {
            x = x.times(&Clear::mask(reach, slots));
        }
        let x = self.placer.compute(x)?;
        let x = self.placer.program.copy(x)?;
        self.placer.state_bounds(x, bounds.map(|_| Interval::UNIT));

        if fit.tolerance > 0.0 {
            self.placer.program.note(x, Note::Tolerance(fit.tolerance));
        }

        let depth = series_depth(&fit.coefficients);
        if !self.placer.may_bootstrap && x.level().0 < depth {
            return Err(Diagnostic::new(format!(
                "no level left: {described} spends {depth}, and its argument is at level {}",
                x.level()
            ))
            .help(format!(
                "narrow the range, or give a lower `degree=`; or {}",
                self.placer.program.library().remedies.levels
            )));
        }
        // What the polynomial makes of a vector's zeros is taken away again.
        let correction = mask.plus(&(-1.0).into(), slots).times(&fit.at(0.0).into());
        let mut result = self.placer.series(x, &fit.coefficients, &correction)?;
        if result == x {
            result = self.placer.program.copy(result)?;
        }
        self.placer
            .state_bounds(result, self.ranges.of_entry(index));
        let (program, argument) = (&mut self.placer.program, x.id);
        program.note(
            result,
            Note::Slope {
                argument,
                slope: fit.slope,
            },
        );
        program.note(result, Note::Error(Error::bias(fit.error)));
        program.note(
            result,
            Note::Series {
                argument,
                coefficients: fit.coefficients.clone(),
            },
        );
        if !fit.is_accepted {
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
        Ok(result)
    }
}
