"""course/outline.toml is the one source of the order, and all that is written from it is fresh."""

import re
import shutil

import nbformat
import pytest

import dspcourse as dsp
from dspcourse.syllabus.navigation import course_map
from dspcourse.syllabus.outline import read_outline
from tests.course.reading import LESSONS, ROOT, source
from tools.notebook import keep_ids, name_cells
from tools.outline import generate

OUTLINE = read_outline()


def test_generated_text_is_up_to_date():
    stale = [path.name for path, text in generate(ROOT) if text != path.read_text(encoding="utf-8")]
    assert not stale, "run python -m tools.outline"


def test_the_outline_lists_every_lesson_and_unit():
    assert sorted(lesson.file for lesson in OUTLINE.lessons.values()) == [p.name for p in LESSONS]
    for folder in ("solutions", "assignments"):
        assert {u.name for u in OUTLINE.units} == {p.stem for p in ROOT.glob(f"{folder}/*/*.ipynb")}
    full = [number for week in OUTLINE.plans[0].weeks for number in week]
    assert full == list(OUTLINE.lessons)
    assert [len(plan.weeks) for plan in OUTLINE.plans] == [14, 10]


@pytest.mark.parametrize("unit", OUTLINE.units, ids=lambda unit: unit.name)
def test_an_assignment_agrees_with_the_outline(unit):
    task = source(ROOT / "assignments" / unit.name / f"{unit.name}.ipynb", "markdown")
    assert f"about {unit.hours} hours" in task
    for lesson in unit.lessons:
        assert all(f"\n## {number}. " in task for number in lesson.exercises)
    for plan in OUTLINE.plans:
        taught = [number for week in plan.weeks for number in week]
        if (last := unit.lessons[-1].number) in taught:
            assert set(re.findall(r"course/(\w+)-", task)) <= set(taught[: taught.index(last) + 1])


def test_the_map_names_only_the_nearest_prerequisites():
    needs = dict(re.findall(r"(?m)^\| \[(.*?)\].* \| (.*) \| .* \|$", course_map(OUTLINE)))
    assert needs["signals"] == "this lesson"
    assert needs["multirate"] == "dtft"
    assert needs["iir-design"] == "lesson 17, lesson 19"


@pytest.fixture
def copy(tmp_path):
    for folder in ("course", "solutions", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "README.md", tmp_path)
    return tmp_path


def edit_outline(root, old, new):
    path = root / "course" / "outline.toml"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")


def test_a_new_lesson_and_a_new_function_are_each_registered_once(copy, monkeypatch):
    cells = [nbformat.v4.new_markdown_cell("Why?"), nbformat.v4.new_code_cell("dsp.dither(x)")]
    cells.append(nbformat.v4.new_markdown_cell("That is why."))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), copy / "course" / "04b-dither.ipynb")
    entry = (
        '[[units.lessons]]\nfile = "04b-dither.ipynb"\ntitle = "Dither"\nminutes = 30\n'
        'builds_on = { "04" = "quantisation" }\npreview = "adds noise on purpose"\n\n'
    )
    edit_outline(copy, '[[units]]\nname = "dtft"', f'{entry}[[units]]\nname = "dtft"')

    def dither():
        """Add noise before rounding."""

    monkeypatch.setattr(dsp, "dither", dither, raising=False)
    monkeypatch.setattr(dsp, "__all__", [*dsp.__all__, "dither"])
    text = {path.name: text for path, text in generate(copy)}
    assert "[lesson 04b](04b-dither.ipynb) adds noise on purpose" in text["04-reconstruction.ipynb"]
    assert "# 04b · Dither" in text["04b-dither.ipynb"]
    assert "Builds on quantisation ([lesson 04](04-reconstruction" in text["04b-dither.ipynb"]
    assert "sampling.ipynb). Then [lesson 05](05-dtft.ipynb)" in text["04b-dither.ipynb"]
    assert "[04b Dither](04b-dither.ipynb) | signals | 4 + 3 |" in text["00-start-here.ipynb"]
    assert "[04b Dither](course/04b-dither.ipynb)" in text["README.md"]
    assert f"{len(LESSONS) + 1} lessons" in text["README.md"]
    assert "rounding. | [04b](../course/04b-dither.ipynb) | `dsp.dither` |" in text["index.md"]


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("format = 1", "format = 2", "newer dspcourse"),
        ("minutes = 80", "minuets = 80", "minuets"),
        ('{ "01" = "sequences" }', '{ "05" = "spectra" }', "lesson 02 builds on 05"),
        ('["03", "04"]', '["04", "03"]', "lesson 04 builds on 03"),
        ('["03", "04"]', '["03", "04", "4b"]', "'4b' is missing"),
        ("minutes = 80", "minutes = ", "line"),
    ],
)
def test_a_mistake_in_the_outline_is_named(copy, old, new, told):
    edit_outline(copy, old, new)
    with pytest.raises(ValueError, match=f"outline.toml: .*{told}"):
        read_outline(copy)


def test_a_reworded_task_keeps_its_cell_id_and_a_new_one_gets_its_own():
    stored, edited = (nbformat.read(ROOT / "solutions/dft/dft.ipynb", 4) for _ in range(2))
    edited.cells[0].source += " One more sentence."
    edited.cells.insert(0, nbformat.v4.new_markdown_cell("A new note."))
    name_cells(edited)
    keep_ids(edited, stored)
    assert [cell.id for cell in edited.cells[1:]] == [cell.id for cell in stored.cells]
    assert edited.cells[0].id not in {cell.id for cell in stored.cells}
