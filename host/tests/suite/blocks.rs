//! `keyloom generate --block`, and the testbenches that it writes.

use std::fs;
use std::path::Path;
use std::process::Command;

use keyloom_sim::verilator::Verilator;
use tempfile::TempDir;

use crate::command::{json, keyloom};

const BLOCKS: [(&str, &str); 6] = [
    ("barrett", "--bits 64"),
    ("barrett", "--bits 16 --least-bits 5"),
    ("butterfly", "--least-bits 20"),
    ("montgomery", "--bits 61"),
    ("montgomery", "--word-bits 17"),
    ("solinas", "--prime 0xffffffff00000001"),
];

fn generate(kind: &str, options: &str, folder: &Path) {
    let (status, report) =
        json(keyloom(&format!("generate --block {kind} {options} --out")).arg(folder));
    assert_eq!(status, 0, "{report}");
}

fn generate_permutation(folder: &Path) {
    let order: Vec<_> = (0..24).map(|word| word * 7 % 24).collect();
    fs::write(folder.join("order.txt"), format!("{order:?}")).unwrap();
    let mut command =
        keyloom("generate --block permutation --order order.txt --lanes 4 --bits 40 --out .");
    let (status, report) = json(command.current_dir(folder));
    assert_eq!(status, 0, "{report}");
}

pub fn verilate(folder: &Path, words: &str) {
    let mut command = Verilator::find().unwrap().command();
    let output = command
        .current_dir(folder)
        .args(words.split(' '))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// Most of a build is Verilator's own library, so one program holds many testbenches, and a
/// command-line switch chooses the one that runs.
pub struct Testbenches(TempDir);

impl Testbenches {
    /// Block `i` runs with `+block<i>.`, and a permutation with `+permutation`.
    pub fn build(blocks: &[(&str, impl AsRef<str>)]) -> Self {
        let work = tempfile::tempdir().unwrap();
        let dsp_fault = "48'(signed'(b_q)) + 48'(a_q == 27'd3 && $test$plusargs(\"broken\"));";
        let mut top = "module all;\n".to_owned();
        for (index, (kind, options)) in blocks.iter().enumerate() {
            let folder = work.path().join(index.to_string());
            generate(kind, options.as_ref(), &folder);
            verilate(&folder, "--lint-only -Wall -f files.f");
            verilate(
                &folder,
                &format!("--lint-only -Wall --timing -f files.f keyloom_{kind}_tb.sv"),
            );
            let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
            for leaf in ["keyloom_dsp.sv", "keyloom_long_delay.sv"] {
                if let Ok(text) = fs::read_to_string(folder.join(leaf)) {
                    fs::write(
                        work.path().join(leaf),
                        text.replace("48'(signed'(b_q));", dsp_fault),
                    )
                    .unwrap();
                }
            }
            let module = format!("keyloom_{kind}");
            let chosen = format!("initial if ($test$plusargs(\"block{index}.\")) begin");
            let own = read(&format!("{module}.sv")) + &read(&format!("{module}_tb.sv"));
            let own = own
                .replace(&module, &format!("block{index}"))
                .replace("initial begin", &chosen);
            top = format!("{own}{top}block{index}_tb #(.Vectors(2000)) u_{index} ();\n");
        }
        generate_permutation(work.path());
        verilate(
            work.path(),
            "--lint-only -Wall --timing -f files.f keyloom_permutation_tb.sv",
        );
        let read =
            |part| fs::read_to_string(work.path().join(format!("keyloom_permutation{part}.sv")));
        let permutation = ["_pkg", "_half", "", "_tb"]
            .map(|part| read(part).unwrap())
            .concat();
        let permutation = permutation
            .replace("<= word_q;", "<= word_q ^ $test$plusargs(\"broken\");")
            .replace(
                "initial begin",
                "initial if ($test$plusargs(\"permutation\")) begin",
            );
        let all =
            format!("{permutation}{top}keyloom_permutation_tb u_permutation ();\nendmodule\n");
        fs::write(work.path().join("all.sv"), all).unwrap();
        verilate(
            work.path(),
            "--binary -Wno-WIDTH -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 -o all --top all all.sv",
        );
        Self(work)
    }

    /// What a testbench prints. `+broken` spoils its block.
    pub fn run(&self, switches: &str) -> String {
        let mut command = Command::new(self.0.path().join("obj_dir/all"));
        let output = command
            .current_dir(&self.0)
            .args(switches.split(' '))
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    }
}

#[test]
fn every_testbench_is_lint_clean_passes_and_fails_if_the_block_is_broken() {
    let testbenches = Testbenches::build(&BLOCKS);
    let expect = |switches: &str, verdict: &str| {
        let said = testbenches.run(switches);
        assert!(said.contains(verdict), "{switches}: {said}");
    };
    for index in 0..BLOCKS.len() {
        expect(&format!("+block{index}."), "PASS: 2000 vectors");
        expect(&format!("+block{index}. +broken"), "FAIL: y");
    }
    expect("+permutation", "PASS: 8 frames of 24 words");
    expect("+permutation +broken", "FAIL: word 0 of frame 0");
}

#[test]
fn options_that_make_no_block_are_refused_with_the_cause() {
    for (options, cause) in [
        ("--block barrett --bits 65", "outside 16 to 64"),
        ("--block butterfly --least-bits 33", "outside 3 to 32"),
        ("--block montgomery --word-bits 32", "outside 1 to 31"),
        ("--block montgomery --word-bits 0", "outside 1 to 31"),
        ("--block montgomery --prime 7", "--prime doesn't apply"),
        ("--block solinas", "needs its modulus"),
        ("--block solinas --prime 0", "is not 2^w - d"),
        ("--block solinas --prime 12289", "is not 2^w - d"),
        ("--block permutation --lanes 4", "needs its order"),
        (
            "--block permutation --lanes 6 --order /dev/null",
            "not a power of two",
        ),
        (
            "--block permutation --lanes 4 --order /dev/null",
            "lists no words",
        ),
        ("--block barrett --hw small", "cannot be used with"),
        ("--bits 32 --hw small", "cannot be used with"),
        ("--bits 32", "--block"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (status, report) =
            json(keyloom(&format!("generate {options} --out")).arg(folder.path()));
        let message = report["error"]["message"].as_str().unwrap_or_default();
        assert!(
            status == 2 && message.contains(cause),
            "{options}: {report}"
        );
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}
