"""The solvers that the designs need, each beside the SciPy routine for the same problem."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, optimize, signal

import dspcourse as dsp
from dspcourse.design import modal
from dspcourse.design.minimax import minimax
from dspcourse.design.sampled_response import amplitudes, sample_frequencies


def least_peak(matrix, target, bounds):
    ones = np.ones((len(target), 1))
    cost, rows = [0] * len(bounds) + [1], np.block([[matrix, -ones], [-matrix, -ones]])
    return optimize.linprog(cost, rows, np.r_[target, -target], bounds=[*bounds, (0, None)]).fun


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 40), st.integers(1, 8), st.booleans())
def test_minimax_reaches_the_optimum_of_linprog(seed, rows, unknowns, with_ties):
    rng = np.random.default_rng(seed)
    matrix, target = rng.normal(size=(rows, unknowns)), 2 * rng.normal(size=rows)
    if with_ties:
        matrix, target = matrix.round(), target.round()
    bounds = [(low, low + 1) for low in rng.uniform(-1, 0.2, unknowns)]
    x = minimax(matrix, target, bounds)
    assert all(low <= value <= high for value, (low, high) in zip(x, bounds, strict=True))
    peak = np.abs(matrix @ x - target).max()
    assert peak == pytest.approx(least_peak(matrix, target, bounds), abs=1e-7)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_transition_samples_reach_the_optimum_of_linprog(count):
    free, omega = np.arange(5, 5 + count), sample_frequencies(48, False)
    grid = np.linspace(0, np.pi, 16 * 48 + 1)[32 * (5 + count) :]
    columns = amplitudes(48, 1.0 * (omega < omega[5]), free, False, grid)
    T = dsp.optimize_transition(48, [1] * 5, free)[free]
    best = least_peak(1e4 * columns[:, 1:], -1e4 * columns[:, 0], [(0, 1)] * count) / 1e4
    assert np.abs(columns @ np.r_[1, T]).max() == pytest.approx(best, rel=1e-6)


def test_nine_transition_samples_converge():
    A = dsp.optimize_transition(64, [1] * 5, range(5, 14), half_bin=True)
    h = dsp.frequency_sampling_fir(64, A, half_bin=True)
    assert np.abs(np.fft.rfft(h, 2048))[16 * 29 :].max() < 1e-12


@pytest.mark.parametrize("states", [2, 5, 12])
def test_zeros_of_a_recursion_are_the_generalised_eigenvalues(states):
    rng = np.random.default_rng(states)
    A, (B, C) = rng.normal(size=(states, states)), rng.normal(size=(2, states))
    pencil = np.block([[A, B[:, None]], [C, 0]]), np.diag([1.0] * states + [0])
    expected = sorted(linalg.eigvals(*pencil), key=abs)[: states - 1]
    zeros = modal._zeros(A, B, C, False, 1e-15)
    assert len(zeros) == states - 1
    assert np.abs(np.subtract.outer(expected, zeros)).min(axis=1).max() < 1e-9


@pytest.mark.parametrize("N", range(1, 21))
def test_bessel_edge_is_where_brentq_finds_it(N):
    Ha = dsp.analog_prototype("bessel", N)
    edge = optimize.brentq(lambda w: abs(Ha(1j * w)) ** 2 - 0.5, 0.1, 5, xtol=1e-14)
    assert edge == pytest.approx(1, abs=1e-7)


@pytest.mark.parametrize(("zeros", "poles"), [([6], [-1, -2]), ([-6, 1], [6]), ([], [-6, 6, -1])])
def test_bilinear_with_roots_that_go_to_zero_or_infinity(zeros, poles):
    z = np.exp(1j * np.linspace(0.1, 3, 9))
    _, expected = signal.freqs_zpk(zeros, poles, 2, 6 * np.tan(np.angle(z) / 2))
    H = dsp.bilinear(dsp.AnalogFilter.from_zpk(zeros, poles, 2), fs=3)
    np.testing.assert_allclose(H(z), expected, rtol=1e-12)


@pytest.mark.parametrize("length", [1, 8, 31, 100])
def test_remez_is_the_last_of_its_recorded_steps(length):
    problem = length, [(0, 1), (1.3, np.pi)], [1, 0], [1, 5]
    np.testing.assert_array_equal(dsp.remez(*problem), dsp.remez_steps(*problem)[-1].taps)
