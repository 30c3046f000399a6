//! Every operation, by both methods, at every level.

use num_bigint::BigInt;
use num_traits::Euclid;

use super::Bench;
use super::integers::{
    Integers, add, bits, lift, mul, neg, product, reduce, substitute, transform,
};
use super::scheme::{divide, extend, inner_products, key_products, raised_digits, settle, switch};
use super::shapes::SHAPES;
use crate::{
    Ciphertext, Complex64, Conventions, Diagonal, HybridKey, KeyId, KlssKey, Level, Poly,
    SwitchingKey,
};

fn at_every_level(check: impl Fn(&mut Bench, Level)) {
    for &(toml, conventions) in SHAPES {
        let mut bench = Bench::new(toml, conventions);
        for level in 0..bench.params.wide_q().len() {
            println!("level {level} of {toml:?}");
            check(&mut bench, Level(level));
        }
    }
}

impl Bench {
    fn assert_is(&self, result: &Ciphertext, expected: &[Integers; 2]) {
        let reduced = expected
            .each_ref()
            .map(|poly| reduce(poly, self.q(result.level())));
        assert_eq!(self.lift(result), reduced);
    }

    fn assert_both_methods(
        &self,
        key: &HybridKey,
        operation: impl Fn(SwitchingKey) -> Ciphertext,
        expected: &[Integers; 2],
    ) {
        self.assert_is(&operation(key.into()), expected);
        self.assert_is(
            &operation((&KlssKey::derive(&self.context, key)).into()),
            expected,
        );
    }
}

#[test]
fn multiplication() {
    at_every_level(|bench, level| {
        let (a, b) = (bench.ciphertext(level), bench.ciphertext(level));
        let key = bench
            .context
            .hybrid_key(&bench.secret, KeyId::Relinearise, &bench.randomness);
        let ([a0, a1], [b0, b1]) = (bench.lift(&a), bench.lift(&b));
        let [u0, u1] = switch(&bench.params, &mul(&a1, &b1), &key, level);
        let expected = [
            add(&u0, &mul(&a0, &b0)),
            add(&u1, &add(&mul(&a0, &b1), &mul(&a1, &b0))),
        ];
        bench.assert_both_methods(&key, |key| bench.context.mul(&a, &b, key), &expected);
        assert!(bench.noise_bits(&bench.context.mul(&a, &b, &key)) <= 14);
    });
}

#[test]
fn automorphisms() {
    at_every_level(|bench, level| {
        let a = bench.ciphertext(level);
        for element in [5, 11, bench.params.conjugation_element()] {
            let key =
                bench
                    .context
                    .hybrid_key(&bench.secret, KeyId::Galois(element), &bench.randomness);
            let [c0, c1] = bench.lift(&a).map(|poly| substitute(&poly, element));
            let [u0, u1] = switch(&bench.params, &c1, &key, level);
            let apply = |key: SwitchingKey| bench.context.apply_galois(&a, element, key);
            bench.assert_both_methods(&key, apply, &[add(&c0, &u0), u1]);
            assert!(bench.noise_bits(&apply((&key).into())) <= 8);
        }
    });
}

#[test]
fn rescaling_by_any_number_of_primes() {
    at_every_level(|bench, level| {
        let a = bench.ciphertext(level);
        for count in 1..=level.0 {
            let dropped = &bench.q(level)[level.limbs() - count..];
            let result = bench.context.rescale_by(&a, count).unwrap();
            assert_eq!(result.level(), Level(level.0 - count));
            bench.assert_is(&result, &bench.lift(&a).map(|poly| divide(&poly, dropped)));
        }
        assert!(bench.context.rescale_by(&a, level.limbs()).is_err());
    });
}

#[test]
fn sums_and_plaintext_operands() {
    at_every_level(|bench, level| {
        let (a, b) = (
            bench.ciphertext(bench.params.top_level()),
            bench.ciphertext(level),
        );
        let context = &bench.context;
        let plain = context.encode(&[0.5, -3.0], level, 1024.0).unwrap();
        let ([a0, a1], [b0, b1], m) = (
            bench.lift(&a),
            bench.lift(&b),
            lift(plain.poly(), bench.q(level)),
        );
        for (result, expected) in [
            (context.add(&a, &b), [add(&a0, &b0), add(&a1, &b1)]),
            (
                context.sub(&b, &a),
                [add(&b0, &neg(&a0)), add(&b1, &neg(&a1))],
            ),
            (context.neg(&b), [neg(&b0), neg(&b1)]),
            (context.add_plain(&a, &plain), [add(&a0, &m), a1.clone()]),
            (
                context.sub_plain(&a, &plain),
                [add(&a0, &neg(&m)), a1.clone()],
            ),
            (context.mul_plain(&a, &plain), [mul(&a0, &m), mul(&a1, &m)]),
        ] {
            assert_eq!(result.level(), level);
            bench.assert_is(&result, &expected);
        }
    });
}

