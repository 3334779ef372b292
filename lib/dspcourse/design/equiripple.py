"""Equiripple FIR filters by the Remez exchange, as Parks and McClellan applied it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, radians, vector
from dspcourse.design.approximation import Approximation, PerBand
from dspcourse.design.extremes import fir_grid
from dspcourse.design.taps import warn_of_overshoot

__all__ = ["remez", "remez_steps"]

MAX_STEPS = 100


class ConvergenceError(ValueError):
    """The exchange could not level the error."""


@dataclass(frozen=True, eq=False, repr=False)
class RemezStep:
    """One round of the exchange. Its frequencies are in rad/sample, or in Hz if `fs` was given.

    The filter `taps` has a weighted error of +δ, −δ, +δ, ... at the `trial` frequencies, and δ is
    `delta`. `error` holds that error at `frequencies` throughout the bands, and `peak` its largest
    size. The peak of the best filter of this length and symmetry lies between δ and `peak`.
    """

    taps: Array
    trial: Array
    delta: float
    frequencies: Array
    error: Array
    peak: float

    def __repr__(self) -> str:
        return f"<Remez step: δ = {self.delta:.4g}, peak error {self.peak:.4g}>"


def remez(
    length: int,
    bands: ArrayLike,
    desired: PerBand,
    weights: PerBand | None = None,
    *,
    antisymmetric: bool = False,
    fs: float | None = None,
) -> Array:
    r"""Return the taps of the linear-phase filter whose largest weighted error is least.

    .. math:: \min_h \; \max_{\omega \in \text{bands}} \; W(\omega) \, |D(\omega) - A(\omega)|

    A is the signed amplitude: H = A exp(-jωα) with α = (length - 1) / 2, times j if the taps are
    antisymmetric. So a differentiator has D = ω, and a Hilbert transformer D = -1.

    `length` is at most 4,096. `bands` lists rising (low, high) pairs, in rad/sample or, given `fs`,
    in Hz. `desired` (D) and `weights` (W) give for each band a number, a pair of values at its
    edges, or a function of an array of frequencies; one function may also serve all the bands.
    It warns if the gain between the bands rises more than 1 dB above that within them.

    Examples
    --------
    >>> remez(3, [(0, np.pi / 3), (2 * np.pi / 3, np.pi)], [1, 0]).round(4)
    array([0.3333, 0.5   , 0.3333])
    """
    problem = Approximation(length, bands, desired, weights, antisymmetric, fs)
    r = len(problem.distances)  # A(ω) is a sum of r cosines (or sines), with coefficients c
    c, trial = _least_squares(problem)  # a first guess
    deltas = [0.0]
    for _ in range(MAX_STEPS + 1):
        peaks, E = _peaks(problem, c, *problem.error_on_grid(c, trial))  # of E = W (D - A)
        if _is_level(problem, np.abs(E).max(), deltas):  # no peak is above δ: the best filter
            h = problem.taps(c)
            warn_of_overshoot(_overshoot_db(problem, h))
            return h
        trial = _strongest_alternation(peaks, E, r + 1)  # exchange the trial frequencies
        c, delta = _solve(problem, trial)  # make E = +δ, -δ, +δ, ... at them
        deltas.append(delta)
    raise _no_convergence(problem)


def _least_squares(problem: Approximation) -> tuple[Array, Array]:
    """Return c and the frequencies fitted. The error is orthogonal to r cosines: r sign changes."""
    r = len(problem.distances)
    omega = problem.spread(2.5 * (r + 1))
    weight = problem.weight(omega)
    rows = weight[:, np.newaxis] * np.column_stack([problem.basis(omega), problem.desired(omega)])
    # A trace of damping picks the smallest taps when many filters fit to within rounding.
    damping = 1e-15 * np.abs(rows[:, :r]).max() * np.eye(r, r + 1)
    triangle = np.asarray(np.linalg.qr(np.vstack([rows, damping]), mode="r"))
    return np.linalg.solve(triangle[:r, :r], triangle[:r, r]), omega


def _peaks(problem: Approximation, c: Array, omega: Array, error: Array) -> tuple[Array, Array]:
    """Return the place and height of the highest point in each run of errors of one sign."""
    run = np.cumsum(np.diff(error > 0, prepend=error[0] > 0))
    by_size = np.lexsort((-np.abs(error), run))
    top = by_size[np.flatnonzero(np.diff(run, prepend=-1))]
    peaks, heights = omega[top], error[top]

    # Unless it is on an edge, the true peak lies between grid points: fit a parabola to three.
    band = np.r_[-1, np.searchsorted(problem.bands[:, 0], omega, side="right"), -1]
    inner = np.flatnonzero(band[top] == band[top + 2])  # both neighbours lie in the peak's band
    i = top[inner]
    left, right = omega[i] - omega[i - 1], omega[i + 1] - omega[i]
    rise, fall = (error[i] - error[i - 1]) / left, (error[i] - error[i + 1]) / right
    share = np.divide(rise, rise + fall, out=np.zeros_like(rise), where=rise + fall != 0)
    vertex = omega[i] + (share * (left + right) - left) / 2
    there = problem.error(vertex, c)
    higher = (there - error[i]) * error[i] > 0
    peaks[inner[higher]], heights[inner[higher]] = vertex[higher], there[higher]
    return peaks, heights


def _is_level(problem: Approximation, peak: float, deltas: list[float]) -> bool:
    """Say whether the peak error has come down to the last δ, or to the size of rounding."""
    stalled = len(deltas) > 1 and deltas[-1] <= deltas[-2]  # δ rises, until rounding takes over
    return peak <= max(deltas[-1] * (1.01 if stalled else 1 + 1e-6), problem.negligible)


def _strongest_alternation(peaks: Array, heights: Array, count: int) -> Array:
    """Drop the lowest peaks until `count` are left, keeping the signs alternate."""
    places, sizes = list(peaks), list(np.abs(heights))
    while len(sizes) > count:
        last, i = len(sizes) - 1, int(np.argmin(sizes))
        if len(sizes) == count + 1 or i in (0, last):
            drop = slice(0, 1) if sizes[0] <= sizes[last] else slice(last, None)
        else:  # its two neighbours have one sign, so the lower of them goes with it
            drop = slice(i - 1, i + 1) if sizes[i - 1] < sizes[i + 1] else slice(i, i + 2)
        del places[drop], sizes[drop]
    return np.array(places)


def _solve(problem: Approximation, trial: Array) -> tuple[Array, float]:
    """Solve A(ω_i) + (-1)^i δ / W(ω_i) = D(ω_i) at the r + 1 trial frequencies, for c and |δ|."""
    signs = (-1.0) ** np.arange(len(trial))
    equations = np.column_stack([problem.basis(trial), signs / problem.weight(trial)])
    try:
        solution = np.linalg.solve(equations, problem.desired(trial))
    except np.linalg.LinAlgError:  # they are singular, or rounding has left too few peaks
        raise _no_convergence(problem) from None
    return solution[:-1], float(abs(solution[-1]))


def _overshoot_db(problem: Approximation, h: Array) -> float:
    """Return how far the gain between the bands rises above that within them."""
    omega, gain = fir_grid(h)
    in_a_band = np.searchsorted(problem.bands.ravel(), omega) % 2 == 1
    top = max(gain[in_a_band].max(initial=0), np.abs(problem.desired(problem.coarse)).max())
    return 20 * np.log10(gain.max() / top) if gain.max() > top > 0 else 0.0


def _no_convergence(problem: Approximation) -> ConvergenceError:
    return ConvergenceError(
        f"the Remez exchange does not converge for length={problem.length}: the best filter has "
        "ripples too small, or a gain between the bands too large, for floating point; "
        "use fewer taps, or narrow the widest gap between the bands"
    )


def remez_steps(
    length: int,
    bands: ArrayLike,
    desired: PerBand,
    weights: PerBand | None = None,
    *,
    antisymmetric: bool = False,
    fs: float | None = None,
    trial: ArrayLike | None = None,
) -> list[RemezStep]:
    r"""Return every round of `remez`: its `.taps`, `.trial`, `.delta`, `.peak` and `.error`.

    Each round solves for the r coefficients and for δ at r + 1 trial frequencies,

    .. math:: W(\omega_i) \, (D(\omega_i) - A(\omega_i)) = (-1)^i \, \delta,

    and moves the trial frequencies to the peaks of the error. `trial` is the first set; left out,
    it is the peaks of the least-squares filter's error, which are nearly right.

    Examples
    --------
    >>> bands = [(0, np.pi / 3), (2 * np.pi / 3, np.pi)]
    >>> remez_steps(3, bands, [1, 0], trial=[0, 0.5, 2.5])[-1]
    <Remez step: δ = 0.1667, peak error 0.1667>
    """
    problem = Approximation(length, bands, desired, weights, antisymmetric, fs)
    return list(exchange(problem, None if trial is None else _checked_trial(problem, trial, fs)))


def exchange(problem: Approximation, trial: Array | None = None) -> Iterator[RemezStep]:
    """Run the steps of `remez`, and yield a record of each round. The last is optimal."""
    count, unit, deltas = len(problem.distances) + 1, problem.unit, []
    if trial is None:
        c, fitted = _least_squares(problem)
        omega, error = problem.error_on_grid(c, fitted)
        peaks, E = _peaks(problem, c, omega, error)
        if _is_level(problem, peak := float(np.abs(E).max()), [0.0]):  # exact, so with no ripple
            yield RemezStep(problem.taps(c), np.empty(0), 0.0, unit * omega, error, peak)
            return
        trial = _strongest_alternation(peaks, E, count)
    for _ in range(MAX_STEPS):
        c, delta = _solve(problem, trial)
        deltas.append(delta)
        omega, error = problem.error_on_grid(c, trial)
        peaks, E = _peaks(problem, c, omega, error)
        peak = float(np.abs(E).max())
        yield RemezStep(problem.taps(c), unit * trial, delta, unit * omega, error, peak)
        if _is_level(problem, peak, deltas):
            return
        trial = _strongest_alternation(peaks, E, count)
    raise _no_convergence(problem)


def _checked_trial(problem: Approximation, trial: ArrayLike, fs: float | None) -> Array:
    given = radians(vector(trial, "trial", real=True), fs, "trial")
    low, high = problem.bands.T
    inside = (given[:, np.newaxis] >= low - 1e-12) & (given[:, np.newaxis] <= high + 1e-12)
    needed = len(problem.distances) + 1
    if len(given) != needed or (np.diff(given) <= 0).any() or not inside.any(axis=1).all():
        raise ValueError(
            f"trial must be {needed} rising frequencies within the bands, none of them at a zero "
            f"that the symmetry forces; got {len(given)}: {np.round(given * problem.unit, 4)}"
        )
    band = inside.argmax(axis=1)
    return np.clip(given, low[band], high[band])
