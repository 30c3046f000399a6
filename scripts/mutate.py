"""Inject single faults into the generated SystemVerilog, and see which ones the tests catch.

The tests run unchanged, with mutants.py as their Verilator and with a cache of their own.
"""

import argparse
import json
import os
import random
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from mutants import PACKAGE, Fault, faults

WORK = Path("build/mutants").resolve()
USED, BUILT = WORK / "used", WORK / "built"
REQUIRED_SHARE = 0.95


@dataclass
class Test:
    program: str
    folder: Path
    name: str
    seconds: float = 0
    tried: int = 0
    caught: int = 0

    def passes(self, mutant: int, timeout: float | None = None) -> bool:
        environment = os.environ | {
            "KEYLOOM_MUTANT": str(mutant),
            "KEYLOOM_MUTANT_USED": str(USED),
        }
        with subprocess.Popen(
            [self.program, "--exact", self.name],
            cwd=self.folder,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            try:
                return process.wait(timeout) == 0
            except subprocess.TimeoutExpired:
                return False
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)

    def is_useful(self) -> bool:
        """Runs it with no fault, again if that built a model, and notes how long it takes."""
        for mark in (USED, BUILT):
            mark.unlink(missing_ok=True)
        began = time.monotonic()
        if not self.passes(0):
            sys.exit(f"error: {self.name} fails with no fault")
        self.seconds = time.monotonic() - began
        return USED.exists() and (not BUILT.exists() or self.is_useful())

    def cost(self) -> float:
        """The expected seconds for each fault that it catches."""
        return self.seconds * (self.tried + 2) / (self.caught + 1)


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def generated(keyloom: str, name: str, *options: str) -> list[list[Fault]]:
    """The possible faults in each file of a design."""
    output(keyloom, "generate", *options, "--out", str(WORK / name))
    paths = sorted((WORK / name).glob("*.sv"))
    return [faults(path) for path in paths if not path.stem.endswith("_tb")]


def apart(candidates: list[Fault], fault: Fault) -> list[Fault]:
    return [other for other in candidates if other.end <= fault.start or fault.end <= other.start]


def sample(files: list[list[Fault]], count: int, seed: int) -> list[Fault]:
    """Takes from each file in turn, so that small modules get their share."""
    generator = random.Random(seed)
    chosen: list[Fault] = []
    while len(chosen) < count and any(files):
        for left in filter(None, files):
            chosen.append(generator.choice(left))
            left[:] = apart(left, chosen[-1])
    return chosen[:count]


def choose(keyloom: str, count: int, seed: int) -> list[Fault]:
    """A sixth in what only each of two other groups of designs has, and the rest in `small`."""
    WORK.mkdir(parents=True, exist_ok=True)
    (WORK / "two-cores.toml").write_text("units = 8\ncores = 2\n")
    (WORK / "order.txt").write_text(str(list(reversed(range(40)))))
    (WORK / "converter.toml").write_text("units = 8\nword = 'wide'\nconverter = true\n")
    block = ["--block", "permutation", "--lanes", "8", "--order", str(WORK / "order.txt")]
    two_cores = generated(keyloom, "two-cores", "--hw", str(WORK / "two-cores.toml"))
    groups = [
        (generated(keyloom, "small", "--hw", "small"), count - count // 6 * 4),
        (two_cores + generated(keyloom, "permutation", *block), count // 6),
        (generated(keyloom, "wide", "--hw", "small-wide"), count // 6),
        (generated(keyloom, "fast", "--hw", "small-fast"), count // 6),
        (generated(keyloom, "converter", "--hw", str(WORK / "converter.toml")), count // 6),
    ]

    chosen: list[Fault] = []
    seen: set[str] = set()
    for files, share in groups:
        names = {fault.name for fault in chosen}
        own = {fault.name for file in files for fault in file}
        for file in files:
            for fault in [fault for fault in file if fault.name in names]:
                file[:] = apart(file, fault)
            file[:] = [fault for fault in file if fault.name not in seen]
        chosen += sample(files, share, seed)
        seen |= own
    return chosen


def set_up(chosen: list[Fault]) -> None:
    tools = Path(os.environ["KEYLOOM_TOOLS"])
    listing = json.dumps({fault.name: number for number, fault in enumerate(chosen, 1)})
    mutants, cache, verilator = WORK / "mutants.json", WORK / "cache", WORK / "verilator"
    # Keyloom's cache knows only the sources as they are before the injection.
    injected = WORK / "injected"
    if not injected.exists() or injected.read_text() != listing + PACKAGE:
        shutil.rmtree(cache / "models", ignore_errors=True)
    injected.write_text(listing + PACKAGE)
    mutants.write_text(listing)
    if not cache.exists():
        cache.mkdir()
        (cache / "tools").symlink_to(tools)
    real = os.environ.get("KEYLOOM_VERILATOR") or tools / "bin/verilator"
    injector = shlex.join([sys.executable, str(Path(__file__).with_name("mutants.py")), str(real)])
    verilator.write_text(
        f'#!/bin/sh\n[ "$1" = --cc ] || exec {shlex.quote(str(real))} "$@"\n'
        f": >{shlex.quote(str(BUILT))}\n"
        f'PYTHONPATH={shlex.quote(str(tools / "slang"))} exec {injector} "$@"\n'
    )
    verilator.chmod(0o755)
    os.environ.update(
        KEYLOOM_CACHE=str(cache), KEYLOOM_VERILATOR=str(verilator), KEYLOOM_MUTANTS=str(mutants)
    )


def simulating_tests(pattern: str) -> list[Test]:
    """The integration tests that load a model with faults in it. Running them also builds their models."""
    tests = []
    built = output(
        "cargo", "test", "--workspace", "--test", "suite", "--no-run", "--message-format=json"
    )
    for message in map(json.loads, built.splitlines()):
        if not message.get("executable") or message["target"]["kind"] != ["test"]:
            continue
        program, folder = message["executable"], Path(message["manifest_path"]).parent
        if folder.name not in ("sim", "host"):
            continue
        for line in output(program, "--list", "--format=terse").splitlines():
            test = Test(program, folder, line.removesuffix(": test"))
            if re.search(pattern, test.name) and test.is_useful():
                tests.append(test)
    return tests


def catcher(tests: list[Test], mutant: int) -> Test | None:
    for test in sorted(tests, key=Test.cost):
        test.tried += 1
        if not test.passes(mutant, timeout=120 + 20 * test.seconds):
            test.caught += 1
            return test
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keyloom", help="the program that generates the design")
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--only", type=int, nargs="+", help="try just the faults with these numbers"
    )
    parser.add_argument("--tests", default="", help="run just the tests whose names match this")
    options = parser.parse_args()

    chosen = choose(options.keyloom, options.count, options.seed)
    set_up(chosen)
    tests = simulating_tests(options.tests)
    numbers = options.only or range(1, len(chosen) + 1)
    caught = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        catchers = pool.map(lambda number: catcher(tests, number), numbers)
        for number, test in zip(numbers, catchers, strict=True):
            caught += test is not None
            verdict = f"caught by {test.name}" if test else "SURVIVED"
            print(f"{number:3} {chosen[number - 1].name}\n      {verdict}", flush=True)
    print(f"{len(tests)} tests caught {caught} of {len(numbers)} faults.")
    return 0 if caught >= REQUIRED_SHARE * len(numbers) else 1


if __name__ == "__main__":
    sys.exit(main())
