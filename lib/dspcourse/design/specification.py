"""What a filter must do, and whether it does."""

from __future__ import annotations

import math
import reprlib
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import band_edge, number, option, positive, vector
from dspcourse.design.extremes import Band, Gain
from dspcourse.signals.sequence import Signal
from dspcourse.systems.stability import is_stable
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function

__all__ = ["Spec"]

MAX_ATTENUATION_DB = 200.0
MIN_RIPPLE_DB = 1e-6
TOLERANCE_DB = 1e-6  # a design that meets a limit exactly must not fail by rounding

# The edges of each kind from left to right: p ends or starts a passband, s a stopband.
LAYOUTS = {"lowpass": "ps", "highpass": "sp", "bandpass": "spps", "bandstop": "pssp"}


@dataclass(frozen=True, repr=False)
class Measurement:
    """What `Spec.measure` finds.

    Attributes
    ----------
    ripple_db : float
        Highest gain over lowest gain in the passbands.
    attenuation_db : float
        Highest gain in the passbands over highest gain in the stopbands.
    overshoot_db : float
        How far the gain in a transition band rises above the passbands' highest; 0 if it does not.
    stable : bool
    met : bool
        The filter is stable, and its ripple and attenuation are within the limits.
    """

    ripple_db: float
    attenuation_db: float
    overshoot_db: float
    stable: bool
    met: bool

    def __repr__(self) -> str:
        parts = [f"ripple {self.ripple_db:.3f} dB", f"attenuation {self.attenuation_db:.2f} dB"]
        if self.overshoot_db >= 0.05:
            parts.append(f"overshoot {self.overshoot_db:.1f} dB in a transition band")
        if not self.stable:
            parts.append("unstable")
        return ", ".join(parts) + (": met" if self.met else ": not met")


