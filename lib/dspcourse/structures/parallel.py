"""Small filters side by side: H(z) as a sum of partial fractions."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.polynomial.polynomial import polyadd

from dspcourse._arguments import Array
from dspcourse.structures.cascade import section
from dspcourse.structures.direct import Direct, direct1
from dspcourse.structures.precise import long_decimals, padded, system
from dspcourse.structures.structure import Cost, Samples, Structure, adders, multipliers, total
from dspcourse.structures.word_length import Store, round_coefficients
from dspcourse.systems.expansion import PartialFractions, expand
from dspcourse.systems.extended import exact
from dspcourse.systems.polynomials import EPS, trim
from dspcourse.systems.roots import conjugate_pairs
from dspcourse.systems.transfer_function import TransferFunction, impulse_response


@dataclass(frozen=True, eq=False, repr=False)
class Parallel(Structure):
    """The FIR taps `direct` and the sections share the input, which the sections get `lag` late."""

    direct: Array
    sections: tuple[Direct, ...]
    lag: int = 0

    def _run(self, x: Samples, store: Store) -> Samples:
        late = ([0.0] * self.lag + x)[: len(x)]
        y = direct1(self.direct.tolist(), [1.0], x, store)
        for branch in self.sections:
            y = [u + v for u, v in zip(y, branch._run(late, store), strict=True)]
        return [store(value) for value in y]

    def _system(self) -> TransferFunction:
        with long_decimals():
            b, a = exact([0]), exact([1])
            for branch in self.sections:
                top, bottom = exact(branch.b), exact(branch.a)
                b, a = polyadd(np.convolve(b, bottom), np.convolve(top, a)), np.convolve(a, bottom)
            head = np.convolve(exact([*self.direct, 0]), a)
            return system(polyadd(head, padded(b, self.lag, 0)), a)

    def _stable(self) -> bool:
        return all(branch._stable() for branch in self.sections)

    def _cost(self) -> Cost:
        joins = adders(self.direct, np.ones(len(self.sections)))
        own = Cost(multipliers(self.direct), joins, max(len(self.direct) - 1, 0) + self.lag)
        return total([own, *(branch._cost() for branch in self.sections)])

    def _rounded(self, bits: int) -> Self:
        sections = tuple(branch._rounded(bits) for branch in self.sections)
        return replace(self, direct=round_coefficients(self.direct, bits), sections=sections)


def parallel_form(H: TransferFunction) -> Parallel:
    """Expand H in partial fractions, and merge the terms into real sections.

    Under a long numerator the usual FIR part and the sections are both huge and nearly cancel.
    The FIR part then takes the start of h[n] as it is, and the sections begin where it ends.
    """
    terms = expand(H)
    with np.errstate(all="ignore"):
        S = Parallel("parallel", np.real(terms.direct), _sections(terms))
        lag = len(S.direct)
        if lag and S.sections and _error(S, H) > 1e-11:
            head, a = impulse_response(H, lag).values, trim(H.a)
            rest = (trim(H.b) - np.convolve(head, a))[lag:]
            tail = H.from_factors([rest], H.bottom)
            late = Parallel("parallel", head, _sections(expand(tail)), lag)
            S = late if _error(late, H) < _error(S, H) / 100 else S
        if S.sections and _error(S, H) > 1e-6:
            raise ValueError(
                "H has no usable 'parallel' form: its poles are so many, so close together or so "
                "often repeated that the sections are far larger than their sum, and rounding "
                "spoils their cancellation; use 'cascade', which needs none"
            )
    return S


def _sections(terms: PartialFractions) -> tuple[Direct, ...]:
    """Give a section to each conjugate pair, repeated real pole, or two simple real poles."""
    upper, real = conjugate_pairs(terms.poles[terms.powers == 1])
    repeated = [p for p in real if np.any((terms.poles == p) & (terms.powers > 1))]
    simple = [p for p in real if p not in repeated]
    groups = [[p, p.conjugate()] for p in upper] + [[p] for p in repeated]
    groups += [simple[i : i + 2] for i in range(0, len(simple), 2)]
    return tuple(_merged(terms, np.flatnonzero(np.isin(terms.poles, group))) for group in groups)


def _merged(terms: PartialFractions, chosen: Array) -> Direct:
    """Put the chosen terms r / (1 - p/z)^m over their common denominator."""
    poles, powers = terms.poles[chosen], terms.powers[chosen]
    b = np.zeros(len(poles), complex)
    for r, p, m in zip(terms.residues[chosen], poles, powers, strict=True):
        others = poles[(poles != p) | (powers > m)]
        b[: len(others) + 1] += r * np.poly(others)
    return section(b.real, np.poly(poles).real)


def _error(S: Parallel, H: TransferFunction) -> float:
    """Compare the sum of the branches with H on the unit circle, relative to its peak there."""
    v = 1 / H._probes()
    branches = [np.polyval(S.direct[::-1], v) + 0 * v]
    branches += [v**S.lag * np.polyval(s.b[::-1], v) / np.polyval(s.a[::-1], v) for s in S.sections]
    wanted = H(1 / v)
    error = np.abs(np.sum(branches, axis=0) - wanted) + EPS * np.abs(branches).sum(axis=0)
    return float(np.nan_to_num(error.max() / np.abs(wanted).max(), nan=np.inf, posinf=np.inf))
