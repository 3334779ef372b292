"""Compute the value of a parsed answer, and how far its rounded decimals can have moved it."""

import cmath
import math
import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from dspcourse.practice.reading.grammar import SYMBOLS, Node
from dspcourse.practice.reading.tokens import Unreadable

MAX_EXPONENT = 400
MAX_SIZE = 1e100
_TOO_LARGE = "A number in this answer is too large."


class Estimate(NamedTuple):
    value: complex
    error: float = 0  # if decimals of three or more digits are good to three, and others exact
    rough_error: float = 0  # if every decimal is rounded at its last digit


def _power(base: complex, exponent: complex) -> complex:
    if abs(exponent) > MAX_EXPONENT:
        raise Unreadable(f"An exponent can be at most {MAX_EXPONENT}.")
    return base**exponent


_CONSTANTS = {"pi": math.pi, "e": math.e, "j": 1j}
_OPERATIONS: dict[str, Callable[..., complex]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "neg": operator.neg,
    "°": lambda x: x * math.pi / 180,
    "∠": lambda r, theta: r * cmath.exp(1j * theta),
    "abs": abs,
    "ln": cmath.log,
    "log2": lambda x: cmath.log(x, 2),
    **{
        name: getattr(cmath, name) for name in ("sqrt", "exp", "cos", "sin", "tan", "atan", "log10")
    },
}


def evaluate(tree: Node, variables: Mapping[str, complex]) -> Estimate:
    """Evaluate in floating point, so that no input can take long.

    >>> from dspcourse.practice.reading.grammar import parse
    >>> x = evaluate(parse("2 * 0.707"), {})
    >>> x.value, round(x.error, 3)
    ((1.414+0j), 0.002)
    """
    try:
        return _estimate(tree, {**_CONSTANTS, **variables})
    except Unreadable:
        raise
    except ZeroDivisionError:
        raise Unreadable("This answer divides by zero.") from None
    except OverflowError:
        raise Unreadable(_TOO_LARGE) from None
    except ValueError:
        raise Unreadable("A function in this answer has no value there, as with ln(0).") from None


def _estimate(tree: Node, symbols: Mapping[str, complex]) -> Estimate:
    if tree.text in SYMBOLS:
        if tree.text not in symbols:
            variables = [name for name in symbols if name not in _CONSTANTS]
            wanted = f"a function of {variables[0]}" if variables else "a number"
            raise Unreadable(f"This part asks for {wanted}, so {tree.text} cannot be in it.")
        return Estimate(complex(symbols[tree.text]))
    if not tree.operands:
        return _literal(tree.text)
    operation = _OPERATIONS[tree.text]
    operands = [_estimate(operand, symbols) for operand in tree.operands]
    values = [operand.value for operand in operands]
    value = operation(*values) + 0j  # adding 0j turns -0j into 0j, so that sqrt(-4) is 2j
    if not abs(value) <= MAX_SIZE:
        raise Unreadable(_TOO_LARGE)
    error = rough_error = 0.0
    for i, operand in enumerate(operands):
        if step := 1e-3 * operand.rough_error:
            moved = operation(*values[:i], values[i] + step, *values[i + 1 :])
            slope = abs(moved - value) / step
            error += slope * operand.error
            rough_error += slope * operand.rough_error
    return Estimate(value, error, rough_error)


def _literal(text: str) -> Estimate:
    value = float(text)
    if value > MAX_SIZE:
        raise Unreadable(_TOO_LARGE)
    if "." not in text or value == 0:
        return Estimate(complex(value))
    _, digits, exponent = Decimal(text).as_tuple()
    error = 0.99 * third_digit(value) if len(digits) >= 3 else 0
    return Estimate(complex(value), error, max(error, 0.7 * 10.0 ** int(exponent)))


def third_digit(x: complex) -> float:
    """One unit in the third significant digit of x."""
    return 10.0 ** (math.floor(math.log10(abs(x)) + 1e-9) - 2) if x else 0.0
