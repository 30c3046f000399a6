"""pandas' labels are honoured, or the call is refused."""

import pickle

import numpy as np
import pandas as pd
import pytest

import keyloom

FRAME = pd.DataFrame({"a": [1.0, 2.0, 6.0], "b": [10.0, 20.0, 30.0], "c": [-1.0, 0.0, 4.0]})
OTHER_ORDER = ["c", "a", "b"]
WEIGHTS = pd.Series({"c": 0.5, "a": 1.0, "b": 0.0})


def run(program, encrypt):
    program = pickle.loads(pickle.dumps(program))
    client = keyloom.Client(program, seed=1)
    with keyloom.Session(program.compile(hw="small-wide"), client.eval_keys) as session:
        return client.decrypt(session.run(encrypt(client))["y"])


def on_table(formula, columns=("a", "b", "c"), data=FRAME):
    program = keyloom.Program("toy-wide")
    ends = FRAME[OTHER_ORDER].min(), FRAME.max()
    program.output("y", formula(program.input("X", columns=columns, length=3, range=ends)))
    return run(program, lambda client: {"X": client.encrypt_table(data)})


@pytest.mark.parametrize("columns", [["a", "b", "c"], ["b", "c", "a"], 3])
@pytest.mark.parametrize(
    "formula",
    [
        lambda X: X @ WEIGHTS,
        lambda X: np.dot(X, WEIGHTS) if isinstance(X, keyloom.Formula) else X @ WEIGHTS,
        lambda X: ((X - FRAME[OTHER_ORDER].mean()) / FRAME.std()) @ WEIGHTS,
        lambda X: (WEIGHTS * X)["c"],
        lambda X: (
            (X @ pd.DataFrame({"p": WEIGHTS, "q": 2 * WEIGHTS})) @ pd.Series({"q": 1, "p": 0})
        ),
    ],
)
def test_a_table_meets_constants_by_label(formula, columns):
    if columns == 3 and formula(FRAME).name == "c":
        pytest.skip("a table with no headings is indexed by position")
    np.testing.assert_allclose(on_table(formula, columns), formula(FRAME), atol=1e-4)


def test_two_tables_meet_by_label():
    program = keyloom.Program("toy-wide")
    X, Y = (
        program.input(n, columns=c, length=3) for n, c in [("X", list("abc")), ("Y", OTHER_ORDER)]
    )
    program.output("y", (X + 2 * Y)["a"])
    got = run(program, lambda client: {n: client.encrypt_table(FRAME / 64, n) for n in "XY"})
    np.testing.assert_allclose(got, 3 * FRAME["a"] / 64, atol=1e-6)


def test_a_vector_takes_the_labels_of_its_constants():
    program = keyloom.Program("toy-wide")
    x = program.input("x", length=3, range=(-50, 50))
    matrix = pd.DataFrame([WEIGHTS, 2 * WEIGHTS], index=["p", "q"])
    formula = lambda x: ((x - FRAME.mean()) @ matrix.T) @ pd.Series({"q": 1.0, "p": 3.0})
    program.output("y", formula(x))
    row = FRAME.iloc[2][["b", "c", "a"]]
    for name in None, "x":
        got = run(program, lambda client, name=name: client.encrypt(row, name))
        np.testing.assert_allclose(got, [formula(row)], atol=1e-4)


def test_other_labels_are_refused_and_the_help_works():
    wrong = pd.Series({"a": 1.0, "b": 0.0, "d": 0.0})
    with pytest.raises(keyloom.Error, match="labels a, b, d, where a, b, c are wanted"):
        on_table(lambda X: X @ wrong)
    np.testing.assert_allclose(on_table(lambda X: X @ wrong.to_numpy()), FRAME["a"], atol=1e-4)
    np.testing.assert_allclose(on_table(lambda X: X @ pd.Series([0, 1, 0])), FRAME["b"], atol=1e-4)


@pytest.mark.parametrize("function", [np.sum, np.mean])
def test_numpy_s_names_give_numpy_s_answers(function):
    values = FRAME.to_numpy()
    for ours, theirs in [
        (function, [function(values)]),
        (lambda X: function(X, axis=1), function(values, axis=1)),
        (lambda X: function(X, 0)[1], function(values, 0)[1:2]),
    ]:
        np.testing.assert_allclose(on_table(ours), theirs, atol=1e-4)


def test_tables_multiply_as_matrices():
    expected = FRAME.to_numpy().T @ FRAME.to_numpy()
    np.testing.assert_allclose(on_table(lambda X: X.T @ X), expected, atol=1e-3)