class Spec:
    r"""The limits that a filter's gain must keep: a tolerance mask.

    .. math:: 20 \log_{10} \frac{\max_\text{pass} |H|}{\min_\text{pass} |H|} \le R_p, \qquad
              20 \log_{10} \frac{\max_\text{pass} |H|}{\max_\text{stop} |H|} \ge A_s

    Make one with `Spec.lowpass`, `Spec.highpass`, `Spec.bandpass` or `Spec.bandstop`. Edges are
    given in rad/sample, or in Hz with `fs`, and are always *stored* in rad/sample. The gain between
    the bands is free, and so is the overall level, since both limits are ratios.

    Attributes
    ----------
    kind : str
        "lowpass", "highpass", "bandpass" or "bandstop".
    pass_edges, stop_edges : tuple of float
        One edge each or two, rising, in rad/sample.
    ripple_db, attenuation_db : float
        The limits Rp and As, both positive.
    fs : float or None

    Examples
    --------
    >>> spec = Spec.lowpass(400, 3600, ripple_db=1, attenuation_db=15, fs=8000)
    >>> spec
    Spec.lowpass(400, 3600, ripple_db=1, attenuation_db=15, fs=8000)
    >>> spec.measure([0.5, 0.5])
    ripple 0.108 dB, attenuation 16.11 dB: met
    """

    def __init__(
        self,
        kind: str,
        passband: ArrayLike,
        stopband: ArrayLike,
        ripple_db: float,
        attenuation_db: float,
        fs: float | None = None,
    ) -> None:
        self.kind = option(kind, "kind", LAYOUTS)
        self.fs = None if fs is None else positive(fs, "fs")
        self.pass_edges = _edges(passband, "passband", self.kind, self.fs)
        self.stop_edges = _edges(stopband, "stopband", self.kind, self.fs)
        self.ripple_db = _decibels(ripple_db, "ripple_db")
        self.attenuation_db = _decibels(attenuation_db, "attenuation_db")
        if self.attenuation_db <= self.ripple_db:
            raise ValueError(
                f"attenuation_db={attenuation_db} must exceed ripple_db={ripple_db}, or the "
                "stopband may be as loud as the passband; the ripple comes first: are they swapped?"
            )
        if not self._in_order(self.kind):
            raise ValueError(self._wrong_order())

    @classmethod
    def lowpass(
        cls,
        passband: float,
        stopband: float,
        ripple_db: float,
        attenuation_db: float,
        fs: float | None = None,
    ) -> Spec:
        """Pass from 0 up to `passband`, and stop from `stopband` upwards."""
        return cls("lowpass", passband, stopband, ripple_db, attenuation_db, fs)

    @classmethod
    def highpass(
        cls,
        passband: float,
        stopband: float,
        ripple_db: float,
        attenuation_db: float,
        fs: float | None = None,
    ) -> Spec:
        """Stop from 0 up to `stopband`, and pass from `passband` upwards."""
        return cls("highpass", passband, stopband, ripple_db, attenuation_db, fs)

    @classmethod
    def bandpass(
        cls,
        passband: ArrayLike,
        stopband: ArrayLike,
        ripple_db: float,
        attenuation_db: float,
        fs: float | None = None,
    ) -> Spec:
        """Pass between the pair `passband`, and stop outside the wider pair `stopband`."""
        return cls("bandpass", passband, stopband, ripple_db, attenuation_db, fs)

    @classmethod
    def bandstop(
        cls,
        passband: ArrayLike,
        stopband: ArrayLike,
        ripple_db: float,
        attenuation_db: float,
        fs: float | None = None,
    ) -> Spec:
        """Stop between the pair `stopband`, and pass outside the wider pair `passband`."""
        return cls("bandstop", passband, stopband, ripple_db, attenuation_db, fs)

    @property
    def passbands(self) -> tuple[Band, ...]:
        """The (low, high) ends of each passband, in rad/sample."""
        return _bands(self.pass_edges, from_zero=LAYOUTS[self.kind][0] == "p")

    @property
    def stopbands(self) -> tuple[Band, ...]:
        """The (low, high) ends of each stopband, in rad/sample."""
        return _bands(self.stop_edges, from_zero=LAYOUTS[self.kind][0] == "s")

    @property
    def transitions(self) -> tuple[Band, ...]:
        """The (low, high) ends of each gap between a passband and a stopband, in rad/sample."""
        edges = sorted(self.pass_edges + self.stop_edges)
        return tuple(zip(edges[::2], edges[1::2], strict=True))

    @property
    def tolerances(self) -> tuple[float, float]:
        r"""The limits as gains: the passband keeps within 1 ± δp, and the stopband below δs.

        .. math:: \delta_p = \frac{10^{R_p/20} - 1}{10^{R_p/20} + 1}, \qquad
                  \delta_s = (1 + \delta_p) \, 10^{-A_s/20}
        """
        ratio = 10 ** (self.ripple_db / 20)
        delta_p = (ratio - 1) / (ratio + 1)
        return delta_p, (1 + delta_p) * 10 ** (-self.attenuation_db / 20)

    def measure(self, H: TransferFunction | ArrayLike) -> Measurement:
        """Measure the ripple and attenuation of a filter, or of a list of FIR taps.

        The band edges are included, the grid grows with the order, and each peak is followed
        between the grid's points. A limit counts as met within a millionth of a decibel.
        """
        if isinstance(H, Signal) and self.fs is not None and H.fs not in (None, self.fs):
            raise ValueError(
                f"H was sampled at fs={H.fs:g} and the Spec is for fs={self.fs:g}; "
                "write the Spec for H's rate, or pass H.values"
            )
        H = real_filter(H)
        gain = Gain(H)
        top = gain.highest(self.passbands)
        if top == 0:
            return Measurement(math.inf, 0.0, 0.0, stable=bool(is_stable(H)), met=False)
        ripple = _ratio_db(top, gain.lowest(self.passbands))
        attenuation = _ratio_db(top, gain.highest(self.stopbands))
        overshoot = _ratio_db(max(gain.highest(self.transitions), top), top)
        stable = len(H.a) == 1 or bool(is_stable(H))
        met = (
            stable
            and ripple <= self.ripple_db + TOLERANCE_DB
            and attenuation >= self.attenuation_db - TOLERANCE_DB
        )
        return Measurement(ripple, attenuation, overshoot, stable, met)

    def _in_order(self, kind: str) -> bool:
        sources = {"p": iter(self.pass_edges), "s": iter(self.stop_edges)}
        return all(a < b for a, b in pairwise(next(sources[band]) for band in LAYOUTS[kind]))

    def _wrong_order(self) -> str:
        rule, twin = {
            "lowpass": ("passband < stopband", "highpass"),
            "highpass": ("stopband < passband", "lowpass"),
            "bandpass": ("stopband[0] < passband[0] < passband[1] < stopband[1]", "bandstop"),
            "bandstop": ("passband[0] < stopband[0] < stopband[1] < passband[1]", "bandpass"),
        }[self.kind]
        if self._in_order(twin):
            fix = f"swap them, or use Spec.{twin}"
        elif set(self.pass_edges) & set(self.stop_edges):
            fix = "no filter falls in no distance: leave a transition band between them"
        else:
            fix = "put the edges in that order"
        given = f"passband={self._text(self.pass_edges)}, stopband={self._text(self.stop_edges)}"
        return f"a {self.kind} needs {rule}, got {given}; {fix}"

    def _text(self, edges: tuple[float, ...]) -> str:
        unit = 1 if self.fs is None else self.fs / (2 * np.pi)
        text = ", ".join(_digits(edge * unit, 0 if self.fs is None else 1e-15) for edge in edges)
        return text if len(edges) == 1 else f"({text})"

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Spec) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        rate = "" if self.fs is None else f", fs={_digits(self.fs)}"
        return (
            f"Spec.{self.kind}({self._text(self.pass_edges)}, {self._text(self.stop_edges)}, "
            f"ripple_db={_digits(self.ripple_db)}, "
            f"attenuation_db={_digits(self.attenuation_db)}{rate})"
        )


