"""Put a student's own cells into the instructor's notebook.

Tests and given code always come from the instructor, in the instructor's order. From the
submission come the answers, and the cells that the student added, each in the place it had.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import takewhile

from dspcourse.grading.errors import OtherAssignment
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Assignment, Cell, Kind
from dspcourse.grading.notebook.read import RawCell


@dataclass(frozen=True)
class Step:
    """One cell of the notebook that is run."""

    kind: Kind
    cell_type: str
    source: str
    label: str  # what a note calls it
    cell: Cell | None = None  # the instructor's cell whose place it takes
    attachments: dict[str, dict[str, str]] = field(default_factory=dict)  # the student's pictures
    resets_names: bool = False  # built-in and given names get their first meaning back before it

    @property
    def is_students_code(self) -> bool:
        return self.kind in ("answer", "own") and self.cell_type == "code"


def _plain(source: str) -> str:
    """The source without the blank lines and trailing spaces that editors change."""
    return "\n".join(line.rstrip() for line in source.splitlines() if line.strip())


def identify(cells: list[RawCell], assignment: Assignment) -> list[int | None]:
    """For each submitted cell, the index of the instructor's cell that it is, if any."""
    masters = assignment.cells
    by_id = {cell.id: index for index, cell in enumerate(masters) if cell.id}
    by_text: dict[str, list[int]] = {}
    for index, master in enumerate(masters):
        by_text.setdefault(_plain(master.released), []).append(index)

    places = [by_id.get(cell.grade_id) for cell in cells]
    taken, last = set(places), -1
    for number, cell in enumerate(cells):
        if places[number] is None and (text := _plain(cell.source)):
            same = by_text.get(text, [])
            vacant = [index for index in same if index not in taken]
            # Several cells may have the same text: take the next one down.
            choices = [index for index in vacant if index > last] or vacant
            copies = [index for index in same if masters[index].kind != "answer"]
            places[number] = next(iter(choices or copies), None)
            taken.add(places[number])
        if (place := places[number]) is not None:
            last = place

    for index, master in enumerate(masters):
        if master.kind == "answer" and index not in taken:
            found = _find_answer(cells, places, index, assignment)
            if found is not None:
                places[found] = index
    return places


def _find_answer(
    cells: list[RawCell], places: list[int | None], index: int, assignment: Assignment
) -> int | None:
    """The unmarked cell that defines what an exercise asks for, or stands where it should."""
    master = assignment.cells[index]
    wanted = assignment.answer_names[master.id]
    in_place: list[int] = []
    elsewhere: list[int] = []
    last = -1
    for number, (cell, place) in enumerate(zip(cells, places, strict=True)):
        if place is not None:
            last = place
        elif cell.cell_type == master.cell_type and cell.source.strip():
            (in_place if last == index - 1 else elsewhere).append(number)
    defining = [n for n in in_place + elsewhere if wanted & syntax.defined(cells[n].source)]
    return next(iter(defining or in_place), None)


def likeness(cells: list[RawCell], assignment: Assignment) -> float:
    """The fraction of ``assignment`` found in the cells. At 0.5 or more, it is that assignment."""
    masters = assignment.cells
    ids = {cell.grade_id for cell in cells} - {""}
    known = ids & {cell.id for cell in masters}
    if len(known) < len(ids - known):
        return 0.0
    texts = {_plain(cell.source) for cell in cells}
    names = set().union(*(syntax.defined(c.source) for c in cells if c.cell_type == "code"))
    present = [
        cell.id in known
        or (
            bool(assignment.answer_names[cell.id] & names)
            if cell.kind == "answer"
            else _plain(cell.released) in texts
        )
        for cell in masters
    ]
    answers = [here for here, cell in zip(present, masters, strict=True) if cell.kind == "answer"]
    return max(sum(group) / max(len(group), 1) for group in (present, answers))


def rebuild(cells: list[RawCell], assignment: Assignment) -> tuple[list[Step], list[str]]:
    """The notebook to run, and a note on each kind of damage that was repaired."""
    if likeness(cells, assignment) < 0.5:
        raise OtherAssignment(f"is a notebook, but not the {assignment.name} assignment")
    masters = assignment.cells
    places = identify(cells, assignment)
    # A cell that the instructor has reworded since it was handed out is not the student's change.
    cells = [
        replace(cell, source=masters[place].released, cell_type=masters[place].cell_type)
        if place is not None and masters[place].kind != "answer" and cell.is_as_released
        else cell
        for cell, place in zip(cells, places, strict=True)
    ]
    answers = _answers(cells, places, masters)
    extras = _place_extras(cells, places, answers, masters)

    steps, notes = extras[0], _damage(cells, places, masters)
    for index, master in enumerate(masters):
        source = master.source
        if master.kind == "answer":
            source = cells[answers[index]].source if index in answers else ""
        label = f"cell {master.id}" if master.id else f"the assignment's cell {index + 1}"
        step = Step(master.kind, master.cell_type, source, label, master)
        if index in answers:
            step = replace(step, attachments=cells[answers[index]].attachments)
        steps += [step, *extras[index + 1]]
    for index, step in enumerate(steps):
        is_blank = step.kind == "answer" and step.cell and not _has_work(step.source, step.cell)
        if is_blank and step.cell and step.cell.by_hand and (found := _written_near(steps, index)):
            source = "\n\n".join(added.source for added in found)
            pictures = {name: kinds for s in found for name, kinds in s.attachments.items()}
            steps[index] = replace(step, source=source, attachments=pictures)
            notes.append(
                f"took the answer to {step.cell.id} from {_some([s.label for s in found])}"
            )
    return steps, notes


