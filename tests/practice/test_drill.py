"""The drill, what it remembers, and how problems are found."""

import hashlib
import json
import re

import pytest

import dspcourse as dsp
from dspcourse.practice import catalogue
from dspcourse.practice.progress import DAY, FILE_NAME, Progress
from tests.course.reading import ROOT
from tests.test_numpy_alone import run_alone

ALIAS, NYQUIST, BITS = "sampling/alias", "sampling/nyquist-rate", "sampling/bits-for-snr"


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    """Work in a student's lesson folder. Returns the file of results."""
    for folder in ("course", "assignments"):
        (tmp_path / folder).mkdir()
    monkeypatch.chdir(tmp_path / "course")
    return tmp_path / FILE_NAME


def answer(drill, *texts):
    for box, text in zip(
        drill.boxes, texts or [p.answer for p in drill.problem.parts], strict=True
    ):
        box.value = text
    drill.buttons["Check"].click()


def shown(widget):
    own = str(getattr(widget, "value", "")) + str(getattr(widget, "outputs", ""))
    return own + "".join(map(shown, getattr(widget, "children", ())))


def results(file, kind):
    return json.loads(file.read_text())["kinds"][kind]["results"]


def test_three_right_in_a_row_are_mastered_and_remembered(file):
    drill = dsp.practice.drill(ALIAS)
    assert not file.exists()
    for _ in range(3):
        assert "Mastered: 0 of 1" in shown(drill)
        answer(drill)
        drill.buttons["Next"].click()
    assert results(file, ALIAS) == ["right"] * 3
    assert "Mastered: 1 of 6" in shown(dsp.practice.drill("03"))


def test_a_typing_error_is_no_try_but_a_hint_a_slip_and_the_solution_are_noted(file):
    drill = dsp.practice.drill(NYQUIST)
    answer(drill, "<img src=x> 2 +")
    assert not file.exists() and "&lt;" in shown(drill._rows[0].verdict)
    drill.buttons["Hint"].click()
    assert "Hint 1 of 2" in shown(drill) and "Method" not in shown(drill)
    answer(drill)
    drill.buttons["Next"].click()
    answer(drill, next(iter(drill.problem.parts[0].slips)))
    assert "twice that" in shown(drill)
    answer(drill)
    drill.buttons["Next"].click()
    drill.buttons["Solution"].click()
    assert "Method" in shown(drill)
    answer(drill)
    assert results(file, NYQUIST) == ["hinted", "missed", "missed"]


def test_next_reaches_every_kind_of_a_topic():
    drill, seen = dsp.practice.drill("sampling"), []
    for _ in range(20):
        seen.append(drill.problem.kind)
        drill.buttons["Next"].click()
    assert seen[:10] == dsp.practice.kinds("sampling") and set(seen[10:]) == set(seen)


def test_a_review_brings_back_what_was_missed_and_then_what_is_oldest(file):
    progress = Progress(file)
    for kind, result, day in [(ALIAS, "right", 0), (BITS, "right", 5), (NYQUIST, "missed", 9)]:
        progress.add(kind, result, day * DAY)
    progress.add("a kind/of a later version", "missed", 0)
    drill, seen = dsp.practice.drill(), []
    for _ in range(3):
        seen.append(drill.problem.kind)
        answer(drill)
        drill.buttons["Next"].click()
    assert seen == [NYQUIST, ALIAS, BITS]
    assert results(file, "a kind/of a later version") == ["missed"]


def test_two_open_drills_keep_each_others_results(file):
    first, second = dsp.practice.drill(ALIAS), dsp.practice.drill(BITS)
    answer(first)
    answer(second)
    assert results(file, ALIAS) == results(file, BITS) == ["right"]


@pytest.mark.parametrize(
    ("content", "mode", "why"),
    [
        (b'{"format": 1, "kinds": {"sampl', 0o644, "damaged"),
        (b"", 0o644, "damaged"),
        (b"\xff\x00\xfe", 0o644, "damaged"),
        (b"[" * 10**5, 0o644, "damaged"),
        (b'{"format": 1, "kinds": {"a": {"results": "right", "time": 0}}}', 0o644, "damaged"),
        (b'{"format": 1, "kinds": {"a": {"results": [], "time": NaN}}}', 0o644, "damaged"),
        (b'{"format": 2}', 0o644, "newer"),
        (b'{"format": 1, "kinds": {}}', 0o444, "read-only"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_unusable_file_is_kept_and_practice_goes_on(file, content, mode, why):
    file.write_bytes(content)
    file.chmod(mode)
    drill = dsp.practice.drill(BITS)
    answer(drill)
    assert why in shown(drill) and "1 of 3 in a row" in shown(drill)
    assert file.read_bytes() == content
    file.rename(file.with_suffix(".old"))
    drill.buttons["Next"].click()
    assert results(file, BITS) == ["right"]


@pytest.mark.parametrize("topic", ["03", 3, "3", "03-sampling.ipynb"])
def test_a_lesson_can_be_named_in_several_ways(topic):
    assert catalogue.about(topic) == dsp.practice.kinds("sampling")[:6]


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: dsp.practice.drill("samplng"), "did you mean 'sampling'"),
        (lambda: dsp.practice.drill("alias"), "did you mean 'sampling/alias'"),
        (lambda: dsp.practice.problem("sampling/alais"), "did you mean 'sampling/alias'"),
        (lambda: dsp.practice.kinds("optics"), "choose from signals, sampling"),
        (lambda: dsp.practice.problem(ALIAS, seed=1.5), "whole number"),
    ],
)
def test_a_wrong_name_gets_advice(call, advice):
    with pytest.raises((ValueError, TypeError), match=advice):
        call()


def test_a_problem_shows_its_solution_folded_away():
    problem = dsp.practice.problem(ALIAS, 5)
    open_text = re.sub(r"(?s)<details>.*?</details>", "", problem._repr_markdown_())
    assert problem.question in open_text and "Step 1" not in open_text
    assert problem.solution in problem._repr_markdown_()


def test_the_manuals_own_kind_works(monkeypatch):
    dsp.practice.kinds()
    monkeypatch.setattr(catalogue, "_KINDS", dict(catalogue._KINDS))
    manual = (ROOT / "docs" / "practice.md").read_text(encoding="utf-8")
    exec(re.search(r"(?s)```python\n(from dspcourse.practice .*?)```", manual)[1], {})
    assert "sampling/duration" in catalogue.about("03")
    drill = dsp.practice.drill("sampling/duration")
    answer(drill)
    assert drill.session.solved


def test_every_kind_needs_numpy_alone_and_repeats_in_another_process():
    program = """
import hashlib
problems = [dsp.practice.problem(kind, 7) for kind in dsp.practice.kinds()]
assert all(part.check(part.answer).right for p in problems for part in p.parts)
print(hashlib.sha256("".join(p.question + p.solution for p in problems).encode()).hexdigest())
"""
    problems = [dsp.practice.problem(kind, 7) for kind in dsp.practice.kinds()]
    text = "".join(problem.question + problem.solution for problem in problems)
    result = run_alone(program)
    assert result.stdout.strip() == hashlib.sha256(text.encode()).hexdigest(), result.stderr


def test_a_seed_keeps_its_numbers():
    given = dsp.practice.problem(ALIAS, 3).given
    assert (given["f"], given["fs"], repr(given["phi"])) == (630, 600, "-3pi/4")
