"""Block diagrams of filter structures, laid out from their own coefficients.

Each layout takes the sheet, a structure and the point where the input arrives, and returns the
point where the output leaves. In a list of parts, None stands for those that are left out.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from dspcourse._arguments import Array
from dspcourse.scene.sheet import Point, Sheet
from dspcourse.structures.cascade import Cascade
from dspcourse.structures.direct import Direct
from dspcourse.structures.frequency_sampling import FrequencySampling
from dspcourse.structures.lattices import FirLattice, LatticeLadder
from dspcourse.structures.linear_phase import Folded
from dspcourse.structures.parallel import Parallel
from dspcourse.structures.structure import Structure

MAX_ORDER = 6  # drawn in full
ROW = -1.75j  # from one tap of a column to the next
SPAN = 3.1  # from one column to the next
TAP = 2.7  # from one tap of a row to the next
STAGE = 3.5  # the width of a lattice stage
RAILS = -2.2j  # from a lattice's f down to its g


def lay_out(S: Structure) -> Sheet:
    """Place every part of S, between x[n] on the left and y[n] on the right."""
    if not isinstance(S, Structure):
        raise TypeError(
            f"S must be a structure, got {type(S).__name__}; make one with dsp.realize(H, form)"
        )
    sheet = Sheet(S.backward)
    start = 2.2 if S.shift else 0.8
    sheet.text(-0.15, "x[n]", "right")
    if S.shift:
        sheet.delay(0, start, S.shift)
    else:
        sheet.wire(0, start)
    end = _block(sheet, S, start)
    sheet.wire(end, end + 1, arrow=True)
    sheet.text(end + 1.15, "y[n]", "left")
    return sheet


def _block(sheet: Sheet, S: Any, at: Point) -> Point:
    layouts: dict[type, Any] = {
        Direct: _direct,
        Folded: _folded,
        Cascade: _cascade,
        Parallel: _parallel,
        FrequencySampling: _frequency_sampling,
        FirLattice: _fir_lattice,
        LatticeLadder: _lattice_ladder,
    }
    return layouts[type(S)](sheet, S, at)


def _kept(count: int, limit: int, first: int = 3, last: int = 2) -> list[int | None]:
    """Return the numbers of the parts to draw."""
    if count <= max(limit, first + last):
        return list(range(count))
    return [*range(first), None, *range(count - last, count)]


def _weights(c: Array, rows: Sequence[int | None]) -> list[Any]:
    """Return each row's coefficient; for the rows left out, whether any of them has one."""
    hidden = np.delete(c, [k for k in rows if k is not None and k < len(c)]).any()
    return [bool(hidden) if k is None else c[k].item() if k < len(c) else 0 for k in rows]


def _reach(*weights: Sequence[Any]) -> int:
    """Return how many rows it takes to reach the last weight that is not zero."""
    return max((i + 1 for w in weights for i, c in enumerate(w) if c), default=1)


def _line(sheet: Sheet, nodes: Sequence[Point], rows: Sequence[int | None], delays: bool) -> None:
    """Join the nodes in the order given, through delays or not, and by dots past a None."""
    for (start, end), pair in zip(pairwise(nodes), pairwise(rows), strict=False):
        if None in pair:
            sheet.gap(start, end)
        elif delays:
            sheet.delay(start, end)
        else:
            sheet.wire(start, end)


def _sum(sheet: Sheet, nodes: list[Point], rows: Sequence[Any], terms: Any, delays: bool) -> None:
    """Gather `terms[i]` signals at each node, and pass the sum along to the first node."""
    count = _reach(terms)
    for i in range(count):
        if rows[i] is not None and terms[i] + (i < count - 1) > 1:
            sheet.adder(nodes[i])
    _line(sheet, nodes[:count][::-1], rows[:count][::-1], delays)


def _taps(
    sheet: Sheet, sources: Any, sinks: Any, rows: Any, weights: Any, side: Point = 1j
) -> None:
    """Lead each source through its multiplier to its sink."""
    for i, (source, sink, k, c) in enumerate(zip(sources, sinks, rows, weights, strict=True)):
        if k is not None and c:
            sheet.gain(source, sink, c, side)
            if i < _reach(weights) - 1:
                sheet.dot(source)


