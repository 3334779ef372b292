"""Explorers for lessons 15 to 16b: poles and zeros, combs, stability, delay and phase."""

from __future__ import annotations

import numpy as np

import dspcourse as dsp
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer
from dspcourse.explore.z_transform import draw_roots, z_plane

__all__ = [
    "allpass_chain",
    "comb_teeth",
    "envelope_and_carrier",
    "hum_notch",
    "linear_phase_types",
    "poles_and_zeros",
    "root_distances",
    "stability_triangle",
    "zero_reflection",
]

OMEGA = np.linspace(0, np.pi, 401)
RADIANS = "ω (rad/sample)"


def _pair(radius: float, angle: float) -> list[complex]:
    return [radius * np.exp(1j * angle), radius * np.exp(-1j * angle)]


def _allpass(radius: float, angle: float) -> dsp.TransferFunction:
    a = np.poly(_pair(radius, angle))
    return dsp.TransferFunction(a[::-1], a)


def _as_loud_as(y: dsp.Signal, x: dsp.Signal) -> dsp.Signal:
    return y * (np.abs(x).max() / np.abs(y).max())


def root_distances() -> Explorer:
    """Walk round the unit circle, and read the gain from the distances to the roots."""
    plane = z_plane(1.2)
    gain = Panel(RADIANS, "gain", (0, np.pi), xscale="pi", width=1.1)

    def draw(turn: float, radius: float) -> str:
        H = dsp.TransferFunction.from_zpk([1, -1], _pair(radius, np.pi / 4))
        z = np.exp(1j * np.pi * turn)
        draw_roots(plane, H)
        for roots, color, label in ((H.zeros, "blue", "zeros"), (H.poles, "red", "poles")):
            path = np.array([roots[0], z, roots[1]])
            plane.line(path.real, path.imag, color, f"to {label}", lw=1.2)
        plane.points(z.real, z.imag, "black", ms=7)
        above, below = np.abs(z - H.zeros), np.abs(z - H.poles)
        gain.ylim = (-0.2, 6) if radius < 0.81 else (-0.7, 22)
        gain.line(OMEGA, np.abs(dsp.frequency_response(H, OMEGA)), "green", "|H|")
        gain.points(np.pi * turn, above.prod() / below.prod(), "black", "from the lengths", ms=7)
        lengths = [" × ".join(f"{d:.2f}" for d in group) for group in (above, below)]
        return f"Gain = ({lengths[0]}) / ({lengths[1]}) = {above.prod() / below.prod():.2f}"

    controls = {
        "turn": slider("ω / π", 0, 1, 0.55, step=0.01),
        "radius": slider("pole radius", 0.3, 0.95, 0.8, step=0.05),
    }
    return Explorer(draw, [[plane, gain]], controls, row_height=310)


def poles_and_zeros() -> Explorer:
    """Move a pair of poles and a pair of zeros; see the responses, and hear them on speech."""
    speech, fs = dsp.recording("speech-short"), 16000
    plane = z_plane(1.7, width=0.75)
    gain = Panel("frequency (Hz)", "gain (dB)", (0, 8000), (-82, 4))
    impulse = Panel("n (samples)", "h[n] / its peak", (-1, 50), (-1.1, 1.1), width=0.75)
    phase = Panel("frequency (Hz)", "phase (rad)", (0, 8000), (-7, 3.6), yscale="pi")
    f = np.linspace(0, 8000, 801)

    def system(pole_f: int, pole_r: float, zero_f: int, zero_r: float) -> dsp.TransferFunction:
        zeros, poles = (
            _pair(zero_r, 2 * np.pi * zero_f / fs),
            _pair(pole_r, 2 * np.pi * pole_f / fs),
        )
        return dsp.TransferFunction.from_zpk(zeros, poles)

    def draw(**roots: int) -> str:
        H = system(**roots)
        level, h = dsp.amplitude_db(dsp.frequency_response(H, f, fs)), dsp.impulse_response(H, 50)
        draw_roots(plane, H)
        gain.line(f, np.maximum(level - level.max(), -80))
        phase.line(f, dsp.phase_response(H, f, fs), "green")
        impulse.stems(h.n, h / np.abs(h).max(), ms=3)
        if not len(H.poles):
            return "The zeros have cancelled the poles, and the filter is a plain wire."
        return f"The gain is drawn relative to its peak, {level.max():.0f} dB."

    controls = {
        "pole_f": slider("pole angle, as Hz", 0, 8000, 1000, step=50),
        "pole_r": slider("pole radius", 0, 0.99, 0.9, step=0.01),
        "zero_f": slider("zero angle, as Hz", 0, 8000, 4000, step=50),
        "zero_r": slider("zero radius", 0, 1.5, 0.8, step=0.01),
    }
    sounds = {
        "Play the original": lambda **roots: speech,
        "Play it filtered": lambda **roots: _as_loud_as(system(**roots).filter(speech), speech),
    }
    return Explorer(draw, [[plane, gain], [impulse, phase]], controls, sounds, row_height=230)


