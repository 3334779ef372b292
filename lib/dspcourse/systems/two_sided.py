"""Systems that reach both ways in time, run by one recursion forwards and one backwards."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array
from dspcourse.signals.sequence import Signal, as_signal
from dspcourse.systems.expansion import partial_fractions
from dspcourse.systems.polynomials import linear_factors, stride, trim
from dspcourse.systems.rational import degree
from dspcourse.systems.regions import Region, choose_region
from dspcourse.systems.roots import LONG, MAX_CLUSTERED, find_roots, root_radii
from dspcourse.systems.stability import is_stable
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function

__all__ = ["forward_backward", "inner_outer", "two_sided_filter"]

MAX_TAIL = 10**7


def inner_outer(H: TransferFunction | ArrayLike) -> tuple[TransferFunction, TransferFunction]:
    r"""Split H into the partial fractions whose poles are inside the unit circle, and the rest.

    .. math:: H(z) = H_i(z) + H_o(z)

    The first is stable when run forwards and takes the delays; the second is stable when run
    backwards and takes any advance.

    Examples
    --------
    >>> inner_outer(TransferFunction([3], [1, -2.5, 1]))
    (TransferFunction(b=[-1], a=[1, -0.5]), TransferFunction(b=[4], a=[1, -2]))
    """
    H = as_transfer_function(H).reduced()
    choose_region(H, "stable")
    terms = partial_fractions(H)
    ahead = TransferFunction(np.r_[terms.direct[: terms.advance], 0], [0] * terms.advance + [1])
    behind = TransferFunction(terms.direct[terms.advance :].tolist() or 0)
    inside = np.abs(terms.poles) < 1
    inner, outer = (terms.where(side).transfer_function() for side in (inside, ~inside))
    return behind + inner, ahead + outer


def two_sided_filter(
    H: TransferFunction | ArrayLike, x: ArrayLike, roc: str | float | Region = "stable"
) -> Signal:
    r"""Run x through the one stable system that has this H, wherever its poles are.

    .. math:: y[n] = \sum_{k=-\infty}^{\infty} h[k] \, x[n-k]

    Poles inside the unit circle run forwards in time, and then those outside run backwards.
    The output has the times of x: to see its tails, pad x, as in ``x[-20:50]``. Another
    region of convergence, named as for `inverse_z`, takes the place of the circle.

    Examples
    --------
    >>> two_sided_filter(TransferFunction(1, [1, -2]), Signal([0, 0, 0, 1, 0], start=-3))
    Signal([-0.125, -0.25 , -0.5  ,  0.   ,  0.   ], start=-3)
    """
    H, x = as_transfer_function(H).reduced(), as_signal(x, "x")
    inner, outer = choose_region(H, roc)
    if outer == math.inf:  # every pole is inside
        return Signal(H.run(x.values), x.start, x.fs)
    forwards, backwards, lag = _split(H, (inner + outer) / 2)  # H = z^-lag F(z) B(1/z)
    tail = degree(forwards.top) + _tail(inner / outer, H)  # the second pass starts from its end
    w = forwards.run(np.pad(x.values, (max(lag, 0), max(-lag, 0) + tail)))
    y = backwards.run(w[::-1])[::-1][max(-lag, 0) :][: len(x)]
    return Signal(y.real if H.is_real and np.isrealobj(x.values) else y, x.start, x.fs)


def _split(H: TransferFunction, middle: float) -> tuple[TransferFunction, TransferFunction, int]:
    """Return the factor with the poles within the radius `middle`, the rest reversed, and a lag."""
    poles, echoes = _poles_and_echoes(H)
    beyond = np.abs(poles) > middle
    early = [c for c in echoes if root_radii(c)[0] > middle]
    late = [c for c in echoes if root_radii(c)[0] <= middle]
    # Each outer pole takes the nearest zero along, or one pass would amplify the other's rounding.
    top = [c[:1] if len(c) <= MAX_CLUSTERED else c for c in H.top]
    zeros = [r for c in H.top if len(c) <= MAX_CLUSTERED for r in find_roots(trim(c))]
    taken = [
        zeros.pop(int(np.argmin(np.abs(np.array(zeros) - p)))) for p in poles[beyond][: len(zeros)]
    ]
    forwards = H.from_factors(
        top + linear_factors(np.array(zeros)), linear_factors(poles[~beyond]) + late
    )
    # In reversed time, 1 - p/z becomes -p z (1 - (1/p)/z): the pole moves to 1/p.
    backwards = H.from_factors(
        [*(c[::-1] for c in linear_factors(np.array(taken))), *(-1 / poles[beyond, None])],
        linear_factors(1 / poles[beyond]),
    )
    backwards *= H.from_factors([1 / c[-1:] for c in early], [c[::-1] / c[-1] for c in early])
    return forwards, backwards, H.delay + len(taken) - int(beyond.sum()) - degree(early)


def _poles_and_echoes(H: TransferFunction) -> tuple[Array, list[Array]]:
    """Split the denominator into single poles, and factors 1 - g z^-D that can run whole."""
    poles, echoes = [np.zeros(0)], []
    for c in map(trim, H.bottom):
        D = stride(c)
        if D > LONG:
            echoes += [np.r_[1, np.zeros(D - 1), g] for _, g in linear_factors(find_roots(c[::D]))]
        else:
            poles.append(find_roots(c))
    return np.concatenate(poles), echoes


def _tail(decay: float, H: TransferFunction, passes: int = 1) -> int:
    """Return how long a response takes to fall to rounding level, at `decay` a sample."""
    poles = passes * sum(len(root_radii(c)) for c in H.bottom)
    length = math.ceil((40 + 3 * poles) / -math.log(decay)) if decay else 0
    if length > MAX_TAIL:
        raise ValueError(
            f"H rings for {length:,} samples and the limit is {MAX_TAIL:,}; "
            "move its poles further from the unit circle"
        )
    return length


def forward_backward(H: TransferFunction | ArrayLike, x: ArrayLike) -> Signal:
    r"""Filter x, reverse it, filter it again and reverse it back: no frequency is delayed.

    .. math:: Y(e^{j\omega}) = |H(e^{j\omega})|^2 \, X(e^{j\omega})

    The tail of the first pass is kept for the second, so this is exact for an x that is zero
    outside its samples. The output has the times of x. H must be stable.

    Examples
    --------
    >>> forward_backward([1, 1], [0, 0, 1, 0, 0])
    Signal([0., 1., 2., 1., 0.], start=0)
    """
    H, x = as_transfer_function(H), as_signal(x, "x")
    if not is_stable(H):
        raise ValueError(
            "H is unstable, so its first pass would never die away; "
            "for the stable system with these poles use dsp.two_sided_filter"
        )
    H = H.delayed(-H.delay).reduced()  # the two passes undo each other's delay
    tail = degree(H.top) + _tail(choose_region(H, "causal")[0] ** 2, H, passes=2)
    w = H.run(np.pad(x.values, (0, tail)))  # forwards: H
    y = H.run(w[::-1].conj())[::-1].conj()  # backwards: the conjugate of H
    return Signal(y[: len(x)], x.start, x.fs)
