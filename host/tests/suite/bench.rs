//! `keyloom bench` and `keyloom demo`, as a user runs them.

use serde_json::Value;

use crate::folder::Folder;

/// Runs both methods, checks that they agree with the golden model and each other, and gives HKS's result.
fn by_both_methods(folder: &Folder, words: &str) -> Value {
    let [hks, klss] = ["hks", "klss"].map(|method| {
        let result = folder.run(&format!("bench {words} --method {method} --seed 7"));
        assert_eq!(result["bit_exact"], true, "{words}: {result}");
        assert_eq!(result["method"], method, "{words}");
        result
    });
    assert_eq!(hks["output_sha256"], klss["output_sha256"], "{words}");
    assert_ne!(hks["cycles"], klss["cycles"], "{words}");
    hks
}

#[test]
fn the_demo_shows_right_values_by_both_methods() {
    let runs = Folder::new().run("demo --seed 1")["runs"].take();
    assert_eq!(runs.as_array().unwrap().len(), 4);
    for run in runs.as_array().unwrap() {
        assert_eq!(run["bit_exact"], true);
        let slot = |name: &str| run[name][3].as_f64().unwrap();
        assert!((slot("expected") - slot("obtained")).abs() < 1e-4, "{run}");
    }
}

#[test]
fn users_parameters_work_in_rtl_at_every_level() {
    let folder = Folder::new();
    let files = [
        "log_n = 10\nq_bits = [32, 22, 27, 20, 31]\np_bits = [32, 30]\ndnum = 3\nscale_bits = 26",
        "log_n = 11\nq_bits = [30, 25, 25]\np_bits = [32]\ndnum = 3\nscale_bits = 25",
        "log_n = 10\nq_bits = [32, 28, 28]\np_bits = [32, 32, 29]\ndnum = 1\nscale_bits = 28",
    ];
    for (file, levels) in files.into_iter().zip([5, 3, 3]) {
        folder.write("p.toml", format!("{file}\ninsecure = true"));
        for level in 0..levels {
            let op = if level % 2 == 0 { "rotate" } else { "mult" };
            let result = by_both_methods(
                &folder,
                &format!("{op} --hw small --params p.toml --on rtl --level {level}"),
            );
            assert!(
                result["precision_bits"].as_f64().unwrap() > 8.0,
                "{file}: {result}"
            );
            assert_eq!(result["insecure"], true);
        }
    }
}

#[test]
fn wide_lanes_run_every_operation_in_rtl() {
    let folder = Folder::new();
    let on_wide = "--hw small-wide --params toy-wide --on rtl";
    let switched =
        ["mult", "rotate --level 2"].map(|op| by_both_methods(&folder, &format!("{op} {on_wide}")));
    let others =
        ["add", "ntt", "rescale"].map(|op| folder.run(&format!("bench {op} {on_wide} --seed 7")));
    for result in switched.iter().chain(&others) {
        assert_eq!(result["bit_exact"], true, "{result}");
        assert!(
            result["precision_bits"].as_f64().unwrap() > 25.0,
            "{result}"
        );
    }
}

#[test]
fn narrow_primes_give_the_same_bits_on_wide_lanes() {
    let folder = Folder::new();
    // The smallest primes have the largest reciprocals in ModDown's overflow count.
    let small_primes =
        "log_n = 10\nq_bits = [32, 20, 25]\np_bits = [20, 21, 32]\ndnum = 2\nscale_bits = 25";
    folder.write("p.toml", format!("{small_primes}\ninsecure = true"));
    for words in ["mult --params toy", "rotate --params p.toml"] {
        let [narrow, wide] = ["small", "small-wide"]
            .map(|hw| by_both_methods(&folder, &format!("{words} --hw {hw} --on rtl")));
        assert_eq!(narrow["output_sha256"], wide["output_sha256"], "{words}");
    }
}

#[test]
fn the_emulator_gives_the_rtls_bits_counters_and_traffic() {
    let folder = Folder::new();
    for op in ["add", "ntt", "keyswitch", "mult", "rescale", "rotate"] {
        for options in ["--level 1 --method klss", "--level 5"] {
            let [rtl, mut emulated] = ["rtl", "emulator"].map(|on| {
                folder.run(&format!(
                    "bench {op} --hw small --params toy --on {on} {options} --seed 2"
                ))
            });
            emulated["on"] = "rtl".into();
            assert_eq!(rtl, emulated, "{op} {options}");
            assert!(rtl["precision_bits"].as_f64().unwrap() > 17.0, "{rtl}");
        }
    }
}

