"""The toy assignment in an edition, with a hand-worked exercise and a mystery signal that vary."""

import json

from nbformat.v4 import new_code_cell, new_markdown_cell

from dspcourse import checks
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised
from dspcourse.grading.sample import answered
from tests.grading import toy

SECRET = "0123456789abcdef-toy"
EDITION = f'''title = "Toy course"
secret = "{SECRET}"
variants = true
confirm_answers = true

[[units]]
name = "toy"
'''
GENERATORS = """
import dspcourse as dsp
from dspcourse.variants import Answer, Version, varies


@varies("rate", practice="sampling/nyquist-rate")
def rate(draw):
    band = 10 * draw.integer(100, 399)
    return Version(
        changes={"4,000": f"{band:,}", "8000": 2 * band},
        answers={"rate": Answer(2 * band, {"the band": band})},
        wrong=[f"rate = {band}"],
        working=f"Twice {band} Hz.",
    )


@varies("peak")
def peak(draw):
    height = draw.integer(2, 99)
    return Version(
        changes={"1000": height},
        mysteries={"sampling-first": dsp.Signal([0, 1], fs=height)},
        answers={"logged": Answer(height)},
        wrong=[{str(height): 1}],
    )
"""
# Three versions of each, for tests that publish: every version is proved.
FEW_GENERATORS = GENERATORS.replace('")\ndef ', '", count=3)\ndef ')


def source():
    notebook = toy.source()
    right, wrong = (checks.fingerprint(value, "rate") for value in (8000, 4000))
    test = f'check.matches(rate, "{right}", "rate", mistakes={{"that is the band": "{wrong}"}})'
    notebook.cells[6].source += "\n\nThe band ends at 4,000 Hz."
    notebook.cells[8] = toy.graded("rate-1", 20, f"with check.step('the rate'):\n    {test}")
    logged = checks.fingerprint(1000, "logged")
    notebook.cells[9:] = [
        new_markdown_cell("## 3. The logger's rate (50 points)", id="third"),
        toy.marked(new_code_cell('log = check.mystery("sampling-first")'), "log"),
        toy.answer("peak", "", "logged = 1000"),
        toy.graded("peak-1", 25, f'check.matches(logged, "{logged}", "logged")'),
        toy.graded("peak-2", 25, "# hidden", "assert logged == log.fs"),
    ]
    return notebook


def write_course(folder, edition=EDITION, generators=GENERATORS):
    toy.write_course(folder, source())
    (folder / "solutions" / "variants").mkdir(exist_ok=True)
    (folder / "solutions" / "variants" / "toy.py").write_text(generators)
    (folder / "edition.toml").write_text(edition)
    return folder


def code(course, student):
    return load_source("toy", course).pool.new_code(f"{student:09}")


def work(course, student):
    """The notebook of student number `student`, with every answer right."""
    made = toy.Work()
    stages = load_source("toy", course).stages(code(course, student))
    made.document = json.loads(serialised(answered(stages)))
    made.cells = made.document["cells"]
    return made
