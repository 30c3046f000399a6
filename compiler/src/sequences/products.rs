//! A sum of products by HKS, with its ModDown and rescale in one division.
//!
//! A core divides a product of two ciphertexts' limbs by its radix, and an operand may be a multiple of
//! another value. Neither takes a pass here: all that is added modulo a prime of Q is too small by the
//! same factor, which joins the constants of the conversions and of the division.

use keyloom_ckks::{KeyId, Level};

use super::builder::Builder;
use super::fused::pair;
use super::{Ciphertext, Lowering};
use crate::ir::{Factor, Limb, Sum};
use crate::steps::{Id, Step, Weight};
use crate::target::Modulus;

/// No prime divides a multiple up to this.
const LARGEST_MULTIPLE: f64 = 4096.0;

impl Lowering<'_> {
    pub(super) fn hybrid_products(
        &mut self,
        pairs: &[[Id; 2]],
        addend: Option<Id>,
        [from, to]: [Level; 2],
    ) -> Ciphertext {
        let (pairs, multiple) = match *pairs {
            [[a, b]] => {
                let (b, multiple) = self.as_multiple(b);
                (vec![[a, b]], multiple)
            }
            _ => (pairs.to_vec(), 1),
        };
        let (target, values, key) = (
            self.builder.target,
            &self.values,
            self.key(KeyId::Relinearise),
        );
        let shortfall = |prime: Modulus| prime.mul(target.radix(prime), multiple);
        // The products whose polynomials' numbers add up to `power`.
        let tensor = |builder: &mut Builder, start: Sum, power: usize, own: usize| {
            let terms = pairs.iter().flat_map(|&[a, b]| {
                let halves: &[_] = match power {
                    0 => &[(0, 0)],
                    1 if a == b => &[(0, 1), (0, 1)],
                    1 => &[(0, 1), (1, 0)],
                    _ => &[(1, 1)],
                };
                let term = move |&(i, j): &(usize, usize)| {
                    (values[a.0][i][own], Factor::OverRadix(values[b.0][j][own]))
                };
                halves.iter().map(term)
            });
            builder.dot(target.q(from)[own], start, terms)
        };
        let restored =
            |builder: &mut Builder, prime, limb, addend: Option<Limb>| match shortfall(prime) {
                1 => limb,
                factor => {
                    let addend = addend.map(|limb| (limb, Factor::Scalar(1)));
                    builder.dot(
                        prime,
                        Sum::ZERO,
                        [(limb, Factor::Scalar(factor))].into_iter().chain(addend),
                    )
                }
            };

        let builder = &mut self.builder;
        let squared: Vec<Limb> = (0..from.limbs())
            .map(|own| tensor(builder, Sum::ZERO, 2, own))
            .collect();
        let whole = target.q(from).iter().zip(&squared);
        let whole: Vec<Limb> = whole
            .map(|(&prime, &limb)| restored(builder, prime, limb, None))
            .collect();
        let digits = builder.hybrid_digits(&whole);
        pair(builder.mod_down(from, to, |builder, index| {
            let (prime, own) = (target.pq(from)[index], index.checked_sub(target.p().len()));
            let addend = |half: usize| Some(values[addend?.0][half][own?]);
            let factor = own.map_or(1, |_| shortfall(prime));
            let mut sums = [0, 1].map(|half| {
                let start = addend(half)
                    .filter(|_| factor == 1)
                    .map_or(Sum::ZERO, Sum::Limb);
                own.map_or(start, |own| tensor(builder, start, half, own).into())
            });
            for (number, digit) in digits.iter().enumerate() {
                let raised = match own.filter(|own| digit.primes.contains(own)) {
                    Some(own) => squared[own],
                    None => builder.residue(&digit.lift, prime, prime.inverse(&factor.into())),
                };
                for (half, sum) in sums.iter_mut().enumerate() {
                    let limb = builder.mul_add(prime, *sum, raised, key.limb(index, number, half));
                    *sum = builder.ir.settle(limb).into();
                }
            }
            let finish = |half: usize| match own {
                Some(_) => restored(builder, prime, sums[half].limb(), addend(half)),
                None => sums[half].limb(),
            };
            [0, 1].map(finish).into()
        }))
    }

    /// A value as a small multiple of another in the block, or else as itself.
    fn as_multiple(&self, id: Id) -> (Id, u64) {
        if let Step::Combine {
            terms,
            offset: None,
        } = &self.block.entries[id.0].step
            && let [(other, Weight::Integer(multiple))] = terms[..]
            && (1.0..=LARGEST_MULTIPLE).contains(&multiple.value())
        {
            return (other, multiple.value() as u64);
        }
        (id, 1)
    }
}
