"""Answers as people type them."""

import cmath
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dspcourse.practice import (
    NONE,
    PI,
    Bits,
    Choice,
    Choices,
    Exact,
    Function,
    Interval,
    J,
    Number,
    Phase,
    Ratio,
    Set,
    Values,
)
from dspcourse.practice.draws import Redraw
from dspcourse.practice.exact import cis, sqrt
from dspcourse.practice.reading.quantities import read_number
from tests.practice.proof import formulas

seeded = settings(max_examples=150, deadline=None, derandomize=True)
HALF = Exact(1, 2)
KINDS = ["linear", "time-invariant", "causal", "stable"]

# A part; then its right, its wrong and its unreadable answers, with | between them.
CASES = [
    (
        Number("", 3 * PI / 4),
        r"3pi/4 | 3π/4 | 2.356 | 2.36 | 0.75pi | 3*np.pi/4 | (3/4)π | \frac{3\pi}{4} | "
        r"135° | 135 deg"
        " | 3 PI / 4 | ω = 3π/4 | 3pi/4 rad/sample | 2.356 rad | ¾π | pi - pi/4 | "
        "$3\\pi/4$ | 3pi/4.",
        "3/4 | -3pi/4 | 2.34 | 2 | 1000.5 - 1000 | none",
        "3/4pi | 3/4 pi | 2,356e | 2,36 | 3pi/ | (3pi/4 | 3pi/4) | 2.4 | x | 3 4 | 2.356 Hz | z | ",
    ),
    (
        Number("", 1 - 2 * J),
        "1-2j | 1-2i | 1 − 2j | 1 - j2 | -2j+1 | (1-2j) | 1-2*1j | 1 - sqrt(-4) | 2.236∠-63.43°"
        " | 2.24e^(-j1.107) | 5/(1+2j) | 1-2J",
        "1+2j | 2-j | 1",
        "1-4/2j | 1±2j",
    ),
    (
        Number("", sqrt(2) / 2),
        "sqrt(2)/2 | √2/2 | 1/√2 | 0.707 | .7071 | 2^-0.5 | 2**(-1/2) | cos(pi/4) | "
        "70.7% | 7.07e-1",
        "0.72 | 0.5 | 707/1000 | sqrt(2)",
        "0.7 | 0.71 | cos pi/4 | log(2) | 1/0 | ln(0) | √2j",
    ),
    (
        Number("", 2 * cis(PI / 3)),
        "2e^(j pi/3) | 2exp(jπ/3) | 2e^{i*pi/3} | 1+j√3 | 1+1.732j | 2∠60° | "
        "2*e**(1j*pi/3) | 2e^j60°",
        "2e^(-j pi/3) | 2e^(pi/3)",
        "2e^jpi/3 | 2e^j pi/3",
    ),
    (
        Number("", 1500, unit="Hz"),
        "1500 | 1.5 kHz | 1.5kHz | 1.5 khz | 1,500 Hz | 1 500 | 1.5k | 1.5e3 | f = 1500 "
        "hertz | 1500.0",
        "1.5 | 1501 | 1.501 kHz | 1.5 MHz | 1.5 mHz",
        "1500 s | 1,5 kHz | 1500 rad/s | kHz",
    ),
    (Number("", 12, unit="kHz"), "12 | 12 kHz | 12000 Hz | 12,000 Hz", "12000 | 12 Hz", "12 ms"),
    (Number("", Exact(8000, 3)), "8000/3 | 2667 | 2666.7 | 2670", "2700 | 2650", ""),
    (Number("", Exact(1, 8)), "1/8 | 0.125 | 2^-3", "0.127 | 0.11", "0.13"),
    (Number("", 1591.55, unit="Ω"), "1590 | 1592 | 1.59 kΩ | 1.59k ohms", "1650", "1.59 nF"),
    (
        Number("", 6),
        "6 delays | 6 unit delays | 6 segments | 6 adders | 6 multiplications per second",
        "7 multipliers | 5 alternations",
        "6 seconds | delays",
    ),
    (Number("", 450, unit="bit/s"), "450 bps | 450 bits per second", "45 bit/sec", "450 delays"),
    (Number("", 0), "0 | 0.0 | -0 | cos(pi/2) | 1-1", "0.01 | 0.001 | 1", ""),
    (Number("", NONE, {"Not whole.": 2 * PI}), "none | Not periodic | aperiodic", "6 | 2pi", ""),
    (Phase("", -PI / 2), "-pi/2 | 3pi/2 | -90° | 270 degrees | -1.57", "pi/2 | 0", "-90"),
    (Phase("", PI), "pi | -pi | 3.14 | -3.14 | 180°", "0", ""),
    (
        Values("", [1, -2, 3]),
        "[1, -2, 3] | 1 -2 3 | 1,-2,3 | {1; −2; 3} | (1, -2, 3) | [1 -2 3] | y[n] = {1, -2, 3}"
        " | array([ 1., -2.,  3.]) | 2/2 0 - 2 3 | 1, -2, 3, | 1, -2 and 3 | 1\t-2\n3",
        "3 -2 1 | 1 2 3",
        "1 -2 | 1 - 2 3 | 1, -2, 3, 0 | [1, -2, 3 | [,]",
    ),
    (
        Values("", [HALF, -1, 3 * HALF]),
        "0.5*[1, -2, 3] | (1/2){1, -2, 3} | 1/2 [1 -2 3] | [1 -2 3]/2 | -[-1 2 -3] / 2"
        " | h = 2{1; -2; 3}/4 | 1/2, -1, e^{j 0}/(2/3)",
        "2*[1, -2, 3]",
        "1 + 2[1, -2, 3] | 2/[4, -2, 3] | 2^[1, -2, 3] | [1, -2, 3]/2 + 1 | [1, -2, 3]/",
    ),
    (Values("", [1, 0, 2], trim="both"), "0 1 0 2 0 0 | 1 0 2", "1 2 | 0", ""),
    (Values("", [0, 1, 2], trim="end"), "0 1 2 0", "1 2", ""),
    (
        Values("", [2, 1 + J, 0]),
        "2, 1+j, 0 | 2 1 + 1j 0 | 2 1+j 0 | 2, 1.414∠45°, 0",
        "2, 1-j, 0",
        "",
    ),
    (
        Set("", [500, 1500], unit="Hz"),
        "1500 500 | 0.5, 1.5 kHz | 500 Hz, 1.5 kHz | 500 Hz 1500 Hz | 1000±500 | {500, 500, 1500}"
        " | 500,1500 | [0.5 1.5] kHz",
        "500 | 500 1500 2500 | none | {}",
        "500, 1,500",
    ),
    (
        Set("", [PI / 3, 2 * PI / 3]),
        "pi/3 2pi/3 | 2 pi/3, pi/3 | 1.047 2.094",
        "pi/3",
        "pi/3 2 pi/3",
    ),
    (
        Set("", [PI / 4, PI / 2, PI]),
        "pi/4 pi/2 pi | π π/2 π/4 | [1 2 4]*pi/4 | {1/4, 1/2, 1}π",
        "pi/4 pi",
        "pi/4 1/2 pi",
    ),
    (
        Function("", Ratio([1, 1], [1, -HALF])),
        "(1+z^-1)/(1-0.5z^-1) | (z+1)/(z-1/2) | (2+2z⁻¹)/(2-z⁻¹) | H(z) = (1+1/z)/(1 - 1/2 z^-1)"
        " | -2 + 3/(1-.5*z**-1) | (1+Z^(-1))/(1-z^{-1}/2) | (1-z^-2)/((1-z^-1)(1-0.5z^-1))",
        "(1+z^-1)/(1+0.5z^-1) | (1+z)/(1-0.5z) | 1+z^-1/1-0.5z^-1 | 2(z+1)/(z-0.5)"
        " | (1+z^-1)/(1-0.5z^-1) + z^-9/1000 | (1+z^-1)/(1-0.55z^-1)",
        "(1+z^-1)/(1-1/2z^-1) | (1+s)/(1-s) | 1/(z-z) | (1+z^-1)/(1-0.5z^-1)(2)",
    ),
    (
        Function("", Ratio([1], [1, Exact(-1, 3)])),
        "1/(1-0.333z^-1) | 3z/(3z-1)",
        "1/(1-0.35z^-1)",
        "1/(1-0.33z^-1)",
    ),
    (
        Function("", Ratio([0, 1], [1, -HALF], "omega")),
        "e^-jw/(1-0.5e^-jw) | exp(-jω)/(1 - exp(-j*omega)/2) | 1/(e^(jw) - 1/2)"
        " | 1/(cos(w) + j sin(w) - 0.5)",
        "e^jw/(1-0.5e^jw)",
        "z^-1/(1-0.5z^-1)",
    ),
    (
        Function("", Ratio([4], [1, 2 * sqrt(2), 4], "s")),
        "4/(s^2+2sqrt(2)s+4) | 4/(s²+2.83s+4) | 1/((s/2)^2 + sqrt(2)*s/2 + 1)",
        "1/(s^2+2.83s+4)",
        "",
    ),
    (
        Interval("", (HALF, 2)),
        "0.5<|z|<2 | 2 > |z| > 1/2 | |z|>0.5 and |z|<2 | (0.5, 2) | 1/2 < abs(z) < 2 | "
        "ROC: ½<|z|<2",
        "|z|>0.5 | |z|<2 | 0.5<=|z|<2 | 0.5≤|z|≤2 | [0.5, 2] | none",
        "0.5<z<2 | 0.5 | 0.5<|z|>2 | j<|z|<2 | 0,5<|z|<2",
    ),
    (Interval("", (2, math.inf)), "|z|>2 | 2<|z| | 2<|z|<=∞ | (2, inf) | |z| > |-2|", "|z|<2", ""),
    (Interval("", (0, 2)), "|z|<2 | 0<|z|<2 | 0<=|z|<2", "|z|>2", ""),
    (
        Interval("", (-3 * HALF, 3 * HALF), variable="a_1"),
        "-1.5<a1<1.5 | |a_1| < 3/2 | (-3/2, 3/2)",
        "a1<1.5",
        "|a1|>1.5",
    ),
    (
        Interval("", (-1, 2), variable="Re(s)"),
        "-1<Re(s)<2 | -1 < σ < 2 | -1<Re s<2",
        "Re{s}>-1",
        "",
    ),
    (Choice("", ["yes", "no"], "no"), "no | No. | N | false", "yes | y", "maybe | yes, no"),
    (Choice("", ["1", "2", "3", "4"], "2"), "2 | type II | Type 2", "IV", "5"),
    (Choice("", ["A", "B", "C"], "B"), "b | (B) | plot B", "a", "D"),
    (
        Choice("", ["Chebyshev I", "Chebyshev II"], "Chebyshev II"),
        "chebyshev2",
        "chebyshev 1",
        "cheb",
    ),
    (
        Choices("", KINDS, ["time-invariant", "causal"]),
        "causal, time invariant | Time-Invariant and causal | time-invariant causal",
        "causal | all | none",
        "not linear | ,",
    ),
    (Choices("", ["1", "2", "3", "4"], ["1", "4"]), "types 1 and 4 | Types I, IV", "type 1", ""),
    (Bits("", "0110"), "0110 | 0b0110 | 0 1 1 0", "1001", "110 | 6"),
]


