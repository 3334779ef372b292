"""How the exercises of the FIR design assignment vary."""

import math

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, varies

# From lesson 19's table: the side lobe and the filter's attenuation in dB, and the widths of the
# main lobe and the filter's transition in π/N.
WINDOWS = {"hann": (31, 44, 8, 6.2), "hamming": (43, 53, 8, 6.6), "blackman": (58, 74, 12, 11)}


@varies("sheet", practice="fir-design/choose-window")
def sheet(draw: Draw) -> Version:
    fs, stop = draw.choice([24000, 32000, 40000, 48000]), 100 * draw.integer(40, 80)
    width, dp = 50 * draw.integer(18, 39), draw.choice([0.025, 0.03, 0.04, 0.05, 0.06, 0.08])
    ds = draw.choice([0.01, 0.015, 0.02, 0.003, 0.005, 0.006, 0.0004, 0.0005, 0.001])
    high, low = f"{1 + dp:g}", f"{1 - dp:g}"
    ripple, attenuation = 20 * np.log10((1 + dp) / (1 - dp)), 20 * np.log10((1 + dp) / ds)
    name = next(name for name, row in WINDOWS.items() if row[1] >= attenuation)
    by_side_lobe = next((name for name, row in WINDOWS.items() if row[0] >= attenuation), "none")
    lobe, transition = WINDOWS[name][2:]
    estimate = draw.clear_of_whole(transition * fs / 2 / width)
    length = math.ceil(estimate) + 2
    draw.require(length % 2 == 1 and length != 105)
    middle = length // 2
    return Version(
        changes={
            "48,000": f"{fs:,}",
            "48000": fs,
            "0.004": ds,
            "7,600": f"{stop:,}",
            "9,150": f"{stop + width:,}",
            "0.98": low,
            "1.02": high,
            '"hamming"': f'"{name}"',
            "105": length,
            "6.6 * 24000 / 1550 = 102.2": f"{transition} * {fs // 2} / {width} = {estimate:.1f}",
            "52": middle,
        },
        answers={
            "ripple_db": Answer(ripple, {"lowest gain": ripple / 2}),
            "attenuation_db": Answer(
                attenuation,
                {
                    "passband's peak": -20 * np.log10(ds),
                    "positive": -attenuation,
                    "20 log": attenuation / 2,
                },
            ),
            "window_name": Answer(name, {"side lobe": by_side_lobe}),
            "length": Answer(
                length,
                {
                    "gain at π": length - 1,
                    "adds one": length - 2,
                    "main lobe": (math.ceil(lobe * fs / 2 / width) + 1) | 1,
                },
            ),
            "delay_ms": Answer(
                1000 * middle / fs, {"N / 2": 500 * length / fs, "in samples": middle}
            ),
        },
        wrong=[{f"length = {length}": f"length = {length - 1}"}, {f"{high} / {ds}": f"1 / {ds}"}],
        working=f"(a) Both are measured from the passband's peak, {high}: Rp = {ripple:.2f} dB and "
        f"As = {attenuation:.2f} dB.\n(b) The {name.title()} window is the first to reach that, "
        f"with {WINDOWS[name][1]} dB. The transition is {width} Hz wide. A highpass needs an odd "
        f"length, and {length} taps delay by {middle} samples.",
    )


def one_to_a_line(numbers: str) -> str:
    """A list of a test's `mistakes`, as the notebook writes it when it is too long for a line."""
    return "[\n" + "".join(f"{' ' * 16}{n},\n" for n in numbers.split()) + " " * 12 + "]"


TAPERS = {
    "Hamming": "hamming",
    "Hann": "hanning",
    "Blackman": "blackman",
    "Bartlett": "bartlett",
}
# The ramp's formula, and what it divides |ω| by, as code in terms of the cutoff in rad/sample.
SLOPES = {r"|\omega|": "", r"|\omega|/2\pi": " / (2 * np.pi)", r"|\omega|/\omega_c": " / {}"}
# The meaning of `cutoff`, its value at ω = π, and its value in the visible test.
CUTOFFS = {
    r"$\omega_c$, above 0 and at most $\pi$": ("np.pi", 2.0),
    r"$\omega_c/\pi$, a fraction of the Nyquist frequency, above 0 and at most 1": ("1", 0.6),
    r"$\omega_c/2\pi$, in cycles per sample, above 0 and at most 0.5": ("0.5", 0.3),
}


