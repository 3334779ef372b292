"""Search for the shortest FIR filter that a method can make to meet a specification.

A length that works does not promise that the next will, so the window and sampling methods try
every length in turn, and spend little on the hopeless ones. Only the equiripple error is
sure not to rise, and only from N to N + 2.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from dspcourse._arguments import Array, option
from dspcourse.design.approximation import Approximation
from dspcourse.design.equiripple import ConvergenceError, exchange
from dspcourse.design.extremes import Band, fir_grid
from dspcourse.design.minimax import minimax
from dspcourse.design.sampled_response import amplitudes, frequency_sampling_fir, sample_frequencies
from dspcourse.design.specification import LAYOUTS, Measurement, Spec, as_spec
from dspcourse.design.taps import MAX_TAPS
from dspcourse.design.windowing import WINDOW_FIGURES, kaiser_beta, windowed_fir
from dspcourse.fourier.windows import window as make_window

__all__ = ["estimate_length"]

FIR_METHODS = (*WINDOW_FIGURES, "kaiser", "frequency_sampling", "equiripple")
SLACK = 1 + 1e-6  # a quick test must never reject what Spec.measure would pass

# How far the gain in a wide transition may exceed the smaller tolerance, in the order tried. Taps
# carry 16 digits, so beyond about 1e12 their rounding shows in the ripples.
HEADROOMS = (math.inf, 1e12, 1e10, 1e8)


def estimate_length(spec: Spec, method: str = "equiripple") -> int:
    r"""Return the textbook estimate of the taps that `spec` needs. It may be high or low.

    With Δω the narrowest transition, a fixed window's figure c, and the tolerances δp and δs:

    .. math:: N_\text{window} = \frac{c \pi}{\Delta\omega} + 1, \qquad
              N_\text{kaiser} = \frac{-20 \log_{10} \min(\delta_p, \delta_s) - 7.95}
                                     {2.285 \, \Delta\omega} + 1, \qquad
              N_\text{equiripple} = \frac{-10 \log_{10} \delta_p \delta_s - 13}
                                         {14.6 \, \Delta\omega / 2\pi} + 1

    It is rounded up, and to an odd number for a highpass or bandstop.

    Examples
    --------
    >>> estimate_length(Spec.lowpass(1000, 1500, 1, 50, fs=8000), "hamming")
    54
    """
    spec = as_spec(spec)
    method = option(method, "method", [*WINDOW_FIGURES, "kaiser", "equiripple"])
    width, (delta_p, delta_s) = _narrowest(spec), spec.tolerances
    if method == "equiripple":
        order = (-10 * math.log10(delta_p * delta_s) - 13) / (14.6 * width / (2 * np.pi))
    elif method == "kaiser":
        order = (_depth(spec) - 7.95) / (2.285 * width)
    else:
        order = WINDOW_FIGURES[method][1] * np.pi / width
    length = max(1, math.ceil(min(order, 1e18) - 1e-9) + 1)  # 66.00000000000001 is 66
    return length + (_odd_only(spec) and length % 2 == 0)


def shortest_fir(spec: Spec, method: str) -> tuple[Array, Measurement]:
    """Return the fewest taps by `method` that meet `spec` and their figures, or say why not."""
    limit = MAX_TAPS
    beyond_table = method in WINDOW_FIGURES and spec.attenuation_db > WINDOW_FIGURES[method][0]
    if beyond_table:  # length helps only by squeezing the highest ripples into the transition
        limit = min(limit, max(128, 4 * estimate_length(spec, "kaiser")))

    if method == "equiripple":
        estimate, designs = estimate_length(spec), _equiripple(spec)
    elif method == "frequency_sampling":  # it has no formula, and runs about a tenth longer
        estimate, designs = round(1.1 * estimate_length(spec)), _sampled(spec)
    else:  # a window's own formula is far too high when less than its attenuation is wanted
        estimate = min(estimate_length(spec, method), estimate_length(spec, "kaiser"))
        designs = _windowed(spec, method, limit)
    # The formulas fail for very loose limits. By Bernstein's inequality, the slope of an amplitude
    # is at most N / 2 times its peak, and it must fall from 1 - δp to δs.
    width, (delta_p, delta_s) = _narrowest(spec), spec.tolerances
    estimate = max(estimate, int(min(2 * (1 - delta_p - delta_s) / (1 + delta_p) / width, 1e18)))
    hopeless = estimate > 1.1 * MAX_TAPS  # the formulas can be a little high
    for taps in () if hopeless else designs:
        if _may_meet(spec, taps) and (figures := spec.measure(taps)).met:
            return taps, figures

    if beyond_table and not hopeless:
        able = [name for name, (db, _) in WINDOW_FIGURES.items() if db >= spec.attenuation_db]
        raise ValueError(
            f"the {method} window cannot reach attenuation_db={spec.attenuation_db:g}: its first "
            f"stopband ripple is about {WINDOW_FIGURES[method][0]} dB down at every length, and "
            f"no design of up to {limit:,} taps meets the Spec; use "
            + "".join(f"{name!r}, " for name in able[:1])
            + "'kaiser' or 'equiripple'"
        )
    gap = f"{width:.3g} rad/sample" if spec.fs is None else f"{width * spec.fs / math.tau:.3g} Hz"
    need = f"some {estimate:,} or more" if hopeless else f"more than {MAX_TAPS:,}"
    other = "'kaiser' or " if method in WINDOW_FIGURES and not hopeless else ""
    raise ValueError(
        f"a transition of {gap} needs {need} taps by the {method} method at "
        f"ripple_db={spec.ripple_db:g} and attenuation_db={spec.attenuation_db:g}, and the limit "
        f"is {MAX_TAPS:,}; widen the transition, relax the limits, lower the sampling rate first, "
        f"or use {other}an IIR method such as 'elliptic'"
    )


def _windowed(spec: Spec, window: str, limit: int) -> Iterator[Array]:
    """Yield the window designs, shortest first, that keep the limits near the band edges."""
    steps = _narrowest(spec) * np.array([0, 0.003, 0.01, 0.03, 0.06, 0.1, 0.15, 0.21, 0.3, 0.43])
    passing, stopping = (np.unique(_inwards(b, steps)) for b in (spec.passbands, spec.stopbands))

    # What each pair of ideal taps adds to the amplitude there, from the centre outwards.
    terms = {}
    for longest in _lengths(spec, 1, limit + 2)[-2:]:
        ideal = windowed_fir(spec.kind, longest, _cutoffs(spec), "rectangular")[longest // 2 :]
        m = np.arange(longest // 2, longest)[:, np.newaxis] - (longest - 1) / 2
        cosines = np.where(m == 0, 1, 2 * np.cos(m * np.append(passing, stopping)))
        terms[longest % 2] = ideal[:, np.newaxis] * cosines

    # Kaiser's formula for β is only a fit, so many are tried. They share the work, because
    # I0(β √(1 - u²)) is a power series in 1 - u².
    betas = kaiser_beta(_depth(spec)) + 0.01 * np.arange(-150, 201)
    betas = betas[betas >= 0, np.newaxis]
    k = np.arange(15 + int(betas.max()))
    series = ((betas / 2) ** k / np.cumprod(np.maximum(k, 1.0))) ** 2 / np.i0(betas)

    for length in _lengths(spec, 1, limit):
        kept = terms[length % 2][: (length + 1) // 2]
        if window == "kaiser":
            u = np.arange(1 - length % 2, length, 2) / max(length - 1, 1)
            amplitude = series @ (np.vander(1 - u**2, len(k), increasing=True).T @ kept)
        else:
            amplitude = make_window(window, length)[np.newaxis, length // 2 :] @ kept
        passed, stopped = np.split(np.abs(amplitude.T), [len(passing)])
        ceiling = SLACK * passed.min(axis=0) * 10 ** (spec.ripple_db / 20)
        leak = stopped.max(axis=0) * 10 ** (spec.attenuation_db / 20)
        rows = np.flatnonzero((passed.max(axis=0) <= ceiling) & (leak <= ceiling))
        for row in rows[np.argsort(leak[rows])]:
            beta = betas[row, 0] if window == "kaiser" else None
            yield windowed_fir(spec.kind, length, _cutoffs(spec), window, beta=beta)


def _sampled(spec: Spec) -> Iterator[Array]:
    """Yield, on both grids, the designs whose transition samples can bring the error within 1."""
    delta_p, delta_s = spec.tolerances
    bands = spec.passbands + spec.stopbands

    def equations(length: int, half_bin: bool, omega: Array) -> tuple[Array, Array]:
        """The error, in tolerances, is matrix @ (free samples, passband level) - target."""
        columns = amplitudes(length, fixed, free, half_bin, omega)
        passes = _inside(omega, spec.passbands)
        weight = np.where(passes, 1 / delta_p, 1 / delta_s)
        matrix = np.column_stack([columns[:, 1:], -1.0 * passes])
        return weight[:, np.newaxis] * matrix, -weight * columns[:, 0]

    limit = SLACK * (1 + 2 * delta_p)  # on the error of any design that meets the Spec
    for length in _lengths(spec, 1, MAX_TAPS):
        spacing = 2 * np.pi / length
        for half_bin in (False, True):
            fixed, free = _sample_plan(spec, length, half_bin)
            if not fixed.any():
                continue
            # For any weights, the least weighted rms error is a floor under the least peak error.
            few = _inwards(bands, spacing * np.arange(17) / 2.7)
            if _error_floor(*equations(length, half_bin, few), limit) > limit:
                continue
            everywhere = np.pi * np.arange(0.25, length, 0.5) / length
            omega = np.union1d(_inwards(bands, spacing * np.arange(97) / 16), everywhere)
            matrix, target = equations(length, half_bin, omega[_inside(omega, bands)])
            if _error_floor(matrix, target, limit) > limit:
                continue
            bounds = [(0.0, 1.0)] * len(free) + [(1 - delta_p, 1 + delta_p)]
            fixed[free] = minimax(matrix, target, bounds)[:-1]
            yield frequency_sampling_fir(length, fixed, half_bin=half_bin)


def _sample_plan(spec: Spec, length: int, half_bin: bool) -> tuple[Array, Array]:
    """Return samples of 1 and 0, and the numbers of the free ones, which stand at 0 for now."""
    omega = sample_frequencies(length, half_bin)
    cutoffs = _cutoffs(spec)
    passes_first = LAYOUTS[spec.kind][0] == "p"
    fixed = (np.searchsorted(cutoffs, omega) % 2 != passes_first).astype(float)
    # Each free sample buys some 20 dB, so a very wide transition needs only its middle ones.
    enough = math.ceil(_depth(spec) / 20) + 2
    is_free = np.zeros(len(omega), bool)
    for (low, high), cutoff in zip(spec.transitions, cutoffs, strict=True):
        k = np.flatnonzero((omega > low + 1e-12) & (omega < high - 1e-12))
        is_free[k[np.argsort(np.abs(omega[k] - cutoff), kind="stable")[:enough]]] = True
    for band in spec.passbands:  # however narrow it is, one sample holds it up
        middle = np.argmin(np.abs(omega - (band[0] + band[1]) / 2))
        fixed[middle], is_free[middle] = 1, False
    if length % 2 == 0 and not half_bin:
        fixed[-1], is_free[-1] = 0, False  # the forced zero at π
    return np.where(is_free, 0, fixed), np.flatnonzero(is_free)


def _error_floor(matrix: Array, target: Array, limit: float) -> float:
    """Bound the least peak error from below by Lawson's reweighting, stopping beyond `limit`."""
    weight, floor = np.full(len(target), 1 / len(target)), 0.0
    for _ in range(12):
        root = np.sqrt(weight)
        x = np.linalg.lstsq(root[:, np.newaxis] * matrix, root * target, rcond=None)[0]
        error = np.abs(matrix @ x - target)
        floor = math.sqrt(weight @ error**2)
        if floor > limit or error.max() <= limit or floor == 0:
            break
        weight *= error / (weight @ error)
    return floor


