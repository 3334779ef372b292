"""A simulated link: antipodal bits, spread or not, through noise, a jammer and other users."""

import math
from typing import NamedTuple

import numpy as np

from dspcourse._arguments import check_size, integer, number, option

__all__ = ["simulate_link"]

BLOCK = 2**16  # samples held at a time
MAX_SAMPLES = 10**9
CONFIDENCE = 0.95


class LinkResult(NamedTuple):
    """The errors counted, their rate, its 95 % interval, and the SNR of the receiver's sums."""

    errors: int
    rate: float
    low: float
    high: float
    snr_db: float


def simulate_link(
    count: int,
    samples_per_bit: int,
    noise_power: float = 0,
    *,
    noise: str = "gaussian",
    jammer: tuple[float, float] | None = None,
    spread: bool = False,
    users: int = 1,
    seed: int = 0,
) -> LinkResult:
    r"""Send `count` random bits b = ±1, decide each by the sign of a sum, and count the errors.

    .. math:: r[n] = b\, c[n] + w[n] + A \sin(\omega_0 n) + \text{other users}, \qquad
              z = \sum_{\text{the bit's } M \text{ samples}} r[n]\, c[n]

    M is `samples_per_bit`, up to 65,536. The noise w is "gaussian" or "uniform", and `jammer` is
    (A, ω0 in rad/sample). With `spread` the chips c[n] are a random ±1, and otherwise all 1. All
    `users` send equally strongly, with their own bits and chips: 10⁹ samples in all at most.
    In noise of power P alone, the error rate is Q(√(M/P)).

    Returns `errors`, their `rate`, its 95 % Clopper-Pearson interval `low` to `high`, and `snr_db`:
    M² over the mean of (z - M b)². The interval takes errors to be independent, which those from
    a jammer on an unspread link are not.

    Examples
    --------
    >>> link = simulate_link(1000, 10, noise_power=0.3, noise="uniform")
    >>> link.errors, round(link.high, 4)
    (0, 0.0037)
    """
    count, M, users = _sizes(count, samples_per_bit, users)
    deviation = math.sqrt(number(noise_power, "noise_power", 0, 10**12))
    uniform = option(noise, "noise", ("gaussian", "uniform")) == "uniform"
    amplitude, omega = _jammer(jammer)
    rng = np.random.default_rng(integer(seed, "seed", 0, 2**53))

    errors, disturbance = 0, 0.0
    for first in range(0, count, BLOCK // M):  # in blocks, so that memory does not grow
        shape = (min(BLOCK // M, count - first), M)  # a row for each bit
        r = deviation * (rng.uniform(-1, 1, shape) * 3**0.5 if uniform else rng.normal(size=shape))
        if amplitude:
            r += amplitude * np.sin(omega * (first * M + np.arange(r.size))).reshape(shape)
        for _ in range(users):  # the receiver listens to the last
            b = 2 * rng.integers(2, size=shape[0]) - 1
            chips = 2 * rng.integers(2, size=shape) - 1 if spread else np.ones(M)
            r += b[:, None] * chips
        z = np.sum(r * chips, axis=1)
        errors += int(np.sum(np.where(z >= 0, 1, -1) != b))
        disturbance += float(np.sum((z - M * b) ** 2))
    snr_db = 10 * math.log10(M**2 * count / disturbance) if disturbance else math.inf
    return LinkResult(errors, errors / count, *_interval(errors, count), snr_db)


def _interval(errors: int, count: int) -> tuple[float, float]:
    """Return the Clopper-Pearson interval: the rates that give so many, or so few, errors 2.5 %."""
    low = _rate_at(errors - 1, count, (1 + CONFIDENCE) / 2) if errors else 0.0
    high = _rate_at(errors, count, (1 - CONFIDENCE) / 2) if errors < count else 1.0
    return low, high


def _rate_at(k: int, n: int, chance: float) -> float:
    """Find by bisection the error rate at which n bits have that `chance` of k errors or fewer."""
    reach = 50 + 12 * math.isqrt(min(k, n - k))  # counts farther from k are too unlikely to matter
    j = np.arange(max(0, k - reach), min(n, k + reach) + 1.0)
    log_ways = np.append(0, np.cumsum(np.log((n - j[:-1]) / j[1:])))  # ln C(n, j) + a constant
    log_odds = 0.0
    for stride in 20 * 0.5 ** np.arange(52):
        log_p = log_ways + (j - k) * log_odds
        p = np.exp(log_p - log_p.max())
        log_odds += stride if p[j <= k].sum() > chance * p.sum() else -stride
    return 1 / (1 + math.exp(-log_odds))


def _sizes(count: int, samples_per_bit: int, users: int) -> tuple[int, int, int]:
    count = integer(count, "count", 1, MAX_SAMPLES)
    M = integer(samples_per_bit, "samples_per_bit", 1, BLOCK)
    users = integer(users, "users", 1, 1000)
    check_size(count * M * users, "count times samples_per_bit times users", MAX_SAMPLES)
    return count, M, users


def _jammer(jammer: tuple[float, float] | None) -> tuple[float, float]:
    if jammer is None:
        return 0, 0
    if np.shape(jammer) != (2,):
        raise ValueError(f"jammer must be a pair (amplitude, rad/sample), got {jammer!r}")
    omega = number(jammer[1], "the jammer's frequency")
    if not 0 < omega < math.pi:
        raise ValueError(
            f"the jammer's frequency must lie between 0 and π rad/sample, got {omega:g}; "
            "for f in Hz, pass 2 * np.pi * f / fs"
        )
    return number(jammer[0], "the jammer's amplitude", 0, 10**6), omega
