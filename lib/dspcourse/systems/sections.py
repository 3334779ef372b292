"""Group zeros and poles into second-order sections that are safe to run."""

import numpy as np

from dspcourse._arguments import Array
from dspcourse.systems.roots import conjugate_pairs

SAFE_SPREAD = np.log(1e4)  # the most by which the usual order may amplify rounding errors


def second_order_sections(zeros: Array, poles: Array, gain: complex, delay: int) -> Array:
    """Return rows [b0, b1, b2, 1, a1, a2] for gain z^-delay prod(1 - zero/z) / prod(1 - pole/z).

    Starting nearest the unit circle, each pair of poles takes the zeros nearest to it, and
    those sections run last. Every section but the last is scaled so that the peak gain from
    the input to its output is 1.
    """
    zeros, poles = zeros[zeros != 0], poles[poles != 0]
    try:
        tops, bottoms, real = _twos(zeros), _twos(poles), True
    except ValueError:
        tops, bottoms = ([r[i : i + 2] for i in range(0, len(r), 2)] for r in (zeros, poles))
        real = False
    bottoms.sort(key=lambda p: np.abs(1 - np.abs(p)).min().round(12))
    none = np.zeros(0)
    pairs = []
    for p in bottoms:  # a lone pole prefers a lone zero, so that an odd order stays odd
        gaps = [(len(z) != len(p), np.abs(z[:, None] - p).min().round(9)) for z in tops]
        pairs.append((tops.pop(gaps.index(min(gaps))) if tops else none, p))
    pairs = [(z, none) for z in tops] + pairs[::-1]

    sos = np.zeros((len(pairs), 6), complex)
    for row, (z, p) in zip(sos, pairs, strict=True):
        shift = min(delay, 2 - len(z))  # spare places in a numerator hold the delay
        row[shift : shift + len(z) + 1], row[3 : 4 + len(p)] = np.poly(z), np.poly(p)
        delay -= shift
    remaining = complex(gain)
    if len(pairs) > 1:
        levels = _log_gains(pairs, real)
        order = _order(levels)
        peaks = np.cumsum(levels[order], axis=0).max(axis=1)[:-1]
        sos = sos[order]
        sos[:-1, :3] *= np.exp(-np.diff(peaks, prepend=0))[:, None]
        remaining *= np.exp(peaks[-1] / 2)  # in halves: the whole may overflow
        remaining *= np.exp(peaks[-1] / 2)
    delays = [[0, 0, 1, 1, 0, 0]] * (delay // 2) + [[0, 1, 0, 1, 0, 0]] * (delay % 2)
    sos = np.array([*delays, *sos] or [[1, 0, 0, 1, 0, 0]], complex)
    sos[-1, :3] *= remaining
    return (sos.real if real and not remaining.imag else sos) + 0.0


def _twos(roots: Array) -> list[Array]:
    """Group the roots in twos that make real quadratics; one real root may be left over."""
    upper, real = conjugate_pairs(roots)
    real = real[np.argsort(np.abs(1 - np.abs(real)).round(9), kind="stable")]
    return [np.array([r, r.conjugate()]) for r in upper] + [
        real[i : i + 2] for i in range(0, len(real), 2)
    ]


def _log_gains(pairs: list[tuple[Array, Array]], real: bool) -> Array:
    """Return log |H| of each section (rows) on a grid that is fine wherever a pole is sharp."""
    poles = np.concatenate([p for _, p in pairs])
    offsets = np.outer(np.abs(1 - np.abs(poles)), [-2, -1, -0.5, -0.2, 0, 0.2, 0.5, 1, 2])
    near = (np.angle(poles)[:, None] + offsets)[(poles.imag >= 0) | (not real)]
    points = np.exp(1j * np.r_[np.linspace(0 if real else -np.pi, np.pi, 513), near.ravel()])
    levels = np.zeros((len(pairs), len(points)))
    for level, (z, p) in zip(levels, pairs, strict=True):
        p = np.where(np.abs(1 - np.abs(p)) < 1e-9, 0.99 * p, p)  # on the circle there is no peak
        level += np.log(np.abs(points - z[:, None]) + 1e-12).sum(axis=0)
        level -= np.log(np.abs(points - p[:, None])).sum(axis=0)
    return levels


def _order(levels: Array) -> list[int]:
    """Choose the order in which to run the sections.

    An error made between two sections is in proportion to the peak gain before that point, and
    is amplified by the peak gain after it. If the usual order makes that product large, as it
    does for high orders, take next whichever section keeps it smallest.
    """
    whole, so_far = levels.sum(axis=0), np.cumsum(levels, axis=0)
    left = list(range(len(levels)))
    if np.max(so_far.max(axis=1) + (whole - so_far).max(axis=1)) - whole.max() <= SAFE_SPREAD:
        return left
    order, done = [], np.zeros_like(whole)
    while left:
        trial = done + levels[left]
        spread = trial.max(axis=1) + (whole - trial).max(axis=1)
        order.append(left.pop(int(np.argmin(spread.round(6)))))
        done += levels[order[-1]]
    return order
