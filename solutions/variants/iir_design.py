"""How the exercises of the IIR design assignment vary."""

import math

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, varies


def term(coefficient: int, letter: str = "") -> str:
    """A term that follows another, such as "- 2s"."""
    size = "" if letter and abs(coefficient) == 1 else abs(coefficient)
    return f"{'-' if coefficient < 0 else '+'} {size}{letter}"


def rounded(numbers: np.ndarray) -> list[float]:
    return [float(f"{number:.7g}") + 0.0 for number in numbers]


@varies("laplace", practice="iir-design/laplace")
def laplace(draw: Draw) -> Version:
    a, b = draw.sample(range(1, 7), 2)
    backward = draw.choice([-3, -2, -1, 2, 3, 4])
    forward = 1 - backward  # the residues at s = b and at s = -a
    constant = backward * a - forward * b
    draw.require((a, b) != (3, 1) and constant)
    h = [-backward * np.exp(-b / 2), forward * np.exp(-a / 2)]
    values = f"[{-backward} * np.exp({-b / 2}), {forward} * np.exp({-a / 2})]"
    return Version(
        changes={
            "s + 7": f"s {term(constant)}",
            "s^2 + 2s - 3": f"s^2 {term(a - b, 's')} - {a * b}",
            "2/(s - 1) - 1/(s + 3)": f"{backward}/(s - {b}) {term(forward)}/(s + {a})",
            "pole at 1": f"pole at {b}",
            "[-3, 1]": [-a, b],
            "[-2 * np.exp(-0.5), -np.exp(-1.5)]": values,
        },
        answers={
            "strip": Answer([-a, b], {"root at -a": [-b, a]}),
            "h_values": Answer(
                h,
                {
                    "two-sided": [0, backward * np.exp(b / 2) + h[1]],
                    "takes a minus": np.negative(h),
                },
            ),
        },
        wrong=[{str([-a, b]): [-b, a]}, {f"[{-backward} *": f"[{backward} *"}],
        working=f"The denominator is (s + {a}) (s - {b}). A stable filter's strip holds σ = 0, so "
        "it lies between the poles. The left pole's term runs forwards in time, and the right "
        "pole's runs backwards and changes sign.",
    )


