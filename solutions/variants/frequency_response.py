"""How the exercises of the frequency-response assignment vary."""

import numpy as np

import dspcourse as dsp
from dspcourse.practice.latex import decimal
from dspcourse.variants import Answer, Draw, Version, in_words, varies


@varies("plane", practice="frequency-response/geometric-gain")
def plane(draw: Draw) -> Version:
    p, G, thirds = draw.sign() * draw.integer(2, 8) / 10, draw.integer(1, 3), draw.integer(1, 2)
    z = np.exp(1j * np.pi * np.array([0, thirds / 3, 1]))
    to_pole = np.abs(z - p)
    gains = G * np.abs(z**2 + 1) / to_pole
    worked = f"[{2 * G} / {1 - p:g}, {G} / np.sqrt({to_pole[1] ** 2:g}), {2 * G} / {1 + p:g}]"
    fs, r = draw.choice([4000, 5000, 6000, 8000, 10000]), draw.choice([0.98, 0.985, 0.99])
    angle = draw.choice([0.3, 0.35, 0.4, 0.45, 0.55, 0.6, 0.65, 0.7])
    centre, width = angle * fs / 2, (1 - r) * fs / np.pi
    return Version(
        changes={
            "$0.6$": f"${p}$",
            "G = 1": f"G = {G}",
            r"$\pi/3$": r"$\pi/3$" if thirds == 1 else r"$2\pi/3$",
            "8,000": f"{fs:,}",
            "0.98": r,
            r"j0.3\pi": rf"j{angle}\pi",
            "[2 / 0.4, 1 / np.sqrt(0.76), 2 / 1.6]": worked,
            "0.3 * 4000, 2 * 0.02 * 8000": f"{angle} * {fs // 2}, 2 * {1 - r:g} * {fs}",
        },
        answers={
            "gains": Answer(
                gains, {"above the line": G**2 / gains, "two zeros": G * np.abs(z - 1j) / to_pole}
            ),
            "peak": Answer(
                [centre, width],
                {"half the sampling": [2 * centre, 2 * width], "one edge": [centre, width / 2]},
            ),
        },
        wrong=[{"np.sqrt": ""}, {f", 2 * {1 - r:g}": f", {1 - r:g}"}],
        working="(a) The distances to the two zeros multiply to 2, 1 and 2. Multiply by G = "
        f"{G}, and divide by the distances to the pole at {p}: {in_words(to_pole.round(3))}.\n"
        f"(b) The peak is at {angle}π and is 2 (1 - {r}) rad/sample wide; 2π is {fs} Hz.",
    )


@varies("hum")
def hum(draw: Draw) -> Version:
    """The widest notch that meets the demands is always about 1.6 times the narrowest."""
    harmonic, name = draw.choice([(2, "second"), (3, "third")])
    clear = draw.choice([1, 1.5, 2, 3, 7])
    depth, ease = draw.choice([(24, 2), (30, 1), (36, 0.5)])
    near, width = clear * ease / 100, f"{0.8 * clear:g}"
    fs = 360 if harmonic == 2 else 480  # in the visible test
    return Version(
        changes={
            "second harmonic": f"{name} harmonic",
            "2 * mains": f"{harmonic} * mains",
            "within 0.05 Hz": f"within {near:g} Hz",
            "−30 dB": f"−{depth} dB",
            "5 Hz or more": f"{clear} Hz or more",
            "to 2,000 Hz": "to 2,000 Hz; the harmonic is at least 30 Hz below `fs / 2`",
            "-0.05, 0.05": f"-{near:g}, {near:g}",
            "-29.99": f"{0.01 - depth:g}",
            ">= 5": f">= {clear}",
            "f, 4, fs": f"f, {width}, fs",
            "50.03": f"{50 + 0.6 * near:g}",
            "100.04": f"{50 * harmonic + 0.8 * near:g}",
            "<= 0.05": f"<= {0.05 * ease:g}",
            "30 dB allows": f"{depth} dB allows",
        },
        changes_in={"hum-1": {"360": fs}},
        wrong=[{f"f, {width}, fs": f"f, {factor * clear:g}, fs"} for factor in (0.4, 1.6)],
        working=f"Near its centre, a notch B Hz wide has the gain 2 |f - f0| / B, so {depth} dB at "
        f"{near:g} Hz needs B > {2 * near * 10 ** (depth / 20):.2f}. It loses 1 dB about B Hz from "
        f"its centre, so B < {clear}. Put two notches {width} Hz wide in series.",
    )


