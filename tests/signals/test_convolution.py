import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, signal

import dspcourse as dsp
from dspcourse.signals import _tuned

whole = st.integers(-9, 9)
signals = st.builds(
    dsp.Signal, st.lists(st.builds(complex, whole, whole), min_size=1, max_size=12), whole
)


def test_worked_examples():
    assert dsp.convolve([1, 1, 1, 1], (1, 1, 1, 1)) == dsp.Signal([1, 2, 3, 4, 3, 2, 1])
    product = dsp.convolve(dsp.Signal([1, 2, 3], -1), dsp.Signal([2, 4, 3, 5], -2))
    assert product == dsp.Signal([2, 8, 17, 23, 19, 15], -3)


@given(signals, signals)
def test_convolution_and_correlation_are_their_sums_at_every_time(x, y):
    n = np.arange(-45, 46)
    assert dsp.convolve(x, y)[n].tolist() == [np.sum(x.values * y[m - x.n]) for m in n]
    assert dsp.correlate(x, y)[n].tolist() == [np.vdot(y[x.n - lag], x.values) for lag in n]
    assert len(dsp.convolve(x, y)) == len(dsp.correlate(x, y)) == len(x) + len(y) - 1


@given(signals, signals, signals)
def test_laws_of_convolution(x, h, g):
    assert dsp.convolve(x, h) == dsp.convolve(h, x)
    assert dsp.convolve(dsp.convolve(x, h), g) == dsp.convolve(x, dsp.convolve(h, g))
    assert dsp.convolve(x, h + g) == dsp.convolve(x, h) + dsp.convolve(x, g)
    assert dsp.correlate(x, h) == dsp.correlate(h, x).fold().conj()


@pytest.mark.parametrize("N", [3162, 3163, 5120 - 3162 + 1, 6145 - 3162 + 1, 8192 - 3162 + 1, 9000])
@pytest.mark.parametrize("imaginary", [0, 1j])
def test_long_signals_agree_with_numpy_on_both_sides_of_the_switch_to_the_fft(N, imaginary):
    rng = np.random.default_rng(N)
    x, h = rng.normal(size=N) + imaginary * rng.normal(size=N), rng.normal(size=3162)
    y = dsp.convolve(dsp.Signal(x, -7, fs=10), dsp.Signal(h, 2))
    assert (y.start, y.fs, np.iscomplexobj(y.values)) == (-5, 10, bool(imaginary))
    np.testing.assert_allclose(y, np.convolve(x, h), atol=1e-11)


@given(signals, signals)
def test_the_fast_path_agrees_with_the_sum(x, h):
    for a, b in [(x.values, h.values), (x.values.real, h.values), (x.values.real, h.values.real)]:
        assert not _tuned.fft_is_faster(a, b)
        np.testing.assert_allclose(_tuned.convolve(a, b), dsp.convolve(a, b), atol=1e-10)


def test_a_few_echoes_of_a_long_signal_are_exact():
    x = np.random.default_rng(0).integers(-32768, 32768, 400_000).astype(np.int16)
    h = np.zeros(50_000, np.int16)
    h[[0, -1]] = 30000
    y = dsp.convolve(h, x)
    assert y == 30000 * (dsp.Signal(x) + dsp.Signal(x, 49_999))


def test_silence_gives_silence():
    assert dsp.convolve([0, 0], [1, 2, 3]) == dsp.Signal(np.zeros(4))


def test_lags_are_scipys():
    x, y = [1, 2j, 3, 4, 5], [2, -1j]
    r = dsp.correlate(x, y)
    np.testing.assert_allclose(r, signal.correlate(x, y))
    assert r.n.tolist() == signal.correlation_lags(5, 2).tolist()


def test_an_echo_in_speech_is_found_and_removed():
    speech = dsp.recording("speech-short")
    spoilt = speech + 0.5 * speech.shift(2345)
    r = dsp.correlate(spoilt, spoilt)[1000:]
    assert r.n[np.argmax(r)] == 2345
    a = np.r_[1, np.zeros(2344), 0.5]
    np.testing.assert_allclose(dsp.difference_equation(1, a, spoilt), speech[spoilt.n], atol=1e-12)


@pytest.mark.parametrize("h", [[3], [1, 2j, -1], range(7)])
@pytest.mark.parametrize("length", [1, 4])
def test_matrix_is_scipys(h, length):
    expected = linalg.convolution_matrix(h, length)
    np.testing.assert_array_equal(dsp.convolution_matrix(h, length), expected)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dsp.convolve([], [1]), "x is empty"),
        (lambda: dsp.convolve([1], np.ones((9, 2))), "h must be 1-D but looks like stereo"),
        (lambda: dsp.correlate([1], [np.nan]), "y contains NaN"),
        (lambda: dsp.correlate(dsp.Signal(1, fs=8), dsp.Signal(1, fs=9)), "different sampling"),
        (lambda: dsp.convolve([1e200], [1e200]), "overflows"),
        (lambda: dsp.convolution_matrix([1], 10**5), "limit"),
        (lambda: dsp.convolution_matrix([1], 2.5), "length must be a whole number"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
