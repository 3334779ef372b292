"""The code that anybody may have seen. `grade` stores it, since the course may change or move."""

import contextlib
import json
import re
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.copies.evidence import Piece
from dspcourse.grading.errors import Unreadable
from dspcourse.grading.notebook.assignment import without_markers
from dspcourse.grading.notebook.read import raw_cell
from dspcourse.grading.notebook.source import Source
from dspcourse.grading.records.store import Folder

FORMAT = 1
_ALGORITHMS = ("applications", "design", "fourier", "signals", "structures", "systems")


@dataclass(frozen=True)
class Known:
    given: list[str]  # the stubs, given cells and visible tests of every version
    lessons: list[str]
    solutions: list[Piece]  # the public ones first, then those of the versions
    library: list[Piece]  # a module each


def known_code(source: Source) -> Known:
    varied = [c for each in source.pool.versions.values() for cells in each for c in cells.values()]
    cells, titles = source.pool.cells + varied, source.fixed.titles
    given = [code for cell in cells for code in _code_in(cell.cell_type, cell.released)]
    solutions = [
        Piece(titles[cell.id], without_markers(cell.solved), cell.id)
        for cell in cells
        if cell.kind == "answer" and cell.cell_type == "code"
    ]
    lessons = _lessons(source.course / "course") or _lessons(files.PACKAGE / "material" / "course")
    return Known([*dict.fromkeys(given)], lessons, [*dict.fromkeys(solutions)], _library())


def _code_in(cell_type: str, source: str) -> list[str]:
    return [source] if cell_type == "code" else re.findall(r"(?s)```\w*\n(.*?)```", source)


def _lessons(folder: Path) -> list[str]:
    found = []
    for path in sorted(folder.glob("*.ipynb")):
        # A damaged lesson is no reason to stop grading.
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            for cell in map(raw_cell, json.loads(path.read_bytes())["cells"]):
                found += _code_in(cell.cell_type, cell.source)
    return found


@cache
def _library() -> list[Piece]:
    return [
        Piece(f"dspcourse/{part}/{path.name}", path.read_text(encoding="utf-8"))
        for part in _ALGORITHMS
        for path in sorted((files.PACKAGE / part).glob("*.py"))
    ]


def path_in(folder: Folder) -> Path:
    return folder.results / "copies" / "known.json"


def save(folder: Folder, source: Source) -> None:
    files.write(path_in(folder), json.dumps({"format": FORMAT, **asdict(known_code(source))}))


def restored(data: bytes) -> Known:
    try:
        stored = json.loads(data)
        if stored["format"] > FORMAT:
            raise Unreadable("was written by a later dspcourse")
        solutions, library = ([Piece(**p) for p in stored[key]] for key in ("solutions", "library"))
        return Known(stored["given"], stored["lessons"], solutions, library)
    except (ValueError, KeyError, TypeError):
        raise Unreadable("is damaged") from None
