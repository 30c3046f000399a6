//! The options that many commands have.

use std::path::PathBuf;

use keyloom::ckks::Params;
use keyloom::keys::Entropy;
use keyloom::{Diagnostic, Setup, SetupOptions};
use keyloom_generator::Board;

use super::claims::Claims;
use super::report::warn;

/// The `--board` option.
#[derive(clap::Args)]
pub struct BoardArg {
    /// The card: a board file, or a preset: u280, u55c
    #[arg(long, value_name = "BOARD", default_value = "u280")]
    board: String,
}

impl BoardArg {
    pub fn load(&self) -> Result<Board, Diagnostic> {
        Board::load(&self.board)
    }
}

/// The `--params` option.
#[derive(clap::Args)]
pub struct ParamsArg {
    #[arg(long, value_name = "PARAMS", help = params_help())]
    params: String,

    #[command(flatten)]
    security: SecurityArg,
}

impl ParamsArg {
    /// Loads the set, and prints its warnings.
    pub fn load(&self, claims: &mut Claims) -> Result<Params, Diagnostic> {
        Ok(self.load_for(&[], claims)?.params().clone())
    }

    /// The same, for a command that goes on to read these keys and ciphertexts.
    pub fn load_for(&self, others: &[PathBuf], claims: &mut Claims) -> Result<Setup, Diagnostic> {
        claims.read("the parameters", &self.params);
        self.security.load_for(&self.params, others)
    }
}

#[derive(clap::Args)]
pub struct SecurityArg {
    /// Accept another library's parameters that are below 128-bit security
    #[arg(long, display_order = 90)]
    insecure: bool,

    /// Give the bits of this release of OpenFHE, such as 1.5 [default: the latest that the files allow]
    #[arg(long, value_name = "RELEASE", display_order = 91)]
    openfhe: Option<String>,
}

impl SecurityArg {
    pub fn load(&self, name: &str) -> Result<Params, Diagnostic> {
        Ok(self.load_for(name, &[])?.params().clone())
    }

    fn load_for(&self, name: &str, others: &[PathBuf]) -> Result<Setup, Diagnostic> {
        let mut options = SetupOptions::default();
        options.insecure = self.insecure;
        options.openfhe.clone_from(&self.openfhe);
        options.samples.extend(others.iter().map(Into::into));
        Setup::read(name, &options).inspect(|setup| warn(setup.params().warnings()))
    }
}

pub fn params_help() -> String {
    let presets: Vec<_> = Params::presets().collect();
    format!(
        "A parameter file (TOML, SEAL's, or the context of OpenFHE, TenSEAL or Pyfhel), or a preset: {}",
        presets.join(", ")
    )
}

/// The `--seed` option of the commands whose keys and ciphertexts are kept.
#[derive(clap::Args)]
pub struct SeedArg {
    /// Make the same files every time, for tests: whoever guesses the seed can decrypt
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl SeedArg {
    pub fn entropy(&self) -> std::io::Result<Entropy> {
        if self.seed.is_some() {
            warn(&[Diagnostic::new(
                "--seed is for tests: whoever guesses the seed can decrypt",
            )]);
        }
        Entropy::new(self.seed)
    }
}
