//! What a library's context leaves open, and other files or the user must tell.

use keyloom_ckks::Conventions;
use keyloom_input::Diagnostic;

#[derive(Clone, Debug, Default)]
pub(crate) struct Signs {
    /// The release that the user named.
    pub chosen: Option<Conventions>,
    /// The latest release that can have written the files, if it isn't the latest of all.
    pub release: Option<Conventions>,
    /// The tag of the keys to take.
    pub tag: Option<String>,
    /// Those of the first ciphertext.
    pub slots: Option<usize>,
    /// Whether ciphertexts have the order of OpenFHE up to 1.3.0. A public key of 1.3.0 doesn't show it.
    pub has_early_order: bool,
}

impl Signs {
    pub fn follow_openfhe(&mut self, release: &str) -> Result<(), Diagnostic> {
        let parts: Vec<&str> = release.split('.').collect();
        self.chosen = Some(match parts[..] {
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
        self.has_early_order = parts.starts_with(&["1", "3", "0"]);
        Ok(())
    }

    /// The name by which [`Signs::follow_openfhe`] would come to these conventions and this order.
    pub fn openfhe_release(&self, conventions: Conventions) -> Option<&'static str> {
        match conventions {
            Conventions::OpenFhe12 => Some("1.2"),
            Conventions::OpenFhe15 if self.has_early_order => Some("1.3.0"),
            Conventions::OpenFhe15 => Some("1.5"),
            Conventions::OpenFhe16 => Some("1.6"),
            _ => None,
        }
    }

    pub fn note_release(&mut self, release: Conventions) {
        if release != Conventions::OpenFhe16 && self.release != Some(Conventions::OpenFhe12) {
            self.release = Some(release);
        }
    }
}
