"""Proves over the integers that each reduction lands where one correction is enough.

Each function follows the formula of the same name in generator/src/arith, for every modulus and
operand at once. Its numbers come from the generator, through arith/shapes.rs. A claim that a value
fits its wire stands wherever the circuit cuts one.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from integers import Integer, Proof, Refuted, words
from outcome import Failure

Shape = dict[str, Any]
# A DSP's result has 48 bits, in two's complement.
DSP_LIMIT = 2**47


def barrett(shape: Shape) -> Iterator[Proof]:
    width, scale = shape["width"], 2 ** shape["scale_bits"]
    for bits in range(shape["least_bits"], width + 1):
        shift = bits - shape["least_bits"]
        dropped = shape["dropped_bits"] + shift
        proof = Proof()
        q = proof.any(2 ** (bits - 1) + 1, 2**bits - 1)
        mu = proof.quotient(2**dropped * scale, q)
        proof.claim("mu fits its wire", mu <= 2 ** shape["mu_bits"] - 1)
        x = proof.any(0, (2**width - 1) * (q - 1))
        leading, _ = proof.split(x, dropped)
        proof.claim("the leading bits fit", leading < 2 ** shape["leading_bits"])
        left_out = proof.any(0, 2 ** shape["slack_bits"] - 1)
        quotient, _ = proof.split(leading * mu - left_out + scale, shape["scale_bits"])
        proof.claim("the remainder is below q", x - quotient * q < q)
        proof.claim("the remainder is at least -q", x - quotient * q >= -q)
        proof.claim("the quotient fits", quotient > -1, quotient < 2**width)
        for modulus, loaded_mu, loaded_shift in shape["samples"]:
            if modulus.bit_length() == bits:
                exact = (2**dropped * scale // modulus, shift)
                proof.claim("the host loads this mu", (int(loaded_mu), loaded_shift) == exact)
        yield proof


def solinas(shape: Shape) -> Iterator[Proof]:
    width, spared = shape["width"], shape["spared_bits"]
    proof = Proof()
    delta = proof.any(1, 2 ** shape["delta_bits"] - 1)
    t = 2**width - delta
    x = proof.any(0, (2**width - 1) ** 2)
    biased = x + 2**width
    proof.claim("the biased product fits", biased < 4**width)
    top, kept = proof.split(biased, width + spared)
    once = top * delta * 2**spared + kept
    proof.claim("the first fold fits", once < 2 ** (shape["fold_bits"] + spared))
    high, low = proof.split(once, width)
    remainder = high * delta + low - 2**width
    proof.claim("it is congruent", remainder == x - (top * 2**spared + high) * t)
    proof.claim("the remainder is below t", remainder < t)
    proof.whole(top)
    proof.whole(high)
    proof.claim("the remainder is at least -t", remainder >= -t)
    yield proof


def montgomery_operands(proof: Proof, shape: Shape) -> tuple[Integer, Integer, Integer]:
    """A modulus that is 1 modulo a digit, its upper digits, and a product."""
    width, digit_bits = shape["width"], shape.get("digit_bits", 1)
    q_high = proof.any(1, 2 ** (width - digit_bits) - 1)
    q = q_high * 2**digit_bits + 1
    return q, q_high, proof.any(0, (2**width - 1) * (q - 1))


def montgomery(shape: Shape) -> Iterator[Proof]:
    proof, digit_bits = Proof(), shape["digit_bits"]
    q, q_high, x = montgomery_operands(proof, shape)
    remainder, multiple = x, 0
    for place in range(0, shape["radix_bits"], digit_bits):
        high, digit = proof.split(remainder, digit_bits)
        remainder = high - proof.times(digit, 2**digit_bits - 1, q_high)
        multiple += digit * 2**place
    proof.claim("the remainder is in (-q, q)", -q < remainder, remainder < q)
    proof.claim("it is congruent", remainder * 2 ** shape["radix_bits"] == x - multiple * q)
    yield proof


def montgomery_centred(shape: Shape) -> Iterator[Proof]:
    """`Core::remainder` of the lean unit, whose operand may be a difference of two residues."""
    proof, width, digit_bits = Proof(), shape["width"], shape["digit_bits"]
    q, q_high, _ = montgomery_operands(proof, shape)
    x = proof.any(-(q - 1) * (q - 1), (2**width - 1) * (q - 1))
    centred, largest = x + 2 ** shape["centring_bit"], 2**digit_bits - 1
    proof.claim("the product fits", centred >= -(4**width), centred < 4**width)
    high, first = proof.split(centred, digit_bits)
    partial = high - proof.times(first, largest, q_high)
    proof.claim("the first round fits a DSP", partial >= -DSP_LIMIT, partial < DSP_LIMIT)
    high, low = proof.split(partial, digit_bits)
    half = 2 ** (digit_bits - 1)
    remainder = high - (proof.times(low, largest, q_high) - half * q_high)
    proof.claim("the remainder is within 3q/4 of 0", -3 * q < 4 * remainder, 4 * remainder < 3 * q)
    multiple = first + (low - half) * 2**digit_bits
    proof.claim("it is congruent", remainder * 2 ** shape["radix_bits"] == x - multiple * q)
    yield proof


def one_round(cleared: int, digit_bits: int) -> Proof:
    """What a round of `divide` drops from its sum are the bits that it was to clear."""
    proof = Proof()
    proof.claim("a round clears at least a digit", cleared >= digit_bits)
    low, q_high = words(2, cleared)
    digit, excess = 2**digit_bits - 1, 2 ** (cleared - digit_bits) - 1
    low_upper = low >> digit_bits & excess
    upper = (low_upper - low * q_high) & excess
    m = upper << digit_bits | low & digit
    proof.claim("m q clears the round's bits", (m * q_high + upper) & excess == low_upper)
    return proof


def divide(proof: Proof, shape: Shape, x: Integer, q_high: Integer) -> Iterator[Proof]:
    """`Rounds::divide`."""
    digit_bits, rounds = shape["digit_bits"], shape["rounds"]
    cleared = -(-shape["radix_bits"] // rounds)
    yield one_round(cleared, digit_bits)
    q, excess = q_high * 2**digit_bits + 1, cleared - digit_bits
    proof.claim("the dividend fits", x < 2 ** (shape["radix_bits"] + shape["width"]))
    x *= 2 ** (rounds * cleared - shape["radix_bits"])
    high, owed, borrow, multiple = x, 0, 0, 0
    for place in range(0, rounds * cleared, cleared):
        high, bits = proof.split(high, cleared)
        owed_high, owed_low = proof.split(owed, cleared)
        minus_borrow, low = proof.split(bits - owed_low - borrow, cleared)
        low_upper, digit = proof.split(low, digit_bits)
        upper = proof.any(0, 2**excess - 1)
        m = proof.any(0, 2**cleared - 1)
        proof.given(m == upper * 2**digit_bits + digit)
        total = proof.times(m, 2**cleared - 1, q_high) + owed_high * 2**excess + upper
        proof.claim("what is owed fits", total < 2 ** (shape["width"] + excess))
        owed, dropped = proof.split(total, excess)
        proof.given(dropped == low_upper)
        borrow, multiple = -minus_borrow, multiple + m * 2**place
    remainder = high - owed - borrow
    proof.claim("the remainder is in (-q, q)", -q < remainder, remainder < q)
    proof.claim("it is congruent", remainder * 2 ** (rounds * cleared) == x - multiple * q)
    yield proof


def montgomery_owing(shape: Shape) -> Iterator[Proof]:
    """The wide unit's product, divided."""
    proof = Proof()
    _, q_high, x = montgomery_operands(proof, shape)
    yield from divide(proof, shape, x, q_high)


