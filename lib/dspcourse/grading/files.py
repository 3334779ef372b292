"""Reading text as people save it, and writing files that are never seen half done."""

import codecs
from pathlib import Path, PurePath

from dspcourse._files import write as write

PACKAGE = Path(__file__).parents[1]  # the folder of dspcourse itself
_CLUTTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]


def is_clutter(path: PurePath) -> bool:
    """Whether a relative path is something that an editor or a file manager left behind."""
    return any(part.startswith(".") or part.lower() in _CLUTTER for part in path.parts)


def encoding_of(data: bytes) -> str:
    """The encoding of ``data``. Decoding with it leaves a byte-order mark in the text."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "replace")
        accented, broken = len(text) - len(text.encode("ascii", "ignore")), text.count("\ufffd")
        if accented <= 4 * broken:  # or else it is UTF-8 with a stray byte
            # Latin-1 has the five bytes that Windows-1252 lacks, so that an export keeps them.
            return "latin-1" if "\ufffd" in data.decode("cp1252", "replace") else "cp1252"
    return "utf-8"


def decode(data: bytes) -> str:
    """The text of ``data``, without byte-order marks."""
    return data.decode(encoding_of(data), errors="replace").lstrip("\ufeff")


def read_tree(folder: Path) -> dict[str, bytes]:
    """Every file under ``folder`` but clutter, by relative path."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not is_clutter(path.relative_to(folder))
    }


def write_tree(folder: Path, files: dict[str, bytes]) -> None:
    """Make ``folder`` hold ``files`` and, clutter apart, nothing else."""
    for name, data in files.items():
        write(folder / name, data)
    for path in list(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_file() and name not in files and not is_clutter(PurePath(name)):
            path.unlink(missing_ok=True)
