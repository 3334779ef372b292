"""Filters that learn their taps from data: least squares, LMS, and the adaptive equaliser."""

from __future__ import annotations

import warnings
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, positive, vector
from dspcourse.signals.sequence import Signal, as_signal, common_rate

__all__ = ["equalize", "least_squares_filter", "lms"]

MAX_TAPS = 4096
MAX_SAMPLES = 10**7  # about a minute of sample-by-sample updates
LEVELS = (1e-100, 1e100)  # peaks whose squares and products stay in floating point
RUNAWAY = 1000  # an error this many times the largest target has diverged


class Adapted(NamedTuple):
    """The final taps, and the output and the error at every sample on the way there."""

    h: Array
    y: Signal
    e: Signal


def least_squares_filter(x: ArrayLike, d: ArrayLike, length: int) -> Array:
    r"""Return the FIR taps that turn `x` into the closest possible copy of the target `d`.

    The sum of :math:`|d[n] - (h * x)[n]|^2` over the samples of `d` is least when

    .. math:: \sum_k h[k] \sum_n x[n-k]\, x^*[n-i] = \sum_n d[n]\, x^*[n-i],
              \qquad i = 0, \dots, N-1

    The inner sums are the correlations r_xx[i-k] and r_dx[i], but for the last few samples; pad
    both signals with N-1 zeros to make them exactly so. Where `x` has too few frequencies to
    decide every tap, the smallest of the best filters is returned.

    Examples
    --------
    >>> least_squares_filter([1, 2, 0, -1], [2, 3, -2, -2], length=2).round(9)
    array([ 2., -1.])
    """
    x, d = _pair(x, d)
    length = integer(length, "length", 1, MAX_TAPS)
    check_size(len(x) * length**2, "samples times length squared", 10**12)
    lines = delay_lines(x.values, length)
    R, r = np.zeros((length, length)), np.zeros(length)  # r_xx[i-k] and r_dx[i]
    rows = 2**20 // length  # in blocks, so that memory does not grow with the signal
    for n in range(0, len(x), rows):
        X = lines[n : n + rows].copy()
        R = R + X.conj().T @ X
        r = r + X.conj().T @ d.values[n : n + rows]
    h, _, _, s = np.linalg.lstsq(R, r, rcond=1e-12)  # solve R h = r; s holds R's singular values
    if np.any((1e-14 * s[0] < s) & (s < 1e-11 * s[0])):
        warnings.warn(
            "x is so weak at some frequencies that rounding decides what h does there; the fit "
            "to d holds, but for reliable taps use fewer, or an input with a wider spectrum",
            RuntimeWarning,
            stacklevel=2,
        )
    return h


def lms(
    x: ArrayLike, d: ArrayLike, length: int, step: float | None = None, *, normalized: bool = False
) -> Adapted:
    r"""Adapt an FIR filter, sample by sample from zero taps, so that its output follows `d`.

    .. math:: y[n] = \sum_k h[k]\, x[n-k], \qquad e[n] = d[n] - y[n], \qquad
              h[k] \leftarrow h[k] + \mu\, e[n]\, x^*[n-k]

    `x` and `d` are equally long, real or complex. `length` is N, up to 4,096. `step` is μ, which
    must stay below 2 / (N P), with P the mean of |x|², and far below it if neighbouring samples of
    `x` are alike or its level varies. A filter that diverges raises ValueError.
    The default is 1 / (10 N P), or less if the loudest passage needs it. If `normalized`, μ is
    divided by the energy in the delay line: the bound is then 2, and the default 0.1.

    Returns the final taps `h`, and the Signals `y` and `e`, each computed before its update.

    Examples
    --------
    >>> h, y, e = lms([1, 1, 1], [2, 2, 2], length=1, step=0.5)
    >>> h, e
    (array([1.75]), Signal([2. , 1. , 0.5], start=0))
    """
    x, d = _pair(x, d)
    N = integer(length, "length", 1, MAX_TAPS)
    steps = _StepSize(x.values, d.values, N, step, normalized)
    h = np.zeros(N, np.result_type(x.values, d.values))
    y, e = np.zeros(len(x), h.dtype), np.zeros(len(x), h.dtype)
    for n, line in enumerate(delay_lines(x.values, N)):  # x[n], x[n-1], ..., x[n-N+1]
        y[n] = h @ line
        e[n] = d.values[n] - y[n]
        steps.check_error(e[n], n)
        mu = steps.mu / (steps.epsilon + np.vdot(line, line).real) if normalized else steps.mu
        h += mu * e[n] * line.conj()
    steps.check_result(y, e)
    return Adapted(h, Signal(y, x.start, x.fs), Signal(e, x.start, x.fs))


