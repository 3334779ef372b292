"""Read numbers with their units, lists of them, and intervals."""

import math
import re
from typing import NamedTuple

from dspcourse.practice.reading.evaluation import Estimate, evaluate
from dspcourse.practice.reading.grammar import as_latex, parse
from dspcourse.practice.reading.tokens import FUNCTIONS, Unreadable

PREFIXES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "m": 1e-3, "u": 1e-6, "μ": 1e-6}
PREFIXES |= {"n": 1e-9, "p": 1e-12}
_PER_SECOND = "(?:/s|/sec| per second)"
# What is counted may be named after a number that has no unit, as in "6 delays".
COUNTED = {
    "bits": "bits?",
    "samples": "samples?|points?",
    "taps": "taps?",
    "segments": "segments?",
    "delays": "(?:unit )?delays?",
    "multipliers": "multipliers?",
    "adders": "adders?",
    "alternations": "alternations?",
    "multiplications": f"(?:complex )?multiplications?{_PER_SECOND}?",
}
UNITS = {
    "Hz": f"hz|hertz|samples{_PER_SECOND}",
    "rad/s": f"rad(?:ian)?s?{_PER_SECOND}",
    "rad": "rad(?:ian)?s?(?:/sample| per sample)?",
    "bit/s": f"bits?{_PER_SECOND}|b/s|bps",
    **COUNTED,
    "s": "s|secs?|seconds?",
    "dB": "db",
    "Ω": "ohms?|(?-i:Ω)",
    "F": "(?-i:F)",
    "%": "%",
}
_SUFFIXES = {
    unit: re.compile(rf"(?:(?<![A-Za-z])|(?<=pi))([{''.join(PREFIXES)}]?) ?(?i:{spellings})$")
    for unit, spellings in UNITS.items()
}


class Quantity(NamedTuple):
    estimate: Estimate
    latex: str
    plain: bool = False  # it is one decimal number, with no operator or function


def split_unit(text: str) -> tuple[str, str, str]:
    """Split "1.5 kHz" into "1.5", "k" and "Hz"."""
    for unit, suffix in _SUFFIXES.items():
        if match := suffix.search(text):
            return text[: match.start()].strip(), match[1], unit
    if match := re.search(r"(?<=\d) ?([kKM])$", text):
        return text[: match.start()], match[1], ""
    return text, "", ""


def without_name(text: str) -> str:
    """Remove the "y[n] =" before an answer, and a full stop after it."""
    return re.sub(r"^[^=<>≈∈]*[^\W\d][^=<>≈∈]*[=≈∈]|^[=≈~]|(?<=[^\d.])\.$", "", text).strip()


def read_number(text: str, unit: str = "") -> Quantity:
    """Read a number, and convert it to `unit` if another multiple of that unit is typed.

    >>> read_number("1.5 kHz", "Hz").estimate.value
    (1500+0j)
    """
    text, prefix, given = split_unit(without_name(text))
    _, wanted_prefix, wanted = split_unit(unit)
    scale = PREFIXES[prefix] / PREFIXES[wanted_prefix] if prefix or given else 1
    if given == "%" and not wanted:
        scale = 0.01
    elif given and given != wanted and (wanted or given not in ("rad", *COUNTED)):
        asked = f"a value in {unit}" if wanted else "a number without a unit"
        raise Unreadable(f"This part asks for {asked}, not for one in {given}.")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?", text):
        text = re.sub("[, ]", "", text)
    tree = parse(text)
    value, error, rough_error = evaluate(tree, {})
    shown = (prefix + (given or wanted) if prefix or given else unit).replace("%", r"\%")
    return Quantity(
        Estimate(scale * value, scale * error, scale * rough_error),
        as_latex(tree) + (rf"\ \text{{{shown}}}" if shown else ""),
        bool(re.fullmatch(r"[-+]? ?[\d.]+(e[-+]?\d+)?", text, re.IGNORECASE)),
    )


def read_list(text: str, unit: str = "", both_signs: bool = False) -> list[Quantity]:
    """Read values between commas or spaces. With `both_signs`, ± stands for two of them.

    >>> [x.estimate.value.real for x in read_list("[1 -2 3] kHz", "Hz")]
    [1000.0, -2000.0, 3000.0]
    """
    text, prefix, given = split_unit(without_name(text))
    if re.search(r"\d,\d{3}\b", text) and (", " in text or re.search(r",0\d", text)):
        raise Unreadable("Commas separate the values here, so write 1,500 as 1500.")
    text = _unwrapped(text.replace(" and ", ", ").replace(",,", ","))
    items = _scaled_items(text) or _items(text)
    if both_signs:
        items = [item.replace("±", sign) for item in items for sign in "+-"[: 1 + ("±" in item)]]
    own_units = any(split_unit(item)[1:] != ("", "") for item in items)
    suffixes = ["" if own_units else prefix + given] * (len(items) - 1) + [prefix + given]
    return [read_number(f"{i} {s}".strip(), unit) for i, s in zip(items, suffixes, strict=True)]


def _outside_brackets(text: str) -> str:
    """The text with everything inside brackets replaced by #."""
    depth, letters = 0, []
    for letter in text:
        depth -= letter in ")]}"
        letters.append("#" if depth > 0 else letter)
        depth += letter in "([{"
    return "".join(letters)


def _unwrapped(text: str) -> str:
    text = text.removeprefix("array")
    while re.fullmatch(r"\(#*\)|\[#*\]|\{#*\}", _outside_brackets(text)):
        text = text[1:-1].strip()
    return text


