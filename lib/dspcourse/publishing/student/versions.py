"""Tell what was handed out from what a student wrote, by a digest of each cell."""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from dspcourse.grading import files
from dspcourse.grading.notebook.read import RawCell, read_cells
from dspcourse.publishing.handout import digest

Version = dict[str, str]
"""A file as it was once handed out: the digest of each cell, by the cell's key, in order."""


def cell_digest(cell: RawCell) -> str:
    """Running a cell does not change it, nor do the blank lines and spaces that editors trim."""
    lines = [line.rstrip() for line in cell.source.splitlines() if line.strip()]
    return digest(json.dumps([lines, cell.attachments], sort_keys=True).encode())[:12]


def name_of(version: Version) -> str:
    return digest(json.dumps([*version.items()]).encode())[:12]


def is_blank(cell: RawCell) -> bool:
    return not (cell.source.strip() or cell.attachments)


@dataclass(frozen=True)
class Notebook:
    document: dict[str, Any]  # its JSON
    cells: list[RawCell]

    @staticmethod
    def read(data: bytes) -> "Notebook":
        """Raises `Unreadable` for a damaged one."""
        cells, _ = read_cells(data)
        return Notebook(json.loads(files.decode(data).strip(), strict=False), cells)

    @property
    def metadata(self) -> dict[str, Any]:
        return metadata_of(self.document)

    @cached_property
    def ids(self) -> list[str]:
        """Each cell's nbgrader id, or else its Jupyter id, or else nothing."""
        pairs = zip(self.cells, self.document["cells"], strict=True)
        return [cell.grade_id or str(stored.get("id") or "") for cell, stored in pairs]

    @cached_property
    def version(self) -> Version:
        """A cell's key is its id. One without an id is known by its text."""
        version: Version = {}
        for cell, cell_id in zip(self.cells, self.ids, strict=True):
            key = cell_id or cell_digest(cell)
            while key in version:
                key += "_"
            version[key] = cell_digest(cell)
        return version


def metadata_of(stored: dict[str, Any]) -> dict[str, Any]:
    return found if isinstance(found := stored.get("metadata"), dict) else {}


def version_of(name: str, data: bytes) -> Version:
    """A file that is not a notebook counts as one cell."""
    return Notebook.read(data).version if name.endswith(".ipynb") else {"": digest(data)[:12]}


def is_same(one: Version, other: Version) -> bool:
    """Whether only ids and blank cells differ: Shift-Enter in the last cell adds a blank one."""
    blank = cell_digest(RawCell("code", "", {}))
    first, second = ([d for d in each.values() if d != blank] for each in (one, other))
    return first == second


@cache
def first_release() -> dict[str, Version]:
    """`version_of` each file that version 0.1.0 handed out, since it kept no record of them."""
    return json.loads(Path(__file__).with_name("given-0.1.0.json").read_bytes())["files"]
