//! Keys, seeds and rotation routes.

use keyloom_ckks::{KeyId, KlssKey, Level, Params, Randomness};

use crate::user::{User, uniform};

#[test]
fn seeded_keys_depend_on_neither_order_nor_gamma() {
    let params = Params::load("toy").unwrap();
    let ids = [KeyId::Relinearise, KeyId::Galois(5), KeyId::Galois(25)];
    let mut first = User::new(&params, 9);
    let mut second = User::new(&params.with_gamma(1).unwrap(), 9);
    let x = first.encrypt(&[], Level(2));
    let forwards = ids.map(|id| first.key(id));
    for (id, key) in ids.iter().zip(&forwards).rev() {
        assert_eq!(&second.key(*id), key);
    }
    assert_eq!(second.encrypt(&[], Level(2)), x);

    assert_ne!(second.encrypt(&[], Level(2)), x);
    assert_ne!(User::new(&params, 10).secret, first.secret);
    let masks: Vec<_> = forwards
        .iter()
        .flat_map(|key| key.digits())
        .map(|[_, a]| a)
        .collect();
    assert!((1..masks.len()).all(|index| !masks[..index].contains(&masks[index])));
}

#[test]
fn a_key_that_is_cut_to_a_level_gives_the_same_bits_there() {
    let params = Params::load("toy").unwrap().with_gamma(3).unwrap();
    let mut user = User::new(&params, 1);
    let x = user.encrypt(&[], Level(2));
    let (context, id) = (&user.context, KeyId::Relinearise);
    let cut = context.hybrid_key_up_to(Level(2), &user.secret, id, &Randomness::from_seed(1));
    assert_eq!(
        (cut.digits().len(), cut.digits()[0][0].limb_count()),
        (2, 5)
    );
    let square = context.mul(&x, &x, &user.key(id));
    assert_eq!(context.mul(&x, &x, &cut), square);
    assert_eq!(context.mul(&x, &x, &KlssKey::derive(context, &cut)), square);
}

#[test]
fn another_secret_gives_garbage() {
    for name in ["toy", "toy-wide", "set-1"] {
        let params = Params::load(name).unwrap();
        let (mut owner, other) = (User::new(&params, 1), User::new(&params, 2));
        for level in [Level(1), params.top_level()] {
            let x = owner.encrypt(&uniform(params.slots(), 3), level);
            let garbage = |user: &User| {
                user.context
                    .is_garbage(&user.context.decrypt(&user.secret, &x))
            };
            assert_eq!((garbage(&owner), garbage(&other)), (false, true));
        }
    }
}

#[test]
fn rotations_are_composed_as_seal_composes_them() {
    let params = Params::load("toy").unwrap();
    let route = |steps, keys: &[i64]| {
        params.rotation_route(steps, |id| {
            keys.iter()
                .any(|&key| id == KeyId::Galois(params.rotation_element(key)))
        })
    };
    assert_eq!(route(3, &[3, 4, -1]), Some(vec![3]));
    assert_eq!(route(3, &[4, -1]), Some(vec![-1, 4]));
    assert_eq!(route(3, &[1, 2]), None);
    assert_eq!(route(-11, &[1, 4, -16]), Some(vec![1, 4, -16]));
    assert_eq!(route(509, &[1, -4]), Some(vec![1, -4]));
    assert_eq!(route(512, &[]), Some(vec![]));

    let describe = |element| params.describe_key(KeyId::Galois(element));
    assert_eq!(describe(params.rotation_element(509)), "rotation by -3");
    assert_eq!(describe(2047), "conjugation");
    assert_eq!(describe(3), "Galois element 3");
}
