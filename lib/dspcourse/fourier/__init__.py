"""The DTFT, the DFT, the FFT, windows and spectral analysis."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.fourier.blocks import *
from dspcourse.fourier.circular import *
from dspcourse.fourier.discrete import *
from dspcourse.fourier.discrete_time import *
from dspcourse.fourier.fast import *
from dspcourse.fourier.integrals import *
from dspcourse.fourier.pairs import *
from dspcourse.fourier.power import *
from dspcourse.fourier.short_time import *
from dspcourse.fourier.single_bin import *
from dspcourse.fourier.windows import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
