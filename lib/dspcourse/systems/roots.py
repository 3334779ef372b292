"""Find roots, recognise the repeated ones, and put conjugates in pairs."""

import functools

import numpy as np
from numpy.typing import NDArray

from dspcourse._arguments import Array
from dspcourse.systems.extended import refined_roots
from dspcourse.systems.polynomials import EPS, linear_factors, multiply_out, stride, taylor, trim

MAX_ROOTS = 2048
"""The highest degree whose roots are sought: the time grows with its cube."""

MAX_CLUSTERED = 128
"""The highest degree at which repeated roots are recognised."""

LONG = 24
"""A factor with more coefficients runs from them, not from its roots, and may be an echo."""

SAME = 1e-10
"""Roots, or radii, that differ by less than this fraction are taken to be equal."""


def find_roots(c: Array) -> Array:
    """Return the roots of c, highest power first, with each repeated root repeated exactly.

    Rounding scatters an m-fold root over a circle of radius about 1e-16 ** (1/m). A cluster is
    put back together only if the polynomial rebuilt from it equals c to within rounding, so
    close but distinct roots stay distinct. Roots that floats cannot place are refined in
    extended precision. Conjugates of a real c are exact.
    """
    c = trim(c, "f")
    if len(c) <= 2:
        return (-c[1:] / c[0]).astype(complex)
    if len(c) - 1 > MAX_ROOTS:
        raise ValueError(
            f"this needs the roots of a polynomial of degree {len(c) - 1:,} and the limit is "
            f"{MAX_ROOTS:,}; so long a filter can be run and evaluated, but not factored"
        )
    return _find_roots(c.tobytes(), c.dtype.str).copy()


