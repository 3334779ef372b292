"""How the exercises of the sampling assignment vary."""

from collections.abc import Callable
from typing import Any

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, in_words, varies


@varies("fold", practice="sampling/alias")
def fold(draw: Draw) -> Version:
    fs = 1000 * draw.integer(5, 9)
    heard = [100 * k for k in draw.sample(range(3, fs // 200 - 1), 4)]
    multiples, sides = [0, 1, 2, 3], [1, -1, 1, -1]
    tones = [k * fs + side * f for k, side, f in zip(multiples, sides, heard, strict=True)]
    low, high = 100 * draw.integer(2, 7), 100 * draw.integer(9, 19)
    restarted = [f % (fs // 2) for f in tones]
    rate = 2 * (high + low)
    draw.require(restarted != heard and high != 2 * low and rate != 2800)
    return Version(
        changes={
            "2,500, 4,100, 13,700 and 17,200": in_words(tones),
            "6,000": f"{fs:,}",
            "300": low,
            "1100": high,
            "[2500, 1900, 1700, 800]": heard,
            "<= 3000": f"<= {fs // 2}",
        },
        answers={
            "apparent": Answer(
                heard, {"no sign": np.multiply(sides, heard), "mirrored": restarted}
            ),
            "nyquist_rate": Answer(rate, {"neither factor": 2 * high, "not the rate": high + low}),
        },
        wrong=[
            f"apparent = {restarted}\nnyquist_rate = {rate}",
            f"apparent = {heard}\nnyquist_rate = {2 * high}",
        ],
        working="(a) Each tone appears at its distance from the nearest multiple of the rate: "
        + ", ".join(f"|{f} - {k * fs}|" for k, f in zip(multiples, tones, strict=True))
        + f".\n(b) The product holds {high} - {low} and {high} + {low} Hz. Double the higher one.",
    )


# The name of a unit of frequency, and the sampling rate in that unit, as a number and as code.
FREQUENCY_UNITS = [
    ("cycles per sample", 1, "1"),
    ("radians per sample", 2 * np.pi, "2 * np.pi"),
    ("units of the Nyquist frequency, fs/2", 2, "2"),
]


@varies("tone", count=6)
def tone(draw: Draw) -> Version:
    unit, whole, code = draw.choice(FREQUENCY_UNITS)
    wave = draw.choice(["cos", "sin"])
    folded = "-phase" if wave == "cos" else "np.pi - phase"
    times = "" if whole == 1 else f"{code} * "
    low, high, unfolded = (round(whole * f, 12) for f in (0.3, 0.2, 0.8))
    return Version(
        changes={
            r"\cos": rf"\{wave}",
            "np.cos": f"np.{wave}",
            "of the tone with the same samples whose frequency lies from 0 to `fs / 2`.": (
                f"of the {'cosine' if wave == 'cos' else 'sine'} with the same samples whose "
                f"frequency lies from 0 to half the sampling rate. Give `f_a` in **{unit}**, "
                "although `f` is in Hz."
            ),
            "the frequency in Hz and the phase in radians that the samples show": (
                "the normalised frequency and the phase in radians that the samples show"
            ),
            "f - fs * round(f / fs)": f"{times}(f / fs - round(f / fs))"
            if times
            else "f / fs - round(f / fs)",
            "(-wrapped, -phase)": f"(-wrapped, {folded})",
            "[(300, 300, 0.5), (800, 200, -0.5)]": (
                f"[(300, {low}, 0.5), (800, {high}, {-0.5 if wave == 'cos' else 2.64159265359})]"
            ),
            '800, "it is negative": -200': (
                f'{unfolded}, "it is negative": {-high}, "it is in Hz": min(f, 1000 - f)'
            ),
            "np.exp(-1j * phase)": f"{'-' * (wave == 'sin')}np.exp(-1j * phase)",
            "dsp.alias(f, fs)": f"{times}dsp.alias(f, fs) / fs",
            "dsp.alias(f, 800)": f"{times}dsp.alias(f, 800) / 800",
            "2 * np.pi * f_a * n / fs": f"2 * np.pi * f_a * n / ({code})",
            "2 * np.pi * f_a * n / 800": f"2 * np.pi * f_a * n / ({code})",
        },
        wrong=[{f"(-wrapped, {folded})": "(-wrapped, phase)"}],
        working=f"Take whole cycles per sample off f / fs, and write the rest in {unit}. If it is "
        f"negative, use {wave}(-ωn + φ) = {wave}(ωn {'- φ' if wave == 'cos' else '+ π - φ'}).",
    )


def log_of_the_machine(whine: float, fs: int, noise: np.random.Generator) -> dsp.Signal:
    log = dsp.sample(lambda t: np.cos(2 * np.pi * whine * t + 1), fs, 3 * fs)
    return log + noise.normal(0, 0.2, len(log))


@varies("machine", practice="sampling/alias-set")
def machine(draw: Draw) -> Version:
    whine, rates = 10 * draw.integer(140, 499), (1000, 1300)
    seen = [int(dsp.alias(whine, fs)) for fs in rates]
    candidates = np.arange(0, 5000, 10)
    fit = [dsp.alias(candidates, fs) == f for fs, f in zip(rates, seen, strict=True)]
    draw.require(np.sum(fit[0] & fit[1]) == 1 and min(seen) >= 50 and max(seen) <= 450)
    draw.require(seen != [270, 170])
    noise = np.random.default_rng(draw.integer(0, 10**9))
    logs = [log_of_the_machine(whine, fs, noise) for fs in rates]
    return Version(
        changes={"[270, 170]": seen},
        mysteries={"sampling-first": logs[0], "sampling-second": logs[1]},
        answers={
            "seen": Answer(seen),
            "whine": Answer(whine, {"both loggers": seen[0], "not the second": 1000 - seen[0]}),
        },
        wrong=[f"seen = {seen}\nwhine = {1000 - seen[0]}"],
        working=f"The peaks are at {seen[0]} and {seen[1]} Hz. Of the tones k 1000 ± {seen[0]} Hz "
        f"below 5,000 Hz, only {whine} Hz is also {seen[1]} Hz from a multiple of 1300 Hz.",
    )


# A taper that reaches zero at u = K: as LaTeX, as code, and as a function of u / K.
TAPERS: list[tuple[str, str, Callable[[Any], Any]]] = [
    (r"\operatorname{sinc}(u/K)", "np.sinc(u / K)", np.sinc),
    (r"\cos^2(\pi u/N)", "np.cos(np.pi * u / N) ** 2", lambda v: np.cos(np.pi * v / 2) ** 2),
    ("(1 - |u|/K)", "(1 - abs(u) / K)", lambda v: 1 - abs(v)),
    ("(1 - (u/K)^2)", "(1 - (u / K) ** 2)", lambda v: 1 - v**2),
]


@varies("sinc")
def sinc(draw: Draw) -> Version:
    reach, (formula, code, taper) = draw.integer(3, 8), draw.choice(TAPERS)
    formula, code = (
        t.replace("K", str(reach)).replace("N", str(2 * reach)) for t in (formula, code)
    )
    pulse = f"np.sinc(u) * {code} * (abs(u) < {reach})"
    u, n = np.array([[0.5], [1], [1.25]]), np.arange(3)

    def output(u: Any, scale: float = 1) -> list[float]:
        return list(((np.sinc(scale * u) * taper(u / reach)) @ [1, 3, -2]).round(6).tolist())

    return Version(
        changes={
            "Return the sinc reconstruction of the samples `x` at each of the times "
            "`t`, in seconds.": (
                "A sinc never ends, so a practical interpolator tapers it. Yours has the pulse\n\n"
                rf"$$h(u) = \operatorname{{sinc}}(u)\,{formula}$$"
                f"\n\nfor $|u| < {reach}$, and zero elsewhere, where $u$ is the time since the "
                "sample, in sampling periods. With this pulse, return the reconstruction of the "
                "samples `x` at each of the times `t`, in seconds."
            ),
            "the band-limited signal": "the smooth signal",
            "return np.sinc((t[:, None] - t0) * fs - np.arange(len(x))) @ x": (
                f"u = (t[:, None] - t0) * fs - np.arange(len(x))\n    return ({pulse}) @ x"
            ),
            "[2.970892, 3.0, 1.920675]": output(u - n),
            '"that is a zero-order hold": [1, 3, 3]': '"the sinc has not been tapered": '
            "[2.970892, 3.0, 1.920675]",
            "[-0.896725, 3.043599, 0.497505]": output(u - n, np.pi),
            **dict(zip(("2.056775", "2.016368", "1.989866"), output((u - n) / 10), strict=True)),
            "t - t0, fs)": f"t - t0, fs, lambda u: {pulse})",
            "(x, t, fs)": f"(x, t, fs, lambda u: {pulse})",
            "(x, t, 4)": f"(x, t, 4, lambda u: {pulse})",
        },
        wrong=[{f" * (abs(u) < {reach})": ""}],
        working="u has a row for each time and a column for each sample. The taper's formula does "
        f"not stay at zero beyond |u| = {reach}, so the pulse must be cut off there.",
    )


# How cells are numbered: in words, and as code and a function of their places from the bottom.
NUMBERINGS: list[tuple[str, str, Callable[[Any], Any]]] = [
    ("numbered from 0 upwards", "{}", lambda cells: cells),
    (
        r"numbered upwards with signed codes, from $-2^{\text{bits} - 1}$",
        "{} - 2 ** (bits - 1)",
        lambda cells: cells - 2,
    ),
    ("numbered from 0 at the *top*, downwards", "2**bits - 1 - {}", lambda cells: 3 - cells),
    (
        "numbered in two's complement and read without a sign: the upper half counts up from 0, "
        r"and the lower half counts up from $2^{\text{bits} - 1}$",
        "({} + 2 ** (bits - 1)) % 2**bits",
        lambda cells: (cells + 2) % 4,
    ),
]


@varies("converter", count=14)
def converter(draw: Draw) -> Version:
    words, code, two_bit_codes = draw.choice(NUMBERINGS)
    included, excluded = draw.sample(["lower", "upper"], 2)
    level = draw.choice(["middle", f"{included} edge"])
    draw.require(code != "{}" or level != "middle")
    place = {"lower edge": 0, "middle": 0.5, "upper edge": 1}[level]
    position = "(volts - low) / step"
    cell = {"lower": f"np.floor({position})", "upper": f"np.ceil({position}) - 1"}
    on_edges = {"lower": [0, 0, 0, 1, 2, 4, 5, 7, 7, 7], "upper": [0, 0, 0, 0, 1, 3, 4, 6, 7, 7]}
    other, other_place = ("lower edges", 0) if level == "middle" else ("middles", 0.5)
    solution = f"low + (cells + {place}) * step" if place else "low + cells * step"
    return Version(
        changes={
            "numbered from 0 upwards": words,
            "lower edge and not its upper": f"{included} edge and not its {excluded}",
            "the middle of that cell": f"the {level} of that cell",
            f"codes = np.clip({cell['lower']}": f"cells = np.clip({cell[included]}",
            "return codes, low + (codes "
            "+ 0.5) * step": f"return {code.format('cells')}, {solution}",
            "(edges[cells] + edges[cells + 1]) / 2": f"edges[cells] + {place} * np.diff(edges)[0]",
            "check.close(codes, cells,": f"check.close(codes, {code.format('cells')},",
            "cells = np.array([0, 0, 0, 1, 2, 4, 5, 7, 7, 7])": (
                f"bits, cells = 3, np.array({on_edges[included]})"
            ),
            "-1.75 + cells / 2": f"{-2 + place / 2} + cells / 2",
        },
        changes_in={
            "converter-1": {
                **{
                    str(cells): two_bit_codes(np.array(cells)).tolist()
                    for cells in ([0, 1, 2, 3], [0, 2, 2, 3], [0, 1, 1, 2])
                },
                '"two bits cannot name a cell 4": [0, 2, 2, 4]': (
                    '"read again how the cells are numbered": '
                    f"{[1, 2, 3, 4] if code == '{}' else [0, 1, 2, 3]}"
                ),
                "[0.5, 1.5, 2.5, 3.5]": [k + place for k in range(4)],
                'lower edges, not their middles": [0, 1, 2, 3]': (
                    f'{other}, not their {level}s": {[k + other_place for k in range(4)]}'
                ),
            }
        },
        wrong=[{cell[included]: cell[excluded]}],
        working=f"First find each cell's place from the bottom. A voltage on an edge "
        f"belongs to the cell {'above' if included == 'lower' else 'below'}. Clip, and only then "
        "number the cells.",
    )


def lowest_rate(f: float, droop_db: float, image_db: float, divider: int) -> float:
    """For a hold followed by an RC filter whose corner is at fs / divider."""
    ratio = np.geomspace(1e-3, 0.5, 2000)
    both = np.array([ratio, 1 - ratio])
    tone, image = 20 * np.log10(np.sinc(both) / np.hypot(1, divider * both))
    limits = np.interp(droop_db, -tone, ratio), np.interp(-image_db, image - tone, ratio)
    return float(f"{f / min(limits):.6g}")


@varies("rate")
def rate(draw: Draw) -> Version:
    divider = draw.integer(2, 9)
    f, droop_db, image_db = 100 * draw.integer(4, 9), draw.integer(1, 2), draw.integer(30, 40)
    lowest = lowest_rate(f, droop_db, image_db, divider)

    def with_rates(*demands: tuple[float, float, float]) -> str:
        return f"image_db, lowest in {[(*d, lowest_rate(*d, divider)) for d in demands]}:"

    def gains(ratios: str, indent: int) -> str:
        return (
            f"over_fs = np.array({ratios})\n{' ' * indent}"
            f"tone, image = dsp.amplitude_db(np.sinc(over_fs) / np.hypot(1, {divider} * over_fs))"
        )

    return Version(
        changes={
            "and no smoothing filter.": "followed by a simple smoothing filter, whose corner "
            f"follows the clock: at $F$ Hz its gain is $1/\\sqrt{{1 + ({divider}F/f_s)^2}}$.",
            "the hold weakens": "the hold and the filter together weaken",
            "tone, image = dsp.amplitude_db(np.sinc([f / fs, (fs - f) / fs]))": gains(
                "[f / fs, 1 - f / fs]", 8
            ),
            "1,000 Hz, with 1 dB of droop and images 20 dB down": (
                f"{f} Hz, with {droop_db} dB of droop and images {image_db} dB down"
            ),
            "(1000, 1, 20)": (f, droop_db, image_db),
            "fs > 2000": f"fs > {2 * f}",
            "tone, image = dsp.amplitude_db(np.sinc([1000 / fs, 1 - 1000 / fs]))": gains(
                f"[{f} / fs, 1 - {f} / fs]", 4
            ),
            "1.001": f"{droop_db}.001",
            "19.999": f"{image_db - 1}.999",
            "11551": round(1.0501 * lowest) + 1,
            "image_db in [(440, 2, 30), (15000, 0.5, 50), (3.5, 3, 9)]:\n"
            "        # The hold's sine factor is the same at f and fs - f, so the ratio is f "
            "/ (fs - f).\n"
            "        lowest = f * (1 + 10 ** (image_db / 20))": with_rates(
                (440, 2, 45), (15000, 0.5, 50), (3.5, 3, 40)
            ),
            "image_db in [(3400, 0.1, 10), (50, 0.01, 20), (20000, 1.5, 3)]:\n"
            "        ratio = np.linspace(1e-4, 0.5, 5000)\n"
            "        lowest = f / np.interp(droop_db, -20 * np.log10(np.sinc(ratio)), ratio)": (
                with_rates((3400, 0.1, 10), (50, 0.01, 20), (20000, 1.5, 3))
            ),
        },
        wrong=[{f" / np.hypot(1, {divider} * over_fs)": ""}],
        working="The tone is at f and its strongest image at fs - f. At each, multiply the hold's "
        "gain, sinc(F / fs), by the filter's. Raise the rate by 1 % until both demands are met.",
    )


@varies("level", count=12)
def level(draw: Draw) -> Version:
    volts, in_db = draw.choice([0.1, 0.25, 0.5, 2.5, 5, 10]), draw.choice([False, True])
    step = f"step={2 * volts:g} / 2**"
    best = "max(gains, key=lambda gain: dsp.snr_db(gain * x, dsp.quantize(gain * x, bits)))"
    found = best.replace("bits", f"bits, {step}bits")
    positive = 'check.that(gain > 0, "the gain must be positive")'

    def from_db(indent: int) -> dict[str, str]:
        sensible = 'check.that(abs(gain) < 200, f"is {gain:.3g} really a gain in dB?")'
        return {positive: f"{sensible}\n{' ' * indent}gain = 10 ** (gain / 20)"} if in_db else {}

    return Version(
        changes={
            "and goes through `dsp.quantize(gain * x, bits)`.": "and goes through a converter that "
            f"spans ±{volts} V: `y = dsp.quantize(gain * x, bits, {step}bits)`.",
            "a positive gain whose SNR, `dsp.snr_db(gain * x, dsp.quantize(gain * x, bits))`,": (
                f"{'a gain, **in decibels**,' if in_db else 'a positive gain'} whose SNR, "
                "`dsp.snr_db(gain * x, y)`,"
            ),
            "the gain that gives": f"the gain{', in dB,' * in_db} that gives",
            "np.geomspace(0.5, 10, 80)": f"{volts} * np.geomspace(0.5, 10, 80)",
            best: f"20 * np.log10({found})" if in_db else found,
            **{f"(gain * x, {b})": f"(gain * x, {b}, {step}{b})" for b in ("bits", 4, 5)},
            "np.abs(gain * x) > 1": f"np.abs(gain * x) > {volts}",
            "a gain of {gain:.3g}": "a gain of {20 * np.log10(gain):.1f} dB"
            if in_db
            else "a gain of {gain:.3g}",
        },
        changes_in={"level-1": from_db(4), "level-2": from_db(8), "level-3": from_db(8)},
        wrong=[{"np.geomspace(0.5, 10, 80)": "np.ones(1)"}],
        working=f"Try gains that put the peak from half of the converter's {volts} V to ten times "
        "that, in equal ratios, and keep the best. With few bits it clips a little.",
    )
