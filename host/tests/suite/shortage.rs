//! Too little disk, memory or time. The shell's limits stand in for the first two, and signals for the last.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use crate::command::{json, keyloom};
use crate::folder::Folder;

/// The exit status and the error of a command under `ulimit`.
pub fn limited(folder: &Folder, limit: &str, words: &str) -> (i32, String) {
    // With the signal ignored, a write past the limit fails as it does on a full disk.
    let script = format!("trap '' XFSZ; ulimit {limit}; exec \"$0\" \"$@\"");
    let mut bash = Command::new("bash");
    bash.args(["-c", &script, env!("CARGO_BIN_EXE_keyloom")]);
    // Each thread's stack and heap count against a limit on memory.
    bash.env("RAYON_NUM_THREADS", "1")
        .env("MALLOC_ARENA_MAX", "1");
    let (status, printed) = json(bash.args(words.split(' ')).current_dir(folder.path("")));
    (status, printed["error"].to_string())
}

/// Every file and folder under `path`, with the files' contents.
fn tree(path: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let mut found = BTreeMap::from([(path.to_owned(), fs::read(path).ok())]);
    for entry in fs::read_dir(path).into_iter().flatten() {
        found.extend(tree(&entry.unwrap().path()));
    }
    found
}

#[test]
fn a_full_disk_gives_status_1_and_changes_nothing() {
    let folder = Folder::new();
    folder.write("x.csv", "1\n2");
    folder.write("p.kl", "input x\na = drop x\nb = neg x\noutput a\noutput b");
    folder.run("keygen --params toy --out keys");
    folder.run("encrypt x.csv --params toy --key keys/public.key --out x.ct");
    folder.run("generate --hw small --out rtl");
    let before = tree(&folder.path(""));
    // Most limits let some of the command's files through. They are in KiB.
    for (limit, words) in [
        (100, "keygen --params toy --out new/keys"),
        (100, "keygen --params toy --out keys --extend --rotations 1"),
        (
            1,
            "encrypt x.csv --params toy --key keys/public.key --out x.ct",
        ),
        (
            1,
            "decrypt x.ct --params toy --key keys/secret.key --out x.csv",
        ),
        (
            44,
            "run p.kl --hw small --on emulator --params toy --input x=x.ct --output a=a.ct --output b=b.ct",
        ),
        (12, "generate --hw small --out new/rtl"),
        (12, "generate --hw u280 --out rtl"),
        (1, "constraints --hw u280 --out new"),
        (1, "model --hw small --params toy --plot x.svg"),
    ] {
        let (status, error) = limited(&folder, &format!("-f {limit}"), words);
        assert!(
            status == 1 && error.contains("too large"),
            "{words}: {status}, {error}"
        );
        assert!(tree(&folder.path("")) == before, "{words}");
    }
    folder.run("keygen --params toy --out new/keys");
}

#[test]
fn a_key_larger_than_memory_is_made_and_extended_but_not_loaded() {
    let folder = Folder::new();
    // One key of these takes 143 MiB.
    let primes = format!("q_bits = {:?}\np_bits = [32]\ndnum = 95", [30; 95]);
    folder.write(
        "p.toml",
        format!("log_n = 11\n{primes}\nscale_bits = 30\ninsecure = true"),
    );
    folder.write("p.kl", "input x\ny = square x\noutput y");
    let in_128_mib = |words| limited(&folder, "-v 131072", words);
    for words in [
        "keygen --params p.toml --out k",
        "keygen --params p.toml --out k --extend",
    ] {
        assert_eq!(in_128_mib(words), (0, "null".to_owned()));
    }
    assert!(fs::metadata(folder.path("k/eval.key")).unwrap().len() > 128 << 20);
    let (status, error) = in_128_mib("cost p.kl --hw small --params p.toml --keys k/eval.key");
    assert!(
        status == 2 && error.contains("each takes 143 MiB"),
        "{status}, {error}"
    );
}

#[test]
fn with_too_little_memory_each_command_fails_with_the_size_and_none_aborts() {
    let folder = Folder::new();
    folder.write("x.csv", "1\n2");
    folder.write("p.kl", "input x\ny = rotate(x * x, 1)\noutput y");
    for words in [
        "keygen --for p.kl --out k",
        "encrypt x.csv --key k/public.key --out x.ct",
        "run p.kl --hw u280 --keys k/eval.key --input x=x.ct --output y=y.ct",
        "decrypt y.ct --key k/secret.key",
    ] {
        let words = format!("{words} --params set-2");
        let failures = (0..).map(|step| {
            let mebibytes = 96.0 * 1.5f64.powi(step);
            limited(&folder, &format!("-v {:.0}", 1024.0 * mebibytes), &words)
        });
        let failures: Vec<_> = failures
            .take(10)
            .take_while(|(status, _)| *status != 0)
            .collect();
        let has_size =
            |(_, error): &(i32, String)| error.contains("memory") && error.contains(" MiB");
        assert!(
            (1..10).contains(&failures.len()) && failures.iter().all(has_size),
            "{words}: {failures:?}"
        );
    }
}

#[test]
fn a_signal_leaves_nothing_of_an_unfinished_folder() {
    let folder = Folder::new();
    let rotations: Vec<String> = (1..100).map(|steps| steps.to_string()).collect();
    let words = format!(
        "keygen --params set-2 --out new/keys --rotations {}",
        rotations.join(",")
    );
    // A test that runs in a shell's background has SIGINT ignored, so SIGTERM stands for both.
    let mut keygen = keyloom(&words)
        .current_dir(folder.path(""))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let is_writing =
        || fs::read_dir(folder.path("new/keys")).is_ok_and(|mut files| files.next().is_some());
    while !is_writing() {
        assert!(keygen.try_wait().unwrap().is_none());
        thread::yield_now();
    }
    let kill = format!("kill -TERM {}", keygen.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(keygen.wait().unwrap().signal(), Some(15));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 0);
}

#[test]
fn a_picture_larger_than_memory_is_an_error_with_its_size() {
    let (folder, mut bytes) = (Folder::new(), Vec::new());
    let mut encoder = png::Encoder::new(&mut bytes, 8000, 8000);
    encoder.set_depth(png::BitDepth::One);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&vec![1; 8_000_000]).unwrap();
    writer.finish().unwrap();
    folder.write("page.png", bytes);
    let (status, error) = limited(&folder, "-v 300000", "infer lola --images page.png");
    assert!(
        status == 1 && error.contains("8000 x 8000 needs") && error.contains(" MiB"),
        "{status}, {error}"
    );
}

#[test]
fn a_matrix_whose_diagonals_overfill_memory_is_an_error_with_their_size() {
    let folder = Folder::new();
    folder.write(
        "tall.csv",
        format!("{}1.5\n", "0.5,".repeat(9)).repeat(8000),
    );
    folder.write(
        "p.kl",
        "input x length 10\nW = matrix \"tall.csv\"\ny = W @ x\noutput y",
    );
    let (status, error) = limited(&folder, "-v 500000", "cost p.kl --params lola");
    assert!(
        status == 1 && error.contains("8009 diagonals needs 978 MiB"),
        "{status}, {error}"
    );
}