@functools.lru_cache(maxsize=256)
def _find_roots(data: bytes, dtype: str) -> Array:
    whole = np.frombuffer(data, dtype)
    c = trim(whole)
    if len(c) > LONG and (D := stride(c)) > 1:  # find z^D, and take its D roots
        powers = find_roots(c[::D])[:, None]
        angles = (np.angle(powers) + 2 * np.pi * (np.arange(D) - D // 2)) / D
        roots = (np.abs(powers) ** (1 / D) * np.exp(1j * angles)).ravel()
        roots = roots if np.iscomplexobj(c) else tidied(roots)
    else:
        with np.errstate(all="ignore"):
            roots = _polished(c, _eigenvalues(c))
            if 2 <= len(roots) <= MAX_CLUSTERED:
                merged = _merge_repeated(c / c[0], roots)
                if merged is not roots and _stand_apart(merged, roots):
                    roots = merged
                elif root_error(c, roots) > (1e-12 if len(c) <= LONG else 1e-8):
                    roots = exact_roots(c)
    return _sorted(np.concatenate([roots, np.zeros(len(whole) - len(c))]))


def exact_roots(c: Array) -> Array:
    """Return the roots of these very coefficients, correctly rounded, with none merged."""
    return _exact_roots(c.tobytes(), c.dtype.str).copy()


@functools.lru_cache(maxsize=256)
def _exact_roots(data: bytes, dtype: str) -> Array:
    whole = np.frombuffer(data, dtype)
    roots = refined_roots(trim(whole), _eigenvalues(trim(whole)))
    roots = roots if np.iscomplexobj(whole) else tidied(roots, 1e-13)
    return _sorted(np.r_[roots, np.zeros(len(whole) - 1 - len(roots))])


@np.errstate(all="ignore")
def root_error(c: Array, roots: Array) -> float:
    """Estimate the largest relative error of simple roots that were found in floats."""
    errors = [0.0]
    for p, x in ((c, roots[np.abs(roots) <= 1]), (c[::-1], 1 / roots[np.abs(roots) > 1])):
        residual = np.abs(np.polyval(p, x)) + EPS * np.polyval(np.abs(p), np.abs(x))
        errors += list(residual / np.abs(x * np.polyval(np.polyder(p), x)))
    return float(np.nan_to_num(errors, nan=np.inf).max())


def _stand_apart(merged: Array, roots: Array) -> bool:
    """Whether each cluster is small beside its distance from the other roots.

    Neighbours among the crowded poles of a narrow filter are often within rounding of a repeated
    root, and are not one.
    """
    for r, m in zip(*np.unique(merged, return_counts=True), strict=True):
        scatter = np.sort(np.abs(roots - r))[m - 1]
        if m > 1 and (scatter / np.abs(merged[merged != r] - r).min(initial=np.inf)) ** m > 3e-3:
            return False
    return True


def _sorted(roots: Array) -> Array:
    return roots[np.lexsort((roots.imag, np.abs(roots.imag), roots.real.round(9)))]


def root_radii(c: Array) -> Array:
    """Return the radii of the roots that are not 0. An echo's D roots on one circle count once."""
    c = trim(c)
    D = stride(c) if len(c) > LONG else 1
    return np.abs(find_roots(c[::D])) ** (1 / D)


def _eigenvalues(c: Array) -> Array:
    """Call np.roots, on what is left once any root near 0 or infinity is split off.

    A windowed sinc often ends in taps of 1e-18, where its formula has zeros. They would spoil
    every root.
    """
    if len(c) > 2:
        if abs(c[0]) * max(abs(c[1]), abs(c[2])) < 1e-12 * abs(c[1]) ** 2:
            return np.append(_eigenvalues(c[1:]), -c[1] / c[0])
        if abs(c[-1]) * max(abs(c[-2]), abs(c[-3])) < 1e-12 * abs(c[-2]) ** 2:
            return np.append(_eigenvalues(c[:-1]), -c[-1] / c[-2])
    return np.roots(c).astype(complex)


def _polished(c: Array, roots: Array) -> Array:
    """Improve the roots by Newton's method, if that makes them rebuild c more closely."""

    def misfit(x: Array) -> float:
        return np.abs(c[0] * multiply_out(linear_factors(x)) - c).max() / np.abs(c).max()

    if len(c) <= 8 or (error := misfit(roots)) <= 8 * len(c) * EPS:
        return roots
    far = np.abs(roots) > 1  # work on 1/root there, so that no power overflows
    x = np.where(far, 1 / roots, roots)
    for side, p in ((~far, c), (far, c[::-1])):
        for _ in range(6):
            x[side] -= np.polyval(p, x[side]) / np.polyval(np.polyder(p), x[side])
    x = np.where(far, 1 / x, x)
    return x if misfit(x) < error else roots


def _merge_repeated(c: Array, roots: Array) -> Array:
    clusters = _clusters(c, roots)
    if len(clusters) == len(roots):
        return roots
    counts = np.array([count for _, count in clusters])
    centres = np.array([centre for centre, _ in clusters])
    size = np.abs(c) + np.minimum(np.poly(-np.abs(roots)), np.abs(c).max())
    for _ in range(6):  # Gauss-Newton: move the distinct roots until they rebuild c
        factors = linear_factors(np.repeat(centres, counts))
        misfit = (multiply_out(factors) - c) / size
        if not np.isfinite(misfit).all():
            break
        if np.abs(misfit).max() <= 4 * len(c) * EPS:
            merged = np.repeat(centres, counts)
            if np.iscomplexobj(c):
                return merged
            merged = tidied(merged)
            return merged if np.isin(merged.conj(), merged).all() else roots
        slopes = [
            -count * multiply_out(factors[: end - 1] + factors[end:]) / size[1:]
            for count, end in zip(counts, np.cumsum(counts), strict=True)
        ]
        scale = np.abs(centres)
        centres = centres - scale * np.linalg.lstsq(np.transpose(slopes) * scale, misfit[1:])[0]
    return roots


def _clusters(c: Array, roots: Array) -> list[tuple[complex, int]]:
    """Split the roots at their widest gaps until each group passes for one repeated root."""
    m = len(roots)
    centre = roots.mean()
    if m == 1:
        return [(centre, 1)]
    if np.abs(roots - centre).max() < abs(centre):
        for _ in range(3):  # an m-fold root is a simple root of derivative m - 1
            t = taylor(c, centre, m + 1)
            centre -= t[m - 1] / (m * t[m]) if t[m] else 0
        rounding = 8 * len(c) * EPS * taylor(np.abs(c), abs(centre), m).real
        among = abs(centre - roots.mean()) <= np.abs(roots - roots.mean()).max() + SAME
        if among and np.all(np.abs(taylor(c, centre, m)) <= rounding):
            return [(centre, m)]
    # Grow a shortest spanning tree; what was reached before its longest step is one group.
    distance = np.abs(roots[:, None] - roots)
    reached, steps, nearest = [0], [], distance[0].copy()
    for _ in range(m - 1):
        nearest[reached] = np.inf
        reached.append(int(np.argmin(nearest)))
        steps.append(nearest[reached[-1]])
        nearest = np.minimum(nearest, distance[reached[-1]])
    cut = int(np.argmax(steps)) + 1
    return _clusters(c, roots[reached[:cut]]) + _clusters(c, roots[reached[cut:]])


def distinct(roots: Array) -> tuple[Array, NDArray[np.int64]]:
    """Return the different values among the roots, in order of appearance, and their counts."""
    values, counts = [], []
    while len(roots):
        same = np.abs(roots - roots[0]) <= SAME * abs(roots[0])
        values.append(roots[0])
        counts.append(same.sum())
        roots = roots[~same]
    return np.array(values, complex), np.array(counts, np.int64)


def conjugate_order(roots: Array, tolerance: float = 1e-8) -> NDArray[np.int64]:
    """Return the permutation that lists conjugate pairs first and real roots after them.

    Both run by rising real part, and a pair has its negative imaginary part first. Index the
    residues with the same permutation and each stays with its pole. A complex root that has
    no partner raises ValueError.
    """
    roots = np.asarray(roots, complex)
    slack = tolerance * np.abs(roots)
    ranked = np.lexsort((np.abs(roots.imag), roots.real.round(9)))
    real = [i for i in ranked if abs(roots[i].imag) <= slack[i]]
    upper = [i for i in ranked if roots[i].imag > slack[i]]
    lower = [i for i in ranked if roots[i].imag < -slack[i]]
    order, alone = [], []
    for i in upper:
        gaps = np.abs(roots[lower] - roots[i].conjugate())
        if lower and gaps.min() <= slack[i]:
            order += [lower.pop(int(np.argmin(gaps))), i]
        else:
            alone.append(i)
    if alone or lower:
        raise ValueError(
            f"the root {roots[(alone + lower)[0]]:.6g} has no conjugate, so the coefficients "
            "are not real; add its mirror image in the real axis"
        )
    return np.array(order + real, np.int64)


def conjugate_pairs(roots: Array, tolerance: float = 1e-8) -> tuple[Array, Array]:
    """Return the upper root of each conjugate pair, and the real roots."""
    roots = np.asarray(roots, complex)[conjugate_order(roots, tolerance)]
    paired = int(np.sum(np.abs(roots.imag) > tolerance * np.abs(roots))) // 2 * 2
    return (roots[1:paired:2] + roots[:paired:2].conj()) / 2, roots[paired:].real


def tidied(roots: Array, tolerance: float = 1e-8) -> Array:
    """Make near-conjugates exact and near-real roots real, unless some root has no partner."""
    try:
        upper, real = conjugate_pairs(roots, tolerance)
    except ValueError:
        return roots
    exact = np.empty(len(roots), complex)
    exact[conjugate_order(roots, tolerance)] = np.r_[np.c_[upper.conj(), upper].ravel(), real]
    return exact
