"""Fixtures. `scripts/with-python` says where the command and the tools are."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import keyloom


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]


@pytest.fixture
def cli():
    """Runs the Rust binary, and gives its JSON."""

    def run(words, status=0):
        command = [os.environ["KEYLOOM"], *words.split(), "--json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def python():
    """Runs a script in a fresh interpreter, which also has these tools, and gives what it prints."""

    def run(*arguments, tools=()):
        folders = [os.path.join(os.environ["KEYLOOM_TOOLS"], tool) for tool in tools]
        path = os.pathsep.join([os.environ["PYTHONPATH"], *folders])
        done = subprocess.run(
            [sys.executable, *arguments],
            env={**os.environ, "PYTHONPATH": path},
            capture_output=True,
            text=True,
            check=False,
            timeout=600,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


class Layer:
    """A small program with rotations and a product, its client, and rows to give it."""

    def __init__(self):
        random = np.random.default_rng(1)
        self.W, self.b = random.uniform(-0.5, 0.5, (3, 4)), random.uniform(-0.5, 0.5, 3)
        self.rows = random.uniform(-1, 1, (12, 4))
        self.program = keyloom.Program("toy-wide")
        x = self.program.input("x", length=4, range=(-1, 1))
        self.program.output("y", self.formula(x))
        self.exe = self.program.compile(hw="small-wide")
        self.client = keyloom.Client(self.program, seed=1)
        self.inputs = [self.client.encrypt(row) for row in self.rows]
        with self.session() as session:
            self.expected = [session.run(x=x)["y"].to_bytes() for x in self.inputs]

    def formula(self, x):
        return (self.W @ x + self.b) ** 2

    def session(self, **options):
        return keyloom.Session(self.exe, self.client.eval_keys, **options)


@pytest.fixture(scope="session")
def layer():
    return Layer()
