"""Answers found with NumPy's FFT and SciPy, by counting, and by search."""

import itertools

import numpy as np
from scipy import linalg, signal, stats


def fft_cost(L, M):
    def products(n):
        return 0 if n == 1 else 2 * products(n // 2) + n // 2

    N = next(2**i for i in range(20) if 2**i >= len(np.convolve(np.ones(L), np.ones(M))))
    return [N, 3 * products(N) + N]


def bit_reverse(N, n):
    def split(indices):
        return indices if len(indices) == 1 else split(indices[::2]) + split(indices[1::2])

    return [split(list(range(N))).index(n)]


def butterfly(k, G, H):
    x = np.empty(8, complex)
    x[::2], x[1::2] = (np.fft.ifft(value * np.eye(4)[k]) for value in (G, H))
    return list(np.fft.fft(x)[[k, k + 4]])


def flow_graph(x, in_time):
    if in_time:
        return [np.r_[np.fft.fft(x[::2]), np.fft.fft(x[1::2])]]
    X = np.fft.fft(x)
    return [np.r_[np.fft.ifft(X[::2]), np.fft.ifft(X[1::2])]]


def two_real(x, y):
    return [np.fft.fft(x)[1], np.fft.fft(y)[1]]


def goertzel(x, k):
    poles = np.exp(2j * np.pi * np.array([k, -k]) / 6)
    return [signal.lfilter([1], np.poly(poles), [*x, 0])[5:], abs(np.fft.fft(x)[k]) ** 2]


def read_spectrum(heights, fs):
    bins = signal.find_peaks(heights)[0]
    tones = np.cos(2 * np.pi * np.outer(bins, np.arange(32)) / 32)
    unit = np.abs(np.fft.rfft(tones * signal.get_window("hann", 32)))
    amplitudes = np.linalg.lstsq(unit.T, heights)[0]
    assert np.allclose(amplitudes @ unit, heights)
    return [np.fft.rfftfreq(32, 1 / fs)[bins], amplitudes]


def stft_size(fs, N, L):
    f, t, _ = signal.spectrogram(np.zeros(L), fs, nperseg=N, noverlap=3 * N // 4)
    return [len(t), f[1]]


def filtered_noise(h, sigma):
    A = linalg.convolution_matrix(h, 9, "valid")
    covariance = A @ (sigma**2 * np.eye(9)) @ A.T
    return [covariance[3], np.flatnonzero(covariance[3])[0] - 3]


def welch(fs, spacing, percent):
    N = next(N for N in itertools.count(2) if fs / N <= spacing)
    counts = np.arange(1, 500)  # a mean of K periodograms is chi-squared with 2K degrees of freedom
    scatter = stats.chi2.std(2 * counts) / stats.chi2.mean(2 * counts)
    K = counts[scatter <= percent / 100 + 1e-12][0]
    return [N, K, K * N / fs]