def _direct(sheet: Sheet, S: Direct, at: Point) -> Point:
    if len(S.a) == 1 and S.form != "transposed":
        return _tapped_line(sheet, S.b, at)
    rows = _kept(max(len(S.b), len(S.a)), MAX_ORDER + 1)
    b, a = _weights(S.b, rows), _weights(np.r_[0, -S.a[1:]], rows)
    has_b, has_a = (np.array(w, bool).astype(int) for w in (b, a))
    depth = np.cumsum([0] + [0.45 if None in pair else 1 for pair in pairwise(rows)])

    def column(x: float) -> list[Point]:
        return [complex(at + x + ROW * d) for d in depth]

    first, second, third = column(0), column(SPAN), column(2 * SPAN)
    has_a[0] = S.form != "transposed"  # the sum that closes the loop also takes the input
    if S.form == "transposed":
        _sum(sheet, second, rows, has_b + has_a, delays=True)
        _line(sheet, first[: _reach(b)], rows, delays=False)
        _taps(sheet, first, second, rows, b)
        if not any(a):
            return second[0]
        _line(sheet, third[: _reach(a)], rows, delays=False)
        _taps(sheet, third, second, rows, a)
        sheet.wire(second[0], third[0])
        sheet.dot(third[0])
        return third[0]
    if S.form == "direct2":
        first, second, third = column(0.4), column(0.4 + SPAN), column(0.4 + 2 * SPAN)
        _sum(sheet, first, rows, has_a, delays=False)
        _sum(sheet, third, rows, has_b, delays=False)
        sheet.wire(at, first[0])
        sheet.wire(first[0], second[0])
        _line(sheet, second, rows, delays=True)
        _taps(sheet, second, first, rows, a)
        _taps(sheet, second, third, rows, b)
        for node, k, left, right in zip(second, rows, a, b, strict=True):
            if k is not None and bool(left) + bool(right) + (node != second[-1]) > 1:
                sheet.dot(node)
        return third[0]
    third, fourth = column(SPAN + 1.5), column(2 * SPAN + 1.5)
    _sum(sheet, second, rows, has_b, delays=False)
    _sum(sheet, third, rows, has_a, delays=False)
    for delays, sums, weights in ((first, second, b), (fourth, third, a)):
        _line(sheet, delays[: _reach(weights)], rows, delays=True)
        _taps(sheet, delays, sums, rows, weights)
    sheet.wire(second[0], third[0])
    sheet.wire(third[0], fourth[0])
    sheet.dot(fourth[0])
    return fourth[0]


def _row(at: Point, rows: Sequence[int | None], pitch: float) -> list[Point]:
    steps = [0.5 if None in pair else 1 for pair in pairwise(rows)]
    return [complex(at + pitch * x) for x in np.cumsum([0, *steps])]


def _gather(sheet: Sheet, sources: list[Point], y: float, rows: Any, weights: Any) -> Point:
    """Lead each source down through its multiplier, and add them from left to right."""
    sinks = [complex(source.real, y) for source in sources]
    _sum(sheet, sinks[::-1], rows[::-1], [bool(c) for c in weights[::-1]], delays=False)
    for source, sink, k, c in zip(sources, sinks, rows, weights, strict=True):
        if k is not None and c:
            sheet.gain(source, sink, c, side=1, where=1 - 1 / abs(sink - source))
    return sinks[-1]


def _tapped_line(sheet: Sheet, taps: Array, at: Point) -> Point:
    rows = _kept(len(taps), MAX_ORDER + 1)
    nodes, weights = _row(at, rows, TAP), _weights(taps, rows)
    _line(sheet, nodes, rows, delays=True)
    for node, k, c in zip(nodes[:-1], rows, weights, strict=False):
        if k is not None and c:
            sheet.dot(node)
    return _gather(sheet, nodes, at.imag - 2, rows, weights)


