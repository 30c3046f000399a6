//! Makes a drawn digit look like MNIST's: light on black, 20 pixels long, centred by its mass.

use keyloom_input::Diagnostic;

use super::DIGIT_SIDE;
use super::picture::{Picture, span};

/// Strokes are shaped on a grid that is this much finer than the result.
const FINENESS: usize = 4;
const GRID: usize = DIGIT_SIDE * FINENESS;
const DIGIT_LENGTH: usize = 20 * FINENESS;
/// About that of MNIST's strokes, on the grid.
const STROKE_WIDTH: f64 = 9.0;
/// Less contrast than this, out of 255, is an empty page.
const FAINTEST_INK: u8 = 16;

pub(super) fn as_mnist(picture: &Picture) -> Result<Vec<u8>, Diagnostic> {
    let grid = thicken(fit(&ink(picture)?, picture.width));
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

/// How far each pixel is from the paper, whose colour is the median of the picture's border.
fn ink(picture: &Picture) -> Result<Vec<u8>, Diagnostic> {
    let Picture {
        width,
        height,
        ref pixels,
    } = *picture;
    let across = (0..width).flat_map(|x| [x, (height - 1) * width + x]);
    let down = (0..height).flat_map(|y| [y * width, y * width + width - 1]);
    let mut border: Vec<[u8; 4]> = across.chain(down).map(|index| pixels[index]).collect();
    border.sort_unstable();
    let paper = border[border.len() / 2];
    let contrast = |pixel: &[u8; 4]| (0..4).map(|i| pixel[i].abs_diff(paper[i])).fold(0, u8::max);
    let strongest = pixels.iter().map(contrast).fold(0, u8::max);
    if strongest < FAINTEST_INK {
        return Err(
            Diagnostic::new("the picture is blank").help("draw one digit on a plain background")
        );
    }
    let stretch = |contrast: u8| match contrast < strongest / 4 {
        true => 0,
        false => (255 * u16::from(contrast) / u16::from(strongest)) as u8,
    };
    Ok(pixels.iter().map(contrast).map(stretch).collect())
}

/// Scales the inked part into the middle of the grid. Taking maxima keeps thin lines whole.
fn fit(ink: &[u8], width: usize) -> Vec<u8> {
    let extent = |coordinate: &dyn Fn(usize) -> usize| {
        let inked = (0..ink.len())
            .filter(|&index| ink[index] > 0)
            .map(coordinate);
        let (first, last) = inked.fold((usize::MAX, 0), |(a, b), x| (a.min(x), b.max(x)));
        (first, last + 1 - first)
    };
    let ((top, tall), (left, wide)) = (extent(&|i| i / width), extent(&|i| i % width));
    let [rows, columns] = [tall, wide].map(|size| (size * DIGIT_LENGTH).div_ceil(tall.max(wide)));
    let mut grid = vec![0; GRID * GRID];
    for (row, column) in cells().filter(|&(row, column)| row < rows && column < columns) {
        let lines = span(row, rows, tall).map(|y| &ink[(top + y) * width + left..]);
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
