"""The names and arguments that earlier releases had, which `released.txt` lists, are all still there."""

import inspect
from collections.abc import Mapping
from functools import reduce
from pathlib import Path

import pytest

import keyloom

LINES = (Path(__file__).parent / "released.txt").read_text().splitlines()
RELEASED = [line for line in LINES if not line.startswith("#")]
POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def find(path):
    return reduce(getattr, path, keyloom)


@pytest.fixture(scope="module")
def instances(layer):
    """One of each class that sets attributes as it is made."""
    with layer.session() as session:
        result = session.run(x=layer.inputs[0])
    cost, client = layer.exe.cost(), layer.client
    objects = [
        *(layer.program, layer.exe, client, client.eval_keys, client.public_key, client.secret_key),
        *(session, result, result.figures, result["y"], cost, cost.outputs["y"]),
        keyloom.Program("toy").input("x"),
        *(kind("why") for kind in (keyloom.Error, keyloom.Failure, keyloom.Warning)),
    ]
    return {type(instance).__name__: instance for instance in objects}


@pytest.mark.parametrize("line", [line for line in RELEASED if "(" in line])
def test_every_released_call_is_still_valid(line):
    name, _, arguments = line.partition("(")
    then = inspect.signature(eval(f"lambda {arguments[:-1]}: None")).parameters
    now = inspect.signature(find(name.split("."))).parameters
    for position, old in enumerate(then.values()):
        is_positional = old.kind in POSITIONAL
        new = list(now.values())[position] if is_positional else now[old.name]
        assert new.kind == old.kind or new.kind == new.POSITIONAL_OR_KEYWORD, old
        assert new.name == old.name or old.kind == old.POSITIONAL_ONLY, old
        assert old.default is old.empty or new.default == old.default, old
    for new in now.values():
        is_optional = new.default is not new.empty or new.kind in (
            new.VAR_POSITIONAL,
            new.VAR_KEYWORD,
        )
        assert is_optional or new.name in then, new


@pytest.mark.parametrize("line", [line for line in RELEASED if ":" in line])
def test_every_released_attribute_is_still_there(line, instances):
    name, _, attributes = line.partition(":")
    owner = instances.get(name, find(name.split(".")))
    # A property may refuse this instance, and a figure may come from `__getattr__`.
    unlisted = set(attributes.split()) - set(dir(owner))
    assert [attribute for attribute in unlisted if not hasattr(owner, attribute)] == []


def test_errors_and_results_keep_their_bases():
    assert issubclass(keyloom.Failure, keyloom.Error)
    assert issubclass(keyloom.Warning, UserWarning)
    assert issubclass(keyloom.Cost, keyloom.Figures)
    assert issubclass(keyloom.Result, Mapping)
