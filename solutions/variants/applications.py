"""How the exercises of the applications assignment vary."""

from collections.abc import Sequence

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, in_words, varies


@varies("envelope", practice="applications/lms-steps")
def envelope(draw: Draw) -> Version:
    mu, x0, x1 = draw.choice([0.1, 0.2]), draw.integer(2, 3), draw.nonzero(2)
    d0, d1 = draw.nonzero(3), draw.nonzero(4)
    first = round(mu * d0 * x0, 1)
    error = round(d1 - first * x1, 1)
    taps = [round(first + mu * error * x1, 2), round(mu * error * x0, 2)]
    N, peak = 5 * draw.integer(2, 8), draw.integer(3, 9) / 10
    chips, u = 50 * draw.integer(3, 18), draw.integer(3, 5)
    bound, amplitude = 6 / (N * peak**2), np.sqrt(2 * chips) / u
    draw.require(all(taps) and taps[0] != taps[1] and taps != [-0.12, 0.64])
    draw.require(abs(bound - 2 / 3) > 0.02 and abs(amplitude - 7.07) > 0.2)
    return Version(
        changes={
            r"\mu = 0.1": rf"\mu = {mu}",
            "x[0] = 2": f"x[0] = {x0}",
            "x[1] = -1": f"x[1] = {x1}",
            "d[0] = 1": f"d[0] = {d0}",
            "d[1] = 3": f"d[1] = {d1}",
            "[0.2 - 0.32, 0.64]": taps,
            "25": N,
            "0.6": peak,
            "400": chips,
            "Q(4)": f"Q({u})",
            ") / 4": f") / {u}",
        },
        answers={
            "taps": Answer(
                taps, {"newest": taps[::-1], "first update": [first + mu * d1 * x1, mu * d1 * x0]}
            ),
            "step_bound": Answer(bound, {"mean of the square": bound / 3}),
            "jammer_amplitude": Answer(
                amplitude, {"not the square": np.sqrt(chips) / u, "not its amplitude": chips / u**2}
            ),
        },
        wrong=[{str(taps): taps[::-1]}, {"**2 / 3": "**2"}],
        working=f"(a) e[0] = {d0}, which leaves the taps [{first}, 0]. Then e[1] = {error}, and "
        f"the delay line holds [{x1}, {x0}].\n(b) The power is {peak}²/3.\n(c) The error rate is "
        f"Q(sqrt({chips}/P)), and a tone's power P is half its amplitude squared.",
    )


@varies("echo")
def echo(draw: Draw) -> Version:
    """Make the update leaky, and choose the constant that guards its division."""
    leak = draw.choice([0.98, 0.985, 0.99, 0.995, 0.998])
    guard = draw.choice([0.002, 0.005, 0.01, 0.02, 0.05, 0.1])

    def run(
        x: Sequence[int] = (1, 2, -1, 3),
        d: Sequence[int] = (2, 1, 9, 0),
        *,
        N: int = 2,
        mu: float = 0.5,
        talk: int | None = 2,
        normalised: bool = True,
    ) -> dict[str, list[float]]:
        """The taps, and the errors before and after each update. By default, the visible test."""
        h, line, errors = np.zeros(N), np.zeros(N), np.zeros((2, len(x)))
        for n, sample in enumerate(x):
            line = np.r_[sample, line[:-1]]
            errors[0, n] = d[n] - h @ line
            if n != talk:
                h = leak * h + mu * errors[0, n] * line / (guard + line @ line if normalised else 1)
            errors[1, n] = d[n] - h @ line
        found = {"h": h, "e": errors[0], "after": errors[1]}
        return {name: (values.round(6) + 0.0).tolist() for name, values in found.items()}

    right, indent = run(), "\n" + " " * 16
    return Version(
        changes={
            "normalised LMS "
            "with a switch.": "normalised LMS with a switch and a *leak*, which lets "
            "the taps forget an old room.",
            r"\leftarrow h[k]": rf"\leftarrow {leak}\, h[k]",
            "10^{-6}": guard,
            "(1e-6 +": f"({guard} +",
            "h += mu": f"h = {leak} * h + mu",
            "h = h + (not talking[n]) * mu": f"h = h if talking[n] else {leak} * h + mu",
            "[2, -1, 10, -2.5]": right["e"],
            "[2, -1, 10, 2.5]": run(talk=None)["e"],
            "[2, -1, 10, -0.5]": run(normalised=False)["e"],
            f"[{indent}2,{indent}-1,{indent}9,{indent}-2.5,{indent[:-4]}]": [
                *right["e"][:2],
                9,
                right["e"][3],
            ],
            "[1, -0.5, 10, -1.25]": right["after"],
            "[0.425, 0.025]": right["h"],
            "h, [2, 0]": f"h, {run([0, 0, 2], [5, -1, 4], mu=1, talk=None)['h']}",
            "[3, 2, 1, 0, 0]": run([1, 0, 0], [3, 2, 1], N=5, mu=1, talk=None)["h"],
        },
        wrong=[{f"{leak} * h": "h"}, {"not talking[n]": "True"}],
        working=f"Keep a delay line, newest sample first. The factor {leak} is part of the update, "
        "so the taps do not leak during the talk.",
    )


