"""Adaptive filters, speech coding, telephone tones and data links."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from dspcourse.practice import (
    Choice,
    Draw,
    Exact,
    Figure,
    Number,
    Panel,
    Problem,
    Samples,
    Values,
    kind,
)
from dspcourse.practice.latex import (
    aligned,
    braces,
    decimal,
    display,
    factor,
    frac,
    power,
    product,
    table,
    terms,
    total,
)
from dspcourse.practice.tolerance import too_close
from dspcourse.scene.sheet import Sheet

LMS = r"h[k] \to h[k] + \mu\, e[n]\, x[n-k]"
MU_LAW = r"c(x) = \operatorname{sgn}(x)\, \frac{\ln(1 + \mu |x|)}{\ln(1 + \mu)}"
FORMULAS = {
    "Normal equations": r"\sum_k h[k]\, r_{xx}[i-k] = r_{dx}[i]",
    "LMS update": rf"{LMS}, \quad e[n] = d[n] - y[n]",
    "LMS step size": r"0 < \mu < \frac{2}{NP}, \quad \text{excess error} \approx \frac{\mu NP}{2}",
    "μ-law": MU_LAW,
    "DPCM": r"\tilde e[n] = Q(x[n] - \hat x[n]), \quad \tilde x[n] = \hat x[n] + \tilde e[n]",
    "Reflection coefficient": r"K_m = -\frac{1}{E} \sum_{k=0}^{m-1} a_k\, r[m-k]",
    "Levinson-Durbin update": r"a_k \to a_k + K_m\, a_{m-k}, \quad E \to E\,(1 - K_m^2)",
    "Antipodal link": r"\text{error rate} = Q\left(\sqrt{M/P}\right)",
}
ROWS, COLUMNS = [697, 770, 852, 941], [1209, 1336, 1477, 1633]
KEYS = ["123A", "456B", "789C", "*0#D"]


@kind("applications/normal-equations", lesson="23", minutes=4)
def normal_equations(draw: Draw) -> Problem:
    """The two best taps."""
    r0 = draw.integer(2, 5)
    r1, (p0, p1) = draw.nonzero(r0 - 1), draw.values(2)
    det = r0**2 - r1**2
    h0, h1 = Exact(r0 * p0 - r1 * p1, det), Exact(r0 * p1 - r1 * p0, det)
    return Problem(
        given={"r": [r0, r1], "p": [p0, p1]},
        question=r"The filter $y[n] = h[0]\, x[n] + h[1]\, x[n-1]$ is to make the sum of "
        r"$(d[n] - y[n])^2$ least. The correlations $r_{xx}[i] = \sum_n x[n]\, x[n-i]$ and "
        r"$r_{dx}[i] = \sum_n d[n]\, x[n-i]$ are"
        + table(["$i$", 0, 1], ["$r_{xx}[i]$", r0, r1], ["$r_{dx}[i]$", p0, p1]),
        parts=[
            Values(
                "The two taps $h[0]$ and $h[1]$",
                [h0, h1],
                {
                    "That holds only for white input. Here $r_{xx}[1]$ couples the taps.": [
                        Exact(p0, r0),
                        Exact(p1, r0),
                    ],
                    "The taps, or the two right-hand sides, are in the wrong order.": [h1, h0],
                    "The right-hand side has a minus sign only for the coefficients of a "
                    "prediction-error filter.": [-h0, -h1],
                },
            )
        ],
        hints=[
            "The best error is uncorrelated with both $x[n]$ and $x[n-1]$.",
            r"So $\sum_k h[k]\, r_{xx}[i-k] = r_{dx}[i]$ for $i = 0$ and 1, and $r_{xx}$ is even.",
        ],
        method="Write the normal equations, and solve them.",
        steps=[
            "Since $r_{xx}[-1] = r_{xx}[1]$, the normal equations are"
            + aligned(
                f"{terms((r0, 'h[0]'), (r1, 'h[1]'))} = {p0},",
                f"{terms((r1, 'h[0]'), (r0, 'h[1]'))} = {p1}.",
            ),
            f"Their determinant is ${power(r0, 2)} - {power(r1, 2)} = {det}$. By Cramer's rule,"
            + aligned(
                f"h[0] = {frac(f'{product(r0, p0)} - {product(r1, p1)}', det)} = {h0},",
                f"h[1] = {frac(f'{product(r0, p1)} - {product(r1, p0)}', det)} = {h1}.",
            ),
        ],
        check=f"The left-hand sides are ${total([r0 * h0, r1 * h1])} = {r0 * h0 + r1 * h1}$ and "
        f"${total([r1 * h0, r0 * h1])} = {r1 * h0 + r0 * h1}$, as required.",
    )


def _lms(
    lines: Sequence[Sequence[int]], d: Sequence[int], mu: Exact
) -> list[tuple[Exact, list[Exact]]]:
    """The error and the new taps at each step, for these contents of the delay line."""
    h, history = [Exact(), Exact()], []
    for (new, old), target in zip(lines, d, strict=True):
        e = target - h[0] * new - h[1] * old
        h = [h[0] + mu * e * new, h[1] + mu * e * old]
        history.append((e, h))
    return history


@kind("applications/lms-steps", lesson="23", minutes=6)
def lms_steps(draw: Draw) -> Problem:
    """Two steps of LMS."""
    mu = Exact(1, draw.choice([4, 10]))
    x, d = [draw.nonzero(2) for _ in range(3)], [draw.nonzero(), draw.nonzero()]
    lines = [(new, old) for old, new in pairwise(x)]
    (e0, g), (e1, h) = _lms(lines, d, mu)
    draw.require(e1 and e1 != d[1] and mu * max(a**2 + b**2 for a, b in lines) < 2)
    after, energy = d[1] - h[0] * x[2] - h[1] * x[1], x[1] ** 2 + x[2] ** 2
    return Problem(
        given={"x": x, "d": d, "mu": mu},
        question=r"An adaptive filter has the output $y[n] = h[0]\, x[n] + h[1]\, x[n-1]$ and the "
        f"error $e[n] = d[n] - y[n]$. After each output, LMS makes the update ${LMS}$, with "
        rf"$\mu = {mu}$. Both taps are 0 before $n = 0$. The input is "
        f"{Samples(x, -1).stated('x')}, and the target is {Samples(d).stated('d')}.",
        parts=[
            Values(
                "The two taps $h[0]$ and $h[1]$ after the updates at $n = 0$ and $n = 1$",
                h,
                {
                    "The error is the target minus the output.": _lms(lines, d, -mu)[1][1],
                    "Tap 0 goes with the newest sample, and tap 1 with the one before.": h[::-1],
                    r"Some books write $2\mu$ in the update. Here it is $\mu$.": (
                        _lms(lines, d, 2 * mu)[1][1]
                    ),
                },
            )
        ],
        hints=[
            "At each $n$, compute the output, then the error, and only then change the taps.",
            "The output at $n = 1$ uses the taps that the first update left.",
        ],
        method="Filter, compare and update, once for each sample.",
        steps=[
            f"At $n = 0$ the taps are 0, so $y[0] = 0$ and $e[0] = {e0}$.",
            "The first update gives"
            + aligned(*(f"h[{k}] = {product(mu, e0, lines[0][k])} = {g[k]}" for k in (0, 1))),
            "At $n = 1$ the output and the error are"
            + aligned(
                f"y[1] = {product(g[0], x[2])} + {product(g[1], x[1])} = {d[1] - e1},",
                f"e[1] = {d[1]} - {factor(d[1] - e1)} = {e1}.",
            ),
            "The second update gives"
            + aligned(
                *(f"h[{k}] = {g[k]} + {product(mu, e1, lines[1][k])} = {h[k]}" for k in (0, 1))
            ),
        ],
        check=f"With the new taps, the error at $n = 1$ would be ${after}$. An update multiplies "
        rf"it by $1 - \mu\,(x[1]^2 + x[0]^2)$, and ${product(e1, 1 - mu * energy)} = "
        f"{e1 * (1 - mu * energy)}$.",
    )


@kind("applications/lms-step-size", lesson="23", minutes=3)
def lms_step_size(draw: Draw) -> Problem:
    """Step size of LMS."""
    A, N = draw.integer(2, 4), draw.choice([5, 6, 8, 10, 12, 16, 20, 25])
    percent = draw.choice([2, 4, 5, 8, 10])
    excess, bound = Exact(percent, 100), Exact(2, N * A**2)
    mu = excess * bound
    draw.require(mu >= Exact(1, 1000))
    slips = {
        "The power is the mean of the square, not the amplitude.": Exact(A),
        "The energy in the delay line is $N$ times the power.": Exact(N),
    }
    return Problem(
        given={"A": A, "N": N, "percent": percent},
        question=f"An adaptive filter of {N} taps uses the LMS update ${LMS}$. Its input is white, "
        rf"and each sample is $\pm {A}$. For small steps, the excess error is about $\mu/2$ times "
        "the energy in the delay line, as a fraction of the least possible error power.",
        parts=[
            Number(
                rf"The step size $\mu$ for an excess error of {percent} %",
                mu,
                {why: mu * by for why, by in slips.items()},
            ),
            Number(
                r"The step size above which an update increases the error on its own sample",
                bound,
                {
                    **{why: bound * by for why, by in slips.items()},
                    "That step removes the error exactly. A larger one can overshoot and still "
                    "reduce it.": bound / 2,
                },
            ),
        ],
        hints=[
            "With $N$ taps and the input power $P$, the energy in the delay line is $NP$.",
            r"An update multiplies the error on its own sample by $1 - \mu NP$.",
        ],
        method="Find the energy $NP$ in the delay line. Both step sizes follow from it.",
        steps=[
            f"The power is $P = {A}^2 = {A**2}$, so $NP = {product(N, A**2)} = {N * A**2}$.",
            rf"From $\mu NP/2 = {decimal(excess)}$,"
            + display(rf"\mu = {frac(product(2, float(excess)), N * A**2)} = {mu}."),
            r"An update multiplies its own error by $1 - \mu NP$, which falls below $-1$ when"
            + display(rf"\mu > \frac{{2}}{{NP}} = {bound}."),
        ],
        check=r"The excess error $\mu NP/2$ is also $\mu$ divided by that bound: "
        rf"${mu} \div {bound} = {decimal(mu / bound)}$, or {percent} %.",
    )


class _Job(NamedTuple):
    """A use of an adaptive filter. {0}, {1} and {2} stand for the figure's three signals."""

    layout: str
    block: str
    story: str
    wiring: tuple[int, int, str]  # the input, the target, and what to keep
    why: str
    settled: str
    exchanged: str  # what would happen with the input and the target exchanged


