"""The z-transform, its region of convergence, and its inverse."""

import math
from collections.abc import Sequence
from fractions import Fraction

from dspcourse.practice import (
    NONE,
    PI,
    Draw,
    Exact,
    Figure,
    Function,
    Interval,
    J,
    Number,
    Phase,
    Problem,
    Ratio,
    Set,
    Values,
    kind,
    yes_or_no,
)
from dspcourse.practice.algebra import add, evaluate, from_roots, scale
from dspcourse.practice.exact import Value, angle, cos, sqrt
from dspcourse.practice.latex import (
    aligned,
    brackets,
    display,
    factor,
    frac,
    listed,
    monomial,
    polynomial,
    power,
    product,
    shifted,
    table,
    terms,
    total,
)
from dspcourse.practice.z_plane import z_plane

FORMULAS = {
    "z-transform": r"X(z) = \sum_n x[n]\, z^{-n}",
    "Right-sided exponential": r"p^n u[n] \leftrightarrow \frac{1}{1 - p z^{-1}}, \quad |z| > |p|",
    "Left-sided exponential": (
        r"-p^n u[-n-1] \leftrightarrow \frac{1}{1 - p z^{-1}}, \quad |z| < |p|"
    ),
    "Delay and time reversal": (
        r"x[n-k] \leftrightarrow z^{-k} X(z), \quad x[-n] \leftrightarrow X(1/z)"
    ),
    "Weighting": r"c^n x[n] \leftrightarrow X(z/c), \quad n\,x[n] \leftrightarrow -z \frac{dX}{dz}",
    "Residue at a simple pole": r"R = (1 - p z^{-1})\, X(z) \text{ at } z = p",
    "Conjugate pair": r"R p^n + R^* (p^*)^n = 2|R|\, |p|^n \cos(n \angle p + \angle R)",
    "One-sided transform of a delay": r"y[n-1] \leftrightarrow y[-1] + z^{-1} Y(z)",
}
HALF = Exact(1, 2)
INNER = [Exact(sign, k) for k in (2, 3, 4) for sign in (1, -1)]  # their reciprocals are whole
OUTER = [Exact(c) for c in (2, -2, 3, -3)]


def _factors(*poles: Value) -> str:
    """The product of the factors 1 - p/z."""
    return "".join(brackets(polynomial([1, -p])) for p in poles)


def _term(R: Value, p: Value) -> str:
    """R/(1 - p/z), with its sign in front."""
    return "-" * (R < 0) + frac(abs(Exact(R)), polynomial([1, -p]))


def _mode(p: Value, side: str = "u[n]") -> str:
    return f"{power(p, 'n')} {side}"


def _two_terms(A: Value, p: Value, B: Value, q: Value) -> Ratio:
    """A/(1 - p/z) + B/(1 - q/z), over one denominator."""
    return Ratio([A + B, -(A * q + B * p)], from_roots([p, q]))


def _cover_up(name: str, b: Sequence[Value], p: Exact, other: Value) -> str:
    """The working for the residue at p of b(1/z)/((1 - p/z)(1 - other/z))."""
    top, bottom = [c / p**k for k, c in enumerate(b) if c], 1 - other / p
    return f"{name} = {frac(total(top), total([1, -other / p]))} = {sum(top) / bottom}"


@kind("z-transform/z-right", lesson="13", minutes=4)
def z_right(draw: Draw) -> Problem:
    """Transform of a right-sided sequence."""
    (p, q), A, B = draw.fractions(2), draw.integer(1, 3), draw.nonzero(3)
    draw.require(abs(p) != abs(q) and A + B)
    X, (small, large) = _two_terms(A, p, B, q), sorted([abs(p), abs(q)])
    a1 = -p - q
    return Problem(
        given={"A": A, "p": p, "B": B, "q": q},
        question="Find the z-transform and its region of convergence (ROC) for"
        + display(f"x[n] = {terms((A, _mode(p)), (B, _mode(q)))}."),
        parts=[
            Function(
                "$X(z)$",
                X,
                {
                    "The signs in the denominators are reversed: $p^n u[n]$ has its pole at "
                    "$z = p$.": _two_terms(A, -p, B, -q),
                    "The transforms of a sum are added. A product belongs to a convolution.": (
                        Ratio([A * B], X.a)
                    ),
                },
            ),
            Interval(
                "The ROC, as bounds on $|z|$",
                (large, math.inf),
                {
                    "Both series must converge, and only one does in all that region.": (
                        small,
                        math.inf,
                    ),
                    "A right-sided sequence converges outside a circle, not inside.": (0, small),
                },
            ),
        ],
        hints=[
            "The transform is linear, so take one term at a time.",
            "The transform of $p^n u[n]$ is a geometric series with the ratio $p z^{-1}$.",
            "The sum converges where both of its series do.",
        ],
        method="Transform each exponential, add, and take the overlap of the two ROCs.",
        steps=[
            "Each term gives a geometric series:"
            + aligned(
                *(
                    rf"{terms((c, _mode(r)))} &\leftrightarrow {_term(c, r)}, \quad |z| > {abs(r)}"
                    for c, r in ((A, p), (B, q))
                )
            ),
            "Add them over a common denominator:"
            + display(f"X(z) = {frac(polynomial(X.b), _factors(p, q))} = {X}."),
            f"Both converge outside the pole of larger radius, so the ROC is $|z| > {large}$.",
        ],
        check=f"Long division of $X(z)$ starts with $x[0] = {A + B}$ and "
        f"$x[1] = {total([-(A * q + B * p), product(-a1, A + B)])} = {A * p + B * q}$. The "
        f"sequence itself has $x[0] = {total([A, B])}$ and $x[1] = {total([A * p, B * q])}$, "
        "which are the same.",
    )


