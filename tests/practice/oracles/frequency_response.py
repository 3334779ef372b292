"""Answers found with SciPy's frequency responses, by root finding and by search."""

import numpy as np
from scipy import linalg, optimize, signal


def _function(b, a=(1,)):
    return lambda z: np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z)


def _radius(a):
    return np.abs(np.roots(a)).max()


def match_pole_zero(poles, zeros, curves):
    size = np.abs(signal.freqz_zpk(zeros, poles, 1, np.linspace(0, np.pi, len(curves["A"])))[1])
    (letter,) = [name for name, curve in curves.items() if np.allclose(curve, size / size.max())]
    return [letter]


def geometric_gain(G, zeros, poles):
    b, a = signal.zpk2tf(zeros, poles, G)
    return [np.abs(signal.freqz(b, a, [0, np.pi / 2, np.pi])[1]) ** 2]


def first_order(t, band):
    b, a = signal.butter(1, 2 * np.arctan(t) / np.pi, band)
    return [np.roots(a)[0], _function(b, a)]


def notch(f, fs, r):
    zeros = np.exp(2j * np.pi * np.array([f, -f]) / fs)
    H = _function(*signal.zpk2tf(zeros, r * zeros, 1))
    return [np.angle(zeros[0]), lambda z: H(z) / H(1)]


def comb(L, sign, fs):
    gains = np.abs(np.fft.rfft(np.r_[1, np.zeros(L - 1), sign], fs))
    return [np.flatnonzero(gains < 1e-9)]


def stable_range(free, fixed):
    def excess(x):
        return _radius([1, x, fixed] if free == "a_1" else [1, fixed, x]) - 1

    inside = min(np.linspace(-2, 2, 41), key=excess)
    return [[optimize.brentq(excess, inside, end) for end in (-5, 5)]]


def schur_cohn(a):
    """Solve the normal equations: first for the autocorrelation, then for each lower order."""
    equations = np.zeros((4, 4))
    for lag in range(4):
        for k in range(4):
            equations[lag, abs(lag - k)] += a[k]
    r = np.linalg.solve(equations, [1, 0, 0, 0])
    K = [-np.linalg.solve(linalg.toeplitz(r[:m]), r[1 : m + 1])[-1] for m in (3, 2, 1)]
    return [K, "yes" if _radius(a) < 1 else "no"]


def linear_phase(h):
    sign = 1 if h == h[::-1] else -1
    taps = np.random.default_rng(0).normal(size=len(h))
    forced = [z for z in (1, -1) if abs(np.polyval(taps + sign * taps[::-1], z)) < 1e-9]
    number = {(): "1", (-1,): "2", (1, -1): "3", (1,): "4"}[tuple(forced)]
    return [number, signal.group_delay((h, 1), [1.0])[1][0], forced or None]


def group_delay(p, q):
    return list(signal.group_delay(([1, -q], [1, -p]), [0.0, np.pi])[1])


def minimum_phase(h):
    """Fold the real cepstrum, which needs no zeros."""
    cepstrum = np.fft.ifft(np.log(np.abs(np.fft.fft(h, 512)))).real
    folded = np.r_[cepstrum[0], 2 * cepstrum[1:256], np.zeros(256)]
    least = np.fft.ifft(np.exp(np.fft.fft(folded))).real[:3]
    return [_function(least), _function(h, least)]
