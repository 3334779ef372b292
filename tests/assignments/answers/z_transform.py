"""Answers to the z-transform assignment. Each wrong one has words that its feedback holds."""

from solutions.variants.z_transform import tapped_glass

MYSTERIES = {"z-transform-glass": lambda: tapped_glass((0.998, 0.52), (0.9996, 1.37), seed=4)}

REGIONS = "region = {}\ntotal = {}\ncount = {}\nstable_kind = {!r}"
COVER = "def cover_up(b, poles):\n    "
BELL = """def bell(f, seconds, phase, fs):
    r, w = {} ** (-1 / (seconds * fs)), 2 * np.pi * f / fs
    return [np.cos(phase), {}], [1, -2 * r * np.cos(w), r * r]"""
SEQUENCE = """def sequence(terms, radius, n):
    return sum(R * {} * complex(p) ** n * np.where({}, n >= 0, {}) for R, p, m in terms)"""
RAMP = "[1, n + 1, (n + 1) * (n + 2) / 2][m - 1]"
UNDO = """def undo(y, taps):
    flip = -1 if {} else 1
    y, taps, x = y[::flip], taps[::flip], []
    for n in range(len(y) - len(taps) + 1):
        x.append((y[n] - sum(h * v for h, v in zip(taps[1:], x[:-6:-1]))) / taps[0])
    return x[::flip]"""

RIGHT = {
    "regions": {"a tuple and capitals": REGIONS.format((0.6, 3 / 2), 1.7, 3.0, "Two-sided")},
    "forms": {"arrays": "weights = np.array([2.0, 3.0, -1.0])\nloan = (2e4, -1.01e4)"},
    "cover": {
        "loops": COVER
        + """result = []
    for p in map(complex, poles):
        R = sum(c * p**-k for k, c in enumerate(b))
        for q in poles:
            R /= 1 if q == p else 1 - q / p
        result.append(R)
    return result""",
    },
    "glass": {
        "fit a recursion to the tail": """x = glass.values[4000:7000]
c = np.linalg.lstsq(np.c_[x[1:-1], x[:-2]], x[2:])[0]
pole = max(np.roots([1, *-c]), key=np.imag)
angle, radius = np.angle(pole), abs(pole)""",
    },
    "bell": {
        "two partial fractions": """def bell(f, seconds, phase, fs):
    p = np.exp(-6.9078 / (seconds * fs) + 2j * np.pi * f / fs)
    R = np.exp(1j * phase) / 2
    H = dsp.TransferFunction(R, [1, -p]) + dsp.TransferFunction(R.conj(), [1, -p.conj()])
    return 2 * H.b, 2 * H.a""",
    },
    "inverse": {
        "the contour integral": """def sequence(terms, radius, n):
    z = radius * np.exp(2j * np.pi * np.arange(2048) / 2048)
    X = sum(R / (1 - p / z) ** m for R, p, m in terms)
    return [np.mean(X * z**k) for k in n]""",
    },
    "undo": {
        "on the unit circle": """def undo(y, taps):
    X = np.fft.rfft(y, 4096) / np.fft.rfft(taps, 4096)
    return np.fft.irfft(X)[: len(y) - len(taps) + 1]""",
    },
}

WRONG = {
    "regions": {
        "signed radius": (REGIONS.format([0.6, -1.5], 1.7, 3, "two-sided"), "no sign"),
        "no minus": (REGIONS.format([0.6, 1.5], 3.3, 3, "two-sided"), "minus sign"),
        "no cancelling": (REGIONS.format([0.6, 1.5], 1.7, 4, "two-sided"), "numerator"),
        "a circle for each pole": (REGIONS.format([0.6, 1.5], 1.7, 5, "two-sided"), "radii"),
        "poles must be inside": (REGIONS.format([0.6, 1.5], 1.7, 3, "none"), "which sides"),
    },
    "forms": {
        "no direct part": ("weights = [0, 3, -1]\nloan = [20000, -10100]", "h[0]"),
        "swapped": ("weights = [2, -1, 3]\nloan = [20000, -10100]", "wrong order"),
        "a month late": ("weights = [2, 3, -1]\nloan = [20000, -10000]", "n = -1"),
    },
    "cover": {
        "descending b": (
            COVER
            + "return [np.polyval(b, 1 / p) / np.prod(1 - poles[poles != p] / p) for p in poles]",
            "highest power first",
        ),
        "differences": (
            COVER
            + "return [np.polyval(b[::-1], 1 / p) / np.prod(p - poles[poles != p]) for p in poles]",
            "not p - q",
        ),
        "constant": (COVER + "return [10 / 3, -7 / 3]", "has 2 values"),
        "library": (
            COVER
            + "return dsp.partial_fractions(dsp.TransferFunction(b, np.poly(poles))).residues",
            "ready-made",
        ),
    },
    "glass": {
        "the loud mode": ("angle, radius = 0.52, 0.998", "left at the end"),
        "hertz": ("angle, radius = 1744, 0.9996", "in Hz"),
        "power": ("angle, radius = 1.37, 0.9992", "squared"),
    },
    "bell": {
        "power decibels": (BELL.format(1e6, "-r * np.cos(w - phase)"), "a million"),
        "π for 2π": (BELL.replace("2 * np.pi", "np.pi").format(1e3, "-r * np.cos(w)"), "octave"),
        "the other residue": (BELL.format(1e3, "-r * np.cos(w + phase)"), "opposite sign"),
    },
    "inverse": {
        "no minus": (SEQUENCE.format(RAMP, "abs(p) < radius", "n < 0"), "minus sign"),
        "always stable": (SEQUENCE.format(RAMP, "abs(p) < 1", "-1 * (n < 0)"), "radius 0.5"),
        "powers of n + 1": (
            SEQUENCE.format("(n + 1) ** (m - 1)", "abs(p) < radius", "-1 * (n < 0)"),
            "repeated poles",
        ),
        "library": (
            """def sequence(terms, radius, n):
    H = sum(R / dsp.TransferFunction([1, -p]) ** m for R, p, m in terms)
    return dsp.inverse_z(H, n, radius)""",
            "ready-made",
        ),
    },
    "undo": {
        "always forwards": (UNDO.format("False"), "which direction"),
        "one direction for all": (UNDO.format("abs(taps[-1]) > abs(taps[0])"), "on both sides"),
        "library": (
            """def undo(y, taps):
    return dsp.two_sided_filter(1 / dsp.TransferFunction(taps), y)[:2000]""",
            "ready-made",
        ),
    },
}
