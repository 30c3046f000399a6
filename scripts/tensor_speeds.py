"""Measures the table of tensor programs in docs/performance.md, on the emulator.

Each result is decrypted and compared with NumPy's. With arguments, only the rows of those numbers run.
"""

import resource
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import keyloom

random = np.random.default_rng(1)


class Row(NamedTuple):
    title: str
    # A preset, the bits to choose parameters for, or None for TenSEAL's context.
    params: str | int | None
    inputs: dict[str, tuple[int, ...]]
    formula: Callable[..., Any]


def weights(*shape: int) -> Any:
    return random.uniform(-1, 1, shape) / np.sqrt(shape[-1])


def layer(rows: int, columns: int) -> Callable[..., Any]:
    W, b = weights(rows, columns), weights(rows)
    return lambda x: W @ x + b


def sigmoid(x: Any) -> Any:
    return (
        keyloom.sigmoid(8 * x, 31) if isinstance(x, keyloom.Formula) else 1 / (1 + np.exp(-8 * x))
    )


ROWS: list[Callable[[], Row]] = [
    lambda: Row("`W @ x + b`, 128 x 784, `lola`", "lola", {"x": (784,)}, layer(128, 784)),
    lambda: Row("the same, 10 x 784", "lola", {"x": (784,)}, layer(10, 784)),
    lambda: Row("`sigmoid` of degree 31, `set-2`", "set-2", {"x": (32768,)}, sigmoid),
    lambda: Row(
        "50,000 x 128 in the clear, times a query, 10 bits", 10, {"x": (128,)}, layer(50_000, 128)
    ),
    lambda: Row(
        "32 x 32, both encrypted, 10 bits", 10, {"a": (32, 32), "b": (32, 32)}, lambda a, b: a @ b
    ),
    lambda: Row("256 x 64 with TenSEAL's keys, N = 8,192", None, {"x": (64,)}, layer(256, 64)),
]


def with_tenseal(row: Row, data: Any) -> tuple[keyloom.Executable, Any]:
    import tenseal  # type: ignore[import-not-found]

    context = tenseal.context(tenseal.SCHEME_TYPE.CKKS, 8192, coeff_mod_bit_sizes=[60, 40, 40, 60])
    context.global_scale = 2**40
    context.generate_galois_keys()
    program = keyloom.Program(public := context.serialize())
    program.output("y", row.formula(program.input("x", length=len(data), range=(-1, 1))))
    exe = program.compile("u280-wide", keys=public)
    with keyloom.Session(exe, public) as session:
        answer = session.run(tenseal.ckks_vector(context, data).serialize())["y"]
    return exe, tenseal.ckks_vector_from(context, bytes(answer)).decrypt()


def measure(row: Row) -> str:
    data = {name: random.uniform(-1, 1, shape) for name, shape in row.inputs.items()}
    choosing = ""
    if row.params is None:
        exe, result = with_tenseal(row, data["x"])
    else:
        program = keyloom.Program(row.params if isinstance(row.params, str) else None)
        inputs = {
            name: program.input(name, shape=x.shape, range=(-1, 1)) for name, x in data.items()
        }
        program.output("y", row.formula(**inputs))
        if isinstance(row.params, int):
            start = time.monotonic()
            program = program.choose_params(row.params, hw="u280-fast")
            mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
            choosing = f"{time.monotonic() - start:.0f} s, {mebibytes} MiB"
        exe, client = program.compile("u280-fast"), keyloom.Client(program, seed=1)
        with keyloom.Session(exe, client.eval_keys) as session:
            answer = session.run({name: client.encrypt(x, name) for name, x in data.items()})
        result = client.decrypt(answer["y"])
    bits = -np.log2(np.abs(result - row.formula(**data)).max())
    if bits < 10:
        sys.exit(f"error: {row.title} has only {bits:.1f} bits")
    return f"| {row.title} | {exe.cost().cycles:,} | {bits:.1f} | {choosing} |"


keyloom.show_progress(False)
for number in sys.argv[1:] or range(len(ROWS)):
    print(measure(ROWS[int(number)]()), flush=True)
