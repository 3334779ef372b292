"""A digital filter between an ideal sampler and an ideal reconstructor, seen from outside."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, numeric, positive
from dspcourse.fourier.quadrature import Spectrum
from dspcourse.signals.callables import evaluate
from dspcourse.signals.sampling import sampled_spectrum
from dspcourse.systems.rational import Rational
from dspcourse.systems.response import frequency_response
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["effective_response", "processed_spectrum"]


def effective_response(
    H: TransferFunction | ArrayLike | Spectrum, f: ArrayLike, fs: float
) -> Array:
    r"""Return the analog response, at `f` Hz, of a sampler, the filter H and a reconstructor.

    .. math:: H_c(f) = H(e^{j 2\pi f / f_s}) \text{ for } |f| < f_s/2, \quad 0 \text{ elsewhere}

    It holds only for an input with nothing at or above fs/2; see `processed_spectrum` for others.

    Parameters
    ----------
    H : TransferFunction, FIR taps or callable
        A plain function gives the response at an array of frequencies ω from -π to π.

    Examples
    --------
    >>> abs(effective_response([0.5, 0.5], [0, 2000, 6000], fs=8000)).round(4)
    array([1.    , 0.7071, 0.    ])
    """
    f, fs = numeric(f, "f", real=True), positive(fs, "fs")
    inside = np.abs(f) < fs / 2
    omega = 2 * np.pi * f[inside] / fs
    response = np.zeros(f.shape, complex)
    if isinstance(H, TransferFunction) or not callable(H):
        response[inside] = frequency_response(H, omega)
    elif isinstance(H, Rational):
        raise TypeError(
            "H is an AnalogFilter; pass the digital one that sits between the converters"
        )
    else:
        response[inside] = evaluate(H, omega, "H")
    return response[()]


def processed_spectrum(
    Xc: Spectrum,
    H: TransferFunction | ArrayLike | Spectrum,
    f: ArrayLike,
    fs: float,
    fs_out: float | None = None,
    copies: int = 100,
) -> Array:
    r"""Return the spectrum, at `f` Hz, of a signal sampled at `fs`, filtered, and rebuilt.

    .. math:: Y_c(f) = \frac{f_s}{f_o} \, H(e^{j 2\pi f / f_o})
        \sum_k X_c\!\left(\frac{f_s}{f_o} f - k f_s\right) \quad \text{for } |f| < f_o/2

    Aliasing is included. `H` is as for `effective_response`, and `Xc` and `copies` are as for
    `sampled_spectrum`.

    Parameters
    ----------
    fs_out : float, optional
        The reconstructor's rate fo, if it is not `fs`. Twice the rate plays twice as fast.

    Examples
    --------
    >>> def triangle(f):
    ...     return np.maximum(0, 1 - np.abs(f) / 4)
    >>> processed_spectrum(triangle, [1], [0, 2, 4], fs=10, fs_out=20).real.round(3)
    array([0.5  , 0.375, 0.25 ])
    """
    f, fs = numeric(f, "f", real=True), positive(fs, "fs")
    fs_out = fs if fs_out is None else positive(fs_out, "fs_out")
    sampled = sampled_spectrum(Xc, f * fs / fs_out, fs, copies)
    return effective_response(H, f, fs_out) * sampled / fs_out
