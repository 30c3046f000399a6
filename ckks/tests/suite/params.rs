//! Presets, refusals and their advice.

use keyloom_ckks::{KeyId, Params};
use keyloom_input::Source;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::user::User;

const SET_1: &str = include_str!("../../presets/set-1.toml");
const SET_2: &str = include_str!("../../presets/set-2.toml");
const WIDE_1: &str = include_str!("../../presets/wide-1.toml");
const BOOT: &str = include_str!("../../presets/boot.toml");
const SMALL: &str = "log_n = 13\nq_bits = [32, 30, 30]\np_bits = [32]\n";

/// The refusal, or else the warnings.
fn outcome(toml: &str) -> String {
    match Params::parse(&Source::new("my.toml", toml)) {
        Ok(params) => params
            .warnings()
            .iter()
            .map(|warning| format!("warning: {warning}\n"))
            .collect(),
        Err(error) => format!("error: {error}\n"),
    }
}

#[test]
fn the_numbered_sets_have_the_promised_shapes() {
    // log N, primes in Q and P, digits, gamma and alpha'.
    for (name, shape) in [
        ("set-1", [14, 9, 1, 9, 2, 2]),
        ("set-2", [16, 39, 15, 3, 9, 12]),
        ("set-3", [15, 26, 1, 26, 4, 3]),
    ] {
        let params = Params::load(name).unwrap();
        let digits = params.digits(params.top_level()).len();
        let (q, p) = (params.wide_q(), params.wide_p());
        assert_eq!(
            [
                params.log_n() as usize,
                q.len(),
                p.len(),
                digits,
                params.gamma(),
                params.t().len()
            ],
            shape
        );
        assert!(q.iter().chain(p).all(|prime| prime >> 31 == 1));
        assert_eq!(
            (params.scale(), params.hamming_weight()),
            (2f64.powi(32), None)
        );
    }
}

#[test]
fn presets_suit_all_hardware_and_only_toys_are_insecure() {
    for name in Params::presets() {
        let params = Params::load(name).unwrap();
        assert!(
            params
                .wide_key_primes()
                .iter()
                .all(|prime| prime % (1 << 17) == 1),
            "{name}"
        );
        assert_eq!(params.is_insecure(), name.starts_with("toy"), "{name}");
        assert_eq!(
            params.warnings().len(),
            usize::from(params.is_insecure()),
            "{name}"
        );
    }
}

/// A preset's primes are part of its users' key files, so they must not change.
#[test]
fn reports() {
    let reports =
        Params::presets().map(|name| format!("{}\n\n", Params::load(name).unwrap().report()));
    insta::assert_snapshot!(reports.collect::<String>());
}

#[test]
fn refusals_and_warnings() {
    let cases = [
        ("the paper's alpha' = 2", format!("{SET_2}alpha_prime = 2")),
        (
            "the paper's dnum = 1 with k = 1",
            SET_1.replace("dnum = 9", "dnum = 1"),
        ),
        ("below 128 bits", SET_1.replace("log_n = 14", "log_n = 13")),
        (
            "below 128 bits, on purpose",
            SET_1.replace("log_n = 14", "log_n = 13\ninsecure = true"),
        ),
        ("a sparse secret", format!("{SET_1}hamming_weight = 32")),
        ("a small P", SET_1.replace("p_bits = [32]", "p_bits = [24]")),
        ("a small scale", format!("{SMALL}scale_bits = 12")),
        ("a huge scale", format!("{SMALL}scale_bits = 100")),
        ("N for log N", SMALL.replace("13", "8192")),
        (
            "wide primes over a narrow P",
            SMALL.replace("[32, 30, 30]", "[60, 40, 40]"),
        ),
        (
            "too wide a size",
            "log_n = 13\nq_bits = [64, 40, 40]\np_bits = [64]".into(),
        ),
        (
            "too small a size",
            format!(
                "{}scale_bits = 28",
                SMALL.replace("[32, 30, 30]", "[32, 8]")
            ),
        ),
        (
            "too wide a prime",
            "log_n = 13\nq = [4611686018425815041, 1099511480321]\np_bits = [61]".into(),
        ),
        (
            "within the 2018 standard only",
            WIDE_1.replace("security_standard = 2018", ""),
        ),
        ("an unknown standard", WIDE_1.replace("= 2018", "= 2020")),
        (
            "a first prime too wide for a bootstrap's other primes",
            BOOT.replacen("    32,", "    60,", 1),
        ),
        ("a ratio that bends the sine", format!("{BOOT}ratio = 4")),
        (
            "a sparse rescale across digits",
            format!(
                "{}sparse_rescale = true",
                BOOT.replace("dnum = 3", "dnum = 37")
            ),
        ),
        (
            "scarce primes",
            "log_n = 16\nq_bits = [32, 20, 20, 20]\np_bits = [32]\nscale_bits = 30".into(),
        ),
        (
            "a composite",
            "log_n = 13\nq = [4294967295]\np_bits = [32]".into(),
        ),
        (
            "a prime with no NTT",
            "log_n = 13\nq = [4294967291]\np_bits = [32]".into(),
        ),
        (
            "a repeated prime",
            "log_n = 13\nq = [4293918721]\np = [4293918721]".into(),
        ),
        ("sizes and primes", format!("{SMALL}p = [4293918721]")),
        ("no P", SMALL.replace("p_bits = [32]", "")),
        ("too many digits", format!("{SMALL}dnum = 4")),
        ("no gamma", format!("{SMALL}[klss]\ngamma = 0")),
        (
            "a short reduction",
            BOOT.replace("[2, 2, 2, 2, 2, 2, 2, 2]", "[2, 2, 2]"),
        ),
        (
            "imprecise matrices",
            BOOT.replace("[1, 1, 1, 2]", "[1, 1, 1, 1]"),
        ),
        (
            "no level for the application",
            BOOT.replace("32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, #", "#"),
        ),
        ("a misspelt key", SMALL.replace("q_bits", "qbits")),
    ];
    insta::assert_snapshot!(
        cases
            .map(|(title, toml)| format!("# {title}\n{}", outcome(&toml)))
            .join("\n")
    );
}

