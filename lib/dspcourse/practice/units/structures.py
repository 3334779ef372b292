"""Filter structures, and the effects of finite word length."""

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from dspcourse.practice import (
    PI,
    Draw,
    Exact,
    Figure,
    Function,
    J,
    Number,
    Problem,
    Ratio,
    Values,
    kind,
    yes_or_no,
)
from dspcourse.practice.algebra import add, evaluate, multiply, scale
from dspcourse.practice.exact import Value, cos, sqrt
from dspcourse.practice.latex import (
    aligned,
    braces,
    brackets,
    decimal,
    display,
    factor,
    frac,
    listed,
    polynomial,
    product,
    table,
    terms,
    total,
)
from dspcourse.practice.z_plane import z_plane
from dspcourse.scene.layouts import SPAN, lay_out
from dspcourse.scene.sheet import Sheet
from dspcourse.structures.direct import Direct
from dspcourse.structures.lattices import FirLattice

FORMULAS = {
    "Difference equation": r"y[n] = \sum_{k=0}^{M} b_k\, x[n-k] - \sum_{k=1}^{N} a_k\, y[n-k]",
    "Factor of a conjugate pair": (
        r"(1 - p z^{-1})(1 - p^* z^{-1}) = 1 - 2\operatorname{Re}(p)\, z^{-1} + |p|^2 z^{-2}"
    ),
    "Residue at a simple pole": r"R = (1 - p z^{-1})\, H(z) \text{ at } z = p",
    "Numerator of a merged pair": r"2\operatorname{Re}(R) - 2\operatorname{Re}(R p^*)\, z^{-1}",
    "Step-up recursion": r"A_m(z) = A_{m-1}(z) + K_m z^{-m} A_{m-1}(1/z)",
    "Stability triangle": r"|a_2| < 1, \quad |a_1| < 1 + a_2",
    "Round-off noise at the output": r"\frac{\Delta^2}{12} \sum_n g[n]^2",
    "Largest output": r"\max |y| = \max |x| \sum_n |h[n]|",
    "Dead band": r"|y| \le \frac{\Delta}{2(1 - |p|)}",
}
HALF = Exact(1, 2)
FORMS = {
    "direct1": "direct form I",
    "direct2": "direct form II",
    "transposed": "transposed direct form II",
}
DELAYS, MULTIPLIERS = "The number of unit delays", "The number of multipliers"
ADDERS = "The number of adders with two inputs"


def _diagram(form: str, b: Sequence[Value], feedback: Sequence[Value]) -> Sheet:
    """A direct form with these numbers on its multipliers."""
    return lay_out(Direct(form, np.array(b, float), np.r_[1, -np.array(feedback, float)]))


def _wiring(form: str, b: Sequence[Value], feedback: Sequence[Value]) -> str:
    """A second-order direct form in words."""
    (b0, b1, b2), (c1, c2) = map(decimal, b), map(decimal, feedback)
    return {
        "direct1": f"The input, and the input after one and two delays, go through the gains {b0}, "
        f"{b1} and {b2}. The output after one and two delays goes through the gains {c1} and {c2}. "
        "The sum of all five is the output.",
        "direct2": "An adder feeds the top of a column of two delays. The outputs of the first and "
        f"second delay return to that adder through the gains {c1} and {c2}, and are added to the "
        "input. The top of the column and the outputs of the two delays also go through the gains "
        f"{b0}, {b1} and {b2}, whose sum is the output.",
        "transposed": "A column of three adders has a delay from the bottom one to the middle one, "
        f"and another from there to the top one. The input reaches the top, middle and "
        f"bottom adder "
        f"through the gains {b0}, {b1} and {b2}. The top adder gives the output, which returns to "
        f"the middle and bottom adder through the gains {c1} and {c2}.",
    }[form]


def _pair(p: Exact) -> list[Exact]:
    """The coefficients of (1 - p/z)(1 - p*/z)."""
    return [Exact(1), -2 * p.real, p.real**2 + p.imag**2]


