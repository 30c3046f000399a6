"""Programs."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Literal, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Source, StrPath, described, whole
from ._errors import caller, refusal
from ._executable import Executable, Options
from ._formula import Formula, as_formula
from ._labels import Axis, aligned
from ._params import Params, as_params, restore
from ._recipe import Recipe
from ._stored import KeysLike, as_keys
from ._waiting import wait


class Program:
    """Encrypted inputs, formulas on them, and outputs.

    `params` is a preset's name, a file, a library's serialised context, or `Params`.
    `insecure` accepts a library's parameters that are below 128-bit security.
    With no parameters, write the program first and then call `choose_params`.
    """

    def __init__(self, params: Params | Source | None = None, *, insecure: bool = False) -> None:
        self._params = None if params is None else as_params(params, insecure)
        self._graph = _native.Graph(params is None)
        # The order of each input's values, or of its columns and its rows.
        self._axes: dict[str, Axis] = {}
        self._finished: Recipe | None = None

    @property
    def params(self) -> Params:
        """The parameter set."""
        if self._params is None:
            raise refusal(
                "the program has no parameters yet",
                "call `program = program.choose_params(bits)`, or begin with `Program(params)`",
            )
        return self._params

    @params.setter
    def params(self, params: Params) -> None:
        self._params, self._finished = params, None

    @staticmethod
    def load(path: StrPath, params: Params | Source, *, insecure: bool = False) -> Program:
        """Reads a program in the command line's text format, with the files that it names."""
        params = as_params(params, insecure)
        graph = wait(_native.Graph.read(os.fsdecode(path), params._native))
        return _follow(Recipe(params, graph), {})

    def input(
        self,
        name: str,
        *,
        length: SupportsIndex | None = None,
        range: tuple[ArrayLike, ArrayLike] | None = None,
        columns: int | Iterable[str] | None = None,
        level: SupportsIndex | None = None,
        scale: float | None = None,
        shape: int | Iterable[SupportsIndex] | None = None,
    ) -> Formula:
        """Adds an input of `length` values, which lie in `range`, from its low to its high end.

        With a `shape`, it is a tensor of any size, which the compiler packs into ciphertexts. The ends
        of `range` may then be arrays, which are broadcast over it.

        With `columns`, a count or the headings, it is a table of `length` rows. Each column is a
        ciphertext, and the ends of `range` may be arrays, with a value for each column.

        Constants and data that have pandas' labels are aligned by those, and not by position.

        With no `level` or `scale`, it takes those of the ciphertext that it is given.
        """
        stated = (
            _name(name),
            None if length is None else whole(length, "a length"),
            None if level is None else whole(level, "a level"),
            None if scale is None else float(scale),
        )
        if shape is not None:
            if columns is not None:
                raise refusal("an input can't have both a shape and columns", "leave one out")
            lengths = [
                whole(n, "a length") for n in (shape if isinstance(shape, Iterable) else [shape])
            ]
            axis = Axis()
            native = self._graph.tensor(stated, lengths, _range_array(range, axis), caller()[:2])
            self._axes[name], self._finished = axis, None
            return Formula(self._graph, native, axis, None)
        headings = None if columns is None else _headings(columns)
        axis = Axis(headings if isinstance(columns, Iterable) else None)
        ranges = _ranges(range, 1 if headings is None else len(headings), axis)
        params = None if self._params is None else self._params._native
        native = self._graph.input(stated, ranges, headings, params, caller()[:2])
        self._axes[name], self._finished = axis, None
        if headings is None:
            return Formula(self._graph, native, axis, None)
        rows = self._axes[f"rows of {name}"] = Axis()
        return Formula(self._graph, native, rows, axis, headings)

    def output(self, name: str, formula: Formula, *, final: bool | None = None) -> None:
        """Makes a number, a vector or a tensor a result. For a table, output each of its `columns`.

        A `final` output will only be decrypted, so the compiler drops every level that it doesn't need.
        That is the default if the program began with no parameters, or has an input with a shape.
        """
        native = as_formula(formula, self._graph)._native
        self._graph.output(_name(name), native, final, caller()[:2])
        self._finished = None

    def compile(
        self,
        hw: StrPath | None = None,
        *,
        board: StrPath | None = None,
        method: Literal["adaptive", "hks", "klss"] = "adaptive",
        keys: KeysLike | None = None,
    ) -> Executable:
        """Compiles for a hardware preset or file: by default, the fastest preset that can run it.

        `board` is the card whose HBM it may fill, and `method` how keys are switched. With `keys`,
        rotations are made up from those, as a session would do anyway, so that `cost` counts them.
        """
        options = Options(
            None if hw is None else described(hw, _native.Target.presets()),
            None if board is None else described(board),
            method,
        )
        executable = Executable(self._recipe, options)
        if keys is not None:
            executable = executable._for_keys(as_keys(keys, self.params))
        executable._compile()
        return executable

    def choose_params(self, bits: float = 10, *, hw: StrPath | None = None) -> Program:
        """The same program under the 128-bit secure set on which it takes the fewest cycles.

        No output can overflow there, and each keeps `bits` bits after the point. This is what
        `keyloom params --for` does. The result's `params` can be saved.
        """
        target = None
        if hw is not None:
            hardware = described(hw, _native.Target.presets())
            target = wait(_native.Target.load(hardware, None, as_params("set-1")._native))
        text = wait(self._graph.choose_params(bits, target))
        return _follow(Recipe(restore("<chosen>", text.encode()), self._graph.copy()), self._axes)

    @property
    def _recipe(self) -> Recipe:
        if self._finished is None:
            self._finished = Recipe(self.params, self._graph.copy())
        return self._finished

    def __repr__(self) -> str:
        under = f"under {self._params.name}" if self._params else "with no parameters"
        return f"<keyloom.Program {under}>"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._params is None:
            return _without_params, (self._graph.to_bytes(), self._axes)
        return _follow, (self._recipe, self._axes)


