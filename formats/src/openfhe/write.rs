//! Writing a ciphertext for OpenFHE.
//!
//! OpenFHE combines only ciphertexts of an equal context and key tag, so both are copied from an input.

use std::io::{self, Write};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Params, Poly};

use super::archive::{NEW, SAME_CLASS};
use super::context::Prime;
use super::syntax::ITEM;
use super::{CKKS_PACKED, LITTLE_ENDIAN};
use crate::form::Form;

/// The start of a ciphertext or a public key. The two number their objects alike.
#[derive(Clone, Debug)]
pub(super) struct Preamble {
    pub is_json: bool,
    /// As the file spelt it.
    pub context: Vec<u8>,
    pub tag: String,
    pub primes: Vec<Prime>,
    /// How many objects have a number by its end.
    pub objects: u32,
    /// Whether a ciphertext's members are in the order of releases up to 1.3.0.
    pub has_early_order: bool,
}

impl Preamble {
    /// The form of the ciphertexts that begin so.
    pub fn form(self) -> Form {
        Form {
            name: if self.is_json {
                "openfhe-json"
            } else {
                "openfhe"
            },
            suits: |params| params.scaling().is_some(),
            saves_lengths: false,
            write: Arc::new(move |out, params, ciphertext, _| self.write(out, params, ciphertext)),
        }
    }

    fn write(
        &self,
        out: &mut dyn Write,
        params: &Params,
        ciphertext: &Ciphertext,
    ) -> io::Result<()> {
        let (level, scale) = (ciphertext.level(), ciphertext.scale());
        let is_ours = self
            .primes
            .iter()
            .map(|prime| &prime.value)
            .eq(params.wide_q());
        let scaling = params.scaling().filter(|_| is_ours);
        let degree = scaling.and_then(|scaling| {
            let is_exact =
                |&degree: &u32| !scaling.is_fixed() || scale == scaling.scale(level, degree);
            scaling.degree(level, scale).filter(is_exact)
        });
        let Some(degree) = degree else {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                format!(
                    "OpenFHE's context has no scale of 2^{:.6} at level {level}",
                    scale.log2()
                ),
            ));
        };

        let mut file = Archive::new(self.is_json);
        file.enter(ITEM)
            .pointer("value0", NEW | 1)
            .enter("data")
            .version(1);
        file.enter("value0")
            .version(0)
            .name("cc")
            .raw(&self.context);
        file.string("kt", &self.tag).leave(1).list("v", 2);
        for (half, poly) in ciphertext.polys().iter().enumerate() {
            self.poly(&mut file, poly, half == 0);
            out.write_all(&std::mem::take(&mut file.bytes))?;
        }
        file.end_list();
        let (slots, dropped) = (
            params.slots() as u32,
            (params.top_level().0 - level.0) as u32,
        );
        match self.has_early_order {
            true => file.u32("d", degree).u32("l", dropped).u32("t", 0),
            false => file
                .u32("sl", slots)
                .u32("l", dropped)
                .u32("t", 0)
                .u32("d", degree),
        };
        file.f64("s", scale).integer("si", 1).u32("e", CKKS_PACKED);
        if self.has_early_order {
            file.u32("sl", slots);
        }
        file.enter("m")
            .enter("ptr_wrapper")
            .u32("id", NEW | (self.objects + 2));
        file.list("data", 0).end_list().leave(6);
        out.write_all(&file.bytes)
    }

    /// The first polynomial has the versions of three classes, and the basis that the second points to.
    fn poly(&self, file: &mut Archive, poly: &Poly, is_first: bool) {
        let primes = &self.primes[..poly.limb_count()];
        let enter = |file: &mut Archive, name, has_version: bool| {
            file.enter(name);
            if has_version {
                file.version(0);
            }
        };
        enter(file, ITEM, is_first);
        file.list("v", primes.len());
        for (index, prime) in primes.iter().enumerate() {
            enter(file, ITEM, is_first && index == 0);
            file.enter("v").u32("polymorphic_id", SAME_CLASS);
            file.enter("ptr_wrapper").unsigned("valid", 1, 1);
            enter(file, "data", is_first && index == 0);
            file.words("v", &poly.wide_limb(index))
                .integer("m", prime.value)
                .leave(3);
            file.u32("f", 0).pointer("p", prime.id).leave(3);
        }
        file.end_list().u32("f", 0);
        file.pointer("p", (self.objects + 1) | if is_first { NEW } else { 0 });
        if is_first {
            let n = poly.wide_limb(0).len() as u32;
            file.enter("data")
                .enter("value0")
                .u32("co", 2 * n)
                .u32("rd", n);
            file.big("cm", &product(primes));
            file.big("ru", &[0])
                .big("bm", &[0])
                .big("br", &[0])
                .leave(1);
            file.list("p", primes.len());
            for prime in primes {
                file.pointer(ITEM, prime.id).leave(2);
            }
            file.end_list().leave(1);
        }
        file.leave(3);
    }
}

