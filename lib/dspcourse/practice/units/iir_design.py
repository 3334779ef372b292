"""Analog filters, and the digital filters that are made from them."""

import math
from functools import cache

import numpy as np

from dspcourse._arguments import Array
from dspcourse.design.prototypes import analog_prototype
from dspcourse.practice import (
    PI,
    Choice,
    Draw,
    Exact,
    Figure,
    Function,
    Interval,
    J,
    Number,
    Panel,
    Problem,
    Ratio,
    Set,
    Values,
    kind,
    yes_or_no,
)
from dspcourse.practice.algebra import evaluate
from dspcourse.practice.exact import cis, sqrt
from dspcourse.practice.latex import (
    aligned,
    decimal,
    display,
    frac,
    hertz,
    listed,
    polynomial,
    product,
    shifted,
    terms,
    total,
)

ACOSH = r"\operatorname{acosh}"
SALLEN_KEY = r"H_a(s) = \frac{K}{(RCs)^2 + (3 - K)\,RCs + 1}"
BILINEAR = r"s = \frac{2}{T}\, \frac{1 - z^{-1}}{1 + z^{-1}}"
FORMULAS = {
    "Laplace pair": r"e^{pt} u(t) \leftrightarrow \frac{1}{s - p}, \quad "
    r"\operatorname{Re}(s) > \operatorname{Re}(p)",
    "Loss in dB": r"\varepsilon_p = \sqrt{10^{R_p/10} - 1}, \quad "
    r"\varepsilon_s = \sqrt{10^{A_s/10} - 1}",
    "Butterworth": r"|H_a(j\Omega)|^2 = \frac{1}{1 + (\Omega/\Omega_c)^{2N}}, \quad "
    r"N \ge \frac{\log(\varepsilon_s/\varepsilon_p)}{\log(\Omega_s/\Omega_p)}",
    "Chebyshev order": rf"N \ge \frac{{{ACOSH}(\varepsilon_s/\varepsilon_p)}}"
    rf"{{{ACOSH}(\Omega_s/\Omega_p)}}",
    "Lowpass to bandpass": r"s \to \frac{s^2 + \Omega_1\Omega_2}{(\Omega_2 - \Omega_1)\, s}",
    "A pair of poles": r"s^2 + \frac{\Omega_0}{Q}\, s + \Omega_0^2",
    "Impulse invariance": r"\frac{r}{s - p} \to \frac{T r}{1 - e^{pT} z^{-1}}",
    "Bilinear transform": BILINEAR,
    "Prewarping": r"\Omega = \frac{2}{T} \tan\frac{\omega}{2}",
}
# By whether the passband and the stopband ripple: the family's name, and the library's for it.
FAMILIES = {
    (False, False): ("Butterworth", "butterworth"),
    (True, False): ("Chebyshev I", "chebyshev1"),
    (False, True): ("Chebyshev II", "chebyshev2"),
    (True, True): ("elliptic", "elliptic"),
}


