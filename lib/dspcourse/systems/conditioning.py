"""Keep rounding out of a filter that is given by ill-conditioned coefficients.

Beside the poles of a narrow filter, Σ a[k] z^-k is far smaller than its terms, and a sum in floats
leaves only rounding error. A product over the roots has no such cancellation. So such a polynomial
is factored once, in extended precision, and everything else in the library works from its roots.
"""

import functools
import warnings

import numpy as np

from dspcourse._arguments import Array
from dspcourse.signals.rounding import TOLERANCE, sensitivity
from dspcourse.systems.evaluation import quotient
from dspcourse.systems.extended import exact_values
from dspcourse.systems.polynomials import EPS, Factors, horner, linear_factors, stride, trim
from dspcourse.systems.roots import MAX_CLUSTERED, SAME, exact_roots, find_roots

NEGLIGIBLE = 1e-9  # coefficients that lose a smaller fraction of H are used as they stand


def probes(poles: Array, variable: str) -> Array:
    """Return points along the frequency axis, some of them beside each pole but none on one."""
    if variable == "z":
        gap = np.abs(1 - np.abs(poles))
        near = np.angle(poles) + np.where(gap > 10 * SAME, np.minimum(gap, 1), 0.137)
        return np.exp(1j * np.r_[near, np.arange(0.1, 6.2, 0.43)])
    gap, size = np.abs(poles.real), np.abs(poles)
    near = np.abs(poles.imag) + np.where(gap > 1e-9 * size, gap, 0.137 * size)
    return 1j * np.r_[np.outer(near[near > 0], [0.31, 1, 3.1]).ravel(), 0.77]


def short_roots(factors: Factors, variable: str) -> Array:
    """Return the roots, other than 0, of the factors that are short enough to find them quickly."""
    short = [trim(c) for c in factors if variable == "s" or len(c) <= MAX_CLUSTERED + 1]
    return np.concatenate([*(find_roots(c) for c in short), np.zeros(0)])


@np.errstate(all="ignore")
def rounding_error(c: Array, x: Array) -> Array:
    """Return the fraction of c(x) that a sum in floats may get wrong."""
    return np.nan_to_num(EPS * horner(np.abs(c), np.abs(x)) / np.abs(horner(c, x)))


def well_conditioned(c: Array, variable: str) -> list[Array]:
    """Return factors of c that are accurate beside its own roots: [c] itself, if it is."""
    if len(c) <= 2 or (variable == "z" and np.abs(c[1:]).sum() <= abs(c[0])):
        return [c]
    return list(_factored(c.tobytes(), c.dtype.str, variable)[0])


@functools.lru_cache(maxsize=256)
def _factored(data: bytes, dtype: str, variable: str) -> tuple[list[Array], float]:
    """Return the factors, and how far their product differs because repeated roots were merged."""
    c = np.frombuffer(data, dtype)
    if not 2 < len(c) <= MAX_CLUSTERED + 1:
        return [c], 0
    x = probes(short_roots([c], variable), variable)
    if rounding_error(c, x).max() <= NEGLIGIBLE:
        return [c], 0
    c = trim(c) if variable == "z" else c  # in 1/z, trailing zeros are not roots
    if variable == "z" and np.allclose(np.abs(find_roots(c)), 1, 0, 1e-14):
        return [c], 0  # integrators, as in a CIC filter: `ratio` takes care beside their poles
    if _has_repeated_roots(c):
        return [c[:1], *linear_factors(find_roots(c))], _change_by_merging(c, x).max()
    return [c[:1], *linear_factors(exact_roots(c))], 0


def _has_repeated_roots(c: Array) -> bool:
    roots = find_roots(trim(c))
    return len(np.unique(roots)) < len(roots)


@np.errstate(all="ignore")
def _change_by_merging(c: Array, x: Array) -> Array:
    return np.abs(c[0] * np.prod(x[:, None] - find_roots(c), axis=1) / exact_values(c, x)[0] - 1)


def merging_error(bottom: Factors, variable: str) -> float:
    """Return the fraction by which these coefficients miss the repeated poles that they round."""
    split = [c for c in bottom if len(well_conditioned(c, variable)) > 1]
    return max((_factored(c.tobytes(), c.dtype.str, variable)[1] for c in split), default=0)


def denominator_factors(bottom: Factors, variable: str) -> list[Array]:
    """Replace each ill-conditioned factor by its roots, or warn if it has too many."""
    for c in bottom:
        if len(c) > MAX_CLUSTERED + 1 and variable == "z":
            _warn_if_spoiled(sensitivity(c[:: stride(c)]), "denominator", c)
    return [factor for c in bottom for factor in well_conditioned(c, variable)]


@np.errstate(all="ignore")
def numerator_factors(top: Factors, bottom: Factors, variable: str) -> list[Array]:
    """Do the same for a numerator, whose errors matter only where the poles amplify them."""
    if not bottom or all(len(c) <= 2 for c in top) or len(top) + len(bottom) > 4 * MAX_CLUSTERED:
        return list(top)
    x = probes(short_roots(bottom, variable), variable)
    level = np.abs(quotient((horner(c, x) for c in top), (horner(c, x) for c in bottom)))
    level = np.nan_to_num(level / level[np.isfinite(level)].max(initial=0), posinf=0)
    factors = []
    for c in top:
        error = np.max(level * rounding_error(c, x)) if len(c) > 2 else 0
        if error > NEGLIGIBLE and len(c) <= MAX_CLUSTERED + 1:
            c = trim(c) if variable == "z" else c
            merge = _has_repeated_roots(c) and max(level * _change_by_merging(c, x)) <= TOLERANCE
            factors += [c[:1], *linear_factors(find_roots(c) if merge else exact_roots(c))]
        else:
            _warn_if_spoiled(error, "numerator", c)
            factors.append(c)
    return factors


def _warn_if_spoiled(error: float, part: str, c: Array) -> None:
    if error > TOLERANCE:
        warnings.warn(
            f"the {part} of H is ill-conditioned and, with {len(c):,} coefficients, too long to "
            f"factor, so rounding may change results by a fraction {min(error, 1):.0e}; "
            "build H as a product of sections, H1 * H2, or with from_zpk",
            RuntimeWarning,
            stacklevel=2,
        )
