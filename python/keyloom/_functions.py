"""The functions of formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import whole
from ._errors import refusal
from ._formula import NUMPY, Axes, Formula, Operand, apply, call

__all__ = [
    "abs",
    "approximate",
    "argmax",
    "avg_pool2d",
    "bootstrap",
    "chebyshev",
    "clip",
    "concatenate",
    "conj",
    "conv2d",
    "cos",
    "dot",
    "exp",
    "gelu",
    "greater",
    "inverse",
    "layer_norm",
    "log",
    "max",
    "max_pool2d",
    "maximum",
    "mean",
    "min",
    "minimum",
    "pad",
    "relu",
    "reshape",
    "rotate",
    "rsqrt",
    "sigmoid",
    "silu",
    "sin",
    "softmax",
    "sqrt",
    "stack",
    "sum",
    "table",
    "tanh",
    "transpose",
    "var",
    "where",
]

Pair: TypeAlias = int | Sequence[int]
Degree: TypeAlias = SupportsIndex | None


def sum(x: Formula, axis: Axes = None, *, keepdims: bool = False) -> Formula:
    """The total along these axes, or of all the values. With no axis, a table gives each column's."""
    return call("sum", x, axis=axis, keepdims=keepdims)


def mean(x: Formula, axis: Axes = None, *, keepdims: bool = False) -> Formula:
    """That total over the count of its values, which must be known."""
    return _formula(x).mean(axis, keepdims=keepdims)


def var(x: Formula, axis: Axes = None, *, ddof: int = 0, keepdims: bool = False) -> Formula:
    """The variance along these axes, as NumPy's `var`."""
    return call("var", x, axis=axis, keepdims=keepdims, ddof=ddof)


def max(
    x: Formula, axis: Axes = None, *, keepdims: bool = False, error: float | None = None
) -> Formula:
    """The largest value along these axes, by rounds of `maximum`. Each round may be off by `error`."""
    return call("max", x, axis=axis, keepdims=keepdims, error=error)


def min(
    x: Formula, axis: Axes = None, *, keepdims: bool = False, error: float | None = None
) -> Formula:
    """The smallest value along these axes, as `max` finds the largest."""
    return call("min", x, axis=axis, keepdims=keepdims, error=error)


def argmax(
    x: Formula, axis: int | None = None, *, keepdims: bool = False, gap: float | None = None
) -> Formula:
    """The position of the largest value. Each other value must be smaller by `gap`, or equal and later."""
    return call("argmax", x, axis=axis, keepdims=keepdims, gap=gap)


def dot(a: Operand, b: Operand) -> Formula:
    """The same as `a @ b`."""
    return apply("@", a, b)


def rotate(x: Formula, steps: SupportsIndex) -> Formula:
    """Moves slot `i + steps` to slot `i`, around all the slots. The result has no length."""
    return _formula(x).rotate(steps)


def conj(x: Formula) -> Formula:
    """The complex conjugate of each value."""
    return apply("conj", x)


def table(columns: Iterable[Formula]) -> Formula:
    """A table of these vectors, with a row in each slot. `table @ w` then scores every row."""
    return apply("list", *columns)


def reshape(x: Formula, shape: int | Sequence[int]) -> Formula:
    """The same values in another shape. One length may be -1."""
    return _formula(x).reshape(shape)


def transpose(x: Formula, axes: Sequence[int] | None = None) -> Formula:
    """The axes in this order, or with none in the reverse of theirs."""
    return call("transpose", x, axes=axes)


def concatenate(parts: Iterable[Operand], axis: int = 0) -> Formula:
    """Joins tensors along an axis that they have."""
    return call("concatenate", *parts, axis=axis)


def stack(parts: Iterable[Operand], axis: int = 0) -> Formula:
    """Joins tensors of one shape along a new axis."""
    return call("stack", *parts, axis=axis)


def pad(x: Formula, pad_width: ArrayLike) -> Formula:
    """Puts zeros around the values, with the widths that NumPy's `pad` takes."""
    return call("pad", x, widths=pad_width)


def conv2d(
    x: Formula,
    weight: ArrayLike,
    bias: ArrayLike | None = None,
    stride: Pair = 1,
    padding: Pair | str = 0,
    dilation: Pair = 1,
    groups: int = 1,
) -> Formula:
    """PyTorch's `conv2d`, with the weights and the bias in the clear."""
    if isinstance(padding, str):
        x, padding = _padded_for(x, weight, padding, stride, dilation), 0
    return call(
        "conv2d",
        x,
        weight=weight,
        bias=bias,
        stride=stride,
        padding=padding,
        dilation=dilation,
        groups=groups,
    )


