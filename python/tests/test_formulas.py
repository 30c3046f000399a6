"""Each operator and function against NumPy, and what is refused."""

import inspect
import pickle
import warnings

import numpy as np
import pytest

import keyloom

A, B = np.array([0.5, -0.25, 0.75, 1.0]), np.array([0.6, 0.9, 1.2, 1.5])
V = np.array([2, -1, 0, 3])
M = np.arange(12).reshape(3, 4) / 12


def compute(program, **values):
    client = keyloom.Client(program, seed=1)
    with keyloom.Session(program.compile(hw="small-wide"), client.eval_keys) as session:
        result = session.run({name: client.encrypt(v, name) for name, v in values.items()})
    return {name: client.decrypt(y, complex=True) for name, y in result.items()}


def two_inputs():
    program = keyloom.Program("toy-wide")
    a = program.input("a", length=4, range=(-1, 1))
    return program, a, program.input("b", length=4, range=(0.5, 1.5))


@pytest.mark.parametrize(
    "formula",
    [
        lambda a, b: a + b - 2 * a * b / 4,
        lambda a, b: (1 - a) * (V - b) + (+a) * -b,
        lambda a, b: V * a + [1, 2, 3, 4] + np.float32(0.5) * b / (V + 2),
        lambda a, b: a**3 + np.power(b, 2) + np.square(a),
        lambda a, b: M @ a + b @ M.T,
        lambda a, b: np.asfortranarray(M)[::-1] @ a + M.tolist() @ b,
        lambda a, b: a @ b + V @ a + a.dot(V) + np.dot(V, b),
        lambda a, b: a - a.mean() + b.sum() + np.sum(a) * np.mean(b),
        lambda a, b: (a * (1 + 2j)).conj() + np.conj(1j * b),
        lambda a, b: np.tanh(a) + np.exp(a) + np.sqrt(b) + np.reciprocal(b),
        lambda a, b: sum([a, b, a]),
    ],
)
def test_a_formula_means_what_it_does_in_numpy(formula):
    program, a, b = two_inputs()
    program.output("y", formula(a, b))
    expected = np.atleast_1d(formula(A, B))
    np.testing.assert_allclose(compute(program, a=A, b=B)["y"], expected, atol=1e-3, strict=False)


def test_the_functions():
    program, a, b = two_inputs()
    cases = {
        "sigmoid": (keyloom.sigmoid(a), 1 / (1 + np.exp(-A))),
        "tanh": (keyloom.tanh(a, degree=7), np.tanh(A)),
        "exp": (keyloom.exp(a), np.exp(A)),
        "sqrt": (keyloom.sqrt(b), np.sqrt(B)),
        "inverse": (keyloom.inverse(b), 1 / B),
        "relu": (keyloom.relu(a, 15), np.maximum(A, 0)),
        "sum": (keyloom.sum(a), [A.sum()]),
        "mean": (keyloom.mean(a), [A.mean()]),
        "dot": (keyloom.dot(V, a), [V @ A]),
        "conj": (keyloom.conj(a * 1j), -1j * A),
        "rotate": (keyloom.rotate(a, -1), np.roll(np.pad(A, (0, 508)), 1)),
        "table": (keyloom.table([a, b]) @ [2, -1], 2 * A - B),
        "column": (keyloom.table([a, b])[-1], B),
        "picked": (a @ [0, 1, 0, 0], A[1:2]),
        "within": (keyloom.sqrt((a * b + 1).within(0.7, 2.6)), np.sqrt(A * B + 1)),
    }
    for name, (formula, _) in cases.items():
        program.output(name, formula)
    obtained = compute(program, a=A, b=B)
    for name, (_, expected) in cases.items():
        assert obtained[name].shape == np.shape(expected), name
        assert abs(obtained[name] - expected).max() < (2e-2 if name == "relu" else 1e-3), name


class Frame:
    """As much of a pandas DataFrame as Keyloom reads."""

    def __init__(self, **columns):
        self.columns = columns

    def __getitem__(self, labels):
        return np.transpose([self.columns[label] for label in labels])


