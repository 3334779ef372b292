"""Answers found with SciPy's designs, by numerical integration and by search."""

import itertools

import numpy as np
from scipy import integrate, signal


def tolerances(top, bottom, stop):
    dB = 10 * np.log10(np.square([top, bottom, stop]))
    return list(dB[0] - dB[1:])


def window_taps(N, cutoff):
    return [signal.firwin(N, cutoff / np.pi, window="hamming", scale=False)]


def choose_window(As, fs, fp, fstop):
    windows = {"boxcar": 1.8, "Bartlett": 6.1, "Hann": 6.2, "Hamming": 6.6, "Blackman": 11}

    def attenuation(name):
        w, H = signal.freqz(signal.firwin(101, 0.5, window=name.lower(), scale=False), worN=2048)
        return -20 * np.log10(np.abs(H[w > np.pi / 2 + 0.6 * windows[name] * np.pi / 101]).max())

    name = next(name for name in windows if attenuation(name) >= As)
    N = next(N for N in itertools.count(1) if windows[name] * fs / (2 * N) <= fstop - fp + 1e-9)
    return [name.replace("boxcar", "rectangular"), N + 1]


def kaiser(dp, ds, width):
    N, beta = max(signal.kaiserord(-20 * np.log10(d), width / np.pi) for d in (dp, ds))
    return [beta, N]


def band_taps(N, low, high):
    edges = [edge / np.pi for edge in (low, high) if edge < 3.1]
    return [signal.firwin(N, edges, window="boxcar", pass_zero=False, scale=False)]


def antisymmetric(N, hilbert, omega):
    def tap(m):
        def integrand(w):
            return ((-1j if hilbert else 1j * w) * np.exp(1j * w * m)).real

        return integrate.quad(integrand, 0, np.pi)[0] / np.pi

    h = [tap(n - N // 2) for n in range(N)]
    return [h, abs(signal.freqz(h, worN=[omega])[1][0])]


def allowed_types(fs, bands):
    def can(N, symmetry):
        h = np.random.default_rng(0).normal(size=N)
        H = signal.freqz(h + symmetry * h[::-1], worN=np.ravel(bands).astype(float), fs=fs)[1]
        return np.abs(H).min() > 1e-9

    types = {"1": (9, 1), "2": (8, 1), "3": (9, -1), "4": (8, -1)}
    return [{name for name, form in types.items() if can(*form)}]


def frequency_sampling(A):
    amplitude_of_pair = 2 * np.cos(np.outer(np.arange(3) * np.pi / 3, 2.5 - np.arange(3)))
    half = np.linalg.solve(amplitude_of_pair, A[:3])
    return [np.r_[half, half[::-1]]]


def alternations(N, E):
    peaks = [e for e in E if abs(e) == np.abs(E).max()]
    count = max(
        size
        for size in range(1, len(peaks) + 1)
        for chosen in itertools.combinations(peaks, size)
        if all(a * b < 0 for a, b in itertools.pairwise(chosen))
    )
    free_taps = np.linalg.matrix_rank(np.eye(N) + np.eye(N)[::-1])
    return [count, "yes" if count > free_taps else "no"]


def equiripple_plan(dp, ds, fs, fp, fstop):
    def mean_tolerance(N):
        return 10 ** (-(13 + 14.6 * (N - 1) * (fstop - fp) / fs) / 20)

    return [dp / ds, next(N for N in itertools.count(1) if mean_tolerance(N) ** 2 <= dp * ds)]
