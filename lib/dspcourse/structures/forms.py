"""From a transfer function to a structure, by the name of its form."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike

from dspcourse._arguments import option
from dspcourse.structures.cascade import cascade_form
from dspcourse.structures.direct import LOOPS, direct_form
from dspcourse.structures.frequency_sampling import frequency_sampling_form
from dspcourse.structures.lattices import lattice_form
from dspcourse.structures.linear_phase import linear_phase_cascade, linear_phase_form
from dspcourse.structures.parallel import parallel_form
from dspcourse.structures.structure import Structure, time_reversed
from dspcourse.systems.polynomials import trim
from dspcourse.systems.transfer_function import TransferFunction, as_transfer_function

__all__ = ["realize"]

Builder = Callable[[TransferFunction], Structure]

FOR_ANY: dict[str, Builder] = {
    **{form: partial(direct_form, form=form) for form in LOOPS},
    "cascade": cascade_form,
}
FOR_REAL: dict[str, Builder] = {"parallel": parallel_form, "lattice": lattice_form}
FOR_REAL_FIR: dict[str, Builder] = {
    "linear_phase": linear_phase_form,
    "linear_phase_cascade": linear_phase_cascade,
    "frequency_sampling": frequency_sampling_form,
}
FORMS = FOR_ANY | FOR_REAL | FOR_REAL_FIR


def realize(H: TransferFunction | ArrayLike, form: str, *, backward: bool = False) -> Structure:
    r"""Wire H up in one of its forms. With exact arithmetic, all would give the same output.

    .. math:: H(z) = \frac{B(z)}{A(z)} = \prod_k \frac{B_k(z)}{A_k(z)}
              = D(z) + \sum_k \frac{R_k(z)}{A_k(z)} = \frac{\sum_m C_m \tilde A_m(z)}{A(z)}

    Parameters
    ----------
    H : TransferFunction, or FIR taps
        A delay or an advance is kept.
    form : str
        With the attributes that hold its coefficients:

        - "direct1", "direct2", "transposed": `b` and `a`.
        - "cascade": `sections`, transposed biquads in the order and scale of ``H.sos``.
        - "parallel": FIR taps `direct`, and `sections`, of higher order for repeated poles.
          Where a long numerator would make the two cancel, the sections start `lag` late.
        - "lattice": `reflection` holds K_1 ... K_N. With feedback, `ladder` holds C_0 ... C_N;
          without, `ladder` is empty and there is a `gain`. No K may have magnitude 1.
        - "linear_phase": symmetric or antisymmetric `taps` on a folded delay line.
        - "linear_phase_cascade": `sections` of that kind, of order 1, 2 or 4.
        - "frequency_sampling": for an FIR filter, a comb and resonators, `sections`, one for each
          DFT bin that is not zero, up to 4,096. ``.damped(radius)`` pulls their poles inwards.

        Only the direct forms and the cascade take complex coefficients.
    backward : bool
        Realise the anticausal system: H in powers of z, run from the last sample to the first.
        It is stable if the poles are outside the unit circle.

    Examples
    --------
    >>> H = TransferFunction([1, 0.5], [1, -0.25, -0.125])
    >>> realize(H, "lattice")
    <lattice: reflection=[-0.2857, -0.125], ladder=[1.143, 0.5, 0]>
    >>> realize(TransferFunction(1, [1, -2]), "direct2", backward=True).filter([0, 0, 0, 1])
    Signal([-0.125, -0.25 , -0.5  ,  0.   ], start=0)
    """
    H, build = as_transfer_function(H), FORMS[option(form, "form", FORMS)]
    if backward not in (True, False):
        raise TypeError(f"backward must be True or False, got {backward!r}")
    H = time_reversed(_suited(H, form)) if backward else _suited(H, form)
    advance = max(-H.delay, 0)  # no wiring looks ahead, so an advance is kept apart
    S = build(H.delayed(advance))  # cascade_form, lattice_form, ...
    return replace(S, shift=S.shift - advance, backward=bool(backward))


def _suited(H: TransferFunction, form: str) -> TransferFunction:
    """Refuse a system that this form cannot hold."""
    if form not in FOR_ANY and not H.is_real:
        raise ValueError(
            f"H has complex coefficients, and the {form!r} form is built of real ones; "
            "use 'cascade' or 'direct2'"
        )
    if form in FOR_REAL_FIR and len(trim(H.a, "fb")) > 1:
        H = H.reduced()
        if len(trim(H.a, "fb")) > 1:
            raise ValueError(
                f"H has no {form!r} form: that is for FIR filters, and H has feedback; "
                "use 'cascade'"
            )
    return H if H.gain else TransferFunction(0)
