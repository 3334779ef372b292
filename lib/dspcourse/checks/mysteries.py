"""Signals to diagnose. They are stored as samples, since their code would reveal the answer."""

from pathlib import Path

import numpy as np

from dspcourse._arguments import option
from dspcourse.signals.sequence import Signal

DATA = Path(__file__).parent / "data"


def mystery(name: str) -> Signal:
    """Return the mystery signal that an assignment names.

    Examples
    --------
    >>> mystery("sampling-first").fs
    1000
    """
    option(name, "name", sorted(path.stem for path in DATA.glob("*.npz")))
    with np.load(DATA / f"{name}.npz") as stored:
        return Signal(stored["values"], int(stored["start"]), float(stored["fs"]) or None)
