"""The AnalogFilter type: a rational function of s."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from dspcourse._arguments import numeric
from dspcourse.systems.evaluation import ratio
from dspcourse.systems.polynomials import trim
from dspcourse.systems.rational import Rational

__all__ = ["AnalogFilter"]


class AnalogFilter(Rational):
    r"""A continuous-time system, from coefficients in descending powers of s or from its roots.

    .. math:: H_a(s) = \frac{b_0 s^M + \dots + b_M}{a_0 s^N + \dots + a_N}
        = \text{gain} \, \frac{\prod_i (s - z_i)}{\prod_k (s - p_k)}

    ``Ha(s)`` evaluates it. ``*`` connects filters in series and ``+`` in parallel; ``-``,
    ``/``, ``**`` and plain numbers work too. `from_zpk` keeps the roots that it is given.

    Parameters
    ----------
    b, a : array_like
        Numerator and denominator, highest power first. Both are divided by ``a[0]``.

    Examples
    --------
    >>> Ha = AnalogFilter([4], [2, 6, 4])
    >>> Ha
    AnalogFilter(b=[2], a=[1, 3, 2])
    >>> print(Ha.poles, Ha(0))
    [-2. -1.] (1+0j)
    """

    variable = "s"

    def __call__(self, s: ArrayLike, /) -> Any:
        """Return Ha(s) for each s; infinity at a pole."""
        points = numeric(s, "s")
        self._warn_if_merged()
        return ratio(self.top, self.bottom, points.ravel()).reshape(points.shape)[()]

    def _origin_order(self) -> int:
        top, bottom = (sum(len(c) - len(trim(c)) for c in f) for f in (self.top, self.bottom))
        return top - bottom
