"""Proves over the integers that each reduction lands where one correction is enough.

Each function follows the formula of the same name in generator/src/arith, for every modulus and
operand at once. Its numbers come from the generator, through arith/shapes.rs. A claim that a value
fits its wire stands wherever the circuit cuts one.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from integers import Integer, Proof, Refuted
from outcome import Failure

Shape = dict[str, Any]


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


def montgomery_owing(shape: Shape) -> Iterator[Proof]:
    """`divide` of the wide unit."""
    proof, digit_bits = Proof(), shape["digit_bits"]
    q, q_high, x = montgomery_operands(proof, shape)
    rounds = -(-shape["radix_bits"] // digit_bits)
    x *= 2 ** (rounds * digit_bits - shape["radix_bits"])
    high, owed, borrow, multiple = x, 0, 0, 0
    for place in range(0, rounds * digit_bits, digit_bits):
        high, digit = proof.split(high, digit_bits)
        owed_high, owed_digit = proof.split(owed, digit_bits)
        minus_borrow, m = proof.split(digit - owed_digit - borrow, digit_bits)
        owed, borrow = proof.times(m, 2**digit_bits - 1, q_high) + owed_high, -minus_borrow
        proof.claim("what is owed fits", owed > -1, owed < 2 ** shape["width"])
        multiple += m * 2**place
    remainder = high - owed - borrow
    proof.claim("the remainder is in (-q, q)", -q < remainder, remainder < q)
    proof.claim("it is congruent", remainder * 2 ** (rounds * digit_bits) == x - multiple * q)
    yield proof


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
    "montgomery_owing": Kind(montgomery_owing, one_digit_short),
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
