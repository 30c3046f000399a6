//! Modular addition and subtraction, and the butterflies made of them.

use crate::dsl::Wire;

/// A value in `[-q, q)`, modulo a power of two, with the sign of each of its fields.
pub(super) struct Signed<'c> {
    pub value: Wire<'c>,
    pub negative: Vec<Wire<'c>>,
}

impl<'c> Signed<'c> {
    /// From one field in two's complement.
    pub fn new(value: Wire<'c>) -> Self {
        Self {
            value: value.low(value.width() - 1),
            negative: vec![value.top()],
        }
    }
}

/// Arithmetic on words that hold one residue, or two side by side.
#[derive(Clone, Copy)]
pub(super) struct Modulus<'c> {
    /// `-q` in each field.
    negated: Wire<'c>,
    field_bits: u32,
    /// If words have two fields that can act as one: whether they do at present.
    joined: Option<Wire<'c>>,
}

impl<'c> Modulus<'c> {
    /// For words as wide as `negated`, which is `-q`.
    pub fn single(negated: Wire<'c>) -> Self {
        Self {
            negated,
            field_bits: negated.width(),
            joined: None,
        }
    }

    /// For words whose halves are separate residues, unless `joined` is given and set.
    pub fn paired(negated: Wire<'c>, joined: Option<Wire<'c>>) -> Self {
        Self {
            negated,
            field_bits: negated.width() / 2,
            joined,
        }
    }

    /// `a + b mod q`, for reduced operands.
    pub fn add(self, a: Wire<'c>, b: Wire<'c>) -> Wire<'c> {
        let (lowered, _) = self.chain("lowered", a, self.negated, Wire::add_with_carry);
        let (value, carries) = self.chain("raw", lowered, b, Wire::add_with_carry);
        let negative = carries.into_iter().map(|carry| !carry).collect();
        self.correct(&Signed { value, negative })
    }

    /// `a - b mod q`, for reduced operands.
    pub fn subtract(self, a: Wire<'c>, b: Wire<'c>) -> Wire<'c> {
        let (value, negative) = self.chain("raw", a, b, Wire::subtract_with_borrow);
        self.correct(&Signed { value, negative })
    }

    /// Brings a value into `[0, q)`.
    pub fn correct(self, signed: &Signed<'c>) -> Wire<'c> {
        let fields = self.fields(self.negated).zip(&signed.negative);
        let step = join(fields.map(|(field, sign)| field.when(sign.named("negative"))));
        let step = step
            .named("correction")
            .explained("-q if the value is negative, and else 0");
        self.chain("reduced", signed.value, step, Wire::subtract_with_borrow)
            .0
    }

    /// `(u + v w, u - v w)`, or `(u + v, (u - v) w)` if `inverse` is set. `times_w` multiplies.
    ///
    /// Both directions share their adders: the inverse multiplies `v - u`, and subtracts that from 0.
    pub fn butterfly(
        self,
        inverse: Wire<'c>,
        [u, v]: [Wire<'c>; 2],
        times_w: impl FnOnce(Wire<'c>) -> Wire<'c>,
    ) -> [Wire<'c>; 2] {
        let zero = u.circuit().constant(0, u.width());
        let minuend = u
            .circuit()
            .scope("difference", || self.choose(inverse, zero, u));
        self.butterfly_from(minuend, inverse, [u, v], times_w)
    }

    /// The same, with the value that the product is subtracted from left to the caller.
    pub fn butterfly_from(
        self,
        minuend: Wire<'c>,
        inverse: Wire<'c>,
        [u, v]: [Wire<'c>; 2],
        times_w: impl FnOnce(Wire<'c>) -> Wire<'c>,
    ) -> [Wire<'c>; 2] {
        let circuit = u.circuit();
        let zero = circuit.constant(0, u.width());
        let operand = circuit.scope("operand", || {
            self.subtract(v, self.choose(inverse, u, zero))
        });
        let product = times_w(operand.explained("what w multiplies: v, or v - u in the inverse"));
        self.finish_butterfly(minuend, inverse, [u, v], product)
    }

    /// The adders that follow a butterfly's reduced product.
    pub fn finish_butterfly(
        self,
        minuend: Wire<'c>,
        inverse: Wire<'c>,
        [u, v]: [Wire<'c>; 2],
        product: Wire<'c>,
    ) -> [Wire<'c>; 2] {
        let circuit = u.circuit();
        let sum = circuit.scope("sum", || self.add(u, self.choose(inverse, v, product)));
        let difference = circuit.scope("difference", || self.subtract(minuend, product));
        [
            sum.explained("u + v w, or u + v in the inverse, modulo q"),
            difference.explained("u - v w, or (u - v) w in the inverse, modulo q"),
        ]
    }

    /// Chooses field by field, so that each choice can share the LUTs of the adder that it feeds.
    fn choose(self, condition: Wire<'c>, if_set: Wire<'c>, if_clear: Wire<'c>) -> Wire<'c> {
        let pairs = self.fields(if_set).zip(self.fields(if_clear));
        join(pairs.map(|(if_set, if_clear)| condition.choose(if_set, if_clear))).named("term")
    }

    /// A wrapping sum or difference, and the carry out of the residue that each field is part of.
    fn chain(
        self,
        name: &str,
        a: Wire<'c>,
        b: Wire<'c>,
        adder: fn(Wire<'c>, Wire<'c>, Wire<'c>) -> Wire<'c>,
    ) -> (Wire<'c>, Vec<Wire<'c>>) {
        let (half, no_carry) = (self.field_bits, a.circuit().constant(0, 1));
        let Some(joined) = self.joined else {
            let pairs = self.fields(a).zip(self.fields(b));
            let results: Vec<_> = pairs
                .map(|(a, b)| adder(a, b, no_carry).named(name))
                .collect();
            let carries = results.iter().map(|result| result.top()).collect();
            return (join(results.iter().map(|result| result.low(half))), carries);
        };
        let low = adder(a.low(half), b.low(half), no_carry).named(&format!("{name}_low"));
        let carry = (low.top() & joined).named(&format!("{name}_carry"));
        let high = adder(a >> half, b >> half, carry).named(&format!("{name}_high"));
        let carries = vec![joined.choose(high.top(), low.top()), high.top()];
        (high.low(half).above(low.low(half)), carries)
    }

    fn fields(self, word: Wire<'c>) -> impl Iterator<Item = Wire<'c>> {
        let places = (0..self.negated.width()).step_by(self.field_bits as usize);
        places.map(move |place| (word >> place).low(self.field_bits))
    }
}

/// A word from its fields, lowest first.
fn join<'c>(fields: impl Iterator<Item = Wire<'c>>) -> Wire<'c> {
    let word = fields.reduce(|low, high| high.above(low));
    word.expect("a word has a field")
}
