"""Cut a signal into overlapping frames."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dspcourse._arguments import Array, integer


def frames(x: Array, length: int, hop: int) -> Array:
    """Return a read-only view whose row m is x[m hop : m hop + length]. Whole frames only."""
    return sliding_window_view(x, length)[::hop]


def covering_frames(x: Array, length: int, hop: int) -> Array:
    """Return every frame that touches `x`, with zeros outside it. Frame m ends at (m+1) hop - 1."""
    overlap = length - hop
    return frames(np.pad(x, (overlap, overlap + -(len(x) + overlap) % hop)), length, hop)


def hop_size(hop: int | None, segment: int, default: int) -> int:
    """Return the `hop=` argument, which may not leave gaps between the segments."""
    hop = max(1, default) if hop is None else integer(hop, "hop")
    if hop > segment:
        raise ValueError(
            f"hop={hop} is longer than segment={segment}, so samples would be skipped; "
            f"lower hop to {segment} or less"
        )
    return hop


def segment_length(segment: int, samples: int) -> int:
    """Return the `segment=` argument of a method that uses whole segments only."""
    segment = integer(segment, "segment")
    if segment > samples:
        raise ValueError(
            f"segment={segment} is longer than the {samples} samples of x; "
            f"lower segment to {samples} or less"
        )
    return segment
