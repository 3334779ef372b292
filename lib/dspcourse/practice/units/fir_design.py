"""FIR design by windows, by frequency sampling and by the Remez exchange."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from dspcourse.practice import (
    PI,
    Choice,
    Choices,
    Draw,
    Exact,
    Figure,
    Number,
    Panel,
    Problem,
    Values,
    kind,
    yes_or_no,
)
from dspcourse.practice.draws import ANGLES
from dspcourse.practice.exact import cos, sin
from dspcourse.practice.latex import (
    Scalar,
    aligned,
    braces,
    decimal,
    display,
    frac,
    hertz,
    listed,
    product,
    table,
    terms,
    total,
)
from dspcourse.practice.tolerance import too_close

RIPPLE = r"R_p = 20\log_{10} \frac{1 + \delta_p}{1 - \delta_p}"
ATTENUATION = r"A_s = 20\log_{10} \frac{1 + \delta_p}{\delta_s}"
KAISER_LENGTH = r"N \approx \frac{A - 7.95}{2.285\, \Delta\omega} + 1"
EQUIRIPPLE_LENGTH = (
    r"N \approx \frac{-20\log_{10}\sqrt{\delta_p \delta_s} - 13}{14.6\, \Delta\omega/(2\pi)} + 1"
)
FORMULAS = {
    "Ripple and attenuation": rf"{RIPPLE}, \quad {ATTENUATION}",
    "Window method": r"h[n] = h_d[n - \alpha]\, w[n], \quad \alpha = (N - 1)/2",
    "Ideal lowpass": r"h_d[m] = \frac{\sin \omega_c m}{\pi m}, \quad h_d[0] = \frac{\omega_c}{\pi}",
    "Ideal differentiator": r"h_d[m] = \frac{\cos \pi m}{m}, \quad h_d[0] = 0",
    "Ideal Hilbert transformer": r"h_d[m] = \frac{1 - \cos \pi m}{\pi m}, \quad h_d[0] = 0",
    "Length with Kaiser's window": KAISER_LENGTH,
    "Frequency sampling": r"H[k] = A_k\, e^{-j2\pi k\alpha/N}, \quad H[N - k] = H^*[k]",
    "Alternation theorem, type 1": r"\text{alternations} \ge r + 1, \quad "
    r"r = (N + 1)/2",
    "Length of an equiripple filter": EQUIRIPPLE_LENGTH,
}
# Main lobe in π/N, highest side lobe in -dB, the filter's attenuation in dB, its transition in π/N.
WINDOWS = {
    "rectangular": (4, 13, 21, "1.8"),
    "Bartlett": (8, 27, 25, "6.1"),
    "Hann": (8, 31, 44, "6.2"),
    "Hamming": (8, 43, 53, "6.6"),
    "Blackman": (12, 58, 74, "11"),
}


def _edges(draw: Draw) -> tuple[int, int, int]:
    """A sampling rate and the two edges of a lowpass, in Hz."""
    fs = draw.choice([8000, 10000, 16000, 20000, 48000])
    fp = fs // 20 * draw.integer(2, 6)
    return fs, fp, fp + fs // draw.choice([10, 16, 20, 25, 40])


def _magnitude(h: Sequence[Scalar], omega: Exact) -> float:
    return abs(sum(complex(tap) * cmath.exp(-1j * float(omega) * n) for n, tap in enumerate(h)))


@kind("fir-design/tolerances", lesson="19", minutes=3)
def tolerances(draw: Draw) -> Problem:
    """Ripple and attenuation from a mask."""
    dp = draw.choice([0.03, 0.04, 0.05, 0.06, 0.08, 0.1])
    ds = draw.choice([0.002, 0.005, 0.01, 0.02, 0.05])
    top, bottom = decimal(1 + dp), decimal(1 - dp)
    Rp, As = 20 * math.log10((1 + dp) / (1 - dp)), 20 * math.log10((1 + dp) / ds)
    passband = Panel("ω/π", "magnitude", (0, 0.4), (1 - 2 * dp, 1 + 2 * dp), "passband")
    stopband = Panel("ω/π", "magnitude", (0.5, 1), (0, 2 * ds), "stopband")
    passband.yticks, stopband.yticks = [1 - dp, 1, 1 + dp], [0, ds]
    for panel, band, limit, beyond in (
        (passband, [0, 0.4], 1 + dp, 2),
        (passband, [0, 0.4], 1 - dp, 0),
        (stopband, [0.5, 1], ds, 1),
    ):
        panel.fill(band, limit, beyond, "black")
        panel.line(band, limit, "black")
    power_db = r"A ratio of magnitudes takes $20\log_{10}$, not $10\log_{10}$."
    from_one = -20 * math.log10(ds)
    return Problem(
        given={"top": 1 + dp, "bottom": 1 - dp, "stop": ds},
        question="The magnitude response of a lowpass filter must stay out of the shaded regions. "
        "Express the limits in decibels, as positive numbers, both measured from the highest "
        "magnitude allowed in the passband.",
        figure=Figure(
            f"A mask. In the passband the magnitude may lie from {bottom} to {top}, and in the "
            f"stopband from 0 to {decimal(ds)}.",
            [[passband, stopband]],
            2.4,
        ),
        parts=[
            Number(
                "The passband ripple $R_p$, in dB",
                Rp,
                {
                    "That is half of the ripple. Go from the highest to the lowest limit, and use "
                    r"$20\log_{10}$.": 20 * math.log10(1 + dp),
                    power_db: None if too_close(Rp / 2, 20 * math.log10(1 + dp)) else Rp / 2,
                },
                unit="dB",
            ),
            Number(
                "The stopband attenuation $A_s$, in dB",
                As,
                {
                    power_db: As / 2,
                    "Some books measure from 1. Here, measure from the passband's upper limit.": (
                        None if too_close(from_one, As) else from_one
                    ),
                    "An attenuation is given as a positive number.": -As,
                },
                unit="dB",
            ),
        ],
        hints=[
            "Read the three limits from the vertical axes.",
            r"Each figure is $20\log_{10}$ of the passband's upper limit divided by another limit.",
        ],
        method="Read the tolerances, and turn their ratios into decibels.",
        steps=[
            rf"The passband runs from {bottom} to {top}, so $\delta_p = {dp}$. The stopband's "
            rf"limit is $\delta_s = {ds}$.",
            "The ripple is"
            + display(rf"{RIPPLE} = 20\log_{{10}} {frac(top, bottom)} = {decimal(Rp)}."),
            "The attenuation is"
            + display(rf"{ATTENUATION} = 20\log_{{10}} {frac(top, ds)} = {decimal(As)}."),
        ],
        check=rf"For small tolerances $R_p \approx 17.4\,\delta_p = {decimal(17.4 * dp, 3)}$ dB. "
        rf"And ${top} \cdot 10^{{-{decimal(As)}/20}} = {decimal((1 + dp) / 10 ** (As / 20), 2)}$.",
    )


@kind("fir-design/window-taps", lesson="19", minutes=7)
def window_taps(draw: Draw) -> Problem:
    """A lowpass by the window method."""
    N = draw.choice([5, 7])
    cutoff = draw.choice([*ANGLES, PI / 5, 2 * PI / 5, 3 * PI / 5, 3 * PI / 8])
    alpha, wc = N // 2, float(cutoff)

    def ideal(m: int) -> float:
        return round(math.sin(wc * m) / (math.pi * m), 12) if m else wc / math.pi

    def hamming(n: int, period: int = N - 1) -> float:
        return 0.54 - 0.46 * math.cos(math.tau * n / period)

    def taps(delay: int, period: int) -> list[Scalar]:
        return [ideal(n - delay) * hamming(n, period) or 0 for n in range(N)]

    h, half = taps(alpha, N - 1), range(alpha + 1)
    return Problem(
        given={"N": N, "cutoff": cutoff},
        question=f"Design a causal linear-phase lowpass filter with $N = {N}$ taps and the cutoff "
        rf"$\omega_c = {cutoff}$ by the window method. The ideal filter has a passband gain of 1. "
        r"Use the Hamming window $w[n] = 0.54 - 0.46\cos\frac{2\pi n}{N - 1}$, and do not rescale "
        "the taps.",
        parts=[
            Values(
                f"The {N} taps $h[0]$ to $h[{N - 1}]$",
                h,
                {
                    "Delay the ideal response, so that its peak is at the middle tap.": (
                        taps(0, N - 1)
                    ),
                    "That is the periodic window, with $N$ in place of $N - 1$.": taps(alpha, N),
                    "Those are the ideal taps. Multiply them by the window.": [
                        ideal(n - alpha) or 0 for n in range(N)
                    ],
                },
            )
        ],
        hints=[
            r"The ideal lowpass is $h_d[m] = \sin(\omega_c m)/(\pi m)$, with "
            r"$h_d[0] = \omega_c/\pi$.",
            r"Use $h[n] = h_d[n - \alpha]\, w[n]$ with $\alpha = (N - 1)/2$. The taps are "
            "symmetric, so compute only up to the middle.",
        ],
        method="Delay the ideal impulse response to the middle tap, and multiply by the window.",
        steps=[
            rf"The delay is $\alpha = (N - 1)/2 = {alpha}$. The ideal response is "
            rf"$h_d[m] = \sin(\omega_c m)/(\pi m)$, with $h_d[0] = \omega_c/\pi = {cutoff / PI}$.",
            "Evaluate it and the window up to the middle tap:"
            + table(
                ["$n$", *half],
                [f"$h_d[n - {alpha}]$", *(ideal(n - alpha) for n in half)],
                ["$w[n]$", *map(hamming, half)],
            ),
            f"Multiply the two rows, and mirror the result, since $h[{N - 1} - n] = h[n]$:"
            + table(["$n$", *range(N)], ["$h[n]$", *h]),
        ],
        check=f"The taps give the magnitudes ${decimal(_magnitude(h, Exact()), 2)}$ at 0, "
        rf"${decimal(_magnitude(h, cutoff), 2)}$ at $\omega_c$ and "
        rf"${decimal(_magnitude(h, PI), 2)}$ at $\pi$. They fall, as for a lowpass. It takes a "
        "longer filter to come close to 1, 0.5 and 0.",
    )


@kind("fir-design/choose-window", lesson="19", minutes=4)
def choose_window(draw: Draw) -> Problem:
    """Choosing a window and a length."""
    As, (fs, fp, fstop) = draw.choice([20, 40, 50, 70]), _edges(draw)
    name = next(name for name, row in WINDOWS.items() if row[2] >= As)
    by_side_lobe = next((name for name, row in WINDOWS.items() if row[1] >= As), None)
    lobe, _, reached, c = WINDOWS[name]
    width = Exact(2 * (fstop - fp), fs)  # in units of π
    least = Exact(c) / width
    N = math.ceil(least) + 1
    rows = [
        [window, rf"${a}\pi/N$", f"$-{b}$ dB", f"{dB} dB", rf"${d}\pi/N$"]
        for window, (a, b, dB, d) in WINDOWS.items()
    ]
    return Problem(
        given={"As": As, "fs": fs, "fp": fp, "fstop": fstop},
        question=f"At a sampling rate of {hertz(fs)}, a lowpass filter must pass up to {hertz(fp)} "
        f"and attenuate by {As} dB from {hertz(fstop)} on. Take the first window in the table that "
        "is good enough. Solve for $N$, round up, and add 1 to get the number of taps."
        + table(["window", "main lobe", "side lobe", "attenuation", "transition"], *rows),
        parts=[
            Choice(
                "The window",
                list(WINDOWS),
                name,
                {
                    "The side lobe belongs to the window's own spectrum. The filter's attenuation "
                    "is in another column.": by_side_lobe
                },
            ),
            Number(
                "The number of taps",
                N,
                {
                    "That uses the window's main lobe. The filter's transition is narrower.": (
                        math.ceil(lobe / width) + 1
                    ),
                    r"The transition is $2\pi\,\Delta f/f_s$, not $\pi\,\Delta f/f_s$.": (
                        math.ceil(2 * least) + 1
                    ),
                    "Round up, and then add 1.": N - 1,
                },
                unit="taps",
            ),
        ],
        hints=[
            "The window's shape sets the attenuation, and its length sets the transition.",
            r"Convert the gap between the edges with $\Delta\omega = 2\pi\,\Delta f/f_s$.",
        ],
        method="Choose the window by the attenuation, and the length by the transition.",
        steps=[
            f"The first window whose filter reaches {As} dB is the {name} window, with "
            f"{reached} dB.",
            "The transition band is"
            + display(rf"\Delta\omega = 2\pi \cdot {frac(f'{fstop} - {fp}', fs)} = {width * PI}."),
            rf"From ${c}\pi/N \le \Delta\omega$ we get $N \ge {decimal(least)}$. Rounding up and "
            f"adding 1 gives {N} taps.",
        ],
        check=f"With {N} taps the transition is ${c} f_s/(2N) = "
        f"{decimal(Exact(c) * fs / (2 * N))}$ Hz wide, which fits into {hertz(fstop - fp)}.",
    )


def _kaiser_beta(A: float) -> float:
    return 0.1102 * (A - 8.7) if A > 50 else 0.5842 * (A - 21) ** 0.4 + 0.07886 * (A - 21)


@kind("fir-design/kaiser", lesson="19", minutes=6)
def kaiser(draw: Draw) -> Problem:
    """A design with Kaiser's window."""
    tight, loose = draw.choice([0.002, 0.001, 0.0005, 0.0002, 0.0001]), draw.choice([0.01, 0.02])
    dp, ds = draw.choice([(loose, tight), (loose, tight), (tight, loose)])
    wp, width = PI * draw.integer(2, 6) / 10, PI / draw.choice([5, 8, 10, 20])
    A, A_loose = -20 * math.log10(tight), -20 * math.log10(loose)

    def length(A: float, width: Exact) -> float:
        return (A - 7.95) / (2.285 * float(width)) + 1

    estimate = draw.clear_of_whole(length(A, width))
    N, beta = math.ceil(estimate), _kaiser_beta(A)
    looser = "A window gives equal ripples in both bands, so the smaller tolerance decides."
    return Problem(
        given={"dp": dp, "ds": ds, "width": width},
        question=rf"A lowpass filter must stay within $\delta_p = {decimal(dp)}$ of 1 up to "
        rf"$\omega_p = {wp}$, and below $\delta_s = {decimal(ds)}$ from $\omega_s = {wp + width}$ "
        r"on. With Kaiser's window, a ripple $\delta$ and $A = -20\log_{10}\delta$ need"
        + display(
            r"\beta = \begin{cases} 0.1102\,(A - 8.7), & A > 50 \\ "
            r"0.5842\,(A - 21)^{0.4} + 0.07886\,(A - 21), & 21 < A \le 50 \end{cases}"
        )
        + f"and ${KAISER_LENGTH}$ taps.",
        parts=[
            Number(r"The parameter $\beta$", beta, {looser: _kaiser_beta(A_loose)}),
            Number(
                "The number of taps $N$, rounded up",
                N,
                {
                    looser: math.ceil(length(A_loose, width)),
                    r"The formula takes $\Delta\omega$ in radians per sample, not in cycles.": (
                        math.ceil(length(A, width / (2 * PI)))
                    ),
                    "That is one too few. Add the 1 in the formula, and round up.": N - 1,
                },
                unit="taps",
            ),
        ],
        hints=[
            "A window design has the same ripple in both bands. Which tolerance must it meet?",
            r"The transition is $\Delta\omega = \omega_s - \omega_p$, in radians per sample.",
        ],
        method="Design for the smaller tolerance, with Kaiser's formulas.",
        steps=[
            rf"The smaller tolerance is {decimal(tight)}, so $A = -20\log_{{10}} {decimal(tight)} "
            f"= {decimal(A)}$ dB.",
            rf"Since $A > 50$, $\beta = 0.1102\,({decimal(A)} - 8.7) = {decimal(beta)}$.",
            rf"The transition is $\Delta\omega = {wp + width} - {wp} = {width}$, so"
            + display(
                rf"N \approx {frac(f'{decimal(A)} - 7.95', product(2.285, float(width)))} + 1 "
                f"= {decimal(estimate)}."
            )
            + f"Round up to {N} taps.",
        ],
        check=r"Solved for $A$, the formula gives $7.95 + 2.285\,\Delta\omega\,(N - 1)$. That is "
        f"{decimal(7.95 + 2.285 * float(width) * (N - 1))} dB with {N} taps, which is enough, and "
        f"{decimal(7.95 + 2.285 * float(width) * (N - 2))} dB with {N - 1}, which is not.",
    )


