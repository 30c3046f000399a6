//! Spelling suggestions.

use crate::Diagnostic;

impl Diagnostic {
    /// Begins the help with the candidate that `word` is most likely a misspelling of, if any is close.
    #[doc(hidden)]
    #[must_use]
    pub fn suggest(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let Some(guess) = nearest(word, candidates) else {
            return self;
        };
        let help = format!(
            "did you mean `{}`? {}",
            guess.as_ref(),
            self.help_text().unwrap_or_default()
        );
        self.help(help.trim_end())
    }
}

fn nearest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    // The distance costs the product of the lengths, and no name is this long.
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let tolerance = word.chars().count().div_ceil(3);
    candidates
        .into_iter()
        .filter_map(|candidate| {
            let name = candidate.as_ref().to_lowercase();
            let distance = strsim::osa_distance(&word, &name);
            let abbreviates = word.len().min(name.len()) >= 3
                && (word.starts_with(&name) || name.starts_with(&word));
            (distance <= tolerance || abbreviates).then_some((distance, candidate))
        })
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_and_abbreviations_are_near_and_other_words_are_not() {
        assert_eq!(nearest("Rotaet", ["rescale", "rotate"]), Some("rotate"));
        assert_eq!(nearest("multiply", ["add", "mul"]), Some("mul"));
        assert_eq!(nearest("zebra", ["add", "mul"]), None);
    }
}
