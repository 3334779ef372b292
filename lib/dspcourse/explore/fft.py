"""Explorers for lessons 11, 12 and 12b: the FFT, windows, spectrograms and random signals."""

from __future__ import annotations

from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer
from dspcourse.fourier.fast import prime_factors
from dspcourse.fourier.windows import WINDOWS
from dspcourse.plot.flow_graph import wiring

__all__ = [
    "colored_noise",
    "fft_paths",
    "fft_work",
    "hidden_tone",
    "time_and_frequency",
    "welch_averaging",
]


def _links(stages: list[Array]) -> tuple[Array, Array]:
    """Return one broken line through every link that the stages' matrices hold."""
    pieces = [
        [(s, source), (s + 1, target), (np.nan, np.nan)]
        for s, S in enumerate(stages)
        for target, source in np.argwhere(S)
    ]
    x, y = np.concatenate(pieces).T
    return x, y


def fft_paths() -> Explorer:
    """Trace two bins back through a 16-point FFT, and count the partial sums that they share."""
    N = 16
    graph = Panel("stages done", "place in memory", (-0.1, 4.1), (N - 0.4, -0.6))
    graph.xscale = graph.yscale = "integer"
    wirings = {method: wiring(N, method) for method in ("dit", "dif")}

    def ancestry(k: int, method: str) -> tuple[list[Array], Array]:
        """Return the links that lead to X[k], and which values in each column they pass."""
        needed = [wirings[method].outputs == k]
        links: list[Array] = []
        for S in wirings[method].stages[::-1]:
            links.insert(0, (S != 0) & needed[0][:, None])
            needed.insert(0, links[0].any(axis=0))
        return links, np.array(needed)

    def draw(first: int, second: int, method: str) -> str:
        (links, needed), (more, also) = ancestry(first, method), ancestry(second, method)
        graph.line(*_links(wirings[method].stages), "#DDDDDD", lw=0.8)
        graph.line(*_links(more), "orange", "feeds the second bin", lw=3.5)
        graph.line(*_links(links), "blue", "feeds the first", lw=1.2)
        stage, place = np.nonzero((needed & also)[1:])
        graph.points(stage + 1, place, "black", "a sum that both use", ms=7)
        sums = needed[1:].sum()
        return f"X[{first}] is built from {sums} sums; X[{second}] uses {len(place)} of them."

    controls = {
        "first": slider("first bin", 0, N - 1, 3),
        "second": slider("second bin", 0, N - 1, 7),
        "method": choice("decimation in", {"time": "dit", "frequency": "dif"}),
    }
    return Explorer(draw, [graph], controls, row_height=380)


def fft_work() -> Explorer:
    """Count the FFT's multiplications at each length, and see them follow its prime factors."""
    work = Panel("length N", "complex multiplications", (0, 2070), (1, 1e7), yscale="log")
    lengths = np.arange(2, 2049)

    @cache
    def costs(bluestein: bool) -> Array:
        return np.array([dsp.fft_cost(N, bluestein) for N in range(2, 2049)])

    def draw(N: int, bluestein: bool) -> str:
        cost = dsp.fft_cost(N, bluestein)
        work.points(lengths, costs(bluestein), "sky", "FFT", ms=2, markeredgewidth=0)
        work.line(lengths, lengths**2, "red", "N²", lw=1)
        work.line(lengths, lengths / 2 * np.log2(lengths), "green", "(N/2) log₂ N", lw=1)
        work.points(N, cost, "black", "this length", ms=8)
        factors = prime_factors(N)
        kind = "is prime" if factors == [N] else "= " + " × ".join(map(str, factors))
        return f"{N} {kind}: {cost:,} multiplications, against {N * N:,} for the plain sum."

    controls = {"N": slider("length N", 4, 2048, 2048), "bluestein": toggle("Bluestein's method")}
    return Explorer(draw, [work], controls, row_height=330)