@kind("z-transform/z-two-sided", lesson="13", minutes=4)
def z_two_sided(draw: Draw) -> Problem:
    """Transform of a two-sided sequence."""
    p, c = draw.fraction(), draw.choice([*OUTER, 3 * HALF, -3 * HALF])
    A, B, exists = draw.integer(1, 3), draw.nonzero(3), draw.integer(1, 4) > 1
    p, c = (p, c) if exists else (c, p)
    X, left = _two_terms(A, p, -B, c), _mode(c, "u[-n-1]")
    ring = min(abs(p), abs(c)), max(abs(p), abs(c))
    if exists:
        last = f"The two regions overlap in the ring ${abs(p)} < |z| < {abs(c)}$. There" + display(
            f"X(z) = {total([_term(A, p), _term(-B, c)])} = {X}."
        )
        sums, at_one = (A / (1 - p), B / (c - 1)), (A - B + B * p - A * c) / ((1 - p) * (1 - c))
        check = (
            rf"The ROC contains $z = 1$, so $X(1)$ is the sum of all samples. Those at $n \ge 0$ "
            f"add up to ${sums[0]}$, and those at $n < 0$, a geometric series that starts at "
            f"${B / c}$ with the ratio ${1 / c}$, to ${sums[1]}$. The total is ${sum(sums)}$, "
            f"and the single fraction also gives $X(1) = {at_one}$."
        )
    else:
        last = (
            f"No $z$ has both $|z| > {abs(p)}$ and $|z| < {abs(c)}$. The ROC is empty, so the "
            "sequence has no z-transform."
        )
        check = (
            f"The ratios of the two series have the magnitudes ${abs(p)}/|z|$ and "
            f"${terms((1 / abs(c), '|z|'))}$. Their product is ${abs(p / c)}$ for every $z$, so "
            "they cannot both be below 1."
        )
    return Problem(
        given={"A": A, "p": p, "B": B, "c": c},
        question="Find the z-transform and its region of convergence (ROC), if they exist, for"
        + display(f"x[n] = {terms((A, _mode(p)), (B, left))}."),
        parts=[
            Function(
                "$X(z)$, or none if the sum converges nowhere",
                X if exists else NONE,
                {
                    "The transform of a left-sided exponential has a minus sign.": (
                        _two_terms(A, p, B, c) if exists else None
                    ),
                    "That formula holds only where both series converge. Compare their regions.": (
                        None if exists else X
                    ),
                    "Find where each of the two series converges, and compare.": (
                        NONE if exists else None
                    ),
                },
            ),
            Interval(
                "The ROC, as bounds on $|z|$, or none",
                ring if exists else NONE,
                {
                    "The left-sided term converges inside its pole, not outside.": (
                        ring[1],
                        math.inf,
                    ),
                    "The sides are swapped: the right-sided term converges outside its pole.": (
                        None if exists else ring
                    ),
                },
            ),
        ],
        hints=[
            "Transform the right-sided and the left-sided term separately, each with its ROC.",
            "The transform of $-c^n u[-n-1]$ is $1/(1 - c z^{-1})$, for $|z| < |c|$.",
            "The whole sum converges only where the two regions overlap.",
        ],
        method="Transform each side of the sequence, and take the overlap of the two ROCs.",
        steps=[
            "The right-sided term converges outside its pole:"
            + display(
                rf"{terms((A, _mode(p)))} \leftrightarrow {_term(A, p)}, \quad |z| > {abs(p)}."
            ),
            "The left-sided term converges inside its pole, and its transform changes sign:"
            + display(rf"{terms((B, left))} \leftrightarrow {_term(-B, c)}, \quad |z| < {abs(c)}."),
            last,
        ],
        check=check,
    )


