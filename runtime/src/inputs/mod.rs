//! A program's inputs, from numbers in the clear to the ciphertexts that a run is given.

mod arguments;
mod columns;
mod data;
mod declared;
mod encryptor;

pub use self::arguments::{Admitted, Arguments};
pub use self::columns::TableReader;
pub use self::data::Data;
pub use self::declared::unknown_name;
pub use self::encryptor::{Encryption, Encryptor};
