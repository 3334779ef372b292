"""All-pass and minimum-phase systems: the two factors of any causal, stable filter."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse.systems.polynomials import trim
from dspcourse.systems.response import require_nonzero
from dspcourse.systems.roots import find_roots
from dspcourse.systems.stability import is_stable
from dspcourse.systems.transfer_function import (
    TransferFunction,
    as_transfer_function,
    require_causal,
)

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
    H = _causal_and_stable(H)
    minimum, allpass_b, allpass_a = [np.ones(1)], [np.ones(1)], []  # lists of factors
    for b in H.top:
        zeros = find_roots(trim(b))
        outside = np.abs(zeros) > 1 + ON_CIRCLE
        q = zeros[outside]
        c = 1 / q.conj()  # their mirror images, inside the circle
        moved = H.from_zpk(np.r_[zeros[~outside], c], np.zeros(len(zeros)), b[0] * np.prod(-q))
        minimum += moved.top if len(q) else [b]
        allpass_b += [np.array([-c_k.conjugate(), 1]) for c_k in c]  # 1/z - c*
        allpass_a += [np.array([1, -c_k]) for c_k in c]  # 1 - c/z
    return H.from_factors(minimum, H.bottom), H.from_factors(allpass_b, allpass_a, H.delay)


def _causal_and_stable(H: TransferFunction | ArrayLike) -> TransferFunction:
    H = as_transfer_function(H)
    require_nonzero(H)
    require_causal(H)
    if not is_stable(H):
        raise ValueError(
            "H is unstable, so it has no minimum-phase factor; "
            "move its poles inside the unit circle first"
        )
    return H
