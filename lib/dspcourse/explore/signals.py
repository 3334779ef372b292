"""Explorers for lessons 01, 02 and 02b: sequences, convolution, correlation and feedback."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

import dspcourse as dsp
from dspcourse.explore.controls import choice, slider
from dspcourse.explore.panel import Panel
from dspcourse.explore.widget import Explorer

__all__ = [
    "delayed_copies",
    "echo_canceller",
    "even_and_odd",
    "feedback_loop",
    "fold_and_slide",
    "lag_search",
    "shift_and_fold",
    "sinusoid_period",
]


def _against_n(
    ylabel: str, first: int, last: int, ylim: tuple[float, float], xlabel: str = "n (samples)"
) -> Panel:
    return Panel(xlabel, ylabel, (first - 0.5, last + 0.5), ylim, xscale="integer")


def _minus(k: int) -> str:
    """Write the subtraction of k as a person would."""
    return "" if k == 0 else f" − {k}" if k > 0 else f" + {-k}"


def _sum_of(terms: Iterable[float]) -> str:
    """Write out an addition and its result."""
    terms = list(terms)
    written = " + ".join(f"{term:zg}" for term in terms).replace("+ -", "- ")
    return (written if len(terms) == 1 else f"{written} = {sum(terms):zg}").replace("-", "−")


def shift_and_fold() -> Explorer:
    """Shift, fold and stretch a ramp, and follow where one of its samples goes."""
    before, after = (_against_n(name, -16, 16, (-0.4, 5.6)) for name in ("x[n]", "y[n]"))
    x = dsp.Signal([5, 4, 3, 2, 1])
    arguments: dict[str, tuple[float, Callable[[dsp.Signal], dsp.Signal]]] = {
        "n": (1, lambda v: v),
        "−n": (-1, dsp.Signal.fold),
        "2n": (2, lambda v: dsp.downsample(v, 2)),
        "n/2": (1 / 2, lambda v: dsp.upsample(v, 2)),
    }

    def draw(argument: str, k: int) -> str:
        M, rescale = arguments[argument]
        y = rescale(x.shift(k))
        before.stems(x[-16:17].n, x[-16:17])
        before.stems(0, x[0], "red", "the sample x[0]", marker="s", ms=8)
        after.stems(y[-16:17].n, y[-16:17])
        formula = f"y[n] = x[{argument}{_minus(k)}]."
        if k % M:
            return f"{formula} No whole n makes the bracket 0, so x[0] is lost."
        after.stems(k / M, x[0], "red", marker="s", ms=8)
        return f"{formula} The bracket is 0 at n = {round(k / M)}, so x[0] lands there."

    controls = {
        "argument": choice("y[n] = x[ … − k] with", arguments.keys()),
        "k": slider("k (samples)", -4, 4, 0),
    }
    return Explorer(draw, [before, after], controls, row_height=175)


def sinusoid_period() -> Explorer:
    """Look for the period of a sampled cosine, which need not be that of the curve behind it."""
    time = _against_n("cos(ωn)", 0, 44, (-1.25, 1.25))
    n, t = np.arange(45), np.linspace(0, 44, 900)

    def draw(twentieths: int) -> str:
        cycles = Fraction(twentieths, 20)
        omega = 2 * np.pi * float(cycles)
        time.span(-0.5, cycles.denominator - 0.5, "green", "one period of the samples")
        time.line(t, np.cos(omega * t), "grey", "the curve", lw=0.7)
        time.stems(n, np.cos(omega * n), "blue", "its samples")
        return (
            f"ω = {2 * float(cycles):g}π, or {cycles} of a cycle per sample. The period is "
            f"{cycles.denominator} samples, and holds {cycles.numerator} of the curve's cycles."
        )

    def sound(twentieths: int) -> dsp.Signal:
        n = np.arange(8000)
        fade = np.minimum(1, np.minimum(n, 8000 - n) / 200)
        return dsp.Signal(0.2 * fade * np.cos(2 * np.pi * twentieths / 20 * n), fs=8000)

    controls = {"twentieths": slider("cycles in 20 samples", 1, 19, 2)}
    return Explorer(draw, [time], controls, {"Play, 8,000 samples a second": sound}, 260)


def even_and_odd() -> Explorer:
    """Move a pulse past n = 0 and watch its energy pass between its even and its odd part."""
    whole, even, odd = (
        _against_n(name, -10, 10, (-3.5, 3.5)) for name in ("x[n]", "even part", "odd part")
    )
    shapes: dict[str, list[float]] = {
        "hill": [1, 2, 3, 2, 1],
        "ramp": [3, 2.5, 2, 1.5, 1],
        "wiggle": [-1, -3, 0, 3, 1],
    }

    def draw(shape: str, center: int) -> str:
        x = dsp.Signal(shapes[shape], center - 2)[-10:11]
        parts = (x, *dsp.even_odd(x))
        colors = ("blue", "green", "red")
        for panel, part, color in zip((whole, even, odd), parts, colors, strict=True):
            panel.stems(part.n, part, color)
        energies = [np.sum(part.values**2) for part in parts]
        return "Energy {:g} = {:g} in the even part + {:g} in the odd part.".format(*energies)

    controls = {
        "shape": choice("pulse", shapes.keys()),
        "center": slider("its centre (samples)", -8, 8, 1),
    }
    return Explorer(draw, [whole, [even, odd]], controls, row_height=180)


def delayed_copies() -> Explorer:
    """Set three input samples, and see each launch its own copy of the impulse response."""
    copies = _against_n("x[k] h[n − k]", 0, 17, (-2.3, 2.3))
    total = _against_n("y[n]", 0, 17, (-4.2, 4.2))
    h = dsp.Signal(1 - np.arange(8) / 8)

    def draw(first: float, second: float, third: float) -> str:
        samples = {0: first, 3: second, 6: third}
        parts = {k: value * h.shift(k) for k, value in samples.items()}
        looks = [("orange", "o"), ("green", "s"), ("purple", "^")]
        for (k, part), (color, marker) in zip(parts.items(), looks, strict=True):
            copies.points(part.n, part, color, f"x[{k}] h[n{_minus(k)}]", marker=marker, ls=":")
        y = (parts[0] + parts[3] + parts[6])[0:18]
        total.stems(y.n, y, "blue", "their sum")
        return f"One term from each copy: y[6] = {_sum_of(part[6] for part in parts.values())}."

    controls = {
        "first": slider("x[0]", -2, 2, 2.0, step=0.25),
        "second": slider("x[3]", -2, 2, 0.0, step=0.25),
        "third": slider("x[6]", -2, 2, 0.0, step=0.25),
    }
    return Explorer(draw, [copies, total], controls, row_height=200)


def fold_and_slide() -> Explorer:
    """Drag a folded impulse response across the input, and collect one output at each step."""
    both = _against_n("value", -12, 20, (-1.2, 1.3), "k (samples)")
    products = _against_n("x[k] h[n − k]", -12, 20, (-1.2, 1.3), "k (samples)")
    output = _against_n("y[n]", -12, 20, (-1.5, 4.5))
    x = dsp.Signal(np.ones(8))
    responses = {
        "fading": dsp.Signal([1, 0.8, 0.6, 0.4, 0.2]),
        "four ones": dsp.Signal(np.ones(4)),
        "difference": dsp.Signal([1, -1]),
        "delay by 5": dsp.impulse().shift(5),
        "centred, from n = −2": dsp.Signal([0.25, 0.5, 1, 0.5, 0.25], start=-2),
    }

    def draw(n: int, response: str) -> str:
        h = responses[response]
        slid, y = h.fold().shift(n), dsp.convolve(x, h)[-12:21]
        both.stems(x.n, x, "blue", "x[k]", ms=8)
        both.stems(slid.n, slid, "orange", "h[n − k]", marker="s")
        both.vline(n, "red", "k = n")
        products.stems(slid.n, slid.values * x[slid.n], "green")
        output.stems(y[:n].n, y[:n], "blue", "earlier outputs")
        output.stems(n, y[n], "red", "the sum of the products above", marker="s", ms=8)
        terms = [term for term in x * slid if term]
        return f"y[{n}] = {_sum_of(terms)}." if terms else f"Nothing overlaps, so y[{n}] = 0."

    controls = {"n": slider("n (samples)", -4, 15, 2), "response": choice("h", responses.keys())}
    return Explorer(draw, [both, products, output], controls, row_height=175)


def lag_search() -> Explorer:
    """Slide a known pattern along a noisy recording until the two agree."""
    time = Panel("n (samples)", "amplitude", (0, 500), (-8, 8))
    score = Panel("lag l (samples)", "score r[l], scaled", (0, 500), (-1.2, 1.6))
    n, delay = np.arange(150), 230
    patterns = {
        "rising whistle": dsp.Signal(np.sin(0.01 * n**2)),
        "steady tone": dsp.Signal(np.sin(0.5 * n)),
    }
    hiss = np.random.default_rng(5).normal(size=500)

    def draw(lag: int, noise: float, pattern: str) -> str:
        x = patterns[pattern]
        y = x.shift(delay) + noise * hiss
        r = dsp.correlate(y, x)[0:351] / np.sum(x.values**2)
        time.ylim = (-3.2, 3.2) if noise < 0.65 else (-7.5, 7.5)
        score.ylim = (-1.2, 1.6) if r.values.min() > -1.2 else (-1.6, 1.6)
        time.line(y.n, y, "sky", "received, y[n]", lw=0.8)
        time.line(x.n + lag, x, "red", "pattern, x[n − l]", lw=1)
        score.line(r.n, r, "blue", "every lag", lw=1)
        score.points(lag, r[lag], "red", "this lag", ms=8)
        return f"The score at lag {lag} is {r[lag]:z.2f}. The best is at lag {np.argmax(r.values)}."

    controls = {
        "lag": slider("lag l (samples)", 0, 350, 40),
        "noise": slider("noise level", 0, 2, 0.2, step=0.1),
        "pattern": choice("pattern", patterns.keys()),
    }
    return Explorer(draw, [time, score], controls, row_height=210)


def feedback_loop() -> Explorer:
    """Feed back a fraction p of the last output, and see the response die, last or explode."""
    panel = _against_n("y[n]", -2, 30, (-1.5, 1.5))
    inputs = {"impulse": dsp.impulse(31), "step": dsp.step(31)}

    def draw(p: float, probe: str) -> str:
        x = inputs[probe]
        y = dsp.Signal(dsp.difference_equation([1], [1, -p], x))[-2:31]
        reach = max(1, 2 ** math.ceil(math.log2(np.abs(y.values).max())))
        panel.ylim = (-1.15 * reach, 1.15 * reach)
        panel.points(y.n, x[y.n], "orange", "input", marker="s", ms=8)
        panel.stems(y.n, y, "blue", "output")
        if abs(p) > 0.999:
            return f"p = {p:.2f}: the sum of |h[n]| is infinite. Unstable."
        return f"p = {p:.2f}: the sum of |h[n]| is {1 / (1 - abs(p)):.2f}. Stable."

    controls = {
        "p": slider("feedback p", -1.1, 1.1, 0.8, step=0.05),
        "probe": choice("input", inputs.keys()),
    }
    return Explorer(draw, [panel], controls, row_height=280)


def echo_canceller() -> Explorer:
    """Tune a feedback loop against an echo of gain 0.6 that comes 3,700 samples late."""
    panel = Panel("n (samples)", "room, then canceller", (-400, 16000), (-1.1, 1.1))
    echo_gain, echo_delay = 0.6, 3700
    room = dsp.impulse() + echo_gain * dsp.impulse().shift(echo_delay)
    speech = dsp.recording("speech-short")

    def both(gain: float, delay: int) -> dsp.Signal:
        """Return the impulse response of the room and the canceller, for 40 trips round."""
        canceller = np.zeros(40 * delay + 1)
        canceller[::delay] = (-gain) ** np.arange(41)
        return dsp.convolve(canceller, room)

    def draw(gain: float, delay: int) -> str:
        h = both(gain, delay)
        echoes = np.flatnonzero(np.abs(h.values) > 1e-9)[1:]
        panel.stems(0, h[0], "blue", "the direct sound")
        panel.stems(echoes, h[echoes], "red", "echoes", marker="s")
        left = np.sum(h[echoes] ** 2) / echo_gain**2
        return f"The echoes hold {left:.0%} of the energy that they had with no canceller."

    def sound(gain: float, delay: int) -> dsp.Signal:
        return dsp.convolve(speech, both(gain, delay))[: 4 * 16000]

    controls = {
        "gain": slider("canceller's gain", 0, 0.9, 0.3, step=0.05),
        "delay": slider("its delay (samples)", 3680, 3720, echo_delay),
    }
    return Explorer(draw, [panel], controls, {"Play": sound}, row_height=260)
