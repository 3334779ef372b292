"""Answers found with SciPy's solvers, by simulation and by search."""

import itertools

import numpy as np
from scipy import linalg, optimize, signal, stats


def normal_equations(r, p):
    return [linalg.solve_toeplitz(r, p)]


def lms_steps(x, d, mu):
    """Descend the numerical gradient of half the squared error."""
    h = np.zeros(2)
    for n in (0, 1):

        def cost(taps, n=n):
            return (d[n] - np.convolve(x, taps)[n + 1]) ** 2 / 2

        h = h - mu * np.array([(cost(h + step) - cost(h - step)) / 2 for step in np.eye(2)])
    return [h]


def lms_step_size(A, N, percent):
    x = np.random.default_rng(0).choice([-A, A], N)
    mu = optimize.brentq(lambda mu: mu * np.trace(np.outer(x, x)) / 2 - percent / 100, 0, 1)
    bound = optimize.brentq(lambda mu: abs(1 - (mu * x) @ x) - 1, 1e-6, 1)  # from taps of 0, d = 1
    return [mu, bound]


def wiring(job, letters):
    """Try every connection of the signals that can be measured, and keep the one that works."""
    source, noise = np.random.default_rng(0).normal(size=(2, 3000))
    tones, room = 2 * np.cos(0.9 * np.arange(3000)), np.r_[0.4, 1, -0.3, np.zeros(21)]

    def through(h, x):
        return signal.lfilter(h, 1, x)

    def delayed(x):
        return through(np.eye(11)[10], x)

    if job in ("identify", "cancel"):
        signals = [source, through(room, source) + noise]
        wanted = room if job == "identify" else noise
    elif job == "equalise":
        signals = [source, through(room, source), wanted := delayed(source)]
    else:
        signals = [tones + noise, delayed(tones + noise)]
        wanted = noise if job == "remove" else tones
    misses = {}
    for x, d in itertools.permutations(range(len(signals)), 2):
        if job != "equalise" or x == 1:  # after training, only the received signal is there
            lines = linalg.toeplitz(signals[x], np.zeros(24))
            taps = np.linalg.solve(lines.T @ lines, lines.T @ signals[d])
            results = {"taps": taps, "output": lines @ taps, "error": signals[d] - lines @ taps}
            for keep, result in results.items():
                if result.shape == wanted.shape:
                    miss = np.sum((result - wanted) ** 2) / np.sum(wanted**2)
                    misses[letters[x], letters[d], keep] = miss
    (works,) = [connection for connection, miss in misses.items() if miss < 0.2]
    return list(works)


def mu_law(x, y):
    def compress(x):
        return np.sign(x) * np.log1p(255 * abs(x)) / np.log1p(255)

    return [compress(x), optimize.brentq(lambda x: compress(x) - y, -1, 1)]


def dpcm(x):
    """Every prediction is a multiple of 3, so the decoder gives the one nearest to each input."""
    decoded = 3 * np.round(np.array(x) / 3)
    return [np.diff(decoded, prepend=0), decoded]


def levinson(r):
    column = np.linalg.solve(linalg.toeplitz(r), [1, 0, 0])
    return [column[1:] / column[0], 1 / column[0]]


def bit_rate(ms, fields):
    return [sum(sum(fields) for _ in range(0, 1000, ms))]


def dtmf(N, X):
    peaks = np.fft.rfftfreq(N, 1 / 8000)[signal.find_peaks(X, height=X.max() / 2)[0]]
    pairs = list(itertools.product([697, 770, 852, 941], [1209, 1336, 1477, 1633]))
    return [peaks, "123A456B789C*0#D"[np.argmin(np.abs(pairs - peaks).sum(axis=1))]]


def link(u, A, P, fs):
    power = P + np.mean((A * np.sin(2 * np.pi * np.arange(16) / 16)) ** 2)
    M = np.arange(1, 1000)
    errors = stats.norm.cdf(0, loc=M, scale=np.sqrt(M * power))
    least = M[errors <= stats.norm.sf(u) * (1 + 1e-9)][0]
    return [least, fs / least]
