"""From a rational z-transform back to its sequence: as a formula, and as numbers."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integers, vector
from dspcourse.signals.rounding import check_recursion
from dspcourse.signals.sequence import Signal, as_signal, common_rate
from dspcourse.systems import expansion, notation
from dspcourse.systems.expansion import PartialFractions, expand
from dspcourse.systems.polynomials import EPS, check_work, trim
from dspcourse.systems.rational import degree
from dspcourse.systems.regions import Region, choose_region
from dspcourse.systems.roots import MAX_CLUSTERED
from dspcourse.systems.stability import denominator
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function
from dspcourse.systems.two_sided import two_sided_filter

__all__ = ["closed_form", "deconvolve", "inverse_z", "zero_input_transform"]

MAX_STEPS = 10**7


@dataclass(frozen=True, eq=False, repr=False)
class ClosedForm:
    """A sum of impulses and modes. Poles within `radius` are right-sided, the others left-sided."""

    terms: PartialFractions
    radius: float
    real: bool

    def __call__(self, n: ArrayLike) -> Any:
        """Return the formula's value at each time n."""
        return self.evaluate(integers(n, "n"))[0][()]

    @np.errstate(all="ignore")
    def evaluate(self, n: Array) -> tuple[Array, Array]:
        """Return the sum of the terms at each n, and the sum of their magnitudes."""
        terms = self.terms
        x = _impulses(terms, n)
        size = np.abs(x)
        for r, p, m in zip(terms.residues, terms.poles, terms.powers, strict=True):
            term = r * _mode(p, m, n, 1 * (n >= 0) if abs(p) < self.radius else -1 * (n < 0))
            x, size = x + term, size + np.abs(term)
        return np.asarray(x.real if self.real else x + 0j), size

    def _repr_latex_(self) -> str:
        terms = self.terms
        sizes = notation.denoise(np.r_[terms.direct, terms.residues], 1e-10)
        direct, residues = np.split(sizes, [len(terms.direct)])
        parts = notation.weighted(direct, lambda k: rf"\delta[n{terms.advance - k:+d}]")
        for r, p, m in zip(residues, terms.poles, terms.powers, strict=True):
            if r and not (self.real and p.imag < 0):
                parts.append(self._mode(r, p, m))
        return f"${notation.total(parts)}$".replace("[n+0]", "[n]")

    def _mode(self, r: complex, p: complex, m: int) -> str:
        r, step = (r, "u[n]") if abs(p) < self.radius else (-r, "u[-n-1]")
        wave = ""
        if self.real and p.imag:  # with its conjugate it makes a damped cosine
            turn, phase = notation.times(np.angle(p) / np.pi, r"\pi n"), float(np.angle(r).round(9))
            r, p = 2 * abs(r), abs(p)
            if abs(phase) > np.pi - 1e-8:
                r, phase = -r, 0
            wave = rf"\cos({notation.total([turn, notation.latex(phase)] if phase else [turn])})"
        base = notation.latex(p)
        growth = "" if base == "1" else f"{base}^n" if base[0] == "(" else f"({base})^n"
        ramp = "".join(f"(n+{i})" for i in range(1, m))
        symbols = r"\,".join(filter(None, [ramp, growth, wave, step]))
        return notation.times(r / math.factorial(m - 1), symbols)

    def __repr__(self) -> str:
        text = self._repr_latex_().strip("$").replace(r"\,", " ").replace(r"\cdots", "...")
        text = re.sub(r" \\cdot 10\^\{(-?\d+)\}", r"e\1", text)
        return text.replace(r"\delta", "δ").replace(r"\pi", "π").replace("\\", "")


