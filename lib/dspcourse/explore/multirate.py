"""Explorers for lessons 07 and 08: aliasing, imaging, rate changes and polyphase filters."""

from __future__ import annotations

from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = [
    "downsampling",
    "interpolation_filters",
    "polyphase_branches",
    "polyphase_products",
    "rate_change",
]


def _levels(x: Array, segment: int) -> Array:
    """Return the power at each frequency from 0 to fs/2 in dB, averaged over tapered pieces."""
    pieces = x[: len(x) // segment * segment].reshape(-1, segment) * np.blackman(segment)
    return dsp.power_db(np.mean(np.abs(np.fft.rfft(pieces) / segment) ** 2, axis=0))


def downsampling() -> Explorer:
    """Keep every Mth sample and watch the spectrum stretch until its copies collide."""
    two_turns = (-2 * np.pi, 2 * np.pi)
    before = Panel("ω (rad/sample)", "X", two_turns, (0, 1.1), "Before", xscale="pi")
    after = Panel("ω (rad/sample)", "Y", two_turns, (0, 1.1), "After", xscale="pi")
    omega = np.linspace(-2 * np.pi, 2 * np.pi, 721) + 1e-9  # off the filter's edge

    def draw(M: int, edge: float, lowpass: bool) -> str:
        def triangle(omega: Array, cutoff: float) -> Array:
            distance = np.abs((omega + np.pi) % (2 * np.pi) - np.pi)
            return np.maximum(0, 1 - distance / (edge * np.pi)) * (distance < cutoff)

        cutoff = np.pi / M if lowpass else np.inf
        before.span(-np.pi / M, np.pi / M, "green", "−π/M to π/M")
        before.line(omega, triangle(omega, np.inf), "grey", "the signal", ls="--")
        before.line(omega, triangle(omega, cutoff), "blue", "what is downsampled")
        copies = [triangle((omega - 2 * np.pi * k) / M, cutoff) / M for k in range(M)]
        after.span(-np.pi, np.pi, "green", "−π to π")
        for k, copy in enumerate(copies):
            after.line(omega, copy, "orange", "" if k else "stretched copies", lw=1)
        after.line(omega, np.sum(copies, axis=0), "blue", "their sum")
        if M * edge <= 1 + 1e-9:
            return f"The band edge moves from {edge:.2f}π to {M * edge:.2f}π: nothing is lost."
        if lowpass:
            return f"The filter removes what lies above π/{M}. The rest is intact."
        return f"The band edge would move to {M * edge:.2f}π, beyond π: the copies overlap."

    controls = {
        "M": slider("factor M", 1, 6, 2),
        "edge": slider("band edge (× π)", 0.1, 0.9, 0.3, step=0.05),
        "lowpass": toggle("lowpass at π/M first"),
    }
    return Explorer(draw, [before, after], controls, row_height=200)


def interpolation_filters() -> Explorer:
    """Upsample real speech, then fill the zeros with better and better filters."""
    time = Panel("time (ms)", "amplitude", xlim=(-0.1, 5.1), ylim=(-1.1, 1.1))
    spectrum = Panel("frequency (kHz)", "level (dB)", xlim=(0, 12), ylim=(-150, -20))
    speech = dsp.resample(dsp.recording("speech-short"), 1, 4)
    speech = 0.9 * speech / np.abs(speech).max()
    loudest = int(np.argmax(np.abs(speech)))
    piece = speech[loudest - 640 : loudest + 640].shift(10 - loudest)

    @cache
    def kernel(L: int, method: str) -> dsp.Signal:
        n = np.arange(1 - L, L)
        return {
            "none": dsp.Signal([1]),
            "hold": dsp.Signal(np.ones(L)),
            "lines": dsp.Signal(1 - np.abs(n) / L, start=1 - L),
            "sinc": dsp.resampling_filter(L, 1),
        }[method]

    def draw(L: int, method: str) -> str:
        y = dsp.resample(piece, L, 1, kernel(L, method))
        shown, old = y[0 : 20 * L + 1], piece[0:21]
        time.stems(1000 * shown.t, shown, "blue", "output", ms=3)
        time.points(1000 * old.t, old, "black", "input", mfc="none", ms=8)
        level = _levels(y.values, 128 * L)
        f = np.linspace(0, 2 * L, len(level))
        spectrum.span(0, 2, "green", "the input's band")
        spectrum.line(f, np.maximum(level, -146), "blue", "output", lw=1)
        power = 10 ** (level / 10)
        ratio = dsp.power_db(power[f < 2].sum() / power[f > 2].sum())
        return f"4 kHz becomes {4 * L} kHz. Speech over images: {round(float(ratio))} dB."

    methods = {"none": "none", "hold": "hold", "straight lines": "lines", "tapered sinc": "sinc"}
    controls = {"L": slider("factor L", 2, 6, 4), "method": choice("filter", methods)}
    sounds = {"Play": lambda L, method: dsp.resample(speech, L, 1, kernel(L, method))}
    return Explorer(draw, [time, spectrum], controls, sounds, row_height=200)


def rate_change() -> Explorer:
    """Follow two tones through upsampling, one lowpass and downsampling."""
    middle = Panel("frequency (kHz)", "amplitude", (0, 20), (0, 1.2), "Upsampled, with gain L")
    output = Panel("frequency (kHz)", "amplitude", (0, 20), (0, 1.2), "After downsampling")
    fs, tones, sizes = 8.0, np.array([0.7, 3.1]), np.array([1.0, 0.6])

    def lines(L: int, M: int, rule: str) -> tuple[Array, Array, Array, float]:
        """Return each line's frequency, its size and whether it passes, and the cutoff."""
        f = dsp.alias((tones + fs * np.arange(L)[:, None]).ravel(), L * fs)
        cutoff = L * fs / 2 / {"L": L, "M": M, "both": max(L, M)}[rule]
        return f, np.tile(sizes, L), f < cutoff, cutoff

    def draw(L: int, M: int, rule: str) -> str:
        f, size, passed, cutoff = lines(L, M, rule)
        rate, genuine = fs * L / M, np.arange(2 * L) < 2
        middle.span(0, cutoff, "green", "the filter passes")
        middle.stems(f[genuine], size[genuine], "blue", "the tones")
        middle.stems(f[~genuine], size[~genuine], "red", "images", marker="s")
        right = genuine & (f < rate / 2)
        wrong = passed & ~right
        output.span(0, rate / 2, "green", "below the new fs/2")
        output.line([0, 20], [0, 0], "black", lw=0.6)
        output.stems(f[passed & right], size[passed & right], "blue", "true tones")
        output.stems(dsp.alias(f[wrong], rate), size[wrong], "red", "false tones", marker="s")
        return (
            f"8 kHz becomes {rate:.2f} kHz, through a cutoff of {cutoff:.2f} kHz. "
            f"True tones: {np.sum(passed & right)}. False tones: {wrong.sum()}."
        )

    def sound(L: int, M: int, rule: str) -> dsp.Signal:
        f, size, passed, _ = lines(L, M, rule)
        heard = 1000 * dsp.alias(f, fs * L / M)
        t = np.arange(48000) / 48000
        return dsp.Signal(0.15 * np.sin(2 * np.pi * np.outer(t, heard)) @ (size * passed), fs=48000)

    controls = {
        "L": slider("up by L", 1, 5, 3),
        "M": slider("down by M", 1, 5, 2),
        "rule": choice("cutoff", {"π/M": "M", "π/L": "L", "the lower of the two": "both"}),
    }
    return Explorer(draw, [middle, output], controls, {"Play": sound}, row_height=190)


def polyphase_products() -> Explorer:
    """Slide the filter from one kept output to the next, and see which taps meet a sample."""
    axis = "time on the fast clock (samples)"
    top = Panel(axis, "upsampled input", (-11, 51), (-1.1, 1.1), xscale="integer")
    bottom = Panel(axis, "tap", (-11, 51), (-0.3, 1.1), xscale="integer")
    t = np.arange(-10, 51)

    def draw(L: int, M: int, m: int) -> str:
        h = dsp.resampling_filter(L, M, lobes=2, beta=2)[-2 * max(L, M) : 2 * max(L, M)]
        under = m * M - h.n
        real, useful = t % L == 0, under % L == 0
        for panel in (top, bottom):
            panel.span(under.min() - 0.5, under.max() + 0.5, "sky", "under the filter")
            panel.vline(m * M, "black")
        top.points(t[~real], 0, "grey", "inserted zeros", ms=3)
        top.stems(t[real], np.cos(0.7 * t[real] / L), "blue", "samples")
        bottom.stems(under[~useful], h.values[~useful], "grey", "meets a zero", ms=3)
        bottom.stems(under[useful], h.values[useful], "red", "meets a sample", marker="s")
        return (
            f"Output {m} is at time {m * M} = {m * M // L} × {L} + {m * M % L}, so it uses "
            f"branch {m * M % L}: {useful.sum()} of the {len(h)} taps."
        )

    controls = {
        "L": slider("up by L", 1, 5, 4),
        "M": slider("down by M", 1, 5, 3),
        "m": slider("output number m", 0, 8, 1),
    }
    return Explorer(draw, [top, bottom], controls, row_height=190)


def polyphase_branches() -> Explorer:
    """Run one branch of an interpolator by itself: it reads the signal between its samples."""
    taps = Panel("n (fast samples)", "h[n]", (-33, 33), (-0.3, 1.1), xscale="integer")
    gain = Panel("ω (rad/sample)", "gain of the branch", (0, np.pi), (0, 1.3), xscale="pi")
    time = Panel("time (input samples)", "amplitude", (-0.3, 12.9), (-1.3, 1.3))
    L, t, omega = 4, np.linspace(-0.3, 12.9, 400), np.linspace(0, np.pi, 200)
    n = np.arange(13)

    def draw(k: int, lobes: int, tone: float) -> str:
        h = dsp.resampling_filter(L, 1, lobes, beta=4)
        branch = dsp.polyphase_split(h, L)[k]
        x = dsp.sample(lambda n: np.cos(tone * np.pi * n), 1, 41, start=-14)
        y = dsp.convolve(x, branch)[n]
        taps.line(h.n, h, "grey", lw=1)
        taps.stems(L * branch.n + k, branch, "red", marker="s", ms=4)
        gain.line(omega, np.abs(dsp.dtft(branch, omega)), "red")
        gain.vline(tone * np.pi)
        time.line(t, np.cos(tone * np.pi * t), "sky", "the tone", lw=1)
        time.points(n, x[n], "black", "its samples")
        time.points(n + k / L, y, "red", "the branch's output", marker="s")
        error = np.abs(y - np.cos(tone * np.pi * (n + k / L))).max()
        return f"Branch {k} reads the signal {k}/{L} of a sample ahead. Largest error {error:.3f}."

    controls = {
        "k": slider("branch k", 0, L - 1, 1),
        "lobes": slider("lobes each side", 1, 8, 4),
        "tone": slider("tone (× π)", 0.05, 0.95, 0.3, step=0.05),
    }
    return Explorer(draw, [[taps, gain], time], controls, row_height=200)
