"""The ``release`` command: try each solution, then write the students' version."""

import threading
from collections.abc import Callable
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.launch import launcher
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.notebook.release import read_unit, student_files
from dspcourse.grading.settings import require_unit, units, units_in

_SECONDS = 600.0  # for a cell; there is no --timeout, so this only stops an endless loop


def release(course: Path, unit: str | None, *, check: bool, say: Callable[[str], None]) -> bool:
    """Bring ``assignments/`` up to date, or with ``check`` only compare. True if it now is."""
    known = units(course)
    if unit is not None:
        require_unit(unit, known)
    stale, problems = [], []
    for name in known if unit is None else [unit]:
        target = course / "assignments" / name
        wanted, found = student_files(name, course), files.read_tree(target)
        if not check and (failures := _failures(name, course)):
            problems += [f"{name} was not released: its solution fails {f}" for f in failures]
            continue
        different = [path for path in wanted | found if wanted.get(path) != found.get(path)]
        stale += different
        if not check:
            files.write_tree(target, wanted)
        for path in sorted(different):
            say(f"{'out of date:' if check else 'updated'} assignments/{name}/{path}")
    if check and stale:
        problems.append("Run `dspcourse release` to bring assignments/ up to date.")
    problems += [
        f"assignments/{name} has no source: delete it, or restore solutions/{name}."
        for name in units_in(course / "assignments")
        if unit is None and name not in units_in(course / "solutions")
    ]
    for problem in problems:
        say(problem)
    if not stale and not problems:
        say(f"assignments/{unit or ''} is up to date.")
    return not problems


def _failures(unit: str, course: Path) -> list[str]:
    """Each test that the unit's solution fails, with its message."""
    assignment, _ = read_unit(unit, course)
    if not assignment.tests:
        return []
    with launcher.choose(assignment.support, [], threading.Event()) as kernels:
        verdicts = Marker(assignment, kernels.launch, _SECONDS).solution().verdicts
    return [f"{test}: {' '.join(v.message.split())}" for test, v in verdicts.items() if v.message]
