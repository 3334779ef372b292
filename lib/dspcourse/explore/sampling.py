"""Explorers for lessons 00, 03 and 04: tones, sampling, reconstruction and quantisation."""

from __future__ import annotations

from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = [
    "aliasing",
    "hold_spectrum",
    "phasor",
    "quantization",
    "reconstruction",
    "spectral_copies",
    "tone",
]

AUDIO_RATE = 16000


def _beep(f: float, amplitude: float = 1, phase: float = 0) -> dsp.Signal:
    """Return a second of a tone, faded in and out so that it does not click."""

    def wave(t: Array) -> Array:
        fade = np.minimum(1, 50 * np.minimum(t, 1 - t))
        return 0.5 * fade * amplitude * np.cos(2 * np.pi * f * t + phase)

    return dsp.sample(wave, AUDIO_RATE, AUDIO_RATE)


def tone() -> Explorer:
    """See and hear what a sinusoid's frequency, amplitude and phase each do."""
    time = Panel("time (ms)", "amplitude", xlim=(0, 10), ylim=(-1.1, 1.1))
    t = np.linspace(0, 0.01, 600)

    def draw(f: int, amplitude: float, degrees: int) -> str:
        time.line(1000 * t, amplitude * np.cos(2 * np.pi * f * t + np.radians(degrees)))
        return f"One cycle lasts {1000 / f:.2f} ms."

    controls = {
        "f": slider("frequency (Hz)", 110, 880, 220, step=5),
        "amplitude": slider("amplitude", 0, 1, 0.8, step=0.05),
        "degrees": slider("phase (degrees)", -180, 180, 0, step=5),
    }
    sounds = {"Play": lambda f, amplitude, degrees: _beep(f, amplitude, np.radians(degrees))}
    return Explorer(draw, [time], controls, sounds)


def phasor() -> Explorer:
    """Watch the powers of a complex number turn, and their shadows trace a cosine and a sine."""
    plane = Panel("real part", "imaginary part", (-1.7, 1.7), (-1.7, 1.7), equal=True, width=0.7)
    time = Panel("n (samples)", "value", (-0.5, 16.5), (-1.7, 1.7), xscale="integer")
    n, circle = np.arange(17), np.exp(2j * np.pi * np.linspace(0, 1, 100))

    def draw(radius: float, degrees: int) -> str:
        powers = (radius * np.exp(1j * np.radians(degrees))) ** n
        plane.line(circle.real, circle.imag, "grey", lw=1)
        plane.points(powers.real, powers.imag, "green", "zⁿ", ls="-", lw=0.7)
        plane.line([0, powers[1].real], [0, powers[1].imag], "black", "z")
        time.stems(n, powers.real, "blue", "real part")
        time.points(n, powers.imag, "orange", "imaginary part", marker="s")
        return f"Each step turns by {np.radians(degrees):.2f} rad and scales by {radius:.2f}."

    controls = {
        "radius": slider("length of z", 0.7, 1.03, 1.0, step=0.01),
        "degrees": slider("angle of z (degrees)", -180, 180, 30, step=5),
    }
    return Explorer(draw, [[plane, time]], controls, row_height=300)


