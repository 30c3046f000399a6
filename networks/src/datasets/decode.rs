//! From PNG and JPEG files to pixels, the right way up.

use std::fmt::Display;
use std::io::Cursor;

use exif::{In, Tag};
use keyloom_input::{Diagnostic, check_memory};
use png::Transformations;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::picture::Picture;

const MAX_PIXELS: usize = 1 << 26;
/// Deflate shrinks data at most 1,032 times, and a byte can hold eight pixels. JPEG does less.
const MOST_PIXELS_A_BYTE: usize = 1032 * 8;
/// Enough for the decoder's samples and coefficients, the pixels, and their upright copy.
const BYTES_A_PIXEL: usize = 12;
/// A decoder buffers a few rows, which counts in a picture that has only a few.
const BYTES_A_LINE: usize = 256;

pub(super) fn png(bytes: &[u8]) -> Result<Picture, Diagnostic> {
    let damaged = |error| damaged("PNG", error);
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (width, height) = reader.info().size();
    check_size("PNG", width as usize, height as usize, bytes)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    let pixels = samples[..frame.buffer_size()].chunks(frame.color_type.samples());
    Ok(upright(Picture::new(frame.width as usize, pixels), bytes))
}

pub(super) fn jpeg(bytes: &[u8]) -> Result<Picture, Diagnostic> {
    let damaged = |error| damaged("JPEG", error);
    // Otherwise a file that was cut short is filled up with grey.
    let options = DecoderOptions::default().set_strict_mode(true);
    let options = options.set_max_width(1 << 16).set_max_height(1 << 16);
    let options = options.jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size("JPEG", width, height, bytes)?;
    let samples = decoder.decode().map_err(damaged)?;
    let pixels = samples.chunks(samples.len() / (width * height));
    Ok(upright(Picture::new(width, pixels), bytes))
}

fn check_size(format: &str, width: usize, height: usize, file: &[u8]) -> Result<(), Diagnostic> {
    let pixels = width.saturating_mul(height);
    if pixels > MAX_PIXELS {
        let message = format!("the picture is too large: {width} x {height}");
        return Err(Diagnostic::new(message).help("scale it down"));
    }
    if pixels == 0 || pixels > file.len() * MOST_PIXELS_A_BYTE {
        let claim = format!(
            "its {} bytes can't be {width} x {height} pixels",
            file.len()
        );
        return Err(damaged(format, claim));
    }
    let bytes = pixels * BYTES_A_PIXEL + (width + height) * BYTES_A_LINE + 3 * file.len();
    check_memory(format_args!("a picture of {width} x {height}"), bytes)
        .map_err(|failure| failure.help("scale it down"))
}

/// A camera stores the pixels as its sensor lay, and says in EXIF how to turn them.
/// Like a viewer, this ignores EXIF that it can't read.
fn upright(picture: Picture, file: &[u8]) -> Picture {
    let mut reader = exif::Reader::new();
    let read = reader
        .continue_on_error(true)
        .read_from_container(&mut Cursor::new(file));
    let exif = read
        .or_else(|error| error.distill_partial_result(drop))
        .ok();
    let orientation = exif.and_then(|exif| {
        exif.get_field(Tag::Orientation, In::PRIMARY)?
            .value
            .get_uint(0)
    });
    // Whether the stored rows are the picture's columns, and whether each stored axis is reversed.
    let (transposed, flips_x, flips_y) = match orientation {
        Some(2) => (false, true, false),
        Some(3) => (false, true, true),
        Some(4) => (false, false, true),
        Some(5) => (true, false, false),
        Some(6) => (true, false, true),
        Some(7) => (true, true, true),
        Some(8) => (true, true, false),
        _ => return picture,
    };
    let (width, height) = match transposed {
        true => (picture.height, picture.width),
        false => (picture.width, picture.height),
    };
    let stored = |index: usize| {
        let (x, y) = (index % width, index / width);
        let (x, y) = if transposed { (y, x) } else { (x, y) };
        let x = if flips_x { picture.width - 1 - x } else { x };
        let y = if flips_y { picture.height - 1 - y } else { y };
        picture.at(x, y)
    };
    let pixels = (0..width * height).map(stored).collect();
    Picture {
        width,
        height,
        pixels,
    }
}

fn damaged(format: &str, why: impl Display) -> Diagnostic {
    let why = why.to_string();
    Diagnostic::new(format!("the {format} is damaged: {}", why.trim()))
        .help("save it again, as a PNG")
}