@kind("z-transform/z-property", lesson="13", minutes=4)
def z_property(draw: Draw) -> Problem:
    """Properties of the z-transform."""
    A, p, c = draw.integer(1, 4), draw.fraction(), draw.choice(OUTER)
    form, kept = draw.choice(["ramp", "exponential", "reversal"]), (abs(p), math.inf)
    region: tuple[Value, Value | float]
    if form == "ramp":
        y, rule, a = r"n\,x[n]", r"-z\,dX/dz", from_roots([p, p])
        Y, region, squared = Ratio([0, A * p], a), kept, power(polynomial([1, -p]), 2)
        slips = {
            "The rule for a factor $n$ has a minus sign.": Ratio([0, -A * p], a),
            "That is $dX/dz$. It must still be multiplied by $-z$.": Ratio([0, 0, -A * p], a),
        }
        working = (
            rf"-z \cdot {frac(polynomial([0, 0, -A * p]), squared)} "
            f"= {frac(polynomial(Y.b), squared)}"
        )
        moved = f"The pole stays at ${p}$, now double, so the ROC is still $|z| > {abs(p)}$."
        series = [(1, A * p), (2, 2 * p * A * p)]
        direct = f"$y[1] = x[1] = {A * p}$ and $y[2] = 2x[2] = {2 * A * p**2}$"
    elif form == "exponential":
        y, rule = _mode(c, "x[n]"), f"X(z/{factor(c)})"
        Y, region = Ratio([A], [1, -c * p]), (abs(c * p), math.inf)
        slips = {"The rule for a factor $c^n$ is $X(z/c)$, not $X(cz)$.": Ratio([A], [1, -p / c])}
        working = f"{frac(A, terms((1, ''), (-p, power(f'z/{factor(c)}', -1))))} = {Y}"
        moved = f"The pole moves from ${p}$ to ${c * p}$, so the ROC is $|z| > {abs(c * p)}$."
        series = [(0, Exact(A)), (1, A * c * p)]
        direct = f"$y[0] = x[0] = {A}$ and $y[1] = {product(c, A * p)} = {c * A * p}$"
    else:
        y, rule = "x[-n]", "X(1/z)"
        Y, region = Ratio([0, -A / p], [1, -1 / p]), (0, 1 / abs(p))
        slips = {"Time reversal replaces $z$ by $1/z$, not by $-z$.": Ratio([A], [1, p])}
        working = f"{frac(A, terms((1, ''), (-p, 'z')))} = {Y}"
        moved = f"The condition becomes $|1/z| > {abs(p)}$, so the ROC is $|z| < {1 / abs(p)}$."
        series = [(0, Exact(A)), (-1, A * p)]
        direct = f"$y[0] = x[0] = {A}$ and $y[-1] = x[1] = {A * p}$"
    return Problem(
        given={"A": A, "p": p, "c": c, "form": form},
        question="A sequence $x[n]$ has the z-transform"
        + display(rf"X(z) = {_term(A, p)}, \qquad |z| > {abs(p)}.")
        + f"Find the transform of $y[n] = {y}$, and its region of convergence (ROC).",
        parts=[
            Function("$Y(z)$", Y, slips),
            Interval(
                "The ROC of $Y(z)$, as bounds on $|z|$",
                region,
                {
                    "That is the ROC of $X(z)$. The pole has moved, and the ROC with it.": (
                        None if form == "ramp" else kept
                    ),
                    "A right-sided sequence converges outside its pole, and a left-sided one "
                    "inside. Which is $y[n]$?": (
                        (region[1], math.inf) if form == "reversal" else (0, region[0])
                    ),
                },
            ),
        ],
        hints=[
            r"Put $y[n]$ into $\sum_n y[n]\, z^{-n}$, and compare that with the sum for $X(z)$.",
            f"The property that you need is $Y(z) = {rule}$.",
            "Find the pole of $Y(z)$, and decide whether $y[n]$ is right-sided or left-sided.",
        ],
        method=f"Use the property ${y} \\leftrightarrow {rule}$, then follow the pole.",
        steps=["Apply the property:" + display(f"Y(z) = {working}."), moved],
        check=f"In that ROC, $Y(z)$ expands as "
        rf"${terms(*((v, monomial('z', -n)) for n, v in series))} + \cdots$. Directly, "
        f"$x[n] = {terms((A, _mode(p)))}$ gives {direct}.",
    )


