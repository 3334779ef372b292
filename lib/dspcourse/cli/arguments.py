"""What the commands share: common options, and how a command is declared."""

import argparse
from collections.abc import Callable
from pathlib import Path

from dspcourse.grading import limits

Run = Callable[[argparse.Namespace], int]
Command = Callable[[Run, str], Callable[..., object]]
"""Declares a command by its function and its help, and returns the way to add its arguments."""


def printable(text: str) -> str:
    """One line that cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) < float("inf"):
            raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
        return value

    return number


COURSE = {"type": Path, "default": Path(), "metavar": "DIR", "help": "where solutions/ is"}
TIMEOUT = {
    "type": positive(float),
    "default": limits.CELL_SECONDS,
    "metavar": "S",
    "help": "seconds that one cell may take (default %(default)g)",
}
OUT = {"type": Path, "default": Path("grading"), "metavar": "DIR", "help": "default: grading"}
