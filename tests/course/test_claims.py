"""What the lessons assert without computing it, checked by arithmetic.

Each test quotes the words that it proves, so that rewording a claim means looking at its proof.
"""

import re

import numpy as np
import pytest
from scipy import signal

import dspcourse as dsp
from tests.course.reading import LESSONS, source

pi = np.pi


def says(lesson, words):
    (path,) = (path for path in LESSONS if path.name.startswith(f"{lesson}-"))
    return words in source(path, "markdown")


def test_the_weights_of_a_fourier_series_are_divided_by_the_period():
    assert says("05", "The weights are $c_k/P$") and says("09", "with weights $X[k]/N$")
    x = 3 * np.exp(2j * pi * np.arange(8) / 8)  # one arrow, of weight 3
    assert dsp.dft(x)[1] / 8 == pytest.approx(3)


def test_a_negative_amplitude_adds_pi_to_the_phase():
    assert says("06b", r"the cosine is negative, which adds $\pi$")
    response = dsp.frequency_response([0.5, 0, 0.5], np.array([pi / 4, 3 * pi / 4]))
    np.testing.assert_allclose(np.angle(response), [-pi / 4, -3 * pi / 4 + pi])


def test_the_bins_of_a_tone_and_its_negative():
    assert says("09", "bins 2 and 14")
    tones = np.exp(2j * pi * np.outer([1000, -1000], np.arange(16)) / 8000)
    assert [np.argmax(np.abs(dsp.dft(x))) for x in tones] == [2, 14]


@pytest.mark.parametrize("k", [0, 4])
def test_the_end_bins_mix_amplitude_and_phase(k):
    assert says("09", r"without the 2, is $A\cos\varphi$")
    x = 3 * np.cos(2 * pi * k * np.arange(8) / 8 + pi / 3)
    assert dsp.dft(x)[k] / 8 == pytest.approx(1.5)


def test_a_four_point_dft_needs_no_true_multiplication():
    assert says("11", r"factors of 2 in pairs, as in $64 = 4 \cdot 4 \cdot 4$")
    assert {complex(w) for row in np.eye(4) for w in dsp.dft(row).round(9)} == {1, -1, 1j, -1j}


def test_the_group_delay_formula_divides_by_zero_on_a_zero():
    assert says("16", "the formula divides by zero")
    h = np.array([1, 1])
    assert abs(dsp.dtft(h, pi)) < 1e-15 < 0.5 < abs(dsp.dtft(np.arange(2) * h, pi))
    assert dsp.group_delay(h, pi) == pytest.approx(0.5)


def test_an_allpass_conjugates_a_complex_pole():
    assert says("16b", r"\frac{-p^* + z^{-1}}{1 - p\,z^{-1}}") and says("16b", "zero at $1/p^*$")
    p = 0.5j
    H = dsp.TransferFunction([-np.conj(p), 1], [1, -p])
    np.testing.assert_allclose(np.abs(H(np.exp(1j * np.linspace(-pi, pi, 9)))), 1)
    np.testing.assert_allclose(H.zeros, [1 / np.conj(p)])


@pytest.mark.parametrize("pole", [0, 0.3])
def test_the_feedback_rule_agrees_with_running_the_loop(pole):
    assert says("17", r"\frac{G(z)}{1 - G(z)\,F(z)}") and says("17", "`G / (1 - G * F)`")
    G, F = dsp.TransferFunction(1, [1, -pole]), dsp.TransferFunction([0, 0.5])
    x, y = np.random.default_rng(0).normal(size=30), [0]
    for sample in x:
        into_G = sample + 0.5 * y[-1]
        y.append(pole * y[-1] + into_G)
    H = (G / (1 - G * F)).reduced()
    np.testing.assert_allclose(H.filter(x), y[1:])
    np.testing.assert_allclose(H.poles, [pole + 0.5])


def test_an_outer_pole_is_stable_in_a_two_sided_system():
    assert says("17", "stable only if its term is left-sided")
    n = np.arange(-60, 61)
    h = dsp.inverse_z(dsp.TransferFunction(3, [1, -2.5, 1]), n, "stable")
    assert np.abs(h).sum() == pytest.approx(6)
    assert h[n == -1] and h[n == 1]


