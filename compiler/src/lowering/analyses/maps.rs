//! The ranges of a tensor's values: as an input declares them, and after a linear map.

use crate::graph::{Input, Map};
use crate::layout::NONE;
use crate::range::Interval;

/// One range for each value, or one for all. None if the input declares none.
pub(super) fn of_input(input: &Input) -> Option<Vec<Interval>> {
    let (ranges, shape) = (
        input.range_array()?,
        input.shape.as_deref().unwrap_or_default(),
    );
    let count = if ranges.all().len() == 1 {
        1
    } else {
        shape.iter().product()
    };
    let ends = (0..count).map(|index| ranges.at(shape, index));
    Some(
        ends.map(|range| Interval::new(*range.start(), *range.end()))
            .collect(),
    )
}

/// The same for the `size` values of a map's result.
pub(super) fn after(map: &Map, operand: &[Interval], size: usize) -> Vec<Interval> {
    let of = |index: u32| {
        if index == NONE {
            Interval::ZERO
        } else {
            *operand.get(index as usize).unwrap_or(&operand[0])
        }
    };
    let indices = 0..size as u32;
    match (map, operand) {
        (Map::Gather(table), [all]) if !table.has_gaps() => vec![*all],
        (Map::Gather(table), _) => indices.map(|index| of(table.at(index))).collect(),
        (Map::Sum(table, _), _) => {
            let terms: usize = table.shape().iter().product();
            if let [all] = operand {
                return vec![*all * ((terms / size) as f64).into()];
            }
            let mut totals = vec![Interval::ZERO; size];
            for index in 0..terms as u32 {
                let total = &mut totals[table.at(index) as usize];
                *total = *total + of(index);
            }
            totals
        }
        (Map::Linear(linear), _) => {
            let row = |index| {
                linear
                    .terms(index)
                    .fold(Interval::ZERO, |sum, (from, weight)| {
                        sum + of(from).scaled(weight)
                    })
            };
            indices.map(row).collect()
        }
    }
}
