"""Turn a LaTeX formula into Typst, by way of the MathML that latex2mathml makes of it."""

import html
import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_JOIN = "/**/"  # parts two symbols; a space would be printed beside text and bars
_LIMITS = {"lim", "max", "min"}
_ACCENTS = {"^": "hat", "~": "tilde", "¯": "macron", "―": "overline", "˙": "dot", "→": "arrow"}
_SCRIPTS = {"msub": "b", "msup": "t", "msubsup": "bt", "munder": "b", "mover": "t"}
_SCRIPTS["munderover"] = "bt"
_CROWDED = ".//mfrac//mfrac", ".//mfrac//msup//mo"  # fractions that need their full size
_VARIANTS = {"normal": "upright", "bold": "bold"}


def string(text: str) -> str:
    """A Typst string, in which nothing is markup."""
    return '"' + re.sub(r'["\\\x00-\x1f]', lambda found: _escape(found[0]), text) + '"'


def _escape(letter: str) -> str:
    return rf"\u{{{ord(letter):x}}}"


def formula(latex: str, inline: bool = False) -> str:
    """What goes between Typst's dollar signs. A command that is not known is a ValueError."""
    try:
        tree = convert_to_element(latex)
        too_small = inline and any(map(tree.findall, _CROWDED))
        return f"display({_row(tree)})" if too_small else _row(tree)
    except Exception as error:  # latex2mathml's errors have no base class of their own
        cause = error if isinstance(error, ValueError) else type(error).__name__
        raise ValueError(f"{cause} in ${latex}$") from error


def _text(node: Element) -> str:
    return html.unescape(node.text or "")


def _row(nodes: Iterable[Element]) -> str:
    pieces, after_operator = [], True
    for node in nodes:
        if _text(node) == "|" and after_operator:  # so that the minus in |-1| is a sign
            pieces.append('class("opening", \\|)')
        elif node.tag == "mtable" and pieces[-1:] and pieces[-1] in _MATRIX_BRACKETS:
            pieces[-1] = _table(node, _MATRIX_BRACKETS[pieces[-1]])
        elif not (pieces and pieces[-1].startswith('mat(delim: "') and _text(node) in {*"])"}):
            pieces.append(_node(node))
        if not pieces[-1].startswith("#h("):
            after_operator = node.tag == "mo" and _text(node) not in {*")]}|"}
    return _JOIN.join(pieces) or '""'


def _node(node: Element) -> str:
    if node.tag in ("mi", "mn", "mo"):
        symbol, variant = _symbol(node), _VARIANTS.get(node.get("mathvariant", ""))
        return f"{variant}({symbol})" if variant else symbol
    if node.tag == "mtext":  # a space must not be text, or a minus after it would be an operator
        return string(_text(node)) if _text(node).strip() else "#h(0.25em);"
    if node.tag == "mspace":
        return "\\ " if node.get("linebreak") else f"#h({_ems(node.get('width', '0em'))}em);"
    if node.tag == "mrow":
        return _group(node)
    if node.tag == "mstyle":
        size = {"true": "display", "false": "inline"}.get(node.get("displaystyle", ""))
        return f"{size}({_row(node)})" if size else _row(node)
    if node.tag in _SCRIPTS:
        return _scripts(node)
    if node.tag == "mfrac" and node.get("linethickness") is None:
        return f"frac({_node(node[0])}, {_node(node[1])})"
    if node.tag == "msqrt":
        return f"sqrt({_row(node)})"
    if node.tag == "mroot":
        return f"root({_node(node[1])}, {_node(node[0])})"
    if node.tag == "mtable":
        return _table(node, "#none")
    raise ValueError(f"a layout that cannot be printed ({node.tag})")


def _ems(width: str) -> float:
    return -1 / 6 if width == "negativethinmathspace" else float(width.removesuffix("em"))


def _symbol(node: Element) -> str:
    text = _text(node)
    if node.text == "&":  # lines up the rows of aligned; \& arrives as an entity
        return "&"
    if text.startswith("\\") and len(text) > 1:
        raise ValueError(f"the unknown command {text}")
    if text == "mod":
        return 'class("binary", "mod")'
    if len(text) > 1 and text.isalpha():
        return f"op({string(text)}, limits: #{str(text in _LIMITS).lower()})"
    if re.fullmatch(r"\d+(\.\d+)?|[a-zA-Z]", text):
        return text
    if text == "|":
        return 'class("normal", \\|)'
    if text == "/":
        return 'class("normal", \\/)'
    return _JOIN.join(map(_escape, text.replace("*", "∗").replace("·", "⋅"))) or '""'


_MATRIX_BRACKETS = {_escape(bracket): string(bracket) for bracket in "[("}


def _group(node: Element) -> str:
    """A pair of braces, or all from a \\left to its \\right."""
    if len(node) == 1 and _text(node[0]) == ",":  # the comma of 44{,}100
        return 'class("normal", \\,)'
    if not len(node) or node[0].get("form") != "prefix":
        return _row(node)
    if len(node) == 2 and node[1].tag == "mtable":
        rows = [" & quad ".join(map(_row, row)) for row in node[1]]
        return f"cases(gap: #0.45em, {', '.join(rows)})"
    first, *middle, last = node
    left, right = ("".join(map(_escape, _text(end))) or '""' for end in (first, last))
    return f'lr(class("opening", {left}){_JOIN}{_row(middle)}{_JOIN}class("closing", {right}))'


def _scripts(node: Element) -> str:
    base, mark = _node(node[0]), _text(node[1])
    if node.tag == "mover" and mark in _ACCENTS:
        return f"{_ACCENTS[mark]}({base})"
    if node.tag == "munder" and mark == "―":
        return f"underline({base})"
    if node.tag == "msup" and mark in ("′", "″", "‴"):
        return f"attach({base}, tr: primes(#{'′″‴'.index(mark) + 1}))"
    if node.tag.startswith(("mover", "munder")):
        base = f"limits({base})"
    scripts = [f"{at}: {_node(s)}" for at, s in zip(_SCRIPTS[node.tag], node[1:], strict=True)]
    return f"attach({base}, {', '.join(scripts)})"


def _table(node: Element, bracket: str) -> str:
    rows = "; ".join(", ".join(map(_row, row)) for row in node)
    return f"mat(delim: {bracket}, row-gap: #0.4em, column-gap: #0.9em, {rows})"