@varies("delay", count=12)
def delay(draw: Draw) -> Version:
    """Frequencies are in hertz and delays in milliseconds, at a drawn sampling rate."""
    fs = draw.choice([200, 250, 400, 500, 800, 1250, 1600, 2000, 2500, 4000, 5000, 8000])
    f, ms = [fs // 25, 4 * fs // 25, 2 * fs // 5], f"{1000 / fs:g}"
    omega = 2 * np.pi * np.array(f) / fs
    B, A = dsp.TransferFunction([1, 0.5]), dsp.TransferFunction([1, -0.8])
    zero, pole = dsp.group_delay(B, omega), dsp.group_delay(A, omega)
    chord = -np.angle(dsp.frequency_response(B / A, omega)) / omega

    def in_ms(samples: np.ndarray) -> str:
        return str(np.round(samples * 1000 / fs, 6).tolist())

    return Version(
        changes={
            "in samples, of the filter": "in **milliseconds**, of the filter",
            "in `omega`, to within 0.001.": f"in `f`, to within {decimal(1 / fs)} ms.",
            "`omega` is in rad/sample": f"The filter runs at {fs:,} Hz, and `f` is in **Hz**",
            "envelope_delay(b, a, omega)": "envelope_delay(b, a, f)",
            "delay in samples": "delay in milliseconds",
            "np.outer(omega, k)": f"np.outer(2 * np.pi * f / {fs}, k)",
            "centre(b) - centre(a)": f"(centre(b) - centre(a)) * {ms}",
            "[0.2, 1.0, 2.5]": [float(one) for one in f],
            "[2.3355, 0.0226, -0.7739]": in_ms(zero - pole),
            "[\n                3.5052,\n                1.19,\n                0.2988,\n"
            "            ]": in_ms(chord),
            "[-1.6719, 0.5584, 0.1029],": f"{in_ms(zero + pole)},\n"
            f'            "that is in samples": {np.round(zero - pole, 6).tolist()},',
            "tol=0.001": f"tol={decimal(1 / fs)}",
            "omega.copy()": f"omega * {fs // 2} / np.pi",
            "np.array([omega])": f"np.array([omega * {fs // 2} / np.pi])",
            "expected = dsp": f"expected = {ms} * dsp",
            "frequency {omega}": f"frequency {{omega * {fs // 2} / np.pi:.1f}} Hz",
        },
        wrong=[{f")) * {ms}": "))"}, {"2 * np.pi": "np.pi"}],
        working="A polynomial with coefficients c delays by Re(DTFT of k c[k] / DTFT of c[k]) "
        f"samples, at ω = 2π f / {fs}. Subtract the denominator's delay. A sample lasts {ms} ms.",
    )


def _five_filters(draw: Draw) -> list[list[int]]:
    """Taps of each type, starting with type 0. Type 1 has a leading zero."""
    (a, b), (c, d), (e, f), (g, h), (i, j) = (
        [draw.sign() * size for size in draw.sample(range(1, 8), 2)] for _ in range(5)
    )
    return [
        [a, b, draw.nonzero(), -b, -a],
        [0, c, d, c],
        [e, f, f, e],
        [g, h, 0, -h, -g],
        [i, j, -j, -i],
    ]


@varies("types", practice="frequency-response/linear-phase")
def types(draw: Draw) -> Version:
    filters, order = _five_filters(draw), draw.sample(range(5), 5)
    taps, fs = 2 * draw.integer(12, 60), draw.choice([2000, 4000, 5000, 8000, 10000])
    centre, r = (taps - 1) / 2, draw.choice([0.4, 0.5, 0.8, 2])
    # A second zero, the size of its group, and that size without reciprocals.
    second, group, unpaired = draw.choice(
        [(r"e^{j2\pi/5}", 2, 2), ("0.25", 2, 1), (r"3e^{j\pi/6}", 4, 2), ("0.6j", 4, 2)]
    )
    blocked, ends = draw.choice(
        [
            ("a constant input", [1]),
            ("the input $(-1)^n$", [-1]),
            ("both a constant input and $(-1)^n$", [1, -1]),
        ]
    )
    fewest = 4 + group + len(ends) + 1
    public = "[3, -1, -1, 3]", "[2, 5, 0, -5, -2]", "[1, 4, 2, -4, -1]", "[1, -6, 6, -1]"
    return Version(
        changes={
            **{old: filters[k] for old, k in zip([*public, "[0, 7, -2, 7]"], order, strict=True)},
            "64 taps": f"{taps} taps",
            "8,000": f"{fs:,}",
            r"a zero at $0.5e^{j\pi/3}$": rf"zeros at ${r}e^{{j\pi/3}}$ and ${second}$",
            "a constant input": blocked,
            "[2, 3, 0, 4, 1]": order,
            "31.5 / 8000": f"{centre} / {fs}",
            "6  # a group of four zeros, and one at z = 1": fewest,
            "with the complex one": "with each given one",
        },
        answers={
            "types": Answer(
                order,
                {
                    "middle tap": [k or 3 for k in order],
                    "leading zero": [0 if k == 1 else k for k in order],
                },
            ),
            "delay_ms": Answer(
                1000 * centre / fs, {"half the order": 500 * taps / fs, "in samples": centre}
            ),
            "fewest_taps": Answer(
                fewest, {"outnumber": fewest - 1, "reciprocal": 2 + unpaired + len(ends) + 1}
            ),
        },
        wrong=[{str(order): [k or 3 for k in order]}, {f"* {centre}": f"* {taps / 2}"}],
        working="(a) Types 1 and 2 are symmetric and 3 and 4 antisymmetric; 1 and 3 have an odd "
        f"length. A leading zero does not count, and the middle tap spoils {filters[0]}.\n"
        f"(b) The centre of symmetry is at ({taps} - 1) / 2 samples.\n(c) With conjugates and "
        f"reciprocals, the given zeros make groups of 4 and {group}. Add z = {in_words(ends)}. "
        f"Then {fewest - 1} zeros take {fewest} taps.",
    )


def burst() -> dsp.Signal:
    return dsp.Signal(np.r_[np.zeros(40), 0.5, -0.2, 0.1], fs=8000)[0:480]


def _allpass(centre: float) -> dsp.TransferFunction:
    pole = 0.8 * np.exp(2j * np.pi * centre / 8000)
    a = [1, -2 * pole.real, abs(pole) ** 2]
    return dsp.TransferFunction(a[::-1], a)


def over_the_line(centre: float, sections: int, lag: int) -> dsp.Signal:
    """The burst after a delay of `lag` samples and equal allpass sections tuned to `centre` Hz."""
    x = burst().shift(lag)[0:480]
    section = _allpass(centre)
    for _ in range(sections):
        x = section.filter(x)
    return x


@varies("line", practice="frequency-response/group-delay")
def line(draw: Draw) -> Version:
    centre, sections, lag = 50 * draw.integer(20, 60), draw.integer(8, 12), draw.integer(8, 28)
    near, far = 100 * (centre // 100 + draw.choice([-3, -2, 3, 4])), 100 * draw.integer(4, 36)
    draw.require(abs(far - centre) >= 1000)
    f = sorted([near, far])
    samples = lag + sections * dsp.group_delay(_allpass(centre), f, fs=8000)
    own = dsp.group_delay(dsp.TransferFunction(burst().values[:43]), f, fs=8000)
    return Version(
        changes={"1,400": f"{f[0]:,}", "3,000": f"{f[1]:,}", "[140, 300]": [k // 10 for k in f]},
        mysteries={
            "frequency-response-sent": burst(),
            "frequency-response-received": over_the_line(centre, sections, lag),
        },
        answers={
            "delays_ms": Answer(
                samples / 8, {"in samples": samples, "burst itself": (samples + own) / 8}
            ),
            "slowest": Answer(centre),  # the conjugate pole moves the peak by under 1 Hz
        },
        wrong=[{" - dsp.group_delay(sent, f, fs=8000)": ""}, {") / 8": ")"}],
        working=f"Subtract the group delay of what was sent from that of what was received. That "
        f"leaves {in_words(samples.round(1))} samples, at 8 to a millisecond, and a peak at "
        f"{centre} Hz.",
    )


# How the task states a scale of the taps, and the quantity that it makes 1.
SCALES = [
    ("the first of them is 1", "{0}[0]"),
    ("their squares add up to 1", "np.linalg.norm({0})"),
    ("their magnitudes add up to 1", "np.abs({0}).sum()"),
    ("their peak gain is 1", "np.abs(np.fft.fft({0}, 4096)).max()"),
]


@varies("quickest", count=len(SCALES))
def quickest(draw: Draw) -> Version:
    """The result is a constant and taps of a drawn scale, as a fixed-point filter needs."""
    words, size = draw.choice(SCALES)
    return Version(
        changes={
            "Return real taps": "Find real taps",
            "to 0.001 of its peak.": "to 0.001 of its peak.\n\nReturn them in two parts, as the "
            f"pair `(G, taps)` whose product is that filter: a constant, and taps **scaled** so "
            f"that {words} (to within 1%).",
            "the taps `answer` have": "G times the taps of `answer` has",
            'taps = check.values(answer, "the taps", length=len(h))': "check.that(isinstance("
            'answer, tuple | list) and len(answer) == 2, "return the pair (G, taps)")\n'
            '    taps = check.values(answer[1], "the taps", length=len(h))\n'
            f"    size = {size.format('taps')}\n"
            '    check.that(abs(size - 1) <= 0.01, "the taps are not scaled as asked")\n'
            '    taps = check.number(answer[0], "G") * taps',
            "Return the minimum-phase taps": "Return (G, taps) of the minimum-phase filter",
            "return np.pad(result,": f"G = {size.format('result')}\n"
            "    return G, np.pad(result / G,",
        },
        wrong=[{"return G,": "return 1,"}, {f"G = {size.format('result')}": "G = 1"}],
        working="Move each zero q outside the circle to 1 / conj(q), and multiply by |q| to keep "
        "the gain. Then take out the constant that gives the taps their scale.",
    )
