//! What `run` and `bench` refuse: status 2, the file, the line and the cause.

use crate::folder::Folder;

const RUN: &str =
    "run p.kl --hw small --params toy --on emulator --keys eval.key --input x=x.ct --output y=y.ct";

/// Keys, an input, and the output of an earlier run, which no refusal may touch.
fn after_a_run() -> Folder {
    let folder = Folder::new();
    folder.write("x.csv", "0.5");
    folder.write("p.kl", "input x\ny = rotate x 2\noutput y");
    folder.run("keygen --params toy --out . --for p.kl");
    folder.run("encrypt x.csv --params toy --key public.key --out x.ct --level 1");
    folder.run(RUN);
    folder
}

#[test]
fn faults_in_a_program() {
    let folder = after_a_run();
    let earlier = folder.read("y.ct");
    folder.write("huge.csv", "1\n1e40");
    folder.write("long.csv", "1\n".repeat(513));
    folder.write("vague.csv", "1,5");
    for (lines, causes) in [
        ("y = rotate x -7", ["p.kl:2", "rotation by -7"]),
        ("y = conjugate x", ["p.kl:2", "conjugation"]),
        ("r = rescale x\ny = rescale r", ["p.kl:3", "no level left"]),
        ("s = square x\ny = add s x", ["p.kl:3", "scales"]),
        (
            "s = square x\ny = square s",
            ["p.kl:3", "overflows the modulus"],
        ),
        ("y = add x 1e30", ["p.kl:2", "overflows the modulus"]),
        (
            "w = plain huge.csv\ny = add x w",
            ["p.kl:3", "overflows the modulus"],
        ),
        ("w = plain long.csv\ny = add x w", ["p.kl:3", "512 slots"]),
        (
            "w = plain vague.csv\ny = add x w",
            ["vague.csv:1", "ambiguous"],
        ),
        (
            "w = plain absent.csv\ny = add x w",
            ["p.kl:2", "absent.csv"],
        ),
        ("y = rotaet x 2", ["p.kl:2", "did you mean `rotate`"]),
        ("y = neg xx", ["p.kl:2", "did you mean `x`"]),
        ("input w\ny = add x w", ["p.kl", "--input w=FILE"]),
    ] {
        folder.write("p.kl", format!("input x\n{lines}\noutput y"));
        folder.assert_refused(RUN, &causes);
    }
    assert!(folder.read("y.ct") == earlier);
}

#[test]
fn faults_in_its_files() {
    let folder = after_a_run();
    let (earlier, mut keys) = (folder.read("y.ct"), folder.read("eval.key"));
    folder.write("cut.ct", &earlier[..5000]);
    keys[70_000] ^= 1;
    folder.write("flipped.key", keys);
    folder.write(
        "near.toml",
        include_str!("../../../configs/params/toy.toml").replace("dnum = 3", "dnum = 6"),
    );
    for (old, new, causes) in [
        ("x=x.ct", "x=cut.ct", ["--> cut.ct", "truncated"]),
        ("x=x.ct", "x=x.csv", ["--> x.csv", "keyloom encrypt"]),
        ("x=x.ct", "xx=x.ct", ["no input `xx`", "did you mean `x`"]),
        ("eval.key", "flipped.key", ["--> flipped.key", "checksum"]),
        (
            "eval.key",
            "secret.key",
            ["--> secret.key", "never needs the secret key"],
        ),
        ("toy", "near.toml", ["--> eval.key", "other parameters"]),
        (
            "y=y.ct",
            "y=secret.key",
            ["--> secret.key", "overwrite a secret key"],
        ),
        ("y=y.ct", "y=eval.key", ["--> eval.key", "overwrite"]),
        (
            "y=y.ct",
            "y=absent/y.ct",
            ["--> absent/y.ct", "doesn't exist"],
        ),
    ] {
        folder.assert_refused(&RUN.replace(old, new), &causes);
    }
    assert!(folder.read("y.ct") == earlier);
}

#[test]
fn no_output_replaces_another_of_the_commands_files() {
    let folder = after_a_run();
    folder.write("p.kl", "input x\nw = plain x.csv\ny = add x w\noutput y");
    folder.write("hw.toml", "units = 16");
    folder.write("toy.toml", include_str!("../../../configs/params/toy.toml"));
    let common = "--hw hw.toml --params toy.toml";
    let run = format!("run p.kl {common} --on rtl --keys eval.key --input x=x.ct --output y=");
    let everywhere = [
        "hw.toml",
        "toy.toml",
        "secret.key",
        "public.key",
        "eval.key",
    ];
    for (command, own) in [
        (run.clone(), &["p.kl", "x.csv"][..]),
        (
            format!("{run}y.ct --trace="),
            &["p.kl", "x.csv", "x.ct", "y.ct"],
        ),
        (
            format!("{run}y.ct --waveform="),
            &["p.kl", "x.csv", "x.ct", "y.ct"],
        ),
        (
            format!("cost p.kl {common} --input x=x.ct --trace="),
            &["p.kl", "x.csv", "x.ct"],
        ),
        (format!("bench add {common} --on rtl --waveform="), &[]),
        (format!("bench add {common} --on emulator --trace="), &[]),
        (
            format!("infer lola {common} --on emulator --images x.csv --trace="),
            &["x.csv"],
        ),
        (format!("model {common} --plot="), &[]),
    ] {
        for name in everywhere.iter().chain(own) {
            let before = folder.read(name);
            folder.assert_refused(&format!("{command}./{name}"), &["would overwrite", name]);
            assert!(folder.read(name) == before, "{command}{name}");
        }
    }
    folder.run(&RUN.replace("y.ct", "x.ct"));
}

#[test]
fn unsound_parameters_never_reach_a_device() {
    let folder = Folder::new();
    let set_1 = include_str!("../../../configs/params/set-1.toml");
    for (toml, causes) in [
        (
            format!("{set_1}[klss]\ngamma = 9\nalpha_prime = 2"),
            ["my.toml:9", "KLSS would overflow"],
        ),
        (
            set_1.replace("dnum = 9", "dnum = 1"),
            ["my.toml:5", "set dnum = 9"],
        ),
        (set_1.replace("14", "13"), ["my.toml:3", "insecure = true"]),
        (
            set_1.replace("p_bits = [32]", "p_bits = [64]"),
            ["my.toml:4", "set p_bits = [61]"],
        ),
    ] {
        folder.write("my.toml", toml);
        folder.assert_refused("bench mult --hw small --params my.toml --on rtl", &causes);
    }
}
