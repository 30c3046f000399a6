//! A picture's pixels.

use std::ops::Range;

/// Red, green and blue, already multiplied by the opacity; and the opacity.
pub(super) type Pixel = [u8; 4];

pub(super) struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Pixel>,
}

impl Picture {
    /// From each pixel's grey or colours, and perhaps its opacity, row by row.
    pub fn new<'a>(width: usize, samples: impl Iterator<Item = &'a [u8]>) -> Self {
        let pixels: Vec<_> = samples.map(premultiplied).collect();
        Self {
            width,
            height: pixels.len() / width,
            pixels,
        }
    }

    pub fn at(&self, x: usize, y: usize) -> Pixel {
        self.pixels[y * self.width + x]
    }

    /// The square in the middle, on white, averaged down to that side: red, then green, then blue.
    pub fn thumbnail(&self, side: usize) -> Vec<u8> {
        let size = self.width.min(self.height);
        let (left, top) = ((self.width - size) / 2, (self.height - size) / 2);
        let mean = |index: usize| {
            let (colour, row, column) = (index / side / side, index / side % side, index % side);
            let (mut sum, mut count) = (0, 0);
            for y in span(row, side, size) {
                for x in span(column, side, size) {
                    let pixel = self.at(left + x, top + y);
                    sum += usize::from(pixel[colour] + (u8::MAX - pixel[3]));
                    count += 1;
                }
            }
            ((sum + count / 2) / count) as u8
        };
        (0..3 * side * side).map(mean).collect()
    }
}

/// The pixels, at least one, under a cell when `size` pixels are cut into `cells`.
pub(super) fn span(cell: usize, cells: usize, size: usize) -> Range<usize> {
    let start = cell * size / cells;
    start..((cell + 1) * size / cells).max(start + 1)
}

fn premultiplied(samples: &[u8]) -> Pixel {
    let (colours, opacity) = match *samples {
        [grey] => ([grey; 3], u8::MAX),
        [grey, opacity] => ([grey; 3], opacity),
        [red, green, blue] => ([red, green, blue], u8::MAX),
        [red, green, blue, opacity] => ([red, green, blue], opacity),
        _ => unreachable!("a picture has one to four samples a pixel"),
    };
    let [red, green, blue] =
        colours.map(|colour| (u16::from(colour) * u16::from(opacity) / 255) as u8);
    [red, green, blue, opacity]
}
