"""Explorers for lessons 13, 14 and 14b: regions, modes and two-sided systems."""

from __future__ import annotations

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer
from dspcourse.plot.systems import CIRCLE, ring

__all__ = [
    "close_poles",
    "recursion_direction",
    "region_choice",
    "ringing_pair",
    "starting_state",
    "tamed_sequence",
    "two_sided_split",
]


def z_plane(reach: float, width: float = 0.7) -> Panel:
    """Return a square panel for the z-plane."""
    limits = (-reach, reach)
    return Panel("real part of z", "imaginary part", limits, limits, equal=True, width=width)


def draw_roots(plane: Panel, H: dsp.TransferFunction) -> None:
    """Draw the unit circle, and the zeros and poles of H."""
    plane.line(CIRCLE.real, CIRCLE.imag, "grey", lw=1)
    plane.points(H.zeros.real, H.zeros.imag, "blue", ms=8, mfc="none", mew=1.5)
    plane.points(H.poles.real, H.poles.imag, "red", marker="x", ms=8, mew=2)


def _shade(plane: Panel, inner: float, outer: float) -> None:
    outline = ring(inner, min(outer, 9))
    plane.polygon(outline.real, outline.imag, "green", "region")


def _draw_within(panel: Panel, n: Array, x: Array, color: str, label: str = "") -> None:
    """Draw stems, and end those that would leave the panel in an arrowhead."""
    top = 0.95 * panel.limits()[1][1]
    panel.stems(n, np.clip(x, -top, top), color, label, ms=4)
    for beyond, level, marker in ((x > top, top, "^"), (x < -top, -top, "v")):
        panel.points(n[beyond], level, color, marker=marker, ms=8)


def tamed_sequence() -> Explorer:
    """Weight a one-sided exponential by r to the -n, and find the radii that make it fade."""
    plane = z_plane(2.1)
    time = Panel("n (samples)", "value", (-20.5, 20.5), (-4, 4), xscale="integer", width=1.2)
    n = np.arange(-20, 21)

    def draw(r: float, p: float, side: str) -> str:
        X = dsp.TransferFunction(1, [1, -p])
        x = dsp.inverse_z(X, n, side)
        _shade(plane, *((p, np.inf) if side == "causal" else (0, p)))
        draw_roots(plane, X)
        plane.line(r * CIRCLE.real, r * CIRCLE.imag, "black", "|z| = r", ls="--", lw=1.2)
        time.points(n, x, "orange", "x[n]", ms=7, mfc="none")
        _draw_within(time, n, x / r**n, "blue", "x[n] r⁻ⁿ")
        ratio = p / r if side == "causal" else r / p
        verdict = "converges" if ratio < 1 - 1e-9 else "diverges"
        return f"Going outwards, each term is {ratio:.2f} times the last: the sum {verdict}."

    controls = {
        "r": slider("radius r", 0.5, 2, 1, step=0.05),
        "p": slider("base p", 0.6, 1.4, 1.1, step=0.05),
        "side": choice("sequence", {"pⁿ u[n]": "causal", "−pⁿ u[−n−1]": "anticausal"}),
    }
    return Explorer(draw, [[plane, time]], controls, row_height=300)


