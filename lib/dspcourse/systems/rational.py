"""What TransferFunction and AnalogFilter share: a ratio of polynomials, kept in factors."""

from __future__ import annotations

import numbers
import warnings
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, numeric, vector
from dspcourse.signals.rounding import TOLERANCE
from dspcourse.systems import conditioning, notation
from dspcourse.systems.evaluation import ratio
from dspcourse.systems.extended import factor_sum
from dspcourse.systems.polynomials import (
    Factors,
    frozen,
    leading_term,
    linear_factors,
    multiply_out,
    real_if_close,
    stride,
    trim,
)
from dspcourse.systems.roots import MAX_CLUSTERED, MAX_ROOTS, SAME, find_roots, root_error, tidied

MAX_COEFFICIENTS = 10**6
MAX_FACTORS = 2 * 10**4
MAX_REDUCED = 512  # a longer denominator is not searched for poles that cancel


class Rational(ABC):
    """A ratio of two polynomials, each held as the factors that it was made from.

    `top` and `bottom` list the factors, none with a leading zero. A filter made from
    coefficients has one of each; a filter made from roots has one per root; a product has those
    of both its parts. `delay` counts further factors of 1/z, and is 0 for an analog filter.
    An ill-conditioned factor is listed as its roots, and kept as given for `b` and `a` alone.
    Nothing changes once it is made.
    """

    variable: ClassVar[str]
    given_top: tuple[Array, ...]
    given_bottom: tuple[Array, ...]
    delay: int

    __array_ufunc__ = None  # so that np.float64(2) * H is ours to compute

    def __init__(self, b: ArrayLike, a: ArrayLike = 1) -> None:
        b, a = vector(b, "b"), vector(a, "a")
        check_size(len(b), "b", MAX_COEFFICIENTS)
        check_size(len(a), "a", MAX_COEFFICIENTS)
        if not a.any():
            raise ValueError(
                f"the denominator a is all zeros, {notation.plain(a)}, which divides by zero; "
                "for a filter without feedback pass a=1"
            )
        b, a = real_if_close(b, 0), real_if_close(a, 0)
        top, bottom = trim(b, "f"), trim(a, "f")
        delay = (len(b) - len(top)) - (len(a) - len(bottom))
        with np.errstate(all="ignore"):
            scaled = top / bottom[0], bottom / bottom[0]
        if not all(np.isfinite(c).all() for c in scaled):
            raise ValueError(
                f"a starts with {bottom[0]:.3g}, and dividing by that overflows; "
                "if it is rounding noise, set it to 0"
            )
        factors = self._monic(bottom)
        self._hold([top, 1 / bottom[:1]] if len(factors) > 1 else scaled[:1], factors, delay)

    @classmethod
    def _monic(cls, c: Array) -> list[Array]:
        """Return factors of c / c[0]. Dividing ill-conditioned coefficients would move roots."""
        factors = [c] if c[0] == 1 else conditioning.well_conditioned(c, cls.variable)
        return [factor / factor[0] for factor in factors]

    def _hold(self, top: Factors, bottom: Factors, delay: int) -> None:
        self.given_top = tuple(top)
        self.given_bottom = tuple(c for c in bottom if len(c) > 1 or c[0] != 1)
        self.delay = delay if self.variable == "z" else 0

    @cached_property
    def top(self) -> tuple[Array, ...]:
        return tuple(conditioning.numerator_factors(self.given_top, self.bottom, self.variable))

    @cached_property
    def bottom(self) -> tuple[Array, ...]:
        factors = conditioning.denominator_factors(self.given_bottom, self.variable)
        return tuple(c for c in factors if len(c) > 1)

    @cached_property
    def _merging_error(self) -> float:
        return conditioning.merging_error(self.given_bottom, self.variable)

    def _warn_if_merged(self) -> None:
        if self._merging_error > TOLERANCE:
            warnings.warn(
                "a is within rounding of a repeated pole, and the result is that of the repeated "
                "pole. Taken as exact, these coefficients cannot decide it: they differ by a "
                f"fraction {min(self._merging_error, 1):.0e}. Give the poles with from_zpk",
                RuntimeWarning,
                stacklevel=3,
            )

    def delayed(self, samples: int) -> Self:
        """Return this digital filter times z^-samples."""
        return self.from_factors(self.given_top, self.given_bottom, self.delay + samples)

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("b", "a", "zeros", "poles", "gain"):
            raise AttributeError(f"a filter cannot be changed; make a new one with the new {name}")
        super().__setattr__(name, value)

    @classmethod
    def from_factors(cls, top: Factors, bottom: Factors, delay: int = 0) -> Self:
        """Assemble a filter from checked factors, those of `bottom` all starting with 1."""
        H = cls.__new__(cls)
        H._hold(top, bottom, delay)
        return H

    @classmethod
    def from_zpk(cls, zeros: ArrayLike, poles: ArrayLike, gain: complex = 1) -> Self:
        r"""Make a filter from its zeros, poles and gain, and keep those roots exactly.

        .. math:: H(z) = \text{gain} \, \frac{\prod_i (z - z_i)}{\prod_k (z - p_k)}

        and the same in s. Roots at the origin count: each pole more than there are zeros
        delays a digital filter by one sample.
        """
        if np.ndim(gain) != 0:
            raise TypeError(f"gain must be one number, got shape {np.shape(gain)}")
        scale = real_if_close(numeric(gain, "gain").reshape(1).copy())
        zeros, poles = _checked_roots(zeros, "zeros"), _checked_roots(poles, "poles")
        delay = len(poles) - len(zeros)
        if cls.variable == "z":
            zeros, poles = zeros[zeros != 0], poles[poles != 0]
        return cls.from_factors([scale, *linear_factors(zeros)], linear_factors(poles), delay)

    @cached_property
    def b(self) -> Array:
        """The numerator's coefficients, on the scale at which the denominator starts with 1."""
        return frozen(
            np.r_[np.zeros(max(self.delay, 0)), real_if_close(multiply_out(self.given_top))]
        )

    @cached_property
    def a(self) -> Array:
        """The denominator's coefficients. The first that is not zero is 1."""
        advance = np.zeros(max(-self.delay, 0))
        return frozen(np.r_[advance, real_if_close(multiply_out(self.given_bottom))])

    @cached_property
    def gain(self) -> Any:
        """The constant in front of the products over zeros and poles (not the gain at DC)."""
        return real_if_close(ratio([c[:1] for c in self.given_top], [], np.ones(1))).item()

    @cached_property
    def zeros(self) -> Array:
        """The finite zeros, those at the origin too, each as often as it is repeated."""
        return self._roots(self.top, self._origin_order()) if self.gain else np.zeros(0)

    @cached_property
    def poles(self) -> Array:
        """The finite poles, those at the origin too, each as often as it is repeated."""
        return self._roots(self.bottom, -self._origin_order())

    @property
    def order(self) -> int:
        """The number of poles or of zeros, whichever is greater."""
        origin = self._origin_order()
        return max(degree(self.top) + max(origin, 0), degree(self.bottom) + max(-origin, 0))

    @property
    def is_real(self) -> bool:
        """Whether the coefficients are real, so that a real input gives a real output."""
        return not (np.iscomplexobj(self.b) or np.iscomplexobj(self.a))

    @abstractmethod
    def _origin_order(self) -> int:
        """Zeros at the origin, less poles there."""

    def _align(self, first: Array, second: Array) -> tuple[Array, Array]:
        """Pad two lists of coefficients so that equal powers line up."""
        length, side = max(len(first), len(second)), 1 if self.variable == "z" else -1
        first, second = (np.pad(c, (0, length - len(c))[::side]) for c in (first, second))
        return first, second

    def _probes(self) -> Array:
        poles = conditioning.short_roots(self.bottom, self.variable)
        return conditioning.probes(poles, self.variable)

    @abstractmethod
    def __call__(self, z: ArrayLike, /) -> Any: ...

    def _roots(self, factors: Factors, at_origin: int) -> Array:
        found = [find_roots(trim(c)) for c in factors]
        for c, roots in zip(factors, found, strict=True):
            if len(roots) // stride(c) > MAX_CLUSTERED and root_error(trim(c), roots) > TOLERANCE:
                warnings.warn(
                    f"some of these {len(roots):,} roots are repeated or crowded, and rounding has "
                    "scattered them; build H as a product of shorter filters, H1 * H2",
                    RuntimeWarning,
                    stacklevel=4,
                )
        return frozen(real_if_close(np.concatenate([*found, np.zeros(max(at_origin, 0))]), 0))

    def reduced(self) -> Self:
        """Return the same function without the roots that numerator and denominator share."""
        if not self.gain:
            return self.from_factors([np.zeros(1)], [])
        ends = "b" if self.variable == "z" else ""  # in 1/z, trailing zeros are not roots
        short = [trim(c, ends) for c in self.bottom if len(c) <= MAX_REDUCED]
        poles = [p for c in short for p in find_roots(c)]
        count = len(poles)
        if not poles:
            return self
        top = [left for c in self.top for left in _cancel(trim(c, ends), poles)]
        if len(poles) == count:
            return self
        long = [c for c in self.bottom if len(c) > MAX_REDUCED]
        return self.from_factors(top, long + linear_factors(np.array(poles)), self.delay)

    def _operand(self, other: object) -> Any:
        if isinstance(other, numbers.Number):
            return type(self)(numeric(other, "the factor or term"))  # type: ignore[arg-type]
        if isinstance(other, Rational) and other.variable != self.variable:
            raise TypeError(
                "a TransferFunction (in z) and an AnalogFilter (in s) cannot be combined; "
                "make the analog one digital with dsp.bilinear first"
            )
        if not isinstance(other, Rational):
            raise TypeError(
                f"a filter combines with a filter or a number, got {type(other).__name__}; "
                "to run a signal through H, use H.filter(x)"
            )
        return other

    def __mul__(self, other: Self | complex) -> Self:
        G = self._operand(other)
        _check_product([self, G])
        top, bottom = self.given_top + G.given_top, self.given_bottom + G.given_bottom
        return self.from_factors(top, bottom, self.delay + G.delay)

    def __truediv__(self, other: Self | complex) -> Self:
        G = self._operand(other)
        if not G.gain:
            raise ValueError("the divisor is zero at every frequency, so it has no inverse")
        top = [np.array([1 / G.gain]), *G.bottom]
        bottom = [factor for c in G.top if len(c) > 1 for factor in self._monic(c)]
        return self * self.from_factors(top, bottom, -G.delay)

    def __rtruediv__(self, other: complex) -> Self:
        return self._operand(other) / self

    def __pow__(self, exponent: int) -> Self:
        count = integer(exponent, "exponent", -1000, 1000)
        if count <= 0:
            return 1 / self**-count if count else type(self)(1)
        _check_product([self], count)
        return self.from_factors(
            self.given_top * count, self.given_bottom * count, self.delay * count
        )

    def __add__(self, other: Self | complex) -> Self:
        G = self._operand(other)
        if not (self.gain and G.gain):
            return self if self.gain else G
        only_mine, only_other = _unshared(self.bottom, G.bottom)
        bottom, delay = [*self.bottom, *only_other], min(self.delay, G.delay)
        terms = [
            self.from_factors([*self.top, *only_other], [], self.delay - delay),
            self.from_factors([*G.top, *only_mine], [], G.delay - delay),
        ]
        first, second = self._align(terms[0].b, terms[1].b)
        b = real_if_close(first + second)
        b[np.abs(b) <= 1e-14 * (np.abs(first) + np.abs(second))] = 0
        top = trim(b, "f")
        total = self.from_factors([top], bottom, delay + len(b) - len(top))
        return total._repaired(self, G, terms) if bottom and top.any() else total

    def _repaired(self, first: Self, second: Self, terms: list[Self]) -> Self:
        """Check this sum against its terms; if rounding has spoiled its zeros, find them anew."""
        x = self._probes()
        with np.errstate(all="ignore"):
            u, v = first(x), second(x)
            size = np.median(np.abs(u) + np.abs(v)) + np.abs(u) + np.abs(v)
            best, error = self, np.max(np.abs(self(x) - u - v) / size)
        if error > 1e-10 and self.order <= MAX_CLUSTERED:
            own = _unshared(terms[0].top, terms[1].top)
            shared = _unshared(terms[0].top, own[0])[0]
            u_factors, v_factors = (
                [*factors, np.r_[np.zeros(term.delay), 1]]
                for factors, term in zip(own, terms, strict=True)
            )
            lead, gain, zeros = factor_sum(u_factors, v_factors, self._align)
            top = [real_if_close(np.array([gain])), *linear_factors(_checked_roots(zeros, "zeros"))]
            delay = min(first.delay, second.delay) + lead
            candidate = self.from_factors(top + shared, self.bottom, delay)
            misfit = np.max(np.abs(candidate(x) - u - v) / size)
            if misfit < error:
                best, error = candidate, misfit
        if error > 1e-6:
            warnings.warn(
                f"rounding leaves this sum of filters with a relative error of {error:.0e}; "
                "run or evaluate the two filters separately and add the results",
                RuntimeWarning,
                stacklevel=3,
            )
        return best

    __rmul__ = __mul__
    __radd__ = __add__

    def __neg__(self) -> Self:
        return self * -1

    def __sub__(self, other: Self | complex) -> Self:
        return self + -self._operand(other)

    def __rsub__(self, other: complex) -> Self:
        return -self + other

    def _shown(self, c: Array) -> Array:
        """Hide rounding noise. Coefficients of s have units, so a small one need not be noise."""
        return notation.denoise(c) if self.variable == "z" else c

    def _latex(self, c: Array) -> str:
        first = 0 if self.variable == "z" else len(c) - 1
        terms = notation.weighted(c, lambda k: notation.power(self.variable, first - k))
        return notation.total(terms)

    def __repr__(self) -> str:
        """Code that rebuilds the filter, if a few digits do; otherwise a view in angle brackets."""
        b, a = self._shown(self.b), self._shown(self.a)
        if (top := notation.code(b)) and (bottom := notation.code(a)):
            return f"{type(self).__name__}(b={top}, a={bottom})"
        return f"<{type(self).__name__}: b ≈ {notation.plain(b)}, a ≈ {notation.plain(a)}>"

    def _repr_latex_(self) -> str:
        top, bottom = (self._latex(self._shown(c)) for c in (self.b, self.a))
        body = top if bottom == "1" else rf"\dfrac{{{top}}}{{{bottom}}}"
        return f"${body}$"


