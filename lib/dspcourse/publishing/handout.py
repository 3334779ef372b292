"""The layout of a hand-out, and how to read one from a folder or a zip.

=================================  ==========================================================
``handout.json``                   the edition, its units, and a digest of each file below
``course/``                        the lessons so far
``assignments/UNIT/UNIT.ipynb``    the students' notebook or, with variants, a notice
``assignments/UNIT/pool.json``     with variants: every version of the notebook's cells
``assignments/UNIT/...``           the unit's other files, with every version's signals
=================================  ==========================================================

Beside them are ``README.md``, ``start.ipynb`` and the library's wheel.
"""

import hashlib
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat
from nbformat import NotebookNode

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.pool import Pool, add_code_cell, own_files

FORMAT = 1
MANIFEST = "handout.json"
POOL = "pool.json"
# While `publish` replaces files, it keeps the old ones here, named by their digests.
REPLACED = ".replaced"
_LARGEST_FILE = 500_000_000
_FRESH_COPY = "get a fresh copy (on JupyterHub: delete that file, and open the course's link again)"


@dataclass(frozen=True)
class Handout:
    title: str
    tag: str  # of the edition, whose variant codes begin with it
    version: str  # of the dspcourse that published it
    library: str  # see `library_digest`
    wheel: str  # a file name
    units: dict[str, datetime | None]  # in the order taught, each with its due date
    files: dict[str, bytes] = field(repr=False)  # in course/ and assignments/, by relative path

    @property
    def lessons(self) -> dict[str, bytes]:
        """The files of ``course/``, by their path in a student's folder."""
        return {name: data for name, data in self.files.items() if name.startswith("course/")}

    def pool(self, unit: str) -> Pool[dict[str, Any]] | None:
        """The versions of a unit, or None if every student gets the same notebook."""
        data = self.files.get(f"assignments/{unit}/{POOL}")
        return Pool.restored(json.loads(data)) if data else None

    def student_files(self, unit: str, code: str = "") -> dict[str, bytes]:
        """A unit's files for a variant code, or a new one, by their path in a student's folder."""
        folder = f"assignments/{unit}/"
        own = {n.removeprefix(folder): d for n, d in self.files.items() if n.startswith(folder)}
        if pool := self.pool(unit):
            if code and not pool.owns(code):
                raise BadCall(f"{code} is not a variant code of {unit} in this hand-out")
            code = code or pool.new_code()
            cells = pool.cells_for(pool.picks(code))
            notebook = nbformat.from_dict(json.loads(own.pop(POOL))["notebook"] | {"cells": cells})
            add_code_cell(notebook, code)
            own = own_files(own, [cell["source"] for cell in cells])
            own[f"{unit}.ipynb"] = (nbformat.v4.writes(notebook) + "\n").encode()
        return {folder + name: data for name, data in own.items()}

    def manifest(self) -> bytes:
        """The contents of ``handout.json``."""
        data = {"format": FORMAT, **vars(self)}
        data["units"] = [{"name": n, "due": d and d.isoformat()} for n, d in self.units.items()]
        data["files"] = {name: digest(self.files[name]) for name in sorted(self.files)}
        return _json(data)


def stored_pool(pool: Pool[dict[str, Any]], notebook: NotebookNode) -> bytes:
    """The contents of ``pool.json``, for the versions of the students' `notebook`."""
    return _json(pool.stored() | {"notebook": {k: notebook[k] for k in notebook if k != "cells"}})


def _json(data: object) -> bytes:
    return json.dumps(data, indent=1).encode() + b"\n"


def is_portable(name: str) -> bool:
    """Whether a path stays inside ``course/`` or ``assignments/``, on every system."""
    return bool(re.fullmatch(r"(course|assignments)(/[^/\\:.\0][^/\\:\0]*)+", name))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def library_files() -> dict[str, bytes]:
    """The running library's code and data, without the lessons and assignments."""
    return {
        n: d for n, d in files.read_tree(files.PACKAGE).items() if not n.startswith("material/")
    }


