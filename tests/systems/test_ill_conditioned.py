"""Narrow filters given as b and a, against mpmath on the very same coefficients."""

import functools

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

import dspcourse as dsp
from dspcourse import AnalogFilter, Signal, Spec, TransferFunction

CHEBY2 = signal.cheby2(10, 60, 0.02)
BUTTER = signal.butter(8, 0.01)
NARROW = {
    "cheby2": CHEBY2,
    "butter": BUTTER,
    "not monic": (3 * BUTTER[0], 3 * BUTTER[1]),
    "highpass": signal.butter(8, 0.02, "high"),
    "bandpass": signal.ellip(5, 1, 60, (0.02, 0.03), "bandpass"),
    "unstable by rounding": signal.butter(8, 0.002),
}
OMEGA = np.linspace(0, 0.12, 41)
IMPULSE = np.r_[1.0, np.zeros(399)]
each_filter = pytest.mark.parametrize("name", NARROW)


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(60):
        yield


def value_and_slope(b, a, x):
    """Return B/A and the derivative of its logarithm, for coefficients in falling powers."""
    (B, dB), (A, dA) = (mpmath.polyval(c.tolist(), x, derivative=True) for c in (b, a))
    return complex(B / A), complex(dB / B - dA / A) if B else 0


@functools.cache
def response_and_delay(name):
    b, a = NARROW[name]
    H, slope = np.transpose([value_and_slope(b[::-1], a[::-1], mpmath.expj(-w)) for w in OMEGA])
    return H, (slope * np.exp(-1j * OMEGA)).real


@functools.cache
def true_impulse_response(name):
    b, a = (c.tolist() for c in NARROW[name])
    h = []
    for n in range(len(IMPULSE)):
        h.append(((b[n] if n < len(b) else 0) - mpmath.fdot(a[1:], h[::-1][: len(a)])) / a[0])
    return np.array(h, float)


def true_roots(c):
    return np.array(mpmath.polyroots(c.tolist(), maxsteps=900, extraprec=400), complex)


def assert_near_peak(actual, expected, tolerance=2e-6):
    assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def assert_same_roots(actual, expected):
    assert len(actual) == len(expected)
    assert all(np.abs(actual - r).min() < 1e-12 * abs(r) for r in expected)


def test_the_gain_of_a_narrow_chebyshev_filter_is_finite():
    gain = np.abs(dsp.frequency_response(TransferFunction(*CHEBY2), np.linspace(0, 0.05, 101)))
    expected = value_and_slope(CHEBY2[0][::-1], CHEBY2[1][::-1], mpmath.expj(-0.02))[0]
    assert np.isfinite(gain).all()
    assert gain[40] == pytest.approx(abs(expected), rel=1e-9)


@each_filter
def test_response_phase_and_delay(name):
    H, (response, delay) = TransferFunction(*NARROW[name]), response_and_delay(name)
    clear = np.abs(response) > 1e-3 * np.abs(response).max()
    assert_near_peak(dsp.frequency_response(H, OMEGA), response)
    assert_near_peak(signal.sosfreqz(H.sos, OMEGA)[1], response)
    assert_near_peak((H + 1)(np.exp(1j * OMEGA)), response + 1)
    assert_allclose((1 / H)(np.exp(1j * OMEGA[clear])), 1 / response[clear], rtol=1e-3)
    assert_near_peak(dsp.group_delay(H, OMEGA[clear]), delay[clear], 1e-4)
    turn = np.exp(1j * dsp.phase_response(H, OMEGA[clear]))
    assert_allclose(turn, response[clear] / np.abs(response[clear]), atol=1e-4)


@each_filter
def test_roots_and_stability(name):
    b, a = NARROW[name]
    poles = true_roots(a)
    assert_same_roots(TransferFunction(b, a).poles, poles)
    assert_same_roots(TransferFunction(a).zeros, poles)
    stable = np.abs(poles).max() < 1
    assert dsp.is_stable(TransferFunction(b, a)) == dsp.schur_cohn(a).stable == stable