#[test]
fn the_presets_keep_twelve_bits_and_spill_nothing_at_full_size() {
    let folder = Folder::new();
    for words in ["mult --params set-1", "rotate --params set-3"] {
        let result = by_both_methods(&folder, &format!("{words} --hw u280 --on emulator"));
        assert!(
            result["precision_bits"].as_f64().unwrap() >= 12.0,
            "{result}"
        );
        assert_eq!(result["spill_bytes"], 0);
        let fast = folder.run(&format!(
            "bench {words} --hw u280-fast --on emulator --seed 7"
        ));
        assert_eq!(fast["output_sha256"], result["output_sha256"]);
    }
}

#[test]
fn a_scratchpad_that_is_too_small_spills_and_says_so() {
    let folder = Folder::new();
    folder.write(
        "tight.toml",
        "units = 16\nmax_log_n = 10\ndata_rows = 512\nstream_rows = 256",
    );
    let tight = by_both_methods(&folder, "mult --hw tight.toml --params toy --on emulator");
    let roomy = by_both_methods(&folder, "mult --hw small --params toy --on emulator");
    assert_eq!(tight["output_sha256"], roomy["output_sha256"]);
    let bytes = |result: &Value, field: &str| result[field].as_u64().unwrap();
    assert!(bytes(&tight, "spill_bytes") > 0);
    assert_eq!(bytes(&roomy, "hbm_write_bytes"), 2 * 6 * 1024 * 4);
    assert_eq!(
        bytes(&tight, "hbm_write_bytes") - bytes(&tight, "spill_bytes"),
        bytes(&roomy, "hbm_write_bytes")
    );
}

#[test]
fn the_seed_decides_the_keys_and_inputs() {
    let folder = Folder::new();
    let hash = |seed: &str| {
        folder.run(&format!(
            "bench rotate --hw small --params toy --on emulator {seed}"
        ))["output_sha256"]
            .take()
    };
    assert_eq!(hash("--seed 1"), hash("--seed 1"));
    assert_ne!(hash("--seed 1"), hash("--seed 2"));
    assert_ne!(hash(""), hash(""));
}

#[test]
fn the_timeline_covers_the_run_without_overlaps() {
    let folder = Folder::new();
    let result =
        folder.run("bench mult --hw small --params toy --on emulator --trace t.json --seed 1");
    let trace: Value = serde_json::from_slice(&folder.read("t.json")).unwrap();
    let (mut ends, mut instructions) = ([0.0; 6], 0);
    for span in trace["traceEvents"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|event| event["ph"] == "X")
    {
        let (start, end) = (
            span["ts"].as_f64().unwrap(),
            &mut ends[span["tid"].as_u64().unwrap() as usize],
        );
        assert!(start > *end - 1e-9, "{span}");
        *end = start + span["dur"].as_f64().unwrap();
        instructions += span["args"]["instructions"].as_u64().unwrap_or(0);
    }
    let uncovered =
        result["cycles"].as_f64().unwrap() - 300.0 * ends.into_iter().fold(0.0, f64::max);
    assert!((0.0..200.0).contains(&uncovered), "{uncovered}");
    // The rest are the scheduler's own.
    assert!(
        (1..30).contains(&(result["profile"]["instructions"].as_u64().unwrap() - instructions))
    );
}

#[test]
fn what_cannot_run_is_refused() {
    let folder = Folder::new();
    folder.write("odd.toml", "log_n = 10\nq = [4294957057, 4294955009]\np = [4294895617]\ndnum = 2\nscale_bits = 30\ninsecure = true");
    for (words, phrases) in [
        ("mult --hw small --params set-2", ["N = 2^16", "u280"]),
        (
            "mult --hw small --params toy --level 6",
            ["no level 6", "0 to 5"],
        ),
        (
            "rescale --hw small --params toy --level 0",
            ["no level left", "higher level"],
        ),
        (
            "mult --hw u280-fast --params odd.toml",
            ["1 mod 2^17", "use `--hw u280`"],
        ),
        ("mul --hw small --params toy", ["'mul'", "mult"]),
        (
            "add --hw small --params toy --trace none/t.json",
            ["none", "folder"],
        ),
    ] {
        folder.assert_refused(&format!("bench {words} --on emulator"), &phrases);
    }
}
