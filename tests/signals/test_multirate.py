"""Rate changes, against their definitions, SciPy and worked examples."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import dspcourse as dsp

signals = st.builds(
    dsp.Signal, st.lists(st.integers(-9, 9), min_size=1, max_size=20), st.integers(-25, 25)
)
factors = st.integers(1, 7)
quick = settings(max_examples=60, deadline=None)
TIMES = np.arange(-320, 320)


@quick
@given(signals, factors)
def test_down_and_upsampling_keep_time_zero(x, M):
    assert_array_equal(dsp.downsample(x, M)[TIMES], x[M * TIMES])
    up = dsp.upsample(x, M)
    assert_array_equal(up[TIMES], np.where(TIMES % M, 0, x[TIMES // M]))
    assert len(up) == (len(x) - 1) * M + 1
    assert dsp.downsample(up, M) == x


@quick
@given(signals, factors, st.sampled_from([("advance", 1), ("delay", -1)]))
def test_branches_hold_every_mth_sample_and_merge_again(x, M, convention):
    chain, sign = convention
    branches = dsp.polyphase_split(x, M, chain)
    assert len(branches) == M
    for k, branch in enumerate(branches):
        assert_array_equal(branch[TIMES], x[M * TIMES + sign * k])
    merged = dsp.polyphase_merge(branches, chain)
    assert_array_equal(merged[TIMES], x[TIMES])
    assert merged == x or len(x) < M


@quick
@given(signals, signals, factors, factors)
def test_resample_is_its_sum(x, h, L, M):
    y = dsp.resample(x, L, M, h)
    assert_allclose(y, h[M * y.n[:, None] - L * x.n] @ x.values, atol=1e-9)
    inside = TIMES[(x.start * L <= TIMES * M) & (x.stop * L > TIMES * M)]
    assert_array_equal(y.n, inside if len(inside) else [y.start])


@pytest.mark.parametrize(("L", "M"), [(160, 147), (147, 160), (1, 6), (5, 1), (80, 441)])
def test_agrees_with_scipy_given_the_same_filter(L, M):
    x = np.random.default_rng(L).normal(size=(3001, 2)) @ [1, 1j]
    taps = dsp.resampling_filter(L, M).values / L
    assert_allclose(dsp.resample(x, L, M), signal.resample_poly(x, L, M, window=taps), atol=1e-12)


@pytest.mark.parametrize(("L", "M"), [(3, 2), (1, 3), (4, 1)])
def test_a_long_real_signal_agrees_with_scipy(L, M):
    x = np.random.default_rng(0).normal(size=10_000)
    taps = dsp.resampling_filter(L, M).values / L
    assert_allclose(dsp.resample(x, L, M), signal.resample_poly(x, L, M, window=taps), atol=1e-12)


@pytest.mark.parametrize("rate", [48000, 8000, 44101])
def test_a_tone_comes_out_at_the_new_times_with_no_delay(rate):
    y = dsp.resample(dsp.sample(lambda t: np.sin(6000 * t), 44100, 4410, -1001), rate, 44100)
    assert y.fs == rate
    assert_allclose(y.values[40:-40], np.sin(6000 * y.t[40:-40]), atol=2e-4)


@pytest.mark.parametrize(("L", "M"), [(1, 2), (3, 1), (5, 7), (160, 147)])
def test_the_default_filter_is_as_good_as_it_says(L, M):
    gain = np.abs(np.fft.rfft(dsp.resampling_filter(L, M), 2**17)) / L
    omega = np.linspace(0, max(L, M), len(gain))  # in units of the cutoff
    assert np.abs(dsp.amplitude_db(gain[omega <= 0.83])).max() < 0.001
    assert dsp.amplitude_db(gain[omega >= 1.17]).max() < -80


def test_interpolation_keeps_the_old_samples_and_equal_rates_change_nothing():
    x = dsp.Signal(np.random.default_rng(1).normal(size=50), -7, 8000)
    assert_allclose(dsp.resample(x, 3, 1)[3 * x.n], x, atol=1e-14)
    assert dsp.resample(x, 8000, 8000) == x


def test_rates_come_back_whole():
    x = dsp.Signal(np.ones(200), fs=44100)
    assert {dsp.upsample(dsp.downsample(x, M), M).fs for M in range(1, 100)} == {44100}
    assert dsp.downsample(x, 8).fs == 5512.5
    assert dsp.polyphase_merge(dsp.polyphase_split(x, 11)) == x


def test_int16_neither_overflows_nor_changes():
    x = np.full(100, 32767, np.int16)
    assert dsp.resample(x, 2, 1, h=np.array([2, 2], np.int16))[100] == 65534
    assert (x == 32767).all()


def test_a_downsampled_tone_folds_and_keeps_its_amplitude():
    y = dsp.downsample(dsp.sample(lambda t: np.cos(2 * np.pi * 2500 * t), 8000, 90), 3)
    assert_allclose(y, np.cos(0.125 * np.pi * y.n), atol=1e-12)
    assert_allclose(y, np.cos(2 * np.pi * 500 * y.n / 8000), atol=1e-12)
    assert dsp.alias(2500, y.fs) == pytest.approx(166.6666667)


def test_one_sine_survives_downsampling_by_four_and_another_vanishes():
    n = np.arange(64)
    assert_allclose(dsp.downsample(np.sin(np.pi * n / 8), 4), [0, 1, 0, -1] * 4, atol=1e-12)
    assert_allclose(dsp.downsample(np.sin(np.pi * n / 2), 4), 0, atol=1e-12)


def test_worked_splits():
    branches = dsp.polyphase_split(dsp.Signal(range(1, 16), start=-8), 3, chain="delay")
    assert branches == [dsp.Signal(range(first, 16, 3), start=-2) for first in (3, 2, 1)]
    even, odd = dsp.polyphase_split([1, 2, 3, 4, 5, 6], 2)
    assert (list(even), list(odd)) == ([1, 3, 5], [2, 4, 6])
    assert list(dsp.upsample(even, 2) + dsp.upsample(odd, 2).shift(1)) == [1, 2, 3, 4, 5, 6]


def test_worked_linear_interpolation():
    low = dsp.downsample([1, 2, 5, 7, 9, 10, 10], 3)
    assert list(low) == [1, 7, 10]
    assert list(dsp.upsample(low, 3)) == [1, 0, 0, 7, 0, 0, 10]
    triangle = dsp.Signal(np.array([1, 2, 3, 2, 1]) / 3, start=-2)
    assert_allclose(dsp.resample(low, 3, 1, triangle)[:7], [1, 3, 5, 7, 8, 9, 10])


def test_worked_tone_down_then_up():
    x = dsp.sample(lambda t: np.cos(2 * np.pi * 1000 * t), 4000, 24)
    y = dsp.upsample(dsp.downsample(x, 3), 2)
    assert_allclose(y[:8], [1, 0, 0, 0, -1, 0, 0, 0], atol=1e-12)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dsp.downsample([1, 2], 0), "M must be at least 1"),
        (lambda: dsp.upsample([1, 2], 2.5), "L must be a whole number"),
        (lambda: dsp.upsample(np.ones(1000), 10**7), "limit"),
        (lambda: dsp.resample([], 1, 2), "x is empty"),
        (lambda: dsp.resample(np.ones((9, 2)), 1, 2), "stereo"),
        (lambda: dsp.resample([1, np.nan], 1, 2), "NaN"),
        (lambda: dsp.resample([1, 2], 1, 0), "down must be at least 1"),
        (lambda: dsp.resample([1, 2], 10**11, 1), "up must be at most"),
        (lambda: dsp.resample([1, 2], 1000003, 1000000), "smaller numbers"),
        (lambda: dsp.resample(np.ones(10**5), 10**4, 1), "limit"),
        (lambda: dsp.resample(np.ones(10**6), 1, 1, np.ones(10**5)), "shorter h"),
        (lambda: dsp.resample(dsp.Signal(1, fs=8), 2, 1, dsp.Signal(1, fs=8)), "8 Hz.*16 Hz"),
        (lambda: dsp.polyphase_split([1, 2], 2, "delays"), "Did you mean 'delay'"),
        (lambda: dsp.polyphase_merge([]), "branches is empty"),
        (lambda: dsp.polyphase_merge(dsp.Signal([1, 2])), "list of signals"),
        (lambda: dsp.polyphase_merge([dsp.Signal(1, fs=1), dsp.Signal(1, fs=2)]), "different"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        call()
