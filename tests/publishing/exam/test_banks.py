"""Banks are read back, and right and wrong answers are marked."""

import base64
import html
import math
import re
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

import dspcourse as dsp
from dspcourse.practice import (
    NONE,
    PI,
    Bits,
    Choice,
    Choices,
    Exact,
    Function,
    J,
    Number,
    Phase,
    Problem,
    Ratio,
    Set,
    Values,
    catalogue,
)
from dspcourse.publishing.exam import bank, moodle, qti
from dspcourse.publishing.exam.make import make_exam
from tests.publishing.exam import lms
from tests.publishing.exam.lms import QTI


def group_of(*draws):
    texts = {"question": "Q.", "method": "Count.", "check": "", "hints": [], "steps": ["."]}
    problems = [Problem(parts=parts, **texts) for parts in draws]
    return bank.Group(catalogue.find("sampling/alias"), problems)


def read_back(group):
    """The first draw's Moodle question, and the items of the first draw in QTI."""
    question = ElementTree.fromstring(moodle.document("T", [group], 0)).find("*[@type='cloze']")
    assessment, _ = lms.qti_package(qti.package("T", [group], 0))
    return question, [s.find("item", QTI) for s in assessment.findall("section/section", QTI)]


def marks(part, response, *others):
    question, [item] = read_back(group_of([part], *([other] for other in others)))
    [box] = lms.cloze_boxes(question)
    return lms.mark_cloze(box, response), lms.mark_item(item, response)


@pytest.mark.parametrize(
    ("part", "right", "wrong"),
    [
        (Number("x", 1200), ["1200", "1200.0"], ["1201", "1199.9"]),
        (Number("x", Exact(-2, 3)), ["-0.667", "-0.666", "-0.66667"], ["-0.67", "0.667"]),
        (Number("x", 0.000012345), ["0.0000123"], ["0", "0.000012"]),
        (Number("x", 98.76), ["98.8", "99"], ["98"]),
        (Number("x", 0), ["0"], ["0.001"]),
        (Phase("x", PI), ["3.14", "-3.14"], ["180", "0"]),
        (Phase("x", -PI / 2), ["-1.57", "4.71"], ["1.57"]),
        (Number("x, or none", NONE), ["-999"], ["0"]),
        (Number("x, or none", 4, {"No.": NONE}), ["4"], ["-999"]),
        (Bits("x", "0011"), ["0011"], ["11", "1100"]),
        (Choice("x", ["=a}", "b~#c", "d < e"], "b~#c"), ["b~#c"], ["=a}", "d < e"]),
        (Choices("x", [*"abc"], ["a", "c"]), [["a", "c"]], [["a"], [*"abc"], []]),
        (Choices("x", [*"abc"], NONE), [["none of these"]], [["a"], []]),
    ],
)
def test_right_answers_score_and_wrong_ones_do_not(part, right, wrong):
    for response in right + wrong:
        assert [score for score, _ in marks(part, response)] == [response in right] * 2, response


@pytest.mark.parametrize("part", [Number, Choice])
def test_a_slip_gets_its_feedback_whatever_characters_it_has(part):
    why = r"Not ~ #1 & $\left\{\frac{a}{b} < c\right\}$."
    made = Number("x", 1, {why: 2}) if part is Number else Choice("x", ["1", "2"], "1", {why: "2"})
    shown = r"Not ~ #1 &amp; \(\left\lbrace \frac{a}{b} &lt; c\right\rbrace \)."
    assert all(not right and shown in feedback for right, feedback in marks(made, "2"))
    assert all(right and "Not ~" not in feedback for right, feedback in marks(made, "1"))


@pytest.mark.parametrize(
    ("part", "other", "boxes"),
    [
        (Number("x", 1 - 2 * J), Number("x", 1), {"Real part": 1, "Imaginary part": -2}),
        (Number("x", 3), Number("x", J), {"Real part": 3, "Imaginary part": 0}),
        (Values("x", [0, 5]), Values("x", [1, 2]), {"Value 1": 0, "Value 2": 5}),
        (Set("x", [4, -1, 4]), Set("x", [1]), {"Value 1": -1, "Value 2": 4}),
        (
            Values("x", [0, 7, 0], trim="both"),
            Values("x", [1, 2], trim="both"),
            {"Value 1": 7, "Value 2": 0},
        ),
    ],
)
def test_a_list_or_a_complex_number_is_asked_in_real_pieces(part, other, boxes):
    question, [item] = read_back(group_of([part], [other]))
    assert re.findall(r"<div>(.*?) \{1:", question.findtext("questiontext/text")) == [*boxes]
    for box, value in zip(lms.cloze_boxes(question), boxes.values(), strict=True):
        assert lms.mark_cloze(box, str(value))[0] and not lms.mark_cloze(box, str(value + 1))[0]
    value = boxes[re.search(r"Give only this: (.*?)\.", lms.item_text(item))[1].capitalize()]
    assert value and lms.mark_item(item, str(value))[0] and not lms.mark_item(item, "0")[0]


