"""Complex numbers, sequences, systems, convolution, correlation and difference equations."""

import math
from collections.abc import Callable
from typing import NamedTuple

from dspcourse.practice import (
    NONE,
    PI,
    Choices,
    Draw,
    Exact,
    Figure,
    Number,
    Phase,
    Problem,
    Samples,
    Values,
    kind,
    sequence_parts,
)
from dspcourse.practice.algebra import add, multiply, scale
from dspcourse.practice.exact import cis, sqrt, wrapped
from dspcourse.practice.latex import (
    aligned,
    braces,
    brackets,
    decimal,
    display,
    factor,
    frac,
    power,
    product,
    shifted,
    table,
    terms,
    total,
)
from dspcourse.scene.sheet import Sheet

FORMULAS = {
    "Euler's formula": r"e^{j\theta} = \cos\theta + j\sin\theta",
    "Geometric series": r"\sum_{n=0}^{N-1} q^n = \frac{1 - q^N}{1 - q}, \quad q \ne 1",
    "Infinite geometric series": r"\sum_{n=0}^{\infty} q^n = \frac{1}{1 - q}, \quad |q| < 1",
    "Energy": r"E = \sum_n |x[n]|^2",
    "Even and odd parts": r"x_e[n],\ x_o[n] = \tfrac{1}{2}\left(x[n] \pm x[-n]\right)",
    "Convolution": r"(x * h)[n] = \sum_k x[k]\, h[n-k]",
    "Cross-correlation": r"r_{yx}[l] = \sum_n y[n]\, x[n-l]",
}


def _polar(size: Exact | int, theta: Exact) -> str:
    return terms((size, f"e^{{{'-' * (theta < 0)}j{abs(theta)}}}" if theta else ""))


def _sum_check(y: Samples, first: Samples, second: Samples) -> str:
    """The values of a convolution add up to the product of the two sequences' sums."""
    a, b = sum(first.values), sum(second.values)
    return (
        f"The values add up to ${total(y.values)} = {sum(y.values)}$. That equals the product of "
        f"the sums of the two sequences, ${product(a, b)} = {a * b}$."
    )


@kind("signals/complex-numbers", lesson="00", minutes=4)
def complex_numbers(draw: Draw) -> Problem:
    """Products and powers in polar form."""
    twelfths = draw.choice([2, 3, 4, 8, 9, 10])
    theta, r = draw.sign() * twelfths * PI / 12, sqrt(2 if twelfths % 3 == 0 else 4)
    s, phi, n = draw.integer(3, 5), draw.sign() * draw.angle(), draw.integer(4, 5)
    z, turn, size = r * cis(theta), wrapped(n * theta), r**n
    direction, psi = cis(turn), wrapped(theta + phi)
    result, square = size * direction, z * z
    fourth = square * square
    return Problem(
        given={"z": z, "s": s, "phi": phi, "n": n},
        question=rf"Let $z = {z}$ and $w = {_polar(s, phi)}$. Give angles in $(-\pi, \pi]$.",
        parts=[
            Number(
                "The magnitude of $zw$",
                r * s,
                {
                    "In a product the magnitudes multiply. Only the angles add.": r + s,
                    "The magnitude of $a + jb$ is the square root of $a^2 + b^2$.": r * r * s,
                },
            ),
            Phase(
                "The angle of $zw$, in radians",
                psi,
                {
                    "That is the angle of $z/w$. In a product the angles add.": (
                        wrapped(theta - phi)
                    ),
                    r"The real part of $z$ is negative, so $\arctan(b/a)$ misses its angle by "
                    r"$\pi$. Sketch $z$.": (
                        wrapped(psi + PI) if twelfths > 6 and abs(phi) != PI / 2 else None
                    ),
                },
            ),
            Values(
                f"The real part and the imaginary part of $z^{n}$ (two values)",
                [result.real, result.imag],
                {
                    "A power multiplies the angle by the exponent, but raises the magnitude "
                    "to it.": [n * r * direction.real, n * r * direction.imag],
                    "That raises each part to the power by itself, which loses the cross "
                    "terms. Use the polar form.": [z.real**n, z.imag**n],
                },
            ),
        ],
        hints=[
            r"Sketch $z$ in the plane, and write it as $|z|\,e^{j\theta}$.",
            "In a product the magnitudes multiply and the angles add. A power is a "
            "repeated product.",
        ],
        method="Write $z$ in polar form. Then multiply magnitudes and add angles.",
        steps=[
            rf"The magnitude is $|z| = \sqrt{{{z.real**2} + {z.imag**2}}}$. The angle has "
            rf"$\cos\theta = {z.real / r}$ and $\sin\theta = {z.imag / r}$, so "
            rf"$z = {_polar(r, theta)}$.",
            f"The product has the magnitude ${product(r, s)} = {r * s}$ and the angle "
            f"${total([theta, phi])} = {theta + phi}$"
            + ("." if psi == theta + phi else f", which is the same direction as ${psi}$."),
            f"The power has the magnitude ${power(r, n)} = {size}$ and the angle "
            f"${product(n, theta)} = {n * theta}$"
            + ("" if turn == n * theta else f", which is the same direction as ${turn}$")
            + ". By Euler's formula,"
            + display(f"z^{n} = {product(size, direction)} = {result}."),
        ],
        check=f"Multiplying out gives $z^2 = {square}$, and its square is $z^4 = {fourth}$."
        + f" One more factor of $z$ gives ${fourth * z}$." * (n == 5),
    )


