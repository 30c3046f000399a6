//! OpenFHE's files, from releases 1.2 to 1.6.
//!
//! They are cereal's archives of C++ objects, with no magic number and no release's number. So a
//! file's kind and release are told from the members that it has.

mod archive;
mod context;
mod json;
mod keys;
mod polys;
mod syntax;
mod write;

use std::io::Read;
use std::rc::Rc;

use keyloom_ckks::{Conventions, Level, Params, Poly, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

use self::archive::{Archive, NEW, SAME_CLASS};
use self::context::Context;
use self::json::Json;
use self::keys::{Keys, Walk};
use self::polys::Rows;
use self::syntax::{Ahead, Binary, ITEM, LONGEST_STRING, Source};
use self::write::Preamble;
use crate::form::Form;
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::library::{LibraryFile, MOST_POLYS, Polys, Unread, Unreadable};
use crate::reader::{check_scale, corrupt};
use crate::signs::Signs;
use crate::text;

/// The first byte of a binary archive.
const LITTLE_ENDIAN: u8 = 1;
/// The code of CKKS among the encodings.
const CKKS_PACKED: u32 = 4;

/// Whether these first bytes are those of a binary archive.
fn is_binary(start: &[u8]) -> bool {
    let Some(rest) = start.strip_prefix(&[LITTLE_ENDIAN]) else {
        return false;
    };
    let word = |offset| Ahead(rest).word(offset);
    let is_map =
        word(0) < 1 << 16 && word(4) == 0 && word(8) as usize <= LONGEST_STRING && word(12) == 0;
    [word(0), word(4)] == [SAME_CLASS, NEW | 1] || word(0) == NEW | 1 || is_map && rest.len() >= 8
}

/// Whether this text begins as a JSON archive does.
fn is_json(start: &[u8]) -> bool {
    let inside = start.trim_ascii_start().strip_prefix(b"{");
    inside.is_some_and(|inside| inside.trim_ascii_start().starts_with(b"\"value0\""))
}

/// A file that has been read as far as its contents.
pub(super) struct File {
    archive: Archive,
    kind: Kind,
    /// Whether it is one map of rotation keys, as `EvalSumColsKeyGen` gives, with no tag before it.
    is_bare_map: bool,
    /// A file of evaluation keys has one for each key instead.
    context: Option<Rc<Context>>,
    /// That of a ciphertext, or of a public or secret key.
    preamble: Option<Preamble>,
}

/// A ciphertext's members, before they are checked against the parameters.
struct Members {
    polys: Vec<Rows>,
    slots: u32,
    /// The primes that it has lost.
    dropped: u32,
    degree: u32,
    scale: f64,
    has_early_order: bool,
}

impl LibraryFile for File {
    fn recognises(start: &[u8]) -> bool {
        is_binary(start) || is_json(&text::first_bytes(text::ascii(start)))
    }

    fn open(unread: Unread) -> Result<Self, Unreadable> {
        let is_text = !is_binary(unread.start);
        // Text may have been saved as UTF-16, or with a byte-order mark.
        let stream: Box<dyn Read> = match is_text && !is_json(unread.start) {
            true => Box::new(text::ascii(unread.stream)),
            false => Box::new(unread.stream),
        };
        let source = Source::new(stream);
        let mut file = Self {
            archive: Archive::new(match is_text {
                true => Box::new(Json::new(source)),
                false => Box::new(Binary(source)),
            }),
            kind: Kind::Unknown,
            is_bare_map: false,
            context: None,
            preamble: None,
        };
        let start = file.read_start(is_text);
        start.map_err(|refusal| Unreadable(Some(file.kind), refusal))?;
        if let Some(preamble) = &mut file.preamble {
            preamble.has_early_order |= unread.signs.has_early_order;
        }
        Ok(file)
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    /// Every file has its context.
    fn serves_as(&self, wanted: Kind) -> bool {
        self.kind == wanted || wanted == Kind::Parameters && self.kind != Kind::SecretKey
    }

    fn tag(&self) -> Option<&str> {
        self.preamble.as_ref().map(|preamble| preamble.tag.as_str())
    }

    fn form(&self) -> Option<Form> {
        self.preamble.clone().map(Preamble::form)
    }

    fn survey(self: Box<Self>, signs: &mut Signs) {
        self.survey_context(signs).ok();
    }

    /// The file's context, under the release that was `chosen`, or else that the files show.
    fn params(
        self: Box<Self>,
        name: &str,
        insecure: bool,
        signs: &Signs,
    ) -> Result<(Params, Option<Diagnostic>), Diagnostic> {
        let mut signs = signs.clone();
        let mut context = self.survey_context(&mut signs)?.arithmetic()?;
        let is_sound = |slots: &usize| slots.is_power_of_two() && *slots as u64 <= context.n / 2;
        context.slots = signs.slots.filter(is_sound).unwrap_or(context.slots);
        let release = signs
            .chosen
            .or(signs.release)
            .unwrap_or(Conventions::OpenFhe16);
        Ok((
            Params::from_openfhe(name, &context, release, insecure)?,
            None,
        ))
    }

    fn ciphertext(
        mut self: Box<Self>,
        params: &Params,
    ) -> Result<(Polys, Option<Form>), Diagnostic> {
        self.check_context(params)?;
        let members = self.members()?;
        let rows = members.polys.first().map_or(0, |rows| rows.primes.len());
        let q = params.wide_q();
        if members.polys.len() < 2 || rows == 0 || rows + members.dropped as usize != q.len() {
            let (polys, dropped) = (members.polys.len(), members.dropped);
            return Err(corrupt(format_args!(
                "it has {polys} polynomials of {rows} primes at level {dropped}"
            )));
        }
        if members.slots as usize != params.slots() {
            return Err(Diagnostic::new(format!(
                "the ciphertext has {} slots, and the parameters or the other inputs have {}",
                members.slots,
                params.slots()
            ))
            .help(
                "give all inputs the same slots; a ciphertext may be passed as the parameters too",
            ));
        }
        let scale = members.true_scale(params, Level(rows - 1))?;
        let polys = members.polys.into_iter().map(|poly| {
            let limbs = poly.over(params, &q[..rows])?;
            Ok(Poly::from_wide_limbs(params, limbs))
        });
        let polys = polys.collect::<Result<_, Diagnostic>>()?;
        if let Some(preamble) = &mut self.preamble {
            preamble.has_early_order = members.has_early_order;
        }
        Ok((Polys { polys, scale }, self.form()))
    }

    fn keys(
        self: Box<Self>,
        _: &Params,
        tag: Option<&str>,
    ) -> Result<Box<dyn KeyTable>, Diagnostic> {
        Ok(Box::new(Keys::new(
            Walk::new(self.archive, self.is_bare_map)?,
            tag,
        )))
    }

    fn public_key(mut self: Box<Self>, params: &Params) -> Result<PublicKey, Diagnostic> {
        self.check_context(params)?;
        let [b, a] = self.pair()?.map(|rows| rows.of_public_key(params));
        Ok(PublicKey::new([b?, a?]))
    }

    fn secret_key(mut self: Box<Self>, params: &Params) -> Result<SecretKey, Diagnostic> {
        self.check_context(params)?;
        let limbs = self.archive.poly("s")?.over(params, params.wide_q())?;
        self.finish()?;
        let context = keyloom_ckks::Context::new(params.clone());
        let secret = context.secret_from_q(&Poly::from_wide_limbs(params, limbs));
        secret.ok_or_else(|| corrupt("its rows are not those of one small secret"))
    }
}

impl File {
    fn read_start(&mut self, is_json: bool) -> Result<(), Diagnostic> {
        let archive = &mut self.archive;
        archive.source().take((!is_json).into())?;
        archive.enter(ITEM)?;
        archive.name("value0")?;
        self.kind = Kind::EvaluationKeys;
        if !archive.is_object(|ahead| ahead.word(0) >= SAME_CLASS)? {
            return Ok(());
        }
        archive.enter(ITEM)?;
        // A map's pointer is followed by a count and a key's index, and a bare key's by its class's name.
        self.is_bare_map = archive.is_next("ptr_wrapper", |ahead| {
            ahead.word(0) == NEW | 1 && ahead.word(12).to_le_bytes() != *b"lbcr"
        })?;
        if self.is_bare_map {
            return Ok(());
        }
        if archive.u32("polymorphic_id")? != SAME_CLASS {
            return Err(Diagnostic::new(
                "the file holds one bare key, and doesn't say what it is for",
            )
            .help("write it with SerializeEvalMultKey or SerializeEvalAutomorphismKey"));
        }
        archive.enter_fresh_wrapper()?;
        archive.enter("data")?;
        archive.version("outermost class")?;
        // A context comes to a pointer after one version, a ciphertext after two, and a key after three.
        if archive.is_next("cc", |ahead| ahead.word(0) > 1)? {
            self.kind = Kind::Parameters;
            self.context = Some(archive.context_members()?);
            return Ok(());
        }
        archive.enter("value0")?;
        archive.version("base class")?;
        let is_key = !archive.is_next("cc", |ahead| ahead.word(0) > 1)?;
        self.kind = if is_key {
            Kind::SecretKey
        } else {
            Kind::Ciphertext
        };
        if is_key {
            archive.enter("value0")?;
            archive.version("owner")?;
        }
        let (context, bytes) = archive.recorded("cc", Archive::context)?;
        let tag = archive.string("kt")?;
        archive.leave_all(1 + usize::from(is_key))?;
        // A public key goes on with the length of a list, and a secret one with a version and a length.
        if is_key && archive.is_next("h", |ahead| ahead.word(4) == 0)? {
            self.kind = Kind::PublicKey;
        }
        self.preamble = Some(Preamble {
            is_json,
            context: bytes,
            tag,
            primes: context.q.to_vec(),
            objects: archive.object_count(),
            has_early_order: context.release == Conventions::OpenFhe12,
        });
        self.context = Some(context);
        Ok(())
    }

    /// Adds what this file shows to `signs`, and gives its context. It reads its keys only up to the first that is wanted.
    fn survey_context(mut self, signs: &mut Signs) -> Result<Rc<Context>, Diagnostic> {
        let Some(context) = self.context.clone() else {
            let key = Walk::new(self.archive, self.is_bare_map)?.first(signs.tag.as_deref())?;
            signs.note_release(key.release()?);
            return Ok(key.context);
        };
        signs.note_release(context.release);
        let is_early = match self.kind {
            Kind::Ciphertext => {
                let members = self.members()?;
                let tag = self.tag().unwrap_or_default().to_owned();
                signs.tag.get_or_insert(tag);
                signs.slots.get_or_insert(members.slots as usize);
                signs.has_early_order |= members.has_early_order;
                members.has_early_order
            }
            Kind::PublicKey => self.pair()?[0].primes.len() > context.q.len(),
            Kind::Parameters => self.finish().map(|()| false)?,
            _ => false,
        };
        if is_early {
            signs.note_release(Conventions::OpenFhe15);
        }
        Ok(context)
    }

    fn check_context(&self, params: &Params) -> Result<(), Diagnostic> {
        self.context
            .iter()
            .try_for_each(|context| context.check(params))
    }

    fn pair(&mut self) -> Result<[Rows; 2], Diagnostic> {
        let pair = self.archive.polys("h", 2)?.try_into();
        self.finish()?;
        pair.map_err(|_| corrupt("the key lacks one of its halves"))
    }

    fn members(&mut self) -> Result<Members, Diagnostic> {
        let archive = &mut self.archive;
        let polys = archive.polys("v", MOST_POLYS)?;
        // Releases up to 1.3.0 have the degree where later ones have the slots.
        let has_early_order = archive.is_next("d", |ahead| ahead.word(28) == CKKS_PACKED)?;
        let first = archive.u32(if has_early_order { "d" } else { "sl" })?;
        let dropped = archive.u32("l")?;
        archive.u32("t")?;
        let degree = if has_early_order {
            first
        } else {
            archive.u32("d")?
        };
        let scale = archive.float("s", 8)?;
        archive.integer("si")?;
        archive.expect("e", CKKS_PACKED, "its encoding")?;
        let slots = if has_early_order {
            archive.u32("sl")?
        } else {
            first
        };
        archive.enter("m")?;
        archive.enter_fresh_wrapper()?;
        let mut metadata = archive.list("data")?;
        if archive.has_item(&mut metadata)? {
            return Err(Diagnostic::new(
                "the ciphertext has metadata, which Keyloom can't pass on",
            )
            .help("serialize it with an empty metadata map"));
        }
        archive.leave_all(2)?;
        self.finish()?;
        Ok(Members {
            polys,
            slots,
            dropped,
            degree,
            scale,
            has_early_order,
        })
    }

    /// Leaves the outermost object, its wrapper, its pointer and the archive.
    fn finish(&mut self) -> Result<(), Diagnostic> {
        self.archive.leave_all(4)?;
        self.archive.finish()
    }
}

impl Members {
    /// Under fixed scales OpenFHE goes by the degree alone, and doesn't keep the scale right.
    fn true_scale(&self, params: &Params, level: Level) -> Result<f64, Diagnostic> {
        let scaling = params.scaling().expect("the context was checked");
        let scale = match scaling.is_fixed() {
            true => scaling.scale(level, self.degree.min(u8::MAX.into())),
            false => check_scale(self.scale)?,
        };
        if scaling.degree(level, scale) == Some(self.degree) {
            return Ok(scale);
        }
        Err(Diagnostic::new(format!(
            "the ciphertext has a scale of 2^{:.3} and degree {}, which OpenFHE's operations don't give at its level",
            scale.log2(),
            self.degree
        ))
        .help("leave its scale and degree as OpenFHE set them; if you did, the file is corrupt"))
    }
}
