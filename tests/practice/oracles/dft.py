"""Answers found with NumPy's FFT, by fitting and by search."""

import itertools

import numpy as np
from numpy.fft import fft, fftfreq, ifft, irfft
from scipy import linalg, signal


def dft4(x):
    return [fft(x)]


def idft_lines(X):
    x, n = ifft(X).real, np.arange(len(X))
    tone = x - x.mean()
    omega = np.arccos(tone @ np.roll(tone, 1) / (tone @ tone))
    (a, b), *_ = linalg.lstsq(np.c_[np.cos(omega * n), -np.sin(omega * n)], tone)
    return [x.mean(), np.hypot(a, b), omega, np.arctan2(b, a)]


def bin_hertz(N, fs, k):
    return [fftfreq(N, 1 / fs)[k]]


def symmetry(N, known):
    x = irfft(known, N)
    return [fft(x)[len(known) :], x @ x]


def circular_shift(x, m):
    return [ifft(fft(x).conj() * np.exp(-2j * np.pi * m * fftfreq(len(x))))]


def dft_property(x, m, real_part):
    X = fft(x)
    return [
        ifft(X * np.exp(-2j * np.pi * m * fftfreq(len(x)))),
        ifft(X.real if real_part else X.conj()),
    ]


def resolution(f1, f2, fs):
    return [
        next(L for L in itertools.count(1) if L * (f2 - f1) >= fs),
        next(2**p for p in itertools.count(2) if fftfreq(2**p, 1 / fs)[1] <= (f2 - f1) / 4),
    ]


def time_alias(x, N):
    return [ifft(signal.freqz(x, worN=2 * np.pi * np.arange(N) / N)[1])]


def circular_convolve(x, h, N):
    return [ifft(fft(x, N) * fft(h, N))]


def overlap_save(x, h, N):
    kept = N - len(h) + 1
    blocks = np.lib.stride_tricks.sliding_window_view(np.pad(x, (len(h) - 1, 0)), N)[::kept]
    return [blocks[1], signal.lfilter(h, 1.0, x)[kept : 2 * kept]]