_TONES = (
    "Signal {0} is a sum of steady tones and broadband noise. Signal {2}, the noise alone, cannot "
    "be measured. The delay is longer than the noise's memory, and shorter than the filter. "
)
_PREDICTS = "Only the tones can be predicted across the delay, so predict {0} from {1}."
_COPIES = "the filter would become the delay and copy both tones and noise, which separates nothing"
_JOBS = {
    "identify": _Job(
        "sum",
        "room",
        "A loudspeaker plays {0} in a room, and a microphone records {1}. The background noise {2} "
        "cannot be measured. You want the impulse response of the room.",
        (0, 1, "taps"),
        "The filter must imitate the room, so it gets the room's input {0} and aims at {1}.",
        "the filter equals the room, and the error is only the noise {2}",
        "the filter would approach the inverse of the room, not the room",
    ),
    "cancel": _Job(
        "sum",
        "leak",
        "The mains voltage {0} leaks into the recording {1} of a heartbeat. The heartbeat {2} "
        "cannot be measured alone, and it is what you want.",
        (0, 1, "error"),
        "Signal {0} is related to the hum and not to the heartbeat. From it the filter can copy "
        "only the hum in {1}.",
        "the output is the hum, and the error is the heartbeat {2}",
        "the filter would suppress the heartbeat to imitate {0}, and the error would be near 0",
    ),
    "remove": _Job(
        "delay",
        "delay",
        _TONES + "You want the noise without the tones.",
        (1, 0, "error"),
        _PREDICTS,
        "the output is the tones, and the error is the noise {2}",
        _COPIES,
    ),
    "enhance": _Job(
        "delay",
        "delay",
        _TONES + "You want the tones without the noise.",
        (1, 0, "output"),
        _PREDICTS,
        "the output is the tones, and the error is the noise {2}",
        _COPIES,
    ),
    "equalise": _Job(
        "branch",
        "channel",
        "A modem sends the symbols {0} and receives {1}. The channel's inverse is causal only if "
        "it is delayed. The receiver knows {0} and {2} during training, but later has only {1}. "
        "You want the symbols that are sent later.",
        (1, 2, "output"),
        "The filter must undo the channel, so it gets {1}. It aims at the delayed symbols {2}, "
        "which a causal filter can reach.",
        "channel and filter together are a delay, so the output is {2} and the error is near 0",
        "the filter would need the symbols as its input, and later they are not known",
    ),
}


