"""TransferFunction and AnalogFilter: conventions, arithmetic, sections and running."""

import copy
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import dspcourse as dsp
from dspcourse import AnalogFilter, TransferFunction
from dspcourse.systems.roots import conjugate_order, find_roots

NOISE = np.random.default_rng(0).normal(size=6000)
POINTS = np.array([0.3 + 1.1j, -1.7, 2j, 1.23])
coefficients = st.lists(st.integers(-4, 4), min_size=1, max_size=5).filter(any)


def butterworth(order, f, kind="lowpass"):
    return TransferFunction.from_zpk(*signal.butter(order, f, kind, fs=48000, output="zpk"))


def in_powers_of_one_over_z(c, z):
    return sum(value * z**-k for k, value in enumerate(c))


@settings(max_examples=60, deadline=None)
@given(coefficients, coefficients)
def test_every_description_is_the_same_function(b, a):
    H = TransferFunction(b, a)
    expected = in_powers_of_one_over_z(b, POINTS) / in_powers_of_one_over_z(a, POINTS)
    from_roots = [H.gain * np.prod(z - H.zeros) / np.prod(z - H.poles) for z in POINTS]
    rebuilt = TransferFunction.from_zpk(H.zeros, H.poles, H.gain)
    again = TransferFunction(rebuilt.b, rebuilt.a)
    for values in (H(POINTS), from_roots, rebuilt(POINTS), again(POINTS), H.reduced()(POINTS)):
        assert_allclose(values, expected, rtol=1e-8)
    assert rebuilt.is_real
    assert H.order == max(len(H.zeros), len(H.poles))


@settings(max_examples=40, deadline=None)
@given(coefficients, coefficients, coefficients, coefficients)
@pytest.mark.parametrize("kind", [TransferFunction, AnalogFilter])
def test_arithmetic_is_that_of_the_values(kind, b, a, d, c):
    H, G = kind(b, a), kind(d, c)
    h, g = H(POINTS), G(POINTS)
    for result, expected in [
        (H * G, h * g),
        (H + G, h + g),
        (H - G, h - g),
        (H / G, h / g),
        (np.float64(2) * H + 1, 2 * h + 1),
        (1 - H**2, 1 - h**2),
        (H**-1, 1 / h),
    ]:
        assert_allclose(result(POINTS), expected, rtol=1e-8, atol=1e-9)


def test_leading_zeros_are_a_delay_or_an_advance():
    late, early = TransferFunction([0, 0, 2], [2, -1]), TransferFunction([1], [0, 1, -0.5])
    assert_array_equal(late.b, [0, 0, 1])
    assert_array_equal(late.poles, [0.5, 0])
    assert_array_equal(early.a, [0, 1, -0.5])
    assert_array_equal(early.zeros, [0, 0])
    assert_allclose(late.filter([1, 0, 0, 0]), [0, 0, 1, 0.5])
    assert_allclose(late.filter([1]), [0])
    assert_allclose(early.filter([0, 0, 1, 0]), [0, 1, 0.5, 0.25])
    assert dsp.impulse_response(early, 3) == dsp.Signal([1, 0.5, 0.25], start=-1)
    assert_array_equal(TransferFunction.from_zpk([], [0.5], 3).b, [0, 3])
    with pytest.raises(ValueError, match="ahead"):
        _ = early.sos


def test_a_signal_becomes_its_own_transform():
    first, second = dsp.Signal([1, 2, 3], start=-1), dsp.Signal([2, 4, 3, 5], start=-2)
    product = TransferFunction(first) * TransferFunction(second)
    assert dsp.impulse_response(product, 6) == dsp.Signal([2, 8, 17, 23, 19, 15], start=-3)


def test_taps_are_kept_as_given():
    assert_array_equal(TransferFunction([0, 1, 2, 1, 0]).b, [0, 1, 2, 1, 0])


def test_values_at_the_origin_at_a_pole_and_at_a_cancelled_pole():
    assert TransferFunction([1, 3], [1, 2])(0) == 1.5
    assert TransferFunction(1, [1, 2])(0) == 0
    assert np.isinf(TransferFunction([1, 1])(0))
    assert np.isinf(TransferFunction(1, [1, -1])(1))
    assert np.isinf(AnalogFilter(1, [1, 0])(0))
    assert TransferFunction([1, 0, 0, 0, -1], [1, -1])(1) == pytest.approx(4)
    assert AnalogFilter([3, 0], [1, 1, 0])(0) == pytest.approx(3)


