//! A network's tensors, from a safetensors file.

use std::collections::BTreeMap;
use std::path::Path;

use keyloom_input::{Diagnostic, check_memory};
use safetensors::{Dtype, SafeTensors};

use super::Kind;

/// Named tensors of finite numbers.
#[derive(Clone, Debug)]
pub struct Weights {
    file: String,
    /// The shape and the elements of each.
    tensors: BTreeMap<String, (Vec<usize>, Vec<f64>)>,
}

impl Weights {
    /// Reads a safetensors file of 32-bit or 64-bit floats.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        super::read(path, |bytes| {
            Self::parse(&path.display().to_string(), bytes)
        })
    }

    /// As [`Weights::read`], from memory. Messages call the contents `file`.
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let refuse = |message: String| Diagnostic::new(message).in_file(file);
        // Floats of 32 bits are widened, and the JSON at the start takes more once it is parsed.
        let header = bytes
            .first_chunk()
            .map_or(0, |&length| u64::from_le_bytes(length));
        let header = usize::try_from(header)
            .ok()
            .filter(|&length| length < bytes.len());
        check_memory("the weights", 2 * bytes.len() + 16 * header.unwrap_or(0))
            .map_err(|failure| failure.in_file(file))?;
        let stored = SafeTensors::deserialize(bytes).map_err(|error| match Kind::of(bytes) {
            Kind::Archive | Kind::Pickle => refuse("this looks like a PyTorch checkpoint".into())
                .help("write its state_dict with safetensors.torch.save_file"),
            _ => refuse(format!("this is not a whole safetensors file: {error}")),
        })?;
        let mut tensors = BTreeMap::new();
        for (name, tensor) in stored.iter().collect::<BTreeMap<_, _>>() {
            // PyTorch adds these counters, and this prefix after training on several devices.
            if name.ends_with(".num_batches_tracked") {
                continue;
            }
            let name = name.strip_prefix("module.").unwrap_or(name);
            let data = tensor.data();
            let numbers: Vec<f64> = match tensor.dtype() {
                Dtype::F32 => (data
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&bytes| f32::from_le_bytes(bytes).into()))
                .collect(),
                Dtype::F64 => {
                    (data.as_chunks().0.iter().copied().map(f64::from_le_bytes)).collect()
                }
                other => {
                    return Err(refuse(format!("the tensor `{name}` has the type {other}"))
                        .help("convert the weights to F32"));
                }
            };
            if !numbers.iter().all(|number| number.is_finite()) {
                return Err(refuse(format!(
                    "the tensor `{name}` has a number that is not finite"
                )));
            }
            tensors.insert(name.to_owned(), (tensor.shape().to_vec(), numbers));
        }
        Ok(Self {
            file: file.to_owned(),
            tensors,
        })
    }

    pub(crate) fn shape(&self, name: &str) -> Result<&[usize], Diagnostic> {
        let missing = || {
            self.refuse(format!("there is no tensor `{name}`"))
                .help("these may be another network's weights")
        };
        Ok(&self.tensors.get(name).ok_or_else(missing)?.0)
    }

    /// Removes a tensor, which must have that shape.
    pub(crate) fn take(&mut self, name: &str, shape: &[usize]) -> Result<Vec<f64>, Diagnostic> {
        let found = self.shape(name)?;
        if found != shape {
            return Err(self.refuse(format!(
                "the tensor `{name}` has the shape {found:?}, and the network needs {shape:?}"
            )));
        }
        Ok(self.tensors.remove(name).unwrap_or_default().1)
    }

    /// Refuses tensors that were not taken: they belong to layers that would be left out.
    pub(crate) fn finish(self) -> Result<(), Diagnostic> {
        match self.tensors.keys().next() {
            Some(name) => {
                Err(self.refuse(format!("the network has no place for the tensor `{name}`")))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn refuse(&self, message: String) -> Diagnostic {
        Diagnostic::new(message).in_file(&self.file)
    }
}
