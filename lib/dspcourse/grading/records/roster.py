"""Who is in the class, from a class list or an LMS's export."""

import re
import unicodedata
from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path

from dspcourse.grading.errors import BadCall, Unreadable
from dspcourse.grading.records import worksheet
from dspcourse.grading.records.spreadsheet import NO_HEADING, Table, heading, read_table
from dspcourse.grading.submissions.collect import safe_id, student_id

OVERRIDE = "dspcourse"  # a column in which the instructor settles whose row it is
LOGINS = ("username", "sisloginid", "loginid", "login", "netid", "user")
EMAILS = ("email", "emailaddress", "mail")
_IDS = (
    *(OVERRIDE, *LOGINS, "student", "studentid", "id", "studentnumber", "idnumber"),
    *("orgdefinedid", "sisuserid", "userid", "identifier", *EMAILS),
)
_FULL_NAMES = ("fullname", "name", "studentname")
_NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")
IDENTITY = (*_IDS, *_FULL_NAMES, *_NAME_PARTS)  # the columns that say whose a row is


@dataclass(eq=False)
class Person:
    """One student of the roster."""

    ids: dict[str, str]  # by heading
    name: str
    rows: list[int]  # of the table; an export can list somebody twice
    group: str = ""
    student: str = ""  # whose submission is theirs
    unsure: bool = False  # some submission may be theirs

    @property
    def email(self) -> str:
        return next(filter(None, map(self.ids.get, EMAILS)), "").casefold()


@dataclass
class Roster:
    table: Table
    people: list[Person]
    unsure: set[str] = field(default_factory=set)  # submissions that fit several people
    naming: list[str] = field(default_factory=list)  # the columns that matched, the best first
    teams: set[str] = field(default_factory=set)  # submissions that are several people's
    remarks: dict[str, str] = field(default_factory=dict)  # on how a submission was matched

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
        table = read_table(path.read_bytes(), (*IDENTITY, *worksheet.ENGLISH))
    except Unreadable as problem:
        raise BadCall(f"{path} {problem}") from None
    worksheet.translate(table)
    if table.column(*IDENTITY) is None:
        raise BadCall(f"{path} {NO_HEADING}")
    headings, group = table.headings(), table.column("group", "groupname", "team")
    id_columns = {name: headings.index(name) for name in _IDS if name in headings}
    full = table.column(*_FULL_NAMES)
    name_columns = [headings.index(part) for part in _NAME_PARTS if part in headings]
    if full is not None and len(name_columns) < 2:
        name_columns = [full]
    elif not name_columns and "student" in id_columns and id_columns.keys() - {"student", *EMAILS}:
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
            team = "" if group is None else row[group].strip()
            people.setdefault(key, Person(ids, name, [], team)).rows.append(number)
    if not people:
        raise BadCall(f"{path} lists nobody below its headings")
    return Roster(table, list(people.values()))


def _identifier(column: str, cell: str) -> str:
    """An id without the markers that force it to be text: Brightspace's #, Excel's ' and ="…"."""
    value = unicodedata.normalize("NFC", cell.strip())
    value = re.sub(r'^="(.*)"$', r"\1", value).lstrip("#'")
    return re.sub(r"^\D+(?=\d+$)", "", value) if column == "identifier" else value
