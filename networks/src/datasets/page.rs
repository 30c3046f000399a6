//! Finds the digit on a page, and leaves out frames, lines along the edges and specks.

use std::cmp::Reverse;

use keyloom_input::{Diagnostic, check_memory};

use super::ink::{Area, Ink, Mark, median};
use super::picture::Picture;

/// A sheet on a desk, with a box drawn on it, is two.
const MOST_FRAMES: usize = 3;
/// A side of a frame lies within this share of the frame's size, even if it is a little askew.
const EDGE_BAND: f64 = 0.07;
/// Enough for a page that is all ink, or all specks: each inked point is listed, in growing lists.
const BYTES_A_PIXEL: usize = 64;

/// The digit alone, cropped. Its strongest ink is 255.
pub(super) struct Digit {
    pub width: usize,
    pub height: usize,
    pub ink: Vec<u8>,
}

pub(super) fn digit(picture: &Picture) -> Result<Digit, Diagnostic> {
    let (width, height) = (picture.width, picture.height);
    let what = format!("finding the digit in {width} x {height} pixels");
    check_memory(what, width * height * BYTES_A_PIXEL)
        .map_err(|failure| failure.help("scale the picture down"))?;
    let across = (0..width).flat_map(|x| [(x, 0), (x, height - 1)]);
    let down = (0..height).flat_map(|y| [(0, y), (width - 1, y)]);
    let paper = median(picture, across.chain(down));
    let ink = Ink::new(
        picture,
        Area {
            x: 0..width,
            y: 0..height,
        },
        paper,
    )
    .ok_or_else(|| {
        Diagnostic::new("the picture is blank").help("draw one digit on a plain background")
    })?;
    // A digit may be cropped closely, so only a line along a whole edge is no part of it.
    let is_line = |mark: &Mark| {
        let spans = mark.bounds.x.len() * 10 > width * 9 || mark.bounds.y.len() * 10 > height * 9;
        spans && hugs_edge(mark, &ink.area)
    };
    let (lines, others): (Vec<_>, Vec<_>) = ink.marks().into_iter().partition(is_line);
    let others = without_specks(others);
    let marks = match others.first() {
        Some(longest) if lines.is_empty() || is_stroke(longest, &ink) => others,
        _ => without_specks(lines.into_iter().chain(others).collect()),
    };
    Ok(in_frame(picture, &ink, &marks, MOST_FRAMES).unwrap_or_else(|| crop(&ink, &marks)))
}

/// The digit within the marks, if they are a frame or a sheet of paper.
fn in_frame(picture: &Picture, outer: &Ink, marks: &[Mark], frames: usize) -> Option<Digit> {
    let frame = bounds(marks);
    if frames == 0 || !is_rectangle(outer, &frame) {
        return None;
    }
    let paper = median(picture, frame.points());
    let inside = inside(&Ink::new(picture, frame, paper)?)?;
    let ink = Ink::new(picture, inside, paper)?;
    let mut marks = ink.marks();
    marks.retain(|mark| !hugs_edge(mark, &ink.area));
    let marks = without_specks(marks);
    // A square 0 or 8 is a rectangle too, but no stroke stands within it.
    let is_digit = is_stroke(marks.first()?, &ink);
    in_frame(picture, &ink, &marks, frames - 1).or_else(|| is_digit.then(|| crop(&ink, &marks)))
}

fn bounds(marks: &[Mark]) -> Area {
    let all = marks.iter().map(|mark| mark.bounds.clone());
    all.reduce(|a, b| a.with(&b))
        .expect("ink makes at least one mark")
}

fn band(length: usize) -> usize {
    (length as f64 * EDGE_BAND).ceil() as usize
}

/// Whether ink runs along nearly all of each of the area's sides.
fn is_rectangle(ink: &Ink, Area { x, y }: &Area) -> bool {
    let is_side =
        |along: &std::ops::Range<usize>, depth: std::ops::Range<usize>, is_level: bool| {
            let point = |at, deep| if is_level { (at, deep) } else { (deep, at) };
            let inked = along
                .clone()
                .filter(|&at| depth.clone().any(|deep| ink.is_inked(point(at, deep))));
            inked.count() * 10 >= along.len() * 9
        };
    is_side(x, y.start..y.start + band(y.len()), true)
        && is_side(x, y.end - band(y.len())..y.end, true)
        && is_side(y, x.start..x.start + band(x.len()), false)
        && is_side(y, x.end - band(x.len())..x.end, false)
}

