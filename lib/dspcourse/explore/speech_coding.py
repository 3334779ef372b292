"""Explorers for lessons 24 and 24b: companding, predictive coders and the vocoder."""

from __future__ import annotations

from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.applications.vocoder import PERIODS
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = ["companding", "delta_modulation", "lpc_envelope", "step_adaptation", "vocoder_voice"]

FS = 8000


@cache
def _speech() -> dsp.Signal:
    """Return the lessons' sentence: at the telephone's rate, with no offset and a peak of 0.9."""
    x = dsp.resample(dsp.recording("speech-short"), 1, 2)
    x = x - x.values.mean()
    return 0.9 * x / np.abs(x).max()


def companding() -> Explorer:
    """Bend a quantiser's steps, and see its SNR depend less on how loudly one speaks."""
    curve = Panel("input", "compressed", (-1, 1), (-1.05, 1.05), width=0.6)
    score = Panel("peak level (dB)", "SNR (dB)", (-50, 0), (-44, 46))
    levels, sweep = np.arange(-50, 1, 5), np.linspace(-1, 1, 801)
    piece = _speech().values[2000:22000:7] / 0.9

    def coded(x: Array, bits: int, mu: int) -> dsp.Signal:
        y = dsp.quantize(dsp.compress(x, strength=mu), bits, kind="mid-rise")
        return dsp.expand(y, strength=mu)

    @cache
    def snr(bits: int, mu: int) -> list[float]:
        return [dsp.snr_db(x, coded(x, bits, mu)) for x in np.outer(10 ** (levels / 20), piece)]

    def draw(mu: int, bits: int) -> str:
        curve.line(sweep, dsp.compress(sweep, "A"), "orange", "A-law", lw=1)
        curve.line(sweep, dsp.compress(sweep, strength=mu), "blue", "μ-law")
        score.line(levels, snr(bits, 0), "grey", "even steps", marker="s", ms=4)
        score.line(levels, snr(bits, mu), "blue", "μ-law", marker="o", ms=4)
        loud, quiet = (snr(bits, mu)[i] - snr(bits, 0)[i] for i in (-1, 2))
        return f"Against even steps: {loud:+.1f} dB at full level, {quiet:+.1f} dB at −40 dB."

    def quiet_voice(mu: int, bits: int) -> dsp.Signal:
        return dsp.Signal(30 * coded(_speech().values / 30, bits, mu), fs=FS)

    controls = {"mu": slider("μ", 0, 1000, 255, step=5), "bits": slider("bits", 4, 8, 8)}
    sounds = {"Play a quiet voice, turned up afterwards": quiet_voice}
    return Explorer(draw, [[curve, score]], controls, sounds, row_height=280)


def step_adaptation() -> Explorer:
    """Code the start of a word with a fixed step and with an adaptive one, loudly and softly."""
    wave = Panel("time (ms)", "amplitude ÷ level", (0, 100), (-1.1, 1.1))
    error = Panel("time (ms)", "error ÷ level", (0, 100))
    piece, ms = _speech()[4500:5300].values, np.arange(800) / 8

    def coded(x: Array, coder: str, bits: int, level_db: int) -> Array:
        level, step = 10 ** (level_db / 20), 0.5 / 2**bits
        if coder == "dpcm":
            codes = dsp.dpcm_encode(level * x, bits, step, [1, -0.85])
            return dsp.dpcm_decode(codes, bits, step, [1, -0.85]).values / level
        shape = (2, 6) if coder == "adpcm" else (0, 0)
        codes = dsp.adpcm_encode(level * x, bits, *shape)
        return dsp.adpcm_decode(codes, bits, *shape).values / level

    def draw(coder: str, bits: int, level_db: int) -> str:
        y = coded(piece, coder, bits, level_db)
        reach = 0.5 if np.abs(y - piece).max() < 0.5 else 1.0
        error.ylim = (-reach, reach)
        wave.ylim = (-1.1, 1.1) if np.abs(y).max() < 1.1 else (-1.6, 1.6)
        wave.line(ms, piece, "orange", "speech", lw=2)
        wave.line(ms, y, "blue", "decoded", lw=0.7)
        error.line(ms, y - piece, "red", lw=0.7)
        return f"{8 * bits} kbit/s. SNR over this piece: {dsp.snr_db(piece, y):.1f} dB."

    coders = {"DPCM, fixed step": "dpcm", "adaptive step alone": "jayant", "ADPCM": "adpcm"}
    controls = {
        "coder": choice("coder", coders),
        "bits": slider("bits", 2, 4, 4),
        "level_db": slider("level (dB)", -20, 0, 0),
    }
    sounds = {"Play": lambda **values: dsp.Signal(coded(_speech().values, **values), fs=FS)}
    return Explorer(draw, [wave, error], controls, sounds, row_height=190)


