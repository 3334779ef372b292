"""Coders that send only what the past did not predict: DPCM and ADPCM.

Each encoder runs a copy of its decoder, and predicts from that copy's output. The two stay in step
because the decoder's state is moved by the codes and by nothing else.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable
from operator import mul

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dspcourse._arguments import Array, check_size, integer, number, vector
from dspcourse.applications.codes import check_full_scale, codes_to_read, samples_to_code
from dspcourse.applications.companding import expand
from dspcourse.signals.sequence import Signal
from dspcourse.systems.roots import find_roots

__all__ = ["adpcm_decode", "adpcm_encode", "dpcm_decode", "dpcm_encode"]

MAX_ORDER = 64

# Jayant's factors for the next step, by bits, from the innermost level outwards.
PCM_FACTORS = {2: (0.6, 2.2), 3: (0.85, 1, 1, 1.5), 4: (0.8, 0.8, 0.8, 0.8, 1.2, 1.6, 2, 2.4)}
DPCM_FACTORS = {2: (0.8, 1.6), 3: (0.9, 0.9, 1.25, 1.7), 4: (0.9, 0.9, 0.9, 0.9, 1.2, 1.6, 2, 2.4)}
SMALLEST_STEP, LARGEST_STEP = 2**-14, 0.5
LEARNING_RATE = 1 / 64
LEAK = 1 - 1 / 1024


def dpcm_encode(
    x: ArrayLike,
    bits: int,
    step: ArrayLike,
    a: ArrayLike = (1, -1),
    b: ArrayLike = (1,),
    mu: float = 0,
) -> NDArray[np.int64]:
    r"""Quantise the error of predicting each sample from what the decoder already has.

    .. math:: \hat x[n] = -\sum_{k \ge 1} a_k \tilde x[n-k] + \sum_{k \ge 1} b_k \tilde e[n-k],
              \qquad \tilde e[n] = Q(x[n] - \hat x[n]), \qquad \tilde x[n] = \hat x[n] + \tilde e[n]

    Q is a mid-rise quantiser that clips. Everything but `x` is side information: `dpcm_decode`
    needs the same values.

    `bits` is from 1 to 16, and the codes run from 0, the lowest level, to 2**bits - 1. `step` is
    the distance between levels, or one for each sample; with `mu` above 0 the same range is spaced
    by the μ-law. `a` and `b` are the signal's model B(z)/A(z), each starting with 1, as from `lpc`.
    The default predicts that a sample equals the last one, and ``a=[1]`` predicts nothing.

    Examples
    --------
    >>> dpcm_encode([1.4, 2.1, 2.4, 0.9], bits=2, step=1)
    array([3, 2, 2, 0])
    """
    x = samples_to_code(x)
    levels, thresholds = _quantizer(bits, mu)
    predictor, codes = _fixed_predictor(a, b), []
    for sample, delta in zip(x, _steps(step, len(x)), strict=True):
        e = sample - predictor.guess  # x[n] - x̂[n]
        code = bisect_right(thresholds, e / delta)  # Q: count the thresholds below e
        predictor.advance(levels[code] * delta)  # as the decoder will: x̃[n] = x̂[n] + ẽ[n]
        codes.append(code)
    return np.array(codes, np.int64)


def dpcm_decode(
    codes: ArrayLike,
    bits: int,
    step: ArrayLike,
    a: ArrayLike = (1, -1),
    b: ArrayLike = (1,),
    mu: float = 0,
    fs: float | None = None,
) -> Signal:
    r"""Rebuild a signal from the codes of `dpcm_encode`, made with the same arguments.

    .. math:: \tilde X(z) = \frac{B(z)}{A(z)} \tilde E(z)

    Examples
    --------
    >>> dpcm_decode([3, 2, 2, 0], bits=2, step=1)
    Signal([1.5, 2. , 2.5, 1. ], start=0)
    """
    levels, _ = _quantizer(bits, mu)
    codes, predictor = codes_to_read(codes, bits), _fixed_predictor(a, b)
    e = [levels[code] * delta for code, delta in zip(codes, _steps(step, len(codes)), strict=True)]
    y = [predictor.advance(error) for error in e]  # x̃[n] = x̂[n] + ẽ[n], then predict x̂[n+1]
    return Signal(y, fs=fs)


def adpcm_encode(x: ArrayLike, bits: int = 4, poles: int = 2, zeros: int = 6) -> NDArray[np.int64]:
    r"""Code as `dpcm_encode` does, while the step and the predictor learn from the codes.

    .. math:: \Delta \leftarrow M_i \Delta \text{ after the level } \pm(i - \tfrac12)\Delta,
              \qquad c \leftarrow \lambda c + \mu\, \tilde e[n]\, u / \|u\|^2

    The second rule is normalised LMS with a leak λ, for the predictor's coefficients c and the
    past values u that they multiply. Nothing but the codes has to be sent. The defaults have the
    structure of the telephone standard G.726, but not its arithmetic: the codes differ.

    `x` lies from -1 to 1, and `bits` is 2, 3 or 4. There may be up to 2 `poles` and 64 `zeros`;
    with none of either this is Jayant's adaptive PCM.

    Examples
    --------
    >>> adpcm_encode([0.1, 0.1, -0.1, 0], bits=2, poles=0, zeros=0)
    array([3, 3, 0, 2])
    """
    x = samples_to_code(x)
    check_full_scale(x)
    predictor, M = _adaptive_parts(bits, poles, zeros)
    levels, thresholds = _quantizer(bits, mu=0)
    step, codes = SMALLEST_STEP, []
    for sample in x:
        code = bisect_right(thresholds, (sample - predictor.guess) / step)  # Q(x[n] - x̂[n])
        codes.append(code)
        e = levels[code] * step  # from here on, do exactly what the decoder does
        predictor.learn(e)
        predictor.advance(e)
        step = min(max(M[code] * step, SMALLEST_STEP), LARGEST_STEP)
    return np.array(codes, np.int64)


def adpcm_decode(
    codes: ArrayLike, bits: int = 4, poles: int = 2, zeros: int = 6, fs: float | None = None
) -> Signal:
    r"""Rebuild a signal from the codes of `adpcm_encode`, made with the same arguments.

    .. math:: \tilde x[n] = \hat x[n] + (\text{code}[n] - 2^{B-1} + \tfrac12)\, \Delta[n]

    Examples
    --------
    >>> x = 0.5 * np.sin(0.2 * np.arange(1000))
    >>> bool(np.abs(adpcm_decode(adpcm_encode(x)) - x)[100:].max() < 0.05)
    True
    """
    predictor, M = _adaptive_parts(bits, poles, zeros)
    levels, _ = _quantizer(bits, mu=0)
    step, y = SMALLEST_STEP, []
    for code in codes_to_read(codes, bits):
        e = levels[code] * step
        predictor.learn(e)  # one LMS step on its coefficients
        y.append(predictor.advance(e))  # x̃[n] = x̂[n] + ẽ[n], then predict x̂[n+1]
        step = min(max(M[code] * step, SMALLEST_STEP), LARGEST_STEP)  # outer levels enlarge it
    return Signal(y, fs=fs)


class _Predictor:
    """Guesses the next sample from past outputs and past quantised errors."""

    def __init__(self, on_outputs: Iterable[float], on_errors: Iterable[float]) -> None:
        self.on_outputs, self.on_errors = list(on_outputs), list(on_errors)
        self.outputs = deque([0.0] * len(self.on_outputs), len(self.on_outputs))  # newest first
        self.errors = deque([0.0] * len(self.on_errors), len(self.on_errors))
        self.guess = 0.0

    def advance(self, error: float) -> float:
        """Correct the guess by a quantised error, return that output, and guess the next."""
        output = self.guess + error
        self.outputs.appendleft(output)
        self.errors.appendleft(error)
        self.guess = _dot(self.on_outputs, self.outputs) + _dot(self.on_errors, self.errors)
        return output

    def learn(self, error: float) -> None:
        """Adapt the coefficients to a quantised error."""
        self.on_outputs = _keep_stable(_learn(self.on_outputs, self.outputs, error))
        self.on_errors = _learn(self.on_errors, self.errors, error)


def _adaptive_parts(bits: int, poles: int, zeros: int) -> tuple[_Predictor, tuple[float, ...]]:
    """Return a predictor whose coefficients start at 0, and the step's factor for each code."""
    bits = integer(bits, "bits", 2, 4)
    poles, zeros = integer(poles, "poles", 0, 2), integer(zeros, "zeros", 0, MAX_ORDER)
    outwards = (DPCM_FACTORS if poles or zeros else PCM_FACTORS)[bits]
    return _Predictor([0.0] * poles, [0.0] * zeros), outwards[::-1] + outwards


