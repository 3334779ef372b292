"""Editions of the real course: `init`, dropped and reordered units, and where the links lead."""

import json
import re
import shutil
import stat
import sys
from pathlib import Path
from urllib.parse import unquote

import mistune
import pytest

from dspcourse.cli import main
from dspcourse.grading import files
from dspcourse.publishing import publish as publishing
from dspcourse.publishing.exam import make
from dspcourse.publishing.handout import read_handout
from dspcourse.publishing.links import Links
from dspcourse.syllabus.edition import read_edition
from dspcourse.syllabus.outline import read_outline
from dspcourse.syllabus.selection import taught
from tests.variants import toy

ROOT = Path(__file__).parents[2]
OUTLINE = read_outline()
RENDER = mistune.create_markdown(escape=False, plugins=["math", "table"])


@pytest.fixture
def course(tmp_path, monkeypatch):
    """Without generators or proofs: tests/variants and tests/assignments have those."""
    shutil.copytree(ROOT / "solutions", tmp_path / "solutions")
    shutil.rmtree(tmp_path / "solutions" / "variants")
    monkeypatch.setattr(publishing, "_faults", lambda source: [])
    monkeypatch.chdir(tmp_path)
    return tmp_path


def write_edition(*units):
    entries = "".join(f"[[units]]\nname = {unit}\n" for unit in units)
    Path("edition.toml").write_text(f'secret = "{toy.SECRET}"\n{entries}')


def texts(data):
    """The Markdown of a notebook or a pool, outputs included."""
    if isinstance(data, dict):
        if data.get("cell_type") == "markdown" or "text/markdown" in data:
            yield "".join(data.get("source") or data["text/markdown"])
        data = list(data.values())
    if isinstance(data, list):
        yield from (text for item in data for text in texts(item))


def lesson(number):
    [path] = Path("handout/course").glob(f"{number}-*")
    return "\n".join(texts(json.loads(path.read_bytes())))


def dead_links(folder):
    """By a Markdown parser, and not by the pattern that mends them."""
    dead, count = [], 0
    for path in [*folder.rglob("*.ipynb"), *folder.rglob("pool.json"), folder / "README.md"]:
        data = path.read_text(encoding="utf-8")
        for text in [data] if path.suffix == ".md" else texts(json.loads(data)):
            for target in re.findall(r'(?:href|src)="(?!\w+:)([^"#]+)', RENDER(text)):
                count += 1
                if not (path.parent / unquote(target)).exists():
                    dead.append((path.name, target))
    assert count > 3
    return [link for link in dead if link[0] != "start.ipynb"]  # that one leads to the own copy


@pytest.mark.parametrize("plan", OUTLINE.plans, ids=lambda plan: plan.title)
def test_a_plan_teaches_its_lessons_in_order_and_lacks_nothing(course, capsys, plan):
    assert main(["init", "--plan", str(len(plan.weeks))]) == 0
    edition, numbers = read_edition(course), [n for week in plan.weeks for n in week]
    assert list(taught(OUTLINE, edition).lessons) == numbers
    assert edition.variants and edition.confirm_answers and not edition.percent_per_day
    assert not any(unit.due for unit in edition.units.values())
    assert main(["publish"]) == 0
    assert "Warning" not in capsys.readouterr().err
    assert dead_links(course / "handout") == []
    published = read_handout(course).lessons
    assert sorted(published) == sorted(f"course/{OUTLINE.lessons[n].file}" for n in numbers)
    if numbers == list(OUTLINE.lessons):
        assert published == {name: (ROOT / name).read_bytes() for name in published}
        assert files.read_tree(course / "handout/assignments") == files.read_tree(
            ROOT / "assignments"
        )
    else:
        assert "Then [lesson 17](17-structures.ipynb)" in lesson("20b")
        assert "After lesson 22b comes the [IIR design assignment]" in lesson("17")
        assert "That is the end of the course" in lesson("22b")


def test_init_draws_a_secret_and_never_overwrites(course, capsys, monkeypatch):
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    toy.toy.write_course(course, toy.source())
    assert main(["init"]) == 0
    first, text = read_edition(course), (path := course / "edition.toml").read_text()
    assert list(first.units) == [*(unit.name for unit in OUTLINE.units), "toy"]
    assert first.timezone == "Asia/Tokyo"
    assert first.secret not in capsys.readouterr().out
    assert sys.platform == "win32" or stat.S_IMODE(path.stat().st_mode) == 0o600
    assert main(["init", "--plan", "10"]) == 2
    assert path.read_text() == text

    path.write_text(text.replace("# due = ", "due = "))
    dates = [unit.due for unit in read_edition(course).units.values()]
    assert dates == sorted(dates)

    path.unlink()
    for options, message in [(["--plan", "12"], "14 or 10"), (["--course", "x"], "no folder x")]:
        assert main(["init", *options]) == 2
        assert message in capsys.readouterr().err
    (course / "edition.lock").touch()
    assert main(["init"]) == 2
    assert "restore its edition.toml" in capsys.readouterr().err
    (course / "edition.lock").unlink()
    assert main(["init"]) == 0
    assert read_edition(course).secret != first.secret


