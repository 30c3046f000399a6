//! `keyloom keygen`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use keyloom::files::KeyFolder;
use keyloom_ckks::{KeyId, Params};
use keyloom_compiler::Program;
use keyloom_input::{Diagnostic, Source};
use serde_json::json;

use super::numbers::NumberArgs;
use super::options::SeedArg;
use super::program::Folder;
use super::progress::Stage;
use super::{Claims, ParamsArg, Report};

/// Make a secret key, a public key, and the evaluation keys that `run` needs
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    params: ParamsArg,

    /// The folder for secret.key, public.key and eval.key
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Make keys for rotations by these steps, as in 1,2,-3
    #[arg(
        long,
        value_name = "STEPS",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    rotations: Vec<i64>,

    /// Make the key for conjugation
    #[arg(long)]
    conjugation: bool,

    /// Make the keys that this program needs
    #[arg(long = "for", value_name = "PROGRAM")]
    programs: Vec<PathBuf>,

    #[command(flatten)]
    numbers: NumberArgs,

    /// Keep the keys that are in DIR, and add to its eval.key
    #[arg(long)]
    extend: bool,

    #[command(flatten)]
    seed: SeedArg,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let params = self.params.load(claims)?;
        let mut ids = self.wanted(&params)?;
        let randomness = self.seed.randomness()?;
        let folder = match self.extend {
            true => KeyFolder::open(&self.out, &params, randomness)?,
            false => KeyFolder::new(&self.out, &params, randomness)?,
        };
        ids.extend(folder.keys());
        let mut stage = Stage::counting("Making evaluation keys", "keys", Some(ids.len() as u64));
        folder.write(&ids, &mut |done| stage.reach(done as u64))?;

        let names: Vec<String> = ids.iter().map(|&id| params.describe_key(id)).collect();
        let [secret, public, eval] =
            KeyFolder::paths(&self.out).map(|path| path.display().to_string());
        let listed = match names.is_empty() {
            true => "no keys, as a chain of one prime can't switch any".to_owned(),
            false => names.join(", "),
        };
        let text =
            format!("{secret}: decrypts; keep it private\n{public}: encrypts\n{eval}: {listed}");
        let fields = json!({
            "secret_key": secret, "public_key": public, "eval_key": eval, "keys": names,
            "fingerprint": folder.fingerprint().to_string(),
        });
        Report::new(&fields, text)
    }

    fn wanted(&self, params: &Params) -> Result<BTreeSet<KeyId>, Diagnostic> {
        let rotations = self
            .rotations
            .iter()
            .map(|&steps| params.rotation_element(steps));
        let conjugation = self.conjugation.then(|| params.conjugation_element());
        // A rotation by no slots needs no key.
        let elements = rotations.filter(|&element| element != 1).chain(conjugation);
        let mut ids: BTreeSet<KeyId> = elements.map(KeyId::Galois).collect();
        if !params.wide_p().is_empty() {
            ids.insert(KeyId::Relinearise);
        } else if let Some(&id) = ids.first() {
            return Err(Diagnostic::new(format!(
                "there can be no key for {}: the chain has one prime, and switching keys needs a second",
                params.describe_key(id)
            ))
            .in_file(params.name())
            .help("add a prime to coeff_modulus, or leave out --rotations and --conjugation"));
        }
        for path in &self.programs {
            let mut folder = Folder::beside(path, &self.numbers);
            ids.extend(
                Program::new(params)
                    .parse(&Source::read(path)?, &mut folder)?
                    .keys(),
            );
        }
        Ok(ids)
    }
}
