"""The Signal type: sample values that know their place in time."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from dspcourse._arguments import Array, check_size, integer, integers, numeric, positive, vector

__all__ = ["Signal"]

MAX_TIME = 2**53  # beyond it, floats skip whole numbers


class Signal:
    r"""A finite sequence x[n], zero outside the samples that it holds.

    .. math:: x[n] = \text{values}[n - \text{start}]

    Square brackets take a *time*, not a position: ``x[-1]`` is the sample just before n = 0.
    ``+``, ``-`` and ``*`` line two signals up by time; a plain array starts at n = 0.

    Parameters
    ----------
    values : array_like, shape (N,)
        Real or complex samples. They are copied, as floats.
    start : int
        The time n of the first sample.
    fs : float, optional
        Sampling rate in Hz.

    Examples
    --------
    >>> x = Signal([1, 2, 3], start=-1)
    >>> print(x.n, x[-1], x[7])
    [-1  0  1] 1.0 0.0
    >>> x + x.shift(2)
    Signal([1., 2., 4., 2., 3.], start=-1)
    >>> x[0:4]
    Signal([2., 3., 0., 0.], start=0)
    """

    __array_priority__ = 100  # array * signal calls __rmul__, which keeps the times

    def __init__(self, values: ArrayLike, start: int = 0, fs: float | None = None) -> None:
        self.values: Array = vector(values, "values").copy()
        self.start = integer(start, "start", -MAX_TIME, MAX_TIME)
        self.fs = None if fs is None else _rate(fs)

    @property
    def stop(self) -> int:
        """The time just after the last sample, as in ``range(start, stop)``."""
        return self.start + len(self)

    @property
    def n(self) -> NDArray[np.int64]:
        """The time of each sample, in samples."""
        return np.arange(self.start, self.stop, dtype=np.int64)

    @property
    def t(self) -> Array:
        """The time of each sample, in seconds: n / fs."""
        if self.fs is None:
            raise ValueError("this Signal has no sampling rate, so no times in seconds; pass fs=")
        return self.n / self.fs

    def shift(self, k: int) -> Signal:
        """Return x[n - k]: the same values, k samples later."""
        return Signal(self.values, self.start + integer(k, "k", -MAX_TIME, MAX_TIME), self.fs)

    def fold(self) -> Signal:
        """Return x[-n]: the mirror image about n = 0."""
        return Signal(self.values[::-1], 1 - self.stop, self.fs)

    def conj(self) -> Signal:
        """Return the complex conjugate of every sample."""
        return Signal(self.values.conj(), self.start, self.fs)

    def __getitem__(self, n: ArrayLike | slice) -> Any:
        if isinstance(n, slice):
            return self._between(n)
        if np.asarray(n).dtype == bool:
            raise TypeError("a Signal takes times, not True and False; use x.values[mask]")
        position = integers(n, "n") - self.start
        inside = (position >= 0) & (position < len(self))
        return np.where(inside, self.values.take(position, mode="clip"), 0)[()]

    def _between(self, times: slice) -> Signal:
        if times.step not in (None, 1):
            raise ValueError(
                f"a Signal's slice takes no step, got {times.step}; "
                "use dsp.downsample(x, M), x.fold(), or slice x.values"
            )
        start = self.start if times.start is None else int(integers(times.start, "start"))
        stop = self.stop if times.stop is None else int(integers(times.stop, "stop"))
        if stop <= start:
            raise ValueError(
                f"x[{start}:{stop}] is empty: the bounds are times n, and x runs from "
                f"{self.start} to {self.stop - 1}; to count from the end, slice x.values"
            )
        check_size(stop - start, f"x[{start}:{stop}]")
        values = np.zeros(stop - start, self.values.dtype)
        low, high = max(start, self.start), min(stop, self.stop)
        if low < high:
            values[low - start : high - start] = self.values[low - self.start : high - self.start]
        return Signal(values, start, self.fs)

    def _combine(self, other: ArrayLike, operation: Callable[[Any, Any], Any]) -> Signal:
        if np.ndim(other) == 0:
            return Signal(operation(self.values, numeric(other, "operand")), self.start, self.fs)
        other = as_signal(other, "the other operand")
        start, stop = min(self.start, other.start), max(self.stop, other.stop)
        values = operation(self[start:stop].values, other[start:stop].values)
        return Signal(values, start, common_rate(self, other))

    def __add__(self, other: ArrayLike) -> Signal:
        return self._combine(other, operator.add)

    def __sub__(self, other: ArrayLike) -> Signal:
        return self._combine(other, operator.sub)

    def __rsub__(self, other: ArrayLike) -> Signal:
        return -self + other

    def __mul__(self, other: ArrayLike) -> Signal:
        return self._combine(other, operator.mul)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: complex) -> Signal:
        if np.ndim(divisor) != 0 or divisor == 0:
            raise ValueError("a Signal can be divided only by one number other than 0")
        return self._combine(divisor, operator.truediv)

    def __pow__(self, exponent: float) -> Signal:
        return Signal(self.values ** positive(exponent, "exponent"), self.start, self.fs)

    def __matmul__(self, other: ArrayLike) -> Any:
        return np.sum((self * other).values) if isinstance(other, Signal) else self.values @ other

    def __rmatmul__(self, other: ArrayLike) -> Any:
        return np.asarray(other) @ self.values

    def __neg__(self) -> Signal:
        return self * -1

    def __abs__(self) -> Signal:
        return Signal(np.abs(self.values), self.start, self.fs)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Signal):
            return NotImplemented
        same_times = (self.start, self.fs) == (other.start, other.fs)
        return same_times and np.array_equal(self.values, other.values)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __reversed__(self) -> Iterator[Any]:
        return iter(self.values[::-1])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        """Code that rebuilds the signal, or in angle brackets a rounded or shortened view."""
        values = np.array2string(
            self.values,
            separator=", ",
            precision=4,
            suppress_small=True,
            threshold=24,
            formatter={},
        )
        rest = f"start={self.start}" + ("" if self.fs is None else f", fs={self.fs}")
        if len(self) <= 24:
            shown = np.array([complex(word) for word in re.sub(r"[][\s]", "", values).split(",")])
            if np.abs(shown - self.values).max() <= 1e-13 * np.abs(self.values).max():
                return f"Signal({values}, {rest})"
        return f"<Signal ≈ {values}, {rest}>"


def _rate(fs: float) -> float:
    """Keep a whole rate an int, so that ``x[:x.fs]`` and ``range(x.fs)`` work."""
    rate = positive(fs, "fs")
    return int(rate) if rate.is_integer() else rate


def as_signal(x: ArrayLike, name: str, *, real: bool = False) -> Signal:
    """Return the argument called `name` as a Signal; a plain array starts at n = 0."""
    values = vector(x, name, real=real)
    if not isinstance(x, Signal):
        return Signal(values)
    return x if values is x.values else Signal(values, x.start, x.fs)


def common_rate(*signals: Signal) -> float | None:
    """Return the sampling rate that the signals share, or None if none has one."""
    rates = [x.fs for x in signals if x.fs is not None]
    for rate in rates[1:]:
        if not math.isclose(rate, rates[0]):
            raise ValueError(
                f"the signals have different sampling rates, fs={rates[0]:g} and fs={rate:g} Hz; "
                "bring them to one rate with dsp.resample"
            )
    return rates[0] if rates else None


def sampling_rate(x: ArrayLike, fs: float | None) -> float:
    """Return `fs` if given, else the rate that `x` carries; one of them must say."""
    if fs is not None:
        return _rate(fs)
    if isinstance(x, Signal) and x.fs is not None:
        return x.fs
    raise ValueError("x has no sampling rate; pass fs=, in Hz, for example fs=8000")