def hum_notch() -> Explorer:
    """Tune a notch to the mains hum in a real ECG, and see what else it takes."""
    ecg = dsp.recording("ecg")[0 : 30 * 360]
    spectrum = Panel("frequency (Hz)", "power (dB/Hz)", (40, 80), (-72, -28))
    removed = Panel("time (s)", "removed (mV)", (11, 12.5))
    trace = Panel("time (s)", "ECG (mV)", (11, 12.5))
    shown, (f, before) = slice(3960, 4501), dsp.welch(ecg, segment=1440)
    band, t = (f >= 40) & (f <= 80), ecg[shown].t
    trace.ylim = (float(np.min(ecg[shown])) - 0.15, float(np.max(ecg[shown])) + 0.15)

    def draw(centre: float, width: float) -> str:
        H = dsp.simple_filter("bandstop", centre, width, fs=360)
        y = H.filter(ecg)
        after = before * np.abs(dsp.frequency_response(H, f, fs=360)) ** 2
        spectrum.line(f[band], dsp.power_db(before[band]), "orange", "before")
        spectrum.line(f[band], dsp.power_db(after[band], floor=-70), "blue", "after", lw=1)
        reach = 0.05 * 2 ** np.ceil(np.log2(max(np.abs((ecg - y)[shown]).max() / 0.05, 1)))
        removed.ylim = (-reach, reach)
        removed.line(t, (ecg - y)[shown], "red", "input − output", lw=0.8)
        trace.line(t, ecg[shown], "orange", "before", lw=1)
        trace.line(t, y[shown], "blue", "after", lw=1)
        left = 100 * abs(dsp.frequency_response(H, 60, fs=360))
        settle = np.log(100) / -np.log(np.abs(H.poles).max()) / 360
        return f"{left:.0f} % of the hum is left. The notch settles to 1 % in {settle:.2f} s."

    controls = {
        "centre": slider("notch at (Hz)", 45, 75, 50, step=0.25),
        "width": slider("width (Hz)", 0.25, 30, 2, step=0.25),
    }
    return Explorer(draw, [[spectrum, removed], trace], controls, row_height=210)


def comb_teeth() -> Explorer:
    """Stretch a one-sample delay to L samples: one peak or dip becomes a row of them."""
    plane, fs = z_plane(1.15), 16000
    gain = Panel("frequency (Hz)", "gain (dB)", (0, 8000), (-28, 28), width=1.2)
    f, speech = np.linspace(0, 8000, 1601), dsp.recording("speech-short")

    def system(L: int, g: float, feedback: bool) -> dsp.TransferFunction:
        echo = g * dsp.TransferFunction(dsp.impulse(L + 1, at=L))
        return 1 / (1 - echo) if feedback else 1 + echo

    def draw(L: int, g: float, feedback: bool) -> str:
        H = system(L, g, feedback)
        draw_roots(plane, H)
        gain.line(f, dsp.amplitude_db(dsp.frequency_response(H, f, fs)), lw=1)
        return f"The teeth are {fs / L:.0f} Hz apart; the roots' radius is {abs(g) ** (1 / L):.3f}."

    controls = {
        "L": slider("delay L (samples)", 1, 40, 8),
        "g": slider("gain g", -0.95, 0.95, 0.85, step=0.1),
        "feedback": toggle("feed the output back"),
    }
    sounds = {"Play": lambda **comb: _as_loud_as(system(**comb).filter(speech), speech)}
    return Explorer(draw, [[plane, gain]], controls, sounds, row_height=290)


