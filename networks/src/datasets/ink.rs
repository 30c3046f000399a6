//! The ink on a page, and the separate marks that it makes.

use std::ops::Range;

use super::picture::{Picture, Pixel};

/// Less contrast than this, out of 255, is an empty page.
const FAINTEST_INK: u8 = 16;

/// A rectangle of pixels.
#[derive(Clone, Debug)]
pub(super) struct Area {
    pub x: Range<usize>,
    pub y: Range<usize>,
}

impl Area {
    /// The longer side.
    pub fn length(&self) -> usize {
        self.x.len().max(self.y.len())
    }

    pub fn points(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        let x = self.x.clone();
        self.y
            .clone()
            .flat_map(move |y| x.clone().map(move |x| (x, y)))
    }

    /// The smallest area that holds both.
    pub fn with(&self, other: &Self) -> Self {
        let join = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        Self {
            x: join(&self.x, &other.x),
            y: join(&self.y, &other.y),
        }
    }

    /// The gap between the two, across or down, whichever is larger.
    pub fn distance(&self, other: &Self) -> usize {
        let gap = |a: &Range<usize>, b: &Range<usize>| {
            a.start.max(b.start).saturating_sub(a.end.min(b.end))
        };
        gap(&self.x, &other.x).max(gap(&self.y, &other.y))
    }

    fn of_point((x, y): (usize, usize)) -> Self {
        Self {
            x: x..x + 1,
            y: y..y + 1,
        }
    }
}

/// Inked pixels that touch each other.
pub(super) struct Mark {
    pub points: Vec<(usize, usize)>,
    pub bounds: Area,
}

/// How far each pixel of an area is from the paper's colour.
pub(super) struct Ink {
    pub area: Area,
    contrast: Vec<u8>,
    /// Less contrast than this is the paper's grain.
    threshold: u8,
}

impl Ink {
    /// `None` if the area is blank.
    pub fn new(picture: &Picture, area: Area, paper: Pixel) -> Option<Self> {
        let paper_at = lighting(picture, &area, paper);
        let contrast = |(x, y)| distance(picture.at(x, y), paper_at(x, y));
        let contrast: Vec<u8> = area.points().map(contrast).collect();
        // A speck may be darker than the digit, but has fewer pixels than a stroke.
        let mut sorted = contrast.clone();
        let stroke = sorted.len() - 1 - area.length().min(sorted.len() - 1) / 4;
        let (_, &mut of_stroke, darker) = sorted.select_nth_unstable(stroke);
        let darkest = darker.iter().copied().fold(of_stroke, u8::max);
        let strength = [of_stroke, darkest]
            .into_iter()
            .find(|&ink| ink >= FAINTEST_INK)?;
        Some(Self {
            area,
            contrast,
            threshold: strength / 4,
        })
    }

    pub fn contrast(&self, point: (usize, usize)) -> u8 {
        self.index(point).map_or(0, |index| self.contrast[index])
    }

    pub fn is_inked(&self, point: (usize, usize)) -> bool {
        self.contrast(point) >= self.threshold
    }

    pub fn marks(&self) -> Vec<Mark> {
        let mut is_left: Vec<bool> = self
            .contrast
            .iter()
            .map(|&ink| ink >= self.threshold)
            .collect();
        let mut take = |point| {
            self.index(point)
                .is_some_and(|index| std::mem::take(&mut is_left[index]))
        };
        let mut marks = Vec::new();
        for start in self.area.points() {
            if !take(start) {
                continue;
            }
            let (mut points, mut bounds, mut next) = (vec![start], Area::of_point(start), 0);
            while let Some(&(x, y)) = points.get(next) {
                let around = Area {
                    x: x.saturating_sub(1)..x + 2,
                    y: y.saturating_sub(1)..y + 2,
                };
                points.extend(around.points().filter(|&point| take(point)));
                bounds = bounds.with(&Area::of_point((x, y)));
                next += 1;
            }
            marks.push(Mark { points, bounds });
        }
        marks
    }

    fn index(&self, (x, y): (usize, usize)) -> Option<usize> {
        let Area { x: across, y: down } = &self.area;
        (across.contains(&x) && down.contains(&y))
            .then(|| (y - down.start) * across.len() + x - across.start)
    }
}

/// The median colour of these points, of which there is at least one.
pub(super) fn median(picture: &Picture, points: impl Iterator<Item = (usize, usize)>) -> Pixel {
    let mut colours: Vec<Pixel> = points.map(|(x, y)| picture.at(x, y)).collect();
    let middle = colours.len() / 2;
    *colours.select_nth_unstable(middle).1
}

fn distance(a: Pixel, b: Pixel) -> u8 {
    (0..4)
        .map(|channel| a[channel].abs_diff(b[channel]))
        .fold(0, u8::max)
}

/// The paper's colour at each point. In a photograph it shades from corner to corner.
fn lighting(
    picture: &Picture,
    area: &Area,
    paper: Pixel,
) -> impl Fn(usize, usize) -> Pixel + use<> {
    let darkest = (area
        .points()
        .map(|(x, y)| distance(picture.at(x, y), paper)))
    .fold(0, u8::max);
    let ends = |range: &Range<usize>| {
        let reach = range.len().div_ceil(16);
        [
            range.start..range.start + reach,
            range.end - reach..range.end,
        ]
    };
    let corners = ends(&area.y).map(|y| {
        ends(&area.x).map(|x| {
            let colour = median(picture, Area { x, y: y.clone() }.points());
            // A corner that is this far from the paper has ink in it.
            let is_paper = distance(colour, paper) < darkest / 2;
            if is_paper { colour } else { paper }.map(f32::from)
        })
    });
    let area = area.clone();
    move |x, y| {
        let share =
            |at: usize, range: &Range<usize>| (at - range.start) as f32 / range.len() as f32;
        let (across, down) = (share(x, &area.x), share(y, &area.y));
        let blend = |a: f32, b: f32, share: f32| a + (b - a) * share;
        std::array::from_fn(|channel| {
            let [top, bottom] =
                corners.map(|[left, right]| blend(left[channel], right[channel], across));
            (blend(top, bottom, down) + 0.5) as u8
        })
    }
}