@kind("structures/read-diagram", lesson="17", minutes=4)
def read_diagram(draw: Draw) -> Problem:
    """Transfer function from a block diagram."""
    form, b = draw.choice(FORMS), [draw.sign() * size for size in draw.sample(range(2, 7), 3)]
    c1, c2 = (Exact(draw.sign() * size, 4) for size in draw.sample((1, 2, 3), 2))
    draw.require(abs(c1) < 1 - c2, "the filter is unstable")
    a = [Exact(1), -c1, -c2]
    H, h1 = Ratio(b, a), b[1] + c1 * b[0]
    if form == "direct1":
        right = terms(
            *zip([*add(b), c1, c2], ["X", "z^{-1}X", "z^{-2}X", "z^{-1}Y", "z^{-2}Y"], strict=True)
        )
        steps = [
            "This is direct form I. The adders collect five terms:" + display(f"Y = {right}."),
            "Move the terms in $Y$ to the left, and divide by $X$:",
        ]
        traced = total([b[1], product(c1, b[0])])
    elif form == "direct2":
        steps = [
            "This is direct form II. Let $W$ be the signal at the top of the delays:"
            + aligned(
                f"W = {terms((1, 'X'), (c1, 'z^{-1}W'), (c2, 'z^{-2}W'))},",
                f"Y = {brackets(polynomial(b))}W.",
            ),
            "Solve the first equation for $W$, and put that into the second:",
        ]
        traced = total([product(b[0], c1), b[1]])
    else:
        steps = [
            "This is transposed direct form II. Let $S_1$ and $S_2$ be the outputs of the middle "
            "and the bottom adder:"
            + aligned(
                f"Y = {terms((b[0], 'X'), (1, 'z^{-1}S_1'))},",
                f"S_1 = {terms((b[1], 'X'), (c1, 'Y'), (1, 'z^{-1}S_2'))},",
                f"S_2 = {terms((b[2], 'X'), (c2, 'Y'))}.",
            ),
            "Substitute $S_2$ and $S_1$, move the terms in $Y$ to the left, and divide by $X$:",
        ]
        traced = total([b[1], product(c1, b[0])])
    return Problem(
        given={"form": form, "b": b, "feedback": [c1, c2]},
        question="Find the transfer function of this filter. A triangle multiplies by the number "
        "beside it, and every adder adds all its inputs.",
        figure=Figure(_wiring(form, b, [c1, c2]), _diagram(form, b, [c1, c2])),
        parts=[
            Function(
                "$H(z)$",
                H,
                {
                    "The feedback gains change sign in the denominator.": Ratio(b, [1, c1, c2]),
                    "The fraction is inverted: feedback makes the denominator.": Ratio(a, b),
                    "The powers are reversed. Count the delays on the path through each gain.": (
                        Ratio(b[::-1], a)
                    ),
                },
            )
        ],
        hints=[
            "Follow the arrows. Which multipliers lie in a loop?",
            "Write an equation for each adder, with a factor $z^{-1}$ for each delay, and solve "
            "for $Y/X$.",
        ],
        method="Write the equations of the adders in the z-domain, and solve for $Y/X$.",
        steps=[steps[0], steps[1] + display(rf"H(z) = \frac{{Y}}{{X}} = {H}.")],
        check=f"An impulse sent through the diagram gives $h[0] = {b[0]}$ and $h[1] = {traced} = "
        rf"{h1}$. Long division of $H(z)$ starts in the same way: "
        rf"${polynomial([b[0], b[1] - a[1] * b[0]])} + \cdots$.",
    )


@kind("structures/count-parts", lesson="17", also="17b", minutes=3)
def count_parts(draw: Draw) -> Problem:
    """Cost of a structure."""
    form, (M, N) = draw.choice([*FORMS, "folded"]), draw.sample(range(3, 11), 2)
    if form == "folded":
        return _count_folded(M + N)
    shared, most, products = form != "direct1", max(M, N), M + N + 1
    delays = most if shared else M + N
    numerator, denominator = (
        rf"{first} + {c}_1 z^{{-1}} + \cdots + {c}_{{{order}}} z^{{-{order}}}"
        for first, c, order in (("b_0", "b", M), ("1", "a", N))
    )
    return Problem(
        given={"form": form, "M": M, "N": N},
        question=f"This filter is built in {FORMS[form]}:"
        + display(f"H(z) = {frac(numerator, denominator)}.")
        + r"No $b_k$ or $a_k$ is 0 or $\pm 1$. Count its parts.",
        parts=[
            Number(
                DELAYS,
                delays,
                {
                    "That is direct form I. This form has only one line of delays.": (
                        M + N if shared else None
                    ),
                    "That is direct form II. This form delays the input and the output "
                    "separately.": None if shared else most,
                    "A term without a power of $z^{-1}$ needs no delay.": delays + 2 - shared,
                },
            ),
            Number(
                MULTIPLIERS,
                products,
                {
                    "The coefficient $b_0$ needs a multiplier too.": products - 1,
                    "The denominator's leading 1 needs no multiplier.": products + 1,
                },
            ),
            Number(
                ADDERS,
                M + N,
                {"It takes one adder fewer than there are terms to add.": products},
            ),
        ],
        hints=[
            "Sketch the structure for a filter of order 2, and see how it grows.",
            "Each coefficient is one multiplier. Can the numerator and the denominator share "
            "their delays in this form?",
        ],
        method="Count the coefficients, and the delays that the form needs to reach them.",
        steps=[
            f"The numerator has the order $M = {M}$, and the denominator $N = {N}$. "
            + (
                rf"Both use one line of delays, so there are $\max(M, N) = {most}$."
                if shared
                else f"Each has its own line of delays, so there are $M + N = {M + N}$."
            ),
            f"There are {M + 1} coefficients $b_k$ and {N} coefficients $a_k$, so {products} "
            "multipliers.",
            f"Each adder turns two signals into one, so adding up {products} terms takes {M + N} "
            "adders.",
        ],
        check="Count the multipliers by the rows of the diagram. The top row has one. The next "
        f"{min(M, N)} have two each, and what is left of the longer side adds {abs(M - N)}: "
        rf"$1 + 2 \cdot {min(M, N)} + {abs(M - N)} = {1 + 2 * min(M, N) + abs(M - N)}$.",
    )


