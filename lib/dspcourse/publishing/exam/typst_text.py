"""Turn Markdown with LaTeX into a Typst expression. Text becomes strings, so it is never markup."""

import re
from collections.abc import Iterable

from dspcourse.publishing.exam.markdown import Token, tokens
from dspcourse.publishing.exam.typst_math import formula, string

_WRAPPERS = {"strong": "strong", "emphasis": "emph", "heading": "strong", "block_quote": "block"}
_BEFORE_UNIT = re.compile(r"(?:(?<=\d)|^) (?=(?:[kM]?Hz|dB|ms|rad)\b|%)")
_PLAIN = {"paragraph", "block_text", "link", "list_item", "table_cell"}


def content(text: str) -> str:
    blocks = [_token(token) for token in tokens(text) if token["type"] != "blank_line"]
    return "[" + "#parbreak();".join(f"#{block};" for block in blocks) + "]"


def array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def _token(token: Token) -> str:
    kind, children = token["type"], token.get("children", [])
    if kind in ("text", "inline_html", "block_html"):
        return string(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", token["raw"]).replace("'", "’"))
    if kind in ("softbreak", "blank_line"):
        return '" "'
    if kind == "linebreak":
        return "linebreak()"
    if kind == "inline_math":
        return f"(${formula(token['raw'], inline=True)}$)"
    if kind == "block_math":
        return f"displayed($ {formula(token['raw'])} $)"
    if kind in ("codespan", "block_code"):
        return f"raw({string(token['raw'])}, block: {str(kind == 'block_code').lower()})"
    if kind == "list":
        return f"{'enum' if token['attrs']['ordered'] else 'list'}{array(map(_token, children))}"
    if kind == "table":
        head, body = (part["children"] for part in children)
        cells = [*head, *(cell for row in body for cell in row["children"])]
        return f"values({len(head)}, {array(map(_token, cells))})"
    if kind not in _PLAIN and kind not in _WRAPPERS:
        raise ValueError(f"Markdown that cannot be printed ({kind})")
    inside = "".join(f"#{_token(child)};" for child in children)
    return f"{_WRAPPERS.get(kind, '')}[{inside}]"
