"""Canvas posts every cell that differs from its own, blanks too, and reads only UTF-8."""

from itertools import chain, takewhile

from dspcourse.grading.console import tell
from dspcourse.grading.records.scores import Row
from dspcourse.grading.records.spreadsheet import Table, heading, number, value
from dspcourse.grading.reports.lms.system import Lines, System
from dspcourse.grading.submissions.lms_names import is_anonymous


class Canvas(System):
    name = "canvas"
    keys = ("id", "sisuserid", "sisloginid")
    grade_heading = r"(.*?)\s*\(\d+\)"
    needed = ("student", "lastname", "firstname", *keys, "integrationid", "rootaccount", "section")

    def is_export(self, table: Table) -> bool:
        return None not in (table.column(*self.keys), table.column("student", "lastname"))

    def minimal(self, rows: list[Row]) -> tuple[list[str], Lines]:
        lines: Lines = []
        for row in rows:
            record, name = row.record, row.name or row.student
            if record is None or record.system != self.name:
                lines.append(([name, "", "", row.student, ""], row))
            elif record.other_id:
                users = f"{record.lms_id} or {record.other_id}"
                tell(f"{row.student} may be user {users}: give Canvas's export with --roster.")
            elif not is_anonymous(record.lms_id):
                lines.append(([name, record.lms_id, "", "", ""], row))
        return ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"], lines

    def maximum(self, table: Table, line: list[str], at: int) -> float | None:
        # The row "Points Possible", or whatever it is called above the first student.
        ids = table.columns(*self.keys)
        top = takewhile(lambda row: not any(row[key].strip() for key in ids), table.rows)
        labelled = (row for row in table.rows if "pointspossible" in map(heading, row))
        return next(filter(None, (value(row[at]) for row in chain(labelled, top))), None)

    def finish(self, table: Table, at: int, most: float, *, commented: bool) -> None:
        if at not in self.titles(table):  # this row sets the maximum: only a new column gets it
            points = ["    Points Possible", *[""] * (len(table.header) - 1)]
            points[at] = number(most)
            table.rows.insert(0, points)
        super().finish(table, at, most, commented=commented)
        if table.column("section") is None:
            table.insert(max(table.columns(*self.needed)) + 1, "Section")
        if table.encoding != "utf-8":
            table.encoding, table.mark = "utf-8", ""
        if table.delimiter != ";":
            table.delimiter = ","
