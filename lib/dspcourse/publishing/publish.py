"""Write an edition's hand-out: all that students may have, and nothing else."""

from pathlib import Path

from nbformat import v4

from dspcourse import __version__
from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised, student_files
from dspcourse.grading.notebook.source import Source
from dspcourse.grading.settings import edition_of, require_unit
from dspcourse.publishing import wheel
from dspcourse.publishing.handout import MANIFEST, POOL, Handout, library_digest, stored_pool
from dspcourse.syllabus.outline import material, read_outline


def publish(course: Path, out: Path, through: str | None = None) -> list[str]:
    """Write the hand-out of the units up to `through`, and return the lines to print."""
    if (edition := edition_of(course)) is None:
        raise BadCall(f"there is no edition.toml in {course.resolve()}: run `dspcourse init` first")
    names = list(edition.units)
    require_unit(through := through or names[-1], names)
    names = names[: names.index(through) + 1]
    outline = read_outline()
    lessons = [
        outline.introduction,
        *(l for u in outline.units if u.name in names for l in u.lessons),
    ]
    contents = {f"course/{l.file}": (material() / "course" / l.file).read_bytes() for l in lessons}
    for name in names:
        unit = _unit_files(load_source(name, course))
        contents |= {f"assignments/{name}/{path}": data for path, data in unit.items()}
    dates = {name: edition.units[name].due for name in names}
    about = edition.title, edition.tag, __version__, library_digest(), wheel.NAME
    handout = Handout(*about, dates, contents)
    files.write_tree(
        out, contents | {wheel.NAME: wheel.build_wheel(), MANIFEST: handout.manifest()}
    )
    return [f"Wrote {out}."]


def _unit_files(source: Source) -> dict[str, bytes]:
    unit, notebook = source.pool.unit, source.stages().student
    result = student_files(unit, source.course) | source.fixed.support
    if source.pool.versions:
        result[POOL] = stored_pool(source.public_pool(), notebook)
        text = "Your own copy of this assignment is made by `dspcourse start --from`."
        notebook = v4.new_notebook(cells=[v4.new_markdown_cell(text, id="notice")])
    return result | {f"{unit}.ipynb": serialised(notebook)}
