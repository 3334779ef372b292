"""The versions of an assignment's exercises, and the variant codes that pick among them."""

from __future__ import annotations

import hashlib
import re
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import nbformat
from nbformat import NotebookNode

FORMAT = 1
C = TypeVar("C")
D = TypeVar("D")
Picks = dict[str, int]
"""For each exercise that varies, the number of a version."""

_CODE = re.compile(r"(?<![\w-])[0-9a-f]{4}-[0-9a-f]{6}-[0-9a-f]{6}(?![\w-])", re.IGNORECASE)


def codes_in(texts: Iterable[str]) -> list[str]:
    """Everything in the texts that has the form of a variant code, once each."""
    return [*dict.fromkeys(code.lower() for text in texts for code in _CODE.findall(text))]


def add_code_cell(notebook: NotebookNode, code: str) -> None:
    """Show a student's code below the title. In metadata it would get lost."""
    source = (
        f"**Your variant code is `{code}`.** The numbers in this notebook are your own, and it is "
        "graded against them. Do not change or delete this cell."
    )
    metadata = {"deletable": False, "editable": False}
    cell = nbformat.v4.new_markdown_cell(source, id="variant-code", metadata=metadata)
    if notebook.nbformat_minor < 5:
        del cell["id"]
    notebook.cells.insert(1, cell)


def own_files(support: dict[str, bytes], sources: list[str]) -> dict[str, bytes]:
    """A unit's files, without the mystery signals of versions that these cells are not."""
    text = "".join(sources)
    return {
        name: data
        for name, data in support.items()
        if not (label := re.fullmatch(r"mysteries/.*-([0-9a-f]{8})\.npz", name)) or label[1] in text
    }


@dataclass(frozen=True)
class Pool(Generic[C]):
    """A notebook's cells, and for each version of an exercise the cells that it replaces.

    A code is the edition's tag, nine random digits and three check digits. Nothing here is
    secret: a code says which versions a student has, and not how they were drawn.
    """

    unit: str
    tag: str
    cells: list[C]
    versions: dict[str, list[dict[int, C]]]

    def new_code(self, digits: str = "") -> str:
        digits = (digits or secrets.token_hex(5))[:9]
        digits += _digest(self.tag, self.unit, digits)[:3]
        return f"{self.tag}-{digits[:6]}-{digits[6:]}"

    def owns(self, code: str) -> bool:
        """Whether a code is of this edition and this unit, and has not been mistyped."""
        return bool(_CODE.fullmatch(code)) and self.new_code(code[5:].replace("-", "")) == code

    def picks(self, code: str) -> Picks:
        return {
            exercise: int(_digest(code, exercise), 16) % len(versions)
            for exercise, versions in self.versions.items()
        }

    def cells_for(self, picks: Picks) -> list[C]:
        changed = {i: c for name, k in picks.items() for i, c in self.versions[name][k].items()}
        return [changed.get(index, cell) for index, cell in enumerate(self.cells)]

    def map(self, convert: Callable[[int, C], D]) -> Pool[D]:
        """The same pool with each cell converted, given its place in the notebook."""
        versions = {
            exercise: [{i: convert(i, cell) for i, cell in cells.items()} for cells in each]
            for exercise, each in self.versions.items()
        }
        return Pool(
            self.unit, self.tag, [convert(*pair) for pair in enumerate(self.cells)], versions
        )

    def stored(self) -> dict[str, Any]:
        """Data for JSON, if the cells are."""
        return {"format": FORMAT, **vars(self)}

    @staticmethod
    def restored(data: dict[str, Any]) -> Pool[Any]:
        if data["format"] > FORMAT:
            raise ValueError("it was written by a newer dspcourse")
        versions = {
            exercise: [{int(i): cell for i, cell in cells.items()} for cells in each]
            for exercise, each in data["versions"].items()
        }
        return Pool(data["unit"], data["tag"], data["cells"], versions)


def _digest(*parts: str) -> str:
    return hashlib.sha256("/".join(parts).encode()).hexdigest()