def test_common_factors_cancel_and_near_ones_do_not():
    H = TransferFunction([1, 0, -1], [1, 3, 2]).reduced()
    assert_allclose([H.b, H.a], [[1, -1], [1, 2]])
    assert_allclose(AnalogFilter([1, 0], [1, 1, 0]).reduced().a, [1, 1])
    assert TransferFunction([1, -0.5], [1, -0.500001]).reduced().order == 1
    moving_sum = TransferFunction(np.r_[1, np.zeros(2999), -1], [1, -1]).reduced()
    assert_allclose(moving_sum.b, np.ones(3000))


def test_a_hidden_unstable_pole_is_not_woken():
    H = TransferFunction([1, -1.7], np.convolve([1, -1.7], [1, -0.3]))
    assert_allclose(H.filter(NOISE), signal.lfilter([1], [1, -0.3], NOISE), atol=1e-9)


@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
def test_a_narrow_filter_runs_from_its_roots(kind):
    H = butterworth(12, 100, kind)
    sos = signal.butter(12, 100, kind, fs=48000, output="sos")
    expected = signal.sosfilt(sos, NOISE)
    assert abs(dsp.frequency_response(H, 100, fs=48000)) == pytest.approx(0.5**0.5, rel=1e-9)
    assert dsp.is_stable(H)
    assert not dsp.is_stable(TransferFunction(H.b, H.a))
    assert_allclose(H.filter(NOISE), expected, atol=1e-9)
    assert_allclose(signal.sosfilt(H.sos, NOISE), expected, atol=1e-9)
    assert_allclose((H * H).filter(NOISE), signal.sosfilt(sos, expected), atol=1e-9)


def test_sums_of_narrow_filters_stay_accurate():
    low, high = butterworth(12, 100), butterworth(9, 300, "highpass")
    for total, first, second in [(low + high, low, high), (1 - low, low**0, -low)]:
        assert total.is_real
        expected = first.filter(NOISE) + second.filter(NOISE)
        assert_allclose(total.filter(NOISE), expected, atol=1e-7)
    assert (low + low).order == 12


def test_a_very_high_order_does_not_amplify_rounding():
    H = TransferFunction.from_zpk(*signal.cheby1(120, 0.5, 0.4, output="zpk"))
    h = dsp.impulse_response(H, 3000).values
    z = 1.005 * np.exp(1j * np.array([0.1, 0.7, 1.2]))
    assert_allclose(np.polyval(h[::-1], 1 / z), H(z), atol=1e-7)


def test_conjugate_roots_make_a_real_filter_at_any_order():
    H = (
        TransferFunction.from_zpk(*signal.cheby1(50, 0.004, (0.42, 0.98), "stop", output="zpk"))
        ** 2
    )
    assert H.is_real
    assert np.isrealobj(H.filter(NOISE[:50]).values)


def test_sections_peak_at_one_and_put_the_sharpest_pole_last():
    sos = TransferFunction.from_zpk(*signal.ellip(7, 1, 60, 0.2, output="zpk")).sos
    assert sos.shape == (4, 6)
    assert np.all(np.diff(sos[:, 5]) > 0)
    for count in (1, 2, 3):
        peak = np.abs(signal.sosfreqz(sos[:count], 8192)[1]).max()
        assert peak == pytest.approx(1, rel=0.02)


@settings(max_examples=40, deadline=None)
@given(coefficients, coefficients.filter(lambda a: a[0]), st.integers(0, 5))
def test_sections_keep_the_delay(b, a, delay):
    b = [0] * delay + b
    expected = signal.lfilter(b, np.array(a, float), NOISE[:14])
    actual = signal.sosfilt(TransferFunction(b, a).sos, NOISE[:14])
    assert_allclose(actual, expected, atol=1e-9 * (1 + np.abs(expected).max()))


@pytest.mark.parametrize("length", [21, 101, 201])
def test_sections_of_a_windowed_sinc_whose_end_taps_are_rounding_noise(length):
    taps = signal.firwin(length, 0.2)
    actual = signal.sosfilt(TransferFunction(taps).sos, NOISE[:400])
    assert_allclose(actual, signal.lfilter(taps, 1, NOISE[:400]), atol=1e-8)


