"""Put a rational function in place of s or z, one root at a time.

Every band transformation and the finite differences are this one step.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.rational import Rational
from dspcourse.systems.roots import find_roots
from dspcourse.systems.transfer_function import TransferFunction, as_system

__all__ = ["substitute"]

MAX_ROOTS = 2000
LARGEST_LOG_GAIN = 690  # e^690 is 1e300, close to the end of floating point


def substitute(H: Rational | ArrayLike, G: Rational | ArrayLike) -> Any:
    r"""Replace s by G(s) in an analog filter, or the delay 1/z by G(z) in a digital one.

    With G = U/V, each factor of H turns into a polynomial whose roots are the new ones:

    .. math:: s - r \;\to\; \frac{U(s) - r \, V(s)}{V(s)}

    No long polynomial is ever multiplied out, so the result is accurate at any order.

    Examples
    --------
    >>> mirrored = substitute(AnalogFilter([1], [1, 2]), AnalogFilter([-1, 0], [1]))  # s → -s
    >>> mirrored.poles.real
    array([2.])
    >>> substitute([1, 1], [0, 0, 1]).b  # FIR taps, and 1/z → 1/z²
    array([1., 0., 1.])
    """
    H = as_system(H)
    U, V = _numerator_and_denominator(H, as_system(G, "G"))
    excess = len(H.poles) - len(H.zeros)  # the V of a zero cancels that of a pole; these are left
    above = [*_factors(H.zeros, U, V), *[V] * excess]  # U - rV for each root r
    below = [*_factors(H.poles, U, V), *[V] * -excess]
    return type(H).from_zpk(*_roots_of_ratio(H.gain, above, below))


def substituted_roots(H: Rational, U: ArrayLike, V: ArrayLike) -> tuple[Array, Array, complex]:
    """Return the zeros, poles and gain of H(U/V). U and V are equally long, in falling powers."""
    U, V, excess = np.asarray(U), np.asarray(V), len(H.poles) - len(H.zeros)
    above = [*_factors(H.zeros, U, V), *[V] * excess]
    return _roots_of_ratio(H.gain, above, [*_factors(H.poles, U, V), *[V] * -excess])


def _factors(roots: Array, U: Array, V: Array) -> list[Array]:
    """Return U - rV for each root r. Terms that cancel do so exactly, and real ones stay real."""
    check_size(len(roots) * (len(U) - 1), "the new roots", MAX_ROOTS)
    factors = U - np.outer(roots, V)
    factors[np.abs(factors) <= 4e-16 * np.abs(U)] = 0
    return [factor if factor.imag.any() else factor.real for factor in factors]


def _roots_of_ratio(
    k: complex, above: list[Array], below: list[Array]
) -> tuple[Array, Array, complex]:
    """Return the zeros, poles and gain of k times one product of polynomials over another."""
    if k == 0:
        return np.empty(0), np.empty(0), 0.0
    (zeros, top), (poles, bottom) = _roots_and_scale(above), _roots_and_scale(below)
    return zeros, poles, gain_from_log(np.log(complex(k)) + top - bottom, len(poles))


def _roots_and_scale(polynomials: list[Array]) -> tuple[Array, complex]:
    """Return the roots of a product, and the logarithm of its leading coefficient."""
    roots: list[Array] = [np.empty(0)]
    leading = []
    for polynomial in polynomials:
        if not polynomial.any():
            raise ValueError("G is a constant that falls on a root of H; it must vary with s or z")
        c = polynomial[np.argmax(polynomial != 0) :]
        roots.append(np.roots(c) if len(c) == 3 else find_roots(c))
        leading.append(c[0])
    return np.concatenate(roots), np.log(np.array(leading, complex)).sum()


def gain_from_log(log_gain: complex, order: int) -> complex:
    """Return a gain that was gathered as a logarithm, since a long product would overflow."""
    if abs(log_gain.real) > LARGEST_LOG_GAIN:
        power = round(log_gain.real / np.log(10))
        raise ValueError(
            f"at order {order} this filter's gain factor would be 1e{power}, beyond floating "
            "point; lower the order, with a wider transition or the elliptic family"
        )
    gain = complex(np.exp(log_gain))
    return gain.real if abs(gain.imag) <= 1e-9 * abs(gain) else gain


def _numerator_and_denominator(H: Rational, G: Rational) -> tuple[Array, Array]:
    """Return the U and V that replace s or z by U/V: equally long, in falling powers."""
    size = max(len(G.b), len(G.a))
    if isinstance(H, AnalogFilter) and isinstance(G, AnalogFilter):
        return np.pad(G.b, (size - len(G.b), 0)), np.pad(G.a, (size - len(G.a), 0))
    if isinstance(H, TransferFunction) and isinstance(G, TransferFunction):  # z becomes 1/G
        return np.pad(G.a, (0, size - len(G.a))), np.pad(G.b, (0, size - len(G.b)))
    raise TypeError(
        "H and G must both be AnalogFilter or both be TransferFunction, got "
        f"{type(H).__name__} and {type(G).__name__}; dsp.bilinear goes from s to z"
    )
