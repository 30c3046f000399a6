"""Messages name Python's arguments and methods, never the command line's."""

import re
from pathlib import Path

import pytest

import keyloom
from keyloom._wording import reword

CRATES = "ckks compiler formats input machine python runtime sim tables tools"
# These hold only the arguments of other tools, or messages about the syntax of a program's text.
UNSEEN = re.compile(r"sim/src/verilator/|tools/src/|compiler/src/text/|/tests\.rs")
# Only `keygen --extend`, `encrypt --for` and a `bootstrap` line of a program's text lead to these.
COMMANDS_ALONE = re.compile(
    r"--extend makes a new|--column names one|--input (NAME|7)|bootstrap's line"
)
FOREIGN = re.compile(
    r"(^|[\s`])--[a-z]|`keyloom [a-z]|\bkeygen\b|`(input|output|range|length|columns) [^=]"
    r"|\b(end|on|unlike) (this|the|a) lines?\b|'s line\b"
)


def sentences(repository):
    """The string literals of the Rust sources, with a 7 for whatever is filled in."""
    token = re.compile(r"""//[^\n]*|'(?:\\.|[^'\\])'|r#".*?"#|"((?:\\.|[^"\\])*)\"""", re.DOTALL)
    for crate in CRATES.split():
        for path in (repository / crate / "src").rglob("*.rs"):
            if not UNSEEN.search(path.as_posix()):
                source = path.read_text().partition("#[cfg(test)]\nmod tests")[0]
                for literal in filter(None, token.findall(source)):
                    yield re.sub(r"\{[^{}]*\}", "7", re.sub(r"\\\n\s*", "", literal))


def test_no_sentence_of_the_sources_reaches_python_in_the_command_line_s_words(repository):
    foreign = [text for text in sentences(repository) if FOREIGN.search(text)]
    assert len(foreign) > 50
    reworded = [reword(text) for text in foreign if not COMMANDS_ALONE.search(text)]
    assert "\n".join(text for text in reworded if FOREIGN.search(text)) == ""


def program_of(formula, params="toy-wide", **declared):
    program = keyloom.Program(params)
    program.output("y", formula(program.input("x", **declared)))
    return program


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: program_of(keyloom.sigmoid).compile(), '`input("x", range=(-1, 1))`'),
        (lambda: program_of(keyloom.sigmoid).compile(), "`.within(low, high)`"),
        (lambda: program_of(lambda x: x**4096).compile(), "`Program.choose_params()`"),
        (lambda: program_of(lambda x: -x).compile("small"), '`hw="small-wide"`'),
        (lambda: keyloom.Session(program_of(lambda x: -x).compile(), card=0), '`on="board"`'),
        (
            lambda: keyloom.Client(program_of(lambda x: -x, range=(0, 1))).encrypt([10]),
            "`range=(0, 10)`",
        ),
    ],
)
def test_help_names_python_s_arguments(call, words):
    with pytest.raises(keyloom.Error) as refused:
        call()
    assert words in refused.value.help and words in str(refused.value)


def test_help_for_a_line_of_text_keeps_the_text_s_words():
    Path("p.kl").write_text("input x\ny = sigmoid(x)\noutput y")
    with pytest.raises(keyloom.Error, match="`input x range -1 1`"):
        keyloom.Program.load("p.kl", "toy-wide").compile()