def closed_form(
    H: TransferFunction | ArrayLike, roc: str | float | Region = "causal"
) -> ClosedForm:
    r"""Return the inverse transform as a formula in n, which a notebook shows as mathematics.

    .. math:: \frac{r}{1 - p z^{-1}} + \frac{r^*}{1 - p^* z^{-1}} \;\leftrightarrow\;
        2|r| \, |p|^n \cos(n \angle p + \angle r) \, u[n]

    `roc` is as for `inverse_z`. Call the result with times n to evaluate it.

    Examples
    --------
    >>> closed_form(TransferFunction([1, -0.4], [1, -0.8, 0.64]))
    (0.8)^n cos(0.3333 π n) u[n]
    >>> closed_form(TransferFunction([3], [1, -2.5, 1]), "stable")
    -4 (2)^n u[-n-1] - (0.5)^n u[n]
    """
    H = as_transfer_function(H).reduced()
    formula = ClosedForm(expand(H), sum(choose_region(H, roc)) / 2, H.is_real)
    if not expansion.warn_if_undecided(H):
        expansion.warn_if_cancelling(H, formula.terms)
    return formula


def inverse_z(
    H: TransferFunction | ArrayLike, n: ArrayLike, roc: str | float | Region = "causal"
) -> Any:
    r"""Return, at the times n, the sequence whose z-transform is H in the region `roc`.

    .. math:: \frac{r}{(1 - p z^{-1})^m} \;\leftrightarrow\;
        r \, \frac{(n+1) \cdots (n+m-1)}{(m-1)!} \, p^n \times
        \begin{cases} u[n] & \text{region outside } p \\ -u[-n-1] & \text{inside} \end{cases}

    Where these terms would cancel to rounding noise, as with crowded poles or a long numerator,
    the recursion is run instead, and so it is for more than 128 poles. A value too large for a
    float raises OverflowError.

    Parameters
    ----------
    H : TransferFunction
    n : array_like of int
    roc : "causal", "anticausal", "stable", a radius, or (inner, outer)
        The outermost region, the innermost, or the one that holds the unit circle or the radius.

    Examples
    --------
    >>> H = TransferFunction(1, [1, -2])
    >>> inverse_z(H, range(-2, 3)), inverse_z(H, range(-2, 3), "stable")
    (array([0., 0., 1., 2., 4.]), array([-0.25, -0.5 ,  0.  ,  0.  ,  0.  ]))
    """
    H, n = as_transfer_function(H).reduced(), integers(n, "n")
    inner, outer = choose_region(H, roc)
    expansion.warn_if_undecided(H)
    can_recur = n.max(initial=0) - n.min(initial=0) < MAX_STEPS
    if can_recur and degree(H.bottom) > MAX_CLUSTERED:
        return _by_recursion(H, n, roc)
    terms = expand(H)  # the partial fractions
    x = _impulses(terms, n)  # d[k] z^-k is d[k] δ[n - k]
    size = np.abs(x)
    with np.errstate(all="ignore"):  # _no_overflow reports it
        for r, p, m in zip(terms.residues, terms.poles, terms.powers, strict=True):
            region_is_outside = abs(p) < (inner + outer) / 2
            u = 1 * (n >= 0) if region_is_outside else -1 * (n < 0)  # u[n], or -u[-n-1]
            term = r * _mode(p, m, n, u)  # r p^n u, times a polynomial in n if m > 1
            x, size = x + term, size + np.abs(term)
    cancels = not EPS * size.max(initial=0) <= 1e-11 * np.abs(x).max(initial=0)
    if cancels or expansion.coefficient_doubt(H) > 1e-10:
        if can_recur:
            return _by_recursion(H, n, roc)
        expansion.warn_if_cancelling(H, terms)
    return _no_overflow(x.real if H.is_real else x + 0j, n, (inner, outer))


def _impulses(terms: PartialFractions, n: Array) -> Array:
    """Return the inverse transform of the polynomial part."""
    return np.r_[0, terms.direct, 0][np.clip(n + terms.advance, -1, len(terms.direct)) + 1]


def _mode(p: complex, m: int, n: Array, u: Array) -> Array:
    """Return (n+1) ... (n+m-1) / (m-1)! p^n u."""
    n = np.where(u, n, 0.0)  # where u is 0, p^n might overflow
    mode = u * (p if p.imag else p.real) ** n
    for i in range(1, m):
        mode = mode * (n + i) / i
    return mode


