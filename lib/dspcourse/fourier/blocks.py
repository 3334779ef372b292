"""Convolve a long signal with a short one, a block at a time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer
from dspcourse.fourier.discrete import power_of_two
from dspcourse.fourier.frames import add_frames, batches, covering_frames
from dspcourse.signals.sequence import Signal, as_signal, common_rate

__all__ = ["overlap_add", "overlap_save"]

MAX_POINTS = 10**9  # in all the blocks' FFTs together: about ten seconds of work


def overlap_add(x: ArrayLike, h: ArrayLike, block: int) -> Signal:
    r"""Convolve each block of `x` with `h`, and add the results, whose tails overlap.

    .. math:: y[n] = \sum_m (x_m * h)[n - mL], \qquad x_m[i] = x[mL + i], \quad 0 \le i < L

    The result is the whole linear convolution, as from `convolve`.

    Parameters
    ----------
    block : int
        The samples L of x in each block, from 1 up. The FFTs have the first power of two from
        L + len(h) - 1 points, so that nothing wraps round. A few times len(h) is quickest.

    Examples
    --------
    >>> overlap_add([1, 2, 3, 4, 5], [1, 1], block=2)
    Signal([1., 3., 5., 7., 9., 5.], start=0)
    """
    x, h, fs, length = _operands(x, h)
    L = min(integer(block, "block"), len(x))
    span = L + len(h) - 1
    blocks = covering_frames(x.values, L, hop=L)
    y = np.zeros(len(blocks) * L + span, np.result_type(x.values, h.values))
    for first, results in _circular_convolutions(blocks, h.values, power_of_two(span), block):
        add_frames(y[first * L :], results[:, :span], hop=L)
    del blocks  # a padded copy of x, to be let go before Signal copies y
    return Signal(y[:length], x.start + h.start, fs)


def overlap_save(x: ArrayLike, h: ArrayLike, block: int) -> Signal:
    r"""Convolve overlapping blocks of `x` circularly, and keep the part that has not wrapped.

    With M = len(h), blocks of N samples advance by L = N - M + 1:

    .. math::
        y[mL + i] = (x_m \circledast h)[M - 1 + i], \quad 0 \le i < L, \qquad
        x_m[i] = x[mL - (M - 1) + i]

    The result is the whole linear convolution, as from `convolve`.

    Parameters
    ----------
    block : int
        The samples N of x in each block, at least len(h); it is raised to a power of two.
        A few times len(h) is quickest.

    Examples
    --------
    >>> overlap_save([1, 2, 3, 4, 5], [1, 1], block=4)
    Signal([1., 3., 5., 7., 9., 5.], start=0)
    """
    x, h, fs, length = _operands(x, h)
    if integer(block, "block") < len(h):
        raise ValueError(
            f"block={block} is shorter than the {len(h)} samples of h, so every output would "
            f"wrap round; raise block to {len(h)} or more, such as {power_of_two(4 * len(h))}"
        )
    spoilt = len(h) - 1
    N = power_of_two(min(int(block), length + spoilt))
    blocks = covering_frames(x.values, N, hop=N - spoilt)
    y = np.empty((len(blocks), N - spoilt), np.result_type(x.values, h.values))
    for first, results in _circular_convolutions(blocks, h.values, N, block):
        y[first : first + len(results)] = results[:, spoilt:]
    del blocks
    return Signal(y.ravel()[:length], x.start + h.start, fs)


def _operands(x: ArrayLike, h: ArrayLike) -> tuple[Signal, Signal, float | None, int]:
    """Return the two signals, and the rate and length of their convolution."""
    x, h = as_signal(x, "x"), as_signal(h, "h")
    check_size(len(x) + len(h) - 1, "the convolution of x and h")
    return x, h, common_rate(x, h), len(x) + len(h) - 1


def _circular_convolutions(
    blocks: Array, h: Array, N: int, block: int
) -> Iterator[tuple[int, Array]]:
    """Yield N-point circular convolutions with `h` in batches, each with its first row."""
    if len(blocks) * N > MAX_POINTS:
        raise ValueError(
            f"block={block} needs {len(blocks):,} FFTs of {N:,} points, past the limit of "
            f"{MAX_POINTS:,} points in all; raise block to about {power_of_two(4 * len(h))}"
        )
    real = np.isrealobj(blocks) and np.isrealobj(h)
    forward, inverse = (np.fft.rfft, np.fft.irfft) if real else (np.fft.fft, np.fft.ifft)
    H = forward(h, N)
    for rows in batches(len(blocks), N):
        yield rows.start, inverse(forward(blocks[rows], N) * H, N)
