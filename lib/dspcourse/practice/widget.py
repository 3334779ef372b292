"""The drill in a notebook."""

from __future__ import annotations

import asyncio
import html
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from dspcourse.practice import catalogue
from dspcourse.practice.parts.base import Verdict
from dspcourse.practice.progress import MASTERED
from dspcourse.practice.session import Session

_RIGHT, _WRONG, _NOTE = (f"var(--jp-{name}-color1)" for name in ("success", "error", "warn"))
_FADED = "color:var(--jp-ui-font-color2)"


class Drill(widgets.VBox):
    """A question with its answer boxes and the buttons Check, Hint, Solution and Next.

    `problem` is the problem on show, `boxes` its answer boxes, and `buttons` the buttons by name.
    """

    def __init__(self, session: Session) -> None:
        self.session = session
        actions: dict[str, Callable[[object], object]]
        actions = {"Check": self._check, "Hint": self._hint}
        actions |= {"Solution": self._solution, "Next": self._next}
        self.buttons = {name: widgets.Button(description=name) for name in actions}
        self.buttons["Check"].button_style = "primary"
        for name, action in actions.items():
            self.buttons[name].on_click(action)
        self._rows: list[_Row] = []
        self._checked: list[str] = []
        self._question, self._help = widgets.Output(), widgets.Output()
        self._answers, self._status, self._mastery = widgets.VBox(), widgets.HTML(), widgets.HTML()
        buttons = widgets.Box([*self.buttons.values()], layout={"flex_flow": "row wrap"})
        super().__init__(
            [self._question, self._answers, buttons, self._status, self._help, self._mastery],
            layout={"max_width": "800px"},
        )
        self._show_problem()

    @property
    def problem(self) -> catalogue.Problem:
        return self.session.problem

    @property
    def boxes(self) -> list[widgets.Text]:
        return [row.box for row in self._rows[: len(self.problem.parts)]]

    def _show_problem(self) -> None:
        problem = self.problem
        while len(self._rows) < len(problem.parts):
            self._rows.append(_Row(partial(self._enter, len(self._rows))))
        for row, label, part in zip(self._rows, problem.labels, problem.parts, strict=False):
            row.ask(label, part.prompt, part.form)
        self._answers.children = self._rows[: len(problem.parts)]
        _markdown(self._question, problem.statement())
        self._help.outputs, self._solution_shown, self._checked = (), False, []
        self._say("")

    def _enter(self, index: int) -> None:
        """Enter checks, and moves on to a box that is still empty or to the next problem."""
        if self.session.solved and self._checked == [box.value for box in self.boxes]:
            self._next()
        elif index < len(self.boxes) and self._check()[index].right:
            for box in [box for box in self.boxes if not box.value.strip()][:1]:
                box.focus()

    def _check(self, _button: object = None) -> list[Verdict]:
        texts = self._checked = [box.value for box in self.boxes]
        verdicts = self.session.check(texts)
        for row, text, verdict in zip(self._rows, texts, verdicts, strict=False):
            row.tell(verdict if text.strip() or not "".join(texts).strip() else None)
        self._say("All right. Press Enter or Next for another." if self.session.solved else "")
        return verdicts

    def _hint(self, _button: object = None) -> None:
        self.session.hint()
        self._show_help()

    def _solution(self, _button: object = None) -> None:
        self._solution_shown = True
        self._show_help()

    def _show_help(self) -> None:
        hints, count = self.problem.hints[: self.session.hints_shown], len(self.problem.hints)
        texts = [f"**Hint {i} of {count}.** {hint}" for i, hint in enumerate(hints, 1)]
        if self._solution_shown:
            texts.append(self.session.solution())
        _markdown(self._help, "\n\n".join(texts))
        self._say("")

    def _next(self, _button: object = None) -> None:
        self.session.next()
        self._show_problem()
        self.boxes[0].focus()

    def _say(self, text: str) -> None:
        progress, kinds = self.session.progress, self.session.kinds
        self._status.value = _announced(f"{text} {progress.trouble}".strip())
        rows = [
            f"<tr><td style='text-align:left'>{html.escape(catalogue.find(kind).title)}</td>"
            f"<td "
            f"style='text-align:left;padding-left:1em'>{_standing(self.session, kind)}</td></tr>"
            for kind in kinds
        ]
        mastered = sum(progress[kind].mastered for kind in kinds)
        self._mastery.value = (
            f"<details style='line-height:1.5'><summary>Mastered: {mastered} of {len(kinds)}. "
            f"This kind: {_standing(self.session, self.problem.kind)}.</summary>"
            f"<table>{''.join(rows)}</table><div style='{_FADED}'>A kind is mastered after "
            f"{MASTERED} problems in a row, each right at the first try and without a hint. "
            f"This is {html.escape(self.problem.kind)}, seed {self.problem.seed}.</div></details>"
        )

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        return {**super()._repr_mimebundle_(**kwargs), **still(self.session.kinds)}

    def __repr__(self) -> str:
        return "<drill>"


