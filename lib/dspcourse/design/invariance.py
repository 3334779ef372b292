"""From s to z by sampling a response: impulse invariance and step invariance."""

from __future__ import annotations

import math

import numpy as np

from dspcourse._arguments import positive
from dspcourse.design.modal import zeros_of_sum
from dspcourse.design.substitution import substituted_roots
from dspcourse.systems.analog_filter import AnalogFilter
from dspcourse.systems.expansion import PartialFractions, expand
from dspcourse.systems.laplace import as_analog
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["impulse_invariance", "step_invariance"]


def impulse_invariance(Ha: AnalogFilter, fs: float) -> TransferFunction:
    r"""Return the digital filter whose impulse response is a causal analog one's, sampled.

    .. math:: h[n] = T \, h_a(nT), \qquad
        \frac{r}{s - p} \;\to\; \frac{T r}{1 - e^{pT} z^{-1}}

    The factor T = 1/fs keeps the passband's gain; multiply by `fs` for h[n] = ha(nT). If ha
    jumps at t = 0, h[0] takes the value after the jump. Poles may be repeated. The frequency
    response aliases, so Ha must fall away at high frequencies.

    Examples
    --------
    >>> impulse_invariance(AnalogFilter([1], [1, 1]), fs=10)
    <TransferFunction: b ≈ [0.1], a ≈ [1, -0.9048]>
    """
    Ha, fs = _without_impulse(Ha, "impulse"), positive(fs, "fs")
    if Ha.gain == 0:
        return TransferFunction(0)
    # 1. Expand Ha(s/T), whose impulse response is T ha(tT). A term r/(s - p) is now Tr/(s - pT).
    terms = _expanded(_per_sample(Ha, fs))
    Tr, pT = terms.residues, terms.poles
    # 2. Sample at t = n. The term gives Tr (e^pT)^n, whose z-transform is Tr z/(z - e^pT).
    poles = np.exp(pT)
    # 3. Add the terms up. The sum has those poles, a zero at z = 0, and new zeros.
    starts_at_zero = len(Ha.poles) - len(Ha.zeros) > 1  # then ha(0) is exactly 0
    zeros, gain = zeros_of_sum(Tr, pT, terms.powers, starts_at_zero)
    return TransferFunction.from_zpk(np.append(zeros, 0), poles, gain)


def step_invariance(Ha: AnalogFilter, fs: float) -> TransferFunction:
    r"""Return the digital filter whose step response is a causal analog one's, sampled.

    .. math:: H(z) = (1 - z^{-1}) \, \mathcal{Z} \left\{ \mathcal{L}^{-1}
        \left\{ \frac{H_a(s)}{s} \right\} \text{ at } t = nT \right\}

    It is exact for an input that a zero-order hold has made.

    Examples
    --------
    >>> step_invariance(AnalogFilter([1], [1, 1]), fs=10)
    <TransferFunction: b ≈ [0, 0.09516], a ≈ [1, -0.9048]>
    """
    Ha, fs = _without_impulse(Ha, "step"), positive(fs, "fs")
    if Ha.gain == 0:
        return TransferFunction(0)
    # Sample the step response, Ha(s)/s, as `impulse_invariance` samples the impulse response.
    terms = _expanded(_per_sample(Ha, fs) * AnalogFilter([1], [1, 0]))
    poles, starts_at_zero = np.exp(terms.poles), len(Ha.poles) > len(Ha.zeros)
    zeros, gain = zeros_of_sum(terms.residues, terms.poles, terms.powers, starts_at_zero)
    # The factor 1 - 1/z cancels the zero at z = 0 and the step's own pole at z = 1.
    return TransferFunction.from_zpk(zeros, np.delete(poles, np.argmin(np.abs(poles - 1))), gain)


def _per_sample(Ha: AnalogFilter, fs: float) -> AnalogFilter:
    """Count time in samples: Ha(s/T) has the impulse response T ha(tT)."""
    return AnalogFilter.from_zpk(*substituted_roots(Ha, [fs, 0], [0, 1]))


def _expanded(Ha: AnalogFilter) -> PartialFractions:
    """Return the partial fractions of Ha, if its modes can be sampled at t = n."""
    if Ha.poles.real.max(initial=0) > math.log(1e100):
        raise ValueError("Ha grows more than 1e100 times in one sample; raise fs, which is in Hz")
    return expand(Ha)


def _without_impulse(Ha: AnalogFilter, response: str) -> AnalogFilter:
    """Return Ha if it is real, and its "impulse" or "step" response holds no impulse."""
    if not as_analog(Ha).is_real:
        raise ValueError("Ha must have real coefficients; give each complex root its conjugate")
    if Ha.gain and response == "impulse" and len(Ha.zeros) >= len(Ha.poles):
        raise ValueError(
            "Ha has no more poles than zeros, so its gain does not fall to 0 at high frequencies "
            "(a highpass, a bandstop, or a chebyshev2 or elliptic filter of even order). Its "
            "impulse response holds an impulse, which cannot be sampled, and the aliases would "
            "never end; use dsp.bilinear"
        )
    if Ha.gain and len(Ha.zeros) > len(Ha.poles):
        raise ValueError(
            f"Ha has {len(Ha.zeros)} zeros and only {len(Ha.poles)} poles, so its step response "
            "holds an impulse, which cannot be sampled; add poles, or use dsp.finite_difference"
        )
    return Ha