@kind("z-transform/poles-zeros", lesson="13", minutes=4)
def poles_zeros(draw: Draw) -> Problem:
    """Poles and zeros of a difference equation."""
    (p, q), b0, b1 = draw.fractions(2), draw.integer(1, 4), draw.nonzero()
    zero, (n1, n2) = Exact(-b1, b0), (r.fraction.denominator for r in (p, q))
    draw.require(p != -q and zero not in (p, q))
    a = a0, a1, a2 = [int(c) for c in scale(n1 * n2, from_roots([p, q]))]
    draw.require(math.gcd(b0, b1, *a) == 1)
    quadratic, spread = polynomial(a, start=-2), sqrt(a1**2 + 4 * a0 * a2)
    right = terms((-a1, "y[n-1]"), (-a2, "y[n-2]"), (b0, "x[n]"), (b1, "x[n-1]"))
    top = "z" + brackets(polynomial([b0, b1], start=-1))
    return Problem(
        given={"b": [b0, b1], "a": a},
        question="A causal system has the difference equation"
        + display(f"{a0}y[n] = {right}.")
        + "Find all the finite poles and zeros of $H(z)$, including any at $z = 0$.",
        parts=[
            Set(
                "The poles",
                [p, q],
                {
                    "The terms in $y$ change sign when they move to the left side.": [
                        (a1 + sign * spread) / (2 * a0) for sign in (1, -1)
                    ],
                    "Those are the values of $z^{-1}$. Poles are values of $z$.": [1 / p, 1 / q],
                    "The signs are reversed: a factor $z - p$ has its root at $+p$.": [-p, -q],
                },
            ),
            Set(
                "The zeros",
                [0, zero],
                {
                    "One is missing. Write $H(z)$ in positive powers of $z$ first.": [zero],
                    "A sign is reversed: a factor $z - q$ has its root at $+q$.": [0, -zero],
                },
            ),
        ],
        hints=[
            "Move every term in $y$ to the left, and replace each delay by $z^{-1}$.",
            "Multiply the numerator and the denominator of $H(z)$ by $z^2$, and factor them.",
        ],
        method="Transform the equation, write $H(z)$ in positive powers of $z$, and factor.",
        steps=[
            "Move the terms in $y$ to the left, transform, and multiply above and below by $z^2$:"
            + display(rf"H(z) = {Ratio([b0, b1], a)} = {frac(top, quadratic)}."),
            f"The numerator is zero at $z = 0$ and at $z = {zero}$. These are the zeros.",
            "The quadratic formula gives the poles:"
            + display(
                rf"z = \frac{{{-a1} \pm \sqrt{{{total([a1**2, -4 * a0 * a2])}}}}}{{{2 * a0}}} "
                rf"= \frac{{{-a1} \pm {abs(a0 * (p - q))}}}{{{2 * a0}}}, \qquad "
                rf"z = {p} \text{{ or }} z = {q}."
            ),
        ],
        check=f"The poles have the sum ${total([p, q])} = {p + q}$ and the product "
        f"${product(p, q)} = {p * q}$. The denominator's coefficients give the same: "
        f"$-a_1/a_0 = {-a1}/{a0}$ and $a_2/a_0 = {a2}/{a0}$.",
    )


# Poles on a grid of halves, by radius. A complex one stands for its conjugate too.
_POLES = [
    (HALF, [HALF, -HALF, HALF * J]),
    (sqrt(HALF), [(1 + J) / 2, (-1 + J) / 2]),
    (sqrt(2), [1 + J, -1 + J]),
    (3 * HALF, [3 * HALF, -3 * HALF, 3 * HALF * J]),
    (Exact(2), [Exact(2), Exact(-2)]),
]


def _spoken(root: Exact) -> str:
    """A root on the grid, with its conjugate, as plain text."""
    real, imag = float(root.real), float(root.imag)
    return (f"{real:g} " * bool(real) + f"± {imag:g}j") if imag else f"{real:g}"


