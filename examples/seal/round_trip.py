"""Encrypts with Microsoft SEAL, computes with Keyloom, and decrypts with SEAL."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import seal

PROGRAM = """
input x
input y
p = mul x y
r = rotate p 1
z = rescale r
output z
"""

parameters = seal.EncryptionParameters(seal.scheme_type.ckks)  # type: ignore[call-overload]
parameters.set_poly_modulus_degree(8192)
parameters.set_coeff_modulus(seal.CoeffModulus.Create(8192, [60, 40, 40, 60]))
context = seal.SEALContext(parameters)

keys, galois = seal.KeyGenerator(context), seal.GaloisKeys()
relin = keys.create_relin_keys()
keys.create_galois_keys([1], galois)
encoder, encryptor = seal.CKKSEncoder(context), seal.Encryptor(context, keys.create_public_key())
x = encryptor.encrypt(encoder.encode([1.0, 2.0, 3.0], 2.0**40))
y = encryptor.encrypt(encoder.encode([4.0, -0.5, 0.5], 2.0**40))

z = seal.Ciphertext()
with tempfile.TemporaryDirectory() as folder:
    Path(folder, "program").write_text(PROGRAM)
    parameters.save(f"{folder}/parms")
    relin.save(f"{folder}/relin")
    galois.save(f"{folder}/galois")
    x.save(f"{folder}/x")
    y.save(f"{folder}/y")
    command = [os.environ.get("KEYLOOM", "keyloom"), "run", f"{folder}/program"]
    command += ["--hw", "small-wide", "--on", os.environ.get("ON", "emulator")]
    command += [
        "--params",
        f"{folder}/parms",
        "--keys",
        f"{folder}/relin",
        "--keys",
        f"{folder}/galois",
    ]
    command += ["--input", f"x={folder}/x", "--input", f"y={folder}/y", "--output", f"z={folder}/z"]
    subprocess.run(command, check=True)
    z.load(context, f"{folder}/z")

evaluator = seal.Evaluator(context)
product = evaluator.relinearize(evaluator.multiply(x, y), relin)
expected = evaluator.rescale_to_next(evaluator.rotate_vector(product, 1, galois))
if z.to_string() != expected.to_string():
    sys.exit("Keyloom's ciphertext differs from SEAL's")
print("Keyloom's ciphertext is SEAL's, byte for byte. Its first slots are:")
for value in encoder.decode(seal.Decryptor(context, keys.secret_key()).decrypt(z))[:3]:
    print(f"{value:.3f}")
