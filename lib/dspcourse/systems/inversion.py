"""From a rational z-transform back to its sequence: as a formula, and as numbers."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integers, vector
from dspcourse.signals.sequence import Signal, as_signal, common_rate
from dspcourse.systems import notation
from dspcourse.systems.expansion import (
    PartialFractions,
    coefficient_doubt,
    expand,
    warn_if_cancelling,
    warn_if_undecided,
)
from dspcourse.systems.polynomials import EPS, divide_series, trim
from dspcourse.systems.rational import degree
from dspcourse.systems.regions import Region, choose_region
from dspcourse.systems.roots import MAX_CLUSTERED
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function
from dspcourse.systems.two_sided import run_in_region

__all__ = ["closed_form", "deconvolve", "inverse_z", "zero_input_transform"]

MAX_STEPS = 10**7
MAX_DIVISION = 10**6


@dataclass(frozen=True, eq=False, repr=False)
class ClosedForm:
    """A sum of impulses and modes. Poles within `radius` are right-sided, the others left-sided."""

    terms: PartialFractions
    radius: float
    real: bool

    def __call__(self, n: ArrayLike) -> Any:
        """Return the formula's value at each time n."""
        times = integers(n, "n")
        return self.evaluate(times.ravel())[0].reshape(times.shape)[()]

    def evaluate(self, n: Array) -> tuple[Array, Array]:
        """Return the sum of the terms at each n, and the sum of their magnitudes."""
        terms = self.terms
        total = np.zeros(len(n), complex)
        position = n + terms.advance
        held = (position >= 0) & (position < len(terms.direct))
        total[held] = terms.direct[position[held]]
        size = np.abs(total)
        with np.errstate(all="ignore"):
            for r, p, m in zip(terms.residues, terms.poles, terms.powers, strict=True):
                side, sign = (n >= 0, 1) if abs(p) < self.radius else (n < 0, -1)
                k = n[side].astype(float)
                mode = sign * r * (p**k if p.imag else p.real**k)
                for i in range(1, m):
                    mode = mode * (k + i) / i
                total[side] += mode
                size[side] += np.abs(mode)
        return total.real if self.real else total, size

    def _repr_latex_(self) -> str:
        terms = self.terms
        sizes = notation.denoise(np.r_[terms.direct, terms.residues], 1e-10)
        direct, residues = np.split(sizes, [len(terms.direct)])
        parts = notation.weighted(direct, lambda k: rf"\delta[{_shifted(k - terms.advance)}]")
        for r, p, m in zip(residues, terms.poles, terms.powers, strict=True):
            if r and not (self.real and p.imag < 0):
                parts.append(self._mode(r, p, m))
        return f"${notation.total(parts)}$"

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


def _shifted(k: int) -> str:
    return f"n{-k:+d}" if k else "n"


def _formula(H: TransferFunction, region: Region) -> ClosedForm:
    return ClosedForm(expand(H), sum(region) / 2, H.is_real)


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
    formula = _formula(H, choose_region(H, roc))
    if not warn_if_undecided(H):
        warn_if_cancelling(H, formula.terms)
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
    H, given = as_transfer_function(H).reduced(), integers(n, "n")
    region, times = choose_region(H, roc), given.ravel()
    warn_if_undecided(H)
    first, last = times.min(initial=0), times.max(initial=0)
    within_reach = last - first < MAX_STEPS
    recur = within_reach and degree(H.bottom) > MAX_CLUSTERED
    if not recur:
        formula = _formula(H, region)
        values, size = formula.evaluate(times)
        with np.errstate(invalid="ignore"):
            cancels = not EPS * size.max(initial=0) <= 1e-11 * np.abs(values).max(initial=0)
        recur = cancels or coefficient_doubt(H) > 1e-10
        if recur and not within_reach:
            warn_if_cancelling(H, formula.terms)
    if recur and within_reach:
        impulse = Signal([1])[first : last + 1]
        values = run_in_region(H, impulse.values, region)[times - first]
    if not np.isfinite(values).all():
        raise OverflowError(
            f"the sequence overflows at n = {times[np.argmin(np.isfinite(values))]}: in the region "
            f"({region[0]:.4g}, {region[1]:.4g}) it grows without limit. Ask for times nearer 0"
        )
    return values.reshape(given.shape)[()] + 0.0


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
    b, a = vector(b, "b"), vector(a, "a")
    if a[0] == 0:
        raise ValueError("a[0] is 0, so the recursion cannot be solved for y[n]; drop that zero")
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
    check_size(len(y), "y", MAX_DIVISION)
    if not h.values.any():
        raise ValueError("h is all zeros, so it destroys every input and cannot be divided by")
    taps, fs = trim(h.values, "f"), common_rate(y, h)
    x, remainder = np.zeros(1), y.values
    if len(y) >= len(taps):
        with np.errstate(all="ignore"):
            x = divide_series(y.values, taps, len(y) - len(taps) + 1)
            remainder = y.values - np.convolve(x, taps)
        if not np.isfinite(remainder).all():
            raise OverflowError(
                "the quotient overflows, because h has a zero outside the unit circle; for the "
                "stable inverse use dsp.two_sided_filter(1 / dsp.TransferFunction(h), y)"
            )
        remainder[: len(x)] = 0
    return Signal(x, y.start - (h.stop - len(taps)), fs), Signal(remainder, y.start, fs)
