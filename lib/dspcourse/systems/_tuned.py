"""SciPy's compiled recursions, for a long signal. Without SciPy, the Python loop does the work."""

from importlib.util import find_spec

import numpy as np

from dspcourse._arguments import Array
from dspcourse.systems.polynomials import check_work, stride, trim
from dspcourse.systems.roots import LONG


def is_faster(products: int) -> bool:
    """Tell whether the work is large enough to give to SciPy, and SciPy is there to do it."""
    try:
        return products > 10**4 and find_spec("scipy") is not None
    except ImportError:  # an import hook refuses it
        return False


def run(stages: list[tuple[Array, Array]], sos: Array, x: Array) -> Array:
    """Run x through each (b, a), and then through the sections."""
    from scipy import signal

    for b, a in stages:
        if len(b) > 256 and len(b) * len(x) > 10**9:
            x, b = signal.oaconvolve(x, b[: len(x)])[: len(x)], np.ones(1)
        if len(a) <= LONG:
            x = signal.lfilter(b, a, x)
            continue
        a = trim(a[: len(x)])
        D = stride(a)  # an echo every D samples is D short recursions, side by side
        check_work(len(a[::D]) * len(x), f"running {len(x):,} samples through {len(a) - 1:,} poles")
        rows = np.pad(signal.lfilter(b, 1, x), (0, -len(x) % D)).reshape(-1, D)
        x = signal.lfilter([1], a[::D], rows, axis=0).ravel()[: len(x)]
    return signal.sosfilt(sos, x) if len(sos) else x
