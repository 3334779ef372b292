"""Block diagrams of filter structures."""

from typing import Any

from matplotlib.axes import Axes

from dspcourse.plot.scenes import draw_sheet
from dspcourse.plot.style import axes_or_new
from dspcourse.scene.layouts import lay_out
from dspcourse.structures.structure import Structure

__all__ = ["diagram"]


def diagram(S: Structure, ax: Axes | None = None) -> Axes:
    """Draw a structure's adders, multipliers and delays, with its own coefficients.

    Up to order 6 it is drawn in full. Beyond that, dots stand for its middle. A gain of 1 is
    drawn as a wire, and a gain of 0 is not drawn.

    Examples
    --------
    >>> from dspcourse import realize
    >>> sorted(text.get_text() for text in diagram(realize([0.5, 0.25], "direct1")).texts)
    ['0.25', '0.5', 'x[n]', 'y[n]', 'z⁻¹']
    """
    sheet = lay_out(S)
    if ax is None:
        ax = axes_or_new(None, sheet.size())
        figure: Any = ax.figure
        figure.set_layout_engine("none")
        ax.set_position((0, 0, 1, 1))
    draw_sheet(sheet, ax)
    return ax