/// Random keys stay far from the bound on T. Here every term of one sum is as large as it can be.
#[test]
fn klss_is_exact_at_its_bound() {
    // The sums come within 3% of T/2.
    klss_is_exact_on_the_largest_terms("q_bits = [32, 32]\np_bits = [24]", 2);
    klss_is_exact_on_the_largest_terms("q_bits = [61, 61]\np = [2303537166204480161]", 4);
}

fn klss_is_exact_on_the_largest_terms(primes: &str, alpha_prime: usize) {
    let bench = Bench::new(
        &format!("log_n = 4\n{primes}\nklss.gamma = 3"),
        Conventions::Keyloom,
    );
    let (params, level) = (&bench.params, bench.params.top_level());
    assert_eq!(params.t().len(), alpha_prime);
    let primes = params.wide_key_primes();
    for sign in [1, -1] {
        // (M - 1)/2 is the largest centred residue modulo M, and modulo each of its factors.
        let largest = |primes: &[u64]| vec![product(primes) / 2; params.n()];
        let key_poly = transform(params, &largest(&primes), &primes);
        let key = HybridKey::new(vec![[key_poly.clone(), key_poly]; params.wide_q().len()]);
        let c1: Integers = largest(params.wide_q())
            .into_iter()
            .map(|c: BigInt| c * sign)
            .collect();
        let zero = vec![BigInt::ZERO; params.n()];
        let a = Ciphertext::new(
            [&zero, &c1].map(|poly| transform(params, poly, params.wide_q())),
            1.0,
        );
        let expected = switch(params, &c1, &key, level);
        bench.assert_both_methods(&key, |key| bench.context.key_switch(&a, key), &expected);
    }
}

#[test]
fn sums_of_products_with_the_rescale_merged() {
    at_every_level(|bench, level| {
        let [a, b, c] =
            [level, bench.params.top_level(), level].map(|level| bench.ciphertext(level));
        let key = bench
            .context
            .hybrid_key(&bench.secret, KeyId::Relinearise, &bench.randomness);
        let ([a0, a1], [b0, b1], [c0, c1]) = (bench.lift(&a), bench.lift(&b), bench.lift(&c));
        // a b + a c + c
        let (s0, s1) = (add(&b0, &c0), add(&b1, &c1));
        let rest = [
            add(&mul(&a0, &s0), &c0),
            add(&add(&mul(&a0, &s1), &mul(&a1, &s0)), &c1),
        ];
        let switched = key_products(&bench.params, &mul(&a1, &s1), &key, level);
        let sum = [0, 1].map(|half| add(&switched[half], &extend(&bench.params, &rest[half])));
        for target in (level.0.saturating_sub(2)..=level.0).map(Level) {
            let expected = sum
                .each_ref()
                .map(|poly| settle(&bench.params, poly, level, target));
            let operation = |key: SwitchingKey| {
                bench
                    .context
                    .sum_of_products(&[(&a, &b), (&a, &c)], Some(&c), key, target)
            };
            bench.assert_both_methods(&key, operation, &expected);
        }
    });
}

