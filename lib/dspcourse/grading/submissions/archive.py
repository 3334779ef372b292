"""List the files of a folder or a zip. Nothing is ever unpacked under a name from a zip."""

import contextlib
import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from dspcourse.grading import files, limits
from dspcourse.grading.errors import BadCall, Unreadable

_UTF8_NAMES = 0x800
_TOO_LARGE = f"is larger than the limit of {limits.FILE // limits.MB} MB"


@dataclass(frozen=True)
class Member:
    """One file, not yet read. `read` raises `Unreadable`."""

    path: PurePosixPath
    read: Callable[[], bytes]


@contextlib.contextmanager
def members(source: Path, skip: list[Path], warn: Callable[[str], None]) -> Iterator[list[Member]]:
    """The files in ``source``, except hidden and system files and the paths in ``skip``."""
    if source.is_dir():
        yield list(_walk(source.resolve(), {path.resolve() for path in skip}))
    elif not source.exists():
        raise BadCall(f"there is no folder or zip {source}")
    elif source.suffix.lower() == ".ipynb":
        yield [Member(_path(source.name), partial(_read_file, source.resolve()))]
    else:
        try:
            opened = _open(source)
        except Unreadable as problem:
            raise BadCall(f"{source} {problem}") from None
        with opened:
            yield _list(opened, warn)


def inner_members(member: Member) -> list[Member]:
    """The files in a zip that a student handed in."""
    return _list(_open(io.BytesIO(member.read())), lambda warning: None)


def _path(name: str) -> PurePosixPath:
    text = name.encode("utf-8", "backslashreplace").decode()  # a name that was not UTF-8
    return PurePosixPath(unicodedata.normalize("NFC", text))


def _walk(root: Path, skip: set[Path]) -> Iterator[Member]:
    def wanted(path: Path) -> bool:
        return path not in skip and not files.is_clutter(path.relative_to(root))

    waiting = [root]
    while waiting:
        folder = waiting.pop()
        try:
            entries = [path for path in sorted(folder.iterdir()) if wanted(path)]
        except OSError:
            if folder == root:
                raise
            entries = []
        if not entries and folder != root:
            yield _empty(_path(folder.relative_to(root).as_posix()))
        for path in entries:
            if path.is_dir() and not path.is_symlink():
                waiting.append(path)
            else:
                yield Member(_path(path.relative_to(root).as_posix()), partial(_read_file, path))


def _empty(folder: PurePosixPath) -> Member:
    """A placeholder for an empty folder, so that its student still gets a row."""

    def fail() -> bytes:
        raise Unreadable("is empty or cannot be opened")

    return Member(folder / "(folder)", fail)


def _read_file(path: Path) -> bytes:
    try:
        if path.is_symlink() or not path.is_file():  # a link could lead to the solutions
            raise Unreadable("is a link or a device, not a file")
        if os.path.getsize(path) > limits.FILE:
            raise Unreadable(_TOO_LARGE)
        return path.read_bytes()
    except OSError as error:
        raise Unreadable(f"cannot be read ({error.strerror})") from None


def _open(source: Path | io.BytesIO) -> zipfile.ZipFile:
    try:
        opened = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise Unreadable("is not a zip, or is a damaged one") from None
    entries = opened.infolist()
    if len(entries) > limits.ARCHIVE_MEMBERS:
        problem = f"holds {len(entries)} files; the limit is {limits.ARCHIVE_MEMBERS}"
    elif (size := sum(entry.file_size for entry in entries)) > limits.ARCHIVE:
        problem = (
            f"unpacks to {size // limits.MB} MB; the limit is {limits.ARCHIVE // limits.MB} MB"
        )
    else:
        return opened
    opened.close()
    raise Unreadable(f"{problem}: unzip it yourself if you trust it")


def _list(opened: zipfile.ZipFile, warn: Callable[[str], None]) -> list[Member]:
    result, folders = [], set()
    for entry in opened.infolist():
        name = entry.filename
        if not entry.flag_bits & _UTF8_NAMES:  # many programs write UTF-8 and do not say so
            with contextlib.suppress(UnicodeError):
                name = name.encode("cp437").decode("utf-8")
        name = name.replace("\\", "/")
        path = _path(name)
        if ".." in path.parts or re.match(r"/|[A-Za-z]:/", name):
            warn(f"Left out {name!r}: its name leads out of the zip.")
        elif path.parts and not name.endswith("/") and not files.is_clutter(path):
            result.append(Member(path, partial(_read_entry, opened, entry)))
        else:
            folders |= {p for p in (path, *path.parents) if p.parts and not files.is_clutter(p)}
    parents = {parent for path in (*folders, *(m.path for m in result)) for parent in path.parents}
    return result + [_empty(folder) for folder in sorted(folders - parents)]


def _read_entry(opened: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.file_size > limits.FILE:
        raise Unreadable(_TOO_LARGE)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile can bound the memory that unpacking takes for these two methods only.
        raise Unreadable("is packed by an unusual method: unzip it, and grade the folder")
    try:
        with opened.open(entry) as stream:
            return stream.read(entry.file_size + 1)
    except Exception as error:  # zipfile, zlib and passwords each fail in their own way
        raise Unreadable(f"cannot be unpacked ({type(error).__name__})") from None