@kind("fir-design/band-taps", lesson="19b", minutes=5)
def band_taps(draw: Draw) -> Problem:
    """A highpass or a bandpass by truncation."""
    N, highpass = draw.choice([5, 7]), draw.choice([True, False])
    low, high = (draw.angle(), PI) if highpass else sorted(draw.sample(ANGLES, 2))
    alpha, centre = N // 2, (high - low) / PI
    sines = [(sin(high * m), sin(low * m)) for m in range(1, alpha + 1)]
    side = [(a - b) / (PI * m) for m, (a, b) in enumerate(sines, 1)]
    draw.require(any(side))
    h = [*side[::-1], centre, *side]
    band = rf"|\omega| > {low}" if highpass else rf"{low} < |\omega| < {high}"
    middle, width = (high + low) / 2, high - low
    modulated = 2 * math.cos(middle) * math.sin(width / 2) / math.pi
    return Problem(
        given={"N": N, "low": low, "high": high},
        question=f"An ideal {'highpass' if highpass else 'bandpass'} filter has the gain 1 for "
        rf"${band}$, and 0 elsewhere in $|\omega| \le \pi$. Make a causal linear-phase filter of "
        f"{N} taps from it, with a rectangular window and no rescaling.",
        parts=[
            Values(
                f"The {N} taps $h[0]$ to $h[{N - 1}]$",
                h,
                {
                    r"The middle tap is a limit of $0/0$: each lowpass gives $\omega_c/\pi$ "
                    "there.": [*side[::-1], Exact(), *side],
                    "Subtract the lowpass with the lower cutoff from the one with the higher.": [
                        -tap for tap in h
                    ],
                    r"The filter that passes everything is $\delta[m]$. It adds 1 to the middle "
                    "tap.": [*side[::-1], centre - 1, *side] if highpass else None,
                },
            )
        ],
        hints=[
            r"The band is the difference of two ideal lowpass filters. One with the cutoff $\pi$ "
            "passes everything.",
            r"An ideal lowpass is $\sin(\omega_c m)/(\pi m)$, and $\omega_c/\pi$ at $m = 0$.",
        ],
        method="Subtract one ideal lowpass from another, truncate, and delay.",
        steps=[
            rf"The band runs from $\omega_1 = {low}$ to $\omega_2 = {high}$, so"
            + display(
                r"h_d[m] = \frac{\sin \omega_2 m - \sin \omega_1 m}{\pi m}, \qquad "
                rf"h_d[0] = \frac{{\omega_2 - \omega_1}}{{\pi}} = {centre}."
            ),
            "This is even in $m$, and"
            + aligned(
                *(
                    rf"h_d[\pm {m}] = {frac(total([a, -b]), PI * m)} = {side[m - 1]}"
                    for m, (a, b) in enumerate(sines, 1)
                )
            ),
            f"Delay by {alpha} samples. In decimals, $h[n] = h_d[n - {alpha}]$ is"
            + table(["$n$", *range(N)], ["$h[n]$", *map(float, h)]),
        ],
        check=rf"The band is also a lowpass with the cutoff ${width / 2}$, shifted to "
        rf"$\pm {middle}$. That gives $h_d[1] = \frac{{2}}{{\pi}} \cos {middle}\, "
        rf"\sin {width / 2} = {decimal(modulated)}$.",
    )


