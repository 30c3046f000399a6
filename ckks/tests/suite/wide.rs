//! Primes of over 32 bits, tiny ones, and chains of one prime.

use std::panic::{AssertUnwindSafe, catch_unwind};

use keyloom_ckks::{KeyId, KlssKey, Level, Params, Poly};

use crate::user::{User, parse, uniform};

/// What `CoeffModulus.Create(8192, [60, 40, 40, 60])` gives.
const USUAL: [u64; 4] = [
    1_152_921_504_606_748_673,
    1_099_510_890_497,
    1_099_511_480_321,
    1_152_921_504_606_830_593,
];

fn panic_message<T>(work: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(work))
        .err()
        .expect("it panics");
    match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast::<&str>().unwrap().to_string(),
    }
}

#[test]
#[expect(deprecated)]
fn narrow_accessors_name_the_wide_ones() {
    let params = Params::load("toy-wide").unwrap();
    let poly = User::new(&params, 1).secret.poly().clone();
    for (message, accessor) in [
        (panic_message(|| params.q()), "Params::wide_q"),
        (panic_message(|| params.p()), "Params::wide_p"),
        (
            panic_message(|| params.key_primes()),
            "Params::wide_key_primes",
        ),
        (panic_message(|| poly.limb(0)), "Poly::wide_limb"),
        (
            panic_message(|| poly.limbs().collect::<Vec<_>>()),
            "Poly::wide_limb",
        ),
    ] {
        assert!(message.contains(accessor), "{message}");
    }
}

#[test]
fn wide_accessors_take_any_set() {
    for (name, narrow) in [("toy", true), ("toy-wide", false)] {
        let params = Params::load(name).unwrap();
        assert_eq!(params.is_narrow(), narrow);
        let poly = User::new(&params, 1).secret.poly().clone();
        let limbs = poly.wide_limbs().map(|limb| limb.into_owned());
        assert_eq!(Poly::from_wide_limbs(&params, limbs.collect()), poly);
    }
}

#[test]
fn chunks_are_uneven_only_where_the_file_leaves_a_wide_set_free() {
    let lengths = |params: &Params, level| -> Vec<usize> {
        let chunks = params.chunks(Level(level));
        chunks.iter().map(|chunk| chunk.len()).collect()
    };
    let free = Params::load("wide-1").unwrap();
    for params in [&free, &free.with_gamma(1).unwrap().with_gamma(6).unwrap()] {
        assert_eq!((params.gamma(), params.t().len()), (4, 4));
        assert_eq!(lengths(params, 19), [3, 4, 4, 4, 4, 2]);
        assert_eq!(lengths(params, 6), [3, 4, 1]);
        assert_eq!(lengths(params, 0), [2]);
    }
    let fixed = parse(&format!(
        "{}klss.gamma = 4",
        include_str!("../../presets/wide-1.toml")
    ));
    assert_eq!(
        (lengths(&fixed, 19), fixed.t().len()),
        (vec![4, 4, 4, 4, 4, 1], 5)
    );
    let narrow = parse("log_n = 14\nq_bits = [32, 22, 22, 22, 22]\np_bits = [32]");
    assert_eq!(lengths(&narrow.with_gamma(4).unwrap(), 4), [4, 2]);
}

#[test]
fn the_identity_sees_every_bit_of_a_prime() {
    // These differ only above bit 32.
    let identity = |q: u64| parse(&format!("log_n = 13\nq = [{q}]\np_bits = [60]")).identity();
    assert_ne!(identity(18 << 32 | 1), identity(43 << 32 | 1));
}

#[test]
fn the_default_scale_follows_the_last_prime() {
    for (q, scale_bits) in [
        ("q_bits = [60, 40]", 40),
        // Just above 2^40.
        ("q = [1152921504606748673, 1099511922689]", 40),
        ("q_bits = [60]", 40),
        ("q_bits = [32]", 32),
    ] {
        let params = parse(&format!("log_n = 13\n{q}\np_bits = [60]"));
        assert_eq!(params.scale(), 2f64.powi(scale_bits), "{q}");
    }
}

#[test]
fn seals_usual_chain_multiplies() {
    let params = Params::from_seal("parms", 8192, &USUAL, false).unwrap();
    assert!(params.warnings().is_empty());
    let (mut user, values) = (User::new(&params, 1), uniform(params.slots(), 2));
    let x = user.encrypt(&values, params.top_level());
    let (context, key) = (&user.context, user.key(KeyId::Relinearise));
    let square = context.mul(&x, &x, &key);
    assert_eq!(square, context.mul(&x, &x, &KlssKey::derive(context, &key)));
    let squares = values.iter().map(|value| value * value);
    assert!(user.precision(&context.rescale(&square).unwrap(), squares) > 23.0);
}

#[test]
fn a_small_special_prime_draws_only_a_warning() {
    let params = Params::from_seal("parms", 8192, &[USUAL[0], USUAL[1], 65_537], false).unwrap();
    let [warning] = params.warnings() else {
        panic!("{:?}", params.warnings());
    };
    assert!(
        warning
            .message()
            .contains("P has 17 bits against a digit of 60"),
        "{warning}"
    );
}

#[test]
fn a_chain_of_one_prime_does_all_but_switch_keys() {
    for (n, prime) in [(8192, USUAL[0]), (1024, 132_120_577)] {
        let params = Params::from_seal("parms", n, &[prime], false).unwrap();
        assert_eq!((params.wide_q(), params.wide_p()), (&[prime][..], &[][..]));
        assert_eq!((params.gamma(), params.chunks(Level(0)).len()), (1, 1));
        assert!(params.report().to_string().contains("nothing can rotate"));

        let (mut user, values) = (User::new(&params, 1), uniform(params.slots(), 2));
        let x = user.encrypt(&values, Level(0));
        let errors = user.errors(&user.context.add(&x, &x), values.iter().map(|v| 2.0 * v));
        let mean_square = errors.iter().map(|e| e * e / 4.0).sum::<f64>() / errors.len() as f64;
        let report = serde_json::to_value(params.report()).unwrap();
        let predicted = report["predicted_precision_bits"].as_f64().unwrap();
        assert!((predicted + mean_square.log2() / 2.0).abs() < 0.5);
        assert!(panic_message(|| user.key(KeyId::Relinearise)).contains("no switching keys"));
    }
}

#[test]
fn a_refused_seal_chain_is_mended_at_a_stated_cost() {
    let help = |n, primes: &[u64]| {
        let error = Params::from_seal("parms", n, primes, false).unwrap_err();
        error.help_text().unwrap().to_owned()
    };
    assert!(help(4096, &USUAL).contains("Create(8192, [60, 40, 40, 60]);"));
    assert!(help(8192, &[]).ends_with("Create(8192, [60, 40, 40, 60])"));
    let too_large = Params::load("toy").unwrap().t()[0];
    assert!(
        help(8192, &[too_large, USUAL[1], USUAL[3]])
            .ends_with("Create(8192, [60, 40, 60]) (values at level 0 must then stay below 2^19)")
    );
    assert!(help(8192, &[USUAL[0]; 40]).ends_with("60]) (11 levels fewer)"));
}
