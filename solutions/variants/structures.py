"""How the exercises of the structures assignment vary."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, varies


def polynomial(coefficients: Sequence[float]) -> str:
    """LaTeX for a polynomial in 1/z, from its constant term on."""
    terms = [
        f"{'-' if c < 0 else '+'} "
        f"{f'{abs(c):g}' * (abs(c) != 1 or k == 0)}{f'z^{{-{k}}}' * (k > 0)}"
        for k, c in enumerate(coefficients)
        if c
    ]
    return " ".join(terms).removeprefix("+ ")


@varies("coupled", practice="structures/read-diagram")
def coupled(draw: Draw) -> Version:
    c, s = (k / 10 for k in draw.sample(range(2, 10), 2))
    in_b, in_a = draw.sample(range(3, 13), 2)
    taps = 2 * draw.integer(11, 40) + 1
    draw.require(c**2 + s**2 < 0.99 and (c, s) != (0.6, 0.5) and taps != 41)
    b0, b1, a1, a2 = H = [0, s, -2 * c, round(c**2 + s**2, 2)]
    counts = [in_b + in_a - 2, max(in_b, in_a) - 1, taps // 2]
    return Version(
        changes={
            "0.6": c,
            "0.5": s,
            "4 values in `b` and 7": f"{in_b} values in `b` and {in_a}",
            "41": taps,
            "[0, 0.5, -1.2, 0.61]": H,
            "[9, 6, 20]": counts,
        },
        answers={
            "coupled": Answer(
                H,
                {
                    "passing a delay": [s],
                    "changes sign": [b0, b1, -a1, -a2],
                    "both delays": [b0, b1, a1, c**2 - s**2],
                },
            ),
            "counts": Answer(
                counts,
                {
                    "needs no delay": [in_b + in_a, max(in_b, in_a)],
                    "centre tap": [*counts[:2], counts[2] + 1],
                },
            ),
        },
        wrong=[{str(H): [b0, b1, -a1, -a2]}, {str(counts): [*counts[:2], counts[2] + 1]}],
        working=f"(a) With P = 1 - {c}/z, the equations are P U = X - {s} Y/z and P Y = {s} U/z. "
        f"So H = ({s}/z) / (P² + {s}²/z²).\n(b) Direct form I has {in_b - 1} + {in_a - 1} delays, "
        "and direct form II the larger of the two. The centre tap is 0, and the other "
        f"{taps - 1} taps pair up.",
    )


@varies("stream", count=11)
def stream(draw: Draw) -> Version:
    """Libraries differ in how they lay out a biquad, and in the sign of its feedback."""
    first, sign = draw.choice(["1", "a0", ""]), draw.sign()
    columns = draw.choice([[0, 1, 2, 3, 4, 5], [3, 4, 5, 0, 1, 2]])
    draw.require((first, sign, columns[0]) != ("1", 1, 0))
    columns = [k for k in columns if first or k != 3]
    names = ", ".join(["b0", "b1", "b2", first, "a1", "a2"][k] for k in columns)
    factors = (2 if first == "a0" else 1) * np.array([1, 1, 1, 1, sign, sign])[columns]
    rows = np.array([[1, 2, 1, 1, -0.5, 0.25], [2, 0, -1, 1, 0.5, 0]])[:, columns] * factors + 0.0
    used, other = ("-", "+")[::sign]
    updates = f"b1 * sample {used} a1 * y[n] + s[1], b2 * sample {used} a2 * y[n]"
    return Version(
        changes={
            "`[b0, b1, b2, 1, a1, a2]` for each biquad, and `block`": f"`[{names}]` for each "
            f"biquad, which computes\n\n$${'a_0 ' * (first == 'a0')}y[n] = b_0 x[n] + b_1 x[n-1] "
            f"+ b_2 x[n-2] {used} a_1 y[n-1] {used} a_2 y[n-2].$$\n\nLibraries differ in such "
            "details, and `dsp` has another layout. `block`",
            "b0, b1, b2, _, a1, a2": re.sub(r"\b1\b", "_", names),
            "b0 * sample + s[0]": "(b0 * sample + s[0]) / a0"
            if first == "a0"
            else "b0 * sample + s[0]",
            "b1 * sample - a1 * y[n] + s[1], b2 * sample - a2 * y[n]": updates,
            "[[1, 2, 1, 1, -0.5, 0.25], [2, 0, -1, 1, 0.5, 0]]": rows.tolist(),
            "subtracted, not added": ", not ".join(("subtracted", "added")[::sign]),
            "H.sos": f"H.sos[:, {columns}] * {factors.tolist()}",
        },
        wrong=[{f"{used} a1": f"{other} a1", f"{used} a2": f"{other} a2"}],
        working=f"Each row is unpacked as {names}, and run in transposed direct form II. "
        "The state is the two delays of every section.",
    )


@varies("ladder", practice="structures/lattice")
def ladder(draw: Draw) -> Version:
    k1, k3 = (draw.sign() * k for k in draw.sample([0.2, 0.4, 0.6, 0.8], 2))
    k2, b1, b2 = draw.sign() * 0.5, draw.integer(1, 3), draw.sign() * draw.integer(2, 4)
    draw.require((k1, k2) != (-0.6, 0.5) and abs(k3) < 0.7)
    K, middle = [k1, k2, k3], round(k1 * (1 + k2), 1)
    a = [1, round(middle + k3 * k2, 2), round(k2 + k3 * middle, 2), k3]
    c1, added = round(b1 - b2 * middle, 1), b1 + b2 * middle
    C = [round(-b2 * k2 - c1 * k1, 2), c1, b2, 0]
    draw.require(all(a) and all(C[:3]))
    return Version(
        changes={
            "z^{-1} + 2z^{-2}": polynomial([0, b1, b2]),
            "1 - 0.8z^{-1} + 0.32z^{-2} + 0.2z^{-3}": polynomial(a),
            "[-0.6, 0.5, 0.2]": K,
            "[0.68, 2.8, 2, 0]": C,
        },
        answers={
            "reflection": Answer(K, {"from K1": [k3], "only the last": a[1:3]}),
            "ladder": Answer(C, {"starts with C0": [0], "subtracted": [b2 * k2 + added * k1]}),
        },
        wrong=[{str(K): K[::-1]}, {str(C): [0, b1, b2, 0]}],
        working=f"K3 = {k3} is the last coefficient. Stepping down gives A2 = [1, {middle}, {k2}] "
        f"and A1 = [1, {k1}].\nThe numerator has no third power, so C3 = 0 and C2 = {b2}. Taking "
        f"away C2 times the mirror of A2 leaves [{-b2 * k2:g}, {c1}], so C1 = {c1}. Taking away "
        f"C1 times the mirror of A1 leaves C0 = {C[0]}.",
    )


@varies("lattice", count=7)
def lattice(draw: Draw) -> Version:
    """Coders differ in the sign, the order and the layout of their coefficients."""
    sign, order, by_sample = draw.sign(), draw.sign(), draw.choice([True, False])
    draw.require((sign, order, by_sample) != (1, 1, True))
    line, turned = ("row", "") if by_sample else ("column", ".T")
    plus, minus, back = "+" if sign > 0 else "-", "-" * (sign < 0), "[::-1]" * (order < 0)
    listed = r", \dots, ".join(("K_1", "K_N")[::order])
    stages = f"{minus}K{'.T' * by_sample}{back}"
    return Version(
        changes={
            "one row for each sample of `x`, and row `n`": f"one {line} for each sample of `x`, "
            f"and {line} `n`",
            r"$K_1, \dots, K_N$": f"${listed}$, in that order,",
            "holds the": "holds",
            "+ K_m[n]": f"{plus} K_m[n]",
            "= K_m[n]": f"= {minus}K_m[n]",
            "are K[n]": "are K[n]" if by_sample else "are K[:, n]",
            "in K.T": f"in {stages}",
            "np.tile([0.5, -0.2], (4, 1))": f"np.tile({[0.5 * sign, -0.2 * sign][::order]}, (4, 1))"
            + turned,
            "dsp.lattice(K)": f"dsp.lattice({minus}np.array(K){back})",
            "np.tile(K, (30, 1))": f"np.tile(K, (30, 1)){turned}",
            "(25, 4)": (25, 4) if by_sample else (4, 25),
        },
        wrong=[
            {f"in {stages}": f"in {stages}[::-1]"},
            {"k * f + late": "k * (f + k * late) + late"},
        ],
        working=f"Run one stage at a time over the whole signal. The rows of {stages} are the "
        "factors on the crossing branches, from the first stage to the last.",
    )


# For each form: what it rounds, and whether each error meets its section's (zeros, poles).
ROUNDINGS = {
    "direct form I": ("its output", [(False, True)]),
    "direct form II": (
        "two values, the one that enters its delays and its output,",
        [(True, True), (False, False)],
    ),
    "transposed direct form II": (
        "three values, its output and the one that enters each of its two delays,",
        3 * [(False, True)],
    ),
}


@varies("noise", count=11)
def noise(draw: Draw) -> Version:
    form, guard = draw.choice(ROUNDINGS), draw.integer(0, 3)
    draw.require((form, guard) != ("direct form I", 0))
    where, paths = ROUNDINGS[form]
    top, z = 2**guard, np.exp(2j * np.pi * np.arange(256) / 256)
    B, A = np.abs([0.2 + 0 * z, 0.25 + 0.25 / z]) ** 2, np.abs([1 - 0.8 / z, 1 - 0.5 / z]) ** 2
    own = np.sum([B**zeros / A**poles for zeros, poles in paths], axis=0)

    def millionths(sources: np.ndarray, later: np.ndarray) -> float:
        gain = np.mean(sources[0] * later + sources[1])
        return round(float(1e6 * gain * (top / 128) ** 2 / 12), 3)

    power = millionths(own, B[1] / A[1])
    changes: dict[str, object] = {
        "direct form I, which rounds its output": f"{form}, which rounds {where}",
        "$-1$ to 1": f"$-{top}$ to {top}",
        "By the white-noise model,": "By the white-noise model, in which every rounding counts "
        "whatever the coefficients,",
        "4.0 ** (1 - bits)": f"4.0 ** ({1 + guard} - bits)",
        "4.0**-9": f"4.0**{guard - 9}",
        "17.378": power,
        "0.176": round(0.0101 * power, 3),
        "20.910": millionths(own, np.ones(256)),
        "1.695": millionths(len(paths) * B / A, B[1] / A[1]),
        "span 2, from -1 to 1": f"span {2 * top}, from -{top} to {top}",
        "4.345": round(power / 4, 3),
    }
    energy = "np.sum(dsp.impulse_response({}, 8000).values ** 2)"
    if form == "direct form II":
        changes |= {
            "dsp.TransferFunction(1, row[3:])": "dsp.TransferFunction(row[:3], row[3:])",
            energy.format("path"): f"{energy.format('path')}\n        gain += "
            + energy.format("later"),
            "an error enters after its own section's zeros, and never meets them": "the error at "
            "a section's output meets neither its zeros nor its poles",
            "np.prod(B[k + 1 :], 0) / np.prod(A[k:], 0)": "np.prod(B[k + 1 :] / A[k + 1 :], 0) "
            "* (1 + B[k] / A[k])",
            "(1 + a2) / ((1 - a2) * ((1 + a2) ** 2 - a1**2))": "1 + np.mean(np.abs(np.divide("
            "*np.fft.fft([[0.3, 0.1, 0.2], [1, a1, a2]], 2**15))) ** 2)",
        }
        working = "The error at the delays passes through all of its section, and the error at the "
        working += "output through none of it."
    else:
        if len(paths) > 1:
            changes |= {"gain += np": "gain += 3 * np", "gain = sum": "gain = 3 * sum"}
            changes["gain = (1 + a2)"] = "gain = 3 * (1 + a2)"
        working = "Each error passes through the poles of its section, but not through its zeros."
    return Version(
        changes=changes,
        wrong=[{"later = later *": "unused = later *"}],
        working=f"{working} Every error then passes through the later sections. A step is "
        f"{2 * top} / 2**bits, and each rounding adds step² / 12.",
    )


OVERFLOW = "When does the error begin, and does the output ever jump?"
LINEAR = "Does the error grow in proportion to the signal? Which faults leave a filter linear?"
FAULTS = {  # the hint, and the sign by which it is known
    "saturation": (OVERFLOW, "errs only once the output would pass 1, and never jumps"),
    "round-off": (
        "Does the error grow with the signal? What is left in the silence?",
        "has a small error that does not grow with the signal",
    ),
    "wrapping": (OVERFLOW, "errs only once the output would pass 1, and then jumps"),
    "coefficients": (LINEAR, "errs in proportion to the signal, and no shift corrects it"),
    "delay": (LINEAR, "gives the right output, shifted by one sample"),
}


def chip_output(fault: str, quiet: float = 0.1, loud: float = 0.4) -> dsp.Signal:
    chip, n = dsp.realize(dsp.TransferFunction(0.11, [1, -1.37, 0.955]), "direct1"), np.arange(900)
    tones = np.sin(0.8 * n) * np.select([n < 300, n < 450], [quiet, loud])
    return {
        "saturation": lambda: chip.filter(tones, 40),
        "round-off": lambda: 2 * chip.filter(tones / 2, 9),
        "wrapping": lambda: chip.filter(tones, 40, overflow="wrap"),
        "coefficients": lambda: chip.quantized(7).filter(tones),
        "delay": lambda: chip.filter(np.r_[0, tones[:-1]]),
    }[fault]()


@varies("chips", practice="structures/round-biquad")
def chips(draw: Draw) -> Version:
    public, faults = list(FAULTS)[:4], draw.sample(FAULTS, 4)
    draw.require(sum(old == new for old, new in zip(public, faults, strict=True)) <= 1)
    levels = [draw.integer(8, 12) / 100, draw.integer(38, 45) / 100]
    found = dict(zip("abcd", faults, strict=True))
    # A mistake that nobody can make keeps the test from showing whether this one applies.
    late = "delay" if found["d"] == "coefficients" else "none"
    return Version(
        changes={"[0.1, 0.4]": levels},
        changes_in={
            "chips": {f'"{old}"': f'"{new}"' for old, new in zip(public, faults, strict=True)},
            **{f"chips-{i + 1}": {FAULTS[public[i]][0]: FAULTS[faults[i]][0]} for i in range(4)},
        },
        mysteries={f"structures-chip-{c}": chip_output(f, *levels) for c, f in found.items()},
        answers={
            f"fault_{c}": Answer(f, {"shifting": late} if c == "d" else {})
            for c, f in found.items()
        },
        wrong=[f"fault_a, fault_b, fault_c, fault_d = {faults[1::-1] + faults[2:]}"],
        working="\n".join(f"Chip {c} {FAULTS[f][1]}." for c, f in found.items()),
    )


@varies("notch")
def notch(draw: Draw) -> Version:
    fs, steps, gap = 10 * draw.integer(32, 48), draw.choice([256, 512, 1024]), draw.integer(6, 9)
    draw.require(abs(fs - 360) >= 20 and gap / fs < 0.023)
    r = round(1 - 1.575 * gap / fs, 3)
    # Rounding changes b[1] by up to half a step, which is then the numerator's size at f0.
    leak = 0.5 / steps / ((1 - r**2) * np.sin(2 * np.pi * np.array([45, 130]) / fs).min())
    depth = int(-20 * np.log10(leak)) - 5
    return Version(
        changes={
            "360": fs,
            "180": fs // 2,
            "256": steps,
            "512": 2 * steps,
            "22": depth,
            "8 Hz": f"{gap} Hz",
            "f0 - 8": f"f0 - {gap}",
            "f0 + 8": f"f0 + {gap}",
            "0.965": r,
        },
        wrong=[{str(r): 0.9}, {str(r): 0.998}],
        working=f"The notch is about (1 - r) {fs} / π Hz wide. With r = {r} the gain is back near "
        f"1 at {gap} Hz from the null, and a rounding of 1/{2 * steps} in b[1] leaves at most "
        f"{20 * np.log10(leak):.0f} dB at f0.",
    )


@cache
def peak_in_the_delays() -> float:
    """In the visible test, at a gain of 1."""
    x = dsp.recording("speech-short").values[4000:12000]
    return float(np.abs(dsp.difference_equation([1], [1, -1.8, 0.82], x)).max())


@varies("headroom", count=16)
def headroom(draw: Draw) -> Version:
    """The delays have guard bits, so their range is wider than the converters'."""
    inner, outer = draw.choice([2, 4, 8]), draw.choice([0.5, 0.75, 1.25, 1.5, 2, 2.5, 3])
    draw.require(1 < inner / outer <= 8)
    largest = inner / peak_in_the_delays()
    return Version(
        changes={
            "its input, any value in its delays, or its output is above 1 in size": "its input or "
            f"its output is above {outer} in size, or if any value in its delays is above {inner}",
            "[x, w.values, y.values]": f"[x / {outer}, w.values / {inner}, y.values / {outer}]",
            "0.12532": f"{1.0001 * largest:.5f}",
            "0.11903": f"{0.9499 * largest:.5f}",
            "H.a).filter(x)).max()": f"H.a).filter(x)).max() / {inner}",
            "np.abs(signals).max()": f"np.max(np.abs(signals).max(1) / {[outer, inner, outer]})",
            "{peak:.3g}": "{peak:.3g} times its limit",
        },
        wrong=[{f"w.values / {inner}, ": ""}, {f"[x / {outer}, ": "["}],
        working=f"The delays hold w, which is x filtered by 1/A. Divide the peak of w by {inner}, "
        f"and those of x and y by {outer}: the largest of the three sets the gain.",
    )