#[test]
fn matrix_products() {
    at_every_level(|bench, level| {
        let x = bench.ciphertext(level);
        let (params, context) = (&bench.params, &bench.context);
        let key =
            |element| context.hybrid_key(&bench.secret, KeyId::Galois(element), &bench.randomness);
        let galois = |[c0, c1]: [&Integers; 2], element| {
            let digits = raised_digits(params, c1, level)
                .into_iter()
                .map(|digit| substitute(&digit, element));
            let [u0, u1] = inner_products(params, digits, &key(element), level);
            [add(&u0, &substitute(c0, element)), u1]
        };
        let diagonals =
            [(1, 1, 0.5), (5, 1, -2.0), (5, 9, 3.0)].map(|(baby, giant, value)| Diagonal {
                baby,
                giant,
                plaintext: context
                    .encode_extended(&[Complex64::new(value, 1.0)], level, 4096.0)
                    .unwrap(),
            });
        let weigh = |index: usize, polys: &[Integers; 2]| {
            polys.each_ref().map(|poly| {
                mul(
                    poly,
                    &lift(
                        &diagonals[index].plaintext,
                        &params.wide_key_primes()[..params.wide_p().len() + 1],
                    ),
                )
            })
        };
        let extended = bench.lift(&x).map(|poly| extend(params, &poly));
        let baby = galois([&extended[0], &bench.lift(&x)[1]], 5);
        let [inner0, inner1] = weigh(2, &baby);
        let terms = [
            weigh(0, &extended),
            weigh(1, &baby),
            galois([&inner0, &divide(&inner1, params.wide_p())], 9),
        ];
        let target = Level(level.0.saturating_sub(1));
        let expected = [0, 1].map(|half| {
            settle(
                params,
                &add(&add(&terms[0][half], &terms[1][half]), &terms[2][half]),
                level,
                target,
            )
        });
        let result = context.matrix_product(
            &x,
            (&diagonals, 4096.0),
            |element| Ok::<_, ()>(key(element)),
            target,
        );
        bench.assert_is(&result.unwrap(), &expected);
    });
}

#[test]
fn raising_under_the_sparse_secret_adds_a_small_multiple_of_q0() {
    let toml = "log_n = 7\nq_bits = [32, 30, 30, 30, 30]\np_bits = [32, 32, 32, 32]\ndnum = 2";
    let mut bench = Bench::new(toml, Conventions::Keyloom);
    let x = bench.ciphertext(Level(0));
    let (context, q0) = (&bench.context, BigInt::from(bench.params.wide_q()[0]));
    let [to, from] = [KeyId::ToSparse, KeyId::FromSparse]
        .map(|id| context.hybrid_key(&bench.secret, id, &bench.randomness));
    // The sparse secret's security rests on this: P_0, P_1 and q_0 are all that the key is made over.
    let limbs = to
        .digits()
        .iter()
        .flatten()
        .flat_map(Poly::wide_limbs)
        .enumerate();
    let filled: Vec<usize> = limbs
        .filter(|(_, limb)| limb.iter().any(|&r| r != 0))
        .map(|(index, _)| index)
        .collect();
    assert_eq!(filled, [0, 1, 4, 9, 10, 13]);

    let sparse = context.key_switch(&x, &to);
    assert_eq!(
        sparse,
        context.key_switch(&x, &KlssKey::derive(context, &to))
    );
    let raised = context.raise(&sparse);
    assert_eq!(
        (raised.level(), bench.lift(&raised)),
        (Level(4), bench.lift(&sparse))
    );
    let plaintext = context.decrypt(&bench.secret, &context.key_switch(&raised, &from));
    let coefficients = lift(plaintext.poly(), bench.params.wide_q());
    assert!(bits(&reduce(&coefficients, &bench.params.wide_q()[..1])) <= 5);
    assert!((q0.bits() + 1..=q0.bits() + 3).contains(&bits(&coefficients)));
}

#[test]
fn raising_keeps_the_centred_residues_modulo_q0() {
    at_every_level(|bench, level| {
        let x = bench.ciphertext(level);
        let raised = bench.context.raise(&x);
        assert_eq!(raised.level(), bench.params.top_level());
        let centred = bench.lift(&x).map(|poly| reduce(&poly, bench.q(Level(0))));
        assert_eq!(bench.lift(&raised), centred);
    });
}

#[test]
fn decryption_and_coefficients() {
    at_every_level(|bench, level| {
        let x = bench.ciphertext(level);
        let [c0, c1] = bench.lift(&x);
        let secret = lift(bench.secret.poly(), &bench.params.wide_key_primes());
        assert_eq!(bits(&secret), 1);
        let noise = reduce(&add(&c0, &mul(&c1, &secret)), bench.q(level));
        assert!(bits(&noise) <= 4);
        let plaintext = bench.context.decrypt(&bench.secret, &x);
        assert_eq!(lift(plaintext.poly(), bench.q(level)), noise);

        let limbs = bench.context.coefficients(&x.polys()[0]);
        for (limb, &q) in limbs.into_iter().zip(bench.q(level)) {
            let residues = c0.iter().map(|c| c.rem_euclid(&q.into()));
            assert!(residues.eq(limb.into_iter().map(BigInt::from)));
        }
    });
}
