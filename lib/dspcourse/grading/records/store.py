"""The output folder: an nbgrader course directory, plus records that nbgrader has no place for.

``results/UNIT.json`` and ``results/UNIT/STUDENT.json`` must stay readable by every later release:
add fields with defaults, fill them in `_migrate` if need be, and never change the meaning of one.
"""

import contextlib
import dataclasses
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from filelock import FileLock, Timeout

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.assignment import Cell
from dspcourse.grading.notebook.pool import Pool

FORMAT = 1


@dataclass
class Record:
    """One student's submission for one unit, and how its grading went. Scores are nbgrader's."""

    student: str
    name: str = ""
    system: str = ""  # the LMS that it came from
    lms_id: str = ""
    other_id: str = ""  # what `lms_id` is instead if the file's name is read another way
    login: str = ""  # a student number or username in the file's name, beside `lms_id`
    file: str = ""  # what the student called it
    stored: str = ""  # our copy, relative to the folder
    digest: str = ""  # of that copy
    downloaded: str = ""  # the digest of what the LMS last gave; a corrected copy may replace it
    folder: str = ""  # the folder of submissions that it was in, if it was in one
    time: str = ""  # when it was handed in: ISO 8601, UTC
    is_marked_late: bool = False  # the LMS says so, but gives no time
    remarks: list[str] = field(default_factory=list)  # facts about the hand-in
    is_kept: bool = False  # it comes from an earlier download, and is not in the latest one
    problem: str = ""  # why there is no file to grade

    graded_with: str = ""  # the fingerprint of the tests; empty until it is graded
    timeout: float = 0.0  # the time limit, if a cell met it
    sandboxed: bool = True
    repairs: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # why it needs review
    suspicions: list[str] = field(default_factory=list)  # the doubts that the student never sees
    undecided: list[str] = field(default_factory=list)  # why some tests wait for a person's mark
    cautions: list[str] = field(default_factory=list)  # the score stands, but may surprise
    failures: dict[str, str] = field(default_factory=dict)  # the message of each failed test
    scores: dict[str, float | None] | None = None  # the automatic ones, as `grade` stored them
    variant: str = ""  # the variant code in the notebook
    picks: dict[str, int] = field(default_factory=dict)  # the version of each exercise that varies
    permitted: list[str] = field(default_factory=list)  # students who may have the same variant

    changed: bool = False  # this version is new, and has not been graded yet
    resubmitted: bool = False  # an earlier version was graded, and may have manual marks
    old_comments: dict[str, str] = field(default_factory=dict)  # written on an earlier version
    old_maxima: dict[str, float] = field(default_factory=dict)  # that manual marks were out of


@dataclass
class UnitState:
    """What holds for all submissions of one unit."""

    fingerprint: str = ""
    course: str = ""  # where nbgrader's settings were read
    unsound: list[str] = field(default_factory=list)  # tests that the solution itself fails
    warnings: list[str] = field(default_factory=list)  # of the latest `grade`, for the report
    pages: str = ""  # the digest of the rows that the feedback and the report show
    solutions: bool = False  # the feedback holds the worked solutions
    has_edition_date: bool = False  # the gradebook's due date came from edition.toml


_Stored = TypeVar("_Stored", Record, UnitState)


@dataclass(frozen=True)
class Folder:
    """The paths of one unit in the output folder."""

    root: Path
    unit: str

    def of(self, step: str, student: str) -> Path:
        """A student's folder in ``submitted``, ``autograded`` or ``feedback``."""
        return self.root / step / student / self.unit

    def notebook(self, student: str) -> Path:
        return self.of("autograded", student) / f"{self.unit}.ipynb"

    def feedback(self, student: str) -> Path:
        return self.of("feedback", student) / f"{self.unit}.html"

    @property
    def results(self) -> Path:
        return self.root / "results" / self.unit

    @property
    def roster(self) -> Path:
        return self.root / "results" / f"{self.unit}.roster.csv"

    @property
    def report(self) -> Path:
        return self.root / f"report-{self.unit}.html"

    @property
    def released(self) -> Path:
        """The notebook as students got it."""
        return self.root / "release" / self.unit / f"{self.unit}.ipynb"

    @property
    def _pool(self) -> Path:
        return self.root / "source" / self.unit / "pool.json"

    def pool(self) -> Pool[Cell] | None:
        """The unit's cells in every version, if it was graded with an edition or solutions."""
        try:
            return Pool.restored(json.loads(self._pool.read_bytes())).map(lambda _, c: Cell(**c))
        except FileNotFoundError:
            return None
        except (ValueError, KeyError, TypeError, AttributeError):
            raise BadCall(
                f"{self._pool} is damaged, or of a later dspcourse: grade again"
            ) from None

    def save_pool(self, pool: Pool[Cell] | None) -> None:
        if pool is None:
            self._pool.unlink(missing_ok=True)
        else:
            files.write(
                self._pool, json.dumps(pool.map(lambda _, c: dataclasses.asdict(c)).stored())
            )

    def records(self) -> dict[str, Record]:
        found = (_load(Record, path) for path in sorted(self.results.glob("*.json")))
        return {record.student: record for record in found}

    def save(self, record: Record) -> None:
        _dump(record, self.results / f"{record.student}.json")

    def forget(self, student: str) -> None:
        for path in (self.feedback(student), self.notebook(student)):
            path.unlink(missing_ok=True)
        (self.results / f"{student}.json").unlink(missing_ok=True)

    def state(self) -> UnitState:
        path = self.root / "results" / f"{self.unit}.json"
        return _load(UnitState, path) if path.exists() else UnitState()

    def save_state(self, state: UnitState) -> None:
        _dump(state, self.root / "results" / f"{self.unit}.json")


def graded_units(root: Path) -> list[str]:
    return sorted(path.stem for path in root.glob("results/*.json"))


def _dump(value: Record | UnitState, path: Path) -> None:
    files.write(path, json.dumps({"format": FORMAT, **dataclasses.asdict(value)}, indent=1) + "\n")


def _migrate(record: dict[str, Any]) -> None:
    """Add the fields that version 0.1.0 expressed only in these words, which must not change."""
    if "suspicions" not in record:
        doubts = record.get("doubts", [])
        record["suspicions"] = [text for text in doubts if text.startswith("possible tampering")]
    if "other_id" not in record and record.get("system") == "canvas":
        # It took the 1 of a group called team_1 for the user's id, and did not keep the real one.
        is_unsure = len(record["lms_id"]) < 4 and re.match(r"[1-9]\d*_", record["file"])
        record["other_id"] = "another" if is_unsure else ""
    record.setdefault("is_marked_late", "Canvas marks it late" in record.get("remarks", []))
    if "is_kept" not in record:
        remarks = record.get("remarks", [])
        record["remarks"] = [text for text in remarks if text != "kept from an earlier download"]
        record["is_kept"] = record["remarks"] != remarks


def _load(kind: type[_Stored], path: Path) -> _Stored:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise BadCall(f"{path} was written by a later dspcourse: upgrade this one")
        if kind is Record:
            _migrate(stored)
        return kind(
            **{f.name: stored[f.name] for f in dataclasses.fields(kind) if f.name in stored}
        )
    except (ValueError, KeyError, TypeError, AttributeError):
        raise BadCall(f"{path} is damaged: delete it, and grade again") from None


@contextlib.contextmanager
def locked(root: Path, tell: Callable[[str], None]) -> Iterator[None]:
    """Lock ``root`` against other runs. The system releases the lock of a run that is killed."""
    lock = FileLock(root / ".lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        tell(f"Waiting for another run in {root} to finish.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
