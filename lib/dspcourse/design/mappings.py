"""From s to z by replacing the derivative: finite differences and the bilinear transform."""

from __future__ import annotations

import math

import numpy as np

from dspcourse._arguments import Array, band_edge, check_size, option, positive
from dspcourse.design.substitution import MAX_ROOTS, gain_from_log, substituted_roots
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.laplace import as_analog
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["bilinear", "finite_difference"]


def bilinear(Ha: AnalogFilter, fs: float, prewarp: float | None = None) -> TransferFunction:
    r"""Make an analog filter digital by the trapezoidal rule, with T = 1/fs.

    .. math:: s = \frac{2}{T} \, \frac{z - 1}{z + 1}, \qquad
        \Omega = \frac{2}{T} \tan\frac{\omega}{2}

    A root r moves to (1 + rT/2)/(1 - rT/2), and each zero at infinity to -1. The left half-plane
    lands inside the unit circle, and the right half-plane outside.

    `prewarp` is a frequency **in Hz**, below fs/2, at which the two filters shall agree exactly.

    Examples
    --------
    >>> H = bilinear(AnalogFilter([1, 1], [1, 5, 6]), fs=1)
    >>> H.b.round(6), H.a.round(6)
    (array([ 0.15,  0.1 , -0.05]), array([1. , 0.2]))
    """
    Ha, fs = as_analog(Ha), positive(fs, "fs")
    K = 2 * fs  # 2/T
    if prewarp is not None:  # choose K so that Ω = K tan(ω/2) is ω/T at this one frequency
        omega = band_edge(prewarp, fs, "prewarp (in Hz)")
        K = omega * fs / math.tan(omega / 2)
    # Each factor s - r of Ha becomes (K - r) (z - (K + r)/(K - r)) / (z + 1).
    q, p = _roots(Ha.zeros, K), _roots(Ha.poles, K)
    zeros = [(K + r) / (K - r) for r in q if r != K]  # a root at s = K goes to infinity
    poles = [(K + r) / (K - r) for r in p if r != K]
    zeros += [-1] * (len(p) - len(q))  # the factors z + 1 that do not cancel
    poles += [-1] * (len(q) - len(p))
    gain = _gain(Ha.gain, q, p, K)  # Ha's, times K - r for each zero, over K - r for each pole
    return TransferFunction.from_zpk(zeros, poles, gain) if gain else TransferFunction(0)


def _roots(roots: Array, K: float) -> list[complex]:
    """Return the roots as a list. One that is ±K to within rounding becomes exactly ±K."""
    check_size(len(roots), "the new roots", MAX_ROOTS)
    nearest = np.copysign(K, roots.real)
    return np.where(np.abs(roots - nearest) <= 4e-16 * K, nearest, roots).tolist()


def _gain(k: complex, q: list[complex], p: list[complex], K: float) -> complex:
    """Multiply the factors K - r by logarithms. A root at K leaves the constant -2K instead."""
    top, bottom = (np.log([complex(K - r or -2 * K) for r in roots]).sum() for roots in (q, p))
    return gain_from_log(np.log(complex(k)) + top - bottom, max(len(p), len(q))) if k else 0


def finite_difference(Ha: AnalogFilter, fs: float, direction: str = "backward") -> TransferFunction:
    r"""Make an analog filter digital by taking a "backward" or "forward" difference for d/dt.

    .. math:: s = \frac{1 - z^{-1}}{T} \quad \text{or} \quad s = \frac{z - 1}{T}

    A pole p moves to 1/(1 - pT), which keeps a stable filter stable, or to 1 + pT, which may not.

    Examples
    --------
    >>> finite_difference(AnalogFilter([1], [1, 3]), fs=1, direction="forward").poles.real
    array([-2.])
    """
    Ha, fs = as_analog(Ha), positive(fs, "fs")
    backward = option(direction, "direction", ["backward", "forward"]) == "backward"
    U, V = [fs, -fs], [1, 0] if backward else [0, 1]  # s = U/V: (z - 1)/T, over z or over 1
    zeros, poles, gain = substituted_roots(Ha, U, V)  # each root r moves to the root of U - rV
    return TransferFunction.from_zpk(zeros, poles, gain)
