"""How the exercises of the DTFT assignment vary."""

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, in_words, varies


def typed(z: complex) -> str:
    """A complex number with whole parts, as one would type it."""
    real, imaginary = round(z.real), round(z.imag)
    return f"{real} {'-' if imaginary < 0 else '+'} {abs(imaginary)}j" if imaginary else str(real)


@varies("paper", practice="dtft/dtft-values")
def paper(draw: Draw) -> Version:
    x, start = [draw.sign() * size for size in draw.sample(range(1, 8), 4)], draw.integer(-3, -1)
    omega, middle = np.array([0, np.pi / 2, np.pi]), x[-start]
    X, unshifted = dsp.dtft(dsp.Signal(x, start), omega).round(), dsp.dtft(x, omega).round()
    draw.require(middle != -3 and X[2] != 0)
    values = f"[{', '.join(map(typed, X))}]"
    return Version(
        changes={
            "2, −3, 5, 1": ", ".join(map(str, x)).replace("-", "−"),
            "$n = -1$ to 2": f"$n = {start}$ to {start + 3}",
            "at n = -1": f"at n = {start}",
            "[5, -4 - 3j, -9]": values,
            "np.pi * -3": f"np.pi * {middle}",
        },
        answers={
            "X_values": Answer(X, {"minus sign": X.conj(), "first sample": unshifted}),
            "area": Answer(
                2 * np.pi * middle, {"constant in front": middle, "at time 0": 2 * np.pi * x[0]}
            ),
        },
        wrong=[{values: f"np.conj({values})"}, {f"2 * np.pi * {middle}": middle}],
        working=f"(a) Weight the samples from n = {start} on by 1, by (-j)^n and by "
        "(-1)^n, and add."
        f"\n(b) The inverse DTFT at n = 0 says that the integral is 2π x[0], and x[0] = {middle}.",
    )


# A unit of frequency, and how many of it make a cycle per sample.
FREQUENCY_UNITS = {
    "cycles per sample": 1,
    "units of the Nyquist frequency, so that 1 stands for $\\omega = \\pi$": 2,
    **{f"Hz, at a sampling rate of {fs:,} Hz": fs for fs in (100, 360, 1000, 8000)},
}


@varies("transform", count=12)
def transform(draw: Draw) -> Version:
    unit, which = draw.choice(FREQUENCY_UNITS), draw.choice(["first", "last"])
    whole, time = FREQUENCY_UNITS[unit], {"first": "start", "last": "end"}[which]
    last = which == "last"
    omega = {1: "2 * np.pi * f", 2: "np.pi * f"}.get(whole, f"2 * np.pi * f / {whole}")
    f = {1: "omega / (2 * np.pi)", 2: "omega / np.pi"}.get(whole, f"{whole} * omega / (2 * np.pi)")
    n = "end - len(x) + 1" if last else "start"
    return Version(
        changes={
            "first sample is at the time `start`": f"**{which}** sample is at the time `{time}`",
            "`omega`, in radians per sample": f"`f`, which is **in {unit}**",
            r"between $-\pi$ and $\pi$": f"between {-whole / 2:,g} and {whole / 2:,g}".replace(
                "-", "−"
            ),
            "transform(x, start, omega):": f"transform(x, {time}, f):",
            "frequency in omega": "frequency in f",
            "np.outer(omega, start +": f"np.outer({omega}, {n} +",
            "(x, 2, omega)": f"(x, {4 if last else 2}, {f})",
            "omega is in radians already, so it needs no 2π": "f must be turned into radians per "
            "sample",
            "2 * np.pi * omega\n            ),": f"{f}\n            ),"
            + '\n            "`end` is the time of the last sample": '
            "dsp.dtft(dsp.Signal(x, start=4), omega)," * last,
            ")(x, start, omega)": f")(x, start{' + length - 1' * last}, {f})",
            "(x, -1, omega.copy())": f"(x, {2 if last else -1}, {f})",
        },
        wrong=[{omega: "f"}],
        working=f"The frequencies in radians per sample are {omega}, and the first time is {n}. "
        "The matrix of exp(-jωn) has a row for each ω and a column for each n.",
    )


