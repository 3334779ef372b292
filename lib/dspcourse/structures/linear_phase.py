"""FIR structures that use the symmetry h[n] = ±h[M - 1 - n], and keep it under rounding."""

from dataclasses import dataclass, replace
from operator import add, mul, sub
from typing import Self

import numpy as np

from dspcourse._arguments import Array
from dspcourse.structures.cascade import Cascade
from dspcourse.structures.direct import delay_line
from dspcourse.structures.structure import Cost, Samples, Structure, adders, multipliers
from dspcourse.structures.word_length import Store, round_coefficients, without_noise
from dspcourse.systems.linear_phase import linear_phase_zeros
from dspcourse.systems.polynomials import trim
from dspcourse.systems.transfer_function import TransferFunction

SYMMETRIC = 1e-9  # of the largest tap: a smaller difference between two twins is rounding


@dataclass(frozen=True, eq=False, repr=False)
class Folded(Structure):
    """y[n] = sum h[m] (x[n - m] ± x[n - M + 1 + m]) over the first half, plus any centre tap."""

    taps: Array
    sign: int

    def _run(self, x: Samples, store: Store) -> Samples:
        half = len(self.taps) // 2
        pairs, centre = self.taps[:half].tolist(), float(self.taps[half]) * (len(self.taps) % 2)
        line, fold, y = delay_line(len(self.taps)), add if self.sign > 0 else sub, []
        for sample in x:
            line.appendleft(sample)
            folded = map(fold, line, reversed(line))
            y.append(store(sum(map(mul, pairs, folded)) + centre * line[half]))
        return y

    def _system(self) -> TransferFunction:
        return TransferFunction(self.taps)

    def _cost(self) -> Cost:
        distinct = self.taps[: (len(self.taps) + 1) // 2]
        return Cost(multipliers(distinct), adders(self.taps), len(self.taps) - 1)

    def _rounded(self, bits: int) -> Self:
        return replace(self, taps=round_coefficients(self.taps, bits))


def linear_phase_form(H: TransferFunction) -> Folded:
    """Fold the delay line. Zeros before the first tap become a plain delay."""
    b = without_noise(H.b)
    h = trim(b, "fb")
    for sign in (1, -1):
        if np.abs(h - sign * h[::-1]).max() <= SYMMETRIC * np.abs(h).max():
            shift = int(np.argmax(b != 0))
            return Folded("linear_phase", (h + sign * h[::-1]) / 2, sign, shift=shift)
    raise ValueError(
        "H has no linear-phase form: its taps are neither symmetric nor antisymmetric, "
        "h[n] = ±h[M - 1 - n]; use 'direct1' or 'cascade'"
    )


def linear_phase_cascade(H: TransferFunction) -> Cascade:
    """Keep every zero with its conjugate and their reciprocals, so each section is symmetric."""
    whole = linear_phase_form(H)
    groups = linear_phase_zeros(whole.taps) if len(whole.taps) > 1 else []
    # Neighbouring zeros in a row would crush one band, for later sections to lift with its noise.
    groups.sort(key=lambda zeros: np.abs(np.angle(zeros[0])))
    scattered = np.argsort(np.arange(len(groups)) * (np.sqrt(5) - 1) / 2 % 1)
    factors = [_symmetric_factor(groups[i]) for i in scattered] or [np.ones(1)]
    factors[0] = whole.taps[0] * factors[0]
    sections = tuple(Folded("linear_phase", c, -1 if c[0] * c[-1] < 0 else 1) for c in factors)
    S = Cascade("linear_phase_cascade", sections, shift=whole.shift)
    h = S._system().b
    if h.shape != whole.taps.shape or np.abs(h - whole.taps).max() > 1e-6 * np.abs(h).max():
        raise ValueError(
            "H has no usable 'linear_phase_cascade' form: rounding scatters its zeros too far "
            "to group them; use 'linear_phase'"
        )
    return S


def _symmetric_factor(zeros: Array) -> Array:
    c = np.poly(zeros).real
    return without_noise((c + np.sign(c[-1]) * c[::-1]) / 2)
