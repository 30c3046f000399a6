//! Reads a permutation that a user has listed.

use keyloom_input::{Diagnostic, Source, excerpt};

const MAX_WORDS: usize = 1 << 16;

/// Each of the numbers from 0 up, once, apart by blanks, commas or semicolons. `#` begins a comment.
/// Brackets are skipped, so that a list printed by Python will do.
pub(super) fn parse(source: &Source) -> Result<Vec<usize>, Diagnostic> {
    let refuse = |line, message: String, help: &str| {
        Diagnostic::new(message)
            .in_file(source.name())
            .at_line(line)
            .help(help)
    };
    let mut listed = Vec::new();
    for (text, line) in source.text().lines().zip(1..) {
        let text = text.split('#').next().unwrap_or_default();
        let words = text.split(|c: char| c.is_whitespace() || ",;[]\"".contains(c));
        for word in words.filter(|word| !word.is_empty()) {
            let Some(index) = whole_number(word) else {
                let message = format!("`{}` is not the index of a word", excerpt(word));
                return Err(refuse(
                    line,
                    message,
                    "list whole numbers; `#` begins a comment",
                ));
            };
            if listed.len() == MAX_WORDS {
                let message = format!("a frame has at most {MAX_WORDS} words");
                return Err(refuse(line, message, "permute shorter frames"));
            }
            listed.push((index, line));
        }
    }
    let count = listed.len();
    let help = format!("list each of 0 to {} once", count.max(2) - 1);
    if count == 0 {
        return Err(refuse(1, "the order lists no words".to_owned(), &help));
    }
    let mut seen_at = vec![None; count];
    for &(index, line) in &listed {
        let message = match seen_at.get_mut(index).map(|seen| seen.replace(line)) {
            Some(None) => continue,
            Some(Some(first)) => format!("word {index} was already listed on line {first}"),
            None => format!("a frame of {count} words has no word {index}"),
        };
        return Err(refuse(line, message, &help));
    }
    Ok(listed.into_iter().map(|(index, _)| index).collect())
}

/// NumPy and spreadsheets write 4 as `4.0` or `4.0e+00`.
fn whole_number(word: &str) -> Option<usize> {
    let number: f64 = word.parse().ok()?;
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_as_people_write_them_and_mistakes_have_a_line() {
        let read = |text: &str| parse(&Source::new("order.txt", text));
        for text in [
            "2 0 1",
            "2.0 0.00e+00 1E0",
            "[2, 0,\r\n 1]",
            "# order\n2;0;\n\n\"1\" # last",
        ] {
            assert_eq!(read(text), Ok(vec![2, 0, 1]), "{text}");
        }
        for (text, line, cause) in [
            ("# nothing", 1, "no words"),
            ("1\n2\n3", 3, "no word 3"),
            ("0\n1\n0", 3, "already listed on line 1"),
            ("0\n-1", 2, "`-1` is not"),
            ("0 0.5", 1, "`0.5` is not"),
            ("nan", 1, "`nan` is not"),
            ("inf", 1, "`inf` is not"),
            (&"0 ".repeat(MAX_WORDS + 1), 1, "at most"),
        ] {
            let refusal = read(text).unwrap_err();
            assert_eq!(refusal.line(), Some(line), "{refusal}");
            assert!(refusal.message().contains(cause), "{refusal}");
        }
    }
}
