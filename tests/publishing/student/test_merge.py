"""A correction arrives, and whatever the student wrote is still there."""

import copy
import json

import nbformat
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_markdown_cell
from nbgrader.utils import compute_checksum

from dspcourse.grading.errors import OtherAssignment
from dspcourse.publishing.student.merge import Merge
from dspcourse.publishing.student.versions import Notebook
from tests.grading.toy import RIGHT, Work, untouched

PICTURE = {"sketch.png": {"image/png": "aGVsbG8="}}


def read(document):
    return Notebook.read(json.dumps(document).encode())


def corrected(work=None, **sources):
    """The instructor's next version. Keywords are cell ids, with _ for -."""
    work = work or untouched()
    for name, source in sources.items():
        work.edit(name.replace("_", "-"), source=source)
    for cell in work.cells:
        cell["source"] = "".join(cell["source"])
        if marks := cell["metadata"].get("nbgrader"):
            marks["checksum"] = compute_checksum(nbformat.from_dict(cell))
    return work


def merge(work, new):
    """The corrections and the cells. The result is valid, and a second merge finds nothing."""
    history = [read(untouched().document).version]
    first = Merge(read(work.document), read(new.document), history)
    result = first.merged()
    assert nbformat.validator.isvalid(copy.deepcopy(result))
    assert len({cell["id"] for cell in result["cells"]}) == len(result["cells"])
    assert Merge(read(result), read(new.document), history).corrections() == []
    return first.corrections(), result["cells"]


def sources(cells):
    return ["".join(cell["source"]) for cell in cells]


@pytest.mark.parametrize("damage", [lambda work: work, Work.strip], ids=["whole", "stripped"])
def test_text_and_tests_are_corrected_round_the_answers_and_added_cells(damage):
    changes = {"second": "## 2. The rate (20 points)", "double_1": "assert double([3]) == [6]"}
    work = damage(Work(rate=None).add("scratch = 1", after="double"))
    found, cells = merge(work, corrected(**changes))
    assert found == ["the test double-1", "the text of “2. The rate”"]
    expected = corrected(Work(rate=None), **changes).add("scratch = 1", after="double")
    assert sources(cells) == sources(expected.cells)
    assert [cell["id"] for cell in cells if "nbgrader" in cell["metadata"]] == [
        cell["id"] for cell in expected.cells if "nbgrader" in cell["metadata"]
    ]


def test_a_students_own_edits_are_not_corrections():
    work = Work().edit("first", source="my notes").edit("rate-1", source="print(rate)")
    assert merge(work.delete("third").move("title", 3), untouched())[0] == []


def test_writing_in_a_corrected_cell_is_kept_but_only_its_definitions_still_run():
    test = "".join(untouched()["double-1"]["source"])
    work = Work().edit("double-1", source=f"gain = 2\n{test}  # mine")
    work.edit("first", source="my sketch", attachments=PICTURE)
    _, cells = merge(work, corrected(first="## 1. Louder", double_1="assert True"))
    text, copy_of_text, _, definition, test_cell, copy_of_test = cells[2:8]
    assert sources([text, definition, test_cell]) == ["## 1. Louder", "gain = 2", "assert True"]
    assert copy_of_text["source"].endswith("my sketch") and copy_of_text["attachments"] == PICTURE
    assert copy_of_test["cell_type"] == "raw" and copy_of_test["source"].endswith("# mine")


def test_new_starting_code_replaces_a_stub_and_is_shown_above_an_answer():
    new = corrected(double="def double(x, gain=2):\n    ...", rate="rate = ...")
    _, cells = merge(Work(rate=None), new)
    assert "def double(x, gain=2)" in cells[3]["source"] and cells[3]["cell_type"] == "markdown"
    assert cells[4]["source"] == RIGHT["double"] and "rate = ..." in sources(cells)


def test_a_new_exercise_does_not_take_a_scratch_cell_for_its_answer():
    new = untouched().duplicate("rate", id="more", metadata={"nbgrader": {"grade_id": "more"}})
    new["more"]["metadata"]["nbgrader"]["solution"] = True
    _, cells = merge(Work().add("scratch = 1", after="rate"), new)
    assert sources(cells[7:9]) == [RIGHT["rate"], "scratch = 1"]
    assert cells[9]["id"] == "more" and "YOUR CODE HERE" in cells[9]["source"]


