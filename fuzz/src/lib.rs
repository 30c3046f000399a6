//! What `make fuzz` feeds to libFuzzer. A target may refuse any input, but must not panic, hang or hoard memory.

mod files;
mod formulas;
mod rows;

/// A parser, and sound inputs to start from.
pub struct Target {
    /// Each is accepted.
    pub seeds: fn() -> Vec<Vec<u8>>,
    /// Tries an input.
    pub accepts: fn(&[u8]) -> bool,
}

const TARGETS: [(&str, Target); 4] = [
    (
        "openfhe",
        Target {
            seeds: files::openfhe_seeds,
            accepts: files::accepts_as_openfhe,
        },
    ),
    (
        "openfhe-json",
        Target {
            seeds: files::json_seeds,
            accepts: files::accepts_as_openfhe,
        },
    ),
    (
        "seal",
        Target {
            seeds: files::seal_seeds,
            accepts: files::accepts_as_seal,
        },
    ),
    (
        "formulas",
        Target {
            seeds: formulas::seeds,
            accepts: formulas::accepts,
        },
    ),
];

impl Target {
    /// # Panics
    /// If there is none of this name.
    pub fn named(name: &str) -> Self {
        let found = TARGETS.into_iter().find(|(known, _)| *known == name);
        found
            .unwrap_or_else(|| panic!("there is no target `{name}`"))
            .1
    }
}

#[cfg(test)]
mod tests {
    use super::{TARGETS, Target};

    #[test]
    fn seeds_are_sound_and_finds_stay_fixed() {
        for (name, target) in TARGETS {
            for (index, seed) in (target.seeds)().iter().enumerate() {
                assert!((target.accepts)(seed), "{name}, seed {index}");
                assert!(
                    seed.len() < 20_000,
                    "{name}, seed {index}: {} bytes",
                    seed.len()
                );
            }
        }
        // A find's name starts with its target's.
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/finds"))
            .into_iter()
            .flatten()
        {
            let path = entry.unwrap().path();
            println!("{}", path.display());
            let target = Target::named(path.file_stem().unwrap().to_str().unwrap());
            (target.accepts)(&std::fs::read(path).unwrap());
        }
    }
}
