"""Fills a folder with the fixtures of this release, so that tests of them need no OpenFHE."""

import gzip
import sys
from pathlib import Path

import openfhe  # type: ignore[import-not-found]
from check import RELEASE, TECHNIQUES, holds
from client import User, parameters
from operations import Script

SLOTS = 8


def record(folder: Path, technique: str, depth: int) -> User:
    """Keys that are there already are kept, so that two releases answer the same question."""
    chosen = parameters(depth, 10, ScalingTechnique=getattr(openfhe, technique), BatchSize=SLOTS)
    user = User(folder, chosen)
    if (folder / "secret").exists():
        user.load_keys()
    else:
        user.make_keys([1])
    script = Script(user, SLOTS, technique == "FIXEDMANUAL")
    script.sample(depth)
    (folder / "program").write_text(script.text())
    sound = {
        name: script.values[name].held
        for name in script.steps
        if holds(user, script.values[name].held, script.values[name].numbers)
    }
    digests = [f"{name} {user.digest(result)}\n" for name, result in sound.items()]
    (folder / f"{RELEASE}.sha256").write_text("".join(digests))
    return user


def in_json(user: User) -> None:
    user.form = openfhe.JSON
    user.save("context.json", user.context)
    user.context.SerializeEvalMultKey(user.path("relin.json"), user.form, user.secret.GetKeyTag())
    user.save("x.json", openfhe.DeserializeCiphertext(user.path("x"), openfhe.BINARY)[0])
    for path in user.folder.glob("*.json"):
        path.with_suffix(".json.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
        path.unlink()


def contexts(folder: Path) -> None:
    """Those that Keyloom refuses, wholly or in part, and one that is set up for bootstrapping."""
    composite = {"ScalingTechnique": openfhe.COMPOSITESCALINGAUTO, "RegisterWordSize": 32}
    bfv = openfhe.CCParamsBFVRNS()
    bfv.SetPlaintextModulus(65537)
    for name, chosen in {
        "bv": parameters(1, KeySwitchTechnique=openfhe.BV),
        "composite": parameters(1, **composite),
        "large": parameters(21, ScalingModSize=59),
        "bfv": bfv,
    }.items():
        user = User(folder, chosen)
        user.save(name, user.context)
    user = User(folder, parameters(20, 10))
    for feature in openfhe.ADVANCEDSHE, openfhe.FHE:
        user.context.Enable(feature)
    user.context.EvalBootstrapSetup([2, 2], [0, 0], SLOTS)
    user.save("bootstrapping", user.context)


def unusual(folder: Path) -> None:
    """Contexts of depth 0 and with BV, and files of keys that other contexts share. Each `x` is 1, 2."""
    folder.mkdir(exist_ok=True)
    openfhe.ClearEvalMultKeys()
    for scheme in openfhe.CCParamsBFVRNS, openfhe.CCParamsBGVRNS:
        chosen = scheme()
        chosen.SetPlaintextModulus(65537)
        chosen.SetSecurityLevel(openfhe.HEStd_NotSet)
        chosen.SetRingDim(16)
        context = User(folder, chosen).context
        context.EvalMultKeyGen(context.KeyGen().secretKey)
    small = {"ScalingTechnique": openfhe.FLEXIBLEAUTO, "BatchSize": 2}
    shared = User(folder / "shared", parameters(1, 10, NumLargeDigits=1, **small))
    shared.make_keys([])
    shared.make_keys([])
    shared.context.SerializeEvalMultKey(shared.path("relin"), shared.form, "")
    shared.context.Enable(openfhe.ADVANCEDSHE)
    shared.save("columns", shared.context.EvalSumColsKeyGen(shared.secret))
    shared.encrypt("x", [1, 2])
    for name, chosen in {
        "flat": parameters(0, 10, **small),
        "flat-ext": parameters(0, 10, BatchSize=2),
        "bv": parameters(1, 10, KeySwitchTechnique=openfhe.BV, **small),
    }.items():
        user = User(folder / name, chosen)
        user.make_keys([])
        user.encrypt("x", [1, 2])
        if name != "bv":
            (user.folder / "relin").unlink()


if __name__ == "__main__":
    fixtures = Path(sys.argv[1])
    if RELEASE < "1.5":
        record(fixtures / RELEASE, "FLEXIBLEAUTO", 1)
    else:
        record(fixtures / "three-digits", TECHNIQUES[0], 4)
        record(fixtures / "fixed", "FIXEDAUTO", 2)
    if RELEASE == "1.5.1":
        # At this depth 1.6 has a prime more in P, and crashes on these keys.
        in_json(record(fixtures / "manual", "FIXEDMANUAL", 1))
        contexts(fixtures / "contexts")
    if RELEASE == "1.6.1":
        unusual(fixtures / "unusual")
