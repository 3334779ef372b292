"""Read ``edition.toml``: an instructor's own choice of units, dates and rules."""

import difflib
import hashlib
import hmac
import math
import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from functools import cache
from pathlib import Path
from typing import Any, NoReturn
from zoneinfo import ZoneInfo, available_timezones

from dspcourse.syllabus.outline import lessons_root, read_outline, units_in

FILE_NAME = "edition.toml"
FORMAT = 1
SHORTEST_SECRET = 16
TITLE = "Digital Signal Processing"
# For each table, its keys: the types allowed, and an example of the value.
_KEYS: dict[str, dict[str, tuple[tuple[type, ...], str]]] = {
    "": {
        "format": ((int,), "1"),
        "title": ((str,), f'"{TITLE}"'),
        "secret": ((str,), '"the text that dspcourse init drew"'),
        "variants": ((bool,), "true"),
        "confirm_answers": ((bool,), "true"),
        "timezone": ((str,), '"Europe/Paris"'),
        "late": ((dict,), "{ percent_per_day = 10 }"),
        "units": ((list,), '[{ name = "signals" }]'),
    },
    "late": {"percent_per_day": ((int, float), "10")},
    "units": {
        "name": ((str,), '"signals"'),
        "due": ((datetime, date), "2027-02-05T23:59:00"),
        "weight": ((int, float), "1"),
        "lessons": ((list,), '["03", "04"]'),
    },
}


class BadEdition(ValueError):
    """The message is one line that gives the file, the line, the key and the fix."""


@dataclass(frozen=True)
class EditionUnit:
    name: str
    due: datetime | None = None  # with its time zone
    weight: float = 1
    lessons: tuple[str, ...] | None = None  # their numbers; by default, the outline's


@dataclass(frozen=True, repr=False)  # a repr would show the secret in tracebacks
class Edition:
    title: str
    secret: str
    variants: bool
    confirm_answers: bool
    timezone: str  # or "" if the file names none, in which case its times are in UTC
    percent_per_day: float
    units: dict[str, EditionUnit]  # in the order taught

    def derive(self, purpose: str) -> str:
        """Hexadecimal digits that depend on the secret and on `purpose`, and reveal neither."""
        return hmac.new(self.secret.encode(), purpose.encode(), hashlib.sha256).hexdigest()

    @property
    def tag(self) -> str:
        """A short public name, with which this edition's variant codes begin."""
        return self.derive("tag")[:4]