def _count_folded(L: int) -> Problem:
    """The cost of a folded delay line with L taps."""
    pairs, middle = divmod(L, 2)
    products = pairs + middle
    return Problem(
        given={"form": "folded", "M": L - 1, "N": 0},
        question=f"An FIR filter has {L} symmetric taps, and no tap is 0 or $\\pm 1$. It "
        f"is built in "
        "the folded (linear-phase) form, which adds each two mirrored samples of its delay line "
        "and then multiplies once. Count its parts.",
        parts=[
            Number(
                DELAYS,
                L - 1,
                {
                    "The first tap needs no delay: the order is one less than the length.": L,
                    "Folding saves multipliers, but every past sample is still needed.": pairs,
                },
            ),
            Number(
                MULTIPLIERS,
                products,
                {
                    "Two mirrored taps share one multiplier.": L,
                    "The middle tap has no partner, but it needs a multiplier too.": (
                        pairs if middle else None
                    ),
                },
            ),
            Number(ADDERS, L - 1, {"Count the adders before the multipliers too.": products - 1}),
        ],
        hints=[
            "Sketch the structure for 4 and for 5 taps, and see how it grows.",
            "There are adders before the multipliers, and more after them.",
        ],
        method="Pair the mirrored taps, and count what the pairs and their sum need.",
        steps=[
            f"The oldest sample is $x[n-{L - 1}]$, so there are {L - 1} delays.",
            f"The taps make {pairs} pairs{' and one middle tap' * middle}, so there are "
            f"{products} multipliers.",
            f"Each pair takes one adder, and adding up {products} products takes {products - 1} "
            f"more: ${pairs} + {products - 1} = {pairs + products - 1}$.",
        ],
        check=f"Each adder turns two signals into one. However they are grouped, {L} samples "
        f"become one output with ${L} - 1 = {L - 1}$ adders.",
    )


def _direct2(b: list[int], c: list[int], x: list[int]) -> tuple[list[int], list[int]]:
    """w and y of direct form II with the feedback gains c, from rest."""
    w = [0, 0]
    for sample in x:
        w.append(sample + c[0] * w[-1] + c[1] * w[-2])
    return w[2:], [sum(b[k] * w[n + 2 - k] for k in range(3)) for n in range(len(x))]


@kind("structures/trace", lesson="17", minutes=5)
def trace(draw: Draw) -> Problem:
    """Signals inside direct form II."""
    c = draw.sample([-2, -1, 2], 2)
    b, x = draw.sample([-3, -2, 2, 3, 4], 3), [draw.integer(1, 2), draw.nonzero(3), draw.nonzero(3)]
    (w, y), (wrong_w, wrong_y) = _direct2(b, c, x), _direct2(b, [-c[0], -c[1]], x)
    sheet = _diagram("direct2", b, c)
    sheet.text(1.2 + SPAN + 0.4j, "w[n]")
    sign_slip = "Use the feedback gains with the signs that the diagram shows."
    past, direct = [0, 0, *w], [b[0] * x[2], b[1] * x[1], b[2] * x[0], c[0] * y[1], c[1] * y[0]]
    equation = terms(*zip([*b, *c], ["x[n]", "x[n-1]", "x[n-2]", "y[n-1]", "y[n-2]"], strict=True))
    return Problem(
        given={"b": b, "feedback": c, "x": x},
        question="Both delays of this filter hold 0 before $n = 0$. Its input is "
        f"$x[n] = {braces(x)}$ for $n = {listed(range(3))}$. A triangle multiplies by the number "
        "beside it.",
        figure=Figure(_wiring("direct2", b, c) + " The top of the column is marked w[n].", sheet),
        parts=[
            Values(
                "The three values $w[0]$ to $w[2]$",
                w,
                {sign_slip: wrong_w, "The feedback adds to the input before $w[n]$.": x},
            ),
            Values(
                "The three values $y[0]$ to $y[2]$",
                y,
                {
                    sign_slip: wrong_y,
                    "The delays were loaded too early. While $y[n]$ is computed they still hold "
                    "$w[n-1]$ and $w[n-2]$.": [
                        (b[0] + b[1]) * w[n] + b[2] * past[n + 1] for n in range(3)
                    ],
                },
            ),
        ],
        hints=[
            "The outputs of the two delays are $w[n-1]$ and $w[n-2]$.",
            "At each $n$, find $w[n]$ from the left side, then $y[n]$ from the right side. Only "
            "then move the values down the delays.",
        ],
        method="Write the equation of each side, and work through them one sample at a time.",
        steps=[
            "The diagram says"
            + aligned(
                f"w[n] = {terms((1, 'x[n]'), (c[0], 'w[n-1]'), (c[1], 'w[n-2]'))},",
                f"y[n] = {terms(*zip(b, ['w[n]', 'w[n-1]', 'w[n-2]'], strict=True))}.",
            ),
            *(
                f"At $n = {n}$ the delays hold ${past[n + 1]}$ and ${past[n]}$:"
                + aligned(
                    f"w[{n}] = {total([x[n], c[0] * past[n + 1], c[1] * past[n]])} = {w[n]},",
                    f"y[{n}] = {total(b[k] * past[n + 2 - k] for k in range(3))} = {y[n]}.",
                )
                for n in range(3)
            ),
        ],
        check="Direct form I has the same output without $w$:"
        + aligned(f"y[n] = {equation},", f"y[2] = {total(direct)} = {sum(direct)}."),
    )


