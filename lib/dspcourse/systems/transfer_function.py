"""The TransferFunction type: a rational function of z, and the causal filter that it describes."""

from __future__ import annotations

import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, numeric, vector
from dspcourse.signals._tuned import convolve, fft_is_faster
from dspcourse.signals.sequence import Signal, as_signal
from dspcourse.systems import _tuned
from dspcourse.systems.evaluation import leading_ratio, ratio
from dspcourse.systems.polynomials import check_work, stride, trim
from dspcourse.systems.rational import MAX_COEFFICIENTS, Rational, degree
from dspcourse.systems.roots import LONG, MAX_CLUSTERED, SAME, root_radii
from dspcourse.systems.sections import second_order_sections

__all__ = ["TransferFunction", "impulse_response"]


class TransferFunction(Rational):
    r"""A discrete-time system, from coefficients in ascending powers of 1/z or from its roots.

    .. math:: H(z) = \frac{b_0 + b_1 z^{-1} + \dots}{a_0 + a_1 z^{-1} + \dots}
        = \text{gain} \, \frac{\prod_i (z - z_i)}{\prod_k (z - p_k)}

    ``H(z)`` evaluates it and ``H.filter(x)`` runs it. ``*`` connects systems in series and ``+``
    in parallel; ``-``, ``/``, ``**`` and plain numbers work too, so ``1 / H`` is the inverse.
    `from_zpk` keeps the roots that it is given, and so do products: a narrow filter of high
    order stays exact though its `b` and `a` cannot describe it. Ill-conditioned coefficients
    are taken as exact, and factored in extended precision.

    Parameters
    ----------
    b, a : array_like
        Numerator and denominator, at most a million values each. Leading zeros in `b` are a
        delay, and in `a` an advance. Both are divided by the first value of `a` that is not 0.
        A Signal keeps its times, so ``TransferFunction(x)`` is the z-transform of x.

    Attributes
    ----------
    b, a, zeros, poles, gain, sos, order
        Other descriptions of the same system, read-only. Roots at the origin are listed.
    delay : int
        Leading zeros of `b`, less those of `a`: the time of the first sample of h[n].

    Examples
    --------
    >>> H = TransferFunction([0, 2], [2, -1])
    >>> H
    TransferFunction(b=[0, 1], a=[1, -0.5])
    >>> print(H.zeros, H.poles, H.gain, H(1))
    [] [0.5] 1.0 (2+0j)
    >>> H.filter([1, 0, 0, 0])
    Signal([0.  , 1.  , 0.5 , 0.25], start=0)
    >>> 1 + H * H
    TransferFunction(b=[1, -1, 1.25], a=[1, -1, 0.25])
    """

    variable = "z"

    def __init__(self, b: ArrayLike, a: ArrayLike = 1) -> None:
        super().__init__(b, a)
        self.delay += b.start if isinstance(b, Signal) else 0
        self.delay -= a.start if isinstance(a, Signal) else 0
        check_size(abs(self.delay), "the delay of H", MAX_COEFFICIENTS)

    def __call__(self, z: ArrayLike, /) -> Any:
        """Return H(z) for each z; infinity at a pole."""
        given = numeric(z, "z")
        self._warn_if_merged()
        points = given.ravel()
        top, bottom = ([trim(c) for c in factors] for factors in (self.top, self.bottom))
        v = 1 / np.where(points == 0, 1, points)
        values = ratio([c[::-1] for c in top], [c[::-1] for c in bottom], v)
        finite = np.isfinite(values)
        if self.delay:
            values[finite] *= v[finite] ** self.delay
        if not points.all():
            order, limit = self._origin_order(), leading_ratio(top, bottom, 0)[1]
            values[points == 0] = limit if order == 0 else 0 if order > 0 or not limit else np.inf
        return values.reshape(given.shape)[()]

    @property
    def sos(self) -> Array:
        """Second-order sections in SciPy's layout, one row [b0, b1, b2, 1, a1, a2] each.

        A delay is kept. Poles nearest the unit circle run last, unless the order is so high that
        this would amplify rounding errors, and the peak gain up to each inner joint is 1.
        """
        require_causal(self)
        self._warn_if_merged()
        return self._sos.copy()

    @cached_property
    def _sos(self) -> Array:
        return second_order_sections(self.zeros, self.poles, self.gain, self.delay)

    def filter(self, x: ArrayLike) -> Signal:
        """Run the recursion forwards from rest, and return the output at the times of x.

        To see the tail, pad x with zeros. A pole on or outside the unit circle brings a
        warning, and an output that overflows raises OverflowError.
        """
        values = vector(x, "x")
        if self._growth:
            warnings.warn(self._growth, RuntimeWarning, stacklevel=2)
        y = Signal(0, x.start, x.fs) if isinstance(x, Signal) else Signal(0)
        y.values = self.run(values)  # checked and new: copying it would take as long as filtering
        return y

    def run(self, x: Array) -> Array:
        """Do the work of `filter` on a checked array, without its warning of instability."""
        self._warn_if_merged()
        y = np.r_[x, np.zeros(-self.delay)] if self.delay < 0 else x
        stages, sos = self._plan
        with np.errstate(all="ignore"):
            if _tuned.is_faster(len(y) * (degree(self.top) + degree(self.bottom))):
                y = _tuned.run(stages, sos, y)
            else:
                for b, a in [*stages, *sos.reshape(-1, 2, 3)]:
                    y = _recursion(b, a, y)
        if not np.isfinite(y).all():
            raise OverflowError(
                f"the output overflows after {int(np.argmin(np.isfinite(y))):,} samples. "
                + (self._growth or "The gain of H is too great")
            )
        if self.is_real and not np.iscomplexobj(x):
            y = y.real
        if self.delay > 0:
            return np.r_[np.zeros(min(self.delay, len(x))), y[: -self.delay]]
        return y[-self.delay :]

    @cached_property
    def _plan(self) -> tuple[list[tuple[Array, Array]], Array]:
        """What to run: (b, a) for each factor that is used as it stands, and then sections."""
        H = self._effective
        if not H.bottom or (len(H.bottom) == 1 and sum(len(c) > 1 for c in H.top) <= 1):
            return [(H.b[max(H.delay, 0) :], H.a[max(-H.delay, 0) :])], np.zeros((0, 6))
        one = np.ones(1)
        stages = [(c, one) for c in H.top if len(c) > LONG]
        stages += [(one, c) for c in H.bottom if len(c) > LONG]
        top, bottom = ([c for c in factors if len(c) <= LONG] for factors in (H.top, H.bottom))
        return stages, H.from_factors([one, *top], bottom).sos

    @cached_property
    def _effective(self) -> TransferFunction:
        """H itself, unless zeros hide unstable poles, which rounding errors would excite."""
        return self if poles_inside(self) else self.reduced()

    @cached_property
    def _growth(self) -> str:
        """Why the output may grow without limit; empty if H is stable."""
        H = self._effective
        if poles_inside(H):
            return ""
        where = "on or outside the unit circle"
        if degree(H.bottom) <= MAX_CLUSTERED:
            where = f"at radius {np.abs(H.poles).max():.4g}, not inside the unit circle"
        return (
            f"H is unstable: it has a pole {where}, so its output can grow without limit. If it "
            "should be stable, check the signs in a, or build it with TransferFunction.from_zpk"
        )

    def _origin_order(self) -> int:
        return degree(self.bottom) - degree(self.top) - self.delay if self.gain else 0


