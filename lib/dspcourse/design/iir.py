"""The whole route: from a specification to an order, a prototype, a band type, and on to z."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, option
from dspcourse.design.band_transforms import analog_edges, band_transform, edges_of
from dspcourse.design.mappings import bilinear
from dspcourse.design.prototypes import (
    MAX_ORDER,
    NARROWEST_ELLIPTIC,
    analog_prototype,
    discrimination,
    epsilon,
    ordered_family,
    prototype_order,
    transition_ratio,
)
from dspcourse.design.specification import LAYOUTS, Spec
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.stability import is_stable
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["design_analog", "iir_filter"]

CLOSE = 1e-7  # poles farther than this from the circle keep the formulas true to 1e-6 dB


def design_analog(
    family: str,
    passband: ArrayLike,
    stopband: ArrayLike,
    ripple_db: float,
    attenuation_db: float,
    exact: str | None = None,
) -> AnalogFilter:
    r"""Return the analog filter of lowest order that meets a specification with edges in rad/s.

    .. math:: 10^{-R_p/20} \le |H(j\Omega)| \le 1 \text{ in the passband}, \qquad
        |H(j\Omega)| \le 10^{-A_s/20} \text{ in the stopband}

    Parameters
    ----------
    family : {"butterworth", "chebyshev1", "chebyshev2", "elliptic"}
    passband, stopband : float or (low, high)
        Their order decides the band type: a passband edge below the stopband edge is a lowpass,
        a passband pair inside the stopband pair a bandpass. For edges in Hz, multiply by 2π.
    exact : {"passband", "stopband", "neither"}, optional
        Rounding the order up leaves room to spare. This names the edge that is met with none;
        "neither" goes half way. By default "stopband" for "chebyshev2", otherwise "passband".

    Examples
    --------
    >>> Ha = design_analog("butterworth", 1000, 3000, ripple_db=1, attenuation_db=40)
    >>> len(Ha.poles), (20 * np.log10(np.abs(Ha(1j * np.array([1000, 3000]))))).round(2)
    (5, array([ -1.  , -41.84]))
    """
    pass_edges, stop_edges = analog_edges(passband, "passband"), analog_edges(stopband, "stopband")
    kind = _kind(pass_edges, stop_edges)
    N, edges = _plan(family, kind, pass_edges, stop_edges, ripple_db, attenuation_db, exact)
    return band_transform(analog_prototype(family, N, ripple_db, attenuation_db), kind, edges)


def iir_filter(
    family: str,
    order: int,
    kind: str,
    edges: ArrayLike,
    ripple_db: float | None = None,
    attenuation_db: float | None = None,
    fs: float | None = None,
) -> TransferFunction:
    r"""Return a digital filter of a chosen order: prewarp, transform the prototype, map it to z.

    .. math:: \Omega = \frac{2}{T} \tan\frac{\omega}{2} \text{ at each edge}

    Parameters
    ----------
    family, order, ripple_db, attenuation_db
        As for `analog_prototype`. A bandpass or bandstop has twice that order.
    kind : {"lowpass", "highpass", "bandpass", "bandstop"}
    edges : float or (low, high)
        In rad/sample, or in Hz with `fs`. They are 3 dB points for "butterworth" and "bessel",
        stopband edges for "chebyshev2", and passband edges for the other two.

    Examples
    --------
    >>> H = iir_filter("butterworth", 2, "lowpass", 2000, fs=8000)
    >>> H.b.round(4)
    array([0.2929, 0.5858, 0.2929])
    """
    prototype = analog_prototype(family, order, ripple_db, attenuation_db)
    omega = np.array([band_edge(edge, fs, "edges") for edge in edges_of(kind, edges)])
    H = _digital(prototype, kind, np.tan(omega / 2))
    if _margin(H) < CLOSE and not is_stable(H):
        raise ValueError(
            f"edges={edges!r} would put a pole of this filter on the unit circle, to within "
            "rounding; lower the order, widen the band, or work at a lower sampling rate"
        )
    return H


def design_iir(spec: Spec, family: str) -> TransferFunction:
    """Return the filter of lowest order in `family` that meets `spec`, or say why there is none."""
    pass_edges, stop_edges = (np.tan(np.array(e) / 2) for e in (spec.pass_edges, spec.stop_edges))
    limits = spec.ripple_db, spec.attenuation_db
    N, edges = _plan(family, spec.kind, pass_edges, stop_edges, *limits)
    H = _digital(analog_prototype(family, N, *limits), spec.kind, edges)
    if _margin(H) < CLOSE and not spec.measure(H).met:
        raise ValueError(
            f"{spec} needs {family} poles so near the unit circle that rounding spoils the "
            "filter; widen the transition or the band, or work at a lower sampling rate"
        )
    return H


def _margin(H: TransferFunction) -> float:
    """Return the least distance from a pole out to the unit circle."""
    return float(1 - np.abs(H.poles).max(initial=0))


def _digital(prototype: AnalogFilter, kind: str, tangents: Array) -> TransferFunction:
    """T cancels, so choose it to make the band 1 rad/s wide: then no gain overflows on the way."""
    width = tangents[0] if len(tangents) == 1 else tangents[1] - tangents[0]
    return bilinear(band_transform(prototype, kind, tangents / width), fs=1 / (2 * width))


def _plan(
    family: str,
    kind: str,
    pass_edges: Array,
    stop_edges: Array,
    ripple_db: float,
    attenuation_db: float,
    exact: str | None = None,
) -> tuple[int, Array]:
    """Return the prototype's order, and the analog frequencies that its edge must be moved to."""
    family = ordered_family(family)
    inverted = kind in ("highpass", "bandstop")
    inner, outer = (stop_edges, pass_edges) if inverted else (pass_edges, stop_edges)
    # A band transformation sees only the width |Ω - Ω0²/Ω|. Centring it on the inner pair of
    # edges gives the greatest ratio of widths, and so the lowest order. With Ω0 = 0 it is Ω.
    center_squared = inner[0] * inner[1] if len(inner) == 2 else 0
    narrow, wide = (np.abs(edges - center_squared / edges).min() for edges in (inner, outer))
    ratio = max(wide / narrow, 1 + 1e-15)
    N = prototype_order(family, ratio, ripple_db, attenuation_db)
    if N > MAX_ORDER:
        raise ValueError(
            f"this transition is so narrow that the {family} family needs order {N:,}, and the "
            f"limit is {MAX_ORDER}; widen it, or use the elliptic family, which needs order "
            f"{prototype_order('elliptic', ratio, ripple_db, attenuation_db)}"
        )
    d = discrimination(ripple_db, attenuation_db)
    if family == "elliptic" and transition_ratio(family, N, d) - 1 < NARROWEST_ELLIPTIC:
        raise ValueError(
            f"this elliptic filter would have a transition under {NARROWEST_ELLIPTIC:g} of its "
            "band edge, finer than floating point can hold; move the stopband edge farther away"
        )
    cutoff = _cutoff(family, N, ratio, ripple_db, attenuation_db, exact)
    width = wide / cutoff if inverted else narrow * cutoff
    upper = width / 2 + math.sqrt(width**2 / 4 + center_squared)
    return N, np.array([center_squared / upper, upper] if center_squared else [upper])


