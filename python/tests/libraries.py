"""Runs SEAL or TenSEAL, in a process of its own: their modules can't share one."""

import sys
from pathlib import Path


def seal_files():
    import seal

    parameters = seal.EncryptionParameters(seal.scheme_type.ckks)
    parameters.set_poly_modulus_degree(8192)
    parameters.set_coeff_modulus(seal.CoeffModulus.Create(8192, [60, 40, 40, 60]))
    context = seal.SEALContext(parameters)
    keys, galois = seal.KeyGenerator(context), seal.GaloisKeys()
    relin, evaluator = keys.create_relin_keys(), seal.Evaluator(context)
    keys.create_galois_keys([1], galois)
    plain = seal.CKKSEncoder(context).encode([1.0, 2.0, 3.0], 2.0**40)
    x = seal.Encryptor(context, keys.create_public_key()).encrypt(plain)
    product = evaluator.multiply(x, x)
    y = evaluator.rotate_vector(evaluator.relinearize(product, relin), 1, galois)
    objects = {"parms": parameters, "relin": relin, "galois": galois, "secret": keys.secret_key()}
    for name, value in {**objects, "x": x, "product": product}.items():
        value.save(name)
    Path("y").write_bytes(y.to_string())


def tenseal_files():
    import tenseal

    context = tenseal.context(tenseal.SCHEME_TYPE.CKKS, 8192, coeff_mod_bit_sizes=[60, 40, 40, 60])
    context.global_scale = 2**40
    Path("public").write_bytes(context.serialize())
    Path("private").write_bytes(context.serialize(save_secret_key=True))
    for length in 3, 5:
        vector = tenseal.ckks_vector(context, range(length))
        Path(f"x{length}").write_bytes(vector.serialize())


{"seal": seal_files, "tenseal": tenseal_files}[sys.argv[1]]()