@kind("structures/cascade", lesson="17", minutes=7)
def cascade(draw: Draw) -> Problem:
    """Cascade of second-order sections."""
    places = [(1, 1), (1, 2), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2)]  # of a pole, in quarters
    upper = [(s * u, v) for s, (u, v) in zip((1, -1), draw.sample(places, 2), strict=True)]
    halves = [s * draw.integer(1, 2) for s in (1, -1)]  # the zeros' real parts
    gaps = [
        [math.dist((u / 4, v / 4), (k / 2, math.sqrt(1 - k * k / 4))) for k in halves]
        for u, v in upper
    ]
    draw.require(
        max(gaps[0][0], gaps[1][1]) + 0.15 < min(gaps[0][1], gaps[1][0]), "the pairing is unclear"
    )
    poles, reals = [Exact(u, 4) + J * Exact(v, 4) for u, v in upper], [Exact(k, 2) for k in halves]
    zeros = [x + J * sqrt(1 - x**2) for x in reals]
    A, B = [_pair(p) for p in poles], [add([1, -2 * x, 1]) for x in reals]
    parts, spoken = [], []
    for k, side in enumerate(["right", "left"]):
        b, a = B[k], A[k]
        slips = {
            "The last coefficient of a pair is the square of its radius.": (
                Ratio(b, [1, a[1], math.sqrt(a[2])])
            ),
            "Those are the farther zeros. Take the nearer pair.": Ratio(B[1 - k], a),
            r"The middle coefficient is $-2\operatorname{Re}(p)$, with a minus sign.": (
                Ratio([1, -b[1], 1], [1, -a[1], a[2]])
            ),
            "That is the other section.": Ratio(B[1 - k], A[1 - k]),
        }
        prompt = f"$H_{k + 1}(z)$, the section whose poles are in the {side} half of the plane"
        parts.append(Function(prompt, Ratio(b, a), slips))
        where = decimal(reals[k])
        spoken.append(
            f"poles at {decimal(poles[k].real)} ± {decimal(poles[k].imag)}j, and "
            + (
                f"two zeros on the unit circle with the real part {where}"
                if zeros[k].imag
                else f"a double zero at {where}"
            )
        )
    squares = [[(1 - p.real) ** 2, p.imag**2] for p in poles]
    both = [[*roots, *(root.conjugate() for root in roots)] for roots in (poles, zeros)]
    return Problem(
        given={"poles": both[0], "zeros": both[1]},
        question="The figure shows the four poles (×) and four zeros (○) of a filter; a 2 marks a "
        "double zero. The poles lie where grid lines cross, and the zeros where the unit circle "
        "meets a vertical grid line. Write the filter as $H_1(z)\\, H_2(z)$, where each section "
        "has real coefficients and the form"
        + display(r"\frac{1 + b_1 z^{-1} + b_2 z^{-2}}{1 + a_1 z^{-1} + a_2 z^{-2}}.")
        + "Give each pair of poles the pair of zeros that is nearest to it.",
        figure=Figure(
            f"The z-plane has {spoken[0]}. It also has {spoken[1]}.",
            [z_plane(both[0], both[1], step=0.25)],
            row_height=3.4,
        ),
        parts=parts,
        hints=[
            "A section with real coefficients must hold a complex root and its conjugate together.",
            r"The roots $p$ and $p^*$ give $1 - 2\operatorname{Re}(p)\, z^{-1} + |p|^2 z^{-2}$.",
            "For a root on the unit circle, $|p|^2 = 1$, so only its real part is needed.",
        ],
        method=r"Turn each pair of roots into $1 - 2\operatorname{Re}(p)\, z^{-1} + |p|^2 z^{-2}$, "
        "and match neighbours.",
        steps=[
            "The two pairs of poles give the denominators:"
            + aligned(
                *(
                    rf"{p.real} \pm {p.imag * J}: \quad & {polynomial(a)}"
                    for p, a in zip(poles, A, strict=True)
                )
            ),
            f"The zeros have the magnitude 1 and the real parts ${reals[0]}$ and "
            f"${reals[1]}$. They "
            f"give the numerators ${polynomial(B[0])}$ and ${polynomial(B[1])}$.",
            f"The upper right pole is ${decimal(gaps[0][0], 2)}$ from the nearest zero "
            f"on the right "
            f"and ${decimal(gaps[0][1], 2)}$ from the nearest on the left. So the zeros on the "
            "right go with it, and the others with the left poles:"
            + aligned(*(f"H_{k + 1}(z) = {Ratio(B[k], A[k])}" for k in (0, 1))),
        ],
        check="At $z = 1$ a denominator equals the squared distance from 1 to either of its poles. "
        f"The coefficients add up to ${sum(A[0])}$ and ${sum(A[1])}$, and by Pythagoras "
        f"the squared "
        f"distances are ${total(squares[0])} = {sum(squares[0])}$ and "
        f"${total(squares[1])} = {sum(squares[1])}$.",
    )


