"""Turn the links that would lead nowhere in a hand-out into plain text."""

import posixpath
import re
from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import unquote

_PART = re.compile(
    # Code and formulas are passed over: h[n](1 - z) is no link.
    r"(?P<fence>`+|~~~+).*?(?P=fence)|\\[$`\[]|\$\$.*?\$\$|\$(?:[^$\n]|\n(?!\n))+\$"
    r"|!?\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
    r"""\(\s*(?P<target><[^<>]*>|[^\s()]+)(?:\s+["'][^()]*["'])?\s*\)"""
    r"""|<a\s[^>]*?href=["'](?P<href>[^"']*)["'][^>]*>(?P<inner>.*?)</a>"""
    r"|^ {0,3}\[(?P<label>[^\[\]\n]+)\]: *(?P<defined>\S+) *$",
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class Links:
    """Paths are relative to the top of the hand-out."""

    present: Collection[str]
    dropped: Collection[str]  # lessons and assignments that will never come

    def mended(self, markdown: str, folder: str) -> str:
        """The text of a notebook in `folder`, with only links that work."""
        labels = []

        def plain(match: re.Match[str]) -> str:
            path = _file(match["target"] or match["href"] or match["defined"] or "", folder)
            if not path or any(f"{name}/".startswith(f"{path}/") for name in self.present):
                return match[0]
            if match["label"]:
                labels.append(re.escape(match["label"]))
                return ""
            remark = " (not in this course)" if path in self.dropped else ""
            return (match["text"] or match["inner"] or "") + remark

        markdown = _PART.sub(plain, markdown)
        for label in labels:
            pattern = rf"\[([^\[\]]*)\]\[{label}\]|\[({label})\](\[\])?"
            markdown = re.sub(pattern, r"\1\2", markdown, flags=re.IGNORECASE)
        return markdown


def targets(markdown: str, folder: str) -> set[str]:
    """The files that the text of a notebook in `folder` links to."""
    found = (m["target"] or m["href"] or m["defined"] or "" for m in _PART.finditer(markdown))
    return {_file(target, folder) for target in found} - {""}


def _file(target: str, folder: str) -> str:
    """The path that a link names, or "" if it names a web page or a heading."""
    path = unquote(re.split(r"[#?]", target.strip("<>"))[0])
    if re.match(r"\w+:|/", path) or not re.search(r"/|\.[a-zA-Z]\w*$", path):
        return ""
    return posixpath.normpath(posixpath.join(folder, path))
