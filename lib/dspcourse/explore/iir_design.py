"""Explorers for lessons 22 and 22b: the roads from s to z, and the methods compared."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.design.specification import LAYOUTS
from dspcourse.explore.analog_filters import FAMILIES, mark_roots
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer
from dspcourse.explore.z_transform import z_plane
from dspcourse.plot.masks import forbidden
from dspcourse.plot.systems import CIRCLE

__all__ = [
    "bilinear_warping",
    "design_methods",
    "impulse_aliasing",
    "s_to_z_maps",
    "tunable_filter",
]

FS = 8000


def s_to_z_maps() -> Explorer:
    """See where each rule sends the left half of the s-plane, and a pair of poles in it."""
    before, after = Panel("σT", "ΩT", (-4, 1), (-7, 7), width=0.8), z_plane(2.2, width=1)
    rules: dict[str, Callable[[Array], Array]] = {
        "forward difference": lambda sT: 1 + sT,
        "backward difference": lambda sT: 1 / (1 - sT),
        "sampling, z = exp(sT)": np.exp,
        "bilinear": lambda sT: (1 + sT / 2) / (1 - sT / 2),
    }
    along = np.sinh(np.linspace(-4, 4, 801))
    verticals = [sigma + 1j * along for sigma in (-0.5, -1, -2, -3)]
    horizontals = [-np.abs(along[400::4]) + 1j * Omega for Omega in (-2, -1, 0, 1, 2)]
    grid = verticals + horizontals

    def picture(plane: Panel, grid: list[Array], axis: Array, poles: Array) -> None:
        for line in grid:
            plane.line(line.real, line.imag, "sky", lw=0.7)
        plane.line(axis.real, axis.imag, "orange", "the frequency axis", lw=2)
        plane.points(poles.real, poles.imag, "red", "poles", marker="x", ms=8, mew=2)

    def draw(rule: str, sigma: float, Omega: float) -> str:
        poles, move = sigma + Omega * np.array([1j, -1j]), rules[rule]
        reach = 1.2 if rule != "forward difference" else 2.2 if Omega <= 2 else 7
        after.xlim = after.ylim = (-reach, reach)
        picture(before, grid, 1j * along, poles)
        picture(after, [move(line) for line in grid], move(1j * along), move(poles))
        after.line(CIRCLE.real, CIRCLE.imag, "black", lw=0.8, ls="--")
        z = move(poles[0])
        verdict = "stable" if abs(z) < 1 - 1e-9 else "not stable"
        return (
            f"The poles land at radius {abs(z):.2f} and angle ±{abs(np.angle(z)):.2f}: {verdict}."
        )

    controls = {
        "rule": choice("rule", list(rules)),
        "sigma": slider("the poles' σT", -3, -0.1, -0.2, step=0.1),
        "Omega": slider("the poles' ΩT", 0, 6.5, 0.5, step=0.1),
    }
    return Explorer(draw, [[before, after]], controls, row_height=340)


def impulse_aliasing() -> Explorer:
    """Sample a lowpass's impulse response at 8 kHz, and watch its copies spoil the stopband."""
    time = Panel("time (ms)", "T ha(t)", (-0.1, 3), (-0.5, 1), width=0.6)
    gain = Panel("frequency (kHz)", "gain (dB)", (0, 8), (-80, 15))
    f, t = np.linspace(0, FS, 641), np.linspace(0, 0.003, 241)

    def draw(family: str, order: int, edge: int) -> str:
        prototype = dsp.analog_prototype(family, order, 1, 40)
        Ha = dsp.band_transform(prototype, "lowpass", 2 * np.pi * edge)
        h = dsp.inverse_laplace(Ha, t) / FS
        time.ylim = (-0.5, 1) if h.max() < 1 else (-0.5, 5)
        time.line(1000 * t, h, "grey", "analog", lw=1)
        time.stems(1000 * t[::10], h[::10], "blue", "h[n]", ms=4)
        analog = dsp.amplitude_db(Ha(2j * np.pi * f))
        digital = dsp.amplitude_db(dsp.frequency_response(dsp.impulse_invariance(Ha, FS), f, FS))
        gain.span(0, 4, "green", "below fs/2")
        gain.line(f / 1000, analog, "grey", "analog")
        gain.line(f / 1000, analog[::-1], "orange", "copy at fs", lw=1)
        gain.line(f / 1000, digital, "blue", "digital")
        gain.hline(float(dsp.amplitude_db(h[0] / 2, -100)), "red", "h[0]/2", ls=":")
        return (
            f"At DC: analog {round(analog[0], 1) + 0:.1f} dB, digital "
            f"{round(digital[0], 1) + 0:.1f} dB. At 3.5 kHz: analog {analog[280]:.1f} dB, "
            f"digital {digital[280]:.1f} dB."
        )

    families = {name: FAMILIES[name] for name in ("Butterworth", "Chebyshev I", "elliptic")}
    controls = {
        "family": choice("family", families),
        "order": slider("order", 1, 7, 5, step=2),
        "edge": slider("band edge (Hz)", 300, 3000, 1000, step=100),
    }
    return Explorer(draw, [[time, gain]], controls, row_height=300)


