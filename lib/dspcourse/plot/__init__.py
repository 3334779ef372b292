"""Static figures and diagrams. Importing this loads Matplotlib."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.plot.circuits import *
from dspcourse.plot.diagrams import *
from dspcourse.plot.eyes import *
from dspcourse.plot.flow_graph import *
from dspcourse.plot.masks import *
from dspcourse.plot.signals import *
from dspcourse.plot.style import *
from dspcourse.plot.systems import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
