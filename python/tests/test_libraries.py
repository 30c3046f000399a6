"""The bytes of SEAL, TenSEAL and OpenFHE."""

import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import keyloom


def read(name):
    return Path(name).read_bytes()


def repickle(value):
    return pickle.loads(pickle.dumps(value))


@pytest.fixture
def files_of(python):
    return lambda library: python(
        Path(__file__).with_name("libraries.py"), library, tools=[library]
    )


def test_seal_gets_its_own_bytes(files_of):
    files_of("seal")
    Path("p.kl").write_text("input x\np = mul x x\ny = rotate p 1\noutput y")
    program = keyloom.Program.load("p.kl", read("parms"))
    with keyloom.Session(program.compile(), [read("relin"), read("galois")]) as session:
        assert repickle(session.run(read("x")))["y"].to_bytes() == read("y")
    client = keyloom.Client(program, secret_key=read("secret"))
    np.testing.assert_allclose(client.decrypt(read("product"), 3), [1, 4, 9], atol=1e-5)


def test_tenseal_s_vectors_keep_their_lengths_and_its_secret_stays(files_of, cli):
    files_of("tenseal")
    Path("p.kl").write_text("input x range 0 4\ny = x * x + 1\noutput y")
    written = keyloom.Program(read("public"))
    x = written.input("x", range=(0, 4))
    written.output("y", x * x + 1)
    client = keyloom.Client(written, secret_key=read("private"), public_key=read("public"))
    for length in 3, 5:
        cli(f"run p.kl --params public --keys public --input x=x{length} --output y=y{length}")
    for program in written, keyloom.Program.load("p.kl", "public"):
        with keyloom.Session(repickle(program.compile()), read("public")) as session:
            results = session.map([read("x3"), read("x5"), client.encrypt([2, 3])])
        assert [bytes(result["y"]) for result in results[:2]] == [read("y3"), read("y5")]
        np.testing.assert_allclose(client.decrypt(bytes(results[2]["y"])), [5, 10], atol=1e-4)

    private = keyloom.Program.load("p.kl", read("private"))
    for leak in (
        private.params.to_bytes,
        lambda: pickle.dumps(private),
        lambda: pickle.dumps(keyloom.Ciphertext.load("x3", private.params)),
        lambda: keyloom.Session(private.compile(), "public"),
        lambda: keyloom.Session(written.compile(), "private"),
    ):
        with pytest.raises(keyloom.Error, match="the context holds the secret key"):
            leak()


@pytest.mark.parametrize(
    ("folder", "release"),
    [("1.2.3", None), ("1.3.0", None), ("three-digits", None), ("fixed", "1.5"), ("fixed", "1.6")],
)
def test_openfhe_s_files_give_what_they_do_on_the_command_line(cli, repository, folder, release):
    shutil.copytree(repository / "host/tests/fixtures/openfhe" / folder, ".", dirs_exist_ok=True)
    keys = [read("relin"), read("rotation")]
    params = keyloom.Params(read("context"), insecure=True, openfhe=release, samples=["x", *keys])
    program = keyloom.Program.load("program", params)
    with keyloom.Session(repickle(program.compile(hw="small-wide")), keys) as session:
        result = session.run(x=read("x"), low="low")
    cli(
        "run program --params context --insecure --hw small-wide --keys relin --keys rotation "
        + "--input x=x --input low=low "
        + (f"--openfhe {release} " if release else "")
        + " ".join(f"--output {name}={name}" for name in result)
    )
    assert [name for name, y in repickle(result).items() if bytes(y) != read(name)] == []

    sender = repickle(keyloom.Client(program, public_key="public"))
    sender.encrypt([0.5], "x").save("ours")
    assert read("ours")[:500] == read("x")[:500]
    decrypted = cli("decrypt ours --params context --insecure --key secret")["values"]
    assert decrypted[0] == pytest.approx(0.5)


def test_a_pickled_executable_remembers_openfhe_s_key_tag(repository):
    files = repository / "host/tests/fixtures/openfhe/unusual/shared"
    program = keyloom.Program(keyloom.Params(files / "context", insecure=True, samples=files / "x"))
    program.output("y", program.input("x") ** 2)
    with keyloom.Session(repickle(program.compile(hw="small-wide")), files / "relin") as session:
        y = session.run(files / "x")["y"]
    client = keyloom.Client(program, secret_key=files / "secret")
    assert client.decrypt(y) == pytest.approx([1, 4])


def test_tenseal_and_keyloom_take_turns(python):
    printed = python(Path(__file__).with_name("turns.py"), "20", tools=["tenseal"]).splitlines()
    assert min(map(int, printed[:2])) >= 10
    assert "plaintext of 4 ones" in printed[2]


def test_tenseal_s_context_takes_a_tensor_in_keyloom_s_format(files_of):
    files_of("tenseal")
    rows = np.random.default_rng(1).uniform(0, 1, (4099, 2))
    program = keyloom.Program(read("public"))
    T = program.input("T", shape=rows.shape, range=(0, 1))
    program.output("y", T[:, 0] * T[:, 1] + 1)
    encrypted = keyloom.Client(program, public_key=read("public")).encrypt(rows).to_bytes()
    with keyloom.Session(program.compile(hw="small-wide"), read("public")) as session:
        answer = session.run(encrypted)["y"].to_bytes()
        with pytest.raises(keyloom.Error, match="is given a vector"):
            session.run(read("x3"))
    y = keyloom.Client(program, secret_key=read("private")).decrypt(answer)
    np.testing.assert_allclose(y, rows.prod(axis=1) + 1, atol=1e-5)
