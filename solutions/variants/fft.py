"""How the exercises of the FFT assignment vary."""

from collections.abc import Sequence

import numpy as np

import dspcourse as dsp
from dspcourse.practice.latex import decimal
from dspcourse.variants import Answer, Draw, Version, in_words, varies

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@varies("butterflies", practice="fft/butterfly")
def butterflies(draw: Draw) -> Version:
    k, bits = draw.choice([2, 4, 8]), draw.integer(5, 6)  # bin N/4, where the twiddle factor is -j
    G, H = (complex(draw.nonzero(5), draw.nonzero(5)) for _ in range(2))
    pair = [G - 1j * H, G + 1j * H]
    half = 2 ** (bits - 1)
    places = [draw.integer(3, half - 1), draw.integer(half + 1, 2 * half - 2)]
    mirrored = [f"{place:0{bits}b}"[::-1] for place in places]
    order, split = [int(n, 2) for n in mirrored], [2 * places[0], 2 * (places[1] - half) + 1]
    draw.require(not set(order) & {*places, *split})
    stages = draw.choice([8, 9, 10, 11, 13, 14, 15, 16])
    N = 2**stages
    unit = 10 ** (len(str(N)) - 2)
    both = draw.integer(N // 2 // unit + 2, N // unit)
    short = unit * draw.integer(both // 5, both // 3)
    long, cost = unit * both - short, 3 * N // 2 * stages
    written = ", ".join(f"{X.real + 0:g} {'+-'[X.imag < 0]} {abs(X.imag):g}j" for X in pair)
    return Version(
        changes={
            "an 8-point FFT": f"an FFT of {4 * k} points",
            "the 8-point": f"the {4 * k}-point",
            "4-point": f"{2 * k}-point",
            "G[2] = 3 + j": f"G[{k}] = {decimal(G)}",
            "H[2] = 2 - 4j": f"H[{k}] = {decimal(H)}",
            "X[2], X[6]": f"X[{k}], X[{3 * k}]",
            "W₈ joins bin 2": f"W{str(4 * k).translate(SUBSCRIPTS)} joins bin {k}",
            "32-point": f"{2 * half}-point",
            "6 and 19": in_words(places),
            "3,000": f"{long:,}",
            "1,000": f"{short:,}",
            "[-1 - 1j, 7 + 3j]": f"[{written}]",
            "0b01100, 0b11001": ", ".join(f"0b{n}" for n in mirrored),
            "2048 * 12 + 4096": f"{N // 2} * {stages} + {N}",
        },
        answers={
            "pair": Answer(
                pair,
                {"clockwise": pair[::-1], "later": [G + H, G - H], "belongs": [G - H, G + H]},
            ),
            "order": Answer(
                order,
                {"leading zeros": [int(f"{p:b}"[::-1], 2) for p in places], "first split": split},
            ),
            "multiplications": Answer(cost + N, {"multiplied too": cost, "share": 2 * cost + N}),
        },
        wrong=[{f"[{written}]": pair[::-1]}, {f"{stages} + {N}": stages}],
        working=f"(a) The twiddle factor is exp(-j 2π {k}/{4 * k}) = -j, so the outputs are G - jH "
        f"and G + jH.\n(b) Write each place with {bits} bits and reverse them: {in_words(order)}.\n"
        f"(c) The result has {long + short - 1} samples, so N = {N}. Each FFT has {stages} stages "
        f"of {N // 2} butterflies, and there are {N} products of bins.",
    )


@varies("join", count=5)
def join(draw: Draw) -> Version:
    """The DFT has another of its usual definitions."""
    sign = draw.choice(["-", "+"])
    factor, divisor, norms = draw.choice(
        [
            ("", "", {"-": "backward", "+": "forward"}),
            (r"\frac{1}{M}", " / {}", {"-": "forward", "+": "backward"}),
            (r"\frac{1}{\sqrt{M}}", " / np.sqrt({})", {"-": "ortho", "+": "ortho"}),
        ]
    )
    draw.require(factor or sign == "+")
    routine, twiddle = ("fft", "-2j") if sign == "-" else ("ifft", "2j")
    task = (
        "Libraries differ in the DFT's sign and scale. In this exercise, for the piles and for "
        "your result, the DFT of $M$ samples is **defined** as\n\n"
        rf"$$X[k] = {factor}\sum_{{n=0}}^{{M-1}} x[n]\,e^{{{sign}j2\pi kn/M}}.$$"
        "\n\nDerive the rule for any $r$ as lesson 11 derives the butterfly for $r = 2$"
    )
    # Not `dft`, which would take the place of a student's own function of that name.
    define = (
        f'def expected_dft(x):\n        return np.fft.{routine}(x, norm="{norms[sign]}")\n\n    '
    )
    pair = "3 + 1j, 4, 3 - 1j" if sign == "-" else "3 - 1j, 4, 3 + 1j"
    by_two = divisor.format(2)
    return Version(
        changes={
            "For $r = 2$ this is the butterfly of lesson 11; derive it for any $r$ in the same "
            "way": task,
            "-2j * np.pi * m": f"{twiddle} * np.pi * m",
            "k % L] for m in range(r))": f"k % L] for m in range(r)){divisor.format('r')}",
            "own = check.own(join": f"{define}own = check.own(join",
            "own, rng = check.own(join": f"{define}own, rng = check.own(join",
            "np.fft.fft(": "expected_dft(",
            "dsp.dft(x)": "expected_dft(x)",
            "np.array([[0, 2], [3, -3], [3, 1]], "
            "dtype=complex)": "np.array([expected_dft(x[m::3]) for m in range(3)])",
            "[10, 3 + 1j, 4, 3 - 1j]": f"np.array([10, {pair}]){by_two}",
            _spread([10, 2, 4, 4]): f"np.array([10, 2, 4, 4]){by_two}",
            _spread([10, 4, 10, 4]): f"np.array([10, 4, 10, 4]){by_two}",
        },
        wrong=[{f"{twiddle} * np.pi": f"-({twiddle}) * np.pi"}, {"(r * L))": "L)"}],
        working="Put n = r i + m in the sum. The sum over i is bin k mod L of pile m, and it is "
        f"multiplied by exp({sign}j 2π m k / N)."
        + " The piles already hold the scale for L samples, so only that for r is left."
        * bool(factor),
    )


def _spread(numbers: Sequence[int]) -> str:
    """A list as the test of `join` writes it, with a line for each number."""
    return "[\n" + "".join(f"{'':16}{number},\n" for number in numbers) + f"{'':12}]"


# How the task writes a layout, how the solution packs it, and where the tests find R and I.
LAYOUTS = [
    (
        r"R_0, R_1, I_1, R_2, I_2, \dots, R_{N/2-1}, I_{N/2-1}, R_{N/2}",
        "R[0], np.c_[R[1:-1], I[1:-1]].ravel(), R[-1]",
        "np.r_[v[0], v[1::2]], v[2::2]",
    ),
    (
        r"R_0, R_{N/2}, R_1, I_1, R_2, I_2, \dots, R_{N/2-1}, I_{N/2-1}",
        "R[0], R[-1], np.c_[R[1:-1], I[1:-1]].ravel()",
        "np.r_[v[::2], v[1]], v[3::2]",
    ),
    (
        r"R_0, R_1, \dots, R_{N/2}, I_1, I_2, \dots, I_{N/2-1}",
        "R, I[1:-1]",
        "np.split(v, [len(x) // 2 + 1])",
    ),
    (
        r"R_0, R_1, \dots, R_{N/2}, I_{N/2-1}, \dots, I_2, I_1",
        "R, I[-2:0:-1]",
        "v[: len(x) // 2 + 1], v[: len(x) // 2 : -1]",
    ),
]


@varies("real", count=len(LAYOUTS))
def real(draw: Draw) -> Version:
    """The bins are packed into N real numbers, as by an FFT that works in place."""
    layout, pack, unpack = draw.choice(LAYOUTS)
    bins = "G + np.exp(-1j * np.pi * k / half) * H"
    return Version(
        changes={
            "Return bins 0 to $N/2$ of the DFT of `x`, which is $N/2 + 1$ values. Call": "Find "
            "bins 0 to $N/2$ of the DFT of `x`, $X[k] = R_k + jI_k$. Since $I_0$ and $I_{N/2}$ "
            "are 0, the bins fit in the memory that held `x`. Return them as $N$ **real** numbers, "
            f"in this order:\n\n$${layout}.$$\n\nCall",
            'return check.values(result, "the result", length=len(x) // 2 + 1) / gain': "v = "
            'check.values(result, "the result", length=len(x)) / gain\n'
            '    check.that(np.allclose(v.imag, 0), "the result should hold real numbers")\n'
            f"    R, I = {unpack}\n    return R + 1j * np.r_[0, I, 0]",
            "the real x, from": "the real x, packed, from",
            f"return {bins}": f"X = {bins}\n    R, I = X.real, X.imag\n    return np.r_[{pack}]",
            "bin 4 is wrong": "bin 4 is wrong or out of place",
            "a conjugate and a twiddle factor": "a conjugate, a twiddle factor and the given order",
        },
        wrong=[{f"np.r_[{pack}]": "X"}, {"X.real, X.imag": "X.real, -X.imag"}],
        working="Transform the even samples plus j times the odd ones. Separate their DFTs G and H "
        "by symmetry, join them with one butterfly, and pack the real and imaginary parts.",
    )


# What a scaling is for, the quantity that it makes 1, and the power of the scale in that quantity.
SCALINGS = [
    ("its sum is 1; then bin 0 shows the mean of a constant", "w.sum()", 1),
    ("its sum is 2; then the peak of a cosine shows its amplitude", "w.sum() / 2", 1),
    ("its mean is 1; then a peak is as tall as with no window", "w.mean()", 1),
    ("its energy is 1; then $|X[k]|^2$ of white noise averages to its variance", "w @ w", 2),
    ("its mean square is 1; then it keeps the power of noise", "w @ w / len(w)", 2),
    ("its energy is `1 / fs`; then $|X[k]|^2$ is a density per hertz", "w @ w * {fs}", 2),
]


@varies("window")
def window(draw: Draw) -> Version:
    """The side lobes keep a drawn margin below the faint tone, and the window has a drawn scale."""
    margin, (scaling, quantity, power) = draw.choice([3, 5, 8, 10]), draw.choice(SCALINGS)
    scaled = f"w / {'np.sqrt' * (power == 2)}({quantity.format(fs='fs')})"
    measure = "width, side_lobe = dsp.window_lobes(w)"

    def tested(fs: str, indent: int) -> dict[str, str]:
        scale = f'check.that(abs({quantity.format(fs=fs)} - 1) < 1e-3, "its scale is not as asked")'
        return {measure: f"{measure}\n{'':{indent}}{scale}"}

    return Version(
        changes={
            "`-range_db` dB": f"`-(range_db + {margin})` dB, so that the faint tone stands "
            f"{margin} dB above them",
            "The analyser should also": f"**Scale** the window so that {scaling}. "
            "The analyser should also",
            "from 20 to 100": f"from {20 - margin} to {100 - margin}",
            "beta, N = 0.0, 15": f"range_db += {margin}\n    beta, N = 0.0, 15",
            "return w": f"return {scaled}",
            "50 dB at": f"{50 - margin} dB at",
            "200, 50)": f"200, {50 - margin})",
            "(design_window(fs, gap, range_db)": f"(design_window(fs, gap, range_db - {margin})",
            "{range_db} dB": f"{{range_db - {margin}}} dB",
        },
        changes_in={
            "window-1": tested("8000", 4),
            "window-2": tested("fs", 8),
            "window-3": tested("fs", 8),
        },
        wrong=[{scaled: "w"}],
        working=f"Raise beta until the side lobes are range_db + {margin} dB down, and the length "
        "until the main lobe is narrow enough. The scale changes neither, so set it last.",
    )


def two_tones(loud: float, faint: float, level_db: float) -> dsp.Signal:
    t = np.arange(512) / 8000
    weak = 10 ** (level_db / 20) * np.cos(2 * np.pi * faint * t + 1)
    return dsp.Signal(0.5 * (np.cos(2 * np.pi * loud * t) + weak), fs=8000)


def noisy_tune(notes: Sequence[float], seed: int) -> dsp.Signal:
    f = np.repeat(notes, 480)
    noise = np.random.default_rng(seed).normal(0, 0.1, len(f))
    return dsp.Signal(0.1 * np.sin(2 * np.pi * np.cumsum(f) / 8000) + noise, fs=8000)


@varies("secrets", practice="fft/read-spectrum")
def secrets(draw: Draw) -> Version:
    loud, level = draw.integer(900, 3100), -draw.integer(74, 88)
    faint = loud + draw.sign() * draw.integer(118, 132)
    notes = [100 * draw.integer(6, 15) for _ in range(6)]
    between_bins = 40 <= loud * 8 % 125 <= 85  # or its side lobes would hide nothing
    draw.require(between_bins and np.diff(notes).all() and notes[0] > min(notes))
    return Version(
        mysteries={
            "fft-faint": two_tones(loud, faint, level),
            "fft-tune": noisy_tune(notes, draw.integer(0, 10**9)),
        },
        answers={
            "faint_hz": Answer(faint, {"loud tone": loud}),
            "faint_db": Answer(level, {"an amplitude": level / 2, "already a square": 2 * level}),
            "notes": Answer(notes, {"lowest note": [min(notes)]}),
        },
        wrong=[
            f"faint_hz, faint_db, notes = {faint}, {level / 2}, {notes}",
            f"faint_hz, faint_db, notes = {faint}, {level}, {sorted(notes)}",
        ],
        working=f"(a) A window with very low side lobes shows a tone at {faint} Hz, {-level} dB "
        f"below the one at {loud} Hz.\n(b) The spectra of the six parts have their peaks at "
        f"{in_words(notes)} Hz.",
    )


@varies("density")
def density(draw: Draw) -> Version:
    """Older segments count for less, by a drawn factor."""
    factor = draw.integer(25, 48) / 50
    weights = f"{factor} ** np.arange(len(segments))[::-1]"
    define = (
        "def expected_density(x, fs, N, hop, w):\n"
        "        starts = range(0, len(x) - N + 1, hop)\n"
        "        each = [dsp.periodogram(x[n : n + N], fs, window=w)[1] for n in starts]\n"
        f"        return np.average(each, axis=0, weights={factor} ** -np.arange(len(each)))\n\n"
        "    "
    )
    return Version(
        changes={
            "Do not remove the mean.": "As in a live analyser, older segments count for less: "
            f"take the **weighted** average in which each segment has {factor} times the weight "
            "of the one after it, and the weights add up to 1. Do not remove the mean.",
            "Return the average": "Return a weighted average",
            "P = np.mean(np.abs(np.fft.rfft(segments * w)) ** 2, axis=0)": "each = "
            "np.abs(np.fft.rfft(segments * w)) ** 2\n"
            f"    weights = {weights}\n    P = weights @ each / weights.sum()",
            "P = dsp.welch(x, 10, 4, 2, w)[1]": "each = [dsp.periodogram(x[n : n + 4], 10, "
            "window=w)[1] for n in (0, 2, 4)]\n"
            f"    P = np.average(each, axis=0, weights={[round(factor**2, 4), factor, 1]})",
            "dsp.welch(x[:6], 10, 4, 2, w)[1],": f"np.average(each[:2], 0, {[factor, 1]}),\n"
            '            "the segments do not all have the same weight": np.mean(each, axis=0),',
            "for name, shape": f"{define}for name, shape",
            "x = np.random": f"{define}x = np.random",
            "dsp.welch(x, fs, N, hop, w)[1]": "expected_density(x, fs, N, hop, w)",
            "dsp.welch(x, 8000, N, hop, w)[1]": "expected_density(x, 8000, N, hop, w)",
        },
        wrong=[{"[::-1]": ""}, {"(N + 1) // 2": "-1"}],
        working=f"From the last segment back, the weights are 1, {factor}, {factor}² and so on, "
        "divided by their sum. Divide by fs Σw², and double each bin that has a mirror image.",
    )


@varies("hum", count=6)
def hum(draw: Draw) -> Version:
    """The recorder has a drawn lowpass filter, whose gain at the hum must be allowed for."""
    pole = draw.choice([0.5, 0.6, 0.7, 0.75, 0.8, 0.85])
    smoothed = 0.2 * (1 - pole) / abs(1 - pole * np.exp(-2j * np.pi * 50.13 / 360))
    b0 = f"{1 - pole:g}"
    gain = f"{b0} / abs(1 - {pole} * np.exp(-2j * np.pi * peak / 360))"
    return Version(
        changes={
            "Return the pair `(f, A)`,": "The recorder then **smoothed** that sum $v$ before "
            rf"storing it: $x[n] = {pole}\,x[n-1] + {b0}\,v[n]$. Return the pair `(f, A)` of the "
            "hum as it was *before* the smoothing,",
            "return peak, np.sqrt(2 * power)": f"gain = {gain}\n"
            "    return peak, np.sqrt(2 * power) / gain",
            '"that is the root': f'"that is its amplitude after the smoothing": {smoothed:.3f},\n'
            '            "that is the root',
            "f, A = check.values(measure_hum(x)": "f, A = check.values(measure_hum(np.array("
            f"dsp.difference_equation([{b0}], [1, {-pole}], x)))",
        },
        wrong=[{"/ gain": ""}, {"2 * power": "power"}],
        working="The area under the hum's peak is its power, A²/2, however it wanders. The "
        "smoothing multiplied the amplitude by its gain at that frequency, so divide by that.",
    )
