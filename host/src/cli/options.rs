//! The options that many commands have.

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
        self.load_into(&mut Provenance::default(), claims)
    }

    /// The same, for a command whose output takes after the files that it read.
    pub fn load_into(
        &self,
        files: &mut Provenance,
        claims: &mut Claims,
    ) -> Result<Params, Diagnostic> {
        claims.read("the parameters", &self.params);
        self.security.load_into(files, &self.params)
    }
}

#[derive(clap::Args)]
pub struct SecurityArg {
    /// Accept SEAL parameters that are below 128-bit security
    #[arg(long, display_order = 90)]
    insecure: bool,
}

impl SecurityArg {
    pub fn load(&self, name: &str) -> Result<Params, Diagnostic> {
        self.load_into(&mut Provenance::default(), name)
    }

    fn load_into(&self, files: &mut Provenance, name: &str) -> Result<Params, Diagnostic> {
        files
            .load_params(name, self.insecure)
            .inspect(|params| warn(params.warnings()))
    }
}

pub fn params_help() -> String {
    let presets: Vec<_> = Params::presets().collect();
    format!(
        "A parameter file (TOML or SEAL's), or a preset: {}",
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
