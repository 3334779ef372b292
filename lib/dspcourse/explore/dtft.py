"""Explorers for lessons 05, 06 and 06b: the DTFT, its properties, and filters in frequency."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = [
    "analog_chain",
    "arrow_sum",
    "dtft_properties",
    "fourier_family",
    "phase_smear",
    "pulse_spectrum",
    "tone_burst",
    "wave_through_filter",
]

PI = np.pi


def _against_omega(
    ylabel: str, ylim: tuple[float, float], xlim: tuple[float, float] = (-PI, PI)
) -> Panel:
    return Panel("ω (rad/sample)", ylabel, xlim, ylim, xscale="pi")


def _phase_panel(xlim: tuple[float, float] = (-PI, PI)) -> Panel:
    return Panel("ω (rad/sample)", "phase (rad)", xlim, (-3.5, 3.5), xscale="pi", yscale="pi")


def _phase(X: Array) -> Array:
    """Return the angle, with gaps where it wraps round and where X is too small to have one."""
    angle = np.where(np.abs(X) > 1e-9, np.angle(X), np.nan)
    angle[1:][np.abs(np.diff(angle)) > 2] = np.nan
    return angle


def arrow_sum() -> Explorer:
    """Lay the terms of the DTFT head to tail, and find the frequency that straightens them."""
    plane = Panel("real part", "imaginary part", (-8, 14), (-11, 11), equal=True, width=0.75)
    size = _against_omega("|X|", (0, 13), (-PI, 3 * PI))
    n, every = np.arange(24), np.linspace(-PI, 3 * PI, 801)
    signals = {
        "cos(0.4πn)": np.cos(0.4 * PI * n),
        "constant, 1/2": np.full(24, 0.5),
        "complex, exp(j0.4πn) / 2": np.exp(0.4j * PI * n) / 2,
    }

    def draw(turn: float, signal: str) -> str:
        x = signals[signal]
        path = np.r_[0, np.cumsum(x * np.exp(-1j * PI * turn * n))]
        plane.points(path.real, path.imag, "blue", "the terms", ls="-", lw=1, ms=3)
        plane.line([0, path[-1].real], [0, path[-1].imag], "red", "their sum", lw=2, alpha=0.7)
        size.line(every, np.abs(dsp.dtft(x, every)), "grey", "every ω")
        size.points(PI * turn, abs(path[-1]), "red", "this ω", ms=8)
        return f"At ω = {turn:.2f}π the 24 arrows add up to one of length {abs(path[-1]):.2f}."

    controls = {
        "turn": slider("ω / π", -1, 3, 0.35, step=0.01),
        "signal": choice("24 samples of", signals.keys()),
    }
    return Explorer(draw, [[plane, size]], controls, row_height=320)


def pulse_spectrum() -> Explorer:
    """Widen a pulse and watch its spectrum narrow; smooth it and watch the side lobes sink."""
    time = Panel("n (samples)", "x[n]", (-21, 21), (-0.1, 1.15), xscale="integer")
    spectrum = _against_omega("X / its peak", (-0.4, 1.1))
    omega = np.linspace(-PI, PI, 801)
    shapes: dict[str, Callable[[Array], Array]] = {
        "rectangle": np.ones_like,
        "triangle": lambda u: 1 - np.abs(u),
        "raised cosine": lambda u: 0.5 + 0.5 * np.cos(PI * u),
    }

    def draw(reach: int, shape: str) -> str:
        x = dsp.Signal(shapes[shape](np.linspace(-1, 1, 2 * reach + 1)), -reach)[-20:21]
        time.stems(x.n, x, ms=4)
        spectrum.line(omega, dsp.dtft(x, omega).real / np.sum(x.values))
        null = 2 / (2 * reach + 1) if shape == "rectangle" else 2 / reach
        spectrum.span(-PI * null, PI * null, "green", "main lobe")
        return f"X is {np.sum(x.values):g} at ω = 0, and first reaches zero at ω = {null:.3f}π."

    controls = {
        "reach": slider("samples each side of 0", 2, 20, 4),
        "shape": choice("pulse", shapes.keys()),
    }
    return Explorer(draw, [time, spectrum], controls, row_height=200)


def fourier_family() -> Explorer:
    """Sample a pulse, repeat it, or do both, and meet all four Fourier transforms."""
    time = Panel("time (s)", "signal", (-9, 9), (-0.1, 1.3))
    spectrum = Panel("frequency (Hz)", "spectrum, scaled", (-4.5, 4.5), (-0.1, 1.3))
    names = {
        (False, False): "Fourier transform: nothing is sampled and nothing repeats.",
        (True, False): "DTFT: samples {T:.3g} s apart, so the spectrum repeats every {fs} Hz.",
        (False, True): "Fourier series: a period of {P} s, so the lines are {F:.3g} Hz apart.",
        (True, True): "Discrete Fourier series: {N} samples in a period, and {N} lines in one.",
    }

    def bell(u: Array, period: float | None) -> Array:
        """Return exp(-πu²), which is its own Fourier transform, or the sum of its copies."""
        centers = np.zeros(1) if period is None else period * np.arange(-6, 7)
        return np.exp(-PI * (u[:, None] - centers) ** 2).sum(axis=1)

    def show(panel: Panel, reach: float, density: int | None, period: int | None) -> None:
        u = np.linspace(-reach, reach, 721)
        if density is None:
            panel.line(u, bell(u, period))
            return
        panel.line(u, bell(u, period), "grey", lw=0.7)
        u = np.arange(-int(reach * density), int(reach * density) + 1) / density
        panel.stems(u, bell(u, period), ms=3.5)

    def draw(sampled: bool, fs: int, repeated: bool, P: int) -> str:
        rate, period = fs if sampled else None, P if repeated else None
        show(time, 9, rate, period)
        show(spectrum, 4.5, period, rate)
        return names[sampled, repeated].format(T=1 / fs, fs=fs, P=P, F=1 / P, N=fs * P)

    controls = {
        "sampled": toggle("sample it"),
        "fs": slider("at a rate of (Hz)", 2, 4, 3),
        "repeated": toggle("repeat it"),
        "P": slider("with a period of (s)", 2, 8, 4),
    }
    return Explorer(draw, [time, spectrum], controls, row_height=190)


def dtft_properties() -> Explorer:
    """Change a sequence in each of the standard ways, and check what the rule says of its DTFT."""
    time = Panel("n (samples)", "y[n], real part", (-6.5, 25.5), (-1.2, 2.2), xscale="integer")
    size, phase = _against_omega("magnitude", (0, 4.3)), _phase_panel()
    x, w = dsp.Signal([1, 0.8, 0.6, 0.4, 0.2]), np.linspace(-PI, PI, 480)  # without 0, a 0/0

    def X(omega: Array) -> Array:
        return dsp.dtft(x, omega)

    slope = (X(w + 1e-6) - X(w - 1e-6)) / 2e-6
    # For an amount k: the new sequence, its DTFT by the rule, and the rule in words.
    rules: dict[str, Callable[[int], tuple[dsp.Signal, Array, str]]] = {
        "delay": lambda k: (
            x.shift(k),
            np.exp(-1j * w * k) * X(w),
            f"x[n − k] ↔ exp(−jωk) X(ω), with k = {k}",
        ),
        "multiply by an arrow": lambda k: (
            x * np.exp(0.2j * PI * k * x.n),
            X(w - 0.2 * PI * k),
            f"exp(jω₀n) x[n] ↔ X(ω − ω₀), with ω₀ = {k / 5:g}π",
        ),
        "multiply by a cosine": lambda k: (
            x * np.cos(0.2 * PI * k * x.n),
            (X(w - 0.2 * PI * k) + X(w + 0.2 * PI * k)) / 2,
            f"cos(ω₀n) x[n] ↔ X(ω − ω₀)/2 + X(ω + ω₀)/2, with ω₀ = {k / 5:g}π",
        ),
        "fold": lambda k: (
            x.fold().shift(k),
            np.exp(-1j * w * k) * X(-w),
            f"x[k − n] ↔ exp(−jωk) X(−ω), with k = {k}; k = 0 is the fold alone",
        ),
        "conjugate": lambda k: (
            (x * np.exp(0.2j * PI * k * x.n)).conj(),
            X(-w - 0.2 * PI * k).conj(),
            f"v*[n] ↔ V*(−ω), where v[n] = exp(jω₀n) x[n] has its peak at ω₀ = +{k / 5:g}π",
        ),
        "even part": lambda k: (
            dsp.even_odd(x.shift(k - 1))[0],
            (np.exp(-1j * w * (k - 1)) * X(w)).real,
            f"The even part of v ↔ Re V(ω), where v is x moved to start at n = {k - 1}",
        ),
        "odd part": lambda k: (
            dsp.even_odd(x.shift(k - 1))[1],
            1j * (np.exp(-1j * w * (k - 1)) * X(w)).imag,
            f"The odd part of v ↔ j Im V(ω), where v is x moved to start at n = {k - 1}",
        ),
        "stretch": lambda k: (
            dsp.upsample(x, k + 1),
            X((k + 1) * w),
            f"x[n/L] ↔ X(Lω), with L = {k + 1}",
        ),
        "add an impulse": lambda k: (
            x + k / 5 * dsp.impulse(),
            X(w) + k / 5,
            f"x[n] + {k / 5:g} δ[n] ↔ X(ω) + {k / 5:g}",
        ),
        "difference": lambda k: (
            x - k / 5 * x.shift(1),
            (1 - k / 5 * np.exp(-1j * w)) * X(w),
            f"x[n] − {k / 5:g} x[n − 1] ↔ (1 − {k / 5:g} exp(−jω)) X(ω)",
        ),
        "running sum": lambda k: (
            dsp.Signal(np.cumsum(x - x.shift(k + 1)) / (k + 1)),
            X(w) * (1 - np.exp(-1j * w * (k + 1))) / (k + 1) / (1 - np.exp(-1j * w)),
            f"The running sum of v ↔ V(ω) / (1 − exp(−jω)), "
            f"where v[n] = (x[n] − x[n − {k + 1}]) / {k + 1} adds up to 0",
        ),
        "multiply by n": lambda k: (
            x * (k / 5 * x.n),
            k / 5 * 1j * slope,
            f"{k / 5:g} n x[n] ↔ {k / 5:g} j dX/dω",
        ),
        "convolve": lambda k: (
            dsp.convolve(x, np.ones(k + 1) / (k + 1)),
            X(w) * dsp.periodic_sinc(w, k + 1) / (k + 1),
            f"x convolved with an average of {k + 1} ↔ X(ω) times the average's DTFT",
        ),
    }

    def draw(change: str, amount: int) -> str:
        y, by_rule, rule = rules[change](amount)
        measured = dsp.dtft(y, w[6::12])
        time.xlim = (-6.5, 25.5) if y.start > -7 else (-9.5, 22.5)
        time.points(x.n, x, "grey", "before", marker="s", ms=8)
        time.stems(y.n, y.values.real, "blue", "after")
        size.line(w, np.abs(X(w)), "grey", lw=3, alpha=0.4)
        size.line(w, np.abs(by_rule), "blue", "by the rule")
        size.points(w[6::12], np.abs(measured), "black", "from the samples", ms=3)
        phase.line(w, np.angle(X(w)), "grey", "before", lw=3, alpha=0.4)
        phase.line(w, _phase(by_rule), "blue")
        shown = np.abs(measured) > 1e-9
        phase.points(w[6::12][shown], np.angle(measured[shown]), "black", ms=3)
        return rule

    controls = {"change": choice("change", rules.keys()), "amount": slider("how much", 0, 5, 1)}
    return Explorer(draw, [time, [size, phase]], controls, row_height=215)


def tone_burst() -> Explorer:
    """Cut a tone short, and see and hear each of its spectral lines spread into a lobe."""
    time = Panel("n (samples)", "x[n]", (-5, 205), (-1.15, 1.15))
    size = _against_omega("|X| / length", (0, 1.05))
    n, omega = np.arange(-5, 206), np.linspace(-PI, PI, 1201)

    def burst(length: int, turn: float) -> dsp.Signal:
        return dsp.Signal(np.cos(PI * turn * np.arange(length)), fs=8000)

    def draw(length: int, turn: float) -> str:
        x = burst(length, turn)
        time.span(-0.5, length - 0.5, "green", "the rectangle")
        time.points(n, x[n], ms=2, ls="-", lw=0.5)
        size.stems([-PI * turn, PI * turn], 0.5, "red", "the endless tone's lines", marker="^")
        size.line(omega, np.abs(dsp.dtft(x, omega)) / length, "blue", "the burst")
        return (
            f"At 8,000 samples a second this is {length / 8:g} ms of {4000 * turn:.0f} Hz, "
            f"and each main lobe is {16000 / length:.0f} Hz wide."
        )

    controls = {
        "length": slider("length (samples)", 4, 200, 100, step=4),
        "turn": slider("frequency ω₀ / π", 0.05, 0.95, 0.25, step=0.05),
    }
    sounds = {"Play": lambda length, turn: 0.4 * burst(length, turn)[-1000:3000]}
    return Explorer(draw, [time, size], controls, sounds, row_height=200)


def phase_smear() -> Explorer:
    """Bend the phase of a click and leave its magnitude alone."""
    time = Panel("time (ms)", "amplitude", (-10, 110), (-1.1, 1.1))
    size = _against_omega("magnitude", (0, 1.5), (0, PI))
    phase = Panel("ω (rad/sample)", "phase (turns)", (0, PI), (-210, 10), xscale="pi")
    fs, N = 8000, 4096
    omega, speech = np.linspace(0, PI, N // 2 + 1), dsp.recording("speech-short")

    def theta(ms: int, rate: float) -> Array:
        """Return the phase that delays ω = 0 by `ms`, and ω = π not at all."""
        return -ms * rate / 1000 * (omega - omega**2 / (2 * PI))

    def smeared(ms: int, rate: float) -> dsp.Signal:
        h = np.fft.irfft(np.exp(1j * theta(ms, rate)))
        return dsp.Signal(np.roll(h, N // 4), -N // 4, rate)

    def draw(ms: int) -> str:
        h = smeared(ms, fs)
        shown, peak = h[-80:881], np.abs(h.values).max()
        time.ylim = (-1.1, 1.1) if peak > 0.25 else (-0.27, 0.27)
        time.line(1000 * shown.t, shown, lw=0.6)
        size.line(omega[::32], np.abs(np.fft.rfft(h.values))[::32])
        phase.line(omega[::32], theta(ms, fs)[::32] / (2 * PI), "red")
        return f"The peak is {peak:.2f} and the energy is {np.sum(h.values**2):.2f}."

    sounds = {
        "Play the click": lambda ms: smeared(ms, fs),
        "Play speech with this phase": lambda ms: dsp.convolve(speech, smeared(ms, 16000)),
    }
    controls = {"ms": slider("bend in the phase", 0, 100, 0, step=2)}
    return Explorer(draw, [[size, phase], time], controls, sounds, row_height=190)


def wave_through_filter() -> Explorer:
    """Switch a wave on at n = 0, and see which shapes come out of a filter as they went in."""
    time = Panel("n (samples)", "amplitude", (-4, 80), (-2.2, 2.2))
    size, phase = _against_omega("gain", (0, 2.15), (0, PI)), _phase_panel((0, PI))
    n, every = np.arange(-4, 81), np.linspace(0, PI, 301)
    filters = {
        "y[n] = 0.8 y[n−1] + 0.2 x[n]": dsp.TransferFunction([0.2], [1, -0.8]),
        "average of 8": dsp.TransferFunction(np.ones(8) / 8),
        "first difference": dsp.TransferFunction([1, -1]),
    }

    def draw(period: int, wave: str, system: str) -> str:
        H, omega = filters[system], 2 * PI / period
        square = np.where(n % period < period / 2, 1, -1)
        x = (n >= 0) * (np.cos(omega * n) if wave == "cosine" else square)
        gain, response = dsp.frequency_response(H, omega), dsp.frequency_response(H, every)
        time.points(n, x, "grey", "input", ms=2.5, ls="-", lw=0.6)
        time.points(n, dsp.difference_equation(H.b, H.a, x), "blue", "output", ms=4, ls="-", lw=1)
        size.line(every, np.abs(response))
        phase.line(every, _phase(response))
        held = omega * (np.ones(1) if wave == "cosine" else np.arange(1, period // 2 + 1, 2))
        size.points(held, np.abs(dsp.frequency_response(H, held)), "red", "in the input", ms=6)
        if wave == "square":
            return "A square wave is a sum of sinusoids, and each meets its own gain and phase."
        if abs(gain) < 1e-9:
            return f"At ω = {2 / period:.3g}π the gain is 0: only the transient gets through."
        phase.points(omega, np.angle(gain), "red", ms=6)
        lag = -np.angle(gain) / omega
        return (
            f"At ω = {2 / period:.3g}π the gain is {abs(gain):.2f} and the phase "
            f"{np.angle(gain):z.2f} rad: {abs(lag):.1f} samples {'late' if lag > 0 else 'early'}."
        )

    controls = {
        "period": slider("period (samples)", 4, 40, 24, step=2),
        "wave": choice("wave", ["cosine", "square"]),
        "system": choice("filter", filters.keys()),
    }
    return Explorer(draw, [time, [size, phase]], controls, row_height=215)


def analog_chain() -> Explorer:
    """Send a tone through a sampler, an ideal digital lowpass at π/2, and a reconstructor."""
    outside = Panel("frequency (kHz)", "gain", (0, 12.2), (0, 1.2), "Seen from outside")
    inside = _against_omega("gain", (0, 1.2), (0, 1.01 * PI))
    inside.title = "The digital filter"
    every_f, every_omega = np.linspace(0, 12200, 611), np.linspace(0, PI, 401)

    def lowpass(omega: Array) -> Array:
        return np.abs(omega) < PI / 2 - 1e-9

    def heard(f: int, fs: int) -> tuple[float, float]:
        apparent = float(dsp.alias(f, fs))
        return apparent, float(np.abs(dsp.effective_response(lowpass, apparent, fs)))

    def draw(f: int, fs: int) -> str:
        apparent, gain = heard(f, fs)
        response = np.abs(dsp.effective_response(lowpass, every_f, fs))
        outside.fill(every_f / 1000, 0, response, "blue", "effective response")
        outside.vline(fs / 2000, "black", "fs/2")
        outside.stems(f / 1000, 1, "orange", "tone in", marker="s", ms=10)
        outside.stems(apparent / 1000, gain, "red", "tone out")
        inside.fill(every_omega, 0, lowpass(every_omega), "blue", "its response")
        inside.stems(2 * PI * apparent / fs, 1, "orange", "the sampled tone", marker="s", ms=10)
        result = f"comes out at {apparent:.0f} Hz" if gain else "is stopped"
        return f"{f} Hz is sampled to ω = {2 * apparent / fs:.2f}π and {result}."

    def beep(f: float, gain: float) -> dsp.Signal:
        t = np.arange(32000) / 32000
        fade = np.minimum(1, 50 * np.minimum(t, 1 - t))
        return dsp.Signal(0.1 * gain * fade * np.sin(2 * PI * f * t), fs=32000)

    controls = {
        "f": slider("tone (Hz)", 100, 12000, 1000, step=100),
        "fs": slider("sampling rate (Hz)", 4000, 16000, 8000, step=1000),
    }
    sounds = {
        "Play the input": lambda f, fs: beep(f, 1),
        "Play the output": lambda f, fs: beep(*heard(f, fs)),
    }
    return Explorer(draw, [outside, inside], controls, sounds, row_height=200)