@kind("z-transform/roc-choice", lesson="13", minutes=3)
def roc_choice(draw: Draw) -> Problem:
    """Stability and causality from the poles."""
    inside, outside = draw.choice([(2, 0), (2, 0), (2, 0), (1, 1), (2, 1), (1, 2), (0, 2)])
    rings = draw.sample(_POLES[:2], inside) + draw.sample(_POLES[2:], outside)
    chosen = sorted(((r, draw.choice(places)) for r, places in rings), key=lambda pair: pair[0])
    radii, upper = [r for r, _ in chosen], [p for _, p in chosen]
    poles = upper + [p.conjugate() for p in upper if p.imag]
    zero = draw.choice(z for k in (1, -1, 3, -3, 4, -4) if (z := k * HALF) not in poles)
    low, high = [Exact(0), *radii][inside], radii[inside] if outside else math.inf
    between = low < abs(zero) < high
    regions = [f"|z| < {radii[0]}", f"|z| > {radii[-1]}"]
    regions[1:1] = [f"{radii[i]} < |z| < {radii[i + 1]}" for i in range(len(radii) - 1)]
    fading = [
        f"${r}$ for each step to the right" if r < 1 else f"${1 / r}$ for each step to the left"
        for r in radii
    ]
    return Problem(
        given={"poles": poles, "zeros": [zero]},
        question="The figure shows the unit circle and all the finite poles (×) and zeros (○) of "
        "$H(z)$. Each lies where two grid lines cross. The system is stable.",
        figure=Figure(
            f"The z-plane, with poles at {'; '.join(map(_spoken, upper))}, and a zero at "
            f"{_spoken(zero)}.",
            [z_plane(poles, [zero], reach=2)],
            row_height=3.6,
        ),
        parts=[
            Interval(
                "Its region of convergence (ROC), as bounds on $|z|$",
                (low, high),
                {
                    "That is the ROC of the causal system, which need not be the stable one.": (
                        (radii[-1], math.inf) if outside else None
                    ),
                    "Only poles are borders of an ROC. A zero may lie inside it.": (
                        ((abs(zero), high) if abs(zero) < 1 else (low, abs(zero)))
                        if between
                        else None
                    ),
                    "An ROC cannot contain a pole. Compare the radii of all the poles.": (
                        (radii[0], high) if inside == 2 else None
                    ),
                },
            ),
            yes_or_no(
                "Is the system causal?",
                not outside,
                "Causality depends on the ROC: is it the outside of the outermost pole?",
            ),
        ],
        hints=[
            "Draw a circle round the origin through each pole. The circles separate the "
            "possible ROCs.",
            "A system is stable exactly when its ROC contains the unit circle.",
        ],
        method="List the regions between the poles' radii, and take the one with the unit circle.",
        steps=[
            f"The poles on or above the real axis are ${listed(upper)}$. Their radii are "
            f"${listed(radii)}$, and the zero plays no part. The possible "
            f"ROCs are {'; '.join(f'${region}$' for region in regions)}.",
            f"A stable system's ROC contains $|z| = 1$, so it is ${regions[inside]}$.",
            "This is not the outermost region, so $h[n]$ has a left-sided part, and the system is "
            "not causal."
            if outside
            else "This is the outermost region, and $H(z)$ has no more finite zeros than poles, so "
            "the system is causal.",
        ],
        check="With this ROC each pole's term in $h[n]$ shrinks away from $n = 0$, by a factor of "
        f"{', or '.join(fading)}. All the factors are below 1, so $\\sum_n |h[n]|$ is finite.",
    )


def _divide(b: list[int], a: list[int]) -> tuple[list[Fraction], list[list[Fraction]]]:
    """The first four terms of b/a by long division, and the remainder after each."""
    quotient, remainders, left = [], [], [Fraction(c) for c in b]
    for _ in range(4):
        quotient.append(term := left[0] / a[0])
        left = [left[1] - term * a[1], -term * a[2]]
        remainders.append(left)
    return quotient, remainders


@kind("z-transform/long-division", lesson="14", minutes=4)
def long_division(draw: Draw) -> Problem:
    """Inverse transform by long division."""
    b, a = [draw.integer(1, 3), draw.nonzero(3)], [1, draw.nonzero(2), draw.nonzero(3)]
    draw.require(b[1] ** 2 - a[1] * b[0] * b[1] + a[2] * b[0] ** 2, "a pole cancels")
    x, remainders = _divide(b, a)
    draw.require(all(x))
    rows = [
        [f"${polynomial([x[n]], start=n)}$", f"${polynomial(left, start=n + 1)}$"]
        for n, left in enumerate(remainders)
    ]
    back = [total(x[n - k] * a[k] for k in range(3) if k <= n) for n in (1, 2, 3)]
    return Problem(
        given={"b": b, "a": a},
        question="A causal sequence $x[n]$ has the z-transform" + display(f"X(z) = {Ratio(b, a)}."),
        parts=[
            Values(
                "The four values $x[0]$ to $x[3]$",
                x,
                {
                    "Each multiple of the denominator is subtracted, not added.": (
                        _divide(b, [1, -a[1], -a[2]])[0]
                    ),
                    "That divides from the highest power of $z^{-1}$, which gives the left-sided "
                    "sequence. Start from the constant terms.": _divide(b[::-1], a[::-1])[0],
                },
            )
        ],
        hints=[
            "The value $x[n]$ is the coefficient of $z^{-n}$ in the series for $X(z)$.",
            "Divide the lowest power of $z^{-1}$ that is left by the denominator's 1. Then "
            "subtract that term times the whole denominator, and repeat.",
        ],
        method="Divide in rising powers of $z^{-1}$, and read the samples from the quotient.",
        steps=[
            f"The first term of the quotient is ${x[0]}$. Subtract that multiple of the "
            f"denominator:"
            + display(
                f"{brackets(polynomial(b))} - {brackets(polynomial(scale(x[0], a)))} "
                f"= {polynomial(remainders[0], start=1)}."
            ),
            "Repeat with the first term of each remainder:"
            + table(["term of the quotient", "remainder"], *rows[1:]),
            rf"So $X(z) = {polynomial(x)} + \cdots$, and $x[n]$ is the coefficient of $z^{{-n}}$.",
        ],
        check="Multiply the quotient by the denominator. The first four coefficients are "
        f"${x[0]}$, ${back[0]} = {b[1]}$, ${back[1]} = 0$ and ${back[2]} = 0$, as in "
        f"the numerator.",
    )


