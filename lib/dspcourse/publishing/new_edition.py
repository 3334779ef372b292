"""The ``init`` command: write a commented ``edition.toml`` for one of the outline's plans."""

import json
import os
import secrets
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from zoneinfo import available_timezones

from dspcourse.grading.errors import BadCall
from dspcourse.grading.settings import outline_of, units_in
from dspcourse.syllabus.edition import FILE_NAME, FORMAT, TITLE
from dspcourse.syllabus.outline import Outline, Plan

_HEAD = """\
# Your edition of the course: see docs/instructors.md. After a change, run `dspcourse publish`.
format = {format}
title = "{title}"

# Every student's numbers are drawn with this. Keep it from students, keep a copy of this file,
# and never change it once you have published: grading needs it.
secret = "{secret}"

# true: each student gets their own numbers. Decide before you first publish.
variants = true

# true: a visible test says whether a hand-worked answer is right, so a student can search for it.
# false: it checks only the answer's form. Decide before you first publish.
confirm_answers = true

# The time zone of the due dates, such as "America/New_York" or "Europe/Paris".
timezone = "{zone}"

[late]
percent_per_day = 0  # what late work loses; 0 takes nothing off

# The units, in the order taught. Delete a unit's lines to drop it, or move them to reorder.
#   due:      no deadline applies until you remove the # and set your own date
#   weight:   the unit's share of the course total
#   lessons:  optional; the lessons to teach in this unit, as in lessons = ["03", "04"]
"""


def init(course: Path, weeks: int | None = None) -> list[str]:
    """Write the edition of the plan with so many weeks, and return the lines to print."""
    path = course / FILE_NAME
    if not course.is_dir():
        raise BadCall(f"there is no folder {course}: name the one that holds solutions/")
    if os.path.lexists(path):
        raise BadCall(f"{path} exists, and holds your secret: edit it, since init never overwrites")
    if (lock := path.with_suffix(".lock")).exists():
        raise BadCall(
            f"{lock} says that an edition was published from here: restore its {FILE_NAME}, "
            "or delete that file to begin a new edition"
        )
    outline, sources = outline_of(course), units_in(course / "solutions")
    plans = {len(plan.weeks): plan for plan in outline.plans}
    if weeks is None:
        weeks = next(iter(plans), 0)
    if weeks not in plans:
        raise BadCall(f"there is no plan of {weeks} weeks; give {' or '.join(map(str, plans))}")
    units = [u for u in _planned(plans[weeks], outline) if u[0] in sources or not sources]
    ours = {unit.name for unit in outline.units}
    units += [(name, weeks, []) for name in sources if name not in ours]
    zone = _local_zone()
    text = _HEAD.format(format=FORMAT, title=TITLE, secret=secrets.token_hex(16), zone=zone)
    text += "".join(_entry(*unit) for unit in units)
    _create(path, text)
    lines = [
        f"Wrote {path}, with {len(units)} of the course's units. It holds a secret that grading "
        "needs: keep it from students, and keep a copy.",
        f"Set its title, time zone (now {zone}) and due dates.",
    ]
    if not sources:
        return [*lines, "There is no solutions/ here: move the file into a clone of the course."]
    return [*lines, f"Then run: dspcourse publish --through {units[0][0]}"]


def _planned(plan: Plan, outline: Outline) -> Iterator[tuple[str, int, list[str]]]:
    """Each unit whose last lesson is taught: its name, its week, and its lessons if they differ."""
    ends = {unit.lessons[-1].number: unit for unit in outline.units if unit.lessons}
    taught = []
    for week, numbers in enumerate(plan.weeks, 1):
        for number in (n for n in numbers if n != outline.introduction.number):
            taught.append(number)
            if unit := ends.get(number):
                usual = [lesson.number for lesson in unit.lessons]
                yield unit.name, week, [] if taught == usual else taught
                taught = []


def _entry(name: str, week: int, lessons: list[str]) -> str:
    lines = ["", f"[[units]]  # week {week}", f"name = {json.dumps(name, ensure_ascii=False)}"]
    lines += [f"lessons = {json.dumps(lessons)}"] if lessons else []
    lines += [f"# due = {date.today() + timedelta(weeks=week)}T23:59:00", "weight = 1", ""]
    return "\n".join(lines)


def _local_zone() -> str:
    linked = Path("/etc/localtime").resolve().as_posix().partition("/zoneinfo/")[2]
    name = os.environ.get("TZ", linked).lstrip(":")
    return name if name in available_timezones() else "UTC"


def _create(path: Path, text: str) -> None:
    """Only its owner may read the file: on a shared server, students have accounts too."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        with open(descriptor, "w", encoding="utf-8") as file:
            file.write(text)
    except BaseException:
        path.unlink()
        raise
