"""The lessons and assignments of a hand-out, with navigation and links to match it."""

import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.release import serialised, student_files
from dspcourse.grading.notebook.source import Source, set_source
from dspcourse.publishing import welcome
from dspcourse.publishing.handout import POOL, is_portable, stored_pool
from dspcourse.publishing.links import Links, targets
from dspcourse.syllabus.navigation import with_navigation
from dspcourse.syllabus.outline import Outline, lessons_root


def contents(
    course: Path, outline: Outline, sources: list[Source], dropped: set[str]
) -> dict[str, bytes]:
    """The files of ``course/`` and ``assignments/``, for the outline of the units so far."""
    result = _lessons(lessons_root(course) / "course", outline)
    for source in sources:
        unit = source.pool.unit
        own = student_files(unit, course) | source.fixed.support
        if POOL in own:
            raise BadCall(f"a hand-out needs the name {POOL}: rename the one in solutions/{unit}")
        own[f"{unit}.ipynb"] = serialised(source.stages().student)
        result |= {f"assignments/{unit}/{name}": data for name, data in own.items()}
    if odd := [name for name in result if not is_portable(name)]:
        raise BadCall(f"{odd[0]} cannot be unpacked on Windows: rename it without : or \\")
    links = Links(set(result), dropped)
    for name in [name for name in result if name.endswith(".ipynb")]:
        notebook = _notebook(result[name], Path(name))
        notebook.cells = [_mended(c, links, name.rpartition("/")[0]) for c in notebook.cells]
        result[name] = serialised(notebook)
    for source in (source for source in sources if source.pool.versions):
        result |= _pool_files(source, links)
    return result


def paths(outline: Outline) -> set[str]:
    """Where the outline's lessons and assignments are."""
    lessons = {f"course/{lesson.file}" for lesson in outline.lessons.values()}
    return lessons | {f"assignments/{unit.name}/{unit.name}.ipynb" for unit in outline.units}


def readings(source: Source, outline: Outline) -> set[str]:
    """The lessons that an assignment's first cell links to."""
    linked = targets(source.fixed.cells[0].released, f"assignments/{source.pool.unit}")
    return {n for n, lesson in outline.lessons.items() if f"course/{lesson.file}" in linked}


def _lessons(folder: Path, outline: Outline) -> dict[str, bytes]:
    """The lessons and, of the other files beside them, the data and pictures that they name."""
    result, sources = {}, []
    for lesson in outline.lessons.values():
        if not (path := folder / lesson.file).is_file():
            raise BadCall(f"{path} is missing: restore it, or publish from a clone of the course")
        notebook = _notebook(path.read_bytes(), path)
        if not (cells := [cell for cell in notebook.cells if cell.cell_type == "markdown"]):
            raise BadCall(f"{path} has no Markdown cell: add one, for its title")
        texts = with_navigation([cell.source for cell in cells], lesson, outline)
        for cell, text in zip(cells, texts, strict=True):
            cell.source = text
        result[lesson.file] = serialised(notebook)
        sources += [cell.source for cell in notebook.cells]
    text = "\n".join(sources).replace("%20", " ")
    for name, data in files.read_tree(folder).items():
        mention = re.escape(name)
        if module := re.fullmatch(r"(\w+)\.py", name):
            mention += rf"|(import|from) {module[1]}"
        if not name.endswith(".ipynb") and re.search(rf"(?<![\w-])({mention})(?![\w-])", text):
            result[name] = data
    return {f"course/{name}": data for name, data in result.items()}


def _pool_files(source: Source, links: Links) -> dict[str, bytes]:
    unit = source.pool.unit
    folder = f"assignments/{unit}"
    pool = source.public_pool().map(lambda _, cell: dict(_mended(cell, links, folder)))
    return {
        f"{folder}/{POOL}": stored_pool(pool, source.stages().student),
        f"{folder}/{unit}.ipynb": welcome.notice(unit),
    }


def _notebook(data: bytes, path: Path) -> NotebookNode:
    try:
        return nbformat.convert(nbformat.reader.reads(files.decode(data)), 4)
    except (ValueError, KeyError, AttributeError, TypeError, nbformat.ValidationError):
        raise BadCall(f"{path} is not a valid notebook: restore it") from None


def _mended(stored: dict[str, Any], links: Links, folder: str) -> NotebookNode:
    cell: NotebookNode = nbformat.from_dict(stored)
    if cell.cell_type == "markdown":
        set_source(cell, links.mended(cell.source, folder))
    for data in (output.get("data", {}) for output in cell.get("outputs", [])):
        for kind in data.keys() & {"text/markdown", "text/html"}:
            data[kind] = links.mended(data[kind], folder)
    return cell
