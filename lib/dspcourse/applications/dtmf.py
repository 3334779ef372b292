"""Touch tones: each key of a telephone sounds one tone for its row and one for its column."""

from __future__ import annotations

import math
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, number, positive
from dspcourse.fourier.frames import frames
from dspcourse.fourier.pairs import ideal_filter
from dspcourse.fourier.single_bin import goertzel
from dspcourse.fourier.windows import window
from dspcourse.signals.levels import power_db
from dspcourse.signals.resampling import resample
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["dtmf_decode", "dtmf_encode"]

KEYS = "123A456B789C*0#D"  # row by row
ROWS, COLUMNS = (697, 770, 852, 941), (1209, 1336, 1477, 1633)  # Hz
DIAL_TONE = (350, 440)
NO_KEY = -1
TELEPHONE_RATE, LOWEST_RATE = 8000, 4000

FRAME, HOP = 0.025, 0.005  # seconds
HUM = 200  # Hz; what lies below it is ignored
TOLERANCE = 0.022  # senders may be 1.5 % off; 3.5 % off is no key
PURITY = 0.8  # the share of a frame's power that the two tones must hold
TWIST_DB = 9  # the most that one may be stronger than the other
DRIFT_DB = 2  # the most that this twist may change while a key begins
PRESS, RELEASE = 4, 6  # frames in a row that begin a key, and that end it


def dtmf_encode(keys: str, fs: float = 8000, duration: float = 0.5, gap: float = 0.1) -> Signal:
    r"""Dial `keys`: `duration` seconds of each key's two tones, then `gap` seconds of silence.

    .. math:: x[n] = \tfrac12 \sin(2\pi f_\text{row}\, n / f_s)
                     + \tfrac12 \sin(2\pi f_\text{column}\, n / f_s)

    ======  ====  ====  ====  ====
    Hz      1209  1336  1477  1633
    ======  ====  ====  ====  ====
    697     1     2     3     A
    770     4     5     6     B
    852     7     8     9     C
    941     \*    0     #     D
    ======  ====  ====  ====  ====

    Examples
    --------
    >>> len(dtmf_encode("42#", duration=0.1, gap=0.05))
    3600
    """
    _check_keys(keys)
    fs = _rate(fs)
    on, off = positive(duration, "duration") * fs, number(gap, "gap", 0) * fs
    check_size(len(keys) * (on + off), "the tones (duration and gap are in seconds)")
    t = np.arange(math.ceil(on - 1e-9)) / fs
    pieces = []
    for key in keys:
        row, column = divmod(KEYS.index(key), 4)
        pair = np.sin(2 * np.pi * ROWS[row] * t) + np.sin(2 * np.pi * COLUMNS[column] * t)
        pieces += [pair / 2, np.zeros(round(off))]
    return Signal(np.concatenate(pieces), fs=fs)


def _check_keys(keys: str) -> None:
    if not isinstance(keys, str):
        raise TypeError(f"keys must be a string, such as '042#', got {keys!r}")
    if not keys:
        raise ValueError(f"keys is empty; give one or more of {KEYS}")
    if unknown := [key for key in keys if key not in KEYS]:
        raise ValueError(f"keys holds {unknown[0]!r}, which is no key; use only {KEYS}")


def dtmf_decode(x: ArrayLike, fs: float | None = None) -> str:
    r"""Return the keys that were pressed in a recording of a telephone line.

    A frame holds a key if its strongest row and column are nearly all that there is to hear:

    .. math:: \text{purity} = (P_\text{row} + P_\text{column}) / P_\text{frame} \ge 0.8

    Every test is a ratio, so the level does not matter. Dial tone, hum and an offset are ignored.
    A key must sound for 40 ms, and a repeated key needs a pause of 30 ms. `fs` is at least
    4,000 Hz; by default it is a Signal's own rate, and otherwise 8,000 Hz.

    Examples
    --------
    >>> dtmf_decode(dtmf_encode("1100#", duration=0.04, gap=0.04) / 1000)
    '1100#'
    """
    x = as_signal(x, "x", real=True)
    fs = _rate((x.fs or TELEPHONE_RATE) if fs is None else fs)
    # 1. Every 5 ms, find the strongest row and column tones in 25 ms, by Goertzel's algorithm.
    key, purity, twist_db, error = measure_frames(x.values, fs)
    # 2. Keep a frame if they are pure, within 9 dB of each other, and within 2.2 % in frequency.
    heard = (purity >= PURITY) & (np.abs(twist_db) <= TWIST_DB) & (error <= TOLERANCE)
    # 3. Four such frames in a row, with a steady twist, begin a key press. Six without it end it.
    return _presses(np.where(heard, key, NO_KEY), twist_db)


