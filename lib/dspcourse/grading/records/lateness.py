"""Time zone and late penalties, from nbgrader's own settings or else from the edition."""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, tzinfo
from pathlib import Path

import dateutil.tz
from jupyter_core.paths import jupyter_config_path
from nbgrader.preprocessors import AssignLatePenalties
from traitlets.config import Config

from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.release import QUIET
from dspcourse.grading.records.gradebook import Gradebook, Sheet
from dspcourse.grading.records.store import Folder
from dspcourse.grading.settings import edition_of, settings


def _settings(course: Path, out: Path) -> Config:
    return settings(*map(Path, reversed(jupyter_config_path())), course, out)


def time_zone(course: Path, out: Path) -> tzinfo:
    """The time zone for the times in a download's file names, which do not state one."""
    edition = edition_of(course)
    name = _settings(course, out).Exchange.get("timezone", (edition and edition.timezone) or "UTC")
    if (zone := dateutil.tz.gettz(name)) is None:
        raise BadCall(
            f"Exchange.timezone is {name!r}, which is not a time zone: try 'Europe/Paris'"
        )
    return zone


def apply_due_date(folder: Folder, book: Gradebook) -> None:
    """Copy the edition's due date into the gradebook, or clear one that it no longer gives."""
    state = folder.state()
    edition = edition_of(Path(state.course))
    if (
        edition
        and (unit := edition.units.get(folder.unit))
        and (unit.due or state.has_edition_date)
    ):
        book.set_due_date(folder.unit, unit.due and unit.due.astimezone(UTC).replace(tzinfo=None))
        folder.save_state(replace(state, has_edition_date=bool(unit.due)))


def has_rule(course: Path, out: Path) -> bool:
    """Whether the settings or the edition ask for a late penalty."""
    return bool(_percent_per_day(course, out)) or _has_nbgrader_rule(course, out)


def _percent_per_day(course: Path, out: Path) -> float:
    edition = edition_of(course)
    return edition.percent_per_day if edition and not _has_nbgrader_rule(course, out) else 0


def _has_nbgrader_rule(course: Path, out: Path) -> bool:
    try:
        config = _settings(course, out)
    except BadCall:  # `apply_penalties` reports this if it matters
        return False
    method = config.LateSubmissionPlugin.get("penalty_method", "none")
    return method != "none" or "plugin_class" in config.AssignLatePenalties


def apply_penalties(sheets: dict[str, Sheet], book: Gradebook, course: Path, out: Path) -> None:
    """Work out the late penalties afresh, in ``sheets`` and in the gradebook."""
    if not any(sheet.seconds_late or sheet.penalty for sheet in sheets.values()):
        return
    # If the course has moved, and the rule with it, late work keeps the stored penalty.
    rule = _penalty_rule(course, out) if course.is_dir() or has_rule(course, out) else None
    percent = _percent_per_day(course, out)
    for student, sheet in sheets.items():
        if not sheet.seconds_late:
            sheet.penalty = None
        elif percent:  # of the full marks, for each day or part of one
            days = math.ceil(sheet.seconds_late / 86400)
            most = sum(mark.most for mark in sheet.marks.values())
            sheet.penalty = min(sheet.total, days * most * percent / 100)
        elif rule:
            sheet.penalty = rule(student, sheet.total, sheet.seconds_late)
    book.set_penalties({sheet.key: sheet.penalty for sheet in sheets.values()})


def _penalty_rule(course: Path, out: Path) -> Callable[[str, float, float], float | None]:
    """The points to take off, given a student, a score and the seconds late."""
    config, path = _settings(course, out), list(sys.path)
    sys.path[:0] = [str(out.resolve()), str(course.resolve())]  # where a plug-in's module may be
    try:
        step = AssignLatePenalties(config=config, log=QUIET)
        step.init_plugin()
    except Exception as error:
        raise BadCall(f"the late-penalty settings fail: {error}") from None
    finally:
        sys.path[:] = path

    def rule(student: str, score: float, seconds: float) -> float | None:
        try:
            points = step.plugin_inst.late_submission_penalty(student, score, seconds)
            return None if points is None else max(0.0, min(float(points), score))
        except Exception as error:
            raise BadCall(f"the late-penalty plug-in fails for {student}: {error!r}") from None

    return rule
