"""A student's Markdown and pictures, as formgrader can safely show them and as they were typed.

Formgrader puts HTML from a Markdown or raw cell straight into the marker's page, and cannot show
a notebook that names an attachment which is not there.
"""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

_LESS_THAN = "&#060;"  # shown as <, and spelled so that `as_typed` can tell it from a typed &lt;
_LONGEST_PARSED = 20_000  # characters; Markdown can take quadratic time
_PICTURE_TYPE = r"image/(?:png|jpeg|gif|webp|bmp|svg\+xml)"
_INLINE_PICTURE = re.compile(rf"data:({_PICTURE_TYPE});base64,([A-Za-z0-9+/=]+)")  # from Colab
_CODE_OR_MATHS = re.compile(r"(?s)(```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$|\\begin\{.*?\\end\{)|<")
_OWN = "dspcourse"  # our key in a cell's metadata

Attachments = Mapping[str, Mapping[str, str]]  # base64 data by name and MIME type


class _Inspector(IPythonRenderer):
    """Formgrader's renderer, which here records the pictures and refuses what could run."""

    def __init__(self) -> None:
        super().__init__()
        self.urls: list[str] = []

    def inline_html(self, html: str) -> str:
        raise ValueError(html)

    block_html = inline_html

    def link(self, text: str, url: str, title: str | None = None) -> str:
        if re.match(r"(?i)(?!https?:|mailto:|attachment:)[^/]*[:&]", url):
            raise ValueError(url)
        return text

    def image(self, text: str, url: str, title: str | None = None) -> str:
        self.urls.append(url)
        return text


def _harmless(source: str) -> tuple[str, list[str]]:
    """The least changed Markdown that shows ``source`` with no HTML, and its pictures' URLs."""
    if len(_INLINE_PICTURE.sub("", source)) <= _LONGEST_PARSED:
        outside_code = _CODE_OR_MATHS.sub(lambda found: found[1] or _LESS_THAN, source)
        for text in (source, outside_code, source.replace("<", _LESS_THAN)):
            try:
                MarkdownWithMath(inspector := _Inspector()).render(text)
            except Exception:  # it is refused, or formgrader would fail on it too
                continue
            return text, inspector.urls
    return _fenced(source), []


def _fenced(source: str) -> str:
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", source)), default=0))
    return f"{fence}\n{source}\n{fence}"


def _picture(versions: Mapping[str, str]) -> dict[str, str]:
    """The first version of an attachment that a browser shows as a picture, if there is one."""
    for kind, data in versions.items():
        if re.fullmatch(_PICTURE_TYPE, kind) and re.fullmatch(r"[A-Za-z0-9+/=\s]+", data):
            return {kind: "".join(data.split())}
    return {}


def for_formgrader(
    cell_type: str, source: str, attachments: Attachments
) -> tuple[list[dict[str, Any]], list[str]]:
    """The Markdown cells to save, and the names of the pictures that cannot be shown.

    A second cell holds any pictures that the first does not show, such as those in <img> tags.
    """
    text, urls = _harmless(source) if cell_type == "markdown" else (_fenced(source), [])
    pictures = {name: _picture(versions) for name, versions in attachments.items()}
    keys = [url.removeprefix("attachment:") for url in urls if url.startswith("attachment:")]
    names = {key: key if key in pictures else unquote(key) for key in keys}
    shown = {key: pictures.get(name) or {"image/png": ""} for key, name in names.items()}
    cells = [_cell(text, shown, is_fenced=text == _fenced(source))]

    others = [n for n in pictures if n not in names.values() and n in source + unquote(source)]
    below = [pictures[name] for name in others if pictures[name]]
    below += [{m[1]: m[2]} for m in _INLINE_PICTURE.finditer(source) if m[0] not in urls]
    if numbered := {str(number): picture for number, picture in enumerate(below)}:
        text = "\n\n".join(f"![picture](attachment:{number})" for number in numbered)
        cells.append(_cell(text, numbered, is_pictures=True))
    return cells, [name for name in [*names.values(), *others] if not pictures.get(name)]


def _cell(source: str, attachments: Attachments, **facts: bool) -> dict[str, Any]:
    cell = {"cell_type": "markdown", "source": source, "metadata": {_OWN: facts}}
    return cell | ({"attachments": attachments} if attachments else {})


def is_students(cell: dict[str, Any]) -> bool:
    """Whether `for_formgrader` made this cell."""
    return _OWN in cell["metadata"]


def as_typed(cell: dict[str, Any]) -> tuple[str, list[str]]:
    """The text that the student typed in a saved cell, and its pictures as data URLs."""
    source, facts = "".join(cell["source"]), cell["metadata"].get(_OWN, {})
    pictures = [_picture(versions) for versions in cell.get("attachments", {}).values()]
    urls = [f"data:{kind};base64,{data}" for picture in pictures for kind, data in picture.items()]
    if facts.get("is_fenced"):
        source = source.partition("\n")[2].rpartition("\n")[0]
    urls += [m[0] for m in _INLINE_PICTURE.finditer(source) if f"({m[0]}" in source]
    text = _INLINE_PICTURE.sub("a picture", source).replace(_LESS_THAN, "<")
    return "" if facts.get("is_pictures") else text, urls
