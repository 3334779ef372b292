"""Answers to the DTFT assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.dtft import burst, filtered

MYSTERIES = {
    "dtft-input": lambda: burst(7),
    "dtft-output": lambda: filtered(burst(7), "bandstop", [1150, 2350], 37, 86),
}

PAPER = "X_values, area = "
TRANSFORM = "def transform(x, start, omega):\n    n = start + np.arange(len(x))\n    "
RULES = "def new_spectrum(X, k, w0, w):\n    "
BOTH_ARROWS = "return (V(w - w0) + V(w + w0)) / 2"
WIDTH = """def bandwidth(x, fs, share):
    f = np.linspace(0, fs / 2, {})
    size = np.abs(dsp.dtft(x, f, fs))
    """
TONE = """def steady_state(b, a, f, fs, phase):
    def response(c, omega=2 * np.pi * f / fs):
        return sum(c[k] * np.exp(-1j * omega * k) for k in range(len(c)))

    H = response(b) / response(a)
    """
UNKNOWN = "kind, edges, delay = "
HUM = "def hum_filter(frequencies, fs):\n    w = 2 * np.pi * np.array(frequencies) / fs\n    "
CLOCK = "heard, clock, shifted = "

RIGHT = {
    "paper": {"rounded": PAPER + "np.array([5, -4 - 3j, -9 + 1e-16j]), -18.85"},
    "transform": {
        "loops and a list": TRANSFORM
        + "return [sum(v * np.exp(-1j * w * m) for m, v in zip(n, x)) for w in omega]",
    },
    "rules": {
        "multiplied out": RULES
        + """turn = np.exp(1j * w0 * k)
    return list(np.exp(-1j * w * k) * (turn * X(w0 - w) + X(-w - w0) / turn) / 2)""",
    },
    "width": {
        "trapezoids on a grid": WIDTH.format(10001)
        + """area = np.cumsum(size[1:] ** 2 + size[:-1] ** 2)
    return np.interp(share, area / area[-1], f[1:])""",
    },
    "tone": {
        "a phase from 0 to 2 pi": TONE + "return [abs(H), (phase + np.angle(H)) % (2 * np.pi)]",
    },
    "unknown": {"read off a plot": UNKNOWN + "'Bandstop', (1170, 2330), 37.0"},
    "hum": {
        "from the roots": HUM + "h = np.poly(np.exp(1j * np.r_[w, -w]))\n    return h / h.sum()",
    },
    "clock": {"in another order": CLOCK + "(4000, 3500, 4200), 4e3, 6900"},
}

WRONG = {
    "paper": {
        "starts at 0": (PAPER + "[5, -3 + 4j, 9], 4 * np.pi", "not at n = 0"),
        "sign of the exponent": (PAPER + "[5, -4 + 3j, -9], -6 * np.pi", "minus sign"),
        "no 2 pi": (PAPER + "[5, -4 - 3j, -9], -3", "constant in front"),
    },
    "transform": {
        "ignores start": (
            TRANSFORM + "return np.exp(-1j * np.outer(omega, n - start)) @ x",
            "starts at n = 0",
        ),
        "plus sign": (TRANSFORM + "return np.exp(1j * np.outer(omega, n)) @ x", "conjugate"),
        "conjugates x too": (
            TRANSFORM + "return np.conj(np.exp(1j * np.outer(omega, n)) @ x)",
            "complex128 samples",
        ),
        "library": (TRANSFORM + "return dsp.dtft(dsp.Signal(x, start), omega)", "ready-made"),
    },
    "rules": {
        "advances": (RULES + "V = lambda w: np.exp(1j * w * k) * X(-w); " + BOTH_ARROWS, "later"),
        "conjugates": (
            RULES + "V = lambda w: np.exp(-1j * w * k) * X(w).conj(); " + BOTH_ARROWS,
            "only if the signal is real",
        ),
        "delays last": (
            RULES + "return np.exp(-1j * w * k) * (X(w0 - w) + X(-w - w0)) / 2",
            "delayed as well",
        ),
    },
    "width": {
        "no square": (
            WIDTH.format(5001) + "return np.interp(share, np.cumsum(size) / np.sum(size), f)",
            "squared",
        ),
        "radians": (
            WIDTH.format(5001)
            + "return np.interp(share, np.cumsum(size**2) / np.sum(size**2), 2 * np.pi * f / fs)",
            "in Hz",
        ),
        "coarse": (
            WIDTH.format(200) + "return f[np.argmax(np.cumsum(size**2) > share * sum(size**2))]",
            "search more finely",
        ),
    },
    "tone": {
        "loses the phase": (TONE + "return abs(H), np.angle(H)", "own phase"),
        "arctan": (TONE + "return abs(H), phase + np.arctan(H.imag / H.real)", "quadrant"),
        "Hz for rad": (TONE + "return abs(response(b, f) / response(a, f)), 0", "radians per"),
        "library": (TONE + "return abs(dsp.dtft(b, f, fs) / response(a)), 0", "ready-made"),
    },
    "unknown": {
        "input over output": (UNKNOWN + "'bandpass', [1150, 2350], -37", "positive delay"),
        "radians": (UNKNOWN + "'bandstop', [0.903, 1.846], 37", "in Hz"),
        "from the lengths": (UNKNOWN + "'bandstop', [1150, 2350], 85", "how much longer"),
    },
    "hum": {
        "not scaled": (HUM + "return np.poly(np.exp(1j * np.r_[w, -w]))", "changes size"),
        "one arrow each": (HUM + "h = np.poly(np.exp(1j * w))\n    return h / h.sum()", "real"),
        "in parallel": (
            HUM + "h = sum(np.array([1, -2 * np.cos(v), 1]) for v in w)\n    return h / h.sum()",
            "not in a sum",
        ),
    },
    "clock": {
        "no aliasing": (CLOCK + "[4000], 4000, 6900", "alias first"),
        "passes the high tones": (CLOCK + "[4000, 6500, 9000, 14200], 4000, 6900", "above half"),
        "pi for fs": (CLOCK + "[3500, 4000, 4200], 2000, 8100", "half the sampling rate"),
    },
}
