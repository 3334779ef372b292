"""The pages of a hand-out that tell a student how to start."""

import re

from nbformat import NotebookNode, v4

from dspcourse.grading.notebook.release import serialised
from dspcourse.publishing.handout import Handout
from dspcourse.syllabus.navigation import table
from dspcourse.syllabus.outline import Outline

README, START = "README.md", "start.ipynb"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_README = """\
# {title}

This is the hand-out. You work in a copy of your own, which `dspcourse start` makes from it. \
Leave the files here as they are.

## On your own computer

You need Python 3.11 or later. If you have this as a zip, unpack it. Then, in a terminal in the \
folder that holds this page:

```sh
python -m pip install {wheel}
python -m dspcourse start ../{work} --from .
```

That makes the folder `{work}` beside this one, and opens it in JupyterLab. The second command \
opens it again later, and never overwrites your work. `--from` takes the zip itself too. If pip \
refuses to install outside a virtual environment, run `python -m venv ../dsp-env` and \
`source ../dsp-env/bin/activate` first.

## On JupyterHub

Open your course's link, and run all cells of [{start}]({start}).

## New units and corrections

Get the new hand-out, close your notebooks, and run this in its folder:

```sh
python -m pip install --force-reinstall --no-deps {wheel}
python -m dspcourse update ../{work} --from .
```

If your own folder is not beside the new hand-out, give its path in place of `../{work}`. \
`update` keeps every answer, and says what it changed. On JupyterHub, open the course's link and \
run {start} again.

## Assignments so far

{units}

In your own folder, `python -m dspcourse check` shows how far you are with each.
"""
_WORK = "my-dsp-course"
_START_TEXT = """\
# {title}

Close your other notebooks, then click the cell below and press **Shift+Enter**. The first time, \
it makes your own copy of the course in the folder `{work}`. Later it brings in new units and \
corrections, and keeps every answer.

Then open [your copy of the first lesson](../{work}/course/{first}). Work only in `{work}`.\
"""
_START_CODE = """\
import json
import subprocess
import sys
from pathlib import Path


def python(*words):
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stdout + done.stderr)
    return done.stdout + done.stderr


handout = json.loads(Path("handout.json").read_bytes())
try:
    library = python("-c", "import dspcourse.publishing.handout as h; print(h.library_digest())")
except RuntimeError:
    library = ""
if handout["library"] not in library:
    print("Installing the course's library.")
    python("-m", "pip", "install", "--force-reinstall", "--no-deps", handout["wheel"])
    python("-m", "pip", "install", handout["wheel"])
work = "../{work}"
command = ["update"] if Path(work).exists() else ["start", "--no-lab"]
print(python("-m", "dspcourse", *command, work, "--from", "."))\
"""


def pages(handout: Handout, outline: Outline) -> dict[str, bytes]:
    """The README, and the notebook that a JupyterHub link opens."""
    rows = [
        [_escaped(unit), f"{due:%Y-%m-%d %H:%M} ({due.tzinfo})" if due else "–"]
        for unit, due in handout.units.items()
    ]
    names = {"title": _escaped(handout.title), "work": _WORK, "wheel": handout.wheel}
    readme = _README.format(**names, start=START, units=table(["Unit", "Due"], rows))
    text = v4.new_markdown_cell(
        _START_TEXT.format(**names, first=outline.introduction.file), id="how"
    )
    code = v4.new_code_cell(_START_CODE.format(**names), id="start")
    return {README: readme.encode(), START: _notebook(text, code)}


def notice(unit: str) -> bytes:
    """What stands in the hand-out for an assignment that differs between students."""
    text = (
        f"# {_escaped(unit)}\n\nThis is not your assignment: each student gets their own numbers. "
        "`dspcourse start --from` or `dspcourse update` puts your copy into your own folder. "
        f"[The hand-out's first page](../../{README}) says how."
    )
    return _notebook(v4.new_markdown_cell(text, id="notice"))


def _notebook(*cells: NotebookNode) -> bytes:
    return serialised(v4.new_notebook(cells=list(cells), metadata={"kernelspec": _KERNEL}))


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$#&~]", lambda match: f"&#{ord(match[0])};", text)