@kind("iir-design/laplace", lesson="21", minutes=6)
def laplace(draw: Draw) -> Problem:
    """A stable two-sided impulse response."""
    p, q, r1, r2 = -draw.integer(1, 4), draw.integer(1, 4), draw.nonzero(3), draw.nonzero(3)
    draw.require(p != -q)
    b, a = [r1 + r2, -r1 * q - r2 * p], [1, -p - q, p * q]
    left, right = shifted("s", -p), shifted("s", -q)
    fractions = total(f"{'-' * (r < 0)}{frac(abs(r), s)}" for r, s in ((r1, left), (r2, right)))
    areas = [Exact(-r1, p), Exact(-r2, q)]
    return Problem(
        given={"b": b, "a": a},
        question="A stable analog filter, which need not be causal, has the transfer function"
        + display(f"H_a(s) = {Ratio(b, a, 's')}.")
        + "Its impulse response is $A e^{pt}$ for $t > 0$, and $B e^{qt}$ for $t < 0$.",
        parts=[
            Interval(
                r"The region of convergence, as bounds on $\operatorname{Re}(s)$",
                (p, q),
                {
                    "That region gives the causal filter. A stable one needs the imaginary axis.": (
                        q,
                        math.inf,
                    ),
                    "The factor $s + a$ has its root at $-a$.": (-q, -p),
                },
                variable="Re(s)",
            ),
            Values(
                "The two weights $A$ and $B$",
                [r1, -r2],
                {
                    "A pole to the right of the region gives $-r e^{qt}$ for $t < 0$. Mind the "
                    "minus sign.": [r1, r2],
                    "The pole to the left of the region gives the part for $t > 0$.": (
                        [r2, -r1] if r1 != r2 else None
                    ),
                },
            ),
        ],
        hints=[
            "Factor the denominator. A stable filter's region of convergence holds the imaginary "
            "axis.",
            "Expand in partial fractions. A term $r/(s - p)$ is $r e^{pt}$ for $t > 0$ if its pole "
            "is left of the region, and $-r e^{pt}$ for $t < 0$ if it is right of it.",
        ],
        method="Choose the strip that holds the imaginary axis, and invert each partial fraction.",
        steps=[
            f"The denominator is $({left})({right})$, so the poles are ${p}$ and ${q}$. The strip "
            rf"that holds the imaginary axis is ${p} < \operatorname{{Re}}(s) < {q}$.",
            "Cover up each factor, and put its pole into the rest. The residues are "
            f"${frac(b[0] * p + b[1], p - q)} = {r1}$ and ${frac(b[0] * q + b[1], q - p)} = {r2}$:"
            + display(f"H_a(s) = {fractions}."),
            f"The pole at ${p}$ is left of the strip, so $A = {r1}$. The pole at ${q}$ is right of "
            f"it, so its residue changes sign: $B = {-r2}$.",
        ],
        check=f"The area under the impulse response is ${frac('A', -p)} + {frac('B', q)} "
        f"= {total(areas)} = {sum(areas)}$, and $H_a(0) = {Exact(b[1], a[2])}$.",
    )


def _order(draw: Draw, chebyshev: bool) -> Problem:
    """The order of a Butterworth or a Chebyshev filter: they differ in log against acosh."""
    Rp, As = draw.choice([0.5, 1, 2]), draw.choice(range(20, 61, 5))
    fp, ratio = draw.choice([200, 500, 1000, 2000, 4000]), draw.choice([1.5, 2, 2.5, 3, 4])
    fstop = round(fp * ratio)
    ep, es = (math.sqrt(10 ** (dB / 10) - 1) for dB in (Rp, As))
    F, name = (math.acosh, ACOSH) if chebyshev else (math.log10, r"\log_{10}")
    least = draw.clear_of_whole(F(es / ep) / F(ratio))
    N = math.ceil(least)

    def loss(order: int) -> str:
        growth = math.cosh(order * math.acosh(ratio)) if chebyshev else ratio**order
        return decimal(10 * math.log10(1 + (ep * growth) ** 2), 3)

    slips = {N - 1: r"That is too low. Divide by $\varepsilon_p$, and round the bound up."}
    slips[math.ceil(F((es / ep) ** 2) / F(ratio))] = (
        r"Each $\varepsilon$ is a square root. That is the order for their squares."
    )
    if chebyshev:
        slips.setdefault(
            math.ceil(math.log(es / ep, ratio)),
            "That is the order of a Butterworth filter. Use acosh in place of the logarithm.",
        )
    growth = rf"\cosh(N {ACOSH}(f/f_p))" if chebyshev else "(f/f_p)^N"
    return Problem(
        given={"Rp": Rp, "As": As, "fp": fp, "fstop": fstop},
        question=f"An analog {'Chebyshev type I' if chebyshev else 'Butterworth'} lowpass filter, "
        f"with a peak gain of 1, may lose at most $R_p = {Rp}$ dB up to {hertz(fp)}. It must lose "
        f"at least $A_s = {As}$ dB from {hertz(fstop)} on."
        + rf" You may use ${ACOSH}\, x = \ln\left(x + \sqrt{{x^2 - 1}}\right)$."
        * chebyshev,
        parts=[Number("The lowest order $N$", N, {why: n for n, why in slips.items() if n != N})],
        hints=[
            "Write the squared magnitude as $1/(1 + F^2)$. How large may $F$ be at the passband "
            "edge, and how large must it be at the stopband edge?",
            r"A loss of $L$ dB means $F = \varepsilon = \sqrt{10^{L/10} - 1}$.",
            rf"Above the passband edge $f_p$, $F = \varepsilon_p {growth}$.",
        ],
        method=r"In $1/(1 + F^2)$, make $F$ grow from $\varepsilon_p$ to $\varepsilon_s$ between "
        "the edges.",
        steps=[
            r"Turn the two losses into values of $F$:"
            + aligned(
                rf"\varepsilon_p = \sqrt{{10^{{{decimal(Rp / 10)}}} - 1}} = {decimal(ep)},",
                rf"\varepsilon_s = \sqrt{{10^{{{decimal(As / 10)}}} - 1}} = {decimal(es)}.",
            ),
            rf"So $F$ must grow by $\varepsilon_s/\varepsilon_p = {decimal(es / ep)}$, while the "
            f"frequency grows by ${fstop}/{fp} = {ratio}$.",
            f"It grows as ${growth}$, so"
            + display(
                rf"N \ge {frac(f'{name}({decimal(es / ep)})', f'{name}({ratio})')} = "
                f"{frac(F(es / ep), F(ratio))} = {decimal(least, 3)}."
            )
            + f"Round up to $N = {N}$.",
        ],
        check=f"With exactly {Rp} dB at the passband edge, order {N} loses {loss(N)} dB at "
        f"{hertz(fstop)}, which is enough. Order {N - 1} loses only {loss(N - 1)} dB.",
    )


