"""The logarithmic curves that give quiet samples finer steps than loud ones."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import number, option
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["compress", "expand"]

STANDARD = {"mu": 255, "A": 87.6}


def compress(x: ArrayLike, law: str = "mu", strength: float | None = None) -> Signal:
    r"""Stretch small values and squeeze large ones, ahead of a uniform quantiser.

    .. math:: \mu\text{-law: } \operatorname{sgn}(x) \frac{\ln(1 + \mu |x|)}{\ln(1 + \mu)} \qquad
              A\text{-law: } \frac{\operatorname{sgn}(x)}{1 + \ln A}
              \begin{cases} A |x| & A |x| \le 1 \\ 1 + \ln(A |x|) & \text{above} \end{cases}

    These are the smooth curves. The telephone standard G.711 follows them with straight
    segments, so its codes are close to these but not the same.

    Parameters
    ----------
    x : array_like
        From -1 to 1. Real and imaginary parts are treated separately.
    law : {"mu", "A"}
    strength : float, optional
        μ, by default 255, or A, by default 87.6. At μ = 0 or A = 1 nothing changes.

    Examples
    --------
    >>> compress([-1, 0.01, 0.5])
    <Signal ≈ [-1.    ,  0.2285,  0.8757], start=0>
    """
    x, c = _checked(x, "x", law, strength)
    if np.iscomplexobj(x.values):
        real, imaginary = (compress(p, law, c) for p in (x.values.real, x.values.imag))
        return Signal(real + 1j * imaginary, x.start, x.fs)
    size = np.abs(x.values)
    if law == "A":
        size = (np.minimum(c * size, 1) + np.log(np.maximum(c * size, 1))) / (1 + np.log(c))
    elif c > 0:
        size = np.log1p(c * size) / np.log1p(c)
    return Signal(np.sign(x.values) * size, x.start, x.fs)


def expand(y: ArrayLike, law: str = "mu", strength: float | None = None) -> Signal:
    r"""Undo `compress`, given the same `law` and `strength`.

    .. math:: \mu\text{-law: } \operatorname{sgn}(y) \frac{(1 + \mu)^{|y|} - 1}{\mu} \qquad
              A\text{-law: } \frac{\operatorname{sgn}(y)}{A}
              \begin{cases} u & u = |y| (1 + \ln A) \le 1 \\ e^{u - 1} & \text{above} \end{cases}

    Examples
    --------
    >>> expand(compress([-0.5, 0.001], "A"), "A")
    Signal([-0.5  ,  0.001], start=0)
    """
    y, c = _checked(y, "y", law, strength)
    if np.iscomplexobj(y.values):
        real, imaginary = (expand(p, law, c) for p in (y.values.real, y.values.imag))
        return Signal(real + 1j * imaginary, y.start, y.fs)
    size = np.abs(y.values)
    if law == "A":
        u = size * (1 + np.log(c))
        size = np.where(u <= 1, u, np.exp(u - 1)) / c
    elif c > 0:
        size = np.expm1(size * np.log1p(c)) / c
    return Signal(np.sign(y.values) * size, y.start, y.fs)


def _checked(x: ArrayLike, name: str, law: str, strength: float | None) -> tuple[Signal, float]:
    x, law = as_signal(x, name), option(law, "law", STANDARD)
    peak = max(np.abs(x.values.real).max(), np.abs(x.values.imag).max())
    if peak > 1 + 1e-9:
        raise ValueError(
            f"{name} must lie between -1 and 1, but reaches {peak:g}; divide it by its full "
            f"scale (32768 for 16-bit samples), or use np.clip({name}, -1, 1)"
        )
    if strength is None:
        return x, STANDARD[law]
    return x, number(strength, "strength", 1 if law == "A" else 0, 10**9)