def stability_triangle() -> Explorer:
    """Move the two coefficients of a second-order denominator, and follow its poles."""
    weights = Panel("a₁", "a₂", (-2.3, 2.3), (-1.4, 1.6))
    plane = z_plane(1.4)
    impulse = Panel("n (samples)", "h[n] / its peak", (-0.5, 40.5), (-1.1, 1.1))
    a1s = np.linspace(-2.3, 2.3, 47)

    def draw(a1: float, a2: float) -> str:
        H = dsp.TransferFunction(1, [1, a1, a2])
        weights.polygon([-2, 2, 0], [1, 1, -1], "green", "stable")
        weights.line(a1s, a1s**2 / 4, "grey", "complex poles above", ls="--", lw=1)
        weights.points(a1, a2, "red", ms=9)
        draw_roots(plane, H)
        h = dsp.impulse_response(H, 41)
        impulse.stems(h.n, h / np.abs(h).max(), ms=3)
        radius = np.abs(H.poles).max(initial=0)
        plane.xlim = plane.ylim = (-1.4, 1.4) if radius < 1.3 else (-2.9, 2.9)
        return f"Largest pole radius {radius:.2f}: {'stable' if dsp.is_stable(H) else 'unstable'}."

    controls = {
        "a1": slider("a₁", -2.2, 2.2, -1, step=0.05),
        "a2": slider("a₂", -1.2, 1.2, 0.5, step=0.05),
    }
    return Explorer(draw, [[weights, plane], impulse], controls, row_height=235)


def envelope_and_carrier() -> Explorer:
    """Send a tone burst through a filter of gain 1: its envelope and its carrier part company."""
    delays = Panel(RADIANS, "delay (samples)", (0, np.pi / 2), (0, 85), xscale="pi")
    time = Panel("n (samples)", "amplitude", (-130, 210), (-1.1, 1.1))
    H = _allpass(0.8, 0.2 * np.pi) ** 8
    w, n = OMEGA[:201], np.arange(-200, 211)
    group, phase = dsp.group_delay(H, w), dsp.phase_delay(H, w)

    def draw(turn: float, width: int) -> str:
        omega = np.pi * turn
        late, lag = dsp.group_delay(H, omega), dsp.phase_delay(H, omega)
        delays.line(w, group, "red", "group delay")
        delays.line(w, phase, "green", "phase delay", ls="--")
        delays.points([omega, omega], [late, lag], "black")
        envelope = np.exp(-((n / width) ** 2))
        time.fill(n, -envelope, envelope, "grey", "input's envelope")
        time.line(n, H.filter(envelope * np.cos(omega * n)), "blue", "output", lw=1)
        time.line(
            n, np.exp(-(((n - late) / width) ** 2)), "red", "envelope, moved by the group delay"
        )
        return f"Group delay {late:.1f} samples, phase delay {lag:.1f}."

    controls = {
        "turn": slider("carrier ω / π", 0.05, 0.5, 0.05, step=0.01),
        "width": slider("burst width (samples)", 4, 60, 50),
    }
    return Explorer(draw, [delays, time], controls, row_height=205)


def linear_phase_types() -> Explorer:
    """Choose three taps and a symmetry, and find the zeros that no choice can move."""
    taps = Panel("n (samples)", "h[n]", (-0.5, 6.5), (-1.1, 1.1), xscale="integer", width=0.8)
    plane = z_plane(2.6, width=0.8)
    amplitude = Panel(RADIANS, "amplitude A(ω)", (0, np.pi), (-5.2, 6.2), xscale="pi")

    def draw(kind: int, second: float, third: float) -> str:
        half = np.array([0.5, second, third])
        middle = {1: [1], 3: [0]}.get(kind, [])
        H = dsp.TransferFunction(np.r_[half, middle, half[::-1] * (1 if kind <= 2 else -1)])
        taps.stems(np.arange(len(H.b)), H.b)
        taps.vline(H.order / 2)
        draw_roots(plane, H)
        plane.xlim = plane.ylim = (-3.4, 3.4) if np.abs(H.zeros).max() > 2 else (-2.1, 2.1)
        A = dsp.amplitude_response(H, OMEGA)
        amplitude.hline(0)
        amplitude.line(OMEGA, A)
        ends = A[[0, -1]].round(2) + 0.0
        return f"Delay {H.order / 2:g} samples. A(0) = {ends[0]:.2f} and A(π) = {ends[1]:.2f}."

    kinds = ["symmetric, odd", "symmetric, even", "antisymmetric, odd", "antisymmetric, even"]
    controls = {
        "kind": choice("type and length", {f"{i}: {name}": i for i, name in enumerate(kinds, 1)}),
        "second": slider("h[1]", -1, 1, -0.3, step=0.05),
        "third": slider("h[2]", -1, 1, 0.8, step=0.05),
    }
    return Explorer(draw, [[taps, plane], amplitude], controls, row_height=225)


