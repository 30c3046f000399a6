"""Batches, devices, threads, forks and Ctrl-C."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import keyloom
from keyloom import _native, _waiting


def outputs(results):
    return [result["y"].to_bytes() for result in results]


def test_a_batch_gives_what_single_runs_do(layer):
    with layer.session() as session:
        results = session.map(layer.inputs)
        assert outputs(results) == layer.expected
        assert outputs(session.map({"x": x} for x in layer.inputs[:3])) == layer.expected[:3]
        assert session.map([]) == []
    assert {result.cycles for result in results} == {layer.exe.cost().cycles}
    obtained = [layer.client.decrypt(result["y"]) for result in results]
    np.testing.assert_allclose(obtained, [layer.formula(row) for row in layer.rows], atol=1e-5)


def test_a_batch_in_rtl(layer):
    with layer.session(on="rtl") as session:
        results = session.map(layer.inputs[:3])
    assert outputs(results) == layer.expected[:3]
    assert {result.cycles for result in results} == {layer.exe.cost().cycles}


def test_a_stream_is_one_item_ahead_and_loses_nothing_before_an_error(layer):
    taken = []

    def batch():
        for x in [*layer.inputs[:3], b"no ciphertext"]:
            taken.append(x)
            yield x

    with layer.session() as session:
        stream = session.imap(batch())
        first = next(stream)
        assert len(taken) == 2
        assert outputs([first, next(stream), next(stream)]) == layer.expected[:3]
        with pytest.raises(keyloom.Error, match="item 3 of the batch: expected a ciphertext"):
            next(stream)


def test_streams_runs_and_threads_may_share_a_session(layer):
    with layer.session() as session:
        next(session.imap(layer.inputs))
        forward, backward = session.imap(layer.inputs), session.imap(layer.inputs[::-1])
        for index in range(4):
            results = next(forward), session.run(layer.inputs[5]), next(backward)
            assert outputs(results) == [layer.expected[i] for i in (index, 5, -1 - index)]
        with ThreadPoolExecutor(3) as pool:
            batches = list(pool.map(session.map, [layer.inputs[i::3] for i in range(3)]))
    assert [outputs(batch) for batch in batches] == [layer.expected[i::3] for i in range(3)]
    with pytest.raises(keyloom.Error, match="closed"):
        next(forward)


def test_a_batch_may_mix_levels():
    program = keyloom.Program("toy-wide")
    program.output("y", program.input("x") ** 2)
    client = keyloom.Client(program, seed=1)
    fresh = client.encrypt([0.5])
    with keyloom.Session(program.compile(hw="small-wide"), client.eval_keys) as session:
        used = session.run(fresh)["y"]
        results = session.map([fresh, used, used, fresh])
    obtained = [client.decrypt(result["y"], 1)[0] for result in results]
    assert obtained == pytest.approx([0.25, 0.0625, 0.0625, 0.25])


def test_what_a_session_refuses(layer, monkeypatch):
    x = layer.inputs[0]
    with layer.session() as session:
        for call, cause in [
            (session.run, "no ciphertext is given for the input `x`"),
            (lambda: session.run(X=x), "did you mean `x`"),
            (lambda: session.run({"x": x}, x=x), "given twice"),
            (lambda: session.run(x=layer.rows[0]), "encrypt numbers with"),
            (lambda: session.map({"x": layer.inputs}), "a batch is a list"),
            (lambda: keyloom.Session(layer.exe), "key for .* is missing"),
            (lambda: layer.session(on="fpga"), "the values are rtl, emulator, board"),
            (lambda: layer.session(card=1), "are for a card"),
            (lambda: layer.session(on="board", card=-1), "expected an index"),
            (lambda: layer.session(on="board", timeout=0), "a positive number"),
            (lambda: layer.session(waveform="w.fst"), "only the RTL"),
            (lambda: layer.program.compile(method="fast"), "the values are hks"),
        ]:
            with pytest.raises(keyloom.Error, match=cause):
                call()
    monkeypatch.delenv("XILINX_XRT", raising=False)
    with pytest.raises(keyloom.Failure, match="XILINX_XRT is not set"):
        layer.session(on="board")


@pytest.mark.parametrize("in_a_job", [False, True])
def test_a_panic_is_an_error(in_a_job):
    with pytest.raises(keyloom.Failure, match="a bug of its own.*on purpose"):
        _waiting.wait(_native.panic_for_tests(in_a_job))


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts its background jobs with SIGINT ignored, and Python leaves it so."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("ctrl_c_is_heard")
def test_a_long_run_frees_the_gil_shows_progress_and_stops_on_ctrl_c(layer, monkeypatch):
    program = keyloom.Program("toy-wide")
    x = y = program.input("x", range=(-1, 1))
    for _ in range(4000):
        y = y.rotate(1) + x
    program.output("y", y)
    client, bar_is_shown = keyloom.Client(program, seed=1), threading.Event()

    class Terminal:
        def write(self, text):
            if "Running" in text and "instructions" in text and " 0/" not in text:
                bar_is_shown.set()

        def isatty(self):
            return True

        def flush(self):
            pass

    def press_ctrl_c():
        bar_is_shown.wait()
        os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr("sys.stderr", Terminal())
    monkeypatch.setattr(_waiting, "WATCHED_PACE", (0, 0))
    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with keyloom.Session(program.compile(hw="small-wide"), client.eval_keys, on="rtl") as session:
        with pytest.raises(KeyboardInterrupt):
            session.run(client.encrypt([1]))
        # The run would take many minutes, and its job ends only when the device has stopped.
        with pytest.raises(keyloom.Failure, match="the run was stopped"):
            _waiting.wait(session._job)


def test_a_session_goes_on_after_ctrl_c(layer, monkeypatch):
    def interrupted(job):
        job.stop()
        raise KeyboardInterrupt

    with layer.session() as session:
        stream = session.imap(layer.inputs)
        next(stream)
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(session, "_wait", interrupted)
            session.run(layer.inputs[7])
        assert outputs([session.run(layer.inputs[8]), *stream]) == [
            layer.expected[8],
            *layer.expected[1:],
        ]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_forked_processes_compute_and_do_not_share_their_randomness(layer):
    client = keyloom.Client(layer.program)
    client.encrypt(layer.rows[0])

    def child(name):
        client.encrypt(layer.rows[0]).save(f"{name}.ct")
        with layer.session() as session:
            session.run(layer.inputs[0])["y"].save(name)

    for name in "ab":
        process = multiprocessing.get_context("fork").Process(target=child, args=name, daemon=True)
        process.start()
        process.join(300)
        assert Path(name).read_bytes() == layer.expected[0]
    assert Path("a.ct").read_bytes() != Path("b.ct").read_bytes()


def test_too_little_memory_is_a_failure_with_the_size(python):
    script = """
