"""Static analysis of a cell's code."""

import ast
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from threading import Lock

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
_PARSING = Lock()  # neither the warning filters nor CPython 3.11's parser is thread-safe


@lru_cache(maxsize=256)
def parse(source: str) -> ast.Module:
    """The cell's syntax tree, without IPython's magics; empty if the cell is not valid Python."""
    untimed = re.sub(r"(?m)^([ \t]*(?:\w+ *= *)?)%time +", r"\1", source)
    without_magics = re.sub(r"(?m)^([ \t]*)((\w+ *= *)?[%!].*|\?.*|[\w.]+\?+)$", r"\1pass", untimed)
    for text in (source, without_magics):
        try:
            with _PARSING, warnings.catch_warnings(action="ignore"):
                return ast.parse(text)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
    return ast.Module([], [])


def top_level(tree: ast.AST) -> Iterator[ast.AST]:
    """The nodes that run in the notebook's own namespace."""
    inner = (*DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, inner):
            waiting += ast.iter_child_nodes(node)


def binds(node: ast.AST) -> set[str]:
    """The names that this one node binds."""
    if isinstance(node, IMPORTS):
        return {alias.asname or alias.name.partition(".")[0] for alias in node.names}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return {node.id}
    if isinstance(node, ast.arg):
        return {node.arg}
    if isinstance(node, (*DEFINITIONS, ast.ExceptHandler)) and node.name:
        return {node.name}
    return set()


def defined(source: str) -> set[str]:
    """The functions, classes and variables that the cell defines."""
    nodes = top_level(parse(source))
    return set().union(*(binds(node) for node in nodes if not isinstance(node, IMPORTS)))


def bound(source: str) -> set[str]:
    """The names that the cell binds: what it defines or imports, and its local variables."""
    return set().union(*map(binds, ast.walk(parse(source))))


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
    kinds = (*IMPORTS, *DEFINITIONS, ast.Assign, ast.AnnAssign)
    nodes = [node for node in parse(source).body if isinstance(node, kinds)]
    return [(globals_of(node), ast.unparse(node)) for node in nodes]


@lru_cache(maxsize=256)
def provided(source: str) -> set[str]:
    """The global names that the cell binds."""
    return globals_of(parse(source))


def globals_of(tree: ast.AST) -> set[str]:
    """The global names that a cell or a statement binds."""
    return set().union(*(binds(node) for node in top_level(tree)))


def additions(source: str, original: str) -> str:
    """The imports and definitions of names that ``source`` has and ``original`` lacks, as code."""
    old, names = {code for _, code in definitions(original)}, provided(original)
    return "\n".join(
        code
        for new, code in definitions(source)
        if code not in old and (new - names or code.startswith(("import ", "from ")))
    )


def shared_statements(source: str, other: str) -> int:
    """How many statements at the start of two cells are the same."""
    pairs = zip(parse(source).body, parse(other).body, strict=False)
    return len(list(takewhile(lambda pair: ast.dump(pair[0]) == ast.dump(pair[1]), pairs)))


def has_code(source: str) -> bool:
    """Whether the cell holds more than comments."""
    return any(line.strip() and not line.lstrip().startswith("#") for line in source.splitlines())
