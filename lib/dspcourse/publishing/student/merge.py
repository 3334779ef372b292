"""Bring an assignment's corrections into a student's notebook, and lose nothing that they wrote.

The merge looks at the notebook as it is now, and never at whether it was merged before. So it
can be repeated, and it notices an old copy that an open tab has saved over the corrected one.
"""

import re
from dataclasses import replace
from typing import Any

from dspcourse.grading.errors import OtherAssignment
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Cell, describe
from dspcourse.grading.notebook.read import RawCell, raw_cell
from dspcourse.grading.notebook.rebuild import identify
from dspcourse.publishing.student.versions import (
    Notebook,
    Version,
    cell_digest,
    is_blank,
    metadata_of,
    name_of,
)

Stored = dict[str, Any]  # a cell, or a notebook, as JSON
CODE_CELL = "variant-code"
_KEPT = "Your copy of the cell above, from before the update. Delete it when you have read it.\n\n"
_NEW_START = "**The cell below now starts like this.** Your answer is kept: check that it fits."
_ID = re.compile(r"[A-Za-z0-9_-]{1,64}")
_NBGRADERS = ("nbgrader", "editable", "deletable")


def stamped(document: Stored, version: Version) -> Stored:
    """A notebook that says which version it is, so that an edited cell is not taken for old."""
    stamp = {"dspcourse": {"version": name_of(version)}}
    return document | {"metadata": metadata_of(document) | stamp}


