"""The lessons, the library and the manual make one course."""

import inspect
import re
import statistics

import numpy as np
import pytest
import scipy

import dspcourse as dsp
from tests.course.reading import LESSONS, ROOT, source, words

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PUBLIC = [*dsp.__all__, *(f"plot.{name}" for name in dsp.plot.__all__)]


def prose(path):
    return path.read_text(encoding="utf-8") if path.suffix == ".md" else source(path, "markdown")


def links(text):
    text = re.sub(r"(?s)```.*?```|`.*?`|\$+.*?\$+", "", text)
    return [target for target in re.findall(r"\]\(([^)\s]+)\)", text) if "://" not in target]


def mentioned(name, text):
    return re.search(rf"\bdsp\.{re.escape(name)}\b", text)


every_text = pytest.mark.parametrize(
    "path",
    [*PAGES, *LESSONS, *sorted(ROOT.glob("assignments/*/*.ipynb"))],
    ids=lambda path: path.name,
)


@every_text
def test_links_lead_somewhere(path):
    for link in links(prose(path)):
        file, _, anchor = link.partition("#")
        target = path.parent / file if file else path
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)$", prose(target))
            slugs = [re.sub(r"[^\w -]", "", text).replace(" ", "-").lower() for text in headings]
            assert anchor.lower() in slugs, link


@every_text
def test_quoted_names_are_real(path):
    modules = {"dsp": dsp, "check": dsp.checks, "np": np, "scipy": scipy, "signal": scipy.signal}
    for root, names in re.findall(rf"`({'|'.join(modules)})((?:\.\w+)+)", prose(path)):
        target = modules[root]
        for name in names[1:].split("."):
            assert hasattr(target, name), root + names
            target = getattr(target, name)


def test_the_readme_example_runs():
    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", prose(ROOT / "README.md"))[1], names)
    assert names["spec"].measure(names["H"]).met


def test_the_course_has_a_semester_in_it():
    assert statistics.median(map(words, LESSONS)) >= 1200


def test_every_public_name_and_explorer_is_used_in_a_lesson():
    code = "\n".join(source(lesson, "code") for lesson in LESSONS)
    names = [*PUBLIC, *(f"explore.{name}" for name in dsp.explore.__all__)]
    # Nobody makes a Structure by hand: lessons get theirs from dsp.realize.
    assert [name for name in names if not mentioned(name, code)] == ["Structure"]


def test_every_public_name_is_in_the_index():
    index = prose(ROOT / "docs" / "index.md")
    assert [name for name in PUBLIC if not mentioned(name, index)] == []


def test_every_public_name_has_an_example_and_every_algorithm_its_formula():
    no_formula = {"listen", "load_audio", "recording"}
    for name in dsp.__all__:
        text = inspect.getdoc(getattr(dsp, name))
        assert ">>>" in text, name
        assert ".. math::" in text or name in no_formula, name