def region_choice() -> Explorer:
    """Keep one formula, choose its region of convergence, and see the sequence change."""
    plane = z_plane(2.1)
    time = Panel("n (samples)", "h[n]", (-15.5, 15.5), (-5, 5), xscale="integer", width=1.2)
    n = np.arange(-15, 16)

    def draw(region: int, pair: float, single: float) -> str:
        p = pair * np.exp(1j * np.pi / 4)
        X = dsp.TransferFunction([1, -p.real], [1, -2 * p.real, pair**2])
        X += dsp.TransferFunction(1, [1, -single])
        inner, outer = dsp.regions_of_convergence(X)[region]
        _shade(plane, inner, outer)
        draw_roots(plane, X)
        _draw_within(time, n, dsp.inverse_z(X, n, (inner, outer)), "blue")
        sides = ["left-sided", "two-sided", "right-sided"][region]
        verdict = "holds the unit circle: stable" if inner < 1 < outer else "misses the unit circle"
        bounds = f"{inner:.2f} < |z|" + (f" < {outer:.2f}" if region < 2 else "")
        return f"{bounds}: {sides}. The region {verdict}."

    controls = {
        "region": choice("region", {"outermost": 2, "the ring": 1, "innermost": 0}),
        "pair": slider("radius of the pair", 0.5, 1.2, 0.8, step=0.1),
        "single": slider("real pole", 0.65, 1.85, 1.25, step=0.1),
    }
    return Explorer(draw, [[plane, time]], controls, row_height=300)


def close_poles() -> Explorer:
    """Push two poles together: their terms grow without limit, and their sum does not."""
    parts = Panel("n (samples)", "each term", (-0.5, 30.5), xscale="integer")
    whole = Panel("n (samples)", "their sum, h[n]", (-0.5, 30.5), (0, 3.4), xscale="integer")
    n = np.arange(31)

    def draw(gap: float) -> str:
        H = dsp.TransferFunction.from_zpk([0, 0], [0.85, 0.85 - gap])
        terms = dsp.partial_fractions(H)
        reach = 1.1 * 3 ** np.ceil(np.log(max(np.abs(terms.residues).max(), 3)) / np.log(3))
        parts.ylim = (-reach, reach)
        for i, (color, label) in enumerate([("green", "first term"), ("red", "second term")]):
            term = terms.where(np.arange(2) == i).transfer_function()
            parts.stems(n, dsp.inverse_z(term, n), color, label, ms=3)
        whole.line(n, (n + 1) * 0.85**n, "orange", "(n + 1) 0.85ⁿ")
        whole.stems(n, dsp.inverse_z(H, n), "blue", "h[n]", ms=3)
        return f"h[n] = {dsp.closed_form(H)}"

    controls = {"gap": slider("gap between the poles", 0, 0.6, 0.5, step=0.01)}
    return Explorer(draw, [[parts, whole]], controls, row_height=270)


def ringing_pair() -> Explorer:
    """Place a conjugate pair of poles, and see and hear its damped cosine at 8,000 Hz."""
    plane, fs = z_plane(1.15), 8000
    time = Panel("time (ms)", "h[n]", (0, 25), (-1.1, 1.1), width=1.2)
    n = np.arange(201)

    def system(f: int, radius: float) -> dsp.TransferFunction:
        real_part = radius * np.cos(2 * np.pi * f / fs)
        return dsp.TransferFunction([1, -real_part], [1, -2 * real_part, radius**2])

    def draw(f: int, radius: float) -> str:
        draw_roots(plane, system(f, radius))
        time.fill(1000 * n / fs, -(radius**n), radius**n, "orange", "± rⁿ")
        time.line(1000 * n / fs, dsp.inverse_z(system(f, radius), n), "blue", "h[n]", lw=1)
        samples = np.log(1000) / -np.log(radius)
        return f"It falls by 60 dB in {samples:,.0f} samples, or {1000 * samples / fs:,.0f} ms."

    def sound(f: int, radius: float) -> dsp.Signal:
        return dsp.Signal(0.4 * dsp.inverse_z(system(f, radius), range(2 * fs)), fs=fs)

    controls = {
        "f": slider("pole angle, as Hz", 100, 3900, 440, step=10),
        "radius": slider("pole radius r", 0.9, 0.9995, 0.99, step=0.0005),
    }
    return Explorer(draw, [[plane, time]], controls, {"Strike it": sound}, row_height=290)


