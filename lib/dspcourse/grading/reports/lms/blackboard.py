"""Blackboard finds a student by username, and a column by the id that ends its heading."""

from dspcourse.grading.console import tell
from dspcourse.grading.records.spreadsheet import Table, number
from dspcourse.grading.reports.lms.system import System

_COMMENTS = ("gradingnotes", "notesformat", "feedbacktolearner", "feedbackformat")


class Blackboard(System):
    name = "blackboard"
    keys = ("username",)
    grade_heading = r"(?!(?:weighted )?total \[)(.*?)\s*(?:\[.*\])?\s*\|\s*\d+"
    needed = (*System.needed, "lastaccess", "availability", "childcourseid")

    def new_heading(self, unit: str, most: float) -> str:
        tell("Blackboard will make a new text column; give its own export with --roster instead.")
        return f"{unit} [Total Pts: {number(most)} Score]"

    def finish(self, table: Table, at: int, most: float, *, commented: bool) -> None:
        table.keep({at, *table.columns(*self.needed, *(_COMMENTS if commented else ()))})
