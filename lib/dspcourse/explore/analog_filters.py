"""Explorers for lessons 21 to 21c: the s-plane, the prototypes, band types and circuits."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse.design.specification import LAYOUTS
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Limits, Panel
from dspcourse.explore.widget import Explorer

__all__ = [
    "analog_bands",
    "analog_families",
    "analog_order",
    "analog_resonator",
    "circuit_tolerances",
    "laplace_regions",
]

FAMILIES = {
    "Butterworth": "butterworth",
    "Chebyshev I": "chebyshev1",
    "Chebyshev II": "chebyshev2",
    "elliptic": "elliptic",
}


def _s_plane(xlim: Limits, ylim: Limits, width: float = 0.6) -> Panel:
    return Panel("σ (1/s)", "Ω (rad/s)", xlim, ylim, width=width)


def mark_roots(plane: Panel, H: dsp.AnalogFilter | dsp.TransferFunction) -> None:
    """Draw zeros as o and poles as x."""
    plane.points(H.zeros.real, H.zeros.imag, "blue", "zeros", mfc="none", ms=7, mew=1.5)
    plane.points(H.poles.real, H.poles.imag, "red", "poles", marker="x", ms=7, mew=1.5)


def laplace_regions() -> Explorer:
    """Move a line across the s-plane, and see which signal the same formula then stands for."""
    plane = _s_plane((-3, 3), (-6, 6), width=0.7)
    time = Panel("time (s)", "h(t)", (-4, 4), (-3, 3))
    t = np.linspace(-4, 4, 801)

    def draw(sigma: float, pole: float) -> str:
        Ha = dsp.AnalogFilter.from_zpk([], [-1 + 4j, -1 - 4j, pole], 20)
        left, right = next(strip for strip in dsp.laplace_strips(Ha) if sigma < strip[1])
        plane.span(max(left, -3), min(right, 3), "green", "strip")
        plane.vline(0, "black", ls="-", lw=0.8)
        plane.vline(sigma, "green")
        plane.points(Ha.poles.real, Ha.poles.imag, "red", "poles", marker="x", ms=8, mew=2)
        time.line(t, np.clip(dsp.inverse_laplace(Ha, t, sigma), -9, 9), "blue", "impulse response")
        time.vline(0)
        side = "causal" if right == np.inf else "anticausal" if left == -np.inf else "two-sided"
        return f"In this strip h(t) is {side} and {'stable' if left < 0 < right else 'unstable'}."

    controls = {
        "sigma": slider("σ of the line", -2.75, 2.75, 2.25, step=0.5),  # never on a pole
        "pole": slider("real pole", -2.5, 2.5, 1.0, step=0.5),
    }
    return Explorer(draw, [[plane, time]], controls, row_height=300)


def analog_resonator() -> Explorer:
    """Turn the two knobs of a pair of poles: natural frequency and Q."""
    plane = Panel("σ/2π (Hz)", "Ω/2π (Hz)", (-950, 950), (-900, 900), equal=True, width=0.7)
    gain = Panel("frequency (Hz)", "gain (dB)", (0, 1200), (-35, 30))
    time = Panel("time (ms)", "h(t) / Ω₀", (0, 20), (-1.1, 1.1))
    delay = Panel("frequency (Hz)", "delay (ms)", (0, 1200), (0.001, 50), yscale="log", width=0.7)
    f, t = np.linspace(0, 1200, 601), np.linspace(0, 0.02, 500)
    arc = 1j * np.exp(1j * np.linspace(0, np.pi, 90))

    def resonator(f0: int, Q: float) -> dsp.AnalogFilter:
        natural = 2 * np.pi * f0
        return dsp.AnalogFilter([natural**2], [1, natural / Q, natural**2])

    def draw(f0: int, Q: float) -> str:
        Ha = resonator(f0, Q)
        poles = Ha.poles / (2 * np.pi)
        plane.line(f0 * arc.real, f0 * arc.imag, "grey", "radius Ω₀", lw=0.8)
        plane.vline(0, "black", ls="-", lw=0.8)
        plane.points(poles.real, poles.imag, "red", "poles", marker="x", ms=8, mew=2)
        level = dsp.amplitude_db(Ha(2j * np.pi * f))
        gain.line(f, level, "blue", "gain")
        delay.line(f, 1000 * dsp.group_delay(Ha, 2 * np.pi * f), "green", "group delay")
        time.line(1000 * t, dsp.inverse_laplace(Ha, t) / (2 * np.pi * f0), "blue", "ringing")
        decay = -1000 / Ha.poles.real.max()
        return f"Highest gain {level.max():.1f} dB. The ringing falls by e every {decay:.2f} ms."

    def sound(f0: int, Q: float) -> dsp.Signal:
        tap = dsp.inverse_laplace(resonator(f0, Q), np.arange(5000) / 16000) / (2 * np.pi * f0)
        return dsp.Signal(0.8 * np.tile(tap, 4), fs=16000)

    controls = {
        "f0": slider("Ω₀/2π (Hz)", 200, 800, 400, step=20),
        "Q": slider("Q", 0.5, 20, 2, step=0.1),
    }
    return Explorer(draw, [[plane, gain], [delay, time]], controls, {"Tap it": sound}, 210)


def analog_families() -> Explorer:
    """Compare the five prototypes: roots, gain, delay, and the response to a step."""
    plane = _s_plane((-2.2, 0.3), (-3, 3), width=0.7)
    gain = Panel("Ω (rad/s)", "gain (dB)", (0, 3), (-80, 5))
    delay = Panel("Ω (rad/s)", "group delay (s)", (0, 1.5), (0.1, 500), yscale="log", width=0.7)
    time = Panel("time (s)", "step response", (0, 40), (0, 1.45))
    Omega = np.linspace(0, 3, 601)

    def draw(family: str, order: int, ripple_db: float, attenuation_db: int) -> str:
        Ha = dsp.analog_prototype(family, order, ripple_db, attenuation_db)
        slowest = 1 / np.abs(Ha.poles).min()  # in seconds; a slow filter peaks late
        end = 40 * 2 ** max(0, math.ceil(math.log2(10 * slowest / 40)))
        time.xlim, t = (0, end), np.linspace(0, end, 800)
        step = dsp.inverse_laplace(Ha * dsp.AnalogFilter([1], [1, 0]), t) / Ha(0).real
        plane.vline(0, "black", ls="-", lw=0.8)
        plane.xlim = (-2.2, 0.3) if Ha.poles.real.min() > -2.1 else (-3.1, 0.4)
        mark_roots(plane, Ha)
        level, late = dsp.amplitude_db(Ha(1j * Omega)), dsp.group_delay(Ha, Omega[:301])
        delay.ylim = (0.1, 500) if late.max() < 500 else (0.1, 1e5)
        gain.line(Omega, level, "blue", "gain")
        gain.vline(1)
        delay.line(Omega[:301], late, "green", "delay")
        time.line(t, step, "blue", "scaled to end at 1")
        time.hline(1)
        overshoot = max(0, 100 * (step.max() - 1))
        caption = f"{-level[300]:.1f} dB down at 1.5 rad/s. A step overshoots by {overshoot:.0f} %."
        unseen = np.count_nonzero(np.abs(Ha.zeros) > 3)
        return caption + (f" {unseen} zeros lie beyond ±3 rad/s." if unseen else "")

    controls = {
        "family": choice("family", {**FAMILIES, "Bessel": "bessel"}, "elliptic"),
        "order": slider("order", 2, 9, 5),
        "ripple_db": slider("ripple (dB)", 0.1, 3, 1, step=0.1),
        "attenuation_db": slider("attenuation (dB)", 20, 70, 40, step=5),
    }
    return Explorer(draw, [[plane, gain], [delay, time]], controls, row_height=210)


def analog_order() -> Explorer:
    """Tighten a specification, and see what order each family needs for it."""
    gain = Panel("Ω / Ωp", "gain (dB)", (0, 3.5), (-110, 8))
    orders = Panel("Ωs / Ωp", "order", (1, 3), (1, 300), yscale="log", width=0.7)
    Omega, ratios = np.linspace(0, 3.5, 500), 1 + np.geomspace(0.05, 2, 40)
    colors = {"Butterworth": "blue", "Chebyshev I": "orange", "elliptic": "green"}

    def draw(ratio: float, ripple_db: float, attenuation_db: int) -> str:
        gain.fill([0, 1], -ripple_db, -120, "grey")
        gain.fill([ratio, 3.5], -attenuation_db, 10, "grey")
        orders.vline(ratio)
        needed = []
        for name, color in colors.items():
            family, limits = FAMILIES[name], (ripple_db, attenuation_db)
            Ha = dsp.design_analog(family, 1, ratio, *limits)
            gain.line(Omega, dsp.amplitude_db(Ha(1j * Omega)), color, name, lw=1.2)
            orders.line(ratios, [dsp.prototype_order(family, r, *limits) for r in ratios], color)
            needed.append(f"{name} {len(Ha.poles)}")
        return f"Orders: {', '.join(needed)}."

    controls = {
        "ratio": slider("Ωs / Ωp", 1.1, 3, 1.4, step=0.05),
        "ripple_db": slider("ripple (dB)", 0.1, 3, 1, step=0.1),
        "attenuation_db": slider("attenuation (dB)", 20, 90, 60, step=5),
    }
    return Explorer(draw, [[gain, orders]], controls, row_height=300)


def analog_bands() -> Explorer:
    """Turn one third-order Chebyshev lowpass into each band type."""
    plane = _s_plane((-2, 0.2), (-11, 11))
    gain = Panel("Ω (rad/s)", "gain (dB)", (0.1, 100), (-60, 5), xscale="log")
    prototype, Omega = dsp.analog_prototype("chebyshev1", 3, 2), np.geomspace(0.1, 100, 700)
    before = dsp.amplitude_db(prototype(1j * Omega))

    def draw(kind: str, low: float, factor: float) -> str:
        edges = [low, low * factor] if kind.startswith("band") else [low]
        Ha = dsp.band_transform(prototype, kind, edges)
        reach = {"highpass": 8, "bandstop": 20}.get(kind, 2)
        plane.xlim = (-reach, reach / 10)
        plane.vline(0, "black", ls="-", lw=0.8)
        mark_roots(plane, Ha)
        gain.line(Omega, before, "grey", "prototype", lw=1)
        gain.line(Omega, dsp.amplitude_db(Ha(1j * Omega)), "blue", "transformed")
        gain.points(edges, -2, "black", "edges")
        center = f" The centre is at {math.sqrt(edges[0] * edges[-1]):.2f} rad/s."
        zeros = f"{len(Ha.zeros)} zeros, three to each ring" if len(Ha.zeros) else "no zeros"
        return f"{len(Ha.poles)} poles and {zeros}." + center * (len(edges) == 2)

    controls = {
        "kind": choice("band type", LAYOUTS.keys(), "bandpass"),
        "low": slider("(lower) edge (rad/s)", 1, 2.5, 2, step=0.1),
        "factor": slider("upper / lower edge", 1.1, 4, 2, step=0.1),
    }
    return Explorer(draw, [[plane, gain]], controls, row_height=300)


def circuit_tolerances() -> Explorer:
    """Build a 1 kHz Chebyshev lowpass twenty times, from parts that are each a little off."""
    gain = Panel("frequency (Hz)", "gain (dB)", (0, 1300), (-15, 15))
    f = np.linspace(0, 1300, 200)
    s = 2j * np.pi * f

    @cache
    def design(order: int) -> dsp.AnalogFilter:
        prototype = dsp.analog_prototype("chebyshev1", order, 1)
        return dsp.band_transform(prototype, "lowpass", 2 * np.pi * 1000)

    def draw(order: int, percent: float, topology: str) -> str:
        Ha, rng = design(order), np.random.default_rng(0)
        stages = dsp.active_circuit(Ha, topology=topology)
        levels, stable = np.zeros((20, len(f))), np.ones(20, bool)
        for board in range(20):
            for stage in stages:
                errors = rng.uniform(-percent, percent, len(stage.parts)) / 100
                values = np.array([*stage.parts.values()]) * (1 + errors)
                built = dsp.CircuitStage(stage.kind, **dict(zip(stage.parts, values, strict=True)))
                section = built.transfer_function()
                levels[board] += 20 * np.log10(np.abs(section(s)))
                stable[board] &= section.a.min() > 0  # enough, up to second order
        ideal = dsp.amplitude_db(Ha(s))
        curves = np.pad(levels[stable], ((0, 0), (0, 1)), constant_values=np.nan)
        reach = 15 * math.ceil(levels[stable].max(initial=15) / 15)
        gain.ylim = (-reach, reach)
        gain.line(np.resize([*f, np.nan], curves.size), curves.ravel(), "orange", "built", lw=0.7)
        gain.line(f, ideal, "black", "designed")
        Q = np.max(np.abs(Ha.poles) / (-2 * Ha.poles.real))
        worst = np.abs(levels[stable] - ideal)[:, f <= 1000].max()
        return (
            f"Highest Q {Q:.1f}. The passband is up to {worst:.1f} dB off; "
            f"{np.sum(~stable)} of the 20 boards oscillate."
        )

    circuits = {"Sallen-Key": "sallen_key", "two integrators": "two_integrator"}
    controls = {
        "order": slider("order", 2, 8, 4),
        "percent": slider("tolerance (%)", 0, 5, 1, step=0.5),
        "topology": choice("circuit", circuits),
    }
    return Explorer(draw, [gain], controls, row_height=300)
