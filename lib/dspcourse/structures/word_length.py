"""Finite word length: how a coefficient is stored, and what happens to a stored sample."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from dspcourse._arguments import Array, integer, option

Store = Callable[[Any], Any]
"""What a register makes of a value that is written to it."""

ROUNDINGS: dict[str, Callable[[float], int]] = {
    "nearest": lambda steps: int(steps + math.copysign(0.5, steps)),
    "floor": math.floor,
    "toward_zero": math.trunc,
}
OVERFLOWS = ("saturate", "wrap")


def register(bits: int | None, rounding: str, overflow: str) -> Store:
    """Return a two's-complement register of `bits` for values in [-1, 1); None keeps them all."""
    to_whole = ROUNDINGS[option(rounding, "rounding", ROUNDINGS)]
    option(overflow, "overflow", OVERFLOWS)
    if bits is None:
        if (rounding, overflow) != ("nearest", "saturate"):
            raise ValueError("rounding and overflow apply to fixed-point words; pass bits= too")
        return lambda value: value
    half = 2 ** (integer(bits, "bits", 2, 52) - 1)

    def saturate(value: float) -> float:
        return min(to_whole(max(-1.0, min(1.0, value)) * half), half - 1) / half

    def wrap(value: float) -> float:
        return ((to_whole(math.fmod(value, 2) * half) + half) % (2 * half) - half) / half

    return saturate if overflow == "saturate" else wrap


def without_noise(c: Array) -> Array:
    """Make computed coefficients exactly 0 or ±1 where only rounding says otherwise."""
    c = np.where(np.abs(c) <= 1e-15 * np.abs(c).max(initial=0), 0, c)
    return np.where(np.abs(np.abs(c.real) - 1) + np.abs(c.imag) <= 1e-15, np.sign(c.real), c)


def round_coefficients(c: Array, bits: int) -> Array:
    """Round to signed words of `bits` that share the smallest power-of-two scale to hold them.

    The words run from -(2**(bits-1) - 1) to 2**(bits-1) - 1, so opposite values stay opposite,
    and a magnitude below 1 stays below 1.
    """
    peak = max(np.abs(c.real).max(initial=0), np.abs(c.imag).max(initial=0))
    half = 2 ** (bits - 1)
    exponent = math.frexp(peak)[1] - (bits - 1)  # the step is 2**exponent, and may underflow

    def rounded(part: Array) -> Array:
        steps = np.clip(np.round(np.ldexp(part, -exponent)), 1 - half, half - 1)
        return np.ldexp(steps, exponent) + 0.0

    return rounded(c.real) + 1j * rounded(c.imag) if np.iscomplexobj(c) else rounded(c)
