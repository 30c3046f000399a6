"""Runs every operation in OpenFHE and in Keyloom, and fails unless residues, levels and scales agree."""

import argparse
import importlib.metadata
import json
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path
from typing import Any

import numpy as np
import openfhe  # type: ignore[import-not-found]
from client import User, parameters
from operations import Script

RELEASE = importlib.metadata.version("openfhe")[:5]
TECHNIQUES = ["FLEXIBLEAUTOEXT", "FLEXIBLEAUTO", "FIXEDAUTO", "FIXEDMANUAL"]
TOLERANCE = 1e-4
CLOCK_HZ = 300e6


class Keyloom:
    """The command line, in the user's folder."""

    def __init__(self, user: User, options: argparse.Namespace) -> None:
        self.user, self.options = user, options

    def call(self, *words: str) -> Any:
        command = [self.options.keyloom, *words, "--json", "--params", "context"]
        command += ["--insecure"] if self.options.log_n else []
        # These files may not show their release.
        if RELEASE[:3] in ("1.4", "1.5") or (RELEASE, words[0]) == ("1.3.0", "encrypt"):
            command += ["--openfhe", RELEASE]
        done = subprocess.run(
            command, cwd=self.user.folder, capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            sys.exit(done.stderr)
        return json.loads(done.stdout)

    def run(self, text: str, inputs: list[str], outputs: list[str], method: str, on: str) -> Any:
        (self.user.folder / "program").write_text(text)
        words = ["run", "program", "--hw", self.options.hw, "--on", on, "--method", method]
        words += ["--keys", "relin", "--keys", "rotation"]
        words += [f"--input={name}={name}" for name in inputs]
        return self.call(*words, *(f"--output={name}={name}" for name in outputs))


def holds(user: User, ciphertext: Any, numbers: Any) -> bool:
    values = user.decrypt(ciphertext)
    return values is not None and np.allclose(values[: len(numbers)], numbers, 0, TOLERANCE)


def compare(keyloom: Keyloom, script: Script, method: str) -> tuple[str, Any]:
    """Where OpenFHE's own result has the wrong value, ours must have the right one instead."""
    user, corrected = keyloom.user, 0
    report = keyloom.run(script.text(), script.inputs, [*script.steps], method, keyloom.options.on)
    for name, line in script.steps.items():
        ours, theirs = user.load(name), script.values[name]
        if not holds(user, ours, theirs.numbers):
            sys.exit(f"error: under {method}, `{name} = {line}` has the wrong values")
        if user.digest(ours) != user.digest(theirs.held):
            if holds(user, theirs.held, theirs.numbers):
                sys.exit(f"error: under {method}, `{name} = {line}` differs from OpenFHE's result")
            corrected += 1
    if report["method"] != method != "adaptive":
        sys.exit(f"error: {method} was asked for, and {report['method']} was used")
    verdict = f"{len(script.steps) - corrected} of {len(script.steps)} results identical"
    verdict += f", and {corrected} right where OpenFHE's are wrong" if corrected else ""
    return f"{verdict}, {report['cycles']} cycles", report


def check_formulas(keyloom: Keyloom, script: Script) -> None:
    """OpenFHE must be able to go on computing with their results."""
    user, context = keyloom.user, keyloom.user.context
    x, low, weights = script.values["x"], script.values["x1"].numbers, script.weights
    formulas = {
        "x * x1 + 0.3 * x - 1": x.numbers * low + 0.3 * x.numbers - 1,
        "rotate(x * weights, -1) + conj(x1)": np.roll(x.numbers * weights, 1) + low,
        "x^3 / 2 + x1": x.numbers**3 / 2 + low,
        "3 * x - x1": 3 * x.numbers - low,
        "0.5 * rotate(x, 1) + 0.25 * rotate(x, -2)": np.roll(x.numbers, -1) / 2
        + np.roll(x.numbers, 2) / 4,
    }
    names = [f"f{index}" for index in range(len(formulas))]
    lines = [f"{name} = {formula}\noutput {name}" for name, formula in zip(names, formulas)]
    text = "\n".join(["input x\ninput x1\nweights = plain weights.csv", *lines])
    keyloom.run(text, ["x", "x1"], names, "adaptive", "emulator")
    for name, (formula, numbers) in zip(names, formulas.items()):
        result = user.load(name)
        partner = user.encrypt("partner", x.numbers, result.GetLevel())
        product = context.EvalMult(result, partner)
        if not (
            holds(user, context.EvalAdd(result, partner), numbers + x.numbers)
            and holds(user, context.EvalAdd(product, 0.5), numbers * x.numbers + 0.5)
        ):
            sys.exit(f"error: OpenFHE can't go on with the result of `{formula}`")


def check_client(keyloom: Keyloom, script: Script) -> None:
    """Each side must decrypt what the other encrypts, and Keyloom a product of three polynomials."""
    user, x = keyloom.user, script.values["x"]
    keyloom.call("encrypt", "weights.csv", "--key", "public", "--out", "ours")
    product = user.context.EvalMultNoRelin(user.load("ours"), x.held)
    user.save("product", product)
    values = keyloom.call("decrypt", "product", "--key", "secret")["values"]
    expected = script.weights * x.numbers
    if not (holds(user, product, expected) and np.allclose(values, expected, 0, TOLERANCE)):
        sys.exit("error: the two clients disagree")


def race(keyloom: Keyloom, slots: int, title: str) -> None:
    """Times one operation at a time, on inputs that need no rescale first."""
    user = keyloom.user
    level = int(keyloom.options.technique == "FLEXIBLEAUTOEXT")
    for line in "mul x y", "rotate x 1":
        script = Script(user, slots, is_manual=False)
        x, y = (script.values[script.input(name, level)].held for name in "xy")
        script.step(line)
        call, other = (user.context.EvalMult, y) if "mul" in line else (user.context.EvalRotate, 1)
        timer = timeit.Timer("call(x, other)", globals={"call": call, "x": x, "other": other})
        seconds = statistics.median(timer.repeat(repeat=7, number=1))
        for method in keyloom.options.methods:
            verdict, report = compare(keyloom, script, method)
            print(
                f"{title}, {method}, `{line}`: {verdict}, "
                f"{1e3 * report['cycles'] / CLOCK_HZ:.2f} ms at 300 MHz; "
                f"OpenFHE takes {1e3 * seconds:.0f} ms",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keyloom", type=lambda path: Path(path).resolve())
    parser.add_argument("--hw", default="small-wide")
    parser.add_argument("--on", default="rtl")
    parser.add_argument("--methods", nargs="+", default=["hks", "klss"])
    parser.add_argument("--technique", choices=TECHNIQUES, default=TECHNIQUES[0])
    parser.add_argument("--depth", type=int, default=4, help="from 4 up, there are three digits")
    parser.add_argument("--scale-bits", type=int)
    parser.add_argument("--batch", type=int)
    parser.add_argument("--log-n", type=int, help="a ring of this size, however insecure")
    parser.add_argument("--form", choices=["BINARY", "JSON"], default="BINARY")
    parser.add_argument("--race", action="store_true", help="time a product and a rotation")
    options = parser.parse_args()

    chosen = parameters(
        options.depth,
        options.log_n,
        ScalingTechnique=getattr(openfhe, options.technique),
        ScalingModSize=options.scale_bits,
        BatchSize=options.batch,
    )
    with tempfile.TemporaryDirectory() as folder:
        user = User(Path(folder), chosen, getattr(openfhe, options.form))
        user.make_keys([1] if options.race else [1, -2, user.conjugation])
        keyloom, slots = Keyloom(user, options), options.batch or user.n // 2
        title = (
            f"OpenFHE {RELEASE}, {options.technique}, depth {options.depth}, N = {user.n}, "
            f"{slots} slots, {options.form}, {options.hw}, {options.on}"
        )
        if options.race:
            return race(keyloom, slots, title)
        script = Script(user, slots, options.technique == "FIXEDMANUAL")
        script.every_operation(options.depth)
        for method in options.methods:
            print(f"{title}, {method}: {compare(keyloom, script, method)[0]}", flush=True)
        check_formulas(keyloom, script)
        check_client(keyloom, script)


if __name__ == "__main__":
    main()