@kind("fir-design/antisymmetric", lesson="19b", minutes=6)
def antisymmetric(draw: Draw) -> Problem:
    """A differentiator or a Hilbert transformer."""
    N, hilbert = draw.choice([5, 7, 9]), draw.choice([True, False])
    omega, alpha = draw.choice([PI / 6, PI / 4, PI / 3, PI / 2, 2 * PI / 3]), N // 2
    lags = range(1, alpha + 1)
    side = [Exact(2 * (m % 2), m) / PI if hilbert else Exact((-1) ** m, m) for m in lags]
    h = [*(-tap for tap in side[::-1]), Exact(), *side]
    pairs = [(tap, sin(omega * m)) for m, tap in enumerate(side, 1) if tap]
    gain = abs(2 * sum((tap * sine for tap, sine in pairs), Exact()))
    ideal, integral = (
        (
            r"Hilbert transformer has $H_d(e^{j\omega}) = -j$ for $0 < \omega < \pi$, and $+j$ for "
            r"$-\pi < \omega < 0$",
            r"\frac{1}{\pi} \int_0^{\pi} \sin \omega m \, d\omega = \frac{1 - \cos \pi m}{\pi m}",
        )
        if hilbert
        else (
            r"differentiator has $H_d(e^{j\omega}) = j\omega$ for $|\omega| < \pi$",
            r"\frac{1}{2\pi} \int_{-\pi}^{\pi} j\omega\, e^{j\omega m}\, d\omega "
            r"= \frac{\cos \pi m}{m}",
        )
    )
    return Problem(
        given={"N": N, "hilbert": hilbert, "omega": omega},
        question=f"The ideal {ideal}. Make a causal filter of {N} taps from it: keep the middle of "
        f"its impulse response, with a rectangular window, and delay that by {alpha} samples.",
        parts=[
            Values(
                f"The {N} taps $h[0]$ to $h[{N - 1}]$",
                h,
                {
                    "Every sign is wrong. The first tap belongs to the most negative $m$.": h[::-1],
                    "The response is imaginary and odd, so the taps are antisymmetric.": [
                        *side[::-1],
                        0,
                        *side,
                    ],
                },
            ),
            Number(
                rf"The magnitude response of your filter at $\omega = {omega}$",
                gain,
                {r"Each pair of taps gives $2\sin \omega m$, not $\sin \omega m$.": gain / 2},
            ),
        ],
        hints=[
            "Take the inverse DTFT. The result is odd in $m$, and 0 at $m = 0$.",
            f"It is $h_d[m] = {integral}$.",
            r"For the magnitude, pair the taps: $e^{-j\omega m} - e^{j\omega m} = "
            r"-2j\sin \omega m$.",
        ],
        method="Take the inverse DTFT, truncate and delay it, then pair the taps.",
        steps=[
            r"The inverse DTFT is 0 at $m = 0$, and at any other whole $m$ it is"
            + display(f"h_d[m] = {integral}."),
            f"The taps are $h[n] = h_d[n - {alpha}]$:" + table(["$n$", *range(N)], ["$h[n]$", *h]),
            "The delay does not change the magnitude, and each pair of taps gives a sine:"
            + aligned(
                rf"|H(e^{{j\omega}})| = 2 \left| \sum_{{m=1}}^{{{alpha}}} h_d[m] \sin \omega m "
                r"\right|",
                rf"= 2 \left| {total(product(*pair) for pair in pairs)} \right|",
                rf"= {gain}.",
            ),
        ],
        check=rf"Summing $h[n]\, e^{{-j\omega n}}$ on a calculator gives the magnitude "
        f"${decimal(_magnitude(h, omega), 3)}$. The ideal filter has "
        f"${1 if hilbert else decimal(omega, 3)}$; the difference is the ripple of truncation.",
    )


