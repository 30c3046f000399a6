//! `--export`, and the testbench that it writes, in Verilator.

use std::fs;
use std::process::Command;

use crate::blocks::verilate;
use crate::folder::Folder;

/// Its name would end a string of SystemVerilog's.
const HARDWARE: &str = "two\"ports$.toml";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write(HARDWARE, "units = 16\nmax_log_n = 10\ndata_rows = 1024");
    folder
}

fn bench(operation: &str) -> String {
    format!("bench {operation} --hw {HARDWARE} --params toy --level 1 --seed 1 --export out")
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(&format!("out/{name}"))).unwrap()
}

#[test]
fn the_testbench_passes_and_fails_if_any_of_its_files_is_wrong() {
    let folder = folder();
    folder.run(&bench("mult"));
    for name in text(&folder, "testbench.f").lines() {
        assert!(!text(&folder, name).contains("ports$"), "{name}");
    }
    verilate(
        &folder.path("out"),
        "--binary -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 --top keyloom_top_tb -f testbench.f",
    );
    let simulate = || {
        let mut testbench = Command::new(folder.path("out/obj_dir/Vkeyloom_top_tb"));
        let output = testbench.current_dir(folder.path("out")).output().unwrap();
        let said = String::from_utf8(output.stdout).unwrap();
        assert_eq!(output.status.success(), said.contains("PASS"), "{said}");
        said
    };
    let said = simulate();
    assert!(said.contains("PASS: the result is bit-exact"), "{said}");

    let flip_last_bit = |text: &str| {
        let (rest, digit) = text.trim_end().split_at(text.len() - 2);
        format!("{rest}{:x}\n", u8::from_str_radix(digit, 16).unwrap() ^ 1)
    };
    let drop_last_line = |text: &str| text.trim_end().rsplit_once('\n').unwrap().0.to_owned();
    type Spoil = fn(&str) -> String;
    let cases: [(&str, Spoil, &str); 4] = [
        ("expected01.hex", flip_last_bit, "and expected01.hex has"),
        ("expected00.hex", drop_last_line, "ends early"),
        ("memory01.hex", flip_last_bit, "FAIL: beat"),
        ("registers.hex", flip_last_bit, "has not ended"),
    ];
    for (name, spoil, complaint) in cases {
        let (path, sound) = (format!("out/{name}"), text(&folder, name));
        folder.write(&path, spoil(&sound));
        let said = simulate();
        assert!(said.contains(complaint), "{name}: {said}");
        folder.write(&path, sound);
    }
}

#[test]
fn an_export_replaces_an_earlier_one_and_nothing_of_the_users() {
    let folder = folder();
    folder.run(&bench("add"));
    let sum = text(&folder, "expected00.hex");
    folder.write("out/notes", "mine");
    folder.run(&bench("rotate"));
    assert_ne!(text(&folder, "expected00.hex"), sum);
    assert_eq!(text(&folder, "notes"), "mine");

    folder.write("out/keyloom_top_tb.sv", "mine");
    folder.assert_refused(&bench("add"), &["was edited", "export to another folder"]);
    assert_eq!(text(&folder, "keyloom_top_tb.sv"), "mine");

    fs::remove_dir_all(folder.path("out")).unwrap();
    folder.write("out", "a file");
    folder.assert_refused(&bench("add"), &["cannot write to out"]);
}