def _wiring_figure(job: _Job, names: Sequence[str]) -> Figure:
    """The job's signals on the left, and an adaptive filter that is not connected on the right."""
    sheet, (a, b, c) = Sheet(), names
    if job.layout == "sum":
        sheet.adder(4.2)
        sheet.block(0, 4.2, job.block)
        sheet.wire(4.2 + 1.5j, 4.2)
        sheet.wire(4.2, 5.6, arrow=True)
        places = [-0.35, 5.95, 4.2 + 1.85j]
        scene = f"{a} goes through the {job.block}, and {c} is added to give {b}."
    elif job.layout == "delay":
        sheet.adder(1.2)
        sheet.text(-0.1, "tones", "right")
        sheet.wire(0, 1.2)
        sheet.wire(1.2 + 1.5j, 1.2)
        sheet.block(1.2, 5.2, job.block, 0.62)
        sheet.wire(5.2, 5.6, arrow=True)
        sheet.dot(2.2)
        places = [2.2 + 0.4j, 5.95, 1.2 + 1.85j]
        scene = f"Tones and {c} add up to {a}, which goes through a delay to give {b}."
    else:
        sheet.wire(0, 0.8, 0.8 + 1.5j)
        sheet.dot(0.8)
        for height, label in ((0j, job.block), (1.5j, "delay")):
            sheet.block(0.8 + height, 5.2 + height, label)
            sheet.wire(5.2 + height, 5.6 + height, arrow=True)
        places = [-0.35, 5.95, 5.95 + 1.5j]
        scene = f"{a} goes through the channel to give {b}, and through a delay to give {c}."
    for place, name in zip(places, names, strict=True):
        sheet.text(place, name)
    sheet.adder(13.2)
    sheet.block(8.4, 13.2, "taps", 0.3)
    sheet.wire(13.2 + 1.5j, 13.2)
    sheet.wire(13.2, 14.4, arrow=True)
    labels = {7.8: "input", 11.7 + 0.35j: "output", 13.2 + 1.85j: "target", 15: "error"}
    for place, label in {**labels, 12.7 - 0.35j: "−"}.items():
        sheet.text(place, label)
    return Figure(
        f"{scene} Beside that, an adaptive filter's input goes through its taps to give its "
        "output, which is subtracted from its target to give its error.",
        sheet,
    )


