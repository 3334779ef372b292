"""The DTFT, its properties, and the frequency response of a filter."""

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

from dspcourse.practice import (
    PI,
    Choice,
    Draw,
    Exact,
    Figure,
    Function,
    J,
    Number,
    Panel,
    Phase,
    Problem,
    Ratio,
    Samples,
    Set,
    Values,
    kind,
)
from dspcourse.practice.exact import cis, cos, sin, wrapped
from dspcourse.practice.latex import (
    aligned,
    brackets,
    decimal,
    display,
    factor,
    frac,
    hertz,
    listed,
    monomial,
    polynomial,
    power,
    product,
    spoken,
    table,
    terms,
    total,
)

FORMULAS = {
    "DTFT": r"X(e^{j\omega}) = \sum_n x[n]\, e^{-j\omega n}",
    "Inverse DTFT": r"x[n] = \frac{1}{2\pi} \int_{-\pi}^{\pi} X(e^{j\omega})\, "
    r"e^{j\omega n}\, d\omega",
    "Exponential": r"a^n u[n] \leftrightarrow \frac{1}{1 - a e^{-j\omega}}, \quad |a| < 1",
    "Pulse of N ones": r"\sum_{n=0}^{N-1} e^{-j\omega n} = e^{-j\omega (N-1)/2}\, "
    r"\frac{\sin(N\omega/2)}{\sin(\omega/2)}",
    "Delay": r"x[n-k] \leftrightarrow e^{-j\omega k} X(e^{j\omega})",
    "Modulation": r"e^{j\omega_0 n} x[n] \leftrightarrow X(e^{j(\omega - \omega_0)})",
    "Parseval's theorem": r"\sum_n |x[n]|^2 = \frac{1}{2\pi} \int_{-\pi}^{\pi} "
    r"|X(e^{j\omega})|^2\, d\omega",
    "A tone through a real filter": r"\cos(\omega n) \to |H| \cos(\omega n + \angle H)",
}


def _quarter_turns(x: Samples, k: int) -> list[Exact]:
    """The terms of the DTFT's sum at ω = kπ/2."""
    return [x[n] * (1, -J, -1, J)[k * n % 4] for n in x.n]


def _dtft(x: Samples, k: int) -> Exact:
    return Exact(sum(_quarter_turns(x, k)))


def _axis(label: str, top: float, ticks: int, title: str = "") -> Panel:
    """A panel over one period of ω, with ticks every π/`ticks`."""
    return Panel(
        "ω (rad/sample)",
        label,
        (-math.pi, math.pi),
        (0, 1.1 * top),
        title,
        "pi",
        xticks=[k * math.pi / ticks for k in range(-ticks, ticks + 1)],
        yticks=range(int(top) + 1),
    )


@kind("dtft/dtft-values", lesson="05", minutes=4)
def dtft_values(draw: Draw) -> Problem:
    """Values of a DTFT."""
    x = draw.samples(4, starts=[-3, -2, -1, 1, 2])
    dc, middle, top = (_dtft(x, k) for k in range(3))
    draw.require(dc and top and middle.real and middle.imag)
    late = f"The first value lies at $n = {x.start}$, not at $n = 0$."
    n = next(n for n in x.n if n % 4 == 0)
    return Problem(
        given={"x": x},
        question=f"Let {x.stated('x')}, and 0 elsewhere. Its DTFT is "
        r"$X(e^{j\omega}) = \sum_n x[n]\,e^{-j\omega n}$.",
        parts=[
            Number(
                r"The DTFT at $\omega = 0$",
                dc,
                {"That is the mean. The DTFT has no factor in front of its sum.": dc / 4},
            ),
            Number(
                r"The DTFT at $\omega = \pi/2$, a complex number",
                middle,
                {
                    late: _dtft(Samples(x.values), 1),
                    r"That is the conjugate. The exponent is negative, and "
                    r"$e^{-j\pi/2} = -j$.": middle.conjugate(),
                },
            ),
            Number(r"The DTFT at $\omega = \pi$", top, {late: -top if x.start % 2 else None}),
        ],
        hints=[
            r"Put each frequency into $e^{-j\omega n}$ before you add anything.",
            r"At $\pi/2$ that factor is $(-j)^n$, and at $\pi$ it is $(-1)^n$. Mind the times $n$.",
        ],
        method=r"Evaluate $e^{-j\omega n}$ at each sample's time, multiply by $x[n]$, and add.",
        steps=[
            rf"At $\omega = 0$ every factor is 1, so $X = {total(x.values)} = {dc}$.",
            rf"At $\omega = \pi/2$ the factors $(-j)^n$ are "
            rf"${listed(_quarter_turns(Samples([1] * 4, x.start), 1))}$, "
            f"so $X = {total(_quarter_turns(x, 1))} = {middle}$.",
            rf"At $\omega = \pi$ the samples at odd times change sign, so "
            rf"$X = {total(_quarter_turns(x, 2))} = {top}$.",
        ],
        check=r"The mean of $X$ at $0$, $\pm\pi/2$ and $\pi$ keeps only the samples at "
        r"multiples of 4. "
        rf"The two values at $\pm\pi/2$ are conjugates, so the mean is "
        rf"$({total([dc, 2 * middle.real, top])})/4 = "
        f"{(dc + 2 * middle.real + top) / 4}$, which is $x[{n}]$.",
    )


