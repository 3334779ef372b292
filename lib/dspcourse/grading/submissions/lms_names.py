"""What the names in a download say: who handed a file in, and when."""

import contextlib
import os
import re
from dataclasses import dataclass, replace
from datetime import datetime

SYSTEMS = ("canvas", "moodle", "blackboard", "brightspace")
ANONYMOUS = (
    "the download is from Canvas's anonymous grading, and Canvas imports no anonymous id. Turn "
    "anonymous grading off for the assignment, download it again, and grade that into a new --out"
)

_CANVAS = re.compile(
    r"(?:(?P<anon>(?:LATE_)?anon_[A-Za-z0-9]+)"
    r"|(?P<name>[^\sA-Z]*?)_(?P<late>LATE_|late_)?(?P<id>\d+))"
    r"_(?:(?P<attachment>[1-9]\d*)_(?P<file>.+)|(?P<entry>(?:text|link)\.html))"
)
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)")
_BLACKBOARD = re.compile(
    r"(?P<id>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<time>[^-]*?\d{4}[^-]*?)(?: - (?P<file>.*))?"
)
# Institutions set their own separators, so a name is split at its date where that can be read.
_MONTH, _CLOCK = r"[^\W\d_]{3,}\.?", r"\d{1,2}[:_.]?\d\d(?:\s*[AaPp]\.?[Mm]\.?)?"
_BRIGHTSPACE_BY_DATE = re.compile(
    r"(?P<id>\d+)-\d+ ?[-_] ?(?P<name>.+?) ?[-_] ?"
    rf"(?P<time>(?:(?:{_MONTH} \d{{1,2}}|\d{{1,2}}\.? {_MONTH}),? \d{{4}}|\d{{4}}-\d\d-\d\d)"
    rf"(?:,? {_CLOCK})?)(?: ?[-_] ?(?P<file>.*))?"
)
_LOGINS = (  # before a name, or after it
    re.compile(r"(?P<login>\S+?) - (?P<name>.+)"),
    re.compile(r"(?P<login>[^\W_]*\d{4}[^\W_]*)[-_ ]+(?P<name>.+)"),
    re.compile(r"(?P<name>.+?)[-_ (]+(?P<login>[^\W_]*\d{5}[^\W_]*)\)?"),
)
_TEAM = r"team|group|gruppe|grupp|groupe|grupo|gruppo|groep|[eé]quipe|equipo"
_NUMBERED = rf"{_TEAM}|lab|pair|table|section|project"  # words that a team's number follows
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
    login: str = ""  # a student number or username, which some Brightspace sites add
    other_id: str = ""  # Canvas: the id if the name is a group's that ends in a number
    misread_id: str = ""  # Canvas: that number, when it is known to be part of the name


def is_anonymous(lms_id: str) -> bool:
    """Whether an id is one of Canvas's anonymous grading."""
    return lms_id.startswith("anon_")


def may_be_team(name: str) -> bool:
    """Whether a name with spaces between its words looks like a team's. No test can be sure."""
    is_one_word = re.fullmatch(r"[A-Za-z]+\d*", name) and name != "Participant"
    return bool(is_one_word or re.search(rf"(?i)\b({_TEAM})(\b|\d)|\b({_NUMBERED}) ?\d", name))


def parse(entry: str) -> Origin | None:
    """Parse ``entry`` with the first LMS's pattern that fits it."""
    if found := _MOODLE.fullmatch(entry):
        return Origin("moodle", found["id"] or "", found["name"], found["file"])
    if found := _BRIGHTSPACE_BY_DATE.fullmatch(entry) or _BRIGHTSPACE.fullmatch(entry):
        time, name, login = _brightspace_time(found["time"]), found["name"], ""
        if who := next(filter(None, (pattern.fullmatch(name) for pattern in _LOGINS)), None):
            name, login = who["name"], who["login"]
        name, file = name.replace("_", " "), found["file"] or ""
        return Origin("brightspace", found["id"], name, file, time, login=login)
    if found := _BLACKBOARD.fullmatch(entry):
        with contextlib.suppress(ValueError):
            time, file = datetime.strptime(found["time"], "%Y-%m-%d-%H-%M-%S"), found["file"]
            return Origin("blackboard", found["id"], "", file or "", time, is_receipt=not file)
    if found := _CANVAS.fullmatch(entry):
        origin = Origin(
            "canvas",
            found["id"] or found["anon"].removeprefix("LATE_"),
            found["name"] or "",
            found["file"] or found["entry"],
            attachment=int(found["attachment"] or 0),
            late=bool(found["late"]) or entry.startswith("LATE_"),
        )
        return _with_group_number(origin) if found["id"] and not found["late"] else origin
    return None


def _with_group_number(origin: Origin) -> Origin:
    """``team_1_11_501_a`` is from user 11 of team_1, but ``doejo_11_501_2026_a`` from user 11."""
    if not (third := re.match(r"([1-9]\d*)_.", origin.file)):
        return origin
    either = replace(origin, other_id=str(origin.attachment))
    if len(origin.id) > 3:
        return origin
    if origin.id.startswith("0") or re.fullmatch(rf"(.+_)?({_NUMBERED})", origin.name):
        return _as_group(either)
    return either if int(third[1]) > origin.attachment else origin  # files outnumber users


def _as_group(origin: Origin) -> Origin:
    attachment, file = origin.file.split("_", 1)
    name = f"{origin.name}_{origin.id}"
    return Origin(
        "canvas", origin.other_id, name, file, attachment=int(attachment), misread_id=origin.id
    )


def _brightspace_time(text: str) -> datetime | None:
    """``Mar 5, 2026 105 PM`` is five past one."""
    if iso := re.match(r"(\d{4})-(0[1-9]|1[0-2])-(\d\d)", text):
        text = f"{_MONTHS[int(iso[2]) - 1]} {iso[3]} {iso[1]}{text[iso.end() :]}"
    clock = r"(\d{1,2})[:_.]?(\d\d)\s*(?:([AaPp])\.?[Mm]\.?)?"
    found = re.fullmatch(rf"(.+) (\d{{4}}),? {clock}", text.strip())
    if not found:
        return None
    date, year, hour, minute, half = found.groups()
    day = re.search(r"\d+", date)
    month = next((n for n, name in enumerate(_MONTHS, 1) if name in date.lower()), 0)
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    with contextlib.suppress(ValueError):
        return datetime(int(year), month, int(day[0]) if day else 0, hours, int(minute))
    return None


def parse_all(entries: set[str], receipts: dict[str, str]) -> dict[str, Origin]:
    """The entries that an LMS named. Some names can be parsed only by comparing them all."""
    origins = {entry: origin for entry in entries if (origin := parse(entry))}

    # One user has one name: two names with one number are groups, such as red_1 and blue_1.
    names: dict[str, set[str]] = {}
    for origin in origins.values():
        names.setdefault(origin.id, set()).add(origin.name)
    for entry, origin in origins.items():
        if origin.other_id and len(names[origin.id]) > 1:
            origins[entry] = _as_group(origin)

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
