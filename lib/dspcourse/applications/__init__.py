"""Adaptive filters, speech coders, touch tones and modems."""

from typing import TYPE_CHECKING

from dspcourse._exports import public_names
from dspcourse.applications.adaptive import *
from dspcourse.applications.companding import *
from dspcourse.applications.delta import *
from dspcourse.applications.differential import *
from dspcourse.applications.dtmf import *
from dspcourse.applications.links import *
from dspcourse.applications.prediction import *
from dspcourse.applications.vocoder import *

if not TYPE_CHECKING:
    __all__ = public_names(globals())