import resource, keyloom
program = keyloom.Program("set-2")
x = program.input("x")
program.output("y", sum(x.rotate(steps) for steps in range(1, 40)))
exe, keys = program.compile(), keyloom.Client(program).eval_keys
pages = int(open("/proc/self/statm").read().split()[0])
limit = pages * resource.getpagesize() + exe.cost().hbm_bytes // 4
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
for call in lambda: keyloom.Session(exe, keys), keys.to_bytes:
    try:
        call()
    except keyloom.Failure as failure:
        print(failure)
"""
    lines = python("-c", script).splitlines()
    assert len(lines) == 2 and all("out of memory" in line and " MiB" in line for line in lines)


def test_ctrl_c_while_keys_are_saved_leaves_nothing(python):
    script = """
import os, signal, threading, keyloom
signal.signal(signal.SIGINT, signal.default_int_handler)
program = keyloom.Program("set-2")
x = program.input("x")
program.output("y", sum(x.rotate(steps) for steps in range(1, 100)))

def press_ctrl_c():
    while not (os.path.isdir("keys") and os.listdir("keys")):
        pass
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=press_ctrl_c, daemon=True).start()
try:
    keyloom.Client(program).save("keys")
except KeyboardInterrupt:
    print("stopped")
"""
    assert python("-c", script) == "stopped\n" and os.listdir() == []
