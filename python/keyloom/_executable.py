"""Compiled programs."""

from __future__ import annotations

from typing import Any, NamedTuple

from . import _native
from ._figures import Cost
from ._params import Params
from ._recipe import Recipe
from ._stored import Ciphertext, EvalKeys
from ._waiting import wait


class Options(NamedTuple):
    """The arguments of `Program.compile`, with the contents of their files."""

    hardware: tuple[str, bytes | None] | None
    board: tuple[str, bytes | None] | None
    method: str


class Executable:
    """A program that is compiled for one hardware configuration.

    It pickles as its source, and is compiled again where it is first used.
    """

    def __init__(
        self, recipe: Recipe, options: Options, program: _native.Program | None = None
    ) -> None:
        """Use `Program.compile`."""
        self._recipe, self._options, self._built = recipe, options, program
        self._native: _native.Executable | None = None

    @property
    def params(self) -> Params:
        """The parameter set."""
        return self._recipe.params

    @property
    def hardware(self) -> str:
        """The hardware preset's name, or its file's path."""
        return self._target().name

    def cost(self, *, profile: bool = False) -> Cost:
        """Its cycles by the emulator's timing, its keys, and its outputs' room and precision.

        This needs no keys and no inputs. With `profile`, the table shows each engine's cycles too.
        """
        return Cost(*wait(self._compile().cost(profile, self._recipe.graph)))

    @property
    def _program(self) -> _native.Program:
        return self._built or self._recipe.program

    def _target(self) -> _native.Target:
        hardware, board, _ = self._options
        return wait(_native.Target.load(hardware, board, self.params._native))

    def _compile(self) -> _native.Executable:
        if self._native is None:
            job = _native.Executable.compile(self._program, self._target(), self._options.method)
            self._native = wait(job)
        return self._native

    def _for_keys(self, keys: EvalKeys) -> Executable:
        """Itself, unless it needs a key that is not among these."""
        return self if self._program.suits_keys(keys._native) else self._rebuild(keys, {})

    def _rebuild(self, keys: EvalKeys, inputs: dict[str, Ciphertext]) -> Executable:
        return Executable(self._recipe, self._options, self._recipe.build(keys, inputs))

    def __repr__(self) -> str:
        return f"<keyloom.Executable for {self.hardware}, under {self.params.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Executable, (self._recipe, self._options)
