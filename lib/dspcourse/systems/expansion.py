"""Partial fractions: a rational function as a sum of terms with one pole each."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dspcourse._arguments import Array, numeric, option
from dspcourse.signals.rounding import TOLERANCE
from dspcourse.systems import notation
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.conditioning import rounding_error
from dspcourse.systems.polynomials import EPS, divide_series, real_if_close, taylor, trim
from dspcourse.systems.rational import Rational
from dspcourse.systems.roots import distinct
from dspcourse.systems.transfer_function import TransferFunction, as_system

__all__ = ["partial_fractions"]


@dataclass(frozen=True, eq=False, repr=False)
class PartialFractions:
    """Term i is residues[i] / (1 - poles[i]/z)^powers[i]; or over (z - pole) or (s - pole).

    `form` says which: "1/z", "z" or "s". `direct` is the polynomial part, by falling powers of
    z or s. In the form "1/z" its first value multiplies z^advance; otherwise its last is the
    constant.
    """

    residues: Array
    poles: Array
    powers: NDArray[np.int64]
    direct: Array
    advance: int = 0
    form: str = "1/z"

    def __call__(self, z: ArrayLike) -> Array:
        """Add up the terms at each z (or s)."""
        return self.terms_at(numeric(z, "z").astype(complex)).sum(axis=-1)

    def terms_at(self, z: Array) -> Array:
        """Return the value of each term, and of each power in `direct`, along a new last axis."""
        z, k = z[..., None], np.arange(len(self.direct))
        if self.form == "1/z":
            bases, exponents = 1 - self.poles / z, self.advance - k
        else:
            bases, exponents = z - self.poles, k[::-1]
        return np.concatenate([self.residues / bases**self.powers, self.direct * z**exponents], -1)

    def transfer_function(self) -> Any:
        """Put the terms back over one denominator."""
        kind = AnalogFilter if self.form == "s" else TransferFunction
        advance = {"1/z": self.advance, "z": max(len(self.direct) - 1, 0), "s": 0}[self.form]
        total: Rational = kind(self.direct if len(self.direct) else 0, [0] * advance + [1])
        pairs: dict[tuple[float, float, int], Any] = {}  # conjugates first, so that sums stay real
        for r, p, m in zip(self.residues, self.poles, self.powers.tolist(), strict=True):
            key = p.real, abs(p.imag), m
            term = kind.from_zpk([0] * m if self.form == "1/z" else [], [p] * m, r)
            pairs[key] = pairs.get(key, 0) + term
        return sum(pairs.values(), total)

    def where(self, chosen: ArrayLike, direct: bool = False) -> PartialFractions:
        """Keep the terms for which `chosen` is true, and the polynomial part if `direct` is."""
        mask = np.asarray(chosen)
        if mask.dtype != bool or mask.shape != self.poles.shape:
            raise ValueError(
                f"chosen must be True or False for each of the {len(self.poles)} terms, "
                f"as in abs(terms.poles) < 1; got {chosen!r}"
            )
        kept = replace(
            self, residues=self.residues[mask], poles=self.poles[mask], powers=self.powers[mask]
        )
        return kept if direct else replace(kept, direct=np.zeros(0), advance=0)

    def __repr__(self) -> str:
        residues, poles, direct = (
            notation.plain(notation.denoise(c, 1e-10))
            for c in (self.residues, self.poles, self.direct)
        )
        extra = f", advance={self.advance}" if self.advance else ""
        extra += ", form='z'" if self.form == "z" else ""
        return (
            f"<partial fractions: residues={residues}, poles={poles}, "
            f"powers={self.powers.tolist()}, direct={direct}{extra}>"
        )

    def _repr_latex_(self) -> str:
        digital = self.form == "1/z"
        first = self.advance if digital else len(self.direct) - 1
        direct = notation.denoise(self.direct)
        terms = notation.weighted(direct, lambda k: notation.power(self.form[-1], first - k))
        residues = notation.denoise(self.residues, 1e-10)
        for r, p, m in zip(residues, self.poles, self.powers, strict=True):
            shift = [notation.times(-p, "z^{-1}" if digital else "")] if p else []
            base = notation.total(["1" if digital else self.form, *shift])
            top = notation.latex(r)
            sign, top = ("-", top[1:]) if top.startswith("-") else ("", top)
            if r:
                terms.append(rf"{sign}\dfrac{{{top}}}{{{base if m == 1 else f'({base})^{{{m}}}'}}}")
        return f"${notation.total(terms)}$"


def partial_fractions(H: Rational | ArrayLike, form: str = "1/z") -> PartialFractions:
    r"""Split H into a polynomial and one term for each power of each pole.

    .. math:: H(z) = \sum_i \frac{r_i}{(1 - p_i z^{-1})^{m_i}} + \sum_k d_k z^{-k},
        \qquad H_a(s) = \sum_i \frac{r_i}{(s - p_i)^{m_i}} + d(s)

    A pole that occurs m times has m terms, by rising power. Poles are listed by falling
    magnitude, the upper one of a conjugate pair first. A warning says if rounding leaves the
    sum in doubt by more than 1e-6 of the peak of H, as it does when many poles crowd together.

    Parameters
    ----------
    H : TransferFunction or AnalogFilter
    form : {"1/z", "z"}
        With "z", a digital filter is expanded as an analog one is, over powers of (z - p).

    Returns
    -------
    PartialFractions
        With `residues`, `poles`, `powers` and `direct`. `where(mask)` picks some of the terms,
        and `transfer_function()` puts them back over one denominator.

    Examples
    --------
    >>> partial_fractions(TransferFunction([1], [1, -1.5, 0.5]))
    <partial fractions: residues=[2, -1], poles=[1, 0.5], powers=[1, 1], direct=[]>
    """
    H = as_system(H)
    in_z = option(form, "form", ["1/z", "z"]) == "z" and H.variable == "z"
    G = AnalogFilter.from_zpk(H.zeros, H.poles, H.gain) if in_z else H  # z - p works like s - p
    direct = _polynomial_part(G)  # 1. the quotient of the long division of b by a
    poles = _distinct_poles(G)  # 2. the roots of a, as {p: how often it occurs}
    # 3. A simple pole has r = (1 - p/z) H(z) at z = p, or (s - p) H(s) at s = p. One that occurs
    # m times has the first m Taylor coefficients of (1 - p/z)^m H(z), in powers of 1 - p/z.
    residues = {p: _cover_up(G, p, poles) for p in poles}
    terms = _collect(G, residues, direct, in_z)
    if not warn_if_undecided(H):
        warn_if_cancelling(H, terms)
    return terms


def _distinct_poles(H: Rational) -> dict[complex, int]:
    """Count the poles, largest first. Those at z = 0 belong to the polynomial part."""
    at_origin = sum(len(c) - len(trim(c)) for c in H.bottom) * (H.variable == "s")
    poles, counts = distinct(np.r_[H.poles[H.poles != 0], np.zeros(at_origin)])
    size = np.abs(poles) / np.abs(poles).max(initial=1e-300)
    order = np.lexsort((-poles.imag, np.abs(np.angle(poles)).round(9), -size.round(9)))
    return dict(zip(poles[order], counts[order], strict=True))


@np.errstate(all="ignore")
def _cover_up(H: Rational, p: complex, poles: dict[complex, int]) -> Array:
    """Cover up the pole p, and expand what is left in powers of u = 1 - p/z, or u = s - p.

    Then H = (t[0] + t[1] u + ...) / u^m, so the first m terms are the residues.
    """
    m, others = poles[p], [q for q in poles if q != p for _ in range(poles[q])]
    if H.variable == "z":  # 1/z = (1 - u) / p
        top = [taylor(trim(c)[::-1], 1 / p, m) * (-1 / p) ** np.arange(m) for c in H.top]
        bottom = [np.array([(p - q) / p, q / p]) for q in others]
        k = np.arange(1, m)
        t = np.cumprod(np.r_[p**-H.delay, (k - 1 - H.delay) / k])  # the binomial theorem
    else:
        top = [taylor(c, p, m) for c in H.top]
        bottom = [np.array([p - q, 1]) for q in others]
        t = np.ones(1, complex)
    for B, A in zip_longest(top, bottom, fillvalue=np.ones(1)):  # in turn, to avoid overflow
        t = divide_series(np.convolve(t, B), A, m)
    return t[::-1]


def _collect(
    H: Rational, residues: dict[complex, Array], direct: Array, in_z: bool = False
) -> PartialFractions:
    """List the terms. If H is real, remove the rounding that would make their sum complex."""
    for p in residues if H.is_real else ():
        if p.imag <= 0 and p.conjugate() in residues:
            residues[p] = residues[p.conjugate()].conj() if p.imag else residues[p].real
    return PartialFractions(
        residues=real_if_close(np.concatenate([*residues.values(), np.zeros(0)]), 0),
        poles=real_if_close(np.array([p for p in residues for _ in residues[p]]), 0),
        powers=np.array([m + 1 for r in residues.values() for m in range(len(r))], np.int64),
        direct=direct,
        advance=max(-H.delay, 0),
        form="z" if in_z else "1/z" if H.variable == "z" else "s",
    )


@np.errstate(all="ignore")
def _polynomial_part(H: Rational) -> Array:
    """Divide b by a, starting from the highest power."""
    if H.variable == "s":
        return divide_series(H.b, H.a, max(len(H.b) - len(H.a) + 1, 0))
    b, a = trim(H.b), trim(H.a)
    quotient = divide_series(b[::-1], a[::-1], max(len(b) - len(a) + 1, 0))[::-1]
    advance = max(-H.delay, 0)
    return np.r_[divide_series(b, a[advance:], advance), quotient]


def expand(H: Rational) -> PartialFractions:
    """Return `partial_fractions` without its warnings, for a caller that checks the result."""
    poles = _distinct_poles(H)
    return _collect(H, {p: _cover_up(H, p, poles) for p in poles}, _polynomial_part(H))


def warn_if_cancelling(H: Rational, terms: PartialFractions) -> None:
    """Say so if the terms are so large that rounding spoils their sum."""
    if not (len(terms.poles) and H.gain):
        return
    x = H._probes()
    with np.errstate(all="ignore"):
        error = EPS * np.abs(terms.terms_at(x)).sum(axis=-1).max() / np.abs(H(x)).max()
    long = len(terms.direct) > 2 + terms.advance
    cause = "the numerator is long" if long else "poles lie close together"
    fix = "dsp.inverse_z and H.filter work without them"
    if H.variable == "s":
        fix = "lower the order, or work with dsp.frequency_response"
    if not np.isfinite(error):
        raise ValueError(f"the partial fractions of H overflow, because {cause}; {fix}")
    if error > TOLERANCE / 10:
        warnings.warn(
            f"these partial fractions are unreliable: {cause}, so the terms are huge and nearly "
            f"cancel, leaving a relative error of {error:.0e}; {fix}",
            RuntimeWarning,
            stacklevel=3,
        )


def coefficient_doubt(H: Rational) -> float:
    """Return the fraction by which H would change if its denominator's last digits did."""
    x = H._probes()
    return float(np.max([rounding_error(c, x) for c in H.given_bottom], initial=0)) / 2


def warn_if_undecided(H: Rational) -> bool:
    """Say so if the coefficients of H do not fix its poles well enough, and return whether."""
    doubt = coefficient_doubt(H)
    if doubt > TOLERANCE:
        warnings.warn(
            "the coefficients cannot decide where these crowded poles are: rounding their last "
            f"digit changes H by a fraction {min(doubt, 1):.0e}. Give the poles with from_zpk",
            RuntimeWarning,
            stacklevel=3,
        )
    return doubt > TOLERANCE
