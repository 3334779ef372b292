"""Slider explorers, one module per unit, and the parts to build your own from."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.explore.adaptive_filters import *
from dspcourse.explore.analog_filters import *
from dspcourse.explore.communication import *
from dspcourse.explore.controls import *
from dspcourse.explore.dft import *
from dspcourse.explore.dtft import *
from dspcourse.explore.fft import *
from dspcourse.explore.fir_design import *
from dspcourse.explore.frequency_response import *
from dspcourse.explore.iir_design import *
from dspcourse.explore.multirate import *
from dspcourse.explore.panel import *
from dspcourse.explore.sampling import *
from dspcourse.explore.signals import *
from dspcourse.explore.speech_coding import *
from dspcourse.explore.structures import *
from dspcourse.explore.widget import *
from dspcourse.explore.word_length import *
from dspcourse.explore.z_transform import *

if not TYPE_CHECKING:  # the explorers, without the parts to build one from
    __all__ = public_names(globals(), skip=("controls", "panel", "widget"))
