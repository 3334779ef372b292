"""Explorers for lessons 25 and 25b: touch tones, a noisy link, a jammer and a shared channel."""

from __future__ import annotations

import math

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.applications import dtmf
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = ["antipodal_link", "jammed_link", "shared_channel", "touch_tone_tests"]


def _q(u: float) -> float:
    return math.erfc(u / math.sqrt(2)) / 2


def touch_tone_tests() -> Explorer:
    """See three of the touch-tone decoder's tests pass or fail, for a key and for impostors."""
    purity = Panel("time (ms)", "share of power", (0, 200), (0, 1.1), "Pure?")
    offset = Panel("time (ms)", "frequency error (%)", (0, 200), (-0.4, 10), "In tune?")
    twist = Panel("time (ms)", "column over row (dB)", (0, 200), (-45, 20), "Balanced, steady?")
    fs, t = 8000, np.arange(1600) / 8000
    noise = np.random.default_rng(5).normal(size=len(t))
    played = {
        "tabla": dsp.resample(dsp.recording("tabla")[26460:44100], fs, 44100).values[200:],
        "speech": dsp.resample(dsp.recording("speech-short"), 1, 2).values[14500:],
    }

    def line(source: str, percent: float, snr_db: int) -> dsp.Signal:
        warped = t * (1 + percent / 100)
        if source in played:
            x = np.interp(warped * fs, np.arange(2000), played[source][:2000])
        else:
            x = np.sin(2 * np.pi * np.outer(warped, [770, 1336])).sum(axis=1) * (
                abs(t - 0.1) < 0.04
            )
        x = 0.4 * x / np.abs(x).max()
        return dsp.Signal(x + noise * x[x != 0].std() / 10 ** (snr_db / 20), fs=fs)

    def draw(source: str, percent: float, snr_db: int) -> str:
        x = line(source, percent, snr_db)
        _, share, twist_db, error = dtmf.measure_frames(x.values, fs)
        ms, pure = 5 * np.arange(len(share)) + 2.5, share >= dtmf.PURITY
        offset.ylim = (-0.4, 10) if error.max() < 0.1 else (-0.6, 15)
        for panel, values, low, high in [
            (purity, share, dtmf.PURITY, 1.1),
            (offset, 100 * error, 0, 100 * dtmf.TOLERANCE),
            (twist, twist_db, -dtmf.TWIST_DB, dtmf.TWIST_DB),
        ]:
            panel.fill([0, 200], low, high, "green", "allowed" if panel is purity else "")
            panel.points(ms, values, "grey", ms=3)
            panel.points(ms[pure], values[pure], "blue", "pure frames" if panel is offset else "")
        keys = dtmf.dtmf_decode(x.values, fs)
        return f"{pure.sum()} pure frames. " + (f"Heard: {keys}" if keys else "No key is heard.")

    controls = {
        "source": choice("sound", ["key 5", "speech", "tabla"]),
        "percent": slider("mistuning (%)", -4, 4, 0.0, step=0.25),
        "snr_db": slider("SNR (dB)", 0, 40, 30),
    }
    return Explorer(draw, [[purity, offset, twist]], controls, {"Play": line}, row_height=260)


def antipodal_link() -> Explorer:
    """Bury bits in noise, and dig them out again by adding up more samples of each."""
    wave = Panel("time (bits)", "received", (0, 8), (-11, 11))
    sums = Panel("z / M", "share of bits")
    rng = np.random.default_rng(6)
    b, noise = rng.choice([-1, 1], 4000), np.sqrt(3) * rng.uniform(-1, 1, (4000, 64))
    totals = np.cumsum(noise, axis=1)

    def draw(M: int, power: int) -> str:
        z = b + np.sqrt(power) * totals[:, M - 1] / M
        shown = b[:8, None] + np.sqrt(power) * noise[:8, :M]
        wave.points((np.arange(8 * M) + 0.5) / M, shown.ravel(), "sky", "samples", ms=3)
        wave.line(np.arange(9), np.r_[b[:8], b[7]], "black", "sent", ds="steps-post")
        wave.points(np.arange(8) + 0.5, z[:8], "red", "mean of a bit", marker="D")
        reach, tallest = next(r for r in (2, 4, 7, 11) if r >= np.abs(z).max()), 0.0
        edges = np.linspace(-reach, reach, 57)
        for bit, color, label in [(-1, "orange", "−1 sent"), (1, "blue", "+1 sent")]:
            share = np.histogram(z[b == bit], edges)[0] / len(b)
            sums.line(edges, np.r_[share, 0], color, label, ds="steps-post")
            tallest = max(tallest, share.max())
        sums.vline(0)
        sums.xlim = (-reach, reach)
        sums.ylim = (0, next(top for top in (0.04, 0.08, 0.16) if top > tallest))
        rate, theory = np.mean(np.sign(z) != b), _q(math.sqrt(M / power))
        return f"M / P = {M / power:.2f}. Wrong: {rate:.2%} of 4,000 bits; Q gives {theory:.2%}."

    controls = {
        "M": slider("samples a bit, M", 1, 64, 16),
        "power": slider("noise power P", 1, 30, 8),
    }
    return Explorer(draw, [[wave, sums]], controls, row_height=280)


