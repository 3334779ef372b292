"""Answers found with NumPy and SciPy on long arrays, by search and by experiment."""

import numpy as np
from scipy import signal

TIMES = np.arange(-20, 21)


def _spread(x):
    return np.array([x.get(n, 0) for n in TIMES])


def _sequence(values, times):
    return [values, times[np.flatnonzero(values)[0]]]


def complex_numbers(z, s, phi, n):
    product, power = z * s * np.exp(1j * phi), np.prod([z] * n)
    return [abs(product), np.angle(product), [power.real, power.imag]]


def index_map(x, M, k):
    delayed = np.roll(_spread(x), k)
    return _sequence(delayed[::M], TIMES[:: abs(M)] // abs(M))


def period(first, second):
    def search(x):
        return next((N for N in range(1, 400) if np.allclose(x[N:], x[:-N], 0, 1e-9)), None)

    n = np.arange(800)
    return [search(np.cos(first * n)), search(np.cos(first * n) + np.cos(second * n))]


def even_odd(x, name):
    X = np.fft.fft(np.fft.ifftshift(_spread(x)))
    part = np.fft.ifft(X.real if name == "even" else 1j * X.imag)
    return _sequence(np.fft.fftshift(part).real.round(9), TIMES)


def energy(A, p, k):
    return [np.sum((A * p ** np.arange(k, 200)) ** 2)]


def classify(form, a, k):
    n = np.arange(-300, 301)
    system = {
        "ramp": lambda x: a * n * np.roll(x, k),
        "alternating": lambda x: a * np.cos(np.pi * n) * np.roll(x, k),
        "reversal": lambda x: a * np.roll(x[::-1], k),
        "downsampler": lambda x: np.interp(a * n, n, x, 0, 0),
        "square": lambda x: a * np.roll(x, -k) ** 2,
        "offset": lambda x: a * x + k,
        "advance": lambda x: np.roll(x, -k) - a * x,
        "running sum": lambda x: a * np.cumsum(np.roll(x, k)),
    }[form]
    u, v = np.random.default_rng(0).normal(size=(2, n.size)) * (abs(n) < 20)
    middle = abs(n) < 50
    found = {
        "linear": np.allclose(system(2 * u + 3 * v), 2 * system(u) + 3 * system(v)),
        "time-invariant": np.allclose(system(np.roll(u, 1))[middle], np.roll(system(u), 1)[middle]),
        "causal": all(
            np.allclose(system(u)[n <= now], system(u + v * (n > now))[n <= now])
            for now in range(-5, 6)
        ),
        "stable": np.abs(system(1.0 * (abs(n) < 250))).max() < 100,
    }
    return [{name for name, holds in found.items() if holds}]


def convolve(x, h):
    return _sequence(np.convolve(_spread(x), _spread(h), "same"), TIMES)


def convolve_pulse(p, N, during, after):
    return list(np.convolve(p ** np.arange(20), np.ones(N))[[during, after]])


def interconnect(h1, h2, h3, cascade_first, sign):
    x = signal.unit_impulse(10)
    v = signal.lfilter(h1, 1, x)
    return [signal.lfilter(h2, 1, v) + sign * signal.lfilter(h3, 1, v if cascade_first else x)]


def correlate(x, y):
    lags = signal.correlation_lags(TIMES.size, TIMES.size)
    return _sequence(signal.correlate(_spread(y), _spread(x), method="direct"), lags)


def recursion(a1, a2, b, x, last, before):
    state = signal.lfiltic([b], [1, a1, a2], [last, before])
    return [signal.lfilter([b], [1, a1, a2], x, zi=state)[0]]