@kind("iir-design/butterworth-order", lesson="21b", minutes=4)
def butterworth_order(draw: Draw) -> Problem:
    """Order of a Butterworth filter."""
    return _order(draw, chebyshev=False)


@kind("iir-design/butterworth-poles", lesson="21b", minutes=5)
def butterworth_poles(draw: Draw) -> Problem:
    """Poles of a Butterworth filter."""
    N, W = draw.integer(2, 3), draw.choice([*range(2, 11), 20])
    angles = [3 * PI / 4] if N == 2 else [2 * PI / 3, PI]
    pair = W * cis(angles[0])
    poles = [pair, pair.conjugate(), *[Exact(-W)] * (N - 2)]
    quadratic = [Exact(1), -2 * pair.real, Exact(W**2)]
    a = quadratic if N == 2 else [Exact(c) for c in (1, 2 * W, 2 * W**2, W**3)]
    H, at_edge = Ratio([W**N], a, "s"), evaluate(a[::-1], J * W)
    unstable = "Those poles are in the right half-plane. They belong to $H_a(-s)$."
    return Problem(
        given={"N": N, "W": W},
        question=f"A causal, stable Butterworth lowpass filter of order {N} has the gain 1 at "
        rf"$\Omega = 0$, and is 3 dB down at $\Omega_c = {W}$ rad/s.",
        parts=[
            Set(
                f"Its {N} poles",
                poles,
                {
                    unstable: [-p for p in poles],
                    r"Those are the prototype's poles. Multiply them by $\Omega_c$.": [
                        p / W for p in poles
                    ],
                },
            ),
            Function(
                "The transfer function $H_a(s)$",
                H,
                {
                    unstable: Ratio(
                        [W**N], [c * (-1) ** k for k, c in enumerate(a[::-1])][::-1], "s"
                    ),
                    "The numerator must make the gain 1 at $s = 0$.": Ratio([1], a, "s"),
                },
            ),
        ],
        hints=[
            r"The $2N$ poles of $H_a(s) H_a(-s)$ are evenly spaced on a circle of radius "
            r"$\Omega_c$, symmetric about both axes, with none on the imaginary axis.",
            "Keep those in the left half-plane. A conjugate pair gives "
            r"$s^2 - 2\operatorname{Re}(p)\, s + |p|^2$.",
        ],
        method="Place the poles on the left half of a circle, and multiply out.",
        steps=[
            rf"The poles of $H_a(s) H_a(-s)$ lie ${PI / N}$ apart on the circle of radius {W}. "
            rf"Those on the left have the angles $\pm {listed(angles)}$, so they are"
            + display(listed(poles) + "."),
            r"The conjugate pair gives $s^2 - 2\operatorname{Re}(p)\, s + |p|^2 = "
            f"{polynomial(quadratic, 's')}$."
            + f" Multiply that by $s + {W}$ for the real pole."
            * (N == 3),
            "For a gain of 1 at $s = 0$, the numerator equals the constant term:"
            + display(f"H_a(s) = {H}."),
        ],
        check=f"At $s = {J * W}$ the denominator is ${at_edge}$, so the squared magnitude is "
        f"${W ** (2 * N)}/{at_edge * at_edge.conjugate()} = "
        f"{W ** (2 * N) / (at_edge * at_edge.conjugate())}$, which is 3 dB down.",
    )


