"""The functions of formulas."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

from ._arguments import whole
from ._formula import Formula, Operand, apply


def sum(x: Formula) -> Formula:
    """The total of a vector's values, or of each column of a table. It acts as a number."""
    return apply("sum", x)


def mean(x: Formula) -> Formula:
    """The total of a vector's values over its length, which must be known."""
    return apply("mean", x)


def dot(a: Operand, b: Operand) -> Formula:
    """The same as `a @ b`."""
    return apply("@", a, b)


def rotate(x: Formula, steps: SupportsIndex) -> Formula:
    """Moves slot `i + steps` to slot `i`, around all the slots. The result has no length."""
    return apply("rotate", x, argument=whole(steps, "the steps", low=-(2**62)))


def conj(x: Formula) -> Formula:
    """The complex conjugate of each value."""
    return apply("conj", x)


def table(columns: Iterable[Formula]) -> Formula:
    """A table of these vectors, with a row in each slot. `table @ w` then scores every row."""
    return apply("list", *columns)


def _approximate(name: str, x: Formula, degree: SupportsIndex | None) -> Formula:
    argument = None if degree is None else whole(degree, "a degree")
    return apply(name, x, argument=argument)


def sigmoid(x: Formula, degree: SupportsIndex | None = None) -> Formula:
    """`1 / (1 + exp(-x))`, by a polynomial over the range of `x`.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return _approximate("sigmoid", x, degree)


def tanh(x: Formula, degree: SupportsIndex | None = None) -> Formula:
    """The hyperbolic tangent, by a polynomial over the range of `x`.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return _approximate("tanh", x, degree)


def exp(x: Formula, degree: SupportsIndex | None = None) -> Formula:
    """`e**x`, by a polynomial over the range of `x`.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return _approximate("exp", x, degree)


def sqrt(x: Formula, degree: SupportsIndex | None = None) -> Formula:
    """The square root, by a polynomial over the range of `x`, which can't be negative.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return _approximate("sqrt", x, degree)


def inverse(x: Formula, degree: SupportsIndex | None = None) -> Formula:
    """`1 / x`, by a polynomial over the range of `x`, which can't hold zero.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return _approximate("inverse", x, degree)


def relu(x: Formula, degree: SupportsIndex | None = None) -> Formula:
    """`max(x, 0)`, by a polynomial over the range of `x`.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return _approximate("relu", x, degree)
