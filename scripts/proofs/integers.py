"""Claims about integers of any size, checked by z3 as they are made.

The solver is told that they are real numbers within integers' bounds. What holds for all of those
holds for the integers, and polynomial inequalities are decidable over the reals.
"""

from typing import Any

import z3  # type: ignore[import-untyped]
from outcome import Failure

# A Python integer, or an expression of z3's.
Integer = Any
# A bound on the solver's work that, unlike a time, is the same on every machine.
EFFORT = 50_000_000


class Refuted(Exception):
    """A claim does not follow from what is given."""


def words(count: int, bits: int) -> list[Any]:
    """Unknowns that wrap at that width, for claims about low bits."""
    return [z3.FreshConst(z3.BitVecSort(bits)) for _ in range(count)]


class Proof:
    """Each claim may rest on those before it."""

    def __init__(self) -> None:
        self.facts: list[Any] = []
        self.claims = 0

    def given(self, *facts: Any) -> None:
        self.facts.extend(facts)

    def any(self, least: Integer, most: Integer) -> Integer:
        value = z3.FreshReal()
        self.given(least <= value, value <= most)
        return value

    def quotient(self, dividend: Integer, divisor: Integer) -> Integer:
        """Rounded down, for a positive divisor."""
        value = z3.FreshReal()
        self.given(value * divisor <= dividend, dividend <= value * divisor + divisor - 1)
        return value

    def split(self, value: Integer, bits: int) -> tuple[Integer, Integer]:
        """What lies above its low bits, which may be negative, and those bits."""
        low = self.any(0, 2**bits - 1)
        return (value - low) / z3.RealVal(2**bits), low

    def times(self, digit: Integer, largest: int, factor: Integer) -> Integer:
        """A product, with the bounds that let the solver treat it as a single unknown."""
        product = digit * factor
        self.claim("a digit's product is bounded", product >= 0, product <= largest * factor)
        return product

    def whole(self, value: Integer) -> None:
        """Tells the solver that an integer is not between 0 and 1."""
        self.given(z3.Or(value <= 0, value >= 1))

    def is_consistent(self) -> bool:
        """Anything would follow from facts that contradict each other."""
        return bool(self.check() == z3.sat)

    def check(self, *more: Any) -> Any:
        solver = z3.Solver()
        solver.set(rlimit=EFFORT)
        solver.add(*self.facts, *more)
        return solver.check()

    def claim(self, text: str, *conditions: Any) -> None:
        verdict = self.check(z3.Not(z3.And(*conditions)))
        if verdict == z3.unknown:
            raise Failure(f"the solver cannot decide whether {text}")
        if verdict == z3.sat:
            raise Refuted(text)
        self.given(*conditions)
        self.claims += 1
