"""From samples back to continuous time: each sample adds one scaled copy of a pulse."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer, numeric, option
from dspcourse.signals._tuned import batches
from dspcourse.signals.callables import evaluate
from dspcourse.signals.sequence import Signal, as_signal, sampling_rate

__all__ = ["reconstruct", "reconstruction_gain"]

Kernel = Callable[[Array], ArrayLike]
MAX_TERMS = 5 * 10**8  # about ten seconds of work


def _zero_order_hold(u: Array) -> Array:
    return np.where((u >= 0) & (u < 1), 1.0, 0.0)


def _first_order_hold(u: Array) -> Array:
    return (1 + u) * _zero_order_hold(u) + (1 - u) * _zero_order_hold(u - 1)


def _triangle(u: Array) -> Array:
    return np.maximum(0, 1 - np.abs(u))


# Each pulse is a function of u = t/T, time in sampling periods.
SHORT_KERNELS: dict[str, Kernel] = {
    "zoh": _zero_order_hold,
    "foh": _first_order_hold,
    "linear": _triangle,
}
KERNELS: dict[str, Kernel] = {"sinc": np.sinc, **SHORT_KERNELS}


def reconstruct(
    x: ArrayLike, t: ArrayLike, fs: float | None = None, method: str | Kernel = "sinc"
) -> Array:
    r"""Return the continuous signal that the samples `x` stand for, at times `t` in seconds.

    .. math:: y(t) = \sum_n x[n] \, h\!\left(\frac{t - nT}{T}\right), \qquad T = 1/f_s

    `fs` is in Hz; a Signal's own by default. `method` is the pulse h(u), as a function or by name:

    - "sinc": sin(πu)/(πu), exact for a band-limited signal. For it, and for a function,
      len(x) × len(t) is at most 5e8.
    - "zoh": the zero-order hold keeps each value until the next sample.
    - "foh": the first-order hold continues the slope of the last two samples, so it jumps.
    - "linear": straight lines between samples, down to zero one period past each end.
    - "spline": the not-a-knot cubic spline through the samples, zero beyond them.

    Examples
    --------
    >>> reconstruct([0, 2, 3], [0.1, 0.15], fs=10, method="zoh")
    array([2., 2.])
    >>> reconstruct([0, 2, 3], [0.1, 0.15], fs=10, method="linear")
    array([2. , 2.5])
    """
    x, u = _operands(x, t, fs, method)  # u = t/T
    if method == "spline":
        return _spline(x.values, u - x.start)[()]
    h = method if callable(method) else KERNELS[method]
    if h in SHORT_KERNELS.values():  # only the three nearest samples reach each time
        latest = np.floor(np.clip(u, x.start - 2, x.stop + 2))
        return np.sum([x[n] * h(u - n) for n in (latest - 1, latest, latest + 1)], axis=0)
    n, y = x.n, []
    for times in batches(u.ravel(), len(x)):
        pulses = evaluate(h, times[:, None] - n, "method")  # h(u - n): a row for each time
        y.append(pulses @ x.values)
    return np.concatenate(y).reshape(u.shape)[()]


def _operands(
    x: ArrayLike, t: ArrayLike, fs: float | None, method: str | Kernel
) -> tuple[Signal, Array]:
    """Check the arguments, and return x and the times in sampling periods."""
    fs = sampling_rate(x, fs)
    x, u = as_signal(x, "x"), numeric(t, "t", real=True) * fs
    every_sample = callable(method) or option(method, "method", [*KERNELS, "spline"]) == "sinc"
    if every_sample and len(x) * u.size > MAX_TERMS:
        raise ValueError(
            f"{len(x):,} samples at {u.size:,} times t need more than the limit of {MAX_TERMS:,} "
            "terms; take a slice of x, or use method='spline' or dsp.resample"
        )
    # Rounding can put t = nT just before sample n, where a hold has not yet jumped.
    return x, np.where(np.isclose(u, np.round(u), rtol=1e-14, atol=1e-10), np.round(u), u)


def _spline(x: Array, u: Array) -> Array:
    """Evaluate the cubic spline through x[0], x[1], ... at positions u."""
    inside = (u >= 0) & (u <= len(x) - 1)
    if len(x) == 1:
        return x[0] * inside
    u = np.clip(u, 0, len(x) - 1)
    n = np.minimum(u.astype(int), len(x) - 2)
    after, before = u - n, n + 1 - u
    M = _spline_curvature(x)
    line = before * x[n] + after * x[n + 1]
    bend = ((before**3 - before) * M[n] + (after**3 - after) * M[n + 1]) / 6
    return (line + bend) * inside


def _spline_curvature(x: Array) -> Array:
    """Solve M[n-1] + 4 M[n] + M[n+1] = 6 (x[n-1] - 2 x[n] + x[n+1]) for the second derivatives."""
    d = np.diff(x, 2)
    if len(x) < 4:  # a line or a parabola
        return np.full(len(x), d.sum())
    M = d.copy()  # not-a-knot: the two pieces at each end are one cubic, so M = d where they meet
    for _ in range(55):  # Jacobi iteration: each pass halves the error, and a float has 53 bits
        M[1:-1] = (6 * d[1:-1] - M[:-2] - M[2:]) / 4
    return np.concatenate([[2 * M[0] - M[1]], M, [2 * M[-1] - M[-2]]])


def reconstruction_gain(method: str | Kernel, terms: int = 1000) -> float:
    r"""Return the largest output that samples within ±1 can produce through a pulse h.

    .. math:: \sup_{0 \le u < 1} \sum_{n=-\text{terms}}^{\text{terms}} |h(u - n)|

    The reconstruction is stable if this stays bounded as `terms` grows. The supremum is taken
    over 64 values of u and the instant before u = 1.

    Examples
    --------
    >>> reconstruction_gain("zoh"), round(reconstruction_gain("sinc", terms=100), 2)
    (1.0, 4.18)
    """
    h = method if callable(method) else KERNELS[option(method, "method", KERNELS)]
    terms = integer(terms, "terms", 1, 10**6)
    n = np.arange(-terms, terms + 1)
    instants = [*np.arange(64) / 64, 1 - 1e-9]
    return float(max(np.abs(evaluate(h, u - n, "method")).sum() for u in instants))