class Merge:
    """A student's notebook, the `new` one, and the versions that the student was `given` before.

    An empty version stands for one of which there is no record.
    """

    def __init__(self, mine: Notebook, new: Notebook, given: list[Version]) -> None:
        self.mine, self.new, self.keys = _pictures_apart(mine), new, [*new.version]
        self.given = [*given, new.version]
        self.assignment = describe("", new.cells, {})
        self.known = {digest for version in self.given for digest in version.values()}
        self.current = set(new.version.values())
        self.bases = given or [{}]  # the versions that the notebook may have started as
        if stamp := mine.metadata.get("dspcourse"):
            self.bases = [v for v in self.given if stamp == {"version": name_of(v)}] or [{}]
        self.places = self._places()
        self.chosen = self._chosen()
        if not self.chosen:
            raise OtherAssignment("is not this assignment")

    def _places(self) -> list[int | None]:
        """For each of the student's cells, the index of the new cell that it is, if any."""
        marked = []
        for cell, cell_id in zip(self.mine.cells, self.mine.ids, strict=True):
            digest = cell_digest(cell)
            if cell_id not in self.keys and digest not in self.current:
                earlier = {k for version in self.given for k in version if version[k] == digest}
                cell_id = earlier.pop() if len(earlier) == 1 else ""
            marked.append(replace(cell, marks={"grade_id": cell_id}))
        keyed = [replace(c, id=k) for c, k in zip(self.assignment.cells, self.keys, strict=True)]
        places = identify(marked, replace(self.assignment, cells=keyed))
        # `identify` guesses which cell is a missing answer. A new exercise cannot have one yet.
        has_marks = any(cell.grade_id for cell in self.mine.cells)
        for number, (cell, place) in enumerate(zip(marked, places, strict=True)):
            if place is not None and has_marks and cell.grade_id != (key := self.keys[place]):
                is_new = any(base and key not in base for base in self.bases)
                if is_new and keyed[place].kind == "answer":
                    places[number] = None
        return places

    def _chosen(self) -> dict[int, int]:
        """Which cell fills each place. Of duplicates: an answer with work, a test without."""
        chosen: dict[int, int] = {}
        for number, place in enumerate(self.places):
            if place is not None:
                is_answer = self.assignment.cells[place].kind == "answer"
                if place not in chosen or (
                    self._is_edited(number) == is_answer != self._is_edited(chosen[place])
                ):
                    chosen[place] = number
        return chosen

    def _is_edited(self, number: int) -> bool:
        """Whether a cell holds anything that was not handed out in it."""
        cell, place = self.mine.cells[number], self.places[number]
        known = self.known if place is None else {v.get(self.keys[place]) for v in self.given}
        is_given = cell_digest(cell) in known or (cell.is_as_released and not cell.attachments)
        return not (is_given or is_blank(cell))

    def _is_withdrawn(self, number: int) -> bool:
        """Whether a cell that fills no place is an old one of the instructor's."""
        cell = self.mine.cells[number]
        return not (self._is_edited(number) or is_blank(cell) or cell_digest(cell) in self.current)

    def _is_corrected(self, place: int) -> bool:
        """Whether the instructor has changed a cell since the student's copy of it was made."""
        key, new = self.keys[place], self.new.cells[place]
        is_changed = any(base.get(key) != self.new.version[key] for base in self.bases)
        if place not in self.chosen:
            return is_changed or key == CODE_CELL
        cell = self.mine.cells[number := self.chosen[place]]
        checksums = cell.marks.get("checksum"), new.marks.get("checksum")
        if all(checksums) and checksums[0] != checksums[1]:  # they cover the points too
            return True
        if cell_digest(cell) == cell_digest(new):
            return False
        if key == CODE_CELL or not (self._is_edited(number) or is_blank(cell)):
            return True
        return is_changed and not all(checksums)

    def is_started(self) -> bool:
        """Whether the student has written anything at all."""
        return any(map(self._is_edited, range(len(self.places))))

    def corrections(self) -> list[str]:
        """What the notebook lacks, in words; nothing if it is up to date."""
        found = [self._label(p) for p in range(len(self.keys)) if self._is_corrected(p)]
        spare = set(range(len(self.places))) - set(self.chosen.values())
        keys = {key for base in self.bases for key in base} - set(self.keys)
        texts = {digest for base in self.bases for digest in base.values()}
        old = [self.mine.cells[number] for number in spare if self._is_withdrawn(number)]
        is_left = any(cell.grade_id or cell_digest(cell) in texts for cell in old)
        if is_left or any(self.mine.ids[number] in keys for number in spare):
            found.append("cells that were taken out")
        is_moved = any(
            [k for k in base if k in self.keys] != [k for k in self.keys if k in base]
            for base in self.bases
        )
        if is_moved and [*self.chosen] != sorted(self.chosen):
            found.append("the order of the cells")
        return [*dict.fromkeys(found)]

    def _label(self, place: int) -> str:
        cells = self.assignment.cells
        if self.keys[place] == CODE_CELL:
            return "the variant code"
        if cells[place].kind == "text":
            task = next((c for c in cells[place:] if c.kind in ("answer", "test")), None)
            if not place or not task:
                return "the closing text" if place else "the introduction"
            return f"the text of “{self.assignment.titles[task.exercise]}”"
        what = {"answer": "answer cell", "test": "test"}.get(cells[place].kind, "given cell")
        return f"the {what} {self.keys[place]}"

    def merged(self) -> Stored:
        """The new notebook with the student's answers; each added cell follows the same cell."""
        added: dict[int, list[Stored]] = {}
        above = -1
        for number, place in enumerate(self.places):
            if place is not None and self.chosen[place] == number:
                above = place
            elif not self._is_withdrawn(number):
                added.setdefault(above, []).append(self._own(number))
        cells = added.get(-1, [])
        for place in range(len(self.keys)):
            cells += self._filled(place) + added.get(place, [])
        self._name(cells)
        metadata = self.new.metadata | self.mine.metadata
        document = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
        return stamped(document, self.new.version)

    def _filled(self, place: int) -> list[Stored]:
        """A cell of the new notebook, with what the student wrote in it."""
        new, stored = self.new.cells[place], self.new.document["cells"][place]
        fresh = _stored(new, stored)
        if place not in self.chosen:
            return [fresh]
        cell = self.mine.cells[number := self.chosen[place]]
        master, is_corrected = self.assignment.cells[place], self._is_corrected(place)
        if self._is_edited(number) and master.kind != "answer" and is_corrected:
            return _with_copy(fresh, cell, master)
        if not self._is_edited(number) and cell_digest(cell) != cell_digest(new):
            return [fresh]
        kept = self._own(number)
        kept |= {"id": fresh["id"], "metadata": kept["metadata"] | fresh["metadata"]}
        if master.kind == "answer" and self._is_edited(number) and self._has_new_start(place):
            fence = "````python" if new.cell_type == "code" else "````"
            note = f"{_NEW_START}\n\n{fence}\n{new.source}\n````"
            if all(other.source != note for other in self.mine.cells):
                return [_stored(RawCell("markdown", note, {}), {}), kept]
        return [kept]

    def _has_new_start(self, place: int) -> bool:
        key = self.keys[place]
        starts = {base[key] for base in self.bases if key in base}
        return self._is_corrected(place) and bool(starts - {self.new.version[key]})

    def _own(self, number: int) -> Stored:
        """A cell as the student has it, with its outputs, but no longer one of nbgrader's."""
        cell, stored = self.mine.cells[number], self.mine.document["cells"][number]
        metadata = {k: v for k, v in metadata_of(stored).items() if k not in _NBGRADERS}
        is_given = cell.grade_id or any(self.mine.ids[number] in v for v in self.given)
        cell_id = None if is_given else stored.get("id")
        return _stored(cell, stored | {"metadata": metadata, "id": cell_id})

    def _name(self, cells: list[Stored]) -> None:
        """Give a valid id to each cell that has none, or that of a cell above it."""
        reserved, seen, count = {str(cell["id"]) for cell in cells}, set(), 0
        for cell in cells:
            if cell["id"] in seen or not _ID.fullmatch(cell["id"]):
                while f"kept-{count}" in reserved:
                    count += 1
                cell["id"] = f"kept-{count}"
                reserved.add(cell["id"])
            seen.add(cell["id"])


