"""Explorers for lessons 19 to 20b: windows, frequency sampling, the Remez exchange and masks."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.design.extremes import fir_grid
from dspcourse.design.shortest import shortest_fir
from dspcourse.design.specification import LAYOUTS
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer
from dspcourse.plot.masks import forbidden

__all__ = [
    "filter_mask",
    "fir_copy",
    "frequency_shifter",
    "kaiser_tradeoff",
    "remez_rounds",
    "transition_overshoot",
    "transition_samples",
    "windowed_bands",
    "windowed_lowpass",
]

pi = np.pi
FS = 16000
WINDOWS = ["rectangular", "bartlett", "hann", "hamming", "blackman"]
OMEGA = "ω (rad/sample)"


def _gain_db(taps: Array) -> tuple[Array, Array]:
    omega, gain = fir_grid(taps, 16 if len(taps) > 40 else 32)
    return omega, dsp.amplitude_db(gain, floor=-200)


def _shade(panel: Panel, spec: dsp.Spec, unit: float, ceiling: bool = False) -> None:
    for i, (omega, level) in enumerate(forbidden(spec, ceiling)):
        panel.polygon(unit * omega, level, "black", "" if i else "forbidden")


def _whistling_speech() -> dsp.Signal:
    speech = dsp.recording("speech-short")
    return speech + 0.1 * np.sin(2 * pi * (3500 + 50 * speech.t) * speech.t)


def windowed_lowpass() -> Explorer:
    """See how a window's main lobe and side lobes become a filter's transition and ripples."""
    taps = Panel("n − α (samples)", "value", (-62, 62), (-0.25, 1.1), "The window and the taps")
    lobes = Panel(OMEGA, "W / W(0)", (-pi / 2, pi / 2), (-0.3, 1.1), "The window's DTFT", "pi")
    linear = Panel(OMEGA, "amplitude", (0, pi), (-0.15, 1.15), "The filter", "pi")
    decibels = Panel(OMEGA, "gain (dB)", (0, pi), (-110, 8), "The same in decibels", "pi")
    omega, around = np.linspace(0, pi, 601), np.linspace(-pi / 2, pi / 2, 501)

    def draw(length: int, window: str) -> str:
        w, h = dsp.window(window, length), dsp.windowed_fir("lowpass", length, 0.4 * pi, window)
        m = np.arange(length) - length // 2
        taps.line(np.r_[m[0], m, m[-1]], np.r_[0, w, 0], "orange")
        taps.stems(m, h, "blue", ms=2)
        lobes.line(around, np.cos(np.outer(around, m)) @ w / w.sum(), "orange")
        amplitude = np.cos(np.outer(omega, m)) @ h
        linear.line([0, 0.4 * pi, 0.4 * pi, pi], [1, 1, 0, 0], "grey", ls="--", lw=1)
        linear.line(omega, amplitude)
        fine, level = _gain_db(h)
        decibels.line(fine, level, lw=1)
        foot = np.flatnonzero((fine[:-1] > 0.4 * pi) & (np.diff(level) > 0))
        if window == "bartlett" or not foot.size:
            return "This gain falls in steps, with no separate ripples."
        decibels.hline(level[foot[0] :].max(), "red")
        return f"The highest stopband ripple is {-level[foot[0] :].max():.0f} dB down."

    controls = {"length": slider("taps", 21, 121, 45, step=2), "window": choice("window", WINDOWS)}
    return Explorer(draw, [[taps, lobes], [linear, decibels]], controls, row_height=210)


def kaiser_tradeoff() -> Explorer:
    """Fit a Kaiser design through a mask with β and the length, and hear what is left."""
    spec = dsp.Spec.lowpass(3000, 3500, ripple_db=0.5, attenuation_db=60, fs=FS)
    panel = Panel("frequency (Hz)", "gain (dB)", (2000, 5000), (-110, 8))
    noisy, unit = _whistling_speech(), FS / (2 * pi)

    def design(length: int, beta: float) -> Array:
        return dsp.windowed_fir("lowpass", length, 3250, "kaiser", beta=beta, fs=FS)

    def draw(length: int, beta: float) -> str:
        h = design(length, beta)
        omega, level = _gain_db(h)
        _shade(panel, spec, unit)
        panel.line([3500, 3800], [0, 0], "red", "the whistle", lw=4)
        panel.line(unit * omega, level, "blue", "the filter", lw=1.2)
        return f"{length} taps, β = {beta:.1f}: {spec.measure(h)}."

    controls = {"length": slider("taps", 31, 161, 81), "beta": slider("β", 0, 10, 2.0, step=0.1)}
    sounds = {
        "Play unfiltered": lambda length, beta: noisy,
        "Play filtered": lambda length, beta: dsp.convolve(noisy, design(length, beta)),
    }
    return Explorer(draw, [panel], controls, sounds, row_height=290)


def windowed_bands() -> Explorer:
    """Window the four ideal filters at odd and even lengths, and watch the gain at π."""
    taps = Panel("n (samples)", "h[n]", (-1, 61), (-0.65, 0.75), xscale="integer")
    gain = Panel(OMEGA, "gain", (0, pi), (-0.05, 1.15), xscale="pi")
    omega = np.linspace(0, pi, 401)

    def draw(kind: str, length: int) -> str:
        cutoff = (0.3 * pi, 0.65 * pi) if kind.startswith("band") else 0.45 * pi
        ideal = dsp.ideal_filter(kind, cutoff, length, delay=(length - 1) / 2)
        h = ideal.values * dsp.window("hamming", length)
        magnitude = np.abs(dsp.dtft(h, omega))
        taps.stems(np.arange(length), h, ms=3)
        wanted = np.searchsorted(np.atleast_1d(cutoff), omega) % 2 == (LAYOUTS[kind][0] == "s")
        gain.line(omega, wanted, "grey", "ideal", ls="--", lw=1)
        gain.line(omega, magnitude, "blue", "Hamming")
        return f"{length} symmetric taps, type {2 - length % 2}. Gain at π: {magnitude[-1]:.2f}."

    controls = {
        "kind": choice("kind", LAYOUTS.keys(), "highpass"),
        "length": slider("taps", 11, 60, 31),
    }
    return Explorer(draw, [[taps, gain]], controls, row_height=260)


def frequency_shifter() -> Explorer:
    """Shift a voice by a fixed number of hertz, and see the images that short filters leave."""
    gain = Panel("frequency (Hz)", "gain", (0, 1500), (0, 1.1), "The Hilbert transformer")
    lines = Panel("frequency (Hz)", "level (dB)", (0, 1500), (-80, 5), "Three tones, shifted")
    f, tones = np.linspace(0, 1500, 301), np.array([200, 500, 900])
    speech = dsp.recording("speech-short")

    def draw(length: int, shift: int) -> str:
        h = dsp.windowed_fir("hilbert", length)
        gain.line(f, np.abs(dsp.frequency_response(h, f, fs=FS)))
        g = np.abs(dsp.frequency_response(h, tones, fs=FS))
        gain.points(tones, g, "black")
        image = dsp.amplitude_db((1 - g) / 2, floor=-79)
        lines.points(tones, 0 * tones, "grey", "before", marker="x")
        for places, levels, color, label in [
            (tones + shift, dsp.amplitude_db((1 + g) / 2), "blue", "shifted"),
            (tones - shift, image, "red", "images"),
        ]:
            stalks = np.column_stack([np.full(3, -80), levels, np.full(3, np.nan)])
            lines.line(np.repeat(places, 3), stalks.ravel(), color, lw=1.1)
            lines.points(places, levels, color, label)
        return f"The 200 Hz tone moves to {200 + shift} Hz, and its image is at {image[0]:.0f} dB."

    def sound(length: int, shift: int) -> dsp.Signal:
        turned = dsp.convolve(speech, dsp.windowed_fir("hilbert", length)).shift(-(length // 2))
        analytic = speech + 1j * turned
        return dsp.Signal((analytic.values * np.exp(2j * pi * shift * analytic.t)).real, fs=FS)

    controls = {
        "length": slider("taps", 11, 201, 21, step=2),
        "shift": slider("shift (Hz)", -150, 150, 80, step=10),
    }
    return Explorer(draw, [[gain, lines]], controls, {"Play": sound}, row_height=260)


def fir_copy() -> Explorer:
    """Cut a resonator's impulse response short, and see how much of it the peak needs."""
    time = Panel("n (samples)", "h[n]", (0, 160), (-1.7, 1.7))
    gain = Panel(OMEGA, "gain (dB)", (0, pi / 2), (-25, 32), xscale="pi")
    omega = np.linspace(0, pi / 2, 401)

    def draw(radius: float, length: int) -> str:
        H = dsp.TransferFunction.from_zpk([0, 0], radius * np.exp([0.25j * pi, -0.25j * pi]))
        g, h = dsp.fir_from_iir(H, length, match=pi / 4), dsp.impulse_response(H, 161)
        true, copy = (dsp.amplitude_db(dsp.frequency_response(F, omega)) for F in (H, g))
        time.span(0, length - 1, "green", "kept")
        time.line(h.n, h, "black", lw=1)
        gain.line(omega, true, "black", "recursive", lw=1)
        gain.line(omega, copy, "green", "FIR copy")
        kept = -length * np.log(radius)
        return f"{kept:.1f} time constants kept. Largest gap: {np.abs(copy - true).max():.2f} dB."

    controls = {
        "radius": slider("pole radius", 0.8, 0.97, 0.95, step=0.01),
        "length": slider("taps", 8, 160, 20),
    }
    return Explorer(draw, [[time, gain]], controls, row_height=260)