def each(column):
    return [(case[0], text) for case in CASES if case[column] for text in case[column].split(" | ")]


@pytest.mark.parametrize(
    ("part", "text"), [*each(1), *((case[0], case[0].answer) for case in CASES)]
)
def test_an_equivalent_form_is_right(part, text):
    verdict = part.check(text)
    assert verdict.right and "Read as" in verdict.message, verdict


@pytest.mark.parametrize(("part", "text"), each(2))
def test_a_wrong_answer_is_a_try(part, text):
    verdict = part.check(text)
    assert not verdict.right and verdict.counts, verdict


@pytest.mark.parametrize(("part", "text"), each(3))
def test_unclear_text_or_too_few_digits_is_no_try(part, text):
    verdict = part.check(text)
    assert not verdict.right and not verdict.counts, verdict


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9^9^9^9", "exponent"),
        ("1e999", "too large"),
        ("(10^99)^99", "too large"),
        ("exp(9999)", "too large"),
        ("(" * 100 + "1" + ")" * 100, "deep"),
        ("-" * 200 + "1", "deep"),
        ("1+" * 10**6, "300 characters"),
        ("__import__('os')", "no meaning"),
        ("1/2j", "Add brackets"),
        ("0,5", "point"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_its_cause(text, cause):
    assert cause in Number("", 1).check(text).message


def test_a_slip_is_named_also_when_rounded_and_must_differ_from_the_answer():
    part = Number("", PI / 3, {"Twice too large.": 2 * PI / 3, "Cannot happen.": None})
    assert part.slips == {"2pi/3": "Twice too large."}
    assert "Twice too large." in part.check("2.09").message
    with pytest.raises(Redraw, match="Too near"):
        Number("", PI / 3, {"Too near": 1.05})


def expressions():
    """Pairs of text, with every bracket written, and its value."""
    leaves = st.one_of(
        st.integers(0, 99).map(lambda n: (str(n), n)),
        st.sampled_from([("pi", math.pi), ("π", math.pi), ("j", 1j), ("2i", 2j), (".5", 0.5)]),
    )
    operations = [
        lambda a, b: (f"({a[0]}) + ({b[0]})", a[1] + b[1]),
        lambda a, b: (f"{a[0]}−({b[0]})", a[1] - b[1]),
        lambda a, b: (f"({a[0]})({b[0]})", a[1] * b[1]),
        lambda a, b: (f"-({a[0]})/(2+3j)^2", -a[1] / (2 + 3j) ** 2),
        lambda a, b: (f"abs({a[0]}) × e^(j pi/5)", abs(a[1]) * cmath.exp(0.2j * math.pi)),
    ]

    def combine(children):
        return st.builds(lambda f, a, b: f(a, b), st.sampled_from(operations), children, children)

    return st.recursive(leaves, combine, max_leaves=6).filter(lambda pair: len(pair[0]) < 200)


@seeded
@given(expressions())
def test_text_has_the_value_that_python_gives_it(pair):
    text, value = pair
    assert Number("", complex(value)).check(text).right
    assert not Number("", complex(value) * 1.05 + (abs(value) < 1e-6)).check(text).right


fractions = st.fractions(-9, 9, max_denominator=12)
exacts = st.builds(
    lambda a, b, c, root, power: (a + b * sqrt(root) + c * J) * PI**power,
    *(fractions, fractions, fractions, st.sampled_from([2, 3, 6, -3]), st.integers(-1, 1)),
)


@seeded
@given(exacts)
def test_an_exact_number_is_read_back_as_typed_and_as_three_digits(x):
    assert read_number(repr(x)).estimate.value == pytest.approx(complex(x))
    z = complex(x)
    assert Number("", x).check(f"{z.real:#.3g}{z.imag:+#.3g}j").right


@seeded
@given(exacts, exacts)
def test_exact_arithmetic_agrees_with_floating_point(x, y):
    a, b = complex(x), complex(y)
    assert [complex(v) for v in (x + y, x - y, x * y, x**3)] == pytest.approx(
        [a + b, a - b, a * b, a**3]
    )
    assert not y or (x / y) * y == x


@seeded
@given(
    st.lists(fractions, min_size=1, max_size=4),
    st.lists(fractions, max_size=3),
    st.sampled_from(["z", "s", "omega"]),
)
def test_a_ratio_is_read_back_and_a_changed_one_is_not(b, a, variable):
    ratio = Ratio([*b, Fraction(1, 7)], [1, *a], variable)
    assert Function("", ratio).check(repr(ratio)).right
    assert not Function("", ratio).check(repr(Ratio([*b, Fraction(1, 6)], [1, *a], variable))).right


PIECES = [
    *"0123456789.,; +-*/^()[]{}<>=|±°∠$\\%&",
    "pi",
    "j",
    "e",
    "z",
    "w",
    "sqrt",
    "Hz",
    "k",
    "inf",
]


@seeded
@given(st.one_of(st.text(max_size=20), st.lists(st.sampled_from(PIECES), max_size=14).map("".join)))
def test_no_text_raises_or_breaks_the_message(text):
    for part, *_ in CASES:
        message = part.check(text).message
        assert message.count("$") == 2 * len(formulas(message))
