//! Fuzzes the target that `KEYLOOM_FUZZ` names, after putting its seeds in the folder `KEYLOOM_CORPUS`.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use keyloom_fuzz::Target;

static TARGET: LazyLock<Target> =
    LazyLock::new(|| Target::named(&env::var("KEYLOOM_FUZZ").expect("fuzz/run sets it")));

libfuzzer_sys::fuzz_target!(
    init: {
        let corpus = env::var("KEYLOOM_CORPUS").expect("fuzz/run sets it");
        for (index, seed) in (TARGET.seeds)().iter().enumerate() {
            fs::write(Path::new(&corpus).join(format!("seed-{index}")), seed).expect("the folder is there");
        }
    },
    |input: &[u8]| {
        (TARGET.accepts)(input);
    }
);
