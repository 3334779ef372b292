"""The linear program that makes the largest error least, solved by the dual simplex method."""

import numpy as np

from dspcourse._arguments import Array

MAX_EXCHANGES = 5000


def minimax(matrix: Array, target: Array, bounds: list[tuple[float, float]]) -> Array:
    """Return the x within `bounds` that makes e = max |matrix x - target| least.

    The constraints are G (x, e) ≤ h. As in the Remez exchange, each round meets n + 1 of them
    exactly, and swaps in the one that is broken most. So e rises until none is broken.
    """
    n, size, (low, high) = len(bounds), np.abs(matrix).max() or 1.0, np.transpose(bounds)
    box, ones = size * np.eye(n, n + 1), np.ones((len(target), 1))
    G = np.block([[-box], [np.zeros(n), -1], [box], [matrix, -ones], [-matrix, -ones]])
    h = np.r_[-size * low, 0, size * high, target, -target]
    rounding = 4e-16 * (size + np.abs(target).max())
    active = np.arange(n + 1)  # start with x at its lower bounds, and e = 0
    second_cost = np.sqrt(active + 2) @ G[active]  # it breaks ties, so that no round repeats
    for _ in range(MAX_EXCHANGES):
        y = np.linalg.solve(G[active], h[active])
        broken = G @ y - h
        worst = np.argmax(broken)
        if broken[worst] <= 1e-9 * abs(y[n]) + rounding + 2 * np.abs(broken[active]).max():
            return np.clip(y[:n], low, high)
        # The constraint to leave is the first whose Lagrange multiplier would fall below 0.
        first, second, fall = np.linalg.solve(G[active].T, np.c_[G[n], second_cost, G[worst]]).T
        first[first < 1e-15] = 0
        i = np.flatnonzero(fall > 1e-11 * np.abs(fall).max())
        active[i[np.lexsort((second[i] / fall[i], first[i] / fall[i]))[0]]] = worst
    raise ValueError("the transition samples do not converge; free fewer")
