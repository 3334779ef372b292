"""The discrete-time Fourier transform."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, radians
from dspcourse.fourier import _tuned
from dspcourse.signals.sequence import as_signal

__all__ = ["dtft"]

MAX_PRODUCTS = 2 * 10**10
FEW_PRODUCTS = 10**5  # a few milliseconds of the direct sum


def dtft(x: ArrayLike, omega: ArrayLike, fs: float | None = None) -> Array:
    r"""Evaluate the discrete-time Fourier transform of `x` at any frequencies.

    .. math:: X(e^{j\omega}) = \sum_n x[n] \, e^{-j\omega n}

    A Signal's own times n are used; a plain array starts at n = 0. `omega` is in rad/sample, or in
    Hz if you pass `fs`, even for a Signal with a rate. The result has the shape of `omega`, whose
    size times len(x) is at most 2e10.

    Examples
    --------
    >>> abs(dtft([1, 2, 1], [0, np.pi / 2, np.pi])).round(6)
    array([4., 2., 0.])
    """
    x, omega = as_signal(x, "x"), radians(omega, fs, "omega")
    _check_products(len(x), omega.size)
    if len(x) * omega.size > FEW_PRODUCTS:
        return _tuned.dtft(x, omega)  # the same sum, with fewer exponentials
    exponentials = np.exp(-1j * np.outer(omega, x.n))  # a row for each ω, a column for each n
    return (exponentials @ x.values).reshape(omega.shape)[()]


def _check_products(samples: int, frequencies: int) -> None:
    if samples * frequencies > MAX_PRODUCTS:
        raise ValueError(
            f"x has {samples:,} samples and omega has {frequencies:,} frequencies, and the limit "
            f"is {MAX_PRODUCTS:,} products; ask for fewer frequencies, or use dsp.fft"
        )
