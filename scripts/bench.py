"""Measure everything in docs/performance.md, and write its tables and plots again.

Each table lies between a pair of comments that name it, there or in the README.
"""

import argparse
import hashlib
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import floors

Result = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "build" / "bench"
PAGES = [ROOT / "docs" / "performance.md", ROOT / "README.md"]
TOP_LEVELS = {"toy": 5, "set-1": 8, "set-2": 38, "set-3": 25, "wide-1": 19, "wide-2": 23}
SETS = ["set-1", "set-2", "set-3"]
WIDE_SETS = ["wide-1", "wide-2"]
OPERATIONS = ["mult", "rotate"]
METHODS = ["hks", "klss"]

# The rows that run in RTL. The emulator gives the others.
IN_RTL = [
    *product(["u280-fast"], ["set-2"], OPERATIONS, ["hks"]),
    ("u280-fast-half", "set-2", "mult", "hks"),
    *product(["u280-wide"], ["wide-2"], OPERATIONS, ["hks"]),
    ("u280-wide", "wide-1", "mult", "klss"),
]
PAPER_PER_SECOND = {"mult": 763, "rotate": 793}
HERTZ = 300e6


@dataclass(frozen=True)
class Keyloom:
    """The command. Its results are kept, so that an interrupted run can resume."""

    path: str
    # Of the binary. A result is reused only for the same binary, arguments and files.
    digest: str

    def __call__(self, *words: object) -> Result:
        arguments = [str(word) for word in words]
        files = [(WORK / word).read_text() for word in arguments if (WORK / word).is_file()]
        key = json.dumps([self.digest, arguments, files]).encode()
        kept = WORK / f"{hashlib.sha256(key).hexdigest()}.json"
        if not kept.exists():
            print("keyloom", *arguments, file=sys.stderr)
            run = subprocess.run(
                [self.path, *arguments, "--json"],
                cwd=WORK,
                capture_output=True,
                text=True,
                check=False,
            )
            # A result that is not bit-exact fails too.
            if run.returncode != 0:
                sys.exit(run.stderr)
            # An interrupted write, or another thread's, must not be taken for a result.
            with tempfile.NamedTemporaryFile("w", dir=WORK, delete=False) as whole:
                whole.write(run.stdout)
            Path(whole.name).replace(kept)
        result: Result = json.loads(kept.read_text())
        return result

    def bench(
        self, op: str, hw: str, params: str, method: str, on: str, level: int | None = None
    ) -> Result:
        at = TOP_LEVELS[params] if level is None else level
        return self(
            "bench",
            op,
            "--hw",
            hw,
            "--params",
            params,
            "--on",
            on,
            "--method",
            method,
            "--level",
            at,
            "--seed",
            1,
        )

    def cost(self, name: str, lines: Iterable[str], hw: str, params: str, method: str) -> Result:
        (WORK / name).write_text("\n".join(lines))
        return self("cost", name, "--hw", hw, "--params", params, "--method", method)


def table(header: Sequence[str], labels: int, rows: Iterable[Sequence[object]]) -> str:
    """The first columns are labels, and the others figures."""
    rule = ["---"] * labels + ["---:"] * (len(header) - labels)
    cells = [[f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row] for row in rows]
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, rule, *cells])


def operations(keyloom: Keyloom, hw: str, cases: Sequence[tuple[str, str, str]]) -> str:
    def row(case: tuple[str, str, str]) -> list[object]:
        params, op, method = case
        on = "rtl" if (hw, *case) in IN_RTL else "emulator"
        result = keyloom.bench(op, hw, params, method, on)
        # Wide lanes are the only others that take every set.
        other = "u280-wide" if hw == "u280" or params in WIDE_SETS else "u280"
        reference = keyloom.bench(op, other, params, "hks", "emulator")
        if result["output_sha256"] != reference["output_sha256"]:
            sys.exit(f"{case} on {hw} differs from HKS on {other}")
        model = keyloom("model", "--hw", hw, "--params", params)
        floor = floors.floor(hw, method, keyloom("params", params), model)
        if floor > result["cycles"]:
            sys.exit(f"{case} on {hw} is faster than its floor, so floors.py counts too much")
        converter = result["profile"].get("converter", {"engine": {"busy": 0}})
        return [
            f"`{params}`",
            op,
            method.upper(),
            "RTL" if on == "rtl" else on,
            result["cycles"],
            f"{floor / 1000:,.0f}k",
            f"{result['cycles'] / floor:.2f}",
            f"{result['profile']['engines'][0]['busy'] / result['cycles']:.1%}",
            f"{converter['engine']['busy'] / result['cycles']:.1%}",
            f"{result['hbm_read_bytes'] / 2**20:.0f}",
            f"{result['spill_bytes'] / 2**20:.0f}",
            f"{result['precision_bits']:.1f}",
        ]

    header = [
        "set",
        "operation",
        "method",
        "obtained by",
        "cycles",
        "floor",
        "ratio",
        "compute busy",
        "converter busy",
        "MiB read",
        "MiB spilled",
        "bits",
    ]
    with ThreadPoolExecutor(2) as pool:
        return table(header, 4, pool.map(row, cases))


