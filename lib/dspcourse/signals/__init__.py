"""Sequences, convolution, sampling, rate changes and recordings."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.signals.convolution import *
from dspcourse.signals.elementary import *
from dspcourse.signals.levels import *
from dspcourse.signals.multirate import *
from dspcourse.signals.playback import *
from dspcourse.signals.quantization import *
from dspcourse.signals.rearranging import *
from dspcourse.signals.reconstruction import *
from dspcourse.signals.recordings import *
from dspcourse.signals.recursion import *
from dspcourse.signals.resampling import *
from dspcourse.signals.sampling import *
from dspcourse.signals.sequence import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
