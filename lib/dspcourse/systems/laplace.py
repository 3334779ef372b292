"""The Laplace transform of a rational function: its strips, and the signal that each one means."""

from __future__ import annotations

import math
import reprlib
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, number, numeric, option
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.expansion import partial_fractions
from dspcourse.systems.roots import SAME
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["inverse_laplace", "laplace_strips", "left_right_split"]

Strip = tuple[float, float]


def laplace_strips(Ha: AnalogFilter) -> list[Strip]:
    r"""Return each possible region of convergence as (left, right), leftmost first.

    .. math:: \text{left} < \mathrm{Re}\, s < \text{right}, \quad \text{with no pole between}

    Examples
    --------
    >>> laplace_strips(AnalogFilter.from_zpk([], [-1, 2]))
    [(-inf, -1.0), (-1.0, 2.0), (2.0, inf)]
    """
    poles = as_analog(Ha).reduced().poles
    walls, previous = [], -math.inf
    for p in sorted(poles, key=np.real):
        if p.real - previous > SAME * abs(p):
            walls.append(0.0 if abs(p.real) <= SAME * abs(p) else float(p.real))
        previous = p.real
    return list(pairwise([-math.inf, *walls, math.inf]))


def inverse_laplace(Ha: AnalogFilter, t: ArrayLike, roc: str | float | Strip = "causal") -> Array:
    r"""Return the impulse response h(t) at the times `t`, in seconds.

    .. math:: \frac{r}{(s - p)^m} \;\leftrightarrow\; \pm r \, \frac{t^{m-1}}{(m-1)!} \, e^{pt}

    A pole left of the strip gives this for t ≥ 0 with the plus sign, and a pole right of it for
    t < 0 with the minus sign. So at a jump h(0) is the value just after it. If Ha does not fall
    to 0 at high frequencies, h also holds impulses at t = 0, which have no value and are left
    out: they are `partial_fractions(Ha).direct`.

    Parameters
    ----------
    roc : {"causal", "anticausal", "stable"}, float or (left, right)
        The rightmost strip, the leftmost, the one round the imaginary axis, the one that holds
        this real part of s, or one of `laplace_strips`.

    Examples
    --------
    >>> Ha = AnalogFilter([2], [-1, 0, 1])  # 2 / (1 - s²)
    >>> inverse_laplace(Ha, [-1, 0, 1], roc="stable").round(4)
    array([0.3679, 1.    , 0.3679])
    """
    Ha, t = as_analog(Ha).reduced(), numeric(t, "t", real=True)
    check_size(t.size * len(Ha.poles), "t times the number of poles", 10**9)
    sigma, terms = _line(Ha, roc), partial_fractions(Ha)
    h = np.zeros(t.shape, complex)
    with np.errstate(all="ignore"):
        for r, p, m in zip(terms.residues, terms.poles, terms.powers, strict=True):
            sign, alive = (1, t >= 0) if p.real < sigma else (-1, t < 0)
            exponent = p * t[alive]
            if m > 1:  # as a logarithm, or t^(m-1) could overflow where the whole term does not
                exponent += (m - 1) * np.log(np.abs(t[alive])) - math.lgamma(m)
            h[alive] += sign**m * r * np.exp(exponent)
    if not np.isfinite(h).all():
        raise ValueError(
            f"with roc={roc!r}, h(t) grows beyond floating point by t = "
            f"{t[~np.isfinite(h)].flat[0]:g} s; ask for times nearer 0, or for roc='stable'"
        )
    return h.real if Ha.is_real else h


def left_right_split(Ha: AnalogFilter) -> tuple[AnalogFilter, AnalogFilter]:
    r"""Split Ha into a stable causal part and a stable anticausal one.

    .. math:: H_a(s) = H_\text{left}(s) + H_\text{right}(s)

    Each takes the partial fractions whose poles lie in its half-plane. A constant goes left.

    Examples
    --------
    >>> left_right_split(AnalogFilter([2], [-1, 0, 1]))
    (AnalogFilter(b=[1], a=[1, 1]), AnalogFilter(b=[-1], a=[1, -1]))
    """
    Ha = as_analog(Ha).reduced()
    _line(Ha, "stable")
    terms = partial_fractions(Ha)
    left, right = terms.where(terms.poles.real < 0, direct=True), terms.where(terms.poles.real > 0)
    return left.transfer_function(), right.transfer_function()


def _line(Ha: AnalogFilter, roc: str | float | Strip) -> float:
    """Return the real part of a vertical line that lies in the chosen strip."""
    if isinstance(roc, tuple | list):
        strips = laplace_strips(Ha)
        for left, right in strips:
            if len(roc) == 2 and np.allclose((left, right), roc, rtol=1e-5, atol=0):
                return right if right == math.inf else (left + right) / 2
        listed = ", ".join(f"({left:g}, {right:g})" for left, right in strips)
        raise ValueError(f"roc={roc} is not a strip of Ha; choose from {listed}")
    if isinstance(roc, str):
        lines = {"causal": math.inf, "anticausal": -math.inf, "stable": 0.0}
        sigma = lines[option(roc, "roc", lines)]
    else:
        sigma = number(roc, "roc")
    if np.any(np.abs(Ha.poles.real - sigma) <= SAME * np.abs(Ha.poles)):
        line = f"the line Re s = {sigma:g}" if sigma else "the imaginary axis"
        raise ValueError(
            f"Ha has a pole on {line}, so no strip holds that line; "
            "dsp.laplace_strips(Ha) lists the strips that there are"
        )
    if roc == "stable" and len(Ha.zeros) > len(Ha.poles):
        raise ValueError(
            f"Ha has {len(Ha.zeros)} zeros and only {len(Ha.poles)} poles, so it differentiates "
            "and is stable in no strip; add poles beyond the band of interest"
        )
    return sigma


def as_analog(Ha: Any) -> AnalogFilter:
    """Return `Ha` if it is an AnalogFilter; otherwise say how to make one."""
    if isinstance(Ha, AnalogFilter):
        return Ha
    given = "a digital filter" if isinstance(Ha, TransferFunction) else reprlib.repr(Ha)
    raise TypeError(
        f"Ha must be an AnalogFilter, got {given}; make one with dsp.AnalogFilter(b, a), "
        "in falling powers of s"
    )
