"""``start`` and ``update``: write what a hand-out has for a student into their folder.

Either can be killed at any point. The state is written first, so a file that is already there is
never mistaken for the student's work; each file is backed up, and then replaced in one step.
"""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

import nbformat
from filelock import FileLock
from nbformat.sign import NotebookNotary

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall, Unreadable
from dspcourse.grading.notebook.pool import codes_in
from dspcourse.grading.settings import units_in
from dspcourse.publishing.handout import MANIFEST, digest
from dspcourse.publishing.student.folder import Folder, notebook_of
from dspcourse.publishing.student.merge import Stored, stamped
from dspcourse.publishing.student.state import HIDDEN, is_course, is_instructors
from dspcourse.publishing.student.versions import Notebook, is_same, name_of, version_of

_RELOAD = (
    "If one of these is open in JupyterLab, choose File > Reload Notebook from Disk. If that tab "
    "has unsaved work, save it (Overwrite), run `dspcourse update` again, and then reload."
)


def start(path: Path, material: Path, source: Path | None = None) -> list[str]:
    """Copy what the folder lacks, and return the lines to print."""
    if path.resolve() == material.resolve() and source is None:
        return [f"Copied 0 new files to {path}; files already there were kept."]
    with _delivery(path, material, source) as delivery:
        folder, copied = delivery.folder, delivery.copy_missing()
    lines = [f"Copied {len(copied)} new files to {path}; files already there were kept."]
    if folder.trouble:
        lines.append(f"Nothing new can be copied, because {folder.trouble}.")
    elif delivery.is_behind():
        lines.append(f'Some of them are out of date: run `dspcourse update "{path}"`.')
    return lines + folder.library_note()


def update(path: Path, material: Path, source: Path | None = None) -> list[str]:
    """Bring in new files and corrections, and return the lines to print."""
    if is_instructors(path):
        raise BadCall(f"{path} is not a student's folder: name the one that `start` made")
    if not (is_course(path) or units_in(path / "assignments")):
        raise BadCall(f"there is no course in {path}: name its folder, or run `dspcourse start`")
    with _delivery(path, material, source) as delivery:
        folder = delivery.folder
        if folder.trouble:
            raise BadCall(f"{folder.trouble}; `dspcourse update --from` takes a new one")
        copied = delivery.copy_missing()
        lines = [f"new: {name}" for name in copied]
        for name in delivery.wanted:
            if name not in copied and (path / name).is_file():
                lines += delivery.correct(name)
        lines += delivery.withdraw_public()
    if delivery.backups.exists():
        lines += [f"The files as they were are in {delivery.backups}.", _RELOAD]
    lines = lines or [f"{path} is up to date."]
    if absent := [unit for unit in folder.state.due if unit not in folder.handout.units]:
        lines.append(f"This hand-out lacks {', '.join(absent)}. Make sure that it is the newest.")
    return lines + folder.library_note()


@contextmanager
def _delivery(path: Path, material: Path, source: Path | None) -> Iterator["_Delivery"]:
    if path.exists() and not path.is_dir():
        raise BadCall(f"{path} is a file: name a folder for the course")
    if (path / MANIFEST).is_file() or (source and is_instructors(path)):
        raise BadCall(f"{path} is the instructor's: name another folder for your own copy")
    if not (path / HIDDEN).is_dir():
        Folder(path, material, source)  # a wrong call leaves nothing behind
    (path / HIDDEN).mkdir(parents=True, exist_ok=True)
    with FileLock(path / HIDDEN / "lock"):
        delivery = _Delivery(Folder(path, material, source))
        try:
            yield delivery
            delivery.folder.state.write(path)
        finally:
            delivery.notary.store.close()