def avg_pool2d(
    x: Formula,
    kernel_size: Pair,
    stride: Pair | None = None,
    padding: Pair = 0,
    *,
    count_include_pad: bool = True,
) -> Formula:
    """PyTorch's `avg_pool2d`."""
    return call(
        "avg_pool2d",
        x,
        kernel_size=kernel_size,
        stride=stride,
        padding=padding,
        count_include_pad=count_include_pad,
    )


def max_pool2d(
    x: Formula,
    kernel_size: Pair,
    stride: Pair | None = None,
    padding: Pair = 0,
    dilation: Pair = 1,
    *,
    error: float | None = None,
) -> Formula:
    """PyTorch's `max_pool2d`, by rounds of `maximum`. Each round may be off by `error`."""
    return call(
        "max_pool2d",
        x,
        kernel_size=kernel_size,
        stride=stride,
        padding=padding,
        dilation=dilation,
        error=error,
    )


def greater(a: Operand, b: Operand, gap: float | None = None) -> Formula:
    """1 where `a` exceeds `b` by at least `gap`, and 0 where it is smaller by as much.

    Inside the gap the result rises from 0 to 1, and equal values give 0.5.
    """
    return apply("greater", a, b, gap=gap)


def where(condition: Operand, a: Operand, b: Operand) -> Formula:
    """`a` where the condition is 1, and `b` where it is 0."""
    return apply("where", condition, a, b)


def maximum(a: Operand, b: Operand, *, error: float | None = None) -> Formula:
    """The larger of each two values, within `error`: by default a 1,024th of the largest difference."""
    return apply("maximum", a, b, error=error)


def minimum(a: Operand, b: Operand, *, error: float | None = None) -> Formula:
    """The smaller of each two values, as `maximum` finds the larger."""
    return apply("minimum", a, b, error=error)


def abs(x: Formula, *, error: float | None = None) -> Formula:
    """The magnitude of each real value, within `error`."""
    return apply("abs", x, error=error)


def clip(
    x: Formula, low: Operand | None, high: Operand | None, *, error: float | None = None
) -> Formula:
    """Each value, or the nearer of the two ends if it lies beyond them. It is within `error`."""
    if isinstance(low, int | float) and isinstance(high, int | float):
        return apply("clip", x, low=low, high=high, error=error)
    half = None if error is None else error / 2
    x = x if low is None else maximum(x, low, error=half)
    return x if high is None else minimum(x, high, error=half)


def relu(x: Formula, degree: Degree = None, *, error: float | None = None) -> Formula:
    """`max(x, 0)`: within `error` if that is given, and otherwise by one polynomial, as `sigmoid` is."""
    return apply("relu", x, degree=_degree(degree), error=error)


def sigmoid(x: Formula, degree: Degree = None) -> Formula:
    """`1 / (1 + exp(-x))`, by a polynomial over the range of `x`.

    With no `degree`, it takes the least that comes within 2^-14 of the largest value, or warns.
    """
    return apply("sigmoid", x, degree=_degree(degree))


def tanh(x: Formula, degree: Degree = None) -> Formula:
    """The hyperbolic tangent, by a polynomial as for `sigmoid`."""
    return apply("tanh", x, degree=_degree(degree))


def exp(x: Formula, degree: Degree = None) -> Formula:
    """`e**x`, by a polynomial as for `sigmoid`."""
    return apply("exp", x, degree=_degree(degree))


def sqrt(x: Formula, degree: Degree = None) -> Formula:
    """The square root of values that aren't negative, by a polynomial as for `sigmoid`."""
    return apply("sqrt", x, degree=_degree(degree))


def rsqrt(x: Formula, degree: Degree = None) -> Formula:
    """`1 / sqrt(x)` of positive values, by a polynomial as for `sigmoid`."""
    return apply("rsqrt", x, degree=_degree(degree))


def inverse(x: Formula, degree: Degree = None) -> Formula:
    """`1 / x` over a range that doesn't hold zero, by a polynomial as for `sigmoid`."""
    return apply("inverse", x, degree=_degree(degree))


def log(x: Formula, degree: Degree = None) -> Formula:
    """The natural logarithm of positive values, by a polynomial as for `sigmoid`."""
    return apply("log", x, degree=_degree(degree))


def sin(x: Formula, degree: Degree = None) -> Formula:
    """The sine, by a polynomial as for `sigmoid`."""
    return apply("sin", x, degree=_degree(degree))


def cos(x: Formula, degree: Degree = None) -> Formula:
    """The cosine, by a polynomial as for `sigmoid`."""
    return apply("cos", x, degree=_degree(degree))


def gelu(x: Formula, degree: Degree = None) -> Formula:
    """`x` times the normal distribution's share below `x`, by a polynomial as for `sigmoid`."""
    return apply("gelu", x, degree=_degree(degree))


