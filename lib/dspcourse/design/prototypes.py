"""The classical analog lowpass filters, each with its band edge at 1 rad/s."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from dspcourse._arguments import Array, integer, number, option, positive
from dspcourse.design import elliptic
from dspcourse.design.specification import MAX_ATTENUATION_DB, MIN_RIPPLE_DB
from dspcourse.systems.analog_filter import AnalogFilter

__all__ = ["analog_prototype", "prototype_order"]

MAX_ORDER = 500
MAX_BESSEL_ORDER = 20  # its roots have no formula, and come from a polynomial
NARROWEST_ELLIPTIC = 1e-9  # transition over band edge; any less, and rounding moves the ripples

# The limits that each family is built from.
FAMILIES = {
    "butterworth": (),
    "chebyshev1": ("ripple_db",),
    "chebyshev2": ("attenuation_db",),
    "elliptic": ("ripple_db", "attenuation_db"),
    "bessel": (),
}


def analog_prototype(
    family: str, order: int, ripple_db: float | None = None, attenuation_db: float | None = None
) -> AnalogFilter:
    r"""Return a causal analog lowpass filter with a peak gain of 1 and its edge at 1 rad/s.

    .. math:: |H(j\Omega)|^2 = \frac{1}{1 + F^2(\Omega)}

    ==============  =====================  ==========================  ========================
    family          F(Ω)                   needs                       at 1 rad/s
    ==============  =====================  ==========================  ========================
    "butterworth"   Ω^N                                                the gain is 3 dB down
    "chebyshev1"    εp T_N(Ω)              ripple_db                   the passband ends
    "chebyshev2"    εs / T_N(1/Ω)          attenuation_db              the stopband begins
    "elliptic"      εp U_N(Ω)              ripple_db, attenuation_db   the passband ends
    "bessel"        (the flattest delay)                               the gain is 3 dB down
    ==============  =====================  ==========================  ========================

    Here ε² = 10^(dB/10) - 1. A limit that the family does not need is ignored. The order is at
    most 500, or 20 for "bessel".

    Examples
    --------
    >>> analog_prototype("butterworth", 3).a.round(6)
    array([1., 2., 2., 1.])
    >>> Ha = analog_prototype("chebyshev1", 4, ripple_db=1)
    >>> print(round(20 * np.log10(abs(Ha(1j))), 6))
    -1.0
    """
    family = option(family, "family", FAMILIES)
    N = integer(order, "order", 1, MAX_BESSEL_ORDER if family == "bessel" else MAX_ORDER)
    limits = {"ripple_db": ripple_db, "attenuation_db": attenuation_db}
    for name in FAMILIES[family]:
        if limits[name] is None:
            example = 1 if name == "ripple_db" else 60
            raise ValueError(f"the {family} family needs {name}; pass {name}={example}, say")
    epsilons = [epsilon(limits[name], name) for name in FAMILIES[family]]
    zeros, poles = _ROOTS[family](N, *epsilons)
    # A passband that ripples starts in a trough when the order is even.
    in_trough = N % 2 == 0 and "ripple_db" in FAMILIES[family]
    dc_gain = 1 / math.hypot(1, epsilons[0]) if in_trough else 1
    gain = dc_gain * math.exp(np.log(np.abs(poles)).sum() - np.log(np.abs(zeros)).sum())
    return AnalogFilter.from_zpk(zeros, poles, gain)


def prototype_order(family: str, ratio: float, ripple_db: float, attenuation_db: float) -> int:
    r"""Return the lowest order of a lowpass whose stopband edge is `ratio` times its passband's.

    With the selectivity k = 1/ratio and the discrimination d = εp/εs, round up

    .. math:: \frac{\log(1/d)}{\log(1/k)}, \qquad
        \frac{\operatorname{acosh}(1/d)}{\operatorname{acosh}(1/k)}, \qquad
        \frac{K(d')/K(d)}{K(k')/K(k)}

    for "butterworth", for "chebyshev1" and "chebyshev2", and for "elliptic".

    Examples
    --------
    >>> [prototype_order(family, 1.5, 1, 60) for family in ("butterworth", "elliptic")]
    [19, 6]
    """
    family = ordered_family(family)
    if number(ratio, "ratio") <= 1:
        raise ValueError(
            f"ratio must be above 1, got {ratio}; it is the stopband edge over the passband edge"
        )
    d = discrimination(ripple_db, attenuation_db)
    measure = {
        "butterworth": lambda k: math.log(1 / k),
        "chebyshev1": lambda k: math.acosh(1 / k),
        "chebyshev2": lambda k: math.acosh(1 / k),
        "elliptic": elliptic.period_ratio,
    }[family]
    return max(1, math.ceil(measure(d) / measure(1 / ratio) - 1e-9))  # 4 + rounding is still 4


def transition_ratio(family: str, N: int, d: float) -> float:
    """Return the ratio of the edges that order N really reaches: the order formula, backwards."""
    if family == "butterworth":
        return float(d ** (-1 / N))
    if family == "elliptic":
        return 1 / elliptic.modulus(elliptic.period_ratio(d) / N)
    return math.cosh(math.acosh(1 / d) / N)


def ordered_family(family: str) -> str:
    """Return `family` if it has an order formula."""
    if isinstance(family, str) and family == "bessel":
        raise ValueError(
            "family='bessel' has no order formula: a higher order flattens its delay, but hardly "
            "sharpens its edge; choose an order yourself and call dsp.analog_prototype"
        )
    return option(family, "family", [name for name in FAMILIES if name != "bessel"])


def epsilon(decibels: float | None, name: str) -> float:
    """Return the ε at which the squared gain 1/(1 + ε²) is `decibels` down."""
    loss = number(positive(decibels, name), name, MIN_RIPPLE_DB, MAX_ATTENUATION_DB)
    return math.sqrt(math.expm1(loss * math.log(10) / 10))


def discrimination(ripple_db: float, attenuation_db: float) -> float:
    """Return d = εp/εs, which lies between 0 and 1."""
    return _quotient(epsilon(ripple_db, "ripple_db"), epsilon(attenuation_db, "attenuation_db"))


def _quotient(epsilon_p: float, epsilon_s: float) -> float:
    if epsilon_p >= epsilon_s:
        ripple, attenuation = (10 * math.log10(1 + e**2) for e in (epsilon_p, epsilon_s))
        raise ValueError(
            f"attenuation_db={attenuation:g} must exceed ripple_db={ripple:g}; "
            "the ripple comes first: are they swapped?"
        )
    return epsilon_p / epsilon_s


def _places(N: int) -> Array:
    """Return u = 1/N, 3/N, ... up to 1: a pair of poles for each, and a real pole for u = 1."""
    return np.arange(1, N + 1, 2) / N


def _mirrored(upper: Array, N: int) -> Array:
    """Complete the poles of the upper half-plane with their exact conjugates."""
    return np.concatenate([upper[: N // 2], upper[N // 2 :].real, upper[: N // 2][::-1].conj()])


def _on_axis(frequencies: Array) -> Array:
    return np.concatenate([1j * frequencies, -1j * frequencies[::-1]])


def _butterworth(N: int) -> tuple[Array, Array]:
    """Poles evenly spaced on the left half of the unit circle."""
    return np.empty(0), _mirrored(1j * np.exp(1j * _places(N) * np.pi / 2), N)


def _chebyshev1(N: int, epsilon_p: float) -> tuple[Array, Array]:
    """The same angles, on an ellipse."""
    theta, mu = _places(N) * np.pi / 2, np.arcsinh(1 / epsilon_p) / N
    upper = -np.sinh(mu) * np.sin(theta) + 1j * np.cosh(mu) * np.cos(theta)
    return np.empty(0), _mirrored(upper, N)


def _chebyshev2(N: int, epsilon_s: float) -> tuple[Array, Array]:
    """Type I turned inside out by s → 1/s, with a zero wherever T_N(1/Ω) is 0."""
    theta = _places(N)[: N // 2] * np.pi / 2
    return _on_axis(1 / np.cos(theta)), 1 / _chebyshev1(N, 1 / epsilon_s)[1].conj()


def _elliptic(N: int, epsilon_p: float, epsilon_s: float) -> tuple[Array, Array]:
    """Chebyshev's poles are j cos((u - jv)π/2). Put Jacobi's cd in place of the cosine."""
    d = _quotient(epsilon_p, epsilon_s)
    ratio = elliptic.period_ratio(d) / N
    k, complement = elliptic.modulus(ratio), elliptic.modulus(1 / ratio)
    if complement**2 / 2 < NARROWEST_ELLIPTIC:
        raise ValueError(
            f"order={N} would give this elliptic filter a transition under {NARROWEST_ELLIPTIC:g} "
            "of its band edge, finer than floating point can hold; lower the order"
        )
    u = _places(N)
    v = elliptic.inverse_sn_imaginary(1 / epsilon_p, d, math.sqrt((1 - d) * (1 + d))) / N
    notches = 1 / (k * elliptic.cd(u[: N // 2], k, complement))
    return _on_axis(notches), _mirrored(1j * elliptic.cd(u - 1j * v, k, complement), N)


def _bessel(N: int) -> tuple[Array, Array]:
    """Roots of the polynomial with the flattest delay at 0, scaled to be 3 dB down at 1 rad/s."""
    from scipy.optimize import brentq

    a = [math.comb(N + k, 2 * k) * math.prod(range(1, 2 * k, 2)) for k in range(N + 1)]
    poles = np.roots(np.array(a, float))
    edge = brentq(lambda w: np.prod(np.abs(1 - 1j * w / poles)) ** 2 - 2, 0.5, N + 1, xtol=1e-14)
    return np.empty(0), _mirrored(poles[np.argsort(-poles.imag)][: (N + 1) // 2] / edge, N)


_ROOTS: dict[str, Callable[..., tuple[Array, Array]]] = {
    "butterworth": _butterworth,
    "chebyshev1": _chebyshev1,
    "chebyshev2": _chebyshev2,
    "elliptic": _elliptic,
    "bessel": _bessel,
}
