"""Ciphertexts and keys. Their files and bytes are those of the command line."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn, TypeAlias

from . import _native as compiled
from ._arguments import SOURCE_TYPES, Source, StrPath, origin, origins
from ._errors import refusal
from ._params import Params, as_params
from ._waiting import wait


class _Stored:
    _native: compiled.Ciphertext | compiled.SecretKey | compiled.PublicKey | compiled.EvalKeys
    params: Params
    """The parameters that it was made with."""

    def save(self, path: StrPath) -> None:
        """Writes it to a file, whole or not at all. A file that holds a key is never replaced."""
        wait(self._native.store(os.fsdecode(path)))

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        return wait(self._native.store(None))

    def __bytes__(self) -> bytes:
        return self.to_bytes()

    def __repr__(self) -> str:
        return f"<keyloom.{type(self).__name__} of {self.params.name}>"


class Ciphertext(_Stored):
    """Encrypted numbers: a vector in one ciphertext, or a tensor in as many as it needs.

    Under another library's parameters, a vector's bytes are in that one's format.
    """

    _native: compiled.Ciphertext

    def __init__(self, native: compiled.Ciphertext, params: Params) -> None:
        """Use `Client.encrypt` or `Ciphertext.load`."""
        self._native, self.params = native, params

    @staticmethod
    def load(source: Source, params: Params | Source) -> Ciphertext:
        """Reads a file or bytes, Keyloom's or another library's."""
        return _load_ciphertext(source, as_params(params), None)

    @property
    def level(self) -> int:
        """How many levels it has left."""
        return self._native.level

    @property
    def scale(self) -> float:
        """What its values were multiplied by, to make integers of them."""
        return self._native.scale

    @property
    def length(self) -> int | None:
        """How many slots hold a vector's values, if that is known."""
        encrypted, declared = self._native.lengths
        return declared or encrypted

    @property
    def shape(self) -> tuple[int, ...] | None:
        """A tensor's shape. A vector has none."""
        shape = self._native.shape
        return None if shape is None else tuple(shape)

    @property
    def ciphertexts(self) -> int:
        """How many ciphertexts hold its values."""
        return self._native.ciphertexts

    def __repr__(self) -> str:
        size = "" if self.length is None else f", length {self.length}"
        size = size if self.shape is None else f", shape {self.shape}"
        return f"<keyloom.Ciphertext of {self.params.name}: level {self.level}{size}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_ciphertext, (self.to_bytes(), self.params, self._native.lengths)


def _load_ciphertext(
    source: Source, params: Params, lengths: tuple[int | None, int | None] | None
) -> Ciphertext:
    job = compiled.Ciphertext.load(origin(source, "a ciphertext"), params._native, lengths)
    return Ciphertext(wait(job), params)


class SecretKey(_Stored):
    """The key that decrypts. It can't be pickled, and its file is for its owner's eyes alone."""

    _native: compiled.SecretKey

    def __init__(self, native: compiled.SecretKey, params: Params) -> None:
        """Use `Client.secret_key` or `SecretKey.load`."""
        self._native, self.params = native, params

    @staticmethod
    def load(source: Source, params: Params | Source) -> SecretKey:
        """Reads a file or bytes, Keyloom's or another library's."""
        params = as_params(params)
        job = compiled.SecretKey.load(origin(source, "a secret key"), params._native)
        return SecretKey(wait(job), params)

    def __reduce__(self) -> NoReturn:
        raise refusal(
            "a secret key is never pickled, and nor is a `Client` that has one",
            "send `client.eval_keys` or `client.public_key`; "
            "to move the secret on purpose, use `save` or `to_bytes`",
        )


class PublicKey(_Stored):
    """The key that encrypts."""

    _native: compiled.PublicKey

    def __init__(self, native: compiled.PublicKey, params: Params) -> None:
        """Use `Client.public_key` or `PublicKey.load`."""
        self._native, self.params = native, params

    @staticmethod
    def load(source: Source, params: Params | Source) -> PublicKey:
        """Reads a file or bytes, Keyloom's or another library's."""
        params = as_params(params)
        job = compiled.PublicKey.load(origin(source, "a public key"), params._native)
        return PublicKey(wait(job), params)

    def __reduce__(self) -> tuple[Any, ...]:
        return PublicKey.load, (self.to_bytes(), self.params)


class EvalKeys(_Stored):
    """The relinearisation and rotation keys that a device needs. They can't decrypt.

    A client's are made one at a time as they are loaded or saved, so they take no memory.
    """

    _native: compiled.EvalKeys

    def __init__(self, native: compiled.EvalKeys, params: Params) -> None:
        """Use `Client.eval_keys` or `EvalKeys.load`."""
        self._native, self.params = native, params

    @staticmethod
    def load(sources: Source | Iterable[Source], params: Params | Source) -> EvalKeys:
        """Reads one file or bytes, or several, such as a library's two kinds of key."""
        params = as_params(params)
        job = compiled.EvalKeys.load(origins(sources, "evaluation keys"), params._native)
        return EvalKeys(wait(job), params)

    @property
    def names(self) -> list[str]:
        """What each key is for, such as "rotation by 3"."""
        return self._native.names()

    def __reduce__(self) -> tuple[Any, ...]:
        return EvalKeys.load, (self.to_bytes(), self.params)


KeysLike: TypeAlias = EvalKeys | Source | Iterable[Source]


def as_keys(keys: KeysLike | None, params: Params) -> EvalKeys:
    """The keys themselves, or those in these files or bytes."""
    if isinstance(keys, EvalKeys):
        return keys
    if isinstance(keys, _Stored) or hasattr(keys, "secret_key"):
        raise refusal(
            f"expected evaluation keys, and this is a `{type(keys).__name__}`",
            "a run never needs the secret key; pass `client.eval_keys`, or a library's bytes",
        )
    return EvalKeys.load(() if keys is None else keys, params)


def as_ciphertext(ciphertext: Ciphertext | Source, params: Params) -> Ciphertext:
    """The ciphertext itself, or the one in this file or these bytes."""
    if isinstance(ciphertext, Ciphertext):
        return ciphertext
    if isinstance(ciphertext, Mapping):
        raise refusal(
            f"expected one ciphertext, and this is a `{type(ciphertext).__name__}`",
            f"take one by its name: {', '.join(map(repr, ciphertext))}",
        )
    if not isinstance(ciphertext, SOURCE_TYPES):
        raise refusal(
            f"expected a ciphertext, and this is a `{type(ciphertext).__name__}`",
            "encrypt numbers with `Client.encrypt`, or give a library's ciphertext as its bytes",
        )
    return Ciphertext.load(ciphertext, params)