def silu(x: Formula, degree: Degree = None) -> Formula:
    """`x * sigmoid(x)`, by a polynomial as for `sigmoid`."""
    return apply("silu", x, degree=_degree(degree))


def approximate(function: Callable[[float], float], x: Formula, degree: Degree = None) -> Formula:
    """Your own function of one real number, by a polynomial as for `sigmoid`."""
    return apply("approximate", x, argument=(function, _degree(degree)))


def chebyshev(
    x: Formula, coefficients: ArrayLike, domain: tuple[float, float] = (-1, 1)
) -> Formula:
    """What `numpy.polynomial.Chebyshev(coefficients, domain)` gives. `x` must keep to the domain."""
    return apply("chebyshev", x, coefficients=coefficients, domain=domain)


def softmax(x: Formula, axis: int = -1) -> Formula:
    """`exp(x) / sum(exp(x))` along an axis. The narrower the range of `x`, the better."""
    return call("softmax", x, axis=axis)


def layer_norm(
    x: Formula,
    normalized_shape: int | Sequence[int] | None = None,
    weight: ArrayLike | None = None,
    bias: ArrayLike | None = None,
    eps: float = 1e-5,
    *,
    least_variance: float = 0,
) -> Formula:
    """PyTorch's `layer_norm`, by default over the last axis.

    The root of the variance is a polynomial, which is far closer if you can promise a `least_variance`.
    """
    last = (
        _formula(x).shape[-1:]
        if normalized_shape is None
        else tuple(np.atleast_1d(normalized_shape).tolist())
    )
    if x.shape[len(x.shape) - len(last) :] != last:
        raise refusal(f"the shape {x.shape} doesn't end with {last}", "give its last lengths")
    x = call("layer_norm", x, axes=len(last), eps=eps, least_variance=least_variance)
    x = x if weight is None else x * weight
    return x if bias is None else x + bias


def bootstrap(x: Formula) -> Formula:
    """The same values at a fresh level, under parameters that allow a bootstrap."""
    return apply("bootstrap", x)


def _degree(degree: Degree) -> int | None:
    return None if degree is None else whole(degree, "a degree")


def _formula(x: Formula) -> Formula:
    """Refuses numbers in the clear, as every other function does."""
    return x if isinstance(x, Formula) else apply("negate", x)


def _padded_for(x: Formula, weight: Any, padding: str, stride: Pair, dilation: Pair) -> Formula:
    """The image with the zeros that PyTorch adds for a padding that is given by name."""
    if padding == "valid":
        return x
    if padding != "same" or np.any(np.not_equal(stride, 1)):
        raise refusal(
            f"the padding `{padding}` is unknown, or doesn't go with this stride",
            'give "valid", numbers, or "same" with a stride of 1',
        )
    totals = np.multiply(dilation, np.subtract(np.shape(weight)[-2:], 1))
    return pad(x, [(0, 0)] * (_formula(x).ndim - 2) + [(n // 2, n - n // 2) for n in totals])


def _of_all(function: Callable[..., Formula]) -> Callable[..., Formula]:
    """With no axis, NumPy reduces all the values of a table, and not each column."""

    def reduce(a: Formula, axis: Axes = None, *, keepdims: bool = False) -> Formula:
        if a._native.width is None or keepdims or axis not in (None, 0, 1, -1, -2):
            is_whole = a._native.width is None and not a._native.is_tensor and axis in (0, -1)
            return function(a, None if is_whole and not keepdims else axis, keepdims=keepdims)
        if axis in (0, -2):
            return function(a)
        rows = a @ np.full(a._native.width, 1 if function is sum else 1 / a._native.width)
        return function(rows) if axis is None else rows

    return reduce


def _dot(a: Any, b: Any) -> Formula:
    """NumPy's `dot`, which is not `@` for a number, or for a right side of three axes or more."""
    left, right = (
        len(x._native.shape or [0]) if isinstance(x, Formula) else np.ndim(x) for x in (a, b)
    )
    if right > 2:
        raise refusal("`numpy.dot` doesn't take a formula with so many axes", "write `a @ b`")
    return apply("@" if left and right else "*", a, b)


NUMPY.update(
    {
        np.sum: _of_all(sum),
        np.mean: _of_all(mean),
        np.var: var,
        np.std: lambda a, *axis, **options: sqrt(var(a, *axis, **options)),
        np.max: max,
        np.amax: max,
        np.min: min,
        np.amin: min,
        np.argmax: argmax,
        np.dot: _dot,
        np.reshape: reshape,
        np.transpose: transpose,
        np.concatenate: concatenate,
        np.stack: stack,
        np.pad: pad,
        np.where: where,
        np.clip: lambda a, a_min=None, a_max=None: clip(a, a_min, a_max),
        np.shape: lambda a: a.shape,
        np.ndim: lambda a: a.ndim,
    }
)
