//! The files of `SerializeEvalMultKey` and `SerializeEvalAutomorphismKey`: a map from key tags to keys.
//!
//! It has the keys of every context in the process that wrote it, which may be for other schemes.

use std::rc::Rc;

use keyloom_ckks::{Conventions, KeyId, Params, Poly};
use keyloom_input::{Diagnostic, excerpt};

use super::archive::{Archive, NEW, Object, astray};
use super::context::{Context, MOST_PRIMES};
use super::polys::Rows;
use super::syntax::{Ahead, ITEM, Items};
use crate::key_table::{KeyTable, check_memory, digit_count};
use crate::reader::corrupt;

const CLASS: &str = "lbcrypto::EvalKeyRelinImpl<lbcrypto::DCRTPoly>";

/// One key as its file has it.
pub(super) struct Key {
    pub context: Rc<Context>,
    tag: String,
    a: Vec<Rows>,
    b: Vec<Rows>,
    /// Releases up to 1.3.1 have both in one list.
    has_one_list: bool,
}

impl Key {
    /// The latest release that can have made it.
    pub fn release(&self) -> Result<Conventions, Diagnostic> {
        let (context, latest) = (self.context.arithmetic()?, self.context.release);
        let rows = self.a.first().map_or(0, |rows| rows.primes.len());
        let is_early = self.has_one_list || rows < context.q.len() + context.p_count(latest);
        Ok(if is_early && latest == Conventions::OpenFhe16 {
            Conventions::OpenFhe15
        } else {
            latest
        })
    }
}

/// The keys under one tag.
struct Entry {
    /// None in a bare map, where only the keys have it.
    tag: Option<String>,
    keys: Items,
    is_for_rotations: bool,
    count: u32,
}

/// A key's name, if Keyloom has a use for it, and the key.
type Found = (Option<KeyId>, Key);

/// Walks through all the keys of a file.
pub(super) struct Walk {
    archive: Archive,
    /// None in a bare map.
    entries: Option<Items>,
    entry: Option<Entry>,
}

impl Walk {
    pub fn new(mut archive: Archive, is_bare_map: bool) -> Result<Self, Diagnostic> {
        let (entries, entry) = match is_bare_map {
            true => (None, Some(archive.rotation_entry(None)?)),
            false => (Some(archive.list(ITEM)?), None),
        };
        Ok(Self {
            archive,
            entries,
            entry,
        })
    }

    /// The first key that is for CKKS and under this tag, or failing that the nearest to such a key.
    pub fn first(mut self, tag: Option<&str>) -> Result<Key, Diagnostic> {
        let mut nearest: Option<Key> = None;
        while let Some((_, key)) = self.next()? {
            let is_usable = |key: &Key| key.context.arithmetic().is_ok();
            if is_usable(&key) && tag.is_none_or(|tag| tag == key.tag) {
                return Ok(key);
            }
            nearest = nearest.filter(is_usable).or(Some(key));
        }
        nearest.ok_or_else(|| Diagnostic::new("the file has no keys, and so no context"))
    }

    fn next(&mut self) -> Result<Option<Found>, Diagnostic> {
        let archive = &mut self.archive;
        let entry = loop {
            if let Some(mut entry) = self.entry.take() {
                if archive.has_item(&mut entry.keys)? {
                    break self.entry.insert(entry);
                }
                archive.leave_all(
                    2 * usize::from(entry.is_for_rotations) + usize::from(entry.tag.is_some()),
                )?;
            }
            let has_more = self
                .entries
                .as_mut()
                .map(|entries| archive.has_item(entries));
            if has_more.transpose()? != Some(true) {
                archive.leave()?;
                return archive.finish().map(|()| None);
            }
            self.entry = Some(archive.entry()?);
        };
        entry.count = entry.count.saturating_add(1);
        let tagged = |key: Key| Key {
            tag: entry.tag.clone().unwrap_or(key.tag),
            ..key
        };
        if !entry.is_for_rotations {
            // The others are for higher powers of the secret.
            let id = (entry.count == 1).then_some(KeyId::Relinearise);
            return Ok(Some((id, tagged(archive.key(ITEM)?))));
        }
        let (element, key) = archive.object(ITEM, &mut |archive| {
            Ok((archive.u32("key")?, archive.key("value")?))
        })?;
        if element / 2 >= key.context.n {
            return Err(corrupt(format_args!("no key has the index {element}")));
        }
        // The even ones serve OpenFHE's own bootstrapping.
        let id = (element % 2 == 1).then_some(KeyId::Galois(element));
        Ok(Some((id, tagged(key))))
    }
}

/// The keys of one tag: that which is wanted, or else the only one that has these parameters.
pub(super) struct Keys {
    walk: Walk,
    wanted: Option<String>,
    /// The tag whose keys were taken.
    taken: Option<String>,
    /// One that was passed over.
    other: Option<String>,
    /// Why a key was passed over though no tag was wanted.
    misfit: Option<Diagnostic>,
    digits: std::vec::IntoIter<[Poly; 2]>,
}

