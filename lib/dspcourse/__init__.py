"""Digital signal processing, written to be read beside its formulas: ``import dspcourse as dsp``.

The algorithms need NumPy alone. ``dsp.plot``, ``dsp.explore``, ``dsp.practice`` and ``dsp.checks``
load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.applications import *
from dspcourse.design import *
from dspcourse.fourier import *
from dspcourse.signals import *
from dspcourse.structures import *
from dspcourse.systems import *

__version__ = "0.2.0"

if TYPE_CHECKING:
    from dspcourse import checks as checks
    from dspcourse import explore as explore
    from dspcourse import plot as plot
    from dspcourse import practice as practice
else:
    __all__ = public_names(globals())
    _ON_FIRST_USE = ("checks", "explore", "plot", "practice")

    def __getattr__(name: str) -> object:
        if name in _ON_FIRST_USE:
            return import_module(f"dspcourse.{name}")
        raise AttributeError(f"module 'dspcourse' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted([*__all__, *_ON_FIRST_USE, "__version__"])
