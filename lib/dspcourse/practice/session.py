"""The rules of a drill, apart from how it is shown."""

from __future__ import annotations

from collections.abc import Sequence

from dspcourse.practice import catalogue
from dspcourse.practice.parts.base import Verdict
from dspcourse.practice.progress import Progress, Result


class Session:
    """One problem after another on a topic; with no topic, a review of what has been practised.

    A problem has one result. It is "missed" at the first wrong try or look at the solution, and
    otherwise "right" or "hinted" once every part is right. Skipping a problem records nothing.
    """

    def __init__(self, topic: str | int | None, progress: Progress) -> None:
        self.progress = progress
        self._topic = None if topic is None else catalogue.about(topic)
        if self._topic == []:
            raise ValueError(f"there are no practice problems for {topic!r}")
        self._shown: list[str] = []
        self.next()

    @property
    def kinds(self) -> list[str]:
        """The topic's kinds. A review with no history starts with the course's first unit."""
        if self._topic:
            return self._topic
        seen = [kind for kind in catalogue.kinds() if self.progress[kind].results]
        return seen or catalogue.kinds(catalogue.find(catalogue.kinds()[0]).unit)

    def next(self) -> None:
        self.progress.refresh()
        last = self._shown[-1] if self._shown else ""
        # A skipped kind waits until all have been shown, so that Next reaches every kind.
        if (last and self.result) or set(self.kinds) <= set(self._shown):
            self._shown.clear()
        kind = self.progress.next_kind([k for k in self.kinds if k not in self._shown], last)
        self._shown.append(kind)
        self.problem = catalogue.problem(kind)
        self.result: Result | None = None
        self.hints_shown, self.solved = 0, False

    def check(self, texts: Sequence[str]) -> list[Verdict]:
        verdicts = [part.check(text) for part, text in zip(self.problem.parts, texts, strict=True)]
        self.solved = all(verdict.right for verdict in verdicts)
        if self.solved:
            self._record("hinted" if self.hints_shown else "right")
        elif any(verdict.counts and not verdict.right for verdict in verdicts):
            self._record("missed")
        return verdicts

    def hint(self) -> list[str]:
        """Show one more hint, and return all that are shown."""
        self.hints_shown = min(self.hints_shown + 1, len(self.problem.hints))
        return self.problem.hints[: self.hints_shown]

    def solution(self) -> str:
        self._record("missed")
        return self.problem.solution

    def _record(self, result: Result) -> None:
        if self.result is None:
            self.result = result
            self.progress.add(self.problem.kind, result)
