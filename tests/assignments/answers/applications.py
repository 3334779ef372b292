"""Answers to the applications assignment. Each wrong one comes with words of its feedback."""

from solutions.variants.applications import synthetic_vowel

MYSTERIES = {"applications-vowel": lambda: synthetic_vowel(67, [535, 1735, 2570])}


def envelope(taps="[-0.12, 0.64]", bound="0.667", amplitude="7.07"):
    return f"taps = {taps}\nstep_bound = {bound}\njammer_amplitude = {amplitude}"


def echo(update="not talking[n]", energy="1e-6 + sum(v * v for v in line)", error="e[-1]"):
    return f"""def cancel_echo(x, d, talking, N, mu):
    h, e = [0] * N, []
    for n in range(len(x)):
        line = [x[n - k] if k <= n else 0 for k in range(N)]
        e.append(d[n] - sum(c * v for c, v in zip(h, line)))
        if {update}:
            h = [c + mu * {error} * v / ({energy}) for c, v in zip(h, line)]
    return [h, e]"""


def toy(predict_from="output", limits="np.clip(step, 0.001, 0.3)"):
    return f"""def toy_encode(x):
    output, step, codes = 0, 0.01, np.zeros(len(x))
    for n, sample in enumerate(x):
        choices = 0.9 * output + step * np.arange(-3, 4)
        i = np.abs(choices - sample).argmin()
        codes[n], output = i - 3, choices[i]
        output = {predict_from}
        step *= [1.8, 1.2, 0.95, 0.85, 0.95, 1.2, 1.8][i]
        step = {limits}
    return codes"""


def fax(test="tone > 0.6 * total", frames=12, probes="[1070, 1085, 1100, 1115, 1130]"):
    return f"""def count_beeps(x, fs):
    N = round(0.02 * fs)
    X = dsp.goertzel(x, np.array({probes}) * N / fs, segment=N)
    tone = 2 * np.abs(X).max(axis=1) ** 2 / N**2
    total = np.mean(x[: len(X) * N].reshape(-1, N) ** 2, axis=1)
    edges = np.flatnonzero(np.diff(np.r_[0, {test}, 0]))
    return np.sum(edges[1::2] - edges[::2] >= {frames})"""


def beacon(peak="abs(match[n])", sign="np.sign(match[delay])", skip="len(preamble)"):
    return f"""def read_beacon(r, preamble, code, count):
    M, P = len(code), len(preamble)
    match = [r[n : n + P] @ preamble for n in range(len(r) - P - count * M + 1)]
    delay = max(range(len(match)), key=lambda n: {peak})
    starts = delay + {skip} + M * np.arange(count)
    return [bool({sign} * r[n : n + M] @ code > 0) for n in starts]"""


HUM = "def remove_hum(measured, socket):\n    u = socket / socket.std()\n    "

RIGHT = {
    "envelope": {"rounded": envelope(taps="np.array([-0.12, 0.64])")},
    "echo": {"plain lists": echo()},
    "hum": {
        "one normalised filter on the cube": HUM
        + "return dsp.lms(u**3, measured, 8, 0.03, normalized=True).e",
        "least squares": HUM
        + """X = np.column_stack([np.roll(u**p, k) for p in (1, 3) for k in (0, 1)])
    return measured - X @ np.linalg.lstsq(X, measured)[0]""",
    },
    "toy": {"tries every code": toy()},
    "intercom": {"another mu": "intercom_bits = 7.0\nintercom_mu = 10_000"},
    "vowel": {"read from a plot": "vowel_pitch = 120\nformants = (550, 1720, 2580)"},
    "fax": {"a bank of Goertzel filters": fax()},
    "beacon": {"loops and truth values": beacon()},
}

WRONG = {
    "envelope": {
        "taps swapped": (envelope(taps="[0.64, -0.12]"), "newest sample"),
        "peak for power": (envelope(bound="0.222"), "mean of the square"),
        "no half": (envelope(amplitude="5"), "not the square"),
    },
    "echo": {
        "swapped": (echo().replace("[h, e]", "e, h"), "taps first"),
        "never stops": (echo(update="True"), "went on learning"),
        "not normalised": (echo(energy="1"), "not divided"),
        "no epsilon": (echo(energy="np.dot(line, line)"), "NaN"),
        "constant": (
            "def cancel_echo(*arguments):\n    return [0.425, 0.025], [2, -1, 10, -2.5]",
            "has 4 values",
        ),
        "library": (
            "def cancel_echo(x, d, talking, N, mu):\n    return dsp.lms(x, d, N)[::2]",
            "ready-made",
        ),
    },
    "hum": {
        "keeps the output": (HUM + "return dsp.lms(u, measured, 2, 0.01).y", "copy of the hum"),
        "no harmonic": (HUM + "return dsp.lms(u, measured, 8, 0.003).e", "harmonic still there"),
        "too slow for a harmonic near Nyquist": (
            HUM + "e = dsp.lms(u, measured, 2, 0.0015).e\n"
            "    return dsp.lms(2 * u**3 - 3 * u, e, 2, 0.0015).e",
            "at 52.6 Hz",
        ),
        "trusts the socket's level": (
            HUM + "return dsp.lms(socket**3, measured, 8, 0.012).e",
            "diverged",
        ),
    },
    "toy": {
        "predicts from the input": (toy(predict_from="sample"), "toy's own output"),
        "no floor or ceiling": (toy(limits="step"), "have parted"),
        "library": ("def toy_encode(x):\n    return dsp.adpcm_encode(x, 3) - 4", "ready-made"),
    },
    "intercom": {
        "the telephone's": ("intercom_bits, intercom_mu = 8, 255", "near zero"),
        "wasteful": ("intercom_bits, intercom_mu = 10, 1000", "Fewer will do"),
    },
    "vowel": {
        "the period": ("vowel_pitch = 67\nformants = [535, 1735, 2570]", "period in samples"),
        "the harmonics": ("vowel_pitch = 119\nformants = [478, 1791, 2627]", "not a formant"),
        "radians": ("vowel_pitch = 119\nformants = [0.42, 1.36, 2.02]", "rad/sample"),
    },
    "fax": {
        "a level": (fax(test="tone > 0.1"), "Test a ratio"),
        "one narrow probe": (fax(probes="[1100]"), "of 4 beeps"),
        "any length": (fax(frames=1), "short blips"),
        "constant": ("def count_beeps(x, fs):\n    return 2", "in speech"),
        "always one": ("def count_beeps(x, fs):\n    return 1", "after short blips"),
    },
    "beacon": {
        "ignores the sign": (beacon(sign="1"), "peak has a sign"),
        "highest peak only": (beacon(peak="match[n]"), "negative gains"),
        "one sample early": (beacon(skip="P - 1"), "the message"),
        "library": (
            "def read_beacon(r, preamble, code, count):\n    return dsp.correlate(r, preamble)",
            "ready-made",
        ),
    },
}
