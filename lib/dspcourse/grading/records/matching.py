"""Which submission is whose. Only certain matches are made."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence

from dspcourse.grading.records.roster import EMAILS, LOGINS, OVERRIDE, Person, Roster
from dspcourse.grading.records.store import Record
from dspcourse.grading.submissions.collect import safe_id


def _parts(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f'’]", "", letters))


def name_words(name: str) -> tuple[str, ...]:
    """A name, in any order of its parts and with or without accents."""
    return tuple(sorted(_parts(name)))


def _joined(name: str) -> str:
    """A name without the spaces and signs that a file's name may have lost."""
    return "".join(_parts(name))


def _sortable(name: str) -> str:
    first, _, last = name.rpartition(" ")
    return _joined(name if "," in name else f"{last} {first}")


def _agree(ours: str, listed: str) -> bool:
    """Whether two names are one person's. Either may have a middle name or a login more."""
    fewer, more = sorted((set(_parts(ours)), set(_parts(listed))), key=len)
    return (len(fewer) > 1 and fewer <= more) or sorted(_joined(ours)) == sorted(_joined(listed))


def _loosely(value: str) -> str:
    """An id as a spreadsheet may have left it."""
    return re.sub(r"^0*(\d+)(\.0+)?$", r"\1", value.casefold())


def _shape(value: str) -> str:
    return re.sub(r"\d", "0", re.sub(r"[^\W\d]", "a", value))


def match(roster: Roster, records: Iterable[Record]) -> None:
    """Set each person's `student`, by the surest evidence first."""
    matcher = _Matcher(roster, records)
    matcher.by_instructor()
    matcher.by_group()
    matcher.by_canvas_id()
    matcher.by_participant_number()
    matcher.by_login()
    matcher.by_any_id()
    matcher.by_name()
    roster.unsure &= matcher.waiting.keys()


