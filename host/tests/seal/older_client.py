"""A client with SEAL 4.1, as TenSEAL 0.3.16 has it, which loads no other version's files."""

import subprocess
import sys
from pathlib import Path

import tenseal.sealapi as seal  # type: ignore[import-not-found, import-untyped, unused-ignore]


def keyloom(words: str) -> None:
    subprocess.run([sys.argv[1], *words.split(), "--params", "parms"], check=True)


def load(name: str) -> seal.Ciphertext:
    ciphertext = seal.Ciphertext()
    ciphertext.load(context, name)
    return ciphertext


parameters = seal.EncryptionParameters(seal.SCHEME_TYPE.CKKS)
parameters.set_poly_modulus_degree(8192)
parameters.set_coeff_modulus(seal.CoeffModulus.Create(8192, [60, 40, 40, 60]))
context = seal.SEALContext(parameters, True, seal.SEC_LEVEL_TYPE.TC128)
keys, encoder = seal.KeyGenerator(context), seal.CKKSEncoder(context)
public, plaintext = seal.PublicKey(), seal.Plaintext()
keys.create_public_key(public)
encoder.encode([1.5, -2.0, 300.0], 2.0**40, plaintext)

# The relinearisation key and x are saved with a seed in place of their random halves.
parameters.save("parms")
public.save("public")
keys.create_relin_keys().save("relin")
seal.Encryptor(context, keys.secret_key()).encrypt_symmetric(plaintext).save("x")
assert Path("x").read_bytes()[3:5] == bytes([4, 1])

Path("y.csv").write_text("2\n4\n0.5\n")
Path("program").write_text("input x\ninput y\np = mul x y\nz = rescale p\noutput z\n")
keyloom("encrypt y.csv --key public --out y")
keyloom(
    "run program --hw small-wide --on emulator --keys relin --input x=x --input y=y --output z=z"
)

evaluator, relin, expected = seal.Evaluator(context), seal.RelinKeys(), seal.Ciphertext()
relin.load(context, "relin")
evaluator.multiply(load("x"), load("y"), expected)
evaluator.relinearize_inplace(expected, relin)
evaluator.rescale_to_next_inplace(expected)
# This SEAL always compresses, so both results go through its `save`.
expected.save("expected")
load("z").save("obtained")
assert Path("obtained").read_bytes() == Path("expected").read_bytes()

seal.Decryptor(context, keys.secret_key()).decrypt(load("z"), plaintext)
for value in encoder.decode_double(plaintext)[:3]:
    print(f"{value:.3f}")