def transition_samples() -> Explorer:
    """Set two samples in the transition band by hand, and drive the stopband down."""
    linear = Panel(OMEGA, "amplitude", (0, pi), (-0.2, 1.25), xscale="pi")
    decibels = Panel(OMEGA, "gain (dB)", (0, pi), (-100, 8), xscale="pi")
    omega, at = np.linspace(0, pi, 601), 2 * pi * np.arange(17) / 33
    cosines = np.cos(np.outer(omega, np.arange(33) - 16))

    def draw(first: float, second: float) -> str:
        samples = np.r_[np.ones(5), first, second, np.zeros(10)]
        amplitude = cosines @ dsp.frequency_sampling_fir(33, samples)
        highest = dsp.amplitude_db(amplitude[omega >= at[7]]).max()
        linear.line(omega, amplitude)
        linear.points(at, samples, "black", "fixed samples", ms=4)
        linear.points(at[5:7], samples[5:7], "red", "free samples", marker="s", ms=7)
        decibels.span(at[7], pi, "green", "stopband")
        decibels.line(omega, dsp.amplitude_db(amplitude), lw=1)
        decibels.hline(float(highest), "red")
        return f"The highest stopband ripple is {-highest:.0f} dB down."

    controls = {
        "first": slider("sample 5", 0, 1, 1.0, step=0.005),
        "second": slider("sample 6", 0, 0.5, 0.0, step=0.005),
    }
    return Explorer(draw, [[linear, decibels]], controls, row_height=270)


