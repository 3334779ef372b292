"""Pictures of a filter. Each function draws on `ax`, or on a new figure, and returns the axes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, option, positive, vector
from dspcourse.plot.style import COLORS, axes_or_new, pi_ticks
from dspcourse.signals.levels import amplitude_db
from dspcourse.systems.rational import Rational
from dspcourse.systems.regions import Region, choose_region
from dspcourse.systems.response import frequency_response, group_delay, phase_response
from dspcourse.systems.roots import distinct
from dspcourse.systems.transfer_function import as_system, as_transfer_function

__all__ = ["pole_zero", "response"]

CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 241))
FAR = 8  # a zero beyond this radius would shrink the unit circle to a dot


def ring(inner: float, outer: float) -> Array:
    """Return the outline of a ring as complex points, for shading."""
    return np.r_[outer * CIRCLE, inner * CIRCLE[::-1]]


def pole_zero(
    H: Rational | ArrayLike,
    ax: Axes | None = None,
    roc: str | float | Region | None = None,
    **style: Any,
) -> Axes:
    """Draw zeros as o and poles as x, in the z-plane or the s-plane. A number marks a repeat.

    `roc` shades a region of convergence, named as for `dsp.inverse_z`. Digital zeros beyond
    radius 8 are counted in a corner. `style` goes to Matplotlib: color=, label=.

    Examples
    --------
    >>> pole_zero([1, 2, 1]).get_xlabel()
    'real part of z'
    """
    H = as_system(H)
    region = None if roc is None else choose_region(as_transfer_function(H), roc)
    zeros, digital = H.zeros, H.variable == "z"
    ax = axes_or_new(ax, (3.8, 3.6))
    earlier = max(np.abs([*ax.get_xlim(), *ax.get_ylim()])) if ax.lines else 0
    if digital:
        zeros = zeros[np.abs(zeros) <= FAR]
        ax.plot(CIRCLE.real, CIRCLE.imag, color=COLORS["grey"], linewidth=1)
    if len(zeros) < len(H.zeros):
        note = f"{len(H.zeros) - len(zeros)} more beyond radius {FAR}"
        ax.text(0.02, 0.02, note, transform=ax.transAxes, fontsize=8)
    for guide in (ax.axhline, ax.axvline):
        guide(0, color=COLORS["grey"], linewidth=0.6)
    label = style.pop("label", None)
    for roots, marker, color, dy in ((zeros, "o", "blue", 5), (H.poles, "x", "red", -12)):
        values, counts = distinct(roots)
        look = {"color": COLORS[color], "ms": 7, "mew": 1.5, "mfc": "none", "ls": "none", **style}
        named = marker == ("x" if H.poles.any() else "o")
        ax.plot(values.real, values.imag, marker=marker, label=label if named else None, **look)
        for value, count in zip(values[counts > 1], counts[counts > 1], strict=True):
            place = (value.real, value.imag)
            ax.annotate(str(count), place, (5, dy), textcoords="offset points", color=look["color"])
    largest = np.abs(np.r_[zeros, H.poles]).max(initial=float(digital)) or 1
    reach = max(1.25 * largest, earlier)
    if region is not None:
        outline = ring(region[0], min(region[1], 2 * reach))
        ax.fill(outline.real, outline.imag, color=COLORS["green"], alpha=0.2, linewidth=0)
    unit = "" if digital else " (rad/s)"
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set(xlabel=f"real part of {H.variable}{unit}", ylabel=f"imaginary part{unit}")
    if label:
        ax.legend(loc="best")
    return ax


def response(
    H: Rational | ArrayLike,
    fs: float | None = None,
    ax: Axes | None = None,
    kind: str = "db",
    omega: ArrayLike | None = None,
    **style: Any,
) -> Axes:
    """Draw one aspect of the frequency response: "db", "magnitude", "phase" or "group_delay".

    It runs from 0 to Nyquist, or on a logarithmic axis round an analog filter's roots, unless
    `omega` lists the frequencies. Given `fs` they are in Hz. Decibels are shown down to 100
    below the peak. `style` goes to Matplotlib: color=, label=.

    Examples
    --------
    >>> response([1, 2, 1], fs=8000, kind="group_delay").get_ylabel()
    'group delay (samples)'
    """
    H, kind = as_system(H), option(kind, "kind", ["db", "magnitude", "phase", "group_delay"])
    digital = H.variable == "z"
    scale = 1 if fs is None else (positive(fs, "fs") if digital else 1) / (2 * np.pi)
    w = scale * _grid(H) if omega is None else vector(omega, "omega", real=True)
    if kind == "phase":
        y, name = phase_response(H, w, fs), "phase (rad)"
    elif kind == "group_delay":
        y, name = group_delay(H, w, fs).round(12), f"group delay ({'samples' if digital else 's'})"
    else:
        y, name = np.abs(frequency_response(H, w, fs)), "gain"
        w, y = w[np.isfinite(y)], y[np.isfinite(y)]
    if kind == "db":
        y, name = amplitude_db(y).round(9), "gain (dB)"
        y = np.maximum(y, y.max(initial=-np.inf) - 100)
    ax = axes_or_new(ax)
    ax.plot(w, y, **style)
    ax.margins(x=0)
    unit = "frequency (Hz)" if fs else "ω (rad/sample)" if digital else "Ω (rad/s)"
    ax.set(xlabel=unit, ylabel=name)
    if digital and fs is None:
        pi_ticks(ax.xaxis)
    if not digital and omega is None:
        ax.set_xscale("log")
    if "label" in style:
        ax.legend(loc="best")
    return ax


def _grid(H: Rational) -> Array:
    """Return frequencies that miss no ripple of a long filter and no sharp resonance."""
    steps = np.sinh(np.linspace(-3, 3, 24))
    if H.variable == "s":
        sizes = np.abs(np.r_[H.zeros, H.poles])
        sizes = sizes[sizes > 0] if sizes.any() else np.ones(1)
        w = np.geomspace(sizes.min() / 10, sizes.max() * 10, 1000)
        near = np.abs(H.poles.imag)[:, None] + np.outer(H.poles.real, steps)
    else:
        w = np.linspace(0 if H.is_real else -np.pi, np.pi, min(1025 + 8 * H.order, 16385))
        poles = H.poles[H.poles != 0] if len(H.a) <= 256 else np.zeros(0)
        near = np.angle(poles)[:, None] + np.outer(1 - np.abs(poles), steps)
    return np.unique(np.r_[w, near[(near > w[0]) & (near < w[-1])]])
