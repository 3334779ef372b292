"""Draw the versions of a unit's exercises with an edition's secret."""

import hashlib
import re
import runpy
import traceback
from dataclasses import dataclass
from pathlib import Path

from dspcourse.grading.errors import BadCall
from dspcourse.practice.draws import Draw, Redraw
from dspcourse.syllabus.edition import Edition
from dspcourse.variants import Varying, Version

MAX_DRAWS = 5000


@dataclass(frozen=True)
class Drawn:
    version: Version
    label: str  # a public name for its mystery signals
    draws: list[int]  # every number that its function drew


class _Recorded(Draw):
    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.draws: list[int] = []

    def integer(self, low: int, high: int) -> int:
        self.draws.append(super().integer(low, high))
        return self.draws[-1]


def generators_path(unit: str, course: Path) -> Path:
    return course / "solutions" / "variants" / f"{unit.replace('-', '_')}.py"


def read_generators(unit: str, course: Path) -> dict[str, Varying]:
    """The functions in ``solutions/variants/UNIT.py``, by exercise; none if there is no file."""
    if not (path := generators_path(unit, course)).is_file():
        return {}
    try:
        names = runpy.run_path(str(path))
    except Exception as error:
        raise failure(path, error) from None
    return {value.exercise: value for value in names.values() if isinstance(value, Varying)}


def failure(path: Path, error: Exception) -> BadCall:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
    line = f", line {frames[-1].lineno}" if frames else ""
    return BadCall(f"{path}{line}: {type(error).__name__}: {error}")


def draw_versions(unit: str, varying: Varying, edition: Edition) -> list[Drawn]:
    """The first different versions that the secret gives. No other exercise affects them."""
    found: dict[str, Drawn] = {}
    for attempt in range(MAX_DRAWS):
        name = f"{unit}/{varying.exercise}/{attempt}"
        draw = _Recorded(edition.derive(f"draw/{name}"))
        try:
            version = varying.make(draw)
        except Redraw:
            continue
        answers = {what: answer.value for what, answer in version.answers.items()}
        key = repr((version.changes, version.changes_in, answers))
        found.setdefault(key, Drawn(version, edition.derive(f"label/{name}")[:8], draw.draws))
        if len(found) == varying.count:
            return list(found.values())
    raise ValueError(
        f"{varying.exercise} has {len(found)} different versions, not {varying.count}; "
        "draw from more values, or give @varies a lower count"
    )


def numbers_digest(drawn: list[Drawn], tasks: list[set[str]], edition: Edition) -> str:
    """Changes if a student's numbers would, and not when a task is reworded or a test corrected.

    `tasks` holds, for each version, the text that it puts into the task.
    """
    numbers = [sorted(set(re.findall(r"\d+", " ".join(texts)))) for texts in tasks]
    summary = repr(([d.draws for d in drawn], numbers)).encode()
    return edition.derive(hashlib.sha256(summary).hexdigest())[:16]
