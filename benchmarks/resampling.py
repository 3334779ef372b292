"""`dsp.resample` beside `scipy.signal.resample_poly`, on white noise at 44.1 kHz.

Each uses its own default filter: ours keeps 16 lobes a side and is 80 dB down, SciPy's keeps 10
and is about 55 dB down. Times are the best of three runs. Memory is the peak that one call
allocates, its result included. Growth compares ten minutes with ten times one minute; each
branch reads the whole input, so a signal that outgrows the processor's cache costs more a sample.
"""

from functools import partial

import numpy as np
from scipy.signal import resample_poly

import dspcourse as dsp
from benchmarks.measure import Row, best_time, peak_memory

MINUTE = 60 * 44100
RATIOS = {"48 kHz": (160, 147), "8 kHz": (80, 441), "22.05 kHz": (1, 2), "88.2 kHz": (2, 1)}


def run() -> list[Row]:
    long = np.random.default_rng(0).normal(size=10 * MINUTE)
    minute, rows = long[:MINUTE], []
    for rate, (up, down) in RATIOS.items():
        ours = best_time(partial(dsp.resample, minute, up, down), 3)
        theirs = best_time(partial(resample_poly, minute, up, down), 3)
        rows.append(Row(f"resample a minute to {rate}", ours, "SciPy", theirs, "≤ 10"))

    one, ten = (partial(dsp.resample, x, 160, 147) for x in (minute, long))
    what, peer = "resample ten minutes to 48 kHz", "10 × one minute"
    memory, scipy_memory = peak_memory(ten), peak_memory(partial(resample_poly, long, 160, 147))
    return [
        *rows,
        Row(what, best_time(ten, 3), peer, 10 * rows[0].ours, "≤ 3"),
        Row(f"{what}: memory", memory, peer, 10 * peak_memory(one), "≤ 1.1", "MB"),
        Row(f"{what}: memory", memory, "SciPy", scipy_memory, unit="MB"),
    ]
