"""Formulas."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, NoReturn, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import whole
from ._errors import Error, caller, refusal
from ._labels import Axis, aligned, labels_of

# NumPy's functions that mean an operation of formulas. `W @ x` and `b + x` come through these.
UFUNCS = {
    np.add: "+",
    np.subtract: "-",
    np.multiply: "*",
    np.divide: "/",
    np.matmul: "@",
    np.power: "**",
    np.negative: "negate",
    np.conjugate: "conj",
    np.tanh: "tanh",
    np.exp: "exp",
    np.sqrt: "sqrt",
    np.reciprocal: "inverse",
}


class Formula:
    """An encrypted number, vector or table in a `Program`. It has no value until that runs.

    It combines with other formulas, numbers and NumPy arrays by `+ - * / ** @`. The compiler chooses
    every level and scale. What makes no sense raises `Error` on the line where it is written.
    """

    length: int | None
    """How many values it has, if it is a number or a vector of a known length."""

    def __init__(
        self,
        graph: _native.Graph,
        native: _native.Formula,
        rows: Axis,
        columns: Axis | None,
        headings: Sequence[str] = (),
    ) -> None:
        """Use `Program.input`."""
        self._graph, self._native, self._rows, self._columns = graph, native, rows, columns
        self._headings = list(headings) or (columns and columns.labels) or []
        self.length = native.length

    @property
    def columns(self) -> list[Formula]:
        """The columns of a table, each a vector with a value for each row."""
        if self._native.width is None:
            raise refusal("only a table has columns", "declare one with `input(name, columns=...)`")
        return [self[index] for index in range(self._native.width)]

    def __getitem__(self, column: str | SupportsIndex) -> Formula:
        """A table's column, by its heading or by its position from 0."""
        if self._native.width is None:
            raise refusal(
                "only a table can be indexed, because a vector is one ciphertext",
                "take a product with an array that picks the values, as in `x @ [0, 1, 0]`",
            )
        if isinstance(column, str) and column not in self._headings:
            raise refusal(
                f"the table has no heading `{column}`",
                f"its headings are {', '.join(self._headings)}"
                if self._headings
                else "this table has none, so give a position from 0",
            )
        index = self._headings.index(column) if isinstance(column, str) else operator.index(column)
        native = self._native.column(range(self._native.width)[index])
        return Formula(self._graph, native, self._rows, None)

    def sum(self) -> Formula:
        """The total of a vector's values, or of each column of a table. It acts as a number."""
        return apply("sum", self)

    def mean(self) -> Formula:
        """That total over the length, which must be known."""
        return apply("mean", self)

    def dot(self, other: Operand) -> Formula:
        """The same as `self @ other`."""
        return self @ other

    def rotate(self, steps: SupportsIndex) -> Formula:
        """Moves slot `i + steps` to slot `i`, around all the slots. The result has no length."""
        return apply("rotate", self, argument=whole(steps, "the steps", low=-(2**62)))

    def conj(self) -> Formula:
        """The complex conjugate of each value."""
        return apply("conj", self)

    def within(self, low: float, high: float) -> Formula:
        """The same values, with your promise that they are real and lie in this range.

        It is what `range LOW HIGH` says at the end of a line of text. Nothing can check it on a
        ciphertext, and a broken promise can spoil every slot.
        """
        return apply("within", self, argument=(float(low), float(high)))

    def __add__(self, other: Operand) -> Formula:
        return apply("+", self, other)

    def __radd__(self, other: Operand) -> Formula:
        return apply("+", other, self)

    def __sub__(self, other: Operand) -> Formula:
        return apply("-", self, other)

    def __rsub__(self, other: Operand) -> Formula:
        return apply("-", other, self)

    def __mul__(self, other: Operand) -> Formula:
        return apply("*", self, other)

    def __rmul__(self, other: Operand) -> Formula:
        return apply("*", other, self)

    def __truediv__(self, other: Operand) -> Formula:
        return apply("/", self, other)

    def __rtruediv__(self, other: Operand) -> Formula:
        return apply("/", other, self)

    def __matmul__(self, other: Operand) -> Formula:
        return apply("@", self, other)

    def __rmatmul__(self, other: Operand) -> Formula:
        return apply("@", other, self)

    def __pow__(self, exponent: float) -> Formula:
        return apply("**", self, exponent)

    def __neg__(self) -> Formula:
        return apply("negate", self)

    def __pos__(self) -> Formula:
        return self

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Formula:
        if ufunc is np.square:
            ufunc, operands = np.power, (*operands, 2)
        if ufunc not in UFUNCS or method != "__call__" or options:
            raise _not_for_formulas(f"numpy.{ufunc.__name__}")
        return apply(UFUNCS[ufunc], *operands)

    def __array_function__(
        self, function: Any, types: Any, arguments: Any, options: Any
    ) -> Formula:
        # Left alone, NumPy takes a formula for one number, and `dot` would make an array of products.
        if function is np.dot and len(arguments) == 2 and not options:
            return apply("@", *arguments)
        if function in (np.sum, np.mean) and len(arguments) + len(options) <= 2 and set(options) <= {"axis"}:
            return self._reduce(function.__name__, *arguments[1:], **options)
        raise _not_for_formulas(f"numpy.{function.__name__}")

    def _reduce(self, operation: str, axis: SupportsIndex | None = None) -> Formula:
        """NumPy's `sum` or `mean`, which with no axis takes all the values of a table."""
        width = self._native.width
        axes = 1 if width is None else 2
        axis = None if axis is None else whole(axis, "the axis", -axes, axes - 1) % axes
        if width is None or axis == 0:
            return apply(operation, self)
        rows = self @ np.full(width, 1.0 if operation == "sum" else 1 / width)
        return rows if axis == 1 else apply(operation, rows)

    def __array__(self, *arguments: object, **options: object) -> NoReturn:
        raise refusal(
            "a formula has no values until its program has run",
            "write `W @ x` for a product with an array, and decrypt a result for its values",
        )

    def __bool__(self) -> NoReturn:
        raise refusal(
            "a formula is encrypted, so a program can't branch on it or compare it",
            "compute both sides, and weigh them by a smooth step such as `keyloom.sigmoid`",
        )

    def __eq__(self, other: object) -> bool:
        return bool(self)

    __lt__ = __le__ = __gt__ = __ge__ = __eq__
    __hash__ = object.__hash__

    # pandas leaves `frame @ x` and the like to an operand of a higher priority than its own.
    __pandas_priority__ = 5000

    def __repr__(self) -> str:
        if self._native.width is not None:
            return f"<keyloom.Formula: a table of {self._native.width} columns>"
        length = "no known length" if self.length is None else f"length {self.length}"
        return f"<keyloom.Formula of {length}>"


