"""Runs the proofs. The arguments are those of scripts/prove."""

import json
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import induction
import reductions
from modules import HARDWARE, MODULES
from outcome import Failure

ROOT = Path(__file__).parents[2]
WORK = ROOT / "build" / "proofs"


def generate(keyloom: str, kind: str) -> Path:
    description, design = WORK / f"{kind}.toml", WORK / kind
    description.write_text(HARDWARE[kind])
    command = [keyloom, "generate", "--hw", str(description), "--out", str(design)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return design


def main() -> int:
    keyloom, shapes, *words = sys.argv[1:]
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    designs = {kind: generate(keyloom, kind) for kind in HARDWARE}
    proofs: dict[str, Callable[[], Iterator[str]]] = {}
    for module in MODULES:
        work = WORK / module.name.replace(" ", "-")
        proofs[module.name] = partial(induction.prove, module, designs[module.hardware], work)
    for shape in json.loads(Path(shapes).read_text()):
        proofs[f"reduction {shape['kind']} in {shape['of']}"] = partial(reductions.prove, shape)

    chosen = [name for name in proofs if not words or any(word in name for word in words)]
    if not chosen:
        print("error: no proof has such a name; there are", *proofs, sep="\n  ", file=sys.stderr)
        return 2
    failures = 0
    for name in chosen:
        print(name, flush=True)
        try:
            for line in proofs[name]():
                print(f"  {line}", flush=True)
        except Failure as failure:
            print(f"  FAILED: {failure}", flush=True)
            failures += 1
    print(f"{len(chosen) - failures} of {len(chosen)} proofs hold, and fail when broken")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