def karatsuba(shape: Shape) -> Proof:
    """What one pair leaves in the converter's three sums, with what it left in the marked ones."""
    proof, half = Proof(), 2 ** shape["half_bits"]
    x0, x1, w0, w1 = ([proof.any(0, half - 1) for _ in range(2)] for _ in range(4))

    def slices(a: list[Integer], b: list[Integer]) -> list[Integer]:
        factors = [(a[0], b[0]), (a[1], b[1]), (a[0] - a[1], b[1] - b[0])]
        for long, short in factors:
            fits = -(2**26) <= long, long < 2**26, -(2**17) <= short, short < 2**17
            proof.claim("the factors fit a DSP", *fits)
        return [long * short for long, short in factors]

    marked = slices([-x for x in x0], x1)
    added = slices([x0[h] + w1[h] for h in (0, 1)], [x1[h] + w0[h] for h in (0, 1)])
    low, high, differences = (mark + more for mark, more in zip(marked, added, strict=True))
    terms = [(x0, w0), (x1, w1), (w0, w1)]
    by_halves = {
        (i, j): sum(proof.times(a[i], half - 1, b[j]) for a, b in terms)
        for i in (0, 1)
        for j in (0, 1)
    }
    crossed = by_halves[0, 1] + by_halves[1, 0]
    proof.claim("only the terms stay", low == by_halves[0, 0], high == by_halves[1, 1])
    proof.claim("the middle sum is positive", low + high + differences == crossed, crossed >= 0)
    t, whole = low + high * half, sum((a[0] + a[1] * half) * (b[0] + b[1] * half) for a, b in terms)
    proof.claim("the sums join up", t + (t + differences) * half == whole)

    pairs, limit = shape["pairs"] * shape["steps"], 2 ** shape["sum_bits"]
    proof.claim("the low and high sums fit", pairs * low < limit, pairs * high < limit)
    a, b = proof.any(1 - half, half - 1), proof.any(1 - half, half - 1)
    proof.claim("a product of differences is bounded", -(half**2) < a * b, a * b < half**2)
    products = sum((a[0] - a[1]) * (b[1] - b[0]) for a, b in terms)
    proof.claim("the third sum is of three such products", differences == products)
    most = (len(terms) * pairs + shape["steps"]) * half**2
    proof.claim("it fits a DSP, with an addend in each step", most <= limit, limit <= DSP_LIMIT)
    return proof


