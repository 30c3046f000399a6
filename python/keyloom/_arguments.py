"""Users' arrays, numbers, paths and bytes, checked and in the form that the compiled part takes."""

from __future__ import annotations

import numbers
import operator
import os
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import refusal

StrPath: TypeAlias = str | os.PathLike[str]
Bytes: TypeAlias = bytes | bytearray | memoryview
Source: TypeAlias = StrPath | Bytes
"""A file, or its contents."""
SOURCE_TYPES = (str, os.PathLike, bytes, bytearray, memoryview)


def array(values: object, what: str) -> NDArray[np.complex128]:
    """The values as complex numbers. NumPy alone would take text and dates, and ignore a mask."""
    if np.ma.is_masked(values):
        raise refusal(f"{what} has masked values", "fill them in, as `values.filled(0)` does")
    try:
        given = np.asarray(values)
    except ValueError as error:
        raise refusal(f"{what} is no array: {error}", "give each row the same length") from None
    holds_numbers = given.dtype.kind in "biufc" or (
        given.dtype.kind == "O" and all(isinstance(item, numbers.Number) for item in given.flat)
    )
    if not holds_numbers:
        raise refusal(
            f"{what} holds something other than numbers (its dtype is {given.dtype})",
            "give numbers, in a list or a NumPy array",
        )
    try:
        return given.astype(np.complex128)
    except OverflowError:
        raise refusal(f"{what} has a number beyond the range of floats", "scale it down") from None


def whole(value: SupportsIndex, what: str, low: int = 0, high: int = 2**63 - 1) -> int:
    """An integer that the compiled part has room for."""
    number = operator.index(value)
    if not low <= number <= high:
        raise refusal(f"{what} can't be {number}", f"give a whole number from {low} to {high}")
    return number


def origin(source: Source, what: str) -> str | tuple[str, bytes]:
    """A path, or bytes and what messages will call them."""
    if isinstance(source, Bytes):
        return f"<{what}>", bytes(source)
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    raise TypeError(f"expected a path or the bytes of {what}, and got {type(source).__name__}")


def origins(sources: Source | Iterable[Source], what: str) -> list[str | tuple[str, bytes]]:
    """The same for one source or several."""
    is_several = isinstance(sources, Iterable) and not isinstance(sources, SOURCE_TYPES)
    several: Any = sources if is_several else [sources]
    return [origin(source, what) for source in several]


def described(source: StrPath, presets: Collection[str] = ()) -> tuple[str, bytes | None]:
    """A preset's name, or a file's name with its contents, which another machine may not have."""
    name = os.fsdecode(source)
    if name.lower() in presets or not os.path.exists(name):
        return name, None
    try:
        return name, Path(name).read_bytes()
    except OSError:
        # The compiled part meets the same fault, and words it as the command line does.
        return name, None