impl Keys {
    pub fn new(walk: Walk, wanted: Option<&str>) -> Self {
        Self {
            walk,
            wanted: wanted.map(str::to_owned),
            taken: None,
            other: None,
            misfit: None,
            digits: Vec::new().into_iter(),
        }
    }
}

impl KeyTable for Keys {
    fn next_key(&mut self, params: &Params) -> Result<Option<KeyId>, Diagnostic> {
        // Such a context switches keys by BV. No program uses those keys, so they need no reading.
        if params.wide_p().is_empty() && params.scaling().is_some() {
            return Ok(None);
        }
        check_memory(params)?;
        while let Some((id, key)) = self.walk.next()? {
            if self
                .wanted
                .as_ref()
                .is_some_and(|wanted| *wanted != key.tag)
            {
                self.other = Some(key.tag);
                continue;
            }
            match key.context.check(params) {
                Err(misfit) if self.wanted.is_none() => {
                    self.misfit = Some(misfit);
                    continue;
                }
                verdict => verdict?,
            }
            if *self.taken.get_or_insert_with(|| key.tag.clone()) != key.tag {
                return Err(Diagnostic::new(
                    "the file has keys under several tags, and nothing says which is wanted",
                )
                .help("serialize only the keys of one secret, by passing its key tag too"));
            }
            let Some(id) = id else { continue };
            if [key.a.len(), key.b.len()] != [digit_count(params); 2] {
                return Err(corrupt(format_args!("a key claims {} digits", key.a.len())));
            }
            let digits = key.b.into_iter().zip(key.a);
            let digits = digits.map(|(b, a)| Ok([b.of_key(params)?, a.of_key(params)?]));
            self.digits = digits.collect::<Result<Vec<_>, Diagnostic>>()?.into_iter();
            return Ok(Some(id));
        }
        match (&self.taken, &self.other, &self.wanted) {
            (None, Some(other), Some(wanted)) => Err(Diagnostic::new(format!(
                "the keys are under another tag: they have `{}`, and the other files `{}`",
                excerpt(other),
                excerpt(wanted)
            ))
            .help("make the keys from the secret key of the pair that encrypted the inputs")),
            (None, ..) => self.misfit.take().map_or(Ok(None), Err),
            _ => Ok(None),
        }
    }

    fn next_digit(&mut self, _: &Params) -> Result<[Poly; 2], Diagnostic> {
        Ok(self
            .digits
            .next()
            .expect("a key was named, and its digits counted"))
    }

    fn tag(&self) -> Option<&str> {
        self.taken.as_deref()
    }
}

impl Archive {
    /// Reads up to the first key of a tag.
    fn entry(&mut self) -> Result<Entry, Diagnostic> {
        self.enter(ITEM)?;
        let tag = self.string("key")?;
        self.name("value")?;
        if self.is_object(|ahead| ahead.word(0) & NEW != 0)? {
            self.enter(ITEM)?;
            return self.rotation_entry(Some(tag));
        }
        Ok(Entry {
            tag: Some(tag),
            keys: self.list(ITEM)?,
            is_for_rotations: false,
            count: 0,
        })
    }

    /// The same, from inside the pointer to a map of rotation keys.
    fn rotation_entry(&mut self, tag: Option<String>) -> Result<Entry, Diagnostic> {
        self.enter_fresh_wrapper()?;
        Ok(Entry {
            tag,
            keys: self.list("data")?,
            is_for_rotations: true,
            count: 0,
        })
    }

    fn key(&mut self, name: &str) -> Result<Key, Diagnostic> {
        let mut key = None;
        self.named(name, CLASS, &mut |archive| {
            key = Some(archive.class("data", "switching key", &mut Self::key_members)?);
            Ok(Object::Other)
        })?;
        key.ok_or_else(astray)
    }

    fn key_members(&mut self) -> Result<Key, Diagnostic> {
        let (context, tag) = self.class("value0", "evaluation key", &mut |archive| {
            archive.class("value0", "key", &mut |archive| {
                archive.class("value0", "owner", &mut |archive| {
                    let context = archive.context("cc")?;
                    archive.string("kt").map(|tag| (context, tag))
                })
            })
        })?;
        // The count of the first polynomial's rows follows its version, or else the count of the digits.
        let has_one_list = match self.has_one_key_list {
            Some(known) => known,
            None => self.is_next("k", |ahead: &Ahead| ahead.word(12) == 0)?,
        };
        self.has_one_key_list = Some(has_one_list);
        let [a, b] = if has_one_list {
            let lists = self.items("k", 2, &mut |archive| archive.polys(ITEM, MOST_PRIMES))?;
            lists
                .try_into()
                .map_err(|_| corrupt("a key lacks one of its halves"))?
        } else {
            [
                self.polys("ak", MOST_PRIMES)?,
                self.polys("bk", MOST_PRIMES)?,
            ]
        };
        Ok(Key {
            context,
            tag,
            a,
            b,
            has_one_list,
        })
    }
}
