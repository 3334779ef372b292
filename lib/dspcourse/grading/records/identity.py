"""One id for each student, across downloads and units. An id that is stored never changes."""

import json
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.matching import match, name_words
from dspcourse.grading.records.roster import read_roster
from dspcourse.grading.records.store import Folder, Record, graded_units
from dspcourse.grading.submissions.collect import Handin
from dspcourse.grading.submissions.lms_names import is_anonymous, may_be_team

_FILE, _FORMAT = "students.json", 1


def ids_by_email(root: Path) -> dict[str, str]:
    """The ids of Moodle's students, whose number is another in each assignment."""
    if not (path := root / _FILE).exists():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > _FORMAT:
            raise BadCall(f"{path} was written by a later dspcourse: upgrade this one")
        return dict(stored["by_email"])
    except (ValueError, KeyError, TypeError):
        raise BadCall(f"{path} is damaged: delete it, and grade again") from None


def identify(
    handins: list[Handin], earlier: dict[str, Record], folder: Folder, warn: Callable[[str], None]
) -> tuple[list[str], dict[str, str]]:
    """The id of each of ``handins``, and the ``earlier`` ids that are a second one of those."""
    by_number = {(r.system, r.lms_id, r.name if r.other_id else ""): s for s, r in earlier.items()}
    by_name = {(r.system, r.lms_id, r.name): s for s, r in earlier.items()}
    ids: dict[str, str] = {}
    doubles: dict[str, str] = {}
    for handin in (handin for handin in handins if handin.origin.system):
        # A student's name can change between downloads; the number does not. Version 0.1.0 took
        # some names for plain ones, and the number of a Canvas group for the user's.
        origin = handin.origin
        stored = [
            by_number.get((origin.system, origin.id, "")),
            by_name.get((origin.system, origin.id, origin.name)),
            by_name.get((origin.system, origin.misread_id, origin.name.rpartition("_")[0]))
            if origin.misread_id
            else None,
            *(
                plain
                for plain in handin.plain_ids
                if plain in earlier and not earlier[plain].system
            ),
        ]
        if found := list(dict.fromkeys(filter(None, stored))):
            ids[handin.student] = found[0]
            doubles |= dict.fromkeys(found[1:], found[0])
    if any(handin.origin.system not in ("", "blackboard") for handin in handins):
        _link_units(handins, ids, earlier, folder, warn)
    return [ids.get(handin.student, handin.student) for handin in handins], doubles


def _link_units(
    handins: list[Handin],
    ids: dict[str, str],
    earlier: dict[str, Record],
    folder: Folder,
    warn: Callable[[str], None],
) -> None:
    """Add to ``ids`` those who are new to this unit, but have an id from another."""
    others = [
        Folder(folder.root, unit) for unit in graded_units(folder.root) if unit != folder.unit
    ]
    records = [list(other.records().values()) for other in others]
    by_email = ids_by_email(folder.root)
    by_number: dict[tuple[str, str], str] = {}
    by_name: dict[tuple[str, ...], set[str]] = {}
    for other, theirs in zip(others, records, strict=True):
        for student, email in _emails(other, theirs).items():
            by_email.setdefault(email, student)
        for record in theirs:
            if record.system == "moodle":
                by_name.setdefault(name_words(record.name), set()).add(record.student)
            elif _is_a_persons_number(record):
                by_number.setdefault((record.system, record.lms_id), record.student)

    ours = [
        Record(h.student, h.origin.name, h.origin.system, h.origin.id, h.origin.other_id)
        for h in handins
    ]
    emails, with_email = _emails(folder, ours), set(by_email.values())
    namesakes = Counter(name_words(record.name) for record in ours)
    taken, named = {*earlier, *ids.values(), *(record.student for record in ours)}, 0
    for record in (record for record in ours if record.student not in ids):
        email, name = emails.get(record.student, ""), name_words(record.name)
        if record.system != "moodle":
            key = (record.system, record.lms_id)
            known = by_number.get(key) if _is_a_persons_number(record) else None
        elif not (known := by_email.get(email)) and len(by_name.get(name, ())) == 1:
            (only,) = by_name[name]
            is_person = len(name) > 1 and not may_be_team(record.name)
            if is_person and namesakes[name] == 1 and not (email and only in with_email):
                known = only
                named += known not in taken
        if known and known not in taken:
            ids[record.student] = known
            taken.add(known)
    if named:
        warn(
            f"Recognised {named} of Moodle's students from another unit by name alone. "
            "To go by email address, give each unit's grading worksheet with --roster."
        )
    for student, email in emails.items():
        by_email.setdefault(email, ids.get(student, student))
    if by_email:
        text = json.dumps({"format": _FORMAT, "by_email": by_email}, indent=1, sort_keys=True)
        files.write(folder.root / _FILE, text + "\n")


def _is_a_persons_number(record: Record) -> bool:
    """Canvas and Brightspace number a person alike in all assignments."""
    if record.system == "canvas":  # a group's file, too, has a person's id
        return not record.other_id and not is_anonymous(record.lms_id)
    return record.system == "brightspace" and not may_be_team(record.name)


def _emails(folder: Folder, records: list[Record]) -> dict[str, str]:
    """By id, the address of each of Moodle's students that the unit's roster has."""
    moodles = [record for record in records if record.system == "moodle"]
    if not moodles or not folder.roster.exists():
        return {}
    roster = read_roster(folder.roster)
    match(roster, moodles)
    is_worksheet = roster.table.column("identifier") is not None
    shared = Counter(person.email for person in roster.people)
    found = {}
    for person in roster.people:
        if person.email and shared[person.email] == 1 and not person.unsure:
            if person.student and person.student not in roster.teams:
                found[person.student] = person.email
            elif is_worksheet:
                found[roster.id_of(person)] = person.email
    return found