class _Delivery:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.path = folder, folder.path
        self.wanted = folder.wanted()
        self.units = {notebook_of(unit): unit for unit in folder.handout.units}
        for name in self.wanted.keys() - folder.state.given.keys():
            for first in folder.given(name):  # the file was there before any record
                folder.state.latest[name] = ["", name_of(first)]
        if not folder.trouble:
            folder.remember(self.wanted)
        now = datetime.now().strftime("%Y-%m-%d-%H%M%S")
        names = (self.path / "backups" / (f"{now}-{n}" if n > 1 else now) for n in count(1))
        self.backups = next(name for name in names if not name.exists())
        self.notary = NotebookNotary()

    def copy_missing(self) -> list[str]:
        missing = [name for name in self.wanted if not os.path.lexists(self.path / name)]
        for name in missing:
            self._write(name, self._fresh(name))
            self.folder.note_latest(name, self.wanted[name])
        return missing

    def is_behind(self) -> bool:
        """Whether the hand-out has changed a file since the student was given it."""
        return any(
            self.folder.state.latest.get(name, ["", ""])[1] != name_of(version_of(name, data))
            for name, data in self.wanted.items()
        )

    def _fresh(self, name: str) -> bytes:
        data = self.wanted[name]
        if name in self.units and len(self.folder.given(name)) > 1:
            new = Notebook.read(data)
            return _serialised(stamped(new.document, new.version))
        return data

    def correct(self, name: str) -> list[str]:
        data, new = (self.path / name).read_bytes(), self.wanted[name]
        try:
            if data == new:
                lines = []
            elif name in self.units:
                lines = self._merge(name, data)
            else:
                lines = self._replace(name, data)
        except Unreadable as problem:
            lines = self._beside(name, str(problem), always_say=True)
        self.folder.note_latest(name, new)
        return lines

    def _merge(self, name: str, data: bytes) -> list[str]:
        mine = Notebook.read(data)
        merge = self.folder.merge(self.units[name], mine)
        if not (corrections := merge.corrections()):
            return []
        merged = _serialised(merge.merged())
        self._back_up(name, data)
        if (now := (self.path / name).read_bytes()) != data:  # JupyterLab has just saved it
            return self._merge(name, now)
        has_outputs = any(cell.get("outputs") for cell in mine.document["cells"])
        self._write(name, merged, trust=not has_outputs or self._is_trusted(data))
        code = self.folder.code(self.units[name], mine)
        if code and code not in codes_in(cell.source for cell in mine.cells):
            what = f"it now has your variant {code}; check your answers against its numbers"
            return [f"merged: {name}, keeping your work: {what}"]
        return [f"merged: {name}, keeping your work. Changed:", *(f"  {c}" for c in corrections)]

    def _replace(self, name: str, data: bytes) -> list[str]:
        """A lesson, or any other file that cannot be merged."""
        mine, new = version_of(name, data), version_of(name, self.wanted[name])
        given = self.folder.given(name)
        last_digest, last_version = self.folder.state.latest.get(name, ["", ""])
        if is_same(mine, new) and last_digest == digest(self.wanted[name])[:12]:
            return []
        if "/mysteries/" in name or any(is_same(mine, version) for version in given):
            self._back_up(name, data)
            self._write(name, self.wanted[name])
            return [f"replaced: {name}"]
        old_cells = {cell for version in given for cell in version.values()} - {*new.values()}
        if last_version != name_of(new) or old_cells & {*mine.values()}:
            return self._beside(name, "has changes of yours")
        return []

    def _beside(self, name: str, why: str, *, always_say: bool = False) -> list[str]:
        """Leave a file alone, and put the new one where it overwrites nothing of the student's."""
        stem, suffix = os.path.splitext(name)
        given = self.folder.given(name)
        for number in count(1):
            other = f"{stem}.new{number if number > 1 else ''}{suffix}"
            lines = [f"kept: {name} {why}; the new one is {other}"]
            if not os.path.lexists(self.path / other):
                break
            with suppress(OSError, Unreadable):
                found = version_of(name, data := (self.path / other).read_bytes())
                if is_same(found, given[-1]):
                    return lines if always_say else []
                if any(is_same(found, version) for version in given):
                    self._back_up(other, data)
                    break
                if name_of(given[-1]) == self.folder.state.latest.get(name, ["", ""])[1]:
                    return []  # the student has been given it, and is working in it
        self._write(other, self._fresh(name))
        return lines

    def withdraw_public(self) -> list[str]:
        """In an edition's folder, take away the public assignments that were never started."""
        folder, lines = self.folder, []
        for path in sorted(self.path.glob("assignments/*")) if folder.state.tag else ():
            unit, name = path.name, notebook_of(path.name)
            if unit in folder.state.due or not (mine := folder.notebook(unit)):
                continue
            if any(is_same(mine.version, version) for version in folder.given(name)):
                self._back_up(name, (self.path / name).read_bytes())
                (self.path / name).unlink()
                with suppress(OSError):  # unless it holds other files
                    path.rmdir()
                lines.append(f"removed: {name}, which is not in the hand-out and was not started")
        return lines

    def _back_up(self, name: str, data: bytes) -> None:
        files.write(self.backups / name, data)
        with suppress(OSError):  # its date helps the student to find the right copy
            shutil.copystat(self.path / name, self.backups / name)

    def _write(self, name: str, data: bytes, *, trust: bool = True) -> None:
        """A trusted notebook plays its stored sound. It is signed first, in case we are killed."""
        if trust and name.endswith(".ipynb"):
            with suppress(*_NOT_FOR_JUPYTER):
                self.notary.sign(nbformat.reader.reads(data.decode()))
        files.write((self.path / name).resolve(), data)

    def _is_trusted(self, data: bytes) -> bool:
        with suppress(*_NOT_FOR_JUPYTER):
            return bool(self.notary.check_signature(nbformat.reader.reads(data.decode())))
        return False


# What nbformat raises for a notebook that only our own, more tolerant reader can read.
_NOT_FOR_JUPYTER = ValueError, TypeError, AttributeError, KeyError, nbformat.ValidationError


def _serialised(document: Stored) -> bytes:
    """As Jupyter would save it, but without looking into the student's outputs."""
    cells = [
        cell | {"source": "".join(cell["source"]).splitlines(keepends=True)}
        for cell in document["cells"]
    ]
    text = json.dumps(document | {"cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    return (text + "\n").encode("utf-8", "replace")