def _written_near(steps: list[Step], index: int) -> list[Step]:
    """The added cells that may hold the answer to a blank cell which is marked by hand."""
    below = takewhile(lambda step: step.cell is None, steps[index + 1 :])
    above = takewhile(lambda step: step.cell is None, reversed(steps[:index]))
    further = (s for s in steps[index:] if s.cell is None and s.cell_type == steps[index].cell_type)
    return list(below) or list(above)[::-1] or list(further)


def _answers(cells: list[RawCell], places: list[int | None], masters: list[Cell]) -> dict[int, int]:
    """Which submitted cell fills each answer's place: of several, the first with work in it."""
    chosen: dict[int, int] = {}
    for number, place in enumerate(places):
        if place is None or masters[place].kind != "answer":
            continue
        if place not in chosen or not _has_work(cells[chosen[place]].source, masters[place]):
            chosen[place] = number
    return chosen


def _has_work(source: str, master: Cell) -> bool:
    return _plain(source) not in ("", _plain(master.released))


def is_untouched(steps: list[Step]) -> bool:
    """Whether the student wrote nothing at all."""
    return not any(
        _plain(step.source) not in ("", _plain(step.cell.released) if step.cell else "")
        for step in steps
        if step.kind in ("answer", "own")
    )


def _place_extras(
    cells: list[RawCell], places: list[int | None], answers: dict[int, int], masters: list[Cell]
) -> list[list[Step]]:
    """The student's other cells. Item i holds those that run just before instructor's cell i."""
    extras: list[list[Step]] = [[] for _ in range(len(masters) + 1)]
    waiting: list[Step] = []
    gap = 0

    def settle(before: int) -> None:
        # Deleted given cells are restored above the added cells that followed them.
        at = gap
        while at < len(masters) and at not in places and masters[at].kind not in ("answer", "test"):
            at += 1
        extras[min(at, before)] += waiting
        waiting.clear()

    for number, (cell, place) in enumerate(zip(cells, places, strict=True)):
        label = f"added cell {number + 1}"
        if place is None:
            if cell.source.strip():
                kind: Kind = "own" if cell.cell_type == "code" else "text"
                waiting.append(
                    Step(kind, cell.cell_type, cell.source, label, None, cell.attachments)
                )
            continue
        master = masters[place]
        # Text or a picture in a cell that cannot keep it is shown below that cell.
        is_lost = master.kind == "text" or (master.cell_type == "code" and cell.attachments)
        if is_lost and cell.cell_type != "code" and _has_work(cell.source, master):
            text = Step("text", cell.cell_type, cell.source, label, None, cell.attachments)
            extras[place + 1].append(text)
        if answers.get(place) == number:
            settle(before=place)
            gap = place + 1
        elif master.kind == "answer":
            if _has_work(cell.source, master):
                kind = "own" if master.cell_type == "code" else "text"
                waiting.append(
                    Step(kind, master.cell_type, cell.source, label, None, cell.attachments)
                )
        else:
            # A test that was moved out of its exercise does not mark a position for added cells.
            if place >= gap and not any(at in answers for at in range(gap, place)):
                settle(before=place)
                gap = place + 1
            if cell.cell_type == master.cell_type == "code" and _has_work(cell.source, master):
                added = syntax.additions(cell.source, master.source)
                if added:
                    label = f"the additions to {master.id}"
                    extras[place + 1].append(Step("own", "code", added, label))
    settle(before=len(masters))
    return extras


def _damage(cells: list[RawCell], places: list[int | None], masters: list[Cell]) -> list[str]:
    marked = [
        (cell, place, masters[place])
        for cell, place in zip(cells, places, strict=True)
        if place is not None and masters[place].id and masters[place].kind != "text"
    ]
    counts = Counter(place for _, place, _ in marked)
    absent = [m for index, m in enumerate(masters) if m.id and index not in counts]
    found = {
        "found without their metadata": [m for cell, _, m in marked if cell.grade_id != m.id],
        "no answer cell for": [m for m in absent if m.kind == "answer"],
        "restored deleted cells": [m for m in absent if m.kind in ("given", "test")],
        "restored changed cells": [
            m
            for cell, _, m in marked
            if m.kind != "answer" and _plain(cell.source) != _plain(m.released)
        ],
        "restored the type of": [m for cell, _, m in marked if cell.cell_type != m.cell_type],
        "merged duplicated cells": [masters[at] for at, count in counts.items() if count > 1],
    }
    notes = [f"{what}: {_some([m.id for m in which])}" for what, which in found.items() if which]
    if list(counts) != sorted(counts):
        notes.append("restored the order of the cells")
    return notes


def _some(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