def _split(text: str, separator: str) -> list[str]:
    cuts = [m.span() for m in re.finditer(separator, _outside_brackets(text))]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(text)]
    return [text[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def _scaled_items(text: str) -> list[str]:
    """The values of a list with a common factor, as in 4[1 2 1] or {1, 2, 1}/4; else none."""
    pattern = r"([-+]?[^-+±,;\[{]*?) ?(\[#+\]|\{#+\}) ?((?:[*/] ?|(?=pi))[^-+±,; ]+)?"
    if not (match := re.fullmatch(pattern, _outside_brackets(text))):
        return []
    factor, values, after = (text[slice(*match.span(group))] for group in (1, 2, 3))
    if factor.endswith(("^", "/", *FUNCTIONS)) or len(items := _items(values[1:-1].strip())) < 2:
        return []  # the brackets belong to one value, as in e^{j pi}
    times = "" if factor in ("", "+", "-") or factor.endswith("*") else "*"
    return [f"{factor}{times}({item}){after}" for item in items]


def _items(text: str) -> list[str]:
    if (
        len(items := _split(text.rstrip(",;"), "[;]")) > 1
        or len(items := _split(items[0], ",")) > 1
    ):
        return items
    # As in MATLAB, "1 -2" is two values and "1 - 2" is one.
    items, joined = _split(items[0], r"(?<![-+*/^±∠]) (?![*/^∠]|[-+±] )"), list[str]()
    for item in items:
        if joined and not split_unit(item)[0]:  # a unit after a space
            joined[-1] += f" {item}"
        elif joined and _may_be_product(joined[-1], item):
            raise Unreadable(
                f'"{joined[-1]} {item}" can be one value or two. '
                "Put commas between the values, and * in a product."
            )
        else:
            joined.append(item)
    return joined


def _may_be_product(first: str, second: str) -> bool:
    """Whether a space may stand for *. It may in "2 pi/3", but not in "0 pi" or "pi/4 pi/2"."""
    both_have_pi = all("pi" in _outside_brackets(text) for text in (first, second))
    return second[:1].isalpha() and first != "0" and not both_have_pi


class Bounds(NamedTuple):
    low: Quantity
    high: Quantity
    closed: bool  # a border other than 0 and infinity is said to belong to the interval


_LOWEST = Quantity(Estimate(-math.inf), r"-\infty")
_HIGHEST = Quantity(Estimate(math.inf), r"\infty")
_OTHER_NAMES = {"|z|": {"absz", "modz", "r"}, "res": {"reals", "sigma", "σ"}}


def _spelling(name: str) -> str:
    return re.sub(r"[ _(){}]", "", name.lower())


def read_interval(text: str, variable: str) -> Bounds:
    """Read "0.5 < |z| < 2", "|z| > 1/2 and |z| < 2" or "(0.5, 2)" as bounds on `variable`.

    >>> low, high, _ = read_interval("2 > |z| > 0.5", "|z|")
    >>> low.estimate.value, high.estimate.value
    ((0.5+0j), (2+0j))
    """
    text = without_name(re.sub(r"^[A-Za-z ]+:", "", text).strip())
    if pair := re.fullmatch(r"([(\[])([^<>,;]+)[,;]([^<>,;]+)([)\]])", text):
        below, above = "<" + "=" * (pair[1] == "["), "<" + "=" * (pair[4] == "]")
        text = f"{pair[2]} {below} {variable} {above} {pair[3]}"
    name = _spelling(variable)
    names = {name, *_OTHER_NAMES.get(name, ())}
    sizes = {f"|{name}|", f"abs{name}"}
    lows, highs, closed = list[Quantity](), list[Quantity](), False
    for chain in re.split(r" and |[,;&]+", _unwrapped(text)):
        pieces = re.split(r"([<>]=?)", chain)
        places = [i for i, piece in enumerate(pieces) if _spelling(piece) in names | sizes]
        if len(places) != 1 or len(pieces) == 1 or max(places[0], len(pieces) - places[0]) > 3:
            raise Unreadable(
                f"Write bounds on {variable}, as in a < {variable} < b, with points for decimals."
            )
        for side in (-1, 1):
            if 0 <= (at := places[0] + side) < len(pieces):
                border = _border(pieces[at + side].strip())
                is_high = (pieces[at][0] == "<") == (side == 1)
                (highs if is_high else lows).append(border)
                if _spelling(pieces[places[0]]) in sizes:
                    if not is_high:
                        raise Unreadable(f"That is not one interval of {variable}.")
                    lows.append(_border(f"-({pieces[at + side].strip()})"))
                closed |= "=" in pieces[at] and 0 < abs(border.estimate.value) < math.inf
    if len(lows) > 1 or len(highs) > 1:
        raise Unreadable("Give at most one lower bound and one upper bound.")
    return Bounds([*lows, _LOWEST][0], [*highs, _HIGHEST][0], closed)


def _border(text: str) -> Quantity:
    if infinite := re.fullmatch(r"([-+]?) ?(inf|infinity|oo)", text, re.IGNORECASE):
        return _LOWEST if infinite[1] == "-" else _HIGHEST
    border = read_number(re.sub(r"\|([^|]+)\|", r"abs(\1)", text))
    if abs(border.estimate.value.imag) > 1e-9:
        raise Unreadable("A bound must be a real number.")
    return border
