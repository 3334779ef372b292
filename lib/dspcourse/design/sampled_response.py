"""FIR filters made from equally spaced samples of their frequency response."""

from __future__ import annotations

import reprlib

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer, integers, vector
from dspcourse.design.taps import MAX_TAPS, check_forced_zero, forced_zeros

__all__ = ["frequency_sampling_fir", "optimize_transition"]

MAX_FREE = 40


def frequency_sampling_fir(
    length: int, samples: ArrayLike, *, antisymmetric: bool = False, half_bin: bool = False
) -> Array:
    r"""Return the linear-phase taps whose amplitude passes through `samples`.

    .. math:: h[n] = \frac{1}{N} \sum_{k=0}^{N-1} A_k \, e^{-j\omega_k \alpha} e^{j\omega_k n},
              \qquad \omega_k = \frac{2 \pi k}{N}, \quad \alpha = \frac{N - 1}{2}

    The terms above π are the conjugates of those below. Antisymmetric taps have a factor j more.

    Parameters
    ----------
    length : int
        The number of taps N, up to a million.
    samples : array_like
        The signed amplitudes at k = 0, 1, ..., as far as ω = π at most. Any left out are 0.
    half_bin : bool
        Sample at k + 1/2 in place of k, which may suit the band edges better.

    Examples
    --------
    >>> frequency_sampling_fir(4, [1])
    array([0.25, 0.25, 0.25, 0.25])
    """
    length = integer(length, "length", 2 if antisymmetric else 1, 10**6)
    omega = sample_frequencies(length, half_bin)
    amplitude = _filled(samples, length, len(omega))
    for zero in forced_zeros(length, antisymmetric):
        if (np.abs(amplitude[omega == zero]) > 1e-9 * np.abs(amplitude).max()).any():
            check_forced_zero(length, antisymmetric, zero, "samples")
    response = amplitude * np.exp(-0.5j * omega * (length - 1)) * (1j if antisymmetric else 1)
    # A term and its conjugate add up to twice the real part; 0 and π are their own partners.
    response *= np.where((omega == 0) | (omega == np.pi), 1, 2)
    h = np.real(np.fft.ifft(response, length) * np.exp(1j * omega[0] * np.arange(length)))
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
    length = integer(length, "length", 1, MAX_TAPS)
    omega = sample_frequencies(length, half_bin)
    amplitude = _filled(samples, length, len(omega))
    chosen = np.unique(integers(vector(free, "free"), "free"))
    if chosen[0] < 0 or chosen[-1] >= len(omega) or len(chosen) > MAX_FREE:
        raise ValueError(
            f"free must list up to {MAX_FREE} sample numbers k from 0 to {len(omega) - 1}, "
            f"got {reprlib.repr(free)}"
        )
    if omega[-1] == np.pi and (amplitude[-1] != 0 or chosen[-1] == len(omega) - 1):
        check_forced_zero(length, False, np.pi, "samples" if amplitude[-1] else "free")
    amplitude[chosen] = 0
    is_zero = (amplitude == 0) & ~np.isin(np.arange(len(omega)), chosen)
    grid = np.linspace(0, np.pi, 16 * length + 1)  # 32 to a sample, and every sample among them
    grid = grid[np.interp(grid, omega, is_zero) > 1 - 1e-9]
    if len(grid) < 3 or not amplitude.any():
        raise ValueError(
            f"samples={reprlib.repr(samples)} needs, beside the free ones, a sample above 0 for a "
            "passband and two zeros in a row for a stopband; free fewer samples, or use more taps"
        )
    columns = amplitudes(length, amplitude, chosen, half_bin, grid)
    amplitude[chosen] = minimax(columns[:, 1:], -columns[:, 0], [(0, 1)] * len(chosen))[0]
    return amplitude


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


def minimax(matrix: Array, target: Array, bounds: list[tuple[float, float]]) -> tuple[Array, float]:
    """Return the x within `bounds` that makes max |matrix x - target| least, and that value.

    It is a linear program: minimise e, subject to -e ≤ matrix x - target ≤ e.
    """
    from scipy.optimize import linprog

    # Seek a correction to the least-squares fit, so that the solver sees numbers of about 1.
    low, high = np.transpose(bounds)
    start = np.clip(np.linalg.lstsq(matrix, target, rcond=None)[0], low, high)
    residual = target - matrix @ start
    scale, size = np.abs(residual).max() or 1.0, np.abs(matrix).max() or 1.0
    column, step = np.ones((len(target), 1)), scale / size
    result = linprog(
        np.append(np.zeros(len(start)), 1),
        np.block([[matrix / size, -column], [-matrix / size, -column]]),
        np.append(residual, -residual) / scale,
        bounds=[*zip((low - start) / step, (high - start) / step, strict=True), (0, None)],
        options={"presolve": False},
    )
    if not result.success:
        raise ValueError(f"the transition samples do not converge; free fewer ({result.message})")
    x = np.clip(start + step * result.x[:-1], low, high)
    return x, float(np.abs(matrix @ x - target).max())


def _filled(samples: ArrayLike, length: int, count: int) -> Array:
    given = vector(samples, "samples", real=True)
    if len(given) > count:
        raise ValueError(
            f"samples has {len(given)} values, but length={length} has only {count} from 0 to π; "
            "leave out the upper half, which mirrors the lower"
        )
    return np.append(given, np.zeros(count - len(given)))
