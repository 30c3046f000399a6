"""The fewest cycles of a top-level key switch: its modular products over the multipliers.

The corrections that make base conversions exact are left out. With a converter, so are the base
conversions themselves. Products are counted for one coefficient.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomllib

PRESETS = Path(__file__).resolve().parent.parent / "configs" / "hardware"


@dataclass(frozen=True)
class Products:
    """Those that the compute array must make, and those that a converter could."""

    fixed: float
    conversions: float


def conversion(sources: int, targets: int) -> int:
    """Each source is weighed for each target. A single limb is only reduced."""
    return 0 if sources == 1 else sources * targets


def hks(params: dict[str, Any]) -> Products:
    q, p, digits = len(params["q"]), len(params["p"]), params["digits"]
    # The input, each digit's other limbs, and every limb of both halves in ModDown.
    transforms = q + sum(q + p - digit for digit in digits) + 2 * (q + p)
    by_key = 2 * len(digits) * (q + p)
    mod_up = sum(conversion(digit, q + p - digit) for digit in digits)
    mod_down = 2 * (conversion(p, q) + q)
    return Products(transforms * params["log_n"] / 2 + by_key, mod_up + mod_down)


def klss(params: dict[str, Any], t: int, by_key: int) -> tuple[Products, Products]:
    """Modulo the primes of PQ, and modulo the `t` primes of T."""
    q, p, digits = len(params["q"]), len(params["p"]), params["digits"]
    butterflies = params["log_n"] / 2
    # Each sum is a limb of T, for one half of one chunk of the key.
    sums = by_key // len(digits)
    # The input, and both halves of the result. ModDown works on coefficients.
    own = Products(3 * q * butterflies, 2 * (t * (q + p) + conversion(p, q) + q))
    into_t = sum(conversion(digit, t) for digit in digits)
    return own, Products((len(digits) * t + sums) * butterflies + by_key, into_t)


def floor(hw: str, method: str, params: dict[str, Any], model: dict[str, Any]) -> float:
    """`params` and `model` are the JSON of `keyloom params` and `keyloom model`."""
    hardware = tomllib.loads((PRESETS / f"{hw}.toml").read_text())
    units, cores = hardware["units"], hardware.get("cores", 1)
    # A word holds one wide value, or two narrow ones.
    multipliers = units * cores * (1 if hardware.get("word") == "wide" else 2)

    def cycles(products: Products, width: int) -> float:
        count = products.fixed + (0 if hardware.get("converter") else products.conversions)
        return float(count * 2 ** params["log_n"] / width)

    if method == "hks":
        return cycles(hks(params), multipliers)
    if cores > 1:
        raise ValueError(f"{hw} makes T of narrow primes, whose products are not counted here")
    # The chunks of a key depend on the hardware, so the model counts the products with them.
    top = next(part for part in model["breakdown"] if part["method"] == "klss")
    by_key = next(row for row in top["primitives"] if row["primitive"] == "key_product")
    own, auxiliary = klss(params, model["alpha_prime"], by_key["operations"])
    return cycles(own, multipliers) + cycles(auxiliary, units)
