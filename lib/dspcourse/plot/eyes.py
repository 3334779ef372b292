"""The eye diagram: every stretch of a data signal, drawn on top of every other."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, vector
from dspcourse.plot.style import axes_or_new

__all__ = ["eye"]

REACH = 3  # symbols on each side of a pulse's peak


def eye(x: ArrayLike, ax: Axes | None = None, **style: Any) -> Axes:
    r"""Overlay the waveform around each sample of `x`, which holds one sample a symbol.

    .. math:: y(t) = \sum_n \operatorname{Re} x[n]\, p(t - n)

    The pulse p is a sinc in a Hann window, so the curves cross t = 0 at the samples themselves.

    Examples
    --------
    >>> eye([1, -1, -1, 1] * 5).get_xlabel()
    'time (symbols)'
    """
    t, y = eye_traces(x)
    ax = axes_or_new(ax)
    ax.plot(t, y, **{"linewidth": 0.5, "alpha": 0.6, **style})
    ax.set(xlabel="time (symbols)", ylabel="real part", xlim=(-1, 1))
    return ax


def eye_traces(x: ArrayLike, points: int = 25) -> tuple[Array, Array]:
    """Return the times and heights of all the traces, with NaN between one and the next."""
    x = vector(x, "x").real
    check_size(len(x), "x", 10**5)
    if len(x) <= 2 * REACH:
        raise ValueError(f"x has {len(x)} symbols; an eye needs more than {2 * REACH}")
    t = np.linspace(-1, 1, points)
    u = t - np.arange(-REACH, REACH + 1)[:, None]
    pulses = np.sinc(u) * np.cos(np.pi / 2 * np.clip(u / REACH, -1, 1)) ** 2
    traces = np.lib.stride_tricks.sliding_window_view(x, 2 * REACH + 1) @ pulses
    gaps = np.full(len(traces), np.nan)
    return np.tile(np.r_[t, np.nan], len(traces)), np.column_stack([traces, gaps]).ravel()