def delta_modulation() -> Explorer:
    """Find the step between slope overload and granular noise, or let the coder find it."""
    wave = Panel("time (ms)", "amplitude", (0, 15), (-1.4, 1.4))
    error = Panel("time (ms)", "error", (0, 15), (-1.4, 1.4))
    fast = dsp.resample(_speech(), 6, 1).values
    piece, ms = fast[6 * 5380 :][:720], np.arange(720) / 48

    def coded(x: Array, method: str, step: float, smooth: int = 1) -> dsp.Signal:
        codes = dsp.delta_encode(x, step, method, span=0.2 / step + 1)
        return dsp.delta_decode(codes, step, method, span=0.2 / step + 1, smooth=smooth, fs=6 * FS)

    def draw(method: str, step: float) -> str:
        y = coded(piece, method, step).values
        wave.line(ms, piece, "orange", "speech", lw=2)
        wave.line(ms, y, "blue", "staircase", lw=0.8, ds="steps-post")
        error.line(ms, y - piece, "red", lw=0.7)
        return f"48 kbit/s. SNR over this piece, before smoothing: {dsp.snr_db(piece, y):.1f} dB."

    controls = {
        "method": choice("step rule", ["fixed", "adaptive", "cvsd"]),
        "step": slider("(smallest) step", 0.005, 0.3, 0.02, step=0.005),
    }
    sounds = {"Play": lambda method, step: coded(fast, method, step, smooth=7)}
    return Explorer(draw, [wave, error], controls, sounds, row_height=190)


def lpc_envelope() -> Explorer:
    """Fit more and more poles to one frame of speech, anywhere in the sentence."""
    wave = Panel("time (ms)", "amplitude ÷ peak", (0, 40), (-1.3, 1.3))
    spectrum = Panel("frequency (Hz)", "magnitude (dB)", (0, FS / 2), (-55, 42))
    w, f, ms = dsp.window("hann", 320), np.fft.rfftfreq(1024, 1 / FS), np.arange(320) / 8

    def draw(order: int, seconds: float) -> str:
        frame = _speech().values[round(seconds * FS) :][:320]
        frame = frame / np.abs(frame).max()
        a, gain, _ = dsp.lpc(w * frame, order)
        residual = np.convolve(frame, a, "valid")
        envelope = dsp.amplitude_db(gain / np.fft.rfft(a, 1024))
        reach = 1.3 * np.ceil(max(np.abs(residual).max() / 1.3, 1))
        wave.ylim = (-reach, reach)
        spectrum.ylim = (-55, 42) if envelope.max() < 42 else (-55, 60)
        wave.line(ms, frame, "sky", "speech", lw=1)
        wave.line(ms[order:], residual, "red", "residual", lw=0.8)
        spectrum.line(f, dsp.amplitude_db(np.fft.rfft(w * frame, 1024), -55), "sky", "frame", lw=1)
        spectrum.line(f, envelope, "black", "G / |A|")
        period = dsp.pitch(frame, FS).period
        voice = f"Voiced at {FS / period:.0f} Hz" if period else "Unvoiced"
        gain_db = dsp.amplitude_db(np.linalg.norm(w * frame) / gain)
        return f"{voice}. The prediction gain is {gain_db:.1f} dB."

    controls = {
        "order": slider("order p", 1, 120, 2),
        "seconds": slider("frame at (s)", 0.3, 2.7, 1.88, step=0.02),
    }
    return Explorer(draw, [wave, spectrum], controls, row_height=210)


def vocoder_voice() -> Explorer:
    """Edit the vocoder's codes on their way: another pitch, another speed, a robot, a whisper."""
    track = Panel("time (s)", "pitch (Hz); 0 is hiss", (0, 6), (-15, 350))
    codes = dsp.vocoder_encode(_speech())
    per_semitone = np.log(2) / 12 / np.log(PERIODS[1] / PERIODS[0])

    def edited(source: str, semitones: int, speed: float) -> Array:
        rows = codes[np.arange(0, len(codes) - 0.5, speed).astype(int)]
        if source != "as spoken":
            rows[:, 0], rows[:, 1] = source == "one note", 47
        rows[:, 1] = np.clip(rows[:, 1] - round(semitones * per_semitone), 0, 63)
        return rows

    def pitches(rows: Array) -> tuple[Array, Array]:
        return 0.02 * np.arange(len(rows)), rows[:, 0] * FS / PERIODS[rows[:, 1]]

    def draw(source: str, semitones: int, speed: float) -> str:
        rows = edited(source, semitones, speed)
        track.points(*pitches(codes), "grey", "encoded", ms=6)
        track.points(*pitches(rows), "blue", "decoded", ms=3)
        return f"{len(rows)} frames, {rows[:, 0].sum()} of them voiced. No filter was changed."

    controls = {
        "source": choice("source", ["as spoken", "one note", "hiss alone"]),
        "semitones": slider("pitch shift (semitones)", -3, 18, 0),
        "speed": slider("speed", 0.5, 2, 1.0, step=0.1),
    }
    sounds = {"Play": lambda **values: dsp.vocoder_decode(edited(**values))}
    return Explorer(draw, [track], controls, sounds, row_height=250)
