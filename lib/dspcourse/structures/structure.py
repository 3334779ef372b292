"""What every structure shares: how it is run, counted, rounded and converted back."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer
from dspcourse.signals.sequence import Signal, as_signal
from dspcourse.structures.word_length import Store, register
from dspcourse.systems import notation
from dspcourse.systems.polynomials import frozen, trim
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["Structure"]

Samples = list[Any]
"""Python's own numbers: one at a time, they are several times quicker than NumPy's."""

MAX_OPERATIONS = 3 * 10**8  # some tens of seconds


class Cost(NamedTuple):
    """The parts needed. A gain of 0, 1 or -1 needs no multiplier, and an adder has two inputs."""

    multipliers: int
    adders: int
    delays: int


@dataclass(frozen=True, eq=False, repr=False)
class Structure(ABC):
    r"""One way to wire adders, multipliers and delays into a filter. `realize` makes them.

    .. math:: \text{adder: } u[n] + v[n] \qquad \text{multiplier: } c \, u[n] \qquad
              \text{delay: } u[n - 1]

    Attributes
    ----------
    form : str
        Its name for `realize`, which lists the coefficients that each form holds.
    cost : (multipliers, adders, delays)
    shift : int
        A pure delay in series with the rest; negative for an advance.
    backward : bool
        Whether it runs from the last sample to the first, so that every delay is an advance.

    Examples
    --------
    >>> from dspcourse import realize
    >>> S = realize(TransferFunction([0.3, 0.2], [1, -0.6]), "direct1")
    >>> S.cost
    Cost(multipliers=3, adders=2, delays=2)
    >>> S.filter([1, 0, 0])
    Signal([0.3  , 0.38 , 0.228], start=0)
    >>> S.quantized(3).transfer_function()
    TransferFunction(b=[0.25, 0.25], a=[1, -0.5])
    """

    form: str
    shift: int = field(default=0, kw_only=True)
    backward: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if isinstance(value, np.ndarray):
                object.__setattr__(self, name, frozen(value))

    @abstractmethod
    def _run(self, x: Samples, store: Store) -> Samples:
        """Do this structure's own arithmetic, from rest."""

    @abstractmethod
    def _system(self) -> TransferFunction:
        """The transfer function of `_run`."""

    @abstractmethod
    def _cost(self) -> Cost:
        """The parts of `_run`."""

    @abstractmethod
    def _rounded(self, bits: int) -> Self:
        """A copy with rounded coefficients."""

    def _stable(self) -> bool:
        """Whether every feedback loop dies away, even one that the output does not show."""
        return True

    def _check_rounding(self, y: Array) -> None:  # noqa: B027
        """Warn if floats were too short for the output y. Only a long direct form is at risk."""

    def filter(
        self,
        x: ArrayLike,
        bits: int | None = None,
        *,
        rounding: str = "nearest",
        overflow: str = "saturate",
    ) -> Signal:
        """Run this structure's own loop from rest, and return the output at the times of x.

        An unstable loop brings a warning, and an output that overflows raises OverflowError.
        The samples times the parts in `cost` may number at most 3e8.

        Parameters
        ----------
        bits : int, optional
            Run in fixed point: the input, the output and every value that is stored or
            multiplied again become words of 2 to 52 bits in [-1, 1). Products and their sums
            are exact until then. The coefficients stay as they are: see `quantized`.
            An input beyond ±1 brings a warning.
        rounding : {"nearest", "floor", "toward_zero"}
            With "nearest", a tie goes away from zero.
        overflow : {"saturate", "wrap"}
            Stick at the end of the range, or come round from the other end.
        """
        store = register(bits, rounding, overflow)
        x = as_signal(x, "x", real=bits is not None)
        if bits is not None and not self._is_real():
            raise ValueError(f"bits={bits} needs real coefficients, and these are complex")
        length, parts = len(x) + max(-self.shift, 0), 1 + sum(self._cost())
        if length * parts > MAX_OPERATIONS:
            raise ValueError(
                f"{length:,} samples of x through {parts:,} parts, one at a time, is over the "
                f"limit of {MAX_OPERATIONS:,} operations; take a slice of x, or use H.filter(x)"
            )
        if bits is not None and (peak := np.abs(x.values).max()) > 1:
            warnings.warn(
                f"x reaches {peak:.5g}, and overflows words that hold only -1 to 1; scale it down "
                "first, as x / 32768 does for 16-bit integers",
                RuntimeWarning,
                stacklevel=2,
            )
        if not self._stable():
            warnings.warn(self._instability(), RuntimeWarning, stacklevel=2)
        order = slice(None, None, -1 if self.backward else 1)
        shifted = Signal(x.values[order], self.shift)[min(self.shift, 0) : len(x)]
        y = np.array(self._run([store(v) for v in shifted.values.tolist()], store))
        if not np.isfinite(y).all():
            cause = "Its gain is too great" if self._stable() else self._instability()
            raise OverflowError(
                f"the output overflows after {int(np.argmin(np.isfinite(y))):,} samples; {cause}"
            )
        if bits is None and self._stable():
            self._check_rounding(y)
        return Signal(y[-len(x) :][order], x.start, x.fs)

    def transfer_function(self) -> TransferFunction:
        """Return the system that these very coefficients make, rounded or not."""
        H = self._system().delayed(self.shift)
        return time_reversed(H) if self.backward else H

    @property
    def cost(self) -> Cost:
        """The multipliers, two-input adders and unit delays that it needs."""
        return total([self._cost(), Cost(0, 0, abs(self.shift))])

    def quantized(self, bits: int) -> Self:
        """Return the same structure with its coefficients rounded to words of 2 to 52 bits.

        The sign is one of the bits. Each numerator, each denominator and each list of reflection
        coefficients shares a power-of-two scale, the smallest that holds its largest value.
        Each ladder tap, and a lattice's gain, has a scale of its own.
        """
        return self._rounded(integer(bits, "bits", 2, 52))

    def _coefficients(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name not in SHARED}

    def _is_real(self) -> bool:
        return all(
            all(s._is_real() for s in c) if isinstance(c, tuple) else not np.iscomplexobj(c)
            for c in self._coefficients().values()
        )

    def _instability(self) -> str:
        return (
            f"this {self.form} structure is unstable: its coefficients put a pole on or outside "
            f"the unit circle, so its output can grow without limit. If the filter should be "
            "stable, rounding has moved the pole: use more bits, or a 'cascade' made from the "
            "filter's roots. Poles that belong outside need backward=True, and no others do"
        )

    def __repr__(self) -> str:
        parts = [f"{name}={_shown(value)}" for name, value in self._coefficients().items()]
        parts += [f"shift={self.shift}"] * bool(self.shift) + ["backward"] * self.backward
        return f"<{self.form}: {', '.join(parts)}>"


