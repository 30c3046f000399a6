"""Seeded random tensor programs against NumPy, with odd shapes that straddle ciphertexts."""

import os
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import keyloom

LENGTHS = [1, 2, 3, 5, 7, 8, 13, 33, 130, 600]
PROGRAMS = int(os.environ.get("KEYLOOM_TENSORS", "40"))


@pytest.fixture
def params():
    primes = [60] + [45] * 22
    text = f"log_n = 10\ninsecure = true\nq_bits = {primes}\np_bits = {[60] * 6}\nscale_bits = 45"
    Path("deep.toml").write_text(text)
    return "deep.toml"


def shape_of(random, most=1500):
    while True:
        shape = tuple(random.choice(LENGTHS, random.integers(1, 4)).tolist())
        if np.prod(shape) <= most:
            return shape


def step(random, shape, new_input):
    """A function of a formula or of an array, and of the program's inputs."""
    size, rank = int(np.prod(shape)), len(shape)
    axis = int(random.integers(-rank, rank)) if rank else None
    keeps, count = bool(random.integers(2)), int(random.choice([1, 2, 5, 9]))
    broadcast = tuple(n if random.integers(3) else 1 for n in shape[random.integers(rank + 1) :])
    constant = random.uniform(-1, 1, broadcast)
    kind = random.integers(16 if rank else 4)
    if kind in (0, 1):
        other = new_input(broadcast)
        return (lambda a, X: a * X[other]) if kind else (lambda a, X: a - X[other] ** 2)
    if kind == 2:
        return lambda a, X: constant * a + 0.5
    if kind == 3:
        return lambda a, X: a * a - a
    if kind == 4:
        return lambda a, X: np.mean(a, axis=axis, keepdims=keeps)
    if kind == 5:
        return lambda a, X: a - np.sum(a, axis=axis, keepdims=True) / shape[axis]
    if kind == 6:
        order = random.permutation(rank).tolist()
        return lambda a, X: np.transpose(a, order)
    if kind == 7:
        index = tuple(
            slice(int(random.integers(n)), None, int(random.choice([1, 1, 2, -1]))) for n in shape
        )
        return lambda a, X: a[index][..., -1] if keeps else a[index]
    if kind == 8:
        first = int(random.choice([n for n in range(1, 40) if size % n == 0]))
        return lambda a, X: a.reshape(first, -1)
    if kind == 9 and size < 700:
        return lambda a, X: (np.stack if keeps else np.concatenate)([a, a * a], axis)
    if kind == 10 and keeps and shape[0] > 1:
        return lambda a, X: a * np.pad(a[:-1], [(0, 1)] + [(0, 0)] * (rank - 1))
    if kind == 10 and size < 200:
        widths = random.integers(0, 3, (rank, 2))
        return lambda a, X: np.pad(a, widths) + 1
    if kind == 11 and size * count / shape[-1] < 1500:
        W = random.uniform(-1, 1, (shape[-1], count)) / shape[-1]
        return lambda a, X: a @ (scipy.sparse.csr_array(W * (W > 0)) if keeps and rank <= 2 else W)
    if kind == 12 and rank > 1 and size * count / shape[-2] < 1500:
        W = random.uniform(-1, 1, (count, shape[-2])) / shape[-2]
        return lambda a, X: (scipy.sparse.csr_array(W) if keeps and rank == 2 else W) @ a
    if kind == 13 and size * count < 2000:
        other = new_input((shape[-1], count))
        return lambda a, X: a @ X[other] / shape[-1]
    if kind == 14:
        return lambda a, X: np.var(a, axis=axis, keepdims=keeps)
    return lambda a, X: np.sin(a)


def run(program, data, **options):
    client = keyloom.Client(program, seed=1)
    exe = program.compile(hw="small-wide")
    with keyloom.Session(exe, client.eval_keys, **options) as session:
        result = session.run({name: client.encrypt(x, name) for name, x in data.items()})
    return client.decrypt(result["y"]), exe.cost().outputs["y"].precision_bits, bytes(result["y"])