@kind("fir-design/allowed-types", lesson="19b", minutes=3)
def allowed_types(draw: Draw) -> Problem:
    """Which linear-phase types can do it?"""
    fs = draw.choice([8000, 10000, 16000, 48000])
    f1, f2, top = fs // 20 * draw.integer(2, 4), fs // 20 * draw.integer(6, 8), fs // 2
    bands = draw.choice([[(0, f1)], [(f2, top)], [(f1, f2)], [(0, f1), (f2, top)]])
    at_dc, at_pi = bands[0][0] == 0, bands[-1][1] == top
    ruled_out = {"1": False, "2": at_pi, "3": at_dc or at_pi, "4": at_dc}
    allowed = [name for name, out in ruled_out.items() if not out]
    passed = " and ".join(f"from {hertz(a)} to {hertz(b)}" for a, b in bands)
    needs = {True: "is in a passband", False: "is in a stopband"}
    return Problem(
        given={"fs": fs, "bands": bands},
        question=f"At a sampling rate of {hertz(fs)}, a linear-phase FIR filter must pass "
        f"{passed}, ends included, and stop the rest, apart from narrow transition bands. Only its "
        "magnitude response matters. Types 1 and 2 have symmetric taps, and types 3 and 4 "
        "antisymmetric ones. Types 1 and 3 have an odd number of taps, and types 2 and 4 an even "
        "number.",
        parts=[
            Choices(
                "Every type that can do it",
                list(ruled_out),
                allowed,
                {
                    r"Symmetric taps of even length cancel in pairs at $\omega = \pi$.": (
                        [*allowed, "2"] if at_pi else None
                    ),
                    r"Antisymmetric taps add up to 0, whatever their number.": (
                        [*allowed, "4"] if at_dc else None
                    ),
                    r"Type 3 has forced zeros at both $\omega = 0$ and $\omega = \pi$.": (
                        [*allowed, "3"] if at_dc or at_pi else None
                    ),
                    "Antisymmetric taps can do it too, if their forced zeros lie in stopbands.": (
                        None if at_dc else [name for name in allowed if name in "12"]
                    ),
                },
            )
        ],
        hints=[
            r"Symmetry can force the response to be 0 at $\omega = 0$ or at $\omega = \pi$.",
            r"Evaluate $\sum h[n]$ and $\sum (-1)^n h[n]$ for a short filter of each type.",
        ],
        method="Rule out each type that has a forced zero in a passband.",
        steps=[
            rf"Here $\omega = 0$ {needs[at_dc]}, and $\omega = \pi$, which is {hertz(top)}, "
            f"{needs[at_pi]}.",
            "Compare that with the forced zeros:"
            + table(
                ["type", *ruled_out],
                ["forced zeros", "none", r"$\pi$", r"$0$ and $\pi$", "$0$"],
                ["possible", *("no" if out else "yes" for out in ruled_out.values())],
            ),
        ],
        check="A short filter of each type shows these zeros."
        + table(
            ["taps", r"gain at $0$", r"gain at $\pi$"],
            *(
                [f"${v}$" for v in (braces(h), sum(h), sum(h[::2]) - sum(h[1::2]))]
                for h in ([1, 1, 1], [1, 1], [1, 0, -1], [1, -1])
            ),
        ),
    )


