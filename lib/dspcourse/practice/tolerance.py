"""When a typed value counts as the answer."""

import cmath
from enum import IntEnum

from dspcourse.practice.exact import Exact
from dspcourse.practice.latex import Scalar
from dspcourse.practice.reading.evaluation import third_digit
from dspcourse.practice.reading.quantities import Quantity


class Match(IntEnum):
    NO = 0
    ROUGH = 1  # it rounds to the answer, but has too few digits to tell
    YES = 2


def compare(typed: Quantity, answer: Scalar, scale: float = 0) -> Match:
    """Whole numbers and fractions must be equal; a decimal must be good to three digits.

    A float is an answer that the student must round on the way, so it allows 0.3 % more.
    `scale` is the size of the values beside this one, against which a 0 is judged.
    """
    (value, error, rough_error), target = typed.estimate, complex(answer)
    if cmath.isinf(value) or cmath.isinf(target):
        return Match.YES if value == target else Match.NO
    size, slack = abs(target) or scale / 10 or 0.1, 0.0
    if isinstance(answer, float | complex):
        slack = max(third_digit(target), 0.003 * abs(target)) + 1e-9 * scale
    elif typed.plain and Exact(answer).is_whole:
        error = rough_error = 0
    elif typed.plain and abs(value) >= 100:  # 2667 for 8000/3
        error = max(error, 0.99 * third_digit(value))
    # The limits keep 1000.5 - 1000, whose error is huge, from matching everything.
    gap = abs(value - target) - 1e-9 * size
    if gap <= max(slack, min(error + slack / 2, 0.03 * size)):
        return Match.YES
    return Match.ROUGH if gap <= min(rough_error, 0.15 * size) else Match.NO


def too_close(a: Scalar, b: Scalar) -> bool:
    """Whether three digits might not tell two values apart."""
    x, y = complex(a), complex(b)
    if cmath.isinf(x) or cmath.isinf(y):
        return x == y
    if all(not isinstance(v, float | complex) and Exact(v).is_whole for v in (a, b)):
        return x == y
    return abs(x - y) <= 0.025 * max(abs(x), abs(y)) + 1e-9
