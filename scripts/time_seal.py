"""Time Microsoft SEAL's multiplication on the primes that the golden model's benchmark just used.

Reads one line of `cargo bench --bench golden -- --json`, and prints both times. time-seal runs it.
"""

import json
import sys
import time
from typing import Any

import numpy as np
import seal


def seal_milliseconds(params: dict[str, Any], tries: int) -> float:
    """The least CPU time of a top-level `multiply` and `relinearize`, which use one thread."""
    parameters = seal.EncryptionParameters(seal.scheme_type(seal.scheme_type.ckks))
    parameters.set_poly_modulus_degree(1 << params["log_n"])
    parameters.set_coeff_modulus([seal.Modulus(prime) for prime in params["q"] + params["p"]])
    context = seal.SEALContext(parameters, True, seal.sec_level_type(0))
    keys = seal.KeyGenerator(context)
    relinearisation = keys.create_relin_keys()
    encoder, evaluator = seal.CKKSEncoder(context), seal.Evaluator(context)
    encryptor = seal.Encryptor(context, keys.create_public_key())
    values = np.sin(np.arange(params["slots"], dtype=float))
    plaintext = encoder.encode(values, 2.0 ** params["scale_bits"])
    x, y = encryptor.encrypt(plaintext), encryptor.encrypt(plaintext)

    seconds = []
    for _ in range(tries):
        start = time.process_time()
        product = evaluator.multiply(x, y)
        evaluator.relinearize_inplace(product, relinearisation)
        seconds.append(time.process_time() - start)
    return 1e3 * min(seconds)


def main() -> None:
    golden = json.load(sys.stdin)
    params = golden["params"]
    if len(params["p"]) != 1 or params["alpha"] != 1:
        sys.exit(f"error: SEAL has one prime in P and in each digit, and {params['name']} has more")
    methods = {method: golden["ms"][f"multiply, {method.upper()}"] for method in ("hks", "klss")}
    faster = min(methods, key=methods.__getitem__)
    result = {
        "params": params["name"],
        "tries": golden["tries"],
        "golden_method": faster,
        "golden_ms": round(methods[faster], 1),
        "golden_hks_ms": round(methods["hks"], 1),
        "golden_klss_ms": round(methods["klss"], 1),
        "seal_ms": round(seal_milliseconds(params, golden["tries"]), 1),
        "seal_version": seal.__version__,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