@varies("rules", count=12)
def rules(draw: Draw) -> Version:
    sign = draw.choice("+-")
    top, bottom = draw.choice([(1, 6), (1, 4), (1, 3), (2, 3), (3, 4), (5, 6)])
    angle = f"{f'{top} * ' * (top > 1)}np.pi / {bottom}"
    phase, multiple = f"{sign} {angle}", f"{top}" * (top > 1)
    return Version(
        changes={
            r"\cos(\omega_0 n)": rf"\cos(\omega_0 n {sign} {multiple}\pi/{bottom})",
            "cos(omega0 n)": f"cos(omega0 n {sign} {multiple}π/{bottom})",
            "return (folded_and_delayed(omega - omega0) + folded_and_delayed(omega + "
            "omega0)) / 2": (
                f"c = np.exp({sign.strip('+')}1j * {angle}) / 2\n    return c * folded_and_delayed("
                "omega - omega0) + np.conj(c) * folded_and_delayed(omega + omega0)"
            ),
            "there is only the fold and the shift": "the cosine is only a constant factor",
            "dsp.Signal([1, 0.5, -2])": f"np.cos({angle}) * dsp.Signal([1, 0.5, -2])",
            "np.cos(0.8 * n)": f"np.cos(0.8 * n {phase})",
            "0.8 * (n - 3)": f"0.8 * (n - 3) {phase}",
            "np.exp(0.8j * n)": f"np.exp(1j * (0.8 * n {phase}))",
            "omega0 * (k - m)": f"omega0 * (k - m) {phase}",
        },
        wrong=[{"np.conj(c)": "c"}],
        working="x[k - n] has the spectrum exp(-jωk) X(-ω). The cosine is c exp(jω₀n) plus its "
        "conjugate, where c holds the phase and the half. Each term slides that spectrum by ±ω₀.",
    )


@varies("tone", count=11)
def tone(draw: Draw) -> Version:
    unit, turn = draw.choice([("radians", 2 * np.pi), ("degrees", 360), ("cycles", 1)])
    wave, in_db = draw.choice(["cos", "sin"]), draw.choice([False, True])
    draw.require(unit != "radians" or wave == "sin" or in_db)
    to_radians = {"radians": "", "degrees": " * np.pi / 180", "cycles": " * 2 * np.pi"}[unit]
    to_unit = {"radians": "", "degrees": " * 180 / np.pi", "cycles": " / (2 * np.pi)"}[unit]
    given, late = round(turn / 8, 1 if unit == "radians" else 3), np.pi / 2 * (wave == "sin")
    begins, lag = 2 * np.pi * given / turn - late, 0.89317  # the visible test's filter lags so much
    sine = " / 1j" * (wave == "sin")
    size = "20 * np.log10({})" if in_db else "{}"
    result = f"{size.format('np.abs(H)')}, phase + np.angle(H{sine}){to_unit}"
    sign_test = (
        "check.that(\n            amplitude.real >= 0,\n"
        '            "an amplitude cannot be negative; a change of sign belongs in the phase",\n'
        "        )"
    )
    decibels = {
        "The amplitude must not be negative.": "Give the amplitude **in decibels**, where 0 dB is "
        "an amplitude of 1.",
        **{
            a: f"{20 * np.log10(float(a)):.5f}"
            for a in ("2.50777", "1.32080", "1.84776", "2.13174")
        },
        "abs(expected), f": "20 * np.log10(abs(expected)), f",
        sign_test: "amplitude = 10 ** (amplitude / 20)",
    }
    return Version(
        changes={
            r"The tone $\cos(2\pi f n/f_s + "
            r"\varphi)$ goes": rf"A **{'sine' if sine else 'cosine'}** "
            r"of amplitude 1, frequency `f` and phase `phase` at $n = 0$, sampled at `fs` Hz, goes",
            "steady state.": "steady state, written as a **cosine**.",
            "Phases are in radians": f"Both phases are **in {unit}**",
            "the amplitude and the phase of the tone": f"the amplitude{' in dB' * in_db} and the "
            f"phase in {unit} of the cosine",
            "np.abs(H), phase + np.angle(H)": result,
            "8000, 0.4)": f"8000, {given:g})",
            "-0.49317j": f"{begins - lag:.5f}j",
            "-0.89317j": f"{-late - lag:.5f}j",
            "1.29317j\n            ),": f"{begins + lag:.5f}j\n            ),"
            + '\n            "a sine goes in, and the result is to be a cosine": '
            f"np.exp({begins + late - lag:.5f}j)," * bool(sine),
            "np.exp(1j * phase),": f"np.exp(1j * phase{to_radians}),",
            "np.exp(1j * phase)\n": f"np.exp(1j * phase){sine}\n",
            "fs, phase), ": f"fs, phase{to_unit}), ",
            "1j * result[1]": f"1j * result[1]{to_radians}",
            ").real": ").imag" if sine else ").real",
            "1000, 0.6)": f"1000, 0.6{to_unit})",
            "1000 + phase": f"1000 + phase{to_radians}",
            **(decibels if in_db else {}),
        },
        wrong=[{f"np.angle(H{sine})": f"np.angle(np.conj(H){sine})"}],
        working="H is the DTFT of b over that of a, at ω = 2πf/fs. The tone is scaled by |H| and "
        f"its phase grows by the angle of H, here in {unit}."
        + " A sine is a cosine a quarter of a cycle late, which the division by j allows for."
        * bool(sine),
    )


