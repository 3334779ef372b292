"""Explorers for lessons 18 and 18b: lattices, rounded coefficients and fixed-point arithmetic."""

from __future__ import annotations

from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Panel
from dspcourse.explore.structures import CIRCLE, gain_db
from dspcourse.explore.widget import Explorer

__all__ = [
    "coefficient_bits",
    "limit_cycles",
    "overflow_oscillation",
    "reflection_sliders",
    "round_off_noise",
]

RATE = 8000


def reflection_sliders() -> Explorer:
    """Set a lattice's reflection coefficients, and try to push a pole out of the circle."""
    plane = Panel("real part", "imaginary part", (-1.5, 1.5), (-1.5, 1.5), equal=True, width=0.6)
    gain = Panel("frequency (Hz)", "gain of 1/A (dB)", (0, RATE / 2), (-30, 70))
    omega = np.linspace(0, np.pi, 500)

    def all_pole(K: dict[str, float]) -> dsp.TransferFunction:
        return dsp.TransferFunction(1, dsp.lattice(list(K.values())).transfer_function().b)

    def draw(**K: float) -> str:
        H = all_pole(K)
        plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
        plane.points(H.poles.real, H.poles.imag, "red", marker="x", ms=8)
        gain.line(omega * RATE / (2 * np.pi), np.minimum(gain_db(H, omega, -30), 69))
        verdict = "stable" if dsp.is_stable(H) else "not stable"
        return f"Largest pole radius {np.abs(H.poles).max(initial=0):.4f}: {verdict}."

    def sound(**K: float) -> dsp.Signal:
        buzz = np.where(np.arange(RATE) % 64, 0.0, 1.0)
        lattice = dsp.lattice(np.clip(list(K.values()), -0.999, 0.999), ladder=[1])
        y = lattice.filter(buzz - buzz.mean()).values
        return dsp.Signal(0.5 * y / np.abs(y).max(), fs=RATE)

    controls = {
        "K1": slider("K₁", -0.98, 0.98, -0.7, step=0.02),
        "K2": slider("K₂", -0.98, 0.98, 0.9, step=0.02),
        "K3": slider("K₃", -0.98, 0.98, -0.6, step=0.02),
        "K4": slider("K₄", -1.2, 1.2, 0.8, step=0.02),
    }
    sounds = {"Play a buzz through it (K₄ held below 1)": sound}
    return Explorer(draw, [[plane, gain]], controls, sounds, row_height=300)


def coefficient_bits() -> Explorer:
    """Take bits away, and watch the direct form's poles leave the circle while others stay."""
    plane = Panel("real part", "imaginary part", (0.1, 1.7), (-0.8, 0.8), equal=True, width=0.8)
    gain = Panel("frequency (Hz)", "gain (dB)", (0, 4000), (-90, 20))
    fs, f = 16000, np.linspace(0, 4000, 400)
    H = dsp.iir_filter("elliptic", 6, "lowpass", 1400, ripple_db=1, attenuation_db=50, fs=fs)
    realize = cache(lambda form: dsp.realize(H, form))
    omega, speech = 2 * np.pi * f / fs, dsp.recording("speech-short")
    exact = gain_db(H, omega, -88)

    @cache
    def rounded(form: str, bits: int) -> dsp.TransferFunction:
        return realize(form).quantized(bits).transfer_function()

    def draw(bits: int, other: str) -> str:
        plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
        plane.points(H.poles.real, H.poles.imag, "grey", "designed", marker="s", mfc="none", ms=9)
        gain.line(f, exact, "grey", "designed", lw=3, alpha=0.5)
        verdicts = []
        for form, name, color, marker in [
            ("direct2", "direct", "red", "x"),
            (other, other, "blue", "+"),
        ]:
            G = rounded(form, bits)
            poles = G.poles[G.poles != 0]
            plane.points(poles.real, poles.imag, color, name, marker=marker, ms=7)
            gain.line(f, np.minimum(gain_db(G, omega, -88), 19), color, name, lw=1.2)
            radius = np.abs(poles).max()
            verdicts.append(f"{name} {radius:.3f}" + " (unstable)" * int(radius >= 1 - 1e-9))
        return f"Largest pole radius: {', '.join(verdicts)}."

    def direct(bits: int, other: str) -> dsp.Signal:
        """An unstable filter is played clipped, and for only an eighth of a second."""
        G = rounded("direct2", bits)
        y = G.run(speech.values[: None if dsp.is_stable(G) else 2000])
        return dsp.Signal(np.clip(y, -0.5, 0.5), fs=fs)[0 : len(speech)]

    controls = {
        "bits": slider("bits", 8, 20, 18),
        "other": choice("compare with", ["cascade", "parallel", "lattice"]),
    }
    sounds = {
        "Play the direct form": direct,
        "Play the other": lambda bits, other: rounded(other, bits).filter(speech),
    }
    return Explorer(draw, [[plane, gain]], controls, sounds, row_height=330)


