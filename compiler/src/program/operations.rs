//! The operations of a program, with their rules for levels, scales and keys.

use keyloom_ckks::{KeyId, Level};
use keyloom_input::Diagnostic;

use super::{Operand, Plain, Program, Value, check_scale};

use crate::noise::Error;
use crate::steps::{Encoding, Id, Need, Note, Shape, Step, Weight};

/// Scales that differ by less than this fraction differ only in how their floats were rounded.
const SCALE_TOLERANCE: f64 = 1e-12;

/// Each term takes two of a block's buffer registers.
const TERMS_IN_A_STEP: usize = 24;

/// Operands at different levels meet at the lower one. Under OpenFHE's parameters, each operation does
/// what OpenFHE's does instead: it may rescale and align its operands, and leave `rescale` nothing to do.
impl Program {
    /// `a + b`. Their scales must be equal.
    pub fn add(&mut self, a: Value, b: impl Into<Operand>) -> Result<Value, Diagnostic> {
        self.policy.sum(self, a, 1.0, b.into())
    }

    /// `a - b`. Their scales must be equal.
    pub fn sub(&mut self, a: Value, b: impl Into<Operand>) -> Result<Value, Diagnostic> {
        self.policy.sum(self, a, -1.0, b.into())
    }

    /// `-a`.
    pub fn neg(&mut self, a: Value) -> Result<Value, Diagnostic> {
        self.weigh(a, Weight::integer(-1.0), a.shape)
    }

    /// The same ciphertext as another value, which can be given other bounds.
    pub(crate) fn copy(&mut self, a: Value) -> Result<Value, Diagnostic> {
        self.weigh(a, Weight::integer(1.0), a.shape)
    }

    /// `a * b`, relinearised but not rescaled. The scales multiply.
    pub fn mul(&mut self, a: Value, b: impl Into<Operand>) -> Result<Value, Diagnostic> {
        self.policy.mul(self, a, b.into())
    }

    /// The product of the operands as they are, under any library's parameters.
    pub(super) fn multiply(&mut self, a: Value, b: Operand) -> Result<Value, Diagnostic> {
        self.id(a)?;
        match b {
            Operand::Cipher(b) => {
                let shape = self.product(a.level().min(b.level()), a.scale() * b.scale());
                let shape = shape.map_err(|overflow| self.explain_overflow(overflow, a))?;
                self.require(KeyId::Relinearise)?;
                self.push(Step::Mul(self.id(a)?, self.id(b)?), shape)
            }
            Operand::Plain(b) => {
                let scale = b.scale.unwrap_or(a.scale());
                check_scale(scale)?;
                let shape = self.product(a.level(), a.scale() * scale);
                let shape = shape.map_err(|overflow| self.explain_overflow(overflow, a))?;
                let weight = self.weight(&b, a.level(), scale)?;
                let product = self.weigh(a, weight, shape)?;
                self.count_rounding(product, a, &b, scale);
                self.need_precise_factor(product, &b, weight, scale);
                Ok(product)
            }
        }
    }

    /// The sum of each value times its plaintext, at the level and scale of `shape`.
    /// Each plaintext is encoded at the scale that this takes, so the values' scales may differ.
    pub fn weighted_sum(
        &mut self,
        terms: &[(Value, Plain)],
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        self.product(shape.level, shape.scale)?;
        self.combine(terms, shape)
    }

    /// The same, whatever room the scale leaves.
    pub(crate) fn combine(
        &mut self,
        terms: &[(Value, Plain)],
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        let mut sum = None;
        for chunk in terms.chunks(TERMS_IN_A_STEP) {
            let earlier = sum.map(|sum: Value| (sum.id, Weight::integer(1.0)));
            let mut terms = Vec::from_iter(earlier);
            for (value, plain) in chunk {
                if value.level() < shape.level {
                    let (found, wanted) = (value.level(), shape.level);
                    return Err(Diagnostic::new(format!(
                        "a term is at level {found}, below the sum's level {wanted}"
                    )));
                }
                let weight = self.weight(plain, shape.level, shape.scale / value.scale())?;
                terms.push((self.id(*value)?, weight));
            }
            let offset = None;
            let part = self.push(Step::Combine { terms, offset }, shape)?;
            for (value, plain) in chunk {
                self.count_rounding(part, *value, plain, shape.scale / value.scale());
            }
            sum = Some(part);
        }
        sum.ok_or_else(|| Diagnostic::new("the sum has no terms"))
    }

    /// `a * a`, relinearised but not rescaled.
    pub fn square(&mut self, a: Value) -> Result<Value, Diagnostic> {
        self.mul(a, a)
    }

    /// Divides the value and its scale by the last prime, which spends a level.
    pub fn rescale(&mut self, a: Value) -> Result<Value, Diagnostic> {
        self.rescale_by(a, 1)
    }

    /// Divides by the product of the last `count` primes, and rounds once.
    pub fn rescale_by(&mut self, a: Value, count: usize) -> Result<Value, Diagnostic> {
        self.policy.rescale(self, a, count)
    }

