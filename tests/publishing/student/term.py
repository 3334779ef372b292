"""Two hand-outs of the toy edition, and a student who works in a folder."""

import json
from dataclasses import replace
from pathlib import Path

import nbformat
from nbformat.sign import NotebookNotary

from dspcourse.grading import files
from dspcourse.grading.notebook.pool import codes_in
from dspcourse.publishing.handout import MANIFEST, read_handout
from dspcourse.publishing.publish import publish
from tests.grading.toy import RIGHT, Work
from tests.variants import toy

NOTEBOOK = "assignments/toy/toy.ipynb"
LESSON = "course/00-start-here.ipynb"
CORRECTED_TEST = "assert np.allclose(double([1, 3]), [2, 6]), 'the corrected test'"
CORRECTED_TEXT = "Return every sample doubled."


def publish_first(course, out):
    publish(toy.write_course(course, generators=toy.FEW_GENERATORS), out)
    return out


def publish_correction(course, out):
    notebook = toy.source()
    notebook.cells[2].source += f"\n\n{CORRECTED_TEXT}"
    notebook.cells[4].source = CORRECTED_TEST
    nbformat.write(notebook, course / "solutions/toy/toy.ipynb")
    publish(course, out)
    return out


def republish(path, changed=(), **fields):
    """Change the files or the fields of a hand-out, as a later `publish` would."""
    handout = read_handout(path)
    handout = replace(handout, files=handout.files | dict(changed), **fields)
    for name, data in {**dict(changed), MANIFEST: handout.manifest()}.items():
        files.write(path / name, data)


class Opened(Work):
    """A notebook in a tab: it is read once, and `save` overwrites the file."""

    def __init__(self, path):
        self.path = Path(path)
        self.document = json.loads(self.path.read_bytes())
        self.cells = self.document["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])

    @property
    def sources(self):
        return [cell["source"] for cell in self.cells]

    @property
    def code(self):
        (code,) = codes_in(self.sources)
        return code

    def answer(self):
        return self.edit("double", source=RIGHT["double"]).edit("peak", source="logged = log.fs")

    def save(self):
        self.path.write_bytes(bytes(self))
        return self


def is_trusted(path):
    return NotebookNotary().check_signature(nbformat.read(path, as_version=4))


def visible(folder):
    """The student's files, without the backups."""
    return {n: d for n, d in files.read_tree(folder).items() if not n.startswith("backups/")}