@kind("applications/wiring", lesson="23b", minutes=3)
def wiring(draw: Draw) -> Problem:
    """Connecting an adaptive filter."""
    name, letters = draw.choice(_JOBS), draw.sample("ABC", 3)
    job = _JOBS[name]
    x, d, keep = letters[job.wiring[0]], letters[job.wiring[1]], job.wiring[2]
    (unused,) = set(letters) - {x, d}
    swapped = "The filter is causal, and it works on its input to imitate its target."
    other = (
        "The undelayed symbols are not known later, and a causal filter cannot reach them."
        if job.layout == "branch"
        else "That signal cannot be measured."
    )
    meanings = {
        "output": "The output is the part of the target that the input can explain.",
        "error": "The error is the part of the target that the input cannot explain.",
        "taps": "The taps describe a system. They are not a signal.",
    }
    return Problem(
        given={"job": name, "letters": letters},
        question=f"{job.story.format(*letters)} Connect the adaptive filter on the right, whose "
        "taps learn to make the power of its error least.",
        figure=_wiring_figure(job, letters),
        parts=[
            Choice("The input", "ABC", x, {swapped: d, other: unused}),
            Choice("The target", "ABC", d, {swapped: x, other: unused}),
            Choice(
                "What you keep",
                list(meanings),
                keep,
                {why: option for option, why in meanings.items() if option != keep},
            ),
        ],
        hints=[
            "The output can only be a filtered copy of the input. Which signal can be made from "
            "which?",
            "The output becomes the part of the target that is correlated with the input, and the "
            "error is the rest.",
        ],
        method="Decide what the filter must imitate, and where the wanted result then appears.",
        steps=[
            f"{job.why.format(*letters)} The input is {x}, and the target is {d}.",
            f"When the taps have settled, {job.settled.format(*letters)}. So keep the {keep}.",
        ],
        check=f"Try the other way round. With {d} as the input and {x} as the target, "
        f"{job.exchanged.format(*letters)}.",
    )


