"""A specification drawn as a mask, with a filter's response threading through it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, option
from dspcourse.design.extremes import Gain
from dspcourse.design.specification import Spec, as_spec, real_filter
from dspcourse.plot.style import axes_or_new, pi_ticks
from dspcourse.signals.levels import amplitude_db
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["mask"]

FAR = 1000.0  # beyond any axis


def mask(
    spec: Spec,
    H: TransferFunction | ArrayLike | None = None,
    ax: Axes | None = None,
    view: str = "db",
    **style: Any,
) -> Axes:
    """Shade the gains that `spec` forbids and draw the gain of `H`, a filter or a list of taps.

    `view` is "db", "passband" (decibels, close up) or "linear". A Spec limits only ratios, so the
    curve is scaled until its passband peak touches the ceiling: 0 dB, or 1 + δp in the linear view.
    Call it again with the same `ax` to add a filter. `style` goes to Matplotlib: label=, color=.

    Examples
    --------
    >>> mask(Spec.lowpass(400, 3600, 1, 15, fs=8000), [0.5, 0.5]).get_xlabel()
    'frequency (Hz)'
    """
    spec, view = as_spec(spec), option(view, "view", ["db", "passband", "linear"])
    gain = None if H is None else Gain(real_filter(H))
    ax = axes_or_new(ax)
    unit = 1 if spec.fs is None else spec.fs / (2 * np.pi)
    ceiling = 1 + spec.tolerances[0]

    def height(decibels: Array) -> Array:
        return ceiling * 10 ** (np.minimum(decibels, 60) / 20) if view == "linear" else decibels

    if not any(patch.get_gid() == "mask" for patch in ax.patches):
        for omega, level in forbidden(spec, ceiling=view != "db"):
            ax.fill(unit * omega, height(level), facecolor="0.85", edgecolor="0.55", gid="mask")
        low, high = 0.0, np.pi
        if view == "passband":
            low, high = spec.passbands[0][0], spec.passbands[-1][1]
            low, high = max(0, low - 0.1 * (high - low)), min(np.pi, high + 0.1 * (high - low))
        limits = {
            "db": (-spec.attenuation_db - 30, 0.1 * spec.attenuation_db + 3),
            "passband": (-1.6 * spec.ripple_db, 0.6 * spec.ripple_db),
            "linear": (0, ceiling + 0.15),
        }
        ax.set(xlim=(unit * low, unit * high), ylim=limits[view])
        ax.set_ylabel("gain" if view == "linear" else "gain (dB)")
        ax.set_xlabel("ω (rad/sample)" if spec.fs is None else "frequency (Hz)")
        if spec.fs is None:
            pi_ticks(ax.xaxis)
    if gain is not None:
        left, right = ax.get_xlim()
        omega = np.union1d(gain.omega, np.linspace(left, right, 801) / unit)
        level = amplitude_db(gain(omega) / (gain.highest(spec.passbands) or 1))
        ax.plot(unit * omega, height(level), **{"linewidth": 1.2, **style})
        if view != "passband" and level.max() > 3:  # never hide an overshoot
            ax.set_ylim(top=max(ax.get_ylim()[1], 1.1 * height(level).max()))
    if "label" in style:
        corner: Any = {
            "lowpass": "upper right",
            "highpass": "upper left",
            "bandpass": "upper right",
        }
        ax.legend(loc=corner.get(spec.kind, "lower left") if view != "passband" else "lower center")
    return ax


def forbidden(spec: Spec, ceiling: bool = False) -> list[tuple[Array, Array]]:
    """Return the corners, in rad/sample and decibels, of each box that the gain must avoid.

    The boxes above the passbands suit only a close view: from afar they would hide the gap.
    """
    boxes = [(band, 0.0, FAR) for band in spec.passbands if ceiling]
    boxes += [(band, -spec.ripple_db, -FAR) for band in spec.passbands]
    boxes += [(band, -spec.attenuation_db, FAR) for band in spec.stopbands]
    return [(np.repeat(band, 2), np.array([far, edge, edge, far])) for band, edge, far in boxes]
