"""Turn panels into a PNG quickly.

Ticks, labels and legends cost most of a redraw. They are painted once and kept as pixels; a move
restores those pixels and paints only the marks.
"""

import struct
import zlib
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from dspcourse._arguments import Array
from dspcourse.plot.scenes import artist, label_axes
from dspcourse.plot.style import STYLE
from dspcourse.scene.panel import Mark, Panel

# Sizes in pixels: the picture, the margins round each panel, and one line of a title or legend.
WIDTH, DPI = 800, 90
LEFT, RIGHT, BELOW, ABOVE, TEXT_ROW = 70, 20, 46, 8, 19
BACKGROUNDS_KEPT = 12


class Canvas:
    """Rows of panels, painted as one picture."""

    def __init__(self, rows: Sequence[Sequence[Panel]], row_height: int) -> None:
        self._rows = []
        for row in rows:
            edges = np.cumsum([0, *(panel.width for panel in row)])
            widths = np.diff(np.round(WIDTH * edges / edges[-1])).astype(int)
            self._rows.append([_Tile(p, w, row_height) for p, w in zip(row, widths, strict=True)])

    def render(self) -> bytes:
        """Paint the panels' present marks."""
        return _png(np.vstack([np.hstack([tile.paint() for tile in row]) for row in self._rows]))


class _Tile:
    """One panel's own small figure. pyplot never sees it, so it cannot pile up there."""

    def __init__(self, panel: Panel, width: int, height: int) -> None:
        self._panel, self._width, self._height = panel, width, height
        inches = ((width + 0.01) / DPI, (height + 0.01) / DPI)  # Matplotlib rounds pixels down
        with mpl.rc_context(STYLE):
            self._figure = Figure(inches, DPI, facecolor="white")
            self._figure.set_layout_engine("none")
            self._ax = self._figure.add_axes((0, 0, 1, 1), facecolor="white")
        self._agg: Any = FigureCanvasAgg(self._figure)
        self._backgrounds: dict[str, tuple[Any, tuple[float, float, float, float]]] = {}

    def paint(self) -> Array:
        panel, ax = self._panel, self._ax
        xlim, ylim = panel.limits()
        labelled = [mark for mark in panel.marks if mark.label]
        frame = repr((panel, xlim, ylim, [(mark.label, mark.style) for mark in labelled]))
        for axis, scale in (("x", panel.xscale), ("y", panel.yscale)):
            kind = "log" if scale == "log" else "linear"
            if frame not in self._backgrounds or getattr(ax, f"get_{axis}scale")() != kind:
                getattr(ax, f"set_{axis}scale")(kind)  # which also resets the ticks
        ax.set(xlim=xlim, ylim=ylim)
        if frame not in self._backgrounds:
            if len(self._backgrounds) == BACKGROUNDS_KEPT:
                del self._backgrounds[next(iter(self._backgrounds))]
            with mpl.rc_context(STYLE):
                self._paint_background(labelled)
            pixels = self._agg.copy_from_bbox(self._figure.bbox)
            self._backgrounds[frame] = pixels, ax.get_position().bounds
        pixels, position = self._backgrounds[frame]
        ax.set_position(position)
        self._agg.restore_region(pixels)
        for mark in panel.marks:
            artist(mark, ax).draw(self._agg.get_renderer())
        return np.asarray(self._agg.buffer_rgba())

    def _paint_background(self, labelled: list[Mark]) -> None:
        panel, ax = self._panel, self._ax
        width = self._width - LEFT - RIGHT
        columns = self._legend_columns([mark.label for mark in labelled])
        legend_height = TEXT_ROW * -(-len(labelled) // columns)
        height = self._height - BELOW - ABOVE - legend_height - TEXT_ROW * bool(panel.title)
        if panel.equal:
            shape = np.ptp(ax.get_xlim()) / np.ptp(ax.get_ylim())
            width, height = min(width, height * shape), min(height, width / shape)
        size = self._width, self._height
        ax.set_position((LEFT / size[0], BELOW / size[1], width / size[0], height / size[1]))
        ax.set_title(panel.title, loc="left", y=1, pad=(legend_height + 7) * 72 / DPI)
        label_axes(panel, ax)
        ax.legend(
            [artist(mark, ax) for mark in labelled],
            [mark.label for mark in labelled],
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            frameon=False,
            borderaxespad=0,
            borderpad=0.25,
            handlelength=1.6,
            handletextpad=0.5,
            columnspacing=1.2,
        )
        self._agg.draw()

    def _legend_columns(self, labels: list[str]) -> int:
        """Return the most columns that fit, taking a letter as 6.6 pixels and a handle as 38."""
        for columns in range(len(labels), 1, -1):
            groups = np.array_split([len(label) for label in labels], columns)
            if sum(6.6 * group.max() + 38 for group in groups) <= self._width - LEFT:
                return columns
        return 1


def _png(rgba: Array) -> bytes:
    """Encode with no row filters: Pillow always tries them, which would triple the time."""
    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = rgba.reshape(height, -1)
    header = struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