def degree(factors: Factors) -> int:
    return sum(len(trim(c)) - 1 for c in factors)


def _check_product(filters: list[Rational], power: int = 1) -> None:
    """Refuse a product that is too large to evaluate or run."""
    factors = [c for H in filters for c in H.given_top + H.given_bottom]
    length = sum(len(c) - 1 for c in factors) + sum(abs(H.delay) for H in filters)
    if power * length > 2 * MAX_COEFFICIENTS or power * len(factors) > MAX_FACTORS:
        raise ValueError(
            f"this product would have {power * len(factors):,} factors and {power * length:,} "
            f"coefficients, and the limits are {MAX_FACTORS:,} and {2 * MAX_COEFFICIENTS:,}; "
            "check for a typing error, or run the filters one after another"
        )


def _checked_roots(roots: ArrayLike, name: str) -> Array:
    values = vector(roots, name, allow_empty=True).astype(complex)
    check_size(len(values), name, MAX_ROOTS)
    return tidied(values, SAME)


def _unshared(first: Factors, second: Factors) -> tuple[list[Array], list[Array]]:
    """Return each list without the factors that the other has too."""
    only_first, only_second = list(first), []
    for c in second:
        for i, d in enumerate(only_first):
            if len(c) == len(d) and np.all(np.abs(c - d) <= 1e-15 * np.abs(c)):
                del only_first[i]
                break
        else:
            only_second.append(c)
    return only_first, only_second


def _cancel(c: Array, poles: list[complex]) -> list[Array]:
    """Return the factors left of c once the poles that it shares are struck from both."""
    if len(c) - 1 > MAX_CLUSTERED:  # divide, and find no roots
        for p in list(poles):
            flip = slice(None, None, -1 if abs(p) > 1 else 1)  # divide from the stable end
            if leading_term(c[flip], 1 / p if abs(p) > 1 else p)[0]:
                c = np.polydiv(c[flip], np.array([1, -p])[flip])[0][flip]
                poles.remove(p)
        return [real_if_close(c)]
    left = []
    for zero in find_roots(c):
        gaps = np.abs(np.array(poles) - zero)
        if poles and gaps.min() <= SAME * abs(zero):
            del poles[int(np.argmin(gaps))]
        else:
            left.append(zero)
    return [c] if len(left) == len(c) - 1 else [c[:1], *linear_factors(np.array(left))]
