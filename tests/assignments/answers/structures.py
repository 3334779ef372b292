"""Answers to the structures assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.structures import chip_output

MYSTERIES = {
    "structures-chip-a": lambda: chip_output("saturation"),
    "structures-chip-b": lambda: chip_output("round-off"),
    "structures-chip-c": lambda: chip_output("wrapping"),
    "structures-chip-d": lambda: chip_output("coefficients"),
}


def faults(*words):
    return f"fault_a, fault_b, fault_c, fault_d = {words}"


DIRECT1 = """def run_block(sos, block, state):
    state = [[0, 0, 0, 0] for _ in sos] if {fresh} else state
    out = []
    for v in block.tolist():
        for (b0, b1, b2, _, a1, a2), s in zip(sos.tolist(), state):
            y = b0 * v + b1 * s[0] + b2 * s[1] {sign} (a1 * s[2] + a2 * s[3])
            s[:], v = [v, s[0], y, s[2]], y
        out.append(v)
    return {result}, state"""
STAGES = """def moving_lattice(K, x):
    old, result = [0] * K.shape[1], []
    for n in range(len(x)):
        f = g = x[n]
        for m, k in enumerate({row}):
            late, old[m] = old[m], g
            {stage}
        result.append((f, g))
    return list(zip(*result))"""
CROSS = "f, g = f + k * late, k * f + late"
NOISE = """def noise_power(sos, bits):
    z = np.exp(-1j * np.pi * (np.arange({points}) + 0.5) / {points})
    density = 0
    for row in sos:
        B, A = np.polyval(row[2::-1], z), np.polyval(row[:2:-1], z)
        density = {density}
    return np.mean(density) * ({span} / 2**bits) ** 2 / 12"""
THROUGH = "(density * abs(B) ** 2 + 1) / abs(A) ** 2"
NOTCH = """def short_notch(f0):
    r, c = {r}, np.cos(2 * np.pi * f0 / 360)
    b, a = [1, -2 * c, 1], [1, -2 * r * c, r * r]
    return [round(256 * v) / 256 for v in b], [round(256 * v) / 256 for v in a]"""
GAIN = "def safe_gain(b, a, x):\n    "

RIGHT = {
    "coupled": {"arrays": "coupled = np.array([0, 1, -2.4, 1.22]) / 2\ncounts = (9.0, 6, 20)"},
    "stream": {
        "direct form I, a sample at a time": DIRECT1.format(
            fresh="not state", sign="-", result="out"
        ),
    },
    "ladder": {"rounded": "reflection = (-0.6005, 0.5, 0.2)\nladder = np.array([0.68, 2.8, 2, 0])"},
    "lattice": {"a sample at a time": STAGES.format(row="K[n]", stage=CROSS)},
    "noise": {"in frequency": NOISE.format(points=8000, density=THROUGH, span=2)},
    "chips": {"capitals": faults("Saturation", "Round-off", "WRAPPING", "coefficients ")},
    "notch": {
        "poles behind the zeros": NOTCH.format(r=0.97),
        "a wider one": NOTCH.format(r=0.96),
    },
    "headroom": {
        "w, then its taps": GAIN
        + """w = dsp.difference_equation([1], a, x)
    return 1 / max(max(abs(v)) for v in (x, w, np.convolve(w, b)[: len(x)]))""",
    },
}

WRONG = {
    "coupled": {
        "no delay": ("coupled = [0.5, 0, -1.2, 0.61]\ncounts = [9, 6, 20]", "passing a delay"),
        "signs": ("coupled = [0, 0.5, 1.2, -0.61]\ncounts = [9, 6, 20]", "changes sign"),
        "lengths": ("coupled = [0, 0.5, -1.2, 0.61]\ncounts = [11, 7, 20]", "needs no delay"),
        "centre": ("coupled = [0, 0.5, -1.2, 0.61]\ncounts = [9, 6, 21]", "centre tap"),
    },
    "stream": {
        "forgets": (DIRECT1.format(fresh="True", sign="-", result="out"), "forgotten"),
        "adds the feedback": (
            DIRECT1.format(fresh="not state", sign="+", result="out"),
            "subtracted",
        ),
        "keeps the type": (
            DIRECT1.format(fresh="not state", sign="-", result="np.array(out).astype(block.dtype)"),
            "16-bit input",
        ),
        "scipy": (
            """def run_block(sos, block, state):
    from scipy.signal import sosfilt
    return sosfilt(sos, block, zi=np.zeros((len(sos), 2)) if state is None else state)""",
            "ready-made",
        ),
    },
    "ladder": {
        "as found": ("reflection = [0.2, 0.5, -0.6]\nladder = [0.68, 2.8, 2, 0]", "from K1"),
        "copied": ("reflection = [-0.8, 0.32, 0.2]\nladder = [0, 1, 2, 0]", "only the last"),
        "adds": ("reflection = [-0.6, 0.5, 0.2]\nladder = [1.48, -0.8, 2, 0]", "subtracted"),
    },
    "lattice": {
        "first row only": (STAGES.format(row="K[0]", stage=CROSS), "changing coefficients"),
        "reversed": (STAGES.format(row="K[n][::-1]", stage=CROSS), "reverse order"),
        "new f": (
            STAGES.format(row="K[n]", stage="f = f + k * late; g = k * f + late"),
            "the old one",
        ),
    },
    "noise": {
        "each alone": (
            NOISE.format(points=8000, density="density + 1 / abs(A) ** 2", span=2),
            "must also pass",
        ),
        "through its own zeros": (
            NOISE.format(points=8000, density="(density + 1) * abs(B / A) ** 2", span=2),
            "never meets them",
        ),
        "half a step": (NOISE.format(points=8000, density=THROUGH, span=1), "size of a step"),
        "too coarse": (NOISE.format(points=200, density=THROUGH, span=2), "died away"),
    },
    "chips": {
        "swapped": (faults("wrapping", "round-off", "saturation", "coefficients"), "ever jump"),
        "late": (faults("saturation", "round-off", "wrapping", "delay"), "shifting its output"),
    },
    "notch": {
        "too narrow": (NOTCH.format(r=0.997), "misses the null"),
        "too wide": (NOTCH.format(r=0.9), "the gain at"),
        "not rounded": (NOTCH.format(r=0.97).replace("round", ""), "multiple of 1/256"),
    },
    "headroom": {
        "output only": (
            GAIN + "return 1 / np.abs(dsp.TransferFunction(b, a).filter(x)).max()",
            "what the delays hold",
        ),
        "delays only": (
            GAIN + "return 1 / np.abs(dsp.TransferFunction(1, a).filter(x)).max()",
            "the output is the largest",
        ),
        "not the input": (
            GAIN
            + """w = dsp.difference_equation([1], a, x)
    return 1 / max(max(abs(v)) for v in (w, np.convolve(w, b)[: len(x)]))""",
            "the input is the largest",
        ),
        "for any input": (
            GAIN
            + """f = dsp.impulse_response(dsp.TransferFunction(1, a), 999)
    return 1 / np.abs(f).sum() / np.abs(x).max()""",
            "wastes range",
        ),
    },
}
