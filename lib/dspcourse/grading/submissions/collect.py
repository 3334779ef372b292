"""Sort a download into students, and find each one's notebook."""

import contextlib
import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, tzinfo
from pathlib import PurePosixPath

import dateutil.parser
import dateutil.tz

from dspcourse.grading import files
from dspcourse.grading.errors import OtherAssignment, Unreadable
from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.notebook.read import read_cells
from dspcourse.grading.notebook.rebuild import is_untouched, rebuild
from dspcourse.grading.submissions import lms_names
from dspcourse.grading.submissions.archive import Member, inner_members
from dspcourse.grading.submissions.lms_names import Origin

_NOT_STUDENTS = re.compile(r"(?i)(readme(\..*)?|index\.html|.*\.(csv|tsv|xlsx?|db))")
_NO_FILE = "no file was handed in"
_WRONG_DOWNLOAD = 5  # students
_MOST_CANDIDATES = 200  # some students hand in their whole course folder


@dataclass
class Handin:
    """One student's latest attempt."""

    student: str
    origin: Origin
    members: list[Member]  # named as the student named them
    time: datetime | None = None  # UTC
    remarks: list[str] = field(default_factory=list)
    plain_ids: list[str] = field(default_factory=list)  # if its names were read as no LMS's


@dataclass(frozen=True)
class Choice:
    """The file to grade, or why there is none."""

    name: str = ""
    data: bytes = b""
    problem: str = ""
    remark: str = ""


def safe_id(text: str) -> str:
    """``text`` as a folder name on any system. Different texts stay different."""
    safe = re.sub(r'[\x00-\x1f<>:"/\\|?*\[\]]', "_", text).strip(". ")
    safe = safe.encode()[:100].decode(errors="ignore")
    return text if safe == text != "" else f"{safe}-{hashlib.sha256(text.encode()).hexdigest()[:6]}"


def student_id(name: str, number: str) -> str:
    """The id for a student whom an LMS identifies by number. The name makes it readable."""
    return safe_id("_".join(re.findall(r"[\w-]+", name) + [number] * bool(number)))


def collect(
    members: list[Member],
    unit: str,
    other_units: set[str],
    zone: tzinfo,
    is_zip: bool,
    warn: Callable[[str], None],
) -> list[Handin]:
    """Group the files by student. ``zone`` is that of the times in their names."""
    members = _unwrapped(members, unit, is_zip)
    members = _without_other_assignments(members, unit, other_units)
    entries = {member.path.parts[0] for member in members}
    receipts = {
        entry: _text(member)
        for member in members
        if (origin := lms_names.parse(entry := member.path.parts[0])) and origin.is_receipt
    }
    ignored = {
        entry for entry in entries if _NOT_STUDENTS.fullmatch(entry) and not lms_names.parse(entry)
    }
    origins = lms_names.parse_all(entries - ignored, receipts)

    groups: dict[tuple[str, str], list[tuple[Origin, Member]]] = {}
    plain_ids: dict[Origin, str] = {}
    for member in members:
        entry, *rest = member.path.parts
        if entry in ignored and not rest:
            if entry != "index.html":
                warn(f"Left out {entry}: it is not a student's submission.")
            continue
        plain = entry if rest else _stem(entry)
        origin = origins.get(entry) or Origin("", plain)
        plain_ids[origin] = safe_id(plain)
        inner = PurePosixPath(*rest) if rest else PurePosixPath(origin.file or entry)
        groups.setdefault((origin.system, origin.id), []).append(
            (origin, replace(member, path=inner))
        )

    handins: dict[str, Handin] = {}
    for group in groups.values():
        handin = _latest(group, zone)
        latest_first = sorted(group, key=lambda pair: pair[0].time or datetime.min, reverse=True)
        handin.plain_ids = [plain_ids[origin] for origin, _ in latest_first if origin.system]
        if handin.student in handins:  # an LMS's file, and one put beside it by hand
            handins[handin.student].members += handin.members
        else:
            handins[handin.student] = handin
    if any(o.system == "canvas" and lms_names.is_anonymous(o.id) for o in origins.values()):
        warn(f"These scores cannot be exported: {lms_names.ANONYMOUS}.")
    return sorted(handins.values(), key=lambda handin: handin.student)


def _stem(name: str) -> str:
    return re.sub(r"(?i)(\.ipynb)+(\.\w+)?$|\.[a-z]\w{0,4}$", "", name)


def _text(member: Member) -> str:
    with contextlib.suppress(Unreadable):
        return files.decode(member.read()[:4000])
    return ""


def _is_notebook(member: Member) -> bool:
    """Judged by name. Colab prints to ``x.ipynb - Colab.pdf``, which is not a notebook."""
    return bool(re.search(r"(?i)\.ipynb( ?\(\d+\))?(\.txt|\.json)?$", member.path.name))


def _without_other_assignments(members: list[Member], unit: str, others: set[str]) -> list[Member]:
    """In nbgrader's layout, STUDENT/UNIT/, a student's other assignments lie alongside."""
    nested = [
        m.path for m in members if len(m.path.parts) > 2 and not lms_names.parse(m.path.parts[0])
    ]
    if not any(path.parts[1] == unit for path in nested):
        return members
    foreign = {p.parts[:2] for p in nested if p.parts[1] in others or p.name == "timestamp.txt"}
    foreign -= {p.parts[:2] for p in nested if unit in (p.parts[1], _stem(p.name))}
    return [member for member in members if member.path.parts[:2] not in foreign]


