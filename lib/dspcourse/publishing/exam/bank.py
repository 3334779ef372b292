"""A problem as an LMS can ask it: boxes for real decimals, options and bits."""

import cmath
import html
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from dspcourse.plot.scenes import render
from dspcourse.practice import NONE, Bits, Choice, Choices, Number, Phase, Problem, Set, Values
from dspcourse.practice.catalogue import Kind
from dspcourse.practice.latex import Scalar
from dspcourse.practice.parts.base import Part
from dspcourse.publishing.exam.markdown import as_html, as_inline_html

AnyPart = Part[Any, Any]
NONE_NUMBER = -999  # typed for "none"
NONE_OPTION = "none of these"
DECIMALS = (
    "A box for a number takes only a decimal, such as -0.375: no fraction, π, j or unit. "
    "Give a whole number exactly, and any other to at least three significant digits."
)
NOT_ASKED = "(Work this out if you need it. It is not marked here.)"


@dataclass(frozen=True)
class Answer:
    """A text or an option; or a number, with how far a typed one may be from it."""

    text: str
    right: bool
    feedback: str = ""  # Markdown
    tolerance: Decimal = Decimal(0)


@dataclass(frozen=True)
class Box:
    form: Literal["number", "bits", "one", "several"]
    answers: list[Answer]
    name: str = ""  # among several boxes of a part


@dataclass(frozen=True)
class Task:
    """A part. If it has no boxes it is still shown, since a later part may build on it."""

    prompt: str  # HTML, with the part's label
    advice: str = ""  # how to fill in the boxes
    boxes: list[Box] = field(default_factory=list)
    slips: str = ""  # HTML


@dataclass(frozen=True)
class Question:
    problem: Problem
    tasks: list[Task]

    def picture(self) -> bytes | None:
        return render(self.problem.figure) if self.problem.figure else None

    def statement(self, picture_address: str) -> str:
        text = as_html(self.problem.question)
        if self.problem.figure:
            description = html.escape(self.problem.figure.description)
            text += f'<p><img src="{picture_address}" alt="{description}"></p>'
        return text


class Group:
    """The draws of one kind. A part looks the same in each, so its boxes give nothing away."""

    def __init__(self, kind: Kind, problems: Sequence[Problem]) -> None:
        self.kind = kind
        self.questions: list[Question] = []
        reasons: dict[str, str] = {}
        for problem in problems:
            tasks = []
            for i, (label, part) in enumerate(zip(problem.labels, problem.parts, strict=True)):
                alike = [p for other in problems for p in other.parts[i : i + 1]]
                alike = [p for p in alike if type(p) is type(part)]
                prompt = part.question if isinstance(part, Choices) else part.prompt
                prompt = label + as_inline_html(prompt)
                if reason := _obstacle(part, alike):
                    reasons[f"{kind.name} {label}".strip()] = reason
                    tasks.append(Task(prompt))
                else:
                    tasks.append(Task(prompt, *_boxes(part, alike), _slips(label, part)))
            if any(task.boxes for task in tasks):
                self.questions.append(Question(problem, tasks))
        self.left_out = [f"{name}, whose answer {why}" for name, why in sorted(reasons.items())]


def _obstacle(part: AnyPart, alike: list[AnyPart]) -> str:
    """Why an LMS cannot mark a part, if it cannot."""
    if isinstance(part, Choices):
        return ""
    if not isinstance(part, Number | Values | Bits):
        return "is a formula or a region"
    if not isinstance(part, Number) and any(p.value is NONE for p in alike):
        return "is a list that can be empty"
    if isinstance(part, Bits):
        return ""
    numbers = [complex(x) for p in alike if p.value is not NONE for x in _listed(p, p.value)]
    if any(map(cmath.isinf, numbers)):
        return "can be infinite"
    if _may_be_none(alike) and any(x.imag or abs(x - NONE_NUMBER) < 10 for x in numbers):
        return "can be none"
    return ""


def _may_be_none(alike: list[AnyPart]) -> bool:
    return any(
        isinstance(p, Number) and (p.value is NONE or re.search(r"\bnone\b", p.prompt))
        for p in alike
    )


def _slips(label: str, part: AnyPart) -> str:
    lines = [f"{label}{part.show(value)}: {why}" for why, value in part.mistakes.items()]
    return "".join(f"<li>{as_inline_html(line)}</li>" for line in lines)


