//! The body of a tensor's file: its shape, and then each ciphertext with what its slots hold.

use std::borrow::Borrow;
use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use keyloom_ckks::{Ciphertext, Params};
use keyloom_input::{Diagnostic, check_memory};

use super::header::Header;
use super::read::Body;
use super::write::Writer;
use crate::kind::Kind;
use crate::label::Fingerprint;
use crate::reader::{check_scale, corrupt};

/// As in NumPy. The compiler's limit is lower, and the runtime applies that.
const MOST_AXES: u32 = 64;

/// For each slot of a ciphertext, the row-major index of the value that it holds, if any.
type Packing = Vec<Option<u32>>;

/// A tensor as its file has it. Nothing has checked its indices against its shape.
pub struct StoredTensor {
    /// The length of each axis.
    pub shape: Vec<usize>,
    /// Each ciphertext, and what its slots hold.
    pub parts: Vec<(Packing, Ciphertext)>,
}

/// Writes a tensor. Only Keyloom's format has room for one, whatever the parameters.
pub fn write_tensor(
    out: &mut dyn Write,
    params: &Params,
    secret: Option<Fingerprint>,
    shape: &[usize],
    parts: impl ExactSizeIterator<Item = (Packing, impl Borrow<Ciphertext>)>,
) -> io::Result<()> {
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = Header::new(Kind::Tensor, params, parts.len(), secret);
    let mut writer = Writer::start(out, params, &header)?;
    for &field in [params.slots(), shape.len()].iter().chain(shape) {
        writer.bytes(&word(field))?;
    }
    for (packing, ciphertext) in parts {
        let (packing, ciphertext) = (compress(&packing)?, ciphertext.borrow());
        let limbs = ciphertext.level().limbs();
        writer.bytes(&word(packing.len()))?;
        writer.bytes(&packing)?;
        writer.bytes(&word(limbs))?;
        writer.bytes(&ciphertext.scale().to_le_bytes())?;
        writer.primes = params.wide_q()[..limbs].to_vec();
        writer.polys(ciphertext.polys())?;
    }
    writer.finish()
}

impl Body {
    pub(super) fn tensor(
        &mut self,
        params: &Params,
        count: u32,
    ) -> Result<StoredTensor, Diagnostic> {
        let (slots, axes) = (self.reader.u32()? as usize, self.reader.u32()?);
        if axes > MOST_AXES || slots > params.n() / 2 {
            return Err(corrupt(format_args!(
                "it claims {axes} axes and {slots} slots"
            )));
        }
        let shape = (0..axes).map(|_| Ok(self.reader.u32()? as usize));
        let shape = shape.collect::<Result<_, Diagnostic>>()?;
        let parts = (0..count).map(|_| self.part(params, slots));
        let parts = parts.collect::<Result<_, _>>()?;
        self.finish()?;
        // OpenFHE's ciphertexts may use fewer slots than the ring has.
        if slots != params.slots() {
            return Err(Diagnostic::new(format!(
                "the tensor was packed into {slots} slots, and these parameters have {}",
                params.slots()
            ))
            .help("use the same --params for the keys, the ciphertexts and the run"));
        }
        Ok(StoredTensor { shape, parts })
    }

    fn part(&mut self, params: &Params, slots: usize) -> Result<(Packing, Ciphertext), Diagnostic> {
        let length = self.reader.u32()? as usize;
        // No data doubles when it is compressed.
        if length > 2 * slots * size_of::<u32>() + 64 {
            return Err(corrupt(format_args!(
                "it claims a layout of {length} bytes"
            )));
        }
        let mut compressed = vec![0; length];
        self.reader.fill(&mut compressed)?;
        let packing = expand(&compressed, slots).ok_or_else(|| corrupt("its layout is damaged"))?;
        self.primes = super::first_primes(params, self.reader.u32()?)?;
        let scale = check_scale(self.reader.f64()?)?;
        let bytes = 2 * params.n() * self.primes.len() * size_of::<u64>();
        check_memory("reading a tensor", 2 * bytes)?;
        Ok((packing, Ciphertext::new(self.pair(params)?, scale)))
    }
}

/// Neighbouring slots differ by a few strides, so the differences compress to almost nothing.
fn compress(packing: &[Option<u32>]) -> io::Result<Vec<u8>> {
    let mut last = 0;
    let differences = packing.iter().flat_map(|index| {
        let code = index.map_or(0, |index| index + 1);
        code.wrapping_sub(std::mem::replace(&mut last, code))
            .to_le_bytes()
    });
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&Vec::from_iter(differences))?;
    encoder.finish()
}

fn expand(compressed: &[u8], slots: usize) -> Option<Packing> {
    let (wanted, mut bytes) = (slots * size_of::<u32>(), Vec::new());
    let mut decoder = ZlibDecoder::new(compressed).take(wanted as u64 + 1);
    decoder.read_to_end(&mut bytes).ok()?;
    let mut code = 0_u32;
    let indices = bytes.as_chunks().0.iter().map(|&difference| {
        code = code.wrapping_add(u32::from_le_bytes(difference));
        code.checked_sub(1)
    });
    (bytes.len() == wanted).then(|| indices.collect())
}
