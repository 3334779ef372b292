"""Linear prediction: the all-pole filter that explains a signal, and the pitch that it leaves."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, number, vector
from dspcourse.fourier.windows import window
from dspcourse.signals.sequence import sampling_rate

__all__ = ["levinson", "lpc", "pitch"]

MAX_ORDER = 4096
MAX_PRODUCTS = 10**10  # in one autocorrelation: some seconds
SHORTEST_PERIOD, LONGEST_PERIOD = 0.003, 0.015  # of a voice, in seconds
SMOOTHING = 0.00175  # seconds of Hann window, whose main lobe ends near 1 kHz
ROUNDING = 1e-12  # an error this small a part of r[0] is all rounding


class Model(NamedTuple):
    """The filter gain / A(z), and the reflection coefficients of its lattice."""

    a: Array
    gain: float
    reflection: Array


class Pitch(NamedTuple):
    """The period in samples, 0 if unvoiced, and the height of the peak that decided it."""

    period: int
    peak: float


def levinson(r: ArrayLike) -> Model:
    r"""Find the best predictor of order p from the autocorrelation r[0], ..., r[p].

    The Levinson-Durbin recursion starts from A(z) = 1 and E = r[0], and for m = 1, ..., p:

    .. math:: K_m = -\frac{1}{E} \sum_{k=0}^{m-1} a_k\, r[m-k], \qquad
              a_k \leftarrow a_k + K_m a^*_{m-k}, \qquad E \leftarrow E\,(1 - |K_m|^2)

    Once no error is left, as in silence, the remaining coefficients are 0.

    Returns
    -------
    a : ndarray
        A(z), starting with 1. The prediction is -a[1] x[n-1] - ... - a[p] x[n-p].
    gain : float
        The square root of the error E that remains.
    reflection : ndarray
        K_1, ..., K_p.

    Examples
    --------
    >>> a, gain, reflection = levinson([8, 4, -1])
    >>> a, round(gain**2, 9), reflection
    (array([ 1.  , -0.75,  0.5 ]), 4.5, array([-0.5,  0.5]))
    """
    r = vector(r, "r")
    check_size(len(r), "r", MAX_ORDER + 1)
    error = r[0].real
    if np.abs(r).max() > error * (1 + 1e-9):
        raise ValueError(
            f"r must start at lag 0, where an autocorrelation is positive and largest, got "
            f"{r[:4]}; take dsp.correlate(x, x)[0 : order + 1]"
        )
    a, reflection = np.zeros_like(r), np.zeros_like(r[1:])
    a[0] = 1
    for m in range(1, len(r)):
        if error <= ROUNDING * r[0].real:
            break
        K = -(a[:m] @ r[m:0:-1]) / error
        if error * (1 - abs(K) ** 2) < -1e-9 * r[0].real:
            raise ValueError(
                f"r is no signal's autocorrelation: it gives |K_{m}| = {abs(K):.3g}, above 1; "
                "compute every lag from one frame, with the same divisor"
            )
        reflection[m - 1] = K = K / max(1, abs(K))
        a[: m + 1] += K * a[m::-1].conj()
        error *= 1 - abs(K) ** 2
    return Model(a, float(np.sqrt(max(error, 0))), reflection)


def lpc(x: ArrayLike, order: int) -> Model:
    r"""Fit the all-pole model G / A(z) to one frame, taken as zero outside; window it first.

    .. math:: \sum_{k=1}^{p} a_k\, r[i-k] = -r[i], \qquad G^2 = r[0] + \sum_{k=1}^{p} a_k\, r^*[k]

    Driven with unit energy, the model gives the frame's energy. It is always stable, and silence
    gives A(z) = 1 and G = 0. The result is that of `levinson`.

    Examples
    --------
    >>> a, gain, reflection = lpc(3 * 0.5 ** np.arange(50), order=1)
    >>> a, round(gain, 9)
    (array([ 1. , -0.5]), 3.0)
    """
    x = vector(x, "x")
    order = integer(order, "order", 0, MAX_ORDER)
    if order >= len(x):
        raise ValueError(
            f"order={order} needs more than {order} samples and x has {len(x)}; "
            "lower the order, or pass a longer frame"
        )
    peak = float(np.abs(x).max()) or 1.0  # squares of very small or large samples stay finite
    model = levinson(autocorrelation(x / peak, order))
    return model._replace(gain=model.gain * peak)


def pitch(
    x: ArrayLike,
    fs: float | None = None,
    order: int = 10,
    threshold: float = 0.35,
    *,
    smooth: bool = True,
) -> Pitch:
    r"""Find the period of one frame of speech in what a predictor of that `order` leaves.

    .. math:: e = a * x, \qquad \text{peak} = \max_l r_e[l] / r_e[0],
              \qquad 3 \text{ ms} \le l / f_s \le 15 \text{ ms}

    The frame should hold two periods or more: 40 ms suits most voices. A lone sinusoid counts as
    unvoiced: the predictor takes it for a resonance, and leaves no pulses to find.

    Parameters
    ----------
    smooth : bool
        Remove the frame's mean, and keep only what e holds below about 1 kHz, where a real voice
        repeats best. Without this the peaks are lower, and 0.25 is the usual `threshold`.

    Returns
    -------
    period : int
        The lag of the peak in samples, or 0 if the peak is below `threshold`: unvoiced.
    peak : float

    Examples
    --------
    >>> period, peak = pitch(np.arange(320) % 80 == 40, fs=8000)
    >>> period, round(peak, 2)
    (80, 0.75)
    """
    fs = number(sampling_rate(x, fs), "fs", 1000, 10**6)
    x, threshold = vector(x, "x", real=True), number(threshold, "threshold", 0, 1)
    shortest, longest = round(SHORTEST_PERIOD * fs), round(LONGEST_PERIOD * fs)
    if len(x) <= shortest:
        raise ValueError(
            f"x has {len(x)} samples, less than any voice's period at fs={fs:g}; "
            f"pass about {round(0.04 * fs)}"
        )
    if x.min() == x.max():
        return Pitch(0, 0.0)
    x = x / np.abs(x).max()
    x = x - x.mean() if smooth else x
    residual = np.convolve(lpc(x, order).a, x)
    if smooth:
        residual = np.convolve(residual, window("hann", 2 * round(SMOOTHING * fs / 2) + 1))
    r = autocorrelation(residual, min(longest, len(x) - 1))
    lag = shortest + int(np.argmax(r[shortest:]))
    peak = float(r[lag] / r[0])
    return Pitch(lag if peak >= threshold else 0, peak)


def autocorrelation(x: Array, last: int) -> Array:
    """Return r[0], ..., r[last] alone: `correlate` would compute every lag of a long signal."""
    check_size(len(x) * (last + 1), "the samples of x times the lags", MAX_PRODUCTS)
    return np.array([np.vdot(x[: len(x) - lag], x[lag:]) for lag in range(last + 1)])
