"""Answers to the frequency-response assignment. A wrong one comes with words of its feedback."""

from solutions.variants.frequency_response import burst, over_the_line

MYSTERIES = {
    "frequency-response-sent": burst,
    "frequency-response-received": lambda: over_the_line(1700, sections=12, lag=24),
}

HUM = """def hum_filter(mains, fs):
    H = dsp.simple_filter("bandstop", mains, {0}, fs={1})
    H *= dsp.simple_filter("bandstop", 2 * mains, {0}, fs={1})
    return H.b, H.a"""
EDGE = """def all_inside(a):
    a = [v / {} for v in a]
    while len(a) > 1 and abs(a[-1]) {} 1:
        a = [(u - a[-1] * v) / (1 - a[-1] ** 2 or 1) for u, v in zip(a, a[:0:-1])]
    return len(a) == 1
def largest_radius(a):
    r = 2.0
    for step in 0.5 ** np.arange(14):
        r += -step if all_inside([v / r**k for k, v in enumerate(a)]) else step
    return r"""
DELAY = "def envelope_delay(b, a, omega):\n    "
RESPONSE = (
    DELAY
    + """def H(w):
        return np.polyval(b[::-1], np.exp(-1j * w)) / np.polyval(a[::-1], np.exp(-1j * w))
    """
)
TYPES = "types = {}\ndelay_ms = {}\nfewest_taps = {}"
LINE = """f = np.arange(0, 4000, 2)
H = dsp.dtft(received, f, fs=8000) / {}
late = -np.gradient(np.unwrap(np.angle(H)), 2 * np.pi * f) * {}
delays_ms, slowest = [late[700], late[1500]], f[np.argmax(late)]"""
QUICKEST = """def quickest(h):
    zeros = [1 / q if abs(q) > 1 else q for q in np.roots(h)]
    taps = np.atleast_1d(np.poly(zeros))
    """

RIGHT = {
    "plane": {"rounded": "gains = (5, 1.15, 1.25)\npeak = np.array([1200, 51])"},
    "hum": {
        "poles behind the zeros": """def hum_filter(mains, fs):
    zeros = np.exp(2j * np.pi * mains / fs * np.array([1, -1, 2, -2]))
    b, a = np.poly(zeros), np.poly((1 - 3.6 * np.pi / fs) * zeros)
    return list(b * a.sum() / b.sum()), list(a)""",
    },
    "edge": {"lists": EDGE.format("a[0]", "<")},
    "delay": {
        "a fine difference": RESPONSE
        + "return -np.angle(H(omega + 1e-7) / H(omega - 1e-7)) / 2e-7",
    },
    "types": {"a tuple": TYPES.format((2, 3, 0, 4, 1), 3.938, 6.0)},
    "line": {"the slope of the phase": LINE.format("dsp.dtft(sent, f, fs=8000)", 1000)},
    "quickest": {
        "scaled by the energy": QUICKEST
        + """taps = -taps * np.sqrt(np.sum(h**2) / np.sum(abs(taps) ** 2))
    return list(taps) + [0] * (len(h) - len(taps))""",
    },
}

WRONG = {
    "plane": {
        "upside down": ("gains = [0.2, 0.87, 0.8]\npeak = [1200, 51]", "above the line"),
        "π as fs": ("gains = [5, 1.15, 1.25]\npeak = [2400, 102]", "half the sampling rate"),
        "half the width": ("gains = [5, 1.15, 1.25]\npeak = [1200, 25.5]", "one edge"),
    },
    "hum": {
        "too narrow": (HUM.format(1, "fs"), "wide enough"),
        "too wide": (HUM.format(8, "fs"), "own signal"),
        "one rate": (HUM.format(4, 360), "is the notch there"),
    },
    "edge": {
        "no scaling": (EDGE.format(1, "<"), "starts with 1"),
        "the boundary passes": (EDGE.format("a[0]", "<="), "all_inside([1, -1])"),
        "roots": (
            """def largest_radius(a):
    return max(abs(np.roots(a)))
def all_inside(a):
    return largest_radius(a) < 1""",
            "ready-made",
        ),
    },
    "delay": {
        "phase delay": (RESPONSE + "return -np.angle(H(omega)) / omega", "chord"),
        "a coarse difference": (
            RESPONSE + "return -np.angle(H(omega + 1e-3) / H(omega - 1e-3)) / 2e-3",
            "single frequency",
        ),
        "library": (
            DELAY + "return dsp.group_delay(dsp.TransferFunction(b, a), omega)",
            "ready-made",
        ),
    },
    "types": {
        "middle tap": (TYPES.format([2, 3, 3, 4, 1], 3.9375, 6), "own negative"),
        "half the length": (TYPES.format([2, 3, 0, 4, 1], 4, 6), "half the order"),
        "no reciprocals": (TYPES.format([2, 3, 0, 4, 1], 3.9375, 4), "reciprocal"),
    },
    "line": {
        "forgets what was sent": (LINE.format(1, 1000), "burst itself"),
        "samples": (LINE.format("dsp.dtft(sent, f, fs=8000)", 8000), "in samples"),
    },
    "quickest": {
        "no scale": (QUICKEST + "return taps", "wrong scale"),
        "reversed": ("def quickest(h):\n    return h[::-1]", "still a zero"),
        "library": ("def quickest(h):\n    return dsp.minimum_phase_allpass(h)[0].b", "ready-made"),
    },
}
