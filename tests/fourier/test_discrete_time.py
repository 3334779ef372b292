import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from scipy.integrate import quad

import dspcourse as dsp
from dspcourse.fourier import _tuned

PI = np.pi
whole = st.integers(-9, 9)
signals = st.builds(
    dsp.Signal, st.lists(st.builds(complex, whole, whole), min_size=1, max_size=30), whole
)


@given(signals, st.lists(st.floats(-20, 20), min_size=1, max_size=5))
def test_dtft_is_its_sum(x, omega):
    expected = np.exp(-1j * np.outer(omega, x.n)) @ x.values
    np.testing.assert_allclose(dsp.dtft(x, omega), expected, atol=1e-10)


@given(signals, st.lists(st.floats(-20, 20), max_size=5))
def test_the_fast_path_agrees_with_the_sum(x, omega):
    np.testing.assert_allclose(_tuned.dtft(x, np.array(omega)), dsp.dtft(x, omega), atol=1e-10)


def test_worked_examples():
    omega = 2 * PI * np.arange(-1, 7) / 8
    centred = dsp.Signal([0.5, 0, 0.5], -1)
    np.testing.assert_allclose(dsp.dtft(centred, omega), np.cos(omega), atol=1e-15)
    np.testing.assert_allclose(dsp.dtft([-1, 1, 1], [0, PI]), [1, -1])
    np.testing.assert_allclose(dsp.dtft([-1, 1, 1], 2 * PI * np.arange(3) / 3), [1, -2, -2])


def test_the_shape_of_omega_is_kept_and_hertz_need_fs():
    x = dsp.Signal(np.array([30000, 30000], np.int16), fs=8)
    assert dsp.dtft(x, 0) == 60000 and np.ndim(dsp.dtft(x, 0)) == 0
    assert dsp.dtft(x, np.ones((2, 3))).shape == (2, 3)
    assert dsp.dtft(x, []).shape == (0,)
    assert dsp.dtft(x, 2, fs=8) == pytest.approx(30000 - 30000j)
    assert dsp.dtft(x, PI / 2) == pytest.approx(30000 - 30000j)


def test_a_long_recording_agrees_with_the_fft_in_little_memory():
    x = dsp.recording("music")
    k = np.arange(0, len(x), 80)
    tracemalloc.start()
    X = dsp.dtft(x, 2 * PI * k / len(x))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    np.testing.assert_allclose(X, np.fft.fft(x)[k], atol=1e-7)
    assert peak < 40e6  # the whole matrix would take 4,800 MB


@pytest.mark.parametrize("fs", [0.7, 2, 9])
def test_the_poisson_sum_is_the_dtft_of_the_samples(fs):
    f = np.linspace(-2 * fs, 2 * fs, 41)
    x = dsp.sample(lambda t: np.exp(-PI * (t - 0.3) ** 2), fs, 201, start=-100)
    copies = dsp.sampled_spectrum(lambda f: np.exp(-PI * f**2 - 0.6j * PI * f), f, fs)
    np.testing.assert_allclose(dsp.dtft(x, f, fs), copies, atol=1e-12)


@pytest.mark.parametrize("N", [1, 2, 7, 64])
def test_periodic_sinc_is_the_sum_even_where_its_ratio_is_0_over_0(N):
    omega = np.r_[np.linspace(-7, 7, 50), PI * np.arange(-6, 7), 2 * PI + 1e-9, 1e-300]
    expected = np.exp(-1j * np.outer(omega, np.arange(N))).sum(axis=1)
    np.testing.assert_allclose(dsp.periodic_sinc(omega, N), expected, atol=1e-11)


KINDS = [("lowpass", 0.7), ("highpass", 0.7), ("bandpass", (0.7, 2)), ("bandstop", (0.7, 2))]


@pytest.mark.parametrize(("kind", "cutoff"), KINDS)
def test_ideal_filters_are_scipys_with_no_window(kind, cutoff):
    expected = signal.firwin(31, cutoff, window="boxcar", pass_zero=kind, scale=False, fs=8)
    h = dsp.ideal_filter(kind, cutoff, 31, delay=15, fs=8)
    np.testing.assert_allclose(h, expected, atol=1e-15)
    assert dsp.ideal_filter(kind, cutoff, 31, start=-15, fs=8) == h.shift(-15)


@pytest.mark.parametrize(("kind", "cutoff"), KINDS)
def test_ideal_filters_with_a_fractional_delay_are_their_integrals(kind, cutoff):
    bands = {
        "lowpass": [(0, 0.7)],
        "highpass": [(0.7, PI)],
        "bandpass": [(0.7, 2)],
        "bandstop": [(0, 0.7), (2, PI)],
    }
    h = dsp.ideal_filter(kind, cutoff, 9, start=-3, delay=1.3)
    for n in h.n:
        area = sum(quad(lambda w, m: np.cos(w * m), *band, n - 1.3)[0] for band in bands[kind])
        assert h[n] == pytest.approx(area / PI, abs=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dsp.dtft([], 0), "x is empty"),
        (lambda: dsp.dtft(np.ones((9, 2)), 0), "stereo"),
        (lambda: dsp.dtft([1], [np.nan]), "omega contains NaN"),
        (lambda: dsp.dtft([1], 1j), "omega must be real"),
        (lambda: dsp.dtft(np.ones(10**6), np.ones(10**6)), "dsp.fft"),
        (lambda: dsp.periodic_sinc(0, 0), "length must be at least 1"),
        (lambda: dsp.ideal_filter("lowpass", 1000, 5), "pass fs="),
        (lambda: dsp.ideal_filter("low-pass", 1, 5), "Did you mean 'lowpass'"),
        (lambda: dsp.ideal_filter("bandpass", 1, 5), "a pair"),
        (lambda: dsp.ideal_filter("highpass", (1, 2), 5), "one frequency"),
        (lambda: dsp.ideal_filter("bandstop", (2, 1), 5), "low below high"),
        (lambda: dsp.ideal_filter("lowpass", 1, 10**11), "length must be at most"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