@kind("iir-design/chebyshev-order", lesson="21b", minutes=5)
def chebyshev_order(draw: Draw) -> Problem:
    """Order of a Chebyshev filter."""
    return _order(draw, chebyshev=True)


@cache
def _prototype_response(family: str, N: int, Rp: int, As: int) -> tuple[Array, Array]:
    """Frequencies, with the 3 dB point at 1, and a prototype's magnitude response at them."""
    H = analog_prototype(family, N, Rp, As)
    Omega = np.linspace(0, 7, 2801)
    magnitude = np.abs(H(1j * Omega))
    return Omega / Omega[magnitude > 0.707][-1], magnitude


@kind("iir-design/name-family", lesson="21b", minutes=2)
def name_family(draw: Draw) -> Problem:
    """Naming a filter's family."""
    ripples = in_pass, in_stop = draw.choice(FAMILIES)
    N, Rp, As = draw.integer(3, 5), draw.integer(1, 2), draw.choice([30, 35, 40])
    edge, (name, family) = draw.choice([1, 2, 5, 10]), FAMILIES[ripples]
    f, magnitude = _prototype_response(family, N, Rp, As)
    near = Panel("f (kHz)", "magnitude", (0, 1.2 * edge), (0.6, 1.05), "passband")
    whole = Panel("f (kHz)", "magnitude (dB)", (0, 6 * edge), (-90, 5), "whole response")
    near.line(edge * f, magnitude, lw=2)
    whole.line(edge * f, 20 * np.log10(magnitude + 1e-9), lw=2)
    passband = (
        f"goes up and down between 1 and {decimal(10 ** (-Rp / 20), 2)}"
        if in_pass
        else "starts level at 1 and never rises"
    )
    stopband = f"drops into a notch and comes back up to −{As} dB" if in_stop else "keeps falling"
    verb = {True: "ripples", False: "does not ripple"}
    return Problem(
        given={"f": f, "magnitude": magnitude, "N": N, "Rp": Rp, "As": As},
        question=f"The figure shows the magnitude response of an analog lowpass filter of order "
        f"{N}, from one of the four classical families.",
        figure=Figure(
            f"In the passband the magnitude {passband}. In the stopband it {stopband}.",
            [[near, whole]],
            2.5,
        ),
        parts=[
            Choice(
                "The family",
                [option for option, _ in FAMILIES.values()],
                name,
                {
                    "Look at the passband again: does that family ripple there?": (
                        FAMILIES[not in_pass, in_stop][0]
                    ),
                    "Look at the stopband again: does that family ripple there?": (
                        FAMILIES[in_pass, not in_stop][0]
                    ),
                    "That family does the opposite in both bands.": (
                        FAMILIES[not in_pass, not in_stop][0]
                    ),
                },
            ),
            yes_or_no(
                "Does $H_a(s)$ have zeros at finite frequencies?",
                in_stop,
                "A zero on the imaginary axis shows as a notch in the response.",
            ),
        ],
        hints=[
            "Each family is known by the bands in which it ripples.",
            "One ripples in neither band, two in one band each, and one in both.",
        ],
        method="Look for ripple in each band.",
        steps=[
            f"In the passband the magnitude {passband}, so it {verb[in_pass]} there.",
            f"In the stopband it {stopband}, so it {verb[in_stop]} there. "
            + ("Each notch is a pair of zeros." if in_stop else "There is no finite zero."),
            f"That is the {name} family.",
        ],
        check=f"An order of {N} allows {2 * (N // 2)} zeros in conjugate pairs. The number of "
        f"notches should be {N // 2}, as it is in the figure."
        if in_stop
        else f"With {N} poles and no zeros, the response should end up falling by {6 * N} dB an "
        f"octave. From {2 * edge} to {4 * edge} kHz it falls by "
        f"{round(20 * math.log10(np.interp(2, f, magnitude) / np.interp(4, f, magnitude)))} dB.",
    )