def _digits(value: float, tolerance: float = 0) -> str:
    """Write a number with as few digits as give it back."""
    short = f"{value:.12g}"
    return short if abs(float(short) - value) <= tolerance * value else repr(float(value))


def as_spec(spec: Any) -> Spec:
    """Return `spec` if it is a Spec; otherwise say how to make one."""
    if not isinstance(spec, Spec):
        raise TypeError(
            f"spec must be a Spec, got {reprlib.repr(spec)}; make one with, for example, "
            "dsp.Spec.lowpass(1000, 1500, ripple_db=1, attenuation_db=60, fs=8000)"
        )
    return spec


def real_filter(H: TransferFunction | ArrayLike) -> TransferFunction:
    """Return `H`, or a list of taps, as a digital filter with real coefficients."""
    H = as_transfer_function(H)
    if not H.is_real:
        raise ValueError(
            "H has complex coefficients, and the frequencies from 0 to π describe only a real "
            "filter; take the real part if the rest is rounding error"
        )
    return H


def _edges(value: ArrayLike, name: str, kind: str, fs: float | None) -> tuple[float, ...]:
    given = vector(value, name, real=True)
    if len(given) != len(LAYOUTS[kind]) // 2:
        wanted = "one edge" if len(LAYOUTS[kind]) == 2 else "a pair of edges (low, high)"
        raise ValueError(f"{name} of a {kind} must be {wanted}, got {reprlib.repr(value)}")
    return tuple(float(band_edge(edge, fs, name)) for edge in given.tolist())


def _decibels(value: float, name: str) -> float:
    if number(value, name) < 0:
        raise ValueError(f"{name} is a size and must be positive, got {value}; write {-value}")
    if value == 0:
        raise ValueError(f"{name} must be above 0, got {value}; no filter is ideal over a band")
    return number(value, name, MIN_RIPPLE_DB, MAX_ATTENUATION_DB)


def _bands(edges: tuple[float, ...], from_zero: bool) -> tuple[Band, ...]:
    ends = [0.0, *edges, math.pi][0 if from_zero else 1 :]
    return tuple(zip(ends[::2], ends[1::2], strict=False))


def _ratio_db(high: float, low: float) -> float:
    return 20 * (math.log10(high) - math.log10(low)) if low > 0 else math.inf
