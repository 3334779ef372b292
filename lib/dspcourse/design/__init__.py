"""Specifications, and the FIR and IIR methods that meet them."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.design.band_transforms import *
from dspcourse.design.circuits import *
from dspcourse.design.equiripple import *
from dspcourse.design.iir import *
from dspcourse.design.invariance import *
from dspcourse.design.mappings import *
from dspcourse.design.methods import *
from dspcourse.design.prototypes import *
from dspcourse.design.sampled_response import *
from dspcourse.design.shortest import *
from dspcourse.design.specification import *
from dspcourse.design.standard_values import *
from dspcourse.design.substitution import *
from dspcourse.design.truncation import *
from dspcourse.design.windowing import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
