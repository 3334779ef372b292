"""A student's text and pictures reach the marker and the feedback whole, and never run."""

import base64
import html
import io
import json
import re

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from PIL import Image

from dspcourse.grading.marking.student_text import as_typed, for_formgrader
from tests.grading import toy
from tests.grading.test_pages import text_of
from tests.grading.toy import Work


def picture(shade, kind="png"):
    Image.new("L", (40, 20), shade).save(file := io.BytesIO(), kind)
    return base64.b64encode(file.getvalue()).decode()


def rendered(cells):
    """The HTML that formgrader makes of Markdown cells."""
    renderers = [IPythonRenderer(escape=False, attachments=c.get("attachments")) for c in cells]
    pairs = zip(renderers, cells, strict=True)
    return "".join(MarkdownWithMath(renderer).render(cell["source"]) for renderer, cell in pairs)


@pytest.mark.parametrize(
    "text",
    ["f<fs/2", "$a<b$ and $c>d$", "a<b and c>d", "x<y <b>z</b> $p<q$", "<!-- no -->", "<script>"],
)
@pytest.mark.parametrize("cell_type", ["markdown", "raw"])
def test_text_is_shown_as_typed(text, cell_type):
    cells, lost = for_formgrader(cell_type, text, {})
    assert html.unescape(re.sub("<[^>]*>", "", rendered(cells))).strip() == text
    assert as_typed(cells[0]) == (text, []) and not lost


PIECES = [
    *(
        "<x-evil a='1'>",
        "<x-evil",
        "</x-evil>",
        "<",
        ">",
        "$",
        "$$",
        "`",
        "```",
        "\n",
        "\n\n",
        "\\",
    ),
    *("    ", "> ", "- ", "# ", "[", "](", ")", "![a](attachment:a b)", "![](attachment:p)", "|"),
    *("[a](javascript:x)", "<javascript:x>", "\\begin{a}", "\\end{a}", "&lt;", "a"),
]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_markdown_renders_with_none_of_its_html(text):
    cells, _ = for_formgrader("markdown", text, {"p": {"image/png": "AAAA"}})
    page = rendered(cells)
    assert not re.search('</?x-evil|href="javascript', page)
    assert as_typed(cells[0])[0] == text
    assert "attachment:p" not in text or "base64,AAAA" in page


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("image.png", "![image.png](attachment:image.png)"),
        ("my photo.png", "![](attachment:my%20photo.png)"),
        ("my photo.png", "![](attachment:my photo.png)"),
        ("écran.png", "![](attachment:écran.png)"),
        ("a.png", '<img src="attachment:a.png" width="300">'),
        ("a.png", "![x][1]\n\n[1]: attachment:a.png"),
        ("a.png", "![](attachment:a.png)" + " long" * 5000),
        ("unused", "![](data:image/png;base64,AAAA)"),
        ("unused", '<img src="data:image/png;base64,AAAA">'),
    ],
    ids=range(9),
)
def test_a_picture_is_shown_once_however_it_is_named(name, text):
    cells, lost = for_formgrader("markdown", text, {name: {"image/png": "AAAA"}})
    assert rendered(cells).count('<img src="data:image/png;base64,AAAA"') == 1 and not lost
    assert [url for cell in cells for url in as_typed(cell)[1]] == ["data:image/png;base64,AAAA"]


@pytest.mark.parametrize("stored", [None, {}, {"text/html": "AAAA"}, {"image/png": '"><script>'}])
def test_what_is_not_a_picture_is_reported(stored):
    attachments = {} if stored is None else {"a": stored}
    cells, lost = for_formgrader("markdown", "![](attachment:a)", attachments)
    assert lost == ["a"] and 'src="data:image/png;base64,"' in rendered(cells)


def test_pictures_in_any_cell_reach_formgrader_and_the_feedback(run, course, out):
    source = toy.source()
    essay = toy.marked(toy.new_markdown_cell("Because."), "why", solution=True, points=10)
    source.cells += [toy.marked(toy.new_markdown_cell("Read this."), "locked"), essay]
    toy.write_course(course, source)

    work = Work().add("My own.", after="rate", cell_type="markdown")
    work.cells += [dict(source.cells[-2]), {**essay, "source": "So f<fs/2."}]
    work.cells.append({**essay, "source": "A second try."})
    work.duplicate("double", cell_type="markdown", source="By hand.")
    texts = [cell for cell in work.cells if cell["cell_type"] == "markdown"]
    pictures = [picture(20 * number, "jpeg") for number in range(len(texts))]
    for cell, data in zip(texts, pictures, strict=True):
        cell["source"] = "".join(cell["source"]) + "\n\n![image](attachment:image.jpg)"
        cell["attachments"] = {"image.jpg": {"image/jpeg": [data[:50], data[50:]]}}
    work.add("![](attachment:gone.png)", after="energy", cell_type="markdown")
    assert "'gone.png' is missing" in run({"a.ipynb": work})["a"]["note"]

    saved = out / "autograded/a/toy/toy.ipynb"
    nbformat.validate(json.loads(saved.read_text()))
    feedback = out / "feedback/a/toy/toy.html"
    for page in (HTMLExporter().from_filename(str(saved))[0], feedback.read_text("utf-8")):
        assert all(f"data:image/jpeg;base64,{data}" in page for data in pictures)
    assert all(text in text_of(feedback) for text in ("So f<fs/2.", "My own.", "A second try."))