def allpass_chain() -> Explorer:
    """Pass a click, or drums, through a chain of all-pass sections."""
    fs, f = 16000, np.linspace(0, 4000, 201)
    gain = Panel("frequency (Hz)", "gain", (0, 4000), (0, 1.2), width=0.7)
    delay = Panel("frequency (Hz)", "group delay (ms)", (0, 4000), (0, 100))
    time = Panel("time (ms)", "the click", (-2, 100))
    click = dsp.Signal(np.hanning(11), fs=fs)
    drums = dsp.resample(dsp.recording("tabla")[0 : 3 * 44100], 160, 441)

    def section(centre: int) -> dsp.TransferFunction:
        return _allpass(0.85, 2 * np.pi * centre / fs)

    def through(x: dsp.Signal, count: int, centre: int) -> dsp.Signal:
        H = section(centre)
        for _ in range(count):
            x = H.filter(x)
        return x

    def draw(count: int, centre: int) -> str:
        H = section(centre)
        gain.line(f, np.abs(dsp.frequency_response(H, f, fs)) ** count)
        delay.line(f, count * dsp.group_delay(H, f, fs) * 1000 / fs, "red")
        h = through(click[0:2400], count, centre)
        time.ylim = (-1.1, 1.1) if np.abs(h).max() > 0.3 else (-0.33, 0.33)
        time.line(1000 * h.t, h, lw=0.7)
        kept = 100 * np.sum(h.values**2) / np.sum(click.values**2)
        return f"The click keeps {kept:.0f} % of its energy, and its peak is {np.abs(h).max():.2f}."

    controls = {
        "count": slider("sections", 0, 80, 40),
        "centre": slider("pole angle, as Hz", 300, 2000, 800, step=50),
    }
    sounds = {
        "Play a click": lambda **chain: through(0.5 * click[-800:8000], **chain),
        "Play drums": lambda **chain: through(drums, **chain),
    }
    return Explorer(draw, [[gain, delay], time], controls, sounds, row_height=195)


def zero_reflection() -> Explorer:
    """Reflect zeros in the unit circle: the gain stays, and the energy comes later."""
    plane = z_plane(1.8, width=0.75)
    gain = Panel(RADIANS, "gain", (0, np.pi), (0, 4.6), xscale="pi")
    taps = Panel("n (samples)", "h[n]", (-0.5, 5.5), (-1.1, 1.1), xscale="integer", width=0.75)
    energy = Panel("n (samples)", "share of energy so far", (-0.2, 5.2), (0, 1.05))
    factors = [np.poly(_pair(0.8, 0.3 * np.pi)), np.poly(_pair(0.7, 0.6 * np.pi)), np.poly([0.6])]
    earliest = np.convolve(np.convolve(factors[0], factors[1]), factors[2])
    total, n = np.sum(earliest**2), np.arange(6)

    def draw(**outside: bool) -> str:
        H = dsp.TransferFunction(1)
        for c, flipped in zip(factors, outside.values(), strict=True):
            H *= dsp.TransferFunction(c[::-1] if flipped else c)
        draw_roots(plane, H)
        gain.line(OMEGA, np.abs(dsp.frequency_response(H, OMEGA)))
        taps.stems(n, H.b / np.sqrt(total))
        energy.line(n, np.cumsum(earliest**2) / total, "grey", "all zeros inside", ls="--")
        energy.points(n, np.cumsum(H.b**2) / total, "red", "this filter", ls="-")
        lost = np.diff(dsp.phase_response(H, [np.pi, 0]))[0] / np.pi
        change = {0: "0", 1: "−π"}.get(round(lost), f"−{lost:.0f}π")
        return f"From ω = 0 to π the net change of phase is {change}."

    controls = {
        "first": toggle("reflect the right pair"),
        "second": toggle("reflect the left pair"),
        "third": toggle("reflect the real zero"),
    }
    return Explorer(draw, [[plane, gain], [taps, energy]], controls, row_height=230)
