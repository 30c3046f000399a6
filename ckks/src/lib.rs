//! The RNS-CKKS golden model, with hybrid (HKS) and key-decomposition (KLSS) key switching.
//!
//! Every result is defined in integers, so the accelerator must match it bit for bit.
//!
//! ```
//! use keyloom_ckks::{Context, KeyId, KlssKey, Params, Randomness};
//!
//! let params = Params::load("toy")?;
//! let context = Context::new(params.clone());
//! let mut randomness = Randomness::from_os()?;
//! let secret = context.secret_key(&randomness);
//! let public = context.public_key(&secret, &randomness);
//! let key = context.hybrid_key(&secret, KeyId::Relinearise, &randomness);
//!
//! let plaintext = context.encode(&[1.5, -2.0], params.top_level(), params.scale())?;
//! let x = context.encrypt(&public, &plaintext, &mut randomness);
//! let square = context.mul(&x, &x, &key);
//! assert_eq!(square, context.mul(&x, &x, &KlssKey::derive(&context, &key)));
//!
//! let values = context.decode(&context.decrypt(&secret, &context.rescale(&square)?));
//! assert!((values[0] - 2.25).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod context;
mod conventions;
mod embedding;
mod encoding;
mod encryption;
mod evaluation;
mod extended;
mod keys;
mod kinds;
#[doc(hidden)]
pub mod modular;
mod params;
mod poly;
mod random;
#[cfg(test)]
mod reference;
mod ring;
mod slot_embedding;
mod switching;

pub use context::Context;
pub use conventions::Conventions;
#[doc(hidden)]
pub use conventions::{Permutes, Rules};
#[doc(hidden)]
pub use extended::Diagonal;
pub use keys::{HybridKey, PublicKey, SecretKey};
pub use kinds::{KeyId, Level, Method};
pub use num_complex::Complex64;
pub use params::{BootstrapLayout, Params};
#[doc(hidden)]
pub use params::{OpenFheContext, Report, Scaling, Technique};
pub use poly::{Ciphertext, Plaintext, Poly};
pub use random::Randomness;
#[doc(hidden)]
pub use ring::OverflowCount;
pub use switching::{KlssKey, SwitchingKey};