@kind("iir-design/band-transform", lesson="21c", minutes=4)
def band_transform(draw: Draw) -> Problem:
    """From a lowpass to a band filter."""
    low = draw.integer(1, 4)
    high, bandpass = draw.integer(2 * low, 10), draw.choice([True, False])
    B, square = high - low, Exact(low * high)

    def band(B: int, square: Exact, bandpass: bool) -> Ratio:
        return Ratio([B, 0] if bandpass else [1, 0, square], [1, B, square], "s")

    H, top, bottom = band(B, square, bandpass), f"s^2 + {square}", terms((B, "s"))
    rule = frac(top, bottom) if bandpass else frac(bottom, top)
    general = r"\frac{s^2 + \Omega_0^2}{Bs}" if bandpass else r"\frac{Bs}{s^2 + \Omega_0^2}"
    real, imaginary = square - low**2, J * B * low
    value = (imaginary if bandpass else real) / (real + imaginary)
    return Problem(
        given={"low": low, "high": high, "bandpass": bandpass},
        question="The lowpass prototype $1/(s + 1)$ is 3 dB down at 1 rad/s. Transform it into a "
        f"{'bandpass' if bandpass else 'bandstop'} filter of order 2 that is 3 dB down at {low} "
        f"and {high} rad/s.",
        parts=[
            Function(
                "The transfer function $H_a(s)$",
                H,
                {
                    "The centre is the geometric mean of the edges, not the arithmetic mean.": band(
                        B, Exact(low + high, 2) ** 2, bandpass
                    ),
                    "The substitution is upside down, which exchanges the passband and the "
                    "stopband.": band(B, square, not bandpass),
                },
            )
        ],
        hints=[
            r"You need the width $B = \Omega_2 - \Omega_1$ and the centre "
            r"$\Omega_0 = \sqrt{\Omega_1 \Omega_2}$.",
            f"Replace $s$ by ${general}$.",
        ],
        method=rf"Substitute $s \to {general}$ in the prototype.",
        steps=[
            f"The width is $B = {high} - {low} = {B}$, and the squared centre is "
            rf"$\Omega_0^2 = {product(low, high)} = {square}$.",
            f"Replace $s$ by ${rule}$, and multiply above and below by "
            f"${bottom if bandpass else top}$:"
            + display(f"H_a(s) = {frac(1, f'{rule} + 1')} = {H}."),
        ],
        check=f"At the lower edge $H_a({J * low}) = {value}$, whose squared magnitude is "
        f"${value * value.conjugate()}$. That is 3 dB down.",
    )


