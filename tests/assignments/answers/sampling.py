"""Answers to the sampling assignment. Each wrong one comes with words that its feedback holds."""

import numpy as np

from solutions.variants.sampling import log_of_the_machine

MYSTERIES = {
    "sampling-first": lambda: log_of_the_machine(3730, 1000, np.random.default_rng(1000)),
    "sampling-second": lambda: log_of_the_machine(3730, 1300, np.random.default_rng(1300)),
}

TONE = "def apparent_tone(f, phase, fs):\n    "
SINC = "def interpolate(x, fs, t0, t):\n    "
CONVERT = "def convert(v, bits, low, high):\n    step = (high - low) / 2**bits\n    "
RATE = "def hold_rate(f, droop_db, image_db):\n    "
GAIN = "def best_gain(x, bits):\n    "

RIGHT = {
    "fold": {
        "array of floats": "apparent = np.array([2.5e3, 1.9e3, 1.7e3, 800])\nnyquist_rate = 2.8e3",
    },
    "machine": {"read a little off": "seen = (271.5, 168)\nwhine = 3730.0"},
    "tone": {
        "modulo, with a positive phase": TONE
        + """f %= fs
    return [f, phase] if f <= fs / 2 else [fs - f, 2 * np.pi - phase]""",
    },
    "sinc": {
        "loops and a list": SINC
        + "return [sum(v * np.sinc((s - t0) * fs - n) for n, v in enumerate(x)) for s in t]",
    },
    "converter": {
        "digitize": CONVERT
        + """codes = np.digitize(v, low + step * np.arange(1, 2**bits))
    return list(codes), [low + step * c + step / 2 for c in codes]""",
    },
    "rate": {
        "a grid of rates": RATE
        + """fs = f * np.geomspace(2, 400, 500)
    tone, image = 20 * np.log10(np.sinc([f / fs, 1 - f / fs]))
    return fs[(-tone <= droop_db) & (tone - image >= image_db)][0]""",
        "closed form and a root finder": RATE
        + """from scipy.optimize import brentq
    ratio = brentq(lambda r: np.sinc(r) - 10 ** (-droop_db / 20), 0, 0.5)
    return f * max(1 / ratio, 1 + 10 ** (image_db / 20))""",
    },
    "level": {
        "steps of half a decibel from the rms": GAIN
        + """gains = 10 ** (np.arange(-40, 0, 0.5) / 20) / np.std(x)
    return gains[np.argmax([dsp.snr_db(g * x, dsp.quantize(g * x, bits)) for g in gains])]""",
    },
}

WRONG = {
    "fold": {
        "modulo fs": ("apparent = [2500, 4100, 1700, 5200]\nnyquist_rate = 2800", "folds back"),
        "modulo fs/2": ("apparent = [2500, 1100, 1700, 2200]\nnyquist_rate = 2800", "mirrored"),
        "signed": ("apparent = [2500, -1900, 1700, -800]\nnyquist_rate = 2800", "no sign"),
        "higher factor": ("apparent = [2500, 1900, 1700, 800]\nnyquist_rate = 2200", "neither"),
    },
    "machine": {
        "trusts one logger": ("seen = [270, 170]\nwhine = 270", "both loggers"),
        "unfolds once": ("seen = [270, 170]\nwhine = 730", "not the second"),
    },
    "tone": {
        "keeps the phase": (TONE + "return abs(f - fs * round(f / fs)), phase", "change sides"),
        "folds only once": (
            TONE + "return (f, phase) if f <= fs / 2 else (fs - f, -phase)",
            "the frequency for",
        ),
        "library": (TONE + "return dsp.alias(f, fs), phase", "ready-made"),
    },
    "sinc": {
        "extra pi": (
            SINC + "return np.sinc(np.pi * ((t[:, None] - t0) * fs - np.arange(len(x)))) @ x",
            "already holds",
        ),
        "seconds": (
            SINC + "return np.sinc(t[:, None] - t0 - np.arange(len(x)) / fs) @ x",
            "sampling periods",
        ),
        "no t0": (SINC + "return np.sinc(t[:, None] * fs - np.arange(len(x))) @ x", "ignores t0"),
        "constant": (SINC + "return [2.970892, 3.0, 1.920675]", "has 3 values"),
        "library": (SINC + "return dsp.reconstruct(x, t - t0, fs)", "ready-made"),
    },
    "converter": {
        "rounds": (
            CONVERT + "c = np.clip(np.round((v - low) / step), 0, 2**bits - 1)\n    return c, c",
            "nearest edge",
        ),
        "never clips": (
            CONVERT + "c = (v - low) // step\n    return c, low + (c + 0.5) * step",
            "outside the range",
        ),
    },
    "rate": {
        "images only": (RATE + "return f * (1 + 10 ** (image_db / 20))", "droop too much"),
        "10 log for 20 log": (RATE + "return f * (1 + 10 ** (image_db / 10))", "5 % faster"),
        "constant": (RATE + "return 11100", "too strong"),
    },
    "level": {
        "peak at full scale": (GAIN + "return 1 / np.abs(x).max()", "clipping pays"),
        "a fixed range of gains": (
            GAIN
            + """gains = np.geomspace(1, 30, 80)
    return max(gains, key=lambda g: dsp.snr_db(g * x, dsp.quantize(g * x, bits)))""",
            "with a peak of",
        ),
    },
}
