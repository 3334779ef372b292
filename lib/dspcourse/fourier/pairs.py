"""Two DTFT pairs in closed form: a rectangle in time, and a rectangle in frequency."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, integer, number, numeric, option, vector
from dspcourse.signals.elementary import times
from dspcourse.signals.sequence import MAX_TIME, Signal

__all__ = ["ideal_filter", "periodic_sinc"]


def periodic_sinc(omega: ArrayLike, length: int) -> Array:
    r"""Return the DTFT of N = `length` ones at n = 0 to N - 1, phase included.

    .. math:: D_N(\omega) = e^{-j\omega (N - 1)/2} \, \frac{\sin(N\omega/2)}{\sin(\omega/2)}

    It is N at every multiple of 2π, where the ratio is 0/0. `omega` is in rad/sample.

    Examples
    --------
    >>> abs(periodic_sinc([0, np.pi / 4, np.pi / 2, 2 * np.pi], 4)).round(3)
    array([4.   , 2.613, 0.   , 4.   ])
    """
    N = integer(length, "length")
    cycles = numeric(omega, "omega", real=True) / (2 * np.pi)
    cycles = cycles - np.round(cycles)  # now the only 0/0 is at 0, and np.sinc knows that limit
    return np.exp(-1j * np.pi * cycles * (N - 1)) * N * np.sinc(N * cycles) / np.sinc(cycles)


def ideal_filter(
    kind: str,
    cutoff: ArrayLike,
    length: int,
    start: int = 0,
    delay: float = 0,
    fs: float | None = None,
) -> Signal:
    r"""Return `length` samples, from n = `start` on, of an ideal filter's endless impulse response.

    The filter's response is exp(-jωα) in its passband and 0 elsewhere, where α is the delay.
    The lowpass is below; every other kind is a sum and difference of lowpasses.

    .. math:: h[n] = \frac{\sin \omega_c (n - \alpha)}{\pi (n - \alpha)}

    Parameters
    ----------
    kind : {"lowpass", "highpass", "bandpass", "bandstop"}
    cutoff : float, or (low, high) for the last two kinds
        From 0 to π rad/sample, or in Hz if `fs` is given.
    delay : float
        Where the peak is, in samples; it need not be whole. To keep as much on each side of the
        peak, pass ``start=-(length // 2)`` or, for a causal filter, ``delay=(length - 1) / 2``.

    Examples
    --------
    >>> ideal_filter("lowpass", np.pi / 2, 3, start=-1)
    <Signal ≈ [0.3183, 0.5   , 0.3183], start=-1>
    >>> ideal_filter("highpass", 2000, 3, delay=1, fs=8000)
    <Signal ≈ [-0.3183,  0.5   , -0.3183], start=0, fs=8000>
    """
    kind = option(kind, "kind", ["lowpass", "highpass", "bandpass", "bandstop"])
    given = vector(cutoff, "cutoff", real=True).tolist()
    if len(given) != (2 if kind.startswith("band") else 1):
        needed = "a pair (low, high)" if kind.startswith("band") else "one frequency"
        raise ValueError(f"cutoff must be {needed} for a {kind} filter, got {cutoff!r}")
    edges = [band_edge(edge, fs, "cutoff", closed=True) for edge in given]
    if len(edges) == 2 and edges[0] >= edges[1]:
        raise ValueError(f"cutoff must be (low, high) with low below high, got {cutoff!r}")
    m = times(length, start) - number(delay, "delay", -MAX_TIME, MAX_TIME)

    def lowpass(edge: float) -> Array:
        return edge / np.pi * np.sinc(edge / np.pi * m)

    band = lowpass(edges[-1]) - (lowpass(edges[0]) if len(edges) == 2 else 0)
    return Signal(band if kind in ("lowpass", "bandpass") else lowpass(np.pi) - band, start, fs)