@kind("fir-design/frequency-sampling", lesson="20", minutes=8)
def frequency_sampling(draw: Draw) -> Problem:
    """Taps by frequency sampling."""
    A1, A2 = Exact(draw.integer(1, 4), 4), Exact(draw.integer(0, 4), 4)

    def cosines(m: Exact) -> tuple[Exact, Exact]:
        return cos(PI * m / 3), cos(2 * PI * m / 3)

    centred = [cosines(n - Exact(5, 2)) for n in range(3)]
    sums = [A1 * a + A2 * b for a, b in centred]
    half, unmirrored = [(1 + 2 * s) / 6 for s in sums], [(1 + s) / 6 for s in sums]
    undelayed = [(1 + 2 * (A1 * a + A2 * b)) / 6 for a, b in map(cosines, map(Exact, range(4)))]
    h = half + half[::-1]
    formula = terms((1, ""), (2 * A1, r"\cos\frac{\pi m}{3}"), (2 * A2, r"\cos\frac{2\pi m}{3}"))
    return Problem(
        given={"A": [1, A1, A2, 0]},
        question=r"A causal filter has 6 real, symmetric taps, so that $H(e^{j\omega}) = "
        r"A(\omega)\, e^{-j\omega\alpha}$ with a real amplitude $A$ and $\alpha = 5/2$. Design it "
        r"by frequency sampling, with these amplitudes at $\omega_k = 2\pi k/6$:"
        + table(["$k$", *range(4)], ["$A_k$", 1, A1, A2, 0]),
        parts=[
            Values(
                "The 6 taps $h[0]$ to $h[5]$",
                h,
                {
                    r"The delay is missing. Each sample needs the phase $-\omega_k \alpha$.": (
                        undelayed + undelayed[2:0:-1]
                    ),
                    "Bins 4 and 5 are the conjugates of bins 2 and 1. They double each cosine.": (
                        unmirrored + unmirrored[::-1]
                    ),
                    "The inverse DFT has the factor $1/N$.": [6 * tap for tap in h],
                },
            )
        ],
        hints=[
            r"The DFT of the taps is $H[k] = A_k\, e^{-j\omega_k \alpha}$, and "
            r"$H[6 - k] = H^*[k]$.",
            r"In the inverse DFT, bins $k$ and $6 - k$ add up to "
            r"$2A_k \cos \omega_k (n - \alpha)$.",
        ],
        method="Give the samples the phase of the delay, and take the inverse DFT.",
        steps=[
            r"The DFT is $H[k] = A_k\, e^{-j\omega_k \alpha}$ up to $k = 3$. For real taps, "
            "$H[5] = H^*[1]$ and $H[4] = H^*[2]$.",
            "In the inverse DFT each conjugate pair makes a cosine. With $m = n - 5/2$,"
            + display(rf"h[n] = \frac{{1}}{{6}} \left({formula}\right)."),
            "Evaluate the first three taps:"
            + table(
                ["$n$", r"$\cos(\pi m/3)$", r"$\cos(2\pi m/3)$", "$h[n]$"],
                *([Exact(n), *centred[n], half[n]] for n in range(3)),
            ),
            f"By symmetry, $h[3]$, $h[4]$ and $h[5]$ are ${listed(half[::-1])}$.",
        ],
        check=rf"The taps add up to ${sum(h)}$, which is $A_0$. At $\omega = \pi/3$ their DTFT has "
        f"the magnitude ${decimal(_magnitude(h, PI / 3))}$, which is $A_1$.",
    )


