"""Read Moodle's files in any language. Their headings are in the language of whoever downloads."""

import re

from dspcourse.grading.records.spreadsheet import Table, heading

# German, French, Spanish, Catalan, Italian, Portuguese and Dutch. The rest is found by its shape.
_WORDS = {
    "fullname": "Vollständiger Name, Nom complet, Nombre completo, Nome completo, Volledige naam",
    "firstname": "Vorname, Prénom, Nombre, Nome, Voornaam",
    "lastname": "Nachname, Nom, Nom de famille, Apellido(s), Cognome, Sobrenome, Achternaam",
    "emailaddress": "E-Mail-Adresse, Adresse de courriel, Dirección de correo, "
    "Adreça electrònica, Indirizzo email, Endereço de email, E-mailadres",
    "group": "Gruppe, Groupe, Grupo, Grup, Gruppo, Groep",
    "feedbackcomments": "Feedback als Kommentar, Feedback par commentaires, Commenti, "
    "Comentarios de retroalimentación, Comentaris de retroacció, Comentários de feedback",
}
ENGLISH = {heading(word): name for name, words in _WORDS.items() for word in words.split(", ")}
_NOT_AN_IDENTIFIER = ("student", "name", "fullname", "firstname", "lastname", "username", "group")


def translate(table: Table) -> None:
    """Note the English meaning of the headings that have one. The headings stay as they are."""
    present = set(table.headings())
    for text in table.header:
        if (name := ENGLISH.get(heading(text))) and name not in present:
            table.meanings[text] = name
    if table.column("identifier") is None or table.column("grade") is None:
        for name, at in _worksheet_columns(table).items():
            if table.column(name) is None:
                table.meanings[table.header[at]] = name


def _worksheet_columns(table: Table) -> dict[str, int]:
    """The columns of a grading worksheet by their English headings; none if it is no worksheet."""
    rows = [row for row in table.rows if sum(map(bool, row)) > 1]  # not a note below the table

    def holding(pattern: str) -> list[int]:
        return [
            at
            for at in range(len(table.header))
            if all(re.fullmatch(pattern, row[at].strip()) for row in rows)
        ]

    def is_identifier(at: int) -> bool:  # "Participant 7", with one word throughout
        words = {re.sub(r"\d+$", "", row[at].strip()) for row in rows}
        return len(words) == 1 and table.headings()[at] not in _NOT_AN_IDENTIFIER

    if (identifier := next(filter(is_identifier, holding(r"\D+\d+")), None)) is None:
        return {}
    # "Last modified (grade)" is the last column of times whose heading ends in brackets.
    times = {
        at: heading(found[1])
        for at in holding(r"-?|.*\d[:.h] ?\d\d.*\d.*|.*\d.*\d[:.h] ?\d\d.*")
        if (found := re.search(r"[(\uff08](\D+)[)\uff09]\s*$", table.header[at]))
        if not re.search("[:\uff1a]", table.header[at])  # as in a gradebook's "Quiz: 1 (Real)"
    }
    if not times:
        return {}
    modified, headings = max(times), [heading(text) for text in table.header]
    columns = {"identifier": identifier, "lastmodifiedgrade": modified}
    maxima = [at for at in holding(r"\d+([.,]\d+)?") if len({row[at] for row in rows}) == 1]
    if times[modified] in headings:
        columns["grade"] = headings.index(times[modified])
    elif decimal := [at for at in holding(r"\d+[.,]\d\d") if at in maxima and 1 < at < modified]:
        columns["grade"] = decimal[-1] - 1
    elif len(times) < 2:  # a class list may have such ids, and one such heading
        return {}
    if "grade" in columns and (beside := {columns["grade"] + step for step in (-1, 1)} & {*maxima}):
        columns["maximumgrade"] = max(beside, key=lambda at: (not rows[0][at].isdigit(), at))
    if emails := holding(r"\S+@\S+"):  # blind marking hides both the address and the name
        columns |= {"emailaddress": emails[0]} | (
            {"fullname": 1} if emails[0] > 1 > identifier else {}
        )
    return columns
