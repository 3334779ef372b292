"""Who is in the class, and which submission is whose. Only certain matches are made."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dspcourse.grading.errors import BadCall, Unreadable
from dspcourse.grading.records.spreadsheet import Table, heading, read_table
from dspcourse.grading.records.store import Record
from dspcourse.grading.submissions.collect import safe_id, student_id

OVERRIDE = "dspcourse"  # a column in which the instructor settles whose row it is
_LOGINS = ("username", "sisloginid", "loginid", "login", "netid", "user")
_EMAILS = ("email", "emailaddress", "mail")
_IDS = (
    *(OVERRIDE, *_LOGINS, "student", "studentid", "id", "studentnumber", "idnumber"),
    *("orgdefinedid", "sisuserid", "userid", "identifier", *_EMAILS),
)
_FULL_NAMES = ("fullname", "name", "studentname")
_NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")
# The columns that hold the id which each system puts in its file names.
_LMS_COLUMNS = {
    "canvas": ("id",),
    "moodle": ("identifier",),
    "blackboard": (*_LOGINS, "student", "id", "studentid"),
    "brightspace": (),
}


@dataclass(eq=False)
class Person:
    """One student of the roster."""

    ids: dict[str, str]  # by heading
    name: str
    rows: list[int]  # of the table; an export can list somebody twice
    student: str = ""  # whose submission is theirs
    unsure: bool = False  # some submission may be theirs


@dataclass
class Roster:
    table: Table
    people: list[Person]
    unsure: set[str] = field(default_factory=set)  # submissions that fit several people
    naming: list[str] = field(default_factory=list)  # the columns that matched, the best first

    def id_of(self, person: Person) -> str:
        """What grades.csv calls somebody who handed nothing in."""
        for column in (*self.naming, *_IDS):
            if value := person.ids.get(column):
                if column == "identifier" or (column == "id" and "sisloginid" in person.ids):
                    return student_id(person.name, value)
                return safe_id(value)
        return student_id(person.name, f"row{person.rows[0] + 1}")


def read_roster(path: Path) -> Roster:
    """Read a class list, or a gradebook export of any of the four systems."""
    if not path.is_file():
        raise BadCall(f"there is no roster file {path}")
    try:
        table = read_table(path.read_bytes(), (*_IDS, *_FULL_NAMES, *_NAME_PARTS))
    except Unreadable as problem:
        raise BadCall(f"{path} {problem}") from None
    headings = [heading(text) for text in table.header]
    id_columns = {name: headings.index(name) for name in _IDS if name in headings}
    full = table.column(*_FULL_NAMES)
    name_columns = [headings.index(part) for part in _NAME_PARTS if part in headings]
    if full is not None and len(name_columns) < 2:
        name_columns = [full]
    elif not name_columns and "student" in id_columns and id_columns.keys() - {"student", *_EMAILS}:
        name_columns = [id_columns["student"]]

    is_canvas = name_columns == [id_columns.get("student")]
    people: dict[Hashable, Person] = {}
    for number, row in enumerate(table.rows):
        ids = {column: _identifier(column, row[at]) for column, at in id_columns.items()}
        name = " ".join(" ".join(row[at] for at in name_columns).split())
        has_id = any(ids[column] for column, at in id_columns.items() if at not in name_columns)
        if "pointspossible" in map(heading, row):
            continue
        if has_id or (name and not is_canvas):  # Canvas has rows that are not students
            key = (name, *ids.values()) if has_id else number
            people.setdefault(key, Person(ids, name, [])).rows.append(number)
    if not people:
        raise BadCall(f"{path} lists nobody below its headings")
    return Roster(table, list(people.values()))


def _identifier(column: str, cell: str) -> str:
    """An id without the markers that force it to be text: Brightspace's #, Excel's ' and ="…"."""
    value = unicodedata.normalize("NFC", cell.strip())
    value = re.sub(r'^="(.*)"$', r"\1", value).lstrip("#'")
    return re.sub(r"^\D+(?=\d+$)", "", value) if column == "identifier" else value


