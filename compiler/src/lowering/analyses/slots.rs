//! Interval arithmetic on the slots of one value.

use std::ops::{Add, Mul};

use keyloom_input::Diagnostic;

use super::maps;
use crate::clear::Clear;
use crate::graph::{Entry, Extent, Function, Operation};
use crate::range::{Bounds, Interval};

#[derive(Clone, Debug)]
pub(super) struct SlotRanges {
    /// One for each value, or one for all.
    values: Vec<Interval>,
    /// What the other slots hold.
    pub padding: Interval,
    pub is_assumed: bool,
    extent: Extent,
}

impl SlotRanges {
    pub fn of_leaf(bounds: Bounds, extent: Extent, slots: usize) -> Self {
        let is_whole = bounds.length == extent.length();
        Self {
            values: vec![if is_whole { bounds.data } else { bounds.all() }],
            padding: match extent {
                Extent::Vector(length) if length < slots => Interval::ZERO,
                _ => bounds.padding,
            },
            is_assumed: bounds.is_assumed,
            extent,
        }
    }

    /// For an entry that is no leaf.
    pub fn of(entry: &Entry, operands: &[&Self], slots: usize) -> Result<Self, Diagnostic> {
        let extent = entry.extent;
        if let Operation::Input(input) = &entry.operation {
            let values = maps::of_input(input);
            return Ok(Self {
                is_assumed: values.is_none(),
                values: values.unwrap_or(vec![Interval::UNIT]),
                padding: Interval::ZERO,
                extent,
            });
        }
        let x = operands[0];
        let with_image = |values: Vec<Interval>| {
            let padding = match extent {
                Extent::Number | Extent::Open => Interval::around(values.iter().copied()),
                _ => Interval::ZERO,
            };
            Self {
                values,
                padding,
                extent,
                ..*x
            }
        };
        let with = |values, padding| Self {
            values,
            padding,
            extent,
            ..*x
        };
        Ok(match &entry.operation {
            Operation::Conjugate | Operation::Bootstrap => x.clone(),
            Operation::Map(map) => {
                with_image(maps::after(map, &x.values, extent.length().unwrap_or(1)))
            }
            Operation::Series(fit) => with_image(vec![fit.image]),
            Operation::Step(_) => with_image(vec![Interval::new(0.0, 1.0)]),
            Operation::Ramp(_) => x.map(|part| Function::Relu.image(part)),
            Operation::Larger => {
                let ([a, b], mut larger) =
                    ([1, 2].map(|position| operands[position].data()), x.clone());
                larger.narrow(Interval::new(a.low.max(b.low), a.high.max(b.high)));
                larger
            }
            Operation::Repeat => with(x.values.clone(), x.data().hull(Interval::ZERO)),
            Operation::Add => x.zip(operands[1], extent, Add::add),
            Operation::Multiply => x.zip(operands[1], extent, Mul::mul),
            Operation::Offset(clear) => x.zip(&Self::clear(clear, extent), extent, Add::add),
            Operation::Scale(clear) => x.zip(&Self::clear(clear, extent), extent, Mul::mul),
            Operation::Power(exponent) => x.map(|part| part.power(*exponent)),
            Operation::Rotate(_) => with(vec![x.bounds(slots).all()], x.padding),
            Operation::Total => {
                let count = x.extent.length().unwrap_or(slots);
                let terms = x.as_vector();
                let repeats = Interval::from((count / terms.len()) as f64);
                let total = |part: fn(Interval) -> Interval| {
                    terms
                        .iter()
                        .copied()
                        .map(part)
                        .fold(Interval::ZERO, Add::add)
                        * repeats
                };
                // The other slots hold sums of some of the terms, unless every slot is a term.
                let (all, some) = (total(|term| term), total(|term| term.hull(Interval::ZERO)));
                let padding = match x.extent {
                    // Leftovers may be out of the declared range, so sums of them must not pass for being in it.
                    Extent::Unpadded { .. } => {
                        beyond(x.data().hull(x.padding) * (count as f64).into())
                    }
                    _ if count > slots / 2 => all,
                    _ => some,
                };
                with(vec![all], padding)
            }
            Operation::Matrix(rows) => {
                let columns = x.as_vector();
                let row = |row: &Vec<_>| {
                    let terms = row.iter().zip(columns.iter().cycle());
                    terms.fold(Interval::ZERO, |sum, (&entry, &x)| {
                        sum + Interval::from(entry) * x
                    })
                };
                with(rows.iter().map(row).collect(), Interval::ZERO)
            }
            Operation::Apply(function, degree) => {
                let image = x.map(|part| function.image(part));
                let padding = match extent {
                    Extent::Number => image.data(),
                    Extent::Open => function.of_padding(x.bounds(slots), *degree)?,
                    _ => Interval::ZERO,
                };
                with(image.values, padding)
            }
            Operation::Within(stated) => x.stated(*stated)?,
            Operation::Input(_)
            | Operation::Computed(_)
            | Operation::ByHand(_)
            | Operation::Mean
            | Operation::Declared(_)
            | Operation::Fold(_) => {
                unreachable!("ranges come after `bind`, and before `layout`")
            }
        })
    }

