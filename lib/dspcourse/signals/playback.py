"""Hearing a signal in the notebook."""

from __future__ import annotations

import base64
import html
import io
import wave
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, vector
from dspcourse.signals.sequence import sampling_rate

__all__ = ["listen"]

FULL_SCALE_LEVEL = 0.5  # a signal of amplitude 1 plays 6 dB below the browser's maximum
BROWSER_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)
MAX_SECONDS = 600


@dataclass(frozen=True)
class Clip:
    """One sound, ready for a browser."""

    label: str
    seconds: float
    wav: bytes


@dataclass(frozen=True, repr=False)
class Player:
    """What `listen` returns. As a cell's last line it shows a play button for each clip."""

    clips: list[Clip]
    note: str

    def _repr_html_(self) -> str:
        figures = "".join(
            '<div style="display:inline-block;margin:2px 14px 2px 0">'
            f"<div>{html.escape(clip.label)}</div>"
            f'<audio controls src="data:audio/wav;base64,{base64.b64encode(clip.wav).decode()}">'
            "</audio></div>"
            for clip in self.clips
        )
        return figures + (f"<div><small>{self.note}</small></div>" if self.note else "")

    def __repr__(self) -> str:
        clips = (f"{clip.label} ({clip.seconds:.1f} s)".strip() for clip in self.clips)
        return f"<sound: {'; '.join(clips)}>"


def listen(
    x: ArrayLike | Mapping[str, ArrayLike], fs: float | None = None, *, normalize: bool = False
) -> Player:
    """Show a player for a signal, or one for each entry of a ``{label: signal}`` dictionary.

    A quiet signal stays quiet, so that a difference in level can be heard. Anything beyond ±1
    is turned down to a safe level, all entries by the same factor.

    Parameters
    ----------
    x : array_like or dict
        Real samples, at most ten minutes of them.
    fs : float, optional
        The playback rate in Hz; a Signal's own by default. Any rate works: one that browsers
        may refuse is converted, at the same pitch and duration.
    normalize : bool
        Bring each signal to the same peak instead, to hear a faint one.

    Examples
    --------
    >>> tone = np.sin(2 * np.pi * 440 * np.arange(8000) / 8000)
    >>> listen({"loud": tone, "20 dB down": tone / 10}, fs=8000)
    <sound: loud (1.0 s); 20 dB down (1.0 s)>
    """
    signals = x if isinstance(x, Mapping) else {"": x}
    if not signals:
        raise ValueError("x is an empty dictionary; pass {label: signal, ...}")
    sounds = {
        str(label): _at_browser_rate(vector(signal, "x", real=True), sampling_rate(signal, fs))
        for label, signal in signals.items()
    }
    peaks = {label: np.abs(values).max() for label, (values, _) in sounds.items()}
    loudest = max(1.0, *peaks.values())
    clips = []
    for label, (values, rate) in sounds.items():
        reference = (peaks[label] or 1.0) if normalize else loudest
        wav = _wav(values / reference * FULL_SCALE_LEVEL, rate)
        clips.append(Clip(label, len(values) / rate, wav))
    cut_db = 0 if normalize else round(20 * np.log10(loudest))
    return Player(clips, f"Turned down by {cut_db} dB to a safe level." if cut_db else "")


def _at_browser_rate(values: Array, fs: float) -> tuple[Array, int]:
    """Move to a rate that every browser plays by padding or cutting the spectrum."""
    if len(values) / fs > MAX_SECONDS:
        raise ValueError(
            f"x lasts {len(values) / fs:,.0f} s at fs={fs:g} Hz and the limit is {MAX_SECONDS} s; "
            "play a slice, or speed it up with a higher fs="
        )
    rate = next((rate for rate in BROWSER_RATES if rate >= fs), BROWSER_RATES[-1])
    if rate == fs:
        return values, rate
    length = max(1, round(len(values) * rate / fs))
    check_size(length, "the sound")
    spectrum = np.fft.rfft(values, norm="forward")
    if len(values) % 2 == 0 and length > len(values):
        spectrum[-1] /= 2  # the line at fs/2 becomes a pair, at plus and minus that frequency
    return np.fft.irfft(spectrum, length, norm="forward"), rate


def _wav(values: Array, rate: int) -> bytes:
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, rate, len(values), "NONE", ""))
        file.writeframes(np.round(32767 * values).astype(np.int16).tobytes())
    return buffer.getvalue()
