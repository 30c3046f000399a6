"""The data that a client encrypts, in the order that the program wants it in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import array
from ._errors import refusal
from ._labels import Axis, labels_of


def as_pandas(data: Any) -> Any:
    """xarray's coordinates are labels too."""
    return data.to_pandas() if hasattr(data, "coords") and data.ndim in (1, 2) else data


def input_meant(data: Any, axes: Mapping[str, Axis]) -> str | None:
    """The vector input that a Series' name or labels point to, if they point to one."""
    labels = labels_of(data, 0)
    if labels is None:
        return None
    if str(getattr(data, "name", None)) in axes:
        return str(data.name)
    labelled = {name: axis.labels for name, axis in axes.items() if axis.labels is not None}
    alike = [name for name, own in labelled.items() if sorted(own) == sorted(labels)]
    if any(labelled[name] != labelled[alike[0]] for name in alike):
        raise refusal(
            f"the inputs {', '.join(alike)} have these labels in different orders",
            "name the input, as in `encrypt(values, name)`",
        )
    if len(axes) == 1 or len(alike) == 1:
        return next(iter(alike or axes))
    return None


def tensor_meant(data: Any, shapes: Mapping[str, list[int]], vectors: list[str]) -> str | None:
    """The input that the data's name or shape points to. None if it is for one of the vectors."""
    if str(getattr(data, "name", None)) in (*shapes, *vectors):
        return str(data.name)
    if len(shapes) == 1 and not vectors:
        return next(iter(shapes))
    labelled = _labelled_columns(data)
    shape = list(array(data, "the data").shape) if labelled is None else None
    if labelled:
        shape = [np.size(labelled[0][1]), len(labelled)]
    takers = [name for name, own in shapes.items() if own == shape]
    may_be_vector = bool(vectors) and shape is not None and len(shape) < 2
    if not takers and may_be_vector:
        return None
    # The one tensor with as many axes can say best what is wrong with the data.
    takers = takers or [name for name, own in shapes.items() if shape and len(own) == len(shape)]
    if len(takers) == 1 and not may_be_vector:
        return takers[0]
    inputs = [f"{name} of the shape {tuple(own)}" for name, own in shapes.items()] + vectors
    raise refusal(
        "the data's shape doesn't tell which input it is for",
        f"name the input, as in `encrypt(values, name)`; the program has {', '.join(inputs)}",
    )


def tensor_in_order(data: Any, shape: list[int], last: Axis) -> NDArray[np.complex128]:
    """A tensor's values. Labelled columns are aligned with its last axis."""
    if len(shape) != 2:
        return in_order(data, last)
    return columns_in_order(data, [str(index + 1) for index in range(shape[1])], last, Axis())


def in_order(data: Any, axis: Axis) -> NDArray[np.complex128]:
    """A vector's values."""
    values = array(data, "the data")
    order = axis.order(labels_of(data, 0), "the data") if values.ndim == 1 else None
    return values if order is None else values[order]


def columns_in_order(
    rows: Any, headings: list[str], columns: Axis | None, records: Axis
) -> NDArray[np.complex128]:
    """A table's values. `columns` is None if the table was declared in a program's text."""
    labelled = _labelled_columns(rows)
    if labelled is None:
        return array(rows, "the table")
    labels = [label for label, _ in labelled]
    wanted = headings if columns is None else columns.labels
    # Where headings are only numbers from 1, so may a table's labels be positions.
    is_numbered = wanted == [str(position + 1) for position in range(len(headings))]
    are_positions = labels == [str(position) for position in range(len(labels))]
    if wanted is not None and set(wanted) <= set(labels):
        if repeated := [label for label in wanted if labels.count(label) > 1]:
            raise refusal(f"the data has two columns `{repeated[0]}`", "rename or drop one")
        labelled = [labelled[labels.index(label)] for label in wanted]
    elif wanted is not None and not (
        (is_numbered and columns is None) or (are_positions and (is_numbered or wanted != headings))
    ):
        missing = next(label for label in wanted if label not in labels)
        raise refusal(
            f"the data has no column `{missing}`",
            f"its columns are {', '.join(labels)}; to go by position, pass a NumPy array",
        )
    # Columns that are Series of their own may each have the rows in another order.
    if records.labels is None:
        records = Axis(labels_of(labelled[0][1], 0) if labelled else None)
    return array([in_order(column, records) for _, column in labelled], "the table").T


def _labelled_columns(rows: Any) -> list[tuple[str, Any]] | None:
    """Each column with its label, from whatever kind of table has labels."""
    if hasattr(rows, "iloc") and hasattr(rows, "columns"):
        return [(str(label), rows.iloc[:, at]) for at, label in enumerate(rows.columns)]
    if isinstance(rows, Sequence) and rows and all(hasattr(row, "keys") for row in rows):
        return _columns_of_records([dict(row) for row in rows])
    # A mapping's keys, a structured array's fields, or Arrow's names.
    names = (
        (list(rows) if isinstance(rows, Mapping) else None)
        or getattr(getattr(rows, "dtype", None), "names", None)
        or getattr(rows, "column_names", None)
    )
    if names is None and hasattr(rows, "columns"):
        # Other frames, such as Polars', give a frame for a list of headings.
        return [(str(name), np.asarray(rows[[name]])[:, 0]) for name in rows.columns]
    return None if names is None else [(str(name), rows[name]) for name in names]


def _columns_of_records(records: list[dict[Any, Any]]) -> list[tuple[str, Any]]:
    for index, record in enumerate(records):
        if record.keys() != records[0].keys():
            raise refusal(f"row {index} has other labels than row 0", "give each row the same ones")
    return [(str(label), [record[label] for record in records]) for label in records[0]]
