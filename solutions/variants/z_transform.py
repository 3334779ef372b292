"""How the exercises of the z-transform assignment vary."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

import dspcourse as dsp
from dspcourse.practice.latex import decimal, monomial, polynomial, shifted
from dspcourse.variants import Answer, Draw, Version, in_words, varies

# For each kind of stable system, radii from which its poles are drawn.
RADII: dict[str, list[float]] = {
    "right-sided": [0.2, 0.4, 0.5],
    "left-sided": [2, 3, 4],
    "two-sided": [0.5, 0.5, 2, 3],
    "none": [0.5, 1, 1, 2],
}


def _written(coefficients: Iterable[float]) -> str:
    return polynomial([decimal(c) for c in coefficients])


@varies("regions", practice="z-transform/z-two-sided")
def regions(draw: Draw) -> Version:
    p, q = draw.choice([0.2, 0.3, 0.4, 0.5, 0.7, 0.75, 0.8]), draw.choice([1.2, 1.5, 2, 2.5, 3, 4])
    c, kind = draw.integer(2, 6), draw.choice(RADII)
    r, single, kept = (draw.choice(RADII[kind]) for _ in range(3))
    radii, cancelled = sorted({r, single, kept}), draw.sign() * draw.integer(2, 5)
    single, kept = draw.sign() * single, draw.sign() * kept
    draw.require(abs(cancelled) not in radii and single != kept)
    draw.require(kind != "none" or 1 in radii)
    draw.require(kind != "two-sided" or radii[0] < 1 < radii[-1])
    count, future = len(radii) + 1, 1 / (1 - p)
    factors = [[1, 0, r**2], [1, -single], [1, -cancelled - kept, cancelled * kept]]
    miscounts = {"numerator": count + 1, "one circle": 6} | ({"radii": 5} if count < 4 else {})
    return Version(
        changes={
            "0.6^n": f"{p}^n",
            r"2\,(-1.5)": rf"{c}\,(-{q})",
            "1 + 3z^{-1}": _written([1, -cancelled]),
            "(1 + 0.25z^{-2})(1 - 0.5z^{-1})(1 - z^{-1} - 12z^{-2})": "".join(
                f"({_written(factor)})" for factor in factors
            ),
            "[0.6, 1.5]": [p, q],
            "(1 - 0.6) - 2 / (1 + 1.5)": f"(1 - {p}) - {c} / (1 + {q})",
            "count = 3  # the pole at -3 is cancelled, and three poles share the radius 0.5": (
                f"count = {count}"
            ),
            'stable_kind = "two-sided"': f'stable_kind = "{kind}"',
        },
        answers={
            "region": Answer([p, q], {"no sign": [p, -q]}),
            "total": Answer(
                future - c / (1 + q),
                {"minus sign": future + c / (1 + q), "is negative": future - c / (1 - q)},
            ),
            "count": Answer(count, miscounts),
            "stable_kind": Answer(kind),
        },
        wrong=[{f") - {c}": f") + {c}"}, {f"count = {count}": f"count = {count + 1}"}],
        working=f"(a) The right-sided part needs |z| > {p}, and the left-sided part |z| < {q}.\n"
        f"(b) X(z) = 1 / (1 - {p}/z) - {c} / (1 + {q}/z), and the sum is X(1).\n"
        f"(c) The last bracket has the roots {kept} and {cancelled}, and the zero cancels the "
        f"second. The other poles are ±{r}j and {single}. Circles of radius {in_words(radii)} "
        f"leave {count} regions. A stable system's region holds the unit circle"
        + (", but a pole lies on it." if kind == "none" else f", so it is {kind}."),
    )


@varies("forms", practice="z-transform/partial-fractions")
def forms(draw: Draw) -> Version:
    p1, p2 = draw.choice([0.2, 0.25, 0.4, 0.5, 0.8]), -draw.choice([0.2, 0.25, 0.5])
    d, R1, R2 = weights = [draw.integer(1, 4), draw.nonzero(), draw.nonzero()]
    a = np.poly([p1, p2])
    b = np.round(d * a + [R1 + R2, -R1 * p2 - R2 * p1, 0], 6)
    draw.require(p1 != -p2 and abs(R1) != abs(R2) and b[0] > 0 and b[1])
    debt, percent = 1000 * draw.integer(4, 30), draw.integer(1, 2)
    A = debt + 1000 * draw.integer(3, 20)
    repay, growth, C = A * percent // 100, f"1.0{percent}", (debt - A) * (100 + percent) // 100
    return Version(
        changes={
            "4 + 0.75z^{-1} - 0.25z^{-2}": _written(b),
            "1 - 0.25z^{-1} - 0.125z^{-2}": _written(a),
            "10,000": f"{debt:,}",
            "1 %": f"{percent} %",
            "200": repay,
            "1.01": growth,
            "[2, 3, -1]": weights,
            "[20000, -10100]": [A, C],
            "found.sum() - 4": f"found.sum() - {sum(weights)}",
        },
        answers={
            "weights": Answer(
                weights, {"wrong order": [d, R2, R1], "direct part": [sum(weights), R1, R2]}
            ),
            "loan": Answer(
                [A, C], {"not at n = 0": [A, debt - A], "zero-input": [A, debt * float(growth)]}
            ),
        },
        wrong=[{str(weights): [d, R2, R1]}, {str([A, C]): [A, debt - A]}],
        working=f"(a) The poles are {p1} and {p2}. The ratio of the last coefficients gives "
        f"d = {d}, and covering up each factor gives its residue.\n(b) A constant debt needs "
        f"A = {growth} A - {repay}, so A = {A}. At n = -1, {A} + C / {growth} = {debt}.",
    )


@varies("cover", count=4)
def cover(draw: Draw) -> Version:
    """The fractions are delayed, so that the direct part alone gives the first samples."""
    d = draw.integer(1, 4)

    raised = f"**{d}" * (d > 1)

    def delayed(first: int, second: int, divisor: int = 3) -> str:
        """The visible test's two residues, each times its pole (1/2 or -1/4) to the power d."""
        residues = Fraction(first, divisor * 2**d), Fraction(second, divisor * (-4) ** d)
        return "[{}, {}]".format(*residues).replace("/", " / ")

    return Version(
        changes={
            r"\frac{R_k}": rf"\frac{{R_k\,{monomial('z', -d)}}}",
            "in which the poles are given.": "in which the poles are given. Note the **delay** in "
            f"each fraction: its sequence starts at $n = {d}$, with the value $R_k$.",
            "np.polyval(b[::-1]": f"p{raised} * np.polyval(b[::-1]",
            "[10 / 3, -7 / 3]": delayed(10, -7),
            '"b holds the': '"those belong to fractions with no delay": [10 / 3, -7 / 3],\n'
            '            "b holds the',
            "[4 / 3, 1 / 6]": delayed(8, 1, divisor=6),
            "[\n                8 / 3,\n                -2 / 3,\n            ]": delayed(8, -2),
            "[20 / 3, 28 / 3]": delayed(20, 28),
            "expected = [terms": f"expected = poles{raised} * [terms",
            "result = check.own": f"expected = np.array(poles){raised} * expected\n"
            "        result = check.own",
        },
        wrong=[{f"p{raised} * ": ""}, {"b[::-1]": "b"}],
        working=f"Multiply both sides by 1 - p/z, and put z = p. That leaves R / p{raised} on the "
        f"right, so R is the usual residue times p{raised}.",
    )


