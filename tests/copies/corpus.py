"""Right answers to six exercises, all written by a model, and copies of them.

``corpus/UNIT.EXERCISE.txt`` has 20 answers that were each written from the task, in the manner of
another student, and three that were rewritten from one of those to hide a copy.
"""

import re
from functools import cache
from pathlib import Path

HALVES = {
    "tuning": ["sampling.converter", "fft.join", "dft.stream"],
    "held-out": ["sampling.sinc", "signals.convolve", "fft.density"],
}


@cache
def _entries(name):
    text = (Path(__file__).parent / "corpus" / f"{name}.txt").read_text()
    parts = re.split(r"(?m)^#### (.*)\n", text)[1:]
    return [*zip(parts[::2], parts[1::2], strict=True)]


def own(name):
    return [code for label, code in _entries(name) if label == "own"]


def rewritten(name):
    """Each rewritten copy, by the number of its original."""
    return {int(label.split()[1]): code for label, code in _entries(name) if label != "own"}