def converter(shape: Shape) -> Iterator[Proof]:
    """A longest sum, of any digits and reduced weights, with a reduced addend in each step."""
    yield karatsuba(shape)
    proof, largest = Proof(), 4 ** shape["half_bits"] - 1
    q, _, _ = montgomery_operands(proof, shape)
    # A pair leaves three terms. Each is a reduced weight, part by part, times digits.
    parts = [(proof.any(0, largest), (largest + 1) ** part) for part in range(shape["parts"])]
    proof.given(sum(part * place for part, place in parts) <= q - 1)
    term = sum(proof.times(proof.any(0, largest), largest, part) * place for part, place in parts)
    proof.claim("a term is bounded", term >= 0, term <= largest * (q - 1))
    yield proof

    proof = Proof()
    q, q_high, _ = montgomery_operands(proof, shape)
    step = (3 * shape["pairs"] * largest + 2 ** shape["half_bits"]) * (q - 1)
    yield from divide(proof, shape, proof.any(0, shape["steps"] * step), q_high)


def montgomery_general(shape: Shape) -> Iterator[Proof]:
    """Whichever multiple of q has the product's low half, as `x / q mod R` does."""
    proof, radix_bits = Proof(), shape["radix_bits"]
    q, _, x = montgomery_operands(proof, shape)
    multiple = proof.any(0, 2**radix_bits - 1)
    high, low = proof.split(x, radix_bits)
    cancelling_high, cancelling_low = proof.split(
        proof.times(multiple, 2**radix_bits - 1, q), radix_bits
    )
    proof.given(cancelling_low == low)
    remainder = high - cancelling_high
    proof.claim("the remainder is in (-q, q)", -q < remainder, remainder < q)
    proof.claim("it is congruent", remainder * 2**radix_bits == x - multiple * q)
    yield proof


@dataclass(frozen=True)
class Kind:
    """`faults` are changes to one of the generator's numbers, each of which must spoil the proof."""

    proofs: Callable[[Shape], Iterator[Proof]]
    faults: Callable[[Shape], list[Shape]]


def one_digit_short(shape: Shape) -> list[Shape]:
    return [{"radix_bits": shape["radix_bits"] - shape.get("digit_bits", 1)}]


KINDS = {
    "barrett": Kind(
        barrett, lambda s: [{"slack_bits": s["slack_bits"] + 2}, {"mu_bits": s["mu_bits"] - 1}]
    ),
    "solinas": Kind(
        solinas, lambda s: [{"spared_bits": s["width"] - s["delta_bits"] + 1}, {"delta_bits": 32}]
    ),
    "montgomery": Kind(montgomery, one_digit_short),
    "montgomery_centred": Kind(
        montgomery_centred,
        lambda s: [{"centring_bit": s["centring_bit"] - 1}, {"width": s["width"] + 1}],
    ),
    "montgomery_owing": Kind(
        montgomery_owing, lambda s: [{"radix_bits": s["radix_bits"] - 1}, {"rounds": 2}]
    ),
    "converter": Kind(
        converter,
        lambda s: [{"sum_bits": s["sum_bits"] - 1}, {"radix_bits": s["radix_bits"] - 2}],
    ),
    "montgomery_general": Kind(montgomery_general, one_digit_short),
}


def prove(shape: Shape) -> Iterator[str]:
    """Yields a line for the proof, and one for each broken copy."""
    if not (kind := KINDS.get(shape["kind"])):
        raise Failure(f"reductions.py has no proof of a `{shape['kind']}`")
    try:
        proofs = list(kind.proofs(shape))
    except Refuted as claim:
        raise Failure(f"it does not follow that {claim}") from None
    if not all(proof.is_consistent() for proof in proofs):
        raise Failure("what is given may contradict itself")
    yield f"{sum(proof.claims for proof in proofs)} claims hold for every modulus"

    for fault in kind.faults(shape):
        change = ", ".join(f"{name} = {value}" for name, value in fault.items())
        try:
            list(kind.proofs(shape | fault))
        except Refuted as claim:
            yield f"with {change}, it does not follow that {claim}"
        else:
            raise Failure(f"the proof does not notice {change}")
