"""A vocoder: send a description of the voice fifty times a second, and none of its samples."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dspcourse._arguments import Array, check_size, integer, integers
from dspcourse.applications.codes import MAX_SAMPLES, check_full_scale
from dspcourse.applications.prediction import autocorrelation, levinson, pitch
from dspcourse.fourier.frames import frames
from dspcourse.fourier.windows import window
from dspcourse.signals.quantization import pcm_decode, pcm_encode
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["vocoder_decode", "vocoder_encode"]

FS = 8000
HOP, FRAME = 160, 320  # each 20 ms is described from the 40 ms around it
MAX_ORDER = 32
EMPHASIS = 0.9  # 1 - 0.9/z lifts the weak upper resonances, so that the poles attend to them
PERIODS = np.geomspace(24, 120, 64)  # 6 bits
GAINS = np.r_[0, np.geomspace(10**-4.5, 1, 31)]  # 5 bits: silence, then steps of 3 dB
BLUR = 40  # Hz
NOISE_FLOOR = 1e-4


def vocoder_encode(x: ArrayLike, order: int = 10, bits: int = 6) -> NDArray[np.int64]:
    r"""Describe each 20 ms of speech as a buzz or a hiss through the filter G / A(z).

    .. math:: \text{bit rate} = 50\, (1 + 6 + 5 + \text{order} \times \text{bits})

    The defaults make 3,600 bit/s. This is a teaching version of LPC-10, with another format.

    `x` is speech at 8,000 Hz, from -1 to 1. The result has a row for each frame: voiced or not
    (1 bit); the period, one of 64 spaced evenly in pitch from 24 to 120 samples (6 bits); the gain,
    0 for silence and then in steps of 3 dB (5 bits); and `order` reflection coefficients of `bits`
    each. Their arcsines are quantised, for finer steps near ±1.

    Examples
    --------
    >>> vocoder_encode(np.zeros(320), order=2, bits=3)
    array([[0, 0, 0, 4, 4],
           [0, 0, 0, 4, 4]])
    """
    speech = _speech(x)
    order, bits = integer(order, "order", 1, MAX_ORDER), integer(bits, "bits", 1, 16)
    margin = (FRAME - HOP) // 2
    speech = np.pad(speech, (margin, margin + -len(speech) % HOP))
    lifted = np.convolve(speech, [1, -EMPHASIS])[:-1]
    w = window("hann", FRAME)
    # Tapering r blurs the spectrum. A very sharp resonance is too loud when a harmonic hits it.
    taper = np.exp(-0.5 * (2 * np.pi * BLUR / FS * np.arange(order + 1)) ** 2)
    taper[0] += NOISE_FLOOR

    codes = np.zeros((len(speech) // HOP - 1, 3 + order), np.int64)
    for row, frame, period in zip(codes, frames(lifted, FRAME, HOP), _periods(speech), strict=True):
        _, gain, K = levinson(taper * autocorrelation(w * (frame - frame.mean()), order))
        row[0] = period > 0
        row[1] = np.abs(PERIODS - period).argmin()
        row[2] = np.abs(GAINS - gain / np.linalg.norm(w)).argmin()  # the gain for each sample
        row[3:] = pcm_encode(np.arcsin(K) / (np.pi / 2), bits, kind="mid-rise", code="offset")
    return codes


def vocoder_decode(codes: ArrayLike, bits: int = 6, seed: int = 0) -> Signal:
    r"""Speak the codes of `vocoder_encode`, made with the same `bits`: 160 samples for each row.

    Pulses at the period, or white noise from `seed`, with power G², drive an all-pole lattice:

    .. math:: f_{m-1}[n] = f_m[n] - K_m\, g_{m-1}[n-1], \qquad
              g_m[n] = K_m f_{m-1}[n] + g_{m-1}[n-1]

    The lattice's state and the time to the next pulse carry over from frame to frame. The
    output is not clipped: damaged codes, or other `bits` than the encoder's, can make it very loud.

    Examples
    --------
    >>> y = vocoder_decode([[1, 40, 20, 10, 50]] * 50)
    >>> len(y), y.fs
    (8000, 8000)
    """
    bits = integer(bits, "bits", 1, 16)
    codes = _checked(codes, bits)
    rng = np.random.default_rng(integer(seed, "seed", 0, 2**53))
    y, g = np.zeros((len(codes), HOP)), [0.0] * (codes.shape[1] - 2)
    next_pulse, last = 0.0, 0.0
    for out, (voiced, period, gain, *words) in zip(y, codes, strict=True):
        source = rng.normal(size=HOP)
        if voiced:
            pulses = np.arange(next_pulse, HOP, PERIODS[period])
            source = np.sqrt(PERIODS[period]) * np.isin(np.arange(HOP), np.floor(pulses))
            source -= 1 / np.sqrt(PERIODS[period])  # a voice has no offset
            next_pulse = pulses[-1] + PERIODS[period] - HOP
        angles = np.pi / 2 * pcm_decode(words, bits, kind="mid-rise", code="offset").values
        stages = list(enumerate(np.sin(angles).tolist()))[::-1]
        for n, f in enumerate((GAINS[gain] * source).tolist()):
            for m, K in stages:
                f -= K * g[m]
                g[m + 1] = K * f + g[m]
            g[0] = f
            out[n] = last = f + EMPHASIS * last
    return Signal(y.ravel(), fs=FS)


def _periods(speech: Array) -> Array:
    """Return each frame's period, or 0. A median of three removes isolated errors."""
    found = [pitch(frame, FS).period for frame in frames(speech, FRAME, HOP)]
    return np.median(frames(np.pad(found, 1, "edge"), 3, 1), axis=1)


def _speech(x: ArrayLike) -> Array:
    x = as_signal(x, "x", real=True)
    check_size(len(x), "x", MAX_SAMPLES)
    if x.fs not in (None, FS):
        raise ValueError(
            f"x has fs={x.fs:g} Hz and the vocoder works at {FS}; "
            f"pass dsp.resample(x, {FS}, {x.fs:g})"
        )
    check_full_scale(x.values)
    return x.values


def _checked(codes: ArrayLike, bits: int) -> NDArray[np.int64]:
    codes = integers(codes, "codes")
    if codes.ndim != 2 or len(codes) == 0 or not 1 <= codes.shape[1] - 3 <= MAX_ORDER:
        raise ValueError(
            f"codes must have a row of 3 + order values for each frame, got shape {codes.shape}; "
            "pass what vocoder_encode returned"
        )
    check_size(len(codes) * HOP, "the speech", MAX_SAMPLES)
    sizes = np.array([2, len(PERIODS), len(GAINS), *[2**bits] * (codes.shape[1] - 3)])
    if (bad := np.argwhere((codes < 0) | (codes >= sizes))).size:
        row, column = bad[0]
        raise ValueError(
            f"codes[{row}, {column}] must be from 0 to {sizes[column] - 1}, got "
            f"{codes[row, column]}; decode with the bits that encoded it"
        )
    return codes
