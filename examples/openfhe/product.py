"""Encrypts with OpenFHE, computes with Keyloom, and decrypts with OpenFHE."""

import os
import subprocess
import tempfile
from pathlib import Path

import openfhe as fhe  # type: ignore[import-not-found]

context = fhe.GenCryptoContext(fhe.CCParamsCKKSRNS())
for feature in fhe.PKE, fhe.KEYSWITCH, fhe.LEVELEDSHE:
    context.Enable(feature)
keys = context.KeyGen()
context.EvalMultKeyGen(keys.secretKey)

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "program").write_text("input x\ninput y\nz = x * y + 1\noutput z\n")
    fhe.SerializeToFile(f"{folder}/context", context, fhe.BINARY)
    context.SerializeEvalMultKey(f"{folder}/relin", fhe.BINARY)
    for name, values in ("x", [1.0, 2.0, 3.0]), ("y", [4.0, -0.25, 0.5]):
        ciphertext = context.Encrypt(keys.publicKey, context.MakeCKKSPackedPlaintext(values))
        fhe.SerializeToFile(f"{folder}/{name}.ct", ciphertext, fhe.BINARY)
    words = "run program --params context --keys relin --inputs . --output z=z.ct"
    subprocess.run([os.getenv("KEYLOOM", "keyloom"), *words.split()], cwd=folder, check=True)
    z, _ = fhe.DeserializeCiphertext(f"{folder}/z.ct", fhe.BINARY)

for value in context.Decrypt(z, keys.secretKey).GetRealPackedValue()[:3]:
    print(f"{value:.3f}")
