"""The FFT, the plain DFT and the block convolutions, beside NumPy and SciPy.

Times are the best of several runs on seeded noise, complex for the transforms. Memory is the peak
that Python and NumPy allocate. The 65,537- and 1,048,573-point lengths are prime. The convolutions
filter 44.1 kHz audio with 513 taps in blocks of 4,096 samples. Rows that compare us with ourselves
show growth. N log N predicts a ratio of 20 for 16 times the points; a million points outgrow the
processor's cache, which slows NumPy alike. A convolution's cost should follow its length, and its
growth is in CPU time, because other programs interrupt a long run more surely than a short one.
The DFT's peer is the whole matrix, which it never builds.
"""

import timeit
from collections.abc import Callable
from functools import partial
from time import process_time

import numpy as np
from scipy import signal

import dspcourse as dsp
from benchmarks.measure import Row, best_time, peak_memory

MINUTE = 60 * 44100


def transforms() -> list[Row]:
    rng, rows, times = np.random.default_rng(0), [], {}
    for N, method in [
        (65536, "dit"),
        (65536, "dif"),
        (44100, "dit"),
        (65537, "dit"),
        (2**20, "dit"),
        (1048573, "dit"),
    ]:
        x, repeats = rng.normal(size=N) + 1j * rng.normal(size=N), 30 if N < 10**5 else 2
        times[N, method] = best_time(partial(dsp.fft, x, method=method), repeats)
        theirs, target = best_time(partial(np.fft.fft, x), repeats), "≤ 10" * (N == 65536)
        rows.append(
            Row(f"`fft`, {N:,} points, {method}", times[N, method], "NumPy", theirs, target)
        )
    for long, short in [(2**20, 65536), (1048573, 65537)]:
        peer = f"ours at {short:,}"
        rows.append(Row(f"`fft`, {long:,} points", times[long, "dit"], peer, times[short, "dit"]))
    for N in (4096, 16384):
        memory = peak_memory(partial(dsp.dft, rng.normal(size=N)))
        rows.append(Row(f"`dft`, {N:,} points", memory, "its matrix", 16e-6 * N**2, unit="MB"))
    return rows


def processor_time(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=process_time, number=1, repeat=3))


def convolutions() -> list[Row]:
    rng, rows = np.random.default_rng(1), []
    x, h = rng.normal(size=10 * MINUTE), rng.normal(size=513)
    peer = {m: best_time(partial(signal.oaconvolve, x[: m * MINUTE], h), 2) for m in (1, 10)}
    for method in (dsp.overlap_add, dsp.overlap_save):
        name = f"`{method.__name__}`"
        work = {m: partial(method, x[: m * MINUTE], h, 4096) for m in (1, 10)}
        time = {m: best_time(job, 2) for m, job in work.items()}
        cpu = {m: processor_time(job) for m, job in work.items()}
        memory = {m: peak_memory(work[m]) for m in (1, 10)}
        rows += [
            Row(f"{name}, 1 minute", time[1], "SciPy `oaconvolve`", peer[1], "≤ 10"),
            Row(f"{name}, 10 minutes", time[10], "SciPy `oaconvolve`", peer[10], "≤ 10"),
            Row(f"{name}, 10 minutes, CPU", cpu[10], "ours at 1 minute", cpu[1], "about 10"),
            Row(f"{name}, 10 minutes", memory[10], "ours at 1 minute", memory[1], "about 10", "MB"),
        ]
    return rows


def run() -> list[Row]:
    return transforms() + convolutions()
