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

    Attributes
    ----------
    taps : ndarray
        This round's filter.
    trial : ndarray
        The frequencies at which its weighted error is +δ, −δ, +δ, ...
    delta : float
        The size δ of that error. No filter of this length and symmetry has a lower peak.
    frequencies, error : ndarray
        The weighted error throughout the bands.
    peak : float
        The largest size of that error. The best filter's lies between `delta` and `peak`.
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

    Parameters
    ----------
    length : int
        The number of taps, up to 4,096.
    bands : list of (low, high)
        Rising and apart, from 0 to π rad/sample, or in Hz if `fs` is given.
    desired, weights : list or callable
        For each band a number, a pair of values at its edges that a straight line joins, or a
        function of an array of frequencies. One such function may also serve for all the bands.
        A band of twice the weight gets half the error.

    Raises
    ------
    ValueError
        If the symmetry forces a zero where gain is wanted, or the exchange does not converge.

    Warns
    -----
    UserWarning
        If the gain outside the bands rises more than 1 dB above that within them.

    Examples
    --------
    >>> remez(3, [(0, np.pi / 3), (2 * np.pi / 3, np.pi)], [1, 0]).round(4)
    array([0.3333, 0.5   , 0.3333])
    """
    problem = Approximation(length, bands, desired, weights, antisymmetric, fs)
    for step in exchange(problem):
        taps = step.taps
    omega, gain = fir_grid(taps)
    in_a_band = np.searchsorted(problem.bands.ravel(), omega) % 2 == 1
    top = max(gain[in_a_band].max(initial=0), np.abs(problem.desired(problem.spread(0))).max())
    if gain.max() > top > 0:
        warn_of_overshoot(20 * np.log10(gain.max() / top))
    return taps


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
    if trial is None:
        return list(exchange(problem))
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
    return list(exchange(problem, np.clip(given, low[band], high[band])))


def exchange(problem: Approximation, trial: Array | None = None) -> Iterator[RemezStep]:
    """Yield the rounds of the exchange, the last of them optimal, or raise ConvergenceError."""
    count = len(problem.distances) + 1
    signs, edges = (-1.0) ** np.arange(count), problem.spread(0)
    negligible = 1e-10 * np.abs(problem.weight(edges) * problem.desired(edges)).max()

    def examine(c: Array, trial: Array, delta: float) -> tuple[RemezStep, Array]:
        omega, error = problem.error_on_grid(c, np.append(edges, trial))
        peaks, heights = _peaks(problem, c, omega, error)
        peak, unit = float(np.abs(heights).max()), problem.unit
        step = RemezStep(problem.taps(c), unit * trial, delta, unit * omega, error, peak)
        return step, _strongest_alternation(peaks, heights, count)

    if trial is None:
        fitted = problem.spread(2.5 * count)
        step, trial = examine(_least_squares(problem, fitted), fitted, 0.0)
        if step.peak <= negligible:  # exact but for rounding, so there is no ripple to level
            yield RemezStep(step.taps, np.empty(0), 0.0, step.frequencies, step.error, step.peak)
            return

    previous = -1.0
    for _ in range(MAX_STEPS):
        if len(trial) < count:
            break
        matrix = np.column_stack([problem.basis(trial), signs / problem.weight(trial)])
        try:
            solution = np.linalg.solve(matrix, problem.desired(trial))
        except np.linalg.LinAlgError:
            break
        step, trial = examine(solution[:-1], trial, float(abs(solution[-1])))
        yield step
        stalled = step.delta <= previous  # δ rises every round, until rounding takes over
        if step.peak <= max(step.delta * (1.01 if stalled else 1 + 1e-6), negligible):
            return
        previous = step.delta
    raise ConvergenceError(
        f"the Remez exchange does not converge for length={problem.length}: the best filter has "
        "ripples too small, or a gain between the bands too large, for floating point; "
        "use fewer taps, or narrow the widest gap between the bands"
    )


def _least_squares(problem: Approximation, omega: Array) -> Array:
    """Fit by least squares. The error is orthogonal to r cosines, so it changes sign r times."""
    weight, r = problem.weight(omega), len(problem.distances)
    rows = weight[:, np.newaxis] * np.column_stack([problem.basis(omega), problem.desired(omega)])
    # A trace of damping picks the smallest taps when many filters fit to within rounding.
    damping = 1e-15 * np.abs(rows[:, :r]).max() * np.eye(r, r + 1)
    triangle = np.asarray(np.linalg.qr(np.vstack([rows, damping]), mode="r"))
    return np.linalg.solve(triangle[:r, :r], triangle[:r, r])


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