@kind("applications/mu-law", lesson="24", minutes=3)
def mu_law(draw: Draw) -> Problem:
    """μ-law companding."""
    (k, m), sign = draw.sample(range(2, 8), 2), draw.sign()
    x, y = Exact(sign * (2**k - 1), 255), Exact(-sign * m, 8)
    c, expanded = Exact(sign * k, 8), Exact(-sign * (2**m - 1), 255)
    no_ones, no_minus = sign * math.log(2**k - 1, 255), Exact(-sign * 2**m, 255)
    lost_sign = "The curve is odd, so the result keeps the sign."
    return Problem(
        given={"x": x, "y": y},
        question=r"The μ-law compressor with $\mu = 255$ is"
        + display(MU_LAW + ".")
        + "There is no quantiser in this problem.",
        parts=[
            Number(
                f"The compressed value $c(x)$ for $x = {sign * (2**k - 1)}/255$",
                c,
                {
                    lost_sign: -c,
                    r"Add 1 to $\mu |x|$ before taking the logarithm.": (
                        None if too_close(no_ones, c) else no_ones
                    ),
                    r"Divide by $\ln(1 + \mu)$.": sign * k * math.log(2),
                },
            ),
            Number(
                f"The $x$ for which $c(x) = {y}$",
                expanded,
                {
                    lost_sign: -expanded,
                    r"The power is $1 + \mu |x|$. Subtract 1 before dividing by $\mu$.": (
                        None if too_close(no_minus, expanded) else no_minus
                    ),
                },
            ),
        ],
        hints=[
            r"Since $1 + \mu = 2^8$, the quotient is $\frac{1}{8} \log_2(1 + 255 |x|)$.",
            "To expand, solve that for $|x|$, and put the sign back.",
        ],
        method=r"Use logarithms to base 2, since $1 + \mu = 2^8$.",
        steps=[
            r"The curve is $|c| = \frac{1}{8} \log_2(1 + 255 |x|)$, and $c$ has the sign of $x$.",
            f"To compress: $1 + 255 |x| = {2**k} = 2^{k}$, so $c = {c}$.",
            rf"To expand: $1 + 255 |x| = 2^{{8|c|}} = 2^{m} = {2**m}$, so $|x| = {2**m - 1}/255$ "
            f"and $x = {expanded}$.",
        ],
        check=rf"With natural logarithms, $\ln {2**k} / \ln 256 = {decimal(math.log(2**k, 256))}$ "
        rf"and $\ln {2**m} / \ln 256 = {decimal(math.log(2**m, 256))}$.",
    )


