"""Answers found by running the diagrams sample by sample, by SciPy and by root finding."""

from decimal import ROUND_HALF_UP, Decimal

import numpy as np
from scipy import linalg, signal


def _function(b, a):
    return lambda z: np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z)


def _tick(form, b, feedback, x, held):
    """One sample of a direct form: the output, and what its delays hold next."""

    def weighted(gains, values):
        return [gain * value for gain, value in zip(gains, values, strict=False)]

    def summed(values):
        return sum(values[1:], values[0])

    M, N = len(b) - 1, len(feedback)
    if form == "direct1":
        inputs, outputs = [x, *held[:M]], held[M : M + N]
        y = summed(weighted(b, inputs) + weighted(feedback, outputs))
        return y, inputs[:-1] + [y, *outputs][:-1]
    if form == "folded":
        line, twins = [x, *held], []
        while line:
            twins.append(line.pop(0) + line.pop() if len(line) > 1 else line.pop())
        return summed(weighted(b, twins)), [x, *held][:M]
    if form == "direct2":
        w = [summed([x, *weighted(feedback, held)]), *held]
        return summed(weighted(b, w)), w[: max(M, N)]
    y, rows = b[0] * x + held[0], range(max(M, N))
    return y, [
        summed(
            weighted(b[k + 1 :], [x])
            + weighted(feedback[k:], [y])
            + held[k + 1 : min(k + 2, len(rows))]
        )
        for k in rows
    ]


def read_diagram(form, b, feedback):
    """Fit a second-order fraction to the diagram's impulse response."""
    h, held = [], [0] * 4
    for x in signal.unit_impulse(8):
        y, held = _tick(form, b, feedback, x, held)
        h.append(y)
    a = np.r_[1, np.linalg.lstsq(linalg.toeplitz(h[2:7], h[2:0:-1]), -np.array(h[3:]))[0]]
    return [_function(np.convolve(a, h)[:3], a)]


def count_parts(form, M, N):
    done = []

    class Wire:
        def __add__(self, other):
            done.append("+")
            return self

        def __rmul__(self, gain):
            done.append("*")
            return self

    _, held = _tick(form, [2] * (M + 1), [2] * N, Wire(), [Wire()] * (M + N))
    return [len(held), done.count("*"), done.count("+")]


def trace(b, feedback, x):
    a = np.r_[1.0, -np.array(feedback)]
    return [signal.lfilter([1], a, x), signal.lfilter(b, a, x)]


def cascade(poles, zeros):
    sections = signal.zpk2sos(zeros, poles, 1, pairing="nearest")
    right_first = sorted(sections, key=lambda row: -np.roots(row[3:])[0].real)
    return [_function(row[:3], row[3:]) for row in right_first]


def parallel(b, a, q):
    residues, poles, _ = signal.residuez(b, np.convolve(a, [1, -q]))
    lower, real, upper = np.argsort(poles.imag)
    merged, _ = signal.invresz(residues[[lower, upper]], poles[[lower, upper]], [])
    return [residues[real], residues[upper], merged[:2]]


def fir_section(zeros):
    """Search the orders for symmetric or antisymmetric real taps that have these zeros."""
    for count in range(2, 9):
        powers = np.array([complex(z) ** -np.arange(count) for z in zeros])
        for sign in (1, -1):
            symmetry = np.eye(count) - sign * np.eye(count)[::-1]
            taps = linalg.null_space(np.vstack([powers.real, powers.imag, symmetry]), 1e-10)
            if taps.size:
                return [taps[:, 0] / taps[0, 0]]


def lattice(K):
    f = g = signal.unit_impulse(4)
    for k in K:
        g = np.r_[0, g[:-1]]
        f, g = f + k * g, k * f + g
    return [f]


def round_biquad(r, theta, step):
    a = np.round(np.poly(r * np.exp([1j * theta, -1j * theta])).real / step) * step
    return [a[1:], "yes" if np.abs(np.roots(a)).max() < 1 - 1e-6 else "no"]


def noise_scale(b, p):
    g = signal.lfilter([1], [1, -p], signal.unit_impulse(200))
    worst = signal.lfilter([b], [1, -p], np.sign(g[::-1]))
    return [g @ g / 12, 1 / np.abs(worst).max()]


def dead_band(a, start):
    y = [Decimal(start)]
    for _ in range(50):
        y.append((Decimal(str(a)) * y[-1]).quantize(1, ROUND_HALF_UP))
    return [[int(value) for value in y[1:4]], abs(int(y[-1]))]
