"""Edit a notebook as text, and store it so that an unchanged notebook makes no diff.

python -m tools.notebook text NOTEBOOK > draft.py     the notebook in jupytext's percent format
python -m tools.notebook store NOTEBOOK [draft.py]    write it back; a lesson is run first
python -m tools.notebook outputs NOTEBOOK DIR         print its text outputs, save its figures
"""

import argparse
import base64
import difflib
import hashlib
import io
import re
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import soundfile
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image

ROOT = Path(__file__).parent.parent
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
# In text, an assignment's cell is marked given="ID", answer="ID", or test="ID" points=N.
ROLES = {
    "given": {"grade": False, "locked": True, "solution": False},
    "answer": {"grade": False, "locked": False, "solution": True},
    "test": {"grade": True, "locked": True, "solution": False},
}


def as_text(path: Path) -> str:
    """Return a notebook's cells as a script, with nbgrader's metadata in its short form."""
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        marks = cell.metadata.get("nbgrader")
        for role, flags in ROLES.items():
            if marks and flags.items() <= marks.items():
                del cell.metadata["nbgrader"]
                cell.metadata[role] = marks["grade_id"]
                if role == "test":
                    cell.metadata["points"] = marks["points"]
    notebook.metadata = {"jupytext": {"notebook_metadata_filter": "-all"}}
    return jupytext.writes(notebook, fmt="py:percent")


def store(path: Path, draft: Path | None) -> None:
    """Write a notebook in its stored form: formatted, and for a lesson, with fresh outputs."""
    notebook = jupytext.read(draft, fmt="py:percent") if draft else nbformat.read(path, 4)
    notebook.metadata, notebook.nbformat_minor = nbformat.from_dict(METADATA), 5
    for cell in notebook.cells:
        cell.metadata = _metadata(cell.metadata)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    ruff = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(path)]
    formatted = subprocess.check_output(ruff, input=nbformat.writes(notebook), encoding="utf-8")
    notebook = nbformat.reads(formatted, as_version=4)
    name_cells(notebook)
    is_lesson = path.resolve().parent == ROOT / "course"
    if path.exists() and not is_lesson:
        keep_ids(notebook, nbformat.read(path, as_version=4))
    if is_lesson:
        began = time.perf_counter()
        NotebookClient(notebook, record_timing=False, coalesce_streams=True).execute()
        print(f"ran in {time.perf_counter() - began:.1f} s")
        notebook.metadata = nbformat.from_dict(METADATA)  # which drops the widgets' state
        for cell in notebook.cells:
            for output in cell.get("outputs", []):
                _shrink(output.get("data", {}))
    path.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, path)
    print(f"stored {path}: {path.stat().st_size / 1e6:.2f} MB")


def _metadata(old: dict[str, Any]) -> NotebookNode:
    new = {key: old[key] for key in ("nbgrader", "tags") if old.get(key)}
    for role in ROLES.keys() & old.keys():
        points = {"points": old["points"]} if role == "test" else {}
        marks = {"grade_id": old[role], "schema_version": 3, "task": False}
        new["nbgrader"] = {**ROLES[role], **marks, **points}
    return nbformat.from_dict(new)


def name_cells(notebook: NotebookNode) -> None:
    """Derive each cell's id from its nbgrader id or its source, in place of a random one."""
    taken: set[str] = set()
    for cell in notebook.cells:
        name = cell.metadata.get("nbgrader", {}).get("grade_id")
        name = name or hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        while name in taken:
            name += "_"
        cell.id = name
        taken.add(name)


def keep_ids(notebook: NotebookNode, stored: NotebookNode) -> None:
    """Give a reworded text cell the id that it had, because students' copies refer to it."""
    common = {cell.id for cell in notebook.cells} & {cell.id for cell in stored.cells}
    new, old = (
        [cell for cell in cells if cell.id not in common and "nbgrader" not in cell.metadata]
        for cells in (notebook.cells, stored.cells)
    )

    def likeness(pair: tuple[NotebookNode, NotebookNode]) -> float:
        return difflib.SequenceMatcher(None, *(cell.source.split() for cell in pair)).ratio()

    while new and old and likeness(best := max(product(new, old), key=likeness)) > 0.4:
        new.remove(best[0])
        old.remove(best[1])
        best[0].id = best[1].id


def _shrink(data: dict[str, Any]) -> None:
    """Keep a widget's picture only, 256 colours of each picture, and MP3 of each sound."""
    data.pop("application/vnd.jupyter.widget-view+json", None)
    if "image/png" in data:
        png = io.BytesIO()
        picture = _picture(data).quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        picture.save(png, "png", optimize=True)
        data["image/png"] = base64.b64encode(png.getvalue()).decode()
    if "text/html" in data:
        data["text/html"] = re.sub(r'audio/wav;base64,([^"]+)', _as_mp3, data["text/html"])


def _picture(data: dict[str, Any]) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")


def _as_mp3(wav: re.Match[str]) -> str:
    mp3 = io.BytesIO()
    soundfile.write(mp3, *soundfile.read(io.BytesIO(base64.b64decode(wav[1]))), format="MP3")
    return f"audio/mpeg;base64,{base64.b64encode(mp3.getvalue()).decode()}"


def show_outputs(path: Path, folder: Path) -> None:
    """Print what each cell printed, and save the figures, four to a sheet."""
    pictures = []
    for cell in nbformat.read(path, as_version=4).cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            print(f"[{cell.execution_count}]", output.get("text", data.get("text/plain")).rstrip())
            if "image/png" in data:
                pictures.append(_picture(data))
    folder.mkdir(parents=True, exist_ok=True)
    for first in range(0, len(pictures), 4):
        group = pictures[first : first + 4]
        size = max(p.width for p in group), sum(p.height for p in group)
        sheet, top = Image.new("RGB", size, "white"), 0
        for picture in group:
            sheet.paste(picture, (0, top))
            top += picture.height
        sheet.save(target := folder / f"{path.stem}-{first // 4 + 1}.png")
        print(target)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=["text", "store", "outputs"])
    parser.add_argument("notebook", type=Path)
    parser.add_argument("other", type=Path, nargs="?")
    arguments = parser.parse_args()
    if arguments.command == "text":
        sys.stdout.write(as_text(arguments.notebook))
    elif arguments.command == "store":
        store(arguments.notebook, arguments.other)
    else:
        show_outputs(arguments.notebook, arguments.other or ROOT / "build" / "figures")


if __name__ == "__main__":
    main()