/// Its words, the lowest first.
fn product(primes: &[Prime]) -> Vec<u64> {
    let mut words = vec![1];
    for prime in primes {
        let mut carry = 0;
        for word in &mut words {
            let whole = u128::from(*word) * u128::from(prime.value) + carry;
            (*word, carry) = (whole as u64, whole >> u64::BITS);
        }
        words.extend((carry > 0).then_some(carry as u64));
    }
    words
}

/// An archive in the making, in either spelling.
struct Archive {
    bytes: Vec<u8>,
    is_json: bool,
    is_after_value: bool,
}

impl Archive {
    fn new(is_json: bool) -> Self {
        Self {
            bytes: Vec::from_iter((!is_json).then_some(LITTLE_ENDIAN)),
            is_json,
            is_after_value: false,
        }
    }

    /// Bytes that end a value.
    fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend(bytes);
        self.is_after_value = true;
        self
    }

    /// What only JSON has.
    fn punctuate(&mut self, text: &str, ends_value: bool) -> &mut Self {
        if self.is_json {
            self.bytes.extend(text.as_bytes());
            self.is_after_value = ends_value;
        }
        self
    }

    fn name(&mut self, name: &str) -> &mut Self {
        self.punctuate(if self.is_after_value { "," } else { "" }, false);
        match name {
            ITEM => self,
            _ => self.punctuate(&format!("\"{name}\":"), false),
        }
    }

    fn enter(&mut self, name: &str) -> &mut Self {
        self.name(name).punctuate("{", false)
    }

    fn leave(&mut self, count: usize) -> &mut Self {
        self.punctuate(&"}".repeat(count), true)
    }

    fn list(&mut self, name: &str, length: usize) -> &mut Self {
        match self.is_json {
            true => self.name(name).punctuate("[", false),
            false => self.unsigned(name, length as u64, 8),
        }
    }

    fn end_list(&mut self) -> &mut Self {
        self.punctuate("]", true)
    }

    fn unsigned(&mut self, name: &str, value: u64, bytes: usize) -> &mut Self {
        match self.is_json {
            true => self.name(name).raw(value.to_string().as_bytes()),
            false => self.raw(&value.to_le_bytes()[..bytes]),
        }
    }

    fn u32(&mut self, name: &str, value: u32) -> &mut Self {
        self.unsigned(name, value.into(), 4)
    }

    fn f64(&mut self, name: &str, value: f64) -> &mut Self {
        match self.is_json {
            true => self.name(name).raw(format!("{value:e}").as_bytes()),
            false => self.raw(&value.to_le_bytes()),
        }
    }

    fn string(&mut self, name: &str, text: &str) -> &mut Self {
        match self.is_json {
            true => self
                .name(name)
                .raw(serde_json::Value::from(text).to_string().as_bytes()),
            false => self.list(name, text.len()).raw(text.as_bytes()),
        }
    }

    fn words(&mut self, name: &str, words: &[u64]) -> &mut Self {
        self.list(name, words.len());
        for &word in words {
            self.unsigned(ITEM, word, 8);
        }
        self.end_list()
    }

    fn version(&mut self, version: u32) -> &mut Self {
        self.u32("cereal_class_version", version)
    }

    fn integer(&mut self, name: &str, value: u64) -> &mut Self {
        self.enter(name).unsigned("v", value, 8).leave(1)
    }

    fn big(&mut self, name: &str, words: &[u64]) -> &mut Self {
        let bits = u64::BITS * words.len() as u32 - words[words.len() - 1].leading_zeros();
        self.enter(name).words("v", words).u32("m", bits).leave(1)
    }

    /// Enters a pointer and its wrapper.
    fn pointer(&mut self, name: &str, id: u32) -> &mut Self {
        self.enter(name).u32("polymorphic_id", SAME_CLASS);
        self.enter("ptr_wrapper").u32("id", id)
    }
}
