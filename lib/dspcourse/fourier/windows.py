"""Windows, and the two figures by which they are judged."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer, number, option, vector
from dspcourse.fourier.discrete import power_of_two

__all__ = ["window", "window_lobes"]

# The coefficients c[i] of w = sum of c[i] cos(i π u), where u runs from -1 to 1.
COSINE_SUMS = {
    "rectangular": (1.0,),
    "hann": (0.5, 0.5),
    "hamming": (0.54, 0.46),
    "blackman": (0.42, 0.5, 0.08),
}
WINDOWS = ("rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser")
MAX_BETA = 700  # I0 overflows a little above it
MAX_MEASURED = 2**16
NOISE_FLOOR = 1e-13  # -260 dB: a lower lobe cannot be told from rounding errors


def window(name: str, length: int, *, beta: float | None = None, periodic: bool = False) -> Array:
    r"""Return a symmetric window of `length` samples, as an array.

    With :math:`u = 2n/(N-1) - 1`, which runs from -1 to 1 as n runs from 0 to N - 1:

    .. math::
        \text{rectangular} &: 1 \\
        \text{bartlett} &: 1 - |u| \\
        \text{hann} &: 0.5 + 0.5 \cos \pi u \\
        \text{hamming} &: 0.54 + 0.46 \cos \pi u \\
        \text{blackman} &: 0.42 + 0.5 \cos \pi u + 0.08 \cos 2 \pi u \\
        \text{kaiser} &: I_0(\beta \sqrt{1 - u^2}) / I_0(\beta)

    Parameters
    ----------
    beta : float
        For "kaiser" only, from 0 (rectangular) up: lower side lobes for a wider main lobe.
    periodic : bool
        Put N in place of N - 1, so that copies of the window tile a line. Spectral analysis
        uses this form, and filter design the symmetric one.

    Examples
    --------
    >>> window("hann", 5)
    array([0. , 0.5, 1. , 0.5, 0. ])
    >>> window("hann", 4, periodic=True)
    array([0. , 0.5, 1. , 0.5])
    >>> window("kaiser", 5, beta=5).round(3)
    array([0.037, 0.553, 1.   , 0.553, 0.037])
    """
    name, length = option(name, "the window's name", WINDOWS), integer(length, "length")
    if name == "kaiser" and beta is None:
        raise ValueError("the 'kaiser' window needs beta; try window('kaiser', length, beta=8)")
    if name != "kaiser" and beta is not None:
        raise ValueError(f"beta={beta} shapes only the 'kaiser' window, not {name!r}; leave it out")
    beta = 0 if beta is None else number(beta, "beta", 0, MAX_BETA)
    if length == 1:
        return np.ones(1)
    span = length if periodic else length - 1
    u = (2 * np.arange(length) - span) / span
    if name == "bartlett":
        return 1 - np.abs(u)
    if name == "kaiser":
        return np.i0(beta * np.sqrt(1 - u**2)) / np.i0(beta)
    w = sum(c * np.cos(i * np.pi * u) for i, c in enumerate(COSINE_SUMS[name]))
    return np.maximum(w, 0)  # Blackman's ends round to -1e-17


def analysis_window(w: str | ArrayLike, length: int) -> Array:
    """Return what a `window=` argument means: the periodic window of that name, or its values."""
    if isinstance(w, str) and w != "kaiser":
        return window(w, length, periodic=True)
    if isinstance(w, str) or (isinstance(w, tuple) and w and isinstance(w[0], str)):
        raise ValueError(
            f"window={w!r} has a parameter, so it must be given by its values; "
            f"pass, for example, window=dsp.window('kaiser', {length}, beta=8)"
        )
    values = vector(w, "window", real=True)
    if len(values) != length:
        raise ValueError(
            f"window has {len(values)} values but a segment has {length} samples; "
            "make them equal, or pass the window's name"
        )
    if not values.any():
        raise ValueError("window is all zeros, which would erase the signal; try 'hann'")
    return values


class Lobes(NamedTuple):
    """A window's main-lobe width, null to null in rad/sample, and its highest side lobe in dB."""

    width: float
    side_lobe_db: float


def window_lobes(w: ArrayLike) -> Lobes:
    r"""Measure a window's main lobe and side lobes on its DTFT.

    .. math::
        \text{width} = 2 \omega_1, \qquad
        \text{side lobe} = \max_{\omega > \omega_1} 20 \log_{10} |W(e^{j\omega}) / W(e^{j0})|

    where ω1 is the first minimum of the magnitude below half its value at 0.

    Parameters
    ----------
    w : array_like
        The window's values, at most 65,536 of them.

    Examples
    --------
    >>> width, side_lobe_db = window_lobes(window("rectangular", 100))
    >>> round(width / (2 * np.pi / 100), 3), round(side_lobe_db, 1)
    (2.0, -13.3)
    """
    if isinstance(w, str):
        raise TypeError(f"w must be a window's values; pass dsp.window({w!r}, length)")
    w = vector(w, "w", real=True)
    integer(len(w), "the length of w", 1, MAX_MEASURED)
    if abs(w.sum()) <= 1e-9 * np.abs(w).sum():
        raise ValueError("w sums to zero, so it has no main lobe at ω = 0; pass a window")
    w = w / w.sum()
    size = max(2**14, 64 * power_of_two(len(w)))
    W, step = np.abs(np.fft.rfft(w, size)), 2 * np.pi / size
    rising = np.flatnonzero((W[1:] > W[:-1]) & (W[:-1] < 0.5))
    if rising.size == 0 or W[rising[0] :].max() < NOISE_FLOOR:
        raise ValueError(
            f"w, of length {len(w)}, has no side lobe above -260 dB to measure; "
            "take a longer window, or one that tapers less"
        )
    null, peak = rising[0], rising[0] + np.argmax(W[rising[0] :])
    first_null, _ = _turning_point(w, null * step, step, sign=-1)
    _, side_lobe = _turning_point(w, peak * step, step, sign=1)
    return Lobes(2 * first_null, float(20 * np.log10(side_lobe)))


def _turning_point(w: Array, omega: float, step: float, sign: int) -> tuple[float, float]:
    """Close in on the maximum (sign 1) or minimum (-1) of |W| within `step` of `omega`."""
    n = np.arange(len(w))
    for _ in range(12):
        grid = omega + step * np.linspace(-1, 1, 9)
        W = np.abs(np.exp(-1j * np.outer(grid, n)) @ w)
        best = np.argmax(sign * W)
        omega, step = float(grid[best]), step / 4
    return omega, float(W[best])
