//! Sums of limbs times scalars, and the instructions that they become on the converter.

use keyloom_ckks::modular;
use keyloom_machine::isa;
use keyloom_machine::lane::Converter;

use super::{Limb, Start};
use crate::target::{Modulus, Target};

#[derive(Clone, Debug)]
pub(crate) struct ScalarSum {
    pub modulus: Modulus,
    pub start: Start,
    /// Each scalar is as the compute array's cores take it, which is times their radix.
    pub terms: Vec<(Limb, u64)>,
}

impl ScalarSum {
    /// To the converter, a limb to start from is one more term.
    pub fn sources(&self) -> impl DoubleEndedIterator<Item = Limb> {
        self.start
            .limb()
            .into_iter()
            .chain(self.terms.iter().map(|&(limb, _)| limb))
    }

    /// The sum of its first `sources`, and the terms that are left.
    pub fn split(&self, sources: usize) -> (Self, &[(Limb, u64)]) {
        let (taken, left) = self
            .terms
            .split_at(sources - self.start.limb().iter().count());
        (
            Self {
                terms: taken.to_vec(),
                ..*self
            },
            left,
        )
    }

    fn output(&self, target: &Target, converter: Converter, row: u32) -> isa::Output {
        let modulus = self.modulus;
        let power = |bits: u32| modular::pow(2, bits.into(), modulus.value);
        let inverse_power =
            |bits: u32| modular::pow(modulus.half() + 1, bits.into(), modulus.value);
        let radix = power(converter.radix_bits);
        let rescale = modulus.mul(
            radix,
            inverse_power(target.arithmetic(modulus.width).radix_bits()),
        );
        let (constant, first) = match self.start {
            Start::Scalar(constant) => (constant, None),
            Start::Limb(_) => (0, Some(radix)),
        };
        let weights = first.into_iter().chain(
            self.terms
                .iter()
                .map(|&(_, scalar)| modulus.mul(scalar, rescale)),
        );
        let places: Vec<u64> = (0..converter.digits())
            .map(|digit| power(digit * Converter::DIGIT_BITS))
            .collect();
        let weights =
            weights.flat_map(|weight| places.iter().map(move |&place| modulus.mul(weight, place)));
        let mut output = isa::Output::new(
            converter,
            row,
            modulus.index,
            0,
            &weights.collect::<Vec<_>>(),
        );
        // The addend also takes away what pairing the digits leaves in the sum.
        let surplus = (output.pair_products(converter) % u128::from(modulus.value)) as u64;
        let addend = modulus.mul(constant, radix) + modulus.value - surplus;
        output.addend = modulus.mul(addend, inverse_power(Converter::ADDEND_SHIFT));
        output
    }
}

/// Sums over the same sources, which the converter makes together.
#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    pub outputs: Vec<(Limb, ScalarSum)>,
}

impl Conversion {
    pub fn sources(&self) -> impl Iterator<Item = Limb> {
        self.outputs[0].1.sources()
    }

    /// What the converter is told, once the limbs have rows.
    pub fn describe(&self, target: &Target, row: impl Fn(Limb) -> u32) -> isa::Conversion {
        let converter = target
            .hardware
            .lane()
            .converter
            .expect("only a converter is given conversions");
        let outputs = self
            .outputs
            .iter()
            .map(|(limb, sum)| sum.output(target, converter, row(*limb)));
        isa::Conversion {
            log_rows: target.geometry.log_rows(converter.width) as u8,
            sources: self.sources().map(&row).collect(),
            outputs: outputs.collect(),
        }
    }
}