def test_only_the_units_so_far_are_published(course):
    write_edition('"signals"', '"sampling"', '"dtft"')
    assert main(["publish", "--through", "signals"]) == 0
    assert [name.split("-")[0] for name in read_handout(course).files] == [
        "assignments/signals/signals.ipynb",
        *(f"course/{number}" for number in ("00", "01", "02", "02b")),
    ]
    assert "signals.ipynb). That is all so far" in lesson("02b")
    assert "Still to come: Sampling and quantisation · The DTFT." in lesson("00")
    assert dead_links(course / "handout") == []


def test_missing_prerequisites_are_named_and_leave_no_dead_link(course, capsys):
    write_edition('"sampling"', '"signals"\nlessons = ["02", "01"]', '"applications"')
    assert main(["publish"]) == 0
    warnings = {
        line.split()[2]: line for line in capsys.readouterr().err.splitlines() if "Warn" in line
    }
    assert "taught later, but is needed by lesson 03, lesson 02." in warnings["01"]
    assert "move signals above sampling" in warnings["01"]
    assert "left out, but is needed by the signals assignment, lesson 23." in warnings["02b"]
    assert 'list "02b" early enough in the `lessons` of signals' in warnings["02b"]
    assert "put multirate back above applications" in warnings["07"]
    assert dead_links(course / "handout") == []
    assert "Builds on resampling, lattices and speech coding ([lesson 24]" in lesson("24b")
    assert "**Next:** [lesson 03]" in lesson("00")
    assert "Then [lesson 02]" in lesson("04")
    assert "07 (not in this course)" in lesson("25b")


def test_an_own_unit_needs_no_lessons_and_its_versions_have_no_dead_link(course):
    toy.write_course(course)
    notebook = toy.source()
    notebook.cells[6].source += " See [the manual](../../docs/practice.md#top)."
    toy.toy.write_course(course, notebook)
    write_edition('"signals"', '"toy"', '"sampling"')
    assert main(["publish"]) == 0
    assert dead_links(course / "handout") == []
    own = read_handout(course).student_files("toy")["assignments/toy/toy.ipynb"]
    assert b"Hz. See the manual." in own
    task = "the [toy assignment](../assignments/toy/toy.ipynb). Then [lesson 03]"
    assert f"signals.ipynb) and {task}" in lesson("02b")
    assert "| [toy](../assignments/toy/toy.ipynb) | – | – | – |" in lesson("00")
    write_edition('"toy"', '"sampling"')
    assert main(["publish"]) == 0
    assert f"**Next:** {task}" in lesson("00")


def test_own_lessons_are_used_with_the_files_that_they_name(course):
    shutil.copytree(ROOT / "course", course / "course")
    path = course / "course" / "03-sampling.ipynb"
    text = path.read_text(encoding="utf-8").replace(
        "## Summary", "![A wheel](wheel.png) ## Summary"
    )
    path.write_text(text.replace("](03-sampling.ipynb)", "](04-reconstruction.ipynb)"), "utf-8")
    for name in ("wheel.png", "exam.pdf", "03-sampling-Copy1.ipynb"):
        (course / "course" / name).write_bytes(b"data")
    write_edition('"sampling"\nlessons = ["03"]')
    assert main(["publish"]) == 0
    names = [name.removeprefix("course/") for name in read_handout(course).lessons]
    assert names == ["00-start-here.ipynb", "03-sampling.ipynb", "wheel.png"]
    assert "Sampling and aliasing (not in this course)." in lesson("03")  # in the stored drill
    assert dead_links(course / "handout") == []


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("See [it](gone.ipynb#part).", "See it."),
        ('See [$x[n]$ again](../docs/a.md "A title").', "See $x[n]$ again."),
        ("See [two\nlines](<a b.ipynb>), ![a plot](a.png).", "See two\nlines, a plot."),
        ("<a class='x' href='gone.ipynb'>it</a>", "it"),
        ("See [it][One] and [one].\n\n[one]: gone.ipynb", "See it and one.\n\n"),
        ("[07](07.ipynb) costs \\$5, [a](a.md) \\$6", "07 (not in this course) costs \\$5, a \\$6"),
        ("[a](here%20too.ipynb) [b](../course) [c](https://example.org/c.html) [d](#top)", None),
        ("$h[n](1/z)$, $$a[k](x/2)$$, `T[5](x.real)`, T[5](2) and\n```\nf[0](a.b)\n```", None),
    ],
)
def test_only_dead_links_become_text(text, mended):
    links = Links(present={"course/here too.ipynb"}, dropped={"course/07.ipynb"})
    assert links.mended(text, "course") == (text if mended is None else mended)


def test_release_and_exam_follow_the_edition(course, capsys, monkeypatch):
    toy.write_course(course)
    files.write(course / "assignments/dft/dft.ipynb", "of a dropped unit")
    assert main(["release"]) == main(["release", "--check"]) == 0
    assert sorted(path.name for path in course.glob("assignments/*")) == ["dft", "toy"]
    assert "dft" not in capsys.readouterr().out

    monkeypatch.setattr(make, "make_exam", lambda units, out, title="none": [title])
    for options, title in [
        ([], "Toy course"),
        (["--title", "Final"], "Final"),
        (["--course", "x"], "none"),
    ]:
        assert main(["exam", "sampling", *options]) == 0
        assert capsys.readouterr().out == f"{title}\n"