@kind("structures/parallel", lesson="17", minutes=10)
def parallel(draw: Draw) -> Problem:
    """Parallel form."""
    side, q, C = draw.sign(), draw.sign() * HALF, draw.nonzero(4)
    u, v = (draw.sign() * size for size in draw.sample((1, 2, 3), 2))
    p, R, w = (side + J) / 2, u + v * J, side - J  # w = 1/p
    a, section = _pair(p), add([2 * u, -u * side - v])
    b = add(scale(C, a), multiply([1, -q], section))
    draw.require(b[0] and b[2])
    quadratic, linear = polynomial(a), polynomial([1, -q])
    top, covered = evaluate(b, w), [1 - q * w, 1 - p.conjugate() * w]
    at_q, sums = [evaluate(c, 1 / q) for c in (b, a)], [C / (1 - q), sum(section) / sum(a)]
    return Problem(
        given={"b": b, "a": a, "q": q},
        question=f"This filter has the poles ${q}$, $p = {p}$ and $p^*$. Find its parallel form "
        "with real coefficients:"
        + aligned(
            f"H(z) = {frac(polynomial(b), brackets(linear) + brackets(quadratic))}",
            f"= {frac('C', linear)} + {frac('b_0 + b_1 z^{-1}', quadratic)}.",
        ),
        parts=[
            Number(
                "The constant $C$",
                C,
                {
                    "For $z^{-1}$ put in the reciprocal of the pole, not the pole itself.": (
                        evaluate(b, q) / evaluate(a, q)
                    )
                },
            ),
            Number(
                "The residue $R$ in the term $R/(1 - p z^{-1})$ of the upper pole",
                R,
                {"That is the residue of the lower pole, $p^*$.": R.conjugate()},
            ),
            Values(
                "The two values $b_0$, $b_1$",
                section,
                {
                    "Over the common denominator, $R$ is multiplied by the factor of the other "
                    "pole, so $b_1$ holds $R p^*$, not $R p$.": [2 * u, -u * side + v],
                    "A number plus its conjugate is twice its real part.": scale(HALF, section),
                },
            ),
        ],
        hints=[
            "To find a pole's residue, cover up its factor and evaluate the rest at the pole.",
            f"The quadratic is $(1 - p z^{{-1}})(1 - p^* z^{{-1}})$, and $1/p = {w}$.",
            "The lower pole has the residue $R^*$. Put the two terms over one denominator.",
        ],
        method="Find the residues by the cover-up rule, then merge the two conjugate terms.",
        steps=[
            f"Cover up the real pole's factor, and put $z^{{-1}} = {1 / q}$:"
            + display(rf"C = {at_q[0]} \div {factor(at_q[1])} = {C}."),
            f"Cover up $1 - p z^{{-1}}$, and put $z^{{-1}} = 1/p = {w}$, so that "
            f"$z^{{-2}} = {w * w}$. The factors left below are ${linear}$ and $1 - p^* z^{{-1}}$:"
            + display(f"R = {frac(top, product(*covered))} = {R}."),
            "Over one denominator, the terms of $p$ and $p^*$ have the numerator "
            "$R(1 - p^* z^{-1}) + R^*(1 - p z^{-1})$, so"
            + aligned(
                rf"b_0 = 2\operatorname{{Re}}(R) = {section[0]},",
                rf"b_1 = -2\operatorname{{Re}}(R p^*) = -2\operatorname{{Re}}"
                f"{brackets(R * p.conjugate())} = {section[1]}.",
            ),
        ],
        check=rf"Put $z = 1$. The given fraction is ${sum(b)} \div {(1 - q) * sum(a)} = "
        f"{sum(b) / ((1 - q) * sum(a))}$, and the two sections give ${total(sums)} = {sum(sums)}$.",
    )