def tapped_glass(fast: tuple[float, float], slow: tuple[float, float], seed: int) -> dsp.Signal:
    """Each mode is the (radius, angle) of its pole."""
    n = np.arange(12000)
    modes = sum(A * r**n * np.sin(angle * n) for A, (r, angle) in [(0.3, fast), (0.12, slow)])
    return dsp.Signal(modes + np.random.default_rng(seed).normal(0, 5e-5, len(n)), fs=8000)


@varies("glass", practice="z-transform/damped-cosine")
def glass(draw: Draw) -> Version:
    other, angle = (draw.integer(35, 250) / 100 for _ in range(2))
    radius = draw.integer(99900, 99980) / 100000
    draw.require(abs(other - angle) > 0.395)
    x = tapped_glass((0.996, other), (radius, angle), draw.integer(0, 10**9))
    return Version(
        changes={"4000:5000": "2000:3000", "7000:8000": "4000:5000", "1 / 3000": "1 / 2000"},
        mysteries={"z-transform-glass": x},
        answers={
            "angle": Answer(angle, {"louder at first": other}),
            "radius": Answer(radius, {"the power": radius**2}),
        },
        wrong=[f"angle, radius = {other}, {radius}", f"angle, radius = {angle}, {radius}**2"],
        working=f"The mode at {other} rad/sample dies first. The other is at {angle} rad/sample, "
        f"and in 2,000 samples its amplitude is multiplied by {radius**2000:.3f}, so r = {radius}.",
    )


