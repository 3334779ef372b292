"""Signals to diagnose. They are stored as samples, since their code would reveal the answer."""

import io
from pathlib import Path

import numpy as np

from dspcourse._arguments import option
from dspcourse.signals.sequence import Signal

DATA = Path(__file__).parent / "data"


def own_file(name: str, variant: str) -> str:
    """Where a student's own version of a signal is, from the folder of their notebook."""
    return f"mysteries/{name}-{variant}.npz"


def as_file(x: Signal) -> bytes:
    """The contents of the file from which `mystery` reads a signal."""
    file = io.BytesIO()
    np.savez_compressed(file, values=x.values, start=x.start, fs=x.fs or 0)
    return file.getvalue()


def mystery(name: str, variant: str = "") -> Signal:
    """Return the mystery signal that an assignment names, or a student's own `variant` of it.

    Examples
    --------
    >>> mystery("sampling-first").fs
    1000
    """
    if not variant:
        path = DATA / f"{option(name, 'name', sorted(p.stem for p in DATA.glob('*.npz')))}.npz"
    elif not (path := Path(own_file(name, variant))).is_file():
        raise FileNotFoundError(
            f"{path} is missing. Keep the folder mysteries beside this notebook; "
            "`dspcourse update` restores it"
        )
    with np.load(path) as stored:
        return Signal(stored["values"], int(stored["start"]), float(stored["fs"]) or None)
