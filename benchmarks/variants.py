"""A class in which everybody has another variant of `sampling`, beside one with fixed numbers.

The answers and the commands are as in the grading benchmark, and each time includes drawing the
versions and writing the copy report. Memory is the peak of the grading process itself.
"""

import shutil
import tempfile
from pathlib import Path

from benchmarks.grading import CHECKOUT, UNIT, command, write_class
from benchmarks.measure import Row

SMALL, LARGE = 30, 300
EDITION = f'secret = "a secret for the benchmark"\n\n[[units]]\nname = "{UNIT}"\n'


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        fixed, varied = Path(scratch) / "fixed", Path(scratch) / "varied"
        for course in (fixed, varied):
            shutil.copytree(CHECKOUT / "solutions", course / "solutions")
            shutil.copy(CHECKOUT / "nbgrader_config.py", course)
        (varied / "edition.toml").write_text(EDITION)

        def grade(course: Path, size: int) -> tuple[float, float]:
            write_class(course, f"class-{size}", size)
            return command(course, f"dspcourse grade {UNIT} class-{size} --out out-{size}")

        grade(varied, 1)  # untimed, so that neither side pays for compiling bytecode
        (peer, _), (small, _) = grade(fixed, SMALL), grade(varied, SMALL)
        large, memory = grade(varied, LARGE)
    return [
        Row(f"{SMALL} variants", small, "fixed numbers", peer, "≤ 1.3"),
        Row(f"{LARGE} variants", large, f"ours at {SMALL}", small, "≤ 11"),
        Row(f"Memory at {LARGE} variants", memory, "1 GB", 1000, "< 1", unit="MB"),
    ]
