"""Scores in the CSV that an LMS imports.

An export changes nothing but one unit's scores, never guesses whose a score is, and fails if it
places none.
"""

from datetime import date
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.console import tell
from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.roster import OVERRIDE, Roster, read_roster
from dspcourse.grading.records.scores import Row, unit_rows
from dspcourse.grading.records.spreadsheet import Table, number
from dspcourse.grading.records.store import Folder, graded_units, locked
from dspcourse.grading.reports.lms import SYSTEMS
from dspcourse.grading.reports.lms.column import find_column
from dspcourse.grading.reports.lms.fill import fill
from dspcourse.grading.reports.lms.system import Lines, System
from dspcourse.grading.reports.pages import write_results
from dspcourse.grading.settings import require_unit, units_in
from dspcourse.grading.submissions.lms_names import ANONYMOUS, is_anonymous


def export(
    unit: str,
    system: str,
    out: Path,
    roster: Path | None = None,
    column: str | None = None,
    *,
    out_of: float | None = None,
    output: Path | None = None,
) -> bytes:
    """The file to upload, which is also written to ``output``. Scores are scaled to ``out_of``."""
    if not graded_units(out):
        if out.suffix.lower() == ".csv":
            raise BadCall(f"--out names the folder that `grade` wrote: give --output {out}")
        raise BadCall(f"nothing has been graded into {out}: run `dspcourse grade`, or give --out")
    require_unit(unit, graded_units(out))
    folder = Folder(out, unit)
    if output:
        _check_output(output, out, roster)
    with locked(out, tell), Gradebook(out) as book:
        write_results(out, book, unit)
        path = roster or folder.roster
        people = read_roster(path) if roster or path.exists() else None
        rows = unit_rows(folder, book, people)
    if people and not SYSTEMS[system].is_export(people.table):
        if roster:
            raise BadCall(
                f"{roster} is not an export of {system}: give the one that {system} wrote, "
                "or leave out --roster"
            )
        people = None
    if not any(row.record for row in rows):
        raise BadCall(f"{out} has no submissions of {unit}")
    if people and not roster:
        tell(
            f"Using the roster given to `grade` on {date.fromtimestamp(path.stat().st_mtime)}. "
            "If this assignment has changed in the LMS since, give a fresh export with --roster."
        )
    data = _upload(SYSTEMS[system], folder, rows, people, column, out_of).encoded()
    if output:
        files.write(output, data)
    return data


def _check_output(output: Path, out: Path, roster: Path | None) -> None:
    target, root = output.resolve(), out.resolve()
    if output.is_dir():
        raise BadCall(f"--output {output} is a folder: name a file")
    is_ours = target in (root / "grades.csv", root / "gradebook.db")
    if (
        is_ours
        or target.is_relative_to(root / "results")
        or (roster and target == roster.resolve())
    ):
        raise BadCall(
            f"--output would overwrite {output}, which is still needed: name another file"
        )


def _upload(
    system: System,
    folder: Folder,
    rows: list[Row],
    people: Roster | None,
    asked: str | None,
    out_of: float | None,
) -> Table:
    table, lines = _listed(people, rows) if people else _minimal(system, rows)
    _tell_left_out(rows, lines)
    if all(row.score is None for _, row in lines):
        raise BadCall(f"no score was placed: {_why_none(rows)}")

    units = {*graded_units(folder.root), *units_in(Path(folder.state().course) / "solutions")}
    at = find_column(system, table, lines, folder.unit, units, asked)
    if at is None:
        at = len(table.header)
        table.insert(at, system.new_heading(folder.unit, out_of or rows[0].max_score))
        if people:
            tell(f"The roster has no column of grades, so {table.header[at]!r} is a new one.")
    elif people:
        tell(f"Filling in the column {table.header[at]!r}.")
    fill(system, table, lines, at, out_of)
    if not table.rows:
        raise BadCall("no score was placed: everybody who has one is excused in the LMS")
    table.keep(set(range(len(table.header))) - set(table.columns(OVERRIDE)))
    return table


def _listed(roster: Roster, rows: list[Row]) -> tuple[Table, Lines]:
    by_student = {row.student: row for row in rows}
    for student, remark in roster.remarks.items():
        tell(f"{student}: {remark}.")
    return roster.table, [
        (roster.table.rows[at], by_student[person.student])
        for person in roster.people
        if person.student
        for at in person.rows
    ]


def _minimal(system: System, rows: list[Row]) -> tuple[Table, Lines]:
    """A new table. The ids of a plain folder and of Blackboard pass as logins anywhere."""
    if {row.record.system for row in rows if row.record} - {"", "blackboard", system.name}:
        raise BadCall(
            f"the download holds no id that {system.name} imports by: give its export with --roster"
        )
    header, lines = system.minimal([row for row in rows if row.record])
    return Table(header, [line for line, _ in lines]), lines


def _tell_left_out(rows: list[Row], lines: Lines) -> None:
    placed = {row.student for _, row in lines}
    for row in rows:
        if row.status == "needs_review":
            tell(f"No score for {row.student}: it needs review.")
        elif row.score is not None and row.student not in placed:
            tell(f"Left out {row.student} ({number(row.score)} points): {row.note or 'no sure id'}")


def _why_none(rows: list[Row]) -> str:
    scored = [row.record for row in rows if row.record and row.score is not None]
    if not scored:
        return "every submission needs review"
    if any(record.system == "canvas" and is_anonymous(record.lms_id) for record in scored):
        return ANONYMOUS
    return (
        "no submission is certainly anybody's in the LMS. Give this assignment's export with "
        f"--roster, or add to it a column `{OVERRIDE}` with the ids from grades.csv"
    )