def test_long_filters_need_no_roots():
    taps, narrow = signal.firwin(5001, 0.1), butterworth(6, 200)
    H = TransferFunction(taps) * narrow
    assert_allclose(H.filter(NOISE), narrow.filter(signal.lfilter(taps, 1, NOISE)), atol=1e-10)
    assert dsp.is_stable(H)
    assert dsp.group_delay(H, 0.01) == pytest.approx(2500 + dsp.group_delay(narrow, 0.01))
    echo = TransferFunction(1, np.r_[1, np.zeros(3999), -0.5])
    assert_allclose(echo.filter(NOISE)[4000:], NOISE[4000:] + 0.5 * NOISE[:2000])
    with pytest.raises(ValueError, match="limit is 2,048"):
        _ = H.zeros


def test_many_roots_on_a_circle_multiply_out_exactly():
    zeros = np.exp(2j * np.pi * np.arange(1, 200) / 200)
    assert_allclose(TransferFunction.from_zpk(zeros, np.zeros(199)).b, np.ones(200), atol=1e-10)


def test_filter_takes_every_kind_of_input():
    H, x = TransferFunction([2, 2], [1, -0.5]), np.array([30000, 30000], np.int16)
    assert_allclose(H.filter(x), [60000, 150000])
    assert H.filter(dsp.Signal([1, 0], -3, fs=8)) == dsp.Signal([2, 3], -3, fs=8)
    assert_allclose((H * H).filter([1j, 0]), [4j, 12j])
    spinning = TransferFunction.from_zpk([0, 0], [0.5j, 0.2], 1)
    assert_allclose(spinning.filter(NOISE), signal.lfilter([1], np.poly([0.5j, 0.2]), NOISE))