@varies("bell")
def bell(draw: Draw) -> Version:
    fall, wave = draw.choice(v for v in range(20, 85, 5) if v != 60), draw.choice(["cos", "sin"])
    r = 10 ** (-fall / 20 / 800)  # in the visible test
    b = "[np.cos(phase), -r * np.cos(theta - phase)]"
    return Version(
        changes={
            r"\cos": rf"\{wave}",
            "exactly 60 dB": f"exactly {fall} dB",
            "1000 ** (-1 / (": f"10 ** (-{fall} / 20 / (",
            b: b if wave == "cos" else "[np.sin(phase), r * np.sin(theta - phase)]",
            "0.99140247": f"{r:.8f}",
            "0.98287887": f"{r**2:.8f}",
            "60 dB is a factor of 1,000 in amplitude; a million is for power": "an amplitude "
            "takes 20 log, and only a power takes 10 log",
            "1e-3 ** (n": f"10 ** (-{fall} / 20 * n",
            **{f"np.cos({f}": f"np.{wave}({f}" for f in ("2 * np.pi", "np.pi", "0.175")},
        },
        wrong=[{"/ 20": "/ 10"}, {"theta - phase": "theta + phase"}],
        working=f"After seconds * fs samples, r**n is 10**(-{fall}/20). The poles r exp(±jθ) give "
        "a. Then b[0] = h[0] and b[1] = h[1] + a[1] h[0].",
    )


@varies("inverse", count=12)
def inverse(draw: Draw) -> Version:
    """Every term is shifted by a drawn number of samples."""
    d = draw.nonzero(6)
    undone = f"n = {shifted('n', -d)}"
    return Version(
        changes={
            "$R/(1 - pz^{-1})^m$": f"$R\\,{monomial('z', -d)}/(1 - pz^{{-1}})^m$ (note the "
            "**shift** in the numerator)",
            "x = np.zeros": f"{undone}\n    x = np.zeros",
            "np.arange(-2, 3)": f"np.arange({d - 2}, {d + 3})",
            "x[-2], ..., x[2]": f"x[{d - 2}], ..., x[{d + 2}]",
            "a left-sided term ends at n = -1": "a left-sided term ends at n = -1 before the shift",
            "the causal sequence": "the right-sided sequence",
            "n.copy()": shifted("n", d),
        },
        wrong=[{undone: f"n = {shifted('n', d)}"}, {"-1.0 * (n < 0)": "1.0 * (n < 0)"}],
        working="A pole inside the circle gives a right-sided term, and one outside it a "
        f"left-sided term with a minus sign. The factor z**{-d} puts {shifted('n', -d)} for n.",
    )
