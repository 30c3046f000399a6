//! The options that many commands have.

use std::path::PathBuf;

use keyloom::Diagnostic;
use keyloom::ckks::{Params, Randomness};
use keyloom::files::Provenance;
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
        Ok(self.load_for(&[], claims)?.0)
    }

    /// The same, for a command that goes on to read these keys and ciphertexts.
    pub fn load_for(
        &self,
        others: &[PathBuf],
        claims: &mut Claims,
    ) -> Result<(Params, Provenance), Diagnostic> {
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
        Ok(self.load_for(name, &[])?.0)
    }

    fn load_for(&self, name: &str, others: &[PathBuf]) -> Result<(Params, Provenance), Diagnostic> {
        let mut files = Provenance::default();
        if let Some(release) = &self.openfhe {
            files.follow_openfhe(release)?;
        }
        others.iter().for_each(|path| files.survey(path));
        let params = files.load_params(name, self.insecure)?;
        warn(params.warnings());
        Ok((params, files))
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
    pub fn randomness(&self) -> std::io::Result<Randomness> {
        if self.seed.is_some() {
            warn(&[Diagnostic::new(
                "--seed is for tests: whoever guesses the seed can decrypt",
            )]);
        }
        Randomness::new(self.seed)
    }
}
