"""Which column of an LMS's export is the unit's."""

import re
from collections.abc import Collection

from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.roster import IDENTITY
from dspcourse.grading.records.spreadsheet import Table
from dspcourse.grading.reports.lms.system import Lines, System


def _words(text: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", text.casefold())) + " "


def find_column(
    system: System, table: Table, lines: Lines, unit: str, units: Collection[str], asked: str | None
) -> int | None:
    """Where the scores go, or None if there are no grades and a column must be added.

    A column that could be another assignment's, such as one of the other ``units``, is never taken.
    """
    titles, own = system.titles(table), system.own_column(table)
    reserved = table.columns(*IDENTITY, *system.needed, "maximumgrade")
    headings = {at: text for at, text in enumerate(table.header) if at not in reserved}
    if asked:
        fitting = [at for at, text in headings.items() if text.strip() == asked.strip()]
        fitting = fitting or [at for at, text in headings.items() if _words(asked) in _words(text)]
    elif own is not None:
        return own
    else:
        others = [_words(other) for other in units if _words(other) not in _words(unit)]
        free = {at: t for at, t in titles.items() if not any(o in _words(t) for o in others)}
        fitting = [at for at, text in headings.items() if _words(text) == _words(unit)]
        fitting += [at for at, title in titles.items() if _words(title) == _words(unit)]
        named = [at for at, title in titles.items() if _words(unit) in _words(title)]
        fitting = fitting or [at for at in named if at in free]
        if not fitting and len(titles) == len(free) == 1:
            (only,) = titles
            fitting = [only] * all(line[only].strip() in ("", "-") for line, _ in lines)

    if len(fitting) == 1:
        return fitting[0]
    if titles or asked or table.column("lastmodifiedgrade") is not None:
        choices = ", ".join(repr(table.header[at]) for at in fitting or titles or headings)
        raise BadCall(
            f"cannot tell which column is {asked or unit}: "
            + (f"give --column, one of {choices}" if choices else "leave out --column to add one")
        )
    return None
