"""Pictures of one signal. Each function draws on `ax`, or on a new figure, and returns the axes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from dspcourse._arguments import integer, positive
from dspcourse.fourier.power import density, welch
from dspcourse.fourier.short_time import stft
from dspcourse.fourier.windows import analysis_window
from dspcourse.plot.style import axes_or_new
from dspcourse.signals.levels import power_db
from dspcourse.signals.sequence import as_signal, sampling_rate

__all__ = ["spectrogram", "spectrum", "stem", "waveform"]


def stem(x: ArrayLike, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a real sequence as stems against n. `style` goes to Matplotlib: label=, color=.

    Examples
    --------
    >>> stem([1, 2, 3]).get_xlabel()
    'n (samples)'
    """
    x, ax = as_signal(x, "x", real=True), axes_or_new(ax)
    (heads,) = ax.plot(x.n, x.values, **{"marker": "o", "markersize": 5, "ls": "none", **style})
    ax.vlines(x.n, 0, x.values, color=heads.get_color(), linewidth=1.2)
    ax.axhline(0, color="black", linewidth=0.6)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.set(xlabel="n (samples)", ylabel=ax.get_ylabel() or "value")
    return _with_legend(ax, style)


def waveform(x: ArrayLike, fs: float | None = None, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a real signal as a curve against time in seconds.

    Examples
    --------
    >>> waveform([0, 1, 0], fs=8000).get_xlabel()
    'time (s)'
    """
    fs = sampling_rate(x, fs)
    x, ax = as_signal(x, "x", real=True), axes_or_new(ax)
    ax.plot(x.n / fs, x.values, **{"linewidth": 0.8, **style})
    ax.margins(x=0)
    ax.set(xlabel="time (s)", ylabel=ax.get_ylabel() or "amplitude")
    return _with_legend(ax, style)


def spectrum(
    x: ArrayLike, fs: float | None = None, ax: Axes | None = None, segment: int = 1024, **style: Any
) -> Axes:
    """Draw how a real signal's power is spread from 0 to fs/2, averaged over pieces of `segment`.

    Examples
    --------
    >>> spectrum(np.ones(100), fs=8000).get_xlabel()
    'frequency (Hz)'
    """
    fs = sampling_rate(x, fs)
    x, ax = as_signal(x, "x", real=True), axes_or_new(ax)
    f, P = welch(x, fs, segment=min(integer(segment, "segment"), len(x)))
    level = power_db(P)
    ax.plot(f, np.maximum(level, level.max() - 120), **{"linewidth": 1, **style})
    ax.margins(x=0)
    ax.set(xlabel="frequency (Hz)", ylabel="power density (dB/Hz)")
    return _with_legend(ax, style)


def spectrogram(
    x: ArrayLike,
    fs: float | None = None,
    ax: Axes | None = None,
    segment: int = 512,
    hop: int | None = None,
    window: str | ArrayLike = "hann",
    range_db: float = 80,
) -> Axes:
    """Draw a signal's power density against time and frequency: its `dsp.stft`, squared, in dB.

    The colours span the `range_db` decibels below the strongest point.

    Examples
    --------
    >>> spectrogram(np.ones(2000), fs=8000).get_ylabel()
    'frequency (Hz)'
    """
    fs, range_db = sampling_rate(x, fs), positive(range_db, "range_db")
    x, segment = as_signal(x, "x"), integer(segment, "segment")
    f, t, X = stft(x, fs, segment, hop, window)
    w, real = analysis_window(window, segment), np.isrealobj(x.values)
    level = power_db(density(np.abs(X) ** 2, w, segment, fs, real))
    top = max(level.max(), -200)  # so that silence is dark
    dt, df = t[1] - t[0] if len(t) > 1 else segment / fs, fs / segment
    ax = axes_or_new(ax)
    image = ax.imshow(
        level,
        cmap="magma",
        vmin=top - range_db,
        vmax=top,
        origin="lower",
        aspect="auto",
        extent=(t[0] - dt / 2, t[-1] + dt / 2, f[0] - df / 2, f[-1] + df / 2),
    )
    ax.figure.colorbar(image, ax=ax, label="power density (dB/Hz)", pad=0.01)
    ax.grid(False)
    ax.set(xlabel="time (s)", ylabel="frequency (Hz)")
    ax.set(xlim=(x.start / fs, x.stop / fs), ylim=(f[0], f[-1]))
    return ax


def _with_legend(ax: Axes, style: dict[str, Any]) -> Axes:
    if "label" in style:
        ax.legend(loc="upper right")
    return ax
