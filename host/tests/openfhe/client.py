"""A user of OpenFHE, who keeps a context, keys and ciphertexts in a folder."""

import hashlib
import re
import struct
from pathlib import Path
from typing import Any

import openfhe  # type: ignore[import-not-found]

# A ciphertext ends with its slots, level, degree and scale, among other fields, and an empty map.
FIELDS = slice(-48, -12)


def parameters(depth: int, log_n: int | None = None, **settings: Any) -> Any:
    """OpenFHE's defaults but for the `settings`, which are named as its setters are."""
    chosen = openfhe.CCParamsCKKSRNS()
    chosen.SetMultiplicativeDepth(depth)
    if log_n:
        settings |= {"SecurityLevel": openfhe.HEStd_NotSet, "RingDim": 1 << log_n}
    for name, value in settings.items():
        if value is not None:
            getattr(chosen, f"Set{name}")(value)
    return chosen


class User:
    """Has `context`, `secret`, `public`, `relin` and `rotation`."""

    def __init__(self, folder: Path, chosen: Any, form: Any = openfhe.BINARY) -> None:
        folder.mkdir(exist_ok=True)
        self.folder, self.form = folder, form
        self.context = openfhe.GenCryptoContext(chosen)
        for feature in openfhe.PKE, openfhe.KEYSWITCH, openfhe.LEVELEDSHE:
            self.context.Enable(feature)
        self.n: int = self.context.GetRingDimension()
        self.conjugation = 2 * self.n - 1

    def make_keys(self, steps: list[int]) -> None:
        pair = self.context.KeyGen()
        self.secret, self.public = pair.secretKey, pair.publicKey
        self.save("context", self.context)
        self.save("secret", self.secret)
        self.save("public", self.public)
        tag = self.secret.GetKeyTag()
        self.context.EvalMultKeyGen(self.secret)
        self.context.SerializeEvalMultKey(self.path("relin"), self.form, tag)
        if steps:
            self.context.EvalRotateKeyGen(self.secret, steps)
            self.context.SerializeEvalAutomorphismKey(self.path("rotation"), self.form, tag)

    def load_keys(self) -> None:
        self.secret, _ = openfhe.DeserializePrivateKey(self.path("secret"), self.form)
        self.context.DeserializeEvalMultKey(self.path("relin"), self.form)
        self.context.DeserializeEvalAutomorphismKey(self.path("rotation"), self.form)

    def path(self, name: str) -> str:
        return str(self.folder / name)

    def save(self, name: str, value: Any) -> None:
        if not openfhe.SerializeToFile(self.path(name), value, self.form):
            raise OSError(f"OpenFHE can't write {name}")

    def load(self, name: str) -> Any:
        ciphertext, is_loaded = openfhe.DeserializeCiphertext(self.path(name), self.form)
        if not is_loaded:
            raise OSError(f"OpenFHE can't read {name}")
        return ciphertext

    def encode(self, values: Any, level: int = 0) -> Any:
        """OpenFHE's level counts the primes that are gone."""
        return self.context.MakeCKKSPackedPlaintext(list(values), 1, level)

    def encrypt(self, name: str, values: Any, level: int = 0) -> Any:
        ciphertext = self.context.Encrypt(self.public, self.encode(values, level))
        self.save(name, ciphertext)
        return ciphertext

    def decrypt(self, ciphertext: Any) -> list[float] | None:
        """None if OpenFHE finds the error too large."""
        try:
            return list(self.context.Decrypt(ciphertext, self.secret).GetRealPackedValue())
        except RuntimeError:
            return None

    def digest(self, ciphertext: Any) -> str:
        """Of its residues and fields. The rest of its file depends on which objects it shares."""
        openfhe.SerializeToFile(self.path("digested"), ciphertext, openfhe.BINARY)
        whole = (self.folder / "digested").read_bytes()
        (self.folder / "digested").unlink()
        row = re.compile(
            rb"\0\0\0\x40\x01(?:[\0\x01]\0\0\0)?" + re.escape(struct.pack("<Q", self.n))
        )
        rows = [whole[start.end() :][: 8 * self.n] for start in row.finditer(whole)]
        if not 0.95 * len(whole) - 8192 < 8 * self.n * len(rows) < len(whole):
            raise ValueError("the ciphertext's rows were not all found")
        return hashlib.sha256(b"".join(rows) + whole[FIELDS]).hexdigest()
