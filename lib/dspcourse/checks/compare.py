"""Compare an answer with what is expected, and say what kind of difference it is."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, numeric
from dspcourse.checks.verdict import CheckFailed, that
from dspcourse.signals.sequence import Signal


def values(answer: Any, what: str, length: int | None = None) -> Array:
    """Return an answer as an array of finite numbers, 1-D of `length` values if that is given.

    Examples
    --------
    >>> values([1, 2], "the taps", length=2)
    array([1., 2.])
    """
    that(answer is not None, f"{what} is None. Is a `return` or an answer missing?")
    try:
        array = numeric(answer, what)
    except (TypeError, ValueError) as error:
        raise CheckFailed(str(error)) from None
    if length is not None:
        array = np.atleast_1d(array)
        that(array.ndim == 1, f"{what} has shape {array.shape}; it should be a flat list or array")
        that(len(array) == length, f"{what} has {len(array)} values; it should have {length}")
    return array


def number(answer: Any, what: str) -> float:
    """Return an answer as one real number.

    Examples
    --------
    >>> number(np.array([3]), "the order")
    3.0
    """
    array = values(answer, what)
    that(array.size == 1, f"{what} should be one number, not {array.size}")
    value = array.item()
    that(abs(value.imag) <= 1e-9 * abs(value), f"{what} should be real, not {value:.4g}")
    return float(value.real)


def close(
    answer: Any,
    expected: ArrayLike,
    what: str,
    *,
    tol: float | None = None,
    mistakes: Mapping[str, ArrayLike] | None = None,
) -> None:
    """Require the same numbers, as a list, an array or a Signal. Never reveals `expected`.

    Parameters
    ----------
    what : str
        The answer's name in the message, such as ``"apparent(7, 10)"``.
    tol : float, optional
        The largest absolute error. By default 1e-8 of the largest expected value: far above
        rounding, whatever the order of the arithmetic, and far below any real mistake.
    mistakes : dict
        ``{explanation: the result of that mistake}``. A wrong answer that equals one of these
        gets its explanation.

    Examples
    --------
    >>> close([4, 3, 5], [1, 3, 5, 3], "y", mistakes={"the tail has wrapped round": [4, 3, 5]})
    Traceback (most recent call last):
    dspcourse.checks.verdict.CheckFailed: y is wrong: the tail has wrapped round
    """
    got, want = np.atleast_1d(values(answer, what)), np.atleast_1d(expected)
    if tol is None:
        tol = 1e-8 * float(np.abs(want).max(initial=0) or 1)
    if not _same(got, want, tol):
        for explanation, mistake in (mistakes or {}).items():
            that(not _same(got, np.atleast_1d(mistake), tol), f"{what} is wrong: {explanation}")
        raise CheckFailed(f"{what} {_difference(got, want, tol)}")
    if isinstance(answer, Signal) and isinstance(expected, Signal):
        that(
            answer.start == expected.start,
            f"{what} has the right values, but they should not start at n = {answer.start}",
        )


def equal(answer: Any, expected: Any, what: str, mistakes: Mapping[str, Any] | None = None) -> None:
    """Require the same words or truth values, in any letter case. Otherwise like `close`.

    Examples
    --------
    >>> equal(("Stable ", np.True_), ["stable", True], "the verdicts")
    """
    if plain(answer) != plain(expected):
        for explanation, mistake in (mistakes or {}).items():
            that(plain(answer) != plain(mistake), f"{what} is wrong: {explanation}")
        raise CheckFailed(f"{what} is {reprlib.repr(answer)}, which is not right")


def plain(answer: Any) -> Any:
    """Strip an answer of its container's type, its letter case and its outer spaces."""
    if isinstance(answer, np.ndarray | np.generic):
        answer = answer.tolist()
    if isinstance(answer, str):
        return answer.strip().lower()
    if isinstance(answer, Mapping):
        return {plain(key): plain(item) for key, item in answer.items()}
    if isinstance(answer, list | tuple | range | Signal):
        return [plain(item) for item in answer]
    return answer


def _same(a: Array, b: Array, tol: float) -> bool:
    return a.shape == b.shape and bool(np.all(np.abs(a - b) <= tol))


def _difference(got: Array, want: Array, tol: float) -> str:
    if got.shape != want.shape:
        if got.ndim == want.ndim == 1:
            return f"has {got.size} values; it should have {want.size}"
        return f"has shape {got.shape}; it should have shape {want.shape}"
    if got.size == 1:
        return f"is {got.item():.6g}, which is not right"
    if not got.any():
        return "is all zeros"
    if _same(-got, want, tol):
        return "has the opposite sign"
    if _same(got.conj(), want, tol):
        return "is the complex conjugate of the right result: look at the sign of an exponent"
    if _same(got[::-1], want, tol):
        return "is in reverse order"
    if _same(got[1:], want[:-1], tol) and got.size > 3:
        return "comes one sample too late"
    if _same(got[:-1], want[1:], tol) and got.size > 3:
        return "comes one sample too early"
    if want.any() and _same(got * np.vdot(got, want) / np.vdot(got, got), want, tol):
        return "has the right shape but the wrong scale: look for a missing or an extra factor"
    wrong = np.flatnonzero(np.abs(got - want) > tol)
    return (
        f"is wrong in {len(wrong)} of {got.size} places, first at position {wrong[0]}, "
        f"where it is {got.flat[wrong[0]]:.6g}"
    )
