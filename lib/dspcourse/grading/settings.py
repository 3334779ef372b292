"""A course folder: its units and its nbgrader settings."""

from pathlib import Path

from traitlets.config import Config
from traitlets.config.loader import PyFileConfigLoader

from dspcourse.grading.errors import BadCall


def units_in(folder: Path) -> list[str]:
    """The names of the subfolders UNIT of ``folder`` that hold UNIT.ipynb."""
    return sorted(p.stem for p in folder.glob("*/*.ipynb") if p.stem == p.parent.name)


def units(course: Path) -> list[str]:
    """The units that ``course`` has solutions for."""
    found = units_in(course / "solutions")
    if not found:
        raise BadCall(
            f"there is no solutions/UNIT/UNIT.ipynb in {course.resolve()}: "
            "run this where solutions/ is, or give --course DIR"
        )
    return found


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
