"""A finished program in the form that can be built again, here or in another process."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from . import _native
from ._params import Params
from ._stored import Ciphertext, EvalKeys
from ._waiting import wait


class Recipe:
    """A graph that no longer changes, and its parameters."""

    def __init__(self, params: Params, graph: _native.Graph, told: set[str] | None = None) -> None:
        self.params, self.graph = params, graph
        # Each build would give most of the warnings again.
        self.told = told or set()

    @cached_property
    def program(self) -> _native.Program:
        """The program for fresh ciphertexts, which may use any key."""
        return self.build(None, {})

    def build(self, keys: EvalKeys | None, inputs: dict[str, Ciphertext]) -> _native.Program:
        """The program for these keys, and for the levels and scales of these ciphertexts."""
        natives = {name: ciphertext._native for name, ciphertext in inputs.items()}
        job = self.graph.build(self.params._native, keys._native if keys else None, natives)
        return wait(job, self.told)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.params, self.graph.to_bytes(), self.told)


def _restore(params: Params, graph: bytes, told: set[str]) -> Recipe:
    return Recipe(params, _native.Graph.from_bytes(graph), told)
