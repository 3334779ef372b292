"""New sequences from the samples of an old one: repeated, or split by symmetry."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import integer
from dspcourse.signals.elementary import times
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["even_odd", "periodic_extension"]


def periodic_extension(
    x: ArrayLike, period: int, length: int | None = None, start: int = 0
) -> Signal:
    r"""Add up copies of `x`, N = `period` samples apart, and return `length` samples from `start`.

    .. math:: \tilde x[n] = \sum_k x[n - kN]

    Copies shorter than N leave zeros between them, and longer ones overlap and add. By default
    the result is the one period from n = 0 to N - 1.

    Examples
    --------
    >>> periodic_extension([1, 2], 3, length=7, start=-3)
    Signal([1., 2., 0., 1., 2., 0., 1.], start=-3)
    >>> periodic_extension([1, 2, 3, 4], 3)
    Signal([5., 2., 3.], start=0)
    """
    x, N = as_signal(x, "x"), integer(period, "period")
    n = times(N if length is None else length, start)
    one_period = np.zeros(N, x.values.dtype)
    np.add.at(one_period, x.n % N, x.values)
    return Signal(one_period[n % N], start, x.fs)


def even_odd(x: ArrayLike) -> tuple[Signal, Signal]:
    r"""Split `x` into its even and odd parts about n = 0, which add up to it.

    .. math:: x_e[n] = \tfrac12 (x[n] + x^*[-n]), \qquad x_o[n] = \tfrac12 (x[n] - x^*[-n])

    For a complex signal these are its conjugate-symmetric and conjugate-antisymmetric parts.

    Examples
    --------
    >>> even_odd([1, 4])
    (Signal([2., 1., 2.], start=-1), Signal([-2.,  0.,  2.], start=-1))
    """
    x = as_signal(x, "x")
    mirror = x.fold().conj()
    return (x + mirror) / 2, (x - mirror) / 2
