"""How the exercises of the signals assignment vary."""

from math import gcd, lcm

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, varies


@varies("paper", practice="signals/index-map")
def paper(draw: Draw) -> Version:
    x = [draw.sign() * size for size in draw.sample(range(1, 8), 5)]
    first, k = draw.choice([-3, -1, 1, 2]), draw.nonzero(4)
    last = first + 4
    start = k - last
    twentieths = draw.choice([m for m in range(2, 20) if m not in (5, 7, 10)])
    slow, (p, q) = draw.integer(3, 9), draw.sample([3, 4, 5, 6, 8, 9, 10, 12, 15], 2)
    common = gcd(twentieths, 40)
    periods = [40 // common, 0, lcm(2 * p, 2 * q)]
    slips = {"bracket zero": -k - last, "fold alone": -last, "comes last": k - first}
    draw.require(len({start, *slips.values()}) == 4 and periods[2] != 24)
    draw.require(2 * max(p, q) < periods[2] <= 72)
    return Version(
        changes={
            "3, 1, −2, 4, 5": ", ".join(map(str, x)).replace("-", "−"),
            "$n = -1$ to 3": f"$n = {first}$ to {last}",
            "x[1 - n]": f"x[{k} - n]",
            "does 1 - n": f"does {k} - n",
            "x[-1 - n]": f"x[{-k} - n]",
            "0.35": twentieths / 20,
            "(n/2)": f"(n/{slow})",
            "n/6": f"n/{p}",
            "n/4": f"n/{q}",
            "[5, 4, -2, 1, 3], -2": f"{x[::-1]}, {start}",
            "[40, 0, 24]": periods,
        },
        answers={
            "y_values": Answer(x[::-1]),
            "y_start": Answer(start, slips),
            "periods": Answer(
                periods,
                {
                    "lowest terms": [20 // gcd(twentieths, 20)],
                    "not the shortest": [2 * periods[0], 0, 4 * p * q],
                    "only one of": [*periods[:2], 2 * max(p, q)],
                },
            ),
        },
        wrong=[
            f"y_values, y_start, periods = {x[::-1]}, {-k - last}, {periods}",
            f"y_values, y_start, periods = {x[::-1]}, {start}, {[*periods[:2], 2 * max(p, q)]}",
        ],
        working=f"(a) y runs through x backwards, and starts where {k} - n = {last}.\n"
        f"(b) First, ω/2π = {twentieths // common}/{periods[0]} in lowest terms. Second, ω/2π = "
        f"1/({2 * slow}π) is irrational. Third, the least common multiple of {2 * p} and {2 * q}.",
    )


# The sample of a stroke that lands on the beat: its time as code, and in the visible tests' stroke.
ANCHORS = {
    "first sample": ("stroke.n[0]", 1),
    "last sample": ("stroke.n[-1]", 3),
    "sample of largest magnitude": ("stroke.n[np.argmax(np.abs(stroke))]", 2),
}


@varies("drums", count=6)
def drums(draw: Draw) -> Version:
    anchor, in_db = draw.choice(ANCHORS), draw.choice([False, True])
    code, m = ANCHORS[anchor]
    factor = "10 ** (gain / 20)" if in_db else "gain"
    soft, loud = (0.1, 10) if in_db else (0.5, 2)
    stroke = dsp.Signal([2, 4, 1], start=1)
    s = stroke.shift(-m)

    def listed(music: dsp.Signal, stop: int) -> str:
        return f"[{', '.join(f'{v:g}' for v in music[-3:stop].values)}]"

    cut_short = s[-3 : s.start + 2] + soft * s.shift(2)
    return Version(
        changes={
            r"A hit adds $\text{gain} \cdot s[n - k]$ to the music or, if `backwards` is true, "
            r"$\text{gain} "
            r"\cdot s[k - n]$.": "A hit adds to the music a copy of the stroke, scaled "
            f"by `gain`{', which is **in decibels**' * in_db}, and placed so that the stroke's "
            f"**{anchor}** lands at $n = k$. If `backwards` is true, that copy is then "
            "folded about $n = k$, so that the same sample stays there.",
            "return sum(\n        gain *": f"stroke = stroke.shift(-{code})\n"
            f"    return sum(\n        {factor} *",
            "dsp.Signal([4, 2, 1])": "dsp.Signal([2, 4, 1], start=1)",
            "(0, 1, False), (2, 0.5, False)": "(0, 0, False), (2, -20, False)"
            if in_db
            else "(0, 1, False), (2, 0.5, False)",
            "[0, 0, 0, 4, 2, 3, 1, 0.5, 0, 0]": listed(s + soft * s.shift(2), 7),
            "[0, 2, 1, 4.5, 2, 1, 0, 0, 0, 0]": listed(s + soft * s.shift(-2), 7),
            "[0, 0, 0, 4, 2, 2, 1, 0.5, 0, 0]": listed(cut_short, 7),
            "[0, 0, 0, 4, 2, 5, 2, 1, 0, 0]": listed(s + s.shift(2), 7)
            + f',\n            "it is the stroke\'s {anchor} that should land at n = k": '
            + listed(stroke + soft * stroke.shift(2), 7),
            "(3, 2, True)": (3, 20 if in_db else 2, True),
            "[0, 0, 0, 0, 2, 4, 8, 0, 0]": listed(loud * s.fold().shift(3), 6),
            "[8, 0, 0, 0, 0, 0, 0, 0, 0]": listed(loud * s.shift(3).fold(), 6),
            "[0, 0, 0, 0, 0, 0, 2, 4, 8]": listed(loud * dsp.Signal([1, 4, 2], s.start + 3), 6),
            "s[0] should": f"the stroke's {anchor} should",
            "dsp.Signal(rng.normal(size=length))": "dsp.Signal(rng.normal(size=length), 2)",
            "expected = sum(gain * stroke[k - n if back else n - k]": f"m = {code}\n"
            f"        expected = sum({factor} * stroke[m + (k - n if back else n - k)]",
        },
        wrong=[{f"-{code}": "0"}],
        working=f"Move the stroke so that its {anchor} is at n = 0. Folding leaves that sample "
        "where it is, and a delay of k then takes it to n = k.",
    )


# Which part of a convolution is kept: in words, and the first and one past the last position in it.
PARTS = [
    (
        "the first `len(x)` samples of their convolution, which are all that a running filter has "
        "given when `x` ends",
        "0",
        "len(x)",
    ),
    (
        "the last `len(x)` samples of their convolution, which leave out the start, where `h` has "
        "not yet slid wholly in",
        "len(h) - 1",
        "len(x) + len(h) - 1",
    ),
    (
        "only those samples of their convolution for which the shorter sequence lies wholly within "
        "the longer",
        "min(len(x), len(h)) - 1",
        "max(len(x), len(h))",
    ),
    (
        "the middle `len(x)` samples of their convolution (if an odd number must go, one more goes "
        "from the end than from the start)",
        "(len(h) - 1) // 2",
        "(len(h) - 1) // 2 + len(x)",
    ),
]


@varies("convolve", count=len(PARTS))
def convolve(draw: Draw) -> Version:
    part = draw.integer(0, len(PARTS) - 1)
    words, first, stop = PARTS[part]
    a, b = [(0, 4), (2, 6), (2, 4), (1, 5)][part]  # of four samples with three
    kept, later = f"[{first} : {stop}]", "" if first == "0" else f" + {first}"
    whole = [2, 8, 3, -1, 10, 6]
    return Version(
        changes={
            "all the samples of their convolution, and the time of the first": (
                f"**{words}**, and the time of the first of these"
            ),
            "the samples of x convolved with h, and the time of the first": (
                "the stated part of x convolved with h, and the time of its first sample"
            ),
            "return y, x_start + h_start": f"return y{kept}, x_start + h_start{later}",
            str(whole): whole[a:b],
            'it stops when x does, but the last copy of h has yet to finish": [2, 8, 3, -1]': (
                f'that is the whole convolution, and only a part is asked for": {whole}'
            ),
            "[4, 8, 0, 2, 11, 3]": [4, 8, 0, 2, 11, 3][a:b],
            'it has one sample too many: where does the last copy end?": [2, 8, 3, -1, 10, 6, 0]': (
                f'that is another part of the convolution": {whole[:4] if a else whole[2:]}'
            ),
            "result[1], 3,": f"result[1], {3 + a},",
            'every copy": -2': f'every copy": {a - 2}',
            "np.convolve(x, h)": f"np.convolve(x, h){kept}",
            "(y_start, x_start + h_start": f"(y_start, x_start + h_start{later}",
            "np.convolve(x.astype(float), h)": f"np.convolve(x.astype(float), h)[{a}:{b}]",
            "length=6": f"length={b - a}",
        },
        wrong=[{f"y{kept}": "y"}],
        working="Add a scaled copy of h for each sample of x. The whole result starts at x_start + "
        "h_start, and each sample dropped from its front makes the start one later.",
    )


def systems(draw: Draw) -> list[tuple[str, str, str]]:
    """One system of each family: its formula, the promises that it breaks, and why."""
    k, c = draw.integer(1, 3), draw.integer(2, 5)
    families = [
        [
            (rf"x[n]\,x[n-{k}]", "linear", "doubling x makes y four times as large"),
            (rf"|x[n+{k}]|", "linear causal", "-x gives the same y, and it needs a later input"),
            (rf"{c}\,x[n] + {k}", "linear", "no input still gives an output"),
            (rf"x[n+{k}]^2", "linear causal", "it squares a later input"),
        ],
        [
            (f"x[{c}n]", "invariant causal", f"it scales time, and y[1] needs x[{c}]"),
            (f"x[{k} - n]", "invariant causal", f"it folds time, and y[0] needs x[{k}]"),
        ],
        [
            (f"x[n+{k}] - x[n-{c}]", "causal", "it needs a later input"),
            (rf"x[n-{k}] + {c}\,x[n]", "", "it is a convolution with a short, causal h"),
            (rf"e^{{x[n-{k}]}}", "linear", "no input still gives an output"),
        ],
        [
            (rf"\cos(0.{c}\pi n)\; x[n]", "invariant", "its gain changes with time"),
            (rf"(-1)^n\, x[n-{k}]", "invariant", "its gain changes with time"),
            (rf"n\, x[n-{k}]", "invariant stable", "its gain grows without limit"),
        ],
        [
            (rf"\sum_{{k \le n-{k}}} x[k]", "stable", "a step makes it grow for ever"),
            (rf"\sum_{{k \le n+{k}}} x[k]", "causal stable", "it sums later inputs too, and grows"),
            (rf"\sum_{{k \ge 0}} {c}^k\, x[n-k]", "stable", "its impulse response grows"),
        ],
    ]
    return draw.sample([draw.choice(family) for family in families], 5)


PUBLIC_VERDICTS = {
    "linear": [False, True, True, True, True],
    "invariant": [True, False, True, False, True],
    "causal": [True, False, False, True, True],
    "stable": [True, True, True, True, False],
}


@varies("promises", practice="signals/classify")
def promises(draw: Draw) -> Version:
    five = systems(draw)
    kept = {name: [name not in broken for _, broken, _ in five] for name in PUBLIC_VERDICTS}
    draw.require(all(kept[name] != PUBLIC_VERDICTS[name] for name in kept))
    public = [
        r"x[n]\,x[n-1]",
        "x[2n]",
        "x[n+1] - x[n-1]",
        r"\cos(0.2\pi n)\; x[n]",
        r"\sum_{k \le n} x[k]",
    ]
    return Version(
        changes={
            **{old: new for old, (new, _, _) in zip(public, five, strict=True)},
            **{str(PUBLIC_VERDICTS[name]): kept[name] for name in kept},
            "A test tells you whether all five are right, but not which one is wrong.": (
                "A list earns its points only if all five values are right."
            ),
            "compute y[3]?": "compute y[3]? And y[0]?",
            "Put in δ[n], and then δ[n - 1]. Is the second output the first one, a sample later?": (
                "Put in δ[n], then δ[n - 1], then δ[n - 2]. Is each output the one "
                "before, a sample later?"
            ),
        },
        answers={
            name: Answer(" ".join("yes" if verdict else "no" for verdict in verdicts))
            for name, verdicts in kept.items()
        },
        wrong=[{f"invariant = {kept['invariant']}": f"invariant = {kept['linear']}"}],
        working="\n".join(
            f"{i}. {'Not ' + ', not '.join(broken.split()) if broken else 'All four'}: {why}."
            for i, (_, broken, why) in enumerate(five)
        ),
    )


def step_response(b: list[float], a: list[float]) -> dsp.Signal:
    return dsp.Signal(dsp.difference_equation(b, a, dsp.step(20)))


@varies("box", practice="signals/recursion")
def box(draw: Draw) -> Version:
    b = [tenths / 10 for tenths in draw.sample([2, 3, 4, 6, 7, 8, 9, 12, 13, 14, 15], 2)]
    p = draw.sign() * draw.choice([2, 3, 4, 5, 7, 8]) / 10
    h = [b[0], *(round((b[1] + p * b[0]) * p**n, 6) for n in range(4))]
    draw.require(abs(h[1]) > 0.295)
    return Version(
        mysteries={"signals-box": step_response(b, [1, -p])},
        answers={
            "h_first": Answer(h[:4], {"that is h[1]": h[1:2]}),
            "a": Answer([1, -p], {"mind the sign": [1, p]}),
            "b": Answer(b, {"no feedback": h[:2]}),
        },
        wrong=[
            f"h_first, b, a = {h[:4]}, {b}, {[1, p]}",
            f"h_first, b, a = {h[:4]}, {h[:2]}, {[1, -p]}",
        ],
        working=f"h[n] is the step response less itself a sample earlier: {h[:4]}. From n = 2 on, "
        f"h[n] = -a₁ h[n-1], so a₁ = {-p}. Then b₀ = h[0] and b₁ = h[1] + a₁ h[0] = {b[1]}.",
    )


@varies("sonar")
def sonar(draw: Draw) -> Version:
    khz, latency = draw.choice([2, 4, 5, 8, 10, 16, 20, 25]), draw.integer(5, 30)

    def in_ms(samples: str) -> str:
        return f"({samples} - {latency}) / {khz}"

    return Version(
        changes={
            "Return the delay $D$, in samples.": f"The clock runs at {khz},000 Hz, and {latency} "
            "samples of the delay $D$ arise in the ship's own electronics. Return the "
            "time that the sound spent in the water, **in milliseconds**, without rounding it.",
            "the number of samples by which the echo is later than the ping": (
                "the time in milliseconds that the ping and its echo spent in the water"
            ),
            "return r.n[np.argmax(np.abs(r))]": "D = r.n[np.argmax(np.abs(r))]\n"
            f"    return {in_ms('D')}",
            "412,": f"{(412 - latency) / khz},",
            "711,": f"{(711 - latency) / khz},\n"
            '            "that is D, in samples": 412,\n'
            f'            "some of that time was not spent in the water": {412 / khz},',
            "-412,": f"{(-412 - latency) / khz},",
            "np.argmax(\n                np.abs(received)\n            )": in_ms(
                "np.argmax(np.abs(received))"
            ),
            "D, what)": f"{in_ms('D')}, what)",
            "            D,\n": f"            {in_ms('D')},\n",
        },
        wrong=[{"np.abs(r)": "r"}],
        working=f"D is the lag at which the correlation is largest in magnitude. Take "
        f"off {latency} samples; a millisecond is {khz} samples.",
    )


@varies("scales")
def scales(draw: Draw) -> Version:
    grams, begin = draw.choice([2, 4, 5, 10, 20, 25, 50, 100]), draw.integer(1, 6)
    return Version(
        changes={
            "the input is a unit step": f"the input is a unit step, which stands for {grams} grams",
            "settles at 1, to within 0.001": f"settles at {grams}, to within 0.1 %",
            "at least `level`": "at least the fraction `level` of that",
            "exactly 1": f"exactly {grams}",
            "begins at $n = 0$": f"begins at $n = {begin}$",
            "from 0 to 500": f"from {begin} to {500 + begin}",
            "(1 / (deadline + 1))  # the step response is 1 - p ** (n + 1)": (
                f"(1 / (deadline - {begin} + 1))"
            ),
            "return [1 - p]": f"return [{grams} * (1 - p)]",
            "n = 9": f"n = {9 + begin}",
            "smoother(9, 0.9)": f"smoother({9 + begin}, 0.9)",
            "dsp.step(2000))": f"dsp.step(2000)) / {grams}  # from the step's start, as a fraction",
            "{s[-1]:.4g}": f"{{{grams} * s[-1]:.4g}}",
            "{s[9]:.6f}": f"{{{grams} * s[9]:.6g}}",
            "{s[9]:.3f}": f"{{{grams} * s[9]:.4g}}",
            "= smoother(deadline, level)": f"= smoother(deadline + {begin}, level)",
            "top[0] / bottom[0]": f"top[0] / bottom[0] / {grams}",
            "{deadline}": f"{{deadline + {begin}}}",
            "settle at 1": f"settle at {grams}",
            "very short deadlines, down to 0": "very short deadlines, down to the step's start",
        },
        wrong=[{f"deadline - {begin} + 1": "deadline + 1"}],
        working=f"The output settles at g / (1 - p), which must be {grams}. At m samples after the "
        "step's start it has reached the fraction 1 - p ** (m + 1). A larger p is calmer, so take "
        f"the one that just reaches the level at m = deadline - {begin}.",
    )