def random_program(params, seed, steps=4):
    random = np.random.default_rng(seed)
    program, data, formulas = keyloom.Program(params), {}, {}

    def new_input(shape):
        name = f"x{len(data)}"
        data[name] = random.uniform(-1, 1, shape)
        formulas[name] = program.input(name, shape=shape, range=(-1, 1))
        return name

    first = new_input(shape_of(random))
    expected, formula = data[first], formulas[first]
    for _ in range(steps):
        function = step(random, np.shape(expected), new_input)
        expected, formula = np.asarray(function(expected, data)), function(formula, formulas)
        assert formula.shape == expected.shape
    program.output("y", formula)
    return program, data, expected


@pytest.mark.filterwarnings("ignore:.*is not encrypted")
@pytest.mark.parametrize("seed", range(PROGRAMS))
def test_a_random_program_gives_numpy_s_result(params, seed):
    program, data, expected = random_program(params, seed)
    obtained, bits, _ = run(program, data)
    assert obtained.shape == expected.shape and bits > 6
    np.testing.assert_allclose(obtained, expected, rtol=0, atol=2 ** (2 - bits))


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_rtl_gives_the_emulator_s_bytes(params, seed):
    program, data, _ = random_program(params, seed, steps=2)
    assert run(program, data, on="rtl")[2] == run(program, data)[2]


def windows(x, kernel, stride, padding, dilation, fill):
    """The taps of each position, along two more axes."""
    widths = [(0, 0)] * (x.ndim - 2) + [(n, n) for n in padding]
    spans = [d * (k - 1) + 1 for k, d in zip(kernel, dilation, strict=True)]
    padded = np.pad(x, widths, constant_values=fill)
    views = np.lib.stride_tricks.sliding_window_view(padded, spans, (-2, -1))
    return views[..., :: stride[0], :: stride[1], :: dilation[0], :: dilation[1]]


@pytest.mark.parametrize("seed", range(8))
def test_convolutions_and_pools_take_pytorch_s_arguments(params, seed):
    random = np.random.default_rng(seed)
    groups, batch = int(random.integers(1, 3)), [(), (1,), (3,)][seed % 3]
    image = random.uniform(-1, 1, (*batch, 2 * groups, *random.integers(7, 13, 2)))
    kernel, stride, dilation = (random.integers(1, n, 2).tolist() for n in (4, 3, 3))
    padding = random.integers(0, 3, 2).tolist()
    weight, bias = (
        random.uniform(-0.2, 0.2, (3 * groups, 2, *kernel)),
        random.uniform(-1, 1, 3 * groups),
    )

    taps = windows(image, kernel, stride, padding, dilation, 0)
    parts = zip(np.split(taps, groups, -5), np.split(weight, groups), strict=True)
    parts = [np.einsum("...cyxij,ocij->...oyx", *pair) for pair in parts]
    expected = (np.concatenate(parts, -3) + bias[:, None, None]) ** 2
    program = keyloom.Program(params)
    x = program.input("x", shape=image.shape, range=(-1, 1))
    y = keyloom.conv2d(x, weight, bias, stride, padding, dilation, groups) ** 2
    if seed % 2:
        expected = windows(expected, (2, 2), (2, 2), (1, 1), (1, 1), 0).mean((-2, -1))
        y = keyloom.avg_pool2d(y, 2, padding=1)
    else:
        expected = windows(expected, (1, 2), (1, 2), (0, 1), (1, 1), -np.inf).max((-2, -1))
        y = keyloom.max_pool2d(y, (1, 2), padding=(0, 1), error=0.01)
    program.output("y", y)
    np.testing.assert_allclose(run(program, {"x": image})[0], expected, atol=0.011 - seed % 2 / 100)


def test_your_own_function_is_approximated(params):
    program, x = keyloom.Program(params), np.linspace(0, 2, 7)
    program.output("y", keyloom.approximate(np.arctan, program.input("x", shape=7, range=(0, 2))))
    np.testing.assert_allclose(run(program, {"x": x})[0], np.arctan(x), atol=2e-4)
