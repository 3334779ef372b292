"""Read a problem's Markdown, and write it as the HTML that an LMS shows."""

import html
from typing import Any, cast

import mistune
from mistune.renderers.html import HTMLRenderer

Token = dict[str, Any]
_PLUGINS = ["math", "table"]
_read = mistune.create_markdown(renderer=None, plugins=_PLUGINS)


def tokens(text: str) -> list[Token]:
    return cast(list[Token], _read(text))


class _ForLms(HTMLRenderer):
    r"""Moodle and Canvas both typeset what stands between \( and \). Styles must be inline."""

    def inline_math(self, text: str) -> str:
        # Moodle takes the backslash off a \} in the feedback of an answer box.
        text = text.replace(r"\\", r"\\ ").replace(r"\{", r"\lbrace ").replace(r"\}", r"\rbrace ")
        return rf"\({html.escape(text, quote=False)}\)"

    def block_math(self, text: str) -> str:
        formula = self.inline_math(rf"\displaystyle {text}")
        return f'<span style="display: block; text-align: center; margin: 1em 0">{formula}</span>'

    def table_cell(self, text: str, align: str | None = None, head: bool = False) -> str:
        tag = "th" if head else "td"
        style = "border: 1px solid #999; padding: 0.2em 0.7em; text-align: center"
        return f'<{tag} style="{style}">{text}</{tag}>'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """A link to a lesson leads nowhere outside the student's folder."""
        return super().link(text, url, title) if "://" in url else text


_write = mistune.create_markdown(renderer=_ForLms(escape=True), plugins=_PLUGINS)


def as_html(text: str) -> str:
    return cast(str, _write(text)).strip()


def as_inline_html(text: str) -> str:
    """One paragraph, without its tags."""
    written = as_html(text)
    return written[3:-4] if written.startswith("<p>") and written.count("<p>") == 1 else written