@pytest.mark.parametrize("columns", [12, [f"c {11 - index}" for index in range(12)]])
def test_a_table_keeps_the_order_of_its_columns(columns):
    rows, weights = np.arange(60).reshape(5, 12) / 60, np.arange(24).reshape(12, 2) / 24
    program = keyloom.Program("toy-wide")
    table = program.input("X", columns=columns, length=5, range=(rows.min(0), rows.max(0)))
    for index, column in enumerate((table @ weights + [1, 2]).columns):
        program.output(f"y{index}", column)
    program.output("last", table["12" if columns == 12 else "c 0"])
    client = keyloom.Client(program, seed=1)
    data = rows if columns == 12 else Frame(**dict(sorted(zip(columns, rows.T, strict=True))))
    with keyloom.Session(program.compile(hw="small-wide")) as session:
        result = session.run(X=client.encrypt_table(data))
    obtained = np.transpose([client.decrypt(result[name]) for name in ("y0", "y1")])
    np.testing.assert_allclose(obtained, rows @ weights + [1, 2], atol=1e-5)
    np.testing.assert_allclose(client.decrypt(result["last"]), rows[:, -1], atol=1e-5)
    assert list(client.encrypt_table(rows)) == [f"X.{h}".replace(" ", "_") for h in table._headings]
    with pytest.raises(keyloom.Error, match="take one by its name: 'last', 'y0'"):
        client.decrypt(result)
    with pytest.raises(keyloom.Error, match="outside its range"):
        client.encrypt_table(rows[:, ::-1])
    with pytest.raises(keyloom.Error, match=r"12 columns, and the data has the shape \(12, 5\)"):
        client.encrypt_table(rows.T)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (lambda p, a: a + np.ones(3), "a vector of 4 values meets one of 3"),
        (lambda p, a: M.T @ a, "a 4 by 3 matrix doesn't go with"),
        (lambda p, a: M * a, "write `W @ x`"),
        (lambda p, a: a / 0, "divides by zero"),
        (lambda p, a: a**0.5, "exponent must be a whole number"),
        (lambda p, a: a * np.nan, "not a finite number"),
        (lambda p, a: a * 10**400, "beyond the range of floats"),
        (lambda p, a: a + "1", "other than numbers"),
        (lambda p, a: a + None, "other than numbers"),
        (lambda p, a: a + [[1], [2, 3]], "is no array"),
        (lambda p, a: a + np.ones((2, 2, 99)), "can't be broadcast"),
        (lambda p, a: a * np.ma.masked_less(A, 0), "masked values"),
        (lambda p, a: a + two_inputs()[1], "another program"),
        (lambda p, a: a if a else 0, "can't branch"),
        (lambda p, a: a == 0, "can't branch"),
        (lambda p, a: 0 < a < 1, "can't branch"),
        (lambda p, a: a[99], "beyond an axis"),
        (lambda p, a: a[0.5], "must be a whole number"),
        (lambda p, a: p.input("t", columns=["u"])["v"], "its headings are u"),
        (lambda p, a: p.input(""), "the name is empty"),
        (lambda p, a: np.tan(a), "numpy.tan"),
        (lambda p, a: np.sum(a, initial=1), "numpy.sum"),
        (lambda p, a: M.dot(a), "has no values"),
        (lambda p, a: keyloom.sigmoid(A), "needs a formula"),
        (lambda p, a: keyloom.tanh(a, degree=-1), "can't be -1"),
        (lambda p, a: a.within(1, 0), "is not a range"),
        (lambda p, a: a.columns, "only a table"),
        (lambda p, a: p.input("a"), "already an input"),
        (lambda p, a: p.input("c", length=513), "hold 1 to 512 values"),
        (lambda p, a: p.input("c", range=4), "a range is a pair"),
        (lambda p, a: p.input("c", level=9), "level 9"),
        (lambda p, a: p.input("c", columns=["d", "e", "d"]), "already an input `c.d`"),
        (lambda p, a: p.output("z", 1.0), "needs a ciphertext"),
        (lambda p, a: p.compile(), "has no output"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_the_program_whole(formula, cause):
    program, a, _ = two_inputs()
    with pytest.raises(keyloom.Error, match=cause):
        formula(program, a)
    program.output("y", a + program.input("c", columns=["d"], length=4).columns[0])
    assert program.compile(hw="small-wide").cost().outputs["y"].length == 4


def test_late_refusals_and_warnings_name_the_python_line():
    program, a, _ = two_inputs()
    wide, line = keyloom.relu(a), inspect.currentframe().f_lineno
    program.output("y", wide + 1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", keyloom.Warning)
        program.compile(hw="small-wide")
        keyloom.Client(program).encrypt(A, "a")
    (warning,) = caught
    assert warning.category is keyloom.Warning and "relu" in str(warning.message)
    assert (warning.message.file, warning.message.line) == (__file__, line)
    assert warning.filename == __file__

    bad, line = keyloom.sqrt(a), inspect.currentframe().f_lineno
    program.output("z", 2 * bad)
    with pytest.raises(keyloom.Error, match="`sqrt` can't be approximated") as refused:
        program.compile()
    error = pickle.loads(pickle.dumps(refused.value))
    assert (error.file, error.line, str(error)) == (__file__, line, str(refused.value))


def test_cost_is_a_table_in_a_notebook_and_names_stay_text():
    program, a, _ = two_inputs()
    program.output("<b>", a * a)
    cost = program.compile(hw="small-wide").cost(profile=True)
    page = cost._repr_html_()
    assert page.startswith("<table><tr>") and f">{cost.cycles:,} (emulator)" in page
    assert "&lt;b&gt;" in page and "<b>" not in page and "bank conflict" in page.split("<pre>")[1]


def test_a_list_of_one_value_leaves_a_vector_a_vector():
    program = keyloom.Program("toy")
    x = program.input("x", length=1, level=0)
    for formula in x + np.array([0.5]), x * [2], x @ [3], [3] @ x:
        assert repr(formula) == "<keyloom.Formula of length 1>"


def test_cost_says_when_final_outputs_would_save_a_third():
    def cost(**options):
        program = keyloom.Program("set-1")
        program.output("y", program.input("x", range=(-1, 1)) ** 2, **options)
        return program.compile().cost()

    assert f"mark them final: that takes {cost(final=True).cycles:,} cycles" in str(cost())
    assert "cycles_if_final" not in cost(final=True).to_dict()