def test_a_filter_cannot_be_changed_through_its_arguments_or_attributes():
    b = np.array([1.0, 2.0])
    H = TransferFunction(b)
    b[0] = 9
    H.sos[0, 0] = 9
    assert H.b[0] == H.sos[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        H.b[0] = 9
    with pytest.raises(AttributeError, match="new one"):
        H.b = [3, 4]
    for twin in (copy.deepcopy(H), pickle.loads(pickle.dumps(H))):
        assert twin(2) == 2


def test_an_unstable_filter_warns_and_never_returns_nan():
    H = TransferFunction(1, [1, -1.5])
    with pytest.warns(RuntimeWarning, match="radius 1.5"):
        assert_allclose(H.filter([1, 0, 0]), [1, 1.5, 2.25])
    for system in (H, H * H):
        with pytest.warns(RuntimeWarning), pytest.raises(OverflowError, match="unstable"):
            system.filter(NOISE)
    with pytest.raises(OverflowError, match="gain"):
        TransferFunction([1e300]).filter([1e300, 1])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: TransferFunction(1, [0, 0]), ValueError, "all zeros"),
        (lambda: AnalogFilter(1, 0), ValueError, "all zeros"),
        (lambda: TransferFunction([]), ValueError, "b is empty"),
        (lambda: TransferFunction(1, [1e-320, 1]), ValueError, "overflows"),
        (lambda: TransferFunction([1, np.nan]), ValueError, "NaN"),
        (lambda: TransferFunction.from_zpk([], [], [1, 2]), TypeError, "one number"),
        (lambda: TransferFunction(1).filter(np.ones((9, 2))), ValueError, "stereo"),
        (lambda: TransferFunction(1) * AnalogFilter(1), TypeError, "bilinear"),
        (lambda: TransferFunction(1) * np.ones(3), TypeError, "H.filter"),
        (lambda: 1 / TransferFunction(0), ValueError, "no inverse"),
        (lambda: dsp.is_stable(([1], [1, 2])), TypeError, "pair"),
        (lambda: dsp.impulse_response(AnalogFilter(1), 4), TypeError, "digital"),
        (lambda: dsp.impulse_response([1], 10**12), ValueError, "at most"),
    ],
)
def test_bad_input_is_explained(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_notation():
    H = TransferFunction([0, 2, -1e-17, -1], [2, -1])
    assert repr(H) == "TransferFunction(b=[0, 1, 0, -0.5], a=[1, -0.5])"
    assert H._repr_latex_() == r"$\dfrac{z^{-1} - 0.5\,z^{-3}}{1 - 0.5\,z^{-1}}$"
    assert AnalogFilter(2e6, [1, 0, 1])._repr_latex_() == r"$\dfrac{2 \cdot 10^{6}}{s^{2} + 1}$"
    assert len(TransferFunction(NOISE)._repr_latex_()) < 200


@pytest.mark.parametrize(
    "roots",
    [
        [0.9] * 5,
        [-1] * 16,
        [0.99] * 3 + [0.5] * 2 + [-0.1],
        [0.6 + 0.6j, 0.6 - 0.6j] * 4 + [0.3],
        [-1e4] * 4 + [-3e4],
        [0.5j] * 3,
        [0.9, 0.9001],
        [0.9, 0.9005, 0.901],
    ],
    ids=str,
)
def test_repeated_roots_are_recognised_and_close_ones_are_not(roots):
    found = find_roots(np.poly(roots))
    assert len(set(found)) == len(set(roots))
    assert_allclose(np.sort_complex(found), np.sort_complex(roots), rtol=1e-7)


def test_conjugates_are_paired_one_to_one():
    roots = np.array([2, 1 + 2j, 1 - 1j, -3, 1 + 1j, 1 - 2j, -1j, 1j, 1 + 1j, 1 - 1j])
    order = conjugate_order(roots)
    assert sorted(order) == list(range(10))
    expected = [-1j, 1j, 1 - 1j, 1 + 1j, 1 - 1j, 1 + 1j, 1 - 2j, 1 + 2j, -3, 2]
    assert_array_equal(roots[order], expected)
    with pytest.raises(ValueError, match="no conjugate"):
        conjugate_order(np.array([1j, -1j, 1j]))


@pytest.mark.parametrize("short", [[1, -0.5], [1, 1], [1, -1, 0.25], [1, 0.3, 0.8], [2, 1j]])
def test_the_roots_of_a_comb_are_those_of_its_short_form(short):
    comb = np.trim_zeros(dsp.upsample(short, 30).values)
    H = TransferFunction(comb)
    rebuilt = TransferFunction.from_zpk(H.zeros, H.poles, H.gain)
    assert rebuilt.is_real == H.is_real
    assert_allclose(rebuilt.b, comb, atol=1e-11)


def test_long_filters_run_as_lfilter_runs_them():
    x, taps = np.tile(NOISE, 20), np.tile(NOISE, 2)
    assert_allclose(
        TransferFunction(taps).filter(x), signal.fftconvolve(x, taps)[: len(x)], 0, 1e-9
    )
    for a in (np.r_[1, np.zeros(69), 0.5, np.zeros(69), 0.2j, 0], np.r_[1, NOISE[:50] / 100]):
        for length in (1, 69, 500):
            y = TransferFunction([1, 2], a).filter(x[:length])
            assert_allclose(y, signal.lfilter([1, 2], a, x[:length]), atol=1e-12)


def test_a_long_product_may_pass_through_values_that_no_float_holds():
    small, large = TransferFunction(1e-20), TransferFunction([1e20, -2e20], [1, -0.5])
    H = small**100 * large**100
    assert_allclose(np.abs(H(np.exp([0j, 1j]))), 2.0**100)
    assert dsp.phase_response(H * TransferFunction([1, -1]), 0) == pytest.approx(np.pi / 2)


@pytest.mark.parametrize(
    "call",
    [
        lambda long: TransferFunction(1, np.r_[1, long * 1e-9]).filter(long),
        lambda long: dsp.is_stable(TransferFunction(1, np.r_[1, long * 1e-3])),
        lambda long: dsp.frequency_response(long, long),
        lambda long: dsp.deconvolve(np.tile(long, 2), long),
        lambda long: (TransferFunction(long) * TransferFunction(long)).b,
        lambda long: TransferFunction(long) ** 1000,
        lambda long: (TransferFunction([1, 1]) ** 1000) ** 1000,
    ],
)
def test_work_that_would_freeze_the_kernel_is_refused(call):
    with pytest.raises(ValueError, match="typing error"):
        call(np.tile(NOISE, 50))