@kind("fir-design/alternations", lesson="20", minutes=4)
def alternations(draw: Draw) -> Problem:
    """Counting alternations."""
    N = draw.choice([7, 9, 11, 13, 15])
    r = (N + 1) // 2
    extremes = r + draw.integer(1, 2)
    edge = draw.integer(1, extremes - 3)  # the passband's edge; the next is the stopband's
    others = [i for i in range(extremes) if i not in (edge, edge + 1)]
    lower = draw.choice(others) if draw.integer(1, 3) > 1 else None
    size = draw.choice([0.02, 0.04, 0.05, 0.1])
    E = [(-1) ** ((i - edge) % 2) * size * (0.6 if i == lower else 1) for i in range(extremes)]
    signs = ["+" if e > 0 else "−" for i, e in enumerate(E) if i != lower]
    changes = sum(a != b for a, b in pairwise(signs))
    count, optimal = changes + 1, changes >= r
    omega = np.linspace(0, np.pi, extremes)
    panel = Panel("ω (rad/sample)", "E(ω)", (-0.05, 3.19), (-1.3 * size, 1.3 * size), xscale="pi")
    panel.yticks = [size * level for level in (-1, -0.6, 0, 0.6, 1)]
    panel.span(omega[edge], omega[edge + 1], "black")
    t = np.linspace(0, 1, 25)
    for i in range(extremes - 1):
        if i != edge:  # half a cosine from one extreme to the next, but steep at a band's edge
            u = {edge - 1: 1 - np.cos(np.pi * t / 2), edge + 1: np.sin(np.pi * t / 2)}
            rise = u.get(i, (1 - np.cos(np.pi * t)) / 2)
            panel.line(omega[i] + t * omega[1], E[i] + rise * (E[i + 1] - E[i]), lw=2)
    bands = [", ".join(map(decimal, band)) for band in (E[: edge + 1], E[edge + 1 :])]
    return Problem(
        given={"N": N, "E": E},
        question=rf"The figure sketches the weighted error $E(\omega)$ of a lowpass filter with "
        f"{N} symmetric taps. The shaded transition band does not count, but its edges do. The "
        r"number of alternations is the largest number of frequencies at which $|E|$ takes its "
        "maximum with signs that alternate.",
        figure=Figure(
            f"From 0 to the passband edge, the error's end values and turning points are "
            f"{bands[0]}. From the stopband edge to π they are {bands[1]}.",
            [panel],
            2.4,
        ),
        parts=[
            Number(
                "The number of alternations",
                count,
                {
                    "The two edges of the transition band count too.": count - 2,
                    "Neighbouring peaks with the same sign count only once.": (
                        len(signs) if len(signs) > count else None
                    ),
                    "A peak that is lower than the maximum does not count.": (
                        None if lower is None else extremes
                    ),
                },
            ),
            yes_or_no(
                "Is its largest weighted error the least possible for this length?",
                optimal,
                "Compare the count with $r + 1$, where $r = (N + 1)/2$. That many or more are "
                "needed, and nothing else.",
            ),
        ],
        hints=[
            "Mark each point where the error reaches its full size, at the ends of the bands too.",
            "The amplitude is a sum of $r = (N + 1)/2$ cosines, and the best filter has at least "
            "$r + 1$ alternations.",
        ],
        method="Count the alternations, and apply the alternation theorem.",
        steps=[
            f"The largest error is {size}. From left to right it is reached with the signs "
            f"{' '.join(signs)}." + " One lower peak is left out." * (lower is not None),
            f"Two neighbours have the same sign and count once, which leaves {count} alternations."
            if len(signs) > count
            else f"These signs alternate throughout, so there are {count} alternations.",
            f"With {N} taps there are $r = ({N} + 1)/2 = {r}$ cosines, so the theorem asks for at "
            f"least {r + 1}. The filter is {'' if optimal else 'not '}optimal.",
        ],
        check=f"The signs change {changes} times, so a correction that lowers every full peak "
        rf"needs {changes} zero crossings. A polynomial of degree {r - 1} in $\cos\omega$ "
        f"{'cannot' if optimal else 'can'} have that many.",
    )


