"""What a filter does to each frequency: gain, phase and the two delays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, numeric, positive, radians
from dspcourse.systems.conditioning import well_conditioned
from dspcourse.systems.evaluation import divisor, leading_ratio, quotient
from dspcourse.systems.polynomials import EPS, horner, trim
from dspcourse.systems.rational import Rational
from dspcourse.systems.roots import SAME, find_roots
from dspcourse.systems.transfer_function import as_system

__all__ = ["frequency_response", "group_delay", "phase_delay", "phase_response"]

MAX_FACTORED = 256  # the phase of a longer factor is followed on a grid, not found from roots


def frequency_response(H: Rational | ArrayLike, omega: ArrayLike, fs: float | None = None) -> Any:
    r"""Return the complex gain at each frequency.

    .. math:: H(e^{j\omega}) = \frac{\sum_m b_m e^{-j\omega m}}{\sum_k a_k e^{-j\omega k}},
        \qquad \text{or} \quad H_a(j\Omega)

    Parameters
    ----------
    H : TransferFunction, AnalogFilter or FIR taps
    omega : array_like
        Frequencies in rad/sample, or rad/s for an analog filter. Given `fs`, both are in Hz.

    Examples
    --------
    >>> np.abs(frequency_response([0.5, 0.5], [0, 2000, 4000], fs=8000)).round(4)
    array([1.    , 0.7071, 0.    ])
    """
    H, omega = _arguments(H, omega, fs)
    if H.variable == "s":
        return H(1j * omega)
    v = np.exp(-1j * omega.ravel())  # 1/z, on the unit circle
    B = (horner(b[::-1], v) for b in H.top)  # Σ b[m] v^m, for each factor of the numerator
    A = (divisor(a[::-1], v) for a in H.bottom)  # Σ a[k] v^k, for each of the denominator
    response = quotient(B, A)
    pole = ~np.isfinite(response)
    response[~pole] *= v[~pole] ** H.delay
    if pole.any():
        response[pole] = H(1 / v[pole])  # with more digits; at a pole, the limit
    return response.reshape(omega.shape)[()]


def phase_response(H: Rational | ArrayLike, omega: ArrayLike, fs: float | None = None) -> Any:
    r"""Return the unwrapped phase in radians, however few the frequencies asked for.

    .. math:: H(e^{j\omega}) = |H(e^{j\omega})| \, e^{j\theta(\omega)}

    It starts in (-pi, pi] just above frequency 0 and is continuous, except that it gains pi
    wherever a zero on the unit circle has turned the sign of the response. The arguments are
    those of `frequency_response`.

    Examples
    --------
    >>> phase_response([0, 0, 0, 0, 0, 1], [1, 3])
    array([ -5., -15.])
    """
    H, omega = _arguments(H, omega, fs)
    H = _with_clear_phase(H)
    w = np.r_[0, np.abs(omega.ravel()) if H.is_real else omega.ravel()]
    theta = -H.delay * w
    for sign, c in _signed_factors(H):  # the numerator's phases add, the denominator's subtract
        theta += sign * (_digital_phase if H.variable == "z" else _analog_phase)(c, w)
    theta, w = _starting_phase(H) + theta[1:] - theta[0], w[1:]
    with np.errstate(invalid="ignore"):
        amplitude = (frequency_response(H, w) * np.exp(-1j * theta)).real
    theta += np.pi * ((amplitude < 0) & (w != 0))  # a change of sign is a jump of π
    if H.is_real:
        theta[omega.ravel() < 0] *= -1  # θ(-ω) = -θ(ω)
    return theta.reshape(omega.shape)[()]


def phase_delay(H: Rational | ArrayLike, omega: ArrayLike, fs: float | None = None) -> Any:
    r"""Return how late a steady sinusoid comes out: in samples, or seconds if H is analog.

    .. math:: \tau_p(\omega) = -\frac{\theta(\omega)}{\omega}

    At frequency 0 this is the limit from above, which is infinite unless the phase starts at 0.
    The arguments are those of `frequency_response`.

    Examples
    --------
    >>> phase_delay([1, 2, 1], [0, 1, 2])
    array([1., 1., 1.])
    """
    H, w = _arguments(H, omega, fs)
    theta = phase_response(H, w)
    start = _starting_phase(_with_clear_phase(H))
    limit = group_delay(H, 0) if abs(start) < SAME else -np.sign(start) * np.inf
    return np.where(w == 0, limit, -theta / np.where(w == 0, 1, w))[()]


def group_delay(H: Rational | ArrayLike, omega: ArrayLike, fs: float | None = None) -> Any:
    r"""Return how late an envelope comes out: in samples, or seconds if H is analog.

    .. math:: \tau_g(\omega) = -\frac{d\theta}{d\omega} = D_b - D_a, \qquad
        D_c = \mathrm{Re} \frac{\sum_k k \, c_k e^{-j\omega k}}{\sum_k c_k e^{-j\omega k}}

    A zero on the unit circle adds half a sample at every frequency, its own included: its jump
    of pi is a change of sign, not a delay. The arguments are those of `frequency_response`.

    Examples
    --------
    >>> group_delay([1, 1, 1, 1], [0, np.pi / 2, np.pi])
    array([1.5, 1.5, 1.5])
    """
    H, omega = _arguments(H, omega, fs)
    require_nonzero(H)
    w, tau = omega.ravel(), np.full(omega.size, float(H.delay))
    for sign, c in _signed_factors(H):  # the numerator's delays add, the denominator's subtract
        if H.variable == "s":  # each root r adds Re r / |jΩ - r|²
            r = _off_axis(c)
            D = (r.real / np.abs(1j * w - r) ** 2).sum(axis=0)
        elif _is_own_mirror(c):  # linear phase
            D = np.full(len(w), (len(c) - 1) / 2)
        else:
            k, v = np.arange(len(c)), np.exp(-1j * w)
            ramp, C = horner((k * c)[::-1], v), horner(c[::-1], v)  # Σ k c[k] v^k and Σ c[k] v^k
            lost = _lost_in_rounding(c, ramp, C)  # beside a root, the formula is 0/0
            D = (ramp / np.where(lost, 1, C)).real
            if lost.any():
                D[lost] = _delay_beside_roots(c, w[lost])
        tau += sign * D
    return tau.reshape(omega.shape)[()]


def _lost_in_rounding(c: Array, ramp: Array, C: Array) -> Array:
    """Tell where the rounding error of ramp / C would show."""
    allowed = 1e-8 if len(c) - 1 <= MAX_FACTORED else 1e-3
    C, ramp = np.abs(C) / np.abs(c).sum(), np.abs(ramp) / np.abs(c).sum()
    return ~(EPS * (len(c) * C + ramp) < allowed * C**2)


def _delay_beside_roots(c: Array, w: Array) -> Array:
    """Add up the delay of each root. With too many roots to find, average the two sides of w."""
    N = len(c) - 1
    if N > MAX_FACTORED:
        v = np.exp(-1j * (w + np.c_[[-0.01, 0.01]] / N))
        return (horner((np.arange(N + 1) * c)[::-1], v) / horner(c[::-1], v)).real.mean(axis=0)
    roots = find_roots(c)
    off = roots[np.abs(np.abs(roots) - 1) > SAME, None] * np.exp(-1j * w)
    return (N - len(off)) / 2 - (off / (1 - off)).real.sum(axis=0)  # on the circle: half a sample


def _arguments(H: Rational | ArrayLike, omega: ArrayLike, fs: Any) -> tuple[Rational, Array]:
    H = as_system(H)
    H._warn_if_merged()
    if H.variable == "s" and fs is not None:
        positive(fs, "fs")
        return H, 2 * np.pi * numeric(omega, "omega", real=True)
    return H, np.asarray(radians(omega, fs, "omega"))


def require_nonzero(H: Rational) -> None:
    """Refuse the system that has no phase."""
    if not H.gain:
        raise ValueError("H is zero at every frequency, so it has no phase; check its numerator")


def _with_clear_phase(H: Rational) -> Rational:
    """Factor a numerator whose phase would be lost in rounding where its gain is low."""
    require_nonzero(H)
    top = [
        f for c in H.top for f in ([c] if _is_own_mirror(c) else well_conditioned(c, H.variable))
    ]
    return H if len(top) == len(H.top) else H.from_factors(top, H.bottom, H.delay)


def _signed_factors(H: Rational) -> list[tuple[int, Array]]:
    signed = [(1, trim(c)) for c in H.top] + [(-1, trim(c)) for c in H.bottom]
    return [(sign, c) for sign, c in signed if len(c) > 1]


def _starting_phase(H: Rational) -> float:
    """Return the phase just above frequency 0."""
    order, value = leading_ratio(H.top, H.bottom, 1 if H.variable == "z" else 0)
    phase = float(np.angle(value * 1j**order))
    return np.pi if phase < SAME - np.pi else phase


def _is_own_mirror(c: Array) -> bool:
    """Whether c, reversed and conjugated, is a multiple of c: then its phase is a straight line."""
    mirror = c[::-1].conj()
    i = np.argmax(np.abs(c))
    turn = np.exp(1j * np.angle(mirror[i] / c[i]))
    return bool(np.abs(mirror - turn * c).max() <= 1e-13 * abs(c[i]))


def _digital_phase(c: Array, w: Array) -> Array:
    """Return the phase of one factor, up to a constant and without its jumps of pi."""
    N = len(c) - 1
    if _is_own_mirror(c):
        return -w * N / 2
    if N > MAX_FACTORED:  # twice the phase has no jumps; follow it on a fine grid
        size = 2 ** int(np.ceil(np.log2(min(64 * N, 2**23))))
        grid = 2 * np.pi * (np.arange(size) + 0.5) / size
        spectrum = np.fft.fft(c * np.exp(-1j * grid[0] * np.arange(N + 1)), size)
        followed = np.unwrap(np.angle(np.r_[spectrum[-1], spectrum, spectrum[0]]), period=np.pi)
        turns, within = np.divmod(w, 2 * np.pi)
        guess = np.interp(within, np.r_[-grid[0], grid, 2 * np.pi + grid[0]], followed)
        guess += turns * (followed[-1] - followed[1])
        value = horner(c[::-1], np.exp(-1j * w))
        clear = np.abs(value) > 1e-10 * np.abs(c).sum()
        return guess + clear * np.angle((value * np.exp(-1j * guess)) ** 2) / 2
    phase = np.zeros(len(w))
    for r in find_roots(c):  # in each form the angle stays within a half turn
        if abs(abs(r) - 1) <= SAME:
            phase -= w / 2
        elif abs(r) < 1:
            phase += np.angle(1 - r * np.exp(-1j * w))
        else:
            phase += np.angle(1 - np.exp(1j * w) / r) - w
    return phase


def _off_axis(c: Array) -> Array:
    roots = find_roots(c)
    return roots[np.abs(roots.real) > SAME * np.abs(roots), None]


def _analog_phase(c: Array, w: Array) -> Array:
    roots = _off_axis(c)
    return np.arctan((roots.imag - w) / roots.real).sum(axis=0)
