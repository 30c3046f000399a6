//! PNG files of any colour type.

use std::io::Cursor;
use std::ops::Range;

use keyloom_input::Diagnostic;
use png::{Decoder, DecodingError, Transformations};

const MAX_PIXELS: usize = 1 << 26;

pub(super) struct Picture {
    pub width: usize,
    pub height: usize,
    /// Red, green and blue, already multiplied by the opacity; and the opacity.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    pub fn decode(bytes: &[u8]) -> Result<Self, Diagnostic> {
        let damaged =
            |error: DecodingError| Diagnostic::new(format!("the PNG is damaged: {error}"));
        let mut decoder = Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = reader.info().size();
        let fits = (width as usize).saturating_mul(height as usize) <= MAX_PIXELS;
        let size = reader
            .output_buffer_size()
            .filter(|_| fits)
            .ok_or_else(|| {
                Diagnostic::new(format!("the picture is too large: {width} x {height}"))
                    .help("scale it down")
            })?;
        let mut samples = vec![0; size];
        let frame = reader.next_frame(&mut samples).map_err(damaged)?;
        let pixels = samples[..frame.buffer_size()].chunks(frame.color_type.samples());
        Ok(Self {
            width: frame.width as usize,
            height: frame.height as usize,
            pixels: pixels.map(premultiplied).collect(),
        })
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
                    let pixel = self.pixels[(top + y) * self.width + left + x];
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

fn premultiplied(samples: &[u8]) -> [u8; 4] {
    let (colours, opacity) = match *samples {
        [grey] => ([grey; 3], u8::MAX),
        [grey, opacity] => ([grey; 3], opacity),
        [red, green, blue] => ([red, green, blue], u8::MAX),
        [red, green, blue, opacity] => ([red, green, blue], opacity),
        _ => unreachable!("a PNG has one to four samples a pixel"),
    };
    let [red, green, blue] =
        colours.map(|colour| (u16::from(colour) * u16::from(opacity) / 255) as u8);
    [red, green, blue, opacity]
}
