"""Grades and feedback for `sampling`, as whole commands from start to exit, with the sandbox on.
The submissions have all, three quarters, half or none of the answers right. Stock nbgrader runs
`autograde` and then `generate_feedback` on the same files, and must give the same scores. Memory
is the peak of the grading process itself.
"""

import contextlib
import csv
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.measure import Row
from dspcourse.grading import files
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised
from dspcourse.grading.sample import answered

CHECKOUT = Path(__file__).parents[1]
UNIT = "sampling"
SMALL, LARGE = 24, 300


def command(folder: Path, line: str) -> tuple[float, float]:
    """Run a module of this Python in `folder`; return its seconds and its peak memory in MB."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "PYTHONDONTWRITEBYTECODE": ""}
    log, peak, began = folder / "log", 0, time.perf_counter()
    with log.open("w") as sink:
        arguments = [sys.executable, "-m", *line.split()]
        process = psutil.Popen(arguments, cwd=folder, env=environment, stdout=sink, stderr=sink)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.02)
    seconds = time.perf_counter() - began
    if process.returncode or "No sandbox" in log.read_text():
        raise RuntimeError(f"{line}:\n{log.read_text()}")
    return seconds, peak / 1e6


def write_class(course: Path, name: str, size: int) -> None:
    source, shares = load_source(UNIT, course), (1, 1, 1, 0.75, 0.5, 0)
    for number in range(size):
        stages = source.stages(source.pool.new_code(f"{number:09}") if source.pool.versions else "")
        path = course / name / f"student{number:03}" / UNIT / f"{UNIT}.ipynb"
        files.write(path, serialised(answered(stages, shares[number % len(shares)])))


def scores(path: Path, column: str) -> dict[str, float]:
    with path.open() as file:
        return {row[column]: float(row["score"]) for row in csv.DictReader(file)}


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        course = Path(scratch)
        shutil.copytree(CHECKOUT / "solutions" / UNIT, course / "solutions" / UNIT)
        shutil.copy(CHECKOUT / "nbgrader_config.py", course)
        write_class(course, "submitted", SMALL)
        write_class(course, "large", LARGE)
        # Untimed, so that neither side pays for compiling bytecode.
        command(course, f"nbgrader generate_assignment {UNIT}")
        write_class(course, "one", 1)
        command(course, f"dspcourse grade {UNIT} one --out warm")

        ours, small_memory = command(course, f"dspcourse grade {UNIT} submitted")
        alone, _ = command(course, f"dspcourse grade {UNIT} submitted --out alone --jobs 1")
        large, large_memory = command(course, f"dspcourse grade {UNIT} large --out many")
        steps = ("autograde", "generate_feedback")
        stock = sum(command(course, f"nbgrader {step} {UNIT}")[0] for step in steps)

        command(course, "nbgrader export")
        theirs = scores(course / "grades.csv", "student_id")
        if theirs != scores(course / "grading" / "grades.csv", "student"):
            raise RuntimeError("stock nbgrader gives other scores")
    few = f"ours at {SMALL}"
    return [
        Row(f"{SMALL} submissions", ours, "stock nbgrader", stock, "≤ 0.2"),
        Row(f"{SMALL} submissions, one at a time", alone, "stock nbgrader", stock),
        Row(f"Time per submission at {LARGE}", large / LARGE, few, ours / SMALL, "≤ 1"),
        Row(f"Memory at {LARGE}", large_memory, few, small_memory, "≤ 1.2", unit="MB"),
    ]
