"""FIR filters made by cutting an ideal impulse response short with a window."""

from __future__ import annotations

from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer, number, option
from dspcourse.design.specification import LAYOUTS, MAX_ATTENUATION_DB
from dspcourse.design.taps import check_forced_zero
from dspcourse.fourier.pairs import ideal_filter
from dspcourse.fourier.windows import window as make_window

__all__ = ["kaiser_beta", "windowed_fir"]

MAX_WINDOWED = 10**6

# For each fixed window: the attenuation in dB of its design's first ripple, at any length, and the
# product of length and transition width, in units of π.
WINDOW_FIGURES = {
    "rectangular": (21, 1.8),
    "bartlett": (25, 6.1),
    "hann": (44, 6.2),
    "hamming": (53, 6.6),
    "blackman": (74, 11.0),
}


def windowed_fir(
    kind: str,
    length: int,
    cutoff: ArrayLike | None = None,
    window: str = "hamming",
    *,
    beta: float | None = None,
    fs: float | None = None,
) -> Array:
    r"""Return the taps of an ideal filter, delayed to the middle of a window and multiplied by it.

    .. math:: h[n] = h_d[n - \alpha] \, w[n], \qquad \alpha = (N - 1) / 2, \quad n = 0, \dots, N - 1

    `kind` is "lowpass", "highpass", "bandpass", "bandstop", "differentiator" or "hilbert". `length`
    is N, up to a million, and odd for a highpass or bandstop. `cutoff` is a frequency or a pair, in
    rad/sample or, given `fs`, in Hz; the gain there is about one half, and is not rescaled. The
    last two kinds take no cutoff. `window` and `beta` are as for `dsp.window`.

    Examples
    --------
    >>> windowed_fir("lowpass", 3, np.pi / 2, "rectangular").round(4)
    array([0.3183, 0.5   , 0.3183])
    >>> windowed_fir("differentiator", 3, window="rectangular").round(4)
    array([ 1.,  0., -1.])
    """
    N = _checked_length(kind, length, cutoff)
    alpha = (N - 1) / 2
    m = np.arange(N) - alpha
    if kind == "differentiator":  # jω, so h_d[m] = cos(πm)/m - sin(πm)/(πm²)
        h_d = np.divide(np.cos(np.pi * m) - np.sinc(m), m, out=np.zeros(N), where=m != 0)
    elif kind == "hilbert":  # -j sign(ω), so h_d[m] = (1 - cos πm)/(πm)
        h_d = np.divide(1 - np.cos(np.pi * m), np.pi * m, out=np.zeros(N), where=m != 0)
    else:  # sums and differences of the lowpass h_d[m] = sin(ωc m)/(πm)
        h_d = ideal_filter(kind, cast(ArrayLike, cutoff), N, delay=alpha, fs=fs).values
    return h_d * make_window(window, N, beta=beta)


def _checked_length(kind: str, length: int, cutoff: ArrayLike | None) -> int:
    """Return the length, if it and the cutoff suit this kind of filter."""
    kind = option(kind, "kind", [*LAYOUTS, "differentiator", "hilbert"])
    length = integer(length, "length", 1 if kind in LAYOUTS else 2, MAX_WINDOWED)
    if kind in LAYOUTS:
        if cutoff is None:
            raise ValueError(f"a {kind} needs cutoff=, in rad/sample or, with fs=, in Hz")
        if LAYOUTS[kind][-1] == "p":
            check_forced_zero(length, False, np.pi, f"a {kind}")
    elif cutoff is not None:
        raise ValueError(
            f"kind={kind!r} covers every frequency and takes no cutoff, got {cutoff}; "
            "leave it out, or design over one band with dsp.remez"
        )
    return length


def kaiser_beta(attenuation_db: float) -> float:
    r"""Return the β for which a Kaiser design's ripples lie about `attenuation_db` below 1.

    .. math:: \beta = \begin{cases} 0.1102 \, (A - 8.7) & A > 50 \\
              0.5842 \, (A - 21)^{0.4} + 0.07886 \, (A - 21) & 21 < A \le 50 \\
              0 & A \le 21 \end{cases}

    A window makes equal ripples in both bands, so take A = -20 log10 of the smaller tolerance.

    Examples
    --------
    >>> round(kaiser_beta(60), 3)
    5.653
    """
    A = number(attenuation_db, "attenuation_db", 0, 1.5 * MAX_ATTENUATION_DB)
    if A > 50:
        return 0.1102 * (A - 8.7)
    return 0.5842 * (A - 21) ** 0.4 + 0.07886 * (A - 21) if A > 21 else 0.0
