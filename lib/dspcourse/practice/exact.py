"""Numbers as a teacher writes them: fractions, square roots, multiples of π, and j."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, total_ordering
from typing import TypeAlias

Key = tuple[int, int]
"""A term is a fraction times √root π^power. The root has no square factor, and √-1 is j."""


@total_ordering
class Exact:
    r"""A sum of fractions times square roots, powers of π and j, with exact arithmetic.

    `str` gives LaTeX, so that a number can stand in an f-string. `repr` gives what one types.

    >>> x = Exact(1, 2) + J * sqrt(3) / 2
    >>> x, x**3, abs(x), angle(x)
    (1/2 + sqrt(3)*j/2, -1, 1, pi/3)
    >>> print(3 * PI / 4)
    \frac{3\pi}{4}
    """

    __slots__ = ("terms",)
    terms: dict[Key, Fraction]

    def __init__(self, value: Value | str = 0, over: int = 1) -> None:
        if isinstance(value, Exact):
            self.terms = {key: c / over for key, c in value.terms.items()}
        elif isinstance(value, float | complex):
            raise TypeError(f"{value} is rounded; write Exact(1, 2) or Exact('0.5') instead")
        else:
            c = Fraction(Fraction(value) if isinstance(value, str) else value, over)
            self.terms = {(1, 0): c} if c else {}

    def __add__(self, other: Value) -> Exact:
        return _collect([*self.terms.items(), *_exact(other).terms.items()])

    def __neg__(self) -> Exact:
        return _collect((key, -c) for key, c in self.terms.items())

    def __sub__(self, other: Value) -> Exact:
        return self + -other

    def __rsub__(self, other: Value) -> Exact:
        return -self + other

    def __mul__(self, other: Value) -> Exact:
        products = []
        for (r, p), c in self.terms.items():
            for (s, q), d in _exact(other).terms.items():
                common = math.gcd(r, s) * (-1 if r < 0 and s < 0 else 1)
                product = c * d if common == 1 else c * d * common
                products.append(((r * s // common**2, p + q), product))
        return _collect(products)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Value) -> Exact:
        top, bottom = self, _exact(other)
        if not bottom:
            raise ZeroDivisionError(f"{self!r} / 0")
        if len({power for _, power in bottom.terms}) > 1:
            raise ValueError(f"cannot divide exactly by {bottom!r}; use float()")
        while len(bottom.terms) > 1:  # multiply by a conjugate, which removes one root
            conjugate = bottom._without_one_root()
            top, bottom = top * conjugate, bottom * conjugate
        (((root, power), c),) = bottom.terms.items()
        return top * _collect([((root, -power), 1 / (c * root))])

    def __rtruediv__(self, other: Value) -> Exact:
        return Exact(other) / self

    def _without_one_root(self) -> Exact:
        roots = [root for root, _ in self.terms]
        if min(roots) < 0:
            return self.conjugate()
        prime = next(p for p in range(2, max(roots) + 1) if max(roots) % p == 0)
        return _collect((key, c if key[0] % prime else -c) for key, c in self.terms.items())

    def __pow__(self, n: int) -> Exact:
        if self.terms.keys() == {(1, 0)}:
            return Exact(self.fraction**n)
        return math.prod([self if n > 0 else 1 / self] * abs(n), start=Exact(1)) if n else Exact(1)

    def __mod__(self, other: Value) -> Exact:
        return self - math.floor(self / other) * other

    def __floor__(self) -> int:
        return math.floor(self.fraction if self.is_rational else float(self))

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __abs__(self) -> Exact:
        return sqrt(self * self.conjugate()) if self.imag else -self if self < 0 else self

    def conjugate(self) -> Exact:
        return _collect((key, c if key[0] > 0 else -c) for key, c in self.terms.items())

    @property
    def real(self) -> Exact:
        return _collect((key, c) for key, c in self.terms.items() if key[0] > 0)

    @property
    def imag(self) -> Exact:
        return _collect(((-r, p), c) for (r, p), c in self.terms.items() if r < 0)

    @property
    def is_rational(self) -> bool:
        return self.terms.keys() <= {(1, 0)}

    @property
    def is_whole(self) -> bool:
        return self.is_rational and self.fraction.denominator == 1

    @property
    def fraction(self) -> Fraction:
        if not self.is_rational:
            raise ValueError(f"{self!r} is not a fraction")
        return self.terms.get((1, 0), Fraction(0))

    def __complex__(self) -> complex:
        return sum((float(c) * cmath.sqrt(r) * math.pi**p for (r, p), c in self.terms.items()), 0j)

    def __float__(self) -> float:
        if (value := complex(self)).imag:
            raise TypeError(f"{self!r} is not real")
        return value.real

    def __int__(self) -> int:
        if not self.is_whole:
            raise ValueError(f"{self!r} is not whole; use math.floor or math.ceil")
        return self.fraction.numerator

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Exact | int | Fraction):
            return self.terms == _exact(other).terms
        return isinstance(other, float | complex) and complex(self) == other

    def __hash__(self) -> int:
        return hash(self.fraction if self.is_rational else frozenset(self.terms.items()))

    def __lt__(self, other: Value | float) -> bool:
        return self != other and float(self) < float(other)

    def __str__(self) -> str:
        return self._written(latex=True)

    def __repr__(self) -> str:
        return self._written(latex=False)

    def _written(self, latex: bool) -> str:
        text = ""
        for root, power in sorted(self.terms, key=lambda key: (key[0] < 0, key[1], abs(key[0]))):
            c = self.terms[root, power]
            sign = (" - " if c < 0 else " + ") if text else "-" * (c < 0)
            text += sign + (_latex_term if latex else _typed_term)(abs(c), root, power)
        return text or "0"


Value: TypeAlias = int | Fraction | Exact


def _exact(value: Value) -> Exact:
    return value if isinstance(value, Exact) else Exact(value)


def _collect(terms: Iterable[tuple[Key, Fraction]]) -> Exact:
    sums: dict[Key, Fraction] = {}
    for key, c in terms:
        sums[key] = sums[key] + c if key in sums else c
    number = Exact.__new__(Exact)
    number.terms = {key: c for key, c in sums.items() if c}
    return number


def _latex_term(c: Fraction, root: int, power: int) -> str:
    pi = r"\pi" + (f"^{{{abs(power)}}}" if abs(power) > 1 else "")
    top = f"{c.numerator}" * (c.numerator > 1) + rf"\sqrt{{{abs(root)}}}" * (abs(root) > 1)
    top += pi * (power > 0)
    bottom = f"{c.denominator}" * (c.denominator > 1) + pi * (power < 0)
    size = rf"\frac{{{top or 1}}}{{{bottom}}}" if bottom else top
    if root > 0:
        return size or "1"
    return size + ("j" if size.isdigit() or not size else r"\,j")


def _typed_term(c: Fraction, root: int, power: int) -> str:
    pi = "pi" + (f"^{abs(power)}" if abs(power) > 1 else "")
    symbols = [f"sqrt({abs(root)})"] * (abs(root) > 1) + [pi] * (power > 0) + ["j"] * (root < 0)
    top = f"{c.numerator}" * (c.numerator > 1 or not symbols) + "*".join(symbols)
    if power < 0:
        return f"{top}/({c.denominator}{pi})" if c.denominator > 1 else f"{top}/{pi}"
    return f"{top}/{c.denominator}" if c.denominator > 1 else top


J = _collect([((-1, 0), Fraction(1))])
PI = _collect([((1, 1), Fraction(1))])


def sqrt(x: Value) -> Exact:
    """The square root of a fraction: sqrt(Exact(1, 2)) is √2/2."""
    c = Exact(x).fraction
    root, outside = c.numerator * c.denominator, Fraction(1, c.denominator)
    for p in range(2, math.isqrt(abs(root)) + 1):
        while root % p**2 == 0:
            root, outside = root // p**2, outside * p
        if p * p > abs(root):
            break
    return _collect([((root, 0), outside)] if root else [])


@cache
def _twelfths(k: int) -> Exact:
    """e^(jkπ/12), from π/12 = π/3 - π/4."""
    return ((1 + J * sqrt(3)) * (1 - J) * sqrt(2) / 4) * _twelfths(k - 1) if k else Exact(1)


def cis(theta: Value) -> Exact:
    """e^(jθ), for θ a multiple of π/12."""
    return _twelfths(int(12 * theta / PI) % 24)


def cos(theta: Value) -> Exact:
    return cis(theta).real


def sin(theta: Value) -> Exact:
    return cis(theta).imag


def angle(z: Value) -> Exact:
    """The angle of z in (-π, π], which must be a multiple of π/12."""
    theta = wrapped(round(12 * cmath.phase(complex(z)) / math.pi) * PI / 12)
    if not z or (z * cis(-theta)).imag:
        raise ValueError(f"the angle of {z!r} is not a multiple of π/12; use cmath.phase")
    return theta


def wrapped(theta: Value) -> Exact:
    """The same angle in (-π, π]."""
    return PI - (PI - theta) % (2 * PI)
