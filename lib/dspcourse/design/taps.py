"""What every FIR method must respect: a limit on length, forced zeros, and overshoot."""

import warnings

import numpy as np

MAX_TAPS = 4096
"""The longest filter that is optimised or searched for."""

OVERSHOOT_DB = 1.0
"""A design warns when its gain between the bands exceeds that within them by more than this."""


def forced_zeros(length: int, antisymmetric: bool) -> tuple[float, ...]:
    """Return the frequencies at which every filter of this length and symmetry has no gain."""
    if antisymmetric:
        return (0.0, np.pi) if length % 2 else (0.0,)
    return () if length % 2 else (np.pi,)


def check_forced_zero(length: int, antisymmetric: bool, omega: float, asker: str) -> None:
    """Refuse a design in which `asker` wants gain at `omega`, if the symmetry allows none there."""
    if omega not in forced_zeros(length, antisymmetric):
        return
    kind = (3 if antisymmetric else 1) + (length % 2 == 0)
    symmetry = "antisymmetric" if antisymmetric else "symmetric"
    if omega == 0:
        place, fix = "frequency 0", "ask for no gain there, or use symmetric taps"
    else:
        place = "π (the Nyquist frequency)"
        fix = f"use an {'even' if antisymmetric else 'odd'} length, such as {length + 1}"
    raise ValueError(
        f"{asker} asks for gain at {place}, but with length={length} {symmetry} taps are of "
        f"type {kind}, which always has a zero there; {fix}"
    )


def warn_of_overshoot(decibels: float) -> None:
    """Tell the caller of a public design function that the gain is high where nothing limits it."""
    if decibels > OVERSHOOT_DB:
        warnings.warn(
            f"the gain overshoots by {decibels:.1f} dB in a transition band, where nothing limits "
            "it; narrow the widest transition band until they are about equally wide",
            stacklevel=3,
        )