#[test]
fn the_advice_for_the_papers_sets_works() {
    for (refused, advice, mended) in [
        (
            format!("{SET_2}alpha_prime = 2"),
            "set alpha_prime = 12",
            format!("{SET_2}alpha_prime = 12"),
        ),
        (
            SET_1.replace("dnum = 9", "dnum = 1"),
            "set dnum = 9",
            SET_1.to_owned(),
        ),
    ] {
        assert!(outcome(&refused).contains(advice));
        assert_eq!(outcome(&mended), "");
    }
    assert!(outcome(&format!("{SET_2}alpha_prime = 11")).starts_with("error"));
}

#[test]
fn seals_limits_apply_to_seals_parameters() {
    // 109 bits: SEAL allows them at N = 4096, where Keyloom's own files may have 106.
    let primes = [134_176_769, 134_111_233, 134_012_929, 268_369_921];
    assert!(Params::from_seal("parms", 4096, &primes, false).is_ok());
    assert!(
        outcome(&format!(
            "log_n = 12\nq = {:?}\np = [268369921]",
            &primes[..3]
        ))
        .contains("allows 106")
    );
    let error = Params::from_seal("parms", 2048, &primes, false).unwrap_err();
    assert!(error.to_string().contains("--insecure"), "{error}");
    assert!(
        Params::from_seal("parms", 2048, &primes, true)
            .unwrap()
            .is_insecure()
    );
}

/// Users' files and seeded runs depend on these, for narrow and wide sets.
#[test]
fn identities_and_seeded_ciphertexts_keep_their_bits() {
    let lines = ["toy", "toy-wide"].map(|name| {
        let params = Params::load(name).unwrap();
        let mut user = User::new(&params, 1);
        let x = user.encrypt(&[], params.top_level());
        let square = user.context.mul(&x, &x, &user.key(KeyId::Relinearise));
        let residues = square.polys()[1].wide_limb(0);
        format!(
            "{name} {:02x?} {:?}",
            &params.identity()[..8],
            &residues[..2]
        )
    });
    insta::assert_snapshot!(lines.join("\n"));
}

/// Mostly near the legal range, and now and then far outside it.
fn near(legal: std::ops::RangeInclusive<i64>) -> impl Strategy<Value = i64> {
    prop_oneof![30 => legal, 1 => 0..100i64, 1 => Just(u32::MAX.into()), 1 => Just(i64::MAX)]
}

fn optional(
    key: &'static str,
    legal: std::ops::RangeInclusive<i64>,
) -> impl Strategy<Value = String> {
    prop::option::weighted(0.3, near(legal))
        .prop_map(move |value| value.map_or_else(String::new, |value| format!("{key} = {value}\n")))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_file_is_sound_or_refused_with_help(
        log_n in near(10..=16),
        q in prop::collection::vec(near(14..=61), 0..7),
        p in prop::collection::vec(near(26..=61), 0..4),
        insecure: bool,
        rest in [
            optional("dnum", 1..=6),
            optional("scale_bits", 0..=70),
            optional("hamming_weight", 1..=2048),
            optional("klss.gamma", 1..=8),
            optional("klss.alpha_prime", 0..=8),
        ],
    ) {
        let toml = format!("log_n = {log_n}\nq_bits = {q:?}\np_bits = {p:?}\ninsecure = {insecure}\n{}", rest.concat());
        match Params::parse(&Source::new("my.toml", &toml)) {
            Ok(params) => {
                let sizes = params.wide_q().iter().chain(params.wide_p()).map(|prime| i64::from(prime.ilog2() + 1));
                prop_assert!(sizes.eq(q.into_iter().chain(p)));
                prop_assert!(insecure || !params.is_insecure());
                prop_assert!(params.report().to_string().contains("KLSS"));
            }
            Err(error) => prop_assert!(error.help_text().is_some() || error.message().starts_with("can't read"), "{error}"),
        }
    }
}
