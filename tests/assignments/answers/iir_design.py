"""Answers to the IIR design assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.iir_design import not_prewarped, notched

MYSTERIES = {
    "iir-design-first": lambda: notched("chebyshev2", 6, 1900),
    "iir-design-second": lambda: notched("elliptic", 5, 1300),
    "iir-design-third": lambda: not_prewarped("butterworth", 4, 2600),
}

STRIP = "strip = [-3, 1]\nh_values = "
EDGES = "edges = [27528, 46217]\norders = "
LABELS = "families = ['chebyshev2', 'elliptic', 'butterworth']\nfirst_orders = {}\nintended = {}"
ROOTS = """def bilinear_roots(zeros, poles, gain, fs):
    c = 2 * fs
    z, p = (c + zeros) / (c - zeros), (c + poles) / (c - poles)
    k, full = gain * np.prod(c - zeros) / np.prod(c - poles), np.r_[z, [-1] * (len(p) - len(z))]
    """
IMPULSE = """def impulse_invariant(residues, poles, fs):
    b, a = [0], [1]
    for r, q in zip({}, {}):
        b, a = np.convolve(b, [1, -q]) + r * np.append(a, 0), np.convolve(a, [1, -q])
    return b, a"""
STAGE = """def unity_gain_stage(f0, Q, C1, C2):
    w = {}
    R = np.roots([1, -1 / (w * Q * C2), 1 / (w * w * C1 * C2)])
    """
BOOST = """def equalizer(f0, gain_db, width, fs):
    A, w, B = 10 ** (gain_db / {}), 2 * np.pi * f0, 2 * np.pi * width
    tan = lambda f: np.tan(np.pi * f / fs)
    analog = lambda w, B: dsp.AnalogFilter([1, A * B, w * w], [1, B / A, w * w])
    {}"""
EXACT = """K, c = tan(width), np.cos(w / fs)
    return dsp.TransferFunction([1 + K * A, -2 * c, 1 - K * A], [1 + K / A, -2 * c, 1 - K / A])"""
SEARCH = """from scipy.optimize import brentq
    low = brentq(lambda f: tan(f) * tan(f + width) - tan(f0) ** 2, 0, fs / 2 - width - 1e-6)
    return dsp.bilinear(analog(tan(f0), tan(low + width) - tan(low)), 0.5)"""
SYMMETRIC = "return dsp.bilinear(analog(tan(f0), tan(f0 + width / 2) - tan(f0 - width / 2)), 0.5)"
BAND = "monitor = dsp.design_filter(dsp.Spec.bandpass((1, 45), (0.2, 58), 1, 45, 360), {!r})\n"
CHAIN = """high = dsp.iir_filter('butterworth', 3, 'highpass', 0.55, fs=360)
monitor = high * dsp.iir_filter('elliptic', 6, 'lowpass', 45, {}, 46, fs=360)
"""
RUN = "cleaned = monitor.filter(ecg)"

RIGHT = {
    "laplace": {"three decimals": "strip = (-3.0, 1.0)\nh_values = np.array([-1.213, -0.223])"},
    "order": {"rounded": EDGES + "(13, 7)"},
    "bilinear": {
        "lists, with the gain matched at one point": """def bilinear_roots(zeros, poles, gain, fs):
    z = [-1] * (len(poles) - len(zeros)) + [(2 * fs + r) / (2 * fs - r) for r in zeros]
    p = [(2 * fs + r) / (2 * fs - r) for r in poles]
    analog = gain * np.prod(2j * fs - zeros) / np.prod(2j * fs - poles)
    return z, p, analog * np.prod([(1j - b) / (1j - a) for a, b in zip(z, p)])""",
        "plain loops": """def bilinear_roots(zeros, poles, gain, fs):
    c = 2 * fs
    for r in zeros:
        gain = gain * (c - r)
    for r in poles:
        gain = gain / (c - r)
    moved = [(c + r) / (c - r) for r in [*zeros, *poles]]
    return moved[: len(zeros)] + [-1] * (len(poles) - len(zeros)), moved[len(zeros) :], gain""",
        "a complex gain": ROOTS + "return full, p, k",
    },
    "impulse": {
        "one fraction at a time, left complex": IMPULSE.format(
            "residues / fs", "np.exp(poles / fs)"
        ),
        "np.poly, so that b is a plain number for one pole": """def impulse_invariant(r, p, fs):
    q = np.exp(p / fs)
    return sum(r[i] / fs * np.poly(np.delete(q, i)) for i in range(len(q))), np.poly(q)""",
        "from the first samples": """def impulse_invariant(residues, poles, fs):
    h = [np.sum(residues * np.exp(poles * n / fs)).real / fs for n in range(len(poles))]
    a = np.poly(np.exp(poles / fs)).real
    return list(2 * np.convolve(a, h)[: len(h)]), list(2 * a)""",
    },
    "unlabelled": {"read a little off": LABELS.format("(6, 5)", 2590)},
    "circuit": {
        "np.roots": STAGE.format("2 * np.pi * f0") + "return None if R.imag.any() else list(R)",
    },
    "equalizer": {
        "coefficients directly": BOOST.format(40, EXACT),
        "a search for the lower edge": BOOST.format(40, SEARCH),
    },
    "heart": {
        "two specifications that share the ripple": """