@kind("structures/fir-section", lesson="17b", minutes=6)
def fir_section(draw: Draw) -> Problem:
    """Linear-phase filter from its zeros."""
    if draw.sign() > 0:
        u, v = draw.choice([(1, 1), (-1, 1), (1, 2), (-1, 2), (2, 1), (-2, 1)])
        outer = u + draw.sign() * v * J
        z0, other = draw.sample([outer, outer.conjugate() / (u * u + v * v)], 2)
        zeros, stated = [z0], f"a zero at $z_0 = {z0}$"
        first, second = _pair(z0), _pair(other)
        short, negated = first, multiply(first, _pair(-z0))
        family = f"$z_0$ brings $z_0^*$, and also $1/z_0 = {other}$ and its conjugate."
    else:
        z0, other = draw.sample([c := Exact(draw.sign() * draw.integer(2, 4)), 1 / c], 2)
        x = draw.choice([HALF, Exact(0), -HALF])
        theta = PI / 2 - x * PI / 3
        zeros = [z0, x + J * sqrt(1 - x**2)]
        stated = rf"a zero at $z_0 = {z0}$ and one at $e^{{j\theta}}$, with $\theta = {theta}$"
        first, second = add([1, -z0 - other, 1]), add([1, -2 * x, 1])
        short, negated = multiply([1, -z0], second), multiply([1, 0, -(z0**2)], second)
        family = (
            rf"$z_0$ brings $1/z_0 = {other}$, and $e^{{j\theta}}$ brings "
            rf"$e^{{-j\theta}}$, which is "
            "both its conjugate and its reciprocal."
        )
    h, powers = multiply(first, second), [Exact(1)]
    for _ in range(4):
        powers.append(powers[-1] * other)
    row = [tap * value for tap, value in zip(h, powers, strict=True)]
    return Problem(
        given={"zeros": zeros},
        question=f"An FIR filter with real taps and linear phase must have {stated}. Find the "
        "filter of the lowest order that has $h[0] = 1$.",
        parts=[
            Values(
                "All its taps, starting with $h[0]$",
                h,
                {
                    "Those taps are not symmetric. Linear phase also needs the reciprocal of each "
                    "zero.": short,
                    "The partner of a zero $z_0$ is $1/z_0$, not $-z_0$.": negated,
                    "The signs are reversed: a zero at $z_0$ has the factor $1 - z_0 z^{-1}$.": [
                        tap * (-1) ** n for n, tap in enumerate(h)
                    ],
                },
                trim="end",
            )
        ],
        hints=[
            "Real taps need the conjugate of each zero. What does symmetry of the taps need?",
            "With linear phase, the reciprocal of each zero is a zero too. Multiply the zeros' "
            "factors two at a time, so that each product is real.",
        ],
        method="Add the conjugate and the reciprocal of each zero, and multiply the factors.",
        steps=[
            f"The zero {family} That makes four zeros, so the order is 4.",
            "Two at a time, they give real factors:"
            + display(f"H(z) = {brackets(polynomial(first))}{brackets(polynomial(second))}."),
            "Multiply out, and read the taps:" + display(f"H(z) = {polynomial(h)}."),
        ],
        check="The taps are symmetric, and the terms of $H(z_0)$ are"
        + table(["$n$", *range(5)], [r"$h[n]\, z_0^{-n}$", *row])
        + f"They add up to ${sum(row)}$.",
    )


def _step_up(K: Sequence[Exact]) -> list[list[Exact]]:
    """The polynomials A_0, A_1, ... of a lattice."""
    A = [[Exact(1)]]
    for k in K:
        A.append(add(A[-1], scale(k, [0, *A[-1][::-1]])))
    return A


@kind("structures/lattice", lesson="18", minutes=5)
def lattice(draw: Draw) -> Problem:
    """Taps of an FIR lattice."""
    K = draw.sample([HALF, -HALF, HALF / 2, -HALF / 2, Exact(2), Exact(-2)], 3)
    A, at_one = _step_up(K), [1 + k for k in K]
    h = A[3]
    return Problem(
        given={"K": K},
        question="Find the impulse response $h[n]$ of this FIR lattice. The number above and below "
        "each stage is the gain of its two triangles. The diagonals cross without joining.",
        figure=Figure(
            "The input feeds an upper and a lower line, which pass through three stages. In each "
            "stage the lower line is delayed by one sample, and then each line has the other, "
            "times that stage's gain, added to it. From the input on, the gains are "
            f"{decimal(K[0])}, {decimal(K[1])} and {decimal(K[2])}. The output is the end of the "
            "upper line.",
            lay_out(FirLattice("lattice", np.array(K, float), 1.0)),
        ),
        parts=[
            Values(
                "The four taps $h[0]$ to $h[3]$",
                h,
                {
                    "The reflection coefficients are not the taps, except for the last.": [1, *K],
                    "The stages are reversed: $K_1$ is the one next to the input.": (
                        _step_up(K[::-1])[3]
                    ),
                    "That is the response at the end of the lower line.": h[::-1],
                },
            )
        ],
        hints=[
            "Let $A_m(z)$ be the transfer function to the upper line after stage $m$. The lower "
            r"line has $\tilde A_m(z)$, with the same coefficients reversed.",
            r"Start from $A_0 = 1$, and use $A_m = A_{m-1} + K_m z^{-1} \tilde A_{m-1}$.",
        ],
        method=r"Step up from $A_0 = 1$ with $A_m = A_{m-1} + K_m z^{-1} \tilde A_{m-1}$, where "
        r"$\tilde A$ has the coefficients of $A$ reversed.",
        steps=[
            f"The first stage has $K_1 = {K[0]}$, so $A_1 = {polynomial(A[1])}$.",
            *(
                f"The {name} stage has $K_{m} = {K[m - 1]}$:"
                + aligned(
                    f"A_{m} = "
                    + terms(
                        (1, polynomial(A[m - 1])),
                        (K[m - 1], brackets(polynomial(A[m - 1][::-1], start=1))),
                    ),
                    f"= {polynomial(A[m])}.",
                )
                for m, name in ((2, "second"), (3, "last"))
            ),
        ],
        check="For a constant input both lines are equal, so each stage multiplies by $1 + K_m$. "
        f"That gives ${product(*at_one)} = {math.prod(at_one)}$, and the taps add up to "
        f"${total(h)} = {sum(h)}$.",
    )


