"""How the exercises of the DFT assignment vary."""

from collections.abc import Iterable
from math import ceil

import numpy as np

import dspcourse as dsp
from dspcourse.practice.latex import decimal
from dspcourse.variants import Answer, Draw, Version, in_words, varies


@varies("bins", practice="dft/symmetry")
def bins(draw: Draw) -> Version:
    fs, N = 4000 * draw.integer(2, 12), draw.choice([200, 250, 400, 500, 800])
    ks = [draw.integer(11, N // 4), N // 2 + 5 * draw.integer(1, 8), N - draw.integer(1, 9)]
    signed = [ks[0], ks[1] - N, ks[2] - N]
    hertz = [k * fs // N for k in signed]
    X0, X3 = draw.integer(1, 6), draw.nonzero()
    X1, X4 = (complex(draw.nonzero(3), draw.nonzero(3)) for _ in range(2))
    missing = [X4.conjugate(), X1.conjugate()]
    squares = [round(abs(X) ** 2) for X in (X0, X1, X4, X3, X4, X1)]
    total = sum(squares)
    draw.require(total % 3 == 0 and X1 not in (X4, X4.conjugate()))
    written = ", ".join(f"{X.real:g} {'+-'[X.imag < 0]} {abs(X.imag):g}j" for X in missing)
    return Version(
        changes={
            "16,000": f"{fs:,}",
            "400-point DFT": f"DFT of {N} points",
            "25, 210 and 399": in_words(ks),
            "8,000": f"{fs // 2:,}",
            "8000": fs // 2,
            "X[0] = 3": f"X[0] = {X0}",
            "X[1] = 1 - 2j": f"X[1] = {decimal(X1)}",
            "X[3] = -1": f"X[3] = {X3}",
            "X[4] = 2 + j": f"X[4] = {decimal(X4)}",
            "[1000, -7600, -40]": hertz,
            "[2 - 1j, 1 + 2j]": f"[{written}]",
            "9 + 5 + 5 + 1 + 5 + 5": " + ".join(map(str, squares)),
        },
        answers={
            "frequencies": Answer(hertz, {"bin's number": ks, "backwards": np.abs(hertz)}),
            "missing": Answer(missing, {"phases": [X4, X1]}),
            "energy": Answer(
                total / 6,
                {
                    "a factor": total,
                    "two bins": (total - squares[2] - squares[5]) / 6,
                    "the power": total / 36,
                },
            ),
        },
        wrong=[{str(hertz): [abs(f) for f in hertz]}, {") / 6": ")"}],
        working=f"(a) The bins are {fs} / {N} = {fs // N} Hz apart. Bins {ks[1]} and {ks[2]} are "
        f"aliases of bins {signed[1]} and {signed[2]}.\n"
        "(b) X[6 - k] is the conjugate of X[k], so conjugate X[4] and X[1].\n"
        "(c) By Parseval's relation, add the six squared magnitudes and divide by 6.",
    )


def chord_of(constant: float, tones: Iterable[tuple[float, float, float]]) -> dsp.Signal:
    """Each tone is (frequency, amplitude, phase). The bins are 8 Hz apart."""
    t = np.arange(250) / 2000
    x = sum(A * np.cos(2 * np.pi * f * t + phase) for f, A, phase in tones)
    return dsp.Signal(x + constant, fs=2000)


@varies("chord", practice="dft/idft-lines")
def chord(draw: Draw) -> Version:
    ks = np.array(sorted(draw.sample(range(15, 111), 3)))
    sizes = [n / 10 for n in draw.sample(range(6, 16), 2)] + [draw.integer(5, 9) / 100]
    A = np.array(draw.sample(sizes, 3))
    phases = np.array([draw.sign() * draw.integer(2, 30) / 10 for _ in ks])
    constant = -draw.integer(3, 18) / 20
    draw.require(np.diff(ks).min() >= 5 and np.abs(phases).max() > 1.7)
    return Version(
        mysteries={"dft-chord": chord_of(constant, zip(8 * ks, A, phases, strict=True))},
        answers={
            "tone_hz": Answer(8 * ks, {"bin's number": ks}),
            "tone_amplitudes": Answer(A, {"two arrows": A / 2, "a bin grows": 125 * A}),
            "constant": Answer(constant, {"no mirror": 2 * constant, "its sign": -constant}),
            "tone_phases": Answer(
                phases, {"quadrants": np.arctan(np.tan(phases)), "mirror image": -phases}
            ),
        },
        wrong=[{"2 * np.abs": "np.abs"}, {"np.angle(X[k])": "np.arctan(X[k].imag / X[k].real)"}],
        working=f"The tones are in bins {in_words(ks)}, so at {in_words(8 * ks)} Hz. Their "
        f"amplitudes, 2 |X[k]| / N, are {in_words(A)}, and their phases are {in_words(phases)}. "
        f"The constant is X[0] / N = {constant}.",
    )


@varies("delay", count=12)
def delay(draw: Draw) -> Version:
    """The delay is a time, at a drawn sampling rate."""
    per_ms = draw.choice([2, 2.5, 4, 5, 8, 10, 12.5, 16, 20, 25, 40, 50])
    return Version(
        changes={
            "and `d` is any real number": f"sampled at {1000 * per_ms:,.0f} Hz. `ms` is the delay "
            "in **milliseconds**, any real number, from which you must find $d$",
            "delay(x, d)": "delay(x, ms)",
            "delayed by d samples": "delayed by ms milliseconds",
            "omega = 2 * np.pi * np.fft": f"d = ms * {per_ms}\n    omega = 2 * np.pi * np.fft",
            "5]), 1)": f"5]), {1 / per_ms})",
            "5], 1)": f"5], {1 / per_ms})",
            "(angle), 0.5)": f"(angle), {0.5 / per_ms})",
            "(x, d), expected": f"(x, d / {per_ms}), expected",
            "(x.copy(), d)": f"(x.copy(), d / {per_ms})",
            "* n), d)": f"* n), d / {per_ms})",
            "d={d}": f"ms={{d / {per_ms}:g}}",
        },
        wrong=[{f"ms * {per_ms}": "ms"}, {"-1j": "1j"}],
        working=f"A millisecond is {per_ms} samples. Multiply each bin by exp(-jωd), with ω taken "
        "from -π to π.",
    )


@varies("wrap", practice="dft/circular-convolve")
def wrap(draw: Draw) -> Version:
    x, h = draw.values(4), [draw.integer(1, 3), 0, draw.nonzero(3)]
    linear = np.convolve(x, h).tolist()
    circular = [linear[0] + linear[4], linear[1] + linear[5], *linear[2:4]]
    L, M = 50 * draw.integer(3, 12), draw.integer(31, 90)
    N = L + 10 * draw.integer(1, 5)
    over = L + M - 1 - N
    size = draw.choice([256, 512, 1024])
    step, whole = size // 256 * draw.choice([150, 175, 200, 225]), 2 * draw.integer(6, 30)
    taps, length = size - step + 1, step * whole
    draw.require(over >= 5 and all(x) and abs(h[0]) != abs(h[2]))
    return Version(
        changes={
            "[2, -1, 3, 1]": x,
            "[1, 0, 2]": h,
            "300 samples": f"{L} samples",
            "41 taps": f"{M} taps",
            "320-point": f"{N}-point",
            "10,000": f"{length:,}",
            "113 taps": f"{taps} taps",
            "512-point": f"{size:,}-point",
            "[8, 1, 7, -1]": circular,
            "[0, 19]": [0, over - 1],
            "blocks = 26": f"blocks = {whole + 1}",
        },
        answers={
            "circular": Answer(circular, {"cut off": linear[:4]}),
            "spoilt": Answer(
                [0, over - 1],
                {"land": [N - over, N - 1], "no padding": [0, M - 2], "start at 0": [1, over]},
            ),
            "blocks": Answer(
                whole + 1, {"longer": whole, "are kept": ceil((length + taps - 1) / size)}
            ),
        },
        wrong=[{str(circular): linear[:4]}, {f"blocks = {whole + 1}": f"blocks = {whole}"}],
        working=f"(a) The linear convolution is {linear}. Add its last two values to its first "
        f"two.\n(b) Of {L + M - 1} values, {over} do not fit in {N} points, and land on the first "
        f"{over}.\n(c) Each block finishes {size} - {taps - 1} = {step} of the "
        f"{length + taps - 1} outputs. Divide, and round up.",
    )


@varies("probe")
def probe(draw: Draw) -> Version:
    """The spectrum has a drawn tilt. That costs a sweep some power, so less is asked."""
    sign, tilt = draw.choice("+-"), draw.integer(3, 14) / 50
    shape = f"(1 {sign} {tilt} * np.cos(2 * np.pi * np.arange(len(x)) / len(x)))"
    gain = f"X *= 1 {sign} {tilt} * np.cos(2 * np.pi * k / N)"
    return Version(
        changes={
            "Return $N$ **real**": f"This room is noisier at {'low' if sign == '+' else 'high'} "
            "frequencies, so the signal should be stronger there. Return $N$ **real**",
            "all have the **same magnitude** (the weakest at least 99% of the strongest)": "have "
            rf"magnitudes **proportional to** $1 {sign} {tilt}\cos(2\pi k/N)$ (after division by "
            "that, the weakest is at least 99% of the strongest)",
            "An impulse is flat but weak": "With all phases zero the signal is weak",
            "whose spectrum is flat": "whose spectrum has the given shape",
            "0.25": 0.18,
            "x = np.fft.irfft(X, N)": f"{gain}\n    x = np.fft.irfft(X, N)",
            "np.abs(np.fft.fft(x))": f"np.abs(np.fft.fft(x)) / {shape}",
            "is not flat": "has the wrong shape",
            "it is flat": "its spectrum is right",
        },
        wrong=[{gain: "pass"}, {"k**2": "k"}],
        working="Give each bin its magnitude, and a phase whose slope grows steadily, so that the "
        "frequencies arrive one after another. Then scale the peak to 1.",
    )


@varies("stream", count=20)
def stream(draw: Draw) -> Version:
    """The input has rested at a drawn level, so the filter does not start empty."""
    level = draw.sign() * draw.integer(4, 13)
    tail = f"{level} * (h.sum() - np.cumsum(h))[:-1]"
    return Version(
        changes={
            "the beginning of the linear convolution of the whole stream with `h`": "$y[0], y[1], "
            r"\dots$ of the linear convolution $y = x * h$, where the first block starts at $n = 0$"
            f". The input was **not zero** before that: $x[n] = {level}$ for all $n < 0$",
            "if memory is not None:\n        y[": f"if memory is None:\n        memory = {tail}\n"
            "    y[",
            "[1, 3, 5],": f"{[1 + level, 3, 5]},",
            '"this is the circular': '"the input before the first block was not zero": [1, 3, 5],\n'
            '            "this is the circular',
            "[1, 3, 5, 3]": [1 + level, 3, 5, 3],
            "[4, 9, 11]": [4 + level, 9, 11],
            "np.convolve(x, h)": f'np.convolve(np.r_[[{level}] * (len(h) - 1), x], h, "valid")',
        },
        wrong=[{tail: "[]"}, {tail: f"np.full(len(h) - 1, {level})"}],
        working=f"Overlap-add. The past leaves a tail like any block: at time n it adds {level} "
        "times the sum of the taps after h[n]. With overlap-save, start from len(h) - 1 saved "
        f"samples equal to {level}.",
    )
