"""A finished program in the form that can be built again, here or in another process."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from . import _native
from ._formula import Step
from ._params import Params
from ._stored import Ciphertext, EvalKeys
from ._waiting import wait


class Recipe:
    """The steps of Python's formulas, or else the text of a program's file."""

    def __init__(
        self, params: Params, form: list[Step] | _native._Text, told: set[str] | None = None
    ) -> None:
        self.params, self.form = params, form
        # Each build would give most of the warnings again.
        self.told = told or set()

    @cached_property
    def native(self) -> _native.Recipe:
        if isinstance(self.form, list):
            return _native.Recipe.of_steps(self.form)
        return _native.Recipe.of_text(self.form)

    @cached_property
    def program(self) -> _native.Program:
        """The program for fresh ciphertexts, which may use any key."""
        return self.build(None, {})

    def build(self, keys: EvalKeys | None, inputs: dict[str, Ciphertext]) -> _native.Program:
        """The program for these keys, and for the levels and scales of these ciphertexts."""
        natives = {name: ciphertext._native for name, ciphertext in inputs.items()}
        job = self.native.build(self.params._native, keys._native if keys else None, natives)
        return wait(job, self.told)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe, (self.params, self.form, self.told)
