"""Scores in the CSV that an LMS imports. An empty score stays empty."""

import html
import re
from pathlib import Path

from dspcourse.grading.console import tell
from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.roster import OVERRIDE, Roster, read_roster
from dspcourse.grading.records.scores import Row, few, unit_rows, write_grades
from dspcourse.grading.records.spreadsheet import Table, heading, number
from dspcourse.grading.records.store import Folder, graded_units, locked
from dspcourse.grading.settings import require_unit

# The heading of a column of grades; the group is the assignment's title.
_GRADE_HEADINGS = {
    "canvas": r"(.*?)\s*\(\d+\)",
    "moodle": r"(?:assignment: *)?(?!.* total )(.*?)\s*\(real\)",
    "blackboard": r"(?!(?:weighted )?total \[)(.*?)\s*(?:\[.*\])?\s*\|\s*\d+",
    "brightspace": r"(.*?) points grade\b.*",
}
# One of these columns tells the LMS whose row it is.
_KEYS = {
    "canvas": ("id", "sisuserid", "sisloginid"),
    "moodle": ("identifier", "username", "idnumber", "emailaddress", "email", "userid", "id"),
    "blackboard": ("username",),
    "brightspace": ("orgdefinedid", "username"),
}
_END = "End-of-Line Indicator"
_Lines = list[tuple[list[str], Row]]  # a line of the table, and whose score goes in it


def export(
    unit: str, system: str, out: Path, roster: Path | None = None, column: str | None = None
) -> bytes:
    """The instructor's own export with the unit's scores filled in, or else a new file."""
    if not graded_units(out):
        raise BadCall(f"nothing has been graded into {out}: run `dspcourse grade`, or give --out")
    require_unit(unit, graded_units(out))
    folder = Folder(out, unit)
    with locked(out, tell), Gradebook(out) as book:
        write_grades(out, book)
        path = roster or folder.roster
        people = read_roster(path) if roster or path.exists() else None
        rows = unit_rows(folder, book, people)
    if people and not _is_export(people.table, system):
        if roster:
            raise BadCall(
                f"{roster} is not an export of {system}: give the one that {system} wrote, "
                "or leave out --roster"
            )
        people = None
    if not rows:
        raise BadCall(f"{out} has no submissions of {unit}")
    table, lines = (people.table, _lines(people, rows)) if people else _new_table(rows, system)
    _fill(table, lines, _column(table, lines, system, unit, column, rows[0].max_score), system)

    placed = {row.student for _, row in lines}
    for row in rows:
        if row.status == "needs_review":
            tell(f"No score for {row.student}: it needs review.")
        elif row.score is not None and row.student not in placed:
            tell(f"Left out {row.student} ({number(row.score)} points): {row.note}")
    if (at := table.column(OVERRIDE)) is not None:
        for line in (table.header, *table.rows):
            del line[at]
    return table.encoded()


def _is_export(table: Table, system: str) -> bool:
    """Whether a roster came from ``system``, and is more than a list of the class."""
    if table.column(*_KEYS[system]) is None:
        return False
    if system == "canvas":
        return table.column("student", "lastname") is not None
    return table.column("section") is None or table.column("sisloginid") is None


def _lines(roster: Roster, rows: list[Row]) -> _Lines:
    by_student = {row.student: row for row in rows}
    return [
        (roster.table.rows[at], by_student[person.student])
        for person in roster.people
        if person.student
        for at in person.rows
    ]


def _new_table(rows: list[Row], system: str) -> tuple[Table, _Lines]:
    """The smallest table that ``system`` imports. Ids that are not its own are given as logins."""
    records = [(row, row.record) for row in rows if row.record]
    sources = {record.system for _, record in records}
    if sources - {"", "blackboard", system} or "brightspace" in sources:
        raise BadCall(
            f"the download holds no id that {system} imports by: give its export with --roster"
        )
    if system == "canvas":
        header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
        lines = [
            [row.name or row.student, record.lms_id, "", "", ""]
            if record.system == system
            else [row.name or row.student, "", "", row.student, ""]
            for row, record in records
        ]
    elif system == "moodle" and system in sources:
        header = ["Identifier", "Full name", "Grade", "Last modified (grade)", "Feedback comments"]
        records = [(row, record) for row, record in records if record.system == system]
        lines = [[f"Participant {record.lms_id}", row.name, "", "-", ""] for row, record in records]
    else:
        header, lines = ["Username"], [[row.student] for row, _ in records]
    return Table(header, lines), [
        (line, row) for line, (row, _) in zip(lines, records, strict=True)
    ]


