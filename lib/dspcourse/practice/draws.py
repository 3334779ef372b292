"""Draw a problem's numbers, the same for a seed on every machine."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterable
from typing import TypeVar

from dspcourse.practice.algebra import Samples
from dspcourse.practice.exact import PI, Exact

T = TypeVar("T")
_SIZES = [(1, 4), (1, 3), (1, 2), (2, 3), (3, 4)]
FRACTIONS = [Exact(sign * top, bottom) for top, bottom in _SIZES for sign in (1, -1)]
ANGLES = [k * PI / 12 for k in (2, 3, 4, 6, 8, 9, 10)]


class Redraw(Exception):
    """These numbers make a poor problem, so the kind is called again for others."""


class Draw:
    """The source of a problem's numbers.

    It uses only `random.Random.random`, the one method whose sequence Python promises to keep.
    """

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int(self._random() * (high - low + 1))

    def choice(self, options: Iterable[T]) -> T:
        return self.sample(options, 1)[0]

    def sample(self, options: Iterable[T], count: int) -> list[T]:
        """`count` different options, in a random order."""
        if isinstance(options, set | frozenset):
            raise TypeError("a set has no fixed order, so a seed would not repeat; pass a list")
        left = list(options)
        self.require(len(left) >= count, "there are too few options to choose from")
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def sign(self) -> int:
        return self.choice((1, -1))

    def nonzero(self, most: int = 4) -> int:
        """A whole number from -most to most, but not 0."""
        return self.sign() * self.integer(1, most)

    def values(self, count: int, most: int = 4) -> list[int]:
        """Small whole numbers, with nonzero ends and no symmetry."""
        middle = [self.integer(-most, most) for _ in range(count - 2)]
        first = self.nonzero(most)
        last = self.choice(v for v in range(-most, most + 1) if abs(v) not in (0, abs(first)))
        return [first, *middle, last]

    def samples(self, count: int, most: int = 4, starts: Collection[int] = range(-3, 4)) -> Samples:
        """`values` with a start."""
        return Samples(self.values(count, most), self.choice(starts))

    def fraction(self) -> Exact:
        """One of ±1/4, ±1/3, ±1/2, ±2/3 and ±3/4."""
        return self.choice(FRACTIONS)

    def fractions(self, count: int) -> list[Exact]:
        """Different ones of those."""
        return self.sample(FRACTIONS, count)

    def angle(self) -> Exact:
        """A multiple of π/6 or π/4 inside (0, π)."""
        return self.choice(ANGLES)

    def require(self, condition: object, otherwise: str = "a draw.require is not met") -> None:
        """Start again with other numbers unless the condition holds."""
        if not condition:
            raise Redraw(otherwise)

    def clear_of_whole(self, x: float) -> float:
        """Return x, which is to be rounded up or down, unless three digits could not decide it."""
        gap = abs(x - round(x))
        self.require(gap > max(0.05, 0.002 * abs(x)), "a value is too near a whole number")
        return x
