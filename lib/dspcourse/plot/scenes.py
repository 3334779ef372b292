"""Draw the plain data of ``scene`` with Matplotlib."""

import io
from typing import Any, Literal

import matplotlib as mpl
import matplotlib.figure
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from dspcourse.plot.style import STYLE, pi_ticks
from dspcourse.scene.figure import Figure, as_rows
from dspcourse.scene.panel import Mark, Panel
from dspcourse.scene.sheet import FONT, Sheet

WIDTH = 6.4  # of a still figure, in inches
_ARTISTS: dict[str, Any] = {"line": Line2D, "polygon": Polygon, "text": Text}


def render(figure: Figure, form: Literal["png", "svg"] = "png", dpi: float = 100) -> bytes:
    """Return a picture of a still figure. pyplot never sees it."""
    with mpl.rc_context({**STYLE, "svg.hashsalt": "dspcourse"}):
        if isinstance(sheet := figure.content, Sheet):
            canvas = mpl.figure.Figure(sheet.size())
            canvas.set_layout_engine("none")
            draw_sheet(sheet, canvas.add_axes((0, 0, 1, 1)))
        else:
            rows = as_rows(sheet)
            canvas = mpl.figure.Figure((WIDTH, figure.row_height * len(rows)))
            for row, place in zip(
                rows, canvas.subfigures(len(rows), squeeze=False).flat, strict=True
            ):
                widths = [panel.width for panel in row]
                axes = place.subplots(1, len(row), width_ratios=widths, squeeze=False)
                for panel, ax in zip(row, axes.flat, strict=True):
                    _draw_panel(panel, ax)
        picture = io.BytesIO()
        undated = {"Date": None, "Creator": None} if form == "svg" else {"Software": None}
        canvas.savefig(picture, format=form, dpi=dpi, facecolor="white", metadata=undated)
    return picture.getvalue()


def _draw_panel(panel: Panel, ax: Axes) -> None:
    xlim, ylim = panel.limits()
    scales = [("log" if scale == "log" else "linear") for scale in (panel.xscale, panel.yscale)]
    ax.set(xscale=scales[0], yscale=scales[1], xlim=xlim, ylim=ylim)
    ax.set(aspect="equal" if panel.equal else "auto")
    ax.set_title(panel.title)
    label_axes(panel, ax)
    drawn = [(ax.add_artist(artist(mark, ax)), mark.label) for mark in panel.marks]
    if labelled := [pair for pair in drawn if pair[1]]:
        ax.legend(*zip(*labelled, strict=True), loc="upper left", bbox_to_anchor=(1, 1))


def label_axes(panel: Panel, ax: Axes) -> None:
    """Set the labels and the ticks. The limits must be set first."""
    ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel)
    both = (ax.xaxis, panel.xscale, panel.xticks), (ax.yaxis, panel.yscale, panel.yticks)
    for axis, scale, ticks in both:
        if scale == "pi":
            pi_ticks(axis)
        elif scale == "integer":
            axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        if ticks is not None:
            axis.set_major_locator(mpl.ticker.FixedLocator([float(tick) for tick in ticks]))


def artist(mark: Mark, ax: Axes) -> Artist:
    """Make the artist that draws a mark on `ax`, without adding it to `ax`."""
    made: Any = AxesImage(ax) if mark.kind == "image" else _ARTISTS[mark.kind](*mark.data)
    if mark.kind == "image":
        made.set_data(*mark.data)
        made.origin = "lower"
    made.set(**mark.style)
    made.set_figure(ax.figure)
    transforms = {"x": ax.get_yaxis_transform(), "y": ax.get_xaxis_transform()}
    made.set_transform(transforms.get(mark.spans, ax.transData))
    made.set_clip_box(ax.bbox)
    return made


def draw_sheet(sheet: Sheet, ax: Axes) -> None:
    """Draw a block diagram on `ax`, with schemdraw."""
    from schemdraw import Drawing, elements, segments

    parts = elements.Element()
    for kind, points, style in sheet.shapes:
        if kind == "circle":
            parts.segments.append(segments.SegmentCircle(points[0], **style))
        else:
            shape = segments.Segment if kind == "line" else segments.SegmentPoly
            parts.segments.append(shape(points, **style))
    drawing = Drawing(canvas=ax)
    drawing.add(parts)
    drawing.draw(show=False)
    for at, text, align, color in sheet.texts:
        look: dict[str, Any] = {"ha": align, "va": "center", "color": color, "zorder": 5}
        ax.add_artist(_Label(at.real, at.imag, text, clip_on=False, in_layout=False, **look))
    xlim, ylim = sheet.limits()
    ax.set(xlim=xlim, ylim=ylim, aspect="equal")
    ax.set_axis_off()


class _Label(Text):
    """Text that keeps its size in proportion to the parts, whatever room the axes end up with."""

    def draw(self, renderer: RendererBase) -> None:
        low, high = self.get_transform().transform([(0, 0), (0, FONT)])[:, 1]
        self.set_fontsize((high - low) / renderer.points_to_pixels(1))
        super().draw(renderer)
