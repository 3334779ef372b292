"""The class report's section on copies: findings in groups, cut to a size that can be read."""

import contextlib
import hashlib
import json
from collections import defaultdict
from functools import cache
from typing import Any

from dspcourse.grading import files
from dspcourse.grading.copies import known
from dspcourse.grading.copies.evidence import KINDS, Exhibit, Finding, Piece
from dspcourse.grading.copies.search import findings
from dspcourse.grading.copies.tokens import tokens
from dspcourse.grading.copies.winnowing import lines_with
from dspcourse.grading.errors import Unreadable
from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.records.scores import Row
from dspcourse.grading.records.store import Folder

FORMAT = 1
_SHOWN, _SHOWN_IN_GROUP = 20, 3  # cases that are shown side by side, of pairs and of public code
_EXHIBITS, _LINES, _COLUMNS = 4, 30, 160


def section(folder: Folder, assignment: Assignment, rows: list[Row]) -> dict[str, Any]:
    """What copies.html shows. It is kept, and worked out again only if its inputs change."""
    path, fingerprint = known.path_in(folder), folder.state().fingerprint
    records = {
        r.student: r.record for r in rows if r.record and r.record.graded_with == fingerprint
    }
    try:
        data = path.read_bytes()
        code = known.restored(data)
    except FileNotFoundError:
        return {"problem": "This folder was graded without one"}
    except Unreadable as problem:
        return {"problem": f"{path.relative_to(folder.root).as_posix()} {problem}"}
    inputs = [(s, r.digest, r.failures, r.doubts, r.permitted) for s, r in sorted(records.items())]
    text = json.dumps([_method(), fingerprint, assignment.titles, inputs], sort_keys=True)
    key, kept = hashlib.sha256(text.encode() + data).hexdigest(), path.with_name("report.json")
    with contextlib.suppress(FileNotFoundError, ValueError, KeyError, TypeError):
        if (stored := json.loads(kept.read_bytes()))["key"] == key:
            return dict(stored["section"])
    result = arranged(findings(folder, assignment, records, code))
    files.write(kept, json.dumps({"format": FORMAT, "key": key, "section": result}))
    return result


@cache
def _method() -> str:
    """A digest of the code that makes the section, so that an upgrade makes it again."""
    grading = files.PACKAGE / "grading"
    paths = [*sorted(grading.glob("copies/*.py")), grading / "reports" / "copy_report.py"]
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def arranged(found: list[Finding]) -> dict[str, Any]:
    """Students who are linked form a group, which lists only the strongest pairs that join it.

    So a ring of n copies takes n - 1 lines, and not one for each of its pairs.
    """
    cases = defaultdict(list)
    for f in sorted(found, key=lambda f: (KINDS.index(f.kind), -f.strength, f.student, f.other)):
        cases[frozenset((f.student, f.other))].append(f)
    members: dict[str, set[str]] = {}
    pairs, public = [], list[dict[str, Any]]()
    for case in cases.values():
        a, b = case[0].student, case[0].other
        if not b:
            public.append(_case(case, len(public) < _SHOWN))
        elif b not in members.setdefault(a, {a}):
            joined = members[a] | members.get(b, {b})
            members |= dict.fromkeys(joined, joined)
            pairs.append(case)
    groups: dict[str, dict[str, Any]] = {}
    shown = 0
    for case in pairs:
        students = sorted(members[case[0].student])
        group = groups.setdefault(students[0], {"students": students, "cases": []})
        is_shown = shown < _SHOWN and len(group["cases"]) < _SHOWN_IN_GROUP
        group["cases"].append(_case(case, is_shown))
        shown += is_shown
    return {"problem": "", "groups": [*groups.values()], "public": public}


def _case(case: list[Finding], is_shown: bool) -> dict[str, Any]:
    """All the findings about one pair, with the first finding's student on the left."""
    student, exhibits = case[0].student, dict[tuple[Piece, Piece], Exhibit]()
    # Each finding shows its best exhibit before any shows its second.
    ranked = [(n, f, e) for f in case for n, e in enumerate(f.exhibits)] if is_shown else []
    for _, finding, e in sorted(ranked, key=lambda item: item[0]):
        e = e if finding.student == student else Exhibit(e.right, e.left, e.prints)
        exhibits.setdefault((e.left, e.right), e)
    return {
        "student": student,
        "other": case[0].other,
        "reasons": [finding.reason for finding in case],
        "exhibits": [_sides(exhibit) for exhibit in [*exhibits.values()][:_EXHIBITS]],
    }


def _sides(exhibit: Exhibit) -> list[dict[str, Any]]:
    pieces = exhibit.left, exhibit.right
    if exhibit.prints is not None:
        return [_excerpt(p, lines_with(tokens(p.source), exhibit.prints)) for p in pieces]
    left, right = map(_lines_without_names, pieces)
    same = set(left.values()) & set(right.values())
    return [
        _excerpt(piece, [number for number, line in lines.items() if line in same])
        for piece, lines in zip(pieces, (left, right), strict=True)
    ]


def _lines_without_names(piece: Piece) -> dict[int, str]:
    lines: dict[int, str] = defaultdict(str)
    for token in tokens(piece.source, values=True):
        lines[token.line] += "_ " if token.is_variable else f"{token.text} "
    return {number: line for number, line in lines.items() if line != "def "}


def _excerpt(piece: Piece, numbers: list[int]) -> dict[str, Any]:
    """A piece's lines, each with whether it is marked; of a long one, the part with most marks."""
    marked = set(numbers)
    lines = [
        (line[:_COLUMNS] + "…" * (len(line) > _COLUMNS), number in marked)
        for number, line in enumerate(piece.source.split("\n"), 1)
        if line.strip()
    ]
    marks = [is_marked for _, is_marked in lines]
    start = max(range(max(len(lines) - _LINES, 0) + 1), key=lambda n: sum(marks[n : n + _LINES]))
    gap, end = [("…", False)], start + _LINES
    return {
        "title": piece.title,
        "lines": gap * (start > 0) + lines[start:end] + gap * (end < len(lines)),
    }