@each_filter
@pytest.mark.filterwarnings("ignore:this .* structure is unstable")
def test_time_responses(name):
    H, h = TransferFunction(*NARROW[name]), true_impulse_response(name)
    assert_near_peak(dsp.impulse_response(H, len(h)), h)
    for form in ("cascade", "parallel", "lattice"):
        assert_near_peak(dsp.realize(H, form).filter(IMPULSE), h)


def test_the_given_coefficients_are_kept():
    H = TransferFunction(*CHEBY2)
    for kept in (H, 1 * H, dsp.realize(H, "direct1")):
        assert np.array_equal(kept.b, CHEBY2[0]) and np.array_equal(kept.a, CHEBY2[1])


def test_the_minimum_phase_factor():
    H = TransferFunction(BUTTER[1][::-1], BUTTER[1]) * TransferFunction(*BUTTER)
    minimum, allpass = dsp.minimum_phase_allpass(H)
    assert allpass.order == 8
    assert_near_peak(abs(minimum(np.exp(1j * OMEGA))), abs(response_and_delay("butter")[0]))


def test_a_narrow_analog_bandpass():
    b, a = signal.cheby1(8, 1, (1000, 1010), "bandpass", analog=True)
    Ha, Omega = AnalogFilter(b, a), np.linspace(900, 1100, 21)
    response, slope = np.transpose([value_and_slope(b, a, mpmath.mpc(0, w)) for w in Omega])
    assert_near_peak(dsp.frequency_response(Ha, Omega), response)
    assert_near_peak(dsp.group_delay(Ha, Omega), -slope.real)
    assert_same_roots(Ha.poles, true_roots(a))
    digital = dsp.frequency_response(dsp.bilinear(Ha, 1000), 2 * np.arctan(Omega / 2000))
    assert_near_peak(digital, response)


@pytest.mark.parametrize("stages", [2, 4, 6])
@pytest.mark.parametrize("R", [8, 64])
def test_a_cic_filter_beside_its_cancelled_poles(stages, R):
    comb, omega = np.r_[1, np.zeros(R - 1), -1], 10.0 ** np.arange(-9, 0)
    H = TransferFunction(np.polynomial.polynomial.polypow(comb, stages), np.poly([1] * stages))
    expected = np.r_[R, np.sin(R * omega / 2) / np.sin(omega / 2)] ** stages
    assert_near_peak(abs(dsp.frequency_response(H, np.r_[0, omega])), expected)


LONG_A = np.convolve(BUTTER[1], np.r_[1, np.zeros(200), 0.5])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dsp.difference_equation(*BUTTER, IMPULSE), "rounding errors have grown"),
        (lambda: dsp.deconvolve(IMPULSE, BUTTER[1]), "rounding errors have grown"),
        (lambda: dsp.realize(TransferFunction(*BUTTER), "direct2").filter(IMPULSE), "have grown"),
        (
            lambda: dsp.realize(
                TransferFunction.from_zpk(*signal.butter(7, 0.01, output="zpk")), "direct1"
            ),
            "cannot hold this filter",
        ),
        (lambda: TransferFunction(1, np.poly([0.999] * 6)).filter(IMPULSE), "repeated pole"),
        (lambda: dsp.group_delay(TransferFunction(1, np.poly([0.99] * 8)), 0), "repeated pole"),
        (lambda: TransferFunction(1, LONG_A)(1j), "too long to factor"),
        (lambda: TransferFunction(LONG_A).zeros, "scattered"),
        (lambda: dsp.schur_cohn(BUTTER[1] * 1j ** np.arange(9)), "rounding may spoil"),
    ],
)
def test_what_cannot_be_computed_better_brings_a_warning(call, cause):
    with pytest.warns(RuntimeWarning, match=cause):
        call()


@pytest.mark.filterwarnings("error")
def test_goertzel_warns_before_a_long_run_at_a_low_bin():
    with pytest.raises(RuntimeWarning, match=r"use dsp\.fft"):
        dsp.goertzel(np.ones(10**6), 1)