def u280(keyloom: Keyloom) -> str:
    return operations(keyloom, "u280", list(product(SETS, OPERATIONS, METHODS)))


def u280_fast(keyloom: Keyloom) -> str:
    return operations(keyloom, "u280-fast", list(product(["set-1", "set-2"], OPERATIONS, ["hks"])))


def u280_fast_half(keyloom: Keyloom) -> str:
    return operations(keyloom, "u280-fast-half", list(product(["set-2"], OPERATIONS, ["hks"])))


def u280_wide(keyloom: Keyloom) -> str:
    cases = [*product(["wide-1"], OPERATIONS, METHODS), *product(["wide-2"], OPERATIONS, ["hks"])]
    return operations(keyloom, "u280-wide", cases)


def beside_seal(keyloom: Keyloom) -> str:
    timing = [str(ROOT / "scripts" / "time-seal"), "wide-1"]
    times = json.loads(subprocess.run(timing, check=True, stdout=subprocess.PIPE).stdout)
    cycles = keyloom.bench("mult", "u280-wide", "wide-1", "klss", "rtl")["cycles"]
    cpu = "CPU time on one core"
    rows = [
        [f"Microsoft SEAL {times['seal_version']}", cpu, "", f"{times['seal_ms']:.0f} ms"],
        *(
            [f"The golden model, by {m.upper()}", cpu, "", f"{times[f'golden_{m}_ms']:.0f} ms"]
            for m in METHODS
        ),
        [
            "`u280-wide`, by KLSS",
            "RTL, bit-exact, at an assumed 300 MHz",
            cycles,
            f"{cycles / HERTZ * 1e3:.2f} ms",
        ],
    ]
    return table(["one `wide-1` multiplication", "obtained by", "cycles", "time"], 2, rows)


def headline(keyloom: Keyloom) -> str:
    def cell(hw: str, op: str) -> str:
        in_rtl = (hw, "set-2", op, "hks") in IN_RTL
        cycles = keyloom.bench(op, hw, "set-2", "hks", "rtl" if in_rtl else "emulator")["cycles"]
        label = "RTL" if in_rtl else "emulator"
        return f"{cycles:,} cycles ({label}), {HERTZ / cycles:.0f} a second"

    def row(hw: str) -> list[str]:
        expected = json.loads((ROOT / "expected" / f"{hw}-on-u280.json").read_text())
        inside = "yes" if expected["within_guidelines"] else "no"
        return [f"`{hw}`", inside, *(cell(hw, op) for op in OPERATIONS)]

    rows = [row(hw) for hw in ["u280", "u280-fast", "u280-fast-half"]]
    paper = [
        f"{HERTZ / rate / 1e3:.0f}k cycles, {rate} a second" for rate in PAPER_PER_SECOND.values()
    ]
    return table(
        ["`set-2`", "inside AMD's guidelines (Yosys)", "multiply", "rotate"],
        2,
        [*rows, ["the paper, as printed", "", *paper]],
    )


def choices(keyloom: Keyloom) -> str:
    rows = []
    narrow = product(["u280", "u280-fast"], ["toy", *SETS])
    for hw, params in [*narrow, *product(["u280-wide"], WIDE_SETS)]:
        levels = keyloom("model", "--hw", hw, "--params", params)["levels"]
        worst = 0.0
        for entry in levels:
            lines = [f"input x level {entry['level']} scale 1", "y = rotate x 1", "output y"]
            cycles = {
                m: keyloom.cost(f"rotate-{entry['level']}.txt", lines, hw, params, m)["cycles"]
                for m in METHODS
            }
            worst = max(worst, cycles[entry["choice"]] / min(cycles.values()) - 1)
        klss = [str(entry["level"]) for entry in levels if entry["choice"] == "klss"]
        span = (
            f"{klss[0]} to {klss[-1]}"
            if len(klss) > 2 and int(klss[-1]) - int(klss[0]) + 1 == len(klss)
            else ", ".join(klss)
        )
        rows.append([f"`{hw}`", f"`{params}`", span or "none", f"{worst:.1%}"])
    return table(
        [
            "hardware",
            "set",
            "levels that take KLSS (model)",
            "worst loss to the better method (emulator)",
        ],
        3,
        rows,
    )