def _equiripple(spec: Spec) -> Iterator[Array]:
    """Yield the equiripple designs from the shortest whose errors are within the tolerances."""
    for headroom in HEADROOMS[:-1]:
        with suppress(ConvergenceError):
            yield from _levelled(spec, headroom)
            return
    yield from _levelled(spec, HEADROOMS[-1])


def _levelled(spec: Spec, headroom: float) -> Iterator[Array]:
    """The same, with the gain in the widest transition held to `headroom` tolerances."""
    delta_p, delta_s = spec.tolerances
    demands = [(band, 1.0, 1 / delta_p) for band in spec.passbands]
    demands += [(band, 0.0, 1 / delta_s) for band in spec.stopbands]
    if headroom < math.inf:
        low, high = max(spec.transitions, key=lambda band: band[1] - band[0])
        margin, ceiling = (high - low) / 8, max(2, headroom * min(delta_p, delta_s))
        demands.append(((low + margin, high - margin), 0.0, 1 / ceiling))
    bands, desired, weights = zip(*sorted(demands), strict=True)

    def error(length: int) -> float:
        """The least peak error, in tolerances: roughly, but on the right side of 1."""
        for step in exchange(Approximation(length, bands, desired, weights)):
            if step.delta > SLACK or step.peak <= SLACK:
                break
        return step.delta if step.peak > SLACK else min(step.peak, SLACK)

    taps_per_db = 2 * np.pi / (14.6 * _narrowest(spec))
    length = _first_within(error, estimate_length(spec), MAX_TAPS + 1, taps_per_db)
    if not _odd_only(spec) and length > 1:  # the other parity is another family
        length = _first_within(error, length - 1, length, taps_per_db)
    for longer in _lengths(spec, length, MAX_TAPS):
        *_, best = exchange(Approximation(longer, bands, desired, weights))
        rounding = np.finfo(float).eps * np.abs(best.taps).sum() * max(weights)
        if rounding > 0.02:
            raise ConvergenceError(
                f"at length={longer} the taps are so large that their rounding errors rival the "
                "ripples; narrow the widest transition band"
            )
        # Huge taps must pass by a margin, or the result would depend on the order of summation.
        if rounding < 1e-4 or best.peak + rounding <= 1:
            yield best.taps


