"""Changing the sampling rate by any ratio of whole numbers, with a polyphase filter."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, number
from dspcourse.signals.multirate import ceil_div, scaled_rate
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["resample", "resampling_filter"]

MAX_TAPS = 10**7
MAX_PRODUCTS = 10**10  # about ten seconds of work
BLOCK = 2**17  # samples worked on at a time, so that they stay in the processor's cache


def resampling_filter(up: int, down: int, lobes: int = 16, beta: float = 8.0) -> Signal:
    r"""Return the lowpass that goes between upsampling by L = `up` and downsampling by M = `down`.

    .. math:: h[n] = \frac{L}{R} \operatorname{sinc}\!\left(\frac{n}{R}\right) w[n],
              \qquad R = \max(L, M), \quad |n| \le \text{lobes} \cdot R

    Its gain is L and its cutoff π/R. It is centred on n = 0, so it delays nothing. With the
    defaults it is flat within 0.001 dB up to 0.83 π/R and 80 dB down from 1.17 π/R.

    Parameters
    ----------
    lobes : int
        How many of the sinc's lobes to keep on each side. More make the edge steeper.
    beta : float
        The shape of the Kaiser taper w, from 0 (none) to 40. More leaks less, but blunts the edge.

    Examples
    --------
    >>> resampling_filter(1, 2, lobes=1, beta=0)
    Signal([0.    , 0.3183, 0.5   , 0.3183, 0.    ], start=-2)
    """
    L, M = integer(up, "up"), integer(down, "down")
    R = max(L, M)
    reach = integer(lobes, "lobes") * R
    if 2 * reach + 1 > MAX_TAPS:
        raise ValueError(
            f"the filter for up={L} and down={M} would have {2 * reach + 1:,} taps and the limit "
            f"is {MAX_TAPS:,}; use a nearby ratio of smaller numbers, or fewer lobes"
        )
    n = np.arange(-reach, reach + 1)
    taper = np.kaiser(len(n), number(beta, "beta", 0, 40))
    return Signal(L / R * np.sinc(n / R) * taper, start=-reach)


def resample(x: ArrayLike, up: int, down: int, h: ArrayLike | None = None) -> Signal:
    r"""Change the rate by L/M = `up`/`down`: upsample by L, filter, and downsample by M.

    .. math:: y[m] = \sum_k x[k] \, h[mM - kL]

    No inserted zero is multiplied, and no dropped sample is computed. The result covers the same
    span of time as x, with no delay: N samples from n = 0 become ceil(NL/M). As x is zero outside
    that span, an abrupt start or end rings for 16 samples of the lower rate.

    Parameters
    ----------
    up, down : int
        The two rates in Hz will do, new one first: their common factor is cancelled.
    h : Signal, optional
        A filter of your own, for the rate L fs, in place of `resampling_filter`. Then nothing is
        cancelled. Centre it on n = 0: a plain array starts there, and so delays the result.

    Examples
    --------
    >>> y = resample(Signal(np.ones(441), fs=44100), 48000, 44100)
    >>> len(y), y.fs, round(float(y[240]), 3)
    (480, 48000, 1.0)
    >>> resample([2, 4, 8], 2, 1, h=Signal([0.5, 1, 0.5], start=-1))
    Signal([2., 3., 4., 6., 8., 4.], start=0)
    """
    x, L, M = as_signal(x, "x"), integer(up, "up"), integer(down, "down")
    if h is None:
        common = math.gcd(L, M)
        L, M = L // common, M // common
    start = ceil_div(x.start * L, M)
    length = max(1, ceil_div(x.stop * L, M) - start)
    check_size(length, f"x resampled by up={up} and down={down}")
    if h is None:
        h = [1] if L == M else resampling_filter(L, M)
    h, fast = as_signal(h, "h"), scaled_rate(x.fs, L, 1)
    if h.fs and fast and not math.isclose(h.fs, fast):
        raise ValueError(
            f"h has the sampling rate {h.fs:g} Hz, but it runs after upsampling, at up × fs = "
            f"{fast:g} Hz; design it for that rate, and give up and down in lowest terms"
        )
    branches = _branches(h, L)
    if length * branches.shape[1] > MAX_PRODUCTS:
        raise ValueError(
            f"h has {len(h):,} taps, so {length:,} outputs need more than the limit of "
            f"{MAX_PRODUCTS:,} products; use a shorter h, or a shorter piece of x"
        )
    y = np.empty(length, np.result_type(x.values, h.values))
    block = L * max(BLOCK // max(L, M), 1024)  # every branch gets enough work to repay its call
    for done in range(0, length, block):
        _fill(y[done : done + block], (start + done) * M - h.start, x, branches, M)
    return Signal(y, start, scaled_rate(x.fs, L, M))


def _branches(h: Signal, L: int) -> Array:
    """Return a table whose row p holds the taps p, p + L, p + 2L, ..., last tap first."""
    taps = h[: h.start + L * ceil_div(len(h), L)].values
    return np.ascontiguousarray(taps.reshape(-1, L).T[:, ::-1])


def _fill(y: Array, time: int, x: Signal, branches: Array, M: int) -> None:
    """Compute consecutive outputs, the first at `time` on the fast clock of rate L fs.

    An output at time qL + p is branch p laid over the input up to x[q]. The output L further
    on uses the same branch, M inputs later.
    """
    L, taps = branches.shape
    first, last = time // L, (time + (len(y) - 1) * M) // L
    recent = sliding_window_view(x[first - taps + 1 : last + 1].values, taps)
    for m in range(min(L, len(y))):
        q, p = divmod(time + m * M, L)
        np.einsum("ij,j->i", recent[q - first :: M][: len(y[m::L])], branches[p], out=y[m::L])
