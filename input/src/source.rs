//! A user's text file, decoded and named.

use std::fs::File;
use std::path::Path;

use crate::{Diagnostic, check_memory, encoding, read_at_most};

/// Text with line feeds only, and the name that diagnostics call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// The size of the largest text file that is read.
    #[doc(hidden)]
    pub const MAX_BYTES: u64 = 64 << 20;

    /// Text that is already in memory.
    pub fn new(name: impl Into<String>, text: impl AsRef<str>) -> Self {
        Self {
            name: name.into(),
            text: encoding::normalise(text.as_ref()),
        }
    }

    /// Reads a file in UTF-8, UTF-16 or a Western code page, with any line endings.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        Self::from_bytes(
            path.display().to_string(),
            &read_bytes(path, Self::MAX_BYTES)?,
        )
    }

    /// Decodes the contents of a file, as [`Source::read`] does.
    #[doc(hidden)]
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let name = name.into();
        // A byte may decode to two, and the line endings are changed in two further copies.
        let copies = if bytes.is_ascii() { 4 } else { 8 };
        let text = check_memory("decoding the text", copies * bytes.len())
            .and_then(|()| encoding::decode(bytes))
            .map_err(|error| error.in_file(&name))?;
        Ok(Self::new(name, text))
    }

    /// The preset called `name`, or else the file at that path. `what` is a noun such as "hardware".
    #[doc(hidden)]
    pub fn preset_or_file(
        what: &str,
        name: &str,
        presets: &[(&str, &str)],
    ) -> Result<Self, Diagnostic> {
        if let Some((preset, text)) = presets
            .iter()
            .find(|(preset, _)| preset.eq_ignore_ascii_case(name))
        {
            return Ok(Self::new(*preset, text));
        }
        let path = Path::new(name);
        if !matches!(path.try_exists(), Ok(false)) {
            return Self::read(path);
        }
        let names: Vec<&str> = presets.iter().map(|(preset, _)| *preset).collect();
        Err(
            Diagnostic::new(format!("`{name}` is neither a {what} preset nor a file"))
                .help(format!("the presets are {}", names.join(", ")))
                .suggest(name, &names),
        )
    }

    /// The file's path, or the preset's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn line_at(&self, offset: usize) -> usize {
        1 + self
            .text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
    }
}

/// Reads a whole file or pipe, unless it holds more than `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let unreadable = |error| Diagnostic::new(format!("can't read the file: {error}"));
    let read = || {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        read_at_most(file, limit, size, unreadable)?.ok_or_else(|| {
            let most = limit >> 20;
            Diagnostic::new(format!("the file is larger than the limit of {most} MiB"))
        })
    };
    read().map_err(|error| error.in_file(path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelt_preset_gets_a_suggestion() {
        let presets = [("small", "units = 16"), ("u280", "units = 256")];
        assert_eq!(
            Source::preset_or_file("hardware", "U280", &presets)
                .unwrap()
                .name(),
            "u280"
        );
        let error = Source::preset_or_file("hardware", "smal", &presets).unwrap_err();
        assert_eq!(
            error.help_text(),
            Some("did you mean `small`? the presets are small, u280")
        );
    }

    #[test]
    fn the_size_limit_is_exact() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "four").unwrap();
        assert_eq!(read_bytes(file.path(), 4).unwrap(), b"four");
        assert!(
            read_bytes(file.path(), 3)
                .unwrap_err()
                .message()
                .contains("limit")
        );
    }
}
