//! What each crate may depend on.

use std::collections::BTreeSet;
use std::process::Command;

/// The crates that building this one with these options compiles, but for itself.
fn dependencies(options: &str) -> BTreeSet<String> {
    let words = format!("tree --locked --offline --edges normal --prefix none --package {options}");
    let output = Command::new(env!("CARGO"))
        .args(words.split(' '))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let lines = String::from_utf8(output.stdout).unwrap();
    let names = lines
        .lines()
        .skip(1)
        .filter_map(|line| line.split(' ').next());
    names.map(str::to_owned).collect()
}

#[test]
fn only_the_command_line_needs_clap_and_plotters() {
    let (whole, library) = (
        dependencies("keyloom"),
        dependencies("keyloom --no-default-features"),
    );
    for name in ["clap", "plotters", "keyloom-synthesis"] {
        assert!(whole.contains(name) && !library.contains(name), "{name}");
    }
    assert!(library.contains("keyloom-runtime"));
}

#[test]
fn files_are_read_without_the_compiler_or_the_hardware() {
    for (name, expected) in [
        ("keyloom-formats", &["keyloom-ckks", "keyloom-input"][..]),
        ("keyloom-tables", &["keyloom-input"]),
    ] {
        let mut found = dependencies(name);
        found.retain(|name| name.starts_with("keyloom"));
        assert_eq!(Vec::from_iter(found), expected);
    }
}
