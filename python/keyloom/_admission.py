"""Fitting a program to the keys and the ciphertexts that it is given, as `keyloom run` does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ._arguments import SOURCE_TYPES, Source
from ._errors import Error, refusal
from ._executable import Executable
from ._stored import Ciphertext, KeysLike, as_ciphertext, as_keys
from ._waiting import wait

Input: TypeAlias = Ciphertext | Source | Mapping[str, Ciphertext | Source]
"""A ciphertext, its file or its bytes; or for a table, what `Client.encrypt_table` gives."""
Inputs: TypeAlias = Ciphertext | Source | Mapping[str, Input]
"""A run's inputs by name. A program's only input needs none."""


class Admitted(NamedTuple):
    """A run's ciphertexts, and the form of the program that takes their levels, scales and layouts."""

    inputs: dict[str, Ciphertext]
    executable: Executable


class Admission:
    """Checks the inputs of runs. It needs no device."""

    def __init__(self, executable: Executable, keys: KeysLike | None) -> None:
        if not isinstance(executable, Executable):
            kind = type(executable).__name__
            raise TypeError(f"expected what `Program.compile` gives, and this is a {kind}")
        executable.params._native.refuse_secret()
        self.keys = as_keys(keys, executable.params)
        self.executable = executable._for_keys(self.keys)
        self._rebuilt: dict[object, Executable] = {}

    def admit(self, given: Inputs) -> Admitted:
        """Refuses what the program can't take."""
        inputs = self._named(given)
        natives = {name: ciphertext._native for name, ciphertext in inputs.items()}
        job = self.executable._program.admit(self.keys._native, natives)
        if wait(job, self.executable._recipe.told):
            return Admitted(inputs, self.executable)
        forms = frozenset((name, native.form()) for name, native in natives.items())
        if forms not in self._rebuilt:
            self._rebuilt[forms] = self.executable._rebuild(self.keys, inputs)
        return Admitted(inputs, self._rebuilt[forms])

    def admit_each(self, batch: Iterable[Inputs]) -> Iterator[Admitted]:
        """The same for each item of a batch, as it is asked for."""
        if isinstance(batch, (Mapping, Ciphertext, *SOURCE_TYPES)):
            raise refusal(
                "a batch is a list with the inputs of each run, and this is those of one run",
                'write it as `[{"x": x1}, {"x": x2}]`',
            )
        for index, given in enumerate(batch):
            try:
                admitted = self.admit(given)
            except Error as error:
                error.args = (f"item {index} of the batch: {error}",)
                raise
            yield admitted

    def admit_early(self, batch: Iterable[Inputs]) -> Iterable[Admitted]:
        """The same, but a list is checked whole, so that a refusal wastes no run."""
        admitted = self.admit_each(batch)
        return list(admitted) if isinstance(batch, Sequence) else admitted

    def _named(self, given: Inputs) -> dict[str, Ciphertext]:
        params = self.executable.params
        if not isinstance(given, Mapping):
            ciphertext = as_ciphertext(given, params)
            names = [name for name, _ in self.executable._program.inputs()]
            if len(names) != 1:
                raise refusal(
                    f"the program has {len(names)} inputs, and one ciphertext is given",
                    f"give them by name: {', '.join(names)}",
                )
            return {names[0]: ciphertext}
        inputs = {}
        for name, value in given.items():
            columns = value if isinstance(value, Mapping) else {name: value}
            for column, source in columns.items():
                if isinstance(value, Mapping) and not column.startswith(f"{name}."):
                    raise refusal(
                        f"`{column}` is no column of `{name}`",
                        f'encrypt the table with `encrypt_table(rows, "{name}")`',
                    )
                if column in inputs:
                    raise refusal(f"the input `{column}` is given twice", "leave one out")
                inputs[column] = as_ciphertext(source, params)
        return inputs
