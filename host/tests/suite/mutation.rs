//! Fuzzing of the binary formats: real files, damaged at random.
//!
//! The seed is fixed unless PROPTEST_RNG_SEED is set, as `make fuzz` does.

use std::fs;
use std::path::Path;

use keyloom::files;
use keyloom_ckks::Params;
use keyloom_input::Diagnostic;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::fixtures::{self, NATIVE, SEAL, WIDE, recompress, reseal};

pub fn seeded() -> ProptestConfig {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

#[derive(Clone, Debug)]
enum Change {
    Flip(u8),
    Overwrite(u64),
    Insert(u8),
    Remove,
    Cut,
}

/// Residues fill most of a file, so half of the changes go near a header.
#[derive(Clone, Debug)]
struct Damage {
    change: Change,
    place: Index,
    after_header: Option<usize>,
}

fn damage() -> impl Strategy<Value = Vec<Damage>> {
    let word = prop_oneof![0..4u64, (0..64u32).prop_map(|bit| 1 << bit), Just(u64::MAX)];
    let change = prop_oneof![
        4 => (0..8u8).prop_map(Change::Flip),
        4 => word.prop_map(Change::Overwrite),
        1 => any::<u8>().prop_map(Change::Insert),
        1 => Just(Change::Remove),
        1 => Just(Change::Cut),
    ];
    let one = (change, any::<Index>(), prop::option::of(0..100usize));
    prop::collection::vec(
        one.prop_map(|(change, place, after_header)| Damage {
            change,
            place,
            after_header,
        }),
        1..4,
    )
}

fn apply(damage: &[Damage], mut bytes: Vec<u8>) -> Vec<u8> {
    for Damage {
        change,
        place,
        after_header,
    } in damage
    {
        let Some(last) = bytes.len().checked_sub(1) else {
            break;
        };
        let headers: Vec<usize> = (0..=last)
            .filter(|&at| at == 0 || bytes[at..].starts_with(b"\x5E\xA1\x10"))
            .collect();
        let at = after_header.map_or(place.index(last + 1), |offset| {
            last.min(place.get(&headers) + offset)
        });
        match *change {
            Change::Flip(bit) => bytes[at] ^= 1 << bit,
            Change::Overwrite(word) => bytes[at..]
                .iter_mut()
                .zip(word.to_le_bytes())
                .for_each(|(old, new)| *old = new),
            Change::Insert(byte) => bytes.insert(at, byte),
            Change::Remove => drop(bytes.remove(at)),
            Change::Cut => bytes.truncate(at),
        }
    }
    bytes
}

/// Reads the bytes as every kind of file, and counts the kinds that they pass for.
fn kinds_accepted(bytes: &[u8], params: &Params) -> usize {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path: &Path = file.path();
    fs::write(path, bytes).unwrap();
    let name = path.to_str().unwrap();
    let outcomes: [Result<(), Diagnostic>; 5] = [
        files::load_params(name, true).map(drop),
        files::read_ciphertext(path, params).map(drop),
        files::read_keys(&[path], params).map(drop),
        files::read_public_key(path, params).map(drop),
        files::read_secret_key(path, params).map(drop),
    ];
    for error in outcomes.iter().filter_map(|outcome| outcome.as_ref().err()) {
        assert_eq!(error.file(), Some(name));
    }
    outcomes.iter().flatten().count()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_damage_to_our_own_files_is_noticed(name in select([NATIVE, WIDE].concat()), damage in damage()) {
        let params = if WIDE.contains(&name) { fixtures::wide_params() } else { fixtures::native_params() };
        let whole = fixtures::bytes(name);
        let damaged = apply(&damage, whole.clone());
        prop_assert_eq!(kinds_accepted(&damaged, &params), usize::from(damaged == whole));
        prop_assert!(kinds_accepted(&reseal(damaged), &params) <= 1);
    }

    /// SEAL has no checksum, so a damaged file may still be a valid one.
    #[test]
    fn damage_to_seals_files_never_panics(name in select(&SEAL[..]), mode in 0..3u8, damage in damage()) {
        let params = fixtures::seal_params();
        let damaged = apply(&damage, recompress(&fixtures::bytes(name), mode));
        prop_assert!(kinds_accepted(&damaged, &params) <= 1);
        let plain = apply(&damage, recompress(&fixtures::bytes(name), 0));
        if plain.len() >= 16 {
            prop_assert!(kinds_accepted(&fixtures::wrap(&plain[..16], &plain[16..], mode), &params) <= 1);
        }
    }
}
