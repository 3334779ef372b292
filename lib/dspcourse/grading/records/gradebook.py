"""Scores live in nbgrader's own gradebook, where formgrader adds manual marks and comments."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from types import TracebackType
from typing import Any

import sqlalchemy as sql
from alembic.script import ScriptDirectory
from nbformat import NotebookNode
from nbgrader import api, utils
from nbgrader.dbutil import ALEMBIC_DIR

from dspcourse.grading.errors import BadCall


@dataclass(frozen=True)
class Mark:
    """One cell's points."""

    most: float
    auto: float | None
    manual: float | None
    extra: float | None
    unresolved: bool  # formgrader shows it as needing a manual grade

    @property
    def is_by_hand(self) -> bool:
        return self.manual is not None or bool(self.extra)

    @property
    def score(self) -> float | None:
        given = self.auto if self.manual is None else self.manual
        return None if given is None else given + (self.extra or 0)


@dataclass
class Sheet:
    """All that the gradebook has on one submission."""

    key: str
    seconds_late: float
    penalty: float | None
    is_untimed: bool  # there is a due date, but no time to compare with it
    marks: dict[str, Mark] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)

    @property
    def total(self) -> float:
        """The points so far, before any late penalty."""
        return sum(mark.score or 0 for mark in self.marks.values())


def _url(path: Path) -> sql.URL:
    return sql.URL.create("sqlite", database=str(path.resolve()), query={"timeout": "60"})


def _reason(error: sql.exc.DatabaseError) -> str:
    is_io = getattr(error.orig, "sqlite_errorname", "").startswith("SQLITE_IOERR")
    return f"{error.orig} (is the disk full?)" if is_io else str(error.orig)


def _create(path: Path) -> None:
    """Create the database as nbgrader does, but atomically and without the `alembic` command."""
    draft = path.with_name(".gradebook.tmp")
    for leftover in path.parent.glob(f"{draft.name}*"):  # with its journal
        leftover.unlink()
    engine = sql.create_engine(_url(draft))
    with engine.begin() as connection:
        api.Base.metadata.create_all(connection)
        connection.execute(
            sql.text("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)")
        )
        head = ScriptDirectory(ALEMBIC_DIR).get_current_head()
        connection.execute(sql.text("INSERT INTO alembic_version VALUES (:head)"), {"head": head})
    engine.dispose()
    draft.replace(path)


