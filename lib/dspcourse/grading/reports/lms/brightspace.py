"""Brightspace finds a student by OrgDefinedId or username, and wants a # to end each line."""

from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.scores import Row
from dspcourse.grading.records.spreadsheet import Table
from dspcourse.grading.reports.lms.system import Lines, System


class Brightspace(System):
    name = "brightspace"
    keys = ("orgdefinedid", "username")
    grade_heading = r"(.*?) points grade\b.*"

    def minimal(self, rows: list[Row]) -> tuple[list[str], Lines]:
        if any(row.record and row.record.system == self.name for row in rows):
            raise BadCall(
                "the download holds no id that brightspace is sure to import by: "
                "give its export with --roster"
            )
        return super().minimal(rows)

    def new_heading(self, unit: str, most: float) -> str:
        return f"{unit} Points Grade"

    def finish(self, table: Table, at: int, most: float, *, commented: bool) -> None:
        super().finish(table, at, most, commented=commented)
        table.insert(len(table.header), "End-of-Line Indicator", "#")
