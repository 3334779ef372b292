"""The direct forms, whose multipliers are the coefficients of H(z) themselves."""

import warnings
from collections import deque
from dataclasses import dataclass, replace
from operator import mul
from typing import Any, Self

import numpy as np

from dspcourse._arguments import Array
from dspcourse.signals.rounding import TOLERANCE, check_recursion
from dspcourse.structures.structure import Cost, Samples, Structure, adders, multipliers
from dspcourse.structures.word_length import Store, round_coefficients
from dspcourse.systems.polynomials import trim
from dspcourse.systems.transfer_function import TransferFunction, poles_inside


def delay_line(length: int) -> deque[Any]:
    """Return registers at rest. ``appendleft`` shifts a value in, and the oldest falls out."""
    return deque([0.0] * length, length)


def direct1(b: Samples, a: Samples, x: Samples, store: Store) -> Samples:
    """y[n] = sum b[k] x[n-k] - sum a[k] y[n-k]: one line remembers x, and another y."""
    inputs, outputs, feedback, y = delay_line(len(b)), delay_line(len(a) - 1), a[1:], []
    for sample in x:
        inputs.appendleft(sample)
        y.append(store(sum(map(mul, b, inputs)) - sum(map(mul, feedback, outputs))))
        outputs.appendleft(y[-1])
    return y


def direct2(b: Samples, a: Samples, x: Samples, store: Store) -> Samples:
    """w[n] = x[n] - sum a[k] w[n-k], then y[n] = sum b[k] w[n-k]: one line serves both."""
    w, feedback, y = delay_line(max(len(b), len(a))), a[1:], []
    for sample in x:
        w.appendleft(store(sample - sum(map(mul, feedback, w))))
        y.append(store(sum(map(mul, b, w))))
    return y


def transposed(b: Samples, a: Samples, x: Samples, store: Store) -> Samples:
    """y[n] = b[0] x[n] + s[1], then s[k] = b[k] x[n] - a[k] y[n] + s[k+1] for the next sample."""
    size = max(len(b), len(a))
    b, a = b + [0.0] * (size - len(b)), a + [0.0] * (size - len(a))
    s, rows, y = [0.0] * (size + 1), range(1, size), []
    for sample in x:
        output = store(b[0] * sample + s[1])
        for k in rows:
            s[k] = store(b[k] * sample - a[k] * output + s[k + 1])
        y.append(output)
    return y


LOOPS = {"direct1": direct1, "direct2": direct2, "transposed": transposed}


@dataclass(frozen=True, eq=False, repr=False)
class Direct(Structure):
    """Direct form I, direct form II or its transpose, with a[0] = 1."""

    b: Array
    a: Array

    def _run(self, x: Samples, store: Store) -> Samples:
        return LOOPS[self.form](self.b.tolist(), self.a.tolist(), x, store)

    def _system(self) -> TransferFunction:
        return TransferFunction(self.b, self.a)

    def _stable(self) -> bool:
        return poles_inside(self._system())

    def _check_rounding(self, y: Array) -> None:
        check_recursion(self.a, y)

    def _cost(self) -> Cost:
        M, N = len(self.b) - 1, len(self.a) - 1
        delays = M + N if self.form == "direct1" else max(M, N)
        return Cost(multipliers(self.b, self.a), adders(self.b, self.a[1:]), delays)

    def _rounded(self, bits: int) -> Self:
        a = np.r_[1, round_coefficients(self.a[1:], bits)]
        return replace(self, b=trim(round_coefficients(self.b, bits)), a=trim(a))


def direct_form(H: TransferFunction, form: str) -> Direct:
    """Use the coefficients as they stand. A delay is just leading zeros in b."""
    S = Direct(form, trim(H.b), trim(H.a))
    if H.bottom and H.gain and len(H.given_top) + len(H.given_bottom) > 2:  # they were multiplied
        x = H._probes()
        error = np.abs(S._system()(x) - H(x)).max() / np.abs(H(x)).max()
        if error > TOLERANCE and S._stable():  # an unstable form warns when it is run
            warnings.warn(
                f"64-bit coefficients cannot hold this filter: the {form!r} form differs from H "
                f"by a fraction {min(error, 1):.0e} of its peak gain; use 'cascade'",
                RuntimeWarning,
                stacklevel=3,
            )
    return S
