"""`dspcourse exam`, as an instructor calls it."""

import re
import sys

import pytest

from dspcourse.cli import main

OWN = '''
import dspcourse as dsp
from dspcourse.practice import Number, Problem

@dsp.practice.kind("sampling/double", lesson="03", minutes=1)
def double(draw):
    """Twice a number."""
    x = draw.integer(3, 4)
    parts = [Number("Twice that", 2 * x)]
    return Problem(question=f"Say {x}.", parts=parts, hints=[], method="", steps=["Add."], check="")
'''


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exam(*arguments):
    return main(["exam", "sampling", *map(str, arguments)])


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("format", ["pdf", "moodle", "qti"])
def test_a_seed_repeats_an_exam_and_no_other_exam_joins_its_folder(format, tmp_path, capsys):
    call = ["--format", format, "--minutes", 3, "--versions", 2]
    assert exam(*call, "--seed", 1) == exam(*call, "--seed", 1, "--out", "again") == 0
    first = files(tmp_path / "exam")
    assert first == files(tmp_path / "again")
    assert exam(*call, "--seed", 1) == 0
    for other in ([], ["--seed", 2], ["--seed", 1, "--versions", 1]):
        assert exam(*call, *other) == 2
        assert "is from another exam" in capsys.readouterr().err
    assert files(tmp_path / "exam") == first


def test_without_a_seed_each_exam_is_new_and_the_seed_is_not_printed(tmp_path, capsys):
    assert exam("--minutes", 6, "--out", "a") == exam("--minutes", 6, "--out", "b") == 0
    a, b = files(tmp_path / "a"), files(tmp_path / "b")
    assert sorted(a) == ["key-A.pdf", "key-B.pdf", "paper-A.pdf", "paper-B.pdf"]
    assert a["paper-A.pdf"] != b["paper-A.pdf"]
    assert not re.search(r"\d{6}", capsys.readouterr().out)


def test_letter_paper(tmp_path):
    assert exam("--minutes", 2, "--versions", 1, "--paper", "letter") == 0
    assert re.search(rb"/MediaBox ?\[0 0 612 792\]", (tmp_path / "exam/paper-A.pdf").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["samplng"], "no unit 'samplng'; did you mean 'sampling'"),
        *((["--minutes", m], "takes 2 to") for m in (1, 0, -5, 1000)),
        *((["--versions", n], "from 1 to 26") for n in (0, 27)),
        (["--title", " "], "the title must be"),
        (["--title", "a\x07"], "the title must be"),
        (["--title", "信号", "--minutes", 2], "信"),
        (["--out", "own.py"], "is a file"),
        (["--kinds", "missing.py"], "no file missing.py"),
    ],
)
def test_a_wrong_call_is_one_line_and_writes_nothing(arguments, cause, tmp_path, capsys):
    (tmp_path / "own.py").write_text(OWN)
    assert exam(*arguments) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line and not (tmp_path / "exam").exists()


def test_without_typst_the_error_says_what_to_install_and_banks_work(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "typst", None)
    assert exam() == 2
    assert 'pip install ".[exam]"' in capsys.readouterr().err
    assert exam("--format", "moodle", "--minutes", 2) == 0


def test_an_instructors_own_kind_is_used_and_a_lack_of_numbers_is_reported(tmp_path, capsys):
    (tmp_path / "own.py").write_text(OWN)
    assert exam("--kinds", "own.py", "--minutes", 1, "--versions", 3) == 0
    assert "so some repeat: sampling/double" in capsys.readouterr().out
    assert exam("--kinds", "own.py", "--minutes", 1, "--format", "moodle") == 0
    assert "Only 2 different draws: sampling/double" in capsys.readouterr().out
    assert "Say 4." in (tmp_path / "exam/moodle.xml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("x = 1\n1 / 0", "own.py, line 2: ZeroDivisionError"),
        ("def f(:", "SyntaxError"),
        ("raise SystemExit(0)", "line 1: SystemExit"),
        ("x = 1", "defines no kind"),
        (OWN.replace("2 * x", "y"), "sampling/double fails with the seed"),
        (OWN.replace('"Add."', r'r"$\nothing$"'), r"the unknown command \nothing"),
    ],
    ids=range(6),
)
def test_a_faulty_file_of_kinds_is_one_line(source, cause, tmp_path, capsys):
    (tmp_path / "own.py").write_text(source)
    assert exam("--kinds", "own.py", "--minutes", 1) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