    pub fn data(&self) -> Interval {
        Interval::around(self.values.iter().copied())
    }

    pub fn bounds(&self, slots: usize) -> Bounds {
        let is_full = self.extent == Extent::Vector(slots);
        Bounds {
            data: self.data(),
            padding: if is_full { self.data() } else { self.padding },
            length: self.extent.length(),
            is_assumed: self.is_assumed,
        }
    }

    /// Keeps only what lies in `range` too.
    pub fn narrow(&mut self, range: Interval) {
        for value in &mut self.values {
            *value = value.overlap(range).unwrap_or(range);
        }
    }

    /// A constant that goes into a result of this extent.
    fn clear(clear: &Clear, result: Extent) -> Self {
        let values: Vec<Interval> = clear.values().iter().map(|&value| value.into()).collect();
        let extent = Extent::of(clear);
        Self {
            padding: if extent == Extent::Number
                || matches!(
                    result,
                    Extent::Unpadded {
                        has_copies: true,
                        ..
                    }
                ) {
                Interval::around(values.iter().copied())
            } else {
                Interval::ZERO
            },
            values,
            is_assumed: false,
            extent,
        }
    }

    /// Where the length isn't known, any slot may be padding.
    fn as_vector(&self) -> Vec<Interval> {
        match self.extent {
            Extent::Open => vec![self.data().hull(self.padding)],
            _ => self.values.clone(),
        }
    }

    fn map(&self, function: impl Fn(Interval) -> Interval) -> Self {
        Self {
            values: self.values.iter().copied().map(&function).collect(),
            padding: function(self.padding),
            ..*self
        }
    }

    /// Its values and padding as a result of this extent sees them, beside an operand of the `other`.
    fn seen_by(&self, extent: Extent, other: Extent) -> (Vec<Interval>, Interval) {
        match (self.extent, extent) {
            (Extent::Number, Extent::Vector(_)) => (self.values.clone(), Interval::ZERO),
            (Extent::Number, Extent::Unpadded { .. }) => {
                (self.values.clone(), self.values[0].hull(self.padding))
            }
            (Extent::Number, Extent::Open) => (self.values.clone(), self.values[0]),
            (Extent::Vector(_), Extent::Open) => {
                (vec![self.data().hull(Interval::ZERO)], Interval::ZERO)
            }
            (Extent::Open, _) if matches!(other, Extent::Vector(_)) => {
                (self.as_vector(), self.padding)
            }
            _ => (self.values.clone(), self.padding),
        }
    }

    fn zip(
        &self,
        other: &Self,
        extent: Extent,
        function: fn(Interval, Interval) -> Interval,
    ) -> Self {
        let (a, b) = (
            self.seen_by(extent, other.extent),
            other.seen_by(extent, self.extent),
        );
        let pairs =
            a.0.iter()
                .cycle()
                .zip(b.0.iter().cycle())
                .take(a.0.len().max(b.0.len()));
        Self {
            values: pairs.map(|(&a, &b)| function(a, b)).collect(),
            padding: function(a.1, b.1),
            is_assumed: self.is_assumed || other.is_assumed,
            extent,
        }
    }

    fn stated(&self, range: Interval) -> Result<Self, Diagnostic> {
        let mut stated = self.clone();
        if self.is_assumed {
            (stated.values, stated.is_assumed) = (vec![range], false);
            if self.extent == Extent::Number {
                // Nothing is known of the leftovers, so they must not pass for being in range.
                stated.padding = self.padding.hull(beyond(range));
            }
        } else if self.data().overlap(range).is_none() {
            let data = self.data();
            return Err(Diagnostic::new(format!(
                "these values lie from {data}, and so never from {range}"
            )));
        }
        stated.narrow(range);
        Ok(stated)
    }
}

/// A range that is wider on both sides.
fn beyond(range: Interval) -> Interval {
    Interval::within(2.0 * range.magnitude(), range.is_real)
}
