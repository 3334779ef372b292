"""Write scores and comments into a column, and say what that changes."""

import html
import re

from dspcourse.grading.console import tell
from dspcourse.grading.records.scores import Row, few
from dspcourse.grading.records.spreadsheet import Table, number, value
from dspcourse.grading.reports.lms.system import Lines, System

_EXCUSED = ("ex", "excused", "exempt", "exempted")


def fill(system: System, table: Table, lines: Lines, at: int, out_of: float | None) -> None:
    """Leave in ``table`` only the lines that got a score in column ``at``; there may be none."""
    lines = [(line, row) for line, row in lines if _takes_score(line[at].strip(), row)]
    if not lines:
        table.rows = []
        return
    points, has_comma = lines[0][1].max_score, _has_decimal_comma(system, table, at)
    stated = next(filter(None, (system.maximum(table, line, at) for line, _ in lines)), None)
    most, replaced = out_of or stated or points, []
    for line, row in lines:
        text = number((row.score or 0) * (most / points if points else 1))
        before = line[at].strip()
        if before not in ("", "-") and value(before) != float(text):
            replaced.append(f"{row.student} ({before})")
        line[at] = text.replace(".", ",") if has_comma else text
    if replaced:
        tell(f"Replaced what the LMS had for {', '.join(few(replaced))}.")
    _tell_scale(points, stated, out_of)
    table.rows = [line for line, _ in lines]
    system.finish(table, at, most, commented=_add_comments(table, lines))


def _takes_score(before: str, row: Row) -> bool:
    if before.casefold() in _EXCUSED:
        tell(f"{row.student} is excused in the LMS, and keeps {before}.")
        return False
    if row.score is None and before not in ("", "-"):
        tell(f"{row.student} has no score here, and keeps {before} from the LMS.")
    return row.score is not None


def _has_decimal_comma(system: System, table: Table, column: int) -> bool:
    numeric = {column, table.column("maximumgrade"), *system.titles(table)}
    cells = (cell for line in table.rows for at, cell in enumerate(line) if at in numeric)
    decimals = [cell for cell in cells if re.fullmatch(r"\d+[.,]\d\d?", cell.strip())]
    return any("," in cell for cell in decimals) or (table.delimiter == ";" and not decimals)


def _tell_scale(points: float, stated: float | None, out_of: float | None) -> None:
    if out_of:
        differs = f", though the file says {number(stated)}" if stated and stated != out_of else ""
        tell(f"The scores are out of {number(out_of)}{differs}.")
    elif not stated:
        tell(
            f"The scores are out of {number(points)}. "
            "If the assignment has another maximum in the LMS, give it with --out-of."
        )
    elif stated != points:
        tell(f"Scaled the scores to the {number(stated)} points that the column is worth.")


def _add_comments(table: Table, lines: Lines) -> bool:
    """Put our comments after those that the LMS has. Returns whether any was written."""
    comments = [
        (line, row.sheet.comments) for line, row in lines if row.sheet and row.sheet.comments
    ]
    if (at := table.column("feedbackcomments", "feedbacktolearner")) is None:
        if comments:
            tell("This file has no column for comments; they are in the feedback pages.")
        return False
    for line, by_cell in comments:
        texts = [f"{cell}: {words}" for cell, words in by_cell.items()]
        before = line[at].strip()
        # Both systems show a comment as HTML.
        new = [html.escape(t, quote=False) for t in texts if t not in html.unescape(before)]
        line[at] = "; ".join(filter(None, [before, *new]))
    return bool(comments)
