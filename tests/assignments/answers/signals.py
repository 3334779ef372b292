"""Answers to the signals assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.signals import step_response

MYSTERIES = {"signals-box": lambda: step_response([0.5, 1.1], [1, -0.6])}

PAPER = "y_values, y_start, periods = "
DRUMS = "def drum_machine(s, hits):\n    "
CONVOLVE = "def convolve(x, x_start, h, h_start):\n    "
COPIES = """y = np.zeros(len(x) + len(h) - 1, {})
    for k in range(len(x)):
        y[k : k + len(h)] += {}
    return y, {}"""
PROMISES = """linear, invariant = [False, True, True, True, True], [True, False, True, False, True]
causal, stable = [True, False, False, True, True], [True, True, True, True, False]
"""
BOX = "h_first, b, a = "
SONAR = "def echo_delay(received, ping):\n    "
SCALES = "def smoother(deadline, level):\n    "
RESCUE = """def remove_echo(y):
    r = dsp.correlate(y, y)
    D = 1500 + np.argmax({}(r[1500:6001].values))
    rho = r[D] / r[0]
    alpha = (1 - np.sqrt(max(0, 1 - 4 * rho**2))) / (2 * rho)
    from scipy.signal import lfilter

    def feed_back(gain):
        rows = np.pad(y, (0, -len(y) % D)).reshape(-1, D)
        return lfilter([1], [1, gain], rows, axis=0).ravel()[: len(y)]

    """

RIGHT = {
    "paper": {"arrays": PAPER + "np.array([5.0, 4, -2, 1, 3]), -2.0, (40, 0, 24)"},
    "drums": {
        "into a long buffer": DRUMS
        + """n = np.arange(-200, 200)
    return dsp.Signal(sum(g * s[k - n if back else n - k] for k, g, back in hits), -200)""",
    },
    "convolve": {
        "one output at a time": CONVOLVE
        + """x, h = x.tolist(), h.tolist()
    y = [sum(x[k] * h[n - k] for k in range(len(x)) if 0 <= n - k < len(h))
         for n in range(len(x) + len(h) - 1)]
    return [y, x_start + h_start]""",
        "complex throughout": CONVOLVE
        + COPIES.format("complex", "complex(x[k]) * h", "x_start + h_start"),
    },
    "promises": {
        "ones and zeros": "linear, invariant, causal, stable = np.array("
        "[[0, 1, 1, 1, 1], [1, 0, 1, 0, 1], [1, 0, 0, 1, 1], [1, 1, 1, 1, 0]])",
    },
    "box": {"typed": BOX + "[0.5, 1.4, 0.84, 0.5035], (0.5, 1.1), (1, -0.6)"},
    "sonar": {
        "NumPy, with the lags worked out": SONAR
        + """r = np.correlate(received.values, ping.values, "full")
    return int(np.argmax(r**2)) - (len(ping) - 1) + received.start - ping.start""",
    },
    "scales": {
        "bisection, with a[0] = 2": SCALES
        + """low, high = 0, 1
    for _ in range(30):
        p = (low + high) / 2
        low, high = (p, high) if 1 - p ** (deadline + 1) >= level else (low, p)
    return np.array([2 - 2 * low]), np.array([2, -2 * low])""",
    },
    "rescue": {
        "the lesson's steps, with nothing to guard the root": """def remove_echo(y):
    r = dsp.correlate(y, y)
    far = r[1000:]
    D = int(far.n[np.argmax(np.abs(far))])
    rho = r[D] / r[0]
    a = np.zeros(D + 1)
    a[0], a[D] = 1, (1 - np.sqrt(1 - 4 * rho**2)) / (2 * rho)
    return dsp.difference_equation([1], a, y)""",
        "the gain that leaves no peak": RESCUE.format("np.abs")
        + """def peak(gain):
        x = feed_back(gain)
        return abs(x[D:] @ x[:-D])

    return list(feed_back(min(np.arange(-0.8, 0.8, 0.02), key=peak)))""",
    },
}

WRONG = {
    "paper": {
        "shifts the wrong way": (PAPER + "[5, 4, -2, 1, 3], -4, [40, 0, 24]", "bracket zero"),
        "the curve's period": (PAPER + "[5, 4, -2, 1, 3], -2, [5.71, 12.57, 24]", "whole number"),
        "one of the two tones": (PAPER + "[5, 4, -2, 1, 3], -2, [40, 0, 12]", "only one of"),
    },
    "drums": {
        "shifts, then folds": (
            DRUMS + "return sum(g * (s.shift(k).fold() if b else s.shift(k)) for k, g, b in hits)",
            "fold or shift first",
        ),
        "advances": (DRUMS + "return sum(g * s.shift(-k) for k, g, b in hits)", "comes early"),
        "forgets the stroke's start": (
            DRUMS
            + """s = dsp.Signal(s.values)
    return sum(g * (s.fold() if b else s).shift(k) for k, g, b in hits)""",
            "starts at n = -3",
        ),
    },
    "convolve": {
        "no fold": (CONVOLVE + COPIES.format("complex", "x[k] * h[::-1]", "0"), "correlation"),
        "one start": (CONVOLVE + COPIES.format("complex", "x[k] * h", "x_start"), "h starts late"),
        "overflows": (
            CONVOLVE + COPIES.format("complex", "x[k] * h", "x_start + h_start"),
            "overflows",
        ),
        "constant": (CONVOLVE + "return [2, 8, 3, -1, 10, 6], 3", "has 6 values"),
        "NumPy": (CONVOLVE + "return np.convolve(x, h), x_start + h_start", "ready-made"),
        "polynomials": (CONVOLVE + "return np.polymul(x, h), x_start + h_start", "ready-made"),
        "SciPy's matrix": (
            CONVOLVE
            + """from scipy.linalg import convolution_matrix
    return convolution_matrix(1.0 * h, len(x)) @ x, x_start + h_start""",
            "ready-made",
        ),
        "library": (CONVOLVE + "return dsp.convolve(x, h), x_start + h_start", "ready-made"),
    },
    "promises": {
        "a cosine looks nonlinear": (PROMISES + "linear[3] = False", "one of the five"),
        "x[2n] looks invariant": (PROMISES + "invariant[1] = True", "a sample later"),
        "an accumulator looks stable": (PROMISES + "stable[4] = True", "how big"),
    },
    "box": {
        "sign of a": (BOX + "[0.5, 1.4, 0.84, 0.504], [0.5, 1.1], [1, 0.6]", "mind the sign"),
        "b read off h": (BOX + "[0.5, 1.4, 0.84, 0.504], [0.5, 1.4], [1, -0.6]", "no feedback"),
        "np.diff alone": (BOX + "[1.4, 0.84, 0.504, 0.302], [0.5, 1.1], [1, -0.6]", "a jump"),
    },
    "sonar": {
        "position": (SONAR + "return np.argmax(abs(dsp.correlate(received, ping)))", "not its lag"),
        "swapped": (
            SONAR + "r = dsp.correlate(ping, received)\n    return r.n[np.argmax(abs(r))]",
            "swapping",
        ),
        "highest, not largest": (
            SONAR + "r = dsp.correlate(received, ping)\n    return r.n[np.argmax(r)]",
            "the gain -",
        ),
        "constant": (SONAR + "return 412", "not right"),
    },
    "scales": {
        "one sample early": (
            SCALES + "p = (1 - level) ** (1 / deadline)\n    return [1 - p], [1, -p]",
            "calmer",
        ),
        "sign of a": (
            SCALES + "p = (1 - level) ** (1 / (deadline + 1))\n    return [1 - p], [1, p]",
            "Mind the sign",
        ),
        "no gain": (
            SCALES + "return [1], [1, -((1 - level) ** (1 / (deadline + 1)))]",
            "read wrong",
        ),
    },
    "rescue": {
        "the peak's height as the gain": (
            RESCUE.format("np.abs") + "return feed_back(rho)",
            "really the echo's gain",
        ),
        "no feedback": (
            RESCUE.format("np.abs") + "return y - alpha * np.pad(y, (D, 0))[: len(y)]",
            "twice as late",
        ),
        "highest, not largest": (
            RESCUE.format("np.real") + "return feed_back(alpha)",
            "echo of -0.6",
        ),
    },
}
