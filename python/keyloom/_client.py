"""The owner of the keys."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import SOURCE_TYPES, Source, StrPath, origin, whole
from ._data import as_pandas, columns_in_order, in_order, input_meant, tensor_in_order, tensor_meant
from ._errors import Warning, refusal, warn
from ._labels import Axis, labels_of
from ._program import Program
from ._stored import Ciphertext, EvalKeys, PublicKey, SecretKey, as_ciphertext
from ._waiting import wait


class Client:
    """Makes keys for a program, encrypts its inputs and decrypts its outputs.

    With a `secret_key` it uses that, and makes the other keys from it. With only a `public_key` it
    can only encrypt. Either may be a file or bytes, Keyloom's or another library's.

    A `seed` gives the same keys and ciphertexts every time. It is for tests: whoever guesses it
    can decrypt.
    """

    def __init__(
        self,
        program: Program,
        *,
        secret_key: SecretKey | Source | None = None,
        public_key: PublicKey | Source | None = None,
        seed: int | None = None,
    ) -> None:
        if not isinstance(program, Program):
            raise TypeError(f"a client takes a `Program`, and this is a {type(program).__name__}")
        if seed is not None:
            seed = whole(seed, "a seed", high=2**64 - 1)
            warn(Warning("a seed is for tests: whoever guesses the seed can decrypt"))
        self._program, self._randomness = program, _native.Randomness(seed)
        params = program.params
        if public_key is not None and not isinstance(public_key, PublicKey):
            public_key = PublicKey.load(public_key, params)
        if secret_key is None and public_key is None:
            job = _native.SecretKey.generate(params._native, self._randomness)
            secret_key = SecretKey(wait(job), params)
        elif secret_key is not None and not isinstance(secret_key, SecretKey):
            secret_key = SecretKey.load(secret_key, params)
        if secret_key is not None:
            secret_key._native.check(params._native, public_key._native if public_key else None)
        self._secret_key, self._public_key = secret_key, public_key
        self._eval_keys: EvalKeys | None = None
        self._eval_file: Path | None = None
        self._last_rows: tuple[str | None, list[str]] = (None, [])

    @staticmethod
    def load(folder: StrPath, program: Program) -> Client:
        """Reads the folder that `save` or `keyloom keygen` wrote."""
        public, eval_file = Path(folder, "public.key"), Path(folder, "eval.key").absolute()
        client = Client(
            program,
            secret_key=Path(folder, "secret.key"),
            public_key=public if public.exists() else None,
        )
        client._eval_file = eval_file if eval_file.exists() else None
        return client

    def save(self, folder: StrPath) -> None:
        """Writes secret.key, public.key and eval.key, as `keyloom keygen` does. It replaces none."""
        keys = self.secret_key._native, self.public_key._native, self.eval_keys._native
        wait(_native.save_folder(os.fsdecode(folder), *keys))

    @property
    def secret_key(self) -> SecretKey:
        """The key that decrypts. Keep it private."""
        if self._secret_key is None:
            raise refusal(
                "this client has only a public key, so it can only encrypt",
                "give it the `secret_key` too",
            )
        return self._secret_key

    @property
    def public_key(self) -> PublicKey:
        """The key that lets others encrypt."""
        if self._public_key is None:
            job = self.secret_key._native.public_key(self._randomness)
            self._public_key = PublicKey(wait(job), self._program.params)
        return self._public_key

    @property
    def eval_keys(self) -> EvalKeys:
        """The keys that a session needs for the program: a loaded folder's, if it has them all."""
        program, params = self._program._recipe.program, self._program.params
        if self._eval_file is not None:
            self._eval_keys, self._eval_file = EvalKeys.load(self._eval_file, params), None
        if self._eval_keys is None or not program.suits_keys(self._eval_keys._native):
            job = self.secret_key._native.eval_keys(program, self._randomness)
            self._eval_keys = EvalKeys(wait(job), params)
        return self._eval_keys

    def encrypt(self, values: ArrayLike, name: str | None = None) -> Ciphertext:
        """Encrypts a number or an array for the input `name`, or for whichever takes it.

        Values of another shape or range than the input's are refused: here, or by the session
        if the ciphertext is given for another input. A pandas Series is aligned by its labels,
        and so are a DataFrame's columns.
        """
        inputs = self._program._recipe.program.inputs()
        shapes = self._program._recipe.program.shapes()
        vectors = [known for known, column in inputs if column is None and known not in shapes]
        values = as_pandas(values)
        if name is None and shapes:
            name = tensor_meant(values, shapes, vectors)
        if name in shapes:
            return self._encrypt_tensor(values, name, shapes[name])
        if name is None and not vectors:
            raise refusal("the program's inputs are tables", "use `encrypt_table`")
        if name is not None and name not in dict(inputs):
            raise refusal(
                f"the program has no input `{name}` that takes one array",
                f"those are {', '.join(dict(inputs))}; `encrypt_table` takes a whole table",
            )
        axes = {known: self._program._axes.get(known, Axis()) for known in vectors}
        name = name or input_meant(values, axes)
        # With no name the data may be for any input, so it takes the order of one that has labels, if all do.
        labelled = all(axis.labels is not None for axis in axes.values())
        axis = axes.get(name or (vectors[0] if labelled else ""), Axis())
        numbers = in_order(values, axis)
        if axis.labels is None and len(inputs) > 1:
            self._compare_rows(name, labels_of(values, 0))
        if numbers.ndim > 1:
            raise refusal(
                f"a ciphertext holds a vector, and the data has the shape {numbers.shape}",
                "declare a `shape`, or a table for `encrypt_table`; or encrypt each row for `map`",
            )
        if name is not None:
            return self._encrypt({name: numbers})[name]
        key, program = self.public_key._native, self._program._recipe.program
        job = key.encrypt_for_any(program, _as_bytes(numbers), self._randomness)
        return Ciphertext(wait(job), self._program.params)

    def encrypt_table(self, rows: ArrayLike, name: str | None = None) -> dict[str, Ciphertext]:
        """Encrypts each column for the table `name`, which may be left out if there is only one.

        Columns that have labels, as a DataFrame's or a dictionary's do, are taken by those, if the
        table was declared with headings or has met a constant with labels.
        """
        tables: dict[str, dict[str, str]] = {}
        for known, column in self._program._recipe.program.inputs():
            if column is not None:
                tables.setdefault(column[0], {})[column[1]] = known
        if name is None and len(tables) == 1:
            (name,) = tables
        if name not in tables:
            raise refusal(
                "no table is named" if name is None else f"the program has no table `{name}`",
                f"its tables are {', '.join(tables)}" if tables else "use `encrypt` for an array",
            )
        headings = list(tables[name])
        rows, axes = as_pandas(rows), self._program._axes
        records = axes.get(f"rows of {name}", Axis())
        numbers = columns_in_order(rows, headings, axes.get(name), records)
        if records.labels is None:
            self._compare_rows(name, labels_of(rows, 0))
        if numbers.ndim != 2 or numbers.shape[1] != len(headings):
            raise refusal(
                f"`{name}` has {len(headings)} columns, and the data has the shape {numbers.shape}",
                "give an array with a row for each record",
            )
        names = tables[name].values()
        return self._encrypt({known: numbers[:, i] for i, known in enumerate(names)})

    @overload
    def decrypt(
        self,
        ciphertext: Ciphertext | Source,
        count: int | None = None,
        *,
        complex: Literal[False] = False,
    ) -> NDArray[np.float64]: ...

    @overload
    def decrypt(
        self, ciphertext: Ciphertext | Source, count: int | None = None, *, complex: Literal[True]
    ) -> NDArray[np.complex128]: ...

    def decrypt(
        self, ciphertext: Ciphertext | Source, count: int | None = None, *, complex: bool = False
    ) -> NDArray[Any]:
        """An array of a tensor's shape, or the first `count` slots of a vector.

        By default those are as many as the vector's length, or all if it has none.
        Only with `complex` do they have their imaginary parts.
        """
        params = self._program.params
        if isinstance(ciphertext, SOURCE_TYPES):
            job = self.secret_key._native.read_to_decrypt(origin(ciphertext, "a ciphertext"))
            ciphertext = Ciphertext(wait(job), params)
        ciphertext = as_ciphertext(ciphertext, params)
        if ciphertext.shape is not None and count is not None:
            raise refusal("`count` is for a vector, and this is a tensor", "slice the result")
        count = ciphertext.length if count is None else whole(count, "the count", 1, params.slots)
        slots = wait(self.secret_key._native.decrypt(ciphertext._native))
        values = np.frombuffer(slots, np.complex128)[:count]
        if ciphertext.shape is not None:
            values = values.reshape(ciphertext.shape)
        return (values if complex else values.real).copy()

    def _encrypt_tensor(self, values: Any, name: str, shape: list[int]) -> Ciphertext:
        last = self._program._axes.get(name, Axis())
        numbers = tensor_in_order(values, shape, last)
        are_rows_aligned = len(shape) == 1 and last.labels is not None
        if not are_rows_aligned and len(self._program._recipe.program.inputs()) > 1:
            self._compare_rows(name, labels_of(values, 0))
        return self._encrypt({name: numbers})[name]

    def _compare_rows(self, name: str | None, labels: list[str] | None) -> None:
        """Values meet by their positions, where pandas would match the labels of two inputs' rows."""
        if labels is None:
            return
        (last_name, last), self._last_rows = self._last_rows, (name, labels)
        is_another = name is None or name != last_name
        if is_another and labels != last and sorted(labels) == sorted(last):
            message = "these rows have the labels of the last data in another order"
            help = "values meet by position, so give both one order, as `b.loc[a.index]` does"
            warn(Warning(f"{message}\nhelp: {help}", message, help))

    def _encrypt(self, data: dict[str, NDArray[np.complex128]]) -> dict[str, Ciphertext]:
        inputs = [(name, _as_bytes(numbers), numbers.shape) for name, numbers in data.items()]
        key, program = self.public_key._native, self._program._recipe.program
        natives = wait(key.encrypt(program, inputs, self._randomness))
        params = self._program.params
        return {name: Ciphertext(own, params) for name, own in zip(data, natives, strict=True)}

    def __repr__(self) -> str:
        key = "a secret key" if self._secret_key else "only a public key"
        return f"<keyloom.Client of {self._program.params.name}, with {key}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # A secret key refuses.
        return _restore, (self._program, self._secret_key, self._public_key)


def _restore(program: Program, secret: SecretKey | None, public: PublicKey | None) -> Client:
    return Client(program, secret_key=secret, public_key=public)


def _as_bytes(numbers: NDArray[np.complex128]) -> bytes:
    if numbers.size == 0:
        raise refusal("the data has no values", "give at least one")
    return numbers.tobytes()
