"""A student's results, the file that keeps them, and what to practise next."""

from __future__ import annotations

import json
import os
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal, get_args

from dspcourse._files import write

FILE_NAME = "practice-progress.json"
FORMAT = 1
MAX_BYTES = 10**6
MASTERED = 3  # problems in a row, each right at the first try and without a hint
DAYS_TO_REVIEW = (0, 1, 3, 7, 14, 30)  # after that many right in a row
DAY = 24 * 3600

Result = Literal["right", "hinted", "missed"]


@dataclass
class Record:
    """One kind's latest results, oldest first, and the time of the last in seconds since 1970."""

    results: list[Result] = field(default_factory=list)
    time: float = 0

    @property
    def streak(self) -> int:
        wrong = [i for i, result in enumerate(self.results) if result != "right"]
        return len(self.results) - 1 - max(wrong, default=-1)

    @property
    def mastered(self) -> bool:
        return self.streak >= MASTERED

    def overdue(self, now: float) -> float:
        """Days since its review became due; negative before that."""
        return (now - self.time) / DAY - DAYS_TO_REVIEW[min(self.streak, len(DAYS_TO_REVIEW) - 1)]


def default_path() -> Path:
    """The file in the student's course folder; outside one, in the working folder."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        if (folder / "course").is_dir() and (folder / "assignments").is_dir():
            return folder / FILE_NAME
    return here / FILE_NAME


class Progress:
    """Results by kind. If the file cannot be used they stay in memory, and `trouble` says why."""

    def __init__(self, path: Path) -> None:
        self.path, self.trouble = path, ""
        self.records: dict[str, Record] = {}
        self._unsaved: list[tuple[str, Result, float]] = []
        self.refresh()

    def __getitem__(self, kind: str) -> Record:
        return self.records.get(kind) or Record()

    def add(self, kind: str, result: Result, now: float | None = None) -> None:
        self._unsaved.append((kind, result, round(time.time() if now is None else now)))
        self.refresh()

    def refresh(self) -> None:
        """Read the file again, as another notebook may have added to it; then save what is new."""
        self.records, self.trouble = {}, ""
        try:
            self.records = self._read()
        except (OSError, ValueError) as error:
            self._give_up(error)
        for kind, result, when in self._unsaved:
            latest = [*self[kind].results, result][-len(DAYS_TO_REVIEW) :]
            self.records[kind] = Record(latest, when)
        if self._unsaved and not self.trouble:
            try:
                self._write()
                self._unsaved.clear()
            except OSError as error:
                self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        why = getattr(error, "strerror", None) or error
        self.trouble = f"New results are not being saved in {self.path}: {why}."

    def _read(self) -> dict[str, Record]:
        if not os.path.lexists(self.path):
            return {}
        try:
            if not self.path.is_file() or self.path.stat().st_size > MAX_BYTES:
                raise ValueError
            data = json.loads(self.path.read_bytes())
            newer = data["format"] > FORMAT
            records = {} if newer else {k: _record(**v) for k, v in data["kinds"].items()}
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise ValueError("the file is damaged. Rename it to start a new one") from None
        if newer:
            raise ValueError("a newer dspcourse wrote the file. Update dspcourse")
        return records

    def _write(self) -> None:
        path = self.path.resolve()
        if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise PermissionError("the file is read-only")
        kinds = {kind: asdict(record) for kind, record in sorted(self.records.items())}
        write(path, json.dumps({"format": FORMAT, "kinds": kinds}) + "\n")

    def next_kind(self, kinds: Sequence[str], last: str = "", now: float | None = None) -> str:
        """Of `kinds`, the one most in need of practice, but not `last` again if there is another.

        First comes what was missed, then what is new, then what has waited longest for its review.
        """
        when = time.time() if now is None else now

        def urgency(kind: str) -> tuple[int, float]:
            record = self[kind]
            if not record.results:
                return 1, 0
            return 2 * (record.streak == 0), record.overdue(when)

        return max([kind for kind in kinds if kind != last] or kinds, key=urgency)


def _record(results: list[Result], time: float) -> Record:
    if not (type(results) is list and {*results} <= {*get_args(Result)} and 0 <= time < 1e12):
        raise ValueError
    return Record(results, time)
