//! Too little disk or memory. The shell's limits stand in for both.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::command::json;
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