def chain(keyloom: Keyloom) -> str:
    steps = ["x = mul x y", "x = rescale x"] * TOP_LEVELS["set-3"]
    lines = ["input x", "input y", *steps, "output x"]
    results = {
        method: keyloom.cost("chain.txt", lines, "u280", "set-3", method)
        for method in [*METHODS, "adaptive"]
    }
    rows = [
        [
            f"`{method}`",
            result["cycles"],
            f"{result['cycles'] / results['adaptive']['cycles']:.3f}",
            *map(result["switches"].get, METHODS),
        ]
        for method, result in results.items()
    ]
    return table(
        ["method", "cycles (emulator)", "against adaptive", "HKS switches", "KLSS switches"],
        1,
        rows,
    )


def accuracy(keyloom: Keyloom) -> str:
    ops = [(op, "hks") for op in ["add", "ntt", "rescale", "keyswitch", "mult", "rotate"]]
    ops += [("mult", "klss"), ("rotate", "klss")]
    sweep = [("4", "toy", [1, 3, 5]), ("16", "toy", [1, 3, 5]), ("16", "set-1", [1, 5])]
    sweep += [("64", "set-1", [1, 4]), ("256", "set-1", [1, 4])]
    sweep += [("16 wide", "toy-wide", [1, 3, 5]), ("256 wide", "wide-1", [1, 4])]
    rows = []
    for units, params, levels in sweep:
        hw = f"{units.replace(' ', '-')}.toml"
        count, _, word = units.partition(" ")
        (WORK / hw).write_text(f"units = {count}\nword = '{word or 'narrow'}'")
        emulator, model = [], []
        for (op, method), level in product(ops, levels):
            rtl = keyloom.bench(op, hw, params, method, "rtl", level)["cycles"]
            emulator.append(
                abs(keyloom.bench(op, hw, params, method, "emulator", level)["cycles"] - rtl)
            )
            predicted = keyloom("model", "--hw", hw, "--params", params, "--op", op)["levels"]
            cycles = next(
                entry[f"{method}_cycles"] for entry in predicted if entry["level"] == level
            )
            model.append(abs(cycles / rtl - 1))
        at = ", ".join(map(str, levels))
        rows.append(
            [
                units,
                f"`{params}`",
                at,
                len(model),
                max(emulator),
                f"{statistics.mean(model):.1%}",
                f"{max(model):.1%}",
            ]
        )
    header = [
        "units",
        "set",
        "levels",
        "runs in RTL",
        "emulator's worst error, cycles",
        "model's mean error",
        "model's worst error",
    ]
    return table(header, 3, rows)


def plots(keyloom: Keyloom) -> None:
    for hw, params in [*product(["u280"], SETS), ("u280-wide", "wide-1")]:
        plot = ROOT / "docs" / "images" / f"{params}.svg"
        command = [keyloom.path, "model", "--hw", hw, "--params", params, "--plot", str(plot)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


TABLES: dict[str, Callable[[Keyloom], str]] = {
    "u280": u280,
    "u280-fast": u280_fast,
    "u280-fast-half": u280_fast_half,
    "u280-wide": u280_wide,
    "seal": beside_seal,
    "headline": headline,
    "choices": choices,
    "chain": chain,
    "accuracy": accuracy,
}


def publish(name: str, text: str) -> None:
    opening, closing = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    for page in PAGES:
        before, found, rest = page.read_text().partition(opening)
        if found:
            page.write_text(f"{before}{opening}{text}\n{rest[rest.index(closing) :]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("keyloom", type=Path, help="the command to measure")
    parser.add_argument(
        "--only", action="append", choices=TABLES, help="a table to write; by default, all"
    )
    parser.add_argument("--resume", action="store_true", help="reuse this binary's earlier results")
    arguments = parser.parse_args()

    WORK.mkdir(parents=True, exist_ok=True)
    for kept in [] if arguments.resume else WORK.glob("*.json"):
        kept.unlink()
    binary = arguments.keyloom.resolve()
    keyloom = Keyloom(str(binary), hashlib.sha256(binary.read_bytes()).hexdigest())
    plots(keyloom)
    for name in arguments.only or TABLES:
        text = TABLES[name](keyloom)
        print(f"{text}\n")
        publish(name, text)


if __name__ == "__main__":
    main()