@kind("applications/dpcm", lesson="24", minutes=6)
def dpcm(draw: Draw) -> Problem:
    """Differential PCM by hand."""
    x = list(accumulate(draw.choice([-5, -4, -2, -1, 2, 4, 5, 7]) for _ in range(5)))

    def Q(value: int) -> int:
        return 3 * ((value + 1) // 3)

    decoded, sent = [0], []
    for sample in x:
        sent.append(Q(sample - decoded[-1]))
        decoded.append(decoded[-1] + sent[-1])
    predicted, output = decoded[:-1], decoded[1:]
    open_loop = [Q(new - old) for old, new in pairwise([0, *x])]
    from_input = "Predict from the last decoded sample, not from the last input sample."
    errors = [sample - guess for sample, guess in zip(x, predicted, strict=True)]
    rows: list[list[str | int]] = [
        ["$n$", *range(5)],
        [r"$\hat x[n]$", *predicted],
        [r"$x[n] - \hat x[n]$", *errors],
        [r"$\tilde e[n]$", *sent],
        [r"$\tilde x[n]$", *output],
    ]
    return Problem(
        given={"x": x},
        question=r"A DPCM coder predicts each sample by the last decoded one, $\hat x[n] = "
        r"\tilde x[n-1]$, with $\tilde x[-1] = 0$. It rounds the prediction error to the nearest "
        rf"multiple of 3, and sends that as $\tilde e[n]$. The input is {Samples(x).stated('x')}.",
        parts=[
            Values(
                r"The 5 values $\tilde e[n]$ that are sent",
                sent,
                {from_input: open_loop, "Round each error to a multiple of 3.": errors},
            ),
            Values(
                r"The 5 decoded samples $\tilde x[n]$",
                output,
                {
                    from_input: list(accumulate(open_loop)),
                    "The decoder adds the prediction to what it receives.": sent,
                },
            ),
        ],
        hints=[
            "Make a table with a column for each $n$, and finish each column before the next.",
            r"The decoded sample $\tilde x[n] = \hat x[n] + \tilde e[n]$ is the next prediction.",
        ],
        method="Predict, subtract, round and add back, one sample at a time.",
        steps=[
            *(
                f"At $n = {n}$ the prediction is ${predicted[n]}$, so the error is ${errors[n]}$. "
                f"It rounds to ${sent[n]}$, and the decoded sample is "
                f"${total([predicted[n], sent[n]])} = {output[n]}$."
                for n in (0, 1)
            ),
            "Go on in the same way:" + table(*rows),
        ],
        check=r"The errors $\tilde x[n] - x[n]$ are "
        f"${braces(a - b for a, b in zip(output, x, strict=True))}$. No error is above "
        f"half a step, "
        "so the rounding errors do not pile up.",
    )


@kind("applications/levinson", lesson="24b", minutes=8)
def levinson(draw: Draw) -> Problem:
    """The Levinson-Durbin recursion."""
    K1, K2 = draw.fractions(2)
    r0 = K1.fraction.denominator**2 * K2.fraction.denominator
    r1, E1 = -K1 * r0, r0 * (1 - K1**2)
    q = -K2 * E1
    r2, a1, E2 = q - K1 * r1, K1 + K2 * K1, E1 * (1 - K2**2)
    unsquared = r0 * (1 - K1) * (1 - K2)
    return Problem(
        given={"r": [r0, r1, r2]},
        question=f"A frame of speech has the autocorrelation "
        f"{Samples([r0, r1, r2]).stated('r', 'l')}. "
        "Use the Levinson-Durbin recursion to find the prediction-error filter "
        "$A(z) = 1 + a_1 z^{-1} + a_2 z^{-2}$ whose output has the least energy $E$.",
        parts=[
            Values(
                "The two coefficients $a_1$ and $a_2$",
                [a1, K2],
                {
                    "Those are the predictor's weights, which many books list. The coefficients "
                    "of $A(z)$ are their negatives.": [-a1, -K2],
                    "Those are the reflection coefficients. The second step also changes $a_1$.": [
                        K1,
                        K2,
                    ],
                },
            ),
            Number(
                "The least energy $E$",
                E2,
                {
                    "That is the energy after order 1. The second step lowers it again.": E1,
                    "Each step multiplies $E$ by $1 - K^2$, not by $1 - K$.": (
                        None if too_close(unsquared, E1) or too_close(unsquared, E2) else unsquared
                    ),
                },
            ),
        ],
        hints=[
            "Start with $A(z) = 1$ and $E = r[0]$, and raise the order by one at a time.",
            r"At order $m$, $K_m = -q/E$ with $q = \sum_k a_k\, r[m-k]$ and $a_0 = 1$.",
            r"Then $a_m = K_m$, each earlier $a_k$ gains $K_m\, a_{m-k}$, and $E$ is multiplied by "
            "$1 - K_m^2$.",
        ],
        method="Solve for order 1, and extend that solution to order 2.",
        steps=[
            f"Order 1 starts from $E = r[0] = {r0}$:"
            + aligned(
                f"a_1 = K_1 = -r[1]/r[0] = {K1},", f"E = {product(r0, f'1 - {K1**2}')} = {E1}."
            ),
            "The second reflection coefficient is"
            + aligned(
                rf"q = r[2] + a_1\, r[1] = {r2} + {product(K1, r1)} = {q},", f"K_2 = -q/E = {K2}."
            ),
            "Update the coefficients and the energy:"
            + aligned(
                f"a_1 = {K1} + {product(K2, K1)} = {a1},",
                f"a_2 = K_2 = {K2},",
                f"E = {product(E1, f'1 - {K2**2}')} = {E2}.",
            ),
        ],
        check=r"The first normal equation, $a_1\, r[0] + a_2\, r[1] = -r[1]$, reads "
        rf"${total([a1 * r0, K2 * r1])} = {-r1}$. And $E = r[0] + a_1\, r[1] + a_2\, r[2] = "
        f"{total([r0, a1 * r1, K2 * r2])} = {r0 + a1 * r1 + K2 * r2}$.",
    )


@kind("applications/bit-rate", lesson="24b", minutes=2)
def bit_rate(draw: Draw) -> Problem:
    """Bit rate of a vocoder."""
    ms, order = draw.choice([10, 20, 25]), draw.integer(8, 12)
    pitch, gain, each = draw.integer(6, 7), draw.integer(4, 6), draw.integer(4, 6)
    source, frames = 1 + pitch + gain, 1000 // ms
    bits = source + order * each
    return Problem(
        given={"ms": ms, "fields": [1, pitch, gain, *[each] * order]},
        question=f"An LPC vocoder of order {order} sends one frame every {ms} ms. Every frame has "
        f"1 bit for the voicing, {pitch} bits for the pitch, {gain} bits for the gain, and "
        f"{each} bits for each reflection coefficient.",
        parts=[
            Number(
                "The bit rate, in bit/s",
                bits * frames,
                {
                    "There are as many reflection coefficients as the order.": (
                        (source + each) * frames
                    ),
                    "That is the number of bits in one frame.": bits,
                    "The leading 1 of $A(z)$ is not sent.": (bits + each) * frames,
                },
                unit="bit/s",
            )
        ],
        hints=[
            "Count the bits in one frame. How many reflection coefficients does the filter have?",
            "Multiply by the number of frames in a second.",
        ],
        method="Multiply the bits in a frame by the frames in a second.",
        steps=[
            f"Order {order} means {order} reflection coefficients, so a frame has "
            f"${total([1, pitch, gain, product(order, each)])} = {bits}$ bits.",
            f"There are $1000/{ms} = {frames}$ frames a second, so the rate is "
            f"${product(bits, frames)} = {bits * frames}$ bit/s.",
        ],
        check=f"At 8,000 Hz a frame stands for {8 * ms} samples, so each sample costs "
        f"${bits}/{8 * ms} = {decimal(Exact(bits, 8 * ms), 5)}$ bits. Times 8000, that is "
        f"{bits * frames} bit/s.",
    )


@kind("applications/dtmf", lesson="25", minutes=3)
def dtmf(draw: Draw) -> Problem:
    """Which telephone key?"""
    N, row, column = draw.choice([160, 200, 250]), draw.integer(0, 3), draw.integer(0, 3)
    tones, spacing, key = [ROWS[row], COLUMNS[column]], 8000 // N, KEYS[row][column]
    bins = [round(f / spacing) for f in tones]
    n, k = np.arange(N), np.arange(N // 16, N // 4)
    x = np.cos(2 * np.pi * np.outer(tones, n) / 8000).sum(axis=0)
    X = np.abs(np.fft.rfft(x * np.hanning(N)))
    panel = Panel("bin k", "|X[k]|", (k[0] - 1, k[-1] + 1), (0, 1.2 * X.max()), xscale="integer")
    panel.stems(k, X[k], ms=3)
    for peak in bins:
        panel.text(peak, X[peak] + 0.06 * X.max(), f"k = {peak}", ha="center")
    f = [peak * spacing for peak in bins]
    keypad = [[str(tone), *keys] for tone, keys in zip(ROWS, KEYS, strict=True)]
    return Problem(
        given={"N": N, "X": X},
        question="A telephone key sends the tone of its row and the tone of its column. The figure "
        f"shows part of the {N}-point DFT of one windowed frame, sampled at 8,000 Hz. Bins are "
        "counted from 0." + table(["Hz", *map(str, COLUMNS)], *keypad),
        figure=Figure(
            f"The magnitude of a DFT, with two peaks, at the bins {bins[0]} and {bins[1]}.",
            [panel],
            2.4,
        ),
        parts=[
            Values(
                "The frequencies of the two marked bins in Hz, the lower first",
                f,
                {
                    "Bin 0 is at 0 Hz, so bin $k$ is $k$ spacings up, not $k - 1$.": [
                        value - spacing for value in f
                    ],
                    "The $N$ bins cover $f_s$, not $f_s/2$.": [value // 2 for value in f],
                },
                unit="Hz",
            ),
            Choice(
                "The key",
                list("".join(KEYS)),
                key,
                {
                    "The lower tone gives the row, and the higher one the column.": (
                        KEYS[column][row] if row != column else None
                    )
                },
            ),
        ],
        hints=[
            "Bin $k$ lies at $k f_s/N$.",
            "The tones fall between the bins. Take the nearest row and the nearest column.",
        ],
        method="Turn the two bins into frequencies, and look up the nearest tones.",
        steps=[
            f"The bins are $8000/{N} = {spacing}$ Hz apart, so the peaks are at "
            f"${product(bins[0], spacing)} = {f[0]}$ Hz and ${product(bins[1], spacing)} = {f[1]}$ "
            "Hz.",
            f"The nearest row is {tones[0]} Hz, and the nearest column is {tones[1]} Hz. They meet "
            f"at the key {key}.",
        ],
        check=f"Those two tones lie at $k = {decimal(tones[0] / spacing)}$ and "
        f"$k = {decimal(tones[1] / spacing)}$, each within half a bin of its peak.",
    )


@kind("applications/link", lesson="25", also="25b", minutes=5)
def link(draw: Draw) -> Problem:
    """Samples for each bit of a link."""
    u, jammed = draw.integer(2, 4), draw.choice([True, False])
    A, fs = draw.choice([4, 6, 8, 10]), draw.choice([36000, 72000, 144000])
    P = A**2 // 2 if jammed else draw.choice([3, 4, 5, 6, 8, 10])
    M, rate = u**2 * P, decimal(math.erfc(u / math.sqrt(2)) / 2, 2)
    channel = (
        r"The sender multiplies the samples by pseudo-random chips $\pm 1$. The channel adds a "
        f"sinusoidal jammer of amplitude {A}, and no noise. The receiver multiplies by the same "
        "chips, which turns the jammer into white noise of the same power. Then it"
        if jammed
        else f"The channel adds white noise of power {P}. The receiver"
    )
    return Problem(
        given={"u": u, "A": A if jammed else 0, "P": 0 if jammed else P, "fs": fs},
        question=f"A link sends {fs:,} samples a second, and each bit as $M$ samples that are all "
        f"$+1$ or all $-1$. {channel} adds each bit's samples and takes the sign. Treat the sum as "
        f"Gaussian. The error rate must be at most $Q({u})$, about {rate}, where $Q(u)$ is the "
        "chance that a Gaussian value lies more than $u$ standard deviations above its mean.",
        parts=[
            Number(
                "The smallest $M$",
                M,
                {
                    "The argument of $Q$ is a ratio of amplitudes. Square it to get $M/P$.": u * P,
                    "A sinusoid of amplitude $A$ has the power $A^2/2$, not $A^2$.": (
                        2 * M if jammed else None
                    ),
                    "The power is already a square: it is the variance.": None if jammed else M * P,
                },
            ),
            Number(
                "The highest bit rate, in bit/s",
                Exact(fs, M),
                {"Each bit takes $M$ samples, so divide by $M$.": fs * M},
                unit="bit/s",
            ),
        ],
        hints=[
            "In the sum, the signal adds in amplitude, and white noise adds in power.",
            r"With noise of power $P$, the sum has the mean $\pm M$ and the variance $MP$.",
        ],
        method="Compare the signal in the sum with the standard deviation of the noise in it.",
        steps=[
            f"The jammer acts as white noise of power $P = {A}^2/2 = {P}$. "
            * jammed
            + r"In the sum the signal is $\pm M$, and the noise has the standard deviation "
            r"$\sqrt{MP}$. So the error rate is $Q\left(\sqrt{M/P}\right)$.",
            rf"$Q$ falls as its argument grows, so we need $\sqrt{{M/{P}}} \ge {u}$:"
            + display(rf"M \ge {u}^2 \cdot {P} = {M}."),
            f"The bit rate is then ${fs}/{M} = {decimal(Exact(fs, M))}$ bit/s.",
        ],
        check=rf"The noise in the sum has the standard deviation $\sqrt{{{product(M, P)}}} = "
        f"{math.isqrt(M * P)}$, and the signal {M} is {M // math.isqrt(M * P)} times that.",
    )
