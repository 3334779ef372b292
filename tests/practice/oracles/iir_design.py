"""Answers found with SciPy's designs, by numerical integration and from a circuit's equations."""

import numpy as np
from scipy import integrate, optimize, signal


def _in_s(b, a):
    return lambda s: np.polyval(b, s) / np.polyval(a, s)


def _in_z(b, a):
    return lambda z: np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z)


def laplace(b, a):
    H, (p, q), t = _in_s(b, a), np.sort(np.roots(a)), 0.25

    def fourier(part, weight):
        return integrate.quad(lambda w: part(H(1j * w)), 0, np.inf, weight=weight, wvar=t)[0]

    even, odd = fourier(np.real, "cos") / np.pi, -fourier(np.imag, "sin") / np.pi
    return [(p, q), [(even + odd) / np.exp(p * t), (even - odd) / np.exp(-q * t)]]


def butterworth_order(Rp, As, fp, fstop):
    return [signal.buttord(fp, fstop, Rp, As, analog=True)[0]]


def butterworth_poles(N, W):
    b, a = signal.butter(N, W, analog=True)
    return [np.roots(a), _in_s(b, a)]


def chebyshev_order(Rp, As, fp, fstop):
    return [signal.cheb1ord(fp, fstop, Rp, As, analog=True)[0]]


def name_family(f, magnitude, N, Rp, As):
    prototypes = {
        "Butterworth": signal.buttap(N),
        "Chebyshev I": signal.cheb1ap(N, Rp),
        "Chebyshev II": signal.cheb2ap(N, As),
        "elliptic": signal.ellipap(N, Rp, As),
    }

    def gap(name):
        w, H = signal.freqs_zpk(*prototypes[name], np.linspace(0, 7, len(f)))
        return np.abs(np.interp(f, w / w[abs(H) > 0.707][-1], abs(H)) - magnitude).max()

    name = min(prototypes, key=gap)
    assert gap(name) < 1e-3
    return [name, "yes" if len(prototypes[name][0]) else "no"]


def band_transform(low, high, bandpass):
    band = "bandpass" if bandpass else "bandstop"
    return [_in_s(*signal.butter(1, [low, high], band, analog=True))]


def sallen_key(Q, f0, C):
    wanted = np.roots([1, 1 / Q, 1])

    def mismatch(unknowns):
        R, K = 1e4 * unknowns[0], unknowns[1]
        state_matrix = np.array([[-2, 1 - 2 * K], [1, K - 1]]) / (R * C)  # capacitors' voltages
        return (np.poly(state_matrix / (2 * np.pi * f0)) - np.poly(wanted))[1:].real

    R, K = optimize.least_squares(mismatch, [0.01, 2], bounds=(0, 100), gtol=1e-14).x
    return [1e4 * R, K]


def impulse_invariance(rs, ks):
    analog = signal.invres(rs, -2 * np.log(ks), [])
    b, a, _ = signal.cont2discrete((np.trim_zeros(analog[0], "f"), analog[1]), 0.5, "impulse")
    return [_in_z(b[0], a)]


def bilinear(b, a, T):
    return [_in_z(*signal.bilinear([b], [1, a], 1 / T))]


def prewarp_design(fc, fs, lowpass):
    return [_in_z(*signal.butter(2, fc, "lowpass" if lowpass else "highpass", fs=fs))]
