//! Operations that stay modulo PQ between key switches, and divide by P only when they must.
//!
//! Their last division is by P and the rescaled primes at once, so it rounds once.

use std::borrow::Borrow;
use std::collections::btree_map::{BTreeMap, Entry};

use crate::context::{build, divide, products, update};
use crate::ring::{Lifted, Prime, product, residue};
use crate::{Ciphertext, Context, HybridKey, Level, Poly, SwitchingKey};

/// P times a ciphertext, over the primes `[P..., Q...]`.
type Extended = [Poly; 2];

/// One term of a matrix product, `giant(plaintext * baby(x))`. Each step is a Galois element.
#[derive(Clone, Debug)]
pub struct Diagonal {
    /// The automorphism before the product, or 1.
    pub baby: u32,
    /// The automorphism after it, or 1.
    pub giant: u32,
    /// From [`Context::encode_extended`].
    pub plaintext: Poly,
}

impl Context {
    /// `addend + sum of a * b`, relinearised once and rescaled to `level`.
    ///
    /// The operands meet at the lowest of their levels. The addend and all products must have one scale.
    ///
    /// # Panics
    /// If there is no pair, or an operand is below `level`.
    #[doc(hidden)]
    pub fn sum_of_products<'k>(
        &self,
        pairs: &[(&Ciphertext, &Ciphertext)],
        addend: Option<&Ciphertext>,
        key: impl Into<SwitchingKey<'k>>,
        level: Level,
    ) -> Ciphertext {
        let operands = pairs.iter().flat_map(|&(a, b)| [a, b]).chain(addend);
        let lowest = operands
            .map(Ciphertext::level)
            .min()
            .expect("there is a pair");
        let primes = self.q(lowest);
        let tensor = |halves: &[(usize, usize)]| {
            let terms = pairs
                .iter()
                .flat_map(|(a, b)| halves.iter().map(|&(i, j)| (&a.polys[i], &b.polys[j])));
            products(primes, &terms.collect::<Vec<_>>())
        };
        let mut rest = [tensor(&[(0, 0)]), tensor(&[(0, 1), (1, 0)])];
        if let Some(addend) = addend {
            rest = add(primes, rest, &addend.polys);
        }
        let switched = self.key_products(&tensor(&[(1, 1)]), key.into());
        let sum = add(
            self.pq(lowest),
            switched,
            &rest.each_ref().map(|poly| self.extend(poly)),
        );
        self.settle(sum, pairs[0].0.scale * pairs[0].1.scale, level)
    }

    /// The sum of the diagonals' terms, rescaled to `level`. Their plaintexts have this `scale`.
    ///
    /// All baby steps share one ModUp, and a giant step divides only its second polynomial by P.
    /// `key` is asked for the key of each element other than 1.
    ///
    /// # Panics
    /// If there is no diagonal, or `x` is below `level`.
    #[doc(hidden)]
    pub fn matrix_product<K: Borrow<HybridKey>, E>(
        &self,
        x: &Ciphertext,
        (diagonals, scale): (&[Diagonal], f64),
        key: impl Fn(u32) -> Result<K, E>,
        level: Level,
    ) -> Result<Ciphertext, E> {
        let primes = self.pq(x.level());
        let (c0, digits) = (self.extend(&x.polys[0]), self.raised_digits(&x.polys[1]));
        let mut babies = BTreeMap::from([(1, [c0.clone(), self.extend(&x.polys[1])])]);
        let mut giants: BTreeMap<u32, Vec<&Diagonal>> = BTreeMap::new();
        for diagonal in diagonals {
            if let Entry::Vacant(entry) = babies.entry(diagonal.baby) {
                entry.insert(self.galois(
                    &c0,
                    &digits,
                    diagonal.baby,
                    key(diagonal.baby)?.borrow(),
                ));
            }
            giants.entry(diagonal.giant).or_default().push(diagonal);
        }

        let mut total: Option<Extended> = None;
        for (element, diagonals) in giants {
            let [c0, c1] = [0, 1].map(|half| {
                let terms = diagonals
                    .iter()
                    .map(|diagonal| (&babies[&diagonal.baby][half], &diagonal.plaintext));
                products(primes, &terms.collect::<Vec<_>>())
            });
            let term = match element {
                1 => [c0, c1],
                _ => self.galois(
                    &c0,
                    &self.raised_digits(&self.mod_down(c1)),
                    element,
                    key(element)?.borrow(),
                ),
            };
            total = Some(match total {
                Some(total) => add(primes, total, &term),
                None => term,
            });
        }
        Ok(self.settle(total.expect("there is a diagonal"), x.scale * scale, level))
    }

    /// ModRaise times `boost`, and its key switch. The raised polynomial is small, so it is its own one digit.
    ///
    /// `key` comes from [`Context::merge_digits`].
    #[doc(hidden)]
    pub fn raise_and_switch(&self, a: &Ciphertext, boost: u32, key: &HybridKey) -> Ciphertext {
        let top = self.params().top_level();
        let raise = |poly: &Poly, primes| {
            let lifted = Lifted::centred(self.q(Level(0)), &poly.limbs[..1]);
            build(primes, |_, prime| {
                let mut limb = lifted.limb(prime);
                prime.scale(&mut limb, u64::from(boost) % prime.modulus());
                limb
            })
        };
        let (c0, digit) = (
            raise(&a.polys[0], self.q(top)),
            raise(&a.polys[1], self.pq(top)),
        );
        let switch = |key| self.mod_down(products(self.pq(top), &[(&digit, key)]));
        let [u0, u1] = key.digits()[0].each_ref().map(switch);
        Ciphertext::new([update(self.q(top), u0, Prime::add, &c0), u1], a.scale)
    }

    /// The sum of a whole key's digits, which holds P times its target modulo every prime.
    #[doc(hidden)]
    pub fn merge_digits(&self, key: &HybridKey) -> HybridKey {
        let (first, rest) = key.digits().split_first().expect("a key has a digit");
        let sum = |sum, digit| add(self.key_primes(), sum, digit);
        HybridKey::new(vec![rest.iter().fold(first.clone(), sum)])
    }

    /// P times a polynomial, which is zero modulo P.
    fn extend(&self, poly: &Poly) -> Poly {
        let p = product(self.p());
        build(self.pq(Level(poly.limb_count() - 1)), |index, prime| {
            let Some(own) = index.checked_sub(self.p().len()) else {
                return prime.zeros();
            };
            let mut limb = poly.limbs[own].clone();
            prime.scale(&mut limb, residue(&p, prime.modulus()));
            limb
        })
    }

    fn raised_digits(&self, poly: &Poly) -> Vec<Poly> {
        let primes = self.pq(Level(poly.limb_count() - 1));
        self.digits(poly)
            .iter()
            .map(|digit| build(primes, |_, prime| digit.limb(prime)))
            .collect()
    }

    /// An automorphism and its key switch, given the extended `c0` and the raised digits of `c1`.
    fn galois(&self, c0: &Poly, digits: &[Poly], element: u32, key: &HybridKey) -> Extended {
        let primes = &self.key_primes()[..c0.limb_count()];
        let [before, after] = self.params().rules().around_key(element);
        let moved: Vec<Poly> = digits
            .iter()
            .map(|digit| digit.automorphism(before))
            .collect();
        let [u0, u1] = [0, 1].map(|half| {
            let terms = moved
                .iter()
                .zip(key.digits())
                .map(|(digit, key)| (digit, &key[half]));
            products(primes, &terms.collect::<Vec<_>>()).automorphism(after)
        });
        [
            update(primes, u0, Prime::add, &c0.automorphism(element)),
            u1,
        ]
    }

    /// Divides by P and by the primes above `level`.
    fn settle(&self, polys: Extended, scale: f64, level: Level) -> Ciphertext {
        let (p, primes) = (self.p().len(), &self.key_primes()[..polys[0].limb_count()]);
        let above = &primes[p + level.limbs()..];
        let divisors: Vec<&Prime> = self.p().iter().chain(above).collect();
        let polys = polys.map(|mut poly| {
            let kept = poly.limbs.drain(p..p + level.limbs()).collect();
            divide((self.q(level), kept), (&divisors, poly.limbs))
        });
        Ciphertext::new(
            polys,
            above
                .iter()
                .rfold(scale, |scale, prime| scale / prime.modulus() as f64),
        )
    }
}

fn add(primes: &[Prime], [a0, a1]: [Poly; 2], [b0, b1]: &[Poly; 2]) -> [Poly; 2] {
    [(a0, b0), (a1, b1)].map(|(a, b)| update(primes, a, Prime::add, b))
}
