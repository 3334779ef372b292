import contextlib
import sys
import warnings

import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

import dspcourse as dsp
from dspcourse import checks as check

RIGHT = np.array([1, 2 + 1j, 4, 8, 0])


@pytest.mark.parametrize("form", [list, tuple, np.array, dsp.Signal, lambda x: x + 1e-12])
def test_close_takes_any_container_and_rounding(form):
    assert check.close(form(RIGHT), RIGHT, "y") is None


@pytest.mark.parametrize(
    ("answer", "told"),
    [
        (None, "`return`"),
        ("12", "must hold numbers"),
        ([np.nan] * 5, "NaN"),
        (RIGHT[:4], "has 4 values; it should have 5"),
        (1, "has 1 values"),
        (RIGHT[:, None], r"shape \(5, 1\)"),
        (0 * RIGHT, "all zeros"),
        (-RIGHT, "opposite sign"),
        (RIGHT.conj(), "conjugate"),
        (RIGHT[::-1], "reverse order"),
        (np.roll(RIGHT, 1), "too late"),
        (np.roll(RIGHT, -1), "too early"),
        (RIGHT / 5, "wrong scale"),
        (RIGHT + np.eye(5)[2], "1 of 5 places, first at position 2"),
        ([7, 7], "a known slip"),
        (dsp.Signal(RIGHT, start=2), "should not start at n = 2"),
    ],
)
def test_close_names_the_kind_of_difference(answer, told):
    with pytest.raises(check.CheckFailed, match=told):
        check.close(answer, dsp.Signal(RIGHT), "y", mistakes={"a known slip": [7, 7]})


def test_equal_ignores_case_but_not_content():
    check.equal({"A": (" FIR", np.True_)}, {"a": ["fir", True]}, "kinds")
    with pytest.raises(check.CheckFailed, match="it has feedback"):
        check.equal("FIR", "iir", "kind", mistakes={"it has feedback": "fir"})


@given(st.floats(-1e4, 1e4), st.floats(-0.99, 0.99), st.floats(2.01, 50), st.sampled_from([1, -1j]))
def test_a_fingerprint_passes_within_tol_and_fails_beyond_twice_that(value, near, far, direction):
    expected = check.fingerprint(value, "f", tol=0.01)
    check.matches(value + 0.01 * near * direction, expected, "f", tol=0.01)
    with pytest.raises(check.CheckFailed, match="not right"):
        check.matches(value + 0.01 * far * direction, expected, "f", tol=0.01)


def test_fingerprints_point_at_the_wrong_item_and_do_not_show_equal_ones():
    expected = check.fingerprint([5, 5, "stable"], "a")
    assert len(set(expected.split())) == 3
    with pytest.raises(check.CheckFailed, match=r"a\[1\] is wrong: doubled"):
        check.matches(
            [5, 10, "Stable"], expected, "a", mistakes={"doubled": check.fingerprint([10, 10], "a")}
        )


def in_a_cell(source):
    names = {"np": np, "dsp": dsp, "scipy": scipy, "__name__": "__main__"}
    exec(compile(source, "answer cell", "exec"), names)
    return names["f"]


@pytest.mark.parametrize(
    "source",
    [
        "def f(x): return np.convolve(x, x)",
        "f = lambda x, mine=np.convolve: mine(x, x)",
        "def f(x): return np.polymul(x, x)",
        "def g(x): return np.fft.fft(x)\ndef f(x): return g(x)",
        "def f(x):\n from scipy.signal import lfilter as mine\n return mine(x, 1, x)",
        "def f(x):\n import scipy.fft\n return scipy.fft.fft(x)",
        "def f(x): return scipy.signal.fftconvolve(x, x)",
        "def f(x): return np.vectorize(dsp.alias)(x, 8)",
        "f = dsp.amplitude_db",
        "def f(x):\n try: dsp.alias(x, 8)\n except Exception: pass",
    ],
)
def test_own_sees_a_ready_made_routine_however_it_is_reached(source):
    with pytest.raises(check.CheckFailed, match="ready-made"):
        check.own(in_a_cell(source), forbid=["numpy.convolve", "numpy.fft"])([1.0, 2.0])
    assert sys.getprofile() is None


@pytest.mark.parametrize(
    "source",
    [
        "def convolve(x): return np.dot(x, x)\nf = convolve",
        "def f(x): return (dsp.Signal(x, 3).shift(-3) * x).values.sum()",
        "def f(x):\n import scipy.interpolate\n return 5",
        "def f(x): return 5 + 0 * dsp.band_limit(x, 1, 4)[0]",
    ],
)
def test_own_lets_honest_work_and_allowed_routines_through(source):
    f = check.own(in_a_cell(source), forbid=["numpy.convolve", "numpy.fft"], allow=["band_limit"])
    assert f([1.0, 2.0]) == 5


@pytest.mark.parametrize(
    ("call", "is_allowed"),
    [
        ("plt.semilogy(x)", True),
        ("plt.subplots()[1].stem(x)", True),
        ("dsp.plot.spectrum(dsp.Signal(x, fs=8))", True),
        ("repr(dsp.listen(x, 100))", True),
        ("plt.psd(x)", False),
        ("plt.gca().magnitude_spectrum(x)", False),
        ("mlab.psd(x)", False),
    ],
)
def test_own_allows_plots_and_sound_but_not_matplotlibs_spectra(call, is_allowed):
    source = f"from matplotlib import mlab, pyplot as plt\ndef f(x):\n {call}\n plt.close()"
    f = check.own(in_a_cell(source), forbid=["matplotlib", "numpy.fft"])
    refused = pytest.raises(check.CheckFailed, match="Remove the call, even if it only checks")
    with contextlib.nullcontext() if is_allowed else refused:
        f(np.linspace(0.1, 1, 512))


@pytest.mark.parametrize(
    ("source", "told"),
    [
        ("def f(): raise NotImplementedError()", "not answered yet"),
        ("def f():\n return np.ones(2)[5]", "`f` stopped at line 2 of its cell with IndexError"),
        ("def f():\n return dsp.alias(1, 0)", "`f` stopped at line 2 .* fs must be above 0"),
        ("def f(): raise SystemExit", "SystemExit"),
        ("def f(x): pass", "could not use your answer .TypeError"),
    ],
)
def test_a_step_fails_in_one_line(source, told, capsys):
    with pytest.raises(check.CheckFailed, match=told) as failure, check.step("the step"):
        in_a_cell(source)()
    assert failure.value._render_traceback_() == [f"✗ {failure.value}"]
    assert capsys.readouterr().out == ""


def test_a_warning_neither_fails_a_step_nor_reaches_stderr(capsys):
    with check.step("quiet"):
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)
    assert capsys.readouterr() == ("✓ quiet\n", "")
