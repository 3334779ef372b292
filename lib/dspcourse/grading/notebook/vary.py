"""Rewrite the source of a cell for one version of its exercise."""

import ast
import re
from collections.abc import Iterator, Mapping

from dspcourse.checks.fingerprints import fingerprint
from dspcourse.variants import Answer, Changes

_CONFIRMING = ("check.that", "check.close", "check.equal")


def _pattern(old: str) -> str:
    """Match `old`, but not inside a longer word or number: 300 is not in 1300, 300.5 or 1,300."""
    before = r"(?<![\w.])(?<!\d,(?=\d{3}))" if old[0].isdigit() else r"(?<!\w)" * old[0].isalpha()
    after = r"(?!\d|[.]\d|,\d{3}|e-?\d)" if old[-1].isdigit() else r"(?!\w)" * old[-1].isalpha()
    return before + re.escape(old) + after


def occurs(old: str, source: str) -> bool:
    return bool(re.search(_pattern(old), source))


def changed(source: str, changes: Changes) -> str:
    """Make all the changes at once, so that new text is never changed again."""
    olds = sorted((old for old in changes if old in source), key=len, reverse=True)
    if not olds:
        return source
    return re.sub("|".join(map(_pattern, olds)), lambda match: str(changes[match[0]]), source)


def calls(source: str, function: str) -> Iterator[ast.Call]:
    if function in source:
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == function:
                yield node


def argument(call: ast.Call, position: int, name: str) -> ast.expr:
    return call.args[position] if position < len(call.args) else _keywords(call)[name]


def _keywords(call: ast.Call) -> dict[str | None, ast.expr]:
    return {keyword.arg: keyword.value for keyword in call.keywords}


def _replaced(source: str, edits: list[tuple[ast.expr | ast.stmt, str]]) -> str:
    """Put text in the place of some nodes, and keep the rest as it is written."""
    data = source.encode()  # ast counts columns in bytes
    starts = [0, 0, *(match.end() for match in re.finditer(b"\n", data))]
    for node, text in sorted(edits, key=lambda e: (e[0].lineno, e[0].col_offset), reverse=True):
        end = starts[node.end_lineno or 0] + (node.end_col_offset or 0)
        data = data[: starts[node.lineno] + node.col_offset] + text.encode() + data[end:]
    return data.decode()


def with_answers(source: str, answers: Mapping[str, Answer]) -> str:
    """Write new fingerprints into the `check.matches` calls that `answers` names."""
    edits: list[tuple[ast.expr | ast.stmt, str]] = []
    for call in calls(source, "check.matches"):
        what = ast.literal_eval(argument(call, 2, "what"))
        if what not in answers:
            continue
        keywords = _keywords(call)
        tol = {"tol": ast.literal_eval(keywords["tol"])} if "tol" in keywords else {}
        values = [(argument(call, 1, "expected"), answers[what].value)]
        mistakes = dict(answers[what].mistakes)
        if isinstance(listed := keywords.get("mistakes"), ast.Dict):
            for why, node in zip(ast.literal_eval(listed), listed.values, strict=True):
                words = next((words for words in mistakes if words in why), "")
                values.append((node, mistakes.pop(words, None)))
        for words in mistakes:
            raise ValueError(f"the test of {what} has no mistake with the words {words!r}")
        for node, value in values:
            edits.append((node, '""' if value is None else f'"{fingerprint(value, what, **tol)}"'))
    return _replaced(source, edits)


def with_mysteries(source: str, label: str) -> str:
    """Make every `check.mystery` call read the signals with this label."""
    found = calls(source, "check.mystery")
    return _replaced(
        source, [(c, f'check.mystery({ast.unparse(c.args[0])}, "{label}")') for c in found]
    )


def form_test(source: str, names: list[str], practice: str) -> str:
    """A visible test that checks only the form of the answers that `source` would confirm.

    Each `check.matches` becomes a `check.form`, and other comparisons go. A test that has none is
    replaced by a `check.form` of each of `names`.
    """
    advice = f", practice={practice!r}" * bool(practice)
    if not any(calls(source, "check.matches")):
        forms = "".join(f"\n    check.form({name}, {name!r}{advice})" for name in names)
        return f'with check.step("the form of the answer"):{forms}'

    class Weakened(ast.NodeTransformer):
        def visit_Expr(self, node: ast.Expr) -> ast.stmt:
            if not isinstance(call := node.value, ast.Call):
                return node
            if ast.unparse(call.func) == "check.matches":
                answer, what = (
                    ast.unparse(argument(call, *a)) for a in ((0, "answer"), (2, "what"))
                )
                length = len(ast.literal_eval(argument(call, 1, "expected")).split())
                return ast.parse(f"check.form({answer}, {what}, {length}{advice})").body[0]
            return ast.Pass() if ast.unparse(call.func) in _CONFIRMING else node

    tree = Weakened().visit(ast.parse(source))
    for node in ast.walk(tree):
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [s for s in body if not isinstance(s, ast.Pass)] or body[:1]
    for call in (n for n in ast.walk(tree) if isinstance(n, ast.Call)):
        if ast.unparse(call.func) == "check.step" and isinstance(call.args[0], ast.Constant):
            call.args[0] = ast.Constant(f"{call.args[0].value!s} (the form only)")
    return ast.unparse(tree)
