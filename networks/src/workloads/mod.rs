//! Neural networks that classify encrypted images. Their weights are in the clear.

mod convolution;
mod diagonals;
mod lola;
mod resnet;

use keyloom_ckks::Params;
use keyloom_compiler::Program;
use keyloom_input::Diagnostic;

pub use self::lola::Lola;
pub use self::resnet::ResNet;
use crate::Slots;

/// The name of the one output of a network's program.
pub const LOGITS: &str = "logits";

/// A network, both in the clear and as a program. An image is bytes: by channel, row and column.
pub trait Network {
    /// The network on ciphertexts, from what [`Network::pack`] gives to [`LOGITS`].
    fn program(&self, params: &Params) -> Result<Program, Diagnostic>;

    /// The program's inputs for an image. Refuses one that the program would get wrong.
    fn pack(&self, params: &Params, image: &[u8]) -> Result<Slots, Diagnostic>;

    /// The logits, from the decrypted slots of the program's output.
    fn unpack(&self, slots: &[f64]) -> Vec<f64>;

    /// The logits of the network as it was trained, with nothing approximated or encrypted.
    fn plain(&self, image: &[u8]) -> Result<Vec<f64>, Diagnostic>;

    /// What the program computes but for noise, in floating point. None if it approximates nothing.
    fn polynomial(
        &self,
        _params: &Params,
        _image: &[u8],
    ) -> Result<Option<Approximation>, Diagnostic> {
        Ok(None)
    }
}

/// What a network makes of an image when its activations are polynomials.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Approximation {
    /// None if the image leaves the range in which the polynomials hold.
    pub logits: Option<Vec<f64>>,
}

/// The class with the largest logit.
pub fn predict(logits: &[f64]) -> usize {
    let classes = 0..logits.len();
    let best = classes.max_by(|&a, &b| logits[a].total_cmp(&logits[b]));
    best.unwrap_or_default()
}

/// An image's bytes, from 0 to 1.
fn intensities(image: &[u8], expected: usize) -> Result<Vec<f64>, Diagnostic> {
    if image.len() != expected {
        return Err(Diagnostic::new(format!(
            "the image has {} bytes, and the network takes {expected}",
            image.len()
        )));
    }
    Ok(image.iter().map(|&byte| f64::from(byte) / 255.0).collect())
}
