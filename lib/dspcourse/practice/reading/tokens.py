"""Split typed mathematics into numbers, names and operators."""

import re
import unicodedata
from typing import NamedTuple

MAX_LENGTH = 300

FUNCTIONS = ("sqrt", "exp", "cos", "sin", "tan", "atan", "ln", "log10", "log2", "abs")
_SPELLINGS = {"i": "j", "w": "omega", "arctan": "atan", "degrees": "°", "deg": "°"}
_NAMES = (*FUNCTIONS, *_SPELLINGS, "frac", "pi", "omega", "e", "j", "z", "s")
_NAME = "|".join(sorted(_NAMES, key=len, reverse=True))
_TOKEN = re.compile(rf"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|{_NAME}|[-+*/^()\[\]{{}}∠°]", re.ASCII)

_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_SYMBOLS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys(["×", "·", "⋅", "∙", "∗", r"\cdot", r"\times"], "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys(["$", "\u200b", r"\left", r"\right", "numpy.", "np.", "cmath.", "math."], ""),
    **dict.fromkeys([r"\,", r"\;", "\\ "], " "),
    **dict.fromkeys(["+/-", r"\pm"], "±"),
    **{"**": "^", "ˆ": "^", "π": "pi", "ω": "omega", "√": "sqrt", "∞": "inf", r"\infty": "inf"},
    **{"≤": "<=", "≥": ">=", r"\dfrac": "frac", r"\tfrac": "frac", "\\": ""},
}


class Unreadable(ValueError):
    """The text is ambiguous or makes no sense. The message tells the student why."""


class Token(NamedTuple):
    text: str
    spaced: bool  # a space stands before it

    @property
    def is_number(self) -> bool:
        return self.text[:1].isdigit() or self.text[:1] == "."


def normalize(text: str) -> str:
    """Replace what keyboards, word processors and LaTeX write by plain characters.

    >>> normalize(" −3π/4 · z⁻¹ ")
    '-3pi/4 * z^(-1)'
    """
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"An answer has at most {MAX_LENGTH} characters; this has {len(text):,}.")
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^({m[0].translate(_SUPERSCRIPTS)})", text)
    text = re.sub(
        r"(\d*)([¼-¾⅐-⅞])", lambda m: f"({m[1] or 0}+{m[2]})" if m[1] else f"({m[2]})", text
    )
    text = unicodedata.normalize("NFKC", text.replace("º", "°"))
    for symbol, plain in _SYMBOLS.items():
        text = text.replace(symbol, plain)
    return " ".join(text.split())


def tokenize(text: str) -> list[Token]:
    """Split normalized text. Names need no space between them: jpi is j times pi."""
    text, tokens, at = text.lower(), [], 0
    while at < len(text):
        if spaced := text[at] == " ":
            at += 1
        if at == len(text):
            break
        if not (match := _TOKEN.match(text, at)):
            raise Unreadable(_why_unknown(text, at))
        tokens.append(Token(_SPELLINGS.get(match[0], match[0]), spaced))
        at = match.end()
    return tokens


def _why_unknown(text: str, at: int) -> str:
    word = next((m[0] for m in re.finditer("[a-z]+", text) if m.start() <= at < m.end()), None)
    if word == "log":
        return "log can mean two things: write ln or log10."
    if word:
        return f'"{word}" is not a number, a function or a unit that is known here.'
    if text[at] == ",":
        return "A comma cannot stand here. Write decimals with a point, as in 0.5."
    if text[at] == "±":
        return "± gives two values, and one is asked for here."
    shown = f'"{text[at]}"' if text[at].isprintable() else f"U+{ord(text[at]):04X}"
    return f"The character {shown} has no meaning here."
