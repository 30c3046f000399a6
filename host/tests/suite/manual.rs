//! The manual against the program: its commands, its links and its tables.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use keyloom_machine::registers::{self, Counters, Register, Status};

use crate::command::keyloom;
use crate::folder::Folder;
use crate::seal::python;
use crate::tools::{in_repository, install, succeed};

/// Each page's path and text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(in_repository("docs")).unwrap();
    let paths = docs
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    let paths = paths.chain(["README.md", "examples/README.md"].map(in_repository));
    paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn code_blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let blocks = page.split("```").skip(1).step_by(2);
    blocks
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// Runs a page's commands as a reader would, and gives what they print.
fn follow(name: &str, prepare: impl FnOnce(&Folder, &str)) -> String {
    let (folder, page) = (
        Folder::new(),
        fs::read_to_string(in_repository(name)).unwrap(),
    );
    std::os::unix::fs::symlink(in_repository("examples"), folder.path("examples")).unwrap();
    prepare(&folder, &page);
    let programs = [
        Path::new(env!("CARGO_BIN_EXE_keyloom")).with_file_name(""),
        install("verilator").with_file_name("bin"),
    ];
    let inherited = env::var_os("PATH").unwrap();
    let path = env::join_paths(programs.into_iter().chain(env::split_paths(&inherited)));
    let mut bash = Command::new("bash");
    bash.current_dir(folder.path("")).env("PATH", path.unwrap());
    // Without optimisation, Verilator's own builds take a third of the time.
    bash.env("MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0");
    succeed(bash.args(["-ec", &code_blocks(&page, "sh").concat()]))
}

#[test]
fn the_page_on_programs_can_be_followed() {
    let printed = follow("docs/programs.md", |folder, page| {
        folder.write("sum.txt", code_blocks(page, "text")[0]);
    });
    assert!(
        printed.ends_with("0.17\n0.29\n0.09\n0.16\n0.25\n"),
        "{printed}"
    );
}

#[test]
fn the_first_page_can_be_followed() {
    let printed = follow("docs/basics.md", |folder, page| {
        folder.write("score.kl", code_blocks(page, "text")[0]);
    });
    assert!(printed.contains("\n0.731\nhardware"), "{printed}");
}

#[test]
fn the_programs_on_the_page_on_formulas_compile() {
    let (folder, row) = (Folder::new(), "0.1,".repeat(29) + "-0.2\n");
    folder.write("weights.csv", &row);
    folder.write("layer.csv", row.repeat(10));
    for program in code_blocks(
        &fs::read_to_string(in_repository("docs/formulas.md")).unwrap(),
        "text",
    ) {
        folder.write("p.kl", program);
        let bits = &folder.run("cost p.kl --params set-1")["outputs"][0]["precision_bits"];
        assert!(bits.as_f64() > Some(10.0), "{bits}");
    }
}

#[test]
fn the_page_on_files_can_be_followed() {
    let printed = follow("docs/files.md", |folder, _| {
        folder.write("program", "input x\ny = square x\noutput y");
        succeed(python("host/tests/seal/samples.py").current_dir(folder.path("")));
    });
    assert!(
        printed.contains("y in y.ct") && printed.contains("(RTL)"),
        "{printed}"
    );
}

#[test]
fn the_pages_on_blocks_can_be_followed() {
    for page in ["docs/dsl.md", "docs/permutation.md"] {
        let printed = follow(page, |_, _| {});
        assert!(printed.contains("PASS"), "{printed}");
    }
}

/// This covers the commands that take too long to run, or need a card.
#[test]
fn every_command_has_options_and_targets_that_exist() {
    let makefile = fs::read_to_string(in_repository("Makefile")).unwrap();
    for (path, page) in pages() {
        let commands = code_blocks(&page, "sh").concat().replace("\\\n", "");
        for command in commands
            .lines()
            .filter_map(|line| line.strip_prefix("keyloom "))
        {
            succeed(keyloom(command.split('#').next().unwrap()).arg("--help"));
        }
        for rest in page
            .split("`make ")
            .skip(1)
            .chain(commands.split("make ").skip(1))
        {
            let target = rest.split([' ', '`', '\n']).next().unwrap();
            assert!(
                makefile.contains(&format!("\n{target}:")),
                "{path:?}: make {target}"
            );
        }
    }
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| {
        let kept = |c: char| c.is_alphanumeric() || " -".contains(c);
        heading
            .replace(|c| !kept(c), "")
            .trim()
            .to_lowercase()
            .replace(' ', "-")
    };
    for (path, page) in pages() {
        let links = page
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let has_section = |text: String| {
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line) == section)
            };
            assert!(
                target.exists()
                    && (section.is_empty() || has_section(fs::read_to_string(target).unwrap())),
                "{path:?}: {link}"
            );
        }
    }
}

#[test]
fn the_register_page_lists_every_register_status_and_counter() {
    let page = fs::read_to_string(in_repository("docs/registers.md")).unwrap();
    let has = |row: String| assert!(page.lines().any(|line| line == row), "it lacks {row}");
    for Register {
        offset,
        name,
        bits,
        meaning,
        ..
    } in registers::ALL
    {
        has(format!("| {offset:#05x} | `{name}` | {bits} | {meaning} |"));
    }
    assert_eq!(page.matches("\n| 0x").count(), registers::ALL.len());
    for status in Status::ALL {
        has(format!("| {} | {status} |", status as u32));
    }
    for (index, name, _) in Counters::default().entries() {
        let (engine, what) = name.split_once(": ").unwrap_or(("", &name));
        has(format!("| {} | {what} |", index % 8));
        assert!(engine.is_empty() || page.contains(&format!("{} for {engine}", index / 8 * 8)));
    }
}