@kind("structures/round-biquad", lesson="18", minutes=6)
def round_biquad(draw: Draw) -> Problem:
    """Rounded coefficients of a second-order section."""
    r, steps = draw.choice([0.85, 0.9, 0.95, 0.98]), draw.choice([4, 8])
    theta = draw.choice([1, 2, 3, 4, 8, 9, 10, 11]) * PI / 12
    step, p = Exact(1, steps), cmath.rect(r, float(theta))
    exact = [-2 * p.real, r * r]
    draw.require(abs(exact[0] * steps % 1 - 0.5) > 0.06, "a coefficient is too near a tie")
    a1, a2 = (Exact(round(c * steps), steps) for c in exact)
    bounds, stable = (a2 < 1, abs(a1) < 1 + a2), a2 < 1 and abs(a1) < 1 + a2
    x, y = (Exact(math.floor(c * steps + 0.5 + 1e-9), steps) for c in (abs(p.real), p.imag))
    slips = {
        "That rounds the poles' real and imaginary parts. It is the coefficients that are "
        "stored.": [2 * x * (1 if a1 > 0 else -1), x**2 + y**2],
        r"The first coefficient is $-2r\cos\theta$, with a minus sign.": [-a1, a2],
        "That rounds towards zero. Take the nearest multiple.": [
            Exact(math.trunc(c * steps), steps) for c in exact
        ],
    }
    # A slip that gives the answer is left out: drawing again would lose some verdicts.
    distinct = {tuple(wrong): why for why, wrong in slips.items() if wrong != [a1, a2]}
    spread = sqrt(a1**2 - 4 * a2)
    pole = (-a1 + (spread if spread.imag or a1 < 0 else -spread)) / 2
    if stable:
        verdict = f"Here ${a2} < 1$ and ${abs(a1)} < {1 + a2}$, so it is stable."
    elif not bounds[0]:
        verdict = rf"Here $\hat a_2 = {a2}$, so the first fails, and it is not stable."
    else:
        verdict = (
            rf"Here $|\hat a_1| = {abs(a1)}$ and $1 + \hat a_2 = {1 + a2}$, so the second fails, "
            "and it is not stable."
        )
    return Problem(
        given={"r": r, "theta": theta, "step": step},
        question=r"A causal filter $1/(1 + a_1 z^{-1} + a_2 z^{-2})$ has the poles "
        rf"$r e^{{\pm j\theta}}$, with $r = {r}$ and $\theta = {theta}$. Both coefficients are "
        f"rounded to the nearest multiple of ${step}$. Stable means that a bounded input always "
        "gives a bounded output.",
        parts=[
            Values(
                r"The two rounded coefficients $\hat a_1$, $\hat a_2$",
                [a1, a2],
                {why: wrong for wrong, why in distinct.items()},
            ),
            yes_or_no(
                "Is the rounded filter stable?",
                stable,
                r"Test the rounded values: $|\hat a_1|$ may exceed 1, but a pole exactly on "
                "the unit circle is not stable.",
            ),
        ],
        hints=[
            r"The coefficients are $a_1 = -2r\cos\theta$ and $a_2 = r^2$.",
            "Divide each by the step, and round to a whole number of steps.",
            "A second-order filter is stable exactly when $|a_2| < 1$ and $|a_1| < 1 + a_2$.",
        ],
        method="Compute the coefficients, round them, and test them with the stability triangle.",
        steps=[
            rf"With $\cos\theta = {decimal(cos(theta))}$, the coefficients are"
            + display(
                rf"a_1 = -2r\cos\theta = {decimal(exact[0])}, \qquad a_2 = r^2 = "
                rf"{decimal(exact[1])}."
            ),
            f"They are ${decimal(exact[0] * steps)}$ and ${decimal(exact[1] * steps)}$ "
            f"steps, which "
            f"round to ${a1 * steps}$ and ${a2 * steps}$:"
            + display(rf"\hat a_1 = {a1}, \qquad \hat a_2 = {a2}."),
            rf"Stability needs $|\hat a_2| < 1$ and $|\hat a_1| < 1 + \hat a_2$. {verdict}",
        ],
        check=f"By the quadratic formula, a root of ${polynomial([1, a1, a2], start=-2)}$ with the "
        f"largest magnitude is ${decimal(pole, 3)}$. That magnitude is "
        f"${decimal(abs(complex(pole)), 3)}$, which is {'' if stable else 'not '}below 1.",
    )