@kind("dtft/dtft-pair", lesson="05", also="06", minutes=3)
def dtft_pair(draw: Draw) -> Problem:
    """DTFT of an exponential that starts late."""
    A, p, k = draw.integer(2, 4), draw.fraction(), draw.integer(1, 3)
    first, delay = A * p**k, monomial("omega", -k)
    X = Ratio([0] * k + [first], [1, -p], "omega")
    ratio, impulse = terms((p, monomial("omega", -1))), terms((first, rf"\delta[n - {k}]"))
    return Problem(
        given={"A": A, "p": p, "k": k},
        question=rf"Let $x[n] = {A}{power(p, 'n')} u[n - {k}]$, where $u[n]$ is the "
        rf"unit step. Find "
        r"its DTFT, $X(e^{j\omega}) = \sum_n x[n]\,e^{-j\omega n}$, in closed form.",
        parts=[
            Function(
                r"$X(e^{j\omega})$",
                X,
                {
                    f"Only the step is delayed, not the exponent. What is $x[{k}]$?": Ratio(
                        [0] * k + [A], X.a, "omega"
                    ),
                    "Check the sign in the denominator: a geometric series gives $1 - q$.": Ratio(
                        X.b, [1, p], "omega"
                    ),
                    r"A delay multiplies the DTFT by a power of $e^{-j\omega}$, "
                    r"which is missing.": Ratio([first], X.a, "omega"),
                },
            )
        ],
        hints=[
            f"Write out the sum from $n = {k}$. It is a geometric series.",
            "A geometric series with the ratio $q$ adds up to its first term divided by $1 - q$.",
        ],
        method="Sum the definition as a geometric series.",
        steps=[
            f"The step removes the terms before $n = {k}$:"
            + display(rf"X(e^{{j\omega}}) = \sum_{{n={k}}}^{{\infty}} {A}{power(ratio, 'n')}."),
            f"The first term is ${terms((first, delay))}$ and the ratio is $q = {ratio}$. Since "
            f"$|q| = {abs(p)}$ is below 1, the series converges:"
            + display(rf"X(e^{{j\omega}}) = {X}."),
        ],
        check=f"Multiplying by the denominator says that ${terms((1, 'x[n]'), (-p, 'x[n-1]'))} = "
        f"{impulse}$. Indeed $x[{k}] = {first}$, and at $n = {k + 1}$ the left side "
        f"is ${A * p ** (k + 1)} - {product(p, first)} = {A * p ** (k + 1) - p * first}$.",
    )


