//! Cereal's classes and pointers, in either spelling.
//!
//! An object can be pointed to only once it has been read whole, so no pointer leads into a loop.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use keyloom_input::{Diagnostic, excerpt};

use super::context::{Context, Prime};
use super::syntax::{ITEM, Syntax};
use crate::reader::corrupt;

/// The type of a pointer whose class is the one that was expected.
pub(super) const SAME_CLASS: u32 = 0x4000_0000;
/// Marks the first use of an object's number, or of a class's.
pub(super) const NEW: u32 = 0x8000_0000;
/// A sound file names a few classes.
const MOST_NAMES: usize = 64;

/// What is remembered of an object, for the pointers that lead back to it.
#[derive(Clone)]
pub(super) enum Object {
    Prime(Prime),
    Basis(u32, Rc<[Prime]>),
    /// The size of the scale, and the batch size.
    Encoding(u64, u32),
    Context(Rc<Context>),
    Other,
}

pub(super) type Body<'a, T> = &'a mut dyn FnMut(&mut Archive) -> Result<T, Diagnostic>;

pub(super) struct Archive {
    syntax: Box<dyn Syntax>,
    /// The classes whose version has been read.
    classes: Vec<&'static str>,
    names: Vec<String>,
    /// None for one that is still being read.
    objects: Vec<Option<Object>>,
    /// Whether contexts have release 1.2's members, once one has shown it.
    pub has_short_contexts: Option<bool>,
    /// Whether keys have both halves in one list, once one has shown it.
    pub has_one_key_list: Option<bool>,
}

impl Deref for Archive {
    type Target = dyn Syntax;

    fn deref(&self) -> &Self::Target {
        &*self.syntax
    }
}

impl DerefMut for Archive {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.syntax
    }
}

pub(super) fn astray() -> Diagnostic {
    corrupt("a pointer leads to no object of its kind")
}

impl Archive {
    pub fn new(syntax: Box<dyn Syntax>) -> Self {
        Self {
            syntax,
            classes: Vec::new(),
            names: Vec::new(),
            objects: Vec::new(),
            has_short_contexts: None,
            has_one_key_list: None,
        }
    }

    /// How many objects have a number.
    pub fn object_count(&self) -> u32 {
        self.objects.len() as u32
    }

    pub fn u32(&mut self, name: &str) -> Result<u32, Diagnostic> {
        self.unsigned(name, 4).map(|word| word as u32)
    }

    /// Passes fields of 32 bits that nothing depends on.
    pub fn skip(&mut self, names: &[&str]) -> Result<(), Diagnostic> {
        names.iter().try_for_each(|name| self.u32(name).map(drop))
    }

    /// Reads a field of 32 bits that can have only one value.
    pub fn expect(&mut self, name: &str, value: u32, what: &str) -> Result<(), Diagnostic> {
        match self.u32(name)? {
            found if found == value => Ok(()),
            found => Err(corrupt(format_args!("{what} is {found}, not {value}"))),
        }
    }

    /// Reads the version that comes before the first object of a class. It never signals a layout.
    pub fn version(&mut self, class: &'static str) -> Result<(), Diagnostic> {
        if self.classes.contains(&class) {
            return Ok(());
        }
        self.classes.push(class);
        match self.u32("cereal_class_version")? {
            0 | 1 => Ok(()),
            version => Err(Diagnostic::new(format!(
                "the file has version {version} of OpenFHE's {class}, and Keyloom reads releases 1.2 to 1.6"
            ))
            .help("if it comes from one of those, it is corrupt: copy it again in binary mode")),
        }
    }

    pub fn object<T>(&mut self, name: &str, body: Body<T>) -> Result<T, Diagnostic> {
        self.enter(name)?;
        let contents = body(self)?;
        self.leave().map(|()| contents)
    }

    /// An object of a class that has a version.
    pub fn class<T>(
        &mut self,
        name: &str,
        class: &'static str,
        body: Body<T>,
    ) -> Result<T, Diagnostic> {
        self.object(name, &mut |archive| {
            archive.version(class).and_then(|()| body(archive))
        })
    }

