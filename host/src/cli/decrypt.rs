//! `keyloom decrypt`.

use std::path::PathBuf;

use keyloom::keys::SecretKey;
use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, write_atomically};
use serde_json::json;

use super::{Claims, ParamsArg, Report};

/// Decrypt a ciphertext to numbers, one a line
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

    /// Write the numbers to this text or CSV file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Give the first N slots [default: the length that a program declared, or else all]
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
        let (ciphertext, lengths) = (encrypted.ciphertext(), encrypted.lengths());
        let count = self.count.or(lengths.declared).unwrap_or(params.slots());
        let slots: Vec<Complex64> = key.decrypt(&encrypted)?[..count]
            .iter()
            .map(|slot| Complex64::new(self.round(slot.re), self.round(slot.im)))
            .collect();

        let lines = slots.iter().map(|slot| match self.complex {
            true => format!("{slot}\n"),
            false => format!("{}\n", slot.re),
        });
        let mut text: String = lines.collect();
        let mut fields = json!({ "level": ciphertext.level(), "scale": ciphertext.scale() });
        fields["values"] = slots.iter().map(|slot| slot.re).collect();
        if let Some(length) = lengths.known() {
            fields["length"] = length.into();
        }
        if self.complex {
            fields["imaginary"] = slots.iter().map(|slot| slot.im).collect();
        }
        if let Some(out) = &self.out {
            write_atomically(out, &text)?;
            text = format!("{}: {count} slots", out.display());
        }
        Report::new(&fields, text)
    }

    fn round(&self, value: f64) -> f64 {
        let Some(digits) = self.digits.map(usize::from) else {
            return value;
        };
        // Adding zero turns -0 into 0.
        format!("{value:.digits$}").parse().unwrap_or(value) + 0.0
    }
}