def _unwrapped(members: list[Member], unit: str, is_zip: bool) -> list[Member]:
    """The members, with the outer folders that hold the whole class taken off their paths."""
    if any(m.path.parts[0] == "submitted" and m.path.parts[2:3] == (unit,) for m in members):
        members = [m for m in members if m.path.parts[0] == "submitted"]
    tops = {member.path.parts[0] for member in members}
    if len(tops) != 1 or any(len(member.path.parts) == 1 for member in members):
        return members
    (top,) = tops
    inner = [replace(member, path=member.path.relative_to(top)) for member in members]
    children = {_stem(member.path.parts[0]) for member in inner if _is_notebook(member)}
    is_class = (
        top.lower() in ("submitted", "submissions")
        or any(lms_names.parse(member.path.parts[0]) for member in inner)
        or (is_zip and len(children) > 1 and unit not in children)
    )
    return _unwrapped(inner, unit, is_zip) if is_class and not lms_names.parse(top) else members


def _latest(group: list[tuple[Origin, Member]], zone: tzinfo) -> Handin:
    remarks = []
    times = {origin.time for origin, _ in group}
    if len(times) > 1 and None not in times:
        latest = max(time for time in times if time)
        group = [(origin, member) for origin, member in group if origin.time == latest]
        remarks.append(f"the latest of {len(times)} attempts")
    # Canvas's zip holds only the latest attempt, so all of a student's files came together.
    group.sort(key=lambda pair: (not pair[0].other_id, pair[0].attachment), reverse=True)
    origin = group[0][0]
    if origin.system == "brightspace" and None in times:
        remarks.append("its name holds no time that could be read, so lateness is unknown")
    if origin.late:
        remarks.append("Canvas marks it late")

    time = origin.time.replace(tzinfo=zone) if origin.time else None
    members = []
    for source, member in group:
        if member.path.name == "timestamp.txt" and not origin.system:
            time = _stamp(_text(member), remarks)
        elif not source.is_receipt:
            members.append(member)
    by_number = origin.system not in ("", "blackboard")
    student = student_id(origin.name, origin.id) if by_number else safe_id(origin.id)
    utc = time.astimezone(UTC).replace(tzinfo=None) if time else None
    return Handin(student, origin, members, utc, remarks)


def _stamp(text: str, remarks: list[str]) -> datetime | None:
    def zone(name: str | None, offset: int | None) -> tzinfo | int | None:
        return dateutil.tz.gettz(name) if name and offset is None else offset

    try:
        time = dateutil.parser.parse(text, tzinfos=zone)
        return (time if time.tzinfo else time.replace(tzinfo=UTC)).astimezone(UTC)
    except (ValueError, OverflowError):
        remarks.append("timestamp.txt holds no time, so lateness is unknown")
        return None


def choose(handin: Handin, assignment: Assignment) -> Choice:
    """The one file that is the student's work. Between two that differ, a person must choose."""
    members = handin.members
    if not members:
        return Choice(problem=_NO_FILE)
    if len(members) == 1 and members[0].path.suffix.lower() != ".zip":
        try:
            return Choice(members[0].path.name, members[0].read())
        except Unreadable as problem:
            return Choice(problem=f"{members[0].path} {problem}")

    found = _Found()
    _classify(members, assignment, found)
    if len(found.worked) > 1:
        first, second = found.worked.values()
        return Choice(problem=f"{first.name} and {second.name} differ: which one counts?")
    if found.broken or not (found.worked or found.blank):
        return Choice(problem="; ".join((found.broken + found.other)[:3]) or _NO_FILE)
    choice = [*found.worked.values(), *found.blank][0]
    if handin.origin.system == "canvas" and (count := sum(map(_is_notebook, members))) > 1:
        return replace(choice, remark=f"graded {choice.name}, of {count} notebooks")
    return choice


@dataclass
class _Found:
    worked: dict[tuple[str, ...], Choice] = field(default_factory=dict)  # by their code
    blank: list[Choice] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)  # meant as notebooks
    other: list[str] = field(default_factory=list)
    has_other_assignment: bool = False


def _classify(members: list[Member], assignment: Assignment, found: _Found) -> None:
    for member in _candidates(members, found.broken):
        cells = None
        try:
            data = member.read()
            cells, _ = read_cells(data)
            steps, _ = rebuild(cells, assignment)
        except Unreadable as problem:
            is_broken = cells is None and _is_notebook(member)
            (found.broken if is_broken else found.other).append(f"{member.path} {problem}")
            found.has_other_assignment |= isinstance(problem, OtherAssignment)
            continue
        choice = Choice(str(member.path), data)
        if is_untouched(steps):
            found.blank[:] = found.blank or [choice]
        else:
            found.worked.setdefault(tuple(step.source for step in steps), choice)
        if len(found.worked) > 1:
            return


def is_another_assignments(handins: list[Handin], assignment: Assignment) -> bool:
    """Whether this is clearly the wrong download: many notebooks, and not one of this unit."""
    others = 0
    for handin in handins:
        found = _Found()
        with contextlib.suppress(Exception):  # that student's row will say what is wrong
            _classify(handin.members, assignment, found)
        if found.worked or found.blank:
            return False
        others += found.has_other_assignment
    return others >= _WRONG_DOWNLOAD


def _candidates(members: list[Member], broken: list[str]) -> list[Member]:
    """The files, with those inside zips; notebooks by name come first."""
    found = []
    for member in members:
        if member.path.suffix.lower() != ".zip":
            found.append(member)
            continue
        try:
            found += [replace(m, path=member.path / m.path) for m in inner_members(member)]
        except Unreadable as problem:
            broken.append(f"{member.path} {problem}")
    if sum(map(_is_notebook, found)) > _MOST_CANDIDATES:
        broken.append(f"there are more than {_MOST_CANDIDATES} notebooks")
    return sorted(found, key=lambda member: not _is_notebook(member))[:_MOST_CANDIDATES]
