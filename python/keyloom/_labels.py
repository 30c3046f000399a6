"""The labels of pandas' objects. They are honoured, or the call is refused."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import array
from ._errors import refusal


def labels_of(data: Any, axis: int) -> list[str] | None:
    """The labels along one axis of a Series or a DataFrame."""
    axes = getattr(data, "axes", None)
    if not hasattr(data, "iloc") or not axes:
        return None
    return [str(label) for label in axes[axis]]


def _are_positions(labels: Sequence[str]) -> bool:
    """Whether they are the numbers that pandas gives to what has no labels."""
    return list(labels) == [str(position) for position in range(len(labels))]


class Axis:
    """The order of a table's columns or of a vector's values, which formulas that meet must share.

    An input that was declared with no headings takes the labels of the first pandas object that it meets.
    """

    def __init__(self, labels: Sequence[str] | None = None) -> None:
        self._labels = None if labels is None else list(labels)
        self._joined: Axis | None = None

    @property
    def _root(self) -> Axis:
        root = self
        while root._joined is not None:
            root = root._joined
        return root

    @property
    def labels(self) -> list[str] | None:
        """The labels, if any are known."""
        return self._root._labels

    def order(self, labels: Sequence[str] | None, what: str) -> list[int] | None:
        """Where each of its labels stands among these. None if their own order is right."""
        own = self.labels
        if own is None or labels is None or list(labels) == own:
            return None
        if len(set(labels)) == len(own) and sorted(labels) == sorted(own):
            positions = {label: position for position, label in enumerate(labels)}
            return [positions[label] for label in own]
        # A wrong count is refused with the shapes. Rows that are only numbered may be any batch's.
        are_numbers = all(label.isdigit() for label in (*own, *labels))
        if (
            _are_positions(labels)
            or len(labels) != len(own)
            or (are_numbers and len(own) > 1 and not set(own) & set(labels))
        ):
            return None
        raise refusal(
            f"{what} has the labels {_some(labels)}, where {_some(own)} are wanted",
            "give it those labels, in any order; or pass `.to_numpy()` to go by position",
        )

    def meet(self, labels: Sequence[str] | None, what: str) -> list[int] | None:
        """The same for a part of the program, whose labels it takes if it has none."""
        if self.labels is None and labels is not None and not _are_positions(labels):
            self._root._labels = list(labels)
        return self.order(labels, what)

    def join(self, other: Axis, what: str) -> list[int] | None:
        """The same for another formula's axis. Unless that must be reordered, the two become one."""
        order = self.meet(other.labels, what)
        if order is None and self._root is not other._root:
            other._root._joined = self._root
        return order

    def __reduce__(self) -> tuple[Any, ...]:
        return Axis, (self.labels,)


def aligned(data: Any, what: str, *axes: Axis | None) -> NDArray[np.complex128]:
    """A constant's numbers, with its first axes in the order of these."""
    values = array(data, what)
    for position, axis in enumerate(axes[: values.ndim]):
        order = None if axis is None else axis.meet(labels_of(data, position), what)
        if order is not None:
            values = np.take(values, order, position)
    return values


def _some(labels: Sequence[str]) -> str:
    return ", ".join(labels[:6]) + (", ..." if len(labels) > 6 else "")