def aliasing() -> Explorer:
    """Raise a tone past half the sampling rate and watch its samples tell of a lower one."""
    time = Panel("time (ms)", "amplitude", xlim=(0, 10), ylim=(-1.2, 1.2))
    fold = Panel("true frequency (Hz)", "apparent (Hz)", xlim=(0, 3000), ylim=(-60, 1600))
    t, every_f = np.linspace(0, 0.01, 900), np.linspace(0, 3000, 601)

    def draw(f: int, fs: int) -> str:
        apparent = dsp.alias(f, fs)
        x = dsp.sample(lambda t: np.cos(2 * np.pi * f * t), fs, fs // 100 + 1)
        time.line(1000 * t, np.cos(2 * np.pi * f * t), "sky", "true tone", lw=1)
        time.line(1000 * t, np.cos(2 * np.pi * apparent * t), "red", "slowest tone that fits")
        time.stems(1000 * x.t, x, "black", "samples")
        fold.span(0, fs / 2, "green", "below fs/2")
        fold.line(every_f, dsp.alias(every_f, fs), "grey")
        fold.points(f, apparent, "red", "this tone", ms=9)
        return f"{f} Hz sampled at {fs} Hz appears at {apparent:.0f} Hz."

    controls = {
        "f": slider("tone (Hz)", 0, 3000, 700, step=10),
        "fs": slider("sampling rate (Hz)", 500, 3000, 1000, step=100),
    }
    sounds = {
        "Play the true tone": lambda f, fs: _beep(f),
        "Play the samples": lambda f, fs: _beep(float(dsp.alias(f, fs))),
    }
    return Explorer(draw, [time, fold], controls, sounds, row_height=200)


def spectral_copies() -> Explorer:
    """Lower the sampling rate until the copies of a spectrum collide, then add a guard filter."""
    analog = Panel("frequency (kHz)", "Xc(f)", (-12, 12), (0, 1.15), "Before sampling")
    sampled = Panel("frequency (kHz)", "Xs(f) / fs", (-12, 12), (0, 2.15), "After sampling")
    f = np.linspace(-12, 12, 1201) + 1e-9  # off the guard filter's edge, where copies would meet

    def triangle(f: Array) -> Array:
        return np.maximum(0, 1 - np.abs(f) / 4)

    def draw(fs: float, guard: bool) -> str:
        def admitted(f: Array) -> Array:
            return triangle(f) * (np.abs(f) < fs / 2) if guard else triangle(f)

        analog.line(f, triangle(f), "grey", "the signal", ls="--")
        analog.fill(f, 0, admitted(f), "blue", "what reaches the sampler")
        sampled.span(-fs / 2, fs / 2, "green", "−fs/2 to fs/2")
        for k in range(-6, 7):
            near = f[np.abs(f - k * fs) <= 4.02]
            sampled.line(near, admitted(near - k * fs), "orange", "" if k else "copies", lw=1)
        sampled.line(f, dsp.sampled_spectrum(admitted, f, fs, copies=3) / fs, "blue", "their sum")
        if fs >= 8:
            return "The copies stay apart: nothing is lost."
        if guard:
            return f"Everything above {fs / 2:g} kHz is removed; everything below is intact."
        spoilt = f"everything above {fs - 4:g} kHz" if fs > 4 else "every frequency"
        return f"The copies overlap: {spoilt} is spoilt."

    controls = {
        "fs": slider("sampling rate (kHz)", 2.5, 12, 10, step=0.25),
        "guard": toggle("guard filter at fs/2"),
    }
    return Explorer(draw, [analog, sampled], controls, row_height=210)


def reconstruction() -> Explorer:
    """Rebuild a tone from its samples with each kind of pulse, and compare the errors."""
    time = Panel("time (ms)", "amplitude", xlim=(0, 12), ylim=(-1.6, 1.6))
    error = Panel("time (ms)", "error", xlim=(0, 12))
    fs, t = 1000, np.linspace(0, 0.012, 481)

    def samples(f: int, length: int, start: int) -> dsp.Signal:
        return dsp.sample(lambda t: np.sin(2 * np.pi * f * t), fs, length, start)

    def draw(f: int, method: str) -> str:
        x, true = samples(f, 173, start=-80), np.sin(2 * np.pi * f * t)
        y = dsp.reconstruct(x, t, method=method)
        time.ylim = (-3.2, 3.2) if method == "foh" else (-1.3, 1.3)
        error.ylim = (-4.2, 4.2) if method == "foh" else (-2.1, 2.1)
        time.line(1000 * t, true, "grey", "original", ls="--", lw=1)
        if method != "spline":
            pulse = dsp.reconstruct(x[6:7], t, method=method)
            time.fill(1000 * t, 0, pulse, "orange", "the pulse of sample 6")
        time.line(1000 * t, y, "blue", "rebuilt")
        time.points(1000 * x[0:13].t, x[0:13], "black", "samples")
        error.line(1000 * t, y - true, "red")
        return f"{fs / f:.1f} samples a cycle. Largest error {np.abs(y - true).max():.2f}."

    def rebuilt(f: int, method: str) -> dsp.Signal:
        times = np.arange(AUDIO_RATE // 10) / AUDIO_RATE  # whole cycles of every f on the slider
        y = dsp.reconstruct(samples(f, 2100, start=-1000), times, method=method)
        return dsp.Signal(0.3 * np.tile(y, 10), fs=AUDIO_RATE)

    methods = {
        "zero-order hold": "zoh",
        "first-order hold": "foh",
        "straight lines": "linear",
        "cubic spline": "spline",
        "sinc": "sinc",
    }
    controls = {
        "f": slider("tone (Hz)", 20, 450, 210, step=10),
        "method": choice("pulse", methods),
    }
    return Explorer(draw, [time, error], controls, {"Play": rebuilt}, row_height=200)


def hold_spectrum() -> Explorer:
    """See the droop and the images that a zero-order hold leaves of one tone at 8 kHz."""
    panel = Panel("frequency (kHz)", "amplitude", xlim=(0, 24), ylim=(0, 1.1))
    fs, every_f = 8000, np.linspace(0, 24000, 601)

    def lines(f: int, smooth: bool) -> tuple[Array, Array]:
        frequencies = np.array([f, fs - f, fs + f, 2 * fs - f, 2 * fs + f, 3 * fs - f])
        gain = np.abs(np.sinc(frequencies / fs))
        ideal_smoother = (frequencies < fs / 2) / gain
        return frequencies, gain * ideal_smoother if smooth else gain

    def draw(f: int, smooth: bool) -> str:
        frequencies, gain = lines(f, smooth)
        panel.span(0, fs / 2000, "green", "below fs/2")
        panel.line(every_f / 1000, np.abs(np.sinc(every_f / fs)), "grey", "|H₀| / T")
        panel.stems(f / 1000, gain[0], "blue", "the tone")
        panel.stems(frequencies[1:] / 1000, gain[1:], "red", "images", marker="s")
        return f"The tone has amplitude {gain[0]:.2f}; its image at {fs - f} Hz has {gain[1]:.2f}."

    def sound(f: int, smooth: bool) -> dsp.Signal:
        frequencies, gain = lines(f, smooth)
        return dsp.sample(
            lambda t: 0.3 * np.sin(2 * np.pi * np.outer(t, frequencies)) @ gain, 48000, 48000
        )

    controls = {
        "f": slider("tone (Hz)", 100, 3900, 1000, step=100),
        "smooth": toggle("ideal smoothing filter"),
    }
    return Explorer(draw, [panel], controls, {"Play": sound}, row_height=260)


def quantization() -> Explorer:
    """Take bits away from real speech, or turn it up until it clips."""
    time = Panel("time (ms)", "amplitude", xlim=(0, 20), ylim=(-1.15, 1.15))
    curve = Panel("input", "output", (-1.3, 1.3), (-1.15, 1.15), width=0.5)
    score = Panel("bits", "SNR (dB)", xlim=(0.5, 12.5), ylim=(-35, 78), xscale="integer")
    speech = dsp.recording("speech-short")
    speech = speech / np.abs(speech).max()
    loudest, sweep = int(np.argmax(np.abs(speech))), np.linspace(-1.3, 1.3, 1000)
    ms = np.arange(321) / 16

    def scaled(level_db: int) -> dsp.Signal:
        return speech * 10 ** (level_db / 20)

    @cache
    def snr(bits: int, level_db: int, kind: str) -> float:
        x = scaled(level_db)
        return dsp.snr_db(x, dsp.quantize(x, bits, kind=kind))

    def draw(bits: int, level_db: int, kind: str) -> str:
        piece = scaled(level_db)[loudest - 160 : loudest + 161]
        reach = 1.15 * max(1, 2 ** np.ceil(level_db / 6))
        time.ylim = (-reach, reach)
        time.line(ms, piece, "sky", "speech", lw=1)
        time.line(
            ms, dsp.quantize(piece, bits, kind=kind), "red", "quantised", lw=1, ds="steps-mid"
        )
        curve.line(sweep, dsp.quantize(sweep, bits, kind=kind), "red", "the quantiser")
        every_b = np.arange(1, 13)
        predicted = dsp.power_db(np.mean(scaled(level_db).values ** 2) * 3 * 4.0**every_b)
        score.line(every_b, predicted, "grey", "if the error has power Δ²/12")
        score.points(bits, snr(bits, level_db, kind), "red", "measured", ms=9)
        return f"{2**bits} levels. SNR over the sentence: {snr(bits, level_db, kind):.1f} dB."

    controls = {
        "bits": slider("bits", 1, 12, 4),
        "level_db": slider("peak level (dB)", -24, 12, 0),
        "kind": choice("quantiser", ["mid-tread", "mid-rise"]),
    }
    sounds = {"Play": lambda bits, level_db, kind: dsp.quantize(scaled(level_db), bits, kind=kind)}
    return Explorer(draw, [[time, curve], score], controls, sounds)