def _pictures_apart(notebook: Notebook) -> Notebook:
    """Only a text cell may have attachments, so those of a code cell get one below it."""
    cells = []
    for cell, stored in zip(notebook.cells, notebook.document["cells"], strict=True):
        cells.append(stored)
        if cell.cell_type == "code" and cell.attachments:
            shown = "\n".join(f"![](attachment:{name})" for name in cell.attachments)
            text = _stored(replace(cell, cell_type="markdown", source=shown), {})
            cells[-1:] = [stored | {"attachments": {}}, text]
    return Notebook(notebook.document | {"cells": cells}, [*map(raw_cell, cells)])


def _with_copy(fresh: Stored, edited: RawCell, master: Cell) -> list[Stored]:
    """A corrected cell that the student had written in, and their copy of it as text.

    The copy must not run, or it would undo the correction. What it defines besides still does.
    """
    kind = "markdown" if edited.cell_type == "markdown" else "raw"
    cells = [fresh, _stored(replace(edited, cell_type=kind, source=_KEPT + edited.source), {})]
    is_code = edited.cell_type == master.cell_type == "code"
    if is_code and (added := syntax.additions(edited.source, master.source)):
        cells.insert(0 if master.kind == "test" else 2, _stored(RawCell("code", added, {}), {}))
    return cells


def _stored(cell: RawCell, stored: Stored) -> Stored:
    """A cell as JSON with every field that its type needs, the rest being taken from `stored`."""
    result: Stored = {"cell_type": cell.cell_type, "source": cell.source}
    if cell.cell_type == "code":
        outputs, count = stored.get("outputs"), stored.get("execution_count")
        result["outputs"] = outputs if isinstance(outputs, list) else []
        result["execution_count"] = count if isinstance(count, int) else None
    elif cell.attachments:
        result["attachments"] = cell.attachments
    return result | {"id": str(stored.get("id") or ""), "metadata": metadata_of(stored)}