def _first_within(error: Callable[[int], float], guess: int, stop: int, taps_per_db: float) -> int:
    """Return the first length of the parity of `guess` with an error within 1, or else `stop`."""
    fails, works = -(guess % 2), stop + (stop - guess) % 2
    length, stride = guess, 2.0
    while works - fails > 2:
        length = min(max(length, fails + 2), works - 2)
        found = error(length)
        fails, works = (length, works) if found > SLACK else (fails, length)
        # Aim by the length formula's slope, in ever longer strides, but never past half way.
        aim = max(abs(20 * math.log10(max(found, 1e-3))) * taps_per_db, stride)
        jump = 2 * max(1, min(round(aim / 2), (works - fails) // 4, length // 8))
        length, stride = length + (jump if found > SLACK else -jump), stride * 1.5
    return min(works, stop)


def _may_meet(spec: Spec, taps: Array) -> bool:
    """Reject, at the cost of one FFT, taps that already fail on its grid."""
    omega, gain = fir_grid(taps, 16)
    passing, stopping = gain[_inside(omega, spec.passbands)], gain[_inside(omega, spec.stopbands)]
    if not passing.size:
        return True
    # Between points this close, the gain can rise by at most half a per cent of its greatest.
    beside = np.add(spec.passbands, [-omega[1], omega[1]])
    ceiling = SLACK * passing.min() * 10 ** (spec.ripple_db / 20)
    top = min(ceiling, gain[_inside(omega, beside)].max() + 0.005 * gain.max())
    floor = top * 10 ** (-spec.attenuation_db / 20)
    return bool(0 < passing.max() <= ceiling and stopping.max(initial=0) <= floor)


def _inwards(bands: tuple[Band, ...], steps: Array) -> Array:
    """Return the frequencies that lie `steps` inside the edges of `bands`."""
    ends = np.array(bands)[:, :, np.newaxis]
    return np.clip(ends + np.outer([1, -1], steps), ends[:, :1], ends[:, 1:]).ravel()


def _inside(omega: Array, bands: Array | tuple[Band, ...]) -> Array:
    return np.logical_or.reduce([(omega >= low) & (omega <= high) for low, high in bands])


def _odd_only(spec: Spec) -> bool:
    return LAYOUTS[spec.kind][-1] == "p"


def _lengths(spec: Spec, first: int, last: int) -> range:
    return range(first, last + 1, 2 if _odd_only(spec) else 1)


def _cutoffs(spec: Spec) -> list[float]:
    return [(low + high) / 2 for low, high in spec.transitions]


def _narrowest(spec: Spec) -> float:
    return min(high - low for low, high in spec.transitions)


def _depth(spec: Spec) -> float:
    """The smaller tolerance, in decibels below 1."""
    return max(0.0, -20 * math.log10(min(spec.tolerances)))
