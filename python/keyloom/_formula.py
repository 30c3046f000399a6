"""Formulas."""

from __future__ import annotations

import inspect
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import array, whole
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
    np.log: "log",
    np.sin: "sin",
    np.cos: "cos",
    np.absolute: "abs",
    np.maximum: "maximum",
    np.minimum: "minimum",
    np.greater: "greater",
    np.greater_equal: "greater",
}
# NumPy's other functions. `_functions` fills this in.
NUMPY: dict[Any, Callable[..., Any]] = {}

Axes: TypeAlias = int | Sequence[int] | None


class Formula:
    """An encrypted number, vector, table or tensor in a `Program`. It has no value until that runs.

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
    def shape(self) -> tuple[int, ...]:
        """Its shape as NumPy would give it, which must be known."""
        if self._native.shape is None:
            raise refusal(
                "this vector has no length", "declare one, as in `input(name, length=30)`"
            )
        return tuple(self._native.shape)

    @property
    def ndim(self) -> int:
        """How many axes it has."""
        return 1 if self._native.shape is None else len(self._native.shape)

    @property
    def T(self) -> Formula:
        """The same values with the axes in reverse."""
        return call("transpose", self)

    def transpose(self, *axes: Any) -> Formula:
        """The axes in this order, or with none in the reverse of theirs."""
        return call("transpose", self, axes=(axes[0] if len(axes) == 1 else axes or None))

    def reshape(self, *shape: Any) -> Formula:
        """The same values in another shape. One length may be -1."""
        lengths = np.atleast_1d(shape[0] if len(shape) == 1 else shape)
        if lengths.size == 0:
            return call("reshape", self, shape=1)[0]
        return call("reshape", self, shape=lengths)

    def flatten(self) -> Formula:
        """The same values along one axis."""
        return self.reshape(-1)

    def __iter__(self) -> Iterator[Formula]:
        is_table = self._native.width is not None
        return iter(self.columns if is_table else [self[index] for index in range(self.shape[0])])

    @property
    def columns(self) -> list[Formula]:
        """The columns of a table, each a vector with a value for each row."""
        if self._native.width is None:
            raise refusal("only a table has columns", "declare one with `input(name, columns=...)`")
        return [self[index] for index in range(self._native.width)]

    def __getitem__(self, column: Any) -> Formula:
        """What NumPy's indices and slices give. For a table, one heading or position gives a column."""
        is_column = isinstance(column, str | SupportsIndex) and getattr(column, "ndim", 0) == 0
        if self._native.width is None or not is_column:
            indices = _indices(column if isinstance(column, tuple) else (column,))
            native = _native.Formula.of("index", [self._native], indices, caller()[:2])
            keeps_last = len(indices) < self.ndim and all(kind != "rest" for kind, _ in indices)
            return Formula(
                self._graph,
                native,
                self._rows if keeps_last and self._native.is_tensor else Axis(),
                None,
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

    def sum(self, axis: Axes = None, *, keepdims: bool = False) -> Formula:
        """The total along these axes, or of all the values. With no axis, a table gives each column's."""
        return call("sum", self, axis=axis, keepdims=keepdims)

    def mean(self, axis: Axes = None, *, keepdims: bool = False) -> Formula:
        """That total over the count of its values, which must be known."""
        if axis is None and not keepdims:
            return apply("mean", self)
        return call("mean", self, axis=axis, keepdims=keepdims)

    def var(self, axis: Axes = None, *, ddof: int = 0, keepdims: bool = False) -> Formula:
        """The variance along these axes."""
        return call("var", self, axis=axis, keepdims=keepdims, ddof=ddof)

    def max(
        self, axis: Axes = None, *, keepdims: bool = False, error: float | None = None
    ) -> Formula:
        """The same as `keyloom.max`."""
        return call("max", self, axis=axis, keepdims=keepdims, error=error)

    def min(
        self, axis: Axes = None, *, keepdims: bool = False, error: float | None = None
    ) -> Formula:
        """The same as `keyloom.min`."""
        return call("min", self, axis=axis, keepdims=keepdims, error=error)

    def argmax(
        self, axis: int | None = None, *, keepdims: bool = False, gap: float | None = None
    ) -> Formula:
        """The same as `keyloom.argmax`."""
        return call("argmax", self, axis=axis, keepdims=keepdims, gap=gap)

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

    def __gt__(self, other: Operand) -> Formula:
        return apply("greater", self, other)

    def __lt__(self, other: Operand) -> Formula:
        return apply("greater", other, self)

    # Equal values lie inside every gap, so these give the same as the strict forms.
    __ge__, __le__ = __gt__, __lt__

    def __abs__(self) -> Formula:
        return apply("abs", self)

    def __neg__(self) -> Formula:
        return apply("negate", self)

    def __pos__(self) -> Formula:
        return self

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Formula:
        if ufunc is np.square:
            ufunc, operands = np.power, (*operands, 2)
        if ufunc in (np.less, np.less_equal):
            ufunc, operands = np.greater, operands[::-1]
        if ufunc not in UFUNCS or method != "__call__" or options:
            raise _not_for_formulas(f"numpy.{ufunc.__name__}")
        return apply(UFUNCS[ufunc], *operands)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        # Left alone, NumPy takes a formula for one number, and `dot` would make an array of products.
        try:
            inspect.signature(NUMPY[function]).bind(*arguments, **options)
        except (KeyError, TypeError):
            raise _not_for_formulas(f"numpy.{function.__name__}") from None
        return NUMPY[function](*arguments, **options)

    def __array__(self, *arguments: object, **options: object) -> Any:
        if _is_called_by_scipy():
            # A sparse matrix leaves `A @ x` to `x` only if NumPy takes `x` for one object.
            holder = np.empty((), object)
            holder[()] = self
            return holder
        raise refusal(
            "a formula has no values until its program has run",
            "write `W @ x` for a product with an array, and decrypt a result for its values",
        )

    def __bool__(self) -> NoReturn:
        raise refusal(
            "a formula is encrypted, so a program can't branch on it or test it for equality",
            "compute both sides, and choose by `keyloom.where(keyloom.greater(a, b, gap), ...)`",
        )

    def __eq__(self, other: object) -> bool:
        return bool(self)

    __hash__ = object.__hash__

    # pandas leaves `frame @ x` and the like to an operand of a higher priority than its own.
    __pandas_priority__ = 5000

    def __repr__(self) -> str:
        if self._native.width is not None:
            return f"<keyloom.Formula: a table of {self._native.width} columns>"
        if self._native.is_tensor:
            return f"<keyloom.Formula of shape {self.shape}>"
        length = "no known length" if self.length is None else f"length {self.length}"
        return f"<keyloom.Formula of {length}>"


Operand: TypeAlias = Formula | ArrayLike | Sequence[Formula]


def _not_for_formulas(what: str) -> Error:
    return refusal(
        f"`{what}` doesn't take a formula in this way",
        "the operators are + - * / ** and @, and `help(keyloom)` lists the functions",
    )


def _is_called_by_scipy() -> bool:
    frame = inspect.currentframe()
    asker = frame and frame.f_back and frame.f_back.f_back
    return bool(asker and str(asker.f_globals.get("__name__")).startswith("scipy.sparse"))


def _indices(indices: Sequence[Any]) -> list[tuple[str, list[int | None]]]:
    """Each index as its kind and its numbers."""

    def number(value: Any) -> int | None:
        return None if value is None else whole(value, "an index", low=-(2**62))

    def one(index: Any) -> tuple[str, list[int | None]]:
        if index is None or index is Ellipsis:
            return "new" if index is None else "rest", []
        if isinstance(index, slice):
            return "slice", [number(part) for part in (index.start, index.stop, index.step)]
        if (
            isinstance(index, Formula | str | bool)
            or np.ndim(index) > 1
            or np.asarray(index).dtype.kind not in "iu"
        ):
            raise refusal(
                "an index must be a whole number, a slice or a list of whole numbers",
                "to choose by a condition, use `keyloom.where`",
            )
        return ("each", [number(at) for at in index]) if np.ndim(index) else ("at", [number(index)])

    found = [one(index) for index in indices]
    chosen = [position for position, (kind, _) in enumerate(found) if kind in ("each", "at")]
    lists = [kind for kind, _ in found].count("each")
    # NumPy pairs up the items of several lists, and moves a list's axis if a slice parts it from a number.
    if lists > 1 or (lists and chosen[-1] - chosen[0] >= len(chosen)):
        raise refusal("a list of indices can't stand with these others", "index one axis at a time")
    return found


def apply(
    operation: str, *operands: Operand, argument: object = None, **options: object
) -> Formula:
    """The result of `@`, or of an operation that acts value by value. At least one operand is a formula."""
    graph = _graph_of(operands)
    given = [as_formula(x, graph) if _is_encrypted(x) else x for x in operands]
    line_up = _line_up_product if operation == "@" else _line_up
    natives, rows, columns = line_up(given)
    native = _native.Formula.of(
        operation, natives, _named(options) if argument is None else argument, caller()[:2]
    )
    if operation in ("mean", "rotate"):
        rows = Axis()
    if native.is_tensor and columns and native.width is None:
        rows = columns
    return Formula(graph, native, rows, None if native.width is None else columns or Axis())


def call(function: str, *operands: Operand, **options: object) -> Formula:
    """The result of a function that may change the shape."""
    graph = _graph_of(operands)
    formulas = [as_formula(operand, graph) for operand in operands]
    natives = [formula._native for formula in formulas]
    native = _native.Formula.of(function, natives, _named(options), caller()[:2])
    first, axis = formulas[0], options.get("axis")
    if native.width is not None:
        return Formula(graph, native, Axis(), first._columns)
    # The last axis keeps its labels through an operation along the first.
    keeps_last = isinstance(axis, int) and axis == 0 and first.ndim > 1 and len(operands) == 1
    return Formula(graph, native, (first._columns or first._rows) if keeps_last else Axis(), None)


def _graph_of(operands: Sequence[Operand]) -> _native.Graph:
    for operand in operands:
        if isinstance(operand, Formula):
            return operand._graph
    raise refusal(
        "this needs a formula, and has only numbers in the clear",
        "start from `Program.input`, and use NumPy for what isn't encrypted",
    )


def _named(options: dict[str, object]) -> list[tuple[str, _native.Formula]]:
    return [(name, _constant(value)) for name, value in options.items() if value is not None]


def as_formula(operand: Operand, graph: _native.Graph) -> Formula:
    """A formula of this graph. A list of formulas is a table."""
    if isinstance(operand, list | tuple) and _is_encrypted(operand):
        operand = apply("list", *operand)
    if not isinstance(operand, Formula):
        return Formula(graph, _constant(operand, meets_tensor=True), Axis(), None)
    if operand._graph is not graph:
        raise refusal(
            "the operand belongs to another program",
            "build each program's formulas from its own inputs",
        )
    return operand


def _is_encrypted(operand: object) -> bool:
    items = operand if isinstance(operand, list | tuple) else [operand]
    return any(isinstance(item, Formula) for item in items)


def _constant(data: Any, *axes: Axis | None, meets_tensor: bool = False) -> _native.Formula:
    if hasattr(data, "tocoo") and len(data.shape) == 2:
        matrix = data.tocoo()
        weights = array(matrix.data, "a constant").tobytes()
        entries = (*matrix.shape, matrix.row.tolist(), matrix.col.tolist(), weights)
        return _native.Formula.of("sparse", [], entries, caller()[:2])
    values = aligned(data, "a constant", *axes)
    # Beside a vector, a list of one value is a number. Only a tensor has a use for its axis.
    shape = () if values.shape == (1,) and not meets_tensor else values.shape
    return _native.Formula.of("array", [], (shape, values.tobytes()), caller()[:2])


_LinedUp: TypeAlias = tuple[list[_native.Formula], Axis, Axis | None]
"""Operands whose labels are in one order, and the axes of the result's rows and columns."""


def _line_up(operands: Sequence[Any]) -> _LinedUp:
    """For an operation that acts value by value. A constant has a value for each column of a table."""
    formulas = [operand for operand in operands if isinstance(operand, Formula)]
    has_tensor = any(formula._native.is_tensor for formula in formulas)
    # A tensor's labels are those of its last axis.
    vectors = [
        formula
        for formula in formulas
        if (formula._native.shape or [formula.length or 0])[-1 if formula._native.is_tensor else 0]
        != 1
    ]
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
            axes = (
                (None, rows)
                if has_tensor and getattr(operand, "ndim", 1) == 2
                else (columns or rows,)
            )
            natives.append(_constant(operand, *axes, meets_tensor=has_tensor))
        elif columns and operand._columns and (order := columns.join(operand._columns, "a table")):
            natives.append(apply("list", *(operand[index] for index in order))._native)
        else:
            natives.append(operand._native)
    return natives, rows, columns


def _line_up_product(operands: Sequence[Any]) -> _LinedUp:
    """For `@`. A matrix's other axis gives the result its labels."""
    left, right = operands
    if isinstance(left, Formula) and isinstance(right, Formula):
        are_vectors = left.ndim == right.ndim == 1
        return _line_up(operands)[0] if are_vectors else [left._native, right._native], Axis(), None
    is_matrix = getattr(right if isinstance(left, Formula) else left, "ndim", None) == 2
    other = Axis()
    if isinstance(left, Formula):
        other.meet(labels_of(right, 1) if is_matrix else None, "a constant")
        axis, is_tensor = left._columns or left._rows, left._native.is_tensor
        natives = [left._native, _constant(right, axis, meets_tensor=is_tensor)]
        return (natives, left._rows, other) if left._columns else (natives, other, None)
    other.meet(labels_of(left, 0) if is_matrix else None, "a constant")
    if right._native.is_tensor and right.ndim > 1:
        return [_constant(left, meets_tensor=True), right._native], right._rows, None
    axes = (None, right._rows) if is_matrix else (right._rows,)
    return (
        [_constant(left, *axes, meets_tensor=right._native.is_tensor), right._native],
        other,
        None,
    )
