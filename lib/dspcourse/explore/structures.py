"""Explorers for lessons 17 and 17b: direct, cascade, parallel and FIR forms."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = ["direct_form_limit", "resonator_bank", "rounded_taps", "section_by_section"]

CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 721))


def gain_db(H: dsp.TransferFunction, omega: Array, floor: float) -> Array:
    """Return the gain in dB, from `floor` up, and finite even on a pole."""
    return dsp.amplitude_db(np.minimum(np.abs(H(np.exp(1j * omega))), 1e6), floor)


def direct_form_limit() -> Explorer:
    """Raise a lowpass's order until double precision can no longer hold its denominator."""
    plane = Panel("real part", "imaginary part", equal=True, width=0.8)
    time = Panel("time (ms)", "step response", ylim=(-0.5, 2))
    fs = 48000

    def draw(order: int, cutoff: int) -> str:
        H = dsp.iir_filter("butterworth", order, "lowpass", cutoff, fs=fs)
        moved = np.roots(H.a)
        reach = 2 ** np.ceil(np.log2(1.15 * np.abs(np.r_[moved, H.poles, 0.98] - 1).max()))
        plane.xlim, plane.ylim = (1 - reach, 1 + reach), (-reach, reach)
        plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
        plane.points(H.poles.real, H.poles.imag, "blue", "designed", marker="s", mfc="none", ms=8)
        plane.points(moved.real, moved.imag, "red", "roots of a", marker="x")
        step = np.ones(5 * fs // cutoff)
        ms = 1000 * np.arange(len(step)) / fs
        time.xlim = (0, 5000 / cutoff)
        time.line(ms, H.filter(step), "blue", "from the roots", lw=3, alpha=0.5)
        y = dsp.TransferFunction(H.b, H.a).run(step)
        time.line(ms, np.clip(y, -9, 9), "red", "from b and a", lw=1.2)
        radius = np.abs(moved).max()
        return (
            f"Largest pole radius: {np.abs(H.poles).max():.4f} as designed, {radius:.4f} in the "
            f"direct form, which is {'stable' if radius < 1 else 'unstable'}."
        )

    controls = {
        "order": slider("order", 2, 12, 4),
        "cutoff": choice("cutoff at 48 kHz (Hz)", [100, 300, 1000, 3000]),
    }
    return Explorer(draw, [[plane, time]], controls, row_height=320)


def section_by_section() -> Explorer:
    """Switch on the sections of one bandpass filter, in series or side by side."""
    panel = Panel("frequency (Hz)", "gain (dB)", xlim=(0, 4000), ylim=(-70, 30))
    speech, fs = dsp.recording("speech-short"), 16000
    H = dsp.iir_filter("chebyshev1", 4, "bandpass", (600, 1800), ripple_db=1, fs=fs)
    f = np.linspace(5, 4000, 500)
    z = np.exp(2j * np.pi * f / fs)
    forms: dict[str, Any] = {form: dsp.realize(H, form) for form in ("cascade", "parallel")}
    parts = {form: [s.transfer_function()(z) for s in S.sections] for form, S in forms.items()}

    def draw(form: str, count: int) -> str:
        on = parts[form][:count]
        whole = np.prod(on, 0) if form == "cascade" else np.sum(on, 0) + forms[form].direct[0]
        panel.line(f, dsp.amplitude_db(H(z)), "grey", "the whole filter", ls="--")
        for k, part in enumerate(on):
            panel.line(f, dsp.amplitude_db(part), "orange", "" if k else "each section", lw=1)
        panel.line(f, dsp.amplitude_db(whole), "blue", "together", lw=2)
        level = round(float(dsp.amplitude_db(whole[-1])))
        return f"{count} of 4 sections. The gain at 4,000 Hz is {level} dB."

    def sound(form: str, count: int) -> dsp.Signal:
        on = [s.transfer_function() for s in forms[form].sections[:count]]
        if form == "parallel":
            return sum((G.filter(speech) for G in on), forms[form].direct[0] * speech)
        y = speech
        for G in on:
            y = G.filter(y)
        return y

    controls = {"form": choice("form", list(forms)), "count": slider("sections on", 1, 4, 2)}
    return Explorer(draw, [panel], controls, {"Play": sound}, row_height=320)


def rounded_taps() -> Explorer:
    """Round the multipliers of one linear-phase filter in two forms, and watch its stopband."""
    plane = Panel("real part", "imaginary part", (-1.3, 2.7), (-2, 2), equal=True, width=0.7)
    gain = Panel("ω (rad/sample)", "gain (dB)", (0, np.pi), (-90, 10), xscale="pi")
    n, omega = np.arange(-10, 11), np.linspace(0, np.pi, 400)
    h = dsp.TransferFunction(0.33 * np.sinc(0.33 * n) * np.hamming(len(n)))
    realize = cache(lambda form: dsp.realize(h, form))

    def draw(form: str, bits: int) -> str:
        H = realize(form).quantized(bits).transfer_function()
        plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
        plane.points(h.zeros.real, h.zeros.imag, "grey", "exact zeros", mfc="none", ms=8)
        plane.points(H.zeros.real, H.zeros.imag, "blue", "rounded", ms=4)
        gain.line(omega, gain_db(h, omega, -88), "grey", "exact", lw=1)
        gain.line(omega, gain_db(H, omega, -88), "blue", "rounded")
        stopband = gain_db(H, omega[omega > np.pi / 2], -200).max()
        return f"Above π/2 the gain reaches {stopband:.0f} dB."

    forms = {"folded": "linear_phase", "cascade of symmetric sections": "linear_phase_cascade"}
    controls = {"form": choice("form", forms), "bits": slider("bits", 4, 14, 10)}
    return Explorer(draw, [[plane, gain]], controls, row_height=300)


def resonator_bank() -> Explorer:
    """Cancel the zeros of a comb one resonator at a time, and open a passband."""
    plane = Panel("real part", "imaginary part", (-1.2, 1.2), (-1.2, 1.2), equal=True, width=0.6)
    gain = Panel("ω (rad/sample)", "gain", (-0.04, np.pi), (-0.06, 1.3), xscale="pi")
    time = Panel("n (samples)", "h[n]", (-0.5, 63.5), (-0.15, 0.5), xscale="integer")
    M, k, omega = 32, np.arange(17), np.linspace(0, np.pi, 400)

    def draw(count: int, radius: float) -> str:
        samples = (k < count) * np.exp(-1j * np.pi * k * (M - 1) / M)
        undamped: Any = dsp.realize(np.fft.irfft(samples), "frequency_sampling")
        S = undamped.damped(radius)
        h = S.filter(np.eye(2 * M)[0])
        zeros = radius * np.exp(2j * np.pi * np.arange(M) / M)
        poles = zeros[np.arange(1 - count, count)]
        plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
        plane.points(zeros.real, zeros.imag, "blue", "comb", mfc="none", ms=7)
        plane.points(poles.real, poles.imag, "red", "resonators", marker="x")
        gain.line(omega, np.abs(dsp.dtft(h, omega)), "blue", "the filter")
        gain.points(2 * np.pi * k / M, np.abs(samples), "red", "|H[k]|")
        time.stems(h.n, h, ms=3)
        return f"32 taps. Multipliers: {S.cost.multipliers}. Adders: {S.cost.adders}."

    controls = {
        "count": slider("resonators", 1, 8, 1),
        "radius": slider("radius", 0.9, 1, 1.0, step=0.005),
    }
    return Explorer(draw, [[plane, gain], time], controls, row_height=240)
