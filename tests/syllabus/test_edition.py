"""Reading edition.toml: what it means, and that a slip gets its line, its key and the fix."""

import codecs
import re
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dspcourse.syllabus.edition import BadEdition, read_edition

SECRET = "0123456789abcdef"
TEXT = f"""\
title = "Traitement du signal, été"
secret = "{SECRET}"
variants = true
timezone = "Europe/Paris"

[late]
percent_per_day = 10

[[units]]
name = "sampling"
due = 2027-02-05T23:59:00
weight = 2

[[units]]
name = "signals"
lessons = ["01", 2]
due = 2027-07-05
weight = 0.5
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    for unit in ("signals", "sampling"):
        (course / "solutions" / unit).mkdir(parents=True)
        (course / "solutions" / unit / f"{unit}.ipynb").touch()

    def read(text):
        (course / "edition.toml").write_bytes(text.encode() if isinstance(text, str) else text)
        return read_edition(course)

    return read


def test_the_file_gives_order_dates_and_lessons(read):
    edition = read(TEXT)
    first, second = edition.units.values()
    assert (first.name, first.weight, first.lessons) == ("sampling", 2, None)
    assert (second.name, second.weight, second.lessons) == ("signals", 0.5, ("01", "02"))
    assert first.due == datetime(2027, 2, 5, 22, 59, tzinfo=UTC)
    assert second.due == datetime(2027, 7, 5, 21, 59, 59, tzinfo=UTC)  # summer time, end of day
    assert (edition.percent_per_day, edition.confirm_answers) == (10, True)
    assert SECRET not in repr(edition)
    offset = read(TEXT.replace("23:59:00", "23:59:00-05:00")).units["sampling"].due
    assert offset == datetime(2027, 2, 6, 4, 59, tzinfo=UTC)


def test_without_the_file_there_is_no_edition_and_without_solutions_it_says_so(tmp_path):
    assert read_edition(tmp_path) is None
    (tmp_path / "edition.toml").write_text(TEXT, encoding="utf-8")
    with pytest.raises(BadEdition, match=r"line 10: .* beside the course's solutions/"):
        read_edition(tmp_path)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", " \t\n").rstrip(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    ],
    ids=["CRLF", "CR", "spaces", "BOM", "UTF-16", "UTF-16-BE"],
)
def test_it_is_read_however_an_editor_saved_it(read, saved):
    assert read(saved) == read(TEXT)


def test_a_legacy_encoding_is_refused_rather_than_guessed(read):
    with pytest.raises(BadEdition, match=r"line 1: .* save the file as UTF-8"):
        read(TEXT.encode("cp1252"))


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("old", "new", "line", "key", "fix"),
    [
        ("variants", "varients", 3, "varients", "did you mean variants?"),
        ("variants", "Variants", 3, "Variants", "did you mean variants?"),
        ("true", "True", 3, "variants", "variants = true"),
        ("true", '"yes"', 3, "variants", "variants = true"),
        (" = true", ": true", 3, "variants", "variants = true"),
        (" = true", "\u00a0= true", 3, "variants", "type the line again"),
        ("variants = true", "format = 2", 3, "format", "update dspcourse"),
        ('"Europe/Paris"', "“Europe/Paris”", 4, "timezone", 'timezone = "Europe/Paris"'),
        ("Europe/Paris", "Europe/Pari", 4, "timezone", "did you mean Europe/Paris?"),
        ("Europe/Paris", "New York", 4, "timezone", "America/New_York"),
        ("Traitement du signal, été", " ", 1, "title", "1 to 200"),
        ('été"', "été", 1, "title", 'title = "Digital'),
        (SECRET, "short", 2, "secret", "restore it"),
        (f'{SECRET}"', SECRET, 2, "secret", "secret = "),
        (f'secret = "{SECRET}"', "", 1, "secret", "restore it"),
        ("= 10", "= 10%", 7, "percent_per_day", "percent_per_day = 10"),
        ("= 10", "= 150", 7, "percent_per_day", "from 0 to 100"),
        ("= 10", "= nan", 7, "percent_per_day", "from 0 to 100"),
        ("[late]", "", 7, "percent_per_day", "move it below [late]"),
        ("[late]", "[lat]", 6, "lat", "did you mean late?"),
        ("weight = 0.5", "confirm_answers = false", 18, "confirm_answers", "move it above"),
        ("weight = 0.5", "weight = 0,5", 18, "weight", "weight = 1"),
        ("weight = 0.5", "weight = -1", 18, "weight", "0 or more"),
        ("weight = 0.5", "weight = true", 18, "weight", "weight = 1"),
        ("weight = 0.5", "due = 2027-07-06", 18, "due", "write it once"),
        ("2027-07-05", "05/07/2027", 17, "due", "due = 2027-02-05T23:59:00"),
        ("2027-07-05", "2027-02-30", 17, "due", "due = 2027-02-05T23:59:00"),
        ("2027-07-05", '"2027-07-05"', 17, "due", "due = 2027-02-05T23:59:00"),
        ('"signals"', '"signal"', 15, "name", "did you mean signals?"),
        ('"signals"', '"sampling"', 15, "name", "remove one"),
        ('name = "signals"', "", 14, "name", "choose from sampling, signals"),
        ('[[units]]\nname = "signals"', '\nname = "signals"', 15, "name", "a line [[units]]"),
        ('[[units]]\nname = "signals"', '[[unit]]\nname = "signals"', 14, "unit", "mean units?"),
        ('[[units]]\nname = "signals"', '[units]\nname = "signals"', 14, "units", "[[units]]"),
        ('["01", 2]', '"01"', 16, "lessons", 'lessons = ["03", "04"]'),
        ('["01", 2]', "[01, 02]", 16, "lessons", 'lessons = ["03", "04"]'),
        ('["01", 2]', '["01", 2', 16, "lessons", 'lessons = ["03", "04"]'),
        ('["01", 2]', '["01", "99"]', 16, "lessons", "choose from 01, 02, 02b"),
        ('["01", 2]', '["00"]', 16, "lessons", "always comes first"),
        ("weight = 2", 'lessons = ["01"]', 16, "lessons", "remove one"),
        (TEXT[TEXT.index("[[units]]") :], "", 1, "units", "add [[units]]"),
    ],
)
def test_a_slip_gets_its_line_its_key_and_the_fix(read, old, new, line, key, fix, newline):
    with pytest.raises(BadEdition) as caught:
        read(TEXT.replace(old, new).replace("\n", newline))
    place, _, message = str(caught.value).partition(": ")
    assert place.endswith(f"edition.toml, line {line}")
    assert re.search(rf"\b{key}\b", message)
    assert fix in message
    assert "\n" not in message
    assert SECRET not in message


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.integers(0, len(TEXT)), st.integers(0, 12), st.text('[]{}="\n.,#-19a ', max_size=4))
def test_any_typing_error_is_read_or_refused_with_a_line(read, start, length, typed):
    try:
        assert read(TEXT[:start] + typed + TEXT[start + length :]).units
    except BadEdition as error:
        assert re.fullmatch(r".*edition\.toml, line \d+: .+", str(error))