def remez_rounds() -> Explorer:
    """Step through the Remez exchange, and watch the error's peaks become level and alternate."""
    response = Panel(OMEGA, "amplitude", (0, pi), (-0.5, 1.5), xscale="pi")
    error = Panel(OMEGA, "error", (0, pi), xscale="pi")
    bands, omega = [(0, 0.4 * pi), (0.5 * pi, pi)], np.linspace(0, pi, 401)

    @cache
    def rounds(length: int) -> list:
        count = (length + 1) // 2 + 1
        passing = round(count * 4 / 9)
        even = np.r_[np.linspace(*bands[0], passing), np.linspace(*bands[1], count - passing)]
        return dsp.remez_steps(length, bands, [1, 0], trial=even)

    def draw(number: int, length: int) -> str:
        steps = rounds(length)
        number = min(number, len(steps))
        step, m = steps[number - 1], np.arange(length) - length // 2
        for panel in (response, error):
            panel.span(0.4 * pi, 0.5 * pi, "grey")
        response.line([0, 0.4 * pi, np.nan, 0.5 * pi, pi], [1, 1, np.nan, 0, 0], "black", lw=1)
        response.line(omega, np.cos(np.outer(omega, m)) @ step.taps)
        error.ylim = (-0.4, 0.4) if length < 19 else (-0.16, 0.16)
        gap = np.searchsorted(step.frequencies, 0.45 * pi)
        error.line(np.insert(step.frequencies, gap, np.nan), np.insert(step.error, gap, np.nan))
        error.hline(step.delta, "grey", "±δ")
        error.hline(-step.delta)
        levels = np.interp(step.trial, step.frequencies, step.error)
        error.points(
            step.trial[levels > 0], levels[levels > 0], "red", "trial, +δ", marker="^", ms=7
        )
        error.points(
            step.trial[levels < 0], levels[levels < 0], "green", "trial, −δ", marker="v", ms=7
        )
        figures = f"Round {number}: δ = {step.delta:.4f}, peak error {step.peak:.4f}."
        done = f" All {len(step.trial)} trial points are on peaks: this is the optimum."
        return figures + (done if step.peak < 1.0001 * step.delta else "")

    controls = {"number": slider("round", 1, 6, 1), "length": slider("taps", 11, 29, 21, step=2)}
    return Explorer(draw, [response, error], controls, row_height=210)