Operand: TypeAlias = Formula | ArrayLike | Sequence[Formula]


def _not_for_formulas(what: str) -> Error:
    return refusal(
        f"`{what}` doesn't take a formula in this way",
        "the operators are + - * / ** and @, and `help(keyloom)` lists the functions",
    )


def apply(operation: str, *operands: Operand, argument: object = None) -> Formula:
    """The result of an operation, on operands of which at least one is a formula."""
    first = next((operand for operand in operands if isinstance(operand, Formula)), None)
    if first is None:
        raise refusal(
            "this needs a formula, and has only numbers in the clear",
            "start from `Program.input`, and use NumPy for what isn't encrypted",
        )
    given = [as_formula(x, first._graph) if _is_encrypted(x) else x for x in operands]
    line_up = _line_up_product if operation == "@" else _line_up
    natives, rows, columns = line_up(given)
    native = _native.Formula.of(operation, natives, argument, caller()[:2])
    if operation in ("sum", "mean", "rotate"):
        rows = Axis()
    return Formula(first._graph, native, rows, None if native.width is None else columns or Axis())


def as_formula(operand: Operand, graph: _native.Graph) -> Formula:
    """A formula of this graph. A list of formulas is a table."""
    if isinstance(operand, list | tuple) and _is_encrypted(operand):
        operand = apply("list", *operand)
    if not isinstance(operand, Formula):
        return Formula(graph, _constant(operand), Axis(), None)
    if operand._graph is not graph:
        raise refusal(
            "the operand belongs to another program",
            "build each program's formulas from its own inputs",
        )
    return operand


def _is_encrypted(operand: object) -> bool:
    items = operand if isinstance(operand, list | tuple) else [operand]
    return any(isinstance(item, Formula) for item in items)


def _constant(data: object, *axes: Axis | None) -> _native.Formula:
    values = aligned(data, "a constant", *axes)
    if values.ndim > 2:
        raise refusal(
            f"a constant has the shape {values.shape}", "give a number, a vector or a matrix"
        )
    if values.ndim == 2:
        return _native.Formula.of("matrix", [], [row.tobytes() for row in values], caller()[:2])
    return _native.Formula.of("vector", [], values.tobytes(), caller()[:2])


_LinedUp: TypeAlias = tuple[list[_native.Formula], Axis, Axis | None]
"""Operands whose labels are in one order, and the axes of the result's rows and columns."""


def _line_up(operands: Sequence[Any]) -> _LinedUp:
    """For an operation that acts value by value. A constant has a value for each column of a table."""
    formulas = [operand for operand in operands if isinstance(operand, Formula)]
    vectors = [formula for formula in formulas if formula.length != 1]
    rows = vectors[0]._rows if vectors else Axis()
    columns = next((formula._columns for formula in formulas if formula._columns), None)
    if any(rows.join(vector._rows, "an operand") for vector in vectors):
        raise refusal(
            "two encrypted operands have the same labels, but in different orders",
            "put the pandas objects that they were computed from in one order",
        )
    natives = []
    for operand in operands:
        if not isinstance(operand, Formula):
            natives.append(_constant(operand, columns or rows))
        elif columns and operand._columns and (order := columns.join(operand._columns, "a table")):
            natives.append(apply("list", *(operand[index] for index in order))._native)
        else:
            natives.append(operand._native)
    return natives, rows, columns


def _line_up_product(operands: Sequence[Any]) -> _LinedUp:
    """For `@`. A matrix's other axis gives the result its labels."""
    left, right = operands
    if isinstance(left, Formula) and isinstance(right, Formula):
        return _line_up(operands)[0], Axis(), None
    is_matrix = getattr(right if isinstance(left, Formula) else left, "ndim", None) == 2
    other = Axis()
    if isinstance(left, Formula):
        other.meet(labels_of(right, 1) if is_matrix else None, "a constant")
        natives = [left._native, _constant(right, left._columns or left._rows)]
        return (natives, left._rows, other) if left._columns else (natives, other, None)
    other.meet(labels_of(left, 0) if is_matrix else None, "a constant")
    axes = (None, right._rows) if is_matrix else (right._rows,)
    return [_constant(left, *axes), right._native], other, None