@cache
def library_digest() -> str:
    """Equal for the library that published a hand-out, and for an install of its wheel."""
    return digest(_json(sorted((name, digest(data)) for name, data in library_files().items())))[
        :16
    ]


def read_handout(path: Path) -> Handout:
    """The hand-out in a folder or a zip, or in its one subfolder. Every file is verified."""
    with _opened(path) as read:
        data = parsed_manifest(read(MANIFEST) or b"", path)
        contents = {}
        for name, wanted in data["files"].items():
            found = read(name)
            if found is None or digest(found) != wanted:
                old = read(f"{REPLACED}/{wanted}")
                if old is None or digest(old) != wanted:
                    fault = "is missing" if found is None else "has been changed"
                    raise BadCall(f"in the hand-out {path}, {name} {fault}: {_FRESH_COPY}")
                found = old
            contents[name] = found
    data["files"] = contents
    handout = Handout(**data)
    for unit in handout.units:
        try:
            handout.pool(unit)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise BadCall(f"in the hand-out {path}, {unit} cannot be read: {error}") from None
    return handout


def parsed_manifest(text: bytes, path: Path) -> dict[str, Any]:
    """The fields of a `Handout`, with digests in place of the files' contents."""
    try:
        data = json.loads(text)
        if data["format"] > FORMAT:
            raise BadCall(f"{path} was published by a newer dspcourse: install the wheel in it")
        fields = {key: data[key] for key in ("title", "tag", "version", "library", "wheel")}
        units = {u["name"]: u["due"] and datetime.fromisoformat(u["due"]) for u in data["units"]}
        digests = {**data["files"]}
        if (
            all(isinstance(value, str) for value in fields.values())
            and re.fullmatch(r"\w[\w.+!-]*\.whl", fields["wheel"])
            and all(is_portable(n) and re.fullmatch(r"\w+", d) for n, d in digests.items())
            and all(f"assignments/{unit}/{unit}.ipynb" in digests for unit in units)
            and all(due is None or due.tzinfo for due in units.values())
        ):
            return fields | {"units": units, "files": digests}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise BadCall(f"in the hand-out {path}, {MANIFEST} is damaged: {_FRESH_COPY}")


@contextmanager
def _opened(path: Path) -> Iterator[Callable[[str], bytes | None]]:
    """A function that returns a file of the hand-out, or None if it is missing."""
    if path.is_dir():
        found = [*path.glob(MANIFEST), *path.glob(f"*/{MANIFEST}")]
        root = path / _top([p.relative_to(path).as_posix() for p in found], path)
        yield lambda name: (root / name).read_bytes() if (root / name).is_file() else None
        return
    if not path.exists():
        raise BadCall(f"there is no hand-out at {path}: name its folder or its zip")
    try:
        with zipfile.ZipFile(path) as archive:
            entries = {entry.filename.replace("\\", "/"): entry for entry in archive.infolist()}
            top = _top([*entries], path)

            def read(name: str) -> bytes | None:
                entry = entries.get(top + name)
                return archive.read(entry) if entry and entry.file_size < _LARGEST_FILE else None

            yield read
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise BadCall(f"{path} is not a zip, or is damaged: download the hand-out again") from None


def _top(names: list[str], path: Path) -> str:
    """The folder that holds the manifest, with its slash."""
    if MANIFEST in names:
        return ""
    paths = [p for p in map(PurePosixPath, names) if p.name == MANIFEST and len(p.parts) == 2]
    tops = sorted(f"{p.parent}/" for p in paths if not files.is_clutter(p))
    if len(tops) > 1:
        raise BadCall(f"{path} holds several hand-outs ({', '.join(tops)}): name one of them")
    if not tops:
        fix = "" if path.is_dir() else "; if it was cut short, download the hand-out again"
        raise BadCall(f"{path} is not a hand-out: it has no {MANIFEST}{fix}")
    return tops[0]
