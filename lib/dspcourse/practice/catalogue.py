"""The kinds of problem. Each unit's module in ``units`` is loaded when it is first needed."""

from __future__ import annotations

import difflib
import operator
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from dspcourse.practice.draws import Draw, Redraw
from dspcourse.practice.problems import Problem
from dspcourse.syllabus.outline import read_outline

MAX_DRAWS = 500
Maker = Callable[[Draw], Problem]


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    lessons: tuple[str, ...]  # the first teaches it; it is practised after each of them
    minutes: int  # that a prepared student needs in an exam
    make: Maker

    @property
    def unit(self) -> str:
        return self.name.partition("/")[0]


_KINDS: dict[str, Kind] = {}
outline = cache(read_outline)


def units() -> list[str]:
    return [unit.name for unit in outline().units]


def kind(name: str, *, lesson: str, minutes: int, also: str = "") -> Callable[[Maker], Maker]:
    """Make a function from a `Draw` to a `Problem` into the kind "UNIT/NAME".

    Its docstring's first line is the problem's title. `lesson` teaches it, and `also` is another
    lesson whose drill includes it. Defining a name again replaces the kind.
    """
    unit, _, short = name.partition("/")
    if not short:
        raise ValueError(f'a kind is named "UNIT/NAME", got {name!r}')
    _load(_one_of(unit, units(), "unit"))
    lessons = tuple(_one_of(n, [*outline().lessons], "lesson") for n in (lesson, also) if n)
    if not lessons or minutes < 1:
        raise ValueError(f"{name} needs a lesson, and minutes of 1 or more")

    def register(make: Maker) -> Maker:
        title = (make.__doc__ or short.replace("-", " ").capitalize()).strip().splitlines()[0]
        _KINDS[name] = Kind(name, title.removesuffix("."), lessons, minutes, make)
        return make

    return register


def _load(unit: str) -> ModuleType | None:
    """Import a unit's module, which registers its kinds. An instructor's own unit has none."""
    name = f"dspcourse.practice.units.{unit.replace('-', '_')}"
    return import_module(name) if find_spec(name) else None


def formulas(unit: str) -> dict[str, str]:
    """A unit's formula sheet: LaTeX by name."""
    return getattr(_load(_one_of(unit, units(), "unit")), "FORMULAS", {})


def _one_of(name: str, known: list[str], what: str) -> str:
    if name not in known:
        near = difflib.get_close_matches(str(name), known, 1)
        advice = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(known)}"
        raise ValueError(f"there is no {what} {name!r}; {advice}")
    return name


def kinds(unit: str | None = None) -> list[str]:
    """The names of one unit's kinds of problem, or of all, in the order taught.

    Examples
    --------
    >>> kinds("sampling")[:2]
    ['sampling/digital-frequency', 'sampling/alias']
    """
    if unit is None:
        return [name for each in units() for name in kinds(each)]
    _load(_one_of(unit, units(), "unit"))
    found = [entry for entry in _KINDS.values() if entry.unit == unit]
    return [entry.name for entry in sorted(found, key=lambda entry: entry.lessons[0])]


def find(name: str) -> Kind:
    if (unit := str(name).partition("/")[0]) in units():
        _load(unit)
    if name not in _KINDS:
        near = [known for known in kinds() if known.endswith(f"/{name}")]
        near += difflib.get_close_matches(str(name), kinds(), 1)
        advice = f"did you mean {near[0]!r}?" if near else "dsp.practice.kinds() lists them"
        raise ValueError(f"there is no kind of problem {name!r}; {advice}")
    return _KINDS[name]


def of_lesson(number: str) -> list[str]:
    return [name for name in kinds() if number in _KINDS[name].lessons]


def about(topic: str | int) -> list[str]:
    """The kinds of a unit or of a lesson, or one kind."""
    if topic in units():
        return kinds(str(topic))
    number = str(topic).partition("-")[0].zfill(3 if str(topic)[1:2].isalpha() else 2)
    if number in outline().lessons:
        return of_lesson(number)
    if "/" not in str(topic) and not any(name.endswith(f"/{topic}") for name in kinds()):
        _one_of(str(topic), [*units(), *outline().lessons], "unit or lesson")
    return [find(str(topic)).name]


def problem(kind: str, seed: int | None = None) -> Problem:
    """Draw a problem. The same kind and seed give the same problem on every machine.

    In a notebook it shows itself, with its hints and its solution folded away.

    Examples
    --------
    >>> p = problem("sampling/nyquist-rate", seed=1)
    >>> part = p.parts[0]
    >>> p.lesson, part.check(part.answer).right, part.check("2 +").message
    ('03', True, 'A number is missing at the end.')
    """
    entry = find(kind)
    try:
        seed = random.SystemRandom().randrange(10**6) if seed is None else operator.index(seed)
    except TypeError:
        raise TypeError(f"seed must be a whole number, got {seed!r}") from None
    draw = Draw(f"{kind}:{seed}")
    for _ in range(MAX_DRAWS):
        try:
            made = entry.make(draw)
            break
        except Redraw as redraw:
            reason = str(redraw)
    else:
        raise ValueError(f"{kind} found no usable numbers in {MAX_DRAWS} draws: {reason}")
    if not isinstance(made, Problem):
        raise TypeError(f"{kind} must return a Problem, got {type(made).__name__}")
    lesson = outline().lessons[entry.lessons[0]]
    made.kind, made.seed, made.title, made.minutes = kind, seed, entry.title, entry.minutes
    made.lesson = lesson.number
    made.link = f"[lesson {lesson.number}, {lesson.title}]({lesson.file})"
    return made
