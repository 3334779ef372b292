"""Find the zeros of a sum of sampled modes, without putting it over one denominator.

The coefficients of that numerator would lose a narrow filter to rounding. The modes are written
instead as a recursion x[n+1] = A x[n], h[n] = C x[n], from x[0] = B. Then H(z)/z is
C (zI - A)⁻¹ B, and its zeros are eigenvalues, which can be found accurately.
"""

import math

import numpy as np

from dspcourse._arguments import Array

TOLERANCE = 1e-6  # of the peak gain
MAX_MODES = 100


def zeros_of_sum(r: Array, poles: Array, m: Array, starts_at_zero: bool) -> tuple[Array, float]:
    """Return the zeros and gain of H(z)/z, where h[n] samples the terms r/(s - p)^m at t = n."""
    if len(poles) <= MAX_MODES and 0 < np.abs(r).max() < math.inf:
        A, B, C = _recursion(r, poles, m)
        for negligible in (1e-15, 1e-13, 1e-11, 1e-17):  # nearly always the first will do
            zeros = _zeros(A, B, C, starts_at_zero, negligible)
            gain, error = _fit_gain(A, B, C, zeros, poles)
            if error <= TOLERANCE:
                return zeros, gain
    raise ValueError(
        f"the {len(poles)} sampled modes of Ha cancel one another beyond what floating "
        "point can follow; lower the order, check that fs is in Hz and well above the band, "
        "or use dsp.bilinear, which works at any order"
    )


def _recursion(r: Array, poles: Array, m: Array) -> tuple[Array, Array, Array]:
    """Return real A, B and C, with one block for each real pole or conjugate pair."""
    whole, inputs, outputs = np.zeros((0, 0)), [], []
    for p in poles[(m == 1) & (poles.imag >= 0)]:
        residues = r[poles == p]
        k = np.arange(len(residues))
        # A repeated pole's states are e^(pt) (rate t)^k / k!, which keeps them of like size.
        rate = min(1, abs(p.real) or abs(p) or np.abs(poles).max() or 1)
        A = np.exp(p) * sum(np.eye(len(k), k=-i) * rate**i / math.factorial(i) for i in k.tolist())
        B, C = 1.0 * (k == 0), residues / rate**k
        if p.imag:  # carry real and imaginary parts; the conjugate pole doubles the real one
            A = np.block([[A.real, -A.imag], [A.imag, A.real]])
            B, C = np.append(B, 0 * B), 2 * np.append(C.real, -C.imag)
        whole = np.pad(whole, (0, len(B)))
        whole[-len(B) :, -len(B) :] = np.real(A)
        inputs.append(B)
        outputs.append(C.real)
    return whole, np.concatenate(inputs), np.concatenate(outputs)


def _zeros(A: Array, B: Array, C: Array, starts_at_zero: bool, negligible: float) -> Array:
    """Return each z at which some input gives no output: the eigenvalues of A - BC/D."""
    A, C = A.copy(), C / np.abs(C).max()
    # Rotate the states until the input drives only the first, that one the second, and so on.
    for i in range(len(A)):
        Q = np.linalg.qr((A[i:, i - 1] if i else B)[:, np.newaxis], mode="complete")[0]
        A[i:], C[i:] = Q.T @ A[i:], C[i:] @ Q
        A[:, i:] = A[:, i:] @ Q
    # The first state that reaches the output acts as the input; those before it only delay.
    # If h[0] = 0 that is not state 0, whatever rounding has left in C[0].
    i = next((i for i in range(starts_at_zero, len(A)) if abs(C[i]) > negligible), len(A) - 1)
    A = np.triu(A, -1)
    return np.linalg.eigvals(A[i + 1 :, i + 1 :] - np.outer(A[i + 1 :, i], C[i + 1 :] / C[i])) + 0j


def _fit_gain(A: Array, B: Array, C: Array, zeros: Array, poles: Array) -> tuple[float, float]:
    """Scale the product of the roots to the sum of the modes, and say how far they still differ."""
    # Compare beside each pole. A mode that does not fade is viewed from beyond every pole, and
    # the irrational turn keeps a probe off the other poles when their parts are round numbers.
    beyond = poles.real.max() + min(1, np.abs(poles).max() or 1)
    angles = poles.imag + np.minimum(np.abs(poles.real), 1) / math.e
    z = np.exp(np.where(poles.real < 0, 0, beyond) + 1j * angles)
    parts = np.array([C * np.linalg.solve(point * np.eye(len(B)) - A, B) for point in z])
    wanted = parts.sum(axis=1)
    with np.errstate(all="ignore"):
        above, below = (np.log(z[:, np.newaxis] - r).sum(axis=1) for r in (zeros, np.exp(poles)))
        peak = np.argmax(np.abs(wanted))
        gain = (wanted[peak] * np.exp(below - above)[peak]).real
        rounding = np.finfo(float).eps * np.abs(parts).sum(axis=1)
        error = np.max(np.abs(gain * np.exp(above - below) - wanted) + rounding) / abs(wanted[peak])
    return float(gain), float(error)
