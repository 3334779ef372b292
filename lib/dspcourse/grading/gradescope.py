"""Build the zip that Gradescope takes: this package, one unit's tests, and two scripts."""

import dataclasses
import importlib.metadata
import io
import json
import re
import sys
import zipfile
from pathlib import Path
from typing import Any

from dspcourse.grading import files, limits
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Cell
from dspcourse.grading.notebook.published import load_source

_SETUP = """\
#!/usr/bin/env bash
# Gradescope runs this once, to build the image. Its own Python may be too old; uv fetches one.
set -euo pipefail
cd "$(dirname "$0")/.."
export DEBIAN_FRONTEND=noninteractive UV_PYTHON_INSTALL_DIR=$PWD/python
apt-get update
apt-get install -y bubblewrap python3-venv
python3 -m venv uv
uv/bin/pip install uv
uv/bin/uv venv --python {python} env
uv/bin/uv pip install --compile-bytecode --python env/bin/python -r source/requirements.txt
env/bin/python -c "import matplotlib.pyplot"
"""
_RUN = """\
#!/usr/bin/env bash
set -eu
root=$(cd "$(dirname "$0")" && pwd)
[ -d "$root/source" ] || root=$(dirname "$root")
python=$root/env/bin/python
[ -x "$python" ] || python=python3
PYTHONPATH=$root/source/lib exec "$python" -P -m dspcourse.grading.autograder "$root"
"""
_LEAST_MEMORY = 640  # MB
_NOT_NEEDED = ("jupyterlab", "nbconvert", "nbgrader")


def _requirements() -> str:
    """This package's dependencies, at the versions that the instructor has tried."""
    names = {"ipython", "python-dateutil"}
    for line in importlib.metadata.requires("dspcourse") or []:
        if ";" not in line:
            names.add(re.split(r"[^\w.-]", line)[0])
    wanted = sorted(names - set(_NOT_NEEDED))
    return "".join(f"{name}=={importlib.metadata.version(name)}\n" for name in wanted)


def _without_solution(_place: int, cell: Cell) -> dict[str, Any]:
    """Of a solution, grading needs only the names that it defines."""
    if cell.kind == "answer":
        names = sorted(syntax.defined(cell.solved))
        cell = dataclasses.replace(cell, solved="".join(f"{name} = ...\n" for name in names))
    return dataclasses.asdict(cell)


def build(
    unit: str,
    course: Path,
    path: Path,
    timeout: float,
    minutes: float = limits.GRADESCOPE_MINUTES,
    memory: int = limits.GRADESCOPE_MEMORY // limits.MB,
) -> None:
    """Write the autograder for ``unit`` to ``path``. It has the tests, but not the solutions.

    ``minutes`` and ``memory``, in MB, are the limits that are set on Gradescope.
    """
    if memory < _LEAST_MEMORY:
        raise BadCall(f"--memory is in MB, and grading needs {_LEAST_MEMORY} or more, not {memory}")
    source = load_source(unit, course)
    assignment = source.fixed
    if not assignment.tests:
        raise BadCall(f"{unit} has no autograded tests")
    description = {
        "name": unit,
        "pool": source.pool.map(_without_solution).stored(),
        "titles": assignment.titles,
        "timeout": timeout,
        "minutes": minutes,
        "memory": memory,
    }
    package = files.read_tree(files.PACKAGE)
    scripts = {
        "setup.sh": _SETUP.format(python=f"{sys.version_info.major}.{sys.version_info.minor}"),
        "run_autograder": _RUN,
    }
    contents: dict[str, str | bytes] = {
        **scripts,
        "requirements.txt": _requirements(),
        "assignment.json": json.dumps(description),
        **{f"support/{name}": data for name, data in assignment.support.items()},
        **{f"lib/dspcourse/{n}": d for n, d in package.items() if not n.startswith("material/")},
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that the permissions count
            entry.external_attr = (0o100755 if name in scripts else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    files.write(path, packed.getvalue())
