"""All-pass and minimum-phase systems: the two factors of any causal, stable filter."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse.systems.polynomials import trim
from dspcourse.systems.roots import find_roots
from dspcourse.systems.stability import is_stable
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function

__all__ = ["minimum_phase_allpass"]

ON_CIRCLE = 1e-7  # a double zero of a long filter is found no better


def minimum_phase_allpass(
    H: TransferFunction | ArrayLike,
) -> tuple[TransferFunction, TransferFunction]:
    r"""Factor a causal, stable H into a minimum-phase part with its magnitude, and an all-pass.

    .. math:: 1 - q z^{-1} = -q \, (1 - c z^{-1}) \cdot \frac{z^{-1} - c^*}{1 - c z^{-1}},
        \qquad c = 1/q^*

    Each zero q outside the unit circle is reflected in this way. Zeros on the circle stay in
    the first factor, and a delay goes to the second. A real all-pass has the gain +1 at
    frequency 0, so the first factor keeps the sign that H has there.

    Examples
    --------
    >>> minimum_phase_allpass([1, 2])
    (TransferFunction(b=[2, 1], a=[1]), TransferFunction(b=[0.5, 1], a=[1, 0.5]))
    """
    H = as_transfer_function(H)
    if not H.gain:
        raise ValueError("H is zero at every frequency, so it has no phase; check its numerator")
    if H.delay < 0:
        raise ValueError(
            f"H looks {-H.delay} sample(s) ahead, so it is not causal; "
            "delay it first, by multiplying with TransferFunction([0, 1])"
        )
    if not is_stable(H):
        raise ValueError(
            "H is unstable, so it has no minimum-phase factor; "
            "move its poles inside the unit circle first"
        )
    top, excess, poles = [], [np.ones(1)], []
    for c in H.top:
        zeros = find_roots(trim(c))
        outside = np.abs(zeros) > 1 + ON_CIRCLE
        if not outside.any():
            top.append(c)
            continue
        mirrored = 1 / zeros[outside].conj()
        gain = c[0] * np.prod(-zeros[outside])
        moved = H.from_zpk(np.r_[zeros[~outside], mirrored], np.zeros(len(zeros)), gain)
        top += moved.top
        excess += [np.array([-p.conjugate(), 1]) for p in mirrored]
        poles += [np.array([1, -p]) for p in mirrored]
    return H.from_factors(top, H.bottom), H.from_factors(excess, poles, H.delay)
