"""Formulas, and the record of the steps that made them."""

from __future__ import annotations

import operator
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple, NoReturn, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import array, whole
from ._errors import Error, caller, refusal
from ._params import Params
from ._waiting import wait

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


class Step(NamedTuple):
    """One operation, on the results of the steps at these positions, and the line that asked."""

    operation: str
    operands: Sequence[int]
    argument: object
    file: str
    line: int


class Record:
    """A program's steps. The compiled part checks each as it comes, and takes all again later."""

    def __init__(self, params: Params, steps: Sequence[Step] = ()) -> None:
        self.params = params
        self.steps = list(steps)
        self._draft: _native.Draft | None = None
        self._lock = threading.RLock()

    def take(self, operation: str, *operands: Operand, argument: object = None) -> Formula:
        """Adds a step, unless it is refused."""
        with self._lock:
            positions = [self._formula(operand)._position for operand in operands]
            step = Step(operation, positions, argument, *caller()[:2])
            draft = self._draft or self._replay()
            # After a refusal or Ctrl-C, the draft may hold part of a step that isn't recorded.
            self._draft = None
            length, width = draft.take(step)
            self.steps.append(step)
            self._draft = draft
            return Formula(self, len(self.steps) - 1, length, width)

    def _replay(self) -> _native.Draft:
        draft = wait(_native.Draft.start(self.params._native))
        for step in self.steps:
            draft.take(step)
        return draft

    def _formula(self, operand: Operand) -> Formula:
        if isinstance(operand, Formula):
            if operand._record is not self:
                raise refusal(
                    "the operand belongs to another program",
                    "build each program's formulas from its own inputs",
                )
            return operand
        if isinstance(operand, list | tuple) and any(isinstance(x, Formula) for x in operand):
            return self.take("list", *operand)
        values = array(operand, "a constant")
        if values.ndim > 2:
            raise refusal(
                f"a constant has the shape {values.shape}", "give a number, a vector or a matrix"
            )
        if values.ndim == 2:
            return self.take("matrix", argument=[row.tobytes() for row in values])
        return self.take("vector", argument=values.tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return Record, (self.params, self.steps)


class Formula:
    """An encrypted number, vector or table in a `Program`. It has no value until that runs.

    It combines with other formulas, numbers and NumPy arrays by `+ - * / ** @`. The compiler chooses
    every level and scale. What makes no sense raises `Error` on the line where it is written.
    """

    length: int | None
    """How many values it has, if it is a number or a vector of a known length."""

    def __init__(
        self, record: Record, position: int, length: int | None, width: int | None
    ) -> None:
        """Use `Program.input`."""
        self._record, self._position, self._width = record, position, width
        self._headings: list[str] = []
        self.length = length

    @property
    def columns(self) -> list[Formula]:
        """The columns of a table, each a vector with a value for each row."""
        if self._width is None:
            raise refusal("only a table has columns", "declare one with `input(name, columns=...)`")
        return [self._record.take("column", self, argument=index) for index in range(self._width)]

    def __getitem__(self, column: str | SupportsIndex) -> Formula:
        """A table's column, by its heading or by its position from 0."""
        if self._width is None:
            raise refusal(
                "only a table can be indexed, because a vector is one ciphertext",
                "take a product with an array that picks the values, as in `x @ [0, 1, 0]`",
            )
        if isinstance(column, str) and column not in self._headings:
            raise refusal(
                f"the table has no heading `{column}`",
                f"its headings are {', '.join(self._headings)}"
                if self._headings
                else "a table that was computed has none, so give a position from 0",
            )
        index = self._headings.index(column) if isinstance(column, str) else operator.index(column)
        return self._record.take("column", self, argument=range(self._width)[index])

    def sum(self) -> Formula:
        """The total of a vector's values, or of each column of a table. It acts as a number."""
        return self._record.take("sum", self)

    def mean(self) -> Formula:
        """That total over the length, which must be known."""
        return self._record.take("mean", self)

    def dot(self, other: Operand) -> Formula:
        """The same as `self @ other`."""
        return self @ other

    def rotate(self, steps: SupportsIndex) -> Formula:
        """Moves slot `i + steps` to slot `i`, around all the slots. The result has no length."""
        return self._record.take("rotate", self, argument=whole(steps, "the steps", low=-(2**62)))

    def conj(self) -> Formula:
        """The complex conjugate of each value."""
        return self._record.take("conj", self)

    def within(self, low: float, high: float) -> Formula:
        """The same values, with your promise that they are real and lie in this range.

        It is what `range LOW HIGH` says at the end of a line of text. Nothing can check it on a
        ciphertext, and a broken promise can spoil every slot.
        """
        return self._record.take("within", self, argument=(float(low), float(high)))

    def __add__(self, other: Operand) -> Formula:
        return self._record.take("+", self, other)

    def __radd__(self, other: Operand) -> Formula:
        return self._record.take("+", other, self)

    def __sub__(self, other: Operand) -> Formula:
        return self._record.take("-", self, other)

    def __rsub__(self, other: Operand) -> Formula:
        return self._record.take("-", other, self)

    def __mul__(self, other: Operand) -> Formula:
        return self._record.take("*", self, other)

    def __rmul__(self, other: Operand) -> Formula:
        return self._record.take("*", other, self)

    def __truediv__(self, other: Operand) -> Formula:
        return self._record.take("/", self, other)

    def __rtruediv__(self, other: Operand) -> Formula:
        return self._record.take("/", other, self)

    def __matmul__(self, other: Operand) -> Formula:
        return self._record.take("@", self, other)

    def __rmatmul__(self, other: Operand) -> Formula:
        return self._record.take("@", other, self)

    def __pow__(self, exponent: float) -> Formula:
        return self._record.take("**", self, exponent)

    def __neg__(self) -> Formula:
        return self._record.take("negate", self)

    def __pos__(self) -> Formula:
        return self

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Formula:
        if ufunc is np.square:
            ufunc, operands = np.power, (*operands, 2)
        if ufunc not in UFUNCS or method != "__call__" or options:
            raise _not_for_formulas(f"numpy.{ufunc.__name__}")
        return self._record.take(UFUNCS[ufunc], *operands)

    def __array_function__(
        self, function: Any, types: Any, arguments: Any, options: Any
    ) -> Formula:
        # Left alone, NumPy takes a formula for one number, and `dot` would make an array of products.
        known = {(np.sum, 1): "sum", (np.mean, 1): "mean", (np.dot, 2): "@"}
        if (function, len(arguments)) not in known or options:
            raise _not_for_formulas(f"numpy.{function.__name__}")
        return self._record.take(known[function, len(arguments)], *arguments)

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
        if self._width is not None:
            return f"<keyloom.Formula: a table of {self._width} columns>"
        length = "no known length" if self.length is None else f"length {self.length}"
        return f"<keyloom.Formula of {length}>"


Operand: TypeAlias = Formula | ArrayLike | Sequence[Formula]


def _not_for_formulas(what: str) -> Error:
    return refusal(
        f"`{what}` doesn't take a formula in this way",
        "the operators are + - * / ** and @, and `help(keyloom)` lists the functions",
    )


def record_of(*operands: object) -> Record:
    """The record that the first formula among these belongs to."""
    for operand in operands:
        if isinstance(operand, Formula):
            return operand._record
    raise refusal(
        "this needs a formula, and has only numbers in the clear",
        "start from `Program.input`, and use NumPy for what isn't encrypted",
    )