@kind("z-transform/partial-fractions", lesson="14", minutes=7)
def partial_fractions(draw: Draw) -> Problem:
    """Partial fractions with a direct part."""
    (p, q), d, double = draw.sample(INNER, 2), draw.nonzero(3), draw.integer(1, 3) == 1
    q, (R1, R2) = p if double else q, draw.sample([-4, -3, -2, -1, 1, 2, 3, 4], 2)
    a, w = from_roots([p, q]), polynomial([1, -p])
    rest = add([R1 + R2, -R1 * p]) if double else add([R1 + R2, -R1 * q - R2 * p])
    b = add(scale(d, a), rest)
    draw.require(all(b) and all(rest) and a[1])
    bottom = power(w, 2) if double else _factors(p, q)
    second = power(w, 2) if double else polynomial([1, -q])
    at_one = [Exact(d), R1 / (1 - p), R2 / (1 - q) ** (1 + double)]
    inverse = "At the pole $z = p$, the value of $z^{-1}$ is $1/p$, not $p$."
    slips: list[dict[str, Value]]
    if double:
        swapped = "That is the coefficient of the other power."
        slips = [{swapped: R2}, {swapped: R1, inverse: evaluate(b, p)}]
        in_w = terms((R2, ""), (R1, "w"))
        steps = [
            f"The pole is double. Put $w = {w}$, so that $z^{{-1}} = {terms((1 / p, '(1 - w)'))}$. "
            "The remainder becomes"
            + display(f"{terms((rest[0], ''), (rest[1] / p, '(1 - w)'))} = {in_w}."),
            f"Divide by $w^2$. The coefficient of $1/w$ is $R_1 = {R1}$, and that of $1/w^2$ is "
            f"$R_2 = {R2}$.",
        ]
    else:
        slips = [
            {
                inverse: evaluate(b, r) / (1 - p * q),
                "That is the residue over $z - p$, as some books expand. Here each term stands "
                "over $1 - p z^{-1}$.": R * r,
            }
            for R, r in ((R1, p), (R2, q))
        ]
        steps = [
            f"In the remainder's fraction, cover up the factor of the pole ${r}$, and put "
            f"$z^{{-1}} = {1 / r}$:" + display(_cover_up(name, rest, r, other) + ".")
            for name, r, other in (("R_1", p, q), ("R_2", q, p))
        ]
    return Problem(
        given={"b": b, "p": p, "q": q},
        question="Find the constants in the partial-fraction expansion"
        + aligned(
            f"X(z) = {frac(polynomial(b), bottom)}",
            f"= d + {frac('R_1', w)} + {frac('R_2', second)}.",
        ),
        parts=[
            Number(
                "The direct part $d$",
                d,
                {
                    "The numerator's degree is not below the denominator's, so divide first.": 0,
                    "That divides the constant terms. Start from the highest power of $z^{-1}$.": b[
                        0
                    ],
                },
            ),
            Number("The residue $R_1$", R1, slips[0]),
            Number("The residue $R_2$", R2, slips[1]),
        ],
        hints=[
            "Multiply out the denominator, and compare the terms in $z^{-2}$ above and below.",
            "Subtract $d$ times the denominator from the numerator, and expand what is left.",
            f"Write the remainder in powers of $w = {w}$."
            if double
            else "To find a pole's residue, cover up its factor and evaluate the rest at the pole.",
        ],
        method="Divide out the direct part, then expand the remainder.",
        steps=[
            f"The denominator is ${polynomial(a)}$. The terms in $z^{{-2}}$ give "
            rf"$d = {b[2]} \div {factor(a[2])} = {d}$. Subtracting $d$ times the denominator leaves"
            + display(f"X(z) = {d} + {frac(polynomial(rest), bottom)}."),
            *steps,
        ],
        check=rf"Put $z = 1$. The given fraction is ${sum(b)} \div {sum(a)} = {sum(b) / sum(a)}$, "
        f"and the expansion is ${total(at_one)} = {sum(at_one)}$.",
    )


