"""Simulated error rates against closed forms."""

import tracemalloc

import numpy as np
import pytest
from scipy import special, stats

import dspcourse as dsp
from dspcourse.applications import links


def agrees(link, count, probability):
    return stats.binomtest(link.errors, count, probability).pvalue > 1e-3


@pytest.mark.parametrize("spread", [False, True])
@pytest.mark.parametrize(("M", "power", "noise"), [(1, 0.25, "gaussian"), (40, 16, "uniform")])
def test_noise_gives_the_q_function_spread_or_not(M, power, noise, spread):
    link = dsp.simulate_link(50_000, M, power, noise=noise, spread=spread)
    assert agrees(link, 50_000, stats.norm.sf(np.sqrt(M / power)))
    assert link.snr_db == pytest.approx(10 * np.log10(M / power), abs=0.1)


def test_uniform_noise_on_one_sample():
    assert agrees(dsp.simulate_link(50_000, 1, 4 / 3, noise="uniform"), 50_000, 1 / 4)
    assert dsp.simulate_link(50_000, 1, 1 / 3, noise="uniform").errors == 0


@pytest.mark.parametrize("power", [0, 0.2, 5])
def test_the_interval_is_clopper_and_pearson_s(power):
    link = dsp.simulate_link(777, 1, power)
    assert link.rate == link.errors / 777
    np.testing.assert_allclose(link[2:4], stats.binomtest(link.errors, 777).proportion_ci())


@pytest.mark.parametrize("M", [50, 100, 500, 1000])
def test_spreading_weakens_a_jammer_by_the_number_of_chips(M):
    link = dsp.simulate_link(3000, M, jammer=(6, 0.01), spread=True)
    assert link.snr_db == pytest.approx(10 * np.log10(M / 18), abs=0.5)
    in_each_bit = np.linalg.norm(6 * np.sin(0.01 * np.arange(3000 * M)).reshape(-1, M), axis=1)
    assert agrees(link, 3000, stats.norm.sf(M / in_each_bit).mean())


@pytest.mark.parametrize("omega", [0.0101, 1.0])
def test_without_chips_the_sum_is_a_lowpass_filter_for_the_jammer(omega):
    reach = 6 * abs(np.sin(25 * omega) / np.sin(omega / 2))
    link = dsp.simulate_link(20_000, 50, jammer=(6, omega))
    assert link.snr_db == pytest.approx(10 * np.log10(2 * 50**2 / reach**2), abs=0.01)
    assert link.rate == pytest.approx(np.arccos(min(1, 50 / reach)) / np.pi, abs=0.015)


def test_other_users_are_noise_only_if_each_has_their_own_chips():
    link = dsp.simulate_link(10_000, 41, users=10, spread=True)
    against = stats.binom(9 * 41, 0.5)  # 205 hostile chips of 369 are a tie, and more an error
    assert agrees(link, 10_000, against.sf(205) + against.pmf(205) / 2)
    assert link.snr_db == pytest.approx(10 * np.log10(41 / 9), abs=0.2)
    assert agrees(dsp.simulate_link(10_000, 41, users=3), 10_000, 1 / 4)


def test_a_long_run_needs_no_more_memory_and_a_seed_repeats_it():
    assert dsp.simulate_link(999, 2, 3) == dsp.simulate_link(999, 2, 3)
    assert dsp.simulate_link(999, 2, 3) != dsp.simulate_link(999, 2, 3, seed=1)
    tracemalloc.start()
    dsp.simulate_link(40_000, 100, 1, spread=True)  # 32 MB an array, if it were held at once
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": 10**9}, "limit"),
        ({"noise_power": -1}, "at least 0"),
        ({"noise": "gauss"}, "Did you mean"),
        ({"jammer": 5}, "pair"),
        ({"jammer": (5, 1000)}, "in Hz"),
    ],
)
def test_bad_input_is_refused_with_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        dsp.simulate_link(**{"count": 10, "samples_per_bit": 10, **options})


@pytest.mark.parametrize("count", [1, 2, 17, 1000, 10**6, 10**9])
def test_the_interval_is_that_of_the_inverse_beta_function(count):
    for errors in {0, 1, min(count, 3), min(count // 2, 10**5), count - 1, count}:
        low = special.betaincinv(errors, count - errors + 1, 0.025) if errors else 0
        high = special.betaincinv(errors + 1, count - errors, 0.975) if errors < count else 1
        assert links._interval(errors, count) == pytest.approx((low, high), rel=1e-7, abs=0)