def read_edition(course: Path) -> Edition | None:
    """The edition in the folder that holds ``solutions/``, if there is one."""
    path = course / FILE_NAME
    if not path.exists():
        return None
    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise BadEdition(
            f"{path}, line {line}: this is not UTF-8; save the file as UTF-8"
        ) from None
    return _Reader(path, text).edition(units_in(course / "solutions"))


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        self.path, self.lines = path, re.split(r"\r\n|\r|\n", text.rstrip())
        self.listed: set[str] = set()  # the lessons that the units so far name

    def edition(self, known_units: list[str]) -> Edition:
        top = self.parsed()
        if isinstance(top.get("format"), int) and top["format"] > FORMAT:
            self.refuse("", "format", "is newer than this dspcourse; update dspcourse")
        self.check_keys(top, "")
        late = self.check_keys(top.get("late", {}), "late")
        if len(top.get("secret", "")) < SHORTEST_SECRET:
            fix = "restore it, or run `dspcourse init` in an empty folder and copy the new one"
            self.refuse("", "secret", f"must have {SHORTEST_SECRET} or more characters; {fix}")
        zone = top.get("timezone", "")
        if zone and zone not in (zones := _time_zones()):
            self.refuse("", "timezone", f"{zone!r} is unknown; {_advice(zone, zones)}")
        if not 0 <= (percent := late.get("percent_per_day", 0)) <= 100:
            self.refuse("late", "percent_per_day", "must be from 0 to 100")
        units: dict[str, EditionUnit] = {}
        for index, entry in enumerate(top.get("units", [])):
            unit = self.unit(entry, index, known_units, zone)
            if unit.name in units:
                self.refuse("units", "name", f"{unit.name!r} is listed twice; remove one", index)
            units[unit.name] = unit
        if not units:
            self.refuse("", "units", 'is missing; add [[units]] and, below it, name = "signals"')
        title = " ".join(top.get("title", TITLE).split())
        if not 0 < len(title) <= 200 or re.search(r"[\0-\x1f\x7f-\x9f]", title):
            self.refuse("", "title", f'must be 1 to 200 printable characters, as in "{TITLE}"')
        switches = top.get("variants", True), top.get("confirm_answers", True)
        return Edition(title, top["secret"], *switches, zone, percent, units)

    def unit(self, entry: Any, index: int, known: list[str], zone: str) -> EditionUnit:
        if not isinstance(entry, dict):
            self.refuse("", "units", 'must be tables: [[units]] and, below it, name = "signals"')
        name = self.check_keys(entry, "units", index).get("name", "")
        if name not in known:
            problem = f"{name!r} is not in solutions/" if name else "is missing"
            fix = _advice(name, known) if known else "keep this file beside the course's solutions/"
            self.refuse("units", "name", f"{problem}; {fix}", index)
        if not 0 <= (weight := entry.get("weight", 1)) < math.inf:
            self.refuse("units", "weight", "must be 0 or more", index)
        due = entry.get("due")
        if due and not isinstance(due, datetime):
            due = datetime.combine(due, time(23, 59, 59))
        if due and not due.tzinfo:
            due = due.replace(tzinfo=UTC if zone in ("", "UTC") else ZoneInfo(zone))
        lessons = self.lessons(entry["lessons"], index) if "lessons" in entry else None
        return EditionUnit(name, due, weight, lessons)

    def lessons(self, values: list[Any], index: int) -> tuple[str, ...]:
        try:
            first, *known = read_outline(lessons_root(self.path.parent)).lessons
        except ValueError as error:
            raise BadEdition(str(error)) from None
        numbers = tuple(str(value).zfill(2) for value in values)
        for number in numbers:
            if number == first:
                problem = "which always comes first; remove it"
            elif number not in known:
                problem = f"which is no lesson; choose from {', '.join(known)}"
            elif number in self.listed:
                problem = "which is listed twice; remove one"
            else:
                self.listed.add(number)
                continue
            self.refuse("units", "lessons", f"has {number!r}, {problem}", index)
        return numbers

    def parsed(self) -> dict[str, Any]:
        try:
            return tomllib.loads("\n".join(self.lines))
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            number = int(place[1]) if place else len(self.lines)
            if "array" in str(error):  # it is noticed lines later
                opened = (
                    n for n in range(number, 0, -1) if re.search(r"=\s*\[", self.lines[n - 1])
                )
                number = next(opened, number)
            key = re.split(r"\W", self.lines[number - 1].strip())[0]
            examples = {k: example for keys in _KEYS.values() for k, (_, example) in keys.items()}
            reason = str(error).partition(" (at ")[0].lower()
            if key not in examples:
                fix = f"{reason}; a line is a comment, [late], [[units]] or key = value"
            elif "\N{NO-BREAK SPACE}" in self.lines[number - 1].partition("#")[0]:
                fix = f"{key} has a no-break space, as from a web page; type the line again"
            elif key == "name" and "overwrite" in reason:
                fix = "name is given twice; begin each unit with a line [[units]]"
            else:
                fix = f"{key}: {reason}; write it once, as in {key} = {examples[key]}"
            raise BadEdition(f"{self.path}, line {number}: {fix}") from None

    def check_keys(self, values: dict[str, Any], table: str, index: int = 0) -> dict[str, Any]:
        for key, value in values.items():
            if key not in _KEYS[table]:
                places = {"": "above [late] and [[units]]", "late": "below [late]"}
                homes = [places.get(t, "below a [[units]]") for t in _KEYS if key in _KEYS[t]]
                fix = f"move it {homes[0]}" if homes else _advice(key, _KEYS[table])
                self.refuse(table, key, f"is not a key here; {fix}", index)
            types, example = _KEYS[table][key]
            if type(value) not in types:
                tables = {"late": "[late]", "units": "[[units]]"}
                fix = tables.get(key) or f"{key} = {example}"
                self.refuse(table, key, f"has the wrong kind of value; write {fix}", index)
        return values

    def refuse(self, table: str, key: str, problem: str, index: int = 0) -> NoReturn:
        """Name the line of the key in the `index`th table of that name, or else the table's own."""
        heading = re.compile(rf"\s*\[+\s*{table}\s*\]|\s*{table}\s*[=.]")
        starts = [n for n, line in enumerate(self.lines) if table and heading.match(line)] or [0]
        first, end = [*starts[min(index, len(starts) - 1) :], len(self.lines)][:2]
        pattern = re.compile(rf"""\s*\[*\s*["']?{re.escape(key)}["']?\s*[=\].]""")
        number = next((n for n in range(first, end) if pattern.match(self.lines[n])), first)
        raise BadEdition(f"{self.path}, line {number + 1}: {key} {problem}")


@cache
def _time_zones() -> set[str]:
    """Listing them reads hundreds of files, and one command reads the edition many times."""
    return available_timezones() | {"UTC"}


def _advice(word: str, known: Collection[str]) -> str:
    cities = sorted(name for name in known if name.endswith(f"/{word.title().replace(' ', '_')}"))
    if near := cities or difflib.get_close_matches(word, known, 1):
        return f"did you mean {near[0]}?"
    return f"choose from {', '.join(known)}" if len(known) < 30 else 'write one like "Europe/Paris"'
