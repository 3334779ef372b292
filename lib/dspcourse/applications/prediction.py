"""Linear prediction: the all-pole filter that explains a signal, and the pitch that it leaves."""

from __future__ import annotations

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, number, vector
from dspcourse.fourier.windows import window
from dspcourse.signals.rounding import EPS, TOLERANCE
from dspcourse.signals.sequence import sampling_rate
from dspcourse.systems.roots import MAX_CLUSTERED
from dspcourse.systems.stability import is_stable
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["levinson", "lpc", "pitch"]

MAX_ORDER = 4096
MAX_PRODUCTS = 10**10  # in one autocorrelation: some seconds
SHORTEST_PERIOD, LONGEST_PERIOD = 0.003, 0.015  # of a voice, in seconds
SMOOTHING = 0.00175  # seconds of Hann window, whose main lobe ends near 1 kHz
ROUNDING = 1e-12  # an error this small a part of r[0] is all rounding
ILL_CONDITIONED = (
    "r is too predictable for its 16 digits to fix a model of this order, so rounding has spoiled "
    "it; lower the order, or give the frame to dsp.lpc, which does not need r"
)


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

    Returns `a`, so that the prediction is -a[1] x[n-1] - ... - a[p] x[n-p]; `gain`, the square root
    of the last E; and `reflection`, K_1, ..., K_p. A warning says if r is too predictable for its
    digits to fix the model.

    Examples
    --------
    >>> a, gain, reflection = levinson([8, 4, -1])
    >>> a, round(gain**2, 9), reflection
    (array([ 1.  , -0.75,  0.5 ]), 4.5, array([-0.5,  0.5]))
    """
    r = _checked_autocorrelation(r)
    a, K, E = np.zeros_like(r), np.zeros_like(r), r[0].real
    a[0], negligible, doubt = 1, ROUNDING * E, 0.0
    for m in range(1, len(r)):
        if negligible >= E:  # no error is left, as in silence: the other K stay 0
            break
        q = a[:m] @ r[m:0:-1]  # Σ a[k] r[m - k]
        K[m] = _at_most_one(-q / E, m, E / r[0].real)
        a[: m + 1] += K[m] * a[m::-1].conj()  # a, reversed and scaled, is added to itself
        E *= 1 - abs(K[m]) ** 2
        doubt = _rounding_doubt(a, E / r[0].real, doubt)  # only for the warning
    if doubt > TOLERANCE:
        warnings.warn(ILL_CONDITIONED, RuntimeWarning, stacklevel=2)
    return Model(a, float(np.sqrt(max(E, 0))), K[1:])


def _rounding_doubt(a: Array, E: float, before: float) -> float:
    """How far rounding may have moved this order's model, given that of the order `before`.

    An estimate above 0.1 means that E is 0 but for rounding, as for pure sinusoids, and says
    nothing about the model. The estimate of the order before then counts, with a wide margin.
    """
    error = _relative_error(a, E)
    return error if error < 0.1 else 1000 * before


def _relative_error(a: Array, E: float) -> float:
    """Estimate how far rounding r moves E and the next K, for E as a fraction of r[0]."""
    return EPS * float(np.vdot(a, a).real) / max(E, EPS**3)


def _checked_autocorrelation(r: ArrayLike) -> Array:
    r = vector(r, "r")
    check_size(len(r), "r", MAX_ORDER + 1)
    if np.abs(r).max() > r[0].real * (1 + 1e-9):
        raise ValueError(
            f"r must start at lag 0, where an autocorrelation is positive and largest, got "
            f"{r[:4]}; take dsp.correlate(x, x)[0 : order + 1]"
        )
    return r


def _at_most_one(K: complex, m: int, relative_error: float) -> complex:
    """Return K. A size above 1 is cut to 1 if rounding explains it, and refused otherwise."""
    if relative_error * (1 - abs(K) ** 2) < -1e-9:
        raise ValueError(
            f"r is no signal's autocorrelation: it gives |K_{m}| = {abs(K):.3g}, above 1; "
            "compute every lag from one frame, with the same divisor"
        )
    return K / max(1, abs(K))


def lpc(x: ArrayLike, order: int) -> Model:
    r"""Fit the all-pole model G / A(z) to one frame, taken as zero outside; window it first.

    .. math:: \sum_{k=1}^{p} a_k\, r[i-k] = -r[i], \qquad G^2 = r[0] + \sum_{k=1}^{p} a_k\, r^*[k]

    Driven with unit energy, the model gives the frame's energy. Every |K| is below 1, so it is
    stable; a warning says if rounding has spoiled that. Silence gives A(z) = 1 and G = 0. The
    result is that of `levinson`.

    Examples
    --------
    >>> a, gain, reflection = lpc(3 * 0.5 ** np.arange(50), order=1)
    >>> a, round(gain, 9)
    (array([ 1. , -0.5]), 3.0)
    """
    x = vector(x, "x")
    p = _checked_order(order, x)
    peak = float(np.abs(x).max()) or 1.0  # squares of very small or large samples stay finite
    r = autocorrelation(x / peak, p)  # r[0], ..., r[p]
    with warnings.catch_warnings(action="ignore"):
        a, G, K = levinson(r)  # solves the p equations
    if x.any() and _relative_error(a, G**2 / r[0].real) > TOLERANCE / 1000:
        a, G, K = _by_lattice(x / peak, p)  # so smooth a frame that rounding r loses the model
    return Model(a, G * peak, K)


def _by_lattice(x: Array, p: int) -> Model:
    """Find the same model from the forward and backward errors f and g, which nothing squares."""
    f = g = np.r_[x, np.zeros(p)]
    a, K = np.r_[1, np.zeros(p, x.dtype)], np.zeros(p + 1, x.dtype)
    for m in range(1, p + 1):
        g = np.r_[0, g[:-1]]
        K[m] = -2 * np.vdot(g, f) / (np.vdot(f, f) + np.vdot(g, g)).real
        f, g = f + K[m] * g, K[m].conjugate() * f + g
        a[: m + 1] += K[m] * a[m::-1].conj()
    G = float(np.linalg.norm(f))
    if EPS * np.linalg.norm(a) * np.linalg.norm(x) > 100 * TOLERANCE * G:
        warnings.warn(
            f"x is so smooth that a model of order {p} fits its rounding errors; lower the order",
            RuntimeWarning,
            stacklevel=3,
        )
    elif p <= MAX_CLUSTERED and not is_stable(TransferFunction(1, a)):
        warnings.warn(
            "this model is stable, but its poles are so crowded that rounding a has moved one out "
            "of the unit circle; run it as dsp.lattice(reflection, [gain]), or lower the order",
            RuntimeWarning,
            stacklevel=3,
        )
    return Model(a, G, K[1:])


def _checked_order(order: int, x: Array) -> int:
    order = integer(order, "order", 0, MAX_ORDER)
    if order >= len(x):
        raise ValueError(
            f"order={order} needs more than {order} samples and x has {len(x)}; "
            "lower the order, or pass a longer frame"
        )
    return order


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

    `smooth` removes the frame's mean, and keeps only what e holds below about 1 kHz, where a real
    voice repeats best. Without it the peaks are lower, and 0.25 is the usual `threshold`.
    Returns the `period` in samples, or 0 (unvoiced) if the `peak` is below `threshold`.

    Examples
    --------
    >>> period, peak = pitch(np.arange(320) % 80 == 40, fs=8000)
    >>> period, round(peak, 2)
    (80, 0.75)
    """
    fs = number(sampling_rate(x, fs), "fs", 1000, 10**6)
    x, threshold = vector(x, "x", real=True), number(threshold, "threshold", 0, 1)
    shortest, longest = _lags(x, fs)
    if x.min() == x.max():
        return Pitch(0, 0.0)
    x = x / np.abs(x).max()
    x = x - x.mean() if smooth else x
    with warnings.catch_warnings(action="ignore"):  # A(z) is not inverted, so any roots will do
        e = np.convolve(lpc(x, order).a, x)
    if smooth:
        e = np.convolve(e, window("hann", 2 * round(SMOOTHING * fs / 2) + 1))
    r = autocorrelation(e, longest)
    lag = shortest + int(np.argmax(r[shortest:]))
    peak = float(r[lag] / r[0])
    return Pitch(lag if peak >= threshold else 0, peak)


def _lags(x: Array, fs: float) -> tuple[int, int]:
    """Return the shortest and longest period of a voice that the frame can hold, in samples."""
    shortest, longest = round(SHORTEST_PERIOD * fs), round(LONGEST_PERIOD * fs)
    if len(x) <= shortest:
        raise ValueError(
            f"x has {len(x)} samples, less than any voice's period at fs={fs:g}; "
            f"pass about {round(0.04 * fs)}"
        )
    return shortest, min(longest, len(x) - 1)


def autocorrelation(x: Array, last: int) -> Array:
    """Return r[0], ..., r[last] alone: `correlate` would compute every lag of a long signal."""
    check_size(len(x) * (last + 1), "the samples of x times the lags", MAX_PRODUCTS)
    return np.array([np.vdot(x[: len(x) - lag], x[lag:]) for lag in range(last + 1)])
