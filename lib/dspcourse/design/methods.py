"""From a specification to a filter that meets it, by any method."""

from __future__ import annotations

from dspcourse._arguments import option
from dspcourse.design.shortest import FIR_METHODS, shortest_fir
from dspcourse.design.specification import Spec, as_spec
from dspcourse.design.taps import warn_of_overshoot
from dspcourse.systems.transfer_function import TransferFunction

__all__ = ["design_filter"]

IIR_FAMILIES = ("butterworth", "chebyshev1", "chebyshev2", "elliptic")


def design_filter(spec: Spec, method: str = "equiripple") -> TransferFunction:
    r"""Return the smallest filter by `method` that meets `spec`, or say why there is none.

    .. math:: \min N \quad \text{such that spec.measure}(H_N)\text{.met}

    An FIR result has symmetric taps, `H.b`: at most 4,096, and an odd number for a highpass or a
    bandstop. No shorter filter of the same method meets `spec`.

    Parameters
    ----------
    method : str
        "rectangular", "bartlett", "hann", "hamming", "blackman"
            The window method, with each cutoff in the middle of its transition. Their first
            ripples are 21, 25, 44, 53 and 74 dB down. More attenuation costs many more taps, and
            is refused beyond four times Kaiser's estimate or 128 taps, whichever is more.
        "kaiser"
            The same, trying β in steps of 0.01 from 1.5 below `kaiser_beta` to 2 above.
        "frequency_sampling"
            Samples of 1 and 0, on either grid, with the best transition samples from 0 to 1.
        "equiripple"
            The Remez exchange: no symmetric filter whose amplitude is positive in its passbands is
            shorter. If the gain in a very wide transition would outgrow floating point, it is held
            to 1e12 times the smaller tolerance or, failing that, to 1e10 or 1e8.
        "butterworth", "chebyshev1", "chebyshev2", "elliptic"
            An IIR filter of the lowest order, by the bilinear transform.

    Warns
    -----
    UserWarning
        If the gain in a transition band rises more than 1 dB above the passband's.

    Examples
    --------
    >>> spec = Spec.lowpass(1000, 1500, ripple_db=1, attenuation_db=50, fs=8000)
    >>> H = design_filter(spec, "equiripple")
    >>> len(H.b), spec.measure(H).met
    (29, True)
    """
    spec, method = as_spec(spec), option(method, "method", FIR_METHODS + IIR_FAMILIES)
    if method in IIR_FAMILIES:
        from dspcourse.design.iir import design_iir

        return design_iir(spec, method)
    taps, figures = shortest_fir(spec, method)
    warn_of_overshoot(figures.overshoot_db)
    return TransferFunction(taps)