class Gradebook(api.Gradebook):
    """nbgrader's gradebook, with one transaction for each whole submission."""

    def __init__(self, root: Path) -> None:
        self.path = path = root / "gradebook.db"
        try:
            if not path.exists() or not path.stat().st_size:
                _create(path)
            super().__init__(_url(path))
            for table in ("grade", "comment"):  # or each submission's total scans all of them
                index = f"CREATE INDEX IF NOT EXISTS {table}_by_notebook ON {table} (notebook_id)"
                self.db.execute(sql.text(index))
            self.db.commit()
        except sql.exc.DatabaseError as error:
            raise BadCall(f"{path} cannot be opened: {_reason(error)}") from None

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()
        if isinstance(error, api.InvalidEntry):  # nbgrader's name for any failed write
            error = error.__context__
        if isinstance(error, sql.exc.DatabaseError):
            raise BadCall(f"{self.path} cannot be used: {_reason(error)}") from None

    def _notebook_id(self, unit: str) -> str | None:
        query = sql.select(api.Notebook.id).join(api.Assignment)
        return self.db.scalar(query.where(api.Assignment.name == unit, api.Notebook.name == unit))

    def set_master(self, unit: str, master: NotebookNode, tell: Callable[[str], None]) -> None:
        """Record the instructor's cells. nbgrader would refuse new ones once there are marks.

        If a cell's points change, formgrader asks for its manual marks to be confirmed.
        """
        self.update_or_create_assignment(unit)
        kernel = json.dumps(master.metadata.get("kernelspec", {}))
        notebook = self.update_or_create_notebook(unit, unit, kernelspec=kernel)
        wanted: dict[tuple[type, str], dict[str, Any]] = {}
        for cell in master.cells:
            marks = cell.metadata.get("nbgrader", {})
            name, points = marks.get("grade_id"), {"max_score": float(marks.get("points", 0))}
            if utils.is_grade(cell):
                wanted[api.GradeCell, name] = {"cell_type": cell.cell_type, **points}
            if utils.is_task(cell):
                wanted[api.TaskCell, name] = {"cell_type": cell.cell_type, **points}
            if utils.is_solution(cell):
                wanted[api.SolutionCell, name] = {}
            if any(marks.get(role) for role in ("grade", "task", "solution", "locked")):
                wanted[api.SourceCell, name] = {
                    "cell_type": cell.cell_type,
                    "locked": utils.is_locked(cell),
                    "source": cell.source,
                    "checksum": marks.get("checksum"),
                }

        stored = [*notebook.grade_cells, *notebook.task_cells, *notebook.solution_cells]
        existing = {(type(cell), cell.name): cell for cell in [*stored, *notebook.source_cells]}
        for (kind, name), values in wanted.items():
            if (cell := existing.pop((kind, name), None)) is None:
                self.db.add(kind(name=name, notebook_id=notebook.id, **values))
            else:
                if "max_score" in values and values["max_score"] != cell.max_score:
                    grades = sql.update(api.Grade).where(api.Grade.cell_id == cell.id, _BY_HAND)
                    self.db.execute(grades.values(needs_manual_grade=True))
                for key, value in values.items():
                    setattr(cell, key, value)
        for cell in existing.values():
            self._remove_cell(cell, tell)
        self.db.commit()

    def _remove_cell(self, cell: Any, tell: Callable[[str], None]) -> None:
        for table in (api.Grade, api.Comment):
            for row in self.db.scalars(sql.select(table).where(table.cell_id == cell.id)).all():
                for column, what in _GIVEN_BY_HAND.items():
                    if (given := getattr(row, column, None)) not in (None, ""):
                        tell(f"Removed cell {cell.name}, with {row.student.id}'s {what} {given!r}.")
                self.db.delete(row)
        self.db.delete(cell)

    def store(
        self,
        unit: str,
        student: str,
        name: str,
        scores: dict[str, float | None],
        unanswered: set[str],
        *,
        changed: bool = False,
    ) -> None:
        """Replace every automatic score of a submission; a cell not in ``scores`` gets none.

        Manual marks stay. If the work has ``changed``, formgrader asks for them to be confirmed.
        """
        notebook, submitted = self._notebook_id(unit), self._submitted(unit, student, name)
        grades = self._rows(api.Grade, submitted)
        comments = self._rows(api.Comment, submitted)
        cells = sql.select(api.BaseCell.id, api.BaseCell.name, api.BaseCell.type)
        for key, cell, kind in self.db.execute(cells.filter_by(notebook_id=notebook)).all():
            if kind != "SolutionCell":
                grade = grades.get(key) or api.Grade(cell_id=key, notebook_id=submitted)
                grade.auto_score = scores.get(cell)
                if grade.manual_score is None and not grade.extra_credit:
                    grade.needs_manual_grade = grade.auto_score is None
                elif changed:
                    grade.needs_manual_grade = True
                self.db.add(grade)
            if kind != "GradeCell":
                comment = comments.get(key) or api.Comment(cell_id=key, notebook_id=submitted)
                comment.auto_comment = "No response." if cell in unanswered else None
                self.db.add(comment)
        self.db.commit()

    def _rows(self, table: Any, submitted: str) -> dict[str, Any]:
        query = sql.select(table).options(sql.orm.load_only(table.cell_id, *_LOADED[table]))
        return {row.cell_id: row for row in self.db.scalars(query.filter_by(notebook_id=submitted))}

    def _ensure(self, table: Any, extra: dict[str, Any] | None = None, **key: Any) -> str:
        """The id of the row with ``key``, which is added if there is none."""
        found = self.db.scalar(sql.select(table.id).filter_by(**key))
        if found is None:
            values = {"id": api.new_uuid(), **key, **(extra or {})}
            self.db.execute(sql.insert(table).values(**values))
            return values["id"]
        return found

    def _submitted(self, unit: str, student: str, name: str) -> str:
        first, _, last = re.sub(r"[<>]", " ", name).strip().rpartition(" ")  # formgrader shows it
        self._ensure(
            api.Student, {"first_name": first or None, "last_name": last or None}, id=student
        )
        assignment = self.db.scalar(sql.select(api.Assignment.id).filter_by(name=unit))
        handin = self._ensure(api.SubmittedAssignment, assignment_id=assignment, student_id=student)
        notebook = self._notebook_id(unit)
        return self._ensure(api.SubmittedNotebook, assignment_id=handin, notebook_id=notebook)

    def set_times(self, unit: str, times: dict[str, datetime | None]) -> None:
        """Record when each student handed in."""
        table = api.SubmittedAssignment
        assignment = self.db.scalar(sql.select(api.Assignment.id).filter_by(name=unit))
        for student, time in times.items():
            update = sql.update(table).filter_by(assignment_id=assignment, student_id=student)
            self.db.execute(update.values(timestamp=time))
        self.db.commit()

    def set_penalties(self, penalties: dict[str, float | None]) -> None:
        """Record the late penalty of each `Sheet`, by its key."""
        for key, points in penalties.items():
            update = sql.update(api.SubmittedNotebook).filter_by(id=key)
            self.db.execute(update.values(late_submission_penalty=points))
        self.db.commit()

    def set_due_date(self, unit: str, utc: datetime | None) -> None:
        self.db.execute(sql.update(api.Assignment).filter_by(name=unit).values(duedate=utc))
        self.db.commit()

    def has_due_date(self, unit: str) -> bool:
        return self.db.scalar(sql.select(api.Assignment.duedate).filter_by(name=unit)) is not None

    def written_answers(self, unit: str) -> set[str]:
        """The cells that no test scores."""
        query = sql.select(api.SolutionCell.name)
        return set(self.db.scalars(query.filter_by(notebook_id=self._notebook_id(unit))))

    def points(self, unit: str) -> dict[str, float]:
        """The most that each cell can earn, by the cell's key."""
        notebook = self._notebook_id(unit)
        return {
            key: most
            for kind in (api.GradeCell, api.TaskCell)
            for key, most in self.db.execute(
                sql.select(kind.id, kind.max_score).where(kind.notebook_id == notebook)
            )
        }

    def sheets(self, unit: str) -> dict[str, Sheet]:
        """Every submission of ``unit``, by student."""
        notebook, points = self._notebook_id(unit), self.points(unit)
        handin, submitted, grade = api.SubmittedAssignment, api.SubmittedNotebook, api.Grade
        due = self.db.scalar(sql.select(api.Assignment.duedate).filter_by(name=unit))
        query = sql.select(handin.student_id, handin.timestamp, handin.extension, submitted.id)
        query = query.add_columns(submitted.late_submission_penalty).join(submitted)
        sheets = {}
        for student, time, extension, key, penalty in self.db.execute(
            query.where(submitted.notebook_id == notebook)
        ):
            late = (time - due).total_seconds() if time and due else 0
            late -= extension.total_seconds() if extension else 0
            sheets[student] = Sheet(key, max(late, 0), penalty, bool(due) and not time)

        by_key = {sheet.key: sheet for sheet in sheets.values()}
        for table, columns in _LOADED.items():
            cells = sql.select(table.notebook_id, table.cell_id, api.BaseCell.name, *columns)
            cells = cells.join(api.BaseCell).where(api.BaseCell.notebook_id == notebook)
            for key, cell_key, cell, *values in self.db.execute(cells):
                if key in by_key and table is grade:
                    by_key[key].marks[cell] = Mark(points[cell_key], *values)
                elif key in by_key and (values[0] or "").strip():
                    by_key[key].comments[cell] = values[0].strip()
        self.db.rollback()  # ends the read
        return sheets


_BY_HAND = api.Grade.manual_score.is_not(None) | (api.Grade.extra_credit != 0)
_GIVEN_BY_HAND = {
    "manual_score": "mark",
    "extra_credit": "extra credit",
    "manual_comment": "comment",
}
_LOADED = {
    api.Grade: (
        api.Grade.auto_score,
        api.Grade.manual_score,
        api.Grade.extra_credit,
        api.Grade.needs_manual_grade,
    ),
    api.Comment: (api.Comment.manual_comment, api.Comment.auto_comment),
}