def test_every_draw_says_how_to_type_none_if_one_needs_it():
    question, [item] = read_back(group_of([Number("x", 4)], [Number("x", NONE)]))
    for text in (question.findtext("questiontext/text"), lms.item_text(item)):
        assert "For none, type -999" in text and "only a decimal" in text


def test_a_part_that_is_left_out_is_named_and_still_shown_for_the_parts_after_it():
    parts = [
        Function("Find H", Ratio([1], [1, 2])),
        Number("Far", math.inf),
        Number("Its pole", -2),
    ]
    group = group_of(parts)
    assert [text.partition(",")[0][-3:] for text in group.left_out] == ["(a)", "(b)"]
    question, [item] = read_back(group)
    assert len(lms.cloze_boxes(question)) == 1
    for text in (question.findtext("questiontext/text"), lms.item_text(item)):
        assert re.search("Find H.*not marked.*Its pole", text)


@pytest.mark.parametrize("unit", catalogue.units())
def test_each_kinds_numbers_and_choices_are_marked_as_in_the_drill(unit):
    for kind in dsp.practice.kinds(unit):
        for part in dsp.practice.problem(kind, 0).parts:
            group = group_of([part])
            if group.left_out or isinstance(part, Values):
                continue
            question, [item] = read_back(group)
            [box, *imaginary] = lms.cloze_boxes(question)
            for value in [] if imaginary else [part.value, *part.mistakes.values()]:
                if (response := typed(part, value)) is not None:
                    right = value is part.value
                    assert lms.mark_cloze(box, response)[0] == right, (kind, response)
                    assert lms.mark_item(item, response)[0] == right, (kind, response)


def typed(part, value):
    if isinstance(part, Number):
        z = complex(-999 if value is NONE else value)
        whole = abs(z - round(z.real, 0)) < 1e-9
        return None if abs(z.imag) > 1e-9 else f"{z.real:.0f}" if whole else f"{z.real:.3g}"
    return ["none of these"] if value is NONE else value


def test_a_units_banks_have_every_kind_its_figures_and_the_title_as_text(tmp_path):
    title, kinds = 'A/B <b> & "c"', dsp.practice.kinds("sampling")
    for format in ("moodle", "qti"):
        make_exam(["sampling"], tmp_path, format=format, versions=2, seed=0, title=title)

    quiz = ElementTree.parse(tmp_path / "moodle.xml").getroot()
    assert [q.get("type") for q in quiz] == ["category", "cloze", "cloze"] * len(kinds)
    paths = [text.text for text in quiz.findall("*/category/text")]
    assert paths == [f'$course$/top/A//B <b> & "c"/{kind}' for kind in kinds]
    assert all("Step 2" in text.text for text in quiz.findall("*/generalfeedback/text"))
    figure, _ = quiz.findall("*/questiontext[file]")
    assert '<img src="@@PLUGINFILE@@/figure.png" alt="A triangle' in figure.findtext("text")
    assert base64.b64decode(figure.findtext("file[@name='figure.png']")).startswith(b"\x89PNG")

    assessment, files = lms.qti_package((tmp_path / "qti.zip").read_bytes())
    assert assessment.get("title") == title
    sections = assessment.findall("section/section", QTI)
    assert len(sections) == sum(len(dsp.practice.problem(kind, 0).parts) for kind in kinds)
    assert {len(section.findall("item", QTI)) for section in sections} == {2}
    items = assessment.findall(".//item", QTI)
    assert len({item.get("ident") for item in items}) == len(items)
    assert all("Step 2" in lms.mark_item(item, "0")[1] for item in items)
    text = html.unescape("".join(map(lms.item_text, items)))
    sources = re.findall(r'<img src="(.*?)" alt="A triangle', text)
    assert len(sources) == 2 and "$" not in text
    for source in sources:
        assert files[unquote(source).removeprefix("$IMS-CC-FILEBASE$/")].startswith(b"\x89PNG")