def bilinear_warping() -> Explorer:
    """Send an analog notch through the bilinear transform at 8 kHz: does it hit its whistle?"""
    curve = Panel("analog (kHz)", "digital (kHz)", (0, 10), (0, 4.4), width=0.7)
    gain = Panel("frequency (kHz)", "gain (dB)", (0, 4), (-40, 3))
    analog_f, f = np.linspace(0, 10_000, 300), np.linspace(0, 4000, 801)

    def filters(notch: int, prewarp: bool) -> tuple[dsp.AnalogFilter, dsp.TransferFunction]:
        center = 2 * np.pi * notch
        Ha = dsp.AnalogFilter([1, 0, center**2], [1, center / 3, center**2])
        return Ha, dsp.bilinear(Ha, FS, notch if prewarp else None)

    def draw(notch: int, prewarp: bool) -> str:
        Ha, H = filters(notch, prewarp)
        lands = abs(np.angle(H.zeros[0])) * FS / (2 * np.pi)
        warped = FS / np.pi * np.arctan(np.tan(np.pi * lands / FS) * analog_f / notch)
        curve.line([0, 4], [0, 4], "grey", "no warping", ls="--", lw=1)
        curve.hline(4, "black", "fs/2", ls=":")
        curve.line(analog_f / 1000, warped / 1000, "blue", "bilinear")
        curve.points(notch / 1000, lands / 1000, "red", ms=8)
        fine = np.sort(np.append(f, lands))
        gain.line(f / 1000, dsp.amplitude_db(Ha(2j * np.pi * f)), "grey", "analog", ls="--")
        gain.line(
            fine / 1000, dsp.amplitude_db(H(np.exp(2j * np.pi * fine / FS))), "blue", "digital"
        )
        return f"The analog notch at {notch} Hz lands at {lands:.0f} Hz."

    def noisy(notch: int, prewarp: bool) -> dsp.Signal:
        speech = dsp.resample(dsp.recording("speech-short"), 1, 2)
        return speech + 0.05 * np.sin(2 * np.pi * notch * speech.t)

    def filtered(notch: int, prewarp: bool) -> dsp.Signal:
        return filters(notch, prewarp)[1].filter(noisy(notch, prewarp))

    controls = {
        "notch": slider("whistle and notch (Hz)", 200, 3800, 2000, step=100),
        "prewarp": toggle("prewarp"),
    }
    sounds = {"Play with the whistle": noisy, "Play through the notch": filtered}
    return Explorer(draw, [[curve, gain]], controls, sounds, row_height=290)