@kind("structures/noise-scale", lesson="18b", minutes=7)
def noise_scale(draw: Draw) -> Problem:
    """Round-off noise and scaling."""
    b, p = draw.integer(2, 5), draw.fraction()
    energy, gain = 1 / (1 - p**2), b / (1 - abs(p))
    noise, limit = energy / 12, 1 / gain
    return Problem(
        given={"b": b, "p": p},
        question="A fixed-point filter adds its two products exactly, and rounds the sum once:"
        + display(f"y[n] = Q{brackets(terms((b, 'x[n]'), (p, 'y[n-1]')))}.")
        + r"Take the error of $Q$ as white noise of power $\Delta^2/12$. The output overflows if "
        "$|y[n]| > 1$; leave out the rounding error when you test that.",
        parts=[
            Number(
                r"The power of the round-off noise at the output, divided by $\Delta^2$",
                noise,
                {
                    f"The error enters after the multiplier {b}, so it does not pass through it.": (
                        b**2 * noise
                    ),
                    "That is the noise at the adder. The feedback then amplifies it.": Exact(1, 12),
                    "That is the noise gain. Multiply it by the power of the error.": energy,
                    "The noise gain is the sum of the squares of the impulse response.": (
                        1 / (12 * (1 - p))
                    ),
                },
            ),
            Number(
                r"The largest $X$ such that no input with $|x[n]| \le X$ makes the output overflow",
                limit,
                {
                    "That scales by the energy of $h[n]$, which does not protect against every "
                    r"input. Use $\sum_n |h[n]|$.": sqrt(1 - p**2) / b,
                    "That is safe for a constant input only. Add the magnitudes of $h[n]$.": (
                        (1 - p) / b if p < 0 else None
                    ),
                    r"That is $\sum_n |h[n]|$. The limit is its reciprocal.": gain,
                },
            ),
        ],
        hints=[
            "Replace $Q$ by an error $e[n]$ added to the sum. What is the impulse response $g[n]$ "
            "from $e$ to $y$?",
            r"White noise has its power multiplied by $\sum_n g[n]^2$.",
            r"The largest output that any input can give is $X \sum_n |h[n]|$.",
        ],
        method="Use the energy of the error's path for the noise, and the absolute sum of $h[n]$ "
        "for overflow.",
        steps=[
            "The error is added inside the loop, so it reaches the output through "
            f"${Ratio([1], [1, -p])}$. That has the impulse response "
            f"$g[n] = {brackets(p)}^n u[n]$.",
            "The noise power is"
            + display(
                rf"P = \frac{{\Delta^2}}{{12}} \sum_n g[n]^2 = \frac{{\Delta^2}}{{12}} \cdot "
                rf"{frac(1, f'1 - {p**2}')} = {noise}\Delta^2."
            ),
            f"From the input, $h[n] = {b}g[n]$. The worst input matches the signs of $h$, so"
            + display(rf"\sum_n |h[n]| = {frac(b, f'1 - {abs(p)}')} = {gain}, \qquad X = {limit}."),
        ],
        check=r"In the steady state the noise power is the new error's plus the part fed back: "
        rf"$\frac{{1}}{{12}} + {product(p**2, noise)} = {Exact(1, 12) + p**2 * noise}$. And if "
        f"$|y[n-1]|$ is at most 1, then $|y[n]|$ is at most ${product(b, limit)} + {abs(p)} = "
        f"{b * limit + abs(p)}$.",
    )


def _rounded(x: Fraction) -> int:
    """The nearest whole number, with ties away from zero."""
    return math.floor(abs(x) + Fraction(1, 2)) * (1 if x > 0 else -1)


@kind("structures/dead-band", lesson="18b", minutes=4)
def dead_band(draw: Draw) -> Problem:
    """Limit cycle of a first-order filter."""
    a = draw.sign() * Fraction(draw.choice(["0.75", "0.8", "0.85", "0.875", "0.9"]))
    start, bound = draw.integer(8, 12), 1 / (2 * (1 - abs(a)))
    y, cut = [start], [start]
    while len(y) < 5 or abs(y[-1]) != abs(y[-2]):
        y.append(_rounded(a * y[-1]))
        cut.append(math.trunc(a * cut[-1]))
    size = math.floor(bound)
    return Problem(
        given={"a": Exact(a), "start": start},
        question=f"With no input, a fixed-point filter computes $y[n] = Q({decimal(a)}\\,y[n-1])$ "
        f"from $y[0] = {start}$. All values are in quantisation steps, and $Q$ rounds to the "
        "nearest whole number, with halves rounded away from zero.",
        parts=[
            Values(
                "The three values $y[1]$ to $y[3]$",
                y[1:4],
                {"That rounds towards zero. Take the nearest whole number.": cut[1:4]},
            ),
            Number(
                "The value at which $|y[n]|$ settles",
                size,
                {
                    "It would decay to 0 without rounding. But rounding can give back all that the "
                    "multiplication takes away.": 0,
                    "Rounding changes a value by at most half a step, not a whole one.": (
                        math.floor(2 * bound)
                    ),
                },
            ),
        ],
        hints=[
            "Round after every multiplication, and use the rounded value for the next.",
            "The magnitude stops falling when the multiplication takes away half a step or less.",
        ],
        method="Run the recursion, and find where rounding undoes the decay.",
        steps=[
            "Multiply and round, one sample at a time:"
            + aligned(*(f"y[{n}] = Q({decimal(a * y[n - 1])}) = {y[n]}" for n in (1, 2, 3))),
            f"Each multiplication takes ${decimal(1 - abs(a))}\\,|y|$ from the magnitude. Rounding "
            "gives that back if it is at most half a step, which defines the dead band:"
            + display(rf"|y| \le \frac{{0.5}}{{{decimal(1 - abs(a))}}} = {decimal(bound)}."),
            f"The magnitude falls until it reaches {size}, the largest whole number in that band. "
            + ("Then $y$ is constant." if a > 0 else "Then $y$ alternates in sign for ever."),
        ],
        check=f"Running on gives $y[n] = {listed(y)},\\ \\ldots$, where the last step is "
        f"$Q({decimal(a * y[-2])}) = {y[-1]}$.",
    )
