//! What `--hw` and `--on` are where they are left out.

use keyloom::Hardware;
use serde_json::json;

use crate::command::{json, keyloom};
use crate::folder::Folder;
use crate::tools::succeed;

/// The choice goes by the model, so the emulator's cycles are an independent check of it.
#[test]
fn no_preset_is_faster_than_the_default() {
    let folder = Folder::new();
    folder.write("mult", "input x\ninput y\nz = mul x y\noutput z");
    // These primes are not 1 mod 2^17, so some presets refuse them.
    folder.write(
        "odd.toml",
        "log_n = 12\nq = [1073692673, 1073668097]\np = [1073651713]\nscale_bits = 25\ninsecure = true",
    );
    for params in ["set-1", "odd.toml"] {
        let command = format!("cost mult --params {params}");
        let chosen = folder.run(&command);
        let named = Hardware::presets().filter_map(|preset| {
            let mut command = keyloom(&format!("{command} --hw {preset}"));
            let (status, printed) = json(command.current_dir(folder.path("")));
            (status == 0).then_some(printed)
        });
        let fastest = named.min_by_key(|printed| printed["cycles"].as_u64());
        assert_eq!(Some(&chosen), fastest.as_ref(), "{params}");
        let modelled = folder.run(&format!("model --params {params}"));
        assert_eq!(modelled["hardware"], chosen["hardware"]);
    }
}

#[test]
fn the_output_says_what_ran() {
    let (status, printed) = json(&mut keyloom("bench add --params toy"));
    assert_eq!(
        json!([status, printed["on"], printed["bit_exact"]]),
        json!([0, "emulator", true])
    );
    let text = succeed(&mut keyloom("bench add --params toy"));
    let hardware = printed["hardware"].as_str().unwrap();
    assert!(
        text.contains(&format!("hardware      {hardware}\n")) && text.contains("(emulator)"),
        "{text}"
    );
}

#[test]
fn nothing_is_guessed_where_no_parameters_or_kernel_decide() {
    let folder = Folder::new();
    for command in ["generate --out x", "constraints --out x", "resources"] {
        folder.assert_refused(command, &["--hw"]);
    }
    folder.assert_refused("bench add --params toy --on board", &["--xclbin"]);
    folder.assert_refused("bench add --params toy --card 1", &["use --on board"]);
}
