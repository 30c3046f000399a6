"""Runs every operation in SEAL and in Keyloom, and fails unless the results are the same bytes."""

import argparse
import json
import random
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import seal
from library import User

METHODS = ["hks", "klss", "adaptive"]

# A line of a program, without its name, and what SEAL makes of it.
Steps = dict[str, tuple[str, seal.Ciphertext]]


def seeded(user: User, name: str, generator: int, numbers: random.Random) -> seal.Ciphertext:
    """seal-python loads seeded files but can't write them, so this puts a seed in place of x's c1."""
    whole = (user.folder / "x").read_bytes()

    def wrap(body: bytes) -> bytes:
        return whole[:8] + struct.pack("<Q", 16 + len(body)) + body

    fields, residues = whole[16:89], whole[113:]
    array = struct.pack("<Q", len(residues) // 16) + residues[: len(residues) // 2]
    seed = bytes([generator]) + numbers.randbytes(64)
    (user.folder / name).write_bytes(wrap(fields + wrap(array) + wrap(seed)))
    return user.load(name)


def every_operation(
    user: User, inputs: dict[str, seal.Ciphertext], numbers: random.Random
) -> Steps:
    evaluator, x, y = user.evaluator, inputs["x"], inputs["y"]
    weights = [numbers.uniform(-1, 1) for _ in range(user.encoder.slot_count() - 5)]
    (user.folder / "weights.csv").write_text("\n".join(map(repr, weights)))
    inputs["blake"], inputs["shake"] = (
        seeded(user, "blake", 1, numbers),
        seeded(user, "shake", 2, numbers),
    )

    def plain(values: float | list[float], like: seal.Ciphertext) -> seal.Plaintext:
        return evaluator.mod_switch_to(user.encoder.encode(values, like.scale()), like.parms_id())

    steps: Steps = {
        "sum": ("add x y", evaluator.add(x, y)),
        "difference": ("sub x y", evaluator.sub(x, y)),
        "negated": ("neg x", evaluator.negate(x)),
        "unseeded": ("add blake shake", evaluator.add(inputs["blake"], inputs["shake"])),
    }
    if user.switches_keys:
        steps |= with_keys(user, x, y)
    name, base = ("rescaled", steps["rescaled"][1]) if user.switches_keys else ("y", y)
    for kind, operand, values in ("constant", "-0.3", -0.3), ("file", "weights", weights):
        encoded = plain(values, base)
        steps[f"plus_{kind}"] = (f"add {name} {operand}", evaluator.add_plain(base, encoded))
        steps[f"less_{kind}"] = (f"sub {name} {operand}", evaluator.sub_plain(base, encoded))
        steps[f"times_{kind}"] = (f"mul x {operand}", evaluator.multiply_plain(x, plain(values, x)))
    return steps


def with_keys(user: User, x: seal.Ciphertext, y: seal.Ciphertext) -> Steps:
    """The operations that need more than one prime."""
    evaluator = user.evaluator
    product = evaluator.relinearize(evaluator.multiply(x, y), user.relin)
    rescaled, dropped = evaluator.rescale_to_next(product), evaluator.mod_switch_to_next(y)
    steps: Steps = {
        "product": ("mul x y", product),
        "rescaled": ("rescale product", rescaled),
        "dropped": ("drop y", dropped),
        "squared": ("square dropped", evaluator.relinearize(evaluator.square(dropped), user.relin)),
        "met": ("add x dropped", evaluator.add(evaluator.mod_switch_to_next(x), dropped)),
        "rotated": ("rotate x 5", evaluator.rotate_vector(x, 5, user.galois)),
        "conjugated": ("conjugate rescaled", evaluator.complex_conjugate(rescaled, user.galois)),
    }

    # The rest run at the last level, where the two methods rank the other way round.
    name, last = "dropped", dropped
    while last.coeff_modulus_size() > 1:
        last = evaluator.mod_switch_to_next(last)
        steps[f"{name}_"] = (f"drop {name}", last)
        name += "_"
    steps["back"] = (f"rotate {name} -1", evaluator.rotate_vector(last, -1, user.galois))
    steps["composed"] = (f"rotate {name} 3", evaluator.rotate_vector(last, 3, user.galois))
    return steps


def describe(bits: list[int]) -> str:
    return (
        str(bits) if len(bits) <= 10 else f"{len(bits)} primes of {min(bits)} to {max(bits)} bits"
    )


def run(
    user: User, options: argparse.Namespace, method: str, names: list[str], steps: Steps
) -> int:
    """Compares one run's outputs with SEAL's, and returns its cycles."""
    command = [options.keyloom, "run", "program", "--json", "--method", method, "--params", "parms"]
    command += ["--hw", options.hw, "--on", options.on]
    command += ["--keys", "relin", "--keys", "galois"] if user.switches_keys else []
    command += ["--insecure"] if options.insecure else []
    command += [f"--input={name}={name}" for name in names]
    command += [f"--output={name}={name}.{method}" for name in steps]
    # Some chains are too coarse to be of use, and their warnings would bury the results.
    finished = subprocess.run(command, cwd=user.folder, capture_output=True, text=True, check=False)
    if finished.returncode != 0:
        sys.exit(finished.stderr)
    report = json.loads(finished.stdout)
    for name, (line, expected) in steps.items():
        if (user.folder / f"{name}.{method}").read_bytes() != expected.to_string():
            sys.exit(f"error: under {method}, `{line}` differs from SEAL's result")
    switches = report["switches"]
    print(
        f"N = 2^{options.log_n}, {describe(options.bits)}, {options.hw}, {options.on}, "
        f"{method}: {len(steps)} of {len(steps)} results identical, {report['cycles']} cycles, "
        f"{switches['hks']} HKS and {switches['klss']} KLSS switches",
        flush=True,
    )
    return int(report["cycles"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keyloom", type=lambda path: Path(path).resolve())
    parser.add_argument("--hw", default="small")
    parser.add_argument("--on", default="rtl")
    parser.add_argument("--log-n", type=int, required=True)
    parser.add_argument("--bits", type=int, nargs="+", required=True, help="of each prime, P last")
    parser.add_argument("--scale-bits", type=int, help="by default, those of the prime before P")
    parser.add_argument("--distant", action="store_true", help="primes far from a power of two")
    parser.add_argument("--race", action="store_true", help="one rotation, which KLSS must win")
    parser.add_argument("--insecure", action="store_true", help="allow more primes than SEAL would")
    options = parser.parse_args()

    numbers = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        rotations = [5] if options.race else [5, -1, 4, 0]
        user = User(Path(folder), options.log_n, options.bits, rotations, options.distant)
        slots = range(user.encoder.slot_count())
        scale = 2.0 ** (options.scale_bits or options.bits[-2])
        inputs = {
            name: user.encrypt(name, [numbers.uniform(-1, 1) for _ in slots], scale)
            for name in (["x"] if options.race else ["x", "y"])
        }
        if options.race:
            rotated = user.evaluator.rotate_vector(inputs["x"], 5, user.galois)
            lines, steps = [], {"rotated": ("rotate x 5", rotated)}
        else:
            lines, steps = ["weights = plain weights.csv"], every_operation(user, inputs, numbers)
        lines += [f"input {name}" for name in inputs]
        lines += [f"{name} = {line}\noutput {name}" for name, (line, _) in steps.items()]
        (user.folder / "program").write_text("\n".join(lines))

        methods = METHODS[:2] if options.race else METHODS
        cycles = {method: run(user, options, method, list(inputs), steps) for method in methods}
    if options.race and cycles["klss"] >= cycles["hks"]:
        sys.exit("error: KLSS took no fewer cycles than SEAL's own method")


if __name__ == "__main__":
    main()
