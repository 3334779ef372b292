"""The two sequences that others are built from, and with which systems are probed."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from dspcourse._arguments import integer
from dspcourse.signals.sequence import MAX_TIME, Signal

__all__ = ["impulse", "step"]


def impulse(length: int = 1, start: int = 0, at: int = 0) -> Signal:
    r"""Return `length` samples of the unit impulse δ[n - at], from n = `start` on.

    .. math:: \delta[n] = 1 \text{ for } n = 0, \quad 0 \text{ elsewhere}

    Examples
    --------
    >>> impulse(5, start=-2, at=1)
    Signal([0., 0., 0., 1., 0.], start=-2)
    """
    return Signal(times(length, start) == integer(at, "at", -MAX_TIME, MAX_TIME), start)


def step(length: int, start: int = 0, at: int = 0) -> Signal:
    r"""Return `length` samples of the unit step u[n - at], from n = `start` on.

    .. math:: u[n] = 1 \text{ for } n \ge 0, \quad 0 \text{ for } n < 0

    A true step never ends. This one, like every Signal, is zero after its last sample.

    Examples
    --------
    >>> step(5, start=-2)
    Signal([0., 0., 1., 1., 1.], start=-2)
    """
    return Signal(times(length, start) >= integer(at, "at", -MAX_TIME, MAX_TIME), start)


def times(length: int, start: int) -> NDArray[np.int64]:
    """Return the `length` times from `start` on, having checked both arguments."""
    start = integer(start, "start", -MAX_TIME, MAX_TIME)
    return start + np.arange(integer(length, "length"), dtype=np.int64)