high = dsp.design_filter(dsp.Spec.highpass(1, 0.2, 0.5, 25, fs=360), "elliptic")
monitor = high * dsp.design_filter(dsp.Spec.lowpass(45, 58, 0.5, 45, fs=360), "elliptic")
"""
        + RUN,
        "chosen orders, run by SciPy": CHAIN.format(0.5)
        + "from scipy.signal import sosfilt\ncleaned = list(sosfilt(monitor.sos, ecg.values))",
    },
}

WRONG = {
    "laplace": {
        "causal": ("strip = [1, np.inf]\nh_values = [0, 3.074]", "two-sided"),
        "no minus": (STRIP + "[1.213, -0.223]", "takes a minus"),
        "roots negated": ("strip = [-1, 3]\nh_values = [-1.213, -0.223]", "root at -a"),
    },
    "order": {
        "no prewarping": ("edges = [18850, 23248]\norders = [30, 11]", "aim higher"),
        "to the nearest": (EDGES + "[12, 6]", "round up"),
    },
    "bilinear": {
        "no zeros from infinity": (ROOTS + "return z, p, k", "at infinity"),
        "padded with zeros": (ROOTS + "return np.r_[z, [0] * (len(p) - len(z))], p, k", "s grow"),
        "keeps the gain": (ROOTS + "return full, p, gain", "leaves a constant"),
        "upside down": (ROOTS + "return full, 1 / p, k", "upside down"),
        "matched at DC": (
            ROOTS
            + "dc = gain * np.prod(-zeros) / np.prod(-poles)\n    "
            + "return full, p, dc * np.prod((1 - p) / (1 - full))",
            "of the highpass",
        ),
        "library": (
            ROOTS + "import scipy\n    return scipy.signal.bilinear_zpk(zeros, poles, gain, fs)",
            "ready-made",
        ),
    },
    "impulse": {
        "no T": (IMPULSE.format("residues", "np.exp(poles / fs)"), "fs times too high"),
        "no T in the exponent": (IMPULSE.format("residues / fs", "np.exp(poles)"), "count seconds"),
        "plus for minus": (IMPULSE.format("residues / fs", "-np.exp(poles / fs)"), "wrong sign"),
        "real parts too early": (
            IMPULSE.format("residues.real / fs", "np.exp(poles / fs)"),
            "for 4 pole(s)",
        ),
    },
    "unlabelled": {
        "counts notches": (LABELS.format([3, 2], 2600), "twin"),
        "misses the zero at fs/2": (LABELS.format([6, 4], 2600), "gain at fs/2"),
        "reads the plot": (LABELS.format([6, 5], 2026), "landed"),
        "misses the ripple": (
            LABELS.format([6, 5], 2600).replace("elliptic", "chebyshev2"),
            "fraction",
        ),
    },
    "circuit": {
        "Hz for rad/s": (STAGE.format("f0") + "return None if R.imag.any() else R", "mind Hz"),
        "never refuses": (STAGE.format("2 * np.pi * f0") + "return R.real", "return None"),
        "equal resistors": (
            STAGE.format("2 * np.pi * f0") + "return [1 / (w * np.sqrt(C1 * C2))] * 2",
            "has Q =",
        ),
    },
    "equalizer": {
        "no prewarping": (BOOST.format(40, "return dsp.bilinear(analog(w, B), fs)"), "prewarped?"),
        "the centre only": (
            BOOST.format(40, "return dsp.bilinear(analog(w, B), fs, f0)"),
            "edges are warped",
        ),
        "symmetric edges": (BOOST.format(40, SYMMETRIC), "close to DC"),
        "twice the decibels": (BOOST.format(20, EXACT), "not A"),
    },
    "heart": {
        "one elliptic bandpass": (BAND.format("elliptic") + RUN, "equally steep"),
        "Butterworth": (BAND.format("butterworth") + RUN, "fewest poles"),
        "the whole ripple twice": (CHAIN.format(1) + RUN, "outside the table"),
        "two passes": (
            CHAIN.format(0.5) + "cleaned = dsp.forward_backward(monitor, ecg)",
            "backwards",
        ),
    },
}
