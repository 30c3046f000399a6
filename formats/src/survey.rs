//! What OpenFHE's context leaves open: the release, the slots, and whose keys are wanted.

use std::path::Path;

use keyloom_ckks::Conventions;
use keyloom_input::Diagnostic;

use super::Provenance;
use super::opened::{Binary, Opened};

impl Provenance {
    /// Follows this release of OpenFHE, from `1.2` to `1.6`, whatever the files show.
    ///
    /// Releases 1.5 and 1.6 write the same files, and compute different bits. Call this before
    /// [`Provenance::load_params`], which otherwise takes the latest release that the files allow.
    /// A third number matters only in `1.3.0`, whose ciphertexts have a layout that its keys don't show.
    pub fn follow_openfhe(&mut self, release: &str) -> Result<(), Diagnostic> {
        let parts: Vec<&str> = release.split('.').collect();
        self.openfhe_release = Some(match parts[..] {
            ["1", "2", ..] => Conventions::OpenFhe12,
            ["1", "3" | "4" | "5", ..] => Conventions::OpenFhe15,
            ["1", "6", ..] => Conventions::OpenFhe16,
            _ => {
                return Err(
                    Diagnostic::new(format!("Keyloom follows no OpenFHE `{release}`"))
                        .help("give a release from 1.2 to 1.6"),
                );
            }
        });
        self.signs.has_early_order = parts.starts_with(&["1", "3", "0"]);
        Ok(())
    }

    /// Looks at a key or a ciphertext that will be read later. Call it before [`Provenance::load_params`].
    ///
    /// If the file is OpenFHE's, it may show an earlier release. The first ciphertext also sets the
    /// slots, and the tag of the keys to take. A pipe, or a file that can't be read, is passed over.
    pub fn survey(&mut self, path: &Path) {
        if (self.in_memory.is_some() || path.is_file())
            && let Ok(Opened::Binary {
                file: Binary::OpenFhe(file),
                ..
            }) = self.open(path, None)
        {
            file.survey(&mut self.signs);
        }
    }
}
