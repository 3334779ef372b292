"""The one mechanism behind every explorer: controls, a picture, a caption and play buttons."""

from __future__ import annotations

import base64
import html
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as widgets

from dspcourse.explore.canvas import WIDTH, Canvas
from dspcourse.explore.panel import Panel
from dspcourse.scene.figure import as_rows
from dspcourse.signals.playback import Player, listen
from dspcourse.signals.sequence import Signal

__all__ = ["Explorer"]


class Explorer(widgets.VBox):
    """A picture that follows its controls.

    Parameters
    ----------
    draw : callable
        Called on every move with each control's value as a keyword. It puts marks on the
        panels and may return a caption.
    panels : list
        From top to bottom. A list inside it is a row of panels side by side.
    controls : dict
        ``{keyword: control}``, from `slider`, `choice`, `toggle`, or any ipywidgets control.
    sounds : dict, optional
        ``{button text: function}``. The function is called like `draw` when its button is
        pressed, and returns a Signal with a rate, or what `dsp.listen` returns.
    row_height : int
        In pixels.

    Examples
    --------
    >>> from dspcourse.explore import Panel, slider
    >>> panel = Panel("x", "y", ylim=(0, 5))
    >>> def draw(slope):
    ...     panel.line([0, 1], [0, slope])
    ...     return f"The slope is {slope}."
    >>> ramp = Explorer(draw, [panel], {"slope": slider("slope", 0, 5, 1)})
    >>> ramp.controls["slope"].value = 3
    >>> ramp
    <explorer: The slope is 3.>
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        panels: Sequence[Panel | Sequence[Panel]],
        controls: Mapping[str, Any],
        sounds: Mapping[str, Callable[..., Signal | Player]] | None = None,
        row_height: int = 220,
    ) -> None:
        rows = as_rows(panels)
        self.panels = [panel for row in rows for panel in row]
        self.controls = dict(controls)
        self.caption = ""
        self.picture = widgets.Image(format="png", layout={"max_width": "100%"}, width=WIDTH)
        self.audio = widgets.Audio(format="wav", loop=False, layout={"display": "none"})
        self.buttons = {
            text: widgets.Button(description=text, icon="play", layout={"width": "auto"})
            for text in sounds or {}
        }
        self._draw, self._canvas = draw, Canvas(rows, row_height)
        self._message = widgets.HTML(layout={"max_width": f"{WIDTH}px"})
        self._drawing, self._stale = threading.Lock(), False
        wrapping = {"flex_flow": "row wrap", "max_width": f"{WIDTH}px", "align_items": "center"}
        super().__init__(
            [
                widgets.Box(list(self.controls.values()), layout=wrapping),
                self.picture,
                self._message,
                widgets.Box([*self.buttons.values(), self.audio], layout=wrapping),
            ]
        )
        self._moved()
        for control in self.controls.values():
            control.observe(self._moved, "value")
        for text, sound in (sounds or {}).items():
            self.buttons[text].on_click(partial(self._play, sound))

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _moved(self, _change: object = None) -> None:
        """Draw the newest values. Moves that arrive meanwhile collapse into one more drawing."""
        self._stale = True
        while self._stale and self._drawing.acquire(blocking=False):
            try:
                self._stale = False
                self._redraw()
            finally:
                self._drawing.release()

    def _redraw(self) -> None:
        with self._errors_shown():
            for panel in self.panels:
                panel.marks.clear()
            self.caption = str(self._draw(**self._values()) or "")
            self.picture.value = self._canvas.render()
            self._show(self.caption)

    def _play(self, sound: Callable[..., Signal | Player], _button: object) -> None:
        with self._errors_shown():
            made = sound(**self._values())
            player = made if isinstance(made, Player) else listen(made)
            self.audio.value = b""  # so that the same sound plays again
            self.audio.value = player.clips[0].wav
            self.audio.layout.display = None

    @contextmanager
    def _errors_shown(self) -> Iterator[None]:
        """JupyterLab hides a callback's error in its log, so write it under the picture too."""
        try:
            yield
        except Exception as error:
            self._show(f"{type(error).__name__}: {error}", "color:#D55E00;font-weight:bold")
            raise

    def _show(self, text: str, style: str = "") -> None:
        self._message.value = f'<div style="line-height:1.4;{style}">{html.escape(text)}</div>'

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """Add the picture, for viewers that have no kernel."""
        picture = base64.b64encode(self.picture.value).decode()
        return {
            **super()._repr_mimebundle_(**kwargs),
            "text/plain": repr(self),
            "image/png": picture,
        }

    def __repr__(self) -> str:
        return f"<explorer: {self.caption}>"
