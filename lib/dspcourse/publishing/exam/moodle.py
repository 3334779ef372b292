"""Write a bank as Moodle XML: a category for each kind, and a cloze question for each draw."""

import base64
import html
import re
from collections.abc import Sequence
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from dspcourse.publishing.exam.bank import DECIMALS, NOT_ASKED, Box, Group, Question, slip_list
from dspcourse.publishing.exam.markdown import as_html, as_inline_html

_TYPES = {"number": "NUMERICAL", "bits": "SHORTANSWER", "one": "MULTICHOICE_V"}
_TYPES["several"] = "MULTIRESPONSE"


def document(title: str, groups: Sequence[Group], seed: int) -> bytes:
    quiz = Element("quiz")
    quiz.append(Comment(f" seed {seed} "))
    for group in groups:
        path = "/".join(map(_category, (title, *group.kind.name.split("/", 1))))
        _text(SubElement(quiz, "question", type="category"), "category", f"$course$/top/{path}")
        for number, question in enumerate(group.questions, 1):
            quiz.append(_question(question, f"{group.kind.title} {number}"))
    indent(quiz)
    return tostring(quiz, "UTF-8", xml_declaration=True)


def _category(name: str) -> str:
    """A slash in a name is doubled, and must not touch the slash between two names."""
    return re.sub(r"^(?=/)|(?<=/)$", " ", name.replace("/", "//"))


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _question(question: Question, name: str) -> Element:
    text = question.statement("@@PLUGINFILE@@/figure.png")
    for task in question.tasks:
        text += f"<p>{task.prompt} <em>{task.advice if task.boxes else NOT_ASKED}</em></p>"
        text += "".join(f"<div>{box.name.capitalize()} {_cloze(box)}</div>" for box in task.boxes)
    if any(box.form == "number" for task in question.tasks for box in task.boxes):
        text += f"<p><em>{DECIMALS}</em></p>"
    element = Element("question", type="cloze")
    _text(element, "name", name)
    statement = _text(element, "questiontext", text.replace(" <em></em>", ""), format="html")
    if picture := question.picture():
        file = SubElement(statement, "file", name="figure.png", path="/", encoding="base64")
        file.text = base64.b64encode(picture).decode()
    solution = as_html(question.problem.solution) + slip_list(question.tasks)
    _text(element, "generalfeedback", solution, format="html")
    return element


def _cloze(box: Box) -> str:
    answers = []
    for answer in box.answers:
        if box.form == "number":
            text = f"{answer.text}:{answer.tolerance:f}"
        else:
            text = _quoted(html.escape(answer.text))
        feedback = answer.feedback and f"#{_quoted(as_inline_html(answer.feedback))}"
        answers.append("=" * answer.right + text + feedback)
    return f"{{1:{_TYPES[box.form]}:{'~'.join(answers)}}}"


def _quoted(markup: str) -> str:
    """Hide the characters of the cloze syntax in entities, which the importer decodes once."""
    return re.sub(r"[&<>{}~#=%\\]", lambda found: f"&#{ord(found[0])};", markup)
