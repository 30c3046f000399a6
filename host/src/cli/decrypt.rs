//! `keyloom decrypt`.

use std::path::{Path, PathBuf};

use keyloom::files::write_npy;
use keyloom::keys::SecretKey;
use keyloom::{Encrypted, Shape, names};
use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, write_streamed};
use serde_json::json;

use super::{Claims, ParamsArg, Report};

/// Decrypt a ciphertext to numbers, one a line, or a tensor to its rows
#[derive(clap::Args)]
pub struct Args {
    /// The ciphertext
    #[arg(value_name = "FILE")]
    ciphertext: PathBuf,

    #[command(flatten)]
    params: ParamsArg,

    /// The secret key, or TenSEAL's context that holds it
    #[arg(long, value_name = "FILE")]
    key: PathBuf,

    /// Write the numbers to this text, CSV or .npy file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Give a vector's first N slots [default: the length that a program declared, or else all]
    #[arg(long, value_name = "N")]
    count: Option<usize>,

    /// Round to this many decimal places
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u8).range(0..=17))]
    digits: Option<u8>,

    /// Give the imaginary parts too, as in 1.5-2i
    #[arg(long)]
    complex: bool,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let others = std::slice::from_ref(&self.ciphertext);
        let setup = self.params.load_for(others, claims)?;
        let params = setup.params();
        if let Some(count) = self
            .count
            .filter(|count| !(1..=params.slots()).contains(count))
        {
            let cause = format!(
                "--count {count} is outside 1 to {}, the number of slots",
                params.slots()
            );
            return Err(Diagnostic::new(cause).into());
        }
        if let Some(out) = &self.out {
            claims.read("the ciphertext", &self.ciphertext);
            claims.write("the output", out)?;
        }
        let key = SecretKey::read(&self.key, &setup)?;
        let encrypted = key.read_to_decrypt(&self.ciphertext)?;
        let shape = self.shape(&encrypted)?;
        let values: Vec<Complex64> = key.decrypt(&encrypted)?[..shape.iter().product()]
            .iter()
            .map(|value| Complex64::new(self.round(value.re), self.round(value.im)))
            .collect();

        let Shape { level, scale } = encrypted.level_and_scale();
        let mut fields = json!({ "level": level, "scale": scale });
        fields["values"] = values.iter().map(|value| value.re).collect();
        if let Some(length) = encrypted.lengths().known() {
            fields["length"] = length.into();
        }
        if self.complex {
            fields["imaginary"] = values.iter().map(|value| value.im).collect();
        }
        let mut contents = format!("{} slots", values.len());
        if encrypted.layout().is_some() {
            fields["shape"] = shape.as_slice().into();
            contents = format!("shape {}", names::shape(&shape));
        }
        let Some(out) = &self.out else {
            return Report::new(&fields, self.text(&shape, &values));
        };
        self.write(out, &shape, &values)?;
        Report::new(&fields, format!("{}: {contents}", out.display()))
    }

    /// That of the values which are wanted.
    fn shape(&self, encrypted: &Encrypted) -> Result<Vec<usize>, Diagnostic> {
        let slots = encrypted.setup().params().slots();
        match (encrypted.layout(), self.count) {
            (None, count) => Ok(vec![
                count.or(encrypted.lengths().declared).unwrap_or(slots),
            ]),
            (Some(layout), None) => Ok(layout.shape().to_vec()),
            (Some(_), Some(_)) => Err(Diagnostic::new(
                "--count is for a vector, and this is a tensor",
            )
            .in_file(self.ciphertext.display())
            .help("leave it out")),
        }
    }

    /// A vector is a column. Otherwise the last axis runs along a line.
    fn text(&self, shape: &[usize], values: &[Complex64]) -> String {
        let width = match shape {
            [_, .., last] => *last,
            _ => 1,
        };
        let cell = |value: &Complex64| match self.complex {
            true => value.to_string(),
            false => value.re.to_string(),
        };
        let line = |row: &[Complex64]| Vec::from_iter(row.iter().map(cell)).join(",") + "\n";
        values.chunks(width).map(line).collect()
    }

    fn write(&self, path: &Path, shape: &[usize], values: &[Complex64]) -> std::io::Result<()> {
        let is_npy = path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("npy"));
        write_streamed(path, |out| match (is_npy, self.complex) {
            (true, true) => write_npy(out, shape, values.iter().copied()),
            (true, false) => write_npy(out, shape, values.iter().map(|value| value.re)),
            (false, _) => out.write_all(self.text(shape, values).as_bytes()),
        })
    }

    fn round(&self, value: f64) -> f64 {
        let Some(digits) = self.digits.map(usize::from) else {
            return value;
        };
        // Adding zero turns -0 into 0.
        format!("{value:.digits$}").parse().unwrap_or(value) + 0.0
    }
}
