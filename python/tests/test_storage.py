"""Saving, loading and pickling, and the checks of what belongs together."""

import copy
import os
import pickle
from pathlib import Path

import numpy as np
import pytest

import keyloom


def repickle(value):
    return pickle.loads(pickle.dumps(value))


def test_all_but_the_secret_pickles_with_no_file_at_hand(layer):
    Path("hw.toml").write_text("units = 8\nword = 'wide'\nmax_log_n = 10")
    layer.program.params.save("set.toml")
    program = keyloom.Program("set.toml")
    program.output("y", layer.formula(program.input("x", length=4, range=(-1, 1))))
    sent = pickle.dumps((program, program.compile(hw="hw.toml"), layer.client.eval_keys))
    os.remove("hw.toml")
    os.remove("set.toml")
    program, exe, keys = pickle.loads(sent)
    sender = repickle(keyloom.Client(program, public_key=layer.client.public_key))
    with keyloom.Session(exe, keys) as session:
        assert bytes(repickle(session.run(repickle(layer.inputs[0])))["y"]) == layer.expected[0]
        y = session.run(sender.encrypt(layer.rows[1]))["y"]
    np.testing.assert_allclose(layer.client.decrypt(y), layer.formula(layer.rows[1]), atol=1e-5)
    with pytest.raises(keyloom.Error, match="only a public key"):
        sender.decrypt(y)


def test_a_secret_leaves_only_on_purpose(layer):
    client = layer.client
    for holder in client, client.secret_key, {"inside": [client]}:
        for leak in pickle.dumps, copy.deepcopy:
            with pytest.raises(keyloom.Error, match="never pickled"):
                leak(holder)
    secret = client.secret_key.to_bytes()
    for harmless in client.eval_keys, client.public_key, layer.exe, layer.inputs[0]:
        assert secret[200:264] not in pickle.dumps(harmless)
    client.secret_key.save("secret")
    assert os.stat("secret").st_mode & 0o777 == 0o600
    again = keyloom.Client(layer.program, secret_key="secret")
    np.testing.assert_allclose(again.decrypt(layer.inputs[0]), layer.rows[0], atol=1e-6)
    for keys in client, client.secret_key, secret:
        with pytest.raises(keyloom.Error, match="never needs the secret key"):
            keyloom.Session(layer.exe, keys)


def test_no_key_is_overwritten(layer):
    layer.client.save("keys")
    before = {path: path.read_bytes() for path in Path("keys").iterdir()}
    other = keyloom.Client(layer.program)
    for path in before:
        for value in layer.inputs[0], other.secret_key, other.public_key, other.eval_keys:
            with pytest.raises(keyloom.Error) as refused:
                value.save(path)
            assert not isinstance(refused.value, keyloom.Failure)
    with pytest.raises(keyloom.Error, match="already there"):
        other.save("keys")
    assert {path: path.read_bytes() for path in Path("keys").iterdir()} == before


def test_a_loaded_client_makes_the_keys_that_its_folder_lacks(layer):
    layer.client.save("keys")
    loaded = keyloom.Client.load("keys", layer.program)
    assert loaded.eval_keys.to_bytes() == Path("keys/eval.key").read_bytes()
    program = keyloom.Program("toy-wide")
    program.output("y", program.input("x").rotate(-100))
    client = keyloom.Client.load("keys", program)
    with keyloom.Session(program.compile(hw="small-wide"), client.eval_keys) as session:
        y = layer.client.decrypt(session.run(layer.inputs[0])["y"])
    np.testing.assert_allclose(y[100:104], layer.rows[0], atol=1e-6)


def test_what_does_not_belong_together_is_refused(layer):
    stranger = keyloom.Client(layer.program)
    narrow = keyloom.Program("toy")
    narrow.output("y", narrow.input("x") ** 2)
    foreign = keyloom.Client(narrow)
    secret, whole = layer.client.secret_key, layer.inputs[0].to_bytes()
    with layer.session() as session:
        for call, cause in [
            (lambda: session.run(stranger.encrypt(layer.rows[0])), "different secret keys"),
            (lambda: stranger.decrypt(layer.inputs[0]), "different secret keys"),
            (lambda: session.run(foreign.encrypt([1])), "made with `toy`"),
            (lambda: session.run(foreign.encrypt([1]).to_bytes()), "other parameters"),
            (lambda: foreign.decrypt(layer.inputs[0]), "made with `toy-wide`"),
            (lambda: keyloom.Session(layer.exe, foreign.eval_keys), "made with `toy`"),
            (lambda: keyloom.Client(narrow, secret_key=secret), "made with `toy-wide`"),
            (lambda: session.run(whole[:-1]), "truncated"),
            (lambda: session.run(whole[:999] + b"?" + whole[1000:]), "corrupt"),
            (lambda: session.run(b""), "empty"),
            (lambda: session.run(layer.expected[0]), "a length of 4, and the ciphertext has 3"),
        ]:
            with pytest.raises(keyloom.Error, match=cause):
                call()
    with pytest.raises(keyloom.Error, match="different secret keys"):
        keyloom.Client(layer.program, secret_key=secret, public_key=stranger.public_key)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([0, 0, 0], "a length of 4, and the data has 3"),
        ([0, 0, 1.5, 0], "1.5, in slot 2 of `x`, is outside its range"),
        ([0, 0, np.nan, 0], "NaN, in slot 2 of `x`, is not a finite number"),
        ([0, 0, 1j, 0], "a range is for real numbers"),
        (np.zeros((4, 1)), "has the shape"),
        (["0", "0", "0", "0"], "other than numbers"),
        ([], "no values"),
    ],
)
def test_data_is_held_to_its_declaration(layer, values, cause):
    with pytest.raises(keyloom.Error, match=cause):
        layer.client.encrypt(values)


def test_a_ciphertext_with_no_name_is_checked_where_it_is_used():
    program = keyloom.Program("toy-wide")
    small = program.input("small", length=1, range=(-1, 1))
    program.output("y", small + program.input("large", length=1, range=(-9, 9)))
    client = keyloom.Client(program)
    half = client.encrypt(0.5)
    with pytest.warns(keyloom.Warning, match="suit the input `large` and not `small`"):
        five = client.encrypt(5)
    assert half.to_bytes() != client.encrypt(0.5).to_bytes()
    with keyloom.Session(program.compile(hw="small-wide")) as session:
        assert client.decrypt(session.run(small=half, large=five)["y"]) == pytest.approx([5.5])
        with pytest.raises(keyloom.Error, match="5, in slot 0 of `small`, is outside"):
            session.run(small=five, large=half)
    assert b"outside" not in pickle.dumps(five)
