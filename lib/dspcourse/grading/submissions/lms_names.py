"""What the names in a download say: who handed a file in, and when."""

import contextlib
import os
import re
from dataclasses import dataclass, replace
from datetime import datetime

SYSTEMS = ("canvas", "moodle", "blackboard", "brightspace")

_CANVAS = re.compile(
    r"(?:(?P<anon>(?:LATE_)?anon_[A-Za-z0-9]+)"
    r"|(?P<name>[^\sA-Z]*?)_(?P<late>LATE_|late_)?(?P<id>\d+))"
    r"_(?:(?P<attachment>[1-9]\d*)_(?P<file>.+)|(?P<entry>(?:text|link)\.html))"
)
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
_BLACKBOARD = re.compile(
    r"(?P<id>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<time>[^-]*?\d{4}[^-]*?)(?: - (?P<file>.*))?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


@dataclass(frozen=True)
class Origin:
    """What the name of one file or folder at the top of a download says."""

    system: str  # one of SYSTEMS, or "" for a plain folder
    id: str  # the system's
    name: str = ""
    file: str = ""  # the name that the student gave it
    time: datetime | None = None  # in the zone of the LMS
    attachment: int = 0  # Canvas gives no time, but counts uploads
    late: bool = False
    is_receipt: bool = False


def parse(entry: str) -> Origin | None:
    """Parse ``entry`` with the first LMS's pattern that fits it."""
    if found := _MOODLE.fullmatch(entry):
        return Origin("moodle", found["id"], found["name"], found["file"])
    if found := _BRIGHTSPACE.fullmatch(entry):
        time = _brightspace_time(found["time"])
        return Origin("brightspace", found["id"], found["name"], found["file"] or "", time)
    if found := _BLACKBOARD.fullmatch(entry):
        with contextlib.suppress(ValueError):
            time, file = datetime.strptime(found["time"], "%Y-%m-%d-%H-%M-%S"), found["file"]
            return Origin("blackboard", found["id"], "", file or "", time, is_receipt=not file)
    if found := _CANVAS.fullmatch(entry):
        return Origin(
            "canvas",
            found["id"] or found["anon"].removeprefix("LATE_"),
            found["name"] or "",
            found["file"] or found["entry"],
            attachment=int(found["attachment"] or 0),
            late=bool(found["late"]) or entry.startswith("LATE_"),
        )
    return None


def _brightspace_time(text: str) -> datetime | None:
    """``Mar 5, 2026 105 PM`` is five past one."""
    found = re.fullmatch(r"(.+) (\d{4}) (\d{1,2})[:_.]?(\d\d)\s*([AaPp][Mm])?", text.strip())
    if not found:
        return None
    date, year, hour, minute, half = found.groups()
    day = re.search(r"\d+", date)
    month = next((n for n, name in enumerate(_MONTHS, 1) if name in date.lower()), 0)
    hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
    with contextlib.suppress(ValueError):
        return datetime(int(year), month, int(day[0]) if day else 0, hours, int(minute))
    return None


def parse_all(entries: set[str], receipts: dict[str, str]) -> dict[str, Origin]:
    """The entries that an LMS named. Some names can be parsed only by comparing them all."""
    origins = {entry: origin for entry in entries if (origin := parse(entry))}

    # Canvas's pattern is loose enough for a plain name like ann_2026_11_final.ipynb.
    canvas = {entry: o for entry, o in origins.items() if o.system == "canvas"}
    people = {(o.id, o.name) for o in canvas.values()}
    if 2 * len(canvas) < len(entries) or len(people) > len({id_ for id_, _ in people}):
        origins = {entry: o for entry, o in origins.items() if entry not in canvas}

    # Blackboard writes TITLE_USERNAME, and either may hold underscores.
    blackboard = {entry: o for entry, o in origins.items() if o.system == "blackboard"}
    title = os.path.commonprefix([o.id for o in blackboard.values()])  # noqa: RUF071 - no paths
    start, signed = title.rfind("_") + 1, {}
    for entry, text in receipts.items():
        found = re.search(r"(?m)^[^:\n]*:[ \t]*(.*?) ?\(([^()\n]+)\)\s*$", text)
        if found and origins[entry].id.endswith(f"_{found[2]}"):
            signed[origins[entry].id] = found[1]
            start = min(start, len(origins[entry].id) - len(found[2]))
    for entry, origin in blackboard.items():
        origins[entry] = replace(origin, id=origin.id[start:], name=signed.get(origin.id, ""))
    return origins
