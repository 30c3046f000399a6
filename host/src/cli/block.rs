//! `keyloom generate --block`.

use std::path::PathBuf;

use clap::ValueEnum;
use keyloom::files::NumberOptions;
use keyloom_generator::arith::{Barrett, Block, Montgomery, Solinas};
use keyloom_generator::{FileSet, Permutation};
use keyloom_input::Diagnostic;

const DEFAULT_BITS: u32 = 32;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// a b mod q, for a q given at run time
    Barrett,
    /// a b / R mod q, for a q given at run time
    Montgomery,
    /// a b mod t, for a fixed t just below a power of two
    Solinas,
    /// The forward and inverse NTT butterfly, with a Barrett multiplier
    Butterfly,
    /// Any fixed permutation of a stream of words
    Permutation,
}

#[derive(clap::Args)]
#[command(next_help_heading = "One block")]
pub struct BlockArgs {
    /// Write only this block, with a self-checking testbench
    #[arg(long, value_name = "KIND", required = false)]
    block: Kind,

    /// The width of the operands, 16 to 64, or of a permutation's words [default: 32]
    #[arg(long, value_name = "W")]
    bits: Option<u32>,

    /// Barrett and butterfly: take moduli of K to W bits [default: W]
    #[arg(long, value_name = "K")]
    least_bits: Option<u32>,

    /// Montgomery: take only moduli that are 1 mod 2^K, and save DSPs. 17 suits the DSP best
    #[arg(long, value_name = "K")]
    word_bits: Option<u32>,

    /// Solinas: the modulus, in decimal or with 0x
    #[arg(long, value_name = "T", value_parser = integer)]
    prime: Option<u64>,

    /// Permutation: a file of numbers, with each output word's index in the input
    #[arg(long, value_name = "FILE")]
    order: Option<PathBuf>,

    /// Permutation: the words that pass in each cycle, a power of two from 2 to 256
    #[arg(long, value_name = "L")]
    lanes: Option<usize>,
}

fn integer(text: &str) -> Result<u64, std::num::ParseIntError> {
    match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16),
        None => text.parse(),
    }
}

impl BlockArgs {
    pub fn has_order(&self) -> bool {
        self.order.is_some()
    }

    pub fn files(&self, reading: &NumberOptions) -> Result<FileSet, Diagnostic> {
        self.refuse_foreign_options()?;
        let block = match self.block {
            Kind::Barrett => Block::Barrett(self.barrett()?),
            Kind::Butterfly => Block::Butterfly(self.barrett()?),
            Kind::Montgomery => Block::Montgomery(self.montgomery()?),
            Kind::Solinas => Block::Solinas(self.solinas()?),
            Kind::Permutation => return Ok(self.permutation(reading)?.files()),
        };
        Ok(block.files())
    }

    fn refuse_foreign_options(&self) -> Result<(), Diagnostic> {
        use Kind::{Barrett, Butterfly, Montgomery, Permutation, Solinas};
        let options: [(&str, bool, &[Kind]); _] = [
            (
                "--bits",
                self.bits.is_some(),
                &[Barrett, Butterfly, Montgomery, Permutation],
            ),
            (
                "--least-bits",
                self.least_bits.is_some(),
                &[Barrett, Butterfly],
            ),
            ("--word-bits", self.word_bits.is_some(), &[Montgomery]),
            ("--prime", self.prime.is_some(), &[Solinas]),
            ("--order", self.order.is_some(), &[Permutation]),
            ("--lanes", self.lanes.is_some(), &[Permutation]),
        ];
        match options
            .iter()
            .find(|(_, given, kinds)| *given && !kinds.contains(&self.block))
        {
            Some((option, ..)) => Err(Diagnostic::new(format!(
                "{option} doesn't apply to this block"
            ))
            .help("remove it")),
            None => Ok(()),
        }
    }

    fn width(&self) -> Result<u32, Diagnostic> {
        match self.bits.unwrap_or(DEFAULT_BITS) {
            bits @ 16..=64 => Ok(bits),
            bits => Err(out_of_range("--bits", bits, 16, 64)),
        }
    }

    fn barrett(&self) -> Result<Barrett, Diagnostic> {
        let width = self.width()?;
        let least = self.least_bits.unwrap_or(width);
        Barrett::new(least..=width).ok_or_else(|| out_of_range("--least-bits", least, 3, width))
    }

    fn montgomery(&self) -> Result<Montgomery, Diagnostic> {
        let width = self.width()?;
        let word = self.word_bits.unwrap_or(1);
        let multiplier = match word {
            1 => Montgomery::general(width),
            _ => Montgomery::word_level(width, word),
        };
        multiplier.ok_or_else(|| out_of_range("--word-bits", word, 1, width - 1))
    }

    fn permutation(&self, reading: &NumberOptions) -> Result<Permutation, Diagnostic> {
        let (Some(order), Some(lanes)) = (&self.order, self.lanes) else {
            return Err(
                Diagnostic::new("a permutation needs its order and its lanes")
                    .help("add, for example, --order order.txt --lanes 8"),
            );
        };
        super::order::read(order, reading, lanes, self.bits.unwrap_or(DEFAULT_BITS))
    }

    fn solinas(&self) -> Result<Solinas, Diagnostic> {
        let Some(prime) = self.prime else {
            return Err(Diagnostic::new("a Solinas multiplier needs its modulus")
                .help("add, for example, --prime 0xffffffff00000001"));
        };
        Solinas::new(prime).ok_or_else(|| {
            Diagnostic::new(format!(
                "{prime} is not 2^w - d for a d with d (d + 1) <= {prime}"
            ))
            .help("use --block barrett or --block montgomery, which take any odd modulus")
        })
    }
}

fn out_of_range(option: &str, value: u32, least: u32, most: u32) -> Diagnostic {
    Diagnostic::new(format!("{option} {value} is outside {least} to {most}"))
        .help(format!("use {option} {}", value.clamp(least, most)))
}
