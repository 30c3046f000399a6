//! What decryption gives back, at full size.

use keyloom_ckks::{Ciphertext, Complex64, KeyId, KlssKey, Params};

use crate::user::{User, parse, uniform};

fn rotated(values: &[Complex64], steps: i64) -> Vec<Complex64> {
    let mut values = values.to_vec();
    let steps = steps.rem_euclid(values.len() as i64);
    values.rotate_left(steps as usize);
    values
}

#[test]
fn the_numbered_sets_keep_their_bits_and_both_methods_agree() {
    for (name, bits) in [
        ("set-1", 12.0),
        ("set-2", 12.0),
        ("set-3", 12.0),
        ("wide-1", 20.0),
        ("wide-2", 32.0),
    ] {
        let params = Params::load(name).unwrap();
        let mut user = User::new(&params, 1);
        let (a, b) = (uniform(params.slots(), 2), uniform(params.slots(), 3));
        let (x, y) = (
            user.encrypt(&a, params.top_level()),
            user.encrypt(&b, params.top_level()),
        );
        let context = &user.context;

        let product = context.mul(&x, &y, &user.key(KeyId::Relinearise));
        let products = a.iter().zip(&b).map(|(a, b)| a * b);
        let mult = user.precision(&context.rescale(&product).unwrap(), products);
        let key = user.key(KeyId::Galois(params.rotation_element(1)));
        let rotation = context.rotate(&x, 1, &key);
        let rotate = user.precision(&rotation, rotated(&a, 1));
        println!("{name}: mult {mult:.1} bits, rotate {rotate:.1} bits");
        assert!(mult >= bits && rotate >= bits);
        assert_eq!(
            rotation,
            context.rotate(&x, 1, &KlssKey::derive(context, &key))
        );
    }
}

#[test]
fn slots_move_as_promised_under_both_conventions() {
    let seal = Params::from_seal("seal", 1024, &[4_294_955_009, 4_294_957_057], true).unwrap();
    for (params, scale_down) in [(Params::load("toy").unwrap(), 1.0), (seal, 0.25)] {
        let mut user = User::new(&params, 1);
        let values: Vec<_> = uniform(params.slots(), 2)
            .iter()
            .map(|v| v * scale_down)
            .collect();
        let x = user.encrypt(&values, params.top_level());
        for steps in [1, -1, 37, 256, -511, 513, i64::MIN + 1] {
            let key = user.key(KeyId::Galois(params.rotation_element(steps)));
            let result = user.context.rotate(&x, steps, &key);
            assert!(
                user.precision(&result, rotated(&values, steps)) > 10.0,
                "{steps}"
            );
        }
        let key = user.key(KeyId::Galois(params.conjugation_element()));
        let result = user.context.conjugate(&x, &key);
        assert!(user.precision(&result, values.iter().map(Complex64::conj)) > 10.0);
    }
}

/// Refusals rest on this prediction.
#[test]
fn the_predicted_noise_is_within_a_bit_of_the_measured() {
    for shape in [
        "q_bits = [32, 32, 32, 32]\np_bits = [32]",
        "q_bits = [32, 32, 32, 32]\np_bits = [24]",
        "q_bits = [30, 30, 30, 30, 30, 30]\np_bits = [28, 28, 28]\ndnum = 2",
        "q_bits = [32, 32, 32, 32]\np_bits = [32, 32, 32]\ndnum = 2\nhamming_weight = 64",
        "q_bits = [60, 40, 40]\np_bits = [60]",
        "q_bits = [61, 17, 45, 61]\np_bits = [52, 50]\ndnum = 2",
    ] {
        let params = parse(&format!(
            "log_n = 12\nscale_bits = 32\ninsecure = true\n{shape}"
        ));
        let mut user = User::new(&params, 1);
        let x = user.encrypt(&[], params.top_level());
        let before = user
            .context
            .decode_complex(&user.context.decrypt(&user.secret, &x));
        let key = user.key(KeyId::Galois(params.rotation_element(1)));
        let errors = user.errors(&user.context.rotate(&x, 1, &key), rotated(&before, 1));
        let mean_square = errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64;
        let report = serde_json::to_value(params.report()).unwrap();
        let (measured, predicted) = (
            -mean_square.log2() / 2.0,
            report["predicted_precision_bits"].as_f64().unwrap(),
        );
        assert!(
            (measured - predicted).abs() < 1.0,
            "{measured} against {predicted} for {shape}"
        );
    }
}

#[test]
fn squaring_goes_down_every_level() {
    square_to_the_bottom("toy", 16.0);
    square_to_the_bottom("toy-wide", 24.0);
}

fn square_to_the_bottom(name: &str, bits: f64) {
    let params = Params::load(name).unwrap();
    let mut user = User::new(&params, 1);
    let mut values: Vec<_> = uniform(params.slots(), 2)
        .iter()
        .map(|v| v / v.norm() * 0.9)
        .collect();
    let mut x: Ciphertext = user.encrypt(&values, params.top_level());
    let key = user.key(KeyId::Relinearise);
    for _ in 0..params.top_level().0 {
        x = user
            .context
            .rescale(&user.context.mul(&x, &x, &key))
            .unwrap();
        values.iter_mut().for_each(|value| *value *= *value);
        assert!(user.precision(&x, values.clone()) > bits);
    }
    assert!(
        user.context
            .rescale(&x)
            .unwrap_err()
            .message()
            .starts_with("no level left")
    );
    assert!(user.context.drop_level(&x).is_err());
}
