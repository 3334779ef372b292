"""A course's units, and the nbgrader settings of a course and of a grading folder."""

from pathlib import Path

from traitlets.config import Config
from traitlets.config.loader import PyFileConfigLoader

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.syllabus.edition import BadEdition, Edition, read_edition
from dspcourse.syllabus.outline import Outline, lessons_root, read_outline
from dspcourse.syllabus.outline import units_in as units_in

_NEW_CONFIG = b'''\
"""Settings for nbgrader's commands in this folder, and for late penalties."""

c = get_config()

# c.Exchange.timezone = "Europe/Paris"  # of the times in Blackboard's and Brightspace's names
# c.LateSubmissionPlugin.penalty_method = "zero"
'''
_WHY = b"""
# Added by dspcourse. For the units that it grades, these lines stop nbgrader from running
# students' code outside the sandbox, changing scores, and showing hidden tests in feedback.
"""
# Grading folders name these classes, so they must never move.
_GUARDS = [
    b'c.Autograde.exporter_class = "dspcourse.grading.formgrader.RefuseAutograde"',
    b'c.GenerateAssignment.exporter_class = "dspcourse.grading.formgrader.RefuseGenerate"',
    b'c.GenerateFeedback.exporter_class = "dspcourse.grading.formgrader.OurFeedback"',
]


def units(course: Path) -> list[str]:
    """The units of the course's edition, or else all that it has solutions for."""
    found = units_in(course / "solutions")
    if not found:
        raise BadCall(
            f"there is no solutions/UNIT/UNIT.ipynb in {course.resolve()}: "
            "run this where solutions/ is, or give --course DIR"
        )
    return list(edition.units) if (edition := edition_of(course)) else found


def edition_of(course: Path) -> Edition | None:
    try:
        return read_edition(course)
    except BadEdition as error:
        raise BadCall(str(error)) from None


def outline_of(course: Path) -> Outline:
    try:
        return read_outline(lessons_root(course))
    except ValueError as error:
        raise BadCall(str(error)) from None


def require_unit(unit: str, known: list[str]) -> None:
    """Refuse a wrong unit name, and list the right ones."""
    if unit not in known:
        raise BadCall(f"there is no unit {unit!r}; the units are: {', '.join(known)}")


def settings(*folders: Path) -> Config:
    """The ``nbgrader_config.py`` of each folder that has one; a later folder wins."""
    config = Config()
    for folder in folders:
        path = folder / "nbgrader_config.py"
        if path.is_file():
            try:
                config.merge(PyFileConfigLoader(path.name, str(folder.resolve())).load_config())
            except Exception as error:
                raise BadCall(f"{path} fails: {type(error).__name__}: {error}") from None
    return config


def protect(out: Path) -> None:
    """Add the guards to a grading folder's ``nbgrader_config.py``, keeping all that is in it."""
    path = (out / "nbgrader_config.py").resolve()
    text = path.read_bytes() if path.exists() else _NEW_CONFIG
    if missing := [line for line in _GUARDS if line not in text.splitlines()]:
        files.write(path, text.rstrip(b"\n") + b"\n" + _WHY + b"\n".join(missing) + b"\n")