def tunable_filter() -> Explorer:
    """Retune one elliptic lowpass by putting an all-pass in place of every delay."""
    plane = z_plane(1.15, width=0.6)
    gain = Panel("frequency (kHz)", "gain (dB)", (0, 8), (-70, 5))
    fs, f = 16000, np.linspace(0, 8000, 1201)
    lowpass = dsp.iir_filter("elliptic", 4, "lowpass", 2000, 2, 40, fs)
    before = dsp.amplitude_db(dsp.frequency_response(lowpass, f, fs))

    def allpass(kind: str, edge: int, width: int) -> dsp.TransferFunction:
        edges = [edge, edge + width] if kind.startswith("band") else [edge]
        return dsp.band_allpass(2000, kind, edges, fs)

    def draw(kind: str, edge: int, width: int) -> str:
        G = allpass(kind, edge, width)
        H = dsp.substitute(lowpass, G)
        plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
        mark_roots(plane, H)
        gain.line(f / 1000, before, "grey", "the lowpass", lw=0.8)
        gain.line(f / 1000, dsp.amplitude_db(dsp.frequency_response(H, f, fs)), "blue", "retuned")
        return f"Order {H.order}. The all-pass has a = {(G.a.round(2) + 0).tolist()}."

    def sound(kind: str, edge: int, width: int) -> dsp.Signal:
        H = dsp.substitute(lowpass, allpass(kind, edge, width))
        return H.filter(dsp.recording("speech-short"))

    controls = {
        "kind": choice("band type", LAYOUTS.keys(), "bandpass"),
        "edge": slider("(lower) edge (Hz)", 200, 5000, 1000, step=100),
        "width": slider("band's width (Hz)", 200, 2500, 1500, step=100),
    }
    return Explorer(draw, [[plane, gain]], controls, {"Play": sound}, row_height=300)


METHODS = {
    "Blackman": "blackman",
    "Kaiser": "kaiser",
    "frequency sampling": "frequency_sampling",
    "equiripple": "equiripple",
    **FAMILIES,
}


@cache
def _designed(spec: dsp.Spec, method: str) -> tuple[dsp.TransferFunction, int, float]:
    """Return a design, its multiplications per sample, and its longest passband delay in ms."""
    H = dsp.design_filter(spec, method)
    structure = dsp.realize(H, "cascade" if method in FAMILIES.values() else "linear_phase")
    passband = np.concatenate([np.linspace(*band, 100) for band in spec.passbands])
    return H, structure.cost.multipliers, 1000 * dsp.group_delay(H, passband).max() / FS


def design_methods() -> Explorer:
    """Meet one specification with every method, FIR and IIR, and compare cost and delay."""
    gain = Panel("frequency (Hz)", "gain (dB)", (0, 4000), (-100, 8))
    delay = Panel("frequency (Hz)", "passband delay (ms)", (0, 4000), width=0.7)
    cost = Panel("multiplications a sample", "longest delay (ms)")
    f = np.linspace(0, 4000, 1201)
    colors = ["blue", "orange", "green", "purple"]

    def draw(spec: dsp.Spec, method: str) -> str:
        H, count, longest = _designed(spec, method)
        for omega, level in forbidden(spec):
            gain.polygon(omega * FS / (2 * np.pi), level, "grey")
        level = dsp.amplitude_db(dsp.frequency_response(H, f, FS))
        gain.line(f, level - level.max(), "blue", lw=1.2)
        for band in spec.passbands:
            omega = np.linspace(*band, 200)
            delay.line(omega * FS / (2 * np.pi), 1000 * dsp.group_delay(H, omega) / FS, "green")
        most, slowest = 1.15 * np.max([_designed(spec, m)[1:] for m in METHODS.values()], axis=0)
        cost.xlim, cost.ylim, delay.ylim = (0, most), (0, slowest), (0, slowest)
        for i, (name, other) in enumerate(METHODS.items()):
            look = {"marker": "s" if i < 4 else "^", "ms": 7}
            cost.points(*_designed(spec, other)[1:], colors[i % 4], name, **look)
        cost.points(count, longest, "black", mfc="none", ms=15)
        return f"Order {H.order}: {count} multiplications a sample, delay up to {longest:.1f} ms."

    specs = {
        "ordinary lowpass": dsp.Spec.lowpass(1000, 1400, 1, 50, FS),
        "sharp lowpass": dsp.Spec.lowpass(1000, 1150, 1, 50, FS),
        "gentle lowpass": dsp.Spec.lowpass(1000, 2800, 3, 70, FS),
        "highpass": dsp.Spec.highpass(2400, 2000, 0.1, 50, FS),
        "bandpass": dsp.Spec.bandpass((1200, 2000), (800, 2400), 1, 50, FS),
    }
    controls = {
        "spec": choice("specification", specs),
        "method": choice("show", METHODS, "elliptic"),
    }
    return Explorer(draw, [[gain, delay], cost], controls, row_height=240)