def _without_params(graph: bytes, axes: dict[str, Axis]) -> Program:
    program = Program()
    program._graph, program._axes = _native.Graph.from_bytes(graph), axes
    return program


def _follow(recipe: Recipe, axes: dict[str, Axis]) -> Program:
    program = Program(recipe.params)
    program._graph, program._axes, program._finished = recipe.graph.copy(), dict(axes), recipe
    return program


def _name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the first argument is a name, and this is a {type(name).__name__}")
    if not name:
        raise refusal("the name is empty", 'give one, such as "x"')
    return name


def _headings(columns: int | Iterable[str]) -> list[str]:
    if isinstance(columns, str):
        raise TypeError("`columns` takes a count or a list of headings, and this is one string")
    if isinstance(columns, Iterable):
        return [str(heading) for heading in columns]
    # Positions count from 1, as they do for the command line.
    return [str(index + 1) for index in range(whole(columns, "a count of columns", high=1 << 20))]


def _ranges(ends: Any, count: int, axis: Axis) -> list[tuple[float, float] | None]:
    """The range of each of so many ciphertexts."""
    if ends is None:
        return [None] * count
    try:
        low, high = (np.broadcast_to(aligned(end, "a range", axis), count) for end in ends)
        if not (low.imag.any() or high.imag.any()):
            return list(zip(low.real.tolist(), high.real.tolist(), strict=True))
    except (TypeError, ValueError):
        pass
    raise refusal(
        "a range is a pair of real numbers, or for a table a pair of arrays with one for each column",
        "write it as `range=(-1, 1)`",
    )


def _range_array(ends: Any, axis: Axis) -> tuple[tuple[int, ...], list[tuple[float, float]]] | None:
    """The shape of a tensor's ranges, and each of them."""
    if ends is None:
        return None
    try:
        low, high = np.broadcast_arrays(
            *(aligned(end, "a range", *[None] * (np.ndim(end) - 1), axis) for end in ends)
        )
        if not (low.imag.any() or high.imag.any()):
            return low.shape, list(
                zip(low.real.ravel().tolist(), high.real.ravel().tolist(), strict=True)
            )
    except (TypeError, ValueError):
        pass
    raise refusal(
        "a range is a pair of real numbers, or of arrays of them", "write it as `range=(-1, 1)`"
    )
