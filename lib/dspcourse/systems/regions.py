"""The regions of convergence of a rational z-transform."""

from __future__ import annotations

import math
import numbers
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import option, positive
from dspcourse.systems.roots import root_radii
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function

__all__ = ["regions_of_convergence"]

Region = tuple[float, float]

SAME_RADIUS = 1e-9


def regions_of_convergence(H: TransferFunction | ArrayLike) -> list[Region]:
    r"""List the rings (inner, outer) in which H has no pole, innermost first.

    .. math:: r_\text{inner} < |z| < r_\text{outer}

    Each belongs to a different sequence: the first is left-sided, the last right-sided, and
    the one that holds radius 1, if any, is stable. A cancelled pole bounds no region.

    Examples
    --------
    >>> regions_of_convergence(TransferFunction.from_zpk([], [0.5, -2]))
    [(0.0, 0.5), (0.5, 2.0), (2.0, inf)]
    """
    H = as_transfer_function(H).reduced()
    edges = [0.0]  # the radii of the poles, each once
    for radius in sorted(float(r) for c in H.bottom for r in root_radii(c)):
        if radius > edges[-1] * (1 + SAME_RADIUS):
            edges.append(1.0 if abs(radius - 1) < 1e-12 else radius)
    return list(pairwise([*edges, math.inf]))


def choose_region(H: TransferFunction, roc: str | float | Region) -> Region:
    """Return the region that `roc` names: by a word, a radius in it, or its two radii."""
    regions = regions_of_convergence(H)
    listed = ", ".join(f"({inner:.6g}, {outer:.6g})" for inner, outer in regions)
    if np.iterable(roc) and not isinstance(roc, str):
        is_pair = len(roc) == 2 and all(isinstance(r, numbers.Real) for r in roc)
        for region in regions:
            if is_pair and np.allclose(region, roc, rtol=1e-5, atol=0):
                return region
        raise ValueError(f"roc={roc} is not a region of convergence of H; choose from {listed}")
    if isinstance(roc, str) and option(roc, "roc", ["causal", "anticausal", "stable"]) != "stable":
        return regions[-1 if roc == "causal" else 0]
    radius = 1.0 if isinstance(roc, str) else positive(roc, "roc")
    for inner, outer in regions:
        if inner * (1 + SAME_RADIUS) < radius < outer * (1 - SAME_RADIUS):
            return inner, outer
    if isinstance(roc, str):
        raise ValueError(
            "H has a pole on the unit circle, so no region holds that circle and no system with "
            f"this H is stable; its regions are {listed}"
        )
    raise ValueError(
        f"roc={radius:g} is the radius of a pole, where the sum diverges; "
        f"choose a radius inside one of {listed}"
    )