def _words(text: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", text.casefold())) + " "


def _titles(table: Table, system: str) -> dict[int, str]:
    """The assignments that have a column of grades, by its index."""
    return {
        at: found[1]
        for at, text in enumerate(table.header)
        if (found := re.fullmatch(_GRADE_HEADINGS[system], text.strip(), re.IGNORECASE))
    }


def _column(
    table: Table, lines: _Lines, system: str, unit: str, asked: str | None, most: float
) -> int:
    """Where the scores go. A column that could be another assignment's is never overwritten."""
    if system == "brightspace" and table.column(heading(_END)) is None:
        _insert(table, len(table.header), _END, "#")
    titles = _titles(table, system)
    if asked:
        fitting = [at for at, text in enumerate(table.header) if text.strip() == asked.strip()]
        fitting = fitting or [at for at, t in enumerate(table.header) if _words(asked) in _words(t)]
    elif system == "moodle" and (at := table.column("grade")) is not None:
        return at
    else:
        fitting = [at for at, text in enumerate(table.header) if _words(text) == _words(unit)]
        fitting += [at for at, title in titles.items() if _words(title) == _words(unit)]
        fitting = fitting or [at for at, title in titles.items() if _words(unit) in _words(title)]
        if not fitting and len(titles) == 1:
            (only,) = titles
            fitting = [only] * all(line[only].strip() in ("", "-") for line, _ in lines)

    if len(fitting) == 1:
        tell(f"Filling in the column {table.header[fitting[0]]!r}.")
        return fitting[0]
    if titles or asked:
        choices = ", ".join(
            repr(table.header[at]) for at in fitting or titles or range(len(table.header))
        )
        raise BadCall(
            f"cannot tell which column is {asked or unit}: give --column, one of {choices}"
        )

    new = {
        "blackboard": f"{unit} [Total Pts: {number(most)} Score]",
        "brightspace": f"{unit} Points Grade",
    }.get(system, unit)
    end = table.column(heading(_END))
    at = len(table.header) if end is None else end
    _insert(table, at, new, "")
    if system == "canvas":
        if (line := _points_line(table)) is None:
            table.rows.insert(0, line := ["    Points Possible", *[""] * (len(table.header) - 1)])
        line[at] = number(most)
    if system == "blackboard":
        tell("Blackboard will make a new text column; give its own export with --roster instead.")
    return at


def _insert(table: Table, at: int, title: str, content: str) -> None:
    table.header.insert(at, title)
    for line in table.rows:
        line.insert(at, content)


def _points_line(table: Table) -> list[str] | None:
    return next((line for line in table.rows if "pointspossible" in map(heading, line)), None)


def _maximum(table: Table, line: list[str], at: int) -> float | None:
    """What the LMS says that the assignment is worth."""
    stated = re.search(r"(?i)(?:total pts|maxpoints):\s*(?:up to )?([\d.,]+)", table.header[at])
    if stated:
        text = stated[1]
    elif points := _points_line(table):
        text = points[at]
    else:
        text = "" if (own := table.column("maximumgrade")) is None else line[own]
    return _value(text)


def _value(cell: str) -> float | None:
    text = re.sub(r",(?=\d{3}(\.|$))", "", cell.strip()).replace(",", ".")
    return float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else None


def _fill(table: Table, lines: _Lines, column: int, system: str) -> None:
    numeric = {column, table.column("maximumgrade"), *_titles(table, system)}
    cells = (cell for line in table.rows for at, cell in enumerate(line) if at in numeric)
    decimals = [cell for cell in cells if re.fullmatch(r"\d+[.,]\d\d?", cell.strip())]
    comma = any("," in cell for cell in decimals) or (table.delimiter == ";" and not decimals)
    commented = any(row.sheet and row.sheet.comments for _, row in lines)
    comments = table.column("feedbackcomments", "feedbacktolearner")
    if commented and comments is None:
        tell("This file has no column for comments; they are in the feedback pages.")
    scales, replaced = set(), []
    for line, row in lines:
        if row.score is None:
            if line[column].strip() not in ("", "-"):
                tell(f"{row.student} has no score here, and keeps {line[column]} from the LMS.")
            continue
        most = _maximum(table, line, column) or row.max_score
        scales.add(most)
        text = number(row.score * most / row.max_score if row.max_score else row.score)
        before = line[column].strip()
        if before not in ("", "-") and _value(before) != float(text):
            replaced.append(f"{row.student} ({before})")
        line[column] = text.replace(".", ",") if comma else text
        if comments is not None and row.sheet and row.sheet.comments:
            text = "; ".join(f"{cell}: {words}" for cell, words in row.sheet.comments.items())
            line[comments] = html.escape(text, quote=False)  # both systems show it as HTML
    if replaced:
        tell(f"Replaced what the LMS had for {', '.join(few(replaced))}.")
    for most in scales - {row.max_score for _, row in lines}:
        tell(f"Scaled the scores to the {number(most)} points that the column is worth.")