def test_the_coupled_form_keeps_a_pole_that_a_biquad_loses():
    assert says("18", "$a_1 = -125/64$ and $a_2 = 61/64$, whose poles are $1$ and $0.953$")
    assert says("18", r"$\alpha = 63/64$ and $\beta = 3/64$, and its poles move by only $0.006$")
    p = 0.98 * np.exp(0.05j)
    a1, a2, alpha, beta = np.round(64 * np.array([-2 * p.real, abs(p) ** 2, p.real, p.imag]))
    assert (a1, a2, alpha, beta) == (-125, 61, 63, 3)
    np.testing.assert_allclose(np.sort(np.roots([64, a1, a2])), [0.953, 1], atol=5e-4)
    poles = np.linalg.eigvals(np.array([[alpha, -beta], [beta, alpha]]) / 64)
    assert np.abs(poles - p).min() == pytest.approx(0.006, abs=5e-4)


def test_a_cascade_in_eight_bits_trebles_its_ripple():
    assert says("18", "its 1 dB of ripple has grown to about 3")
    H = dsp.iir_filter("elliptic", 6, "lowpass", 1400, ripple_db=1, attenuation_db=50, fs=16000)
    G = dsp.realize(H, "cascade").quantized(8).transfer_function()
    level = dsp.amplitude_db(dsp.frequency_response(G, np.linspace(0, 1400, 400), 16000))
    assert round(np.ptp(level)) == 3


def test_which_roundings_leave_a_whistle():
    assert says("18b", "Rounding to the nearest whistles at every setting")
    assert says("18b", "it whistles at $a_2 = 0.95$ and $0.97$, and falls silent at the other")

    def whistles(rounding):
        kick, heights = np.r_[0.375, np.zeros(999)], {}
        for a2 in range(80, 99):
            S = dsp.realize(dsp.TransferFunction(1, [1, -1.25, a2 / 100]), "direct1")
            heights[a2] = np.abs(S.filter(kick, 8, rounding=rounding).values[-100:]).max()
        return [a2 for a2 in sorted(heights, key=heights.get) if heights[a2]]

    nearest = whistles("nearest")
    assert len(nearest) == 19 and nearest[-2:] == [97, 98]
    assert whistles("floor") == [95, 97]
    assert whistles("toward_zero") == []


def test_an_fir_gain_can_be_constant_but_then_it_is_so_everywhere():
    assert says("19", "if its gain is constant over a band, it is constant at all frequencies")
    np.testing.assert_allclose(np.abs(dsp.dtft([0, 0, 0, 1], np.linspace(0, pi, 9))), 1)


@pytest.mark.parametrize(("window", "share"), [("rectangular", 0.46), ("hamming", 0.82)])
@pytest.mark.parametrize("N", [51, 101])
def test_a_transition_is_a_fixed_share_of_the_main_lobe(window, share, N):
    assert says(
        "19", "the transition's width is proportional to the main lobe's, and somewhat less"
    )
    omega = np.linspace(0, pi, 8001)
    A = dsp.amplitude_response(dsp.windowed_fir("lowpass", N, pi / 2, window), omega)
    ripple = max(A.max() - 1, -A.min())
    width = omega[np.argmax(ripple > A)] - omega[np.argmax(1 - ripple > A)]
    assert width / dsp.window_lobes(dsp.window(window, N))[0] == pytest.approx(share, abs=0.03)


def test_one_tone_leaves_a_line_of_best_three_tap_filters():
    assert says("23", "One steady tone decides only two taps")
    lines = np.cos(0.7 * (np.arange(100)[:, None] - np.arange(3)))
    assert np.linalg.matrix_rank(lines) == 2


