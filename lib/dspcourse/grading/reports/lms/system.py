"""What the grade imports of all systems have in common."""

import re

from dspcourse.grading.records.roster import IDENTITY
from dspcourse.grading.records.scores import Row
from dspcourse.grading.records.spreadsheet import Table, value

Lines = list[tuple[list[str], Row]]  # a line of the table, and whose score goes in it


class System:
    """One LMS. A subclass states where it differs."""

    name: str
    keys: tuple[str, ...]  # one of these columns tells the LMS whose row it is
    grade_heading: str  # a pattern for a column of grades; its group is the assignment's title
    needed: tuple[str, ...] = IDENTITY  # the columns that go back beside the scores

    def is_export(self, table: Table) -> bool:
        """Whether a roster came from this system, and is more than a list of the class."""
        is_canvas = None not in (table.column("section"), table.column("sisloginid"))
        return table.column(*self.keys) is not None and not is_canvas

    def minimal(self, rows: list[Row]) -> tuple[list[str], Lines]:
        """The least header and lines that the system imports, from the ids in the download."""
        return ["Username"], [([row.student], row) for row in rows]

    def titles(self, table: Table) -> dict[int, str]:
        """The assignments that have a column of grades, by its index."""
        return {
            at: found[1]
            for at, text in enumerate(table.header)
            if (found := re.fullmatch(self.grade_heading, text.strip(), re.IGNORECASE))
        }

    def own_column(self, table: Table) -> int | None:
        """The column of grades, in a file that is for one assignment only."""
        return None

    def new_heading(self, unit: str, most: float) -> str:
        """The heading that makes the system add an assignment."""
        return unit

    def maximum(self, table: Table, line: list[str], at: int) -> float | None:
        """What the file says that the assignment in column ``at`` is worth."""
        stated = re.search(r"(?i)(?:total pts|maxpoints):\s*(?:up to )?([\d.,]+)", table.header[at])
        return value(stated[1]) if stated else None

    def finish(self, table: Table, at: int, most: float, *, commented: bool) -> None:
        """Make a table of filled lines ready to upload. Other columns would revert newer marks."""
        table.keep({at, *table.columns(*self.needed)})
