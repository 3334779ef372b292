"""What long signals need: a fast convolution, and batches that keep memory small."""

import numpy as np

from dspcourse._arguments import Array

FEW_COPIES = 32  # adding this many copies of a signal costs less than its FFTs, however long it is
FEW_PRODUCTS = 10**7  # about 10 ms of the direct sum
BATCH = 2**16  # values worked on at once


def fft_is_faster(x: Array, h: Array) -> bool:
    """Tell whether adding a copy of `h` for each nonzero sample of `x` would be slow."""
    copies = int(np.count_nonzero(x))
    return copies > FEW_COPIES and copies * len(h) > FEW_PRODUCTS


def convolve(x: Array, h: Array) -> Array:
    """Convolve by multiplying DFTs that are long enough for nothing to wrap round."""
    length = len(x) + len(h) - 1
    power_of_two = 1 << (length - 1).bit_length()
    sizes = [power_of_two * eighths // 8 for eighths in (5, 6, 8)]  # lengths with a quick FFT
    N = next(size for size in sizes if size >= length)
    if np.iscomplexobj(x) or np.iscomplexobj(h):
        return np.fft.ifft(np.fft.fft(h, N) * np.fft.fft(x, N))[:length]
    return np.fft.irfft(np.fft.rfft(h, N) * np.fft.rfft(x, N), N)[:length]


def batches(items: Array, size: int) -> list[Array]:
    """Split `items`, each of which needs `size` values of memory, into one or more batches."""
    count = max(1, BATCH // size)
    return [items[i : i + count] for i in range(0, max(1, len(items)), count)]
