"""Lattices: a polynomial built up one order at a time, from its reflection coefficients."""

from __future__ import annotations

from dataclasses import dataclass, replace
from operator import mul
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, number, vector
from dspcourse.structures.precise import long_decimals, padded, system
from dspcourse.structures.structure import Cost, Samples, Structure, adders, multipliers
from dspcourse.structures.word_length import Store, round_coefficients
from dspcourse.systems.extended import exact, monic_product
from dspcourse.systems.polynomials import trim
from dspcourse.systems.roots import SAME
from dspcourse.systems.transfer_function import TransferFunction, step_down

__all__ = ["lattice"]

MAX_STAGES = 1024


def lattice(reflection: ArrayLike, ladder: ArrayLike | None = None, gain: float = 1) -> Structure:
    r"""Build a lattice from its reflection coefficients K_1 ... K_N, at most 1,024 of them.

    .. math:: A_m(z) = A_{m-1}(z) + K_m z^{-1} \tilde A_{m-1}(z), \qquad
              \tilde A_m(z) = z^{-m} A_m(1/z), \qquad A_0 = 1

    Without a ladder it is the FIR filter gain × A_N(z). With the taps C_0, C_1, ... it is
    gain × Σ C_m Ã_m(z) / A_N(z), so ``ladder=[1]`` is the all-pole filter. Missing taps are 0.

    Examples
    --------
    >>> lattice([0.5, -0.2]).transfer_function()
    TransferFunction(b=[1, 0.4, -0.2], a=[1])
    >>> lattice([0.5, -0.2], ladder=[0, 0, 1]).transfer_function()  # an all-pass
    TransferFunction(b=[-0.2, 0.4, 1], a=[1, 0.4, -0.2])
    """
    K, gain = vector(reflection, "reflection", real=True, allow_empty=True), number(gain, "gain")
    check_size(len(K), "reflection", MAX_STAGES)
    # Both kinds have g_m[n] = K_m f_(m-1)[n] + g_(m-1)[n-1], and f_0 = g_0.
    if ladder is None:  # x is f_0 and y is f_N:  f_m[n] = f_(m-1)[n] + K_m g_(m-1)[n-1]
        return FirLattice("lattice", K, gain)
    # x is f_N and y is Σ C_m g_m:  f_(m-1)[n] = f_m[n] - K_m g_(m-1)[n-1]
    C = vector(ladder, "ladder", real=True)
    if len(C) > len(K) + 1:
        raise ValueError(
            f"ladder has {len(C)} taps, and {len(K)} stages take at most {len(K) + 1}; "
            "add zeros to the end of reflection"
        )
    return LatticeLadder("lattice", K, gain * np.pad(C, (0, len(K) + 1 - len(C))))


def step_up(reflection: Array) -> list[Array]:
    """Return A_0 ... A_N: each is the last, plus K times its mirror image one sample later."""
    polynomials = [np.ones(1, reflection.dtype)]
    for K in reflection:
        A = np.append(polynomials[-1], 0)
        polynomials.append(A + K * A[::-1])
    return polynomials


@dataclass(frozen=True, eq=False, repr=False)
class FirLattice(Structure):
    """gain A(z), where stage m makes f + K g[n-1] and K f + g[n-1] of the pair f, g before it."""

    reflection: Array
    gain: float

    @property
    def ladder(self) -> Array:
        """Empty: the output is the last f, and no g is tapped."""
        return np.zeros(0)

    def _run(self, x: Samples, store: Store) -> Samples:
        stages, y = list(enumerate(self.reflection.tolist())), []
        delayed = [0.0] * len(stages)
        for sample in x:
            f = g = store(self.gain * sample)
            for m, K in stages:
                old, delayed[m] = delayed[m], g
                f, g = store(f + K * old), store(K * f + old)
            y.append(f)
        return y

    def _system(self) -> TransferFunction:
        return TransferFunction(self.gain * step_up(self.reflection)[-1])

    def _cost(self) -> Cost:
        K = self.reflection
        return Cost(multipliers(K, K, self.gain), 2 * int(np.count_nonzero(K)), len(K))

    def _rounded(self, bits: int) -> Self:
        gain = round_coefficients(np.array([self.gain]), bits).item()
        return replace(self, reflection=round_coefficients(self.reflection, bits), gain=gain)