def jammed_link() -> Explorer:
    """Aim a tone at a link, and see what the receiver's chips do to it."""
    air = Panel("ω (rad/sample)", "density (dB)", (-0.1, np.pi), (-30, 50), "On the air", "pi")
    after = Panel(
        "ω (rad/sample)", "density (dB)", (-0.1, np.pi), (-30, 50), "In the receiver", "pi"
    )
    rng, n = np.random.default_rng(7), np.arange(60_000)
    bits, random_chips = rng.choice([-1, 1], len(n)), rng.choice([-1, 1], len(n))

    def density(x: Array) -> tuple[Array, Array]:
        pieces = x[:8192].reshape(-1, 512) * dsp.window("hann", 512)
        power = np.mean(np.abs(np.fft.rfft(pieces)) ** 2, axis=0) / (512 * 3 / 8)
        return np.linspace(0, np.pi, 257), dsp.power_db(power, floor=-30)

    def draw(spread: bool, M: int, amplitude: float, omega: float) -> str:
        chips = random_chips if spread else np.ones(len(n))
        data, jammer = bits[n // M], amplitude * np.sin(omega * n)
        for panel, signal, tone in [(air, data * chips, jammer), (after, data, jammer * chips)]:
            panel.line(*density(tone), "red", "jammer", lw=1.2)
            panel.line(*density(signal), "blue", "signal", lw=1)
        count = len(n) // M
        z = (data + jammer * chips)[: count * M].reshape(count, M).sum(axis=1)
        return f"{np.sum(np.sign(z) != bits[:count])} of {count} bits are wrong."

    controls = {
        "spread": toggle("spread with chips", True),
        "M": slider("samples a bit, M", 10, 200, 100, step=10),
        "amplitude": slider("jammer's amplitude A", 1, 12, 4.0, step=0.5),
        "omega": slider("jammer's ω₀", 0.02, 3, 0.02, step=0.02),
    }
    return Explorer(draw, [[air, after]], controls, row_height=260)


def shared_channel() -> Explorer:
    """Add users to one channel, and slide the first user's chips along it to find their start."""
    search = Panel(
        "lag (samples)", "correlation ÷ M", (-100, 100), (-2.6, 2.6), "Finding the start"
    )
    sums = Panel("bit number", "z / M, times the bit sent", (0, 200), (-2.6, 4.6), "Deciding")
    rng, count, most = np.random.default_rng(8), 200, 256
    chips = rng.choice(np.array([-1, 1], np.int8), (30, count, most))
    bits = rng.choice(np.array([-1, 1], np.int8), (30, count, 1))
    bits[0, 10] = 1  # the first user's known bit
    sent = bits * chips

    def draw(users: int, M: int, louder_db: int) -> str:
        r = sent[0, :, :M] + 10 ** (louder_db / 20) * sent[1:users, :, :M].sum(axis=0)
        z = np.mean(r * chips[0, :, :M], axis=1) * bits[0, :, 0]
        around = r.ravel()[10 * M - 100 : 11 * M + 100]
        correlation = np.correlate(around, chips[0, 10, :M]) / M
        reach = max(
            1.5, 3 * 2 ** np.ceil(np.log2(max(np.abs(z - 1).max(), np.abs(correlation).max()) / 3))
        )
        search.ylim, sums.ylim = (-reach, reach), (1 - reach, 1 + reach)
        search.line(np.arange(-100, 101), correlation, "blue", lw=0.8)
        search.points(0, correlation[100], "orange", "the true start", ms=7)
        sums.hline(0)
        sums.points(np.flatnonzero(z > 0), z[z > 0], "blue", "right", ms=3)
        sums.points(np.flatnonzero(z <= 0), z[z <= 0], "red", "wrong", marker="x")
        return f"{np.sum(z <= 0)} of the first user's {count} bits are wrong."

    controls = {
        "users": slider("users", 2, 30, 4),
        "M": slider("chips a bit, M", 16, most, 128, step=16),
        "louder_db": slider("others louder by (dB)", 0, 20, 0),
    }
    return Explorer(draw, [[search, sums]], controls, row_height=270)