/// The area without the rows and columns of a frame, which may touch the digit.
fn inside(ink: &Ink) -> Option<Area> {
    let Area { x, y } = &ink.area;
    let is_clear_row =
        |&row: &usize| x.clone().filter(|&x| ink.is_inked((x, row))).count() * 2 < x.len();
    let is_clear_column =
        |&column: &usize| y.clone().filter(|&y| ink.is_inked((column, y))).count() * 2 < y.len();
    Some(Area {
        x: x.clone().find(is_clear_column)?..x.clone().rfind(is_clear_column)? + 1,
        y: y.clone().find(is_clear_row)?..y.clone().rfind(is_clear_row)? + 1,
    })
}

fn hugs_edge(mark: &Mark, Area { x, y }: &Area) -> bool {
    let (across, down) = (band(x.len()), band(y.len()));
    let (x, y) = (
        x.start + across..x.end - across,
        y.start + down..y.end - down,
    );
    let within = mark
        .points
        .iter()
        .filter(|point| x.contains(&point.0) && y.contains(&point.1));
    within.count() * 10 < mark.points.len()
}

/// Whether a pen could have drawn the mark as a digit on this page: it is tall, and thin.
fn is_stroke(mark: &Mark, ink: &Ink) -> bool {
    let is_outline = |&&(x, y): &&(usize, usize)| {
        let around = [
            (x + 1, y),
            (x, y + 1),
            (x.wrapping_sub(1), y),
            (x, y.wrapping_sub(1)),
        ];
        !around.into_iter().all(|point| ink.is_inked(point))
    };
    // A stroke's width is about twice its area over its outline.
    let width =
        2.0 * mark.points.len() as f64 / mark.points.iter().filter(is_outline).count() as f64;
    let (tall, wide) = (mark.bounds.y.len() as f64, mark.bounds.x.len() as f64);
    let page = ink.area.x.len().min(ink.area.y.len()) as f64;
    tall > 3.0 * width && tall > wide / 3.0 && page > 5.0 * width
}

/// The longest mark first, then those that are nearly as long, and the smaller ones beside them.
fn without_specks(mut marks: Vec<Mark>) -> Vec<Mark> {
    marks.sort_by_key(|mark| Reverse(mark.bounds.length()));
    let Some(longest) = marks.first().map(|mark| mark.bounds.length()) else {
        return marks;
    };
    let parts = marks.partition_point(|mark| mark.bounds.length() * 3 >= longest);
    let mut pieces = marks.split_off(parts);
    pieces.retain(|mark| mark.bounds.length() * 12 >= longest);
    // A dry pen leaves a chain of pieces, each near the last.
    loop {
        let so_far = bounds(&marks);
        let is_near = |piece: &mut Mark| piece.bounds.distance(&so_far) * 8 <= so_far.length();
        let count = marks.len();
        marks.extend(pieces.extract_if(.., is_near));
        if marks.len() == count {
            return marks;
        }
    }
}

fn crop(ink: &Ink, marks: &[Mark]) -> Digit {
    let points = || marks.iter().flat_map(|mark| &mark.points);
    let strongest = points().map(|&point| ink.contrast(point)).fold(1, u8::max);
    let strong = || points().filter(|&&point| ink.contrast(point) >= strongest / 4);
    let extent = |coordinate: fn(&(usize, usize)) -> usize| {
        let (first, last) = strong()
            .map(coordinate)
            .fold((usize::MAX, 0), |(a, b), at| (a.min(at), b.max(at)));
        (first, last + 1 - first)
    };
    let ((left, width), (top, height)) = (extent(|point| point.0), extent(|point| point.1));
    let mut cropped = vec![0; width * height];
    for &(x, y) in strong() {
        let stretched = 255 * u16::from(ink.contrast((x, y))) / u16::from(strongest);
        cropped[(y - top) * width + x - left] = stretched as u8;
    }
    Digit {
        width,
        height,
        ink: cropped,
    }
}