def test_a_withdrawn_exercise_leaves_only_its_answer():
    found, cells = merge(Work(), untouched().delete("second", "rate", "rate-1"))
    assert found == ["cells that were taken out"]
    assert sources(cells) == sources(Work().delete("second", "rate-1").cells)
    assert "nbgrader" not in cells[6]["metadata"]


def test_changed_points_and_a_changed_order_arrive():
    new = untouched().move("setup", 0)
    new["rate-1"]["metadata"]["nbgrader"]["points"] = 5
    found, cells = merge(Work(), corrected(new))
    assert found == ["the test rate-1", "the order of the cells"]
    assert cells[0]["id"] == "setup" and cells[8]["metadata"]["nbgrader"]["points"] == 5


def test_of_duplicated_answers_the_one_with_work_is_the_answer():
    work = Work(rate=None).duplicate("rate", source="rate = 1").duplicate("double-1")
    _, cells = merge(work, corrected(double_1="assert True"))
    assert [cell["source"] for cell in cells if cell["id"] == "rate"] == ["rate = 1"]
    assert not any("not twice as much" in source for source in sources(cells))


def test_another_notebook_is_refused():
    other = {"cells": [new_markdown_cell("My diary")]}
    with pytest.raises(OtherAssignment):
        Merge(read(other), read(untouched().document), [])


def steps(*actions):
    return st.lists(st.tuples(st.sampled_from(actions), st.integers(0, 99)), max_size=8)


@settings(max_examples=300, phases=[Phase.generate])
@given(
    steps("append", "replace", "add", "attach", "copy", "move", "delete", "retype", "id", "marks"),
    steps("reword", "reword", "delete", "add", "move", "rename"),
    st.booleans(),
)
def test_nothing_that_the_student_wrote_is_lost(by_student, by_instructor, strip):
    work, new = corrected(), corrected()
    for n, (action, at) in enumerate(by_student):
        cell, words = work.cells[at % len(work.cells)], f"mine_{n}_ = {n}"
        match action:
            case "append" | "replace":
                cell["source"] = cell["source"] * (action == "append") + f"\n{words}"
            case "add":
                work.cells.insert(at % 12, {"cell_type": "code", "source": words, "metadata": {}})
            case "attach":
                cell["attachments"] = {"a.png": {"image/png": words}}
            case "copy":
                work.cells.insert(at % 7, copy.deepcopy(cell))
            case "move" | "delete":
                work.cells.remove(cell)
                work.cells[at % 5 : at % 5] = [cell] * (action == "move")
            case "retype":
                cell["cell_type"] = "markdown" if cell["cell_type"] == "code" else "code"
            case "id":
                cell["id"] = "first" if at % 2 else None
            case "marks":
                cell["metadata"] = {}
    for n, (action, at) in enumerate(by_instructor):
        cell = new.cells[at % len(new.cells)]
        match action:
            case "reword":
                cell["source"] += f"\n# corrected {n}"
            case "add":
                new.cells.insert(at % 12, new_markdown_cell(f"New text {n}", id=f"new-{n}"))
            case "move" | "delete":
                new.cells.remove(cell)
                new.cells[at % 5 : at % 5] = [cell] * (action == "move")
            case "rename":
                cell["id"] = cell["metadata"].get("nbgrader", {})["grade_id"] = f"renamed-{n}"
    try:
        _, cells = merge(work.strip() if strip else work, corrected(new))
    except OtherAssignment:  # `update` leaves such a file alone
        return
    for cell in work.cells:
        if "mine_" in cell["source"]:
            assert any(cell["source"] in source for source in sources(cells))
        if "attachments" in cell:
            assert cell["attachments"] in [kept.get("attachments") for kept in cells]
    by_id = {cell["id"]: cell for cell in cells}
    for cell in new.cells:
        if "# corrected" in cell["source"] or cell["id"].startswith("new-"):
            is_answer = cell["metadata"].get("nbgrader", {}).get("solution")
            assert is_answer or by_id[cell["id"]]["source"] == cell["source"]
    assert [i for i in by_id if i in {cell["id"] for cell in new.cells}] == [
        cell["id"] for cell in new.cells
    ]
