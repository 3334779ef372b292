"""Filtering needs no SciPy, and SciPy's fast path gives what the loop gives."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import dspcourse as dsp
from dspcourse import TransferFunction
from dspcourse.systems import _tuned

NOISE = np.random.default_rng(0).normal(size=12000)
ECHO = TransferFunction([1, 2], np.r_[1, np.zeros(69), 0.5, np.zeros(69), 0.2j])
NARROW = TransferFunction.from_zpk(*signal.ellip(9, 1, 60, 0.05, output="zpk"))


def block_scipy(monkeypatch):
    for name in [name for name in sys.modules if name.split(".")[0] == "scipy"]:
        monkeypatch.setitem(sys.modules, name, None)


@pytest.mark.parametrize("x", [NOISE, NOISE * np.exp(1j * NOISE[::-1])], ids=["real", "complex"])
@pytest.mark.parametrize(
    "H",
    [
        TransferFunction([0, 0, 1, 2], [1, -0.9]),
        TransferFunction([1, 2], [0, 1, -0.9j]),
        TransferFunction(NOISE[:3000], [1, 0.5]),
        NARROW,
        ECHO,
        ECHO * NARROW * TransferFunction(NOISE[:300]),
    ],
)
def test_the_loop_and_the_fast_path_agree(H, x, monkeypatch):
    assert _tuned.is_faster(len(x))
    fast = H.filter(x).values
    block_scipy(monkeypatch)
    assert not _tuned.is_faster(len(x))
    assert_allclose(H.filter(x), fast, rtol=0, atol=1e-11 * np.abs(fast).max())


def test_without_scipy_the_errors_are_the_same(monkeypatch):
    block_scipy(monkeypatch)
    assert_allclose(
        dsp.impulse_response(TransferFunction(1, [1, -0.999]), 20000), 0.999 ** np.arange(20000)
    )
    with pytest.raises(OverflowError, match="after 1,024 samples"):
        dsp.impulse_response(TransferFunction(1, [1, -2]), 20000)
    with pytest.raises(ValueError, match="without SciPy"):
        TransferFunction(1, np.r_[1, NOISE * 1e-9]).filter(np.tile(NOISE, 2))
