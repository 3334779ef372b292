"""Turn one lowpass filter into any of the four band types, in s or in z."""

from __future__ import annotations

import math
import reprlib

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, option, vector
from dspcourse.design.specification import LAYOUTS
from dspcourse.design.substitution import substituted_roots
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.laplace import as_analog
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["band_allpass", "band_transform"]


def band_transform(Ha: AnalogFilter, kind: str, edges: ArrayLike) -> AnalogFilter:
    r"""Move an analog lowpass's edge from 1 rad/s to the `edges`, in rad/s, of any band type.

    For "lowpass", "highpass", "bandpass" and "bandstop", s is replaced by

    .. math:: \frac{s}{\Omega_c}, \qquad \frac{\Omega_c}{s}, \qquad
        \frac{s^2 + \Omega_1 \Omega_2}{(\Omega_2 - \Omega_1) s}, \qquad
        \frac{(\Omega_2 - \Omega_1) s}{s^2 + \Omega_1 \Omega_2}

    The last two take a pair of edges, and double the order.

    Examples
    --------
    >>> Ha = band_transform(AnalogFilter([1], [1, 1]), "bandpass", (2, 8))
    >>> Ha.b.round(6), Ha.a.round(6)
    (array([6., 0.]), array([ 1.,  6., 16.]))
    """
    Ha, edges = as_analog(Ha), analog_edges(edges_of(kind, edges), "edges")
    # s becomes U(s)/V(s), two polynomials in falling powers of s.
    if kind in ("lowpass", "highpass"):
        U, V = [1, 0], [0, edges[0]]  # s / Ωc
    else:
        Omega0_squared, B = edges[0] * edges[1], edges[1] - edges[0]
        U, V = [1, 0, Omega0_squared], [0, B, 0]  # (s² + Ω0²) / Bs
    if kind in ("highpass", "bandstop"):  # the reciprocal
        U, V = V, U
    zeros, poles, gain = substituted_roots(Ha, U, V)  # each root r gives the roots of U - rV
    return AnalogFilter.from_zpk(zeros, poles, gain)


def band_allpass(
    cutoff: float, kind: str, edges: ArrayLike, fs: float | None = None
) -> TransferFunction:
    r"""Return the all-pass G that moves a digital lowpass's `cutoff` θ to the `edges` of `kind`.

    `substitute(H, G)` puts it in place of each delay of the lowpass H. For a new lowpass,

    .. math:: G(z) = \frac{z^{-1} - \alpha}{1 - \alpha z^{-1}}, \qquad
        \alpha = \frac{\sin((\theta - \omega_c)/2)}{\sin((\theta + \omega_c)/2)}

    The new filter does at ω what the lowpass did at the angle of G(exp(jω)). Band filters take
    a pair of edges and get an all-pass of order 2. Frequencies are in Hz if `fs` is given.

    Examples
    --------
    >>> G = band_allpass(0.2 * np.pi, "highpass", 0.6 * np.pi)
    >>> G.b.round(3), G.a.round(3)
    (array([ 0.382, -1.   ]), array([ 1.   , -0.382]))
    """
    theta = band_edge(cutoff, fs, "cutoff")
    omega = [band_edge(edge, fs, "edges") for edge in edges_of(kind, edges)]
    if kind == "lowpass":
        a = [1, -math.sin((theta - omega[0]) / 2) / math.sin((theta + omega[0]) / 2)]
    elif kind == "highpass":
        a = [1, -math.cos((theta + omega[0]) / 2) / math.cos((theta - omega[0]) / 2)]
    else:
        half_width = (omega[1] - omega[0]) / 2
        beta = math.cos((omega[1] + omega[0]) / 2) / math.cos(half_width)  # cos of the centre
        if kind == "bandpass":
            K = math.tan(theta / 2) / math.tan(half_width)
            a = [1, -2 * beta * K / (K + 1), (K - 1) / (K + 1)]
        else:
            K = math.tan(theta / 2) * math.tan(half_width)
            a = [1, -2 * beta / (1 + K), (1 - K) / (1 + K)]
    sign = 1 if kind in ("lowpass", "bandstop") else -1  # G(1) = 1 keeps DC in the passband
    return TransferFunction(sign * np.array(a[::-1]), a)


def edges_of(kind: str, edges: ArrayLike) -> Array:
    """Return the one edge, or the rising pair of edges, that a filter of `kind` has."""
    count = len(LAYOUTS[option(kind, "kind", LAYOUTS)]) // 2
    values = vector(edges, "edges", real=True)
    if len(values) != count:
        wanted = "one frequency" if count == 1 else "a pair of frequencies (low, high)"
        raise ValueError(f"edges of a {kind} must be {wanted}, got {reprlib.repr(edges)}")
    if count == 2 and values[0] >= values[1]:
        raise ValueError(f"edges must rise, got {values.tolist()}; pass (low, high)")
    return values


def analog_edges(edges: ArrayLike, name: str) -> Array:
    """Return frequencies in rad/s, all above zero."""
    values = vector(edges, name, real=True)
    if values.min() < 1e-30 or values.max() > 1e30:
        raise ValueError(
            f"{name} must be above 0 rad/s (from 1e-30 to 1e30), got {values.tolist()}; "
            "a band that starts at 0 is a lowpass"
        )
    return values
