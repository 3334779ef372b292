"""Downsampling, upsampling, rate conversion and polyphase filters."""

import math

from dspcourse.practice import (
    PI,
    Draw,
    Exact,
    Figure,
    Number,
    Panel,
    Phase,
    Problem,
    Samples,
    Set,
    Values,
    kind,
    sequence_parts,
)
from dspcourse.practice.algebra import multiply
from dspcourse.practice.exact import wrapped
from dspcourse.practice.latex import (
    braces,
    brackets,
    decimal,
    display,
    frac,
    hertz,
    listed,
    product,
    table,
    terms,
    total,
    typed,
)
from dspcourse.scene.sheet import Sheet

FORMULAS = {
    "Downsampling": r"y[n] = x[Mn]",
    "Spectrum after downsampling": r"Y(e^{j\omega}) = \frac{1}{M} \sum_{k=0}^{M-1} "
    r"X(e^{j(\omega - 2\pi k)/M})",
    "Spectrum after upsampling": r"Y(e^{j\omega}) = X(e^{j\omega L})",
    "Noble identity": r"H(e^{j\omega M}) \text{, then } \downarrow M \quad\equiv\quad "
    r"\downarrow M \text{, then } H(e^{j\omega})",
    "Polyphase branches": r"h_k[n] = h[Mn + k]",
    "Polyphase form": r"H(e^{j\omega}) = \sum_{k=0}^{M-1} e^{-j\omega k} H_k(e^{j\omega M})",
}
_RATIOS = [(L, M) for L in range(2, 10) for M in range(2, 10) if math.gcd(L, M) == 1]


def _distinct(draw: Draw, count: int) -> list[int]:
    """Values of which none is 0 and no two have the same size, so that each can be traced."""
    return [draw.sign() * size for size in draw.sample(range(1, 10), count)]