    /// The same, under any library's parameters.
    pub(super) fn divide(&mut self, a: Value, count: usize) -> Result<Value, Diagnostic> {
        let (id, level) = (self.id(a)?, a.level().spend(count, "a rescale")?);
        if count == 0 {
            return Ok(a);
        }
        let dropped = self.params().wide_q()[level.limbs()..a.level().limbs()].iter();
        let scale = dropped.rfold(a.scale(), |scale, &prime| scale / prime as f64);
        check_scale(scale)?;
        let rescaled = self.push(Step::Rescale(id), Shape { level, scale })?;
        self.note(rescaled, Note::Needs(Need::ScaleAboveNoise));
        Ok(rescaled)
    }

    /// The same values at any scale, and at a lower level.
    pub(crate) fn descend(&mut self, a: Value, shape: Shape) -> Result<Value, Diagnostic> {
        let level = Level(shape.level.0 + 1);
        let scale = shape.scale * self.divisor(level, shape.level);
        let product = self.combine(&[(a, 1.0.into())], Shape { level, scale })?;
        self.push(Step::Rescale(product.id), shape)
    }

    /// Forgets the last prime, and keeps the scale.
    pub fn drop_level(&mut self, a: Value) -> Result<Value, Diagnostic> {
        self.id(a)?;
        if self.policy.ignores_drops(self.params()) {
            return Ok(a);
        }
        let shape = self.product(a.level().spend(1, "a drop")?, a.scale())?;
        self.weigh(a, Weight::integer(1.0), shape)
    }

    /// Moves slot `i + steps` to slot `i`, cyclically.
    pub fn rotate(&mut self, a: Value, steps: i64) -> Result<Value, Diagnostic> {
        if steps % self.params().slots() as i64 != 0 {
            self.require_switching()?;
        }
        let route = self.params().rotation_route(steps, |key| self.has_key(key));
        let route = route.ok_or_else(|| {
            Diagnostic::new(format!("the key for a rotation by {steps} is missing"))
                .help("pass that key, or those of the powers of two that make up the step")
        })?;
        self.id(a)?;
        route.into_iter().try_fold(a, |a, steps| {
            let element = self.params().rotation_element(steps);
            self.edit()
                .rotation_steps
                .entry(KeyId::Galois(element))
                .or_insert(steps);
            self.push(Step::Galois(a.id, element), a.shape)
        })
    }

    /// Conjugates every slot.
    pub fn conjugate(&mut self, a: Value) -> Result<Value, Diagnostic> {
        self.automorphism(a, self.params().conjugation_element())
    }

    /// Applies `X -> X^element`, for any odd element below 2N, and switches back to the secret.
    pub fn automorphism(&mut self, a: Value, element: u32) -> Result<Value, Diagnostic> {
        let order = 2 * self.params().n();
        if element.is_multiple_of(2) || element as usize >= order {
            return Err(Diagnostic::new(format!(
                "the Galois element {element} is not an odd number below {order}"
            )));
        }
        self.require(KeyId::Galois(element))?;
        self.push(Step::Galois(self.id(a)?, element), a.shape)
    }

    /// `a + sign * b`, of the operands as they are, under any library's parameters.
    pub(crate) fn sum(&mut self, a: Value, sign: f64, b: Operand) -> Result<Value, Diagnostic> {
        let mut terms = vec![(self.id(a)?, Weight::integer(1.0))];
        let (mut shape, mut offset) = (a.shape, None);
        let mut mismatch = None;
        match b {
            Operand::Cipher(b) => {
                check_equal(a.scale(), b.scale())?;
                shape.level = shape.level.min(b.level());
                terms.push((self.id(b)?, Weight::integer(sign)));
                mismatch = Some(((b.scale() / a.scale() - 1.0).abs(), b));
            }
            Operand::Plain(b) => {
                check_equal(a.scale(), b.scale.unwrap_or(a.scale()))?;
                offset = Some(self.weight(&b, a.level(), sign * a.scale())?);
            }
        }
        let sum = self.push(Step::Combine { terms, offset }, shape)?;
        if let Some((share, b)) = mismatch {
            self.count_bias(sum, share, b);
        }
        Ok(sum)
    }

    /// Says that `result` is off by this share of `operand`.
    pub(super) fn count_bias(&mut self, result: Value, share: f64, operand: Value) {
        if share != 0.0 {
            self.note(result, Note::RelativeError(Error::bias(share), operand.id));
        }
    }

    /// Counts the rounding of `plain`, which multiplied `factor` at this scale on the way to `product`.
    fn count_rounding(&mut self, product: Value, factor: Value, plain: &Plain, scale: f64) {
        if let Some(constant) = plain.numbers.real() {
            self.count_bias(
                product,
                (constant - (constant * scale).round() / scale).abs(),
                factor,
            );
        }
    }

    pub(super) fn need_precise_factor(
        &mut self,
        product: Value,
        plain: &Plain,
        weight: Weight,
        scale: f64,
    ) {
        let constant = plain.numbers.real();
        self.note(
            product,
            Note::Needs(Need::PreciseFactor {
                constant,
                weight,
                scale,
            }),
        );
    }