@varies("order", practice="iir-design/butterworth-order")
def order(draw: Draw) -> Version:
    fs = 1000 * draw.choice([8, 9, 12, 14, 16])
    passed = 100 * draw.integer(fs // 400, fs // 300)
    f = np.array([passed, passed + 100 * draw.integer(5, 12)])
    ripple, attenuation = draw.choice([0.1, 0.25, 0.5, 1]), 5 * draw.integer(7, 14)
    growth = np.sqrt((10 ** (attenuation / 10) - 1) / (10 ** (ripple / 10) - 1))
    draw.require(f[1] <= 0.42 * fs)

    def needed(edges: np.ndarray) -> np.ndarray:
        return np.array([F(growth) / F(edges[1] / edges[0]) for F in (np.log, np.arccosh)])

    edges = 2 * fs * np.tan(np.pi * f / fs)
    exact = needed(edges)
    orders = [math.ceil(draw.clear_of_whole(n)) for n in exact]
    draw.require(orders != [13, 7])
    return Version(
        changes={
            "10{,}000": f"{fs:,}".replace(",", "{,}"),
            "10_000": f"{fs:_}",
            "0.5 dB": f"{ripple} dB",
            "45 dB": f"{attenuation} dB",
            "3,000": f"{f[0]:,}",
            "3,700": f"{f[1]:,}",
            "[3000, 3700]": f.tolist(),
            "4.5": attenuation / 10,
            "0.05": ripple / 10,
        },
        answers={
            "edges": Answer(edges, {"aim higher": 2 * np.pi * f, "in Hz": edges / (2 * np.pi)}),
            "orders": Answer(orders, {"round up": np.floor(exact), "ratio": np.ceil(needed(f))}),
        },
        wrong=[{"np.ceil": "np.floor"}, {"np.tan": ""}],
        working=f"The prewarped edges are {edges[0]:.0f} and {edges[1]:.0f} rad/s. Between them F "
        f"must grow {growth:.1f} times, which takes orders of {exact[0]:.2f} and {exact[1]:.2f}. "
        "Round both up.",
    )


@varies("bilinear", count=9)
def bilinear(draw: Draw) -> Version:
    """Prewarp at a fixed fraction of the rate."""
    k = draw.choice([3, 4, 5, 6, 8, 10, 12, 16, 20])
    c = 2 * np.pi * 2 / k / np.tan(np.pi / k)  # in the visible test
    zero, poles = (c - 1) / (c + 1), np.array([(c - 12) / (c + 12), (c - 2) / (c + 2)])
    constant = f"2 * np.pi * fs / {k} / np.tan(np.pi / {k})"
    return Version(
        changes={
            "without prewarping": "prewarped so that the two filters have the same response at "
            f"$f_s/{k}$ Hz",
            "no root lies at $s = 2f_s$": "no root is mapped to infinity",
            "c = 2 * fs": f"c = {constant}",
            "[-0.5, 1 / 3]": rounded(poles),
            "[-2, 3]": rounded(np.sort(1 / poles)),
            "the substitution starts with 2/T, not 1/T": "that is the transform without prewarping",
            "[-5 / 7, 0]": "[-0.5, 1 / 3]",
            "0.6": f"{zero:.7g}",
            "25 / 96": f"{5 * (c + 1) / (c + 2) / (c + 12):.7g}",
            "mistakes={": "tol=1e-5,\n        mistakes={",
            "dsp.bilinear(Ha, fs)": f"dsp.bilinear(Ha, fs, fs / {k})",
            "dsp.bilinear(Ha, 1000)": f"dsp.bilinear(Ha, 1000, 1000 / {k})",
        },
        wrong=[{constant: "2 * fs"}, {"-np.ones": "np.zeros"}],
        working=f"With s = c (z - 1)/(z + 1), the frequency ω meets Ω = c tan(ω/2). Choose c so "
        f"that ω = 2π/{k} meets Ω = 2π fs/{k}.",
    )


# What h[0] is, and the share of the jump that it leaves out.
JUMPS = {
    "the value just after any jump": 0,
    "the mean of the values on the two sides of any jump": 0.5,
    "the value just before any jump, which is 0": 1,
}
SCALES = {
    "T": "$h[n] = T\\,h_a(nT)$",
    "1": "$h[n] = h_a(nT)$, with no factor $T$",
    "c": "$h[n] = c\\,h_a(nT)$, with $c$ such that the two filters have the same gain at DC "
    "(they are stable, and that gain is not 0)",
}


@varies("impulse", count=8)
def impulse(draw: Draw) -> Version:
    """Books differ in the scale of an impulse-invariant design, and in its first sample."""
    jump, scale = draw.choice(JUMPS), draw.choice(SCALES)
    lost = JUMPS[jump]
    draw.require((lost, scale) != (0, "T"))
    residues, moved = np.array([3, -1]), np.exp(np.array([-2, -5]) / 10)

    def response(poles: np.ndarray, scale: str) -> list[float]:
        h = poles ** np.arange(4)[:, None] @ residues - [2 * lost, 0, 0, 0]
        at_dc = np.sum(residues / (1 - poles)) - 2 * lost
        return rounded(h * {"T": 0.1, "1": 1, "c": 1.3 / at_dc}[scale])

    step, indent = " / fs" * (scale == "T"), "\n" + " " * 16
    solution = ["a = np.poly(moved)"]
    expected = [f"expected = dsp.inverse_laplace(Ha, np.arange(30) / fs){step}"]
    if lost:
        solution.append(f"b = np.append(b, 0) - {'0.5 * ' * (lost < 1)}np.sum(residues){step} * a")
        expected.append(f"expected = expected * np.r_[{1 - lost}, np.ones(29)]")
    if scale == "c":
        solution.append("b = b * np.sum(-residues / poles) * np.sum(a) / np.sum(b)")
        expected.append(
            "expected = expected * Ha(0) / "
            f"np.sum(terms.residues * (1 / (1 - np.exp(terms.poles / fs)) - {lost}))"
        )
    slip = {
        "T": "that is ha(nT) itself, so the gain is fs times too high",
        "1": "this version of the method has no factor T",
        "c": "the factor T matches the gains at DC only roughly",
    }[scale]
    slips = {
        "2 1.849662 1.643081 1.423305": response(moved, "1" if scale == "T" else "T"),
        "0.2 0.039927 0.005490 0.000744": response(moved**10, scale),
        "0.2 -0.184966 0.164308 -0.142330": response(-moved, scale),
    }
    return Version(
        changes={
            "$h[n] = T\\,h_a(nT)$, where $h[0]$ takes the value just after any jump": (
                f"{SCALES[scale]}. Here $T = 1/f_s$, and $h[0]$ is made from {jump}"
            ),
            "is T ha(nT)": "is made from samples of ha",
            "r / fs": f"r{step}",
            "return np.atleast_1d(b).real, np.poly(moved).real": "\n    ".join(
                [*solution, "return np.atleast_1d(b).real, a.real"]
            ),
            "[0.2, 0.184966, 0.164308, 0.142330]": response(moved, scale),
            "that is ha(nT) itself, so the gain is fs times too high": slip,
            **{
                f"[{indent}{f',{indent}'.join(old.split())},{indent[:-4]}]": new
                for old, new in slips.items()
            },
            "expected = dsp.inverse_laplace(Ha, np.arange(30) / fs) / fs": "\n        ".join(
                expected
            ),
        },
        wrong=[
            {"poles / fs": "poles"},
            {"np.sum(residues)": "0"} if lost else {"= np.exp": "= -np.exp"},
        ],
        working="Sampling r exp(p t) gives r / (1 - exp(p T)/z). Add these over a common "
        "denominator."
        + f" The jump is the sum of the residues: h[0] loses {lost:.0%} of it." * bool(lost)
        + " Then scale H(1) to Ha(0), the sum of -r/p." * (scale == "c"),
    )


def notched(family: str, order: int, edge: int) -> dsp.Signal:
    """The impulse response of a Chebyshev II or an elliptic lowpass."""
    ripple = 0.2 if family == "elliptic" else None
    H = dsp.iir_filter(family, order, "lowpass", edge, ripple, 45, fs=8000)
    return dsp.Signal(dsp.impulse_response(H, 600), fs=8000)


def not_prewarped(family: str, order: int, cutoff: int) -> dsp.Signal:
    """That of a Butterworth or a Chebyshev I lowpass whose analog 3 dB point was `cutoff`."""
    prototype, half_power = dsp.analog_prototype("butterworth", order), 1
    if family == "chebyshev1":
        prototype = dsp.analog_prototype(family, order, 0.3)
        half_power = np.cosh(np.arccosh((10**0.03 - 1) ** -0.5) / order)
    analog = dsp.band_transform(prototype, "lowpass", 2 * np.pi * cutoff / half_power)
    return dsp.Signal(dsp.impulse_response(dsp.bilinear(analog, 8000), 600), fs=8000)


@varies("unlabelled", practice="iir-design/name-family")
def unlabelled(draw: Draw) -> Version:
    families = [draw.choice(["chebyshev2", "elliptic"]) for _ in range(2)]
    families.append(draw.choice(["butterworth", "chebyshev1"]))
    orders, intended = draw.sample(range(3, 7), 2), 100 * draw.integer(20, 34)
    draw.require(orders != [6, 5] and intended != 2600)
    first, second = (
        notched(family, n, 100 * (draw.integer(10, 14) + 6 * (family == "chebyshev2")))
        for family, n in zip(families, orders, strict=False)
    )

    def warped(f: float) -> float:
        return float(8000 / np.pi * np.arctan(np.pi * f / 8000))

    landed, notches = warped(intended), [n // 2 for n in orders]
    return Version(
        changes={
            '["chebyshev2", "elliptic", "butterworth"]': families,
            "[6, 5]  # three notches; two notches and a zero at fs/2": orders,
        },
        mysteries={
            "iir-design-first": first,
            "iir-design-second": second,
            "iir-design-third": not_prewarped(families[2], draw.integer(4, 5), intended),
        },
        answers={
            "families": Answer(families),
            "first_orders": Answer(orders, {"twin": notches, "at fs/2": [n ^ 1 for n in orders]}),
            "intended": Answer(intended, {"landed": landed, "second time": warped(landed)}),
        },
        wrong=[{str(orders): notches}, {"np.tan": ""}],
        working="(a) Notches in the stopband mean Chebyshev II, or elliptic if the passband "
        "ripples too. Without them it is Butterworth, or Chebyshev I if the passband ripples.\n"
        f"(b) The notches below fs/2 number {notches[0]} and {notches[1]}. Each is two zeros, and "
        f"a gain of 0 at fs/2 is one more.\n(c) The 3 dB point is at {landed:.0f} Hz, which is "
        f"where {intended} Hz lands.",
    )


# Other ways to give a pole pair's damping: the name, its meaning, and its value from Q and w.
DAMPINGS = {
    "zeta": ("the damping ratio `zeta`, $\\zeta = 1/(2Q)$", "1 / (2 * {Q})", "1 / (2 * zeta)"),
    "B": ("the bandwidth `B` in rad/s, $B = \\Omega_0/Q$", "{w} / {Q}", "Omega0 / B"),
    "sigma": (
        "the decay rate `sigma` in 1/s, $\\sigma = \\Omega_0/(2Q)$",
        "{w} / (2 * {Q})",
        "Omega0 / (2 * sigma)",
    ),
    "tau": (
        "the decay time `tau` in seconds, $\\tau = 2Q/\\Omega_0$",
        "2 * {Q} / ({w})",
        "Omega0 * tau / 2",
    ),
}


@varies("circuit", count=8)
def circuit(draw: Draw) -> Version:
    name, in_hertz = draw.choice(DAMPINGS), draw.choice([True, False])
    described, value, quality = DAMPINGS[name]
    frequency, unit = ("f0", r"Hz, $f_0 = \Omega_0/2\pi$") if in_hertz else ("Omega0", "rad/s")

    def call(f0: object, Q: object) -> str:
        w = f"2 * np.pi * {f0}"
        return f"unity_gain_stage({f0 if in_hertz else w}, {value.format(w=w, Q=Q)},"

    return Version(
        changes={
            "`f0` in Hz, the quality `Q`, and": f"`{frequency}` in {unit}; {described}; and",
            "def unity_gain_stage(f0, Q,": f"def unity_gain_stage({frequency}, {name},",
            "Omega0 = 2 * np.pi * f0": "Omega0 = 2 * np.pi * f0\n    " * in_hertz
            + f"Q = {quality}",
            "unity_gain_stage(1000, 1.5,": call(1000, 1.5),
            "(unity_gain_stage(f0, Q,": "(" + call("f0", "Q"),
            "unity_gain_stage(800, Q,": call(800, "Q"),
        },
        wrong=[{f"Q = {quality}": f"Q = 2 * {quality}"}, {"return None": "return total, total"}],
        working=f"Find Q from {name}. Matching the denominator to s²/Ω0² + s/(Ω0 Q) + 1 gives the "
        "sum and the product of the resistors, so they are the roots of a quadratic.",
    )


@varies("equalizer", count=12)
def equalizer(draw: Draw) -> Version:
    """Makers of equalisers differ in the level at which they measure a band's width."""
    percent = draw.choice(p for p in range(20, 81, 5) if p != 50)
    share = percent / 100
    widened = " * np.sqrt((G**2 - 1) / (A**2 - G**2 / A**2))"
    return Version(
        changes={
            r"It is $A$, half way in decibels, at two edges with $\Omega_2 - \Omega_1 = B$": "Any "
            r"gain $G$ between those is reached at two edges with $\Omega_2 - \Omega_1 = "
            r"B \sqrt{(A^2 - G^2/A^2)/(G^2 - 1)}$",
            "its two half-way edges `width` Hz apart": f"{percent} % of `gain_db`, in decibels, at "
            "two edges that are `width` Hz apart",
            "whose half-way edges are "
            "`width` Hz apart": f"`width` Hz wide at {percent} % of gain_db",
            " = B / (1 + Ω0²)": ", and t1 t2 = Ω0²",
            "B = (1 + square) * np.tan(np.pi * width / fs)": f"G = 10 ** ({share} * gain_db / 20)\n"
            f"    B = (1 + square) * np.tan(np.pi * width / fs){widened}",
            ">= 0.5": f">= {share}",
        },
        wrong=[{widened: ""}, {"(1 + square) * ": ""}],
        working=f"Find how far apart the prewarped edges must be. Then find B from the task's "
        f"formula, with the gain G that is {percent} % of gain_db in decibels.",
    )


@varies("heart")
def heart(draw: Draw) -> Version:
    low, high = draw.integer(5, 9) / 10, draw.integer(28, 44)
    # These keep the ratios of the prewarped edges, and so the orders, those of the source.
    wander = round(low / 5, 2)
    hum = math.ceil(360 / np.pi * np.arctan(1.33 * np.tan(np.pi * high / 360)))
    one_bandpass = f"dsp.Spec.bandpass(({low}, {high}), ({wander}, {hum}), 1, 45, fs=360)"
    return Version(
        changes={
            "0.2": wander,
            "1 to 45 Hz": f"{low} to {high} Hz",
            "highpass(1,": f"highpass({low},",
            "lowpass(45,": f"lowpass({high},",
            "(1, 45,": f"({low}, {high},",
            "58": hum,
        },
        wrong=[{"wander * hum": f'dsp.design_filter({one_bandpass}, "elliptic")'}],
        working=f"The edge from {wander} to {low} Hz takes an elliptic highpass of order 2, and "
        f"the one from {high} to {hum} Hz an elliptic lowpass of order 6.",
    )