SHARED = {f.name for f in fields(Structure)}


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return "[" + "".join(f"\n  {section!r}" for section in value) + "]"
    if isinstance(value, np.ndarray):
        return notation.plain(notation.denoise(value))
    return f"{value:.6g}"


def multipliers(*coefficients: ArrayLike) -> int:
    """Count the coefficients other than 0, 1 and -1."""
    return sum(int(np.sum(~np.isin(c, (0, 1, -1)))) for c in coefficients)


def adders(*coefficients: ArrayLike) -> int:
    """Count the additions in one sum of terms with these weights."""
    return max(sum(int(np.count_nonzero(c)) for c in coefficients) - 1, 0)


def total(costs: Iterable[Cost]) -> Cost:
    """Add up the parts of several blocks."""
    return Cost(*(sum(counts) for counts in zip(Cost(0, 0, 0), *costs, strict=True)))


def time_reversed(H: TransferFunction) -> TransferFunction:
    """Return H(1/z), a factor at a time, so that known roots stay known."""
    if not H.gain:
        return H
    top, bottom = ([trim(c)[::-1] for c in factors] for factors in (H.top, H.bottom))
    delay = sum(len(c) - 1 for c in bottom) - sum(len(c) - 1 for c in top) - H.delay
    scale = np.real_if_close(np.array([1 / np.prod([c[0] for c in bottom])]), 1e4)
    return H.from_factors([scale, *top], [c / c[0] for c in bottom], delay)
