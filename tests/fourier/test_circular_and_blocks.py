"""Circular convolution, overlap-add and overlap-save."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import linalg, signal

import dspcourse as dsp

both = pytest.mark.parametrize("method", [dsp.overlap_add, dsp.overlap_save])
numbers = st.sampled_from([st.integers(-9, 9), st.complex_numbers(max_magnitude=9)])
sequences = numbers.flatmap(lambda number: st.lists(number, min_size=1, max_size=30))
starts = st.integers(-9, 9)


@pytest.mark.parametrize(
    ("x", "h", "n", "y"),
    [
        ([1] * 4, [1] * 4, None, [4, 4, 4, 4]),
        ([1] * 4, [1] * 4, 8, [1, 2, 3, 4, 3, 2, 1, 0]),
        ([1, 1, -1, 2], [-1, 1, 1, -1], None, [-1, 3, 1, -3]),
        ([-1, -1, 1, 0.5], [1, -1, -1, 1], 4, [-3.5, 0.5, 3.5, -0.5]),
        ([-1, -1, 1, 0.5], [1, -1, -1, 1], 7, [-1, 0, 3, -0.5, -2.5, 0.5, 0.5]),
        ([1, 2, 2], [1, 2, 3, 4], None, [15, 12, 9, 14]),
        ([1, 2, 2, 1], [1, -1, -1, 1], 7, [1, 1, -1, -2, -1, 1, 1]),
        ([1, 2, 2, 1], [1, -1, -1, 1], 6, [2, 1, -1, -2, -1, 1]),
        ([1, 2, 2, 1], [1, -1, -1, 1], 5, [2, 2, -1, -2, -1]),
        ([1, 2, 2, 1], [1, -1, -1, 1], 4, [0, 2, 0, -2]),
    ],
)
def test_circular_convolutions_worked_by_hand(x, h, n, y):
    assert dsp.circular_convolve(x, h, n) == dsp.Signal(y)
    assert_allclose(dsp.idft(dsp.dft(x, len(y)) * dsp.dft(h, len(y))), y, atol=1e-13)


@settings(max_examples=40, deadline=None)
@given(sequences, sequences, starts, st.integers(0, 9))
def test_circular_convolution_is_a_circulant_matrix(x, h, start, spare):
    N = max(len(x), len(h)) + spare
    column, vector = np.pad(h, (0, N - len(h))), np.roll(np.pad(x, (0, N - len(x))), start)
    y = dsp.circular_convolve(dsp.Signal(x, start, fs=8), h, N)
    assert (y.start, y.fs) == (0, 8)
    assert_allclose(y, linalg.circulant(column) @ vector, atol=1e-10)


@pytest.mark.parametrize(("m", "N", "leading"), [(-4, 11, [4, 5, 6]), (6, 15, [9, 10])])
def test_a_circular_shift_is_convolution_with_a_late_impulse(m, N, leading):
    x = 10 * 0.8 ** np.arange(11)
    y = dsp.circular_convolve(x, dsp.Signal([1], start=m), N)
    assert_allclose(y.values[: len(leading)], x[leading])
    assert_allclose(y, np.roll(np.pad(x, (0, N - 11)), m))
    assert y == dsp.periodic_extension(dsp.Signal(x).shift(m), N)


def test_folding_and_rescaling_on_a_circle():
    assert list(dsp.periodic_extension(dsp.Signal([-1, -1, 1, 1]).fold(), 3)) == [0, 1, -1]
    delayed = dsp.circular_convolve([3, -1.5, 1.7, 1.5, -3.5, 2.2, 4], dsp.Signal([1], start=3))
    assert list(delayed[2 * np.arange(7) % 7]) == [-3.5, 4, -1.5, 1.5, 2.2, 3, 1.7]


def test_overlap_save_block_by_block():
    x, h = dsp.Signal([1, 0, -1, 1, 1, -1, 1, 0, 0, 1, 1, -1]), [-1, 1, 1]
    blocks = [list(dsp.circular_convolve(x[n - 2 : n + 2].values, h)) for n in range(0, 14, 2)]
    assert blocks[:4] == [[1, 0, -1, 1], [-1, 2, 2, -2], [1, -3, -1, 3], [0, 2, -1, 0]]
    assert blocks[4:] == [[0, 2, 1, -1], [0, -2, 0, 3], [-1, 2, 0, -1]]
    y = [-1, 1, 2, -2, -1, 3, -1, 0, 1, -1, 0, 3, 0, -1]
    assert_allclose(dsp.overlap_save(x, h, 4), y, atol=1e-14)


@both
@settings(max_examples=80, deadline=None)
@given(sequences, sequences, starts, starts, st.integers(1, 70))
def test_blocks_give_the_linear_convolution(method, x, h, first, second, block):
    block = block if method is dsp.overlap_add else max(block, len(h))
    y, expected = method(dsp.Signal(x, first), dsp.Signal(h, second, 8), block), np.convolve(x, h)
    assert (y.start, y.fs) == (first + second, 8)
    assert np.iscomplexobj(y.values) == np.iscomplexobj(expected)
    assert_allclose(y, expected, atol=1e-10)


@both
@pytest.mark.parametrize("block", [301, 1000, 70000, 10**8])
def test_a_long_int16_recording(method, block):
    x = (32767 * dsp.recording("music").values).astype(np.int16)
    h = np.random.default_rng(0).integers(-300, 300, 301).astype(np.int16)
    assert_allclose(method(x, h, block), signal.fftconvolve(1.0 * x, 1.0 * h), rtol=0, atol=1e-6)


@both
def test_blocks_need_little_more_memory_than_two_copies_of_the_signal(method):
    x = dsp.Signal(np.ones(2 * 10**6))
    tracemalloc.start()
    method(x, np.ones(513), 4096)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.5 * x.values.nbytes


@pytest.mark.parametrize("method", [dsp.overlap_add, dsp.overlap_save, dsp.circular_convolve])
@pytest.mark.parametrize(
    ("x", "h", "size", "message"),
    [
        ([], [1], 4, "x is empty"),
        ([1], [np.nan], 4, "h contains NaN"),
        (np.ones((4, 2)), [1], 4, "stereo"),
        ([1], [1], 0, "at least 1"),
        ([1], [1], 2.5, "whole number"),
        ([1], [1], 10**11, "at most"),
        (dsp.Signal([1], fs=8), dsp.Signal([1], fs=9), 4, "different sampling rates"),
    ],
)
def test_bad_input_is_named(method, x, h, size, message):
    with pytest.raises(ValueError, match=message):
        method(x, h, size)


def test_sizes_too_short_for_the_method():
    with pytest.raises(ValueError, match="block=4 is shorter than the 5 samples of h"):
        dsp.overlap_save(np.ones(20), np.ones(5), 4)
    with pytest.raises(ValueError, match="n=2 is less than the 3 samples of h"):
        dsp.circular_convolve([1], [1, 2, 3], 2)
    for method, block in [(dsp.overlap_add, 1), (dsp.overlap_save, 4096)]:
        with pytest.raises(ValueError, match="raise block to about 16384"):
            method(np.ones(10**6), np.ones(4096), block)


@pytest.mark.parametrize("N", [1000, 1001])
def test_circular_convolution_on_both_sides_of_the_switch_to_wrapping(N):
    x, h = np.random.default_rng(N).normal(size=(2, N))
    y = dsp.circular_convolve(x, dsp.Signal(h, start=-3))
    assert_allclose(y, linalg.circulant(np.roll(h, -3)) @ x, atol=1e-11)
    with pytest.raises(ValueError, match="overflows"):
        dsp.circular_convolve(1e200 * x, 1e200 * h)
