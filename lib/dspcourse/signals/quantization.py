"""Uniform quantisers, and the binary words that name their levels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dspcourse._arguments import integer, integers, option, positive, vector
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["pcm_decode", "pcm_encode", "quantize"]

LEVEL_OFFSET = {"mid-tread": 0.0, "mid-rise": 0.5}  # level i lies at (i + offset) steps
CODES = ("twos-complement", "ones-complement", "offset")


def quantize(x: ArrayLike, bits: int, step: float | None = None, kind: str = "mid-tread") -> Signal:
    r"""Round each sample to the nearest of 2**bits equally spaced levels.

    .. math:: \text{mid-tread: } \Delta \left\lfloor x/\Delta + \tfrac12 \right\rfloor \qquad
              \text{mid-rise: } \Delta \left( \lfloor x/\Delta \rfloor + \tfrac12 \right)

    The floor is clipped to the indices -2**(bits-1) ... 2**(bits-1) - 1, and a sample exactly
    between two levels goes up. Real and imaginary parts are quantised separately.

    Parameters
    ----------
    bits : int
        From 1 to 52.
    step : float, optional
        The distance Δ between levels. The default, 2 / 2**bits, spans -1 to 1.
    kind : {"mid-tread", "mid-rise"}
        Mid-tread has a level at zero; mid-rise is symmetric and has none.

    Examples
    --------
    >>> quantize([0.1, 0.125, -0.7, 3], bits=3)
    Signal([ 0.  ,  0.25, -0.75,  0.75], start=0)
    """
    x = as_signal(x, "x")
    if np.iscomplexobj(x.values):
        real, imaginary = (quantize(p, bits, step, kind) for p in (x.values.real, x.values.imag))
        return Signal(real + 1j * imaginary, x.start, x.fs)
    half, step, offset = _grid(bits, step, kind)
    return Signal((_index(x.values, half, step, offset) + offset) * step, x.start, x.fs)


def pcm_encode(
    x: ArrayLike,
    bits: int,
    step: float | None = None,
    kind: str = "mid-tread",
    code: str | Sequence[int] = "twos-complement",
) -> NDArray[np.int64]:
    r"""Quantise as `quantize` does and return each level's word, from 0 to 2**bits - 1.

    .. math:: \text{two's complement: } i \bmod 2^B \qquad \text{offset: } i + 2^{B-1}

    Parameters
    ----------
    code : {"twos-complement", "ones-complement", "offset"} or list of int
        One's complement inverts the bits of a negative index; it has two zeros and no word
        for the lowest level, which is clipped. A list gives the words from the lowest level up.

    Examples
    --------
    >>> [f"{word:03b}" for word in pcm_encode([0.5, -0.25], bits=3)]
    ['010', '111']
    """
    half, step, offset = _grid(bits, step, kind)
    i = _index(vector(x, "x", real=True), half, step, offset)
    if not isinstance(code, str):
        return _table(code, half)[i + half]
    if option(code, "code", CODES) == "offset":
        return i + half
    if code == "ones-complement":
        i = np.maximum(i, 1 - half)
        return np.where(i < 0, 2 * half - 1 + i, i)
    return i % (2 * half)


def pcm_decode(
    words: ArrayLike,
    bits: int,
    step: float | None = None,
    kind: str = "mid-tread",
    code: str | Sequence[int] = "twos-complement",
) -> Signal:
    r"""Turn the words of `pcm_encode`, made with the same arguments, back into levels.

    .. math:: \text{mid-tread: } i\Delta \qquad \text{mid-rise: } (i + \tfrac12)\Delta

    Examples
    --------
    >>> pcm_decode([0b010, 0b111], bits=3)
    Signal([ 0.5 , -0.25], start=0)
    """
    half, step, offset = _grid(bits, step, kind)
    words = integers(vector(words, "words"), "words")
    if words.min() < 0 or words.max() >= 2 * half:
        raise ValueError(
            f"words of {bits} bits run from 0 to {2 * half - 1}, got {words.min()} to "
            f"{words.max()}; decode with the bits that encoded them"
        )
    if not isinstance(code, str):
        i = np.argsort(_table(code, half))[words] - half
    elif option(code, "code", CODES) == "offset":
        i = words - half
    else:
        modulus = 2 * half - 1 if code == "ones-complement" else 2 * half
        i = np.where(words >= half, words - modulus, words)
    return Signal((i + offset) * step)


def _grid(bits: int, step: float | None, kind: str) -> tuple[int, float, float]:
    """Return half the number of levels, their spacing and their offset in steps."""
    half = 2 ** (integer(bits, "bits", 1, 52) - 1)
    step = 1 / half if step is None else positive(step, "step")
    return half, step, LEVEL_OFFSET[option(kind, "kind", LEVEL_OFFSET)]


def _index(x: NDArray[np.float64], half: int, step: float, offset: float) -> NDArray[np.int64]:
    with np.errstate(over="ignore"):
        steps = np.clip(x / step, -half, half - 1)
    # Not np.round, which would send ties to the even level and make the cells unequal; nor
    # floor(steps + 1/2), whose sum can round up across the edge of a cell.
    below = np.floor(steps)
    return (below + (steps >= below + 0.5 + offset)).astype(np.int64)


def _table(code: Sequence[int], half: int) -> NDArray[np.int64]:
    table = integers(vector(code, "code"), "code")
    if len(table) != 2 * half or not np.array_equal(np.sort(table), np.arange(2 * half)):
        raise ValueError(f"code must list each word from 0 to {2 * half - 1} once, got {table}")
    return table
