"""Delta modulation: one bit a sample, which says only "up" or "down"."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dspcourse._arguments import integer, number, option, positive
from dspcourse.applications.codes import codes_to_read, samples_to_code
from dspcourse.fourier.windows import window
from dspcourse.signals.sequence import Signal

__all__ = ["delta_decode", "delta_encode"]

METHODS = ("fixed", "adaptive", "cvsd")


def delta_encode(
    x: ArrayLike,
    step: float,
    method: str = "fixed",
    *,
    span: float = 100,
    growth: float = 1.5,
    decay: float = 0.99,
) -> NDArray[np.int64]:
    r"""Chase a signal with a staircase, and return 1 for each step up and 0 for each step down.

    .. math:: c[n] = \operatorname{sgn}(x[n] - \tilde x[n-1]), \qquad
              \tilde x[n] = \tilde x[n-1] + c[n]\, \Delta[n], \qquad \operatorname{sgn} 0 = 1

    Sample several times faster than the Nyquist rate. Everything but `x` is side information.

    `step` is the first and smallest Δ, and `span` times it the largest. The "fixed" `method` keeps
    it. "adaptive" multiplies it by `growth` after two equal bits, and divides it otherwise. "cvsd"
    (continuously variable slope) sets Δ ← αΔ + (1 - α) goal, with α = `decay`: the goal is the
    largest step after three equal bits, and the smallest otherwise. This is the principle of the
    standard CVSD coders, and bit-exact with none.

    Examples
    --------
    >>> delta_encode([0, 3, 3, 3, 3, 3], step=1)
    array([1, 1, 1, 1, 0, 1])
    """
    delta, next_step = _step_rule(step, method, span, growth, decay)
    c, staircase = [], 0.0
    for sample in samples_to_code(x):
        c.append(1 if sample >= staircase else -1)
        delta = next_step(delta, c)
        staircase += c[-1] * delta
    return (np.array(c, np.int64) + 1) // 2


def delta_decode(
    codes: ArrayLike,
    step: float,
    method: str = "fixed",
    *,
    span: float = 100,
    growth: float = 1.5,
    decay: float = 0.99,
    smooth: int = 1,
    fs: float | None = None,
) -> Signal:
    r"""Climb the staircase of `delta_encode`, made with the same arguments, and smooth it.

    .. math:: \tilde x[n] = \sum_{m \le n} c[m]\, \Delta[m], \qquad y = \tilde x * w / \sum w

    `smooth` is the odd number of taps of a Hann window w, not counting its zero ends. Its delay is
    removed. The default, 1, leaves the stairs as they are.

    Examples
    --------
    >>> delta_decode([1, 1, 1, 0], step=1, method="adaptive", growth=2)
    Signal([1., 3., 7., 5.], start=0)
    """
    delta, next_step = _step_rule(step, method, span, growth, decay)
    w, c, moves = _smoother(smooth), [], []
    for code in codes_to_read(codes, bits=1):
        c.append(2 * code - 1)
        delta = next_step(delta, c)
        moves.append(c[-1] * delta)
    y = np.convolve(np.cumsum(moves), w / w.sum())
    return Signal(y[len(w) // 2 :][: len(c)], fs=fs)


def _step_rule(
    step: float, method: str, span: float, growth: float, decay: float
) -> tuple[float, Callable[[float, list[int]], float]]:
    """Return the first step, and the rule that gives the next from the last and the signs c."""
    smallest, method = positive(step, "step"), option(method, "method", METHODS)
    largest = smallest * number(span, "span", 1, 10**9)
    growth, decay = number(growth, "growth", 1), number(decay, "decay", 0, 1)

    def next_step(delta: float, c: list[int]) -> float:
        if method == "adaptive":
            two_equal = len(c) > 1 and c[-1] == c[-2]
            return min(max(delta * growth if two_equal else delta / growth, smallest), largest)
        if method == "cvsd":
            three_equal = len(c) > 2 and c[-1] == c[-2] == c[-3]
            return decay * delta + (1 - decay) * (largest if three_equal else smallest)
        return delta

    return smallest, next_step


def _smoother(smooth: int) -> NDArray[np.float64]:
    if integer(smooth, "smooth", 1, 1001) % 2 == 0:
        raise ValueError(
            f"smooth must be odd, so that its delay is whole, got {smooth}; use {smooth + 1}"
        )
    return window("hann", smooth + 2)[1:-1]
