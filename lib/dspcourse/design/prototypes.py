"""The classical analog lowpass filters, each with its band edge at 1 rad/s."""

from __future__ import annotations

import math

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

    - "butterworth": F = Ω^N, and the gain at 1 rad/s is 3 dB down.
    - "chebyshev1": F = εp T_N(Ω). It needs `ripple_db`, and the passband ends at 1 rad/s.
    - "chebyshev2": F = εs / T_N(1/Ω). It needs `attenuation_db`; the stopband begins at 1 rad/s.
    - "elliptic": F = εp U_N(Ω). It needs both, and the passband ends at 1 rad/s.
    - "bessel": the flattest delay, and 3 dB down at 1 rad/s.

    Here ε² = 10^(dB/10) - 1. A limit that is not needed is ignored. N ≤ 500, or 20 for "bessel".

    Examples
    --------
    >>> analog_prototype("butterworth", 3).a.round(6)
    array([1., 2., 2., 1.])
    >>> Ha = analog_prototype("chebyshev1", 4, ripple_db=1)
    >>> print(round(20 * np.log10(abs(Ha(1j))), 6))
    -1.0
    """
    N, epsilon_p, epsilon_s = _checked(family, order, ripple_db, attenuation_db)
    theta = np.arange(1, N + 1, 2) / N * np.pi / 2  # the roots above the real axis, and on it
    notches = np.empty(0)  # the frequencies of the zeros
    if family == "butterworth":  # on the unit circle
        p = -np.sin(theta) + 1j * np.cos(theta)
    elif family in ("chebyshev1", "chebyshev2"):  # the same angles, on an ellipse
        mu = np.arcsinh(1 / epsilon_p if family == "chebyshev1" else epsilon_s) / N
        p = -np.sinh(mu) * np.sin(theta) + 1j * np.cosh(mu) * np.cos(theta)
        if family == "chebyshev2":  # s → 1/s, and a zero wherever T_N(1/Ω) is 0
            notches, p = 1 / np.cos(theta[: N // 2]), 1 / p.conj()
    else:
        notches, p = _elliptic(N, epsilon_p, epsilon_s) if family == "elliptic" else _bessel(N)
    dc_gain = 1 if N % 2 else 1 / math.hypot(1, epsilon_p)  # an even order starts in a trough
    return _with_conjugates(notches, p, N, dc_gain)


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


def _checked(
    family: str, order: int, ripple_db: float | None, attenuation_db: float | None
) -> tuple[int, float, float]:
    """Return N, εp and εs. An ε that the family does not need is 0."""
    needed = FAMILIES[option(family, "family", FAMILIES)]
    N = integer(order, "order", 1, MAX_BESSEL_ORDER if family == "bessel" else MAX_ORDER)
    limits = {"ripple_db": ripple_db, "attenuation_db": attenuation_db}
    for name in needed:
        if limits[name] is None:
            example = 1 if name == "ripple_db" else 60
            raise ValueError(f"the {family} family needs {name}; pass {name}={example}, say")
    epsilon_p, epsilon_s = (epsilon(limits[name], name) if name in needed else 0 for name in limits)
    return N, epsilon_p, epsilon_s


def _with_conjugates(notches: Array, p: Array, N: int, dc_gain: float) -> AnalogFilter:
    """Complete the roots of the upper half-plane with their exact conjugates, and set the gain."""
    zeros = np.concatenate([1j * notches, -1j * notches[::-1]])
    poles = np.concatenate([p[: N // 2], p[N // 2 :].real, p[: N // 2][::-1].conj()])
    gain = dc_gain * math.exp(np.log(np.abs(poles)).sum() - np.log(np.abs(zeros)).sum())
    return AnalogFilter.from_zpk(zeros, poles, gain)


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
    u = np.arange(1, N + 1, 2) / N
    v = elliptic.inverse_sn_imaginary(1 / epsilon_p, d, math.sqrt((1 - d) * (1 + d))) / N
    notches = 1 / (k * elliptic.cd(u[: N // 2], k, complement))
    return notches, 1j * elliptic.cd(u - 1j * v, k, complement)


def _bessel(N: int) -> tuple[Array, Array]:
    """Roots of the polynomial with the flattest delay at 0, scaled to be 3 dB down at 1 rad/s."""
    a = [math.comb(N + k, 2 * k) * math.prod(range(1, 2 * k, 2)) for k in range(N + 1)]
    poles = np.roots(np.array(a, float))
    edge = math.sqrt(N)
    for _ in range(10):  # Newton's method on ln(1/|H|), which is ln √2 at the edge
        loss = np.log(np.abs(1 - 1j * edge / poles)).sum()
        edge -= (loss - math.log(2) / 2) / np.sum(1 / (edge + 1j * poles)).real
    return np.empty(0), poles[np.argsort(-poles.imag)][: (N + 1) // 2] / edge
