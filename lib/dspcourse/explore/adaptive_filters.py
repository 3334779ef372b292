"""Explorers for lessons 23 and 23b: LMS at work as a model, a canceller and an equaliser."""

from __future__ import annotations

from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer
from dspcourse.plot.eyes import eye_traces

__all__ = ["error_bowl", "eye_opening", "hum_canceller", "line_enhancer", "system_identification"]


def _learning_curve(e: dsp.Signal, block: int) -> tuple[Array, Array]:
    power = np.mean(np.abs(e.values.reshape(-1, block)) ** 2, axis=1)
    return block * (np.arange(len(power)) + 0.5), dsp.power_db(power)


def error_bowl() -> Explorer:
    """Watch two taps stumble down the bowl of the mean squared error."""
    bowl = Panel("h[0]", "h[1]", (-0.5, 2.5), (-2.3, 0.7), equal=True, width=0.7)
    taps = Panel("n (samples)", "tap", (0, 600), (-2.0, 2.4))
    rng, best = np.random.default_rng(3), np.array([1, -0.8])
    white, noise = rng.normal(size=600), rng.normal(0, 0.3, 600)
    angle = np.linspace(0, 2 * np.pi, 80)

    def draw(step: float, rho: float) -> str:
        x = dsp.difference_equation([np.sqrt(1 - rho**2)], [1, -rho], white)
        e = dsp.lms(x, np.convolve(x, best)[:600] + noise, 2, step).e.values
        path = np.cumsum(step * e * [x, np.r_[0, x[:-1]]], axis=1)  # the sum of all the updates
        path = np.column_stack([[0, 0], path])
        steep, gentle = np.cos(angle) / np.sqrt(2 + 2 * rho), np.sin(angle) / np.sqrt(2 - 2 * rho)
        for size in (0.15, 0.4, 0.8, 1.3):
            rim = best[:, None] + size * np.array([steep + gentle, steep - gentle])
            bowl.line(rim[0], rim[1], "grey", "equal error" if size == 0.4 else "", lw=0.8)
        bowl.line(path[0], path[1], "blue", "LMS", lw=1)
        bowl.points(best[0], best[1], "red", "best", marker="*", ms=11)
        for k, color in enumerate(["blue", "orange"]):
            taps.hline(best[k])
            taps.line(np.arange(601), path[k], color, f"h[{k}]", lw=1)
        near = np.flatnonzero(np.linalg.norm(path.T - best, axis=1) < 0.15)
        if near.size == 0:
            return "After 600 samples the taps are not yet within 0.15 of the best."
        return f"The taps first come within 0.15 of the best after {near[0]} samples."

    controls = {
        "step": slider("step size μ", 0.005, 0.2, 0.02, step=0.005),
        "rho": slider("r[1] / r[0] of the input", 0, 0.95, 0.0, step=0.05),
    }
    return Explorer(draw, [[bowl, taps]], controls, row_height=310)


def system_identification() -> Explorer:
    """Copy an unknown recursive system with an FIR filter, trading speed against accuracy."""
    taps = Panel("k (samples)", "h[k]", (-1, 40), (-1.3, 2.1), xscale="integer")
    curve = Panel("n (samples)", "error power (dB)", (0, 2400), (-26, 16))
    rng, (b, a) = np.random.default_rng(1), ([1, 0.5, 0.25], [1, -1.0, 0.6])
    x = rng.uniform(-np.sqrt(3), np.sqrt(3), 2400)
    d = dsp.difference_equation(b, a, x) + rng.normal(0, 0.1, len(x))
    true = dsp.difference_equation(b, a, np.arange(40) == 0)

    def draw(length: int, share: float) -> str:
        h, _, e = dsp.lms(x, d, length, share * 2 / length)
        taps.points(np.arange(40), true, "orange", "the system", marker="s", ms=6)
        taps.stems(np.arange(length), h, "blue", "the copy", ms=3)
        curve.hline(-20, "grey", "the noise in d")
        curve.line(*_learning_curve(e, 80), "blue", "learning curve")
        return f"The error ends at {_learning_curve(e, 600)[1][-1]:.1f} dB; the noise is at −20 dB."

    controls = {
        "length": slider("taps N", 4, 40, 20),
        "share": slider("μ as a share of 2/(NP)", 0.01, 0.7, 0.05, step=0.01),
    }
    return Explorer(draw, [[taps, curve]], controls, row_height=280)


