"""The parts of a block diagram, placed by coordinates."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from dspcourse.scene.colors import COLORS

Point = complex
"""A place on the sheet, x + jy, so that an offset is an addition."""

RADIUS = 0.27  # of an adder
BOX = 0.36  # half the side of a delay
TRIANGLE = 0.27  # half the length of a multiplier
FONT = 0.33  # the height of text, in the same units
INCHES = 0.4  # the size of a unit, in a figure of its own
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Sheet:
    """Collects parts, and counts them so that a diagram can be checked against its cost.

    Place an adder before the wires that meet it: they then stop at its rim, with an arrow.
    """

    def __init__(self, backward: bool = False) -> None:
        self.backward = backward
        self.shapes: list[tuple[str, Any, dict[str, Any]]] = []
        self.texts: list[tuple[Point, str, str, str]] = []
        self.covered: list[Point] = []
        self.inputs: Counter[Point] = Counter()
        self.adders: set[Point] = set()
        self.multipliers = self.delays = 0

    def wire(self, *points: Point, arrow: bool = False, **style: Any) -> None:
        """Join the points with straight lines."""
        path = [_snap(p) for p in points]
        if path[0] == path[-1] and len(path) == 2:
            return
        if path[0] in self.adders:
            path[0] += RADIUS * _direction(path[0], path[1])
        if path[-1] in self.adders:
            self.inputs[path[-1]] += 1
            path[-1] -= RADIUS * _direction(path[-2], path[-1])
            arrow = True
        if arrow:
            style |= {"arrow": "->", "arrowwidth": 0.16, "arrowlength": 0.2}
        self._add("line", path, lw=1, **style)

    def gap(self, start: Point, end: Point) -> None:
        """Join two points by dots, which stand for parts that are left out."""
        self.wire(start, end, ls=":")

    def dot(self, at: Point) -> None:
        """Mark a place where a wire branches."""
        self._add("circle", [at], radius=0.06, fill="black", lw=1)

    def adder(self, at: Point) -> None:
        """Place an adder."""
        self.adders.add(_snap(at))
        self._add("circle", [at], radius=RADIUS, lw=1)
        self._add("line", [at - 0.14, at + 0.14], lw=1)
        self._add("line", [at - 0.14j, at + 0.14j], lw=1)

    def delay(self, start: Point, end: Point, samples: int = 1, where: float = 0.5) -> None:
        """Join two points through a delay, which is an advance if the structure runs backward."""
        power = samples if self.backward else -samples
        self.block(
            start, end, "z" if power == 1 else "z" + str(power).translate(SUPERSCRIPT), where
        )
        self.delays += abs(samples)

    def block(self, start: Point, end: Point, label: str, where: float = 0.5) -> None:
        """Join two points through a box with a label."""
        centre, along = start + where * (end - start), _direction(start, end)
        wide = max(BOX, 0.13 * len(label))
        reach = along * (wide if along.real else BOX)
        corners = [
            centre + complex(i * wide, k * BOX) for i, k in ((1, 1), (-1, 1), (-1, -1), (1, -1))
        ]
        self.wire(start, centre - reach, arrow=True)
        self._add("polygon", corners, fill="#FBE9C4", lw=1)
        self.wire(centre + reach, end)
        self.text(centre, label)

    def gain(
        self, start: Point, end: Point, c: complex, side: Point = 1j, where: float = 0.5
    ) -> None:
        """Join two points through a multiplier, its value written to one `side`; 1 is a wire."""
        if c == 1:
            self.wire(start, end)
            return
        centre, along = start + where * (end - start), TRIANGLE * _direction(start, end)
        corners = [centre + along, centre - along * (1 + 0.85j), centre - along * (1 - 0.85j)]
        self.wire(start, centre - along)
        self._add("polygon", corners, fill="#CFE7F5", lw=1)
        self.wire(centre + along, end)
        align = "left" if side.real else "center"
        self.text(centre + 0.33 * side.real + 0.48j * side.imag, _number(c), align, COLORS["blue"])
        self.multipliers += c != -1

    def text(self, at: Point, text: str, align: str = "center", color: str = "black") -> None:
        """Write at a point."""
        width = 0.62 * FONT * len(text)
        left = at - width * {"left": 0, "center": 0.5, "right": 1}[align]
        self.covered += [left - 0.6j * FONT, left + width + 0.6j * FONT]
        self.texts.append((at, text, align, color))

    def _add(self, kind: str, points: Sequence[Point], **style: Any) -> None:
        self.covered += points
        self.shapes.append((kind, [(p.real, p.imag) for p in points], style))

    def limits(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Return the x and y ranges that hold everything."""
        x, y = np.real(self.covered), np.imag(self.covered)
        return (x.min() - 0.3, x.max() + 0.3), (y.min() - 0.4, y.max() + 0.4)

    def size(self) -> tuple[float, float]:
        """Return the width and the height that it needs, in inches."""
        (left, right), (low, high) = self.limits()
        return INCHES * (right - left), INCHES * (high - low)


def _snap(point: Point) -> Point:
    return complex(round(point.real, 6), round(point.imag, 6))


def _direction(start: Point, end: Point) -> Point:
    return _snap((end - start) / abs(end - start))


def _number(c: complex) -> str:
    """Write what fits beside a delay, or as many more digits as it takes not to pass for 1 or 2."""
    if c.imag:
        return f"{c:.2g}".replace("-", "−")
    digits = 4 if abs(c) >= 0.01 else 3
    while digits < 7 and f"{abs(c):.{digits}g}" in ("1", "2") and abs(c) not in (1, 2):
        digits += 1
    text = f"{c.real:.2e}" if 0 < abs(c) < 1e-3 else f"{c.real:.{digits}g}"
    mantissa, _, exponent = text.partition("e")
    return (mantissa + (f"e{int(exponent)}" if exponent else "")).replace("-", "−")