    /// A list of at most `most` items.
    pub fn items<T>(
        &mut self,
        name: &str,
        most: usize,
        item: Body<T>,
    ) -> Result<Vec<T>, Diagnostic> {
        let (mut items, mut all) = (self.list(name)?, Vec::new());
        while self.has_item(&mut items)? {
            if all.len() == most {
                return Err(corrupt(format_args!("a list has more than {most} items")));
            }
            all.push(item(self)?);
        }
        Ok(all)
    }

    /// OpenFHE's integer of one word.
    pub fn integer(&mut self, name: &str) -> Result<u64, Diagnostic> {
        self.class(name, "integer", &mut |archive| archive.unsigned("v", 8))
    }

    /// Enters a pointer's wrapper. Gives the object that it leads back to, or None if its `data` follows.
    pub fn enter_wrapper(&mut self) -> Result<Option<Object>, Diagnostic> {
        self.enter("ptr_wrapper")?;
        let id = self.u32("id")?;
        if id == NEW | (self.object_count() + 1) {
            self.objects.push(None);
            return Ok(None);
        }
        let known = self.objects.get((id as usize).wrapping_sub(1));
        known.cloned().flatten().map(Some).ok_or_else(astray)
    }

    /// Enters the wrapper of an object that is never shared.
    pub fn enter_fresh_wrapper(&mut self) -> Result<(), Diagnostic> {
        self.enter_wrapper()?.map_or(Ok(()), |_| Err(astray()))
    }

    /// The inside of a pointer. `data` reads the member of that name, if the object is new.
    pub fn wrapper(&mut self, data: Body<Object>) -> Result<Object, Diagnostic> {
        let object = match self.enter_wrapper()? {
            Some(known) => known,
            None => {
                let index = self.objects.len() - 1;
                let object = data(self)?;
                self.objects[index].insert(object).clone()
            }
        };
        self.leave().map(|()| object)
    }

    /// Enters a pointer to an object of the class that is expected.
    pub fn enter_pointer(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.enter(name)?;
        self.expect("polymorphic_id", SAME_CLASS, "a pointer's type")
    }

    /// A pointer to an object of this class.
    pub fn shared(
        &mut self,
        name: &str,
        class: &'static str,
        body: Body<Object>,
    ) -> Result<Object, Diagnostic> {
        self.enter_pointer(name)?;
        let object = self.wrapper(&mut |archive| archive.class("data", class, body))?;
        self.leave().map(|()| object)
    }

    /// A pointer that names its object's class, which must be this one. None if it is null.
    pub fn named(
        &mut self,
        name: &str,
        class: &str,
        data: Body<Object>,
    ) -> Result<Option<Object>, Diagnostic> {
        self.object(name, &mut |archive| match archive.class_name()? {
            None => Ok(None),
            Some(found) if found == class => archive.wrapper(data).map(Some),
            Some(found) => Err(unsupported(&found)),
        })
    }

    /// The class that a pointer names, unless it is null.
    pub fn class_name(&mut self) -> Result<Option<String>, Diagnostic> {
        let mut id = self.u32("polymorphic_id")? as usize;
        if id == NEW as usize + self.names.len() + 1 && self.names.len() < MOST_NAMES {
            let name = self.string("polymorphic_name")?;
            self.names.push(name);
            id = self.names.len();
        }
        let Some(index) = id.checked_sub(1) else {
            return Ok(None);
        };
        self.names.get(index).cloned().map(Some).ok_or_else(astray)
    }

    /// Leaves so many objects.
    pub fn leave_all(&mut self, count: usize) -> Result<(), Diagnostic> {
        (0..count).try_for_each(|_| self.leave())
    }

    /// Reads a value, and gives its bytes too.
    pub fn recorded<T>(
        &mut self,
        name: &str,
        read: fn(&mut Self, &str) -> Result<T, Diagnostic>,
    ) -> Result<(T, Vec<u8>), Diagnostic> {
        self.name(name)?;
        self.source().start_record();
        let value = read(self, ITEM)?;
        Ok((value, self.source().end_record()))
    }
}

pub(super) fn unsupported(class: &str) -> Diagnostic {
    if class.contains("SWITCH") {
        return Diagnostic::new("the context has scheme switching, which Keyloom doesn't run")
            .help("make the context again without enabling SCHEMESWITCH");
    }
    corrupt(format_args!(
        "it has an object of the class `{}` out of place",
        excerpt(class)
    ))
}
