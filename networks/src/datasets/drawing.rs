//! Makes a drawn digit look like MNIST's: light on black, 20 pixels long, centred by its mass.

use keyloom_input::Diagnostic;

use super::DIGIT_SIDE;
use super::page::{self, Digit};
use super::picture::{Picture, span};

/// Strokes are shaped on a grid that is this much finer than the result.
const FINENESS: usize = 4;
const GRID: usize = DIGIT_SIDE * FINENESS;
const DIGIT_LENGTH: usize = 20 * FINENESS;
/// About that of MNIST's strokes, on the grid.
const STROKE_WIDTH: f64 = 9.0;

pub(super) fn as_mnist(picture: &Picture) -> Result<Vec<u8>, Diagnostic> {
    let grid = thicken(fit(&page::digit(picture)?));
    let mass: f64 = grid.iter().map(|&ink| f64::from(ink)).sum();
    let shift = |coordinate: fn(usize) -> usize| {
        let cells = grid.iter().enumerate();
        let moment = cells.map(|(cell, &ink)| coordinate(cell) as f64 * f64::from(ink));
        // MNIST's centre of mass is the middle of pixel 14, which is half a pixel off centre.
        (moment.sum::<f64>() / mass).round() as isize - ((GRID + FINENESS) / 2) as isize
    };
    let (down, right) = (shift(|cell| cell / GRID), shift(|cell| cell % GRID));
    let mut sums = [0; DIGIT_SIDE * DIGIT_SIDE];
    for (row, column) in cells() {
        let ink = at(&grid, row as isize + down, column as isize + right);
        sums[row / FINENESS * DIGIT_SIDE + column / FINENESS] += usize::from(ink);
    }
    Ok(sums.map(|sum| (sum / FINENESS.pow(2)) as u8).to_vec())
}

/// Scales the digit into the middle of the grid. Taking maxima keeps thin lines whole.
fn fit(digit: &Digit) -> Vec<u8> {
    let (tall, wide) = (digit.height, digit.width);
    let [rows, columns] = [tall, wide].map(|size| (size * DIGIT_LENGTH).div_ceil(tall.max(wide)));
    let mut grid = vec![0; GRID * GRID];
    for (row, column) in cells().filter(|&(row, column)| row < rows && column < columns) {
        let lines = span(row, rows, tall).map(|y| &digit.ink[y * wide..]);
        let covered = lines.flat_map(|line| &line[span(column, columns, wide)]);
        let cell = (row + (GRID - rows) / 2) * GRID + column + (GRID - columns) / 2;
        grid[cell] = covered.copied().fold(0, u8::max);
    }
    grid
}

/// Widens thin strokes. A stroke's width is about twice its area over its outline.
fn thicken(grid: Vec<u8>) -> Vec<u8> {
    let (mut area, mut outline) = (0.0, 0.0);
    for (row, column) in cells() {
        let ink = |down, right| f64::from(at(&grid, row as isize + down, column as isize + right));
        area += ink(0, 0);
        outline += (ink(1, 0) - ink(0, 0)).hypot(ink(0, 1) - ink(0, 0));
    }
    let radius = ((STROKE_WIDTH - 2.0 * area / outline) / 2.0)
        .max(0.0)
        .round() as isize;
    let square =
        (-radius..=radius).flat_map(|down| (-radius..=radius).map(move |right| (down, right)));
    let pen = square.filter(|(down, right)| down * down + right * right <= radius * radius);
    let darkest = |(row, column): (usize, usize)| {
        let near = |(down, right)| at(&grid, row as isize + down, column as isize + right);
        pen.clone().map(near).fold(0, u8::max)
    };
    cells().map(darkest).collect()
}

fn cells() -> impl Iterator<Item = (usize, usize)> {
    (0..GRID * GRID).map(|cell| (cell / GRID, cell % GRID))
}

/// There is no ink outside the grid.
fn at(grid: &[u8], row: isize, column: isize) -> u8 {
    let inside = 0..GRID as isize;
    match inside.contains(&row) && inside.contains(&column) {
        true => grid[row as usize * GRID + column as usize],
        false => 0,
    }
}