def _by_recursion(H: TransferFunction, n: Array, roc: str | float | Region) -> Any:
    """Run an impulse through H."""
    delta = Signal([1])[n.min(initial=0) : n.max(initial=0) + 1]
    return two_sided_filter(H, delta, roc).values[n - delta.start] + 0.0


def _no_overflow(x: Array, n: Array, region: Region) -> Any:
    if not np.isfinite(x).all():
        raise OverflowError(
            f"the sequence overflows at n = {n.flat[np.argmin(np.isfinite(x))]}: in the region "
            f"({region[0]:.4g}, {region[1]:.4g}) it grows without limit. Ask for times nearer 0"
        )
    return x[()] + 0.0


def zero_input_transform(
    b: ArrayLike, a: ArrayLike, y_past: ArrayLike = (), x_past: ArrayLike = ()
) -> TransferFunction:
    r"""Return the one-sided transform of what a difference equation's past alone puts out.

    .. math:: Y_{zi}(z) = \frac{\sum_i c_i z^{-i}}{A(z)}, \qquad
        c_i = \sum_{m > i} b_m x[i-m] - \sum_{k > i} a_k y[i-k]

    The whole response from n = 0 on has the transform ``TransferFunction(b, a) * X`` plus this.
    `y_past` is y[-1], y[-2], ... and `x_past` likewise; values left out are 0.

    Examples
    --------
    >>> zero_input_transform([1], [1, -0.5], y_past=[8])
    TransferFunction(b=[4], a=[1, -0.5])
    """
    b, a = vector(b, "b"), denominator(a)
    c = np.zeros(max(len(a), len(b), 2) - 1, complex)
    for sign, weights, past, name in ((1, b, x_past, "x_past"), (-1, a, y_past, "y_past")):
        values = vector(past, name, allow_empty=True)
        for lag, value in enumerate(values[: len(weights) - 1], start=1):
            c[: len(weights) - lag] += sign * value * weights[lag:]
    return TransferFunction(c, a)


def deconvolve(y: ArrayLike, h: ArrayLike) -> tuple[Signal, Signal]:
    r"""Divide Y(z) by H(z), from the first sample on, and return the quotient and remainder.

    .. math:: y = h * x + r, \qquad
        x[n] = \frac{1}{h[0]} \Bigl(y[n] - \sum_{m \ge 1} h[m] x[n-m]\Bigr)

    The quotient is as long as y less the tail that h adds; pad y with zeros for more of it. If
    h has a zero outside the unit circle, noise in y grows exponentially.

    Examples
    --------
    >>> deconvolve([1, 3, 5, 4], [1, 1])
    (Signal([1., 2., 3.], start=0), Signal([0., 0., 0., 1.], start=0))
    """
    y, h = as_signal(y, "y"), as_signal(h, "h")
    taps, fs = _divisor_taps(y, h), common_rate(y, h)
    r = y.values.astype(np.result_type(y.values, taps))  # what is left to divide
    x = np.zeros(max(len(y) - len(taps) + 1, 1), r.dtype)
    with np.errstate(all="ignore"):
        for n in range(len(y) - len(taps) + 1):
            x[n] = r[n] / taps[0]  # the next term of the quotient
            r[n : n + len(taps)] -= x[n] * taps  # take away that multiple of h
            r[n] = 0
    if not (np.isfinite(x).all() and np.isfinite(r).all()):
        raise OverflowError(
            "the quotient overflows, because h has a zero outside the unit circle; for the "
            "stable inverse use dsp.two_sided_filter(1 / dsp.TransferFunction(h), y)"
        )
    check_recursion(taps, x)
    return Signal(x, y.start - (h.stop - len(taps)), fs), Signal(r, y.start, fs)


def _divisor_taps(y: Signal, h: Signal) -> Array:
    check_size(len(y), "y", 10**6)
    if not h.values.any():
        raise ValueError("h is all zeros, so it destroys every input and cannot be divided by")
    taps = trim(h.values, "f")
    check_work((len(y) - len(taps) + 1) * len(taps), f"a long division of {len(y):,} samples")
    return taps