def _recursion(b: Array, a: Array, x: Array) -> Array:
    """Return y[n] = Σ b[m] x[n - m] - Σ a[k] y[n - k], from rest."""
    b, a = b[: len(x)], a[: len(x)]
    y = (convolve if fft_is_faster(b, x) else np.convolve)(b, x)[: len(x)]
    feedback = [(k, a[k].item()) for k in np.flatnonzero(a)[1:].tolist()]
    if not feedback:
        return y
    check_work(len(feedback) * len(x), f"without SciPy, filtering {len(x):,} samples", 2 * 10**8)
    y = [0.0] * len(a) + y.tolist()  # Python's own numbers are quicker one at a time
    for n in range(len(a), len(y)):
        for k, a_k in feedback:
            y[n] -= a_k * y[n - k]
    return np.array(y[len(a) :])


def require_causal(H: TransferFunction) -> None:
    """Refuse a system that holds an advance."""
    if H.delay < 0:
        raise ValueError(
            f"H looks {-H.delay} sample(s) ahead (a starts with zeros), so it is not causal; "
            "delay it first, by multiplying with TransferFunction([0, 1])"
        )


def poles_inside(H: TransferFunction) -> bool:
    """Whether every root of the denominator is inside the unit circle, cancelled or not."""
    return all(_roots_inside(trim(c)) for c in H.bottom)


