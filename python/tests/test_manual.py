"""The manual's code and the example, as a reader would run them."""

import re
from pathlib import Path

import pytest


def code_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def test_the_first_program(python, repository):
    # Under wide-1 it takes over half a minute, so that is left to `make check-install`.
    first = code_blocks(repository / "docs/python.md")[0].replace('"wide-1"', '"set-1"')
    check = "print(abs(y - 1 / (1 + np.exp(-(W @ values + b)))).max())"
    cycles, error = python("-c", first + check).split()
    assert int(cycles) > 0 and float(error) < 1e-3


def test_the_rest_of_the_page(python, repository):
    rest = code_blocks(repository / "docs/python.md")[1:]
    printed = python("-c", "\n".join(["import numpy as np, keyloom", *rest]), tools=["tenseal"])
    assert f"# {printed.splitlines()[-1]}\n" in rest[-1]


def test_the_readme(python, repository):
    (code,) = code_blocks(repository / "README.md")
    assert f"# {python('-c', code)}" in code


def test_the_network_scores_as_scikit_learn_does(python, repository):
    printed = python(repository / "examples/python/network.py")
    clear, encrypted, error = map(float, re.findall(r": (\S+)\n", printed.split("\n\nOf ")[1]))
    assert clear > 130 and encrypted == pytest.approx(clear, abs=1) and error < 2**-8
    assert Path("errors.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_on_tensors(python, repository):
    (code,) = code_blocks(repository / "docs/tensors.md")
    assert round(float(python("-c", code + "print(total)"))) == 90
