"""A diagram shows the parts that its structure has, and no label collides with another part."""

import itertools

import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.transforms import Bbox
from scipy import signal

import dspcourse as dsp
from dspcourse.scene.layouts import lay_out

TF = dsp.TransferFunction
GENERAL = ["direct1", "direct2", "transposed", "cascade", "parallel", "lattice"]
FIR_ONLY = ["linear_phase", "linear_phase_cascade", "frequency_sampling"]
SPARSE = [TF([0, 0, 1], [1, -0.5]), TF(1, [1, 0, 0.25]), TF([2, 0, 0, -1]), TF([1, 3], [0, 1]), 2]


def example(form, order):
    if form in FIR_ONLY:
        return dsp.realize(signal.firwin(order + 1, 0.27), form)
    return dsp.realize(
        TF.from_zpk(*signal.ellip(order, 1, 10 * order + 20, 0.1, output="zpk")), form
    )


def drawn_cost(S):
    sheet = lay_out(S)
    return sheet.multipliers, sum(sheet.inputs[at] - 1 for at in sheet.adders), sheet.delays


@pytest.mark.parametrize("form", GENERAL + FIR_ONLY)
def test_up_to_order_six_every_part_is_drawn(form):
    others = SPARSE if form in GENERAL else [[0, 1, 0, -1], [2, -3, 3, -2], [1, 0, 0, 1], [3]]
    for S in [example(form, n) for n in range(1, 7)] + [dsp.realize(H, form) for H in others]:
        assert drawn_cost(S) == S.cost, S


@pytest.mark.parametrize("form", GENERAL + FIR_ONLY)
def test_beyond_order_six_the_middle_is_left_out(form):
    S = example(form, 18)
    sheet = lay_out(S)
    assert any(style.get("ls") == ":" for _, _, style in sheet.shapes)
    assert sheet.multipliers < S.cost.multipliers
    assert max(sheet.size()) < 13


@pytest.mark.parametrize("order", [6, 9])
@pytest.mark.parametrize("form", GENERAL + FIR_ONLY)
def test_labels_are_legible_and_clear_of_each_other_and_of_the_parts(form, order):
    S = example(form, order)
    ax = dsp.plot.diagram(S)
    ax.figure.draw_without_rendering()
    values = [text for text in ax.texts if not text.get_text().startswith("z")]
    boxes = [text.get_window_extent().padded(-1) for text in values]
    corners = [np.array(points) for kind, points, _ in lay_out(S).shapes if kind == "polygon"]
    parts = [Bbox(ax.transData.transform([c.min(0), c.max(0)])) for c in corners]
    plt.close(ax.figure)
    assert min(text.get_fontsize() for text in ax.texts) >= 9
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert not any(a.overlaps(b) for a in boxes for b in parts)


@pytest.mark.parametrize("c", [-0.096481, -0.0032431, -0.00061912, -4.4612e-5])
def test_a_small_coefficient_is_short_enough_to_keep_its_sign_clear_of_the_delay(c):
    (label,) = {
        text for _, text, *_ in lay_out(dsp.realize([c], "direct1")).texts if "n" not in text
    }
    assert len(label) <= 8
    assert float(label.replace("−", "-")) == pytest.approx(c, rel=5e-3)


def test_labels_are_the_signed_coefficients_and_backward_delays_are_advances():
    S = dsp.realize(TF([2, 1], [1, -4]), "direct2", backward=True)
    assert {text for _, text, *_ in lay_out(S).texts} == {
        "x[n]",
        "y[n]",
        "z",
        "0.25",
        "−0.25",
        "−0.5",
    }


def test_a_transfer_function_is_refused_with_the_mend():
    with pytest.raises(TypeError, match=r"dsp\.realize"):
        dsp.plot.diagram(TF(1))
