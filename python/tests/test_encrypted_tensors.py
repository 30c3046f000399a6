"""Tensors as one object, from the client to the session and back."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import keyloom

ROWS = np.random.default_rng(1).uniform(0, 1, (601, 3))


def close(found, expected):
    assert found.shape == np.shape(expected)
    np.testing.assert_allclose(found, expected, atol=1e-3)


def session_of(program, keys):
    return keyloom.Session(program.compile(hw="small-wide"), keys)


@pytest.fixture(scope="module")
def squares():
    program = keyloom.Program("toy-wide")
    T = program.input("T", shape=ROWS.shape, range=(0, [1, 1, 2]))
    program.output("y", T * T)
    program.output("total", T[:, 1].sum())
    return program, keyloom.Client(program, seed=1)


def test_arrays_keep_their_shapes_through_files_pickles_and_batches(squares):
    program, client = squares
    T = client.encrypt(ROWS)
    assert (T.shape, T.length) == ((601, 3), None) and T.ciphertexts > 1
    T.save("T.ct")
    with session_of(program, client.eval_keys) as session:
        result = session.run(T=T)
        others = session.map(["T.ct", T.to_bytes(), pickle.loads(pickle.dumps(T))])
        assert session.executable.cost().cycles == result.cycles
    assert sorted(result) == ["total", "y"]
    assert {other["y"].to_bytes() for other in others} == {result["y"].to_bytes()}
    close(client.decrypt(result["y"]), ROWS**2)
    close(client.decrypt(result["total"].to_bytes()), ROWS[:, 1].sum())
    close(client.decrypt(client.encrypt(np.asfortranarray(ROWS))), ROWS)


def test_cost_shows_a_tensor_once(squares):
    cost = squares[0].compile(hw="small-wide").cost()
    assert {name: y.shape for name, y in cost.outputs.items()} == {"total": (), "y": (601, 3)}
    assert cost.outputs["y"].ciphertexts > 1 and cost.outputs["y"].range[1] >= 4
    assert "y[0]" not in repr(cost)


def test_refusals_name_the_shape_or_the_index(squares):
    client, high = squares[1], ROWS.copy()
    high[600, 1:] = 1.5
    for data, cause in [
        (high, r"1.5, at `T\[600, 1\]`, is outside its range of 0 to 1"),
        (ROWS.T, r"the shape \(601, 3\), and the data has the shape \(3, 601\)"),
        (ROWS.ravel(), r"`shape=\(1803,\)`"),
        (np.where(ROWS == ROWS[2, 0], np.nan, ROWS), r"NaN, at `T\[2, 0\]`"),
    ]:
        with pytest.raises(keyloom.Error, match=cause):
            client.encrypt(data)
    with pytest.raises(keyloom.Error, match="this is a tensor"):
        client.decrypt(client.encrypt(ROWS), 3)


def test_the_name_may_be_left_out_where_the_shape_tells():
    program = keyloom.Program("toy-wide")
    a, b = (program.input(name, shape=(2, 2), range=(0, n)) for name, n in [("a", 1), ("b", 9)])
    c, v = program.input("c", shape=(2, 3), range=(0, 1)), program.input("v", length=2)
    program.output("y", (a + b).sum() + c.sum())
    program.output("w", v + 1)
    client = keyloom.Client(program, seed=1)
    given = {"c": client.encrypt(np.ones((2, 3))), "v": client.encrypt([0.5, 0.25])}
    assert (given["c"].shape, given["v"].shape) == ((2, 3), None)
    with pytest.raises(keyloom.Error, match="name the input"):
        client.encrypt(np.ones((2, 2)))
    large = client.encrypt(np.full((2, 2), 5), "b")
    with session_of(program, client.eval_keys) as session:
        with pytest.raises(keyloom.Error, match=r"5, at `a\[0, 0\]`"):
            session.run(a=large, b=large, **given)
        result = session.run(a=client.encrypt(np.eye(2), "a"), b=large, **given)
    close(client.decrypt(result["y"]), 28)


def test_labels_are_aligned_with_the_last_axis():
    frame, weights = pd.DataFrame(ROWS[:5], columns=list("abc")), pd.Series([1, 2, 3], list("cab"))
    program = keyloom.Program("toy-wide")
    program.output("y", program.input("T", shape=(5, 3), range=(0, 1)) * weights)
    program.output("z", program.input("s", shape=3, range=(0, 1)) * weights)
    client = keyloom.Client(program, seed=1)
    with session_of(program, client.eval_keys) as session:
        result = session.run(T=client.encrypt(frame), s=client.encrypt(frame.iloc[0]))
    expected = (frame * weights)[weights.index].to_numpy()
    close(client.decrypt(result["y"]), expected)
    close(client.decrypt(result["z"]), expected[0])
    with pytest.raises(keyloom.Error, match="no column `c`"):
        client.encrypt(frame.rename(columns={"c": "d"}), "T")


def test_one_session_takes_tensors_in_several_layouts(cli):
    cli("keygen --params toy-wide --out keys --seed 1 --rotations 1,2,4,8,16,32,64,128,256")
    values, programs = ROWS[:3], []
    for formula in lambda x: x + 1, lambda x: x.T + 1, lambda x: x.sum(axis=0):
        programs.append(keyloom.Program("toy-wide"))
        x = programs[-1].input("x", shape=(3, 3), range=(0, 2))
        programs[-1].output("y", formula(x), final=False)
    clients = [keyloom.Client.load("keys", program) for program in programs]
    batch = [clients[2].encrypt(values)]
    for program, client in zip(programs[:2], clients):
        with session_of(program, "keys/eval.key") as session:
            batch.append(session.run(client.encrypt(values))["y"])
    with session_of(programs[2], "keys/eval.key") as session:
        results = session.map(batch)
    for result, given in zip(results, [values, values + 1, values.T + 1], strict=True):
        close(clients[2].decrypt(result["y"]), given.sum(axis=0))


def test_the_command_line_reads_and_writes_numpys_files(cli):
    Path("p.kl").write_text("input T shape 2 3 4 range 0 1\ny = T + 1\noutput y")
    values = ROWS[:8].reshape(2, 3, 4)
    np.save("t.npy", np.asfortranarray(values))
    cli("keygen --params toy-wide --out keys --seed 1")
    cli("encrypt t.npy --for p.kl --params toy-wide --key keys/public.key --out in --seed 1")
    program = keyloom.Program.load("p.kl", "toy-wide")
    with session_of(program, "keys/eval.key") as session:
        session.run(T="in/T.ct")["y"].save("y.ct")
    cli("decrypt y.ct --params toy-wide --key keys/secret.key --out y.npy")
    close(np.load("y.npy"), values + 1)