def hum_canceller() -> Explorer:
    """Take mains hum out of a real ECG with two taps, while the hum's phase wanders."""
    view = Panel("time (s)", "ECG (mV)", (3, 6), (-2.2, 3.8), "The last 3 s")
    left = Panel("time (s)", "error (mV)", (0, 6), (-1.3, 1.3), "The whole run")
    ecg = dsp.recording("ecg")[3600:5760].shift(-3600)
    t, late = ecg.t, ecg.t >= 3
    reference = np.sin(2 * np.pi * 50 * t)

    def draw(step: float, wander: float) -> str:
        d = ecg + 0.8 * np.sin(2 * np.pi * 50 * t + 1 + np.sin(2 * np.pi * wander * t))
        cleaned = dsp.lms(reference, d, 2, step).e.values
        view.fill(
            t[late][::2],
            ecg.values[late][::2] - 0.8,
            ecg.values[late][::2] + 0.8,
            "grey",
            "reach of the hum",
        )
        view.line(t[late], cleaned[late], "blue", "cleaned", lw=1)
        left.line(t, cleaned - ecg.values, "red", "cleaned minus true", lw=0.6)
        error = np.sqrt(np.mean((cleaned - ecg.values)[late] ** 2))
        return f"The error in the last 3 s is {1000 * error:.0f} µV rms; the hum was 566 µV."

    controls = {
        "step": slider("step size μ", 0.01, 0.3, 0.05, step=0.01),
        "wander": slider("rate of wander (Hz)", 0, 0.5, 0.0, step=0.05),
    }
    return Explorer(draw, [view, left], controls, row_height=210)


def line_enhancer() -> Explorer:
    """Let a predictor find two tones in noise, and see the two filters that it becomes."""
    gains = Panel("frequency (Hz)", "gain", (0, 2000), (0, 1.7))
    fs, f, n = 8000, np.linspace(0, 2000, 401), np.arange(16000)
    noise = np.random.default_rng(2).normal(0, 0.1, len(n))

    def adapt(length: int, apart: int, samples: int) -> tuple[Array, dsp.Signal, dsp.Signal]:
        phases = 2 * np.pi / fs * np.outer(n[:samples], [800, 800 + apart])
        x = noise[:samples] + 0.1 * np.sin(phases).sum(axis=1)
        return dsp.lms(np.r_[0, x[:-1]], dsp.Signal(x, fs=fs), length, 0.02, normalized=True)

    def draw(length: int, apart: int) -> str:
        predictor = np.r_[0, adapt(length, apart, 1500)[0]]
        H = dsp.frequency_response(predictor, f, fs=fs)
        gains.ylim = (0, 1.7) if np.abs([H, 1 - H]).max() < 1.7 else (0, 2.4)
        gains.vline(800, "grey", "the tones")
        gains.vline(800 + apart)
        gains.line(f, np.abs(H), "blue", "to the prediction y")
        gains.line(f, np.abs(1 - H), "orange", "to the error e")
        return f"The tones are {apart} Hz apart, and fs / N is {fs / length:.0f} Hz."

    controls = {
        "length": slider("taps N", 8, 128, 16, step=4),
        "apart": slider("tones apart (Hz)", 50, 800, 200, step=50),
    }
    sounds = {
        "Play the prediction": lambda length, apart: adapt(length, apart, len(n))[1],
        "Play the error": lambda length, apart: adapt(length, apart, len(n))[2],
    }
    return Explorer(draw, [gains], controls, sounds, row_height=280)


def eye_opening() -> Explorer:
    """Open the eye of a data signal with an equaliser, and close it again with noise."""
    before = Panel("time (symbols)", "real part", (-1, 1), (-3.6, 3.6), "Received", "integer")
    after = Panel("time (symbols)", "real part", (-1, 1), (-3.6, 3.6), "Equalised", "integer")
    rng, count = np.random.default_rng(4), 1500
    sent = rng.choice([-1, 1], (count, 2)) @ [1, 1j]
    noise = rng.normal(size=(count, 2)) @ [1, 1j]

    @cache
    def received(channel: tuple[float, ...], snr_db: int) -> Array:
        clean = np.convolve(sent, channel)[:count]
        return clean + noise * np.linalg.norm(channel) / 10 ** (snr_db / 20)

    def wrong(y: Array) -> float:
        decided = np.sign(y.real) + 1j * np.sign(y.imag)
        return float(np.mean((decided != sent[: len(y)])[900:]))

    def draw(channel: tuple[float, ...], snr_db: int, length: int) -> str:
        x = received(channel, snr_db)
        y = dsp.equalize(x, sent[:900], length, delay=length // 4).y.values
        before.line(*eye_traces(x[-70:], 17), "red", lw=0.6)
        after.line(*eye_traces(y[-70:], 17), "blue", lw=0.6)
        return (
            f"Wrong symbols after training: {wrong(x):.1%} as received, {wrong(y):.1%} equalised."
        )

    channels = [(1, 0.5, 0.5), (1, 0.2, -0.2), (1,), (1, 0.95)]
    controls = {
        "channel": choice("channel", {str(list(taps)): taps for taps in channels}),
        "snr_db": slider("SNR (dB)", 6, 40, 30),
        "length": slider("taps N", 1, 21, 11),
    }
    return Explorer(draw, [[before, after]], controls, row_height=260)
