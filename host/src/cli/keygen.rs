//! `keyloom keygen`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use keyloom::files;
use keyloom_ckks::{Context, KeyId, Params};
use keyloom_compiler::Program;
use keyloom_input::{Diagnostic, Source, check_writable};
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
        let [secret_path, public_path, eval_path] =
            ["secret.key", "public.key", "eval.key"].map(|name| self.out.join(name));
        let context = Context::new(params.clone());
        let randomness = self.seed.randomness()?;

        let (secret, mut old) = if self.extend {
            let secret = files::read_secret_key(&secret_path, &params)?;
            let old = if eval_path.exists() {
                files::read_keys(&[&eval_path], &params)?
            } else {
                BTreeMap::new()
            };
            (secret, old)
        } else {
            self.make_folder([&secret_path, &public_path, &eval_path])?;
            (context.secret_key(&randomness), BTreeMap::new())
        };
        ids.extend(old.keys());
        files::check_key_count(ids.len(), &params)?;
        check_writable(&eval_path)?;
        if !self.extend {
            // First, so that an interrupted run can go on with --extend.
            files::write_secret_key(&secret_path, &params, &secret)?;
        }
        if !public_path.exists() {
            files::write_public_key(
                &public_path,
                &params,
                &context.public_key(&secret, &randomness),
            )?;
        }

        let mut stage = Stage::counting("Making evaluation keys", "keys", Some(ids.len() as u64));
        let keys = ids.iter().enumerate().map(|(done, &id)| {
            stage.reach(done as u64);
            (
                id,
                old.remove(&id)
                    .unwrap_or_else(|| context.hybrid_key(&secret, id, &randomness)),
            )
        });
        files::write_keys(&eval_path, &params, keys)?;

        let names: Vec<String> = ids.iter().map(|&id| params.describe_key(id)).collect();
        let [secret, public, eval] =
            [&secret_path, &public_path, &eval_path].map(|path| path.to_string_lossy());
        let text = format!(
            "{secret}: decrypts; keep it private\n{public}: encrypts\n{eval}: {}",
            names.join(", ")
        );
        let fields =
            json!({ "secret_key": secret, "public_key": public, "eval_key": eval, "keys": names });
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
        let mut ids: BTreeSet<KeyId> = elements
            .map(KeyId::Galois)
            .chain([KeyId::Relinearise])
            .collect();
        for path in &self.programs {
            let inputs = BTreeMap::new();
            let mut folder = Folder::beside(path, &inputs, &self.numbers);
            ids.extend(
                Program::new(params)
                    .parse(&Source::read(path)?, &mut folder)?
                    .keys(),
            );
        }
        Ok(ids)
    }

    fn make_folder(&self, files: [&Path; 3]) -> Result<(), Diagnostic> {
        if let Some(old) = files.iter().find(|path| path.symlink_metadata().is_ok()) {
            let help = if *old == files[0] {
                "pass --extend to make more keys for this secret, or choose another folder"
            } else {
                "choose another folder"
            };
            return Err(
                Diagnostic::new("a key is already there, and keygen never overwrites one")
                    .in_file(old.display())
                    .help(help),
            );
        }
        fs::create_dir_all(&self.out).map_err(|error| {
            Diagnostic::new(format!("can't create the folder: {error}")).in_file(self.out.display())
        })
    }
}
