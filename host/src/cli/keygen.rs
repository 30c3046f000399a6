//! `keyloom keygen`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use keyloom::keys::{KeyFolder, SecretKey, WantedKeys};
use keyloom_ckks::{KeyId, Params};
use keyloom_input::Diagnostic;
use serde_json::json;

use super::numbers::NumberArgs;
use super::options::SeedArg;
use super::program;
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
        let setup = self.params.load_for(&[], claims)?;
        let (params, folder) = (setup.params(), KeyFolder::new(&self.out));
        let (wanted, entropy) = (self.wanted(params, claims)?, self.seed.entropy()?);
        let mut stage = None;
        let progress = &mut |done: usize, total: usize| {
            let begin = || Stage::counting("Making evaluation keys", "keys", Some(total as u64));
            stage.get_or_insert_with(begin).reach(done as u64);
            Ok(())
        };
        let (secret, ids) = if self.extend {
            folder.extend(&setup, wanted, &entropy, progress)?
        } else {
            let secret = SecretKey::generate(&setup, &entropy)?;
            let eval = secret.eval_keys(wanted.clone(), &entropy)?;
            folder.create(&secret, &secret.public_key(&entropy), &eval, progress)?;
            (secret, wanted)
        };

        let names: Vec<String> = ids.iter().map(|&id| params.describe_key(id)).collect();
        let fingerprint = secret.fingerprint().to_string();
        let [secret, public, eval] =
            [folder.secret, folder.public, folder.eval].map(|path| path.display().to_string());
        let listed = match names.is_empty() {
            true => "no keys, as Keyloom can switch none under these parameters".to_owned(),
            false => names.join(", "),
        };
        let text =
            format!("{secret}: decrypts; keep it private\n{public}: encrypts\n{eval}: {listed}");
        let fields = json!({
            "secret_key": secret, "public_key": public, "eval_key": eval, "keys": names,
            "fingerprint": fingerprint,
        });
        Report::new(&fields, text)
    }

    fn wanted(&self, params: &Params, claims: &mut Claims) -> Result<BTreeSet<KeyId>, Diagnostic> {
        let mut wanted = WantedKeys::default();
        (wanted.rotations, wanted.conjugation) = (self.rotations.clone(), self.conjugation);
        for path in &self.programs {
            let graph = program::read(path, &self.numbers, claims)?;
            wanted.others.extend(graph.program(params)?.keys());
        }
        Ok(wanted.ids(params))
    }
}