# Each overtone: its name, its source, and a tone at its frequency from a sine of amplitude 1.
# At this rate the fourth, sixth and seventh can fall on fs/2, on the fundamental and on DC.
OVERTONES = {
    2: ("second", "a rectifier", "1 - 2 * fundamental**2  # cos 2u"),
    5: (
        "fifth",
        "a saturating transformer",
        "5 * fundamental - 20 * fundamental**3 + 16 * fundamental**5  # sin 5u",
    ),
}


@varies("hum", count=2)
def hum(draw: Draw) -> Version:
    k = draw.choice(OVERTONES)
    name, source, reference = OVERTONES[k]
    return Version(
        changes={
            "third": name,
            "a saturating transformer": source,
            "each with an unknown phase.": "each with an unknown phase."
            + " Sampling has aliased the harmonic." * (k == 5),
            "3 * phase": f"{k} * phase",
            "3 * fundamental - 4 * fundamental**3  # sin 3u": reference,
        },
        wrong=[{reference: "3 * fundamental - 4 * fundamental**3  #"}],
        working=f"A polynomial of the socket's sine is a reference at {k} times its frequency. Two "
        "taps for each reference find the amplitude and the phase.",
    )


@varies("toy")
def toy(draw: Draw) -> Version:
    leak, first = draw.choice([0.75, 0.8, 0.85, 0.95]), draw.choice([0.005, 0.008, 0.015, 0.02])
    shrink = draw.choice([(0.8, 0.9), (0.8, 0.95), (0.85, 0.9), (0.9, 0.95)])
    factors = (*shrink, draw.choice([1.1, 1.25, 1.3]), draw.choice([1.6, 1.7, 2.0]))
    floor, ceiling = draw.choice([0.0005, 0.002, 0.003]), draw.choice([0.2, 0.25, 0.4])
    return Version(
        changes={
            "0.9 * output": f"{leak} * output",
            "0.0, 0.01": f"0.0, {first}",
            "(codes), 0.01": f"(codes), {first}",
            "(0.85, 0.95, 1.2, 1.8)": factors,
            "0.001), 0.3)": f"{floor}), {ceiling})",
        },
        wrong=[
            {f"output = {leak} * output + code * step": "output = sample"},
            {f"{floor}), {ceiling})": "0), 1e9)"},
        ],
        working=f"Run a copy of the decoder. It predicts {leak} times its last output, so the best "
        "code is what remains over the step, rounded and limited to ±3.",
    )


# By the faintest level in dB: the best μ, and a whole SNR that 7 bits then pass by over 1.3 dB.
# Each bit adds 6 dB, so one bit fewer fails with any μ.
COMPANDERS = {-30: (1000, 27), -40: (5000, 26), -50: (10000, 25), -60: (50000, 24)}


