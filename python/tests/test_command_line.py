"""Python and the command line, on the same programs and files."""

import os
from pathlib import Path

import numpy as np
import pytest

import keyloom
from keyloom._wording import reword

TEXT = """input x length 30 range -1 1
W = matrix "W.npy"
b = plain "b.npy"
y = sigmoid(W @ x + b)
output y
"""


def both_programs(params):
    random = np.random.default_rng(2)
    W, b = random.uniform(-0.02, 0.02, (5, 30)), random.uniform(-0.2, 0.2, 5)
    values = random.uniform(-1, 1, 30)
    for name, array in {"W": W, "b": b, "x": values}.items():
        np.save(name, array)
    Path("p.kl").write_text(TEXT)
    program = keyloom.Program(params)
    x = program.input("x", length=30, range=(-1, 1))
    program.output("y", keyloom.sigmoid(W @ x + b))
    return program, values


@pytest.mark.parametrize(
    ("params", "hw", "on"), [("toy", "small", "emulator"), ("toy-wide", "small-wide", "rtl")]
)
def test_keys_inputs_results_and_figures_are_the_same(cli, params, hw, on):
    program, values = both_programs(params)
    cli(f"keygen --params {params} --for p.kl --seed 7 --out keys")
    cli(f"encrypt x.npy --params {params} --for p.kl --seed 7 --key keys/public.key --out in")
    ran = cli(f"run p.kl --params {params} --hw {hw} --keys keys/eval.key --inputs in --output y=y")

    client, exe = keyloom.Client(program, seed=7), program.compile(hw=hw)
    client.save("ours")
    for name in "secret.key", "public.key", "eval.key":
        assert Path("ours", name).read_bytes() == Path("keys", name).read_bytes()
    x = client.encrypt(values)
    assert x.to_bytes() == Path("in/x.ct").read_bytes()
    with keyloom.Session(exe, client.eval_keys, on=on) as session:
        result = session.run(x=x)
    assert result["y"].to_bytes() == Path("y").read_bytes()
    assert result.cycles == ran["cycles"] and result.figures.on == on
    assert exe.cost().to_dict() == cli(f"cost p.kl --params {params} --hw {hw}")
    decrypted = cli(f"decrypt y --params {params} --key ours/secret.key")["values"]
    assert keyloom.Client.load("keys", program).decrypt("y").tolist() == decrypted

    from_text = keyloom.Program.load("p.kl", params)
    os.remove("W.npy")
    with keyloom.Session(from_text.compile(hw=hw), "keys/eval.key") as session:
        assert bytes(session.run(x="in/x.ct")["y"]) == Path("y").read_bytes()


def test_both_adapt_to_the_keys_and_the_level_at_hand(cli):
    Path("p.kl").write_text("input x\ny = rotate(x * x, 3)\noutput y")
    Path("x.txt").write_text("0.5\n0.25\n0.125\n-0.5")
    cli("keygen --params toy --rotations 1,2 --out keys")
    cli("encrypt x.txt --params toy --key keys/public.key --level 3 --scale-bits 31 --out x")
    ran = cli("run p.kl --params toy --keys keys/eval.key --input x=x --output y=y")
    program = keyloom.Program("toy")
    x = program.input("x")
    program.output("y", (x * x).rotate(3))
    exe = program.compile()
    with keyloom.Session(exe, Path("keys/eval.key").read_bytes()) as session:
        assert session.run(Path("x").read_bytes())["y"].to_bytes() == Path("y").read_bytes()
        assert session.executable.cost().cycles == ran["cycles"] != exe.cost().cycles
    assert exe.hardware == ran["hardware"]
    assert sum(program.compile(keys="keys/eval.key").cost().switches.values()) == 3


def test_both_choose_the_same_parameters(cli):
    Path("p.kl").write_text("input x length 4 range -1 1\ny = x * x\noutput y")
    program = keyloom.Program("toy")
    program.output("y", program.input("x", length=4, range=(-1, 1)) ** 2)
    chosen = program.choose_params(12, hw="small")
    chosen.params.save("ours.toml")
    assert cli("params --for p.kl --bits 12 --hw small")["text"].endswith(
        Path("ours.toml").read_text()
    )
    cost = chosen.compile(hw="small").cost()
    assert cost.cycles == cli("cost p.kl --params ours.toml --hw small")["cycles"]
    assert not cost.insecure and cost.outputs["y"].precision_bits >= 12


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("params set1", lambda: keyloom.Program("set1")),
        ("params bad.toml", lambda: keyloom.Program("bad.toml")),
        ("cost bad.kl --params toy", lambda: keyloom.Program.load("bad.kl", "toy")),
        ("cost p.kl --params toy-wide --hw small", lambda: load("toy-wide").compile("small")),
        ("cost p.kl --params toy --hw smal", lambda: load("toy").compile("smal")),
        ("cost p.kl --params toy --board u28", lambda: load("toy").compile(board="u28")),
        ("cost p.kl --params toy --keys p.kl", lambda: keyloom.EvalKeys.load("p.kl", "toy")),
        ("cost p.kl --params toy --input x=none", lambda: keyloom.Ciphertext.load("none", "toy")),
    ],
)
def test_a_refusal_has_the_same_words(cli, words, call):
    Path("bad.toml").write_text("log_n = 3")
    Path("bad.kl").write_text("input x\ny = sigmod(x)")
    Path("p.kl").write_text("input x\ny = x + x\noutput y")
    with pytest.raises(keyloom.Error) as refused:
        call()
    expected = cli(words, status=2)["error"]
    expected["help"] = expected["help"] and reword(expected["help"])
    assert {field: getattr(refused.value, field) for field in expected} == expected
    assert type(refused.value) is keyloom.Error and expected["message"] in str(refused.value)


def load(params):
    return keyloom.Program.load("p.kl", params)


def test_the_package_has_the_command(cli, python):
    assert python("-m", "keyloom", "--version") == f"keyloom {keyloom.__version__}\n"
    assert (
        python("-m", "keyloom", "params", "set-1") == f"{keyloom.Params('set-1')}".rstrip() + "\n"
    )
    with pytest.raises(AssertionError, match="neither a parameter preset nor a file"):
        python("-m", "keyloom", "params", "none")