@varies("ramp")
def ramp(draw: Draw) -> Version:
    name, formula, meaning = draw.choice(TAPERS), draw.choice(SLOPES), draw.choice(CUTOFFS)
    top, cutoff = CUTOFFS[meaning]
    draw.require((name, formula, top) != ("Hamming", r"|\omega|", "np.pi"))
    other = "Hann" if name == "Hamming" else "Hamming"
    wc = cutoff if top == "np.pi" else np.pi * cutoff / float(top)
    divisor = dict(zip(SLOPES, [1, 2 * np.pi, wc], strict=True))[formula]
    passed = "wc" if top == "np.pi" else "wc / np.pi" if top == "1" else "wc / (2 * np.pi)"

    def taps(window: str = name, delay: float = 2) -> list[float]:
        m = wc / np.pi * (np.arange(5) - delay)
        ideal = wc**2 / np.pi * (np.sinc(m) - np.sinc(m / 2) ** 2 / 2) / divisor
        taper = getattr(np, TAPERS[window])(5) if window else 1
        return list(map(float, np.round(ideal * taper, 6) + 0.0))

    window = f"np.{TAPERS[name]}"
    return Version(
        changes={
            r"= |\omega| \ ": rf"= {formula} \ ",
            "Hamming": name,
            "np.hamming": window,
            r"$\omega_c$, above 0 and at most $\pi$": meaning,
            "cutoff / np.pi": "cutoff" if top == "1" else f"cutoff / {top}",
            "ideal = cutoff * share": "ideal = np.pi * share**2",
            "** 2 / 2)": "** 2 / 2)" + SLOPES[formula].format("(np.pi * share)"),
            "cutoff of 2": f"cutoff of {cutoff:g}",
            "(5, 2.0)": (5, cutoff),
            "[-0.029799, 0.069176, 0.63662, 0.069176, -0.029799]": taps(),
            one_to_a_line("-0.37249 0.128103 0.63662 0.128103 -0.37249"): taps(""),
            one_to_a_line("-0.029799 0.069176 0 0.069176 -0.029799"): [*taps()[:2], 0, *taps()[3:]],
            one_to_a_line("-0.022454 -0.119682 0.486089 0.262488 -0.017731"): taps(delay=2.5),
            "Hann": other,
            "[0, 0.064052, 0.63662, 0.064052, 0]": taps(other),
            "π among them": "the highest among them",
            "wc / (2 * np.pi)": "wc / (2 * np.pi)" + SLOPES[formula].format("wc"),
            "(N, wc)": f"(N, {passed})",
            "{wc:.4g}": f"{{{passed}:.4g}}",
        },
        wrong=[{"(length - 1) / 2": "length // 2"}, {window: f"np.{TAPERS[other]}"}],
        working="By parts, the inverse transform of |ω| up to ωc is (ωc sin(ωc m)/m + "
        "(cos(ωc m) - 1)/m²)/π, which two sincs give with no special case at m = 0. Here share is "
        f"ωc/π. Scale it to the task's ramp, centre it, and apply the {name} window.",
    )


SIGNS = {
    "no window": "does not taper, and has a first stopband ripple near -21 dB",
    "no delay": "has the sinc's peak at its first tap",
    "off centre": "is nearly right, but its taps are not symmetric",
    "half cutoff": "has a gain of one half at half the cutoff",
    "double cutoff": "has a gain of one half at twice the cutoff",
    "zeroed bins": "has a gain of exactly 1 or 0 at each multiple of fs/N, and ripples near -16 dB",
}


