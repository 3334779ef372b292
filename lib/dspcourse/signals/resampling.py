"""Changing the sampling rate by any ratio of whole numbers, with a polyphase filter."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from dspcourse._arguments import check_size, integer, number
from dspcourse.signals.multirate import ceil_div, scaled_rate
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["resample", "resampling_filter"]

MAX_TAPS = 10**7
MAX_PRODUCTS = 10**10  # about ten seconds of work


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
        The shape of the Kaiser taper w, from 0 (none) to 40. More leaks less, but widens the edge.

    Examples
    --------
    >>> resampling_filter(1, 2, lobes=1, beta=0)
    <Signal ≈ [0.    , 0.3183, 0.5   , 0.3183, 0.    ], start=-2>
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

    .. math:: y[m] = \sum_i h_k[i] \, x[q - i], \qquad mM = qL + k, \quad h_k[i] = h[Li + k]

    `up` and `down` may be the two rates in Hz, the new one first. N samples from n = 0 become
    ceil(NL/M), with no delay. An abrupt start or end rings for 16 samples of the lower rate.

    `h` replaces `resampling_filter`. It runs at the rate L fs, and the common factor of L and M
    is then not cancelled. Centre it on n = 0: a plain array starts there, and delays the result.

    Examples
    --------
    >>> y = resample(Signal(np.ones(441), fs=44100), 48000, 44100)
    >>> len(y), y.fs, round(float(y[240]), 3)
    (480, 48000, 1.0)
    >>> resample([2, 4, 8], 2, 1, h=Signal([0.5, 1, 0.5], start=-1))
    Signal([2., 3., 4., 6., 8., 4.], start=0)
    """
    x, L, M, h, times = _operands(x, up, down, h)
    i = range(h.start // L, ceil_div(h.stop, L))  # the times of a branch's taps
    branches = h[L * i.start : L * i.stop].values.reshape(-1, L).T  # row k holds h_k[i]
    first, last = times[0] * M // L, times[-1] * M // L  # the range of q
    recent = sliding_window_view(x[first - i[-1] : last - i[0] + 1].values, len(i))
    y = np.empty(len(times), np.result_type(x.values, h.values))
    for j, m in enumerate(times[:L]):  # outputs m, m + L, m + 2L, ... share a branch
        q, k = divmod(m * M, L)
        inputs = recent[q - first :: M][: len(y[j::L])]  # a row of x[q - i] each, oldest first
        y[j::L] = np.einsum("mi,i->m", inputs, branches[k, ::-1].copy())  # the sum over i
    return Signal(y, times.start, scaled_rate(x.fs, L, M))


def _operands(
    x: ArrayLike, up: int, down: int, h: ArrayLike | None
) -> tuple[Signal, int, int, Signal, range]:
    """Return x, L, M and h, checked, and the output times m that cover the span of x."""
    x, L, M = as_signal(x, "x"), integer(up, "up"), integer(down, "down")
    common = math.gcd(L, M) if h is None else 1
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
    if length * ceil_div(len(h), L) > MAX_PRODUCTS:
        raise ValueError(
            f"h has {len(h):,} taps, so {length:,} outputs need more than the limit of "
            f"{MAX_PRODUCTS:,} products; use a shorter h, or a shorter piece of x"
        )
    return x, L, M, h, range(start, start + length)