@dataclass(frozen=True, eq=False, repr=False)
class LatticeLadder(Structure):
    """1/A(z), with f found from the last stage down; the output is the sum of ladder[m] g[m]."""

    reflection: Array
    ladder: Array

    def _run(self, x: Samples, store: Store) -> Samples:
        stages, C = list(enumerate(self.reflection.tolist()))[::-1], self.ladder.tolist()
        g, y = [0.0] * len(C), []
        for f in x:
            for m, K in stages:  # g[m] still holds the last sample's value
                f = store(f - K * g[m])
                g[m + 1] = store(K * f + g[m])
            g[0] = f
            y.append(store(sum(map(mul, C, g))))
        return y

    def _system(self) -> TransferFunction:
        with long_decimals():
            polynomials, size = step_up(exact(self.reflection)), len(self.ladder)
            mirrored = [padded(A[::-1], 0, size - len(A)) for A in polynomials]
            return system(exact(self.ladder) @ np.array(mirrored), polynomials[-1])

    def _stable(self) -> bool:
        return bool(np.all(np.abs(self.reflection) < 1))

    def _cost(self) -> Cost:
        K, C = self.reflection, self.ladder
        return Cost(multipliers(K, K, C), 2 * int(np.count_nonzero(K)) + adders(C), len(K))

    def _rounded(self, bits: int) -> Self:
        ladder = np.concatenate([round_coefficients(C, bits) for C in self.ladder[:, None]])
        return replace(self, reflection=round_coefficients(self.reflection, bits), ladder=ladder)


def lattice_form(H: TransferFunction) -> Structure:
    """Step the denominator down, or the numerator if there is no feedback."""
    check_size(max(len(trim(H.b, "fb")), len(trim(H.a))) - 1, "the lattice of H", MAX_STAGES)
    with long_decimals():  # each step divides by 1 - K², and in a narrow filter loses digits
        b, a = monic_product(H.top if H.gain else []), monic_product(H.bottom)
        if len(a) > 1:
            shift = H.delay if H.delay + len(b) > len(a) else 0
            return replace(_ladder(padded(b, H.delay - shift, 0) * exact([H.gain]), a), shift=shift)
        K = np.array([A[-1] for A in _step_down(b, "numerator")[1:]], float)
    S = FirLattice("lattice", K, H.gain, shift=H.delay if H.gain else 0)
    h, wanted = H.gain * step_up(K)[-1], trim(H.b, "fb")
    if not np.abs(h - wanted).max() <= 1e-8 * np.abs(wanted).max():
        raise ValueError(
            "H has no usable 'lattice' form: a reflection coefficient is so large, or so near "
            "magnitude 1, that rounding spoils the taps; use 'direct1' or 'cascade'"
        )
    return S


def _ladder(b: Array, a: Array) -> LatticeLadder:
    """Peel C_m Ã_m off b, highest m first. A longer b gets further stages with K = 0."""
    size = max(len(b), len(a))
    b, a = (padded(c, 0, size - len(c)) for c in (b, a))
    polynomials, C = _step_down(a, "denominator"), np.zeros(size)
    for m in reversed(range(size)):
        C[m] = b[m]
        b = b[: m + 1] - b[m] * polynomials[m][::-1]
    return LatticeLadder("lattice", np.array([A[-1] for A in polynomials[1:]], float), C)


def _step_down(A: Array, part: str) -> list[Array]:
    """Return A_0 ... A_N. The last coefficient of A_m is K_m."""
    polynomials = [A]
    while len(A) > 1:
        if abs(abs(A[-1]) - 1) < SAME:
            note = "every linear-phase filter" if part == "numerator" else "a pole on the circle"
            raise ValueError(
                f"H has no 'lattice' form: reflection coefficient K{len(A) - 1} of its {part} has "
                f"magnitude 1 to ten digits, as for {note}, and the step down would divide by "
                "1 - K² = 0; use 'cascade' or 'direct1', or for symmetric taps 'linear_phase'"
            )
        A = step_down(A)
        polynomials.append(A)
    return polynomials[::-1]
