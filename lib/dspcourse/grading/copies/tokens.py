"""Code as tokens that are the same after renaming, and after changing comments or layout."""

import ast
import builtins
from collections.abc import Iterator
from typing import NamedTuple

from dspcourse.grading.notebook import syntax

_LONGEST = 100_000  # characters of a cell that are read
_MODULES = {"np", "numpy", "math", "cmath", "dsp", "dspcourse", "scipy", "plt", "check"}
_BUILTINS = set(dir(builtins))
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.GeneratorExp)


class Token(NamedTuple):
    text: str
    line: int  # counted from 1
    is_variable: bool = False  # its text is a name that the writer chose


def tokens(source: str, *, values: bool = False) -> list[Token]:
    """The syntax tree in prefix order, without imports, docstrings, annotations and strings.

    Everybody who is right writes the same hand-worked values, so these need ``values``.

    >>> [token.text for token in tokens("y = np.abs(x) * 2.0  # twice")]
    ['=', 'y', 'Mult', 'Call', 'abs', 'x', '2']
    """
    tree = _parsed(source[:_LONGEST])
    reader = _Reader(tree, values)
    found: list[Token] = []
    # A student's expression may be nested too deeply for recursion.
    waiting: list[tuple[ast.AST | str, int]] = [(node, 1) for node in reversed(tree.body)]
    while waiting:
        node, line = waiting.pop()
        line = getattr(node, "lineno", line)
        if isinstance(node, str):
            found.append(Token(node, line))
        elif isinstance(node, ast.Name):
            found.append(Token(node.id, line, node.id not in reader.fixed_names))
        else:
            waiting += [(part, line) for part in reversed([*reader.parts(node)])]
    return found


def _parsed(source: str) -> ast.Module:
    """The tree of a cell; or, if it has a syntax error, of each line that has none."""
    if (tree := syntax.parse(source)).body:
        return tree
    body = []
    for number, line in enumerate(map(str.strip, source.split("\n")[:500])):
        for node in syntax.parse(f"{line} pass" if line.endswith(":") else line).body:
            for part in ast.walk(node):
                vars(part)["lineno"] = number + 1
            body.append(node)
    return ast.Module(body, [])


class _Reader:
    def __init__(self, tree: ast.Module, values: bool) -> None:
        self.values, self.modules, self.fixed_names = values, set(_MODULES), set(_BUILTINS)
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                self.modules |= {alias.asname or alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and "dspcourse." not in (node.module or ""):
                # What the library imports from itself is a plain name in a copy of its code.
                self.fixed_names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                self.fixed_names.discard(node.id)
            elif isinstance(node, ast.arg):
                self.fixed_names.discard(node.arg)

    def parts(self, node: ast.AST) -> Iterator[ast.AST | str]:
        """What stands for a node: words, and the nodes below it."""
        match node:
            case ast.Import() | ast.ImportFrom() | ast.Pass() | ast.Expr(ast.Constant()):
                pass
            case ast.Load() | ast.Store() | ast.Del() | ast.AnnAssign(value=None):
                pass
            case ast.Expr(value):
                yield value
            case ast.FunctionDef(body=body):
                yield "def"
                yield from body
            case ast.Assign([ast.Tuple(names)], ast.Tuple(items)) if len(names) == len(items):
                for name, item in zip(names, items, strict=True):
                    yield from self._assignment(name, item)
            case ast.Assign([target, *_], value) | ast.AnnAssign(target, _, ast.expr() as value):
                yield from self._assignment(target, value)
            case ast.AugAssign(target, operator, value):
                yield from ("=", target, operator, target, value)
            case ast.BinOp(left, operator, right):
                yield from (operator, left, right)
            case ast.UnaryOp(sign, operand):
                yield from (sign, operand)
            case ast.Attribute(value, name):
                yield from (name,) if self._is_module(value) else (f".{name}", value)
            case ast.keyword(name, value):
                yield from (f"{name}=", value)
            case ast.Constant(value):
                is_whole = isinstance(value, float) and value.is_integer()
                if isinstance(value, str | bytes):
                    yield repr(value) if self.values else "text"
                elif isinstance(value, int) and value.bit_length() > 1000:
                    yield hex(value)  # Python refuses to write it in decimal
                else:
                    yield repr(value).removesuffix(".0" * is_whole)
            case ast.JoinedStr():
                yield "text"
            case ast.comprehension(target, over, conditions):
                yield from ("For", target, over)
                for condition in conditions:
                    yield from ("If", condition)
            case _ if isinstance(node, _COMPREHENSIONS):  # in the order of the loop that it is
                yield from (*node.generators, node.elt)
            case _:
                yield type(node).__name__
                yield from ast.iter_child_nodes(node)

    def _assignment(self, target: ast.expr, value: ast.expr) -> tuple[ast.AST | str, ...]:
        is_value = isinstance(target, ast.Name) and all(
            node.id in self.modules for node in ast.walk(value) if isinstance(node, ast.Name)
        )
        return () if is_value and not self.values else ("=", target, value)

    def _is_module(self, node: ast.expr) -> bool:
        while isinstance(node, ast.Attribute):
            node = node.value
        return isinstance(node, ast.Name) and node.id in self.modules