def starting_state() -> Explorer:
    """Split a room's temperature in two ways, and find the start that leaves no transient."""
    cause = Panel("n (minutes)", "degrees", (0, 40), (-32, 42), "By cause")
    fate = Panel("n (minutes)", "degrees", (0, 40), (-32, 42), "By fate")
    n, b, a = np.arange(41), [0.1], [1, -0.9]

    def draw(before: int, heater: int) -> str:
        driven = dsp.TransferFunction(b, a) * dsp.TransferFunction(heater, [1, -1])
        past = dsp.zero_input_transform(b, a, y_past=[before])
        zero_state, zero_input = dsp.inverse_z(driven, n), dsp.inverse_z(past, n)
        y = zero_state + zero_input
        cause.line(n, zero_input, "orange", "zero-input")
        cause.line(n, zero_state, "green", "zero-state")
        fate.line(n, y - heater, "red", "transient")
        fate.line(n, heater, "sky", "steady state")
        for panel in (cause, fate):
            panel.points(n, y, "black", "y[n]", ms=3)
        weight = 0.9 * (before - heater)
        return f"y[n] = {heater} {'−' if weight < 0 else '+'} {abs(weight):.1f} · 0.9ⁿ"

    controls = {"before": slider("y[−1]", 0, 40, 5), "heater": slider("heater setting", 0, 30, 20)}
    return Explorer(draw, [[cause, fate]], controls, row_height=290)


def recursion_direction() -> Explorer:
    """Solve y[n] - p y[n-1] = x[n] forwards or backwards, from a start that may be slightly off."""
    panel = Panel("n (samples)", "value", (-30.5, 30.5), (-6, 6), xscale="integer")
    n = np.arange(-30, 31)
    x = 1.0 * (np.abs(n) <= 1)

    def draw(p: float, backwards: bool, nudge: bool) -> str:
        start = [0.001 * nudge]
        if backwards:
            y = dsp.difference_equation([0, 1], [-p, 1], x[::-1], y_past=start)[::-1]
        else:
            y = dsp.difference_equation([1], [1, -p], x, y_past=start)
        panel.span(-1.5, 1.5, "orange", "the input is 1 here")
        _draw_within(panel, n, y, "blue", "y[n]")
        factor = abs(1 / p if backwards else p)
        return f"Each step multiplies what is there, errors too, by {factor:.2f} in size."

    controls = {
        "p": slider("pole p", 0.5, 2, 1.25, step=0.05),
        "backwards": choice("direction", {"forwards": False, "backwards": True}),
        "nudge": toggle("start 0.001 away from rest"),
    }
    return Explorer(draw, [panel], controls, row_height=270)


def two_sided_split() -> Explorer:
    """Watch the forward and the backward part of a stable system answer one pulse."""
    parts = Panel("n (samples)", "the two parts", (-20.5, 25.5), (-0.1, 1.1), xscale="integer")
    whole = Panel("n (samples)", "their sum", (-20.5, 25.5), (-0.1, 1.1), xscale="integer")
    x = dsp.Signal(np.ones(6))[-20:26]

    def draw(inside: float, outside: float) -> str:
        H = dsp.TransferFunction(1, [1, -inside]) * dsp.TransferFunction([0, 1], [1, -outside])
        inner, outer = dsp.inner_outer(H / H(1).real)
        forwards, backwards = inner.filter(x), dsp.two_sided_filter(outer, x)
        parts.stems(x.n - 0.15, forwards, "green", "inner pole, run forwards", ms=3)
        parts.stems(x.n + 0.15, backwards, "red", "outer pole, run backwards", ms=3)
        whole.line(x.n, x, "orange", "x[n]", ds="steps-mid")
        whole.stems(x.n, forwards + backwards, "blue", "y[n]", ms=3)
        return f"The tails shrink by {inside:.2f} a sample forwards, {1 / outside:.2f} backwards."

    controls = {
        "inside": slider("inner pole", 0.1, 0.9, 0.5, step=0.05),
        "outside": slider("outer pole", 1.1, 4, 1.25, step=0.05),
    }
    return Explorer(draw, [parts, whole], controls, row_height=190)
