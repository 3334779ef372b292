"""Notice when rounding errors have built up in a recursion."""

import warnings

import numpy as np

from dspcourse._arguments import Array

EPS = float(np.finfo(float).eps)
TOLERANCE = 1e-6  # of the largest value: a result that may be further off brings a warning


def sensitivity(a: Array) -> float:
    """Estimate the fraction by which rounding changes 1/A at the worst frequency."""
    if np.abs(a[1:]).sum() <= abs(a[0]):  # too little feedback for anything to cancel
        return EPS
    size = max(4096, 1 << len(a).bit_length())
    offset = np.exp(-2j * np.pi * 0.382 * np.arange(len(a)) / size)  # to miss a pole on the circle
    A = np.abs(np.fft.fft(a * offset, size)) / np.abs(a).sum()
    return EPS / max(A.min(), EPS)


def check_recursion(a: Array, y: Array) -> None:
    """Warn if rounding has spoiled y, the output of a recursion with the denominator a.

    Each step rounds terms of the size a[k] y[n - k], and that error goes through 1/A as an input.
    So such errors, with random signs, are run through the recursion to see what they grow to.
    """
    N = len(a) - 1
    if N < 2 or sensitivity(a) < TOLERANCE / 100 or not y.any():
        return
    whole = np.r_[a / a[0], y]
    if np.all((whole == whole.round()) & (np.abs(whole) < 2**52 / np.abs(a / a[0]).sum())):
        return  # whole numbers are not rounded
    noise = np.random.default_rng(0).normal(0, EPS / 4 * np.linalg.norm(a / a[0]), len(y))
    e, feedback = np.r_[np.zeros(N), noise * y / np.abs(y).max()] + 0j, a[:0:-1] / a[0] + 0j
    with np.errstate(all="ignore"):
        for n in range(len(y)):
            e[N + n] -= feedback.dot(e[n : N + n])
    error = np.nan_to_num(np.abs(e).max(), nan=1)
    if error > TOLERANCE:
        warnings.warn(
            f"rounding errors have grown to about {min(error, 1):.0e} of the output, because "
            "the poles of this recursion lie close together; dsp.TransferFunction(b, a).filter(x) "
            "runs it accurately, in second-order sections",
            RuntimeWarning,
            stacklevel=3,
        )
