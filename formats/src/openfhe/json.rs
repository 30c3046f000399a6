//! Cereal's JSON. A general parser would build the tree, which is many times the size of the keys.

use std::str::FromStr;

use keyloom_input::Diagnostic;

use super::syntax::{Ahead, ITEM, Items, LONGEST_STRING, Source, Syntax};
use crate::reader::{corrupt, truncated};

/// Longer than any number that a float or a word prints as.
const LONGEST_WORD: usize = 400;

pub(super) struct Json {
    source: Source,
    /// Whether a value has just ended, so that a comma must come before another.
    is_after_value: bool,
}

impl Json {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            is_after_value: false,
        }
    }

    /// The next byte that isn't a space, which is left unread.
    fn next(&mut self) -> Result<Option<u8>, Diagnostic> {
        loop {
            let ahead = self.source.peek(1)?;
            let rest = ahead.trim_ascii_start();
            let (spaces, next) = (ahead.len() - rest.len(), rest.first().copied());
            self.source.take(spaces)?;
            if next.is_some() || spaces == 0 {
                return Ok(next);
            }
        }
    }

    fn accept(&mut self, symbol: u8) -> Result<bool, Diagnostic> {
        let is_there = self.next()? == Some(symbol);
        self.source.take(is_there.into()).map(|_| is_there)
    }

    fn expect(&mut self, symbol: u8) -> Result<(), Diagnostic> {
        match self.accept(symbol)? {
            true => Ok(()),
            false => Err(self.lacks(&format!("`{}`", char::from(symbol)))),
        }
    }

    fn lacks(&mut self, what: &str) -> Diagnostic {
        let position = self.source.position();
        // Cut anywhere, a file ends within a word or two of the place where it stops making sense.
        match self.source.peek(32) {
            Ok(rest) if rest.len() < 32 && !rest.contains(&b'}') => {
                truncated(format_args!("it ends before {what}"))
            }
            _ => corrupt(format_args!("{what} should be at byte {position}"))
                .help("pass OpenFHE's JSON as it was written: its members must keep their order"),
        }
    }

    fn pass_comma(&mut self) -> Result<(), Diagnostic> {
        self.is_after_value = self.is_after_value && !self.accept(b',')?;
        Ok(())
    }

    fn has_name(&mut self, name: &str) -> Result<bool, Diagnostic> {
        self.pass_comma()?;
        self.next()?;
        let ahead = self.source.peek(name.len() + 2)?.strip_prefix(b"\"");
        let rest = ahead.and_then(|ahead| ahead.strip_prefix(name.as_bytes()));
        Ok(rest.is_some_and(|rest| rest.starts_with(b"\"")))
    }

    /// A number, `true` or `false`.
    fn word<T: FromStr>(&mut self, name: &str, what: &str) -> Result<T, Diagnostic> {
        self.name(name)?;
        self.next()?;
        let ahead = self.source.peek(LONGEST_WORD)?;
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let length = ahead.iter().take(LONGEST_WORD).take_while(is_part).count();
        let word = str::from_utf8(&ahead[..length])
            .ok()
            .and_then(|word| word.parse().ok());
        let word = word.ok_or_else(|| self.lacks(what))?;
        self.is_after_value = true;
        self.source.take(length).map(|_| word)
    }
}

impl Syntax for Json {
    fn source(&mut self) -> &mut Source {
        &mut self.source
    }

    fn name(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.pass_comma()?;
        if self.is_after_value {
            return Err(self.lacks("`,`"));
        }
        if name == ITEM {
            return Ok(());
        }
        if !self.has_name(name)? {
            return Err(self.lacks(&format!("the member `{name}`")));
        }
        self.source.take(name.len() + 2)?;
        self.expect(b':')
    }

    fn enter(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.name(name).and_then(|()| self.expect(b'{'))
    }

    fn leave(&mut self) -> Result<(), Diagnostic> {
        self.is_after_value = true;
        self.expect(b'}')
    }

    fn list(&mut self, name: &str) -> Result<Items, Diagnostic> {
        self.name(name)?;
        self.expect(b'[').map(|()| Items(None))
    }

    fn has_item(&mut self, _: &mut Items) -> Result<bool, Diagnostic> {
        let is_over = self.accept(b']')?;
        self.is_after_value |= is_over;
        Ok(!is_over)
    }

    fn unsigned(&mut self, name: &str, bytes: usize) -> Result<u64, Diagnostic> {
        match bytes {
            8 => self.word(name, "a whole number"),
            _ => self
                .word::<u32>(name, "a small whole number")
                .map(u64::from),
        }
    }

    fn float(&mut self, name: &str, _: usize) -> Result<f64, Diagnostic> {
        self.word(name, "a number")
    }

    fn flag(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.word::<bool>(name, "`true` or `false`").map(drop)
    }

    fn string(&mut self, name: &str) -> Result<String, Diagnostic> {
        self.name(name)?;
        self.next()?;
        let ahead = self.source.peek(LONGEST_STRING)?;
        let ahead = &ahead[..ahead.len().min(LONGEST_STRING)];
        let mut strings = serde_json::Deserializer::from_slice(ahead).into_iter::<String>();
        let (string, length) = (strings.next(), strings.byte_offset());
        let Some(Ok(string)) = string else {
            return Err(self.lacks("a string"));
        };
        self.is_after_value = true;
        self.source.take(length).map(|_| string)
    }

    fn is_next(&mut self, name: &str, _: fn(&Ahead) -> bool) -> Result<bool, Diagnostic> {
        self.has_name(name)
    }

    fn is_object(&mut self, _: fn(&Ahead) -> bool) -> Result<bool, Diagnostic> {
        Ok(self.next()? == Some(b'{'))
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        self.next()?;
        self.source.finish()
    }
}
