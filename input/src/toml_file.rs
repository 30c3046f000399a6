//! TOML files, with errors that point at a line.

use serde::de::DeserializeOwned;
use toml::de::DeTable;

use crate::{Diagnostic, Source, excerpt};

impl Source {
    /// Parses the text as TOML. Mark `T` with `#[serde(deny_unknown_fields)]` to catch misspelt keys.
    #[doc(hidden)]
    pub fn parse_toml<T: DeserializeOwned>(&self) -> Result<T, Diagnostic> {
        toml::from_str(&self.with_plain_spaces()).map_err(|error| {
            let message = error.message();
            let line = error.span().map(|span| self.line_at(span.start));
            let diagnostic = match (explain_key(message), line) {
                (Some(diagnostic), _) => diagnostic,
                (None, Some(line)) => Diagnostic::new(format!(
                    "can't read `{}`: {}",
                    excerpt(self.text().lines().nth(line - 1).unwrap_or_default().trim()),
                    in_plain_words(message)
                )),
                (None, None) => Diagnostic::new(in_plain_words(message)),
            }
            .in_file(self.name());
            match line {
                Some(line) if !message.starts_with("missing field") => diagnostic.at_line(line),
                _ => diagnostic,
            }
        })
    }

    /// Adds this file's name, and the line that sets `key` (such as `dnum` or `klss.gamma`) if one does.
    #[doc(hidden)]
    pub fn blame(&self, key: &str, diagnostic: Diagnostic) -> Diagnostic {
        let diagnostic = diagnostic.in_file(self.name());
        let text = self.with_plain_spaces();
        let table = DeTable::parse(&text).ok();
        match table.and_then(|table| offset_of(table.get_ref(), key)) {
            Some(offset) => diagnostic.at_line(self.line_at(offset)),
            None => diagnostic,
        }
    }

    /// Text pasted from a web page has no-break spaces. Two plain ones keep every offset.
    fn with_plain_spaces(&self) -> String {
        self.text().replace('\u{A0}', "  ")
    }
}

fn offset_of(table: &DeTable<'_>, path: &str) -> Option<usize> {
    let (first, rest) = path
        .split_once('.')
        .map_or((path, None), |(first, rest)| (first, Some(rest)));
    let (key, value) = table.iter().find(|(key, _)| key.get_ref() == first)?;
    match rest {
        Some(rest) => offset_of(value.get_ref().as_table()?, rest),
        None => Some(key.span().start),
    }
}

/// Rewords serde's messages about fields, which quote the names in backticks.
fn explain_key(message: &str) -> Option<Diagnostic> {
    let mut names = message.split('`').skip(1).step_by(2);
    let key = names.next()?;
    if message.starts_with("missing field") {
        return Some(
            Diagnostic::new(format!("the key `{key}` is missing"))
                .help(format!("add a line `{key} = ...`")),
        );
    }
    message.starts_with("unknown field").then(|| {
        let known: Vec<&str> = names.collect();
        Diagnostic::new(format!("unknown key `{key}`"))
            .help(format!("the keys here are {}", known.join(", ")))
            .suggest(key, &known)
    })
}

fn in_plain_words(message: &str) -> String {
    let Some((found, expected)) = message.rsplit_once(", expected ") else {
        return message.to_owned();
    };
    let expected = match expected {
        "u8" | "u16" | "u32" | "u64" | "usize" => "a whole number, not negative and not too large",
        "f32" | "f64" => "a number",
        "a boolean" => "true or false",
        "a sequence" => "a list in square brackets",
        other => other,
    };
    format!("{found}, expected {expected}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        units: u32,
    }

    fn parse(text: &str) -> Result<u32, String> {
        let file = Source::new("a.toml", text).parse_toml::<File>();
        file.map(|file| file.units)
            .map_err(|error| error.to_string())
    }

    #[test]
    fn errors_name_the_line_and_the_cause() {
        assert_eq!(parse("\u{FEFF}units =\u{A0}4\r\n"), Ok(4));
        assert_eq!(
            parse("\nUnit = 4").unwrap_err(),
            "unknown key `Unit`\n  --> a.toml:2\nhelp: did you mean `units`? the keys here are units"
        );
        assert!(
            parse("")
                .unwrap_err()
                .starts_with("the key `units` is missing")
        );
        let error = parse("\n\nunits = -4").unwrap_err();
        assert!(
            error.contains("a whole number") && error.ends_with("a.toml:3"),
            "{error}"
        );
    }

    #[test]
    fn blame_finds_nested_keys() {
        let source = Source::new("a.toml", "# dnum\ndnum = 1\n[klss]\ngamma = 2");
        let line = |key| source.blame(key, Diagnostic::new("bad")).line();
        assert_eq!(
            [line("dnum"), line("klss.gamma"), line("q")],
            [Some(2), Some(4), None]
        );
    }
}
