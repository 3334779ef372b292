"""Delta modulation: one bit a sample, which says only "up" or "down"."""

from __future__ import annotations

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

    Parameters
    ----------
    step : float
        The first step, and the smallest.
    method : {"fixed", "adaptive", "cvsd"}
        "adaptive" multiplies the step by `growth` after two equal bits and divides it otherwise.
        "cvsd", continuously variable slope, sets Δ ← αΔ + k with α = `decay`: k is (1 - α) times
        the largest step after three equal bits, and (1 - α) times the smallest otherwise. This
        is the principle of the standard CVSD coders, and bit-exact with none.
    span : float
        The largest step over the smallest.

    Examples
    --------
    >>> delta_encode([0, 3, 3, 3, 3, 3], step=1)
    array([1, 1, 1, 1, 0, 1])
    """
    staircase, codes = _Staircase(step, method, span, growth, decay), []
    for sample in samples_to_code(x):
        code = int(sample >= staircase.height)
        staircase.advance(code)
        codes.append(code)
    return np.array(codes, np.int64)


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

    Parameters
    ----------
    smooth : int
        The odd number of taps of a Hann window w, not counting its zero ends. Its delay is
        removed. The default, 1, leaves the stairs as they are.

    Examples
    --------
    >>> delta_decode([1, 1, 1, 0], step=1, method="adaptive", growth=2)
    Signal([1., 3., 7., 5.], start=0)
    """
    staircase = _Staircase(step, method, span, growth, decay)
    half, odd = divmod(integer(smooth, "smooth", 1, 1001), 2)
    if not odd:
        raise ValueError(
            f"smooth must be odd, so that its delay is whole, got {smooth}; use {smooth + 1}"
        )
    stairs = [staircase.advance(code) for code in codes_to_read(codes, bits=1)]
    w = window("hann", smooth + 2)[1:-1]
    return Signal(np.convolve(stairs, w / w.sum())[half : half + len(stairs)], fs=fs)


class _Staircase:
    """The decoder, of which the encoder keeps a copy."""

    def __init__(self, step: float, method: str, span: float, growth: float, decay: float) -> None:
        self.step = self.smallest = positive(step, "step")
        self.largest = self.step * number(span, "span", 1, 10**9)
        self.method = option(method, "method", METHODS)
        self.growth, self.decay = number(growth, "growth", 1), number(decay, "decay", 0, 1)
        self.height, self.last, self.run = 0.0, -1, 0

    def advance(self, code: int) -> float:
        """Take the step that a code orders, and return the new height."""
        self.run = self.run + 1 if code == self.last else 1  # equal bits in a row
        self.last = code
        if self.method == "adaptive":
            step = self.step * self.growth if self.run >= 2 else self.step / self.growth
            self.step = min(max(step, self.smallest), self.largest)
        elif self.method == "cvsd":
            goal = self.largest if self.run >= 3 else self.smallest
            self.step = self.decay * self.step + (1 - self.decay) * goal
        self.height += self.step if code else -self.step
        return self.height
