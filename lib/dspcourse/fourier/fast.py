"""The fast Fourier transform, at every length.

Each stage does all its butterflies at once, on a table of L rows and M columns with L M = N.
It starts as one row, the signal, and ends as one column, the spectrum. A stage of radix r cuts
the table into r parts side by side, combines them, and stacks the r results. In between:

- in time ("dit"), column m is the L-point DFT of x[m::M];
- in frequency ("dif"), row l is the sequence whose M-point DFT is X[l::L].

Stacking does the sorting for which an in-place FFT needs bit reversal.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, option
from dspcourse.fourier.discrete import power_of_two, transform_length, twiddles
from dspcourse.signals.rearranging import periodic_extension
from dspcourse.signals.sequence import as_signal

__all__ = ["fft", "fft_cost", "fft_stages", "ifft"]

METHODS = ("dit", "dif")
MAX_POINTS = 2**24
LARGEST_DIRECT_PRIME = 61


def fft(x: ArrayLike, n: int | None = None, method: str = "dit") -> Array:
    r"""Return the N-point DFT, the same values as `dft`, in about N log N operations.

    With G and H the DFTs of the even and the odd samples, one butterfly gives two bins:

    .. math:: X[k] = G[k] + W_N^k H[k], \qquad X[k + N/2] = G[k] - W_N^k H[k]

    N is len(x) by default and at most 2**24; a larger `n` pads with zeros. `method` is "dit" or
    "dif": decimation in time or in frequency. Any N works: there is one stage for each prime
    factor, and a prime above 61 goes through Bluestein's convolution.

    Examples
    --------
    >>> np.abs(fft([1, 1, 1, 0, 0, 0])).round(3)
    array([3., 2., 0., 1., 0., 2.])
    """
    x, method = _one_period(x, n), option(method, "method", METHODS)
    N = len(x)
    if method == "dif" or N.bit_count() > 1:  # not the radix-2 FFT in time
        return _mixed_radix(x, method)
    X = x.reshape(1, N)  # with L rows, column m holds the L-point DFT of x[m :: N // L]
    while (L := len(X)) < N:  # each stage joins pairs of L-point DFTs into 2L-point DFTs
        G, H = np.hsplit(X, 2)  # the DFTs of the even and of the odd samples
        W = np.exp(-2j * np.pi * np.arange(L) / (2 * L))  # the twiddle factors
        WH = W[:, None] * H
        X = np.vstack([G + WH, G - WH])  # all the butterflies of this stage
    return X.ravel()


def ifft(X: ArrayLike) -> Array:
    r"""Return the inverse DFT, the same complex array as `idft`, by a forward FFT.

    .. math:: x[n] = \frac{1}{N} \left( \sum_k X^*[k] \, W_N^{kn} \right)^*

    Examples
    --------
    >>> ifft(fft([3, 1, 4])).real.round(9)
    array([3., 1., 4.])
    """
    X = as_signal(X, "X")
    return fft(X.conj()).conj() / len(X)


def _one_period(x: ArrayLike, n: int | None) -> Array:
    """Return the N samples to transform, as complex numbers: x at its times modulo N."""
    x = as_signal(x, "x")
    N = transform_length(n, x=x)
    check_size(N, f"an FFT of n={N} points", MAX_POINTS)
    return (x if x.start == 0 and len(x) == N else periodic_extension(x, N)).values.astype(complex)


def _mixed_radix(x: Array, method: str = "dit") -> Array:
    """Return the DFT along the last axis, of any length: the table after the last stage."""
    return deque(_tables(x, method), maxlen=1).pop().reshape(x.shape)


def _tables(x: Array, method: str) -> Iterator[Array]:
    """Yield the table before the first stage and after each."""
    W, table = twiddles(x.shape[-1]), x[..., None, :]
    yield table
    for radix in prime_factors(x.shape[-1]):
        table = _butterflies(table, W, method) if radix == 2 else _stage(table, W, method, radix)
        yield table


def _butterflies(table: Array, W: Array, method: str) -> Array:
    """Do one stage of radix 2. `W` holds the powers of W_N, so W[::d] holds those of W_(N/d)."""
    a, b = np.split(table, 2, axis=-1)
    L, M = a.shape[-2:]
    if method == "dif":
        return np.concatenate([a + b, (a - b) * W[::L][:M]], axis=-2)
    b = b * W[::M][:L, None]
    return np.concatenate([a + b, a - b], axis=-2)


def _stage(table: Array, W: Array, method: str, radix: int) -> Array:
    """Do one stage of any prime radix: small DFTs across the parts, and twiddle factors."""
    *batch, L, M = table.shape
    M //= radix
    parts = np.moveaxis(table.reshape(*batch, L, radix, M), -2, 0)
    q = np.arange(radix).reshape(-1, *[1] * (parts.ndim - 1))
    if method == "dit":
        parts = _prime_dft(parts * W[q * M * np.arange(L)[:, None]])
    else:
        parts = _prime_dft(parts) * W[q * L * np.arange(M)]
    return np.moveaxis(parts, 0, -3).reshape(*batch, radix * L, M)


def _prime_dft(x: Array) -> Array:
    """Return the DFT along the first axis, whose length does not factor."""
    N = len(x)
    if N > LARGEST_DIRECT_PRIME:
        return _bluestein(x.reshape(N, -1).T).T.reshape(x.shape)
    n = np.arange(N)
    return np.tensordot(twiddles(N)[np.outer(n, n) % N], x, axes=1)


def _bluestein(x: Array) -> Array:
    """Return each row's DFT as a convolution with a chirp, by kn = (k² + n² - (k - n)²) / 2."""
    N = x.shape[-1]
    n, size = np.arange(N, dtype=np.int64), power_of_two(2 * N - 1)
    chirp = np.exp(-1j * np.pi / N * (n**2 % (2 * N)))  # reduced first, to keep every digit
    padded, kernel = np.zeros((len(x), size), complex), np.zeros(size, complex)
    padded[:, :N] = x * chirp
    kernel[n] = kernel[-n] = chirp.conj()
    product = _mixed_radix(padded) * _mixed_radix(kernel)
    return chirp * _mixed_radix(product.conj())[:, :N].conj() / size  # the inverse, as in ifft


