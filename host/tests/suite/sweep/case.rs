//! Random parameters, programs, keys and inputs, biased towards the corners.
//!
//! Keys and inputs are raw residues that encrypt nothing: the executors must agree on any.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use keyloom_ckks::{Ciphertext, HybridKey, KeyId, Level, Params, Poly, modular};
use keyloom_compiler::{Benchmark, Program, Shape, Value};
use keyloom_input::{Diagnostic, Source};

/// A ring degree, the number modulo which its primes must be 1, and their sizes.
#[derive(Clone, Copy)]
pub struct Ring {
    pub log_n: u32,
    pub step: u64,
    pub least_bits: u32,
    pub most_bits: u32,
}

pub struct Case {
    /// The parameter file, and the operations.
    pub description: String,
    pub program: Program,
    pub keys: BTreeMap<KeyId, HybridKey>,
    pub inputs: BTreeMap<String, Ciphertext>,
}

impl Case {
    /// A few random operations, of which the first switches a key.
    pub fn random(ring: Ring, random: &mut Rng) -> Self {
        let (params, mut description) = params(ring, random);
        let mut program = Program::new(&params);
        let mut values = Vec::new();
        for name in ["x", "y"] {
            let level = random_level(&params, random);
            values.push(
                program
                    .input_of(name, Shape { level, scale: 16.0 })
                    .unwrap(),
            );
            description += &format!("v{} = input at level {}\n", values.len() - 1, level.0);
        }
        let mut unused = BTreeSet::new();
        while values.len() < 7 {
            let [a, b] = [(); 2].map(|()| random.usize(..values.len()));
            let kind = random.u32(if values.len() == 2 { ..3 } else { ..13 });
            if let (name, Ok(value)) = operate(&mut program, kind, values[a], values[b], random) {
                description +=
                    &format!("v{} = {name}, where a = v{a} and b = v{b}\n", values.len());
                unused.remove(&a);
                unused.insert(values.len());
                values.push(value);
            }
        }
        for index in unused {
            program.output(&format!("v{index}"), values[index]).unwrap();
        }
        Self::filled(program, description, |primes, _| {
            corner_poly(&params, primes, random)
        })
    }

    /// A key switch in which every raised digit and every key chunk is as large as it can be, in
    /// every coefficient. KLSS's sums then come close to both ends of their range.
    pub fn at_klss_bound(ring: Ring, random: &mut Rng) -> Self {
        let (params, description) = params(ring, random);
        let level = params.top_level();
        let program = Benchmark::KeySwitch.program(&params, level).unwrap();
        Self::filled(
            program,
            description + "a key switch at the bound",
            |primes, is_key| {
                let limb = |(index, &q): (usize, &u64)| {
                    let digit = params
                        .digits(level)
                        .into_iter()
                        .find(|digit| !is_key && digit.contains(&index));
                    let others = digit.into_iter().flatten().filter(|&other| other != index);
                    let value =
                        others.fold(q / 2, |value, other| modular::mul(value, primes[other], q));
                    flat_limb(value, q, ring.log_n)
                };
                Poly::from_wide_limbs(&params, primes.iter().enumerate().map(limb).collect())
            },
        )
    }

    /// `poly` is given the primes, and whether it is for a key.
    fn filled(
        program: Program,
        description: String,
        mut poly: impl FnMut(&[u64], bool) -> Poly,
    ) -> Self {
        let params = program.params();
        let (key_primes, digits) = (
            params.wide_key_primes(),
            params.digits(params.top_level()).len(),
        );
        let mut pair = |primes: &[u64], is_key| [(); 2].map(|()| poly(primes, is_key));
        let keys = program.keys().into_iter();
        let keys = keys
            .map(|id| {
                (
                    id,
                    HybridKey::new((0..digits).map(|_| pair(&key_primes, true)).collect()),
                )
            })
            .collect();
        let input = |(name, shape): (&str, Shape)| {
            let polys = pair(&params.wide_q()[..shape.level.limbs()], false);
            (name.to_owned(), Ciphertext::new(polys, shape.scale))
        };
        let inputs = program.inputs().map(input).collect();
        Self {
            description,
            program,
            keys,
            inputs,
        }
    }
}