@pytest.mark.parametrize("seed", range(3))
def test_lms_diverges_at_half_its_bound_on_a_steady_correlated_input(seed):
    assert says("23", "half the bound can already be too much")
    x = signal.lfilter([1], [1, -0.9], np.random.default_rng(seed).normal(size=5000))
    with pytest.raises(ValueError, match=r"no guarantee.*neighbouring samples are alike") as error:
        dsp.lms(x, x, 20, step=1 / (20 * np.mean(x**2)))
    advised = float(re.search(r"Try step=([\d.]+)", str(error.value))[1])
    assert np.abs(dsp.lms(x, x, 20, advised).e.values[-500:]).max() < 0.1 * np.abs(x).max()


@pytest.mark.parametrize("law", ["mu", "A"])
def test_companding_levels_the_snr_only_near_the_top(law):
    assert says("24", "here, the top 20 dB or so")
    x = dsp.resample(dsp.recording("speech-short"), 1, 2).values
    x = 0.9 * (x - x.mean()) / np.abs(x - x.mean()).max()
    full, softer, faint = (
        dsp.snr_db(y, dsp.expand(dsp.quantize(dsp.compress(y, law), 8, kind="mid-rise"), law))
        for y in (x, x / 10, x / 100)
    )
    assert full - softer < 2 and full - faint > 10


def moved(name, **values):
    explorer = getattr(dsp.explore, name)()
    for key, value in values.items():
        explorer.controls[key].value = value
    return explorer


def test_adapting_a_delta_modulator_is_worth_two_decibels():
    assert says("24b", "beats it by about 2 dB")
    fixed, adaptive = (  # each at the best step that the slider has
        float(moved("delta_modulation", method=method, step=step).caption.split()[-2])
        for method, step in [("fixed", 0.085), ("adaptive", 0.015)]
    )
    assert round(adaptive - fixed) == 2


@pytest.mark.parametrize(("order", "attenuation_db"), [(2, 70), (3, 70), (2, 50)])
def test_a_slow_filter_is_followed_until_it_overshoots(order, attenuation_db):
    caption = moved(
        "analog_families", family="chebyshev2", order=order, attenuation_db=attenuation_db
    ).caption
    b, a = signal.cheby2(order, attenuation_db, 1, analog=True)
    step = signal.step((b, a), T=np.linspace(0, 1000, 5000))[1]
    assert f"overshoots by {100 * (step.max() - 1):.0f} %" in caption


def test_zeros_outside_the_picture_are_counted():
    explorer = moved("analog_families", order=2, ripple_db=0.1, attenuation_db=70)
    assert explorer.caption.endswith("2 zeros lie beyond ±3 rad/s.")


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("impulse_aliasing", {"family": "elliptic", "order": 1, "edge": 3000}),
        ("analog_families", {"order": 9, "ripple_db": 3, "attenuation_db": 20}),
        ("analog_families", {"family": "chebyshev1", "order": 2, "ripple_db": 3}),
        ("circuit_tolerances", {"order": 8, "percent": 5}),
        ("lag_search", {"noise": 2, "pattern": "steady tone"}),
        ("line_enhancer", {"length": 8, "apart": 800}),
        ("lpc_envelope", {"order": 14, "seconds": 1.06}),
        ("lpc_envelope", {"order": 2, "seconds": 2.1}),
        ("touch_tone_tests", {"percent": -0.25, "snr_db": 2}),
    ],
)
def test_the_tallest_curves_stay_in_their_panels(name, values):
    for panel in moved(name, **values).panels:
        _, (low, high) = panel.limits()
        y = np.concatenate([mark.y for mark in panel.marks])
        has_no_floor = "dB" in panel.ylabel or panel.yscale == "log"
        assert np.nanmax(y) <= high and (has_no_floor or low <= np.nanmin(y)), panel.ylabel


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("analog_families", {"family": "chebyshev2", "order": 9, "attenuation_db": 20}),
        ("dtft_properties", {"change": "odd part", "amount": 5}),
    ],
)
def test_the_leftmost_points_stay_in_their_panel(name, values):
    panel = moved(name, **values).panels[0]
    assert panel.limits()[0][0] < np.nanmin(np.concatenate([mark.x for mark in panel.marks]))