def round_off_noise() -> Explorer:
    """Run a resonator in fixed point, and compare its error with the white-noise model."""
    panel = Panel("frequency (Hz)", "noise density (dB/Hz)", (0, RATE / 2), (-160, -30))
    x = np.random.default_rng(18).uniform(-0.5, 0.5, 2048)
    speech = dsp.resample(dsp.recording("speech-short"), 1, 2)

    def resonator(radius: float, f0: int) -> dsp.Structure:
        a = [1, -2 * radius * np.cos(2 * np.pi * f0 / RATE), radius**2]
        return dsp.realize(
            dsp.TransferFunction((1 - a[2]) / 2 * np.array([1, 0, -1]), a), "direct1"
        )

    def draw(bits: int, radius: float, f0: int) -> str:
        S, words = resonator(radius, f0), dsp.quantize(x, bits)
        H = S.transfer_function()
        error = S.filter(words, bits) - H.filter(words)
        f, density = dsp.welch(error, RATE, segment=256)
        power, loop = 4.0 ** (1 - bits) / 12, dsp.TransferFunction(1, H.a)
        flat = float(dsp.power_db(power / (RATE / 2)))
        panel.hline(flat, "grey", "one rounding")
        panel.line(f[1:-1], dsp.power_db(density[1:-1]), "red", "measured", lw=1)
        panel.line(f, flat + gain_db(loop, 2 * np.pi * f / RATE, -99), "blue", "model")
        model = dsp.power_db(np.sum(dsp.impulse_response(loop, 2000).values ** 2))
        measured = dsp.power_db(np.mean(error.values**2) / power)
        return f"The loop amplifies the rounding by {measured:.0f} dB; the model says {model:.0f}."

    controls = {
        "bits": slider("bits", 8, 16, 12),
        "radius": slider("pole radius", 0.5, 0.99, 0.9, step=0.01),
        "f0": slider("resonance (Hz)", 200, 2000, 1000, step=100),
    }
    sounds = {"Play": lambda bits, radius, f0: resonator(radius, f0).filter(speech, bits)}
    return Explorer(draw, [panel], controls, sounds, row_height=300)


def limit_cycles() -> Explorer:
    """Strike a stable resonator once, and see whether it ever falls silent in 8-bit words."""
    panel = Panel("n (samples)", "output (steps of 1/128)", (0, 400), (-70, 70))

    def ring(a2: float, rounding: str, length: int) -> tuple[dsp.Signal, dsp.Signal]:
        S = dsp.realize(dsp.TransferFunction(1, [1, -1.25, a2]), "direct1")
        kick = np.r_[0.375, np.zeros(length - 1)]
        return S.filter(kick), S.filter(kick, 8, rounding=rounding)

    def draw(a2: float, rounding: str) -> str:
        exact, y = ring(a2, rounding, 1000)
        panel.line(y.n[:401], 128 * y.values[:401], "red", "8-bit words", lw=1)
        panel.line(y.n[:401], 128 * exact.values[:401], "blue", "exact", lw=1)
        left = round(128 * np.abs(y.values[-100:]).max())
        return f"After 900 samples of silence the output still reaches {left}/128."

    def sound(a2: float, rounding: str) -> dsp.Signal:
        return dsp.Signal(ring(a2, rounding, 2 * RATE)[1].values, fs=RATE)

    roundings = {"to the nearest": "nearest", "down": "floor", "towards zero": "toward_zero"}
    controls = {
        "a2": slider("a₂ (radius squared)", 0.8, 0.98, 0.97, step=0.01),
        "rounding": choice("rounding", roundings),
    }
    return Explorer(draw, [panel], controls, {"Play": sound}, row_height=280)


def overflow_oscillation() -> Explorer:
    """Drive a stable filter past full scale with a burst, and watch what follows the burst."""
    panel = Panel("n (samples)", "output", (0, 140), (-2.1, 2.1))
    H = dsp.TransferFunction(0.5, [1, -1.5, 0.75])
    S, n = dsp.realize(H, "direct1"), np.arange(RATE)
    burst = np.sin(0.5 * n) * (n < 50)
    burst /= np.abs(H.filter(burst)).max()

    def draw(peak: float, overflow: str) -> str:
        x = peak * burst[:141]
        y = S.filter(x, 16, overflow=overflow)
        panel.fill([0, 140], -1, 1, "green", "what a word can hold")
        panel.line(y.n, H.filter(x), "grey", "exact", lw=1)
        panel.line(y.n, y, "red", "16-bit words", marker=".", lw=1)
        return f"Long after the burst, the output reaches {np.abs(y.values[-20:]).max():.2f}."

    def sound(peak: float, overflow: str) -> dsp.Signal:
        return dsp.Signal(0.3 * S.filter(peak * burst, 16, overflow=overflow).values, fs=RATE)

    controls = {
        "peak": slider("exact peak", 0.5, 2, 0.9, step=0.05),
        "overflow": choice("on overflow", ["wrap", "saturate"]),
    }
    return Explorer(draw, [panel], controls, {"Play": sound}, row_height=280)
