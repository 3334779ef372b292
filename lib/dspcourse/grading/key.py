"""The worked key for one variant code."""

from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised


def write_key(unit: str, code: str, course: Path, out: Path) -> Path:
    """Write the solved notebook and its files into a folder in ``out``. Return the notebook."""
    source, code = load_source(unit, course), code.strip("` ").lower()
    if not source.pool.versions:
        raise BadCall(f"{unit} has no variants here, so its key is solutions/{unit}/{unit}.ipynb")
    if not source.pool.owns(code):
        raise BadCall(f"{code!r} is not a variant code of {unit} in this edition: check its digits")
    folder = out / f"key-{unit}-{code}"
    notebook = {f"{unit}.ipynb": serialised(source.stages(code).solved)}
    for name, data in (source.files_for(code) | notebook).items():
        files.write(folder / name, data)
    return folder / f"{unit}.ipynb"
