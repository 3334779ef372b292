"""Decibels and signal-to-noise ratio."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, number, numeric
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["amplitude_db", "power_db", "snr_db"]


def amplitude_db(x: ArrayLike, floor: float = -300) -> Array:
    r"""Express an amplitude or a gain in decibels, never below `floor`.

    .. math:: 20 \log_{10} |x|

    Examples
    --------
    >>> amplitude_db([1, -2, 0.1, 0]).round(2)
    array([   0.  ,    6.02,  -20.  , -300.  ])
    """
    with np.errstate(divide="ignore"):
        return np.maximum(20 * np.log10(np.abs(numeric(x, "x"))), number(floor, "floor"))


def power_db(p: ArrayLike, floor: float = -300) -> Array:
    r"""Express a power, which is already a square, in decibels, never below `floor`.

    .. math:: 10 \log_{10} p

    Examples
    --------
    >>> power_db([1, 2, 100]).round(2)
    array([ 0.  ,  3.01, 20.  ])
    """
    p = numeric(p, "p", real=True)
    if (p < 0).any():
        raise ValueError(f"p is a power and cannot be negative, got {p.min():g}; use amplitude_db")
    with np.errstate(divide="ignore"):
        return np.maximum(10 * np.log10(p), number(floor, "floor"))


def snr_db(x: ArrayLike, y: ArrayLike) -> float:
    r"""Measure how well `y` copies the original `x`; an exact copy scores infinity.

    .. math:: \mathrm{SNR} = 10 \log_{10} \frac{\sum_n |x[n]|^2}{\sum_n |y[n] - x[n]|^2}

    Two Signals are lined up by time; a plain array is compared sample by sample.

    Examples
    --------
    >>> round(snr_db([1, -1], [1.1, -0.9]), 6)
    20.0
    """
    original, copy = as_signal(x, "x"), as_signal(y, "y")
    if len(original) != len(copy):
        raise ValueError(
            f"x has {len(original)} samples and y has {len(copy)}; cut them to the same span"
        )
    if not (isinstance(x, Signal) and isinstance(y, Signal)):
        copy = copy.shift(original.start - copy.start)
    if not original.values.any():
        raise ValueError(
            "x is all zeros, so it has no signal-to-noise ratio; pass the original first"
        )
    return _energy_db(original.values) - _energy_db((copy - original).values)


def _energy_db(x: Array) -> float:
    """Return 10 log10 of the energy, with the peak taken out so that no square overflows."""
    peak = np.abs(x).max()
    if peak == 0:
        return -math.inf
    return 20 * math.log10(peak) + 10 * math.log10(np.sum((np.abs(x) / peak) ** 2))