def test_a_recursion_in_whole_numbers_brings_no_warning():
    y = dsp.difference_equation(1, np.poly([1] * 4), np.r_[1, np.zeros(9999)])
    assert y[-1] == 10002 * 10001 * 10000 // 6


def smooth_frame(frequency, window):
    tone = np.sin(2 * np.pi * frequency / 44100 * np.arange(2048))
    return tone * signal.get_window(window, 2048, fftbins=False)


def true_model(x, order):
    """Solve the normal equations, and return r, a and the gain."""
    r = [mpmath.fdot(x[: len(x) - lag].tolist(), x[lag:].tolist()) for lag in range(order + 1)]
    R = mpmath.matrix([[r[abs(i - k)] for k in range(order)] for i in range(order)])
    a = [1, *mpmath.lu_solve(R, -mpmath.matrix(r[1:]))]
    return np.array(r, float), np.array(a, float), float(mpmath.sqrt(mpmath.fdot(a, r)))


@pytest.mark.parametrize(
    ("frequency", "window", "order"),
    [(220, "blackman", 12), (1000, "blackman", 8), (1000, "hann", 8), (50, ("kaiser", 20), 4)],
)
def test_a_smooth_frame_is_modelled_from_its_samples(frequency, window, order):
    x = smooth_frame(frequency, window)
    r, a, gain = true_model(x, order)
    model = dsp.lpc(x, order)
    assert model.gain == pytest.approx(gain, rel=1e-5)
    assert_near_peak(model.a, a, 1e-5)
    assert np.abs(model.reflection).max() < 1
    turned = dsp.lpc(x * 1j ** np.arange(2048), order)
    assert_near_peak(turned.a, a * 1j ** np.arange(order + 1), 1e-5)
    with pytest.warns(RuntimeWarning, match=r"dsp\.lpc"):
        dsp.levinson(r)


def test_a_frame_that_is_smooth_down_to_its_rounding():
    with pytest.warns(RuntimeWarning, match="lower the order"):
        dsp.lpc(smooth_frame(220, ("gaussian", 120)), 12)


def test_least_squares_on_an_input_that_barely_decides_the_taps():
    x = smooth_frame(220, "blackman")
    with pytest.warns(RuntimeWarning, match="rounding decides"):
        dsp.least_squares_filter(x, np.roll(x, 3), 16)


def test_a_rounded_view_does_not_look_like_code():
    H = dsp.design_filter(Spec.lowpass(1000, 1500, 1, 60, fs=16000), "elliptic")
    views = [H, dsp.analog_prototype("butterworth", 4), dsp.partial_fractions(H), Signal([1 / 3])]
    for view in [*views, TransferFunction(np.ones(17)), Signal(np.ones(25)), Signal([1e-6])]:
        assert repr(view).startswith("<") and repr(view).endswith(">")


numbers = st.integers(-(10**5), 10**5).map(lambda k: k / 10**4) | st.floats(1e-9, 1e9)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(numbers | numbers.map(lambda v: 1 + 1j * v), min_size=1, max_size=4), numbers)
def test_what_looks_like_code_rebuilds_the_object(values, number):
    for thing, held in [
        (TransferFunction(values, [1, number]), lambda H: np.r_[H.b, H.a]),
        (AnalogFilter(values, [1, number]), lambda H: np.r_[H.b, H.a]),
        (Signal(values, fs=abs(number) + 1), lambda x: np.r_[x.values, x.fs]),
    ]:
        if not repr(thing).startswith("<"):
            assert_near_peak(held(eval(repr(thing), vars(dsp))), held(thing), 1e-12)


@pytest.mark.parametrize(
    "spec", [Spec.lowpass(0.2 * np.pi, 1, 1 / 3, 60), Spec.highpass(1000.0625, 50, 1, 60, 2822400)]
)
def test_a_spec_is_rebuilt_by_its_repr(spec):
    assert eval(repr(spec), vars(dsp)) == spec
