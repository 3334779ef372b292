"""From s to z by replacing the derivative: finite differences and the bilinear transform."""

from __future__ import annotations

import math

from dspcourse._arguments import band_edge, option, positive
from dspcourse.design.substitution import substituted_roots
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

    Parameters
    ----------
    prewarp : float, optional
        A frequency **in Hz**, below fs/2, at which the two filters shall agree exactly. The
        factor 2/T is changed to make it so.

    Examples
    --------
    >>> H = bilinear(AnalogFilter([1, 1], [1, 5, 6]), fs=1)
    >>> H.b.round(6), H.a.round(6)
    (array([ 0.15,  0.1 , -0.05]), array([1. , 0.2]))
    """
    Ha, fs = as_analog(Ha), positive(fs, "fs")
    scale = 2 * fs
    if prewarp is not None:
        omega = band_edge(prewarp, fs, "prewarp (in Hz)")
        scale = omega * fs / math.tan(omega / 2)
    return TransferFunction.from_zpk(*substituted_roots(Ha, [scale, -scale], [1, 1]))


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
    V = [1, 0] if backward else [0, 1]
    return TransferFunction.from_zpk(*substituted_roots(Ha, [fs, -fs], V))
