"""Index arithmetic stays right where NumPy's default integer has 32 bits, as in a browser."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dspcourse as dsp

LATE = 2**40


@pytest.fixture(autouse=True)
def integers_default_to_32_bits(monkeypatch):
    def narrowed(function):
        def narrow(*args, **kwargs):
            values = function(*args, **kwargs)
            default = values.dtype == np.int64 and "dtype" not in kwargs
            return values.astype(np.int32) if default else values

        return narrow

    for name in ("arange", "flatnonzero", "argsort", "argmax", "argmin", "searchsorted"):
        monkeypatch.setattr(np, name, narrowed(getattr(np, name)))


def test_the_chirp_of_a_long_prime_fft():
    x = np.random.default_rng(0).normal(size=46349)
    assert_allclose(dsp.fft(x), np.fft.fft(x), atol=1e-9)


def test_the_products_kn_of_a_long_dft():
    x = np.r_[np.zeros(47997), 1, 2, 3]
    assert_allclose(dsp.dft(dsp.Signal([1, 2, 3], 47997), 48000), np.fft.fft(x), atol=1e-12)


def test_late_times():
    x = dsp.Signal(np.ones(4), LATE)
    assert x.n.tolist() == [LATE + i for i in range(4)]
    assert dsp.impulse(2, LATE, at=LATE + 1) == dsp.Signal([0, 1], LATE)
    assert dsp.stft(x, segment=4, hop=2)[1].tolist() == [LATE, LATE + 2, LATE + 4]


@pytest.mark.parametrize("length", [1, 10**5 + 1])
def test_a_late_dtft_by_the_sum_and_by_the_fast_path(length):
    assert dsp.dtft(dsp.impulse(length, LATE, at=LATE), 1 / LATE) == pytest.approx(np.exp(-1j))


def test_bins_times_a_whole_sampling_rate():
    x = dsp.Signal(np.random.default_rng(0).normal(size=96000), fs=96000)
    assert_allclose(dsp.periodogram(x)[0], np.linspace(0, 48000, 48001))
    expected = np.fft.irfft(np.fft.rfft(x)[:1000], 96000)
    assert_allclose(dsp.band_limit(x, 1000), expected, atol=1e-12)


def test_late_signals_through_filters_and_rate_changes():
    x, H = np.random.default_rng(0).normal(size=441), dsp.TransferFunction([1, 2], [1, -0.5])
    for run in (
        H.filter,
        dsp.realize(H, "cascade").filter,
        lambda x: dsp.two_sided_filter(1 / H, x),
        lambda x: dsp.resample(x, 48000, 44100),
        lambda x: dsp.convolve(x, x),
    ):
        assert_allclose(run(dsp.Signal(x, 441 * LATE)).values, run(x).values)
    assert dsp.inverse_z(dsp.TransferFunction(1, [1, -2, 1]), LATE) == pytest.approx(LATE + 1)


def test_a_long_echo_and_a_long_fir_filter():
    taps = np.r_[1, np.zeros(99999), 0.5]
    assert dsp.group_delay(taps, 0) == pytest.approx(10**5 / 3)
    assert dsp.impulse_response(dsp.TransferFunction(1, taps), 200001)[200000] == 0.25
    assert dsp.realize(taps, "direct1").cost.delays == 10**5


def test_words_of_more_than_32_bits():
    words = dsp.pcm_encode([0.5, -0.25], bits=40)
    assert words.tolist() == [2**38, 2**40 - 2**37]
    assert dsp.pcm_decode(words, bits=40) == dsp.Signal([0.5, -0.25])
    assert dsp.realize([0.5], "direct1").filter([0.5], bits=40) == dsp.Signal([0.25])