    pub(super) fn weigh(
        &mut self,
        a: Value,
        weight: Weight,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        let terms = vec![(self.id(a)?, weight)];
        self.push(
            Step::Combine {
                terms,
                offset: None,
            },
            shape,
        )
    }

    /// The numbers times `scale`, which may be negative.
    pub(crate) fn weight(
        &mut self,
        plain: &Plain,
        level: Level,
        scale: f64,
    ) -> Result<Weight, Diagnostic> {
        if let Some(constant) = plain.numbers.real() {
            if !constant.is_finite() || constant.abs() > self.safe_magnitude(level, scale) {
                self.context()
                    .encode_constant(constant, level, scale.abs())?;
            }
            return Ok(Weight::integer(constant * scale));
        }
        let encoding = Encoding {
            slots: plain.numbers.in_slots(self.params().slots()),
            level,
            scale,
            diagonals: None,
            descent: None,
        };
        self.check_encoding(&encoding)?;
        Ok(Weight::Plain(self.intern(encoding)))
    }

    /// Encoding is slow, so it is tried only where it may fail, for the sake of its message.
    pub(super) fn check_encoding(&self, encoding: &Encoding) -> Result<(), Diagnostic> {
        let (slots, room) = (
            &encoding.slots,
            self.safe_magnitude(encoding.level, encoding.scale),
        );
        let is_new = !self.memo.plaintexts.contains_key(&encoding.identity());
        if is_new
            && (slots.len() > self.params().slots()
                || !slots.iter().all(|slot| slot.l1_norm() < room))
        {
            encoding.encode(self.context())?;
        }
        Ok(())
    }

    /// Numbers below this are sure to fit the modulus.
    fn safe_magnitude(&self, level: Level, scale: f64) -> f64 {
        let room = (self.params().modulus_bits(level) - 2.0).exp2();
        room.min(f64::MAX) / scale.abs()
    }

    /// A scale about as large as the modulus still holds slots whose mean is small.
    pub(crate) fn product(&self, level: Level, scale: f64) -> Result<Shape, Diagnostic> {
        self.params().check_level(level)?;
        let (bits, room) = (scale.log2(), self.params().modulus_bits(level));
        if scale > 0.0 && bits < room + 1.0 {
            return Ok(Shape { level, scale });
        }
        Err(Diagnostic::new(format!(
            "the result overflows the modulus: its scale has {bits:.0} bits, and level {level} has {room:.0}"
        ))
        .help(match level {
            Level(0) => "no level is left: start higher, or use parameters with more primes",
            _ => "rescale earlier products first, or start from a higher level",
        }))
    }

    pub(crate) fn has_key(&self, key: KeyId) -> bool {
        self.keys_at_hand
            .as_ref()
            .is_none_or(|keys| keys.contains(&key))
    }

    pub(crate) fn has_keys_at_hand(&self) -> bool {
        self.keys_at_hand.is_some()
    }

    pub(crate) fn require_switching(&self) -> Result<(), Diagnostic> {
        self.params().require_switching("this needs a key switch")
    }

    pub(crate) fn require(&self, key: KeyId) -> Result<(), Diagnostic> {
        self.require_switching()?;
        if self.has_key(key) {
            return Ok(());
        }
        Err(self.steps.missing(key))
    }

    /// Blames a product's overflow on drift, if the scale's excess has been doubling at each rescale.
    fn explain_overflow(&self, overflow: Diagnostic, factor: Value) -> Diagnostic {
        let first_operand = |id: &Id| self.steps.nodes[id.0].step.operands().first().copied();
        let mut excesses = std::iter::successors(Some(factor.id), first_operand)
            .filter(|id| matches!(self.steps.nodes[id.0].step, Step::Rescale(_)))
            .map(|id| (self.steps.nodes[id.0].shape.scale / self.params().scale()).log2());
        match (excesses.next(), excesses.next()) {
            (Some(last), Some(before)) if before > 0.1 && (1.8..2.5).contains(&(last / before)) => {
                overflow.help(format!(
                    "the scale has drifted up by {last:.1} bits, and that doubles with each product and rescale. Write the products as formulas, such as `y = x^2` or `y = 1.01 * x`, with no `rescale`: those hold the scale steady"
                ))
            }
            _ => overflow,
        }
    }
}

fn check_equal(a: f64, b: f64) -> Result<(), Diagnostic> {
    let ratio = (a / b).log2().abs();
    if ratio < SCALE_TOLERANCE {
        return Ok(());
    }
    let digits = (2.0 - ratio.log10()).clamp(1.0, 13.0) as usize;
    let message = format!(
        "unequal scales: 2^{:.digits$} and 2^{:.digits$}",
        a.log2(),
        b.log2()
    );
    Err(Diagnostic::new(message).help(if ratio > 8.0 {
        "rescale the product first, or write the sum as a formula, such as `z = a + b`"
    } else {
        "a rescale changes the scale a little. Write the sum as a formula, such as `z = a + b`, which matches the scales itself"
    }))
}