def _folded(sheet: Sheet, S: Folded, at: Point) -> Point:
    """The delay line runs right along the top and back along the bottom; twins meet between."""
    M, back = len(S.taps), -3j
    if M == 1:
        return _tapped_line(sheet, S.taps, at)
    rows = _kept((M + 1) // 2, MAX_ORDER // 2 + 1, first=2)
    top, weights = _row(at, rows, 3), _weights(S.taps[: (M + 1) // 2], rows)
    paired = len(rows) - M % 2
    sources = [node + 1.2 + back / 2 for node in top[:paired]]
    for i, (start, end) in enumerate(pairwise(top)):
        if None in rows[i : i + 2]:
            sheet.gap(start, end)
            sheet.gap(end + back, start + back)
        else:
            sheet.delay(start, end, where=0.68)
            sheet.delay(end + back, start + back, where=0.32)
    if M % 2:
        sheet.wire(top[-1], top[-1] + back)
        sources.append(top[-1] + 1.2 + back / 2)
        if weights[-1]:
            sheet.dot(top[-1] + back / 2)
            sheet.wire(top[-1] + back / 2, sources[-1])
    else:
        turn = top[-1] + 2.3
        sheet.wire(top[-1], turn)
        sheet.delay(turn, turn + back)
        sheet.wire(turn + back, top[-1] + back)
    for node, twins, k, c in zip(top[:paired], sources, rows, weights, strict=False):
        if k is not None and c:
            sheet.adder(twins)
            sheet.wire(node, twins)
            sheet.gain(node + back, twins, S.sign, side=-1.7 + 0.7j, where=0.4)
            sheet.dot(node)
            if k:
                sheet.dot(node + back)
    end = _gather(sheet, sources, at.imag - 5, rows, weights)
    sheet.wire(end, end + (0 if M % 2 else 1.2))
    return end + (0 if M % 2 else 1.2)


def _cascade(sheet: Sheet, S: Cascade, at: Point) -> Point:
    count = len(S.sections)
    shown = _kept(count, count if S.cost.delays - abs(S.shift) <= MAX_ORDER else 0, 2, 1)
    end = at
    for i, k in enumerate(shown):
        if k is None:
            continue
        if i:
            start = complex(max(p.real for p in sheet.covered) + 1.2, at.imag)
            if shown[i - 1] is None:
                sheet.wire(end, end + 0.6)
                end, start = end + 2, start + 1.6
                sheet.gap(end - 1.4, end)
            corner = start.real - 0.7
            sheet.wire(end, complex(corner, end.imag), complex(corner, at.imag), start)
            end = start
        end = _block(sheet, S.sections[k], end)
    return end


def _parallel(sheet: Sheet, S: Parallel, at: Point) -> Point:
    """One order more is drawn in full, since an FIR filter of order 6 has resonators of 7."""
    count, order = len(S.sections), sum(branch.cost.delays for branch in S.sections)
    shown = _kept(count, count if order <= MAX_ORDER + 1 else 0, 2, 1)
    branches: list[Any] = [k if k is None else S.sections[k] for k in shown]
    if S.direct.any() or not branches:
        taps = S.direct if len(S.direct) else np.zeros(1)
        branches.insert(0, Direct("direct1" if len(taps) > 1 else "transposed", taps, np.ones(1)))
    entries, exits, y = [], [], at.imag
    for branch in branches:
        entries.append(complex(at.real, y))
        if branch is None:
            exits.append(entries[-1])
            y -= 0.9
            continue
        before = len(sheet.covered)
        sheet.wire(entries[-1], entries[-1] + 0.9)
        exits.append(_block(sheet, branch, entries[-1] + 0.9))
        y = min(p.imag for p in sheet.covered[before:]) - 1.3
    right = max(p.real for p in sheet.covered) + 0.9
    sums = [complex(right, end.imag) for end in exits]
    _sum(sheet, sums, branches, [True] * len(branches), delays=False)
    for i, branch in enumerate(branches):
        if branch is not None:
            sheet.wire(exits[i], sums[i])
            if i < len(branches) - 1:
                sheet.dot(entries[i])
    if S.lag and S.direct.any() and S.sections:
        sheet.delay(entries[0], entries[1], S.lag)
        entries, branches = entries[1:], branches[1:]
    _line(sheet, entries, branches, delays=False)
    return sums[0]


def _frequency_sampling(sheet: Sheet, S: FrequencySampling, at: Point) -> Point:
    end, below = at + 3.8, at + ROW
    sheet.adder(end)
    sheet.dot(at)
    sheet.wire(at, end)
    sheet.wire(at, below)
    sheet.delay(below, below + 2, S.length)
    sheet.gain(below + 2, end + ROW, -S.comb, where=0.35)
    sheet.wire(end + ROW, end)
    sheet.wire(end, end + 1.2)
    return _parallel(sheet, S.bank, end + 1.2)


def _cross(sheet: Sheet, source: Point, sink: Point, down: float, up: float) -> None:
    """Draw the two diagonals of a stage, from the nodes at `source` to the adders opposite."""
    sheet.gain(source, sink + RAILS, down, side=2.1j, where=0.25)
    sheet.gain(source + RAILS, sink, up, side=-2.5j, where=0.25)
    sheet.dot(source)
    sheet.dot(source + RAILS)


def _fir_lattice(sheet: Sheet, S: FirLattice, at: Point) -> Point:
    if S.gain != 1:
        sheet.gain(at, at + 1.3, S.gain, where=0.3)
        at += 1.3
    if len(S.reflection):
        sheet.dot(at)
        sheet.wire(at, at + RAILS)
    for m in _kept(len(S.reflection), MAX_ORDER, 2):
        if m is None:
            sheet.gap(at, at + 1.5)
            sheet.gap(at + RAILS, at + RAILS + 1.5)
            at += 1.5
            continue
        node, end, K = at + 1.55, at + STAGE, S.reflection[m].item()
        if K:
            sheet.adder(end)
            sheet.adder(end + RAILS)
            _cross(sheet, node, end, K, K)
        sheet.wire(at, end)
        sheet.delay(at + RAILS, node + RAILS, where=0.6)
        sheet.wire(node + RAILS, end + RAILS)
        at = end
    if len(S.reflection):
        sheet.wire(at + RAILS, at + RAILS + 0.8, arrow=True)
    return at


def _lattice_ladder(sheet: Sheet, S: LatticeLadder, at: Point) -> Point:
    """The stages run from K_N on the left to K_1; g flows back, and is tapped after each."""
    N = len(S.reflection)
    rows = [k if k is None else N - k for k in _kept(N, MAX_ORDER, 2)] + [0]
    widths = [1.5 if m is None else STAGE + 0.3 for m in rows[:-1]]
    joints = [complex(at + x) for x in np.cumsum([0, *widths])]
    for m, (start, end) in zip(rows, pairwise(joints), strict=False):
        if m is None:
            sheet.gap(start, end)
            sheet.gap(end + RAILS, start + RAILS)
            continue
        adders, node, K = start + 0.6, end - 1.3, S.reflection[m - 1].item()
        if K:
            sheet.adder(adders)
            sheet.adder(adders + RAILS)
            _cross(sheet, node, adders, K, -K)
        sheet.wire(start, adders)
        sheet.wire(adders, end)
        sheet.delay(end + RAILS, node + RAILS, where=0.55)
        sheet.wire(node + RAILS, adders + RAILS)
        sheet.wire(adders + RAILS, start + RAILS, arrow=m == N and not S.ladder[N])
    sheet.wire(joints[-1], joints[-1] + RAILS)
    if not S.ladder[1:].any():
        sheet.dot(joints[-1])
        sheet.gain(joints[-1], joints[-1] + 1.4, S.ladder[0].item(), where=0.7)
        return joints[-1] + 1.4
    sources, weights = [joint + RAILS for joint in joints], _weights(S.ladder, rows)
    for source, m, C in list(zip(sources, rows, weights, strict=True))[1:]:
        if m is not None and C:
            sheet.dot(source)
    return _gather(sheet, sources, sources[0].imag - 2.3, rows, weights)
