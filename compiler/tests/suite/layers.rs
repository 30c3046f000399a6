//! The compiler's modules depend on each other one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The words that follow `crate::` in a file or folder, alone or in braces.
fn mentioned(path: &Path) -> BTreeSet<String> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries
            .flat_map(|entry| mentioned(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let first_word = |path: &str| -> String {
        let is_in_word = |c: &char| c.is_alphanumeric() || *c == '_';
        path.trim().chars().take_while(is_in_word).collect()
    };
    let paths = text.split("crate::").skip(1);
    let paths = paths.flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').collect(),
        None => vec![rest],
    });
    paths.map(first_word).collect()
}

#[test]
fn no_modules_use_each_other() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut uses = BTreeMap::new();
    for entry in fs::read_dir(source).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let used: &mut BTreeSet<_> = uses.entry(module.clone()).or_default();
        used.extend(mentioned(&path).into_iter().filter(|used| *used != module));
    }
    assert!(uses["link"].contains("sequences"), "{uses:?}");
    while let Some(lowest) = uses
        .iter()
        .find(|(_, used)| used.iter().all(|used| !uses.contains_key(used)))
        .map(|(module, _)| module.clone())
    {
        uses.remove(&lowest);
    }
    assert!(uses.is_empty(), "a cycle lies among {uses:#?}");
}
