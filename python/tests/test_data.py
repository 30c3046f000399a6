"""The data that a client encrypts: its labels, and ranges that the program only assumes."""

import warnings

import numpy as np
import pandas as pd
import pytest

import keyloom

pytestmark = pytest.mark.filterwarnings("error:(?!a seed|insecure):keyloom.Warning")


def client_of(formula, **declared):
    program = keyloom.Program("toy-wide")
    program.output("y", formula(program.input("X", **declared)))
    return keyloom.Client(program)


def first_column(client, rows):
    return client.decrypt(next(iter(client.encrypt_table(rows).values()))).round(3).tolist()


@pytest.mark.parametrize(
    "rows",
    [
        pd.DataFrame({"b": [10, 20], "other": ["x", "y"], "a": [1, 2]}),
        {"b": [10, 20], "a": [1, 2]},
        {"a": pd.Series([1, 2], ["p", "q"]), "b": pd.Series([20, 10], ["q", "p"])},
        [{"b": 10, "a": 1}, {"a": 2, "b": 20}],
        [pd.Series({"b": 10, "a": 1}), pd.Series({"a": 2, "b": 20})],
        np.array([(10, 1), (20, 2)], dtype=[("b", int), ("a", int)]),
        [[1, 10], [2, 20]],
    ],
)
def test_columns_are_taken_by_their_labels(rows):
    client = client_of(lambda X: X @ [1, 1], columns=["a", "b"])
    columns = client.encrypt_table(rows).values()
    np.testing.assert_allclose([client.decrypt(x) for x in columns], [[1, 2], [10, 20]], atol=1e-6)


def test_headings_that_are_numbers_are_labels_and_a_count_has_none():
    frame = pd.DataFrame({2: [10, 20], 1: [1, 2]})
    assert first_column(client_of(lambda X: X[0], columns=[1, 2]), frame) == [1, 2]
    assert first_column(client_of(lambda X: X[0], columns=2), frame) == [10, 20]
    with pytest.raises(keyloom.Error, match="no column `1`"):
        first_column(client_of(lambda X: X[0], columns=[1, 2]), frame.set_axis([5, 2], axis=1))
    with pytest.raises(keyloom.Error, match="two columns `a`"):
        first_column(client_of(lambda X: X[0], columns=["a"]), frame.set_axis(["a", "a"], axis=1))


def test_data_follows_the_labels_of_the_program_s_constants():
    weights, data = pd.Series({"a": 1, "b": 0}), pd.Series({"b": 10, "a": 1})
    assert first_column(client_of(lambda X: X @ weights, columns=2), data.to_frame().T) == [1]
    by_row = client_of(lambda X: X[0] * weights, columns=1, length=2)
    assert first_column(by_row, data.to_frame()) == [1, 10]
    client = client_of(lambda x: x @ weights, length=2)
    for name in None, "X":
        assert client.decrypt(client.encrypt(data, name)) == pytest.approx([1, 10])
        with pytest.raises(keyloom.Error, match="has the labels c, a"):
            client.encrypt(data.set_axis(["c", "a"]), name)


def product():
    program = keyloom.Program("toy-wide")
    program.output("y", program.input("price", length=2) * program.input("quantity", length=2))
    return program


def test_rows_in_two_orders_draw_a_warning():
    client = keyloom.Client(product())
    frame = pd.DataFrame({"price": [2, 3], "quantity": [5, 4]})
    client.encrypt(frame["price"])
    client.encrypt(frame["quantity"])
    with pytest.warns(keyloom.Warning, match="in another order"):
        client.encrypt(frame["price"].sort_values(ascending=False))


def test_data_beyond_an_assumed_range_is_forecast_again():
    client = keyloom.Client(product().choose_params(10, hw="small"))
    client.encrypt([3, -4])
    for name in None, "price":
        with pytest.warns(keyloom.Warning, match="`y` holds only") as caught:
            client.encrypt([1, 90_000], name)
        assert "`range=(1, 90000)`" in caught[0].message.help
    program = keyloom.Program("toy-wide")
    X = program.input("X", columns=2, length=2)
    program.output("y", X[0] * X[1])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        keyloom.Client(program.choose_params(10, hw="small")).encrypt_table([[1, 1], [9e4, 8e4]])
    assert ["`y` holds only" in str(warning.message) for warning in caught] == [True]