@kind("iir-design/sallen-key", lesson="21c", minutes=4)
def sallen_key(draw: Draw) -> Problem:
    """Parts for a Sallen-Key stage."""
    Q, f0 = draw.choice([2, 4, 5, 10]), draw.choice([200, 500, 1000, 2000, 3000])
    nF = draw.choice([10, 22, 47, 100])
    R, K = 1e9 / (math.tau * f0 * nF), 3 - Exact(1, Q)
    return Problem(
        given={"Q": Q, "f0": f0, "C": nF * 1e-9},
        question="A Sallen-Key lowpass stage with two equal resistors $R$, two equal capacitors "
        "$C$ and an amplifier of gain $K$ has"
        + display(SALLEN_KEY + ".")
        + rf"Its poles must be the roots of $s^2 + (\Omega_0/Q)\, s + \Omega_0^2$, with $Q = {Q}$ "
        f"and a natural frequency of {hertz(f0)}. The capacitors have {nF} nF.",
        parts=[
            Number(
                "The resistance $R$, in ohms",
                R,
                {r"$RC$ is $1/\Omega_0$, with $\Omega_0 = 2\pi f_0$ in rad/s.": math.tau * R},
                unit="Ω",
            ),
            Number(
                "The gain $K$",
                K,
                {
                    "The coefficient $3 - K$ equals $1/Q$, not $Q$.": 3 - Q,
                    "That would put the poles in the right half-plane.": 6 - K,
                    "That is $K - 1$, the ratio of the amplifier's two resistors.": K - 1,
                },
            ),
        ],
        hints=[
            "Divide the denominator by $(RC)^2$, and compare the coefficients.",
            r"That gives $\Omega_0 = 1/(RC)$ and $1/Q = 3 - K$.",
        ],
        method="Match the coefficients of the two denominators.",
        steps=[
            "Divided by $(RC)^2$, the denominator is"
            + display(r"s^2 + \frac{3 - K}{RC}\, s + \frac{1}{(RC)^2},")
            + r"so $\Omega_0 = 1/(RC)$ and $1/Q = 3 - K$.",
            r"With $\Omega_0 = 2\pi f_0$,"
            + display(
                rf"R = \frac{{1}}{{2\pi \cdot {f0} \cdot {nF} \cdot 10^{{-9}}}} = {decimal(R)}"
                r"\ \Omega."
            ),
            f"The gain is $K = 3 - {Exact(1, Q)} = {K} = {decimal(K)}$.",
        ],
        check=r"At $s = j\Omega_0$ the first and last terms of the denominator cancel. The "
        f"magnitude there is $K/(3 - K) = {decimal(K / (3 - K))}$, which is "
        f"{decimal(1 / (3 - K))} times that at 0 Hz, as $Q = {Q}$ requires.",
    )