@kind("z-transform/damped-cosine", lesson="14", minutes=8)
def damped_cosine(draw: Draw) -> Problem:
    """Impulse response of a pair of complex poles."""
    size, side, k = Exact(1, draw.integer(2, 4)), draw.sign(), draw.integer(1, 3)
    u, v = k * draw.sign(), k * draw.sign()
    p, R = size * (side + J), u + v * J
    b, a = [2 * R.real, -2 * size * (u * side + v)], [Exact(1), -2 * p.real, 2 * size**2]
    A, r, theta, phi = 2 * abs(R), abs(p), angle(p), angle(R)
    h1 = b[1] - a[1] * b[0]
    return Problem(
        given={"b": b, "a": a},
        question="A causal system has"
        + display(f"H(z) = {Ratio(b, a)}.")
        + r"Write its impulse response as $h[n] = A\, r^n \cos(\theta n + \phi)\, u[n]$, with "
        r"$A > 0$, $r > 0$, $0 < \theta < \pi$ and $-\pi < \phi \le \pi$.",
        parts=[
            Number(
                "The radius $r$", r, {"The last coefficient of the denominator is $r^2$.": a[2]}
            ),
            Number(
                r"The frequency $\theta$, in radians per sample",
                theta,
                {r"The middle coefficient is $-2r\cos\theta$, with a minus sign.": PI - theta},
            ),
            Number(
                "The amplitude $A$",
                A,
                {
                    "That is the magnitude of one residue. The two terms add up to twice the "
                    "real part of one.": abs(R),
                    r"That is $|h[0]| = A\,|\cos\phi|$.": 2 * k,
                },
            ),
            Phase(
                r"The phase $\phi$, in radians",
                phi,
                {"That is the angle of the lower pole's residue. Take the upper pole's.": -phi},
            ),
        ],
        hints=[
            r"Find the poles $r e^{\pm j\theta}$ with the quadratic formula.",
            "Find the residue $R$ of the upper pole $p$, by covering up its factor $1 - p z^{-1}$.",
            r"Use $R p^n + R^* (p^*)^n = 2|R|\, r^n \cos(\theta n + \angle R)$.",
        ],
        method="Find the upper pole and its residue, and write both in polar form.",
        steps=[
            f"The poles solve ${polynomial(a, start=-2)} = 0$. The upper one is"
            + display(rf"p = {p}, \qquad r = |p| = {r}, \qquad \theta = \angle p = {theta}."),
            "Cover up $1 - p z^{-1}$ and put $z = p$. Multiplied above and below by $p$, that is"
            + display(
                rf"R = \frac{{{terms((b[0], 'p'), (b[1], ''))}}}{{p - p^*}} "
                f"= {frac(b[0] * p + b[1], 2 * size * J)} = {R}."
            ),
            "The lower pole's term is the conjugate, so the two add up to twice the real part:"
            + display(rf"A = 2|R| = {A}, \qquad \phi = \angle R = {phi}."),
        ],
        check=f"Long division of $H(z)$ gives $h[0] = {b[0]}$ and $h[1] = {h1}$. The formula gives "
        rf"$A\cos\phi = {product(A, cos(phi))} = {A * cos(phi)}$ and "
        rf"$A r \cos(\theta + \phi) = {product(A * r, cos(theta + phi))} "
        f"= {A * r * cos(theta + phi)}$.",
    )


