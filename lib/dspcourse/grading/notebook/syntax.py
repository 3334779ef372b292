"""Static analysis of a cell's code."""

import ast
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from threading import Lock

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)
_PARSING = Lock()  # neither the warning filters nor CPython 3.11's parser is thread-safe


@lru_cache(maxsize=256)
def parse(source: str) -> ast.Module:
    """The cell's syntax tree, without IPython's magics; empty if the cell is not valid Python."""
    without_magics = re.sub(r"(?m)^([ \t]*)(\w+ *= *)?[%!].*$", r"\1pass", source)
    for text in (source, without_magics):
        try:
            with _PARSING, warnings.catch_warnings(action="ignore"):
                return ast.parse(text)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
    return ast.Module([], [])


def _top_level(tree: ast.AST) -> Iterator[ast.AST]:
    """The nodes that run in the notebook's own namespace."""
    inner = (*_DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, inner):
            waiting += ast.iter_child_nodes(node)


def _binds(node: ast.AST) -> set[str]:
    if isinstance(node, _IMPORTS):
        return {alias.asname or alias.name.partition(".")[0] for alias in node.names}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return {node.id}
    if isinstance(node, ast.arg):
        return {node.arg}
    if isinstance(node, (*_DEFINITIONS, ast.ExceptHandler)) and node.name:
        return {node.name}
    return set()


def defined(source: str) -> set[str]:
    """The functions, classes and variables that the cell defines."""
    nodes = _top_level(parse(source))
    return set().union(*(_binds(node) for node in nodes if not isinstance(node, _IMPORTS)))


def bound(source: str) -> set[str]:
    """The names that the cell binds: what it defines or imports, and its local variables."""
    return set().union(*map(_binds, ast.walk(parse(source))))


def used(source: str) -> dict[str, set[str]]:
    """Each name that the cell reads, with the attributes that it reads from it."""
    names: dict[str, set[str]] = {}
    for node in ast.walk(parse(source)):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            names.setdefault(node.id, set())
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            names.setdefault(node.value.id, set()).add(node.attr)
    return names


@lru_cache(maxsize=256)
def definitions(source: str) -> list[tuple[set[str], str]]:
    """Each import, definition and plain assignment of the cell: its names, and its code."""
    kinds = (*_IMPORTS, *_DEFINITIONS, ast.Assign, ast.AnnAssign)
    nodes = [node for node in parse(source).body if isinstance(node, kinds)]
    return [(_globals_of(node), ast.unparse(node)) for node in nodes]


@lru_cache(maxsize=256)
def provided(source: str) -> set[str]:
    """The global names that the cell binds."""
    return _globals_of(parse(source))


def _globals_of(tree: ast.AST) -> set[str]:
    return set().union(*(_binds(node) for node in _top_level(tree)))


def free(source: str) -> set[str]:
    """The names that a statement of the cell reads and does not bind."""
    names = set()
    for statement in parse(source).body:
        nodes = list(ast.walk(statement))
        read = {node.id for node in nodes if isinstance(node, ast.Name)}
        names |= read.difference(*map(_binds, nodes))
    return names


def additions(source: str, original: str) -> str:
    """The imports and definitions of names that ``source`` has and ``original`` lacks, as code."""
    old, names = {code for _, code in definitions(original)}, provided(original)
    return "\n".join(
        code
        for binds, code in definitions(source)
        if code not in old and (binds - names or code.startswith(("import ", "from ")))
    )


def is_same(source: str, other: str) -> bool:
    """Whether two cells differ only in comments and layout."""
    is_valid = bool(parse(source).body) or not has_code(source)
    return is_valid and ast.dump(parse(source)) == ast.dump(parse(other))


def has_code(source: str) -> bool:
    """Whether the cell holds more than comments."""
    return any(line.strip() and not line.lstrip().startswith("#") for line in source.splitlines())