/// An operation's name, and its result unless the program refuses it.
fn operate(
    program: &mut Program,
    kind: u32,
    a: Value,
    b: Value,
    random: &mut Rng,
) -> (String, Result<Value, Diagnostic>) {
    let n = program.params().n();
    let element = 2 * random.u32(1..n as u32) + 1;
    let slots: Vec<_> = (0..n / 2).map(|_| 2.0 * random.f64() - 1.0).collect();
    let (name, result) = match kind {
        0 => ("a * b", program.mul(a, b)),
        1 => ("conjugate a", program.conjugate(a)),
        2 | 3 => return (format!("a(X^{element})"), program.automorphism(a, element)),
        4 => ("a + b", program.add(a, b)),
        5 => ("a - b", program.sub(a, b)),
        6 => ("a * vector", program.mul(a, &slots[..])),
        7 => ("a + number", program.add(a, slots[0])),
        8 => ("rescale a", program.rescale(a)),
        9 => ("rescale a by two primes", program.rescale_by(a, 2)),
        10 | 11 => ("a * b, rescaled", program.mul_rescale(a, b)),
        _ => ("drop a level of a", program.drop_level(a)),
    };
    (name.to_owned(), result)
}

fn random_level(params: &Params, random: &mut Rng) -> Level {
    let top = params.top_level().0;
    Level(if random.bool() {
        top
    } else {
        random.usize(..=top)
    })
}

/// Draws parameter files until one is accepted.
fn params(ring: Ring, random: &mut Rng) -> (Params, String) {
    let log_n = ring.log_n;
    // Large rings take longer, and have nothing more to show about long chains.
    let most = if log_n <= 12 { 7 } else { 4 };
    let (q_count, mut primes) = (random.usize(1..=most), Vec::new());
    let dnum = random.usize(1..=q_count);
    let mut p_count = random.usize(1..=q_count.div_ceil(dnum));
    let gamma = random.usize(1..=q_count + p_count);
    for attempt in 1..1000 {
        primes.clear();
        while primes.len() < q_count + p_count {
            let prime = prime(ring, random);
            primes.extend(Some(prime).filter(|prime| !primes.contains(prime)));
        }
        let (q, p) = primes.split_at(q_count);
        let text = format!(
            "log_n = {log_n}\nq = {q:?}\np = {p:?}\ninsecure = true\ndnum = {}\nklss.gamma = {gamma}\n",
            q_count.div_ceil(q_count.div_ceil(dnum))
        );
        if let Ok(params) = Params::parse(&Source::new("random", &text)) {
            return (params, text);
        }
        p_count += usize::from(attempt % 100 == 0);
    }
    panic!("no set of {q_count} primes and {dnum} digits was accepted");
}

/// One of the ring's primes: often the smallest or the largest, or the first above a power of two.
fn prime(ring: Ring, random: &mut Rng) -> u64 {
    let (least, most) = (1 << (ring.least_bits - 1), (1 << ring.most_bits) - 1);
    let multiples = least / ring.step..=most / ring.step;
    let power = 1 << random.u32(ring.least_bits - 1..ring.most_bits);
    let start = match random.u32(..7) {
        0 => least,
        1 => most,
        2 => power,
        _ => random.u64(power..2 * power),
    } / ring.step;
    let (above, below) = (start..=*multiples.end(), *multiples.start()..start);
    let mut candidates = above
        .chain(below.rev())
        .map(|multiple| multiple * ring.step + 1);
    candidates
        .find(|&number| number > least && primal_check::miller_rabin(number))
        .unwrap()
}

/// Residues that are all uniform, or all q - 1, or a mixture of the corners.
fn corner_poly(params: &Params, primes: &[u64], random: &mut Rng) -> Poly {
    let style = random.u32(..5);
    let limb = |&q: &u64| {
        let residue = |_| match style {
            0 => q - 1,
            1 | 2 => [0, 1, q - 1, q / 2, q / 2 + 1, random.u64(..q)][random.usize(..6)],
            _ => random.u64(..q),
        };
        (0..params.n()).map(residue).collect()
    };
    Poly::from_wide_limbs(params, primes.iter().map(limb).collect())
}

/// The NTT form of the polynomial whose coefficients all equal `value`: `2 value / (1 - x)` at each root x.
fn flat_limb(value: u64, q: u64, log_n: u32) -> Vec<u64> {
    let powers = modular::root_powers(q, log_n, false);
    let roots = powers[powers.len() / 2..]
        .iter()
        .flat_map(|&root| [root, q - root]);
    let at = |root| modular::mul(2 * value % q, modular::inverse(q + 1 - root, q), q);
    roots.map(at).collect()
}

#[test]
fn the_case_at_the_bound_has_flat_coefficients() {
    let params = Params::load("toy").unwrap();
    let limb = flat_limb(77, params.wide_q()[0], params.log_n());
    let poly = Poly::from_wide_limbs(&params, vec![limb]);
    let coefficients = keyloom_ckks::Context::new(params).coefficients(&poly);
    assert!(coefficients[0].iter().all(|&coefficient| coefficient == 77));
}
