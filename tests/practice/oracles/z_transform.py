"""Answers found by summing series, by root finding, by recursion and by fitting samples."""

import numpy as np
from scipy import signal


def _continued(x, n, radius, order):
    """The rational function that agrees with the sum of x[n] z^-n on a circle of convergence."""
    z = radius * np.exp(2j * np.pi * (np.arange(16) + 0.3) / 16)
    X = np.array([np.sum(x * (1 / point) ** n) for point in z])
    powers = z[:, None] ** np.arange(order + 1)
    solution = np.linalg.svd(np.hstack([powers, -X[:, None] * powers]))[2][-1].conj()
    b, a = np.split(solution, 2)
    return lambda point: np.polyval(b[::-1], point) / np.polyval(a[::-1], point)


def _transform(x, order):
    """X(z) and its ROC, by the root test on each tail of x(n); two Nones if there is no ROC."""

    def growth(side):
        near, middle, far = (abs(x(np.array(side * n))) for n in (100.0, 200.0, 400.0))
        return ((far / middle) / (middle / near)) ** 0.01 if near else 0  # a factor n cancels

    low, high = growth(1), 1 / growth(-1) if growth(-1) else np.inf
    if low >= high:
        return [None, None]
    radius = 2 * low if high == np.inf else np.sqrt(low * high) or high / 2
    n = np.arange(-120.0, 121)
    return [_continued(x(n), n, radius, order), (low, high)]


def _right(p, n):
    return (n >= 0) * float(p) ** np.maximum(n, 0)


def z_right(A, p, B, q):
    return _transform(lambda n: A * _right(p, n) + B * _right(q, n), 2)


def z_two_sided(A, p, B, c):
    return _transform(lambda n: A * _right(p, n) + B * (n < 0) * _right(1 / c, -n), 2)


def z_property(A, p, c, form):
    y = {
        "ramp": lambda n: n * A * _right(p, n),
        "exponential": lambda n: _right(c, n) * A * _right(p, n),
        "reversal": lambda n: A * _right(p, -n),
    }[form]
    return _transform(y, 2 if form == "ramp" else 1)


def poles_zeros(b, a):
    zeros, poles, _ = signal.tf2zpk([*b, 0], a)
    return [poles, zeros]


def _stable_inverse(H):
    """h[n] from the unit circle, with negative n at the end."""
    return np.fft.ifft(H(np.exp(2j * np.pi * np.arange(256) / 256))).real


def _ring(poles):
    radii = np.abs(poles)
    return max(radii[radii < 1], default=0), min(radii[radii > 1], default=np.inf)


def roc_choice(poles, zeros):
    h = _stable_inverse(lambda z: np.polyval(np.poly(zeros), z) / np.polyval(np.poly(poles), z))
    return [_ring(poles), "yes" if np.allclose(h[128:], 0) else "no"]


def long_division(b, a):
    return [signal.lfilter(b, a, signal.unit_impulse(4))]


def partial_fractions(b, p, q):
    residues, poles, (direct,) = signal.residuez(b, np.poly([p, q]))
    return [direct, *(residues if abs(poles[0] - p) < 1e-3 else residues[::-1])]


def damped_cosine(b, a):
    pole = max(np.roots(a), key=np.imag)
    modes = pole ** np.arange(6)
    h = signal.lfilter(b, a, signal.unit_impulse(6))
    c, s = np.linalg.lstsq(np.column_stack([modes.real, -modes.imag]), h, rcond=None)[0]
    return [abs(pole), np.angle(pole), np.hypot(c, s), np.arctan2(s, c)]


def initial_conditions(p, b, past):
    y, _ = signal.lfilter([b], [1, -p], np.ones(200), zi=signal.lfiltic([b], [1, -p], [past]))
    return [y[-1], y[0] - y[-1]]


def inverse_roc(b, a):
    h = _stable_inverse(lambda z: np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z))
    return [_ring(np.roots(a)), h[np.arange(-2, 3)]]
