"""The look that every figure shares."""

from fractions import Fraction
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MultipleLocator

from dspcourse.scene.colors import COLORS

__all__ = ["pi_ticks", "use_style"]

STYLE: Any = {
    "axes.prop_cycle": mpl.rcsetup.cycler(color=list(COLORS.values())),
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 90,
    "figure.figsize": (9, 3),
    "font.size": 10,
    "grid.color": "#E6E6E6",
    "image.cmap": "magma",
    "legend.fontsize": 9,
    "legend.framealpha": 0.9,
}


def use_style() -> None:
    """Give later figures the course's size, grid and colour-blind-safe colours, "C0" to "C7".

    Examples
    --------
    >>> with mpl.rc_context():
    ...     use_style()
    ...     print(mpl.colors.to_hex("C0"))
    #0072b2
    """
    mpl.rcParams.update(STYLE)


def pi_ticks(axis: Axis) -> None:
    """Mark an axis in radians, such as ``ax.xaxis``, at fractions of π. Set its limits first.

    Examples
    --------
    >>> ax = mpl.figure.Figure().add_subplot(xlim=(0, np.pi))
    >>> pi_ticks(ax.xaxis)
    >>> axis_label = ax.xaxis.get_major_formatter()
    >>> axis_label(0.75 * np.pi)
    '3π/4'
    """
    span = np.ptp(axis.get_view_interval()) / np.pi
    axis.set_major_locator(MultipleLocator(np.pi * 2 ** np.ceil(np.log2(span / 6))))
    axis.set_major_formatter(FuncFormatter(_in_pi))


def _in_pi(value: float, _position: int | None = None) -> str:
    turns = Fraction(value / np.pi).limit_denominator(4096)
    if turns == 0:
        return "0"
    factor = {1: "", -1: "-"}.get(turns.numerator, str(turns.numerator)).replace("-", "−")
    return f"{factor}π" + (f"/{turns.denominator}" if turns.denominator > 1 else "")


def axes_or_new(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """Return `ax`, or the axes of a new figure of `size` inches."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size)[1]
