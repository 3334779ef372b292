"""What nbgrader's commands and formgrader's buttons do to the units that dspcourse has graded.

`settings.protect` names these classes in the grading folder's ``nbgrader_config.py``. A converter
makes its exporter before it deletes, runs or stores anything, so that is where they step in;
nbgrader's own hooks run too late, and their errors are ignored.
"""

from pathlib import Path
from typing import Any, NoReturn

from nbconvert.exporters import HTMLExporter, NotebookExporter
from nbgrader.converters import BaseConverter, NbGraderException

from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.store import graded_units, locked
from dspcourse.grading.reports.pages import write_results


def _our_units(converter: BaseConverter) -> list[str]:
    """The units in the converter's work that dspcourse has graded. It may be given a pattern."""
    asked = {Path(folder).name for folder in converter.assignments}
    return sorted(asked & set(graded_units(Path(converter.coursedir.root))))


def _stop(converter: BaseConverter, message: str) -> NoReturn:
    """Formgrader shows ``message`` in a narrow box that does not wrap lines."""
    converter.log.error(message)
    raise NbGraderException(message) from None


class RefuseAutograde(NotebookExporter):
    def __init__(self, parent: BaseConverter, **options: Any) -> None:
        for unit in _our_units(parent):
            _stop(
                parent,
                "Nothing was changed.\n"
                "nbgrader's autograde would run students' code outside the sandbox.\n"
                f"Use `dspcourse grade {unit} SUBMISSIONS`.",
            )
        super().__init__(parent=parent, **options)


class RefuseGenerate(NotebookExporter):
    def __init__(self, parent: BaseConverter, **options: Any) -> None:
        for unit in _our_units(parent):
            _stop(
                parent,
                "Nothing was changed.\n"
                "nbgrader would change the points without grading again.\n"
                f"Edit solutions/{unit}, then run\n`dspcourse release` and `dspcourse grade`.",
            )
        super().__init__(parent=parent, **options)


class OurFeedback(HTMLExporter):
    def __init__(self, parent: BaseConverter, **options: Any) -> None:
        root, units = Path(parent.coursedir.root), _our_units(parent)
        for unit in units:
            try:
                with locked(root, parent.log.warning), Gradebook(root) as book:
                    write_results(root, book, unit)
            except (BadCall, OSError) as error:
                _stop(parent, str(error))
            parent.log.info(f"dspcourse rewrote grades.csv, and the feedback and report of {unit}.")
        parent.assignments = {
            folder: notebooks
            for folder, notebooks in parent.assignments.items()
            if Path(folder).name not in units
        }
        super().__init__(parent=parent, **options)