@kind("signals/index-map", lesson="01", minutes=3)
def index_map(draw: Draw) -> Problem:
    """Shift, reverse and rescale time."""
    x = Samples([draw.sign() * v for v in draw.sample(range(1, 8), 5)], draw.integer(-3, 1))
    M, k = draw.choice([-1, 2, -2]), draw.nonzero(3)

    def mapped(M: int, k: int) -> Samples:
        times = [(m + k) // M for m in x.n if (m + k) % M == 0]
        return Samples.of(lambda n: x[M * n - k], range(min(times), max(times) + 1))

    y, index = mapped(M, k), terms((M, "n"), (-k, ""))
    rescaled = {
        -1: "reverse it about $n = 0$",
        2: "keep the even times and halve them",
        -2: "keep the even times, halve them and change their sign",
    }[M]
    return Problem(
        given={"x": x, "M": M, "k": k},
        question=f"Let {x.stated('x')}, and 0 elsewhere. Find $y[n] = x[{index}]$.",
        parts=sequence_parts(
            "y",
            y,
            {
                "The shift went the wrong way. Put one value of $n$ into the index.": mapped(M, -k),
                "That rescales first and shifts afterwards, which multiplies the shift too.": (
                    mapped(M, M * k) if M != -1 else None
                ),
                "The factor of $n$ is negative, so the order of the values reverses.": (
                    mapped(-M, k) if M < 0 else None
                ),
            },
        ),
        hints=[
            f"For which $n$ does ${index}$ lie from ${x.start}$ to ${x.end}$?",
            f"Make a table of $n$, of ${index}$, and of the value of $x$ at that index.",
        ],
        method="Find the times at which the index falls inside $x$, and look up each value.",
        steps=[
            rf"The index must satisfy ${x.start} \le {index} \le {x.end}$. For whole $n$ that "
            rf"means ${y.start} \le n \le {y.end}$.",
            "Look up $x$ at each index."
            + table(
                ["$n$", *y.n], [f"${index}$", *(M * n - k for n in y.n)], ["$y[n]$", *y.values]
            ),
        ],
        check=f"Shift first: $x[{shifted('n', -k)}]$ runs from $n = {x.start + k}$ to "
        f"${x.end + k}$. Then {rescaled}. The sample at ${M * y.start}$, which is "
        f"${x[M * y.start - k]}$, moves to $n = {y.start}$ and comes first.",
    )


_CYCLES = [(K, N) for N in range(3, 13) for K in range(1, (N + 1) // 2) if math.gcd(K, N) == 1]


@kind("signals/period", lesson="01", minutes=3)
def period(draw: Draw) -> Problem:
    """Period of a sum of cosines."""
    K1, N1 = draw.choice((K, N) for K, N in _CYCLES if K > 1)
    K2, N2 = draw.choice((K, N) for K, N in _CYCLES if N != N1)
    periodic = draw.integer(1, 4) > 1
    first = 2 * PI * K1 / N1
    second = 2 * PI * K2 / N2 if periodic else Exact(draw.choice([1, 2, 3, 4, 5]), 2)
    N, cycles = math.lcm(N1, N2), second / (2 * PI)
    cosines = [rf"\cos{brackets(terms((omega, 'n')))}" for omega in (first, second)]
    if periodic:
        slips = {
            "Both cosines repeat after that many samples, but they do so earlier too. Take the "
            "least common multiple.": N1 * N2 if N < N1 * N2 else None,
            "After that many samples only one of the cosines has repeated.": (
                max(N1, N2) if max(N1, N2) < N else None
            ),
            "Periods do not add. Both cosines must repeat at the same time.": N1 + N2,
        }
        steps = [
            rf"For the second, $\omega/(2\pi) = {cycles}$, so its period is {N2}.",
            f"The sum repeats when both do. The least common multiple of {N1} and {N2} is {N}.",
        ]
        check = (
            f"In {N} samples the cosines make {N * K1 // N1} and {N * K2 // N2} whole cycles. "
            "These counts have no common factor, so no shorter stretch holds whole cycles of both."
        )
    else:
        slips = {
            r"Test the second cosine too: is its $\omega/(2\pi)$ a ratio of whole numbers?": N1
        }
        steps = [
            rf"For the second, $\omega/(2\pi) = {cycles}$. That is irrational, so no whole number "
            "of samples holds a whole number of cycles.",
            "A period $N$ would need $x[N] = x[0] = 2$, so both cosines would be 1 at $n = N$. The "
            "second never is again, so the sum has no period.",
        ]
        values = [f"${decimal(round(1 + math.cos(float(second) * m * N1), 3))}$" for m in (1, 2, 3)]
        check = (
            f"The first cosine returns to 1 at $n = {N1}$, ${2 * N1}$ and ${3 * N1}$. There $x[n]$ "
            f"is {', '.join(values)}, and not $x[0] = 2$."
        )
        draw.require("$2$" not in values)
    return Problem(
        given={"first": first, "second": second},
        question=f"Let $x[n] = {' + '.join(cosines)}$. The period of a sequence is the smallest "
        "whole $N > 0$ with $x[n + N] = x[n]$ for every $n$.",
        parts=[
            Number(
                "The period of the first cosine, in samples",
                N1,
                {
                    r"That is $2\pi/\omega$, the length of one cycle. A period is a whole number "
                    "of samples, and may hold several cycles.": Exact(N1, K1),
                    "That is the number of cycles in one period.": K1,
                },
            ),
            Number(
                "The period of $x[n]$, in samples, or none if it is not periodic",
                N if periodic else NONE,
                slips,
            ),
        ],
        hints=[
            r"A cosine repeats after $N$ samples if $\omega N$ is a whole multiple of $2\pi$.",
            r"Write each $\omega/(2\pi)$ as a fraction in lowest terms, if you can.",
        ],
        method=r"Write each $\omega/(2\pi)$ in lowest terms. Its denominator is that "
        r"cosine's period.",
        steps=[
            rf"For the first cosine, $\omega/(2\pi) = {Exact(K1, N1)}$, so its period is {N1}.",
            *steps,
        ],
        check=check,
    )


@kind("signals/even-odd", lesson="01", minutes=3)
def even_odd(draw: Draw) -> Problem:
    """Even or odd part."""
    x, sign = draw.samples(4, starts=[-2, -1]), draw.sign()
    name, other = ("even", "odd")[::sign]
    symbol, times = f"x_{name[0]}", range(-2, 3)
    part, rest = (Samples([(x[n] + s * x[-n]) / 2 for n in times], -2) for s in (sign, -sign))
    formula = rf"{symbol}[n] = \tfrac{{1}}{{2}}({terms((1, 'x[n]'), (sign, 'x[-n]'))})"
    return Problem(
        given={"x": x, "name": name},
        question=f"Let {x.stated('x')}, and 0 elsewhere. It is the sum of an even sequence "
        f"$x_e[n]$ and an odd sequence $x_o[n]$. Find its {name} part.",
        parts=sequence_parts(
            symbol,
            part,
            {
                r"The factor $\tfrac{1}{2}$ is missing.": Samples(scale(2, part.values), -2),
                "That mirrors the list about its own centre. Mirror it about $n = 0$.": Samples(
                    [(x[n] + sign * x[x.start + x.end - n]) / 2 for n in x.n], x.start
                ),
                f"That is the {other} part.": rest,
            },
        ),
        hints=["Write $x[-n]$ under $x[n]$, with equal times in one column.", f"Use ${formula}$."],
        method=f"Reverse $x$ about $n = 0$, and use ${formula}$.",
        steps=[
            "Write $x[n]$ and $x[-n]$ over every time at which either is not zero."
            + table(
                ["$n$", *times],
                ["$x[n]$", *(x[n] for n in times)],
                ["$x[-n]$", *(x[-n] for n in times)],
            ),
            f"Halve the {'sum' if sign > 0 else 'difference'} in each column." + part.table(symbol),
        ],
        check=f"What remains, $x[n] - {symbol}[n]$, is ${braces(x[n] - part[n] for n in times)}$ "
        f"from $n = -2$ to $2$. That is {other}, as it must be.",
    )


@kind("signals/energy", lesson="01", minutes=3)
def energy(draw: Draw) -> Problem:
    """Energy of an exponential."""
    A, p, k = draw.integer(2, 4), draw.fraction(), draw.integer(1, 2)
    q, first = p**2, A * p**k
    E, whole = first**2 / (1 - q), A**2 / (1 - q)
    missing = [A**2 * q**n for n in range(k)]
    return Problem(
        given={"A": A, "p": p, "k": k},
        question=rf"Let $x[n] = {A}{power(p, 'n')} u[n - {k}]$, where $u[n]$ is the unit step.",
        parts=[
            Number(
                r"The energy $E = \sum_n |x[n]|^2$",
                E,
                {
                    "Squaring the samples also squares the ratio of the series.": first**2
                    / (1 - p),
                    f"The sum starts at $n = {k}$, not at $n = 0$.": whole,
                    f"The factor {A} is squared too.": E / A,
                },
            )
        ],
        hints=[
            "Write out the first three values of $|x[n]|^2$ that are not zero.",
            "A geometric series with the ratio $q$ adds up to its first term divided by $1 - q$.",
        ],
        method="Square the samples, and sum the geometric series.",
        steps=[
            rf"The samples are 0 before $n = {k}$. From there on, "
            rf"$|x[n]|^2 = {A**2}{power(q, 'n')}$.",
            f"That is a geometric series with the first term ${first**2}$ and the ratio ${q}$:"
            + display(rf"E = {first**2} \div \left(1 - {q}\right) = {E}."),
        ],
        check=rf"From $n = 0$ the sum would be ${A**2} \div {1 - q} = {whole}$. Without the terms "
        f"before $n = {k}$ it is ${total([whole, *(-m for m in missing)])} = "
        f"{whole - sum(missing)}$.",
    )


_PROPERTIES = {
    "linear": "Test linearity again: double the input, and add two inputs.",
    "time-invariant": "Test time invariance again: delay the input, and then the output.",
    "causal": "Test causality again: which input times does $y[n]$ use? Try a negative $n$ too.",
    "stable": "Test stability again: can a bounded input make the output grow without limit?",
}


class _System(NamedTuple):
    """A system, and for each of the four properties whether it holds, with the reason."""

    formula: str
    rule: Callable[[Samples, int], Exact]
    reasons: list[tuple[bool, str]]


def _systems(a: int, k: int) -> dict[str, _System]:
    linear = (
        True,
        "The output is a sum of input samples, with weights that do not depend on the input.",
    )
    invariant = True, "Delaying the input by $d$ has the same effect as putting $n - d$ for $n$."
    causal = True, "No input later than $n$ is used."
    ahead = False, f"The output $y[0]$ uses the later input $x[{k}]$."
    squares = False, "Doubling the input multiplies the output by 4."
    grows = False, "The bounded input $u[n]$ gives an output that grows in proportion to $n$."

    def varies(delayed_input: str, delayed_output: str) -> tuple[bool, str]:
        return False, (
            f"Delaying the input by one sample gives ${delayed_input}$, but delaying the output "
            f"gives ${delayed_output}$."
        )

    def bounded(bound: str) -> tuple[bool, str]:
        return True, rf"If $|x[n]| \le B$, then $|y[n]| \le {bound}$."

    past, earlier, future = f"x[n - {k}]", f"x[n - {k + 1}]", f"x[n + {k}]"
    return {
        "ramp": _System(
            rf"{a}n\,{past}",
            lambda x, n: a * n * x[n - k],
            [linear, varies(rf"{a}n\,{earlier}", rf"{a}(n - 1)\,{earlier}"), causal, grows],
        ),
        "alternating": _System(
            rf"{a}(-1)^n\,{past}",
            lambda x, n: a * (-1) ** (n % 2) * x[n - k],
            [
                linear,
                varies(rf"{a}(-1)^n\,{earlier}", rf"-{a}(-1)^n\,{earlier}"),
                causal,
                bounded(f"{a}B"),
            ],
        ),
        "reversal": _System(
            f"{a}x[{k} - n]",
            lambda x, n: a * x[k - n],
            [
                linear,
                varies(f"{a}x[{total([k - 1, '-n']) if k > 1 else '-n'}]", f"{a}x[{k + 1} - n]"),
                ahead,
                bounded(f"{a}B"),
            ],
        ),
        "downsampler": _System(
            f"x[{a}n]",
            lambda x, n: x[a * n],
            [
                linear,
                varies(f"x[{a}n - 1]", f"x[{a}n - {a}]"),
                (False, f"The output $y[1]$ uses the later input $x[{a}]$."),
                bounded("B"),
            ],
        ),
        "square": _System(
            f"{a}({future})^2",
            lambda x, n: a * x[n + k] ** 2,
            [squares, invariant, ahead, bounded(f"{a}B^2")],
        ),
        "offset": _System(
            f"{a}x[n] + {k}",
            lambda x, n: a * x[n] + k,
            [
                (False, f"An input of 0 gives the output {k}, and not 0."),
                invariant,
                causal,
                bounded(f"{a}B + {k}"),
            ],
        ),
        "advance": _System(
            f"{future} - {a}x[n]",
            lambda x, n: x[n + k] - a * x[n],
            [linear, invariant, ahead, bounded(f"{a + 1}B")],
        ),
        "running sum": _System(
            rf"{a}\sum_{{m=-\infty}}^{{n - {k}}} x[m]",
            lambda x, n: a * Exact(sum(x[m] for m in x.n if m <= n - k)),
            [linear, invariant, causal, grows],
        ),
    }


@kind("signals/classify", lesson="02", minutes=4)
def classify(draw: Draw) -> Problem:
    """Properties of a system."""
    a, k = draw.integer(2, 4), draw.integer(1, 2)
    form, system = draw.choice(_systems(a, k).items())
    reasons = dict(zip(_PROPERTIES, system.reasons, strict=True))
    holds = {name for name in reasons if reasons[name][0]}
    times = range(-2, 5)
    plain, doubled, delayed = (
        [system.rule(x, n) for n in times] for x in (Samples([1]), Samples([2]), Samples([1], 1))
    )
    return Problem(
        given={"form": form, "a": a, "k": k},
        question=f"A system turns the input $x[n]$ into $y[n] = {system.formula}$, for every whole "
        "$n$. Call it stable if every bounded input gives a bounded output.",
        parts=[
            Choices(
                "Every property that the system has",
                list(_PROPERTIES),
                sorted(holds),
                {advice: sorted(holds ^ {name}) for name, advice in _PROPERTIES.items()},
            )
        ],
        hints=[
            "Take one property at a time. One input for which it fails is enough to rule it out.",
            r"Compare the outputs for $\delta[n]$, $2\delta[n]$ and $\delta[n - 1]$. "
            r"Then try $u[n]$.",
        ],
        method="Test each property against its definition.",
        steps=[
            f"{why} So the system is {'not ' * (not has)}{name}."
            for name, (has, why) in reasons.items()
        ],
        check="These are the outputs for three inputs."
        + table(
            ["$n$", *times],
            [r"for $\delta[n]$", *plain],
            [r"for $2\delta[n]$", *doubled],
            [r"for $\delta[n - 1]$", *delayed],
        )
        + f"Doubling the impulse {'doubles' if doubled == scale(2, plain) else 'does not double'} "
        f"the output, and delaying it "
        f"{'delays' if delayed[1:] == plain[:-1] else 'does not just delay'} the output.",
    )


@kind("signals/convolve", lesson="02", minutes=4)
def convolve(draw: Draw) -> Problem:
    """Convolution of two finite sequences."""
    x, h = draw.samples(3, 3), draw.samples(4, 3, starts=[-2, -1, 1, 2])
    draw.require(sum(x.values) and sum(h.values))
    y = x.convolve(h)
    return Problem(
        given={"x": x, "h": h},
        question=f"Let {x.stated('x')}, and {h.stated('h')}. Both are 0 elsewhere. Find their "
        r"convolution, $y[n] = \sum_k x[k]\,h[n-k]$.",
        parts=sequence_parts(
            "y",
            y,
            {
                "That slides $h$ along $x$ without reversing it, as in a correlation.": (
                    x.convolve(Samples(h.values[::-1], h.start))
                ),
                "The start of $y$ depends on the starts of both sequences.": Samples(
                    y.values, x.start
                ),
            },
        ),
        hints=[
            "Each sample $x[k]$ gives a copy of $h$, scaled by $x[k]$ and delayed by $k$.",
            "Write the copies in rows, each one place further right, and add the columns.",
        ],
        method="Add a scaled, delayed copy of $h$ for each sample of $x$.",
        steps=[
            f"The starts add, so $y$ starts at "
            f"$n = {total([x.start, h.start])} = {y.start}$. It has "
            f"${len(x)} + {len(h)} - 1 = {len(y)}$ values.",
            "Write the copies in rows, and add each column." + x.convolution_table(h, "h", "y"),
        ],
        check=_sum_check(y, x, h),
    )


@kind("signals/convolve-pulse", lesson="02", minutes=7)
def convolve_pulse(draw: Draw) -> Problem:
    """Response of an exponential system to a pulse."""
    p = draw.sign() * draw.choice([Exact(1, 2), Exact(1, 3), Exact(2, 3)])
    N = draw.integer(4, 5)
    during, after = draw.integer(2, 3), draw.integer(N + 1, 6)

    def series(count: int) -> Exact:
        return (1 - p**count) / (1 - p)

    def written(count: int) -> str:
        return frac(f"1 - {power(p, count)}", total([1, -p]))

    oldest = after - N + 1
    early, late = series(during + 1), p**oldest * series(N)
    recursion = [Exact(1)]
    for n in range(1, after + 1):
        recursion.append(p * recursion[-1] + int(n < N))
    return Problem(
        given={"p": p, "N": N, "during": during, "after": after},
        question=f"An LTI system has the impulse response $h[n] = {power(p, 'n')} u[n]$. "
        f"Its input is "
        f"the pulse $x[n] = u[n] - u[n - {N}]$, where $u[n]$ is the unit step. Its "
        f"output is $y[n]$.",
        parts=[
            Number(
                f"$y[{during}]$",
                early,
                {
                    "That is one term short. From $k = 0$ to $n$ there are $n + 1$ terms.": series(
                        during
                    ),
                    "That is the impulse response alone. Every input sample so far contributes.": p
                    ** during,
                },
            ),
            Number(
                f"$y[{after}]$",
                late,
                {
                    "That formula holds only while the pulse lasts.": series(after + 1),
                    f"The last 1 of the pulse is at $n = {N - 1}$, not at $n = {N}$.": p
                    ** (oldest - 1)
                    * series(N + 1),
                },
            ),
        ],
        hints=[
            r"In $y[n] = \sum_k h[k]\,x[n-k]$, for which $k$ are both factors not zero?",
            "The limits of the sum differ during the pulse and after it. Each sum is a "
            "geometric series.",
        ],
        method="Find the limits of the convolution sum in each range, and sum the "
        "geometric series.",
        steps=[
            rf"In $y[n] = \sum_k h[k]\,x[n-k]$, the factor $h[k]$ needs $k \ge 0$. The factor "
            rf"$x[n-k]$ is 1 for $n - {N - 1} \le k \le n$, and otherwise 0.",
            f"At $n = {during}$ the pulse is still on, and $k$ runs from 0 to {during}:"
            + display(
                rf"y[{during}] = \sum_{{k=0}}^{{{during}}} {power(p, 'k')} = "
                rf"{written(during + 1)} = {early}."
            ),
            f"At $n = {after}$ the pulse has ended, and $k$ runs from {oldest} to {after}. That is "
            f"{N} terms, of which the first is ${p**oldest}$:"
            + display(rf"y[{after}] = {p**oldest} \cdot {written(N)} = {late}."),
        ],
        check=f"The same system is $y[n] = {terms((p, 'y[n-1]'))} + x[n]$. Run it from rest."
        + Samples(recursion).table("y"),
    )


def _network(cascade_first: bool, sign: int) -> Figure:
    """Two branches that meet in an adder, with h1 before the split or inside the upper one."""
    sheet, split, adder = Sheet(), 3.5 if cascade_first else 1.0, 8.0
    sheet.adder(adder)
    sheet.text(-0.2, "x[n]", "right")
    if cascade_first:
        sheet.block(0, split, "h₁[n]")
        sheet.block(split + 1j, adder + 1j, "h₂[n]")
    else:
        sheet.wire(0, split)
        sheet.block(split + 1j, 4.5 + 1j, "h₁[n]")
        sheet.block(4.5 + 1j, adder + 1j, "h₂[n]")
    sheet.dot(split)
    sheet.wire(split + 1j, split - 1j)
    sheet.block(split - 1j, adder - 1j, "h₃[n]")
    for side, mark in ((1j, "+"), (-1j, "+" if sign > 0 else "−")):
        sheet.wire(adder + side, adder)
        sheet.text(adder + 0.35 + 0.6 * side, mark)
    sheet.wire(adder, adder + 1.5, arrow=True)
    sheet.text(adder + 1.7, "y[n]", "left")
    route = (
        "The input goes through h1, whose output feeds both h2 and h3."
        if cascade_first
        else "The input feeds both h1 and h3. The output of h1 goes through h2."
    )
    joined = "plus" if sign > 0 else "minus"
    return Figure(
        f"A block diagram. {route} The output y is that of h2 {joined} that of h3.", sheet
    )


@kind("signals/interconnect", lesson="02", minutes=4)
def interconnect(draw: Draw) -> Problem:
    """Systems in cascade and in parallel."""
    h1, h2, h3 = draw.values(2, 3), draw.values(3, 3), draw.values(3, 3)
    cascade_first, sign = draw.sign() > 0, draw.sign()

    def overall(cascade_first: bool, sign: int) -> list[Exact]:
        if cascade_first:
            return multiply(h1, add(h2, scale(sign, h3)))
        return add(multiply(h1, h2), scale(sign, h3))

    h, joined = overall(cascade_first, sign), "+" if sign > 0 else "-"
    draw.require(h[0] and h[-1] and sum(h))
    s1, s2, s3 = sum(h1), sum(h2), sum(h3)
    if cascade_first:
        g = add(h2, scale(sign, h3))
        gain = product(s1, total([s2, sign * s3]))
        steps = [
            f"The systems $h_2$ and $h_3$ are in parallel, and act as "
            f"$g = h_2 {joined} h_3 = {braces(g)}$.",
            "That is in cascade with $h_1$, so $h = h_1 * g$."
            + Samples(h1).convolution_table(Samples(g), "g", "h"),
        ]
    else:
        g = multiply(h1, h2)
        gain = total([product(s1, s2), sign * s3])
        steps = [
            "The systems $h_1$ and $h_2$ are in cascade, and act as $g = h_1 * h_2$."
            + Samples(h1).convolution_table(Samples(h2), "h_2", "g"),
            f"That is in parallel with $h_3$, so $h = g {joined} h_3 = {braces(h)}$.",
        ]
    return Problem(
        given={"h1": h1, "h2": h2, "h3": h3, "cascade_first": cascade_first, "sign": sign},
        question=f"Three LTI systems are connected as shown. Their impulse responses are "
        f"$h_1 = {braces(h1)}$, "
        f"$h_2 = {braces(h2)}$ and $h_3 = {braces(h3)}$, each starting at $n = 0$.",
        figure=_network(cascade_first, sign),
        parts=[
            Values(
                "The impulse response $h[n]$ of the whole, from $n = 0$ to its last value "
                "that is not zero",
                h,
                {
                    "Impulse responses add only in parallel. In cascade they are convolved.": add(
                        h1, h2, scale(sign, h3)
                    ),
                    "Look at the signs at the adder.": overall(cascade_first, -sign),
                    "Look at where the wire splits: does the input of $h_3$ pass "
                    "through $h_1$?": overall(not cascade_first, sign),
                },
                trim="end",
            )
        ],
        hints=[
            "Replace two of the systems by one, and then do so again.",
            "In cascade, impulse responses are convolved. In parallel, they add, with the signs "
            "at the adder.",
        ],
        method="Convolve systems in cascade, and add systems in parallel.",
        steps=steps,
        check=f"Each system multiplies a constant input by the sum of its values: "
        f"${s1}$, ${s2}$ and "
        f"${s3}$. So the whole multiplies it by ${gain}$, which is ${total(h)} = {sum(h)}$.",
    )


@kind("signals/correlate", lesson="02b", minutes=4)
def correlate(draw: Draw) -> Problem:
    """Cross-correlation."""
    y, x = draw.samples(4, 3, starts=range(-1, 3)), draw.samples(3, 3, starts=range(-1, 2))
    reverse = Samples(x.values[::-1], -x.end)
    r, lag = reverse.convolve(y), y.start - x.start
    products = " + ".join(product(y[n], x[n - lag]) for n in y.n[:3])
    return Problem(
        given={"x": x, "y": y},
        question=f"Let {y.stated('y')}, and {x.stated('x')}. Both are 0 elsewhere. Find the "
        r"cross-correlation $r_{yx}[l] = \sum_n y[n]\,x[n-l]$.",
        parts=sequence_parts(
            "r_{yx}",
            r,
            {
                "That is $r_{xy}[l] = r_{yx}[-l]$, which some books define the other way round. "
                "Here a positive lag delays $x$.": Samples(r.values[::-1], -r.end),
                "That is the convolution. A correlation slides $x$ without "
                "reversing it.": x.convolve(y),
            },
            index="l",
        ),
        hints=[
            "For each lag $l$, delay $x$ by $l$, multiply by $y$, and add.",
            "The first overlap has the last sample of $x$ under the first sample of $y$.",
            "You can also convolve $y[n]$ with $x[-n]$.",
        ],
        method="A correlation is a convolution with one sequence reversed: "
        "$r_{yx}[l] = y[l] * x[-l]$.",
        steps=[
            f"Reversing $x$ gives {reverse.stated('v', 'l')}.",
            f"Convolve $v$ with $y$. The starts add, so the first lag is "
            f"${total([reverse.start, y.start])} = {r.start}$."
            + reverse.convolution_table(y, "y", "r_{yx}", "l"),
        ],
        check=f"At the lag ${lag}$ the two sequences start together, and the definition gives "
        f"${products} = {sum(y[n] * x[n - lag] for n in y.n)}$.",
    )


@kind("signals/recursion", lesson="02b", minutes=4)
def recursion(draw: Draw) -> Problem:
    """Running a difference equation."""
    a1, a2, b = draw.nonzero(2), draw.nonzero(2), draw.integer(1, 3)
    last, before = draw.sample([-2, -1, 1, 2], 2)
    name, x = draw.choice([(r"\delta[n]", [1, 0, 0, 0]), ("u[n]", [1, 1, 1, 1])])

    def run(a1: int, a2: int, last: int, before: int) -> list[int]:
        y = [before, last]
        for value in x:
            y.append(b * value - a1 * y[-1] - a2 * y[-2])
        return y[2:]

    outputs = run(a1, a2, last, before)
    draw.require(max(map(abs, outputs)) < 40)
    y = Samples([before, last, *outputs], -2)

    def weighted(c: int, value: Exact) -> str:
        """A term of the equation with a value put in, and the sign that joins it."""
        return ("- " if c < 0 else "+ ") + (
            factor(value) if abs(c) == 1 else product(abs(c), value)
        )

    lines = [
        f"y[{n}] = {b * x[n]} {weighted(-a1, y[n - 1])} {weighted(-a2, y[n - 2])} = {y[n]}"
        for n in range(4)
    ]
    return Problem(
        given={"a1": a1, "a2": a2, "b": b, "x": x, "last": last, "before": before},
        question=f"A causal system obeys ${terms((1, 'y[n]'), (a1, 'y[n-1]'), (a2, 'y[n-2]'))} = "
        f"{terms((b, 'x[n]'))}$, "
        f"with $y[-1] = {last}$ and $y[-2] = {before}$. Its input is the unit "
        f"{'step' if x[1] else 'impulse'}, $x[n] = {name}$.",
        parts=[
            Values(
                "The four values $y[0]$ to $y[3]$",
                outputs,
                {
                    "The past outputs change sign when they move to the right side.": run(
                        -a1, -a2, last, before
                    ),
                    "The initial conditions are swapped: $y[-1]$ is the more recent one.": run(
                        a1, a2, before, last
                    ),
                    "That is the output from rest. The initial conditions are not 0.": run(
                        a1, a2, 0, 0
                    ),
                },
            )
        ],
        hints=[
            "Solve the equation for $y[n]$.",
            "Put in $n = 0$. Then use each new output to find the next.",
        ],
        method="Solve for $y[n]$, and step forward from the initial conditions.",
        steps=[
            "Move the past outputs to the right side:"
            + display(f"y[n] = {terms((b, 'x[n]'), (-a1, 'y[n-1]'), (-a2, 'y[n-2]'))}."),
            "Put in one time after another:" + aligned(*lines),
        ],
        check=f"At $n = 3$ the left side of the original equation is "
        f"${y[3]} {weighted(a1, y[2])} {weighted(a2, y[1])} = "
        f"{y[3] + a1 * y[2] + a2 * y[1]}$, and its right side is ${b * x[3]}$.",
    )
