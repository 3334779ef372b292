"""The smallest useful recursive filters, and the half-power points that specify them."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, check_size, integer, option, positive
from dspcourse.systems.response import frequency_response
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function

__all__ = ["half_power_frequencies", "simple_filter"]


def simple_filter(
    kind: str,
    frequency: float,
    bandwidth: float | None = None,
    sections: int = 1,
    fs: float | None = None,
) -> TransferFunction:
    r"""Design a first-order lowpass or highpass, a resonator or a notch, with peak gain 1.

    .. math:: H_{lp} = \frac{1-\alpha}{2} \frac{1 + z^{-1}}{1 - \alpha z^{-1}}, \qquad
        H_{bs} = \frac{1+\alpha}{2} \frac{1 - 2\beta z^{-1} + z^{-2}}
        {1 - \beta(1+\alpha) z^{-1} + \alpha z^{-2}}

    with :math:`\alpha = (1-t)/(1+t)`, t the tangent of half the width, and
    :math:`\beta = \cos\omega_0`. The highpass and bandpass are 1 minus these.

    Parameters
    ----------
    kind : {"lowpass", "highpass", "bandpass", "bandstop"}
    frequency : float
        The half-power cutoff, or the centre of the band: in rad/sample, or in Hz given `fs`.
    bandwidth : float
        For the two band filters, the distance between the half-power edges.
    sections : int
        Up to 100 equal sections in series, adjusted so that the whole keeps those edges.

    Examples
    --------
    >>> simple_filter("lowpass", 1000, fs=8000)
    <TransferFunction: b ≈ [0.2929, 0.2929], a ≈ [1, -0.4142]>
    """
    option(kind, "kind", ["lowpass", "highpass", "bandpass", "bandstop"])
    omega, K = band_edge(frequency, fs, "frequency"), integer(sections, "sections", 1, 100)
    if kind.startswith("band") == (bandwidth is None):
        need = "needs a bandwidth" if bandwidth is None else "takes no bandwidth, only its cutoff"
        raise ValueError(f"a {kind} filter {need}; got bandwidth={bandwidth}")
    width = omega if bandwidth is None else band_edge(bandwidth, fs, "bandwidth")
    share = np.sqrt(2 ** (1 / K) - 1)  # each section may lose only its share of the 3 dB
    t = np.tan(width / 2) * (1 / share if kind in ("lowpass", "bandpass") else share)
    alpha, beta = (1 - t) / (1 + t), np.cos(omega)
    b = {
        "lowpass": (1 - alpha) / 2 * np.array([1, 1]),
        "highpass": (1 + alpha) / 2 * np.array([1, -1]),
        "bandpass": (1 - alpha) / 2 * np.array([1, 0, -1]),
        "bandstop": (1 + alpha) / 2 * np.array([1, -2 * beta, 1]),
    }[kind]
    a = [1, -alpha] if bandwidth is None else [1, -beta * (1 + alpha), alpha]
    return TransferFunction(b, a) ** K


def half_power_frequencies(H: TransferFunction | ArrayLike, fs: float | None = None) -> Array:
    r"""Find every frequency from 0 to Nyquist at which the gain crosses 3 dB below its peak.

    .. math:: |H(e^{j\omega})|^2 = \tfrac12 \max_\omega |H(e^{j\omega})|^2

    They rise, in rad/sample, or in Hz given `fs`. A complex filter has no mirror symmetry, so its
    negative frequencies are searched too. The order of H may be at most 4,096.

    Examples
    --------
    >>> half_power_frequencies([1, 1], fs=8000).round(6)
    array([2000.])
    """
    H = as_transfer_function(H).reduced()
    unit = 1 if fs is None else positive(fs, "fs") / (2 * np.pi)
    w = _search_grid(H)
    power = np.abs(frequency_response(H, w)) ** 2
    half = _peak_power(H, w, power) / 2
    crossings = np.flatnonzero(np.diff(power > half))
    low, high, falling = w[crossings], w[crossings + 1], power[crossings] > half
    for _ in range(45):  # bisection
        middle = (low + high) / 2
        before = (np.abs(frequency_response(H, middle)) ** 2 > half) == falling
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return unit * (low + high) / 2


def _search_grid(H: TransferFunction) -> Array:
    """Return frequencies that are even over the band, and dense round each sharp pole."""
    check_size(H.order, "H", 4096)
    poles = H.poles[H.poles != 0]
    gaps = np.abs(1 - np.abs(poles))
    if np.any(gaps < 1e-10):
        raise ValueError(
            "H has a pole on the unit circle, so its peak gain is infinite; move that pole inside"
        )
    first = 0 if H.is_real else -np.pi
    near = np.angle(poles)[:, None] + np.outer(gaps, np.sinh(np.linspace(-4, 4, 33)))
    even = np.linspace(first, np.pi, 1025 + 8 * H.order)
    w = np.unique(np.r_[even, near.ravel().clip(first, np.pi)])
    return w[np.r_[True, np.diff(w) > 1e-13]]


def _peak_power(H: TransferFunction, w: Array, power: Array) -> float:
    """Close in on the highest peaks of the grid, fourfold each time."""
    tops = np.flatnonzero(np.diff(np.sign(np.diff(np.r_[-1, power, -1]))) < 0)
    tops = tops[np.argsort(power[tops])[-16:]]
    low, high = w[np.maximum(tops - 1, 0)], w[np.minimum(tops + 1, len(w) - 1)]
    for _ in range(10):
        grid = np.linspace(low, high, 9)
        levels = np.abs(frequency_response(H, grid)) ** 2
        best, step = grid[levels.argmax(axis=0), np.arange(len(tops))], (high - low) / 8
        low, high = np.maximum(best - step, w[0]), np.minimum(best + step, np.pi)
    return levels.max()
