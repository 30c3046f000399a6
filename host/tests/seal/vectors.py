"""A user of TenSEAL, who hands vectors to Keyloom and goes on computing with the results."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import tenseal as ts  # type: ignore[import-not-found]


def keyloom(words: str) -> str:
    command = [sys.argv[1], *words.split(), "--params", "context"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def save(name: str, value: Any, **options: bool) -> Any:
    Path(name).write_bytes(value.serialize(**options))
    return value


def load(name: str) -> Any:
    return ts.ckks_vector_from(context, Path(name).read_bytes())


def run(lines: list[str]) -> list[Any]:
    """The result of each line, which is named z and its number."""
    steps = [f"z{index} = {line}\noutput z{index}" for index, line in enumerate(lines)]
    Path("program").write_text("\n".join(["input x", "input y", "input square", *steps]))
    outputs = " ".join(f"--output z{index}=z{index}" for index in range(len(lines)))
    inputs = "--input x=x --input y=y --input square=square"
    keyloom(f"run program --hw small-wide --keys context {inputs} {outputs}")
    return [load(f"z{index}") for index in range(len(lines))]


def saved_by_seal(vector: Any) -> bytes:
    vector.ciphertext()[0].save("ciphertext")
    return Path("ciphertext").read_bytes()


def assert_holds(vector: Any, numbers: Any, what: str) -> None:
    np.testing.assert_allclose(vector.decrypt(), numbers, rtol=0, atol=1e-4, err_msg=what)


context = ts.context(ts.SCHEME_TYPE.CKKS, 8192, coeff_mod_bit_sizes=[60, 40, 40, 60])
context.global_scale = 2**40
context.generate_galois_keys()
save("context", context)
save("private", context, save_secret_key=True)

# Three doesn't divide the slots, so the last copy of each vector is cut short.
a, b = np.array([0.5, -0.25, 1.0]), np.array([0.125, 0.75, -1.0])
x, y = save("x", ts.ckks_vector(context, a)), save("y", ts.ckks_vector(context, b))
square = save("square", x * x)
save("long", ts.ckks_vector(context, [1.0] * 5000))
save("tensor", ts.ckks_tensor(context, [1.0, 2.0]))
save("batch", ts.ckks_tensor(context, [[1.0], [2.0]], batch=True))
save("bfv", ts.context(ts.SCHEME_TYPE.BFV, 4096, plain_modulus=1032193))

operations = {"add x y": x + y, "sub x y": x - y, "neg x": -x, "add x 0.3": x + 0.3}
operations |= {"mul x y": None, "rescale z4": x * y, "mul x 0.3": None, "rescale z6": x * 0.3}
for (line, theirs), ours in zip(operations.items(), run([*operations])):
    if theirs is not None:
        assert saved_by_seal(ours) == saved_by_seal(theirs), line
        assert ours.size() == theirs.size(), line

matrix = np.array([[1, 2, 3], [0.5, 0, -1]])
formulas = {
    "x * y + 1": a * b + 1,
    "x^3 - 0.5 * y": a**3 - 0.5 * b,
    "square * y + x": a * a * b + a,
    "sum(x)": [a.sum()],
    "dot(x, y)": [a @ b],
    "x - mean(x)": a - a.mean(),
    "x * [1, 2, 3] + [3, 2, 1]": a * [1, 2, 3] + [3, 2, 1],
    f"{matrix.tolist()} @ x": matrix @ a,
}
for (formula, numbers), ours in zip(formulas.items(), run([*formulas])):
    assert_holds(ours, numbers, formula)
    assert_holds(ours + ts.ckks_vector(context, numbers), 2 * np.array(numbers), formula)

# TenSEAL's product with a matrix counts on the copies.
Path("b.csv").write_text("\n".join(map(str, b)))
keyloom("encrypt b.csv --key context --out b")
assert_holds(load("b").matmul(matrix.T.tolist()) + y.matmul(matrix.T.tolist()), 2 * matrix @ b, "b")
print(keyloom("decrypt square --key private --digits 4"), end="")
