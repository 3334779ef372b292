"""An FIR copy of a recursive filter."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, integer, option
from dspcourse.design.extremes import Gain
from dspcourse.design.specification import real_filter
from dspcourse.design.windowing import MAX_WINDOWED
from dspcourse.fourier.discrete_time import dtft
from dspcourse.fourier.windows import WINDOWS
from dspcourse.fourier.windows import window as make_window
from dspcourse.signals.sequence import Signal
from dspcourse.systems.inversion import inverse_z
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["fir_from_iir"]


def fir_from_iir(
    H: TransferFunction | ArrayLike,
    length: int | None = None,
    window: str = "rectangular",
    *,
    beta: float | None = None,
    match: float = 0,
    fs: float | None = None,
) -> Signal:
    r"""Window the stable impulse response of `H`, and rescale it to H's gain at one frequency.

    .. math:: g[n] = c \, w[n] \, h[n], \qquad
              c = |H(e^{j\omega_0})| \Big/ \Big| \sum_n w[n] \, h[n] \, e^{-j\omega_0 n} \Big|

    The whole symmetric window is used. If H's poles are all inside the unit circle it starts at
    n = 0, or earlier if h does; if all are outside it ends where h ends; with both kinds it is
    centred on n = 0. In every case ``g.shift(-g.start)`` is a causal filter.

    Left out, `length` covers five time constants, 1 / abs(ln abs(p)), of the slowest pole p.
    `match` is ω0, in rad/sample or, given `fs`, in Hz. Choose one in the passband.

    Examples
    --------
    >>> fir_from_iir(TransferFunction([1], [1, -0.5]), length=3)
    <Signal ≈ [1.1429, 0.5714, 0.2857], start=0>
    """
    if fs is None and isinstance(H, Signal):
        fs = H.fs
    H, omega = real_filter(H).reduced(), band_edge(match, fs, "match", closed=True)
    option(window, "window", WINDOWS)
    n = _times(H, length)
    h = np.real(np.asarray(inverse_z(H, n, roc="stable")))
    g = Signal(h * make_window(window, len(n), beta=beta), int(n[0]), fs)
    gain = Gain(H)
    wanted, got = gain(np.array(omega)), np.abs(dtft(g.values, omega))
    _check_gains(wanted, got, gain.values.max(), match, f"{window} window of length={len(n)}")
    return g * float(wanted / got)


def _times(H: TransferFunction, length: int | None) -> Array:
    """Return the times n that the window covers."""
    radii = np.abs(H.poles[H.poles != 0])
    if (np.abs(radii - 1) < 1e-9).any():
        raise ValueError(
            "H has a pole on the unit circle, so its impulse response never dies away and no "
            "piece of it can stand for the whole; move the pole inside"
        )
    reach = math.ceil(5 / np.abs(np.log(radii)).min(initial=np.inf) - 1e-9)
    outer = bool((radii > 1).any())
    two_sided = outer and bool((radii < 1).any())
    # An advance or a long numerator delays the start of the decay.
    advance, last = max(0, -H.delay), len(H.b) - len(H.a)
    reach += max(0, last + advance) + two_sided * advance
    if length is None:
        length = integer((1 + two_sided) * reach + 1, "the length that H needs", 1, MAX_WINDOWED)
    length = integer(length, "length", 1, MAX_WINDOWED)
    if two_sided and length % 2 == 0:
        raise ValueError(
            f"length={length} is even, but the window on a two-sided response is centred on "
            f"n = 0; use {length + 1}"
        )
    start = -(length // 2) if two_sided else last + 1 - length if outer else -advance
    return np.arange(start, start + length)


def _check_gains(wanted: Array, got: Array, peak: float, match: float, window: str) -> None:
    if wanted <= 1e-6 * peak:
        raise ValueError(
            f"H has no gain to copy at match={match}; set match= to a frequency in its passband"
        )
    if got <= 1e-12 * wanted:
        raise ValueError(f"the {window} leaves no gain at match={match}; use a longer window")
