"""One set of axes, and the marks that can be drawn on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, option
from dspcourse.scene.colors import COLORS

Limits = tuple[float, float]


@dataclass
class Mark:
    """One thing to draw: its kind, its coordinates, and its look as Matplotlib keywords."""

    kind: Literal["line", "polygon", "text", "image"]
    data: tuple[Any, ...]
    style: dict[str, Any]
    label: str = ""
    spans: str = ""  # "x" or "y": a coordinate that runs from 0 to 1 across the panel
    x: Array = field(default_factory=lambda: np.empty(0))  # what automatic limits must include
    y: Array = field(default_factory=lambda: np.empty(0))


@dataclass
class Panel:
    """Axes that an explorer's `draw` function fills afresh on every move.

    `draw` may also assign to any of these fields. A move is quickest when they and the marks'
    labels stay the same, because only then is the background reused. Colours are "blue",
    "orange", "green", "red", "purple", "sky", "grey", "black", or any that Matplotlib knows.

    Parameters
    ----------
    xlabel, ylabel : str
        With their units.
    xlim, ylim : (low, high), optional
        Left out, a limit follows the data in round steps.
    xscale, yscale : {"linear", "log", "pi", "integer"}
        "pi" marks radians at fractions of π; "integer" marks whole numbers only.
    equal : bool
        Keep circles round, as the z-plane needs.
    width : float
        Its share of a row of panels.
    xticks, yticks : list, optional
        Where the ticks and grid lines go.

    Examples
    --------
    >>> panel = Panel("time (s)", "amplitude", ylim=(-1, 1))
    >>> panel.line([0, 0.9], [0, 1], label="ramp")
    >>> panel.limits()
    ((0.0, 1.0), (-1, 1))
    """

    xlabel: str
    ylabel: str
    xlim: Limits | None = None
    ylim: Limits | None = None
    title: str = ""
    xscale: str = "linear"
    yscale: str = "linear"
    equal: bool = False
    width: float = 1
    xticks: Sequence[float] | None = None
    yticks: Sequence[float] | None = None
    marks: list[Mark] = field(default_factory=list, init=False, repr=False)

    def line(
        self, x: ArrayLike, y: ArrayLike, color: str = "blue", label: str = "", **style: Any
    ) -> None:
        """Draw a curve; NaN leaves a gap. `style` goes to Matplotlib: ls=, lw=, alpha=."""
        x, y = _coordinates(x, y)
        style = {"color": COLORS.get(color, color), **style}
        self.marks.append(Mark("line", (x, y), style, label, x=x, y=y))

    def points(
        self, x: ArrayLike, y: ArrayLike, color: str = "blue", label: str = "", **style: Any
    ) -> None:
        """Draw dots, or another `marker`."""
        self.line(x, y, color, label, **{"marker": "o", "ms": 5, "ls": "none", **style})

    def stems(
        self, x: ArrayLike, y: ArrayLike, color: str = "blue", label: str = "", **style: Any
    ) -> None:
        """Draw dots on stalks that rise from zero."""
        x, y = _coordinates(x, y)
        stalks = np.column_stack([np.zeros_like(y), y, np.full_like(y, np.nan)])
        self.line(np.repeat(x, 3), stalks.ravel(), color, lw=1.1)
        self.points(x, y, color, label, **style)

    def fill(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, color: str = "blue", label: str = ""
    ) -> None:
        """Shade between two curves or levels."""
        (x, low), (_, high) = _coordinates(x, low), _coordinates(x, high)
        self.polygon(np.r_[x, x[::-1]], np.r_[low, high[::-1]], color, label)

    def polygon(self, x: ArrayLike, y: ArrayLike, color: str = "blue", label: str = "") -> None:
        """Shade the inside of an outline."""
        x, y = _coordinates(x, y)
        style = {"facecolor": COLORS.get(color, color), "alpha": 0.2, "linewidth": 0}
        self.marks.append(Mark("polygon", (np.column_stack([x, y]),), style, label, x=x, y=y))

    def span(self, left: float, right: float, color: str = "green", label: str = "") -> None:
        """Shade the panel's full height from `left` to `right`."""
        self.fill([left, right], 0, 1, color, label)
        self._across("y")

    def vline(self, x: float, color: str = "grey", label: str = "", **style: Any) -> None:
        """Draw a dashed vertical guide."""
        self.line([x, x], [0, 1], color, label, **{"ls": "--", "lw": 1, **style})
        self._across("y")

    def hline(self, y: float, color: str = "grey", label: str = "", **style: Any) -> None:
        """Draw a dashed horizontal guide."""
        self.line([0, 1], [y, y], color, label, **{"ls": "--", "lw": 1, **style})
        self._across("x")

    def text(self, x: float, y: float, text: str, color: str = "black", **style: Any) -> None:
        """Write at a point. Text is slow to draw: numbers belong in the caption."""
        style = {"color": COLORS.get(color, color), "fontsize": 9, **style}
        self.marks.append(Mark("text", (x, y, text), style))

    def image(self, values: ArrayLike, x: Limits, y: Limits, levels: Limits) -> None:
        """Paint a matrix over the ranges x and y, row 0 lowest, dark to bright across `levels`."""
        style = {"cmap": "magma", "interpolation": "nearest", "extent": (*x, *y), "clim": levels}
        self.marks.append(Mark("image", (values,), style, x=np.array(x), y=np.array(y)))

    def _across(self, axis: str) -> None:
        """Turn the last mark into a guide, which spans the panel and never moves its limits."""
        guide = self.marks[-1]
        guide.spans, guide.x, guide.y = axis, np.empty(0), np.empty(0)

    def limits(self) -> tuple[Limits, Limits]:
        """Return the x and y limits: those that were set, or round ones that hold the data."""
        return (
            self.xlim or _round_limits([mark.x for mark in self.marks], self.xscale, margin=0),
            self.ylim or _round_limits([mark.y for mark in self.marks], self.yscale, margin=0.04),
        )


def _coordinates(x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    x, y = np.atleast_1d(x), np.atleast_1d(y)
    if np.iscomplexobj(x) or np.iscomplexobj(y):
        raise ValueError("cannot draw complex values; take np.abs, np.real or np.imag first")
    if x.ndim != 1 or y.shape not in (x.shape, (1,)):
        raise ValueError(
            f"x and y must be 1-D and equally long, got shapes {x.shape} and {y.shape}"
        )
    return x.astype(float), np.broadcast_to(y, x.shape).astype(float)


def _round_limits(arrays: list[Array], scale: str, margin: float) -> Limits:
    """Cover the data with limits so coarse that most moves leave them as they are."""
    values = np.concatenate([np.empty(0), *arrays])
    values = values[np.isfinite(values)]
    if option(scale, "scale", ["linear", "log", "pi", "integer"]) == "log":
        decades = np.log10(values[values > 0]) if (values > 0).any() else np.zeros(1)
        return 10 ** np.floor(decades.min()), 10 ** (np.floor(decades.max()) + 1)
    low, high = (values.min(), values.max()) if values.size else (0.0, 0.0)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):
        low, high = low - 1, high + 1
    step = (np.pi if scale == "pi" else 1) * 2 ** np.floor(np.log2((high - low) / 3))
    low, high = step * np.floor(low / step + 1e-9), step * np.ceil(high / step - 1e-9)
    return float(low - margin * (high - low)), float(high + margin * (high - low))
