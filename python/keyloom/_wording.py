"""The compiled part's messages, in Python's words.

They name the command line's options and the text format's clauses. Every message passes through
`reword`, and a test holds each sentence in the Rust sources to these tables.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

Rules: TypeAlias = list[tuple[str, str | Callable[[re.Match[str]], str]]]

_VALUE = r"[^\s`]+"
_NUMBER_OPTIONS = "column|comments|decimal|empty-rows|header|index|separator|sheet|totals"


def _arguments(clauses: str) -> str:
    """`length 3 range 0 1` becomes `length=3, range=(0, 1)`."""
    found = re.findall(rf"length ({_VALUE})|range ({_VALUE}) ({_VALUE})", clauses)
    return ", ".join(f"length={n}" if n else f"range=({low}, {high})" for n, low, high in found)


# Each is tried in turn, so whole sentences come before the words in them.
OPTIONS: Rules = [
    (
        rf"(?m)(?<=help: ).*--({_NUMBER_OPTIONS})\b.*|\A.*--({_NUMBER_OPTIONS})\b.*\Z",
        "read the file with NumPy or pandas, and save its numbers with `numpy.save`",
    ),
    (r"`keyloom params --for PROGRAM --bits B`", "`Program.choose_params(bits)`"),
    (r"`keyloom params --for( PROGRAM)?`", "`Program.choose_params()`"),
    (r"`keyloom cost`", "`Executable.cost()`"),
    (r"a file of numbers with `keyloom encrypt`", "numbers with `Client.encrypt`"),
    (r"encrypt the data with `--for PROGRAM`", "encrypt the data with this program's `Client`"),
    (r"pass eval\.key from `keyloom keygen`|pass eval\.key", "pass `client.eval_keys`"),
    (r"pass (secret|public)\.key from `keyloom keygen`", r"pass `client.\1_key`"),
    (
        r"from one keygen, and encrypt with its public\.key",
        "from one `Client`, and encrypt with it",
    ),
    (r"from one keygen", "from one `Client`"),
    (r"pass --extend to make more keys for this secret", "use its keys with `Client.load`"),
    (r"leave out --keys", "leave out `keys`"),
    (r"--xclbin, --card and --timeout", "`xclbin`, `card` and `timeout`"),
    (r"--xclbin FILE", "`xclbin=`"),
    (r"--on (\w+)", r'`on="\1"`'),
    (rf"`--hw ({_VALUE})`", r'`hw="\1"`'),
    (r"--hw\b", "`hw=`"),
    (r"--board ([\w-]+)", r'`board="\1"`'),
    (rf"pass --openfhe ({_VALUE}),", r'pass `openfhe="\1"` to `Params`,'),
    (r"--insecure", "`insecure=True`"),
    (r"--params", "`params`"),
    (r"declare that output `reusable`", "give that output `final=False`"),
    (r"name the input when you encrypt", "name the input, as in `encrypt(values, name)`"),
]

CLAUSES: Rules = [
    (
        r"compute (it|the argument) on a line( of its own)? that ends with `range LOW HIGH`",
        r"say so with `.within(low, high)` on \1",
    ),
    (
        r"end (this line|the lines? that makes? them) with `range LOW HIGH`",
        "say so with `.within(low, high)`",
    ),
    (
        r"`input (\w+) ((?:length|range) [^`]*)`",
        lambda found: f'`input("{found[1]}", {_arguments(found[2])})`',
    ),
    (r"`((?:length|range) [^`]*)`", lambda found: f"`{_arguments(found[1])}`"),
    (r"`shape((?: \d+)*)`", lambda found: f"`shape={tuple(map(int, found[1].split()))}`"),
    (r"unlike this line", "unlike its `level=` or `scale=`"),
    (r"end it with a line such as `output y`", 'add one, as in `output("y", formula)`'),
]


def reword(text: str, *, is_about_text: bool = False) -> str:
    """A message about a line of a program's text keeps the words of the text format."""
    for pattern, replacement in OPTIONS if is_about_text else OPTIONS + CLAUSES:
        text = re.sub(pattern, replacement, text)
    return text
