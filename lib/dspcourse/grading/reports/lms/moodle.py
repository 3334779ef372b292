"""Moodle takes an assignment's grading worksheet, or a table for its gradebook."""

from dspcourse.grading.console import tell
from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.scores import Row
from dspcourse.grading.records.spreadsheet import Table, value
from dspcourse.grading.reports.lms.system import Lines, System
from dspcourse.grading.submissions.lms_names import may_be_team

_WORKSHEET = "give the assignment's grading worksheet with --roster"


class Moodle(System):
    name = "moodle"
    keys = ("identifier", "username", "idnumber", "emailaddress", "email", "userid", "id")
    grade_heading = r"(?:\w+ ?: *)?(?!.* total )(.*?)\s*\((?:reale?|punkte|brut)\)"

    def minimal(self, rows: list[Row]) -> tuple[list[str], Lines]:
        ours = [(row, row.record) for row in rows if row.record and row.record.system == self.name]
        if not ours:
            return super().minimal(rows)
        for row, record in ours:  # an assignment has teams throughout, or none
            if row.is_team or not record.lms_id or may_be_team(record.name):
                raise BadCall(
                    f"{record.name} may be a team, and a team's number is some other "
                    f"participant's: {_WORKSHEET}"
                )
        tell(
            "This worksheet is made from the numbers in the download. Do not upload it if students "
            "handed in as teams: a team's number is some other participant's. Moodle reads it only "
            "in English, and skips whoever already has a grade or a comment unless you allow "
            f"updating records that were modified more recently. To avoid all this, {_WORKSHEET}."
        )
        lines = [
            ([f"Participant {record.lms_id}", row.name, "", "-"], row)
            for row, record in ours
            if not row.is_unmatched
        ]
        header = ["Identifier", "Full name", "Grade", "Last modified (grade)"]
        if any(row.score is not None and row.sheet and row.sheet.comments for _, row in lines):
            tell("Its comments replace those in Moodle, and an empty cell erases one.")
            return [*header, "Feedback comments"], [([*line, ""], row) for line, row in lines]
        return header, lines

    def own_column(self, table: Table) -> int | None:
        if table.column("identifier") is not None and table.column("scale") is not None:
            raise BadCall("Moodle grades this assignment on a scale: set its grade type to Point")
        return table.column("grade")

    def maximum(self, table: Table, line: list[str], at: int) -> float | None:
        own = table.column("maximumgrade")
        return None if own is None else value(line[own])

    def finish(self, table: Table, at: int, most: float, *, commented: bool) -> None:
        # A worksheet is all one assignment's, and its times make Moodle keep what is newer.
        if table.column("identifier") is None:
            comments = table.columns("feedbackcomments") if commented else []
            table.keep({at, *comments, *table.columns(*self.needed)})
        elif above := sum((value(line[at]) or 0) > most for line in table.rows):
            tell(f"Moodle skips a score above the maximum, and this file has {above}.")
