"""FIR filters made from equally spaced samples of their frequency response."""

from __future__ import annotations

import reprlib

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer, integers, vector
from dspcourse.design.minimax import minimax
from dspcourse.design.taps import MAX_TAPS, check_forced_zero, forced_zeros

__all__ = ["frequency_sampling_fir", "optimize_transition"]

MAX_FREE = 40


def frequency_sampling_fir(
    length: int, samples: ArrayLike, *, antisymmetric: bool = False, half_bin: bool = False
) -> Array:
    r"""Return the linear-phase taps whose amplitude passes through `samples`.

    .. math:: h[n] = \frac{1}{N} \sum_{k=0}^{N-1} A_k \, e^{-j\omega_k \alpha} e^{j\omega_k n},
              \qquad \omega_k = \frac{2 \pi k}{N}, \quad \alpha = \frac{N - 1}{2}

    `length` is N, up to a million. `samples` holds the signed amplitudes A_k from k = 0, as far
    as ω = π at most; any left out are 0. With `half_bin` they lie at k + 1/2, which may suit the
    band edges better. Antisymmetric taps have a factor j more.

    Examples
    --------
    >>> frequency_sampling_fir(4, [1])
    array([0.25, 0.25, 0.25, 0.25])
    """
    N = integer(length, "length", 2 if antisymmetric else 1, 10**6)
    omega, alpha = sample_frequencies(N, half_bin), (N - 1) / 2
    A = _filled(samples, N, omega, antisymmetric)
    H = A * np.exp(-1j * omega * alpha) * (1j if antisymmetric else 1)
    # H[N - k] = H*[k], and the two add up to twice the real part. 0 and π have no partner.
    H *= np.where((omega == 0) | (omega == np.pi), 1, 2)
    half_bin_shift = np.exp(1j * omega[0] * np.arange(N))  # 1 unless half_bin is set
    h = np.real(np.fft.ifft(H, N) * half_bin_shift)
    return (h - h[::-1] if antisymmetric else h + h[::-1]) / 2  # symmetric to the last bit


def optimize_transition(
    length: int, samples: ArrayLike, free: ArrayLike, *, half_bin: bool = False
) -> Array:
    r"""Return `samples` with those numbered in `free` set so that the stopband is lowest.

    .. math:: \min_{T} \; \max_{\omega \in \text{stopband}} \;
              \Big| A_\text{fixed}(\omega) + \sum_i T_i \, A_i(\omega) \Big|, \qquad 0 \le T_i \le 1

    A_i is the amplitude that sample i gives alone. The stopband is wherever neighbouring samples
    are fixed at 0; the passband, whose samples should be 1, is ignored. The taps are symmetric,
    the other arguments are those of `frequency_sampling_fir`, and the limits are 4,096 taps and
    40 free samples.

    Examples
    --------
    >>> optimize_transition(12, [1, 1], free=[2]).round(2)
    array([1.  , 1.  , 0.4..., 0.  , 0.  , 0.  , 0.  ])
    """
    N = integer(length, "length", 1, MAX_TAPS)
    omega = sample_frequencies(N, half_bin)
    A, k = _filled(samples, N, omega), _free_numbers(free, N, omega)
    A[k] = 0
    grid = _stopband_grid(A, k, N, omega)
    columns = amplitudes(N, A, k, half_bin, grid)
    A_fixed, A_i = columns[:, 0], columns[:, 1:]
    A[k] = minimax(A_i, -A_fixed, [(0, 1)] * len(k))  # the linear program
    return A


def _stopband_grid(A: Array, free: Array, N: int, omega: Array) -> Array:
    """Return 32 frequencies to a sample, wherever the samples on both sides are fixed at 0."""
    is_zero = (A == 0) & ~np.isin(np.arange(len(omega)), free)
    grid = np.linspace(0, np.pi, 16 * N + 1)
    grid = grid[np.interp(grid, omega, is_zero) > 1 - 1e-9]
    if len(grid) < 3 or not A.any():
        raise ValueError(
            "samples needs, beside the free ones, a sample above 0 for a passband and two "
            "zeros in a row for a stopband; free fewer samples, or use more taps"
        )
    return grid


def sample_frequencies(length: int, half_bin: bool) -> Array:
    """Return the frequencies of the samples from 0 to π."""
    return np.pi * (np.arange(int(bool(half_bin)), length + 1, 2) / length)


def amplitudes(length: int, fixed: Array, free: Array, half_bin: bool, omega: Array) -> Array:
    """Return in columns the amplitude at ω of the `fixed` samples, then of each free one alone."""
    at = sample_frequencies(length, half_bin)
    used = np.append(np.flatnonzero(fixed), free)
    share = np.where((at[used] == 0) | (at[used] == np.pi), 0.5, 1)

    def pulse(theta: Array) -> Array:
        """The amplitude of one sample: a periodic sinc, sin(Nθ/2) / (N sin(θ/2))."""
        top, bottom = np.sin(length * theta / 2), length * np.sin(theta / 2)
        return np.divide(top, bottom, out=np.ones_like(top), where=np.abs(bottom) > 1e-9)

    columns = []
    for rows in np.array_split(omega[:, np.newaxis], 1 + len(omega) * len(used) // 10**6):
        each = share * (pulse(rows - at[used]) + pulse(rows + at[used]))
        split = len(used) - len(free)
        columns.append(np.column_stack([each[:, :split] @ fixed[used[:split]], each[:, split:]]))
    return np.vstack(columns)


def _filled(samples: ArrayLike, N: int, omega: Array, antisymmetric: bool = False) -> Array:
    """Return an amplitude for each ω, if taps of this length and symmetry can have them."""
    given = vector(samples, "samples", real=True)
    if len(given) > len(omega):
        raise ValueError(
            f"samples has {len(given)} values, but length={N} has only {len(omega)} from 0 to π; "
            "leave out the upper half, which mirrors the lower"
        )
    A = np.append(given, np.zeros(len(omega) - len(given)))
    for zero in forced_zeros(N, antisymmetric):
        if (np.abs(A[omega == zero]) > 1e-9 * np.abs(A).max()).any():
            check_forced_zero(N, antisymmetric, zero, "samples")
    return A


def _free_numbers(free: ArrayLike, N: int, omega: Array) -> Array:
    k = np.unique(integers(vector(free, "free"), "free"))
    if k[0] < 0 or k[-1] >= len(omega) or len(k) > MAX_FREE:
        raise ValueError(
            f"free must list up to {MAX_FREE} sample numbers k from 0 to {len(omega) - 1}, "
            f"got {reprlib.repr(free)}"
        )
    check_forced_zero(N, False, omega[k[-1]], "free")
    return k
