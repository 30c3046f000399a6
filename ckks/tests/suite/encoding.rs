//! Between numbers and plaintexts.

use keyloom_ckks::{Context, Level, Params};

use crate::user::uniform;

#[test]
fn values_of_any_size_come_back() {
    let cases = [(1.0, 32), (1e-9, 70), (1e30, 32), (1.0, 180)];
    for (name, (magnitude, scale_bits)) in cases
        .into_iter()
        .flat_map(|case| [("toy", case), ("toy-wide", case)])
    {
        let context = Context::new(Params::load(name).unwrap());
        let values: Vec<_> = uniform(512, 1)
            .iter()
            .map(|value| value * magnitude)
            .collect();
        let plaintext = context
            .encode_complex(&values, Level(5), 2f64.powi(scale_bits))
            .unwrap();
        for (slot, value) in context.decode_complex(&plaintext).iter().zip(values) {
            assert!((slot - value).norm() < 1e-7 * magnitude);
        }
    }
}

#[test]
fn a_constant_fills_every_slot() {
    for name in ["toy", "toy-wide"] {
        let context = Context::new(Params::load(name).unwrap());
        let constant = context.encode_constant(-1.75, Level(2), 1e12).unwrap();
        assert_eq!(
            constant,
            context.encode(&[-1.75; 512], Level(2), 1e12).unwrap()
        );
    }
}

#[test]
fn what_cannot_be_encoded_is_refused() {
    let context = Context::new(Params::load("toy").unwrap());
    let scale = context.params().scale();
    for (values, level, scale, cause) in [
        (&[0.0; 513][..], 5, scale, "513 values"),
        (&[0.0, f64::NAN], 5, scale, "slot 1"),
        (&[1.0; 512], 0, scale, "overflows the modulus"),
        (&[1e308], 5, scale, "overflows the modulus"),
        (&[1.0], 6, scale, "no level 6"),
        (&[1.0], 5, 0.0, "scale"),
    ] {
        let error = context.encode(values, Level(level), scale).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
    assert!(context.encode_constant(0.49, Level(0), scale).is_ok());
    assert!(context.encode_constant(0.5, Level(0), scale).is_err());
}