def broken_lowpass(fault: str, length: int = 61, cutoff: int = 1000) -> dsp.Signal:
    if fault == "zeroed bins":
        ones = np.ones(cutoff * length // 8000 + 1)
        return dsp.Signal(dsp.frequency_sampling_fir(length, ones), fs=8000)
    edge = cutoff * {"half cutoff": 0.5, "double cutoff": 2}.get(fault, 1)
    delay = {"no delay": 0, "off centre": length / 2}.get(fault, length // 2)
    ideal = dsp.ideal_filter("lowpass", edge, length, delay=delay, fs=8000)
    return ideal if fault == "no window" else ideal * dsp.window("hamming", length)


@varies("broken", practice="fir-design/window-taps")
def broken(draw: Draw) -> Version:
    faults, length = draw.sample(SIGNS, 4), 2 * draw.integer(25, 35) + 1
    cutoff = 100 * draw.integer(8, 14)
    draw.require(faults[:2] != ["zeroed bins", "off centre"])
    draw.require(faults[2:] != ["no delay", "half cutoff"])
    # A mistake that nobody can make keeps a test from showing whether its own applies.
    by_taps = ["no window" if fault == "zeroed bins" else "none" for fault in faults[:2]]
    by_width = ["double cutoff" if fault == "half cutoff" else "none" for fault in faults[2:]]
    hint = "Look at the symmetry and the peak of the taps, and at the gain in decibels."
    return Version(
        changes={
            "61": length,
            "1,000": f"{cutoff:,}",
            '["zeroed bins", "off centre", "no delay", "half cutoff"]': faults,
            "Look at the gain in decibels, and at whether the taps are symmetric.": hint,
            "Where is the sinc's peak, and where does the gain fall to one half?": hint,
        },
        mysteries={
            f"fir-design-{letter}": broken_lowpass(fault, length, cutoff)
            for letter, fault in zip("abcd", faults, strict=True)
        },
        answers={
            "faults": Answer(faults[:2], {"higher than truncation": by_taps}),
            "faults[2:]": Answer(faults[2:], {"narrower band": by_width}),
        },
        wrong=[f"faults = {faults[::-1]}"],
        working="\n".join(f"broken[{i}] {SIGNS[fault]}." for i, fault in enumerate(faults)),
    )


PICKS = {"first": "run[0]", "last": "run[-1]", "largest": "run[np.abs(error[run]).argmax()]"}


@varies("count", count=15)
def count(draw: Draw) -> Version:
    """Ask for the alternations themselves, which an exchange would take as its next trial."""
    rule, percent = draw.choice(PICKS), draw.choice([75, 80, 85, 90, 95])
    share = percent / 100
    above, below = round(share + 0.005, 3), round(share - 0.005, 3)
    curve = [-2.0, -1.0, 2 * above, 2.0, 0.5, -1.2, 0.3, 2 * above, -0.4, -2 * above, 2 * below]

    def picked(first: list[int], last: list[int], largest: list[int]) -> list[int]:
        return {"first": first, "last": last, "largest": largest}[rule]

    right = picked([0, 2, 9], [0, 7, 9], [0, 3, 9])
    runs = "np.split(extreme, 1 + np.flatnonzero(np.diff(np.sign(error[extreme]))))"
    return Version(
        changes={
            "99 %": f"{percent} %",
            "Return the greatest number of extreme values that can be picked, from left to right, "
            "with alternating signs.": "Taken from left to right, the extreme values fall into "
            f"groups of one sign. Return the index in `error` of the **{rule}** value of each group"
            + (" (by size, and the first in a tie)" if rule == "largest" else "")
            + ", as a rising list. Its length is the count that the theorem needs.",
            "how many times the error": "the indices at which the error",
            "signs = np.sign(error[np.abs(error) >= 0.99 * np.abs(error).max()])": "extreme = "
            f"np.flatnonzero(np.abs(error) >= {share} * np.abs(error).max())",
            "1 + np.count_nonzero(np.diff(signs))": f"[{PICKS[rule]} for run in {runs}]",
            "[-2.0, -1.0, 1.99, 2.0, 0.5, -1.2, 0.3, 2.0, -0.4, -1.995, 0.7, -0.1]": curve,
            '3,\n        "the count"': f'{right},\n        "the list of indices"',
            "the count for": "the list of indices for",
            "counts every": "lists every",
            'same sign": 5': 'same sign": [0, 2, 3, 7, 9]',
            'once": 4': f'once": {picked([0, 2, 7, 9], [0, 3, 7, 9], [0, 3, 7, 9])}',
            'counts the changes of sign, or misses the peak on the edge": 2': "misses the peak on "
            f'the edge": {right[1:]}',
            'count": 7': f'count": {[*right, 10]}',
            "-1], 4)": "-1], [0, 2, 4, 5])",
            "0.5], 1)": "0.5], [1])",
            "1e-7], 3)": f"1e-7], {picked([0, 1, 4], [0, 3, 4], [0, 1, 4])})",
            "[1, -0.98, 1, -0.995, 0], 2": f"{[1, -below, 1, -above, 0]}, "
            f"{picked([0, 3], [2, 3], [0, 3])}",
            "[0.2], 1": "[0.2], [0]",
        },
        wrong=[{f">= {share}": f">= {share - 0.05:.2f}"}, {"np.abs(error).max()": "error.max()"}],
        working=f"Keep the indices of the values of {percent} % of the peak size or "
        f"more, split them "
        f"wherever the sign changes, and take the {rule} of each group.",
    )


# What is returned: its description, its code in the solution, and the taps in terms of it.
FORMS = {
    "first": (
        "the first $r$ of the symmetric taps, $h[0], \\dots, h[r-1]$,",
        "np.array(c[::-1]) / 2",
        "np.r_[half, half[::-1]]",
    ),
    "second": (
        "the last $r$ of the symmetric taps, $h[r], \\dots, h[2r-1]$,",
        "np.array(c) / 2",
        "np.r_[half[::-1], half]",
    ),
    "cosines": (
        "the amplitudes of the $r$ cosines whose sum is $A(\\omega)$, slowest first,",
        "np.array(c)",
        "np.r_[half[::-1], half] / 2",
    ),
}


@varies("round", count=12)
def exchange_round(draw: Draw) -> Version:
    form, sign, weighted = draw.choice(FORMS), draw.sign(), draw.choice([True, False])
    described, code, taps = FORMS[form]
    right = np.array([0.419151, 0.198937])[:: -1 if form == "first" else 1]
    right, slip = (2 * right, 0.5) if form == "cosines" else (right, 2)
    difference = " - ".join(["D_i", r"A(\omega_i)"][::sign])
    unfolded = f'half = check.values(half, "half", length={{}})\n        taps = {taps}'
    changes: dict[str, object] = {
        "`(taps, delta)`, the $2r$ symmetric taps and": f"`(half, delta)`: {described} and",
        "(taps, delta)": "(half, delta)",
        r"D_i - A(\omega_i)": difference,
        "the even-length symmetric taps, and δ, that level": "r numbers for the filter, and "
        "δ, that level",
        "np.r_[c[::-1], c] / 2, delta": f"{code}, {'-' * (sign < 0)}delta",
        **{
            str(delta): sign * delta
            for delta in (-0.236176, 0.236176, -0.184802, -0.192122, -0.110028)
        },
        "D − A": " − ".join("DA"[::sign]),
        '[0.198937, 0.419151, 0.419151, 0.198937],\n        "taps"': f"{right.tolist()},\n"
        '        "half"',
        "[0.397874, 0.838302, 0.838302, 0.397874]": (slip * right).tolist(),
        one_to_a_line("0.419151 0.198937 0.198937 0.419151"): right[::-1].tolist(),
        "taps, delta = check.own": "half, delta = check.own",
        'taps, delta = check.values(taps, "taps", length=2 * r), check': "delta = check",
        'check.that(np.allclose(taps, taps[::-1]), f"the {2 * r} taps are not symmetric")': (
            unfolded.format("r")
        ),
        "np.allclose(error": f"np.allclose({'-' * (sign < 0)}error",
        "check.close(taps": unfolded.format("N // 2") + "\n        check.close(taps",
    }
    if not weighted:
        changes |= {
            "with weights.": "with a tolerance $T$ at each frequency in the place of a weight.",
            "`weights`": "`tolerances`",
            "$W$": "$T$",
            r"W_i\,": r"\frac{1}{T_i}\,",
            "desired, weights": "desired, tolerances",
            "/ weights": "* tolerances",
            "[1.0, 1.0, 4.0]": [1.0, 1.0, 0.25],
            "the weights have": "the tolerances have",
            "a larger weight": "a smaller tolerance",
            "1, weight)\n": "1, 1 / weight)\n",
        }
    return Version(
        changes=changes,
        wrong=[{"+ 0.5": "+ 1"}, {"/ weights": "* weights"} if weighted else {"* tolerances": ""}],
        working="A(ω) is the sum of c[k] cos((k + 1/2) ω) for k below r, so the r + 1 equations "
        "are linear in c and δ. The taps are c reversed and then c, all halved.",
    )


# By the fewest taps with which the solution meets both demands, the passband's edges in Hz.
DROOP_EDGES = {
    34: [2500, 2725, 2750, 2950, 3150, 3175, 3200],
    35: [2375, 2400, 2425, 2450, 2475, 2625, 2650, 2675, 2850, 2875, 2900, 3075, 3100, 3125],
    36: [2300, 2325, 2350, 2525, 2550, 2575, 2600, 2775, 2800, 2825],
}


@varies("droop")
def droop(draw: Draw) -> Version:
    fewest, edge = draw.choice((n, edge) for n, edges in DROOP_EDGES.items() for edge in edges)
    return Version(
        changes={
            "over 2 dB": f"{-20 * np.log10(np.sinc(edge / 8000)):.1f} dB",
            "3,000": f"{edge:,}",
            "3,600": f"{edge + 600:,}",
            "3000": edge,
            "3300": edge + 300,
            "3600": edge + 600,
            "36": fewest,
            "37": fewest + 1,
            "45": fewest + 9,
        },
        wrong=[{f"{fewest},": f"{fewest + 6},"}, {") / np.sinc(f / 8000)": ") * 1.0"}],
        working=f"Up to {edge} Hz the desired gain is 1/sinc. Weight each band by one over its "
        "tolerance: 0.05 dB is 0.0057 of the desired gain, and -50 dB is 0.00316. Then shorten "
        "the equiripple design until it only just passes.",
    )


@varies("rescue")
def rescue(draw: Draw) -> Version:
    mains, hum = draw.choice([50, 60]), 10 * draw.integer(14, 23)
    low, high = hum + 180, 100 * draw.integer(28, 39)
    bands = [(0, hum), (low, high), (high + 180, 8000)]
    return Version(
        changes={
            "50 * speech.t, 100 *": f"{mains} * speech.t, {2 * mains} *",
            "4050": high + 650,
            "300": low,
            "120": hum,
            "3,400": f"{high:,}",
            "3400": high,
            "4,000": f"{high + 600:,}",
            "4000": high + 600,
            "181": 191,
            "dsp.design_filter(dsp.Spec.bandpass((300, 3400), (120, 3580), 0.5, 50, fs=16000)).b": (
                f"dsp.remez(191, {bands}, [0, 1, 0], [9, 1, 9], fs=16000)"
            ),
        },
        wrong=[{"191": 141}, {".shift(-(len(voice_taps) // 2))": ""}],
        working="An equiripple design overshoots in a transition that is much wider than the "
        f"other, so start the upper stopband at {high + 180} Hz: both are then 180 Hz wide. The "
        "tolerances are 0.029 and 0.0032, so the stopbands weigh 9 times as much. The delay is 95 "
        "samples.",
    )
