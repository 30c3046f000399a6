//! Keys that know their parameters and their secret, and the folder that holds them.
//!
//! Each can be read from Keyloom's files or another library's. Keys of different secrets or parameters
//! are refused wherever they meet. [`Client`](crate::Client) puts them together for one program.

mod entropy;
mod eval;
mod folder;
mod public;
mod secret;

pub use self::entropy::Entropy;
pub use self::eval::{EvalKeys, KeyProgress, WantedKeys};
pub use self::folder::KeyFolder;
pub use self::public::PublicKey;
pub use self::secret::SecretKey;
