"""Seeded random programs in which TenSEAL and Keyloom take turns at the steps.

TenSEAL first runs each program alone. Wherever its own result is right, the shared run's must be too.
"""

import sys
import warnings

import numpy as np
import tenseal as ts

import keyloom


def steps_for(random, length):
    """Each step as TenSEAL's call, as Keyloom's formula, and in NumPy."""
    w, c = random.uniform(-1, 1, length), float(random.uniform(-1, 1))
    M = random.uniform(-0.5, 0.5, (length, int(random.integers(2, 7))))
    same = [
        lambda x, y: x + y,
        lambda x, y: x * y,
        lambda x, y: x * x + 1,
        lambda x, y: x * c - 0.25,
        lambda x, y: -x + c,
        lambda x, y: x.dot(y),
        lambda x, y: x.sum(),
        lambda x, y: x * y.sum(),
        lambda x, y: x + x.sum(),
    ]
    return [(step, step, step) for step in same] + [
        (lambda x, y: x * list(w), *[lambda x, y: x * w] * 2),
        (lambda x, y: x + list(w), *[lambda x, y: x + w] * 2),
        (lambda x, y: x.mm(M.tolist()), *[lambda x, y: x @ M] * 2),
        (lambda x, y: x.mm(M.tolist()), *[lambda x, y: x @ M] * 2),
        (lambda x, y: x.polyval([0.5, 0.2, 0, c]), *[lambda x, y: 0.5 + 0.2 * x + c * x**3] * 2),
    ]


def by_keyloom(formula, x, y):
    program = keyloom.Program(params)
    inputs = [program.input(n, length=v.size(), range=(-40, 40)) for n, v in [("x", x), ("y", y)]]
    program.output("z", formula(*inputs))
    with keyloom.Session(program.compile(hw="small-wide", keys=keys), keys) as session:
        answer = session.run(x=x.serialize(), y=y.serialize())["z"]
    return ts.ckks_vector_from(context, answer.to_bytes())


def is_right(vector, numbers):
    return vector.size() == len(numbers) and np.allclose(vector.decrypt(), numbers, atol=2e-3)


def play(seed):
    """How many of Keyloom's steps were checked."""
    random = np.random.default_rng(seed)
    numbers = random.uniform(-1, 1, int(random.choice([2, 3, 4, 5, 7])))
    alone, shared = (ts.ckks_vector(context, numbers) for _ in range(2))
    checked = 0
    for turn in range(seed % 2, seed % 2 + 5):
        steps = steps_for(random, len(numbers))
        theirs, ours, clear = steps[random.integers(len(steps))]
        other = random.uniform(-1, 1, len(numbers))
        numbers = np.atleast_1d(clear(numbers, other))
        try:
            alone = theirs(alone, ts.ckks_vector(context, other))
        except ValueError:
            break
        if not is_right(alone, numbers) or np.abs(numbers).max() > 40:
            break
        y = ts.ckks_vector(context, other)
        shared = by_keyloom(ours, shared, y) if turn % 2 else theirs(shared, y)
        assert is_right(shared, numbers), (seed, turn, shared.decrypt(), numbers)
        checked += turn % 2
    return checked


warnings.simplefilter("error", keyloom.Warning)
keyloom.show_progress(False)
for chain in [60, 40, 60], [60, 40, 40, 60]:
    context = ts.context(ts.SCHEME_TYPE.CKKS, 8192, coeff_mod_bit_sizes=chain)
    context.global_scale = 2**40
    context.generate_galois_keys()
    params = keyloom.Params(context.serialize())
    keys = keyloom.EvalKeys.load(context.serialize(), params)
    print(sum(play(seed) for seed in range(int(sys.argv[1]))))

    a, b = ts.ckks_vector(context, [1, 2, 3, 4]), ts.ckks_vector(context, [4, 3, 2, 1])
    assert is_right(by_keyloom(keyloom.dot, a, b), [20])

three, one = ts.ckks_vector(context, [1, 2, 3]), ts.ckks_vector(context, [2])
squares = by_keyloom(lambda x, y: x * x + 1, three, three)
assert is_right(squares.mm(np.ones((3, 3)).tolist()), [17, 17, 17])
assert is_right(by_keyloom(lambda x, y: x * y, three, one), [2, 4, 6])
for formula in lambda x, y: x * [1, 1, 1] + 1, lambda x, y: np.eye(3) @ x + 1:
    packed = ts.CKKSVector.pack_vectors([three, by_keyloom(formula, three, three)])
    assert is_right(packed, [1, 2, 3, 2, 3, 4])
two = ts.ckks_vector(context, [1, 2])
try:
    by_keyloom(lambda x, y: x + y.rotate(-2), two, two)
except keyloom.Warning as warning:
    print(warning.help)
assert is_right(by_keyloom(lambda x, y: (x + y.rotate(-2)) * np.ones(4), two, two), [1, 2, 1, 2])