@kind("z-transform/initial-conditions", lesson="14", minutes=7)
def initial_conditions(draw: Draw) -> Problem:
    """Step response with an initial condition."""
    p, past = draw.fraction(), draw.nonzero(6)
    A = p.fraction.denominator * draw.integer(1, 3)
    b, B = A * (1 - p), p * (past - A)
    draw.require(B)
    top, y0 = [b + p * past, -p * past], p * past + b
    return Problem(
        given={"p": p, "b": b, "past": past},
        question=f"The system $y[n] = {terms((p, 'y[n-1]'), (b, 'x[n]'))}$ starts from "
        rf"$y[-1] = {past}$, and its input is the step $x[n] = u[n]$. For $n \ge 0$ the output is"
        + display(f"y[n] = A + B {power(p, 'n')}."),
        parts=[
            Number(
                "The steady state $A$",
                A,
                {"The feedback term changes sign when it moves to the left side.": b / (1 + p)},
            ),
            Number(
                "The weight $B$ of the transient",
                B,
                {
                    "That is for a system at rest. Include $y[-1]$.": -p * A,
                    "The value $y[-1]$ is multiplied by the feedback coefficient too.": past
                    - p * A,
                    "That makes $y[0]$ equal to the given value, which belongs to $n = -1$.": (
                        past - A
                    ),
                },
            ),
        ],
        hints=[
            "The one-sided transform of $y[n-1]$ is $y[-1] + z^{-1} Y(z)$.",
            "Put $X(z) = 1/(1 - z^{-1})$, solve for $Y(z)$, and expand it in partial fractions.",
        ],
        method="Take the one-sided z-transform, solve for $Y(z)$, and find its two residues.",
        steps=[
            "Transform the equation. The delay brings in $y[-1]$:"
            + display(
                f"Y(z) = {terms((p, brackets(shifted('z^{-1} Y(z)', past))))} + {_term(b, 1)}."
            ),
            "Solve for $Y(z)$:"
            + display(
                f"Y(z) = {frac(polynomial(top), _factors(1, p))} = {frac('A', '1 - z^{-1}')} "
                f"+ {frac('B', polynomial([1, -p]))}."
            ),
            f"Cover up each factor, and put $z^{{-1}} = 1$ for $A$ and "
            f"$z^{{-1}} = {1 / p}$ for $B$:"
            + display(rf"{_cover_up('A', top, Exact(1), p)}, \qquad {_cover_up('B', top, p, 1)}."),
        ],
        check=f"The recursion gives $y[0] = {product(p, past)} + {b} = {y0}$ and "
        f"$y[1] = {product(p, y0)} + {b} = {p * y0 + b}$. The formula gives "
        f"${total([A, B])} = {A + B}$ and ${total([A, B * p])} = {A + B * p}$.",
    )


@kind("z-transform/inverse-roc", lesson="14b", minutes=8)
def inverse_roc(draw: Draw) -> Problem:
    """Stable inverse of a transform."""
    p, c, R1, R2 = draw.choice(INNER), draw.choice(OUTER), draw.nonzero(3), draw.nonzero(3)
    b, a = add([R1 + R2, -R1 * c - R2 * p]), from_roots([p, c])
    draw.require(all(b))
    right, left = [R1 * p**n for n in range(3)], [-R2 * c**n for n in (-2, -1)]
    h = left + right
    formula = terms((R1, _mode(p)), (-R2, _mode(c, "u[-n-1]")))
    return Problem(
        given={"b": b, "a": a},
        question="A stable system, which need not be causal, has"
        + display(f"H(z) = {frac(polynomial(b), _factors(p, c))}.")
        + "Find its impulse response $h[n]$.",
        parts=[
            Interval(
                "The region of convergence (ROC), as bounds on $|z|$",
                (abs(p), abs(c)),
                {"That ROC is the causal one, and it misses the unit circle.": (abs(c), math.inf)},
            ),
            Values(
                "The five values $h[-2]$ to $h[2]$",
                h,
                {
                    "A left-sided term has a minus sign.": scale(-1, left) + right,
                    "The left-sided term ends at $n = -1$, so it adds nothing to $h[0]$.": [
                        *left,
                        R1 - R2,
                        *right[1:],
                    ],
                    "That is the causal inverse, which grows without limit.": [
                        0,
                        0,
                        *(right[n] + R2 * c**n for n in range(3)),
                    ],
                },
            ),
        ],
        hints=[
            "The ROC of a stable system contains the unit circle.",
            "Expand $H(z)$ in partial fractions, and invert each term for that ROC.",
            "If the ROC lies inside the pole $p$, then $1/(1 - p z^{-1})$ is $-p^n u[-n-1]$.",
        ],
        method="Choose the ROC with the unit circle, expand, and invert each term on its own side.",
        steps=[
            f"The poles are ${p}$ and ${c}$. The ROC that contains the unit circle is "
            f"${abs(p)} < |z| < {abs(c)}$.",
            "The cover-up rule gives the residues at these poles:"
            + display(rf"{_cover_up('R_1', b, p, c)}, \qquad {_cover_up('R_2', b, c, p)}."),
            f"The ROC lies outside ${p}$, so that term is right-sided. It lies inside ${c}$, so "
            "that term is left-sided and changes sign:" + display(f"h[n] = {formula}."),
            "Put in each $n$:" + table(["$n$", *range(-2, 3)], ["$h[n]$", *h]),
        ],
        check=f"The denominator is ${polynomial(a)}$, so the difference equation at $n = 0$ says "
        f"that ${terms(*zip(a, ['h[0]', 'h[-1]', 'h[-2]'], strict=True))} = {b[0]}$. Our values "
        f"give ${total(a[k] * h[2 - k] for k in range(3))} = "
        f"{sum(a[k] * h[2 - k] for k in range(3))}$.",
    )
