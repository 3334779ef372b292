"""Answers to the multirate assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.multirate import unfiltered_conversion

MYSTERIES = {"multirate-converter": lambda: unfiltered_conversion(1900, 9000, 4, 5, seed=7)}


def follow(heard=1100, tones=(3700, 8300, 15700), converter=(7, 16, 7, 7000)):
    return f"heard = {heard}\ntones = {tones}\nconverter = {converter}"


STREAM = "def downsample_block(x, start, M):\n    "
STAGES = "def one_stage(h1, M1, h2, M2):\n    "
DECIMATE = "def decimate(x, h, M, convolve):\n    "
TAPS = "def decimation_taps(fs, M, keep, max_taps):\n    "
DELAY = "def delay(x, p, q):\n    "

RIGHT = {
    "follow": {"floats and arrays": follow(1.1e3, "np.array([3.7e3, 8.3e3, 15.7e3])")},
    "stream": {
        "a loop and a list": STREAM
        + "return [[v for i, v in enumerate(x) if (start + i) % M == 0], np.ceil(start / M)]",
    },
    "diagnose": {
        "read off the plot": "up_factor, down_factor = 5.0, 4\nlowest_tone = 0.031 * 11250"
    },
    "stages": {
        "zeros left at the end": STAGES
        + "return list(np.convolve(h1, np.kron(h2, np.eye(M1)[0]))), M2 * M1",
    },
    "polyphase": {
        "padded tables": DECIMATE
        + """count = -(-(len(x) + len(h) - 1) // M)
    h = np.pad(h, (0, -len(h) % M)).reshape(-1, M)
    x = np.pad(x, (M - 1, -(len(x) + M - 1) % M)).reshape(-1, M)
    return sum(convolve(h[:, k], x[:, M - 1 - k]) for k in range(M))[:count]""",
        "one product at a time": DECIMATE
        + """y = [0.0] * len(range(0, len(x) + len(h) - 1, M))
    for n in range(len(y)):
        for m in range(max(0, M * n - len(x) + 1), min(len(h), M * n + 1)):
            y[n] += convolve([h[m]], [x[M * n - m]])[0]
    return y""",
    },
    "budget": {
        "every tap, and a stronger taper": TAPS
        + """n = np.arange(max_taps) - (max_taps - 1) / 2
    return list(np.sinc(n / M) / M * np.kaiser(max_taps, 6.5))""",
        "the weakest taper that works": TAPS
        + "return dsp.resampling_filter(1, M, (max_taps - 1) // (2 * M), beta=5.7)",
    },
    "delay": {
        "one branch": DELAY
        + """branch = dsp.polyphase_split(dsp.resampling_filter(q, 1).shift(p), q)[0]
    return dsp.convolve(x, branch)[0 : len(x)]""",
        "a shifted sinc": DELAY
        + """n = np.arange(-90, 91) - p / q
    return np.convolve(x, np.sinc(n) * np.exp(-((n / 15) ** 2)), "same")""",
    },
}

WRONG = {
    "follow": {
        "modulo the rate": (follow(heard=1300), "folds"),
        "harmonics": (follow(tones=[3700, 7400, 11100]), "not harmonics"),
        "gain 1": (follow(converter=[7, 16, 1, 7000]), "inserted zeros"),
        "cutoff at pi/L": (follow(converter=[7, 16, 7, 16000]), "cannot hold"),
    },
    "stream": {
        "slices from the first": (STREAM + "return x[::M], start // M", "no multiple of M"),
        "skips the remainder": (STREAM + "return x[start % M :: M], -(-start // M)", "lies ahead"),
        "rounds towards zero": (
            STREAM + "return x[-start % M :: M], int((start + M - 1) / M)",
            "start=-7",
        ),
        "library": (
            STREAM + "y = dsp.downsample(dsp.Signal(x, start), M)\n    return y.values, y.start",
            "ready-made",
        ),
    },
    "diagnose": {
        "images only": ("up_factor, down_factor, lowest_tone = 4, 4, 350", "forgets the tone"),
        "no folding": ("up_factor, down_factor, lowest_tone = 5, 5, 1900", "may have folded"),
        "old rate": ("up_factor, down_factor, lowest_tone = 5, 4, 280", "no longer"),
    },
    "stages": {
        "no spreading": (STAGES + "return np.convolve(h1, h2), M1 * M2", "unchanged"),
        "spread by M2": (
            STAGES + "return dsp.convolve(h1, dsp.upsample(h2, M2)), M1 * M2",
            "not the second",
        ),
        "constant": (STAGES + "return [1, 2, -1, -2, 3, 6], 6", "the output for"),
    },
    "polyphase": {
        "filters first": (DECIMATE + "return convolve(x, h)[::M]", "over the budget"),
        "dealt forwards": (
            DECIMATE
            + """y = np.zeros((len(x) + len(h) - 2) // M + 1)
    for k in range(min(M, len(h), len(x))):
        part = convolve(x[k::M], h[k::M])
        y[: len(part)] += part
    return y""",
            "dealt backwards",
        ),
        "round the chip": (
            DECIMATE + "return np.fft.ifft(np.fft.fft(x, 512) * np.fft.fft(h, 512)).real"
            "[: len(x) + len(h) - 1 : M]",
            "does not go through",
        ),
        "numpy": (DECIMATE + "return np.convolve(x, h)[::M]", "ready-made"),
    },
    "budget": {
        "the default": (TAPS + "return dsp.resampling_filter(1, M)", "over the budget"),
        "no taper": (
            TAPS + "return dsp.resampling_filter(1, M, (max_taps - 1) // (2 * M), beta=0)",
            "strays",
        ),
        "too much taper": (
            TAPS + "return dsp.resampling_filter(1, M, (max_taps - 1) // (2 * M), beta=9)",
            "too blunt",
        ),
        "gain M": (
            TAPS + "return dsp.resampling_filter(M, 1, (max_taps - 1) // (2 * M), beta=6)",
            "strays",
        ),
    },
    "delay": {
        "whole samples": (DELAY + "return np.roll(x, round(p / q))", "whole samples only"),
        "straight lines": (
            DELAY + "n = np.arange(len(x))\n    return np.interp(n - p / q, n, x)",
            "too crude",
        ),
        "advance": (
            DELAY + "return dsp.downsample(dsp.resample(x, q, 1).shift(-p), q)[0 : len(x)]",
            "wrong way",
        ),
    },
}
