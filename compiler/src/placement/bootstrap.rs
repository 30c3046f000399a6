//! Bootstraps a value: when the pass `bootstraps` asks, or when a sum would otherwise end too low for another.

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::{Placer, Sum};
use crate::program::Value;
use crate::range::Rounded;
use crate::steps::{Id, LARGEST_BOOTSTRAP_BOUND as LARGEST_BOUND};

impl Placer {
    /// The lowest level at which a result may end.
    pub(super) fn floor(&self) -> Level {
        let layout = self
            .program
            .params()
            .bootstrap()
            .filter(|_| self.may_bootstrap);
        layout.map_or(Level(0), |layout| layout.input_level())
    }

    /// A value, or what its bootstrap or its first rescale gave.
    pub fn latest(&self, id: Id) -> Value {
        let refreshed = self.refreshed.get(&id).copied();
        refreshed.unwrap_or_else(|| self.program.value(id))
    }

    /// Bootstraps the factors of deep products first, which takes fewer than doing so halfway through.
    pub(super) fn bootstrap_factors(&mut self, sum: &Sum) -> Result<(), Diagnostic> {
        for (term, weight) in sum.terms.iter().filter(|(_, weight)| !weight.is_zero()) {
            let factors = term.factors();
            while self.level_of_product(&factors, weight) < self.floor().0 as i64
                && self.bootstrap_lowest(factors.keys().copied())?
            {}
        }
        Ok(())
    }

    /// Bootstraps the lowest of these values, if it can be, and would gain by it.
    pub fn bootstrap_lowest(&mut self, ids: impl Iterator<Item = Id>) -> Result<bool, Diagnostic> {
        let lowest = ids
            .map(|id| self.latest(id))
            .min_by_key(|value| value.level());
        let useful = self.floor()..self.program.params().fresh_level();
        let Some(value) =
            lowest.filter(|value| self.floor().0 > 0 && useful.contains(&value.level()))
        else {
            return Ok(false);
        };
        let fresh = self.bootstrap(value)?;
        self.refreshed.insert(value.id, fresh);
        Ok(true)
    }

    pub fn bootstrap(&mut self, value: Value) -> Result<Value, Diagnostic> {
        let bounds = self.bounds(value);
        let largest = bounds.all().magnitude();
        if largest > LARGEST_BOUND {
            return Err(Diagnostic::new(format!(
                "this needs a bootstrap, of values that may reach {}, and one takes them up to {LARGEST_BOUND}",
                Rounded(largest)
            ))
            .help("if they are smaller, end the lines that make them with `range LOW HIGH`"));
        }
        // A bootstrap takes a little more than 1. Powers of two let bootstraps share their plaintexts.
        let bound = (largest / 1.05).max(1.0).log2().ceil().exp2();
        let is_complex = bounds.is_assumed || !bounds.all().is_real;
        let fresh = self
            .program
            .refresh(value, self.slots(), is_complex, bound)?;
        if bounds.is_assumed {
            let warning = Diagnostic::new(format!(
                "a bootstrap is placed here, which is right only for values within ±{bound}, and their range isn't known"
            ));
            let help = "give each input a range, as in `input x range -1 1`";
            self.program.warn(fresh, warning.help(help));
        }
        self.scales.note(fresh.shape);
        Ok(fresh)
    }
}
