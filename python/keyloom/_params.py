"""Parameter sets."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._arguments import Source, StrPath, origin, origins
from ._waiting import wait


class Params:
    """A parameter set: the ring, the primes and the scale. `print` shows its sizes and security.

    `source` is a preset's name, or a file or its bytes: TOML, or a library's serialised context.
    `insecure` accepts a library's parameters that are below 128-bit security.

    OpenFHE's context doesn't show its release, its ciphertexts' slots, or whose keys are wanted.
    `samples`, which are ciphertexts and keys as files or bytes, show what they can of that, as they
    do to the command line. `openfhe`, such as "1.5", names the release whose bits you want.
    """

    def __init__(
        self,
        source: Source,
        *,
        insecure: bool = False,
        openfhe: str | None = None,
        samples: Source | Iterable[Source] = (),
    ) -> None:
        release = None if openfhe is None else str(openfhe)
        own, others = origin(source, "parameters"), origins(samples, "a sample")
        self._native = wait(_native.Params.load(own, insecure, release, None, others))

    @staticmethod
    def presets() -> list[str]:
        """The names of the presets."""
        return _native.Params.presets()

    @property
    def name(self) -> str:
        """The preset's name, or the file's path."""
        return self._native.name

    @property
    def slots(self) -> int:
        """How many values a ciphertext holds."""
        return self._native.slots

    @property
    def levels(self) -> int:
        """How many levels a fresh ciphertext can spend."""
        return self._native.levels

    def save(self, path: StrPath) -> None:
        """Writes a file that the command line's `--params` takes.

        A library's context is written as it came, and is refused if it holds the secret key.
        """
        wait(self._native.store(os.fsdecode(path)))

    def to_bytes(self) -> bytes:
        """The contents of that file."""
        return wait(self._native.store(None))

    def __str__(self) -> str:
        return wait(self._native.report())

    def __repr__(self) -> str:
        return f"<keyloom.Params {self.name}: {self.slots} slots, {self.levels} levels>"

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self.name, self.to_bytes(), *self._native.openfhe)


@functools.lru_cache(maxsize=16)
def restore(
    name: str, contents: bytes, openfhe: str | None = None, key_tag: str | None = None
) -> Params:
    """A set that has been accepted and warned of before. Every pickled ciphertext brings one."""
    params = Params.__new__(Params)
    job = _native.Params.load((name, contents), True, openfhe, key_tag, [])
    params._native = wait(job, warns=False)
    return params


def as_params(params: Params | Source, insecure: bool = False) -> Params:
    """The set itself, or the one that it names."""
    return params if isinstance(params, Params) else Params(params, insecure=insecure)