@kind("fir-design/equiripple-plan", lesson="20b", minutes=6)
def equiripple_plan(draw: Draw) -> Problem:
    """Weights and length of an equiripple filter."""
    dp, ratio = Exact(draw.choice([1, 2, 5]), 100), draw.choice([10, 20, 50, 100])
    ds, (fs, fp, fstop) = dp / ratio, _edges(draw)
    width, A = Exact(fstop - fp, fs), -10 * math.log10(dp * ds)

    def length(A: float, width: Exact) -> float:
        return (A - 13) / (14.6 * float(width)) + 1

    estimate = draw.clear_of_whole(length(A, width))
    N = math.ceil(estimate)
    return Problem(
        given={"dp": dp, "ds": ds, "fs": fs, "fp": fp, "fstop": fstop},
        question=f"At a sampling rate of {hertz(fs)}, an equiripple lowpass filter must stay "
        rf"within $\delta_p = {decimal(dp)}$ of 1 up to {hertz(fp)}, and below "
        rf"$\delta_s = {decimal(ds)}$ from {hertz(fstop)} on. The Remez exchange multiplies the "
        "error by $W_p$ in the passband and by $W_s$ in the stopband. Estimate the length by"
        + display(EQUIRIPPLE_LENGTH + "."),
        parts=[
            Number(
                "The ratio $W_s/W_p$ that makes both bands reach their limits together",
                ratio,
                {"The band that must be more exact needs the larger weight.": Exact(1, ratio)},
            ),
            Number(
                "The estimated number of taps, rounded up",
                N,
                {
                    "This formula takes the geometric mean of the tolerances, not the smaller.": (
                        math.ceil(length(-20 * math.log10(ds), width))
                    ),
                    r"Here $\Delta\omega/(2\pi)$ is $\Delta f/f_s$, not $\Delta f/(f_s/2)$.": (
                        math.ceil(length(A, 2 * width))
                    ),
                    "That is one too few. Add the 1 in the formula, and round up.": N - 1,
                },
                unit="taps",
            ),
        ],
        hints=[
            "The exchange makes the weighted error equally large in both bands.",
            r"So $W_p \delta_p = W_s \delta_s$. For the length, $\Delta\omega/(2\pi) = "
            r"\Delta f/f_s$.",
        ],
        method="Weight each band by the reciprocal of its tolerance, then use the estimate.",
        steps=[
            r"The weighted errors are equal, $W_p \delta_p = W_s \delta_s$, so "
            f"$W_s/W_p = {decimal(dp)}/{decimal(ds)} = {ratio}$.",
            rf"The tolerances give $-20\log_{{10}}\sqrt{{{product(decimal(dp), decimal(ds))}}} = "
            f"{decimal(A)}$ dB.",
            rf"The transition is $\Delta\omega/(2\pi) = ({fstop} - {fp})/{fs} = {decimal(width)}$, "
            "so"
            + display(
                rf"N \approx {frac(f'{decimal(A)} - 13', product(14.6, float(width)))} + 1 "
                f"= {decimal(estimate)}."
            )
            + f"Round up to {N} taps.",
        ],
        check=f"In decibels the tolerances are {decimal(-20 * math.log10(dp))} and "
        f"{decimal(-20 * math.log10(ds))}, with the mean {decimal(A)}. By the same formula, {N} "
        f"taps reach {decimal(13 + 14.6 * float(width) * (N - 1))} dB, and {N - 1} taps only "
        f"{decimal(13 + 14.6 * float(width) * (N - 2))} dB.",
    )
