"""Whether a causal filter is stable: from its poles, and without them."""

from __future__ import annotations

import warnings
from decimal import localcontext
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, vector
from dspcourse.signals.rounding import TOLERANCE, sensitivity
from dspcourse.systems.extended import exact
from dspcourse.systems.rational import Rational
from dspcourse.systems.roots import MAX_CLUSTERED, MAX_ROOTS, SAME
from dspcourse.systems.transfer_function import TransferFunction, as_system, poles_inside

__all__ = ["is_stable", "schur_cohn"]


def is_stable(H: Rational | ArrayLike) -> bool:
    r"""Say whether H, run forwards in time, keeps every bounded input bounded.

    .. math:: |p_k| < 1 \text{ for every pole; for an analog filter, } \mathrm{Re}\, p_k < 0

    A pole within 1e-10 of the boundary counts as on it, and so as unstable. A pole that a zero
    cancels does not count. An analog filter with more zeros than poles differentiates, and is
    unstable too.

    Examples
    --------
    >>> is_stable(TransferFunction(1, [1, -0.9])), is_stable(TransferFunction(1, [1, -1]))
    (True, False)
    """
    H = as_system(H)
    if isinstance(H, TransferFunction):
        return poles_inside(H) or poles_inside(H.reduced())
    H = H.reduced()
    return len(H.b) <= len(H.a) and bool(np.all(H.poles.real < -SAME * np.abs(H.poles)))


class SchurCohn(NamedTuple):
    """The verdict, and the steps that led to it, highest order first."""

    stable: bool
    reflection: Array
    polynomials: list[Array]


def schur_cohn(a: ArrayLike) -> SchurCohn:
    r"""Test whether all roots of a denominator are inside the unit circle, without finding them.

    .. math:: K_m = a_m[m], \qquad a_{m-1}[i] = \frac{a_m[i] - K_m \, a_m^*[m-i]}{1 - |K_m|^2}

    They are if and only if every :math:`|K_m| < 1`. The test stops at the first that is not.

    Returns
    -------
    stable : bool
    reflection : ndarray
        K_N, K_(N-1), ... in the order found, down to K_1 or to the one that fails.
    polynomials : list of ndarray
        The polynomial, scaled to start with 1, from which each K was read.

    Examples
    --------
    >>> test = schur_cohn([1, 1.8, 0.5])
    >>> test.stable, test.reflection
    (False, array([0.5, 1.2]))
    """
    A, polynomials = _extended(denominator(a)), []
    with localcontext(prec=200):  # each step divides by 1 - |K|², and loses digits
        A = A / A[0]
        while len(A) > 1:
            polynomials.append(A)
            K = A[-1]  # the reflection coefficient
            if abs(K) >= 1 - SAME:
                break
            mirror = A[::-1].conj()
            A = (A - K * mirror)[:-1] / (1 - abs(K) ** 2)  # the last term cancels: one order lower
    polynomials = [c.astype(float) if c.dtype == object else c for c in polynomials]
    return SchurCohn(len(A) == 1, np.array([c[-1] for c in polynomials]), polynomials)


def _extended(a: Array) -> Array:
    """Return ill-conditioned coefficients as Decimals, or warn that floats will have to do."""
    check_size(len(a) - 1, "a", MAX_ROOTS)
    error = sensitivity(a)
    if error > 1e-12 and np.isrealobj(a) and len(a) <= 4 * MAX_CLUSTERED:
        return exact(a)
    if error > TOLERANCE / 1000:
        warnings.warn(
            "the roots of a lie close together, so rounding may spoil these steps; "
            "dsp.is_stable decides from the roots",
            RuntimeWarning,
            stacklevel=3,
        )
    return a


def denominator(a: ArrayLike) -> Array:
    """Return the checked coefficients `a` of a recursion."""
    if isinstance(a, Rational):
        raise TypeError("a must be the denominator's coefficients, got a filter; pass H.a")
    a = vector(a, "a")
    if a[0] == 0:
        raise ValueError("a[0] is 0, so the recursion cannot be solved for y[n]; drop that zero")
    return a