def _cutoff(
    family: str, N: int, ratio: float, ripple_db: float, attenuation_db: float, exact: str | None
) -> float:
    """Place the prototype's own edge, for a passband that ends at 1 and a stopband at `ratio`."""
    reached = transition_ratio(family, N, discrimination(ripple_db, attenuation_db))
    spare = ratio / reached
    places = {"passband": 1, "stopband": spare, "neither": (1 + spare) / 2}
    if exact is None:
        exact = "stopband" if family == "chebyshev2" else "passband"
    passband_end = places[option(exact, "exact", places)]
    if family == "butterworth":
        return passband_end * epsilon(ripple_db, "ripple_db") ** (-1 / N)
    return passband_end * (reached if family == "chebyshev2" else 1)


def _kind(pass_edges: Array, stop_edges: Array) -> str:
    """Read the band type from the order of the edges."""
    edges = sorted([(e, "p") for e in pass_edges] + [(e, "s") for e in stop_edges])
    layout = "".join(band for _, band in edges)
    distinct = len({edge for edge, _ in edges}) == len(edges)
    rising = all(np.all(np.diff(pair) > 0) for pair in (pass_edges, stop_edges))
    for kind in LAYOUTS:
        if LAYOUTS[kind] == layout and distinct and rising:
            return kind
    raise ValueError(
        f"passband={pass_edges.tolist()} and stopband={stop_edges.tolist()} make no band type; "
        "give two different edges, or two pairs (low, high), one strictly inside the other"
    )
