"""Answers to the FFT assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.fft import noisy_tune, two_tones

MYSTERIES = {
    "fft-faint": lambda: two_tones(1226, 1347, -84),
    "fft-tune": lambda: noisy_tune([900, 1200, 1100, 700, 1200, 800], seed=5),
}

HAND = "pair = [-1 - 1j, 7 + 3j]\norder = [12, 25]\nmultiplications = 77824\n"
JOIN = """def join(parts):
    r, L = parts.shape
    N, m, k = r * L, np.arange(r)[:, None], np.arange(r * L)
    """
REAL = """def real_fft(x, transform):
    N, k = len(x), np.arange(len(x) // 2 + 1)
    W = np.exp(-2j * np.pi * k / N)
    """
PACKED = "Z = transform(x[::2] + 1j * x[1::2])\n    Z = np.append(Z, Z[0])\n    "
WINDOW = "def design_window(fs, gap, range_db):\n    "
SECRETS = "faint_hz, faint_db = 1345, -83\nnotes = (900, 1200, 1100, 700, 1200, 800)\n"
DENSITY = """def density(x, fs, w, hop):
    N = len(w)
    P = [abs(np.fft.rfft(w * x[n : n + N])) ** 2 for n in range(0, len(x) - N + 1, hop)]
    P = np.mean(P, axis=0) / (fs * (w @ w))
    """
HUM = "def measure_hum(x):\n    "

RIGHT = {
    "butterflies": {
        "computed": """turned = np.exp(-2j * np.pi * 2 / 8) * (2 - 4j)
pair = 3 + 1j + np.array([turned, -turned])
order = dsp.fft_stages(range(32))[0, [6, 19]]
multiplications = 3 * dsp.fft_cost(4096) + 4096""",
    },
    "join": {
        "twiddles, then small DFTs": JOIN
        + """twiddled = parts * np.exp(-2j * np.pi * m * np.arange(L) / N)
    return list((np.exp(-2j * np.pi * m * m.T / r) @ twiddled).ravel())""",
    },
    "real": {
        "reversed, from a list": REAL
        + """Z = list(transform([complex(a, b) for a, b in zip(x[::2], x[1::2])]))
    Z = np.array(Z + Z[:1])
    return ((1 - 1j * W) * Z + (1 + 1j * W) * Z[::-1].conj()) / 2""",
        "the two real bins by plain sums": REAL
        + PACKED
        + """X = ((1 - 1j * W) * Z + (1 + 1j * W) * Z[::-1].conj()) / 2
    return [x.sum(), *X[1:-1], x[::2].sum() - x[1::2].sum()]""",
    },
    "window": {
        "shape first, then length": WINDOW
        + """N = 100
    for _ in range(2):
        low, beta = 0, 15
        for _ in range(8):
            middle = (low + beta) / 2
            enough = dsp.window_lobes(dsp.window("kaiser", N, beta=middle))[1] < -range_db - 0.3
            low, beta = (low, middle) if enough else (middle, beta)
        N = int(np.hypot(np.pi, beta) / np.pi * fs / gap) + 3
    return list(dsp.window("kaiser", N, beta=beta))""",
    },
    "secrets": {"read off the pictures": SECRETS},
    "density": {
        "folds the whole spectrum": """def density(x, fs, w, hop):
    N, count = len(w), (len(x) - len(w)) // hop + 1
    P = [0] * (N // 2 + 1)
    for m in range(count):
        for k, value in enumerate(np.fft.fft(x[m * hop : m * hop + N] * w)):
            P[min(k, N - k)] += abs(value) ** 2 / (count * fs * sum(w**2))
    return P""",
    },
    "hum": {
        "the area of one periodogram": HUM
        + """f, P = dsp.periodogram(x - x.mean(), 360)
    centre = f[f > 44][np.argmax(P[f > 44])]
    return [centre, np.sqrt(2 * P[abs(f - centre) < 1.5].sum() * f[1])]""",
        "the height in short, padded segments": HUM
        + """w = np.hanning(180)
    X = np.fft.rfft(x[: len(x) // 180 * 180].reshape(-1, 180) * w, 1800)
    size = np.median(np.abs(X), axis=0)[220:330] * 2 / w.sum()
    return 44 + np.argmax(size) / 5, size.max()""",
    },
}

WRONG = {
    "butterflies": {
        "anticlockwise": (HAND + "pair = pair[::-1]", "clockwise"),
        "no twiddle": (HAND + "pair = [5 - 3j, 1 + 5j]", "needs a twiddle"),
        "three bits": (HAND + "order = [3, 25]", "leading zeros"),
        "only the FFTs": (HAND + "multiplications = 73728", "multiplied too"),
    },
    "join": {
        "the pile's twiddles": (
            JOIN + "return np.sum(np.exp(-2j * np.pi * m * k / L) * parts[:, k % L], axis=0)",
            "whole length",
        ),
        "sign": (
            JOIN + "return np.sum(np.exp(2j * np.pi * m * k / N) * parts[:, k % L], axis=0)",
            "conjugate",
        ),
        "radix 2 only": (
            JOIN + "return parts[0, k % L] + np.exp(-2j * np.pi * k / N) * parts[1, k % L]",
            "three piles",
        ),
        "np.fft": (JOIN + "return np.fft.fft(np.fft.ifft(parts).T.ravel())", "ready-made"),
    },
    "real": {
        "real and imaginary parts": (REAL + PACKED + "return Z.real + W * Z.imag", "circular fold"),
        "reverses in place of folding": (
            REAL
            + PACKED
            + "return ((1 - 1j * W) * Z + (1 + 1j * W) * np.resize(Z[-2::-1], len(Z)).conj()) / 2",
            "leaves bin 0 in its place",
        ),
        "two transforms": (
            REAL + "return transform(x[::2])[k % (N // 2)] + W * transform(x[1::2])[k % (N // 2)]",
            "one array",
        ),
        "ignores the transform": (
            REAL + PACKED + "return W[:, None] ** np.arange(N) @ x",
            "what transform returns",
        ),
        "np.fft": (REAL + PACKED + "return np.fft.rfft(x)", "ready-made"),
    },
    "window": {
        "always Hann": (WINDOW + "return dsp.window('hann', int(2 * fs / gap) + 2)", "its shape"),
        "the most range": (
            WINDOW + "return dsp.window('kaiser', int(4.6 * fs / gap) + 2, beta=14)",
            "too many",
        ),
        "constant": (WINDOW + "return dsp.window('kaiser', 100, beta=6.9)", "side lobe"),
    },
    "secrets": {
        "the loud tone": (SECRETS + "faint_hz = 1226", "loud tone"),
        "10 log of an amplitude": (SECRETS + "faint_db = -42", "20 log"),
        "in order of pitch": (SECRETS + "notes = sorted(notes)", "does not say when"),
    },
    "density": {
        "not doubled": (DENSITY + "return P", "negative frequencies"),
        "all doubled": (DENSITY + "return 2 * P", "not doubled"),
        "even lengths only": (DENSITY + "P[1:-1] *= 2\n    return P", "odd length"),
        "per sample": (DENSITY + "P[1 : (N + 1) // 2] *= 2\n    return P * fs", "per hertz"),
        "library": (DENSITY + "return dsp.welch(x, fs, N, hop, w)[1]", "ready-made"),
    },
    "hum": {
        "the highest peak": (
            HUM + "f, P = dsp.welch(x, 360, 1440)\n    return f[np.argmax(P)], P.max() ** 0.5",
            "the drift",
        ),
        "the height in one long DFT": (
            HUM
            + """size = np.abs(np.fft.rfft(x, 180000))[22000:33000] * 2 / len(x)
    return 44 + np.argmax(size) / 500, size.max()""",
            "same area",
        ),
        "constant": (HUM + "return 50.13, 0.2", "steady hum"),
    },
}