def _parts(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f'’]", "", letters))


def _words(name: str) -> tuple[str, ...]:
    """A name, in any order of its parts and with or without accents."""
    return tuple(sorted(_parts(name)))


def _sortable(name: str) -> str:
    first, _, last = name.rpartition(" ")
    return "".join(_parts(name if "," in name else f"{last} {first}"))


def _may_be(words: tuple[str, ...], listed: set[str]) -> bool:
    """Whether a name in a download can be a listed one. Blind marking hides either."""
    return words == ("participant",) or not listed or bool(listed.intersection(words))


def _loosely(value: str) -> str:
    """An id as a spreadsheet may have left it."""
    return re.sub(r"^0*(\d+)(\.0+)?$", r"\1", value.casefold())


def match(roster: Roster, records: Iterable[Record]) -> None:
    """Set each person's `student`, using the most reliable evidence first."""
    waiting = {record.student: record for record in records}
    people, columns = roster.people, list(roster.people[0].ids)

    def pair(ours: Mapping[str, Hashable], theirs: Sequence[Hashable], column: str = "") -> None:
        """Join each submission and person who have a key that nobody else has."""
        holders: dict[Hashable, tuple[list[str], list[Person]]] = {}
        for student, key in ours.items():
            if key and student in waiting:
                holders.setdefault(key, ([], []))[0].append(student)
        for person, key in zip(people, theirs, strict=True):
            is_settled = person.student or (person.ids.get(OVERRIDE) and column != OVERRIDE)
            if key in holders and not is_settled:
                holders[key][1].append(person)
        for students, persons in holders.values():
            if len(students) == len(persons) == 1:
                persons[0].student = waiting.pop(students[0]).student
                if column not in ("", OVERRIDE, *roster.naming):
                    roster.naming.append(column)
            elif persons:
                roster.unsure.update(students)
                for person in persons:
                    person.unsure = True

    def pair_ids(ours: Mapping[str, str], column: str) -> None:
        values = [person.ids[column] for person in people]
        pair(ours, values, column)
        pair(ours, [value and safe_id(value) for value in values], column)
        pair({s: _loosely(key) for s, key in ours.items()}, [*map(_loosely, values)], column)

    students = {student: student for student in waiting}
    if OVERRIDE in columns:
        pair_ids(students, OVERRIDE)
    names = {student: _words(record.name or student) for student, record in waiting.items()}
    for system, own_columns in _LMS_COLUMNS.items():
        for column in [column for column in own_columns if column in columns][:1]:
            ids = {s: record.lms_id for s, record in waiting.items() if record.system == system}
            if system == "moodle":  # a team's number may be some participant's too
                listed = {person.ids[column]: set(_words(person.name)) for person in people}
                ids = {s: n for s, n in ids.items() if _may_be(names[s], listed.get(n, set()))}
            pair_ids(ids, column)
            names |= dict.fromkeys(ids, ())  # these are never matched by name

    # Two columns may share numbers, so the column that explains the most submissions goes first.
    loose = set(map(_loosely, waiting))
    columns.sort(key=lambda c: -len(loose & {_loosely(person.ids[c]) for person in people}))
    for column in columns:
        pair_ids(students, column)
    for column in set(_EMAILS) & set(columns):
        users = [person.ids[column].casefold().partition("@")[0] for person in people]
        pair({student: student.casefold() for student in students}, users)

    pair(names, [_words(person.name) for person in people])
    pair(names, [_words(f"{person.ids.get('username', '')} {person.name}") for person in people])
    # Canvas writes "Doe, Jo" as doejo.
    squashed = {s: "".join(names[s]) for s, record in waiting.items() if record.system == "canvas"}
    pair(squashed, [_sortable(person.name) for person in people])
    roster.unsure &= waiting.keys()
