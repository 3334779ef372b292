"""Frequency response from poles and zeros, stability tests, and phase."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from dspcourse.practice import (
    NONE,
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
    Samples,
    Set,
    Values,
    kind,
    yes_or_no,
)
from dspcourse.practice.algebra import add, evaluate, from_roots, scale
from dspcourse.practice.draws import FRACTIONS
from dspcourse.practice.exact import Value, cos
from dspcourse.practice.latex import (
    aligned,
    brackets,
    decimal,
    display,
    factor,
    frac,
    hertz,
    listed,
    polynomial,
    product,
    spoken,
    table,
    terms,
    total,
)
from dspcourse.practice.z_plane import z_plane

FORMULAS = {
    "Magnitude from poles and zeros": (
        r"|H(e^{j\omega})| = |G|\, \frac{\prod_k |e^{j\omega} - z_k|}{\prod_k |e^{j\omega} - p_k|}"
    ),
    "First-order lowpass": r"H(z) = \frac{1 - \alpha}{2}\, \frac{1 + z^{-1}}{1 - \alpha z^{-1}}",
    "First-order highpass": r"H(z) = \frac{1 + \alpha}{2}\, \frac{1 - z^{-1}}{1 - \alpha z^{-1}}",
    "Their pole": r"\alpha = \frac{1 - t}{1 + t}, \quad t = \tan(\omega_c/2)",
    "Factor of a conjugate pair": r"1 - 2r\cos\theta\, z^{-1} + r^2 z^{-2}",
    "Stability triangle": r"|a_2| < 1, \quad |a_1| < 1 + a_2",
    "Step-down recursion": r"A_{m-1}(z) = \frac{A_m(z) - K_m z^{-m} A_m(1/z)}{1 - K_m^2}",
    "Group delay of an FIR filter": (
        r"\tau_g(\omega) = \operatorname{Re} "
        r"\frac{\sum_n n\, h[n]\, e^{-j\omega n}}{\sum_n h[n]\, e^{-j\omega n}}"
    ),
    "First-order all-pass": r"H_{ap}(z) = \frac{-p^* + z^{-1}}{1 - p z^{-1}}",
}
HALF = Exact(1, 2)
OMEGA = np.linspace(0, np.pi, 241)
RADIUS = 0.9  # of the poles whose response is to be recognised


def _magnitude(peak: float, null: float) -> list[float]:
    """|H| at OMEGA, with a peak of 1, for a pair of poles and a pair of zeros at these angles."""
    z = np.exp(1j * OMEGA)
    top, bottom = z + 1 / z - 2 * np.cos(null), z + RADIUS**2 / z - 2 * RADIUS * np.cos(peak)
    size = np.abs(top / bottom)
    return list((size / size.max()).tolist())


@kind("frequency-response/match-pole-zero", lesson="15", minutes=2)
def match_pole_zero(draw: Draw) -> Problem:
    """Magnitude response from a pole-zero plot."""
    i, k = draw.sample([2, 3, 4, 6, 8, 9, 10], 2)  # the angles, in twelfths of π
    draw.require(abs(i - k) >= 3 and abs(i + k - 12) >= 3)
    letters, theta, null = draw.sample("ABCD", 4), i * PI / 12, k * PI / 12
    plots = dict(zip(letters, [(i, k), (k, i), (12 - i, 12 - k), (12 - k, 12 - i)], strict=True))
    curves = {name: _magnitude(*(np.pi * v / 12 for v in plots[name])) for name in "ABCD"}
    panels = []
    for name, curve in curves.items():
        panel = Panel("ω", "|H|" * (name == "A"), (0, np.pi), (0, 1.05), name, "pi")
        panel.xticks, panel.yticks = [0, np.pi / 2, np.pi], [0, 1]
        panel.line(OMEGA, curve, lw=1.6)
        panels.append(panel)
    poles = [cmath.rect(RADIUS, sign * float(theta)) for sign in (1, -1)]
    zeros = [cmath.rect(1, sign * float(null)) for sign in (1, -1)]
    ends = [abs((z - zeros[0]) / (z - poles[0])) ** 2 for z in (1, -1)]
    return Problem(
        given={"poles": poles, "zeros": zeros, "curves": curves},
        question="The figure shows the unit circle with the poles (×) and zeros (○) of a filter, "
        r"and four magnitude responses for $0 \le \omega \le \pi$, each scaled to a peak of 1.",
        figure=Figure(
            f"The z-plane has poles at radius {RADIUS} and the angles ±{spoken(i * PI / 12)}, "
            f"and zeros on "
            f"the unit circle at ±{spoken(k * PI / 12)}. "
            + " ".join(
                f"Plot {name} has a peak near {spoken(a * PI / 12)} and is 0 at "
                f"{spoken(b * PI / 12)}."
                for name, (a, b) in sorted(plots.items())
            ),
            [z_plane(poles, zeros), panels],
            row_height=2.2,
        ),
        parts=[
            Choice(
                "Which plot is the filter's magnitude response?",
                list("ABCD"),
                letters[0],
                {
                    "Poles and zeros are swapped. A pole raises the gain near it.": letters[1],
                    r"The frequency axis is reversed: $\omega = 0$ is the point $z = 1$, on the "
                    "right.": letters[2],
                    r"Measure each angle from $z = 1$, and remember that a zero lowers the "
                    "gain.": letters[3],
                },
            )
        ],
        hints=[
            r"As $\omega$ runs from 0 to $\pi$, the point $e^{j\omega}$ moves along the upper half "
            "of the unit circle, from 1 to $-1$.",
            "The magnitude is large where that point is close to a pole, and 0 where it meets a "
            "zero.",
        ],
        method="Follow the upper half of the unit circle, and note which roots it passes.",
        steps=[
            f"The upper pole is close to the circle at an angle of about ${theta}$, so the "
            "response has a peak near that frequency.",
            f"The upper zero is on the circle at about ${null}$, so the response is 0 there. Only "
            f"plot {letters[0]} has both.",
        ],
        check="The product of the distances to the zeros, over that to the poles, is "
        rf"${decimal(ends[0], 2)}$ at $z = 1$ and ${decimal(ends[1], 2)}$ at $z = -1$. So the "
        f"response is higher at its {'left' if ends[0] > ends[1] else 'right'} end than at the "
        f"other, as in plot {letters[0]}.",
    )


@kind("frequency-response/geometric-gain", lesson="15", minutes=6)
def geometric_gain(draw: Draw) -> Problem:
    """Magnitude response from distances."""
    x, G = draw.sign() * HALF, draw.choice([HALF, Exact(2), Exact(3)])
    poles = [x + J / 2, x - J / 2]
    zeros = sorted(k * HALF for k in draw.sample([-3, -1, 0, 1, 3], 2))
    points = [(1, 0), (0, 1), (-1, 0)]
    roots = [(zeros[0], Exact(0)), (zeros[1], Exact(0)), (x, HALF), (x, -HALF)]
    rows = [
        [(u - re.fraction) ** 2 + (v - im.fraction) ** 2 for re, im in roots] for u, v in points
    ]
    G2 = G.fraction**2
    ratios = [d[0] * d[1] / (d[2] * d[3]) for d in rows]
    gains, names = [G2 * ratio for ratio in ratios], ["0", r"\pi/2", r"\pi"]
    b, a = [G, -G * sum(zeros), G * zeros[0] * zeros[1]], [Exact(1), -2 * x, HALF]
    top, bottom = b[0] - b[2] - J * b[1], a[0] - a[2] - J * a[1]
    sizes = [side.real**2 + side.imag**2 for side in (top, bottom)]
    return Problem(
        given={"G": G, "zeros": zeros, "poles": poles},
        question="The figure shows the unit circle with the zeros (○) and the poles (×) of"
        + display(r"H(z) = G\, \frac{(z - z_1)(z - z_2)}{(z - p_1)(z - p_2)}.")
        + f"Each lies where two grid lines cross, and $G = {G}$.",
        figure=Figure(
            f"The z-plane, with zeros at {decimal(zeros[0])} and {decimal(zeros[1])}, and poles "
            f"at {decimal(x)} ± 0.5j.",
            [z_plane(poles, zeros, reach=2)],
            row_height=3.2,
        ),
        parts=[
            Values(
                r"The three values of $|H(e^{j\omega})|^2$ at $\omega = 0$, $\pi/2$ and $\pi$",
                gains,
                {
                    "The ratio is inverted: the distances to the zeros go in the numerator.": [
                        G2 / ratio for ratio in ratios
                    ],
                    "The lower pole counts too.": [
                        gain * d[3] for gain, d in zip(gains, rows, strict=True)
                    ],
                    "The constant $G$ must be squared too.": scale(G, ratios),
                    "The constant $G$ is missing.": ratios,
                },
            )
        ],
        hints=[
            "These frequencies are the points $z = 1$, $j$ and $-1$ of the unit circle.",
            "The magnitude is $|G|$ times the product of the distances to the zeros, divided by "
            "the product of the distances to the poles.",
            "Work with squared distances, from Pythagoras, and you need no square roots.",
        ],
        method="Multiply the squared distances to the zeros, and divide by those to the poles.",
        steps=[
            f"From the figure, the zeros are ${zeros[0]}$ and ${zeros[1]}$, and the poles are "
            rf"${x} \pm {J / 2}$.",
            r"The squared distances from $z = e^{j\omega}$ to each root are"
            + table(
                [r"$\omega$", "$z$", *zeros, *poles],
                *(
                    [f"${cell}$" for cell in (w, z, *map(Exact, d))]
                    for w, z, d in zip(names, ("1", "j", "-1"), rows, strict=True)
                ),
            ),
            f"With $G^2 = {G**2}$, the squared magnitudes are"
            + aligned(
                *(
                    rf"\omega = {w}: \quad & {product(G2, *d[:2])} \div "
                    f"{brackets(product(*d[2:]))} = {Exact(gain)}"
                    for w, d, gain in zip(names, rows, gains, strict=True)
                )
            ),
        ],
        check=f"Multiplied out, $H(z) = {Ratio(b, a)}$. At $z = j$ the numerator is ${top}$ and "
        f"the denominator is ${bottom}$, so the squared magnitude is "
        rf"${sizes[0]} \div {sizes[1]} = {sizes[0] / sizes[1]}$.",
    )


@kind("frequency-response/first-order", lesson="15", minutes=4)
def first_order(draw: Draw) -> Problem:
    """First-order filter from its cutoff."""
    t, s = Exact(*draw.sample(range(1, 6), 2)), draw.sign()  # the passband is at z = s
    band, zero_at = ("lowpass", r"\pi") if s > 0 else ("highpass", "0")
    alpha = (1 - t) / (1 + t)
    G, c = (1 - s * alpha) / 2, (1 - t**2) / (1 + t**2)
    H = Ratio([G, s * G], [1, -alpha])
    top, bottom = G**2 * (2 + 2 * s * c), 1 - 2 * alpha * c + alpha**2
    return Problem(
        given={"t": t, "band": band},
        question=f"Design a causal, stable {band} filter with one real pole and one zero. Its "
        rf"gain is 0 at $\omega = {zero_at}$, and $H(z) = 1$ at $z = {s}$. Its 3 dB cutoff "
        rf"$\omega_c$, where $|H|^2 = 1/2$, has $\tan(\omega_c/2) = {t}$.",
        parts=[
            Number(
                r"The pole $\alpha$",
                alpha,
                {
                    r"That is $t = \tan(\omega_c/2)$. The pole must be computed from it.": t,
                    r"That pole belongs to the cutoff $\pi - \omega_c$.": -alpha,
                    "That pole gives the same cutoff, but it is unstable.": 1 / alpha,
                },
            ),
            Function(
                "$H(z)$",
                H,
                {
                    f"Scale the filter so that $H({s}) = 1$.": Ratio([1, s], H.a),
                    r"The denominator is $1 - \alpha z^{-1}$, with a minus sign.": (
                        Ratio(H.b, [1, alpha])
                    ),
                    f"That is not a {band} filter: its zero is at the wrong end.": (
                        Ratio([1 - G, -s * (1 - G)], H.a)
                    ),
                },
            ),
        ],
        hints=[
            rf"The filter has the form $G\,({polynomial([1, s])})/(1 - \alpha z^{{-1}})$.",
            r"With $t = \tan(\omega_c/2)$, the pole is $\alpha = (1 - t)/(1 + t)$, for a lowpass "
            "and for a highpass.",
        ],
        method="Place the zero, find the pole from the cutoff, and scale.",
        steps=[
            rf"The gain is 0 at $\omega = {zero_at}$, so the zero is at $z = {-s}$:"
            + display(rf"H(z) = G\, \frac{{{polynomial([1, s])}}}{{1 - \alpha z^{{-1}}}}."),
            r"The cutoff fixes the pole. With $t = \tan(\omega_c/2)$,"
            + display(
                rf"\alpha = \frac{{1 - t}}{{1 + t}} = {frac(f'1 - {t}', f'1 + {t}')} = {alpha}."
            ),
            rf"At $z = {s}$ we need $2G \div {brackets(total([1, -s * alpha]))} = 1$, so "
            f"$G = {G}$ and" + display(f"H(z) = {H}."),
        ],
        check=rf"At the cutoff, $\cos\omega_c = (1 - t^2)/(1 + t^2) = {c}$, and so"
        + display(
            rf"|H|^2 = \frac{{G^2 (2 {'+' if s > 0 else '-'} 2\cos\omega_c)}}"
            rf"{{1 - 2\alpha\cos\omega_c + \alpha^2}} = {top} \div {bottom} = {top / bottom}."
        ),
    )


@kind("frequency-response/notch", lesson="15", minutes=7)
def notch(draw: Draw) -> Problem:
    """Notch filter by placing poles and zeros."""
    f, N = draw.choice([50, 60, 100, 120, 400, 1000]), draw.choice([3, 6])
    r = draw.choice([Exact(k - 1, k) for k in (4, 5, 8, 10)])
    omega = 2 * PI / N
    c = cos(omega)

    def scaled(b: Sequence[Value], a: Sequence[Value]) -> Ratio:
        return Ratio(scale(Exact(sum(a)) / sum(b), b), a)

    b, a = add([1, -2 * c, 1]), add([1, -2 * r * c, r**2])
    G, ends = Exact(sum(a)) / sum(b), [evaluate(side, -1) for side in (b, a)]
    return Problem(
        given={"f": f, "fs": N * f, "r": r},
        question=f"A second-order notch filter with real coefficients is to remove a tone of "
        f"{hertz(f)} from a signal sampled at {hertz(N * f)}. Its two zeros lie on the "
        f"unit circle, "
        f"and its two poles at the same angles with the radius $r = {r}$. Scale it so that "
        "$H(z) = 1$ at $z = 1$.",
        parts=[
            Number(
                r"The angle $\omega_0$ of the upper zero, in radians",
                omega,
                {
                    r"The rate $f_s$ corresponds to $2\pi$, not to $\pi$.": omega / 2,
                    r"That is $f/f_s$, in cycles per sample. Multiply it by $2\pi$.": Exact(1, N),
                },
            ),
            Function(
                "$H(z)$",
                scaled(b, a),
                {
                    r"The middle coefficient of a pair is $-2r\cos\omega_0$, with a minus sign.": (
                        scaled([1, 2 * c, 1], [1, 2 * r * c, r**2])
                    ),
                    "The last coefficient of the denominator is $r^2$, not $r$.": (
                        scaled(b, [1, a[1], r])
                    ),
                    "Scale the filter so that $H(1) = 1$.": Ratio(b, a),
                },
            ),
        ],
        hints=[
            r"A zero at $e^{j\omega_0}$ removes the frequency $\omega_0 = 2\pi f/f_s$. Real "
            "coefficients need its conjugate too.",
            r"The roots $r e^{\pm j\omega_0}$ give the factor "
            r"$1 - 2r\cos\omega_0\, z^{-1} + r^2 z^{-2}$.",
            "At $z = 1$ each polynomial is the sum of its coefficients.",
        ],
        method="Multiply out each conjugate pair, then scale at $z = 1$.",
        steps=[
            rf"The tone has $\omega_0 = 2\pi \cdot {frac(f, N * f)} = {omega}$, and "
            rf"$\cos\omega_0 = {c}$.",
            r"The zeros $e^{\pm j\omega_0}$ and the poles $r e^{\pm j\omega_0}$ give"
            + aligned(
                rf"B(z) = 1 - 2\cos\omega_0\, z^{{-1}} + z^{{-2}} = {polynomial(b)},",
                rf"A(z) = 1 - 2r\cos\omega_0\, z^{{-1}} + r^2 z^{{-2}} = {polynomial(a)}.",
            ),
            f"Here $B(1) = {sum(b)}$ and $A(1) = {sum(a)}$, so the constant is $A(1)/B(1) = {G}$:"
            + display(rf"H(z) = {G} \cdot {Ratio(b, a)}."),
        ],
        check="Far from the notch each pole nearly cancels its zero, so the gain should be near 1 "
        rf"at $\omega = \pi$ too. It is ${product(G, ends[0])} \div {ends[1]} \approx "
        f"{decimal(G * ends[0] / ends[1], 3)}$.",
    )


@kind("frequency-response/comb", lesson="15b", minutes=3)
def comb(draw: Draw) -> Problem:
    """Nulls of a comb filter."""
    L, sign, unit = draw.integer(3, 8), draw.sign(), draw.choice([25, 30, 50, 100, 250, 500, 1000])
    fs, first, parity = 2 * L * unit, int(sign > 0), "odd" if sign > 0 else "even"
    nulls, peaks = ([k * unit for k in range(start, L + 1, 2)] for start in (first, 1 - first))
    cycles = Exact(L * nulls[-1], fs)
    delayed = cos(2 * PI * cycles)
    return Problem(
        given={"L": L, "sign": sign, "fs": fs},
        question=f"The comb filter $y[n] = {terms((1, 'x[n]'), (sign, f'x[n-{L}]'))}$ runs at a "
        f"sampling rate of $f_s$ = {hertz(fs)}.",
        parts=[
            Set(
                "Every frequency from 0 to $f_s/2$, both included, at which its gain is 0, in Hz",
                nulls,
                {
                    "Those are the peaks. They are the nulls of the comb with "
                    "the other sign.": peaks,
                    "Every second one of those is a peak.": sorted(nulls + peaks),
                    "Give only the frequencies up to $f_s/2$.": range(first * unit, fs, 2 * unit),
                },
                unit="Hz",
            )
        ],
        hints=[
            rf"Write down $H(e^{{j\omega}})$. Which value of $e^{{-{L}j\omega}}$ makes it 0?",
            r"The number $e^{-j\theta}$ is 1 at even multiples of $\pi$, and $-1$ at odd ones.",
            r"Convert with $f = f_s\, \omega/(2\pi)$.",
        ],
        method=r"Solve $H(e^{j\omega}) = 0$, and convert to hertz.",
        steps=[
            f"The frequency response is ${polynomial([1, *[0] * (L - 1), sign], 'omega')}$. It is "
            rf"0 where $e^{{-{L}j\omega}} = {-sign}$, that is, where ${L}\omega = k\pi$ with $k$ "
            f"{parity}.",
            rf"In hertz that is $f = k f_s/{2 * L} = {unit}k$. Up to {hertz(fs // 2)}, "
            rf"the {parity} "
            f"$k$ give ${listed(nulls)}$ Hz.",
        ],
        check=f"At {hertz(nulls[-1])}, a delay of {L} samples is "
        rf"${L} \cdot {nulls[-1]}/{fs} = {cycles}$ periods. So $x[n-{L}] = "
        f"{terms((delayed, 'x[n]'))}$, and the two terms cancel.",
    )


@kind("frequency-response/stable-range", lesson="15b", minutes=3)
def stable_range(draw: Draw) -> Problem:
    """Range of a coefficient for stability."""
    free = draw.choice(["a_1", "a_2"])
    slips: dict[str, tuple[Value, Value | float] | None]
    if free == "a_1":
        fixed = draw.choice([*FRACTIONS, *(Exact(k, 5) for k in (-3, -2, 2, 3, 4))])
        a: list[Value | str] = [1, free, fixed]
        low, high = -1 - fixed, 1 + fixed
        slips = {"The bound is $1 + a_2$, not $1 - a_2$.": (fixed - 1, 1 - fixed)}
        working = (
            f"Here $a_2 = {fixed}$, so the first condition holds. The second is "
            f"$|a_1| < {total([1, fixed])} = {high}$."
        )
        borders = [(low, fixed, 1), (high, fixed, -1)]
    else:
        fixed = draw.sign() * Exact(*draw.choice([(1, 4), (1, 2), (3, 4), (5, 4), (3, 2), (4, 3)]))
        a, low, high = [1, fixed, free], abs(fixed) - 1, Exact(1)
        slips = {
            "The product of the poles is $a_2$, so it has an upper bound too.": (low, math.inf),
            "That is the range for complex poles. Real poles can be stable too.": (
                fixed**2 / 4,
                high,
            ),
        }
        working = (
            f"Here $|a_1| = {abs(fixed)}$, so the second condition is "
            f"$a_2 > {abs(fixed)} - 1 = {low}$. The first adds $a_2 < 1$."
        )
        borders = [(fixed, low, -1 if fixed > 0 else 1)]
    factored = [
        f"At ${free} = {a1 if free == 'a_1' else a2}$ the denominator is "
        f"${brackets(polynomial([1, -z]))}{brackets(polynomial([1, -a2 / z]))}$, with a pole on "
        f"the unit circle at $z = {z}$."
        for a1, a2, z in borders
    ]
    if free == "a_2":
        factored.append(
            "At $a_2 = 1$ the poles are a conjugate pair with the product 1, so both are on it."
        )
    return Problem(
        given={"free": free, "fixed": fixed},
        question=f"A causal filter has a real coefficient ${free}$ in"
        + display(f"H(z) = {frac(1, polynomial(a))}."),
        parts=[
            Interval(
                f"The range of ${free}$ for which it is stable",
                (low, high),
                {
                    "Coefficients between $-1$ and 1 are not the test. It is the poles that must "
                    "lie inside the unit circle.": (-1, 1),
                    **slips,
                },
                variable=free,
            )
        ],
        hints=[
            "Both poles must lie inside the unit circle. Their product is the last coefficient.",
            "A real pole leaves the circle at $z = 1$ or $z = -1$, so the denominator must stay "
            "positive at both.",
        ],
        method="Use the stability triangle of a second-order denominator.",
        steps=[
            "The roots of $1 + a_1 z^{-1} + a_2 z^{-2}$ are inside the unit circle exactly when"
            + display(r"|a_2| < 1 \quad \text{and} \quad |a_1| < 1 + a_2."),
            f"{working} So ${low} < {free} < {high}$.",
        ],
        check=" ".join(factored),
    )


@kind("frequency-response/schur-cohn", lesson="15b", minutes=8)
def schur_cohn(draw: Draw) -> Problem:
    """Schur–Cohn stability test."""
    sizes = draw.sample([(1, 2), (1, 2), (1, 3), (2, 3)], 2)
    K2, K3 = (Exact(draw.sign() * top, bottom) for top, bottom in sizes)
    stable = draw.sign() > 0
    K1 = draw.sign() * draw.choice([HALF, Exact(3, 4)] if stable else [3 * HALF, Exact(2)])
    A2 = add([1, K1 * (1 + K2), K2])
    A3 = add(A2, scale(K3, [0, *A2[::-1]]))
    left3, left2 = scale(1 - K3**2, A2), scale(1 - K2**2, [1, K1])
    at_one = [1 + K for K in (K3, K2, K1)]
    return Problem(
        given={"a": A3},
        question="A causal filter is $H(z) = 1/A_3(z)$, with"
        + display(f"A_3(z) = {polynomial(A3)}.")
        + "Apply the Schur–Cohn (step-down) test. Each $A_m(z)$ has order $m$ and starts with 1, "
        "and the reflection coefficient $K_m$ is its last coefficient.",
        parts=[
            Values(
                "The three values $K_3$, $K_2$, $K_1$, in that order",
                [K3, K2, K1],
                {
                    "Divide by $1 - K_m^2$ at each step, so that the polynomial starts with 1.": [
                        K3,
                        left3[2],
                        left3[1] * (1 - left3[2]),
                    ],
                    "Only $K_3$ is a coefficient of $A_3$. Step down for the others.": A3[:0:-1],
                    "The order is reversed: start with $K_3$.": [K1, K2, K3],
                    "Some books define $K_m$ with the opposite sign. Here it is the last "
                    "coefficient itself.": [-K3, -K2, -K1],
                },
            ),
            yes_or_no(
                "Is the filter stable?",
                stable,
                "Compare the magnitude of every $K_m$ with 1: not just $K_3$, and not the "
                "coefficients of $A_3$.",
            ),
        ],
        hints=[
            r"Let $\tilde A_m$ be $A_m$ with its coefficients reversed. Subtract $K_m$ times it, "
            "which cancels the last coefficient.",
            r"The step is $A_{m-1} = (A_m - K_m \tilde A_m)/(1 - K_m^2)$.",
            "The filter is stable exactly when every $|K_m| < 1$.",
        ],
        method=r"Step down with $A_{m-1} = (A_m - K_m \tilde A_m)/(1 - K_m^2)$, where $\tilde A_m$ "
        "has the coefficients of $A_m$ reversed.",
        steps=[
            *(
                f"The last coefficient of $A_{m}$ is $K_{m} = {K}$, and $1 - K_{m}^2 = {left[0]}$:"
                + aligned(
                    rf"A_{m} - K_{m} \tilde A_{m} = {polynomial(left)},",
                    f"A_{m - 1} = {polynomial(lower)}.",
                )
                for m, K, left, lower in ((3, K3, left3, A2), (2, K2, left2, [Exact(1), K1]))
            ),
            f"So $K_1 = {K1}$. "
            + (
                "Every $|K_m|$ is below 1, so the filter is stable."
                if stable
                else "Since $|K_1| > 1$, the filter is not stable."
            ),
        ],
        check="At $z = 1$ each step up multiplies the polynomial by $1 + K_m$. Indeed "
        f"$A_3(1) = {total(A3)} = {sum(A3)}$, and ${product(*at_one)} = {math.prod(at_one)}$.",
    )


@kind("frequency-response/linear-phase", lesson="16", minutes=3)
def linear_phase(draw: Draw) -> Problem:
    """Type and delay of a linear-phase filter."""
    count, sign = draw.integer(4, 7), draw.sign()
    half = [draw.nonzero(5) for _ in range(count // 2)]
    h = half + [draw.nonzero(6) * (sign > 0)] * (count % 2) + [sign * v for v in half[::-1]]
    N, even = count - 1, count % 2 == 0
    number = 1 + even + 2 * (sign < 0)
    by_type = {1: [], 2: [-1], 3: [1, -1], 4: [1]}
    forced, other = by_type[number], number + (-1 if even else 1)
    sums = {z: [v * z**n for n, v in enumerate(h)] for z in (1, -1)}
    draw.require(all(sum(sums[z]) for z in (1, -1) if z not in forced))
    symmetry = "symmetric" if sign > 0 else "antisymmetric"
    return Problem(
        given={"h": h},
        question=f"An FIR filter has the taps {Samples(h).stated('h')}. Linear-phase filters of "
        "types 1 and 2 are symmetric, and those of types 3 and 4 antisymmetric. Types 1 and 3 have "
        "an even order.",
        parts=[
            Choice(
                "Its type",
                ["1", "2", "3", "4"],
                str(number),
                {
                    "The order is one less than the number of taps.": str(other),
                    "Compare the signs of the first tap and the last.": str((number + 1) % 4 + 1),
                },
            ),
            Number(
                "Its group delay, in samples",
                Exact(N, 2),
                {
                    "The delay is half the order, not half the number of taps.": Exact(count, 2),
                    "That is the order. The delay is the position of the centre.": N,
                },
            ),
            Set(
                "The zeros that every filter of this type must have, as values of $z$, or none",
                forced or NONE,
                {
                    "That holds for the same symmetry with one more tap.": by_type[other] or NONE,
                    r"The frequency 0 is $z = 1$, and $\pi$ is $z = -1$.": (
                        [-forced[0]] if even else None
                    ),
                },
            ),
        ],
        hints=[
            "Read the taps backwards. Are they the same, or negated?",
            "The delay is the index of the centre of symmetry, which can lie between two taps.",
            "Work out $H(1)$ and $H(-1)$. Do the taps cancel in pairs, whatever their values?",
        ],
        method="Find the symmetry and the order, which decide all three answers.",
        steps=[
            f"There are {count} taps, so the order is $N = {N}$, which is "
            f"{'odd' if even else 'even'}. The taps are {symmetry}: "
            f"$h[n] = {terms((sign, f'h[{N}-n]'))}$. This is type {number}.",
            f"The centre of symmetry is at $n = N/2 = {Exact(N, 2)}$, and that is the group delay.",
            f"The symmetry gives $H(z) = {terms((sign, f'z^{{-{N}}} H(1/z)'))}$. So "
            f"$H(1) = {terms((sign, 'H(1)'))}$ and $H(-1) = {terms((sign * (-1) ** N, 'H(-1)'))}$. "
            + (
                "A number that equals its own negative is 0, so there must be a zero at "
                + " and at ".join(f"$z = {z}$" for z in forced)
                + "."
                if forced
                else "These always hold, so no zero is forced."
            ),
        ],
        check="Adding up the taps gives"
        + aligned(*(f"H({z}) = {total(row)} = {sum(row)}" for z, row in sums.items())),
    )


@kind("frequency-response/group-delay", lesson="16", minutes=5)
def group_delay(draw: Draw) -> Problem:
    """Group delay of a first-order filter."""
    p, q = draw.fractions(2)
    H, parts, steps = Ratio([1, -q], [1, -p]), [], []
    for z, omega in ((1, "0"), (-1, r"\pi")):
        top, bottom = (-z * r / (1 - z * r) for r in (q, p))
        slips = {
            "The denominator's delay is subtracted, not added.": top + bottom,
            "The sign is reversed: the group delay is minus the slope of the phase.": bottom - top,
        }
        parts.append(
            Number(rf"The group delay at $\omega = {omega}$, in samples", top - bottom, slips)
        )
        shown = [frac(-z * r, total([1, -z * r])) for r in (q, p)]
        steps.append(
            rf"At $\omega = {omega}$ we have $e^{{-j\omega}} = {z}$, so"
            + display(
                rf"\tau_g = {shown[0]} - {shown[1]} = {top} - {factor(bottom)} = {top - bottom}."
            )
        )
    phase = cmath.phase(H(cmath.exp(0.001j)))
    return Problem(
        given={"p": p, "q": q},
        question="A causal filter has"
        + display(f"H(z) = {H}.")
        + r"Its group delay is $\tau_g(\omega) = -d\theta/d\omega$, where $\theta$ is the phase of "
        r"$H(e^{j\omega})$.",
        parts=parts,
        hints=[
            "The phase of a fraction is that of its numerator minus that of its denominator, and "
            "so is the group delay.",
            r"A factor $1 + c\,z^{-1}$ has the group delay "
            r"$\operatorname{Re}\left(c\,e^{-j\omega}/(1 + c\,e^{-j\omega})\right)$.",
        ],
        method="Find the group delays of the numerator and the denominator, and subtract.",
        steps=[
            r"A factor $1 + c\,z^{-1}$ has the group delay"
            + display(r"\operatorname{Re} \frac{c\,e^{-j\omega}}{1 + c\,e^{-j\omega}}.")
            + f"The numerator has $c = {-q}$, and the denominator has $c = {-p}$.",
            *steps,
        ],
        check=r"The phase is 0 at $\omega = 0$, and a calculator gives "
        rf"$\theta = {decimal(1000 * phase, 3)} \times 10^{{-3}}$ at $\omega = 10^{{-3}}$. Minus "
        rf"the slope is ${decimal(-1000 * phase, 3)}$, and our first answer is "
        f"${decimal(parts[0].value, 3)}$ as a decimal.",
    )


@kind("frequency-response/minimum-phase", lesson="16b", minutes=8)
def minimum_phase(draw: Draw) -> Problem:
    """Minimum-phase and all-pass factors."""
    p, c = draw.fraction(), Exact(draw.sign() * draw.integer(2, 4))
    draw.require(abs(p * c) != 1)
    G = p.fraction.denominator
    h, monic = scale(G, from_roots([p, c])), from_roots([p, 1 / c])
    least, bottom = scale(G * abs(c), monic), add([1, -1 / c])
    top = scale(1 / abs(c), [1, -c])
    allpass = Ratio(top, bottom)
    inner, outer, reflected = (brackets(polynomial([1, -r])) for r in (p, c, 1 / c))
    ends = [[evaluate(taps, z) for z in (1, -1)] for taps in (h, least)]
    return Problem(
        given={"h": h},
        question=f"Factor the filter $H(z) = {polynomial(h)}$ as"
        + display(r"H(z) = H_{min}(z)\, H_{ap}(z).")
        + "Here $H_{min}$ has minimum phase, and $H_{ap}$ is a causal, stable all-pass with the "
        "magnitude 1. Choose the sign so that $H_{min}(1) > 0$.",
        parts=[
            Function(
                "$H_{min}(z)$",
                Ratio(least),
                {
                    "Reflecting a zero changes the magnitude by a constant. Adjust the factor in "
                    "front.": Ratio(scale(G, monic)),
                    "That reflects the inner zero, which gives maximum phase.": (
                        Ratio(least[::-1])
                    ),
                    "That has the right magnitude, but the question asks for $H_{min}(1) > 0$.": (
                        Ratio(scale(-1, least))
                    ),
                },
            ),
            Function(
                "$H_{ap}(z)$",
                allpass,
                {
                    "Its magnitude is constant, but not 1.": Ratio([1, -c], bottom),
                    "That is inverted, and unstable: $H_{ap} = H/H_{min}$.": (Ratio(bottom, top)),
                    "With that sign the product is $-H(z)$, if $H_{min}(1) > 0$.": (
                        Ratio(scale(-1, top), bottom)
                    ),
                },
            ),
        ],
        hints=[
            "Find the two zeros. A minimum-phase filter has all its zeros inside the unit circle.",
            "On the unit circle, $1 - c z^{-1}$ has the same magnitude as $c - z^{-1}$, for a "
            "real $c$.",
            "The all-pass is what is left: $H_{ap} = H/H_{min}$.",
        ],
        method="Reflect the outer zero into the unit circle, keeping the magnitude, then divide.",
        steps=[
            f"The zeros solve ${polynomial(h, start=-2)} = 0$. They are ${p}$, inside the unit "
            f"circle, and ${c}$, outside:" + display(f"H(z) = {G}{inner}{outer}."),
            f"On the unit circle, ${outer}$ has the same magnitude as ${abs(c)}{reflected}$, which "
            "is positive at $z = 1$. So"
            + display(f"H_{{min}}(z) = {G * abs(c)}{inner}{reflected} = {polynomial(least)}."),
            "Divide, and the inner zero cancels:"
            + display(
                rf"H_{{ap}}(z) = \frac{{H(z)}}{{H_{{min}}(z)}} "
                f"= {frac(polynomial([1, -c]), f'{abs(c)}{reflected}')} = {allpass}."
            ),
        ],
        check=f"At $z = 1$ and $z = -1$, $H$ has the values ${listed(ends[0])}$ and $H_{{min}}$ "
        f"has ${listed(ends[1])}$, so the magnitudes agree. The taps have the same energy too: "
        f"${total(v**2 for v in h)} = {total(v**2 for v in least)}$.",
    )