def _upsampled(x: Samples, L: int) -> Samples:
    times = range(L * x.start, L * x.end + 1)
    return Samples([0 if n % L else x[n // L] for n in times], times.start)


def _cosine(omega: Exact, phase: Exact | int = 0) -> str:
    return rf"\cos{brackets(terms((omega, 'n'), (phase, '')))}"


@kind("multirate/downsample", lesson="07", minutes=2)
def downsample(draw: Draw) -> Problem:
    """Downsampling a sequence."""
    M = draw.integer(2, 3)
    x = Samples(_distinct(draw, 8), draw.choice(n for n in range(-5, 0) if n % M and n < -M))
    kept = [n for n in x.n if n % M == 0]
    y = Samples([x[n] for n in kept], kept[0] // M)
    return Problem(
        given={"x": x, "M": M},
        question=f"Let {x.stated('x')}, and 0 elsewhere. Downsampling by {M}, with no filter, "
        f"gives $y[n] = x[{M}n]$.",
        parts=sequence_parts(
            "y",
            y,
            {
                f"That counts from the first value of the list. Keep the times that are "
                f"multiples of {M}.": Samples(x.values[::M], y.start),
                "That is the sample's time in $x$. The kept samples move together, "
                "towards $n = 0$.": Samples(y.values, kept[0]),
            },
        ),
        hints=[
            "Write the time above each value, and find $n = 0$.",
            f"Keep the values at multiples of {M}, and divide those times by {M}.",
        ],
        method=f"Keep the samples whose time is a multiple of {M}, and renumber them.",
        steps=[
            f"Write each value under its time. The multiples of {M} are ${listed(kept)}$."
            + x.table("x"),
            f"Divide those times by {M}." + y.table("y"),
        ],
        check=f"By the definition, $y[{y.start}] = x[{M * y.start}] = {x[M * y.start]}$. The "
        f"sample before it is "
        f"$x[{M * (y.start - 1)}]$, which lies before the list and is 0.",
    )


@kind("multirate/interpolate", lesson="07", minutes=4)
def interpolate(draw: Draw) -> Problem:
    """Upsampling and linear interpolation."""
    L = draw.integer(2, 3)
    x = Samples([L * v for v in draw.values(6 - L, 3)], draw.integer(-1, 1))
    draw.require(sum(x.values))

    def joined(L: int) -> Samples:
        def value(n: int) -> Exact:
            return x[n // L] + (x[n // L + 1] - x[n // L]) * Exact(n % L, L)

        times = range(L * (x.start - 1) + 1, L * (x.end + 1))
        return Samples(map(value, times), times.start)

    y, v = joined(L), _upsampled(x, L)
    h = Samples([Exact(L - abs(n), L) for n in range(1 - L, L)], 1 - L)
    return Problem(
        given={"x": x, "L": L, "h": h},
        question=f"Let {x.stated('x')}, and 0 elsewhere. It is upsampled by {L}: $v[{L}n] = x[n]$, "
        f"with zeros in between. "
        f"Then a filter with the impulse response {h.stated('h')} gives $y = v * h$.",
        parts=sequence_parts(
            "y",
            y,
            {
                "Upsampling by $L$ puts $L - 1$ zeros between samples, not $L$.": joined(L + 1),
                "The filter also spreads the first and the last sample outwards.": Samples(
                    [y[n] for n in v.n], v.start
                ),
            },
        ),
        hints=[
            "Write out $v$ first, with its times.",
            "This filter joins neighbouring samples of $x$ by straight lines. The zeros on either "
            "side of $x$ are samples too.",
        ],
        method="Insert the zeros, then add a scaled copy of $h$ at each sample that is not zero.",
        steps=[
            f"Upsampling multiplies each time by {L}, and fills the gaps with zeros."
            + v.table("v"),
            "Each copy of $h$ is a triangle, so the sum joins the samples by straight lines."
            + v.convolution_table(h, "h", "y"),
        ],
        check=f"The values of $h$ add up to {L}, so those of $y$ must add up to "
        f"${product(L, sum(x.values))} = {L * sum(x.values)}$. "
        f"Adding the last row gives ${sum(y.values)}$.",
    )


@kind("multirate/max-factor", lesson="07", minutes=2)
def max_factor(draw: Draw) -> Problem:
    """Largest downsampling factor."""
    fs = draw.choice([12000, 16000, 24000, 32000, 36000, 48000, 96000])
    B = draw.choice(
        B for B in range(700, 20000, 100) if 2.1 < fs / (2 * B) < 8.9 and (B < 5000 or B % 500 == 0)
    )
    bound = draw.clear_of_whole(fs / (2 * B))
    M = math.floor(bound)
    return Problem(
        given={"fs": fs, "B": B},
        question=f"A real signal, sampled at {hertz(fs)}, fills the band from 0 to {hertz(B)} and "
        f"has nothing above it. "
        "It is to be downsampled by a whole factor $M$, with no filter.",
        parts=[
            Number(
                "The largest $M$ that causes no aliasing",
                M,
                {
                    "The new rate must exceed twice the highest frequency, not that "
                    "frequency itself.": fs // B,
                    "That rounds up, which makes the new rate too low.": M + 1,
                },
            )
        ],
        hints=[
            "After downsampling, the rate is $f_s/M$.",
            "The sampling theorem must hold at the new rate.",
        ],
        method="Apply the sampling theorem at the new rate, and round down.",
        steps=[
            rf"The new rate $f_s/M$ must exceed $2B = {2 * B}$ Hz, where $B$ is the highest "
            rf"frequency. So" + display(f"M < {frac(fs, 2 * B)} \\approx {decimal(bound, 3)}."),
            f"The largest whole number below that is $M = {M}$.",
        ],
        check=rf"The band's edge is at $\omega = 2\pi B/f_s \approx {decimal(2 * B / fs, 3)}\pi$. "
        rf"A factor of {M} stretches it to "
        rf"${decimal(2 * B * M / fs, 3)}\pi$, which is below $\pi$. A factor of {M + 1} would give "
        rf"${decimal(2 * B * (M + 1) / fs)}\pi$.",
    )


@kind("multirate/tone-down", lesson="07", minutes=3)
def tone_down(draw: Draw) -> Problem:
    """A tone after downsampling."""
    omega, M = draw.choice(
        [(k, M) for k in (2, 3, 4, 6, 8, 9, 10) for M in range(2, 6) if k * M > 12 and k * M % 12]
    )
    omega0, phi = omega * PI / 12, draw.sign() * draw.angle()
    signed = wrapped(M * omega0)
    side = 1 if signed > 0 else -1
    new, theta = side * signed, side * phi
    at_one = M * omega0 + phi, new + theta
    return Problem(
        given={"omega": omega0, "phi": phi, "M": M},
        question=f"The tone $x[n] = {_cosine(omega0, phi)}$ is downsampled by {M}, with no filter. "
        f"The result is "
        rf"$y[n] = x[{M}n] = \cos(\omega_1 n + \theta)$, with $0 \le \omega_1 \le \pi$ and "
        rf"$-\pi < \theta \le \pi$.",
        parts=[
            Number(
                r"The frequency $\omega_1$, in radians per sample",
                new,
                {
                    "Downsampling multiplies a digital frequency. It is upsampling "
                    "that divides it.": omega0 / M,
                    r"That lies above $\pi$. Find its alias.": M * omega0,
                },
            ),
            Phase(
                r"The phase $\theta$, in radians",
                theta,
                {
                    r"The phase changes sign exactly when subtracting multiples of $2\pi$ leaves a "
                    r"negative frequency.": -theta
                },
            ),
        ],
        hints=[
            f"Put ${M}n$ in the place of $n$.",
            r"Subtract the nearest multiple of $2\pi$ from the frequency. If the result is "
            r"negative, use $\cos(-a) = \cos(a)$.",
        ],
        method=r"Multiply the frequency by the factor, then find its alias between 0 and $\pi$.",
        steps=[
            f"Putting ${M}n$ for $n$ gives $y[n] = {_cosine(M * omega0, phi)}$.",
            f"Subtracting ${M * omega0 - signed}$ from the frequency changes no sample, so "
            f"$y[n] = {_cosine(signed, phi)}$.",
            rf"That frequency lies between 0 and $\pi$, so $\omega_1 = {new}$ and "
            rf"$\theta = {theta}$."
            if side > 0
            else f"The cosine is even, so negate its whole argument: "
            f"$y[n] = {_cosine(new, theta)}$.",
        ],
        check=rf"The input has $x[{M}] = \cos{brackets(at_one[0])} \approx "
        rf"{decimal(math.cos(at_one[0]), 3)}$, and our "
        rf"answer has $y[1] = \cos{brackets(at_one[1])} \approx "
        rf"{decimal(math.cos(at_one[1]), 3)}$.",
    )


@kind("multirate/tone-images", lesson="07", minutes=4)
def tone_images(draw: Draw) -> Problem:
    """Images of a tone after upsampling."""
    omega, L, A = draw.angle(), draw.integer(2, 4), draw.integer(1, 6)
    copies = [(omega + 2 * PI * k) / L for k in range(L)]
    tones = sorted(abs(wrapped(w)) for w in copies)
    cosines = [math.cos(w) for w in tones]
    return Problem(
        given={"omega": omega, "L": L, "A": A},
        question=f"The tone $x[n] = {terms((A, _cosine(omega)))}$ is upsampled by {L}, with no "
        f"filter: $y[{L}n] = x[n]$, with "
        "zeros in between. The result is a sum of cosines of equal amplitude.",
        parts=[
            Set(
                r"The frequency of every cosine in $y$, from 0 to $\pi$ radians per sample",
                tones,
                {
                    r"The spectrum of $x$ repeats every $2\pi$, and those copies "
                    r"move in too.": tones[:1],
                    "A cosine has a negative frequency too, and that has images of its own.": [
                        w for w in copies if w < PI
                    ]
                    if L > 2
                    else None,
                },
            ),
            Number(
                "The amplitude of each cosine",
                Exact(A, L),
                {
                    "The cosines share the amplitude: at $n = 0$ they add up to $x[0]$.": A,
                    "A gain of $L$ comes only from an interpolation filter, and there is none.": A
                    * L,
                },
            ),
        ],
        hints=[
            r"The spectrum of $x$ has lines at $2\pi k \pm \omega_0$, where $\omega_0$ is "
            r"its frequency.",
            r"Upsampling gives $Y(e^{j\omega}) = X(e^{j\omega L})$, which divides each of "
            r"those by $L$.",
            "For the amplitude, look at $y[0]$.",
        ],
        method="Divide every frequency of $x$, with all its periodic copies, by the factor.",
        steps=[
            rf"The spectrum of $x$ has lines at $2\pi k \pm {omega}$. Those from 0 to ${L * PI}$ "
            rf"are ${listed(L * w for w in tones)}$.",
            rf"Since $Y(e^{{j\omega}}) = X(e^{{j{L}\omega}})$, divide each by {L}: the frequencies "
            rf"are ${listed(tones)}$.",
            f"At $n = 0$ these {L} equal cosines add up to $x[0] = {A}$, so each has the amplitude "
            f"${Exact(A, L)}$.",
        ],
        check=f"At $n = 1$ the cosines must cancel, since a zero was inserted there. They give "
        rf"${total(decimal(c, 3) for c in cosines)} \approx {decimal(round(sum(cosines), 9))}$.",
    )


@kind("multirate/spectrum-down", lesson="07", minutes=3)
def spectrum_down(draw: Draw) -> Problem:
    """Spectrum after downsampling."""
    k, M = draw.choice((k, M) for k in range(1, 6) for M in range(2, 5) if k * M < 12)
    edge, height = k * PI / 12, draw.integer(2, 6)
    ticks = [i * math.pi / 12 for i in range(-6, 7)]
    panel = Panel(
        "ω (rad/sample)",
        r"$X(e^{j\omega})$",
        (ticks[0], ticks[-1]),
        (0, 6.5),
        xscale="pi",
        xticks=ticks,
        yticks=range(7),
    )
    panel.line([ticks[0], -float(edge), 0, float(edge), ticks[-1]], [0, 0, height, 0, 0], lw=2)
    new_edge, peak = M * edge, Exact(height, M)
    return Problem(
        given={"edge": edge, "height": height, "M": M},
        question=r"The figure shows the real DTFT of $x[n]$, which is also 0 for "
        r"$\pi/2 \le |\omega| \le \pi$. "
        rf"Downsampling by {M} gives $y[n] = x[{M}n]$, whose DTFT $Y(e^{{j\omega}})$ is a "
        rf"triangle too.",
        figure=Figure(
            f"A triangle with its peak of {height} at ω = 0, falling to 0 at "
            f"±{typed(edge).replace('pi', 'π')}.",
            [panel],
            row_height=2.4,
        ),
        parts=[
            Number(
                r"The lowest positive $\omega$ at which $Y$ is 0, in radians per sample",
                new_edge,
                {
                    "Downsampling stretches the spectrum. It is upsampling that narrows it.": edge
                    / M,
                    "The band stays the same in hertz, but not in radians per sample.": edge,
                },
            ),
            Number(
                r"The height of $Y$ at $\omega = 0$",
                peak,
                {
                    "The height changes too: the DTFT now adds up fewer samples.": height,
                    "The DTFT now adds up fewer samples, so it cannot grow.": height * M,
                },
            ),
        ],
        hints=[
            r"Use $Y(e^{j\omega}) = \frac{1}{M}\sum_{k=0}^{M-1} X(e^{j(\omega - 2\pi k)/M})$.",
            "Sketch the term with $k = 0$. Do the other terms overlap it?",
        ],
        method="Stretch the spectrum by the factor, and divide its height by the factor.",
        steps=[
            f"From the figure, the edge is at ${edge}$ and the height is {height}.",
            rf"The edge moves to ${product(M, edge)} = {new_edge}$. That is below $\pi$, so the "
            rf"copies at multiples of $2\pi$ do not overlap.",
            rf"So for $|\omega| \le \pi$ only one term is left, "
            rf"$Y(e^{{j\omega}}) = \frac{{1}}{{{M}}} X(e^{{j\omega/{M}}})$. Its height "
            rf"is ${peak}$.",
        ],
        check=f"Since $y[0] = x[0]$, the two triangles must have the same area. They have "
        f"${product(height, edge)} = {height * edge}$ "
        f"and ${product(peak, new_edge)} = {peak * new_edge}$.",
    )


@kind("multirate/rate-change", lesson="07", minutes=6)
def rate_change(draw: Draw) -> Problem:
    """Changing the rate by a fraction."""
    (L, M), common = draw.choice(_RATIOS), draw.choice([2000, 3000, 4000, 6000, 8000])
    old, new, larger = M * common, L * common, max(L, M)
    cutoff = PI / larger
    return Problem(
        given={"old": old, "new": new},
        question=f"A signal's rate is to change from {hertz(old)} to {hertz(new)}. It is upsampled "
        f"by $L$, goes through one ideal "
        "lowpass filter, and is downsampled by $M$. The filter must leave no image and no alias, "
        "keep as wide a band as "
        "possible, and keep the amplitude of the tones in that band.",
        parts=[
            Values(
                "The smallest whole $L$ and $M$, in that order",
                [L, M],
                {"These are swapped. The rate is multiplied by $L$ and divided by $M$.": [M, L]},
            ),
            Number(
                "The filter's cutoff, in radians per sample at the rate at which it runs",
                cutoff,
                {
                    "That does only one of the filter's two jobs. It must remove the images and "
                    "prevent aliasing.": PI / min(L, M),
                    "The two limits do not multiply. The stricter one is enough.": PI / (L * M),
                },
            ),
            Number(
                "The filter's gain in its passband",
                L,
                {
                    "The inserted zeros weaken every tone, and the filter must make "
                    "up for that.": 1,
                    "Downsampling does not change a tone's amplitude.": Exact(L, M),
                },
            ),
        ],
        hints=[
            "Write the new rate over the old one in lowest terms.",
            r"Removing images needs a cutoff of at most $\pi/L$. Preventing aliases needs at "
            r"most $\pi/M$.",
            "What does inserting zeros do to the mean of a constant signal?",
        ],
        method="Reduce the ratio of the rates, and let one filter serve both rate changes.",
        steps=[
            f"The greatest common divisor of the rates is {hertz(common)}, so"
            + display(rf"\frac{{L}}{{M}} = {frac(new, old)} = {Exact(L, M)}."),
            f"Removing the images needs a cutoff of at most ${PI / L}$, and preventing aliases "
            f"needs at most ${PI / M}$. The lower one, ${cutoff}$, does both.",
            f"Upsampling divides each tone's amplitude by {L}, and downsampling keeps it. So the "
            f"gain is {L}.",
        ],
        check=rf"The filter runs at {hertz(L * old)}, where ${cutoff}$ stands for "
        rf"{hertz(cutoff / (2 * PI) * L * old)}. "
        f"That is half of the lower rate, {hertz(min(old, new))}, as the sampling theorem demands.",
    )


@kind("multirate/polyphase", lesson="08", minutes=2)
def polyphase(draw: Draw) -> Problem:
    """A polyphase branch."""
    h, M = Samples(_distinct(draw, draw.integer(8, 9))), draw.integer(2, 3)
    k = draw.integer(1, M - 1)
    branches = [h.values[i::M] for i in range(M)]
    branch, times = branches[k], h.n[k::M]
    return Problem(
        given={"h": h.values, "M": M, "k": k},
        question=f"A filter has the taps {h.stated('h')}. Its {M} polyphase branches $h_k[n]$ "
        f"are defined by"
        + display(
            rf"H(e^{{j\omega}}) = \sum_{{k=0}}^{{{M - 1}}} e^{{-j\omega k}}\,H_k(e^{{j{M}\omega}})."
        ),
        parts=[
            Values(
                f"The taps of $h_{k}[n]$, from $n = 0$ to the last that is not zero",
                branch,
                {
                    "A branch takes taps that lie evenly apart, not a run of neighbours.": h.values[
                        k * len(branches[0]) :
                    ][: len(branches[0])],
                    "That is $h[Mn - k]$, which is how a decimator splits its input. The taps are "
                    "split forwards.": [h[M * n - k] for n in range(len(h) // M + 2)],
                    "The branches are numbered from 0.": branches[k - 1],
                    "A branch holds no zeros between its taps. They come from the factor in "
                    "its argument.": _upsampled(Samples(branch), M).values,
                },
                trim="end",
            )
        ],
        hints=[
            rf"Which powers of $e^{{-j\omega}}$ can the term with $k = {k}$ hold?",
            f"Take one tap in every {M}, and start at $h[{k}]$.",
        ],
        method="Sort the taps by the remainder of their index.",
        steps=[
            rf"In the term with $k = {k}$, tap $n$ of the branch stands at the delay ${M}n + {k}$. "
            rf"So $h_{k}[n] = h[{M}n + {k}]$.",
            "Look up those taps."
            + table(
                ["$n$", *range(len(branch))], [f"${M}n + {k}$", *times], [f"$h_{k}[n]$", *branch]
            ),
        ],
        check=f"The branches are ${listed(map(braces, branches))}$. Taking one tap from each "
        f"in turn gives "
        f"${braces(branches[n % M][n // M] for n in h.n)}$, which is $h$.",
    )


def _chain(labels: list[str]) -> Sheet:
    sheet, end = Sheet(), 2.5 * len(labels)
    sheet.text(-0.2, "x[n]", "right")
    for i, label in enumerate(labels):
        sheet.block(2.5 * i, 2.5 * (i + 1), label)
    sheet.wire(end, end + 0.3, arrow=True)
    sheet.text(end + 0.5, "y[n]", "left")
    return sheet


@kind("multirate/noble", lesson="08", minutes=6)
def noble(draw: Draw) -> Problem:
    """Two decimators as one."""
    M1 = draw.integer(2, 3)
    M2 = draw.choice(M for M in (2, 3, 4, 5) if M != M1)
    h1, h2 = Samples(draw.values(M1 + 1, 3)), Samples(draw.values(5 - M1, 3))
    g = _upsampled(h2, M1)
    h = g.convolve(h1)
    return Problem(
        given={"h1": h1.values, "h2": h2.values, "M1": M1, "M2": M2},
        question=f"The filters in the figure have the taps $h_1 = {braces(h1.values)}$ and "
        f"$h_2 = {braces(h2.values)}$, each "
        "starting at $n = 0$. Replace the chain by one filter $h[n]$, followed by one "
        "downsampler by $M$.",
        figure=Figure(
            f"A chain from x to y: the filter h1, a downsampler by {M1}, the filter h2, and a "
            f"downsampler by {M2}.",
            _chain(["h₁[n]", f"↓{M1}", "h₂[n]", f"↓{M2}"]),
        ),
        parts=[
            Number(
                "The factor $M$",
                M1 * M2,
                {"Each downsampler divides the rate, so the factors do not add.": M1 + M2},
            ),
            Values(
                "The taps of $h[n]$, from $n = 0$ to the last that is not zero",
                h.values,
                {
                    "The second filter runs at a lower rate. It changes when it moves past the "
                    "downsampler.": multiply(h1.values, h2.values),
                    "The second filter moves past the first downsampler, so it is that factor "
                    "that counts.": multiply(h1.values, _upsampled(h2, M2).values),
                    "The first filter already runs at the input's rate. It is the second "
                    "that changes.": multiply(_upsampled(h1, M1).values, h2.values),
                },
                trim="end",
            ),
        ],
        hints=[
            "Move $h_2$ in front of the first downsampler, by a noble identity.",
            "One delay after that downsampler is as long as several before it. So the "
            "taps move apart.",
        ],
        method="Move the second filter to the input's rate by a noble identity, then join the "
        "filters and the downsamplers.",
        steps=[
            f"Downsampling by {M1} and then filtering by $h_2$ equals filtering by $g$ and then "
            f"downsampling, "
            f"where $g$ is $h_2$ upsampled by {M1}: $g = {braces(g.values)}$.",
            "The two filters are now in cascade, so $h = g * h_1$."
            + g.convolution_table(h1, "h_1", "h"),
            f"The two downsamplers are now neighbours, so $M = {product(M1, M2)} = {M1 * M2}$.",
        ],
        check=f"In the original chain, $x[-{M1}]$ reaches $y[0]$ in two ways: through $h_1[{M1}]$ "
        f"and $h_2[0]$, and through $h_1[0]$ and "
        f"$h_2[1]$. Its weight is ${product(h1[M1], h2[0])} + {product(h1[0], h2[1])} = "
        f"{h1[M1] * h2[0] + h1[0] * h2[1]}$, which is $h[{M1}]$.",
    )


@kind("multirate/polyphase-cost", lesson="08", minutes=3)
def polyphase_cost(draw: Draw) -> Problem:
    """Cost of a rate converter."""
    L, M = draw.choice(ratio for ratio in _RATIOS if max(ratio) < 6)
    each, fs = draw.choice([8, 10, 12, 16, 20]), M * draw.choice([1000, 2000, 4000])
    taps, new = L * each, fs * L // M
    direct, cost = taps * L * fs, each * new
    return Problem(
        given={"L": L, "M": M, "taps": taps, "fs": fs},
        question=f"A signal at {hertz(fs)} is upsampled by {L}, goes through an FIR filter of "
        f"{taps} taps, and is downsampled "
        f"by {M}. Count one multiplication for each tap that is used, and make no use of "
        f"any symmetry.",
        parts=[
            Number(
                "Multiplications per second if every tap is used for every sample that the "
                "filter puts out",
                direct,
                {
                    "The filter runs after the upsampler, at a higher rate than the input.": taps
                    * fs
                },
            ),
            Number(
                "Multiplications per second in polyphase form, which skips inserted zeros and "
                "dropped outputs",
                cost,
                {
                    "That still multiplies the inserted zeros. Each output needs "
                    "only one branch.": taps * new,
                    "That still computes the outputs that the downsampler drops.": taps * fs,
                },
            ),
        ],
        hints=[
            "Find the rate at the filter, and the rate at the output.",
            "How many of the taps meet a sample that is not an inserted zero?",
        ],
        method="Multiply the number of outputs computed per second by the taps that each one uses.",
        steps=[
            f"The filter runs at ${product(L, fs)} = {L * fs}$ Hz. With every tap used, that is "
            f"${product(taps, L * fs)} = {direct}$ multiplications per second.",
            f"Only one sample in {L} is not an inserted zero, so an output needs "
            f"${taps}/{L} = {each}$ taps.",
            f"Only ${L * fs}/{M} = {new}$ outputs are kept per second, which makes "
            f"${product(each, new)} = {cost}$ multiplications.",
        ],
        check=f"The polyphase form should save a factor of $LM = {product(L, M)}$, and "
        f"${direct}/{cost} = {direct // cost}$.",
    )
