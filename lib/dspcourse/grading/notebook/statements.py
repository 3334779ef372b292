"""The top-level statements of a cell, and the global names that each one reads and changes."""

import ast
import copy
from dataclasses import dataclass
from functools import lru_cache

from dspcourse.grading.notebook import syntax

_MUTATING_METHODS = {"append", "extend", "insert", "update", "add", "sort", "reverse", "fill"}


@dataclass(frozen=True)
class Statement:
    """One top-level statement."""

    code: str
    reads: set[str]
    binds: set[str]  # the names that it may bind
    defines: set[str]  # those of them that it always binds
    changes: set[str]  # the names that it binds, and those whose value it modifies in place
    is_import: bool
    is_function: bool  # so it reads its names when it is called
    is_stub: bool  # a placeholder for an answer
    is_inert: bool  # it only binds names
    follows_stub: bool  # `raise NotImplementedError()` was left above it, or above its body


@lru_cache(maxsize=256)
def statements(source: str) -> list[Statement]:
    """The cell's statements, without any `raise NotImplementedError()` that hides code below it."""
    result, follows_stub = [], False
    for node in syntax.parse(source).body:
        if _raises_not_implemented(node):
            follows_stub = True
        elif isinstance(node, ast.FunctionDef) and any(
            map(_raises_not_implemented, node.body[:-1])
        ):
            repaired = copy.copy(node)
            repaired.body = [line for line in node.body[:-1] if not _raises_not_implemented(line)]
            repaired.body.append(node.body[-1])
            result.append(_describe(repaired, follows_stub=True))
        else:
            result.append(_describe(node, follows_stub))
    return result


def _describe(node: ast.stmt, follows_stub: bool) -> Statement:
    nodes = list(ast.walk(node))
    binds = syntax.globals_of(node)
    is_import, is_function = isinstance(node, syntax.IMPORTS), isinstance(node, syntax.DEFINITIONS)
    is_assignment = isinstance(node, ast.Assign | ast.AnnAssign) and node.value is not None
    local = set().union(*map(syntax.binds, nodes))
    if is_assignment or isinstance(node, ast.AugAssign):  # x = x / 2 reads the earlier x
        local -= binds
    modified = set().union(*map(_modified, syntax.top_level(node)))
    calls = any(isinstance(inner, ast.Call) for inner in nodes)
    return Statement(
        code=ast.unparse(node),
        reads={inner.id for inner in nodes if isinstance(inner, ast.Name)}
        - local
        - (binds - _loaded(nodes) if is_assignment else set()),
        binds=binds,
        defines=binds if is_import or is_function or is_assignment else set(),
        changes=binds | modified,
        is_import=is_import,
        is_function=is_function,
        is_stub=_is_stub(node),
        is_inert=is_import or is_function or (is_assignment and not calls and not modified),
        follows_stub=follows_stub,
    )


def _loaded(nodes: list[ast.AST]) -> set[str]:
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}


def _modified(node: ast.AST) -> set[str]:
    """The x of ``x[0] = ...``, ``x.name = ...`` or ``x.append(...)``."""
    if not isinstance(node, ast.Subscript | ast.Attribute):
        return set()
    if not isinstance(node.ctx, ast.Store) and getattr(node, "attr", "") not in _MUTATING_METHODS:
        return set()
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def _raises_not_implemented(node: ast.stmt) -> bool:
    error = node.exc if isinstance(node, ast.Raise) else None
    name = error.func if isinstance(error, ast.Call) else error
    return isinstance(name, ast.Name) and name.id == "NotImplementedError"


def _is_stub(node: ast.stmt) -> bool:
    """Whether it is ``x = None``, ``x = ...``, or a function that does nothing."""
    if isinstance(node, ast.Assign):
        return isinstance(node.value, ast.Constant) and node.value.value in (None, ...)
    return isinstance(node, ast.FunctionDef) and all(
        isinstance(line, ast.Pass | ast.Raise)
        or (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
        or (isinstance(line, ast.Return) and ast.unparse(line) in ("return", "return None"))
        for line in node.body
    )