class _Row(widgets.VBox):
    """One part: its prompt, its box, and the verdict."""

    def __init__(self, on_enter: Callable[[], None]) -> None:
        self.prompt, self.verdict = widgets.HTMLMath(), widgets.HTMLMath()
        layout, style = {"width": "auto", "max_width": "620px"}, {"description_width": "initial"}
        self.box = widgets.Text(layout=layout, style=style, continuous_update=False)
        self._on_enter, self._entered = on_enter, False
        self.box.on_msg(self._key_pressed)
        self.box.observe(self._text_arrived, "value")
        super().__init__([self.prompt, self.box, self.verdict])

    def _key_pressed(self, _box: Any, content: Any, _buffers: Any) -> None:
        """The browser sends Enter first, and then the text if it is new: wait a moment for it."""
        if content.get("event") == "submit":
            self._entered = True
            try:
                asyncio.get_running_loop().call_later(0.3, self._text_arrived)
            except RuntimeError:  # no kernel is running, so no text is on its way
                self._text_arrived()

    def _text_arrived(self, _change: object = None) -> None:
        if self._entered:
            self._entered = False
            self._on_enter()

    def ask(self, label: str, prompt: str, form: str) -> None:
        self.prompt.value = f"<div style='line-height:1.5'>{html.escape(label + prompt)}</div>"
        self.box.description = f"Answer {label}".strip()
        self.box.value, self.box.placeholder = "", form
        self.tell(None)

    def tell(self, verdict: Verdict | None) -> None:
        if verdict is None:
            self.verdict.value = ""
        else:
            color = _RIGHT if verdict.right else _WRONG if verdict.counts else _NOTE
            self.verdict.value = _announced(verdict.message, color)


def _announced(text: str, color: str = "transparent") -> str:
    """Text that a screen reader reads out when it appears."""
    style = f"line-height:1.5;border-left:4px solid {color};padding-left:8px"
    return f"<div role='alert' style='{style}'>{html.escape(text)}</div>" if text else ""


def _standing(session: Session, kind: str) -> str:
    record = session.progress[kind]
    if not record.results:
        return "not tried yet"
    return "mastered" if record.mastered else f"{record.streak} of {MASTERED} in a row"


def _markdown(output: widgets.Output, text: str) -> None:
    data = {"text/markdown": text, "text/plain": text}
    output.outputs = ({"output_type": "display_data", "data": data, "metadata": {}},)


def still(kinds: list[str]) -> dict[str, str]:
    """What a stored notebook shows in place of the drill: always the same problem."""
    examples = (catalogue.problem(kind, seed=0) for kind in kinds)
    example = next((p for p in examples if not p.figure), None) or catalogue.problem(kinds[0], 0)
    note = "*Run this cell to type your answers, and to get new problems.*"
    return {"text/markdown": f"{note}\n\n{example._repr_markdown_()}", "text/plain": "<drill>"}
