"""Typeset papers and keys as PDF. Only this module needs Typst; layout.typ has the look."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from string import ascii_uppercase
from typing import Any

import typst

from dspcourse.grading.errors import BadCall
from dspcourse.plot.scenes import render
from dspcourse.practice import (
    NONE,
    Bits,
    Choice,
    Choices,
    Figure,
    Number,
    Problem,
    Values,
    catalogue,
)
from dspcourse.practice.parts.base import Part
from dspcourse.publishing.exam.selection import Exam, points, step_points
from dspcourse.publishing.exam.typst_math import formula, string
from dspcourse.publishing.exam.typst_text import array, content

PAPERS = {"a4": "a4", "letter": "us-letter"}


def pdfs(exam: Exam, paper: str) -> dict[str, bytes]:
    """Each version's paper and key, by file name."""
    made, sheets = {}, _sheets(exam.units)
    for version, problems in zip(ascii_uppercase, exam.papers, strict=False):
        facts = _record(
            title=string(exam.title),
            units=array(string(_unit_title(unit)) for unit in exam.units),
            version=string(version),
            minutes=exam.minutes,
            points=sum(map(points, problems)),
            paper=string(PAPERS[paper]),
        )
        data = array(map(_problem, problems))
        made[f"paper-{version}.pdf"] = _compile(f"#paper({facts}, {data}, {sheets})")
        made[f"key-{version}.pdf"] = _compile(f"#key({facts}, {data}, {string(str(exam.seed))})")
    return made


def proof(problems: Iterable[Problem], units: Sequence[str] = (), figures: bool = False) -> bytes:
    """Typeset all the text of some problems, hints too, and the units' formula sheets.

    A formula that cannot be set raises `BadCall`. Figures take most of the time.
    """
    source = [f"#formula-sheet({_sheets(units)})"]
    for number, problem in enumerate(problems, 1):
        source.append(f"#solution({number}, {_problem(problem, figures)})")
        with _blamed_on(problem.kind):
            source.append(f"#list{array(map(content, problem.hints))}")
    return _compile("\n".join(source))


@contextmanager
def _blamed_on(name: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise BadCall(f"{name} cannot be typeset: {error}") from error


def _record(**fields: object) -> str:
    return array(f"{name}: {value}" for name, value in fields.items())


def _unit_title(name: str) -> str:
    return next(unit.title for unit in catalogue.outline().units if unit.name == name)


def _sheets(units: Sequence[str]) -> str:
    sheets = []
    for unit in filter(catalogue.formulas, units):
        with _blamed_on(f"the formula sheet of {unit}"):
            rows = [
                array([content(name), f"$ {formula(latex)} $"])
                for name, latex in catalogue.formulas(unit).items()
            ]
        sheets.append(array([string(_unit_title(unit)), array(rows)]))
    return array(sheets)


def _problem(problem: Problem, figures: bool = True) -> str:
    with _blamed_on(problem.kind):
        steps = zip(problem.steps or ["The answer."], step_points(problem), strict=True)
        return _record(
            title=content(problem.title),
            minutes=problem.minutes,
            points=points(problem),
            question=content(problem.question),
            figure=_figure(problem.figure) if problem.figure and figures else "none",
            parts=array(map(_part, problem.labels, problem.parts)),
            method=content(problem.method),
            steps=array(array([content(step), f"{share:g}"]) for step, share in steps),
            check=content(problem.check),
            lesson=content(problem.link),
        )


def _figure(figure: Figure) -> str:
    svg = render(figure, "svg").decode()
    width = re.findall(r'<svg[^>]* width="([\d.]+pt)"', svg)[0]
    return _record(svg=string(svg), width=width, description=string(figure.description))


def _part(label: str, part: Part[Any, Any]) -> str:
    shown = string if isinstance(part, Choices) else content  # an option such as # is no Markdown
    slips = [array([shown(part.show(v)), content(why)]) for why, v in part.mistakes.items()]
    return _record(
        label=string(label.strip()),
        prompt=content(part.question if isinstance(part, Choices) else part.prompt),
        options=array(map(string, part.options)) if isinstance(part, Choices) else "none",
        several=str(not isinstance(part, Choice)).lower(),
        size=string(_box_size(part)),
        answer=shown(part.shown),
        slips=array(slips),
    )


def _box_size(part: Part[Any, Any]) -> str:
    if isinstance(part, Values) and part.value is not NONE and len(part.value) > 4:
        return "long"
    return "small" if isinstance(part, Number | Bits) else "wide"


@cache
def _compiler() -> typst.Compiler:
    return typst.Compiler(font_paths=typst.Fonts(include_system_fonts=False))


def _compile(source: str) -> bytes:
    """PDF/A refuses a letter that no font has; the fixed date makes the bytes repeat."""
    layout = (files(__package__) / "layout.typ").read_text(encoding="utf-8")
    try:
        pdf = _compiler().compile(
            f"{layout}\n{source}".encode(), format="pdf", pdf_standards="a-2b", timestamp=0
        )
    except typst.TypstError as error:
        cause = error.message.removeprefix("PDF/A-2b error: ")
        raise BadCall(f"the exam cannot be typeset: {cause}") from error
    assert isinstance(pdf, bytes)
    return pdf
