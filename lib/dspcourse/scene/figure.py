"""A still figure, with the words that stand in for it."""

from collections.abc import Sequence
from dataclasses import dataclass

from dspcourse.scene.panel import Panel
from dspcourse.scene.sheet import Sheet

Rows = Sequence[Panel | Sequence[Panel]]


@dataclass(frozen=True)
class Figure:
    """A block diagram, or panels from top to bottom, where a list is a row of them."""

    description: str
    content: Sheet | Rows
    row_height: float = 2.0  # in inches


def as_rows(panels: Rows) -> list[list[Panel]]:
    return [[row] if isinstance(row, Panel) else list(row) for row in panels]
