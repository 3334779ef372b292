"""Realisations of a transfer function, and what finite word length does to them."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.structures.forms import *
from dspcourse.structures.lattices import *
from dspcourse.structures.structure import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