def burst(seed: int) -> dsp.Signal:
    return dsp.Signal(np.random.default_rng(seed).normal(0, 0.2, 120), fs=8000)


def filtered(x: dsp.Signal, kind: str, edges: list[int], delay: int, length: int) -> dsp.Signal:
    """The taps are padded to `length`, so that the output's length does not give the delay."""
    count = 2 * delay + 1
    taps = dsp.ideal_filter(kind, edges, count, delay=delay, fs=8000) * np.hamming(count)
    return dsp.convolve(x, taps[0:length])


@varies("unknown", practice="dtft/gain-phase")
def unknown(draw: Draw) -> Version:
    kind = draw.choice(["lowpass", "highpass", "bandpass", "bandstop"])
    edges = sorted(draw.sample(range(800, 3201, 50), 2 if kind.startswith("band") else 1))
    delay = draw.choice(d for d in range(28, 49) if d != 37)
    length = 2 * delay + 1 + draw.integer(5, 20)
    draw.require(len(edges) == 1 or edges[1] - edges[0] >= 900)
    inside = {"highpass": 3700, "bandpass": sum(edges) // 10 * 5}.get(kind, 300)
    went_in = burst(draw.integer(0, 10**9))
    return Version(
        changes={
            'kind = "bandstop"': f'kind = "{kind}"',
            "np.angle(H[1]) / (2 * np.pi * f[1] / 8000)": (
                f"np.angle(H[{inside // 5 + 1}] / H[{inside // 5}]) / (2 * np.pi * 5 / 8000)"
            ),
        },
        mysteries={
            "dtft-input": went_in,
            "dtft-output": filtered(went_in, kind, edges, delay, length),
        },
        answers={
            "kind": Answer(kind),
            "edges": Answer(edges),
            "delay": Answer(delay, {"positive delay": -delay, "how much longer": length - 1}),
        },
        wrong=[f"kind, edges, delay = {kind!r}, {edges}, {length - 1}"],
        working=f"H is the output's DTFT over the input's. Its gain crosses 0.5 at "
        f"{in_words(edges)} Hz. In the passband, say at {inside} Hz, its phase has the slope "
        f"-{delay} against ω.",
    )


@varies("hum")
def hum(draw: Draw) -> Version:
    at, gain = draw.integer(4, 15), draw.choice([2, 4, 5, 10])
    response = f"abs(dsp.dtft(h, {at}, fs={{}}))".format
    return Version(
        changes={
            "a frequency response of 1, to within "
            "$10^{-6}$, at 0 Hz": f"a gain of {gain}, to within "
            f"$10^{{-6}}$, at {at} Hz, where the heartbeat is to be amplified (`fs` is "
            "at least 360)",
            "h / h.sum()": f"{gain} * h / {response('fs')}",
            "at_zero, at_hum = dsp.dtft(h, [0, 50], fs=360)": (
                f"at_beat, at_hum = np.abs(dsp.dtft(h, [{at}, 50], fs=360))"
            ),
            "at_zero - 1": f"at_beat - {gain}",
            "the response at 0 Hz is {at_zero.real:.4g}": f"the gain at {at} Hz is {{at_beat:.7g}}",
            "the response at 0 Hz is {np.sum(h).real:.4g}": (
                f"the gain at {at} Hz is {{{response(360)}:.7g}}"
            ),
            "changes size": "has the wrong size",
            "the response at 0 Hz is not 1": f"the gain at {at} Hz is not {gain}",
        },
        changes_in={
            "hum-2": {"np.sum(h) - 1": f"{response(360)} - {gain}"},
            "hum-3": {"np.sum(h) - 1": f"{response('fs')} - {gain}"},
        },
        wrong=[{response("fs"): "h.sum()"}],
        working="The taps [1, -2 cos ω, 1] remove ω, and a cascade keeps every zero. "
        f"Then divide by the gain at {at} Hz, and multiply by {gain}.",
    )


@varies("clock", practice="dtft/analog-chain")
def clock(draw: Draw) -> Version:
    fs, tenths = 1000 * draw.choice([8, 12, 14, 16, 20]), draw.integer(3, 7)
    edge = fs * tenths // 20
    passed = draw.sample(range(edge + 200, fs // 2 - 100, 100), 4)
    stopped = draw.sample(range(300, edge - 100, 100), 2)
    tones = sorted([stopped[0], passed[0], fs - passed[1], fs - stopped[1], fs + passed[2]])
    heard, folded = sorted(passed[:3]), passed[3]
    rate, speed = 2000 * draw.integer(3, 12), draw.choice([1.25, 1.5, 2.5, 3])
    cutoff, faster = rate * tenths // 20, round(speed * fs)
    draw.require(cutoff != edge)
    return Version(
        changes={
            "0.6": tenths / 10,
            "10,000": f"{fs:,}",
            "2,500, 4,000, 6,500, 9,000 and 14,200": in_words(tones),
            "1,200": f"{cutoff:,}",
            "15,000": f"{faster:,}",
            "5,400": f"{fs - folded:,}",
            "[3500, 4000, 4200]": heard,
            "1200 / 0.3": f"{cutoff} / {tenths / 20}",
            "4600 * 1.5": f"{folded} * {speed}",
            "<= 5000": f"<= {fs // 2}",
            ">= 3000": f">= {edge}",
        },
        answers={
            "heard": Answer(heard),
            "clock": Answer(rate, {"half the sampling rate": rate / 2}),
            "shifted": Answer(
                folded * speed, {"has aliased": (fs - folded) * speed, "played faster": folded}
            ),
        },
        wrong=[
            f"heard, clock, shifted = {passed[:1]}, {rate}, {folded * speed}",
            f"heard, clock, shifted = {heard}, {rate}, {(fs - folded) * speed}",
        ],
        working=f"(a) The tones land at {in_words(dsp.alias(tones, fs).round())} Hz, and "
        f"those above {edge:,} Hz pass.\n(b) The cutoff is {tenths / 20} of the rate.\n(c) The "
        f"tone lands at "
        f"{folded:,} Hz, which passes, and is played {speed} times as fast.",
    )
