"""Search a hand-out for what students must not have.

Text is compared word by word, so that indentation, wrapping and comment signs hide nothing.
"""

import ast
import io
import json
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.notebook.assignment import Cell, without_markers
from dspcourse.grading.notebook.source import Source
from dspcourse.publishing.handout import POOL

Words = tuple[str, ...]
# A passage as short as `rate = 8000` may be in a lesson or a task by chance. It is sought only in
# the other files of its own unit.
_SHORTEST, _SHORTEST_ANYWHERE = 3, 16
_MARKER = re.compile(r"(?im)#+ *(BEGIN|END) +(SOLUTION|HIDDEN +TEST)")
_ENCODED = re.compile(r"[\w+/=]{200,}")  # a stored picture or sound


@dataclass(frozen=True)
class _Private:
    text: str
    what: str
    unit: str = ""
    within: str = ""  # the folder in which it is sought


def leaks(handout: dict[str, bytes], secret: str, sources: list[Source]) -> list[str]:
    """A line for each file that holds the secret, a solution, a hidden test or a generator."""
    private: dict[Words, dict[Words, list[_Private]]] = {}  # by their first words
    for entry in dict.fromkeys(_private_texts(sources)):
        if len(words := _words(entry.text)) >= _SHORTEST:
            private.setdefault(words[:_SHORTEST], {}).setdefault(words, []).append(entry)
    found = {}
    for name, data in _unpacked(handout):
        texts = set(_texts(data))
        if secret.encode() in data or any(secret in text for text in texts):
            found[name] = "the edition's secret"
        elif what := min(_passages(name, texts, private), default=""):
            found[name] = what
        elif ".whl/" not in name and any(map(_MARKER.search, texts)):
            found[name] = "a line that marks a solution or a hidden test; is its partner misspelt?"
    return [f"{name} holds {what}" for name, what in found.items()]


def _passages(
    name: str, texts: set[str], private: dict[Words, dict[Words, list[_Private]]]
) -> Iterator[str]:
    is_other_file = not name.endswith((".ipynb", POOL))
    for words in map(_words, texts):
        openings = zip(*(words[k:] for k in range(_SHORTEST)), strict=False)
        for start, candidates in enumerate(map(private.get, openings)):
            for passage, entries in candidates.items() if candidates else ():
                for entry in entries if words[start : start + len(passage)] == passage else ():
                    is_near = is_other_file and name.startswith(f"assignments/{entry.unit}/")
                    is_long = len(passage) >= _SHORTEST_ANYWHERE
                    if is_near or (is_long and name.startswith(entry.within)):
                        yield entry.what


def _words(text: str) -> Words:
    return tuple(re.findall(r"\w+|[^\s#]", _ENCODED.sub("", without_markers(text))))


def _private_texts(sources: list[Source]) -> Iterator[_Private]:
    for source in sources:
        unit, versions = source.pool.unit, [v for e in source.pool.versions.values() for v in e]
        for index, base in enumerate(source.pool.cells):
            cells = [base, *(version[index] for version in versions if index in version)]
            if base.kind == "answer":
                yield from (private for cell in cells for private in _solution(cell, unit))
            elif base.kind == "test":
                for text in _hidden(cells):
                    yield _Private(text, f"the hidden test {unit}/{base.id}", unit)
        for exercise, each in source.drawn.items():
            for drawn in each:
                yield _Private(drawn.version.working, f"the working of {unit}/{exercise}", unit)
    for path in sorted((sources[0].course / "solutions" / "variants").glob("*.py")):
        for text in _generators(path):
            yield _Private(text, f"a generator from solutions/variants/{path.name}")


def _solution(cell: Cell, unit: str) -> Iterator[_Private]:
    """The whole answer cell, and its marked parts, whose steps a lesson or the library may show."""
    what = f"the solution of {unit}/{cell.id}"
    if cell.solved != cell.released:
        yield _Private(re.sub(r"\A(# .*\n)+", "", cell.solved), what, unit)  # without the working
    for part in re.findall(r"(?s)BEGIN SOLUTION(.*?)END SOLUTION", cell.solved):
        yield _Private(part, what, unit, within=f"assignments/{unit}/")


def _hidden(versions: list[Cell]) -> Iterator[str]:
    """What one test hides, unless another version happens to show the same case."""
    shown = [" ".join(_words(cell.released)) for cell in versions]
    for cell, own in zip(versions, shown, strict=True):
        marked = re.findall(r"(?s)BEGIN HIDDEN TESTS(.*?)END HIDDEN TESTS", cell.source)
        for text in marked or ["\n".join(cell.hidden_lines)]:
            words = " ".join(_words(text))
            if words in own or not any(words in other for other in shown):
                yield text


def _generators(path: Path) -> list[str]:
    text = files.decode(path.read_bytes())
    try:
        nodes = ast.parse(text).body
    except SyntaxError:  # of a unit that is not yet published
        return [text]
    functions = [n for n in nodes if isinstance(n, ast.FunctionDef) and n.decorator_list]
    return [ast.get_source_segment(text, node) or "" for node in functions]


def _unpacked(contents: dict[str, bytes]) -> Iterator[tuple[str, bytes]]:
    """The files, with the members of each zip in its place."""
    for name, data in contents.items():
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = {
                    f"{name}/{member}": archive.read(member) for member in archive.namelist()
                }
        except (zipfile.BadZipFile, RuntimeError):
            yield name, data
        else:
            yield from _unpacked(members)


def _texts(data: bytes) -> Iterator[str]:
    """A file's text or, for a notebook and other JSON, each text in it."""
    if b"\0" in data[:1000] and not files.encoding_of(data[:1000]).startswith("utf-16"):
        return
    if data.startswith((b"\x93NUMPY", b"RIFF")):
        return
    text = files.decode(data)
    try:
        values = [json.loads(text)]
    except ValueError:
        values = [text]
    while values:
        value = values.pop()
        if isinstance(value, dict):
            values += value.values()
        elif isinstance(value, list):  # a notebook stores a text as a list of its lines
            values += ["".join(value)] if all(isinstance(v, str) for v in value) else value
        elif isinstance(value, str):
            yield value
