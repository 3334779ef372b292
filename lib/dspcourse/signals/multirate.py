"""Dropping samples, inserting zeros, and splitting a sequence into its polyphase branches."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import check_size, integer, option
from dspcourse.signals.sequence import Signal, as_signal, common_rate

__all__ = ["downsample", "polyphase_merge", "polyphase_split", "upsample"]

CHAINS = {"advance": 1, "delay": -1}  # the sign of k in x[Mn ± k]
MAX_BRANCHES = 10**5


def downsample(x: ArrayLike, M: int) -> Signal:
    r"""Keep the samples whose time is a multiple of M, with no filter. The rate becomes fs/M.

    .. math:: y[n] = x[Mn], \qquad
              Y(e^{j\omega}) = \frac1M \sum_{k=0}^{M-1} X(e^{j(\omega - 2\pi k)/M})

    Whatever lies above π/M aliases; ``resample(x, 1, M)`` removes it first. If no sample is
    kept, the result is a single zero.

    Examples
    --------
    >>> downsample(Signal([1, 2, 3, 4, 5, 6], start=-3, fs=8000), 2)
    Signal([2., 4., 6.], start=-1, fs=4000)
    """
    x, M = as_signal(x, "x"), integer(M, "M")
    first = ceil_div(x.start, M)
    kept = x.values[first * M - x.start :: M]
    return Signal(kept if len(kept) else [0], first, scaled_rate(x.fs, 1, M))


def upsample(x: ArrayLike, L: int) -> Signal:
    r"""Put L - 1 zeros between neighbouring samples, with no filter. The rate becomes L fs.

    .. math:: y[n] = \begin{cases} x[n/L] & L \text{ divides } n \\ 0 & \text{otherwise}
              \end{cases} \qquad Y(e^{j\omega}) = X(e^{j\omega L})

    N samples become (N - 1)L + 1. The spectrum gains L - 1 images; ``resample(x, L, 1)``
    removes them.

    Examples
    --------
    >>> upsample(Signal([1, 2, 3], start=-1, fs=8000), 2)
    Signal([1., 0., 2., 0., 3.], start=-2, fs=16000)
    """
    x, L = as_signal(x, "x"), integer(L, "L")
    length = (len(x) - 1) * L + 1
    check_size(length, f"x upsampled by L={L}")
    y = np.zeros(length, x.values.dtype)
    y[::L] = x.values
    return Signal(y, x.start * L, scaled_rate(x.fs, L, 1))


def polyphase_split(x: ArrayLike, M: int, chain: str = "advance") -> list[Signal]:
    r"""Split the samples in turn among M branches, each at 1/M of the rate.

    .. math:: \text{advance: } x_k[n] = x[Mn + k] \qquad \text{delay: } x_k[n] = x[Mn - k],
              \qquad k = 0, \dots, M - 1

    A branch that gets no sample holds a single zero. M is at most 100,000.

    Examples
    --------
    >>> polyphase_split([1, 2, 3, 4, 5], 2)
    [Signal([1., 3., 5.], start=0), Signal([2., 4.], start=0)]
    >>> polyphase_split([1, 2, 3, 4, 5], 2, chain="delay")
    [Signal([1., 3., 5.], start=0), Signal([2., 4.], start=1)]
    """
    x, M = as_signal(x, "x"), integer(M, "M", 1, MAX_BRANCHES)
    sign = CHAINS[option(chain, "chain", CHAINS)]
    branches = []
    for k in range(M):
        first = ceil_div(x.start - sign * k, M)
        dealt = x.values[M * first + sign * k - x.start :: M]
        branches.append(Signal(dealt if len(dealt) else [0], first, scaled_rate(x.fs, 1, M)))
    return branches


def polyphase_merge(branches: Iterable[ArrayLike], chain: str = "advance") -> Signal:
    r"""Interleave M branches into one signal at M times the rate: undo `polyphase_split`.

    .. math:: \text{advance: } x[Mn + k] = x_k[n] \qquad \text{delay: } x[Mn - k] = x_k[n]

    This is each branch upsampled by M and shifted by ±k, and all of them added.

    Examples
    --------
    >>> polyphase_merge([[1, 3, 5], [2, 4]])
    Signal([1., 2., 3., 4., 5.], start=0)
    """
    sign = CHAINS[option(chain, "chain", CHAINS)]
    if isinstance(branches, Signal) or not isinstance(branches, Iterable):
        raise TypeError(f"branches must be a list of signals, got one {type(branches).__name__}")
    parts = [as_signal(branch, f"branches[{k}]") for k, branch in enumerate(branches)]
    if not parts:
        raise ValueError("branches is empty; it needs at least one signal")
    M = len(parts)
    start = min(M * part.start + sign * k for k, part in enumerate(parts))
    last = max(M * (part.stop - 1) + sign * k for k, part in enumerate(parts))
    check_size(last + 1 - start, "the merged branches")
    x = np.zeros(last + 1 - start, np.result_type(*{part.values.dtype for part in parts}))
    for k, part in enumerate(parts):
        x[M * part.n + sign * k - start] = part.values
    return Signal(x, start, scaled_rate(common_rate(*parts), M, 1))


def ceil_div(n: int, d: int) -> int:
    """Return n / d rounded up, exactly."""
    return -(-n // d)


def scaled_rate(fs: float | None, up: int, down: int) -> float | None:
    """Return fs × up / down, such that a rate divided and multiplied again is whole again."""
    if fs is None:
        return None
    rate = fs * up / down
    return round(rate) if math.isclose(rate, round(rate), rel_tol=1e-14) else rate