def _boxes(part: AnyPart, alike: list[AnyPart]) -> tuple[str, list[Box]]:
    if isinstance(part, Choices):
        return _options(part, alike)
    if isinstance(part, Bits):
        slips = [Answer(bits, False, why) for bits, why in part.slips.items()]
        box = Box("bits", [Answer(part.answer, True), *slips])
        return "Type only the digits 0 and 1, with no spaces.", [box]
    lists = [_listed(p, p.value) for p in alike if p.value is not NONE]
    is_complex = any(abs(complex(x).imag) > 1e-12 for values in lists for x in values)
    if isinstance(part, Number) and not is_complex:
        return _number(part, _may_be_none(alike))
    values, advice = _listed(part, part.value), ""
    if isinstance(part, Set):
        order = "their real parts, and then of their imaginary parts" if is_complex else "value"
        advice = f"List the different values in increasing order of {order}."
    elif isinstance(part, Values) and part.trim != "none":
        values += [0] * (max(map(len, lists)) - len(values))
        advice = "Value 1 is the first that is not zero. " * (part.trim == "both")
        advice += "Any value after the end of the list is 0."
    scale, boxes = max(abs(complex(x)) for x in values), []
    for i, x in enumerate(values, 1):
        name = f"value {i}" * isinstance(part, Values)
        pieces = {name: complex(x).real}
        if is_complex:
            name = name and f" of {name}"
            pieces = {f"real part{name}": complex(x).real, f"imaginary part{name}": complex(x).imag}
        rounded = isinstance(x, float | complex)
        boxes += [Box("number", [_decimal(v, rounded, scale)], n) for n, v in pieces.items()]
    return advice, boxes


def _listed(part: AnyPart, value: Any) -> list[Scalar]:
    """A part's numbers in the order in which they are asked for."""
    if not isinstance(part, Values):
        return [value]
    if isinstance(part, Set):
        by_place = {(round(complex(x).real, 9), round(complex(x).imag, 9)): x for x in value}
        return [by_place[place] for place in sorted(by_place)]
    used = [i for i, x in enumerate(value) if abs(complex(x)) > 1e-12]
    if part.trim == "none" or not used:
        return list(value)
    return list(value)[used[0] if part.trim == "both" else 0 : used[-1] + 1]


def _decimal(x: float, rounded: bool, scale: float = 0, why: str = "") -> Answer:
    """An exact whole number must be met; any other within a unit of its third digit, or 0.3 %."""
    if not rounded and abs(x - round(x)) < 1e-9:
        return Answer(str(round(x)), not why, why)
    if abs(x) <= 1e-9 * (scale or 1):
        return Answer("0", not why, why, Decimal(f"{0.001 * (scale or 1):.2g}"))
    value = Decimal(f"{x:.9g}")
    tolerance = max(Decimal(10) ** (value.adjusted() - 2), Decimal(f"{0.003 * abs(x):.2g}"))
    return Answer(f"{value:f}", not why, why, tolerance)


def _number(part: Number, may_be_none: bool) -> tuple[str, list[Box]]:
    answers = []
    for why, value in {"": part.value, **part.mistakes}.items():
        if value is NONE:
            answers += [Answer(str(NONE_NUMBER), not why, why)] * may_be_none
        elif cmath.isfinite(z := complex(value)) and abs(z.imag) <= 1e-12:
            turns = (0, 1, -1) if isinstance(part, Phase) else (0,)
            rounded = isinstance(value, float | complex)
            answers += [_decimal(z.real + k * math.tau, rounded, why=why) for k in turns]
    advice = "Use radians. " * isinstance(part, Phase)
    advice += f"For none, type {NONE_NUMBER}." * may_be_none
    return advice.strip(), [Box("number", answers)]


def _options(part: Choices, alike: list[AnyPart]) -> tuple[str, list[Box]]:
    several = not isinstance(part, Choice)
    options = part.options + [NONE_OPTION] * (several or any(p.value is NONE for p in alike))

    def chosen(value: Any) -> list[str]:
        return [NONE_OPTION] if value is NONE else [value] if isinstance(value, str) else [*value]

    why = {} if several else {chosen(value)[0]: why for why, value in part.mistakes.items()}
    answers = [Answer(o, o in chosen(part.value), why.get(o, "")) for o in options]
    return "Select all that apply." * several, [Box("several" if several else "one", answers)]


def slip_list(tasks: Sequence[Task]) -> str:
    items = "".join(task.slips for task in tasks)
    return items and f"<p><strong>Typical slips</strong></p><ul>{items}</ul>"
