"""Read a bank back and mark answers by the formats' rules, with none of the writers' code."""

import html
import io
import re
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

QTI = {"": "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"}
CLOZE = re.compile(r"\{1:([A-Z_]+):(.*?)(?<!\\)\}", re.DOTALL)


def cloze_boxes(question):
    """Each box's type, and its answers as (right, text, feedback)."""

    def answer(text):
        value, *feedback = re.split(r"(?<![&\\])#", text, maxsplit=1)
        value, feedback = (html.unescape(t).replace(r"\}", "}") for t in (value, "".join(feedback)))
        return text.startswith("="), value[text.startswith("=") :], feedback

    found = CLOZE.findall(question.findtext("questiontext/text"))
    return [(form, [answer(text) for text in answers.split("~")]) for form, answers in found]


def mark_cloze(box, response):
    """Whether a response is right, and its feedback. The first answer that fits decides."""
    form, answers = box
    if form == "MULTIRESPONSE":
        return {html.unescape(text) for right, text, _ in answers if right} == set(response), ""
    for right, text, feedback in answers:
        if form == "NUMERICAL":
            value, tolerance = map(Decimal, re.fullmatch(r"(-?[\d.]+):([\d.]+)", text).groups())
            if abs(Decimal(response) - value) <= tolerance:
                return right, feedback
        elif html.unescape(text) == response:
            return right, feedback
    return False, ""


def qti_package(data):
    """The assessment, and the files that the manifest lists."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    resources = ElementTree.fromstring(archive.read("imsmanifest.xml")).findall(".//{*}resource")
    files = {r.get("href"): archive.read(r.find("{*}file").get("href")) for r in resources}
    [quiz] = [r.get("href") for r in resources if r.get("type") == "imsqti_xmlv1p2"]
    return ElementTree.fromstring(files[quiz]).find("assessment", QTI), files


def item_text(item):
    return item.findtext("presentation/material/mattext", namespaces=QTI)


def mark_item(item, response):
    """Run an item's response processing: whether it scores 100, and the feedback shown.

    A number is first multiplied as the question asks.
    """
    labels = item.findall(".//render_choice/response_label", QTI)
    idents = {label.findtext(".//mattext", namespaces=QTI): label.get("ident") for label in labels}
    given = [idents.get(r, r) for r in ([response] if isinstance(response, str) else response)]

    if item.find(".//render_fib[@fibtype='Decimal']", QTI) is not None:
        factor = re.search(r"Multiply your answer by ([\d,]+)", item_text(item))
        typed = Decimal(response) * int(factor[1].replace(",", "") if factor else 1)
        given = [f"{typed:.4f}"]  # as Canvas rounds it

    def holds(test):
        return {
            "other": lambda: True,
            "conditionvar": lambda: all(map(holds, test)),
            "and": lambda: all(map(holds, test)),
            "or": lambda: any(map(holds, test)),
            "not": lambda: not holds(test[0]),
            "varequal": lambda: test.text in given,
            "vargte": lambda: Decimal(given[0]) >= Decimal(test.text),
            "varlte": lambda: Decimal(given[0]) <= Decimal(test.text),
        }[test.tag.partition("}")[2]]()

    score, feedback = "0", ""
    for rule in item.findall("resprocessing/respcondition", QTI):
        if holds(rule[0]):
            score = rule.findtext("setvar", score, QTI)
            for shown in rule.findall("displayfeedback", QTI):
                path = f"itemfeedback[@ident='{shown.get('linkrefid')}']//mattext"
                feedback += item.findtext(path, namespaces=QTI)
            if rule.get("continue") == "No":
                break
    return score == "100", feedback
