"""Encrypts with TenSEAL, computes with Keyloom, and goes on in TenSEAL."""

import os
import subprocess
import tempfile
from pathlib import Path

import tenseal as ts  # type: ignore[import-not-found]

context = ts.context(ts.SCHEME_TYPE.CKKS, 8192, coeff_mod_bit_sizes=[60, 40, 40, 60])
context.global_scale = 2**40
context.generate_galois_keys()
x, bias = ts.ckks_vector(context, [1.0, 2.0, 3.0]), ts.ckks_vector(context, [10.0])

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "program").write_text("input x\nscore = dot(x, [4, -0.25, 0.5])\noutput score\n")
    Path(folder, "context").write_bytes(context.serialize())
    Path(folder, "x").write_bytes(x.serialize())
    words = "run program --params context --keys context --input x=x --output score=score"
    subprocess.run([os.getenv("KEYLOOM", "keyloom"), *words.split()], cwd=folder, check=True)
    score = ts.ckks_vector_from(context, Path(folder, "score").read_bytes())

print(f"{(score + bias).decrypt()[0]:.3f}")
