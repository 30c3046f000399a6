//! The arguments of a function that is called by name.

use keyloom_input::{Diagnostic, excerpt};

use super::{Formula, Window};
use crate::clear::Clear;

pub(super) type Built = Result<Formula, Diagnostic>;

pub(super) struct Arguments<'a> {
    function: &'static str,
    named: Vec<(&'static str, &'a Formula)>,
}

type Optional<T> = Result<Option<T>, Diagnostic>;

impl<'a> Arguments<'a> {
    pub fn new(
        function: &'static str,
        parameters: &'static str,
        given: &'a [(Option<&str>, Formula)],
    ) -> Result<Self, Diagnostic> {
        let (parameters, mut this) = (
            Vec::from_iter(parameters.split(' ')),
            Self {
                function,
                named: Vec::new(),
            },
        );
        for (position, (name, value)) in given.iter().enumerate() {
            value.check()?;
            // The parameter `...` takes all the arguments that have no name.
            if name.is_none() && parameters[0] == "..." {
                this.named.push(("...", value));
                continue;
            }
            let parameter = name.map_or(parameters.get(position), |name| {
                parameters.iter().find(|&&known| known == name)
            });
            let message = match (parameter, name) {
                (Some(parameter), _) if this.find(parameter).is_none() => {
                    this.named.push((parameter, value));
                    continue;
                }
                (Some(parameter), _) => format!("`{function}` is given `{parameter}` twice"),
                (None, Some(name)) => format!("`{function}` has no argument `{}`", excerpt(name)),
                (None, None) => format!("`{function}` has too many arguments"),
            };
            return Err(
                Diagnostic::new(message).help(format!("it takes {}", parameters.join(", ")))
            );
        }
        Ok(this)
    }

    pub fn find(&self, name: &str) -> Option<&'a Formula> {
        Some(self.named.iter().find(|(known, _)| *known == name)?.1)
    }

    pub fn needed<T>(
        &self,
        name: &str,
        read: impl Fn(&Self, &str) -> Optional<T>,
    ) -> Result<T, Diagnostic> {
        read(self, name)?.ok_or_else(|| {
            Diagnostic::new(format!("`{}` needs its argument `{name}`", self.function))
        })
    }

    pub fn get(&self, name: &str) -> Result<&'a Formula, Diagnostic> {
        self.needed(name, |this, name| Ok(this.find(name)))
    }

    pub fn a(&self) -> Result<&'a Formula, Diagnostic> {
        self.get("a")
    }

    /// `convert` gets the argument's numbers, and gives None unless they are `what`.
    fn read<T>(
        &self,
        name: &str,
        what: &str,
        convert: impl Fn(&[f64]) -> Option<T>,
    ) -> Optional<T> {
        let reals = |clear: Clear| {
            clear
                .values()
                .iter()
                .map(|value| (value.im == 0.0).then_some(value.re))
                .collect::<Option<Vec<_>>>()
        };
        let read = |argument: &Formula| {
            let value = argument
                .flat_constant()
                .and_then(reals)
                .and_then(|values| convert(&values));
            value.ok_or_else(|| Diagnostic::new(format!("`{name}` must be {what}")))
        };
        self.find(name).map(read).transpose()
    }

    pub fn reals(&self, name: &str) -> Optional<Vec<f64>> {
        self.read(name, "real numbers", |values| Some(values.to_vec()))
    }

    pub fn real(&self, name: &str) -> Optional<f64> {
        self.read(name, "a real number", single)
    }

    pub fn wholes(&self, name: &str) -> Optional<Vec<i64>> {
        self.read(name, "whole numbers", |values| {
            values.iter().copied().map(whole).collect()
        })
    }

    pub fn whole(&self, name: &str) -> Optional<i64> {
        self.read(name, "a whole number", |values| whole(single(values)?))
    }

    pub fn count(&self, name: &str) -> Optional<usize> {
        self.read(name, "a whole number that isn't negative", |values| {
            count(single(values)?)
        })
    }

    pub fn pair(&self, name: &str) -> Optional<[usize; 2]> {
        self.read(
            name,
            "one whole number or two, and not negative",
            |values| match *values {
                [both] => Some([count(both)?; 2]),
                [first, second] => Some([count(first)?, count(second)?]),
                _ => None,
            },
        )
    }

    pub fn axes(&self) -> Optional<Vec<i64>> {
        self.wholes("axis")
    }

    pub fn keeps(&self) -> Result<bool, Diagnostic> {
        Ok(self.whole("keepdims")?.is_some_and(|flag| flag != 0))
    }

    pub fn error(&self) -> Optional<f64> {
        self.real("error")
    }

    /// Several operands, or one list of them.
    pub fn parts(&self) -> Result<Vec<Formula>, Diagnostic> {
        let parts = self
            .named
            .iter()
            .filter(|(name, _)| *name == "...")
            .map(|&(_, part)| part.clone());
        let parts: Vec<Formula> = parts.collect();
        Ok(match (&parts[..], self.get("...")?.columns()) {
            ([_], Some(items)) => items.to_vec(),
            _ => parts,
        })
    }

    /// As NumPy's `pad` takes them: one for all, one pair for all, or a pair for each axis.
    pub fn widths(&self) -> Result<Vec<[usize; 2]>, Diagnostic> {
        let axes = self.a()?.shape().map_or(1, |shape| shape.len());
        let counts = |values: &[f64]| {
            values
                .iter()
                .copied()
                .map(count)
                .collect::<Option<Vec<_>>>()
        };
        let widths = self.needed("widths", |this, name| {
            this.read(name, "whole numbers that aren't negative", counts)
        })?;
        Ok(match widths[..] {
            [both] => vec![[both; 2]; axes],
            [before, after] => vec![[before, after]; axes],
            _ if widths.len() % 2 == 1 => Vec::new(),
            _ => widths.as_chunks().0.to_vec(),
        })
    }

    pub fn window(&self, stride: [usize; 2]) -> Result<Window, Diagnostic> {
        Ok(Window {
            stride: self.pair("stride")?.unwrap_or(stride),
            padding: self.pair("padding")?.unwrap_or([0; 2]),
            dilation: self.pair("dilation")?.unwrap_or([1; 2]),
        })
    }

    /// With no axis, a table is reduced column by column, and a vector stays out of the tensors.
    pub fn reduce(
        &self,
        whole: fn(&Formula) -> Formula,
        along: fn(&Formula, Option<&[i64]>, bool) -> Formula,
    ) -> Built {
        Ok(match (self.axes()?, self.keeps()?) {
            (None, false) => whole(self.a()?),
            (axes, keeps) => along(self.a()?, axes.as_deref(), keeps),
        })
    }
}

fn single(values: &[f64]) -> Option<f64> {
    (values.len() == 1).then(|| values[0])
}

pub(crate) fn whole(value: f64) -> Option<i64> {
    (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
}

fn count(value: f64) -> Option<usize> {
    whole(value)?.try_into().ok()
}
