"""Write a bank as a QTI 1.2 package, in the subset that Canvas imports.

A Canvas question has one box, and counts every number listed for it as right. So each part is a
question of its own, and the slips of a number go into the feedback for a wrong answer.
"""

import hashlib
import io
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from dspcourse.publishing.exam.bank import (
    DECIMALS,
    NOT_ASKED,
    Answer,
    Box,
    Group,
    Question,
    slip_list,
)
from dspcourse.publishing.exam.markdown import as_html

_TYPES = {
    "number": "numerical_question",
    "bits": "short_answer_question",
    "one": "multiple_choice_question",
    "several": "multiple_answers_question",
}
_RESPONSE = "response1"


def package(title: str, groups: Sequence[Group], seed: int) -> bytes:
    # Canvas replaces what it has imported under the same identifier, so each bank has its own.
    drawn = [question.problem for group in groups for question in group.questions]
    name = "dsp" + hashlib.sha256(repr((title, drawn)).encode()).hexdigest()[:16]
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    root.append(Comment(f" seed {seed} "))
    assessment = SubElement(root, "assessment", ident=name, title=title)
    quiz = SubElement(assessment, "section", ident="root_section")
    pictures = {}
    for g, group in enumerate(groups):
        sections: dict[int, Element] = {}
        for q, question in enumerate(group.questions, 1):
            address = f"images/{name}_{g}_{q}.png"
            if picture := question.picture():
                pictures[address] = picture
            for i in (i for i, task in enumerate(question.tasks) if task.boxes):
                heading = f"{group.kind.title} {question.problem.labels[i]}".strip()
                if i not in sections:
                    sections[i] = _section(f"{name}_{g}_{i}", heading)
                item = SubElement(sections[i], "item", ident=f"{name}_{g}_{i}_{q}", title=heading)
                _fill(item, question, i, f"%24IMS-CC-FILEBASE%24/{address}")
        quiz.extend(sections[i] for i in sorted(sections))
    quiz_file = f"{name}/{name}.xml"
    manifest = _manifest(name, quiz_file, [*pictures])
    return _zipped({"imsmanifest.xml": _xml(manifest), quiz_file: _xml(root), **pictures})


def _nested(parent: Element, *tags: str) -> Element:
    for tag in tags:
        parent = SubElement(parent, tag)
    return parent


def _section(ident: str, title: str) -> Element:
    """A question group, from which each student gets one question, worth one point."""
    section = Element("section", ident=ident, title=title)
    _nested(section, "selection_ordering", "selection", "selection_number").text = "1"
    return section


def _material(parent: Element, text: str, form: str = "html") -> None:
    SubElement(SubElement(parent, "material"), "mattext", texttype=f"text/{form}").text = text


def _fill(item: Element, question: Question, i: int, picture_address: str) -> None:
    task = question.tasks[i]
    # Of several boxes, the last that is not 0: in a recursion it depends on all the others.
    box = max(reversed(task.boxes), key=lambda box: box.answers[0].text != "0")
    text = question.statement(picture_address)
    text += "".join(f"<p>{t.prompt} <em>{NOT_ASKED}</em></p>" for t in question.tasks[:i])
    advice = [task.advice, box.name and f"Give only this: {box.name}."]
    if box.form == "number" and (factor := _magnifier(box)) > 1:
        advice.append(f"Multiply your answer by {factor:,} before you type it.")
        box = replace(box, answers=[_times(answer, factor) for answer in box.answers])
    advice.append(DECIMALS * (box.form == "number"))
    text += f"<p><strong>{task.prompt}</strong></p>"
    text += f"<p><em>{' '.join(filter(None, advice))}</em></p>" * any(advice)

    metadata = _nested(item, "itemmetadata", "qtimetadata")
    for label, entry in (("question_type", _TYPES[box.form]), ("points_possible", "1")):
        field = SubElement(metadata, "qtimetadatafield")
        _nested(field, "fieldlabel").text, _nested(field, "fieldentry").text = label, entry
    presentation = SubElement(item, "presentation")
    _material(presentation, f"<div>{text}</div>")
    _response(presentation, box)
    feedback = {"general_fb": as_html(question.problem.solution)}
    if box.form == "one":
        feedback |= {f"{_option(k)}_fb": as_html(a.feedback) for k, a in enumerate(box.answers)}
    else:
        feedback["general_incorrect_fb"] = slip_list([task])
    feedback = {ident: text for ident, text in feedback.items() if text}
    _marking(SubElement(item, "resprocessing"), box, feedback)
    for ident, text in feedback.items():
        _material(_nested(SubElement(item, "itemfeedback", ident=ident), "flow_mat"), text)


