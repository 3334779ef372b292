"""Read a notebook that may have been through any editor, mail program or converter."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from typing import Any

from dspcourse.grading import files, limits
from dspcourse.grading.errors import Unreadable

_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a zip or an office document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


@dataclass(frozen=True)
class RawCell:
    """What is read from a submitted cell. Its tags and the text of its outputs are ignored."""

    cell_type: str
    source: str
    marks: dict[str, Any]  # its nbgrader metadata
    ran_cleanly: bool = False  # according to the saved notebook; it never affects the score
    attachments: dict[str, dict[str, str]] = field(default_factory=dict)  # by name and MIME type

    @property
    def grade_id(self) -> str:
        found = self.marks.get("grade_id")
        return found if isinstance(found, str) else ""

    @property
    def is_as_released(self) -> bool:
        """Whether it matches its nbgrader checksum, so it is as some edition handed it out."""
        grade, solution = bool(self.marks.get("grade")), bool(self.marks.get("solution"))
        locked = not solution and (grade or self.marks.get("locked", False))
        points = self.marks.get("points")
        worth = float(points) if grade and isinstance(points, int) and abs(points) < 1e9 else points
        parts = self.source, self.cell_type, grade, solution, locked, self.grade_id
        text = "".join(map(str, parts)) + (str(worth) if grade else "")
        digest = hashlib.md5(text.encode(errors="replace"), usedforsecurity=False).hexdigest()
        return digest == self.marks.get("checksum")


def read_cells(data: bytes) -> tuple[list[RawCell], list[str]]:
    """The cells of a notebook file, and a note on each repair that reading them needed."""
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise Unreadable(f"is {what}, not a notebook")
    text = files.decode(data).strip()
    if not text:
        raise Unreadable("is empty")
    if not text.startswith("{"):
        what = "a web page" if text.startswith("<") else "some other kind of file"
        raise Unreadable(f"is {what}, not a notebook")
    try:
        document = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", 1)
        raise Unreadable(f"is truncated or damaged (its JSON breaks at line {line})") from None

    cells = document.get("cells")
    if not isinstance(cells, list) or not all(isinstance(cell, dict) for cell in cells):
        raise Unreadable("is JSON, but not a Jupyter notebook")
    result = [raw_cell(cell) for cell in cells]
    if len(result) > limits.CELLS:
        raise Unreadable(f"has {len(result)} cells; the limit is {limits.CELLS}")
    if sum(len(cell.source) for cell in result) > limits.SOURCE:
        raise Unreadable(f"has more than {limits.SOURCE // limits.MB} MB of code and text")

    encoding = files.encoding_of(data)
    if encoding != "utf-8":
        return result, [f"read as {encoding}"]
    return result, ["dropped a byte-order mark"] if data.startswith("\ufeff".encode()) else []


def raw_cell(cell: dict[str, Any]) -> RawCell:
    """A cell from its JSON, whatever is missing from that or has the wrong type."""
    source = cell.get("source") or ""
    text = "".join(map(str, source)) if isinstance(source, list) else str(source)
    text = re.sub(r"\r\n?", "\n", text).encode("utf-8", "replace").decode()
    metadata = cell.get("metadata")
    marks = metadata.get("nbgrader") if isinstance(metadata, dict) else None
    kind = cell.get("cell_type", "code")
    outputs = cell.get("outputs")
    return RawCell(
        kind if kind in ("code", "markdown") else "raw",
        text,
        marks if isinstance(marks, dict) else {},
        bool(cell.get("execution_count"))
        and isinstance(outputs, list)
        and not any(isinstance(o, dict) and o.get("output_type") == "error" for o in outputs),
        _attachments(cell.get("attachments")),
    )


def _attachments(stored: Any) -> dict[str, dict[str, str]]:
    return {
        name: {k: "".join(map(str, v)) if isinstance(v, list) else str(v) for k, v in kinds.items()}
        for name, kinds in (stored.items() if isinstance(stored, dict) else [])
        if isinstance(kinds, dict)
    }