@kind("iir-design/impulse-invariance", lesson="22", minutes=5)
def impulse_invariance(draw: Draw) -> Problem:
    """Impulse invariance."""
    ks, rs = sorted(draw.sample(range(2, 6), 2)), [2 * draw.integer(1, 3), 2 * draw.nonzero(3)]
    c, poles = [r // 2 for r in rs], [Exact(1, k) for k in ks]

    def combined(c: list[int], poles: list[Exact]) -> Ratio:
        p, q = poles
        return Ratio([sum(c), -c[0] * q - c[1] * p], [1, -p - q, p * q])

    def fractions(tops: list[int], bottoms: list[str]) -> str:
        return total("-" * (r < 0) + frac(abs(r), d) for r, d in zip(tops, bottoms, strict=True))

    H, second = combined(c, poles), c[0] * poles[0] + c[1] * poles[1]
    analog = total(terms((r, rf"e^{{-2t\ln {k}}}")) for r, k in zip(rs, ks, strict=True))
    sampled = sum(r * math.exp(-math.log(k)) for r, k in zip(rs, ks, strict=True)) / 2
    return Problem(
        given={"rs": rs, "ks": ks},
        question="Turn the causal analog filter"
        + display("H_a(s) = " + fractions(rs, [rf"s + 2\ln {k}" for k in ks]))
        + r"into a digital one by impulse invariance, with $T = 1/2$. Use $h[n] = T\, h_a(nT)$, "
        "where $h_a(0)$ is the value just after $t = 0$.",
        parts=[
            Function(
                "The transfer function $H(z)$",
                H,
                {
                    "Some books leave out the factor $T$. Here it belongs in.": combined(rs, poles),
                    "The analog poles are negative, so $e^{pT}$ is below 1.": combined(
                        c, [1 / p for p in poles]
                    ),
                    "A pole $p$ goes to $e^{pT}$, not to $e^p$.": combined(
                        c, [p**2 for p in poles]
                    ),
                },
            )
        ],
        hints=[
            "Find $h_a(t)$. Each term is an exponential, and its samples are a geometric sequence.",
            "The term $r/(s - p)$ becomes $Tr/(1 - e^{pT} z^{-1})$.",
        ],
        method="Sample each exponential, and take its z-transform.",
        steps=[
            f"For $t > 0$, the impulse response is $h_a(t) = {analog}$.",
            "At $t = n/2$ the exponentials are the $n$th powers of "
            rf"$e^{{-\ln {ks[0]}}} = {poles[0]}$ and $e^{{-\ln {ks[1]}}} = {poles[1]}$. These are "
            "the digital poles.",
            "Multiply each weight by $T = 1/2$, and transform:"
            + aligned(f"H(z) = {fractions(c, [polynomial([1, -p]) for p in poles])}", f"= {H}."),
        ],
        check=f"Long division of $H(z)$ gives $h[0] = {sum(c)}$ and $h[1] = {second}$. On a "
        rf"calculator, $T\, h_a(T) = {decimal(sampled)}$.",
    )


@kind("iir-design/bilinear", lesson="22", minutes=4)
def bilinear(draw: Draw) -> Problem:
    """The bilinear transform."""
    b, a, T = draw.integer(1, 6), draw.integer(1, 8), Exact(1, draw.choice([1, 2, 4]))
    c = 2 / T
    draw.require(a != c)

    def digital(c: Exact) -> Ratio:
        return Ratio([b / (c + a)] * 2, [1, (a - c) / (a + c)])

    H, plus, minus = digital(c), "(1 + z^{-1})", "(1 - z^{-1})"
    return Problem(
        given={"b": b, "a": a, "T": T},
        question=f"Turn $H_a(s) = {Ratio([b], [1, a], 's')}$ into a digital filter by the bilinear "
        f"transform with $T = {T}$, and no prewarping.",
        parts=[
            Function(
                "The transfer function $H(z)$",
                H,
                {
                    "The factor in the substitution is $2/T$, not $T/2$.": digital(T / 2),
                    "The factor in the substitution is $2/T$, not $1/T$.": digital(1 / T),
                    "Clearing the fraction multiplies the numerator by $1 + z^{-1}$ too.": Ratio(
                        H.b[:1], H.a
                    ),
                },
            )
        ],
        hints=[
            f"Substitute ${BILINEAR}$.",
            "Multiply the numerator and the denominator by $1 + z^{-1}$.",
        ],
        method=f"Substitute ${BILINEAR}$, and clear the fraction.",
        steps=[
            f"Here $2/T = {c}$, so"
            + display(
                "H(z) = " + frac(b, rf"{c}\, \frac{{1 - z^{{-1}}}}{{1 + z^{{-1}}}} + {a}") + "."
            ),
            "Multiply above and below by $1 + z^{-1}$:"
            + display(
                f"H(z) = {frac(terms((b, plus)), terms((c, minus), (a, plus)))} = "
                f"{Ratio([b, b], [c + a, a - c])}."
            ),
            f"Divide by {c + a}, so that the denominator starts with 1:" + display(f"H(z) = {H}."),
        ],
        check=f"The gain at zero frequency must stay $H_a(0) = {Exact(b, a)}$, and "
        f"$H(1) = {2 * b}/{2 * a}$ does. The pole $p = {-a}$ must go to "
        f"$(1 + pT/2)/(1 - pT/2) = {(1 - a * T / 2) / (1 + a * T / 2)}$, and it does.",
    )


@kind("iir-design/prewarp-design", lesson="22b", minutes=9)
def prewarp_design(draw: Draw) -> Problem:
    """A digital Butterworth filter."""
    cycles = draw.choice([Exact(1, 10), Exact(1, 8), Exact(1, 6), Exact(1, 5), Exact(1, 3)])
    fs, lowpass = draw.choice([6000, 12000, 24000, 48000]), draw.choice([True, False])
    fc, omega = int(cycles * fs), 2 * PI * cycles
    W, shape = math.tan(omega / 2), [1, 2, 1] if lowpass else [1, -2, 1]

    def denominator(W: float) -> list[float]:
        return [1 + math.sqrt(2) * W + W**2, 2 * W**2 - 2, 1 - math.sqrt(2) * W + W**2]

    def digital(W: float) -> Ratio:
        a0, a1, a2 = denominator(W)
        return Ratio([c * (W**2 if lowpass else 1) / a0 for c in shape], [1, a1 / a0, a2 / a0])

    H, a = digital(W), denominator(W)
    analog = Ratio([W**2] if lowpass else [1, 0, 0], [1, math.sqrt(2) * W, W**2], "s")
    plus, minus = "(1 + z^{-1})^2", "(1 - z^{-1})^2"
    return Problem(
        given={"fc": fc, "fs": fs, "lowpass": lowpass},
        question=f"Design a digital Butterworth {'lowpass' if lowpass else 'highpass'} filter of "
        f"order 2 by the bilinear transform. At a sampling rate of {hertz(fs)}, it must have a "
        f"peak gain of 1 and be 3 dB down at exactly {hertz(fc)}. The analog lowpass prototype is "
        f"${Ratio([1], [1, sqrt(2), 1], 's')}$.",
        parts=[
            Function(
                "The transfer function $H(z)$",
                H,
                {
                    "The edge was not prewarped, so it lands too low.": digital(float(omega) / 2),
                    r"Prewarping takes $\tan(\omega/2)$, not $\tan\omega$.": (
                        digital(math.tan(omega)) if omega < PI / 2 else None
                    ),
                },
            )
        ],
        hints=[
            r"Prewarp the edge: $\Omega_c = \frac{2}{T}\tan\frac{\omega_c}{2}$. Since $T$ cancels "
            "in the end, take $T = 2$.",
            r"Replace $s$ by $s/\Omega_c$ for a lowpass, or by $\Omega_c/s$ for a highpass.",
            "Then substitute $s = (1 - z^{-1})/(1 + z^{-1})$.",
        ],
        method="Prewarp the edge, scale the prototype to it, and apply the bilinear transform.",
        steps=[
            rf"The edge is $\omega_c = 2\pi \cdot {fc}/{fs} = {omega}$. Any $T$ will do, so take "
            rf"$T = 2$. Then $\Omega_c = \tan {omega / 2} = {decimal(W)}$.",
            "Replace $s$ in the prototype by "
            + (r"$s/\Omega_c$:" if lowpass else r"$\Omega_c/s$:")
            + display(f"H_a(s) = {analog}."),
            f"Put $s = (1 - z^{{-1}})/(1 + z^{{-1}})$, and multiply above and below by ${plus}$. "
            f"The numerator becomes ${terms((W**2, plus)) if lowpass else minus}$, and the "
            "denominator"
            + aligned(
                "&" + terms((1, minus), (math.sqrt(2) * W, "(1 - z^{-2})"), (W**2, plus)),
                rf"&\quad = {polynomial(a)}.",
            ),
            f"Divide by {decimal(a[0])}:" + display(f"H(z) = {H}."),
        ],
        check=f"The gain at $z = {1 if lowpass else -1}$ is "
        f"${decimal(abs(H(1 if lowpass else -1)))}$. At the edge the magnitude is "
        f"${decimal(abs(Ratio(H.b, H.a, 'omega')(float(omega))))}$, which is 3 dB down.",
    )