def _learn(coefficients: list[float], past: deque[float], error: float) -> list[float]:
    """Take one leaky, normalised LMS step. The error's own energy keeps an onset's step small."""
    gain = LEARNING_RATE * error / (_dot(past, past) + error**2)
    return [LEAK * c + gain * u for c, u in zip(coefficients, past, strict=True)]


def _keep_stable(c: list[float]) -> list[float]:
    """Keep the polynomial 1 - c[0]/z - c[1]/z² well inside the stability triangle."""
    c2 = min(max(c[1], -0.75), 0.75) if len(c) == 2 else 0.0
    reach = 15 / 16 - c2
    return [min(max(c[0], -reach), reach), c2][: len(c)] if c else c


def _dot(u: Iterable[float], v: Iterable[float]) -> float:
    return math.fsum(map(mul, u, v))  # rounded once, so that every machine predicts the same


def _quantizer(bits: int, mu: float) -> tuple[list[float], list[float]]:
    """Return a mid-rise quantiser's levels and the thresholds between them, for a step of 1."""
    half = 2 ** (integer(bits, "bits", 1, 16) - 1)
    grid = np.arange(1 - 2 * half, 2 * half) / (2 * half)  # level, threshold, level, ...
    points = (half * expand(grid, "mu", number(mu, "mu", 0, 10**9)).values).tolist()
    return points[::2], points[1::2]


def _fixed_predictor(a: ArrayLike, b: ArrayLike) -> _Predictor:
    a, b = _monic(a, "a"), _monic(b, "b")
    if (radius := np.abs(find_roots(a)).max(initial=0)) > 1 + 1e-4:
        raise ValueError(
            f"a has a root of size {radius:.3g}, so the decoder 1/A(z) is unstable; "
            "fit the predictor with dsp.lpc"
        )
    return _Predictor((-a[1:]).tolist(), b[1:].tolist())


def _monic(coefficients: ArrayLike, name: str) -> Array:
    values = vector(coefficients, name, real=True)
    check_size(len(values), name, MAX_ORDER + 1)
    if values[0] != 1:
        raise ValueError(
            f"{name} must start with 1, got {values[0]:g}; "
            "for the prediction c1 x[n-1] + c2 x[n-2], pass a=[1, -c1, -c2]"
        )
    return values


def _steps(step: ArrayLike, length: int) -> list[float]:
    steps = vector(step, "step", real=True)
    if len(steps) not in (1, length):
        raise ValueError(
            f"step has {len(steps)} values for {length} samples; pass one step, or one a sample"
        )
    if steps.min() <= 0:
        raise ValueError(f"step must be above 0, got {steps.min():g}; give silence a small floor")
    return np.broadcast_to(steps, length).tolist()
