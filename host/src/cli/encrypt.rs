//! `keyloom encrypt`.

use std::path::PathBuf;

use keyloom::files::{Format, Lengths, Provenance};
use keyloom_ckks::{Context, Level};
use serde_json::json;

use super::numbers::NumberArgs;
use super::options::SeedArg;
use super::{Claims, ParamsArg, Report};

/// Encrypt a text or CSV file of numbers, one to a slot
#[derive(clap::Args)]
pub struct Args {
    /// The numbers. Slots past the last one hold zero
    #[arg(value_name = "FILE")]
    numbers: PathBuf,

    #[command(flatten)]
    params: ParamsArg,

    /// The public key
    #[arg(long, value_name = "FILE")]
    key: PathBuf,

    /// Where to write the ciphertext
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// The level to encrypt at [default: the top, or where a bootstrap ends]
    #[arg(long, value_name = "L")]
    level: Option<usize>,

    /// log2 of the scale [default: that of the parameters]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u32).range(1..=256))]
    scale_bits: Option<u32>,

    #[command(flatten)]
    reading: NumberArgs,

    #[command(flatten)]
    seed: SeedArg,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let mut files = Provenance::default();
        let params = self.params.load_into(&mut files, claims)?;
        let level = self.level.map_or(params.fresh_level(), Level);
        params.check_level(level)?;
        let scale = self
            .scale_bits
            .map_or(params.scale(), |bits| f64::from(bits).exp2());
        claims.read("the numbers", &self.numbers);
        claims.write("the output", &self.out)?;
        let key = files.read_public_key(&self.key, &params)?;
        let numbers = self.reading.read(&self.numbers)?;

        let context = Context::new(params.clone());
        let plaintext = numbers.encode(&context, level, scale)?;
        let ciphertext = context.encrypt(&key, &plaintext, &mut self.seed.randomness()?);
        let format = Format::of(&params);
        let lengths = Lengths::new(Some(numbers.values.len()), None);
        files.write_ciphertext(&self.out, &params, &ciphertext, lengths)?;

        let (count, slots, out) = (
            numbers.values.len(),
            params.slots(),
            self.out.to_string_lossy(),
        );
        let fields = json!({
            "out": out, "format": format, "count": count, "slots": slots, "level": level, "scale": scale,
        });
        Report::new(
            &fields,
            format!("{out}: {count} of {slots} slots filled, at level {level}"),
        )
    }
}
