"""Small filters in series: H(z) as a product."""

import math
from dataclasses import dataclass, replace
from typing import Self

from dspcourse._arguments import Array
from dspcourse.structures.direct import Direct
from dspcourse.structures.structure import Cost, Samples, Structure, total
from dspcourse.structures.word_length import Store, without_noise
from dspcourse.systems.polynomials import trim
from dspcourse.systems.transfer_function import TransferFunction


@dataclass(frozen=True, eq=False, repr=False)
class Cascade(Structure):
    """Each section feeds the next."""

    sections: tuple[Structure, ...]

    def _run(self, x: Samples, store: Store) -> Samples:
        for section in self.sections:
            x = section._run(x, store)
        return x

    def _system(self) -> TransferFunction:
        return math.prod((s._system() for s in self.sections), start=TransferFunction(1))

    def _stable(self) -> bool:
        return all(section._stable() for section in self.sections)

    def _cost(self) -> Cost:
        return total(section._cost() for section in self.sections)

    def _rounded(self, bits: int) -> Self:
        return replace(self, sections=tuple(s._rounded(bits) for s in self.sections))


def section(b: Array, a: Array) -> Direct:
    """Return one section. Transposed, it has the fewest delays and no large inner signal."""
    return Direct("transposed", trim(without_noise(b)), trim(without_noise(a)))


def cascade_form(H: TransferFunction) -> Cascade:
    """Run the rows of H.sos, which come from the roots and never from multiplied-out b and a."""
    return Cascade("cascade", tuple(section(row[:3], row[3:]) for row in H.sos))