@varies("intercom", practice="applications/mu-law")
def intercom(draw: Draw) -> Version:
    bits, faintest = draw.integer(5, 9), draw.choice(COMPANDERS)
    mu, snr = COMPANDERS[faintest]
    snr += 6 * (bits - 7) - draw.integer(0, 1)
    draw.require((snr, faintest) != (25, -50))
    return Version(
        changes={
            "25": snr,
            "0, −10, −20, −30, −40 and −50": in_words(range(0, faintest - 1, -10)).replace(
                "-", "−"
            ),
            "-51": faintest - 1,
            "7, 5000": f"{bits}, {mu}",
        },
        answers={"intercom_bits": Answer(bits)},
        wrong=[{f"{bits}, {mu}": f"{bits + 1}, {mu}"}, {f"{bits}, {mu}": f"{bits}, 30"}],
        working=f"For each word length, plot the worst SNR against μ. It peaks near μ = {mu}, "
        f"where the faintest level does as well as the others. {bits} bits reach {snr} dB there, "
        "and one bit fewer gives 6 dB less.",
    )


def synthetic_vowel(period: int, formants: Sequence[int]) -> dsp.Signal:
    poles = np.exp((2j * np.array(formants) - [90, 110, 130]) * np.pi / 8000)
    a = np.poly([*poles, *poles.conj()]).real
    x = dsp.difference_equation([1], a, np.arange(8000) % period == 0)
    return dsp.Signal(0.5 * x / np.abs(x).max(), fs=8000)


@varies("vowel", practice="applications/levinson")
def vowel(draw: Draw) -> Version:
    period = draw.choice([*range(58, 64), *range(72, 85)])
    pitch = 8000 / period
    # Each lies between harmonics: one beside it pulls the estimate, and one on it shows the answer.
    formants = [
        draw.choice(f for f in range(low, high, 5) if abs(f / pitch % 1 - 0.5) < 0.12)
        for low, high in [(375, 750), (1100, 2000), (2400, 3100)]
    ]
    return Version(
        changes={"vowel[1000:1320])": "vowel[1000:1320], threshold=0.1)"},
        mysteries={"applications-vowel": synthetic_vowel(period, formants)},
        answers={
            "vowel_pitch": Answer(pitch, {"period in samples": period}),
            "formants": Answer(formants),
        },
        wrong=[f"vowel_pitch = {pitch / 2:.1f}\nformants = {formants}", {"np.angle": "np.abs"}],
        working=f"The pulses are {period} samples apart, which is {pitch:.1f} Hz. Three resonances "
        f"need six poles, and their angles give about {in_words(formants)} Hz.",
    )


@varies("fax")
def fax(draw: Draw) -> Version:
    f = 50 * draw.integer(27, 64)
    return Version(
        changes={
            "A calling fax machine beeps at 1,100 Hz": "The fax machines of one private network "
            f"beep at {f:,} Hz when they call",
            **{str(old): old - 1100 + f for old in (950, 1062, 1081, 1090, 1100, 1119, 1137, 1138)},
            "1250": f + 150,
            "2200": f // 2,
        },
        wrong=[{">= 7": ">= 1"}, {"< 80": "< 200"}],
        working=f"A frame of 40 ms is part of a beep if most of its power is within 80 Hz of {f} "
        "Hz, which is a ratio and so holds at any level. Count the runs that outlast a blip.",
    )


@varies("beacon")
def beacon(draw: Draw) -> Version:
    gap, one = 8 * draw.integer(2, 20), draw.integer(0, 1)  # `one` is the bit sent as +code
    return Version(
        changes={
            "and straight after them its bits. A 1 is sent as the chips `code` and a 0": f"is "
            f"silent for {gap} samples, and then sends its bits. A {one} is sent as the chips "
            f"`code` and a {1 - one}",
            "preamble, np.outer(2 * np.array(bits) - 1, code).ravel(), ": f"preamble, "
            f"np.zeros({gap}),\n        np.outer("
            + ("2 * np.array(bits) - 1" if one else "1 - 2 * np.array(bits)")
            + ", code).ravel(), ",
            "delay + len(preamble)": f"delay + len(preamble) + {gap}",
            "> 0": "> 0" if one else "< 0",
        },
        wrong=[{f" + {gap}": ""}, {" * match[delay]": ""}],
        working="The largest correlation in size gives the delay, and its sign that of the gain. "
        f"The bits start {gap} samples after the preamble ends.",
    )
