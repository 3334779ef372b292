"""The problem that the Remez exchange solves: bands, the gain wanted in each, and their weights."""

import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, integer, numeric, positive, vector
from dspcourse.design.taps import MAX_TAPS, check_forced_zero, forced_zeros

Curve = Callable[[Array], ArrayLike]
PerBand = Curve | ArrayLike | Sequence[Any]


class Approximation:
    r"""A linear-phase FIR filter's amplitude, and the target that it should follow.

    .. math:: A(\omega) = \sum_k c_k \cos(m_k \omega), \qquad
              E(\omega) = W(\omega) (D(\omega) - A(\omega))

    where m runs over the taps' distances from the centre. Antisymmetric taps have sines.
    """

    def __init__(
        self,
        length: int,
        bands: ArrayLike,
        desired: PerBand,
        weights: PerBand | None = None,
        antisymmetric: bool = False,
        fs: float | None = None,
    ) -> None:
        self.antisymmetric = bool(antisymmetric)
        self.length = integer(length, "length", 2 if antisymmetric else 1, MAX_TAPS)
        self.unit = 1.0 if fs is None else positive(fs, "fs") / (2 * np.pi)
        self.bands = _bands(bands, fs)
        self.desired = self._curve(desired, "desired")
        self.weight = self._curve([1] * len(self.bands) if weights is None else weights, "weights")
        unknowns = self.length // 2 if antisymmetric else (self.length + 1) // 2
        self.distances = (self.length - 1) / 2 - np.arange(unknowns)

        # Where the symmetry forces A = 0 there is nothing to choose, so the bands stop just short.
        scale = np.abs(self.desired(self.spread(0))).max()
        for zero in forced_zeros(self.length, self.antisymmetric):
            end = (0, 0) if zero == 0 else (-1, 1)
            if self.bands[end] == zero:
                wanted = self.desired(np.array([zero]))[0]
                if abs(wanted) > 1e-9 * scale:
                    check_forced_zero(self.length, self.antisymmetric, zero, "desired")
                inwards = self.bands[end[0]].mean() - zero
                self.bands[end] += 1e-4 * inwards / self.length
        self.coarse = self.spread(0)  # the band edges, and a few frequencies between them
        weight = self.weight(self.coarse)
        self.negligible = 1e-10 * np.abs(weight * self.desired(self.coarse)).max()
        if (lightest := weight.min()) <= 0:
            raise ValueError(
                f"weights must be above 0, got {lightest:g}; leave out a band that does not matter"
            )

    def basis(self, omega: Array) -> Array:
        """Return the matrix that turns the coefficients c into the amplitude at each ω."""
        return (np.sin if self.antisymmetric else np.cos)(np.outer(omega, self.distances))

    def taps(self, c: Array) -> Array:
        """Share each coefficient between its two taps; a centre tap gets both halves."""
        half = np.zeros(self.length)
        half[: len(c)] = c / 2
        return half - half[::-1] if self.antisymmetric else half + half[::-1]

    def error(self, omega: Array, c: Array) -> Array:
        """Return the weighted error at frequencies within the bands."""
        return self.weight(omega) * (self.desired(omega) - self.basis(omega) @ c)

    def error_on_grid(self, c: Array, extra: Array) -> tuple[Array, Array]:
        """Return rising frequencies, 16 or more to a ripple and `extra`, and the error at each."""
        size = 2 ** int(np.ceil(np.log2(16 * self.length / max(self.coverage, 0.125))))
        omega = np.linspace(0, np.pi, size // 2 + 1)
        inside = np.searchsorted(self.bands.ravel(), omega) % 2 == 1
        omega, response = omega[inside], np.fft.rfft(self.taps(c), size)[inside]
        centered = response * np.exp(0.5j * omega * (self.length - 1))
        amplitude = centered.imag if self.antisymmetric else centered.real
        error = self.weight(omega) * (self.desired(omega) - amplitude)
        extra = np.append(self.coarse, extra)
        omega, first = np.unique(np.append(extra, omega), return_index=True)
        return omega, np.append(self.error(extra, c), error)[first]

    @property
    def coverage(self) -> float:
        """The share of the frequency axis that lies in a band."""
        return float(np.diff(self.bands).sum() / np.pi)

    def spread(self, count: float) -> Array:
        """Return some `count` frequencies and 24 more a band, crowding the edges as ripples do."""
        pieces = []
        for low, high in self.bands:
            points = 24 + int(count * (high - low) / np.pi / self.coverage)
            angle = np.linspace(0, np.pi / 2, points)
            inner = np.minimum(low + (high - low) * np.sin(angle[:-1]) ** 2, high)
            pieces.append(np.append(inner, high))  # low + (high - low) may round to less
        return np.concatenate(pieces)

    def _curve(self, given: PerBand, name: str) -> Callable[[Array], Array]:
        """Turn a function, or a number, pair or function for each band, into a function of ω."""
        if callable(given):
            return lambda omega: _evaluate(given, omega * self.unit, name)
        entries = list(given) if np.iterable(given) else [given]
        if len(entries) != len(self.bands):
            raise ValueError(
                f"{name} needs one entry for each of the {len(self.bands)} bands, got "
                f"{reprlib.repr(given)}; an entry is a number, a pair for the band's two edges, "
                "or a function"
            )
        ends = [vector(0 if callable(entry) else entry, name, real=True) for entry in entries]
        if any(len(entry) > 2 for entry in ends):
            raise ValueError(f"each entry of {name} is a number or a pair, got {given}")
        edges, values = self.bands.ravel().copy(), np.ravel([entry[[0, -1]] for entry in ends])
        functions = {i: entry for i, entry in enumerate(entries) if callable(entry)}

        def curve(omega: Array) -> Array:
            result = np.interp(omega, edges, values)
            for i, function in functions.items():
                inside = (omega >= edges[2 * i]) & (omega <= edges[2 * i + 1])
                if inside.any():
                    result[inside] = _evaluate(function, omega[inside] * self.unit, name)
            return result

        return curve


def _evaluate(curve: Curve, frequencies: Array, name: str) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):  # `numeric` names what went wrong
        try:
            result = curve(frequencies)
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"the function {name} fails on an array of frequencies ({error}); write it with "
                "NumPy, using np.where in place of if, or give a list with an entry for each band"
            ) from error
        values = numeric(result, f"the result of {name}", real=True)
    if values.shape not in ((), frequencies.shape):
        raise ValueError(
            f"the function {name} must return one value for each frequency in the array that it "
            f"is given; it returned shape {values.shape} for {len(frequencies)} frequencies"
        )
    return np.broadcast_to(values, frequencies.shape)


def _bands(bands: ArrayLike, fs: float | None) -> Array:
    given = numeric(bands, "bands", real=True)
    if given.ndim != 2 or given.shape[1] != 2 or not 1 <= len(given) <= 100:
        raise ValueError(
            f"bands must be a list of 1 to 100 (low, high) pairs, got {reprlib.repr(bands)}; "
            "write, for example, [(0, 1.0), (1.2, np.pi)]"
        )
    edges = np.array([band_edge(e, fs, "bands", closed=True) for e in given.ravel().tolist()])
    if (np.diff(edges) <= 0).any():
        raise ValueError(
            f"the edges in bands must rise, got {reprlib.repr(bands)}; list the bands from left "
            "to right, each as (low, high), with a transition gap between one and the next"
        )
    return edges.reshape(-1, 2)
