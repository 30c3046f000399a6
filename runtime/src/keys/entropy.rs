//! Where keys and encryptions get their randomness.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use keyloom_ckks::Randomness;

/// The randomness of keys and encryptions. Its copies give the same keys, and never the same encryption.
#[derive(Clone, Debug)]
pub struct Entropy {
    pub(super) keys: Arc<Randomness>,
    /// With no seed each encryption asks the system, or forked processes would repeat each other.
    encryptions: Option<Arc<Mutex<Randomness>>>,
}

impl Entropy {
    /// The operating system's, or with a seed the same every time. Whoever guesses a seed can decrypt.
    pub fn new(seed: Option<u64>) -> io::Result<Self> {
        Ok(Self {
            keys: Randomness::new(seed)?.into(),
            encryptions: seed.map(|seed| Mutex::new(Randomness::from_seed(seed)).into()),
        })
    }

    pub(super) fn for_encryption<T>(
        &self,
        encrypt: impl FnOnce(&mut Randomness) -> T,
    ) -> io::Result<T> {
        Ok(match &self.encryptions {
            Some(seeded) => encrypt(&mut seeded.lock().unwrap_or_else(PoisonError::into_inner)),
            None => encrypt(&mut Randomness::from_os()?),
        })
    }
}