def hidden_tone() -> Explorer:
    """Choose a window to find a second tone: a weak one far off, or a strong one close by."""
    N, fs, size, strong = 128, 8000, 2048, 20.25
    n, bins = np.arange(N), np.arange(size // 2 + 1) * N / size
    shape = Panel("n (samples)", "window", (-12, N + 11), (-0.03, 1.1), width=0.45)
    spectrum = Panel("frequency (bins)", "level (dB)", (5, 50), (-110, 5))

    def tones(gap: float, level: int, n: Array) -> tuple[Array, Array]:
        from_middle = 2 * np.pi * (n - (N - 1) / 2) / N
        second = 10 ** (level / 20) * np.cos((strong + gap) * from_middle)
        return np.cos(strong * from_middle), second

    def draw(name: str, gap: float, level: int) -> str:
        w = dsp.window(name, N, beta=12 if name == "kaiser" else None)
        first, second = tones(gap, level, n)
        alone, both = (np.fft.rfft(w * x, size) * 2 / w.sum() for x in (first, first + second))
        shape.line(np.arange(-12, N + 12), np.pad(w, 12), "green")
        spectrum.line(bins, dsp.amplitude_db(alone), "orange", "first tone alone", lw=1)
        spectrum.line(bins, dsp.amplitude_db(both), "blue", "both", lw=1.2)
        spectrum.points(strong + gap, level, "red", "second tone", marker="x", ms=8)
        leak = dsp.amplitude_db(alone[np.abs(bins - strong - gap) <= 0.5]).max()
        return f"Within half a bin of the second tone, the first leaks up to {round(leak)} dB."

    names = {name + " (β = 12)" * (name == "kaiser"): name for name in WINDOWS}
    controls = {
        "name": choice("window", names),
        "gap": slider("gap (bins)", 1, 25, 8.0, step=0.25),
        "level": slider("second tone (dB)", -100, 0, -50, step=5),
    }
    sounds = {
        "Play": lambda name, gap, level: dsp.Signal(
            0.2 * np.sum(tones(gap, level, np.arange(fs)), axis=0) * np.hanning(fs) ** 0.25, fs=fs
        )
    }
    return Explorer(draw, [[shape, spectrum]], controls, sounds, row_height=300)


def time_and_frequency() -> Explorer:
    """Lengthen a spectrogram's segments: it grows sharper in frequency and vaguer in time."""
    fs, length = 8000, 6400
    t = np.arange(length) / fs
    test = 0.1 * (np.cos(2 * np.pi * 1000 * t) + np.cos(2 * np.pi * 1100 * t))
    test[[3120, 3280]] += 3
    speech = dsp.resample(dsp.recording("speech"), 1, 2).values[4800 : 4800 + length]
    signals = {"two tones and two clicks": test, "speech": speech}
    picture = Panel("time (s)", "frequency (Hz)", (0, length / fs), (0, 2500))

    def draw(name: str, segment: int) -> str:
        f, t, X = dsp.stft(signals[name], fs, segment, hop=max(8, segment // 8))
        level = dsp.amplitude_db(X[f <= 2750])
        dt, df = t[1] - t[0], f[1]
        across, up = (t[0] - dt / 2, t[-1] + dt / 2), (-df / 2, df * (len(level) - 0.5))
        picture.image(level, across, up, (level.max() - 55, level.max()))
        ends = 0.02 + np.array([0, segment / fs])
        picture.line(ends, 2350, "sky", "one segment", lw=4, solid_capstyle="butt")
        return (
            f"Segments of {1000 * segment / fs:g} ms; bins {df:.0f} Hz apart. Colours span 55 dB."
        )

    controls = {
        "name": choice("signal", list(signals)),
        "segment": slider("segment (samples)", 32, 1024, 64, step=32),
    }
    sounds = {"Play": lambda name, segment: dsp.Signal(signals[name], fs=fs)}
    return Explorer(draw, [picture], controls, sounds, row_height=320)


def colored_noise() -> Explorer:
    """Give white noise a memory, and see its autocorrelation and its spectrum change together."""
    fs, length, lags = 8000, 16000, np.arange(-20, 21)
    white = np.random.default_rng(12).normal(size=length)
    time = Panel("n (samples)", "value", (0, 300), (-4.2, 4.2))
    memory = Panel("lag l (samples)", "r[l]", (-21, 21), (-1.15, 1.15), xscale="integer")
    spectrum = Panel("frequency (Hz)", "density (dB/Hz)", (0, fs / 2), (-56, -16))

    def noise(a: float) -> Array:
        """Return x[n] = a x[n - 1] + white noise, scaled to power 1."""
        return np.convolve(white, np.sqrt(1 - a**2) * a ** np.arange(150))[:length]

    def draw(a: float) -> str:
        x = noise(a)
        f, P = dsp.welch(x, fs, segment=128)
        r = np.array([x[abs(l) :] @ x[: length - abs(l)] for l in lags]) / length
        true = 2 / fs * (1 - a**2) / np.abs(1 - a * np.exp(-2j * np.pi * f / fs)) ** 2
        time.line(np.arange(301), x[200:501], lw=1)
        memory.stems(lags, r, ms=3)
        spectrum.line(f, dsp.power_db(true), "orange", "theory", lw=3)
        spectrum.line(f[1:-1], dsp.power_db(P[1:-1]), "blue", "measured", lw=1)
        share = np.trapezoid(P[f <= 1000]) / np.trapezoid(P)
        return f"The power is {np.mean(x**2):.1f}, and {share:.0%} of it is below 1,000 Hz."

    controls = {"a": slider("memory a", -0.9, 0.9, 0.0, step=0.05)}
    sounds = {"Play": lambda a: dsp.Signal(0.08 * noise(a), fs=fs)}
    return Explorer(draw, [time, [memory, spectrum]], controls, sounds, row_height=200)


def welch_averaging() -> Explorer:
    """Trade detail for steadiness, to find two narrow humps in the spectrum of a noise."""
    fs, length = 1000, 16384
    spectrum = Panel("frequency (Hz)", "density (dB/Hz)", (140, 280), (-48, -9))

    def power_gain(f: Array) -> Array:
        return 1 + 2.5 * (np.exp(-(((f - 200) / 3) ** 2)) + np.exp(-(((f - 215) / 3) ** 2)))

    white = np.fft.rfft(np.random.default_rng(5).normal(size=length))
    x = np.fft.irfft(white * np.sqrt(power_gain(np.fft.rfftfreq(length, 1 / fs))))
    fine = np.linspace(140, 280, 281)

    def draw(segment: int, samples: int) -> str:
        segment = min(segment, samples)
        f, P = dsp.welch(x[:samples], fs, segment)
        shown, floor = (f > 100) & (f < 320), P[(f > 260) & (f < 480)]
        spectrum.line(f[shown], dsp.power_db(P[shown]), "blue", "estimate", lw=1)
        spectrum.line(fine, dsp.power_db(2 / fs * power_gain(fine)), "orange", "the truth", lw=2)
        return (
            f"Segments averaged: {2 * samples // segment - 1}. Bins {fs / segment:.2f} Hz apart. "
            f"The floor scatters by {floor.std() / floor.mean():.0%} of its level."
        )

    lengths = {str(2**i): 2**i for i in range(5, 13)} | {"the whole record": length}
    controls = {
        "segment": choice("segment (samples)", lengths, value=length),
        "samples": slider("record (samples)", 1024, length, 4096, step=1024),
    }
    return Explorer(draw, [spectrum], controls, row_height=300)
