"""Answers to the DFT assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.dft import chord_of

MYSTERIES = {
    "dft-chord": lambda: chord_of(-0.35, [(264, 0.8, 0.5), (328, 1.3, 2.4), (792, 0.06, -1.9)])
}

BINS = "frequencies = [1000, -7600, -40]\nmissing = [2 - 1j, 1 + 2j]\nenergy = 5\n"
CHORD = """constant = -0.35
tone_hz = (264, 328, 792)
tone_amplitudes = [0.8, 1.3, 0.06]
tone_phases = [0.5, 2.4, -1.9]
"""
DELAY = "def delay(x, d):\n    N, X = len(x), np.fft.fft(x)\n    "
TUNER = "def strongest_hz(x, fs):\n    "
WRAP = "circular = [8, 1, 7, -1]\nspoilt = [0, 19]\nblocks = 26\n"
PROBE = "def probe(N):\n    "
PHASES = """X = np.exp(1j * phases)
    X[0] = 1
    X[-1] = X[-1] if N % 2 else 1
    x = np.fft.irfft(X, N)
    return x / np.abs(x).max()"""
STREAM = """def process(block, h, memory):
    N = len(block) + len(h) - 1
    y = np.fft.ifft(np.fft.fft(block, N) * np.fft.fft(h, N)).real
    """

RIGHT = {
    "bins": {
        "through the samples": """frequencies = np.fft.fftfreq(400, 1 / 16000)[[25, 210, 399]]
x = np.fft.irfft([3, 1 - 2j, 2 - 1j, -1])
missing, energy = np.fft.fft(x)[[2, 5]], x @ x""",
    },
    "chord": {"read to two decimals": CHORD},
    "delay": {
        "loops and a list": DELAY
        + """turns = [k if k <= N / 2 else k - N for k in range(N)]
    return [sum(X[k] * np.exp(2j * np.pi * k * (n - d) / N) for k in turns).real / N
            for n in range(N)]""",
        "half the spectrum": DELAY
        + """k = np.arange(N // 2 + 1)
    return np.fft.irfft(X[k] * np.exp(-2j * np.pi * k * d / N), N)""",
    },
    "tuner": {
        "coarse, then the DTFT": TUNER
        + """step = fs / (8 * len(x))
    rough = np.argmax(np.abs(np.fft.rfft(x, 8 * len(x)))) * step
    f = np.arange(rough - step, rough + step, 0.1)
    return f[np.argmax(np.abs(dsp.dtft(x, f, fs)))]""",
    },
    "wrap": {
        "by the library": """circular = dsp.circular_convolve([2, -1, 3, 1], [1, 0, 2])
spoilt, blocks = (0, 340 - 320 - 1), np.ceil(10112 / 400)""",
    },
    "probe": {
        "a falling sweep": PROBE
        + "phases = 2 * np.pi * np.cumsum(np.arange(N // 2 + 1)) * 1.9 / N\n    "
        + PHASES,
    },
    "stream": {
        "overlap-save at a power of two": """def process(block, h, memory):
    x = np.r_[np.zeros(len(h) - 1) if memory is None else memory, block]
    N = 2 ** int(np.ceil(np.log2(len(x))))
    y = np.fft.ifft(np.fft.fft(x, N) * np.fft.fft(h, N))
    return [y[len(h) - 1 : len(x)], list(x[len(block) :])]""",
    },
}

WRONG = {
    "bins": {
        "rising all the way": (BINS + "frequencies = [1000, 8400, 15960]", "second half"),
        "no sign": (BINS + "frequencies = [1000, 7600, 40]", "backwards"),
        "no conjugate": (BINS + "missing = [2 + 1j, 1 - 2j]", "phases"),
        "no 1/N": (BINS + "energy = 30", "has a factor"),
    },
    "chord": {
        "bin numbers": (CHORD + "tone_hz = [33, 41, 99]", "bin's number"),
        "one arrow": (CHORD + "tone_amplitudes = [0.4, 0.65, 0.03]", "two arrows"),
        "doubles bin 0": (CHORD + "constant = -0.7", "no mirror image"),
        "arctangent": (CHORD + "tone_phases = np.arctan(np.tan(tone_phases))", "quadrants"),
    },
    "delay": {
        "bins 0 to N - 1": (
            DELAY + "return np.fft.ifft(X * np.exp(-2j * np.pi * np.arange(N) * d / N)).real",
            "slow backward arrow",
        ),
        "sign": (
            DELAY + "return np.fft.ifft(X * np.exp(2j * np.pi * np.fft.fftfreq(N) * d)).real",
            "an advance",
        ),
        "keeps the imaginary part": (
            DELAY + "return np.fft.ifft(X * np.exp(-2j * np.pi * np.fft.fftfreq(N) * d))",
            "1 + cos(πn)",
        ),
        "library": (DELAY + "return dsp.idft(X).real", "ready-made"),
    },
    "tuner": {
        "no padding": (TUNER + "return np.argmax(abs(np.fft.rfft(x))) * fs / len(x)", "its top"),
        "refines the tallest bin": (
            TUNER
            + """k = np.argmax(np.abs(np.fft.rfft(x))) + np.linspace(-1, 1, 1001)
    return k[np.argmax(np.abs(dsp.goertzel(x, k)))] * fs / len(x)""",
            "weaker note",
        ),
        "constant": (TUNER + "return 986.5", "from the peak"),
    },
    "wrap": {
        "linear": (WRAP + "circular = [2, -1, 7, -1, 6, 2]", "linear convolution"),
        "cut off": (WRAP + "circular = [2, -1, 7, -1]", "cut off"),
        "the end": (WRAP + "spoilt = [300, 319]", "where does it land"),
        "forgets the tail": (WRAP + "blocks = 25", "longer than the input"),
    },
    "probe": {
        "impulse": (PROBE + "return np.arange(N) == 0", "spread it out"),
        "random signs": (PROBE + "return np.random.default_rng(0).choice([-1, 1], N)", "not flat"),
        "complex chirp": (PROBE + "return np.exp(1j * np.pi * np.arange(N) ** 2 / N)", "complex"),
        "random phases": (
            PROBE + "phases = np.random.default_rng(0).uniform(0, 7, N // 2 + 1)\n    " + PHASES,
            "peaks are still too tall",
        ),
    },
    "stream": {
        "wraps": (
            STREAM + "y[: len(h) - 1] += y[len(block) :]\n    return y[: len(block)], None",
            "wrapped round",
        ),
        "forgets": (STREAM + "return y[: len(block)], None", "forgotten"),
        "a tail lasts one block": (
            STREAM
            + """out = y[: len(block)].copy()
    if memory is not None:
        out[: len(memory)] += memory[: len(out)]
    return out, y[len(block) :]""",
            "with len(h) = 12",
        ),
        "keeps everything": (
            STREAM
            + """x = block if memory is None else np.r_[memory, block]
    y = np.fft.irfft(np.fft.rfft(x, 8192) * np.fft.rfft(h, 8192))
    return y[len(x) - len(block) : len(x)], x""",
            "memory grows",
        ),
        "np.convolve": (STREAM + "return np.convolve(block, h)[: len(block)], None", "ready-made"),
    },
}
