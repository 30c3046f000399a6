"""A user of Microsoft SEAL, who keeps parameters, keys and ciphertexts in a folder."""

import itertools
from pathlib import Path

import seal


def distant_primes(log_n: int, bits: list[int]) -> list[seal.Modulus]:
    """Primes near 0.7 * 2^bits, where SEAL's own lie just under a power of two.

    Expanding a seed under such a prime of 60 bits rejects one word in 27.
    """
    primes: list[int] = []
    for size in bits:
        step = 2 << log_n
        candidates = itertools.count((7 << size) // 10 // step * step + 1, step)
        primes.append(next(q for q in candidates if q not in primes and seal.Modulus(q).is_prime()))
    return [seal.Modulus(prime) for prime in primes]


def save_parameters(
    path: Path, log_n: int, bits: list[int], scheme: str = "ckks", distant: bool = False
) -> seal.EncryptionParameters:
    parameters = seal.EncryptionParameters(getattr(seal.scheme_type, scheme))
    parameters.set_poly_modulus_degree(1 << log_n)
    parameters.set_coeff_modulus(
        distant_primes(log_n, bits) if distant else seal.CoeffModulus.Create(1 << log_n, bits)
    )
    if scheme != "ckks":
        parameters.set_plain_modulus(65537)
    parameters.save(str(path))
    return parameters


class User:
    """Writes `parms`, `secret`, `public`, `relin`, and `galois` for these steps (0 conjugates).

    A chain of one prime can't switch keys, and so has neither of the last two.
    """

    def __init__(
        self, folder: Path, log_n: int, bits: list[int], steps: list[int], distant: bool = False
    ) -> None:
        folder.mkdir(exist_ok=True)
        self.folder = folder
        parameters = save_parameters(folder / "parms", log_n, bits, distant=distant)
        self.context = seal.SEALContext(parameters, True, seal.sec_level_type(0))
        self.encoder = seal.CKKSEncoder(self.context)
        self.evaluator = seal.Evaluator(self.context)

        keys = seal.KeyGenerator(self.context)
        public = keys.create_public_key()
        self.encryptor = seal.Encryptor(self.context, public)
        self.decryptor = seal.Decryptor(self.context, keys.secret_key())
        keys.secret_key().save(str(folder / "secret"))
        public.save(str(folder / "public"))
        self.switches_keys = len(bits) > 1
        if self.switches_keys:
            self.relin, self.galois = keys.create_relin_keys(), seal.GaloisKeys()
            keys.create_galois_keys(steps, self.galois)
            self.relin.save(str(folder / "relin"))
            self.galois.save(str(folder / "galois"))

    def encrypt(self, name: str, values: list[float], scale: float) -> seal.Ciphertext:
        ciphertext = self.encryptor.encrypt(self.encoder.encode(values, scale))
        ciphertext.save(str(self.folder / name))
        return ciphertext

    def load(self, name: str) -> seal.Ciphertext:
        ciphertext = seal.Ciphertext()
        ciphertext.load(self.context, str(self.folder / name))
        return ciphertext
