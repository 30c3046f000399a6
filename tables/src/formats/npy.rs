//! NumPy's arrays, as `numpy.save` writes them.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use keyloom_input::Diagnostic;
use npyz::half::f16;
use npyz::num_complex::Complex32;
use npyz::{
    AutoSerialize, DType, Deserialize, NpyFile, Order, TypeChar, WriteOptions, WriterBuilder,
};
use num_complex::Complex64;

use crate::sheet::{CELL_BYTES, Cell, MAX_CELLS, Row, Sheet, check_room, too_many_cells};

/// The header of an array of numbers is about a hundred bytes.
const MAX_HEADER_BYTES: usize = 1024;

/// A vector is a column. Otherwise the last axis runs along a row.
pub(super) fn sheet(bytes: &[u8]) -> Result<Sheet, Diagnostic> {
    check_header(bytes)?;
    let file = NpyFile::new(bytes).map_err(damaged)?;
    let shape: Vec<usize> = file.shape().iter().map(|&size| size as usize).collect();
    let (strides, order) = (file.strides().to_vec(), file.order());
    let width = match shape[..] {
        [_, .., last] => last.max(1),
        _ => 1,
    };
    // The header may promise more elements than the file has bytes.
    let count = bytes.len().min(file.len() as usize);
    let of_rows = count / width * (size_of::<Row>() + 16);
    check_room(
        count,
        count * (CELL_BYTES + 3 * size_of::<Complex64>()) + of_rows,
    )?;
    let mut values = elements(file)?;
    if order == Order::Fortran {
        let place = |mut index: usize| -> usize {
            let axes = shape.iter().zip(&strides).rev();
            axes.map(|(&size, &stride)| {
                let along = index % size;
                index /= size;
                along * stride as usize
            })
            .sum()
        };
        values = (0..values.len())
            .map(|index| values[place(index)])
            .collect();
    }

    let row = |(values, line): (&[Complex64], usize)| {
        Row::new(
            values
                .iter()
                .map(|&value| Cell::of_value(value, line))
                .collect(),
        )
    };
    let is_deep = shape.iter().rev().skip(1).filter(|&&size| size > 1).count() > 1;
    let flattened = format!("the array has the shape {shape:?}, and is read as rows of {width}");
    Ok(Sheet {
        rows: values.chunks(width).zip(1..).map(row).collect(),
        is_array: true,
        warnings: Vec::from_iter(
            is_deep.then(|| Diagnostic::new(flattened).help("reshape it to one or two dimensions")),
        ),
        shape,
        ..Sheet::default()
    })
}

/// Writes an array as `numpy.save` does, from its values in row-major order.
#[doc(hidden)]
pub fn write_npy<T: AutoSerialize>(
    out: &mut dyn Write,
    shape: &[usize],
    values: impl IntoIterator<Item = T>,
) -> io::Result<()> {
    let shape = Vec::from_iter(shape.iter().map(|&length| length as u64));
    let options = WriteOptions::new().default_dtype().shape(&shape);
    let mut writer = options.writer(BufWriter::new(out)).begin_nd()?;
    writer.extend(values)?;
    writer.finish()
}

/// The library takes the header on trust: it allocates its length, recurses into its brackets and
/// multiplies its sizes.
fn check_header(bytes: &[u8]) -> Result<(), Diagnostic> {
    let (length, rest) = match bytes.get(super::NPY.len()..).unwrap_or_default() {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [_, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => (u32::MAX, bytes),
    };
    let header = rest.get(..length as usize);
    let header =
        String::from_utf8_lossy(header.ok_or_else(|| damaged("it ends within its header"))?);
    // A dictionary and a shape.
    if header.trim_end().len() > MAX_HEADER_BYTES || header.matches(['{', '(', '[']).count() > 2 {
        return Err(not_numbers("records or dates"));
    }
    let shape = header.split_once('(').map_or("", |(_, rest)| rest);
    let shape = shape.split(')').next().unwrap_or_default();
    let mut count = 1_usize;
    for size in shape
        .split(',')
        .map(str::trim)
        .filter(|size| !size.is_empty())
    {
        let size: usize = size
            .parse()
            .map_err(|_| damaged("its shape is not a list of sizes"))?;
        count = count.saturating_mul(size.max(1));
    }
    match count {
        _ if !header.contains('(') => Err(damaged("it has no shape")),
        ..=MAX_CELLS => Ok(()),
        _ => Err(too_many_cells()),
    }
}

fn elements(file: NpyFile<&[u8]>) -> Result<Vec<Complex64>, Diagnostic> {
    let DType::Plain(kind) = file.dtype() else {
        return Err(not_numbers("records"));
    };
    match (kind.type_char(), kind.size_field()) {
        (TypeChar::Float, 8) => real(file, |x: f64| x),
        (TypeChar::Float, 4) => real::<f32>(file, f64::from),
        (TypeChar::Float, 2) => real::<f16>(file, f64::from),
        (TypeChar::Int, 8) => real(file, |x: i64| x as f64),
        (TypeChar::Int, 4) => real::<i32>(file, f64::from),
        (TypeChar::Int, 2) => real::<i16>(file, f64::from),
        (TypeChar::Int, 1) => real::<i8>(file, f64::from),
        (TypeChar::Uint, 8) => real(file, |x: u64| x as f64),
        (TypeChar::Uint, 4) => real::<u32>(file, f64::from),
        (TypeChar::Uint, 2) => real::<u16>(file, f64::from),
        (TypeChar::Uint, 1) => real::<u8>(file, f64::from),
        (TypeChar::Bool, 1) => real::<bool>(file, f64::from),
        (TypeChar::Complex, 16) => complex(file, |z: Complex64| z),
        (TypeChar::Complex, 8) => complex(file, |z: Complex32| {
            Complex64::new(z.re.into(), z.im.into())
        }),
        _ => Err(not_numbers(format_args!("elements of the type `{kind}`"))),
    }
}

fn real<T: Deserialize>(
    file: NpyFile<&[u8]>,
    widen: fn(T) -> f64,
) -> Result<Vec<Complex64>, Diagnostic> {
    complex(file, |element| widen(element).into())
}

/// The list grows as elements are read, so a header that promises more allocates nothing.
fn complex<T: Deserialize>(
    file: NpyFile<&[u8]>,
    widen: impl Fn(T) -> Complex64,
) -> Result<Vec<Complex64>, Diagnostic> {
    let (mut values, promised) = (Vec::new(), file.len());
    for element in file.data().map_err(damaged)? {
        let element = element.map_err(|_| {
            damaged(format_args!(
                "only {} of its {promised} elements can be read",
                values.len()
            ))
        })?;
        values.push(widen(element));
    }
    Ok(values)
}

fn damaged(why: impl Display) -> Diagnostic {
    // The parser of headers draws the place of its complaint on further lines.
    let why = why.to_string();
    let why = why.lines().next().unwrap_or_default();
    Diagnostic::new(format!("the .npy file is damaged: {why}"))
        .help("save it again with numpy.save")
}

fn not_numbers(what: impl Display) -> Diagnostic {
    Diagnostic::new(format!(
        "the array holds {what}, which Keyloom does not read"
    ))
    .help("save the numbers alone, as array.astype(float)")
}