@kind("dtft/pulse-nulls", lesson="05", minutes=3)
def pulse_nulls(draw: Draw) -> Problem:
    """Nulls in the spectrum of a pulse."""
    N, start = draw.integer(4, 9), draw.integer(-4, 3)
    end = start + N - 1

    def multiples(count: int) -> list[Exact]:
        return [2 * PI * k / count for k in range(1, count // 2 + 1)]

    nulls, half = multiples(N), rf"{N}\omega/2" if N % 2 else rf"{N // 2}\omega"
    return Problem(
        given={"start": start, "end": end},
        question=rf"Let $x[n] = 1$ for ${start} \le n \le {end}$, and 0 elsewhere. Its DTFT is "
        rf"$X(e^{{j\omega}})$.",
        parts=[
            Set(
                r"Every $\omega$ with $0 < \omega \le \pi$ at which $X(e^{j\omega}) = 0$",
                nulls,
                {
                    r"The numerator is $\sin(N\omega/2)$, not $\sin(N\omega)$.": multiples(2 * N),
                    "Count the ones again: both ends belong to the pulse.": multiples(N - 1),
                    r"The range includes $\omega = \pi$. Test it.": None if N % 2 else nulls[:-1],
                },
            )
        ],
        hints=[
            "Count the ones. Where the pulse starts changes only the phase.",
            r"For $N$ ones, $|X| = |\sin(N\omega/2) / \sin(\omega/2)|$.",
        ],
        method="Sum the geometric series, and find the zeros of its numerator.",
        steps=[
            f"The pulse has $N = {end} - {factor(start)} + 1 = {N}$ ones. Its position does not "
            f"change the magnitude, which is"
            + display(
                rf"|X(e^{{j\omega}})| = \left|\frac{{\sin({half})}}{{\sin(\omega/2)}}\right|."
            ),
            rf"The numerator is 0 at the multiples of $2\pi/N = {nulls[0]}$. For "
            rf"$0 < \omega \le \pi$ the "
            f"denominator is not 0, so the nulls are ${listed(nulls)}$.",
        ],
        check=rf"Apart from a delay, $X$ is a polynomial of degree {N - 1} in $e^{{-j\omega}}$, so "
        rf"it has {N - 1} "
        r"roots. With their negatives"
        + r", and with $\pi$ counted once" * (N % 2 == 0)
        + f", we have found {len({wrapped(s * w) for w in nulls for s in (1, -1)})}.",
    )


@kind("dtft/inverse-dtft", lesson="05", minutes=5)
def inverse_dtft(draw: Draw) -> Problem:
    """Inverse DTFT of an ideal band."""
    ticks, G = draw.choice([4, 6, 6]), draw.integer(1, 4)
    low, high = (PI * k / ticks for k in sorted(draw.sample(range(1, ticks), 2)))
    draw.require(low + high != PI)
    x = [G * (high - low) / PI, *(G * (sin(n * high) - sin(n * low)) / (n * PI) for n in (1, 2))]
    panel, a, b = _axis(r"$X(e^{j\omega})$", 4, ticks), float(low), float(high)
    panel.line(
        [-math.pi, -b, -b, -a, -a, a, a, b, b, math.pi], [0, 0, G, G, 0, 0, G, G, 0, 0], lw=2
    )
    centre, half = (high + low) / 2, (high - low) / 2

    def value(n: int) -> str:
        sines = f"{sin(n * high)} - {factor(sin(n * low))}"
        return f"x[{n}] = {G / (n * PI)}{brackets(sines)} = {x[n]}"

    return Problem(
        given={"low": low, "high": high, "G": G},
        question=r"The figure shows one period of a real DTFT, "
        r"$X(e^{j\omega}) = \sum_n x[n]\,e^{-j\omega n}$. Find the sequence.",
        figure=Figure(
            f"A spectrum that is {G} where |ω| lies between {spoken(low)} and {spoken(high)}, "
            f"and 0 elsewhere from -π to π.",
            [panel],
        ),
        parts=[
            Values(
                "The three values $x[0]$, $x[1]$ and $x[2]$",
                x,
                {
                    r"The inverse DTFT has the factor $1/(2\pi)$.": [2 * PI * v for v in x],
                    "The band at negative frequencies contributes too.": [v / 2 for v in x],
                },
            )
        ],
        hints=[
            r"Use $x[n] = \frac{1}{2\pi}\int_{-\pi}^{\pi} X(e^{j\omega})\,e^{j\omega n}\,d\omega$, "
            r"and treat $n = 0$ separately.",
            r"The spectrum is even, so the two bands join into an integral of $2\cos(\omega n)$ "
            r"over one band.",
        ],
        method="Integrate over the two bands, which join into a cosine.",
        steps=[
            rf"From the figure, $X = {G}$ for $|\omega|$ from $\omega_1 = {low}$ to "
            rf"$\omega_2 = {high}$. It is even, so"
            + display(rf"x[n] = {G / PI} \int_{{\omega_1}}^{{\omega_2}} \cos(\omega n)\,d\omega."),
            f"At $n = 0$ the integral is the width of the band: "
            f"$x[0] = {product(G / PI, high - low)} = {x[0]}$.",
            r"Otherwise the integral is $(\sin \omega_2 n - \sin \omega_1 n)/n$:"
            + aligned(value(1) + ",", value(2) + "."),
        ],
        check=f"The bands are also an ideal lowpass with the cutoff ${half}$, "
        f"multiplied in time by "
        rf"$2\cos{brackets(terms((centre, 'n')))}$. That gives "
        rf"$x[1] = {2 * G / PI} \sin{brackets(half)} \cos{brackets(centre)} "
        rf"\approx {decimal(2 * G / math.pi * math.sin(half) * math.cos(centre), 3)}$, and our "
        rf"value is ${decimal(x[1], 3)}$.",
    )


@kind("dtft/fourier-series", lesson="05", minutes=4)
def fourier_series(draw: Draw) -> Problem:
    """Fourier series of a pulse train."""
    A, P, k = draw.integer(2, 5), draw.integer(2, 4), draw.choice([1, 3])
    width = Exact(P, draw.choice([2, 4]))
    edge, rate = width / 2, 2 * PI * k / P
    theta = rate * edge
    c = 2 * A * sin(theta) / rate
    scaled = "That has the factor $1/P$, as in many books. Here it stands in the sum for $x(t)$."
    jumps = A * (cis(theta) - cis(-theta))
    return Problem(
        given={"A": A, "P": P, "width": width, "k": k},
        question=f"A signal $x(t)$ has the period $P = {P}$ s. In the period centred on $t = 0$, "
        f"it is {A} for "
        f"$|t| < {edge}$ s and otherwise 0. Its Fourier series is"
        + display(
            r"x(t) = \frac{1}{P} \sum_k c_k\,e^{j2\pi kt/P}, \qquad c_k = \int_{-P/2}^{P/2} "
            r"x(t)\,e^{-j2\pi kt/P}\,dt."
        ),
        parts=[
            Number(
                "$c_0$",
                A * width,
                {
                    scaled: A * width / P,
                    "The pulse lies on both sides of $t = 0$.": A * edge if P != 2 else None,
                },
            ),
            Number(
                f"$c_{k}$",
                c,
                {
                    scaled: c / P,
                    f"The pulse reaches ${edge}$ s to each side. That is half of its width, "
                    f"not all of it.": 2 * A * sin(2 * theta) / rate,
                },
            ),
        ],
        hints=[
            "Integrate only where the signal is not 0.",
            "The pulse is even, so the sine in the exponential contributes nothing. "
            "Integrate the cosine.",
        ],
        method="Integrate over the pulse. It is even, so only the cosine remains.",
        steps=[
            f"For $k = 0$ the integral is the pulse's area: "
            f"$c_0 = {product(A, width)} = {A * width}$.",
            rf"For $k = {k}$ the frequency is $\Omega = 2\pi k/P = {rate}$ rad/s, and"
            + aligned(
                rf"c_{k} = \int_{{{-edge}}}^{{{edge}}} {A}\cos(\Omega t)\,dt",
                rf"= {2 * A / rate} \sin{brackets(theta)} = {c}.",
            ),
        ],
        check=rf"The derivative of $x$ has impulses of $\pm {A}$ at the two edges, so its "
        rf"coefficient is "
        rf"${A}(e^{{j{theta}}} - e^{{-j{theta}}}) = {jumps}$. Dividing by $j\Omega$ gives "
        rf"${jumps / (J * rate)}$.",
    )


class _Triangles(NamedTuple):
    """A spectrum of equal triangles. Frequencies are in eighths of π."""

    centres: tuple[int, ...]
    reach: int = 2
    height: float = 1  # as a share of the height of X

    def panel(self, label: str, peak: int, title: str = "") -> Panel:
        panel, eighths = _axis(label, peak, 2, title), range(-8, 9)
        distances = [min(abs((k - c + 8) % 16 - 8) for c in self.centres) for k in eighths]
        heights = [peak * self.height * max(1 - d / self.reach, 0) for d in distances]
        panel.line([k * math.pi / 8 for k in eighths], heights, lw=2)
        return panel

    def described(self, peak: int) -> str:
        places = " and ".join("±π" if c == 8 else spoken(c * PI / 8) for c in self.centres)
        height, reach = peak * self.height, spoken(self.reach * PI / 8)
        return f"height {height:g} at {places}, falling straight to 0 over {reach} on each side"

    def energy(self, peak: int) -> Exact:
        """Each triangle's square has the area 2/3 of its reach times its height squared."""
        return Exact(len(self.centres) * int(peak * self.height) ** 2 * self.reach, 24)


class _Operation(NamedTuple):
    formula: str
    rule: str
    effect: str
    energy: str
    right: _Triangles
    wrong: dict[str, _Triangles]


def _operations(k: int) -> dict[str, _Operation]:
    same, right, left, top = (_Triangles((c,)) for c in (0, 4, -4, 8))
    halves, images = _Triangles((-4, 4), height=0.5), _Triangles((0, 8), reach=1)
    return {
        "delay": _Operation(
            f"x[n - {k}]",
            rf"{monomial('omega', -k)} X(e^{{j\omega}})",
            "The factor has the magnitude 1, so only the phase changes.",
            "A delay keeps the energy.",
            same,
            {
                "A delay moves the sequence along $n$, not the spectrum along the "
                "frequency axis.": right,
                "A delay multiplies the spectrum by a factor. What is that "
                "factor's magnitude?": left,
                "That needs a change of sign at every second sample.": top,
            },
        ),
        "alternate": _Operation(
            r"(-1)^n\,x[n]",
            r"X(e^{j(\omega - \pi)})",
            r"Here $(-1)^n = e^{j\pi n}$. The peak moves to $\pi$, and the spectrum repeats every "
            r"$2\pi$, so it shows at $-\pi$ too.",
            "Changes of sign keep the energy.",
            top,
            {
                "The samples keep their magnitudes, but the spectrum does not. Write the factor as "
                "a complex exponential.": same,
                r"That is for the factor $\cos(\pi n/2)$.": halves,
                "That is for zeros inserted between the samples.": images,
            },
        ),
        "cosine": _Operation(
            r"\cos(\pi n/2)\,x[n]",
            r"\tfrac{1}{2} X(e^{j(\omega - \pi/2)}) + \tfrac{1}{2} X(e^{j(\omega + \pi/2)})",
            r"The cosine is two complex exponentials of amplitude $\tfrac{1}{2}$, so there are two "
            r"copies of half the height, at $\pm\pi/2$.",
            "The cosine removes every second sample of a slowly varying sequence, which "
            "halves the energy.",
            halves,
            {
                "Look at the heights. What is the amplitude of each complex exponential "
                "in a cosine?": _Triangles((-4, 4)),
                "A cosine is two complex exponentials, not one.": right,
                r"That is for the factor $\cos(\pi n)$.": top,
            },
        ),
        "exponential": _Operation(
            r"e^{j\pi n/2}\,x[n]",
            r"X(e^{j(\omega - \pi/2)})",
            r"The peak lies where $\omega - \pi/2 = 0$. The sequence is complex, so its magnitude "
            r"spectrum need not be even.",
            "A factor of magnitude 1 keeps the energy.",
            right,
            {
                "That moves the spectrum the wrong way. Where does a constant sequence go?": left,
                "That is for a cosine, which is two complex exponentials.": halves,
                "The samples keep their magnitudes, but the factor changes their "
                "frequencies.": same,
            },
        ),
        "upsample": _Operation(
            r"\begin{cases} x[n/2] & \text{for even } n \\ 0 & \text{for odd } n \end{cases}",
            r"X(e^{j2\omega})",
            r"The frequency axis shrinks by 2. So the triangle is half as wide, and its copy at "
            r"$2\pi$ moves to $\pi$.",
            "Inserted zeros keep the energy.",
            images,
            {
                r"The spectrum of $x$ repeats every $2\pi$. Where do those copies go?": _Triangles(
                    (0,), reach=1
                ),
                "That is for keeping every second sample.": _Triangles((0,), reach=4, height=0.5),
                "Zeros add nothing to the sum, so they do not change its height.": images._replace(
                    height=0.5
                ),
            },
        ),
    }


@kind("dtft/property", lesson="06", minutes=3)
def transform_property(draw: Draw) -> Problem:
    """Effect of an operation on the spectrum."""
    peak, k = draw.choice([2, 4]), draw.integer(1, 4)
    name, operation = draw.choice(_operations(k).items())
    X, shapes = _Triangles((0,)), draw.sample([operation.right, *operation.wrong.values()], 4)
    letters = dict(zip(shapes, "ABCD", strict=True))
    plots = [shape.panel(r"$|Y(e^{j\omega})|$", peak, letters[shape]) for shape in shapes]
    described = " ".join(f"Plot {letters[s]}: {s.described(peak)}." for s in shapes)
    answer = letters[operation.right]
    return Problem(
        given={"name": name, "k": k, "peak": peak, "plots": [plot.marks[0].data for plot in plots]},
        question=r"The top plot shows the real DTFT of $x[n]$. It is 0 for "
        r"$\pi/4 \le |\omega| \le \pi$. Let"
        + display(f"y[n] = {operation.formula}.")
        + r"One of the plots A to D shows the magnitude of its DTFT, $|Y(e^{j\omega})|$.",
        figure=Figure(
            f"Five spectra from -π to π. X has a peak of {peak} at 0, falling straight to 0 at "
            f"±π/4. {described}",
            [X.panel(r"$X(e^{j\omega})$", peak), plots[:2], plots[2:]],
            row_height=1.5,
        ),
        parts=[
            Choice(
                "The plot of the magnitude of $Y$",
                "ABCD",
                answer,
                {why: letters[shape] for why, shape in operation.wrong.items()},
            )
        ],
        hints=[
            r"Put $y[n]$ into $\sum_n y[n]\,e^{-j\omega n}$, and make the sum look like "
            r"that for $X$.",
            r"Follow the peak of $X$, and remember that $X$ repeats every $2\pi$.",
        ],
        method="Write $Y$ in terms of $X$, and follow the peak.",
        steps=[
            "Putting $y[n]$ into the definition of the DTFT gives"
            + display(rf"Y(e^{{j\omega}}) = {operation.rule}."),
            f"{operation.effect} That is plot {answer}.",
        ],
        check=f"{operation.energy} By Parseval's theorem, the top plot has the energy "
        f"${X.energy(peak)}$ and plot {answer} has ${operation.right.energy(peak)}$.",
    )


@kind("dtft/parseval", lesson="06", minutes=3)
def parseval(draw: Draw) -> Problem:
    """Integrals of a DTFT."""
    x = draw.samples(4, starts=[-3, -2, -1])
    draw.require(x[0])
    squares = [v * v for v in x.values]
    E, dc = sum(squares), sum(x.values)
    powers = [(X := _dtft(x, k)) * X.conjugate() for k in range(3)]
    powers.append(powers[1])
    lost = r"The factor $2\pi$ is missing."
    return Problem(
        given={"x": x},
        question=f"Let {x.stated('x')}, and 0 elsewhere. Its DTFT is "
        r"$X(e^{j\omega}) = \sum_n x[n]\,e^{-j\omega n}$. Find two integrals without "
        r"computing $X$.",
        parts=[
            Number(
                r"$\int_{-\pi}^{\pi} X(e^{j\omega})\,d\omega$",
                2 * PI * x[0],
                {
                    lost: x[0],
                    "That uses the first value of the list, which is not at $n = 0$.": 2
                    * PI
                    * x[x.start],
                },
            ),
            Number(
                r"$\int_{-\pi}^{\pi} |X(e^{j\omega})|^2\,d\omega$",
                2 * PI * E,
                {lost: E, "Square each sample first, and then add.": 2 * PI * dc * dc},
            ),
        ],
        hints=[
            "The first integral is nearly the inverse DTFT at one time $n$. Which?",
            "The second is nearly one side of Parseval's theorem.",
        ],
        method="Use the inverse DTFT at $n = 0$, and Parseval's theorem.",
        steps=[
            r"At $n = 0$ the inverse DTFT says that the first integral is $2\pi x[0]$. "
            f"Here $x[0] = {x[0]}$, so it is ${2 * PI * x[0]}$.",
            r"By Parseval's theorem, the second is $2\pi$ times the energy:"
            + display(rf"2\pi \sum_n |x[n]|^2 = 2\pi ({total(squares)}) = {2 * PI * E}."),
        ],
        check=r"For four samples, the mean of $|X|^2$ equals its mean at $0$, $\pi/2$, $\pi$ "
        r"and $-\pi/2$. "
        rf"That is $({total(powers)})/4 = {Exact(sum(powers), 4)}$, and the interval is "
        rf"$2\pi$ long.",
    )


@kind("dtft/gain-phase", lesson="06b", also="16", minutes=4)
def gain_phase(draw: Draw) -> Problem:
    """Gain and phase of a symmetric filter."""
    a, b, omega = draw.nonzero(3), draw.nonzero(4), draw.angle()
    A = b + 2 * a * cos(omega)
    draw.require(abs(A) > 0.2 and omega != PI / 2)
    negative = A < 0
    gain, phase = abs(A), PI - omega if negative else -omega
    amplitude = terms((b, ""), (2 * a, r"\cos\omega"))
    H = a + b * cis(-omega) + a * cis(-2 * omega)
    return Problem(
        given={"a": a, "b": b, "omega": omega},
        question=f"A filter computes $y[n] = "
        f"{terms((a, 'x[n]'), (b, 'x[n-1]'), (a, 'x[n-2]'))}$. Find its "
        rf"frequency response $H(e^{{j\omega}})$ at $\omega = {omega}$.",
        parts=[
            Number(
                "The gain $|H|$",
                gain,
                {
                    "A gain is never negative. A minus sign belongs to the phase.": -gain,
                    r"The two outer taps together give $2\cos\omega$, not $\cos\omega$.": abs(
                        b + a * cos(omega)
                    ),
                },
            ),
            Phase(
                r"The phase $\angle H$, in radians from $-\pi$ to $\pi$",
                phase,
                {
                    r"That is off by $\pi$. Check the sign of the real factor.": wrapped(
                        phase + PI
                    ),
                    r"A delay gives $e^{-j\omega}$, with a minus sign.": -phase,
                },
            ),
        ],
        hints=[
            r"Write $H$ as the DTFT of the taps, and take out the factor $e^{-j\omega}$.",
            "What remains is real. Is it positive or negative?",
        ],
        method="Take out the delay of the middle tap, which leaves a real factor.",
        steps=[
            r"The outer taps are equal, and $e^{j\omega} + e^{-j\omega} = 2\cos\omega$:"
            + aligned(
                rf"H(e^{{j\omega}}) = {polynomial([a, b, a], 'omega')}",
                rf"= e^{{-j\omega}} ({amplitude}).",
            ),
            rf"At $\omega = {omega}$ the cosine is ${cos(omega)}$, so the real factor is ${A}$"
            + ("." if A.is_whole else f", or about ${decimal(A, 3)}$."),
            rf"That is negative. So the gain is ${gain}$, and the sign adds $\pi$ to the phase: "
            rf"${-omega} + \pi = {phase}$."
            if negative
            else rf"That is positive, so it is the gain. The phase is that of the delay, "
            rf"$-\omega = {phase}$.",
        ],
        check=rf"Adding the three terms directly gives $H \approx {decimal(H, 3)}$. Its "
        rf"magnitude is "
        f"${decimal(abs(complex(H)), 3)}$ and its angle is "
        f"${decimal(cmath.phase(complex(H)), 3)}$, which is ${phase}$.",
    )


@kind("dtft/steady-state", lesson="06b", minutes=7)
def steady_state(draw: Draw) -> Problem:
    """Steady-state response."""
    p, (b0, b1) = draw.fraction(), (draw.integer(1, 3), draw.nonzero(3))
    c, A = draw.integer(1, 4), draw.integer(2, 5)
    draw.require(b0 + b1)
    dc, top, bottom = (b0 + b1) / (1 - p), b0 - b1 * J, 1 + p * J
    H = complex(top) / complex(bottom)
    C, B, theta = c * dc, A * abs(H), cmath.phase(H)
    draw.require(0.1 < abs(theta) < 3)
    now, before = float(C) + B * math.cos(theta), float(C) + B * math.sin(theta)
    right_side = float(p) * before + b0 * (c + A) + b1 * c
    sign = "The term in $y[n-1]$ changes sign when it moves to the left side."
    return Problem(
        given={"p": p, "b0": b0, "b1": b1, "c": c, "A": A},
        question=f"The causal filter $y[n] = {terms((p, 'y[n-1]'), (b0, 'x[n]'), (b1, 'x[n-1]'))}$ "
        f"has the input "
        rf"$x[n] = {c} + {A}\cos(\pi n/2)$. After the transient has died away, its output is "
        r"$y[n] = C + B\cos(\pi n/2 + \theta)$, with $B > 0$ and $-\pi < \theta \le \pi$.",
        parts=[
            Number(
                "The constant $C$",
                C,
                {
                    r"The constant has the frequency 0, so it has a gain of its own.": c * abs(H),
                    sign: c * (b0 + b1) / (1 + p),
                },
            ),
            Number(
                "The amplitude $B$",
                B,
                {
                    r"That uses the gain at $\omega = 0$. The cosine has a gain of its own.": A
                    * abs(dc),
                    "That is the gain. Multiply it by the amplitude of the input.": abs(H),
                },
            ),
            Phase(
                r"The phase $\theta$, in radians",
                theta,
                {r"The sign is wrong. At this frequency $e^{-j\omega} = -j$.": -theta},
            ),
        ],
        hints=[
            r"Find $H(e^{j\omega})$ from the equation: each delay is a factor $e^{-j\omega}$.",
            r"The constant is a tone with $\omega = 0$. Evaluate $H$ there and at $\pi/2$.",
            r"A tone's amplitude is multiplied by $|H|$, and $\angle H$ is added to its phase.",
        ],
        method="Evaluate the frequency response at the frequency of each term.",
        steps=[
            r"Each delay is a factor $e^{-j\omega}$, so"
            + display(rf"H(e^{{j\omega}}) = {Ratio([b0, b1], [1, -p], 'omega')}."),
            rf"At $\omega = 0$ that factor is 1, so $H = {factor(b0 + b1)} \div {1 - p} = {dc}$ "
            rf"and $C = {product(c, dc)} = {C}$.",
            rf"At $\omega = \pi/2$ the factor is $-j$, so $H = {frac(top, bottom)}$. The "
            rf"magnitudes divide:"
            + display(
                rf"B = {A} \cdot \frac{{\sqrt{{{b0**2 + b1**2}}}}}{{\sqrt{{{1 + p * p}}}}} \approx "
                rf"{decimal(B)}."
            ),
            "The angles subtract. Both real parts are positive, so"
            + display(
                rf"\theta = \arctan{brackets(Exact(-b1, b0))} - \arctan{brackets(p)} \approx "
                rf"{decimal(theta)}."
            ),
        ],
        check=f"Our output has $y[-1] = {decimal(before)}$ and $y[0] = {decimal(now)}$. With "
        f"$x[0] = {c + A}$ and $x[-1] = {c}$, the "
        f"difference equation turns that $y[-1]$ into $y[0] = {decimal(right_side)}$.",
    )


@kind("dtft/analog-chain", lesson="06b", minutes=6)
def analog_chain(draw: Draw) -> Problem:
    """Digital filter between two converters."""
    step, cutoff = draw.choice([250, 500, 1000]), draw.choice([4, 6, 8])
    fs, fc, omega_c = 24 * step, cutoff * step, cutoff * PI / 12
    low, alias = (k * step for k in draw.sample(range(1, cutoff), 2))
    stopped = step * draw.integer(cutoff + 1, min(11, 2 * cutoff - 1))
    high = fs + draw.sign() * alias
    tones, seen, out = [low, stopped, high], [low, stopped, alias], sorted([low, alias])
    omegas = [2 * PI * f / fs for f in tones]

    def kilohertz(frequencies: Iterable[int]) -> str:
        return listed(decimal(f / 1000) for f in frequencies)

    return Problem(
        given={"tones": tones, "fs": fs, "cutoff": omega_c},
        question=f"The sum of three tones, of ${kilohertz(tones)}$ kHz, is sampled at {hertz(fs)} "
        f"with no anti-aliasing "
        rf"filter. The samples go through an ideal lowpass filter with the cutoff "
        rf"$\omega_c = {omega_c}$, and "
        "then through an ideal reconstructor at the same rate.",
        parts=[
            Number(
                "The cutoff as an analog frequency, in Hz",
                fc,
                {r"The rate $f_s$ corresponds to $\omega = 2\pi$, not to $\pi$.": 2 * fc},
                unit="Hz",
            ),
            Set(
                "The frequency of every tone at the output, in Hz",
                out,
                {
                    "The sampler comes first, so a tone aliases before the filter can stop it.": [
                        low
                    ],
                    r"One of these lies above the cutoff. The rate $f_s$ corresponds to "
                    r"$\omega = 2\pi$.": seen,
                    "The reconstructor gives out nothing above $f_s/2$.": [low, high],
                },
                unit="Hz",
            ),
        ],
        hints=[
            "Follow each tone through the sampler first. At which frequency does it appear?",
            r"Compare those frequencies with the cutoff, $f_c = \omega_c f_s/(2\pi)$.",
        ],
        method="Find each tone's alias, and compare it with the cutoff in hertz.",
        steps=[
            rf"The cutoff is $f_c = \omega_c f_s/(2\pi) = "
            rf"{product(omega_c / (2 * PI), fs)} = {fc}$ Hz.",
            f"Only the tone of {hertz(high)} lies above $f_s/2$. It appears at "
            f"$|{high} - {fs}| = {alias}$ Hz.",
            f"The filter passes {hertz(out[0])} and {hertz(out[1])}, and stops {hertz(stopped)}. "
            f"The reconstructor keeps these frequencies.",
        ],
        check=rf"In radians per sample, the tones with $|\omega|$ below ${omega_c}$ pass."
        + table(
            ["tone (Hz)", *tones],
            [r"$2\pi f/f_s$", *omegas],
            [r"within $\pm\pi$", *map(wrapped, omegas)],
            ["passes", *("yes" if abs(wrapped(w)) < omega_c else "no" for w in omegas)],
        ),
    )
