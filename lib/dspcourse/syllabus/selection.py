"""The part of the outline that an edition teaches, and what that leaves a lesson without."""

from dataclasses import replace

from dspcourse.syllabus.edition import Edition
from dspcourse.syllabus.outline import Outline, Unit


def taught(outline: Outline, edition: Edition, through: str | None = None) -> Outline:
    """The edition's units in its order, up to `through`. A listed lesson leaves its usual unit."""
    ours, lessons = {unit.name: unit for unit in outline.units}, outline.lessons
    listed = {number for entry in edition.units.values() for number in entry.lessons or ()}
    units = []
    for name, entry in edition.units.items():
        unit = ours.get(name) or Unit(name, name, name, 0, [])
        chosen = [lesson for lesson in unit.lessons if lesson.number not in listed]
        if entry.lessons is not None:
            chosen = [lessons[number] for number in entry.lessons]
        chosen = [l if l in unit.lessons else replace(l, exercises=[]) for l in chosen]
        units.append(replace(unit, lessons=chosen))
    end = [*edition.units].index(through) + 1 if through else len(units)
    return Outline(outline.introduction, units[:end], [], [unit.title for unit in units[end:]])


def missing_prerequisites(
    outline: Outline, ours: Outline, readings: dict[str, set[str]]
) -> list[str]:
    """A sentence for each lesson that `ours` teaches too late or never.

    `readings` has the lessons that each unit's assignment asks students to read.
    """
    wanted: dict[str, list[tuple[str, str]]] = {}  # by lesson: who needs it, and in which unit
    early, seen = ours.too_early(ours.lessons), {ours.introduction.number}
    for unit in ours.units:
        for lesson in unit.lessons:
            seen.add(lesson.number)
            for needed in (needed for number, needed in early if number == lesson.number):
                wanted.setdefault(needed, []).append((f"lesson {lesson.number}", unit.name))
        for needed in sorted(readings.get(unit.name, set()) - seen):
            wanted.setdefault(needed, []).append((f"the {unit.name} assignment", unit.name))
    return [_advice(needed, users, outline, ours) for needed, users in wanted.items()]


def _advice(needed: str, users: list[tuple[str, str]], outline: Outline, ours: Outline) -> str:
    who, first = ", ".join(user for user, _ in users), users[0][1]
    fix = f'list "{needed}" early enough in the `lessons` of {first}'
    if later := ours.unit_of(needed):
        state = "is taught later"
        fix = fix if later.name == first else f"move {later.name} above {first}, or {fix}"
    else:
        state, home = "is left out", outline.unit_of(needed)
        if home and all(unit.name != home.name for unit in ours.units):
            fix = f"put {home.name} back above {first}, or {fix}"
    title = outline.lessons[needed].title
    return (
        f"lesson {needed} ({title}) {state}, but is needed by {who}. "
        f"Unless your students know it already, {fix}."
    )
