"""Parts whose answer is one or more options from a list, or a word of bits."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from dspcourse.practice.parts.base import NONE, Nothing, Part
from dspcourse.practice.reading.quantities import without_name
from dspcourse.practice.reading.tokens import Unreadable, normalize
from dspcourse.practice.tolerance import Match

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_OTHER_WORDS = {"true": "yes", "false": "no", "y": "yes", "n": "no"}
_FILLERS = {"type", "types", "plot", "key", "the", "window", "filter"}


def _key(text: str) -> str:
    """Text without what makes no difference, so that "Type II" and "2" are equal."""
    words = re.findall(r"[^\W\d_]+|\d+|[*#]", normalize(text).lower())
    words = [word for word in words if word not in _FILLERS] or words
    return "".join(_ROMAN.get(word, _OTHER_WORDS.get(word, word)) for word in words)


class Choices(Part[Collection[str], frozenset[str]]):
    """Every option that applies, or `NONE`. Options are short words, typed by the student.

    `prompt` lists the options; `question` is the prompt without them.
    """

    form = "all that apply, with commas between them, or none"

    def __init__(
        self,
        prompt: str,
        options: Sequence[str],
        value: Collection[str] | Nothing,
        slips: Mapping[str, Collection[str] | Nothing | None] | None = None,
    ) -> None:
        self.question, self.options = prompt, list(options)
        self._keys = {_key(option): option for option in options}
        if len(self._keys) < len(self.options):
            raise ValueError(f"the options {self.options} cannot be told apart when typed")
        slips = {why: v or NONE for why, v in (slips or {}).items() if v is not None}
        for chosen in (value, *slips.values()):
            if chosen is not NONE and not self._set(chosen or ()) <= set(options):
                raise ValueError(f"{chosen!r} is not among the options {self.options}")
        super().__init__(f"{prompt} ({' / '.join(options)})", value or NONE, slips)

    def _set(self, value: Collection[str]) -> frozenset[str]:
        return frozenset([value] if isinstance(value, str) else value)

    def _option(self, text: str) -> str:
        key = _key(text)
        if key in self._keys:
            return self._keys[key]
        found = [o for k, o in self._keys.items() if len(key) >= 3 and k.startswith(key)]
        if len(found) != 1:
            raise Unreadable(f"Type one of these: {', '.join(self.options)}.")
        return found[0]

    def _read(self, text: str) -> tuple[frozenset[str], str]:
        chosen: set[str] = set()
        if text.lower() == "all":
            chosen.update(self.options)
        else:
            for item in filter(_key, re.split(r"[,;&/]| and ", without_name(text))):
                try:
                    chosen.add(self._option(item))
                except Unreadable:  # perhaps there are only spaces between the options
                    words = [word for word in item.split() if word.lower() not in _FILLERS]
                    chosen.update(map(self._option, words or [item]))
        chosen = chosen or {self._option(text)}
        return frozenset(chosen), self._shown(chosen)

    def _match(self, reading: frozenset[str], value: Collection[str]) -> Match:
        return Match.YES if reading == self._set(value) else Match.NO

    def _same(self, a: Collection[str], b: Collection[str]) -> bool:
        return self._set(a) == self._set(b)

    def _typed(self, value: Collection[str]) -> str:
        return ", ".join(option for option in self.options if option in self._set(value))

    _shown = _typed


class Choice(Choices):
    """One option: ``Choice("Is it stable?", ["yes", "no"], "no")``."""

    form = "one of the options"

    def _read(self, text: str) -> tuple[frozenset[str], str]:
        option = self._option(without_name(text))
        return frozenset([option]), option


def yes_or_no(prompt: str, is_yes: bool, slip: str) -> Choice:
    """A question with two options. `slip` is said to a student who gives the other one."""
    right, wrong = ("yes", "no") if is_yes else ("no", "yes")
    return Choice(prompt, ["yes", "no"], right, {slip: wrong})


class Bits(Part[str, str]):
    """A word of bits, such as "0110", whose leading zeros count."""

    form = "bits, such as 01101"

    def _read(self, text: str) -> tuple[str, str]:
        bits = re.sub(r"^0b|[ ,_\[\]]", "", without_name(text))
        if not re.fullmatch("[01]+", bits):
            raise Unreadable("Type only the digits 0 and 1.")
        return bits, bits

    def _match(self, reading: str, value: str) -> Match:
        return Match.YES if reading == value else Match.NO

    def _same(self, a: str, b: str) -> bool:
        return a == b

    def _remark(self, reading: str) -> tuple[str, bool]:
        if len(reading) != len(self.value):
            return f"This part asks for {len(self.value)} bits, not {len(reading)}.", False
        return "", True

    def _typed(self, value: str) -> str:
        return value

    _shown = _typed
