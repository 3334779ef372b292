"""Read ``course/outline.toml``, whose first lines explain its keys."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path


@dataclass(frozen=True)
class Lesson:
    file: str
    title: str
    minutes: int
    builds_on: dict[str, str] = field(default_factory=dict)
    preview: str = ""
    exercises: list[int] = field(default_factory=list)
    note: str = ""

    @property
    def number(self) -> str:
        return self.file.partition("-")[0]


@dataclass(frozen=True)
class Unit:
    name: str
    title: str
    label: str
    hours: float  # or 0 if they are not known
    lessons: list[Lesson]


@dataclass(frozen=True)
class Plan:
    title: str
    weeks: list[list[str]]  # the numbers of each week's lessons
    note: str = ""


@dataclass(frozen=True)
class Outline:
    introduction: Lesson
    units: list[Unit]
    plans: list[Plan]
    to_come: list[str] = field(default_factory=list)  # titles of units not yet handed out

    @property
    def lessons(self) -> dict[str, Lesson]:
        """Every lesson by its number, in the order taught."""
        taught = [self.introduction, *(lesson for unit in self.units for lesson in unit.lessons)]
        return {lesson.number: lesson for lesson in taught}

    def unit_of(self, number: str) -> Unit | None:
        return next((u for u in self.units if any(l.number == number for l in u.lessons)), None)

    def too_early(self, numbers: Iterable[str]) -> list[tuple[str, str]]:
        """Pairs of a lesson and one that it builds on, but that this order has not taught yet."""
        order, lessons = list(numbers), self.lessons
        pairs = [(i, n, needed) for i, n in enumerate(order) for needed in lessons[n].builds_on]
        return [(n, needed) for i, n, needed in pairs if needed not in order[:i]]


def material() -> Path:
    """The folder that holds ``course/`` and ``assignments/``: in the wheel, or the checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "material" if (package / "material").is_dir() else package.parents[1]


def lessons_root(course: Path) -> Path:
    """The folder whose ``course/`` an instructor teaches from: their own, or the installed one."""
    return course if (course / "course" / "outline.toml").is_file() else material()


def units_in(folder: Path) -> list[str]:
    """The names of the subfolders UNIT of ``folder`` that hold UNIT.ipynb."""
    return sorted(p.stem for p in folder.glob("*/*.ipynb") if p.stem == p.parent.name)


def read_outline(root: Path | None = None) -> Outline:
    """The outline in ``root/course``; by default, that of the installed course."""
    path = (root or material()) / "course" / "outline.toml"
    try:
        data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        if data["format"] != 1:
            raise ValueError(f"its format is {data['format']}; install a newer dspcourse")
        for unit in data["units"]:
            unit["lessons"] = [Lesson(**lesson) for lesson in unit["lessons"]]
        units = [Unit(**unit) for unit in data["units"]]
        outline = Outline(Lesson(**data["introduction"]), units, [Plan(**p) for p in data["plans"]])
        for order in [outline.lessons, *(chain(*plan.weeks) for plan in outline.plans)]:
            for number, needed in outline.too_early(order):
                raise ValueError(f"lesson {number} builds on {needed}, which is not before it")
    except KeyError as error:
        raise ValueError(f"{path}: {error} is missing") from None
    except (TypeError, ValueError) as error:
        raise ValueError(f"{path}: {error}") from None
    return outline