def prime_factors(N: int) -> list[int]:
    """Return the primes whose product is N, smallest first."""
    factors, p = [], 2
    while p * p <= N:
        if N % p:
            p += 1
        else:
            factors.append(p)
            N //= p
    return [*factors, N] if N > 1 else factors


def fft_stages(x: ArrayLike, method: str = "dit") -> Array:
    r"""Return the values that `fft` holds before its first stage and after each, a row for each.

    They are in the order of the textbook's in-place flow graph. For a power of two, "dit" starts
    from x in bit-reversed order, and row s is DFTs of :math:`L = 2^s` points side by side. Each
    butterfly joins the places i and i + L/2, where k = i mod L is below L/2:

    .. math::
        v_s[i] = v_{s-1}[i] + W_L^k \, v_{s-1}[i + L/2], \qquad
        v_s[i + L/2] = v_{s-1}[i] - W_L^k \, v_{s-1}[i + L/2]

    "dif" is the mirror image: it starts from x as it is and ends with X in bit-reversed order.
    Any other length has a stage for each prime factor.

    Examples
    --------
    >>> fft_stages([1, 2, 3, 4]).real.round(9)
    array([[ 1.,  3.,  2.,  4.],
           [ 4., -2.,  6., -2.],
           [10., -2., -2., -2.]])
    """
    x, method = as_signal(x, "x"), option(method, "method", METHODS)
    radices = prime_factors(len(x))
    check_size(len(x) * (len(radices) + 1), "the stages of x")
    return np.array(
        [
            table.T[_digit_reversed(radices[s:][::-1])].ravel()
            if method == "dit"
            else table[_digit_reversed(radices[:s])].ravel()
            for s, table in enumerate(_tables(_one_period(x, None), method))
        ]
    )


def _digit_reversed(radices: list[int]) -> Array:
    """Count with the first radix's digit changing slowest: [2, 2] gives 0, 2, 1, 3."""
    order = np.zeros(1, int)
    for radix in radices:
        order = np.add.outer(order, len(order) * np.arange(radix)).ravel()
    return order


def fft_cost(n: int, bluestein: bool = True) -> int:
    r"""Count the complex multiplications in `fft` of N = `n` points, those by 1 included.

    .. math:: \sum_{p} \begin{cases} N/2 & p = 2 \\ N + (N/p) \, C(p) & p > 2 \end{cases}

    The sum runs over the prime factors of N. A p-point DFT costs C(p) = p² as written, or, for
    p above 61, Bluestein's three FFTs of P ≥ 2p - 1 points and 2p + P products more.

    Parameters
    ----------
    bluestein : bool
        False counts p² for every odd prime, as a plain mixed-radix FFT would spend.

    Examples
    --------
    >>> fft_cost(1024), fft_cost(1009), fft_cost(1009, bluestein=False)
    (5120, 38867, 1019090)
    """
    N = integer(n, "n")

    def small_dft(p: int) -> int:
        if p <= LARGEST_DIRECT_PRIME or not bluestein:
            return p * p
        size = power_of_two(2 * p - 1)
        return 3 * (size // 2) * (size.bit_length() - 1) + 2 * p + size

    return sum(N // 2 if p == 2 else N + N // p * small_dft(p) for p in prime_factors(N))
