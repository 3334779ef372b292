"""A student's folder, together with the hand-out that it follows."""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from dspcourse import __version__
from dspcourse.grading import files
from dspcourse.grading.errors import BadCall, OtherAssignment, Unreadable
from dspcourse.grading.notebook.pool import codes_in
from dspcourse.publishing.handout import Handout, digest, library_digest, read_handout
from dspcourse.publishing.student.merge import Merge
from dspcourse.publishing.student.state import HIDDEN, read_state
from dspcourse.publishing.student.versions import (
    Notebook,
    Version,
    cell_digest,
    first_release,
    name_of,
    version_of,
)
from dspcourse.syllabus.outline import read_outline


def notebook_of(unit: str) -> str:
    return f"assignments/{unit}/{unit}.ipynb"


class Folder:
    """It follows `source`, or else the hand-out that it remembers, or else the installed course.

    If the remembered hand-out cannot be read, `trouble` says why, and the folder's own copy of
    the assignments takes its place. Making a `Folder` writes nothing.
    """

    def __init__(self, path: Path, material: Path, source: Path | None = None) -> None:
        self.path, self.state, self.trouble = path, read_state(path), ""
        self._files: dict[str, dict[str, bytes]] = {}
        if source is None and self.state.handout:
            places = [path / place for place in self.state.handout]
            source = next((place for place in places if place.exists()), places[-1]).resolve()
            try:
                self.handout = self._same_edition(read_handout(source), source)
            except BadCall as error:
                self.trouble, self.handout = str(error), self._own_copy()
        else:
            handout = read_handout(source) if source else _installed(material)
            self.handout = self._same_edition(handout, source)
        self.source = source.resolve() if source else None

    def _same_edition(self, handout: Handout, source: Path | None) -> Handout:
        """Refuse to mix editions. Only a folder of the public course can move to another."""
        tags = {self.state.tag} - {""}
        if not self.state.due:  # no record, but the notebooks may tell
            units = [path.name for path in self.path.glob("assignments/*")]
            tags = {code.partition("-")[0] for unit in units for code in self._codes(unit)}
        if not tags or handout.tag in tags:
            return handout
        if source is None:
            raise BadCall(f"{self.path} was made from a hand-out: name it with --from")
        raise BadCall(
            f"{source} (“{handout.title}”) is another edition than the one in {self.path}: give "
            f"it a folder of its own, with `dspcourse start NEW-FOLDER --from {source}`"
        )

    def _own_copy(self) -> Handout:
        state, tree = self.state, files.read_tree(self.path / HIDDEN / "assignments")
        kept = {f"assignments/{name}": data for name, data in tree.items()}
        dates = {u: datetime.fromisoformat(d) if d else None for u, d in state.due.items()}
        units = {unit: due for unit, due in dates.items() if notebook_of(unit) in kept}
        return Handout(state.title, state.tag, __version__, library_digest(), "", units, kept)

    def _codes(self, unit: str, pattern: str = "*") -> list[str]:
        """The variant codes in a unit's notebooks, damaged ones too; the assignment's first."""
        paths = (self.path / "assignments" / unit).glob(f"{pattern}.ipynb")
        ordered = sorted(filter(Path.is_file, paths), key=lambda path: (path.stem != unit, path))
        return codes_in(files.decode(path.read_bytes()) for path in ordered)

    def code(self, unit: str, notebook: Notebook | None = None) -> str:
        """The student's variant code, if the unit has variants.

        A notebook that was started on another computer keeps its own code, as it does in grading.
        """
        if (pool := self.handout.pool(unit)) is None:
            return ""
        if unit not in self.state.codes:
            self.state.codes[unit] = next(filter(pool.owns, self._codes(unit)), pool.new_code())
        texts = [cell.source for cell in notebook.cells] if notebook else []
        own, inside = self.state.codes[unit], [*filter(pool.owns, codes_in(texts))]
        return inside[0] if inside and own not in inside else own

    def unit_files(self, unit: str, notebook: Notebook | None = None) -> dict[str, bytes]:
        """What the hand-out has for this student, by path in the folder."""
        code = self.code(unit, notebook)
        if (key := code or unit) not in self._files:
            self._files[key] = self.handout.student_files(unit, code)
        return self._files[key]

    def notebook(self, unit: str) -> Notebook | None:
        """The student's assignment, unless it is missing or damaged."""
        with suppress(OSError, Unreadable):
            return Notebook.read((self.path / notebook_of(unit)).read_bytes())
        return None

    def wanted(self) -> dict[str, bytes]:
        """Every file that the folder should have."""
        result = dict(self.handout.lessons)
        for unit in self.handout.units:
            result |= self.unit_files(unit, self.notebook(unit))
        return result

    def given(self, name: str) -> list[Version]:
        """The versions of a file that the student may have had. An empty one is unknown."""
        if name in self.state.given:
            return self.state.given[name]
        if not os.path.lexists(self.path / name):
            return []
        return [first_release().get(name, {})]

    def merge(self, unit: str, mine: Notebook) -> Merge:
        """Raises `OtherAssignment` if the hand-out's corrections do not apply to `mine`."""
        name = notebook_of(unit)
        new = Notebook.read(self.unit_files(unit, mine)[name])
        merge = Merge(mine, new, self.given(name))
        released = [cell_digest(cell) for cell in mine.cells if cell.is_as_released]
        codes = codes_in(cell.source for cell in mine.cells)
        if not self.handout.tag and (codes or not merge.known.issuperset(released)):
            raise OtherAssignment("is not from the installed course")
        if self.trouble and codes and self.state.codes.get(unit) not in codes:
            raise OtherAssignment("has another variant code than this folder")
        return merge

    def remember(self, wanted: dict[str, bytes]) -> None:
        """Record the codes and what is about to be handed out, before any of it is."""
        state, handout = self.state, self.handout
        for name, data in wanted.items():
            earlier, version = self.given(name), version_of(name, data)
            state.given[name] = [v for v in earlier if name_of(v) != name_of(version)] + [version]
        if handout.tag != state.tag:
            state.due = {}
        dates = {unit: due.isoformat() if due else None for unit, due in handout.units.items()}
        state.due = dates | {unit: due for unit, due in state.due.items() if unit not in dates}
        state.tag, state.title = handout.tag, handout.title
        if self.source:
            state.handout = [str(self.source)]
            with suppress(ValueError):  # on Windows, it may be on another drive
                state.handout.insert(0, os.path.relpath(self.source, self.path.resolve()))
        state.write(self.path)
        for unit in handout.units if self.source else ():
            for name, data in self.unit_files(unit).items():
                files.write(self.path / HIDDEN / name, data)

    def note_latest(self, name: str, data: bytes) -> None:
        """Record that the student has been given this file: its digest, and its version's name."""
        self.state.latest[name] = [digest(data)[:12], name_of(version_of(name, data))]

    def library_note(self) -> list[str]:
        """What to run, if the installed library is not the hand-out's, nor a later version."""
        handout = self.handout
        if not self.source or handout.library == library_digest():
            return []
        if _numbers(__version__) > _numbers(handout.version):
            return []
        root = next(self.source.glob(f"*/{handout.wheel}"), self.source / handout.wheel)
        wheel = root if root.is_file() else handout.wheel
        first = "" if self.source.is_dir() else f"Unzip {self.source}, and there run"
        return [
            f"The installed library is older than the hand-out's, or differs from it. "
            f'{first or "Run"} `pip install --force-reinstall --no-deps "{wheel}"` and restart '
            "the kernel. On JupyterHub, run start.ipynb."
        ]


def _numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".") if part.isdecimal()]


def _installed(material: Path) -> Handout:
    """The public course, as a hand-out without a tag, variants or dates."""
    contents = {
        f"{part}/{name}": data
        for part in ("course", "assignments")
        for name, data in files.read_tree(material / part).items()
    }
    found = sorted({name.split("/")[1] for name in contents if name.startswith("assignments/")})
    if not found:
        raise BadCall("this dspcourse came with a hand-out: name its folder or zip with --from")
    taught = [unit.name for unit in read_outline().units]
    units = dict.fromkeys([unit for unit in taught if unit in found] + found)
    return Handout("", "", __version__, "", "", units, contents)
