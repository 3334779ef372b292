"""A problem: its question, its parts, its hints and its worked solution."""

from __future__ import annotations

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any

from dspcourse.practice.parts.base import Part
from dspcourse.scene.figure import Figure


@dataclass(kw_only=True, repr=False)
class Problem:
    """One problem with its numbers. All text is Markdown with LaTeX.

    A kind returns one with the fields down to `given`; `dsp.practice.problem` fills in the rest.
    """

    question: str  # states its conventions
    parts: Sequence[Part[Any, Any]]
    hints: list[str]  # gentlest first
    method: str  # a sentence that names the method
    steps: Sequence[str]  # the working, with this problem's numbers
    check: str  # confirms the result in another way
    figure: Figure | None = None  # its description must not give the answer away
    given: Mapping[str, Any] = field(default_factory=dict)  # the drawn numbers, for tests

    kind: str = ""
    seed: int = 0
    title: str = ""
    lesson: str = ""
    link: str = ""  # to the lesson, from a notebook beside it
    minutes: int = 0

    def __post_init__(self) -> None:
        self.question, self.method, self.check = map(
            _tidy, (self.question, self.method, self.check)
        )
        self.hints, self.steps = [*map(_tidy, self.hints)], [*map(_tidy, self.steps)]

    @property
    def labels(self) -> list[str]:
        """What stands before each part: "(a) ", "(b) " and so on, or nothing if there is one."""
        several = len(self.parts) > 1
        return [f"({ascii_lowercase[i]}) " * several for i in range(len(self.parts))]

    @property
    def solution(self) -> str:
        answers = [label + part.shown for label, part in zip(self.labels, self.parts, strict=True)]
        return "\n\n".join(
            [
                f"**Method.** {self.method}",
                *(f"**Step {number}.** {step}" for number, step in enumerate(self.steps, 1)),
                f"**Answer.** {'; '.join(answers)}",
                f"**Check.** {self.check}",
                f"This is taught in {self.link}.",
            ]
        )

    def statement(self) -> str:
        """The title, the question and the figure. Only this loads Matplotlib."""
        text = f"**{self.title}**\n\n{self.question}"
        if self.figure:
            from dspcourse.plot.scenes import render

            picture = base64.b64encode(render(self.figure)).decode()
            description = re.sub(r"[][\\*_<>$`]", r"\\\g<0>", self.figure.description)
            text += f"\n\n![{description}](data:image/png;base64,{picture})"
        return text

    def _repr_markdown_(self) -> str:
        prompts = [label + part.prompt for label, part in zip(self.labels, self.parts, strict=True)]
        folded = [(f"Hint {i}", hint) for i, hint in enumerate(self.hints, 1)]
        folded.append(("Solution", self.solution))
        details = [f"<details><summary>{name}</summary>\n\n{t}\n\n</details>" for name, t in folded]
        return "\n\n".join([self.statement(), *prompts, *details])

    def __repr__(self) -> str:
        return f"<problem {self.kind}, seed {self.seed}>"


def _tidy(text: str) -> str:
    """Remove the spare blank lines and spaces round displayed formulas and tables."""
    return re.sub(r" *\n\s*\n *", "\n\n", text).strip()
