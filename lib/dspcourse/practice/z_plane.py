"""The pole-zero plot of a problem."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from dspcourse.practice.latex import Scalar
from dspcourse.scene.panel import Panel

_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 121))


def z_plane(
    poles: Iterable[Scalar], zeros: Iterable[Scalar], reach: float = 1, step: float = 0.5
) -> Panel:
    """Poles as ×, zeros as ○ and the unit circle, with a grid line every `step` out to `reach`.

    A repeated root has its count beside it.
    """
    edge, grid = 1.15 * reach, np.arange(-reach, reach + step / 2, step)
    limits, ticks = (-edge, edge), grid[::2].tolist()  # there is no room to label every line
    panel = Panel("Re z", "Im z", limits, limits, equal=True, xticks=ticks, yticks=ticks)
    at, across = np.repeat(grid, 3), np.tile([-edge, edge, np.nan], len(grid))
    panel.line(np.r_[at, across], np.r_[across, at], "#CCCCCC", lw=0.6)
    panel.line(_CIRCLE.real, _CIRCLE.imag, "grey", lw=1)
    for roots, color, marker in ((poles, "red", "x"), (zeros, "blue", "o")):
        counts = Counter(map(complex, roots))
        places = np.array(list(counts), complex)
        panel.points(places.real, places.imag, color, marker=marker, ms=8, mew=1.8, mfc="none")
        for root, count in counts.items():
            if count > 1:
                panel.text(root.real + 0.04 * reach, root.imag + 0.05 * reach, str(count))
    return panel
