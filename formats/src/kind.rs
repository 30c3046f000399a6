//! What a file holds, and what to say when that isn't what was asked for.

use std::fmt;

use keyloom_input::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Parameters,
    SecretKey,
    PublicKey,
    EvaluationKeys,
    Ciphertext,
    /// Ciphertexts with a shape and a layout.
    Tensor,
    /// One of SEAL's encoded plaintexts.
    Plaintext,
    Numbers,
    /// No library's, and so perhaps text.
    Unknown,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Parameters => "parameters",
            Self::SecretKey => "a secret key",
            Self::PublicKey => "a public key",
            Self::EvaluationKeys => "evaluation keys",
            Self::Ciphertext => "a ciphertext",
            Self::Tensor => "an encrypted tensor",
            Self::Plaintext => "an encoded plaintext",
            Self::Numbers => "numbers",
            Self::Unknown => "nothing that Keyloom, SEAL, TenSEAL or OpenFHE wrote",
        })
    }
}

impl Kind {
    /// The refusal of a file of this kind, given in place of `wanted`.
    pub fn instead_of(self, wanted: Self) -> Diagnostic {
        let help = match (self, wanted) {
            (Self::SecretKey, Self::EvaluationKeys) => {
                "a run never needs the secret key, so keep it private; pass eval.key, or a library's \
                 relinearisation and rotation keys"
            }
            (_, Self::EvaluationKeys) => {
                "pass eval.key from `keyloom keygen`, or a library's relinearisation and rotation keys"
            }
            (_, Self::SecretKey) => {
                "pass secret.key from `keyloom keygen`, or a library's secret key"
            }
            (_, Self::PublicKey) => {
                "pass public.key from `keyloom keygen`, or a library's public key"
            }
            (Self::Tensor, Self::Ciphertext) => "read it with `Encrypted::read`",
            (_, Self::Ciphertext) => "make one from a file of numbers with `keyloom encrypt`",
            (_, Self::Parameters) => {
                "pass a preset, a TOML file, SEAL's EncryptionParameters, or a serialised context"
            }
            _ => "pass a text or CSV file",
        };
        Diagnostic::new(format!("expected {wanted}, but the file holds {self}")).help(help)
    }
}