class _Matcher:
    def __init__(self, roster: Roster, records: Iterable[Record]) -> None:
        self.roster, self.people, self.columns = roster, roster.people, list(roster.people[0].ids)
        self.waiting = {record.student: record for record in records}
        self.ruled_out: set[str] = set()  # their ids say that a name which fits is a namesake's

    def _from(self, system: str) -> dict[str, Record]:
        return {s: record for s, record in self.waiting.items() if record.system == system}

    def _pair(
        self,
        ours: Mapping[str, Hashable],
        theirs: Sequence[Hashable],
        column: str = "",
        *,
        teams: bool = False,
    ) -> None:
        """Join each submission and person, or team of them, who have a key that nobody else has."""
        holders: dict[Hashable, tuple[list[str], list[Person]]] = {}
        for student, key in ours.items():
            if key and student in self.waiting:
                holders.setdefault(key, ([], []))[0].append(student)
        for person, key in zip(self.people, theirs, strict=True):
            is_settled = person.student or (person.ids.get(OVERRIDE) and column != OVERRIDE)
            if key in holders and not is_settled:
                holders[key][1].append(person)
        for students, persons in holders.values():
            if len(students) == 1 and (len(persons) == 1 or (teams and persons)):
                self._give(students[0], persons)
                if column not in ("", OVERRIDE, *self.roster.naming):
                    self.roster.naming.append(column)
            elif persons:
                self.roster.unsure.update(students)
                for person in persons:
                    person.unsure = True

    def _give(self, student: str, persons: list[Person]) -> None:
        del self.waiting[student]
        for person in persons:
            person.student = student
        if len(persons) > 1:
            self.roster.teams.add(student)
            members = " and ".join(person.name or self.roster.id_of(person) for person in persons)
            self.roster.remarks[student] = f"counts for {members}"

    def _pair_ids(self, ours: Mapping[str, str], column: str) -> None:
        values, teams = [person.ids[column] for person in self.people], column == OVERRIDE
        self._pair(ours, values, column, teams=teams)
        self._pair(ours, [value and safe_id(value) for value in values], column, teams=teams)
        self._pair({s: _loosely(key) for s, key in ours.items()}, [*map(_loosely, values)], column)

    def _listed(self, column: str) -> dict[str, Person]:
        return {_loosely(person.ids[column]): person for person in self.people}

    def by_instructor(self) -> None:
        if OVERRIDE in self.columns:
            self._pair_ids({student: student for student in self.waiting}, OVERRIDE)

    def by_group(self) -> None:
        """A team's download has the team's name, and its score is every member's."""
        for spelling in (lambda name: tuple(_parts(name)), _joined):
            # Two groups may differ only in what a file's name loses.
            groups: dict[Hashable, set[str]] = {}
            for person in self.people:
                groups.setdefault(spelling(person.group), set()).add(person.group.casefold())
            ours = {
                student: spelling(record.name)
                for student, record in self.waiting.items()
                if record.system in ("moodle", "brightspace", "canvas") and not record.other_id
                if len(groups.get(spelling(record.name), ())) == 1
            }
            self._pair(ours, [spelling(person.group) for person in self.people], teams=True)
            self.roster.teams |= ours.keys() - self.waiting.keys()

    def by_canvas_id(self) -> None:
        """A group's file has the group's name, which may end in a number, and one member's id."""
        if "id" not in self.columns:
            return
        records, listed, ids = self._from("canvas"), self._listed("id"), {}
        for student, record in records.items():
            person, other = listed.get(record.lms_id), listed.get(record.other_id or "none")
            if not record.other_id or (person and _agree(record.name, person.name)):
                ids[student] = record.lms_id
            elif other and not person:
                ids[student] = record.other_id
            elif person:
                self.roster.unsure.add(student)
                for candidate in filter(None, (person, other)):
                    candidate.unsure = True
        self._pair_ids(ids, "id")
        self.ruled_out |= records.keys()
        for person in self.people:
            found = records.get(person.student)
            if found and found.name and person.name and not _agree(found.name, person.name):
                self.roster.remarks[person.student] = (
                    f"the name {found.name} is not that of {person.name}, whose id it has; "
                    "if it is a group's, the other members have no score here"
                )

    def by_participant_number(self) -> None:
        """Moodle numbers teams and participants alike, so the name must fit as well."""
        if (at := self.roster.table.column("identifier")) is None:
            return
        records, listed, ids = self._from("moodle"), self._listed("identifier"), {}
        for student, record in records.items():
            if not record.lms_id or (person := listed.get(record.lms_id)) is None:
                continue
            # Blind marking calls everybody what the worksheet does: "Participant".
            word = _joined(self.roster.table.rows[person.rows[0]][at]).rstrip("0123456789")
            is_blind = _joined(record.name) in ("participant", word)
            if is_blind or _agree(record.name, person.name):
                ids[student] = record.lms_id
            else:
                self.roster.remarks[student] = (
                    f"nothing shows that {record.name} is participant {record.lms_id}; "
                    "for teams, the worksheet needs its column Group"
                )
        self._pair_ids(ids, "identifier")
        self.ruled_out |= records.keys()

    def by_login(self) -> None:
        """Blackboard's names hold the username, and Brightspace's may hold a student number."""
        for column in [c for c in (*LOGINS, "student", "id", "studentid") if c in self.columns][:1]:
            records = self._from("blackboard")
            self._pair_ids({student: record.lms_id for student, record in records.items()}, column)
            self.ruled_out |= records.keys()
        logins = {
            s: record.login for s, record in self._from("brightspace").items() if record.login
        }
        for column in ("orgdefinedid", *LOGINS, "studentid", "studentnumber", "idnumber", "id"):
            if logins and column in self.columns:
                self._pair_ids(logins, column)
                shapes = {_shape(person.ids[column]) for person in self.people}
                self.ruled_out |= {s for s, login in logins.items() if _shape(login) in shapes}

    def by_any_id(self) -> None:
        students = {student: student for student in self.waiting}
        # Two columns may share numbers, so the one that explains the most submissions goes first.
        loose = set(map(_loosely, students))
        for column in sorted(self.columns, key=lambda c: -len(loose & self._listed(c).keys())):
            self._pair_ids(students, column)
        for column in set(EMAILS) & set(self.columns):
            users = [person.ids[column].casefold().partition("@")[0] for person in self.people]
            self._pair({student: student.casefold() for student in students}, users)

    def by_name(self) -> None:
        names = {
            student: name_words(record.name or student)
            for student, record in self.waiting.items()
            if student not in self.ruled_out
        }
        self._pair(names, [name_words(person.name) for person in self.people])
        with_login = [f"{person.ids.get('username', '')} {person.name}" for person in self.people]
        self._pair(names, [*map(name_words, with_login)])
        # Canvas writes "Doe, Jo" as doejo.
        joined = {s: "".join(names[s]) for s in self._from("canvas") if s in names}
        self._pair(joined, [_sortable(person.name) for person in self.people])
