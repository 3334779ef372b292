"""Convert and validate the arguments of the library's functions.

Every message names the argument, its value and how to fix it.
"""

import difflib
import math
import numbers
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

MAX_LENGTH = 10**8
"""The most samples in any signal: 38 minutes at 44.1 kHz, 800 MB."""


def numeric(x: ArrayLike, name: str, *, real: bool = False) -> Array:
    """Return finite numbers of any shape as float64 or complex128, so that int16 cannot overflow.

    The result may share memory with `x`: never write to it.
    """
    if isinstance(x, range):
        check_size(len(x), name)
    try:
        values = np.asarray(x)
    except ValueError:
        raise ValueError(
            f"{name} has rows of unequal length; pass a flat list of numbers"
        ) from None
    check_size(values.size, name)
    if values.dtype == object and all(isinstance(v, numbers.Number) for v in values.flat):
        values = values.astype(complex)  # fractions, or integers beyond 64 bits
        values = values if values.imag.any() else values.real
    if values.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, got {reprlib.repr(x)}")
    if values.dtype.kind == "c" and real:
        if values.imag.any():
            raise ValueError(f"{name} must be real, but it is complex; pass np.real({name})")
        values = values.real
    values = values.astype(complex if values.dtype.kind == "c" else float, copy=False)
    if not np.isfinite(values).all():
        first = int(np.argmin(np.isfinite(values)))
        fault = "NaN" if np.isnan(values.flat[first]) else "infinity"
        place = f" at position {first}" if values.ndim else ""
        raise ValueError(f"{name} contains {fault}{place}; replace it with a finite number")
    return values


def vector(x: ArrayLike, name: str, *, real: bool = False, allow_empty: bool = False) -> Array:
    """Return `x` as a one-dimensional `numeric` array. A single number is a vector of one."""
    values = np.atleast_1d(numeric(x, name, real=real))
    if values.size == 0 and not allow_empty:
        raise ValueError(f"{name} is empty; it needs at least one value")
    if values.ndim == 1:
        return values
    if values.ndim == 2 and 1 in values.shape:
        kind = "column" if values.shape[1] == 1 else "row"
        fault, fix = f"is a {kind} vector", f"flatten it with np.ravel({name})"
    elif values.ndim == 2 and 2 in values.shape:
        axis = 1 if values.shape[1] == 2 else 0
        fault, fix = "looks like stereo", f"mix it to mono with np.mean({name}, axis={axis})"
    else:
        fault, fix = f"has {values.ndim} dimensions", "pass one channel at a time"
    raise ValueError(f"{name} must be 1-D but {fault}, shape {values.shape}; {fix}")


def number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """Return one finite real number from `low` to `high`, both included."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be one real number, got {reprlib.repr(value)}")
    result = float(value)
    if not math.isfinite(result):
        raise ValueError(f"{name} must be finite, got {'NaN' if math.isnan(result) else result}")
    if result < low:
        raise ValueError(f"{name} must be at least {low:,}, got {value}")
    if result > high:
        raise ValueError(f"{name} must be at most {high:,}, got {value}")
    return result


def positive(value: Any, name: str) -> float:
    """Return one finite number above zero."""
    result = number(value, name)
    if result <= 0:
        raise ValueError(f"{name} must be above 0, got {value}")
    return result


def integer(value: Any, name: str, low: int = 1, high: int = MAX_LENGTH) -> int:
    """Return a whole number from `low` to `high`, both included. 4.0 passes; 2.5 does not."""
    if not number(value, name).is_integer():
        raise ValueError(f"{name} must be a whole number, got {value}; round it first")
    number(value, name, low, high)
    return int(value)


def integers(n: ArrayLike, name: str) -> NDArray[np.int64]:
    """Return whole numbers of any shape and sign, such as sample times."""
    values = numeric(n, name, real=True)
    bad = (values != np.round(values)) | (np.abs(values) > 2**53)
    if bad.any():
        raise ValueError(
            f"{name} must hold whole numbers up to 2**53, got {values[bad].flat[0]}; "
            "a sequence has no values between its samples"
        )
    return values.astype(np.int64)


def option(value: Any, name: str, options: Iterable[str]) -> str:
    """Return `value` if it is one of `options`; otherwise list them and suggest the nearest."""
    options = list(options)
    if isinstance(value, str) and value in options:
        return value
    nearest = difflib.get_close_matches(str(value).lower(), options, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    listed = ", ".join(map(repr, options))
    raise ValueError(f"{name} must be one of {listed}; got {reprlib.repr(value)}.{hint}")


def check_size(size: float, what: str, limit: int = MAX_LENGTH) -> None:
    """Refuse, before it is allocated, an array of more than `limit` values."""
    if size > limit:
        raise ValueError(
            f"{what} would hold {size:,.0f} values and the limit is {limit:,}; "
            "check for a typing error, or work on a shorter piece"
        )


def radians(frequency: ArrayLike, fs: float | None, name: str) -> Array:
    """Return frequencies in rad/sample: given `fs` they are in Hz, otherwise already there."""
    values = numeric(frequency, name, real=True)
    return values if fs is None else 2 * np.pi * values / positive(fs, "fs")


def band_edge(frequency: Any, fs: float | None, name: str, *, closed: bool = False) -> float:
    """Return a cutoff in rad/sample. It lies between 0 and Nyquist; `closed` allows both ends."""
    value = number(frequency, name)
    nyquist = np.pi if fs is None else positive(fs, "fs") / 2
    if 0 < value < nyquist or (closed and 0 <= value <= nyquist):
        return np.pi * (value / nyquist)
    limit = "π rad/sample" if fs is None else f"fs/2 = {nyquist:g} Hz"
    hint = "; if it is in Hz, pass fs=" if fs is None and value > nyquist else ""
    raise ValueError(
        f"{name} must lie between 0 and the Nyquist frequency, {limit}, got {frequency}{hint}"
    )