def equalize(
    x: ArrayLike, training: ArrayLike, length: int, delay: int, step: float | None = None
) -> Adapted:
    r"""Undo a channel's echoes: run `lms` towards known symbols, then towards its own decisions.

    .. math:: d[n] = \text{training}[n - D] \text{ while it lasts, and then }
              s\,(\operatorname{sgn} \operatorname{Re} y[n]
              + j \operatorname{sgn} \operatorname{Im} y[n])

    `x` is what was received, one sample a symbol, and `training` the first symbols sent: ±s, or
    s(±1 ± j). `length` and `step` are as for `lms`. The equaliser waits D = `delay` samples before
    it decides; half the lengths of channel and equaliser together is a good start.

    Returns `h`, `y` and `e` with the delay removed: y[n] estimates symbol n, and is D shorter.

    Examples
    --------
    >>> sent = np.random.default_rng(0).choice([-1, 1], 2000)
    >>> received = np.convolve(sent, [1, 0.5, 0.5])
    >>> h, y, e = equalize(received, sent[:500], length=11, delay=2)
    >>> bool(np.all(np.sign(y.values[500:]) == sent[500:]))
    True
    """
    x, training = as_signal(x, "x"), vector(training, "training")
    s, quadrature = _symbol_size(x, training)
    N, D = integer(length, "length", 1, MAX_TAPS), integer(delay, "delay", 0, len(x) - 1)
    known = np.r_[np.zeros(D), training]
    steps = _StepSize(x.values, known, N, step, normalized=False)
    h = np.zeros(N, np.result_type(x.values, known))
    y, e = np.zeros(len(x), h.dtype), np.zeros(len(x), h.dtype)
    for n, line in enumerate(delay_lines(x.values, N)):
        y[n] = h @ line
        d = known[n] if n < len(known) else _decision(y[n], s, quadrature)
        e[n] = d - y[n]
        steps.check_error(e[n], n)
        h += steps.mu * e[n] * line.conj()
    steps.check_result(y, e)
    return Adapted(h, Signal(y[D:], x.start, x.fs), Signal(e[D:], x.start, x.fs))


def _decision(y: complex, s: float, quadrature: bool) -> complex:
    """Return the symbol nearest to y."""
    real = s if y.real >= 0 else -s
    return complex(real, s if y.imag >= 0 else -s) if quadrature else real


def _symbol_size(x: Signal, training: Array) -> tuple[float, bool]:
    """Return s, and whether the symbols are s(±1 ± j) rather than ±s."""
    _check_levels(x=x.values, training=training)
    if len(training) > len(x):
        raise ValueError(
            f"training has {len(training)} symbols but x has only {len(x)} samples; "
            "pass what was received first, then the known symbols that it starts with"
        )
    quadrature = bool(training.imag.any())
    parts = np.abs(np.r_[training.real, training.imag] if quadrature else training.real)
    s = float(parts.mean())
    if s == 0 or not np.allclose(parts, s, atol=0):
        raise ValueError(
            f"training must hold symbols ±s or s(±1 ± j), got {training[:4]}; "
            "turn bits into symbols with 2 * bits - 1"
        )
    return s, quadrature


def delay_lines(x: Array, length: int) -> Array:
    """Return a view whose row n is x[n], x[n-1], ..., x[n-length+1], with zeros before x[0]."""
    return sliding_window_view(np.r_[np.zeros(length - 1), x], length)[:, ::-1]


class _StepSize:
    """The step μ and the ε of normalised LMS, and the checks that the filter has not diverged."""

    def __init__(self, x: Array, d: Array, N: int, step: float | None, normalized: bool) -> None:
        check_size(len(x), "x", MAX_SAMPLES)
        so_far = np.r_[np.zeros(N), np.cumsum(np.abs(x) ** 2)]
        mean_energy = N * float(so_far[-1]) / len(x) or 1.0  # in silence any step will do
        most_energy = float(np.max(so_far[N:] - so_far[:-N]))  # ever in the delay line
        self.epsilon = mean_energy / 1000
        self.bound = 2 if normalized else 2 / mean_energy
        self.safe = 0.1 if normalized else 1 / max(10 * mean_energy, most_energy)
        self.mu = self.safe if step is None else positive(step, "step")
        self.limit = np.inf if normalized else RUNAWAY * np.abs(d).max()
        if normalized and self.mu >= 2:
            raise ValueError(f"step={self.mu:g} diverges: normalised LMS has the bound 2; try 0.5")
        if self.mu > RUNAWAY * self.bound:
            raise self._diverged("at its first update")

    def check_error(self, error: complex, n: int) -> None:
        if not abs(error) <= self.limit:
            raise self._diverged(f"by sample {n}")

    def check_result(self, y: Array, e: Array) -> None:
        """Catch a signal so short that it ended before its error had time to run away."""
        if self.mu > self.bound and np.sum(np.abs(e) ** 2) > np.sum(np.abs(y + e) ** 2):
            raise self._diverged("and left more error than no filter would")

    def _diverged(self, when: str) -> ValueError:
        cause = (self.mu <= self.bound) * (
            " That is no guarantee: an input whose neighbouring samples are alike, or one with"
            " loud passages, needs a much smaller step."
        )
        return ValueError(
            f"with step={self.mu:.3g} the filter diverged {when}. For N taps and input power P the "
            f"bound is 2/(N P) = {self.bound:.3g}.{cause} Try step={self.safe:.3g}, or "
            "dsp.lms with normalized=True"
        )


def _pair(x: ArrayLike, d: ArrayLike) -> tuple[Signal, Signal]:
    """Return an input and a target on the same times. A plain array takes the other's."""
    x_timed, d_timed = isinstance(x, Signal), isinstance(d, Signal)
    x, d = as_signal(x, "x"), as_signal(d, "d")
    fs = common_rate(x, d)
    _check_levels(x=x.values, d=d.values)
    if len(x) != len(d):
        raise ValueError(
            f"x has {len(x)} samples and d has {len(d)}; each input sample needs its target, "
            "so cut them to the same length"
        )
    if x_timed and d_timed and x.start != d.start:
        raise ValueError(
            f"x starts at n = {x.start} and d at n = {d.start}; "
            "cut them to the same times with x[d.start : d.stop]"
        )
    return Signal(x.values, x.start if x_timed else d.start, fs), d


def _check_levels(**signals: Array) -> None:
    for name, values in signals.items():
        if (peak := np.abs(values).max()) and not LEVELS[0] <= peak <= LEVELS[1]:
            raise ValueError(
                f"{name} peaks at {peak:.3g}, outside {LEVELS[0]:g} to {LEVELS[1]:g}, so its "
                "power is lost in floating point; divide it by its peak"
            )
