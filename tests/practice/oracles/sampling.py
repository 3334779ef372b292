"""Answers found by sampling real tones, by search and by numerical integration."""

import numpy as np
from scipy import integrate, interpolate


def _line(f, fs, phi=0.0):
    """Frequency and phase of the strongest line in one second of a sampled tone."""
    X = np.fft.rfft(np.cos(2 * np.pi * f * np.arange(fs) / fs + phi))
    k = np.argmax(np.abs(X))
    return k, np.angle(X[k])


def digital_frequency(f, fs):
    return [f, np.arccos(np.cos(2 * np.pi * f / fs))]


def alias(f, fs, phi):
    return list(_line(f, fs, phi))


def alias_set(fa, fs, F):
    return [[f for f in range(5, F, 5) if _line(f, fs)[0] == fa]]


def nyquist_rate(f1, f2, form):
    a, b = (np.cos(2 * np.pi * f * np.arange(128) / 128) for f in (f1, f2))
    x = {"product": a * b, "square": (a + b) ** 2, "sum with a square": a**2 + b}[form]
    return [2 * np.flatnonzero(np.abs(np.fft.rfft(x)) > 1e-6).max()]


def sampled_spectrum(B, height, fs, f):
    def partial_sum(N):
        t = np.arange(-N, N + 1) / fs
        return np.sum(height * B * np.sinc(B * t) ** 2 * np.cos(2 * np.pi * f * t))

    return [2 * partial_sum(4000 * fs) - partial_sum(2000 * fs)]  # Richardson's extrapolation


def anti_alias(B, F, f):
    def clean(fs):
        tones = np.arange(B + 0.25, F, 0.25)
        return np.all(np.arccos(np.cos(2 * np.pi * tones / fs)) * fs / (2 * np.pi) > B + 1e-6)

    fs = next(fs for fs in range(2 * B, 100) if clean(fs))
    return [fs, _line(10 * f, 10 * fs)[0] / 10]


def reconstruct(x, T, t):
    times = T * np.arange(len(x))
    return [interpolate.interp1d(times, x, "previous")(t), np.interp(t, times, x)]


def hold_image(f, fs):
    def gain(frequency):
        return abs(
            integrate.quad(
                lambda u: np.exp(-2j * np.pi * frequency * u / fs), 0, 1, complex_func=True
            )[0]
        )

    unit = np.gcd(f, fs)
    held = np.repeat(np.cos(2 * np.pi * f * np.arange(fs // unit) / fs), 8)
    image = unit * np.flatnonzero(np.abs(np.fft.rfft(held)) > 1e-6)[1]
    return [image, gain(image) / gain(f)]


def quantise(B, x):
    levels = np.linspace(-1, 1, 2**B, endpoint=False)
    index = np.argmin(np.abs(levels - x))
    return [levels[index], np.binary_repr(index - 2 ** (B - 1), B)]


def bits_for_snr(level, snr):
    power = 10 ** (-level / 10) / 2
    return [next(B for B in range(1, 40) if power / ((2 / 2**B) ** 2 / 12) >= 10 ** (snr / 10))]
