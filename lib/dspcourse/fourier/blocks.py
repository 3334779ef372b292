"""Convolve a long signal with a short one, a block at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer
from dspcourse.fourier.discrete import power_of_two
from dspcourse.signals.convolution import convolution_operands
from dspcourse.signals.multirate import ceil_div
from dspcourse.signals.sequence import Signal

__all__ = ["overlap_add", "overlap_save"]

MAX_POINTS = 10**9  # in all the blocks' FFTs together


def overlap_add(x: ArrayLike, h: ArrayLike, block: int) -> Signal:
    r"""Convolve each block of `x` with `h`, and add the results, whose tails overlap.

    .. math:: y[n] = \sum_m (x_m * h)[n - mL], \qquad x_m[i] = x[mL + i], \quad 0 \le i < L

    The result is the whole linear convolution, as from `convolve`. `block` is L, from 1 up;
    a few times len(h) is quickest.

    Examples
    --------
    >>> overlap_add([1, 2, 3, 4, 5], [1, 1], block=2)
    Signal([1., 3., 5., 7., 9., 5.], start=0)
    """
    x, h, fs = convolution_operands(x, h)
    L, M = min(integer(block, "block"), len(x)), len(h)
    N = power_of_two(L + M - 1)  # long enough that nothing wraps round
    _check_work(block, ceil_div(len(x), L), N, M)
    fft, ifft = _transforms(x, h)
    H = fft(h.values, N)
    y = np.zeros(len(x) + L + M, np.result_type(x.values, h.values))
    for n in range(0, len(x), L):
        result = ifft(fft(x.values[n : n + L], N) * H, N)
        y[n : n + L + M - 1] += result[: L + M - 1]  # its last M - 1 overlap the next result
    return Signal(y[: len(x) + M - 1], x.start + h.start, fs)


def overlap_save(x: ArrayLike, h: ArrayLike, block: int) -> Signal:
    r"""Convolve overlapping blocks of `x` circularly, and keep the part that has not wrapped.

    With M = len(h), blocks of N samples advance by L = N - M + 1:

    .. math::
        y[mL + i] = (x_m \circledast h)[M - 1 + i], \quad 0 \le i < L, \qquad
        x_m[i] = x[mL - (M - 1) + i]

    The result is the whole linear convolution, as from `convolve`. `block` is N, at least len(h),
    and is raised to a power of two; a few times len(h) is quickest.

    Examples
    --------
    >>> overlap_save([1, 2, 3, 4, 5], [1, 1], block=4)
    Signal([1., 3., 5., 7., 9., 5.], start=0)
    """
    x, h, fs = convolution_operands(x, h)
    M = len(h)
    N = _block_length(block, len(x), M)
    L = N - M + 1
    fft, ifft = _transforms(x, h)
    H = fft(h.values, N)
    padded = np.pad(x.values, (M - 1, 0))  # fft adds the zeros that the last blocks need
    y = np.empty(len(padded) + L, np.result_type(x.values, h.values))
    for n in range(0, len(padded), L):
        result = ifft(fft(padded[n : n + N], N) * H, N)
        y[n : n + L] = result[M - 1 :]  # the first M - 1 have wrapped round
    del padded  # free its memory before Signal copies y
    return Signal(y[: len(x) + M - 1], x.start + h.start, fs)


def _transforms(x: Signal, h: Signal) -> tuple[Callable[..., Array], Callable[..., Array]]:
    """Return the FFT and its inverse. Real signals need only half of the spectrum."""
    real = np.isrealobj(x.values) and np.isrealobj(h.values)
    return (np.fft.rfft, np.fft.irfft) if real else (np.fft.fft, np.fft.ifft)


def _block_length(block: int, samples: int, M: int) -> int:
    """Return overlap-save's N: `block` as a power of two, no longer than the signal needs."""
    if integer(block, "block") < M:
        raise ValueError(
            f"block={block} is shorter than the {M} samples of h, so every output would "
            f"wrap round; raise block to {M} or more, such as {power_of_two(4 * M)}"
        )
    N = power_of_two(min(int(block), samples + 2 * (M - 1)))
    _check_work(block, ceil_div(samples + M - 1, N - M + 1), N, M)
    return N


def _check_work(block: int, count: int, N: int, M: int) -> None:
    if count * N > MAX_POINTS:
        raise ValueError(
            f"block={block} needs {count:,} FFTs of {N:,} points, past the limit of "
            f"{MAX_POINTS:,} points in all; raise block to about {power_of_two(max(4 * M, 1024))}"
        )
