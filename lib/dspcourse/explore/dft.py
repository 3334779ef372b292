"""Explorers for lessons 09, 09b and 10: the DFT, its bins, and convolution on a circle."""

from __future__ import annotations

import numpy as np

import dspcourse as dsp
from dspcourse._arguments import Array
from dspcourse.explore.controls import choice, slider, toggle
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = [
    "block_convolution",
    "circular_shift",
    "dft_bins",
    "harmonic_synthesis",
    "leakage",
    "time_aliasing",
    "wrap_around",
    "zero_padding",
]


def _looped(period: Array, fs: int) -> dsp.Signal:
    """Return a second of a periodic signal, faded in and out so that it does not click."""
    t = np.arange(fs) / fs
    return dsp.Signal(0.3 * np.resize(period, fs) * np.minimum(1, 50 * np.minimum(t, 1 - t)), fs=fs)


def harmonic_synthesis() -> Explorer:
    """Build a periodic sequence from its harmonics, until there are no more to add."""
    N, fs = 32, 8000
    n = np.arange(N)
    time = Panel("n (samples)", "value", (-1, 2 * N), (-1.5, 1.5), xscale="integer")
    bins = Panel("bin k", "|X[k]| / N", (-1, N), (-0.04, 0.7), xscale="integer")
    waves = {
        "square": np.where(n < N // 2, 1.0, -1.0),
        "sawtooth": np.linspace(-1, 1, N),
        "short pulse": 1.0 * (n < 3),
    }

    def partial_sum(wave: str, highest: int) -> tuple[Array, Array, Array]:
        X, kept = dsp.dft(waves[wave]), np.minimum(n, N - n) <= highest
        return X, kept, dsp.idft(X * kept).real

    def draw(wave: str, highest: int) -> str:
        X, kept, y = partial_sum(wave, highest)
        time.points(np.arange(2 * N), np.tile(waves[wave], 2), "orange", "two periods", marker="s")
        time.stems(np.arange(2 * N), np.tile(y, 2), "blue", "sum of the harmonics kept", ms=3)
        bins.stems(n[~kept], np.abs(X[~kept]) / N, "grey", "left out")
        bins.stems(n[kept], np.abs(X[kept]) / N, "blue", "kept")
        error = np.abs(y - waves[wave]).max()
        return f"{kept.sum()} of {N} arrows; the largest error is {error:.3f}."

    controls = {
        "wave": choice("wave", list(waves)),
        "highest": slider("highest harmonic", 1, N // 2, 3),
    }
    sounds = {"Play": lambda wave, highest: _looped(partial_sum(wave, highest)[2], fs)}
    return Explorer(draw, [time, bins], controls, sounds, row_height=200)


def dft_bins() -> Explorer:
    """Find the bin in which a tone lands, as the DFT stores it and on a true frequency axis."""
    fs = 8000
    stored = Panel("bin k", "|X[k]| / N", ylim=(-0.06, 1.1), title="As stored", xscale="integer")
    centered = Panel(
        "frequency (Hz)", "|X[k]| / N", (-4400, 4400), (-0.06, 1.1), "In order of frequency"
    )

    def draw(f: int, N: int, real: bool) -> str:
        k = np.arange(N)
        arrow = np.exp(2j * np.pi * f * k / fs)
        size = np.abs(dsp.dft(arrow.real if real else arrow)) / N
        stored.xlim = (-0.6, N - 0.4)
        for panel, place in ((stored, k), (centered, np.fft.fftfreq(N, 1 / fs))):
            panel.stems(place[: N // 2], size[: N // 2], "blue", "first half")
            panel.stems(place[N // 2 :], size[N // 2 :], "red", "second half", marker="s")
        full = " and ".join(f"bin {i}" for i in k[size > 0.1])
        return f"The bins are {fs // N} Hz apart, and {f} Hz lands in {full}."

    controls = {
        "f": slider("frequency (Hz)", -4000, 4000, 2000, step=1000),
        "N": choice("points N", [8, 16, 32]),
        "real": toggle("a real cosine"),
    }
    return Explorer(draw, [[stored, centered]], controls, row_height=260)


def circular_shift() -> Explorer:
    """Rotate a sequence round its N samples: the phase of its DFT tilts and the magnitude stays."""
    N = 16
    n = np.arange(N)
    x = 0.6 ** np.minimum(n, N - n)
    span = (-0.6, N - 0.4)
    time = Panel("n (samples)", "x[(n − m) mod 16]", span, (-0.06, 1.1), xscale="integer")
    magnitude = Panel("bin k", "magnitude", span, (-0.2, 4.3), xscale="integer")
    phase = Panel("bin k", "phase (rad)", span, (-3.5, 3.5), xscale="integer", yscale="pi")

    def draw(m: int) -> str:
        y = x[(n - m) % N]
        Y = dsp.dft(y).round(9) + 0j  # so that rounding cannot choose between +π and −π
        time.stems(n, y)
        time.points(m % N, 1, "red", "the sample that began at n = 0", ms=9)
        magnitude.stems(n, np.abs(Y))
        phase.stems(n, np.angle(Y), "green")
        return f"Each bin is turned {360 * (m % N) / N:g}° further clockwise than the one before."

    controls = {"m": slider("shift m (samples)", -N, N, 1)}
    return Explorer(draw, [time, [magnitude, phase]], controls, row_height=190)


def leakage() -> Explorer:
    """Slide a tone between two bins, and see the DFT sample its DTFT off the nulls."""
    N, fs = 64, 4000
    n, fine = np.arange(N), np.linspace(0, N / 2, 513)
    time = Panel("n (samples)", "value", (0, 2 * N), (-1.2, 1.2))
    spectrum = Panel("bin k", "magnitude", (-0.5, N / 2 + 0.5), (-2, 36), xscale="integer")

    def record(cycles: float) -> Array:
        return np.cos(2 * np.pi * cycles * n / N)

    def draw(cycles: float) -> str:
        x = record(cycles)
        size = np.abs(dsp.dft(x))[: N // 2 + 1]
        time.points(n, x, "blue", "the record", ms=3, ls="-", lw=1)
        time.line(np.r_[N - 1, n + N], np.r_[x[-1], x], "orange", "its repeat", lw=1)
        time.vline(N - 0.5)
        spectrum.line(fine, np.abs(dsp.dtft(x, 2 * np.pi * fine / N)), "grey", "DTFT", lw=1)
        spectrum.stems(np.arange(N // 2 + 1), size, "blue", "DFT")
        filled = np.count_nonzero(size > 1e-9)
        return f"The tone reaches {filled} of these 33 bins, and the tallest is {size.max():.1f}."

    controls = {"cycles": slider("cycles in 64 samples", 6, 10, 8.0, step=0.05)}
    sounds = {"Play the record in a loop": lambda cycles: _looped(record(cycles), fs)}
    return Explorer(draw, [time, spectrum], controls, sounds, row_height=200)


def zero_padding() -> Explorer:
    """Try to separate tones of 100 and 104 Hz, with more zeros and with more samples."""
    fs = 1000
    spectrum = Panel("frequency (Hz)", "magnitude / samples", (80, 124), (-0.06, 1.1))
    fine = np.fft.rfftfreq(16000, 1 / fs)

    def draw(length: int, factor: int) -> str:
        t, N = np.arange(length) / fs, factor * length
        x = np.cos(2 * np.pi * 100 * t) + np.cos(2 * np.pi * 104 * t)
        for f, size, mark, color, label in (
            (fine, np.fft.rfft(x, 16000), spectrum.line, "grey", "DTFT"),
            (np.fft.rfftfreq(N, 1 / fs), np.fft.rfft(x, N), spectrum.points, "blue", "DFT"),
        ):
            shown = (f >= 79) & (f <= 125)
            mark(f[shown], np.abs(size[shown]) / length, color, label, ms=3.5, lw=1)
        spectrum.vline(100, "red", "the two tones")
        spectrum.vline(104, "red")
        return f"{length / fs:g} s of signal and {N - length} zeros: bins {fs / N:.2f} Hz apart."

    controls = {
        "length": slider("samples measured", 50, 1000, 100, step=10),
        "factor": slider("padded length ÷ that", 1, 16, 1),
    }
    return Explorer(draw, [spectrum], controls, row_height=290)


def time_aliasing() -> Explorer:
    """Take too few samples of a spectrum, and watch the copies of the signal collide."""
    x = dsp.Signal(np.linspace(1, 0.3, 12))
    omega, n = np.linspace(0, 2 * np.pi, 400), np.arange(-12, 37)
    curve = np.abs(dsp.dtft(x, omega))
    spectrum = Panel("ω (rad/sample)", "magnitude", (-0.1, 2 * np.pi), (0, 8.6), xscale="pi")
    time = Panel("n (samples)", "value", (-12.5, 36.5), (-0.15, 2.5), xscale="integer")

    def draw(N: int) -> str:
        grid = 2 * np.pi * np.arange(N) / N
        samples = dsp.dtft(x, grid)
        spectrum.line(omega, curve, "grey", "DTFT of x", lw=1)
        spectrum.stems(grid, np.abs(samples), "blue", "N samples of it")
        time.span(-0.5, N - 0.5, "green", "one period")
        time.points(x.n, x, "orange", "x", marker="s", ms=7)
        time.stems(n, dsp.idft(samples).real[n % N], "blue", "what the samples give back", ms=4)
        if len(x) <= N:
            return f"The copies are {N} samples apart and x has 12: one period is x itself."
        return f"The copies overlap, and spoil {min(N, len(x) - N)} of the {N} values in a period."

    controls = {"N": slider("samples N", 4, 24, 16)}
    return Explorer(draw, [spectrum, time], controls, row_height=200)


def wrap_around() -> Explorer:
    """Shorten the circle until the tail of a convolution lands on its head."""
    x, h = np.ones(8), 0.8 ** np.arange(6)
    y = dsp.convolve(x, h)
    span, heights = (-0.6, 17.6), (-0.25, 4.2)
    linear = Panel("n (samples)", "value", span, heights, "Linear convolution", "integer")
    circular = Panel("n (samples)", "value", span, heights, "Inverse DFT of X[k] H[k]", "integer")

    def draw(N: int) -> str:
        n, spoilt = np.arange(N), max(0, len(y) - N)
        result = dsp.idft(dsp.dft(x, N) * dsp.dft(h, N)).real
        linear.span(-0.5, N - 0.5, "green", "the N points")
        linear.stems(y.n[:N], y.values[:N], "blue", "fits")
        linear.stems(y.n[N:], y.values[N:], "red", "does not fit", marker="s")
        circular.span(-0.5, N - 0.5, "green")
        circular.stems(n[:spoilt], result[:spoilt], "red", "spoilt", marker="s")
        circular.stems(n[spoilt:], result[spoilt:], "blue", "right")
        circular.points(
            n[:spoilt], y.values[:spoilt], "black", "the linear value", marker="_", ms=12
        )
        return f"Values spoilt: {spoilt} of {N}."

    return Explorer(draw, [linear, circular], {"N": slider("points N", 8, 17, 10)}, row_height=210)


def block_convolution() -> Explorer:
    """Step through overlap-add and overlap-save, one block at a time."""
    h = np.full(9, 1 / 9)
    n = np.arange(60)
    x = dsp.Signal(0.6 + 0.3 * np.sin(n / 4) + np.random.default_rng(3).uniform(-0.2, 0.2, len(n)))
    y, tail = dsp.convolve(x, h), len(h) - 1
    span, heights = (-10, 90), (-0.05, 1.15)
    source = Panel("n (samples)", "input", span, heights)
    piece = Panel("n (samples)", "its result", span, heights)
    total = Panel("n (samples)", "output so far", span, heights)

    def draw(method: str, N: int, count: int) -> str:
        hop, adding = N - tail, method == "overlap-add"
        count = min(count, -(-len(x if adding else y) // hop))
        first = (count - 1) * hop
        block = x[first : first + hop] if adding else x[first - tail : first + hop]
        result = dsp.circular_convolve(block.values, h, N).values
        times = block.start + np.arange(N)
        so_far = dsp.convolve(x[: first + hop], h) if adding else y[: first + hop]
        special = times >= first + hop if adding else times < first
        source.points(x.n, x, "grey", ms=3)
        source.stems(block.n, block, "blue", "this block", ms=3)
        piece.stems(times[~special], result[~special], "blue", "used now", ms=3)
        label = "tail: the next block adds to it" if adding else "wrapped round: thrown away"
        piece.stems(times[special], result[special], "red", label, marker="s", ms=3)
        total.line(y.n, y, "orange", "x ∗ h")
        total.stems(so_far.n, so_far, "blue", "from the blocks", ms=3)
        return f"Block {count}: each {N}-point convolution finishes {hop} new outputs."

    controls = {
        "method": choice("method", ["overlap-add", "overlap-save"]),
        "N": slider("DFT points N", 18, 32, 24),
        "count": slider("block number", 1, 7, 2),
    }
    return Explorer(draw, [source, piece, total], controls, row_height=180)
