"""Transfer functions in z and s: inversion, response, phase and stability."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.systems.analog_chain import *
from dspcourse.systems.analog_filter import *
from dspcourse.systems.expansion import *
from dspcourse.systems.inversion import *
from dspcourse.systems.laplace import *
from dspcourse.systems.linear_phase import *
from dspcourse.systems.minimum_phase import *
from dspcourse.systems.regions import *
from dspcourse.systems.response import *
from dspcourse.systems.simple_filters import *
from dspcourse.systems.stability import *
from dspcourse.systems.transfer_function import *
from dspcourse.systems.two_sided import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
