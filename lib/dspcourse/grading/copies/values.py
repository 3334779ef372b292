"""The values that a hand-worked answer gives its variables, found without running it."""

import ast
import cmath
import contextlib
import math
import operator
from collections.abc import Callable
from typing import Any

from dspcourse.grading.notebook import syntax

_OPERATORS: dict[type, Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Pow: pow},
    **{ast.Div: operator.truediv, ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod},
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("array", "asarray", "list", "tuple"), list),
    **{name: getattr(math, name) for name in ("sqrt", "log", "log2", "log10", "cos", "sin")},
    **{"abs": abs, "exp": cmath.exp, "float": float, "sorted": sorted, "sort": sorted},
}
_FAILURES = (ArithmeticError, KeyError, RecursionError, TypeError, ValueError)


def assigned(source: str) -> dict[str, Any]:
    """Each variable that is plain arithmetic, a word, or a flat list of these.

    >>> assigned("a, b = 3, [1, 'x']\\nc = 2 * (a + 1)\\nd = unknown(a)")
    {'a': 3.0, 'b': [1.0, 'x'], 'c': 8.0}
    """
    names: dict[str, Any] = {}
    for statement in syntax.parse(source).body:
        pairs = []
        match statement:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(items)):
                pairs = [*zip(targets, items, strict=False)]
            case ast.Assign([target], item) | ast.AnnAssign(target, _, ast.expr() as item):
                pairs = [(target, item)]
        new = {t.id: value_of(item, names) for t, item in pairs if isinstance(t, ast.Name)}
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.pop(node.id, None)
        names |= {name: value for name, value in new.items() if value is not None}
    return names


def value_of(node: ast.expr, names: dict[str, Any]) -> Any:
    """The value of an expression, or None if it is not that simple."""
    with contextlib.suppress(*_FAILURES):
        return _value(node, names)
    return None


def _value(node: ast.expr, names: dict[str, Any]) -> Any:
    """Numbers are floats and lists are flat, so that no value can grow without bound."""
    match node:
        case ast.Constant(bool() | str() | complex() as value):
            return value
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.Name(name):
            return names[name]
        case ast.Attribute(_, "pi"):
            return math.pi
        case ast.List(items) | ast.Tuple(items):
            values = [_value(item, names) for item in items]
            if not any(isinstance(value, list) for value in values):
                return values
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_number(operand, names))
        case ast.BinOp(left, op, right):
            return _OPERATORS[type(op)](_number(left, names), _number(right, names))
        case ast.Call(ast.Name(name) | ast.Attribute(_, name), [argument], []):
            return _FUNCTIONS[name](_value(argument, names))
    raise ValueError


def _number(node: ast.expr, names: dict[str, Any]) -> complex:
    if isinstance(value := _value(node, names), float | complex):
        return value
    raise TypeError


def are_close(a: Any, b: Any) -> bool:
    """Whether two such values agree, as far as a student would round them."""
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(are_close, a, b))
    if isinstance(a, str | list) or isinstance(b, str | list):
        return a == b
    return cmath.isclose(a, b, rel_tol=1e-3)
