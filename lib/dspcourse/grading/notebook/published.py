"""``edition.lock``: what has been handed out, so that nobody's numbers change afterwards."""

import json
from pathlib import Path
from typing import Any

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.source import Source, read_source
from dspcourse.grading.settings import edition_of, require_unit, units

FILE_NAME = "edition.lock"
FORMAT = 1


def load_source(unit: str, course: Path) -> Source:
    """A unit as the course's edition has it. Refuses numbers other than those handed out."""
    require_unit(unit, units(course))
    source = read_source(unit, course, edition_of(course))
    if (entry := _entries(course).get(unit)) is None:
        return source
    before, now = entry["numbers"], source.numbers
    if different := sorted(e for e in before.keys() | now.keys() if before.get(e) != now.get(e)):
        if not source.pool.tag:
            cause = "edition.toml is missing"
        elif entry["tag"] != source.pool.tag:
            cause = "the secret in edition.toml has changed"
        elif not (before and now):
            cause = "`variants` in edition.toml has changed"
        else:
            cause = f"solutions/variants/ now draws other numbers for {', '.join(different)}"
        raise BadCall(
            f"{unit} has been published, but {cause}, so students' notebooks would no longer fit. "
            f"Undo that, or delete {unit} from {course / FILE_NAME} if nobody has started it"
        )
    return source


def is_proved(source: Source) -> bool:
    """Whether this very source passed its proof when it was last published."""
    entry = _entries(source.course).get(source.pool.unit, {})
    return entry.get("proved") == source.proof_digest


def record(sources: list[Source]) -> None:
    """Note that these units, of one course, are proved and handed out."""
    entries = _entries(course := sources[0].course)
    for s in sources:
        entries[s.pool.unit] = {"tag": s.pool.tag, "numbers": s.numbers, "proved": s.proof_digest}
    files.write(
        course / FILE_NAME, json.dumps({"format": FORMAT, "units": entries}, indent=1) + "\n"
    )


def _entries(course: Path) -> dict[str, dict[str, Any]]:
    if not (path := course / FILE_NAME).exists():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise BadCall(f"{path} was written by a later dspcourse: upgrade this one")
        return {
            u: e | {"tag": e["tag"], "numbers": {**e["numbers"]}}
            for u, e in stored["units"].items()
        }
    except (ValueError, KeyError, TypeError, AttributeError):
        raise BadCall(f"{path} is damaged: restore it, or delete it and publish again") from None
