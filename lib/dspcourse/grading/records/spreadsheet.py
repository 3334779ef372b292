"""CSV files as spreadsheets save them, and as spreadsheets can safely open them."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field

from dspcourse.grading import files
from dspcourse.grading.errors import Unreadable

NO_HEADING = "has no heading such as student, id, username or email"
_HEADER_WITHIN = 30  # rows


@dataclass
class Table:
    """A header and rows of equal length, with the file's encoding and CSV dialect."""

    header: list[str]
    rows: list[list[str]]
    encoding: str = "utf-8"
    mark: str = ""  # the byte-order mark
    delimiter: str = ","
    quote_all: bool = False
    newline: str = "\n"
    meanings: dict[str, str] = field(default_factory=dict)  # in English, of foreign headings

    def headings(self) -> list[str]:
        """The header in English, as `heading` spells it."""
        return [self.meanings.get(text) or heading(text) for text in self.header]

    def column(self, *names: str) -> int | None:
        """The index of the first of ``names`` that is among the `headings`."""
        return next(iter(self.columns(*names)), None)

    def columns(self, *names: str) -> list[int]:
        """The indices of all of ``names`` that are among the `headings`."""
        headings = self.headings()
        return [headings.index(name) for name in names if name in headings]

    def insert(self, at: int, title: str, content: str = "") -> None:
        """Add a column."""
        self.header.insert(at, title)
        for row in self.rows:
            row.insert(at, content)

    def keep(self, columns: Collection[int]) -> None:
        """Delete every other column."""
        for row in (self.header, *self.rows):
            row[:] = [cell for at, cell in enumerate(row) if at in columns]

    def encoded(self) -> bytes:
        """The file, with nothing in it that a spreadsheet would take for a formula."""
        text = io.StringIO()
        writer = csv.writer(
            text,
            delimiter=self.delimiter,
            quoting=csv.QUOTE_ALL if self.quote_all else csv.QUOTE_MINIMAL,
            lineterminator=self.newline,
        )
        writer.writerows([_as_text(cell) for cell in row] for row in [self.header, *self.rows])
        return (self.mark + text.getvalue()).encode(self.encoding, "replace")


def _as_text(cell: str) -> str:
    cell = re.sub(r"\r\n?", "\n", cell)
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula and not re.fullmatch(r"\s*[-+][\d.,]*\s*", cell) else cell


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def value(cell: str) -> float | None:
    """The number in a cell, with a decimal point or a decimal comma."""
    text = re.sub(r",(?=\d{3}(\.|$))", "", cell.strip()).replace(",", ".")
    return float(text) if re.fullmatch(r"\d+(\.\d+)?([eE][-+]?\d\d?)?", text) else None


def heading(text: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFC", text).casefold())


def read_table(data: bytes, known: Collection[str]) -> Table:
    """Read a CSV whose header is the row with the most ``known`` headings, or cells."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise Unreadable("is not a CSV file: save it as CSV")
    encoding, text = files.encoding_of(data), files.decode(data).replace("\0", "")
    best: tuple[tuple[int, int], str, list[list[str]]] | None = None
    for delimiter in ",;\t|":
        try:
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
            rows = [row for row in reader if any(map(str.strip, row))]
        except csv.Error:
            continue
        for at, row in enumerate(rows[:_HEADER_WITHIN]):
            rank = len({heading(cell) for cell in row} & set(known)), sum(map(bool, row))
            if best is None or rank > best[0]:
                best = rank, delimiter, rows[at:]
    if best is None:
        raise Unreadable(NO_HEADING)

    (recognised, _), delimiter, (header, *rows) = best
    for row in rows:
        if any(map(str.strip, row[len(header) :])):
            if not recognised:
                raise Unreadable(NO_HEADING)
            raise Unreadable(
                f"has more cells than headings in the row {delimiter.join(row)[:60]!r}"
            )
    return Table(
        header,
        [(row + [""] * len(header))[: len(header)] for row in rows if row != header],
        encoding,
        "\ufeff" if data.startswith("\ufeff".encode(encoding, "ignore") or b"\0\0") else "",
        delimiter,
        quote_all=f'"{header[0]}"' in text,
        newline="\r\n" if "\r\n" in text else "\n",
    )
