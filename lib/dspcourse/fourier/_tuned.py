"""A fast DTFT, for the spectrum of a whole recording."""

import math

import numpy as np

from dspcourse._arguments import Array
from dspcourse.signals._tuned import batches
from dspcourse.signals.sequence import Signal


def dtft(x: Signal, omega: Array) -> Array:
    """Return the DTFT from 2√N exponentials for each frequency, in place of N.

    With x cut into rows, n = first + m, and exp(-jωn) = exp(-jω first) exp(-jωm).
    """
    m = np.arange(math.isqrt(len(x) - 1) + 1)
    first = np.arange(x.start, x.stop, len(m), dtype=np.int64)
    rows = x[: x.start + len(first) * len(m)].values.reshape(len(first), len(m)).astype(complex)
    X = []
    for w in batches(omega.ravel(), len(m)):
        row_sums = rows @ np.exp(-1j * np.outer(m, w))
        X.append(np.sum(row_sums * np.exp(-1j * np.outer(first, w)), axis=0))
    return np.concatenate(X).reshape(omega.shape)[()]