def filter_mask() -> Explorer:
    """Drag the edges and limits of a mask, and see the length of the filter follow."""
    whole = Panel("frequency (Hz)", "gain (dB)", (0, 8000), (-110, 8), "The whole mask")
    close = Panel("frequency (Hz)", "gain (dB)", (0, 8000), (-2.4, 0.5), "Close up", width=0.8)
    speech, unit = dsp.recording("speech-short"), FS / (2 * pi)

    def specify(kind: str, edge: int, width: int, ripple: float, attenuation: int) -> dsp.Spec:
        inner, outer = (edge + width, 6000), (edge, 6000 + width)
        edges: dict[str, Any] = {
            "lowpass": (edge, edge + width),
            "highpass": (edge + width, edge),
            "bandpass": (inner, outer),
            "bandstop": (outer, inner),
        }
        return dsp.Spec(kind, edges[kind][0], edges[kind][1], ripple, attenuation, FS)

    def draw(method: str, **limits: Any) -> str:
        spec = specify(**limits)
        if method == "elliptic":
            H, omega = dsp.design_filter(spec, method), np.linspace(0, pi, 801)
            level = dsp.amplitude_db(dsp.frequency_response(H, omega), floor=-200)
            caption = f"Order {H.order}: {spec.measure(H)}."
        else:
            taps, figures = shortest_fir(spec, method)
            omega, level = _gain_db(taps)
            estimate = dsp.estimate_length(spec, method)
            caption = f"{len(taps)} taps (the formula says {estimate}): {figures}."
        top = max(level[(omega >= low) & (omega <= high)].max() for low, high in spec.passbands)
        for panel in (whole, close):
            _shade(panel, spec, unit, ceiling=panel is close)
            panel.line(unit * omega, level - top, lw=1.1)
        return caption

    def sound(method: str, **limits: Any) -> dsp.Signal:
        return dsp.design_filter(specify(**limits), method).filter(speech)

    controls = {
        "edge": slider("first edge (Hz)", 300, 3500, 2000, step=100),
        "width": slider("transition (Hz)", 400, 1600, 800, step=50),
        "ripple": slider("ripple (dB)", 0.05, 2, 1.0, step=0.05),
        "attenuation": slider("attenuation (dB)", 25, 90, 50),
        "kind": choice("kind", LAYOUTS.keys()),
        "method": choice("method", ["equiripple", "kaiser", "elliptic"]),
    }
    return Explorer(draw, [[whole, close]], controls, {"Play": sound}, row_height=280)


def transition_overshoot() -> Explorer:
    """Give an equiripple bandpass more room on one side, and see what it does with it."""
    panel = Panel("frequency (Hz)", "gain (dB)", (0, 8000), (-80, 80))
    unit = FS / (2 * pi)

    def draw(upper: int) -> str:
        spec = dsp.Spec.bandpass((1500, 3000), (1000, upper), 1, 45, fs=FS)
        taps, figures = shortest_fir(spec, "equiripple")
        omega, level = _gain_db(taps)
        _shade(panel, spec, unit)
        panel.line(
            unit * omega, level - dsp.amplitude_db(1 + spec.tolerances[0]), label="the filter"
        )
        return f"{len(taps)} taps: {figures}."

    control = slider("upper stop edge (Hz)", 3500, 5500, 3500, step=100)
    return Explorer(draw, [panel], {"upper": control}, row_height=290)