def _magnifier(box: Box) -> int:
    """Canvas rounds what is typed to four decimals, which would spoil a number below 0.01."""
    factor = 1
    while 0 < abs(Decimal(box.answers[0].text)) * factor < Decimal("0.01"):
        factor *= 1000
    return factor


def _times(answer: Answer, factor: int) -> Answer:
    text = f"{Decimal(answer.text) * factor:f}"
    return replace(answer, text=text, tolerance=answer.tolerance * factor)


def _option(k: int) -> str:
    return str(1001 + k)


def _response(presentation: Element, box: Box) -> None:
    count = "Multiple" if box.form == "several" else "Single"
    tag = "response_lid" if box.form in ("one", "several") else "response_str"
    response = SubElement(presentation, tag, ident=_RESPONSE, rcardinality=count)
    if tag == "response_str":
        form = "Decimal" if box.form == "number" else "String"
        blank = SubElement(response, "render_fib", fibtype=form)
        SubElement(blank, "response_label", ident="answer1")
        return
    options = SubElement(response, "render_choice")
    for k, answer in enumerate(box.answers):
        _material(SubElement(options, "response_label", ident=_option(k)), answer.text, "plain")


def _marking(rules: Element, box: Box, feedback: dict[str, str]) -> None:
    """Rules are tried in order; one that gives the score is the last to apply."""
    limits = {"minvalue": "0", "maxvalue": "100"}
    SubElement(_nested(rules, "outcomes"), "decvar", limits, varname="SCORE", vartype="Decimal")

    def rule(shows: str = "") -> Element:
        element = SubElement(rules, "respcondition", {"continue": "Yes" if shows else "No"})
        condition = SubElement(element, "conditionvar")
        if shows:
            SubElement(element, "displayfeedback", feedbacktype="Response", linkrefid=shows)
        else:
            SubElement(element, "setvar", action="Set", varname="SCORE").text = "100"
        return condition

    def test(parent: Element, tag: str, value: str) -> None:
        SubElement(parent, tag, respident=_RESPONSE).text = value

    SubElement(rule("general_fb"), "other")
    for k in range(len(box.answers)):
        if f"{_option(k)}_fb" in feedback:
            test(rule(f"{_option(k)}_fb"), "varequal", _option(k))
    if box.form == "several":
        every = SubElement(rule(), "and")
        for k, answer in enumerate(box.answers):
            test(every if answer.right else SubElement(every, "not"), "varequal", _option(k))
    for k, answer in enumerate(box.answers):
        if answer.right and box.form == "number":
            either = SubElement(rule(), "or")
            test(either, "varequal", answer.text)
            between = SubElement(either, "and")
            test(between, "vargte", f"{Decimal(answer.text) - answer.tolerance:f}")
            test(between, "varlte", f"{Decimal(answer.text) + answer.tolerance:f}")
        elif answer.right and box.form != "several":
            test(rule(), "varequal", answer.text if box.form == "bits" else _option(k))
    if "general_incorrect_fb" in feedback:
        SubElement(rule("general_incorrect_fb"), "other")


def _manifest(name: str, quiz_file: str, pictures: list[str]) -> Element:
    space = "http://www.imsglobal.org/xsd/imscp_v1p1"
    manifest = Element("manifest", identifier=f"{name}_manifest", xmlns=space)
    metadata = SubElement(manifest, "metadata")
    _nested(metadata, "schema").text = "IMS Content"
    _nested(metadata, "schemaversion").text = "1.1.3"
    SubElement(manifest, "organizations")
    resources = SubElement(manifest, "resources")
    listed = [(name, "imsqti_xmlv1p2", quiz_file)]
    listed += [(f"{name}_image{i}", "webcontent", path) for i, path in enumerate(pictures)]
    for identifier, form, path in listed:
        resource = SubElement(resources, "resource", identifier=identifier, type=form, href=path)
        SubElement(resource, "file", href=path)
    return manifest


def _xml(root: Element) -> bytes:
    indent(root)
    return tostring(root, "UTF-8", xml_declaration=True)


def _zipped(files: dict[str, bytes]) -> bytes:
    """Undated, so that a seed gives the same bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()