def _roots_inside(c: Array) -> bool:
    if np.abs(c[1:]).sum() < 1 - SAME * len(c):  # the feedback is too weak to sustain itself
        return True
    if len(c) <= MAX_CLUSTERED * stride(c):
        return bool(np.all(root_radii(c) < 1 - SAME))
    c = c[:: stride(c)]
    while len(c) > 1:  # Schur and Cohn's test, quicker than roots for a long echo
        if abs(c[-1]) >= 1 - SAME:
            return False
        c = trim(step_down(c))
        terms = int(np.count_nonzero(c))
        check_work(2 * terms * len(c), f"testing {len(c):,} poles for stability")
    return True


def step_down(a: Array) -> Array:
    """Lower the order of a, with a[0] = 1 and K = a[-1], by one: (a - K mirror) / (1 - |K|^2)."""
    K = a[-1]
    return (a - K * a[::-1].conj())[:-1] / (1 - abs(K) ** 2)


def as_transfer_function(H: Rational | ArrayLike, name: str = "H") -> TransferFunction:
    """Return the argument as a TransferFunction; an array or a Signal holds FIR taps."""
    if isinstance(H, TransferFunction):
        return H
    if isinstance(H, Rational):
        raise TypeError(
            f"{name} is an AnalogFilter, and this needs a digital one; "
            "convert it with dsp.bilinear or dsp.impulse_invariance"
        )
    if isinstance(H, tuple | list) and len(H) == 2 and any(np.ndim(part) for part in H):
        raise TypeError(f"{name} looks like a pair (b, a); pass dsp.TransferFunction(b, a)")
    return TransferFunction(as_signal(H, name))


def as_system(H: Rational | ArrayLike, name: str = "H") -> Rational:
    """Return an analog or digital filter as it is, and FIR taps as a TransferFunction."""
    return H if isinstance(H, Rational) else as_transfer_function(H, name)


def impulse_response(H: TransferFunction | ArrayLike, length: int) -> Signal:
    r"""Return the first samples of the right-sided h[n], the power series of H in 1/z.

    .. math:: H(z) = \sum_n h[n] \, z^{-n}

    It starts at n = 0, or earlier if H holds an advance. H need not be stable.

    Examples
    --------
    >>> impulse_response(TransferFunction(1, [1, -1, -1]), 7)
    Signal([ 1.,  1.,  2.,  3.,  5.,  8., 13.], start=0)
    """
    H = as_transfer_function(H)
    delta = np.r_[1.0, np.zeros(integer(length, "length") - 1)]
    if H.delay < 0:  # take the advance out of H, and start h earlier instead
        return Signal(H.delayed(-H.delay).run(delta), start=H.delay)
    return Signal(H.run(delta))  # h[n] = b[n] - Σ a[k] h[n - k]: the long division of b by a
