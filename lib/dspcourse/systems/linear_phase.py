"""Filters that delay every frequency alike, or not at all."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, radians
from dspcourse.systems.polynomials import horner, leading_term
from dspcourse.systems.rational import Rational, degree
from dspcourse.systems.roots import find_roots
from dspcourse.systems.transfer_function import TransferFunction, as_system, as_transfer_function

__all__ = ["amplitude_response", "is_zero_phase", "linear_phase_type", "linear_phase_zeros"]

SYMMETRY = 1e-9  # of the largest tap
ON_CIRCLE = 1e-6  # a double zero of a long filter is found no better


def linear_phase_type(h: TransferFunction | ArrayLike) -> int | None:
    r"""Return the type, 1 to 4, of a real FIR filter with linear phase, and None for any other.

    .. math:: h[n] = h[N-n] \text{ (types 1 and 2)}, \qquad h[n] = -h[N-n] \text{ (3 and 4)}

    Types 1 and 3 have an odd number of taps. Zeros at either end are not counted, and taps
    need agree only to 1e-9 of the largest.

    Examples
    --------
    >>> [linear_phase_type(h) for h in ([1, 2, 1], [1, 1], [1, 0, -1], [0, 1, -1], [1, 2])]
    [1, 2, 3, 4, None]
    """
    h = _taps(h)
    for sign, odd_type in ((1, 1), (-1, 3)):  # symmetric, antisymmetric
        if h.any() and np.abs(h - sign * h[::-1]).max() <= SYMMETRY * np.abs(h).max():
            return odd_type if len(h) % 2 else odd_type + 1
    return None


def _taps(h: TransferFunction | ArrayLike) -> Array:
    """Return the taps without negligible ones at the ends; [0] unless h is a real FIR filter."""
    H = as_transfer_function(h, "h").reduced()
    size = np.abs(H.b).max()
    for floor in (0, 1e-14, SYMMETRY) if size and H.is_real and not degree(H.bottom) else ():
        held = np.flatnonzero(np.abs(H.b) > floor * size)
        taps = H.b[held[0] : held[-1] + 1]
        if np.abs(np.abs(taps) - np.abs(taps[::-1])).max() <= SYMMETRY * size:
            return taps
    return np.zeros(1)


def _require_linear_phase(h: TransferFunction | ArrayLike) -> tuple[int, Array]:
    kind, taps = linear_phase_type(h), _taps(h)
    if kind is None:
        raise ValueError(
            "h does not have linear phase: that needs real FIR taps, not all zero, that are "
            "symmetric or antisymmetric. dsp.frequency_response takes any filter"
        )
    return kind, taps


def amplitude_response(
    h: TransferFunction | ArrayLike, omega: ArrayLike, fs: float | None = None
) -> Any:
    r"""Return the real, signed amplitude A of a linear-phase filter with N + 1 taps.

    .. math:: H(e^{j\omega}) = e^{-j\omega N/2} A(\omega), \quad
        A(\omega) = \sum_n h[n] \cos \omega (N/2 - n)

    for symmetric taps. Antisymmetric ones have sines, and a further factor j in H.

    Examples
    --------
    >>> amplitude_response([1, 1, 1], [0, np.pi / 2, np.pi]).round(9)
    array([ 3.,  1., -1.])
    """
    kind, taps = _require_linear_phase(h)
    w = np.asarray(radians(omega, fs, "omega"))
    H = horner(taps[::-1], np.exp(-1j * w.ravel())).reshape(w.shape)  # Σ h[n] e^(-jωn)
    centred = H * np.exp(1j * w * (len(taps) - 1) / 2)  # without the delay of N/2: A, or jA
    return (centred.real if kind <= 2 else centred.imag)[()]


def linear_phase_zeros(h: TransferFunction | ArrayLike) -> list[Array]:
    r"""Group the zeros of a linear-phase filter, so that each group has linear phase itself.

    .. math:: \{1\}, \quad \{-1\}, \quad \{r, 1/r\}, \quad \{e^{\pm j\theta}\}, \quad
        \{r e^{\pm j\theta}, r^{-1} e^{\pm j\theta}\}

    Zeros at 1 and -1 come first. They are counted by division, which does not scatter them.
    The other groups follow by rising angle.

    Examples
    --------
    >>> [group.round(9).tolist() for group in linear_phase_zeros([2, -3, -3, 2])]
    [[-1.0], [0.5, 2.0]]
    """
    taps = _require_linear_phase(h)[1]
    groups = []
    for end in (1.0, -1.0):
        for _ in range(leading_term(taps, end)[0]):
            signs = end ** np.arange(len(taps))
            taps = (np.cumsum(taps * signs) * signs)[:-1]  # divided by 1 - end/z
            groups.append(np.array([end]))
    roots = find_roots(taps)
    roots = roots[(roots.imag >= 0) & (np.abs(roots) <= 1 + ON_CIRCLE)]
    for r in roots[np.lexsort((np.abs(roots), np.abs(np.angle(roots)).round(9)))]:
        if r.imag and abs(r) >= 1 - ON_CIRCLE:
            groups.append(np.array([r, r.conjugate()]) / abs(r))
        elif r.imag:
            groups.append(np.array([r, r.conjugate(), 1 / r.conjugate(), 1 / r]))
        elif abs(r) < 1:
            groups.append(np.array([r.real, 1 / r.real]))
    return groups


def is_zero_phase(H: Rational | ArrayLike) -> bool:
    r"""Say whether the response of H is real and never negative, so that nothing is delayed.

    .. math:: H(z) = H^*(1/z^*), \qquad H(e^{j\omega}) \ge 0

    Then each root has its mirror image in the unit circle, and those on it are double. Such a
    system is two-sided: give FIR taps as a Signal that starts before n = 0. For an
    `AnalogFilter`, the imaginary axis takes the place of the circle.

    Examples
    --------
    >>> is_zero_phase(TransferFunction([1, 2, 1], [0, 1])), is_zero_phase([1, 2, 1])
    (True, False)
    """
    H = as_system(H)
    roots = np.r_[H.zeros, H.poles]
    if isinstance(H, TransferFunction):
        values = H(np.exp(1j * _between(np.angle(roots), H.order)))
    else:  # Ω = scale tan(θ/2) lays the whole axis round a circle
        scale = np.median(np.abs(roots[roots != 0])) if roots.any() else 1
        theta = _between(2 * np.arctan(roots.imag / scale), H.order)
        values = H(1j * scale * np.tan(theta / 2))
    values = values[np.isfinite(values)]
    return bool(np.abs(values - np.abs(values)).max() <= SYMMETRY * np.abs(values).max())


def _between(roots: Array, order: int) -> Array:
    """Return angles all round the circle and between those of the roots, where a sign can flip."""
    angles = np.unique(np.r_[roots, np.linspace(-np.pi, np.pi, 4 * order + 9)].round(6))
    return angles[:-1] + 0.382 * np.diff(angles)