def measure_frames(x: Array, fs: float) -> tuple[Array, Array, Array, Array]:
    """Return each frame's likeliest key, and its tones' purity, twist and frequency error."""
    x, fs = _telephone_band(x, fs)
    N, hop = round(FRAME * fs), round(HOP * fs)
    x = np.pad(x, (N // 2, N // 2 + hop + 1))  # a key may touch either end
    f = np.array(ROWS + COLUMNS + DIAL_TONE)

    # A Hann window is a constant less a cosine, so it mixes each bin with its two neighbours.
    X = goertzel(x, f[:, None] * N / fs + [-1, 0, 1], N, hop) @ [-0.25, 0.5, -0.25]
    w = window("hann", N, periodic=True)
    total = np.einsum("mn,n", frames(x**2, N, hop), w**2) / np.sum(w**2)

    # From one frame to the next, a tone df above its probe gains 2π df hop / fs of extra phase.
    turn = X[1:] * X[:-1].conj() * np.exp(-2j * np.pi * f * hop / fs)
    df = np.angle(turn) * fs / (2 * np.pi * hop)
    power, total = 2 * np.abs(turn) / w.sum() ** 2, (total[1:] + total[:-1]) / 2

    row, column = power[:, :4].argmax(axis=1), power[:, 4:8].argmax(axis=1)
    chosen = np.arange(len(power))[:, None], np.column_stack([row, 4 + column])
    tones = power[chosen] / _hann_gain(df[chosen] * N / fs) ** 2
    dial = power[:, 8:]
    dialling = (np.abs(df[:, 8:]).max(axis=1) < 10) & (dial.max(axis=1) < 2 * dial.min(axis=1))
    total = np.where(dialling, total - dial.sum(axis=1), total)

    purity = tones.sum(axis=1) / np.maximum(total, np.finfo(float).eps ** 2)
    twist_db = power_db(tones[:, 1]) - power_db(tones[:, 0])
    return 4 * row + column, purity, twist_db, np.abs(df / f)[chosen].max(axis=1)


def _presses(key: Array, twist_db: Array) -> str:
    """Turn runs of frames into key presses, ignoring blips and brief drop-outs."""
    keys, held, absent, first = [], NO_KEY, 0, 0
    for candidate, run in groupby(key.tolist()):
        length = len(list(run))
        if candidate == held:
            absent = 0
        elif candidate != NO_KEY and _steady(twist_db[first : first + length]):
            keys.append(KEYS[candidate])
            held, absent = candidate, 0
        elif (absent := absent + length) >= RELEASE:
            held = NO_KEY
        first += length
    return "".join(keys)


def _steady(twist_db: Array) -> bool:
    """Tell a key from a drum, whose partials may be the same two tones but fade at two speeds."""
    return len(twist_db) >= PRESS and np.ptp(frames(twist_db, PRESS, 1), axis=1).min() <= DRIFT_DB


def _telephone_band(x: Array, fs: float) -> tuple[Array, float]:
    """Bring the peak to 1 and the rate below 16 kHz, and remove offset and hum."""
    x = x / (np.abs(x).max() or 1)
    x = x - x.mean()
    if (down := int(fs // TELEPHONE_RATE)) > 1:
        x, fs = resample(x, 1, down).values, fs / down
    half = round(0.008 * fs)
    ideal = ideal_filter("highpass", HUM, 2 * half + 1, delay=half, fs=fs).values
    return np.convolve(x, ideal * window("hamming", len(ideal)))[half:-half], fs


def _hann_gain(bins: Array) -> Array:
    """Return the share of its amplitude that a tone shows, up to one bin away from a probe."""
    bins = np.clip(bins, -1, 1)
    return np.sinc(bins) + (np.sinc(bins - 1) + np.sinc(bins + 1)) / 2


def _rate(fs: float) -> float:
    if positive(fs, "fs") < LOWEST_RATE:
        raise ValueError(
            f"fs={fs:g} Hz is too low: the highest tone, {COLUMNS[-1]} Hz, must lie well below "
            f"fs/2 or it aliases; use at least {LOWEST_RATE} Hz"
        )
    return number(fs, "fs", high=10**6)
