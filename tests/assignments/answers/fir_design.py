"""Answers to the FIR design assignment. Each wrong one comes with words that its feedback holds."""

from solutions.variants.fir_design import broken_lowpass

MYSTERIES = {
    "fir-design-a": lambda: broken_lowpass("zeroed bins"),
    "fir-design-b": lambda: broken_lowpass("off centre"),
    "fir-design-c": lambda: broken_lowpass("no delay"),
    "fir-design-d": lambda: broken_lowpass("half cutoff"),
}


def sheet(ripple=0.35, attenuation=48.13, window="Hamming", length=105, delay=1.083):
    names = "ripple_db, attenuation_db, window_name, length, delay_ms"
    return f"{names} = {ripple}, {attenuation}, {window!r}, {length}, {delay}"


def ramp(delay="(N - 1) / 2", middle="wc**2 / (2 * np.pi)", window="np.hamming(N)"):
    return f"""def ramp_filter(N, wc):
    taps = []
    for n in range(N):
        m = n - {delay}
        if m == 0:
            taps.append({middle})
        else:
            taps.append((wc * np.sin(wc * m) / m + (np.cos(wc * m) - 1) / m**2) / np.pi)
    return list(np.array(taps) * {window})"""


def count(largest="max(abs(error))", test="value * last <= 0"):
    return f"""def alternations(error):
    count, last, limit = 0, 0, 0.99 * {largest}
    for value in error:
        if abs(value) >= limit and {test}:
            count, last = count + 1, value
    return count"""


def level(middle="r - 0.5", column="signs / W", taps="np.r_[x[:-1], x[-2::-1]]", delta="x[-1]"):
    return f"""def level_error(w, D, W):
    r = len(w) - 1
    signs = np.array([(-1) ** i for i in range(r + 1)])
    pairs = np.array([[2 * np.cos(v * ({middle} - n)) for n in range(r)] for v in w])
    x = np.linalg.inv(np.c_[pairs, {column}]) @ D
    return [list({taps}), {delta}]"""


def droop(length, desired="(f < 3300) / np.sinc(f / 8000)", weights="[1, 1.9]"):
    bands = "[(0, 3000), (3600, 4000)]"
    return f"droop_taps = dsp.remez({length}, {bands}, lambda f: {desired}, {weights}, fs=8000)"


def rescue(upper, result="np.convolve(spoilt.values, voice_taps, 'same')"):
    return f"""import warnings
with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    spec = dsp.Spec.bandpass((300, 3400), (120, {upper}), 0.5, 50, fs=16000)
    voice_taps = dsp.design_filter(spec).b
rescued = {result}"""


def window_rescue(length):
    return f"""voice_taps = dsp.windowed_fir("bandpass", {length}, (210, 3700), fs=16000)
rescued = np.convolve(spoilt.values, voice_taps, "same")"""


RIGHT = {
    "sheet": {"rounded, with a capital": sheet()},
    "ramp": {
        "a loop over the two terms": ramp(),
        "numerical integration": """def ramp_filter(N, wc):
    w = (np.arange(4000) + 0.5) * wc / 4000
    m = np.arange(N) - (N - 1) / 2
    window = 0.54 - 0.46 * np.cos(2 * np.pi * np.arange(N) / (N - 1))
    return np.cos(np.outer(m, w)) @ w * wc / 4000 / np.pi * window""",
    },
    "broken": {"a tuple": "faults = ('Zeroed bins', 'off centre', 'no delay', 'half cutoff')"},
    "count": {"a loop": count()},
    "round": {"solving for the taps themselves": level()},
    "droop": {
        "one weight for each band": droop(36),
        "a linear program of odd length": """from scipy.optimize import linprog
f = np.r_[np.linspace(0, 3000, 500), np.linspace(3600, 4000, 150)]
hold, limit = np.where(f < 3300, np.sinc(f / 8000), 1), np.where(f < 3300, 0.0057, 0.00316)
A = np.cos(np.outer(np.pi * f / 4000, np.arange(19))) * (hold / limit)[:, None]
b, e = (f < 3300) / limit, -np.ones((len(f), 1))
c = linprog([0] * 19 + [1], np.block([[A, e], [-A, e]]), np.r_[b, -b], bounds=(None, None)).x
droop_taps = list(np.r_[c[18:0:-1], 2 * c[0], c[1:19]] / 2)""",
    },
    "rescue": {
        "SciPy and plain arrays": """from scipy import signal
edges = [0, 120, 300, 3400, 3620, 8000]
voice_taps = signal.remez(177, edges, [0, 1, 0], weight=[9, 1, 9], fs=16000)
rescued = list(signal.fftconvolve(spoilt.values, voice_taps, "same"))""",
    },
}

WRONG = {
    "sheet": {
        "half the ripple": (sheet(ripple=0.17), "lowest gain to the highest"),
        "attenuation from 1": (sheet(attenuation=47.96), "passband's peak"),
        "side-lobe column": (sheet(window="blackman"), "side lobe"),
        "even length": (sheet(length=104), "gain at π"),
        "N / 2": (sheet(delay=1.094), "not at N / 2"),
    },
    "ramp": {
        "no window": (ramp(window="1"), "window is missing"),
        "zero in the middle": (ramp(middle="0"), "middle tap"),
        "half the length": (ramp(delay="N / 2"), "not at N / 2"),
        "whole delay": (ramp(delay="N // 2"), "not symmetric"),
        "constant": (
            "ramp_filter = lambda N, wc: [-0.029799, 0.069176, 0.63662, 0.069176, -0.029799]",
            "has 5 values",
        ),
        "library": (ramp(window="dsp.window('hamming', N)"), "ready-made"),
    },
    "broken": {
        "judges by the taps": (
            "faults = ['no window', 'off centre', 'no delay', 'half cutoff']",
            "higher than truncation",
        ),
        "wide in time, wide in frequency": (
            "faults = ['zeroed bins', 'off centre', 'no delay', 'double cutoff']",
            "narrower band",
        ),
    },
    "count": {
        "ignores signs": (count(test="True"), "same sign"),
        "largest value, not size": (count(largest="max(error)"), "the count for"),
        "every ripple": (count(largest="0"), "fall short"),
        "constant": ("def alternations(error):\n    return 3", "equiripple design"),
    },
    "round": {
        "whole distances": (level(middle="r - 1"), "cosines of an odd length"),
        "no weights": (level(column="signs"), "left out"),
        "weights upside down": (level(column="signs * W"), "smaller error"),
        "size of delta": (level(delta="abs(x[-1])"), "keeps its sign"),
        "inside out": (level(taps="np.r_[x[-2::-1], x[:-1]]"), "middle taps"),
    },
    "droop": {
        "flat passband": (droop(37, desired="1.0 * (f < 3300)"), "at 3000 Hz"),
        "equal weights, short": (droop(37, weights="None"), "stopband rises"),
        "equal weights, longer": (droop(41, weights="None"), "weights match"),
    },
    "rescue": {
        "the mask as it stands": (rescue(4000), "overshoots"),
        "a window": (window_rescue(311), "too many"),
        "an even length": (window_rescue(310), "half a sample"),
        "one sample late": (
            rescue(3580, result="np.roll(np.convolve(spoilt.values, voice_taps, 'same'), 1)"),
            "a sample late",
        ),
        "delay left in": (
            rescue(3580, result="dsp.TransferFunction(voice_taps).filter(spoilt)"),
            "still has the filter's delay",
        ),
    },
}
