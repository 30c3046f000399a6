"""What a run costs. The attributes are the fields of the command line's JSON."""

from __future__ import annotations

import html
import json
from typing import Any

# The command line's text has a label in so many columns, and then its value.
LABEL_WIDTH = 14


class Forecast:
    """What to expect of an output."""

    name: str
    level: int
    scale: float
    length: int | None
    """How many slots hold its values, if that is known."""
    shape: tuple[int, ...] | None = None
    """A tensor's shape. Its other figures are the worst among its ciphertexts."""
    ciphertexts: int = 1
    """How many ciphertexts hold it."""
    room: float
    """The largest magnitude that it can hold."""
    precision_bits: float
    """The predicted bits after the point in its worst slot."""
    range: list[float]
    """The ends of the range in which its values lie."""
    assumes_unit_inputs: bool
    """Whether an input had no range, and was taken to lie in [-1, 1]."""

    def __init__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        if self.shape is not None:
            self.shape = tuple(self.shape)

    def __repr__(self) -> str:
        return f"<keyloom.Forecast {vars(self)}>"


class Figures:
    """What one run cost. It prints as the command line does, and is a table in a notebook."""

    hardware: str
    params: str
    insecure: bool
    on: str
    """What counted the cycles: "emulator", "rtl" or "board"."""
    cycles: int
    milliseconds_at_300_mhz: float
    """No build has shown that the design reaches that clock."""
    method: str
    """How keys were switched: "hks", "klss", "mixed" or "none"."""
    switches: dict[str, int]
    hbm_read_bytes: int | None
    hbm_write_bytes: int | None
    spill_bytes: int | None
    kernel_seconds: float | None = None
    """On a card, by the host's clock, since the session loaded its program."""
    transfer_seconds: float | None = None
    """The same for transfers, which may have overlapped the kernel."""
    profile: dict[str, Any]
    """The device's own counters."""

    def __init__(self, fields: str, text: str) -> None:
        """Use `Executable.cost` or `Result.figures`."""
        self._fields, self._text = fields, text.rstrip()
        vars(self).update(self.to_dict())

    def to_dict(self) -> dict[str, Any]:
        """All the fields, as `--json` prints them."""
        return dict(json.loads(self._fields))

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        # The table of each engine's cycles stands between empty lines, and keeps its layout.
        parts = self._text.split("\n\n")
        rows = "".join(
            f'<tr><th style="text-align:left">{html.escape(line[:LABEL_WIDTH].strip())}</th>'
            f'<td style="text-align:left">{html.escape(line[LABEL_WIDTH:])}</td></tr>'
            for part in parts[::2]
            for line in part.splitlines()
        )
        profile = "".join(f"<pre>{html.escape(part)}</pre>" for part in parts[1::2])
        return f"<table>{rows}</table>{profile}"


class Cost(Figures):
    """All that is known of a compiled program before it runs."""

    instructions: int
    hbm_bytes: int
    """The size of its keys and data on the card."""
    pcie_in_bytes: int
    """The inputs, which go to the card in each run."""
    pcie_out_bytes: int
    """The outputs, which come back."""
    keys: list[dict[str, Any]]
    """Each key's purpose, method, highest level and bytes."""
    outputs: dict[str, Forecast]
    """What to expect of each output, by its name."""

    def __init__(self, fields: str, text: str) -> None:
        """Use `Executable.cost`."""
        super().__init__(fields, text)
        self.outputs = {output["name"]: Forecast(output) for output in self.to_dict()["outputs"]}
