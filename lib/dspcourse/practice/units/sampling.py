"""Sampling, aliasing, reconstruction and quantisation."""

import math

from dspcourse.practice import (
    PI,
    Bits,
    Draw,
    Exact,
    Figure,
    Number,
    Panel,
    Phase,
    Problem,
    Samples,
    Set,
    kind,
)
from dspcourse.practice.latex import (
    aligned,
    decimal,
    display,
    factor,
    frac,
    hertz,
    listed,
    product,
    shifted,
    table,
    terms,
    total,
)

FORMULAS = {
    "Digital frequency": r"\omega = 2\pi f / f_s = \Omega T",
    "Spectrum after sampling": r"X_s(f) = f_s \sum_k X_c(f - k f_s)",
    "Zero-order hold": r"H_0(f) = T\, \frac{\sin(\pi f T)}{\pi f T}\, e^{-j\pi f T}",
    "Mid-tread quantiser": r"Q(x) = \Delta \lfloor x/\Delta + 1/2 \rfloor",
    "SNR of a full-scale sine": r"6.02 B + 1.76 \text{ dB}",
}


@kind("sampling/digital-frequency", lesson="03", minutes=2)
def digital_frequency(draw: Draw) -> Problem:
    """Digital frequency of a sampled tone."""
    N = draw.integer(3, 12)
    cycles = Exact(draw.integer(1, (N - 1) // 2), N)
    fs = N * draw.choice([100, 200, 500, 1000, 2000, 4000])
    f, omega = int(cycles * fs), 2 * PI * cycles
    return Problem(
        given={"f": f, "fs": fs},
        question=rf"The signal $x_c(t) = \cos({2 * f * PI} t)$, with $t$ in seconds, is sampled at "
        rf"{hertz(fs)}. The samples are $x[n] = \cos(\omega n)$, with $0 \le \omega \le \pi$.",
        parts=[
            Number(
                "The frequency $f$ of the tone, in Hz",
                f,
                {
                    r"That is $\Omega$, in radians per second. Divide it by $2\pi$.": 2 * f * PI,
                    r"The factor of $t$ is $2\pi f$, not $\pi f$.": 2 * f,
                },
                unit="Hz",
            ),
            Number(
                r"The digital frequency $\omega$, in radians per sample",
                omega,
                {
                    r"That is $f/f_s$, in cycles per sample. One cycle is $2\pi$ radians.": cycles,
                    r"The rate $f_s$ corresponds to $\omega = 2\pi$, not to $\pi$.": omega / 2,
                    r"That is $\omega/\pi$, the normalised frequency of SciPy and MATLAB. "
                    "This course gives radians per sample.": 2 * cycles,
                },
            ),
        ],
        hints=[
            r"Compare the signal with $\cos(2\pi f t)$.",
            "Sample $n$ is taken at the time $t = n/f_s$. Put that into $x_c(t)$.",
        ],
        method="Read $f$ from the cosine, then substitute $t = n/f_s$.",
        steps=[
            rf"The factor of $t$ is $2\pi f = {2 * f * PI}$, so $f$ is {hertz(f)}.",
            r"With $t = n/f_s$, the factor of $n$ is"
            + display(rf"\omega = 2\pi \frac{{f}}{{f_s}} = 2\pi \cdot {frac(f, fs)} = {omega}."),
        ],
        check=rf"One cycle takes $2\pi/\omega = {1 / cycles}$ samples, and so does "
        f"$f_s/f = {fs}/{f}$.",
    )


@kind("sampling/alias", lesson="03", minutes=4)
def alias(draw: Draw) -> Problem:
    """Frequency and phase of an alias."""
    fs = draw.choice([400, 500, 600, 800, 1000, 2000, 8000])
    fa, k, side = fs // 20 * draw.integer(1, 9), draw.integer(1, 2), draw.sign()
    f, phi = k * fs + side * fa, draw.sign() * draw.angle()
    theta, argument = side * phi, shifted(rf"2\pi \cdot {f}\,t", phi)
    folded = rf"\cos\left({terms((side * 2 * PI * fa / fs, 'n'), (phi, ''))}\right)"
    at_one = 2 * PI * f / fs + phi, 2 * PI * fa / fs + theta
    sign_slip = {
        1: "The phase changes sign only if subtracting multiples of $f_s$ leaves a "
        "negative frequency.",
        -1: r"The frequency came out negative. Since $\cos(-a + b) = \cos(a - b)$, making it "
        "positive also changes the sign of the phase.",
    }
    return Problem(
        given={"f": f, "fs": fs, "phi": phi},
        question=rf"The tone $\cos\left({argument}\right)$ is sampled at "
        rf"$f_s$ = {hertz(fs)}. The same samples come from $\cos(2\pi f_a t + \theta)$ with "
        r"$0 < f_a < f_s/2$ and $-\pi < \theta \le \pi$.",
        parts=[
            Number(
                "The frequency $f_a$, in Hz",
                fa,
                {
                    "That is an alias too, but it lies above $f_s/2$. "
                    "Subtract the nearest multiple of $f_s$.": fs - fa,
                    "The frequency $f_a$ must be positive.": -fa,
                },
                unit="Hz",
            ),
            Phase(r"The phase $\theta$, in radians", theta, {sign_slip[side]: -theta}),
        ],
        hints=[
            "Frequencies that differ by a multiple of $f_s$ give the same samples.",
            f"Subtract the multiple of {hertz(fs)} that is nearest to {hertz(f)}.",
            r"If the result is negative, use $\cos(-a) = \cos(a)$ on the whole argument.",
        ],
        method="Subtract the nearest multiple of $f_s$, then make the frequency positive.",
        steps=[
            f"The multiple of $f_s$ nearest to {hertz(f)} is {hertz(k * fs)}, and "
            f"${f} - {k * fs} = {side * fa}$. With $t = n/{fs}$ the samples are"
            + display(f"x[n] = {folded}."),
            f"The frequency is already positive, so $f_a$ is {hertz(fa)} and the phase "
            f"stays ${phi}$."
            if side > 0
            else "The frequency is negative. The cosine is even, so negate its whole argument: "
            rf"$f_a$ is {hertz(fa)}, and the phase becomes $\theta = {theta}$.",
        ],
        check=rf"At $n = 1$ the two tones give $\cos {factor(at_one[0])}$ and "
        rf"$\cos {factor(at_one[1])}$. Both are ${decimal(math.cos(at_one[1]), 3)}$.",
    )


@kind("sampling/alias-set", lesson="03", minutes=3)
def alias_set(draw: Draw) -> Problem:
    """Tones with the same alias."""
    fs, K = draw.choice([200, 400, 500, 600, 800, 1000]), draw.integer(2, 3)
    fa = fs // 20 * draw.integer(1, 9)
    above, below = [k * fs + fa for k in range(K)], [k * fs - fa for k in range(1, K + 1)]
    tones = sorted(above + below)
    return Problem(
        given={"fa": fa, "fs": fs, "F": K * fs},
        question=f"A real tone with a frequency between 0 and {hertz(K * fs)} is sampled at "
        f"$f_s$ = {hertz(fs)}, with no anti-aliasing filter. The samples show a tone of "
        f"{hertz(fa)}.",
        parts=[
            Set(
                "Every frequency that the tone can have, in Hz",
                tones,
                {
                    "A real tone also has a negative frequency, so the tones just below each "
                    "multiple of $f_s$ belong too.": above,
                    "Aliases repeat every $f_s$, not every $f_s/2$.": range(fa, K * fs, fs // 2),
                    "The tone can also be the one that the samples show.": tones[1:],
                },
                unit="Hz",
            )
        ],
        hints=[
            "A tone appears at its distance from the nearest multiple of $f_s$.",
            f"Look {hertz(fa)} above and below each multiple of $f_s$.",
        ],
        method=r"List $k f_s \pm f_a$, where $f_a$ is the frequency that appears.",
        steps=[
            f"The tones {hertz(fa)} above a multiple of $f_s$ are ${listed(above)}$ Hz.",
            f"The tones {hertz(fa)} below a multiple of $f_s$ are ${listed(below)}$ Hz. "
            f"The next one, {hertz(K * fs + fa)}, is too high.",
        ],
        check="Each band of width $f_s/2$ holds exactly one of them. There are "
        f"${K * fs}/{fs // 2} = {2 * K}$ such bands, and we found {len(tones)} tones.",
    )


@kind("sampling/nyquist-rate", lesson="03", minutes=3)
def nyquist_rate(draw: Draw) -> Problem:
    """Nyquist rate of a combination of tones."""
    f1, f2 = sorted(draw.sample(range(1, 10), 2))
    form = draw.choice(["product", "square", "sum with a square"])
    a, b = (rf"\cos({2000 * f * PI} t)" for f in (f1, f2))
    formula, expanded, tones = {
        "product": (
            rf"{a}\,{b}",
            r"\cos a \cos b = \tfrac{1}{2}\cos(b - a) + \tfrac{1}{2}\cos(b + a)",
            [f2 - f1, f2 + f1],
        ),
        "square": (
            rf"\left({a} + {b}\right)^2",
            r"(\cos a + \cos b)^2 = 1 + \tfrac{1}{2}\cos 2a + \tfrac{1}{2}\cos 2b "
            r"+ \cos(b - a) + \cos(b + a)",
            [0, 2 * f1, 2 * f2, f2 - f1, f2 + f1],
        ),
        "sum with a square": (
            rf"\cos^2({2000 * f1 * PI} t) + {b}",
            r"\cos^2 a + \cos b = \tfrac{1}{2} + \tfrac{1}{2}\cos 2a + \cos b",
            [0, 2 * f1, f2],
        ),
    }[form]
    B = max(tones)
    draw.require(f2 < B)
    return Problem(
        given={"f1": f1, "f2": f2, "form": form},
        question=f"Let $x_c(t) = {formula}$, with $t$ in seconds. Its Nyquist rate is the bound "
        "that a sampling rate must exceed to avoid aliasing.",
        parts=[
            Number(
                "The Nyquist rate, in kHz",
                2 * B,
                {
                    "That is the highest frequency. The Nyquist rate is twice that.": B,
                    "Multiplying tones makes new frequencies. Write the signal as a sum first.": (
                        2 * f2 if 2 * f2 != B else None
                    ),
                },
                unit="kHz",
            )
        ],
        hints=[
            "The Nyquist rate depends only on the highest frequency in the signal.",
            r"Write the signal as a sum of tones, with "
            r"$2\cos a \cos b = \cos(a - b) + \cos(a + b)$.",
        ],
        method="Write the signal as a sum of tones, and double the highest frequency.",
        steps=[
            f"Call the two arguments $a$ and $b$. Their frequencies are {f1} kHz and {f2} kHz, and"
            + display(expanded + "."),
            f"So the signal holds the frequencies ${listed(sorted(set(tones)))}$ kHz. The highest "
            f"is $B = {B}$ kHz, and the Nyquist rate is $2B = {2 * B}$ kHz.",
        ],
        check=f"At a rate of {2 * B - 1} kHz, the tone of {B} kHz would appear at "
        f"${2 * B - 1} - {B} = {B - 1}$ kHz, so that rate is too low.",
    )


@kind("sampling/sampled-spectrum", lesson="03", minutes=4)
def sampled_spectrum(draw: Draw) -> Problem:
    """Spectrum after sampling."""
    B, height = draw.integer(4, 8), draw.integer(1, 4)
    fs = draw.integer(B + 1, 2 * B - 2)
    f = draw.integer(fs - B + 1, B - 1)
    own, copy = height * Exact(B - f, B), height * Exact(B - (fs - f), B)
    panel = Panel("f (Hz)", "$X_c(f)$", (-10, 10), (0, 4.4), xticks=range(-10, 11), yticks=range(5))
    panel.line([-10, -B, 0, B, 10], [0, 0, height, 0, 0], lw=2)
    return Problem(
        given={"B": B, "height": height, "fs": fs, "f": f},
        question=f"The signal whose real spectrum $X_c(f)$ is shown is sampled at $f_s = {fs}$ Hz, "
        r"with no anti-aliasing filter. Let $X_s(f) = \sum_n x[n]\, e^{-j2\pi f n/f_s}$ be the "
        "spectrum of the samples.",
        figure=Figure(
            f"A triangle with its peak of {height} at 0 Hz, falling to 0 at ±{B} Hz.", [panel]
        ),
        parts=[
            Number(
                f"$X_s(f)$ at $f = {f}$ Hz",
                fs * (own + copy),
                {
                    "The copy centred on $f_s$ reaches this frequency too.": fs * own,
                    "Sampling also multiplies the spectrum by $f_s$.": own + copy,
                    "The factor is $f_s = 1/T$, not $T$.": (own + copy) / fs,
                },
            )
        ],
        hints=[
            "Sampling repeats the spectrum every $f_s$, and scales it. Sketch the copies.",
            rf"Use $X_s(f) = f_s \sum_k X_c(f - k f_s)$. Which copies are not zero at {f} Hz?",
        ],
        method=r"Add the overlapping copies: $X_s(f) = f_s \sum_k X_c(f - k f_s)$.",
        steps=[
            f"From the figure, $X_c(f) = {terms((height, ''), (Exact(-height, B), '|f|'))}$ "
            f"for $|f| < {B}$. Only the copies centred on 0 and on {fs} Hz reach {f} Hz.",
            "Their values there are"
            + display(rf"X_c({f}) = {own}, \qquad X_c({f} - {fs}) = X_c({f - fs}) = {copy}."),
            "Add them, and multiply by $f_s$:"
            + display(f"X_s({f}) = {product(fs, total([own, copy]))} = {fs * (own + copy)}."),
        ],
        check="In the overlap one copy falls as fast as the other rises, so the sum is constant. "
        f"At the overlap's end, {B} Hz, only one copy is left, and $X_c({B - fs}) = "
        f"{height * Exact(2 * B - fs, B)}$ equals the sum ${total([own, copy])}$.",
    )


@kind("sampling/anti-alias", lesson="03", minutes=5)
def anti_alias(draw: Draw) -> Problem:
    """Sampling rate with a practical anti-aliasing filter."""
    B = draw.choice([3, 4, 5, 8, 10, 12, 15, 20])
    F = B + draw.integer(2, B)
    fs = B + F
    f = F - draw.integer(1, (F - B) // 2) + Exact(1, 2)
    return Problem(
        given={"B": B, "F": F, "f": f},
        question=f"Only the band from 0 to {B} kHz of a signal is wanted, but the "
        f"signal has higher "
        f"frequencies too. An anti-aliasing filter passes the wanted band and stops everything "
        f"from {F} kHz up. Between the two it lets some through. Aliases are allowed outside the "
        "wanted band, where a digital filter can remove them.",
        parts=[
            Number(
                "The lowest sampling rate that keeps aliases out of the wanted band, in kHz",
                fs,
                {
                    "That rate would need an ideal filter. This one lets higher tones through.": 2
                    * B,
                    "That rate avoids all aliasing. A lower one is enough, because aliases may "
                    "fall above the wanted band.": 2 * F,
                },
                unit="kHz",
            ),
            Number(
                f"At that rate, the frequency at which a tone of {decimal(f)} kHz appears, in kHz",
                fs - f,
                {"That is above half the sampling rate, so the tone has an alias below it.": f},
                unit="kHz",
            ),
        ],
        hints=[
            "A tone $f$ between $f_s/2$ and $f_s$ appears at $f_s - f$.",
            "Of the tones that get through the filter, which one has the lowest alias?",
        ],
        method="Keep the alias of the highest tone that passes the filter above the wanted band.",
        steps=[
            f"Tones up to {F} kHz reach the sampler. A tone $f$ above $f_s/2$ appears at "
            f"$f_s - f$, so the aliases reach down to $f_s - {F}$ kHz.",
            f"They must not go below {B} kHz:"
            + display(rf"f_s - {F} \ge {B}, \qquad f_s \ge {fs} \text{{ kHz}}."),
            f"The tone of {decimal(f)} kHz is above $f_s/2 = {decimal(fs / 2)}$ kHz, so it appears "
            f"at ${fs} - {decimal(f)} = {decimal(fs - f)}$ kHz.",
        ],
        check=f"That alias is above {B} kHz, as required. The rate lies between {2 * B} kHz, which "
        f"an ideal filter would need, and {2 * F} kHz, which avoids all aliasing.",
    )


@kind("sampling/reconstruct", lesson="04", minutes=3)
def reconstruct(draw: Draw) -> Problem:
    """Between the samples."""
    x, T = Samples(draw.values(5)), draw.choice([4, 8, 20])
    n, part = draw.integer(1, 3), Exact(draw.choice([1, 3]), 4)
    t, rise = T * (n + part), x[n + 1] - x[n]
    line = x[n] + part * rise
    return Problem(
        given={"x": x.values, "T": T, "t": t},
        question=f"The samples {x.stated('x')} were taken at the times $t = nT$, with "
        f"$T = {T}$ ms. "
        f"Find the reconstructed signal $y(t)$ at $t = {t}$ ms.",
        parts=[
            Number(
                "With a zero-order hold, which keeps each sample until the next",
                x[n],
                {"A hold keeps the last sample. It cannot know the next one yet.": x[n + 1]},
            ),
            Number(
                "With straight lines between the samples, and no delay",
                line,
                {
                    "The weights are swapped: the nearer sample has the larger one.": (
                        x[n + 1] - part * rise
                    ),
                    "That is the value halfway between the samples.": x[n] + rise / 2,
                },
            ),
        ],
        hints=[
            "Compute $t/T$ to find the two samples on either side of $t$.",
            "A straight line starts at the earlier sample, and adds a fraction of the difference.",
        ],
        method="Find where $t$ lies between two samples, then apply each rule.",
        steps=[
            f"Here $t/T = {t}/{T} = {n} + {part}$, so $t$ lies ${part}$ of the way from "
            f"$x[{n}] = {x[n]}$ to $x[{n + 1}] = {x[n + 1]}$.",
            f"The hold keeps the earlier sample: $y = x[{n}] = {x[n]}$.",
            f"The straight line adds ${part}$ of the difference:"
            + display(f"y = {x[n]} + {product(part, f'{x[n + 1]} - {factor(x[n])}')} = {line}."),
        ],
        check="As a weighted mean of the two samples, the line gives "
        f"${product(1 - part, x[n])} + {product(part, x[n + 1])} = {line}$.",
    )


@kind("sampling/hold-image", lesson="04", minutes=6)
def hold_image(draw: Draw) -> Problem:
    """Image after a zero-order hold."""
    r = draw.choice([Exact(*r) for r in ((1, 8), (1, 6), (1, 5), (1, 4), (3, 10), (1, 3), (3, 8))])
    fs = r.fraction.denominator * draw.choice([200, 500, 1000, 2000, 4000])
    f = int(r * fs)
    ratio, gains = Exact(f, fs - f), [math.sin(PI * v) / float(PI * v) for v in (r, 1 - r)]
    return Problem(
        given={"f": f, "fs": fs},
        question=f"The samples of a tone of {hertz(f)}, taken at $f_s$ = {hertz(fs)}, go through a "
        "zero-order hold with no filter after it. The output holds the tone and its images.",
        parts=[
            Number(
                "The frequency of the lowest image, in Hz",
                fs - f,
                {
                    "Each copy of the spectrum has two lines. The one below $f_s$ is lower.": fs
                    + f,
                    "The copies are centred on multiples of $f_s$, not of $f_s/2$.": (
                        fs // 2 + f if 4 * f != fs else None
                    ),
                },
                unit="Hz",
            ),
            Number(
                "The amplitude of that image divided by that of the tone, both at the output",
                ratio,
                {
                    "That is the ratio for the image at $f_s + f$.": Exact(f, fs + f),
                    "That is the ratio of the powers. Take its square root.": ratio**2,
                    "That is the tone divided by the image.": 1 / ratio,
                },
            ),
        ],
        hints=[
            r"Before the hold there are equally strong lines at every $k f_s \pm f$.",
            r"The hold's gain at $f$ is proportional to $|\sin(\pi f/f_s)| / f$.",
            r"Use $\sin(\pi - a) = \sin a$.",
        ],
        method="Find the image, then compare the hold's gains at the two frequencies.",
        steps=[
            r"The samples have equally strong lines at $k f_s \pm f$. The first above the tone is "
            f"at ${fs} - {f} = {fs - f}$ Hz.",
            r"The hold's gain is $T\,|\sin(\pi f/f_s)| / (\pi f/f_s)$. For the tone "
            rf"$\pi f/f_s = {PI * r}$, and for the image it is ${PI * (1 - r)}$.",
            r"These two angles add up to $\pi$, so their sines are equal and cancel:"
            + display(
                rf"\frac{{\text{{image}}}}{{\text{{tone}}}} = {PI * r} \div "
                rf"{PI * (1 - r)} = {ratio}."
            ),
        ],
        check=f"On a calculator the two gains are ${decimal(gains[0], 3)}T$ and "
        f"${decimal(gains[1], 3)}T$, whose ratio is ${decimal(ratio, 2)}$.",
    )


@kind("sampling/quantise", lesson="04", minutes=4)
def quantise(draw: Draw) -> Problem:
    """Quantiser level and code."""
    B = draw.integer(3, 4)
    step, top = Exact(2, 2**B), 2 ** (B - 1) - 1
    clips = draw.integer(1, 4) == 1
    x = Exact(draw.integer(95, 120) if clips else draw.sign() * draw.integer(15, 80), 100)
    draw.require(abs(x / step % 1 - Exact(1, 2)) > 0.05)
    nearest, below = math.floor(x / step + Exact(1, 2)), math.floor(x / step)
    i = min(nearest, top)
    word = f"0{B}b"
    code = format(i % 2**B, word)
    weights = [-(top + 1), *(2**k for k in reversed(range(B - 1)))]
    return Problem(
        given={"B": B, "x": x},
        question=rf"A mid-tread quantiser with $B = {B}$ bits has the levels $i\Delta$, where "
        rf"$\Delta = 2/2^B$ and $i$ runs from $-2^{{B-1}}$ to $2^{{B-1}} - 1$. It rounds to the "
        f"nearest level, and clips. Its input is $x = {decimal(x)}$.",
        parts=[
            Number(
                "The level $Q(x)$",
                i * step,
                {
                    "That rounds down. The quantiser takes the nearest level.": (
                        below * step if below < i else None
                    ),
                    "There is no such level: the highest is one step below 1.": (
                        nearest * step if clips else None
                    ),
                    r"That is the level's number $i$. Multiply it by $\Delta$.": (
                        None if clips and i == nearest * step else i
                    ),
                },
            ),
            Bits(
                f"The number $i$ as a two's-complement word of {B} bits",
                code,
                {
                    "That is the offset code, which counts from the lowest level.": (
                        format(i + top + 1, word)
                    ),
                    "That is the one's complement. Add 1 after inverting the bits.": (
                        format((i - 1) % 2**B, word) if i < 0 else None
                    ),
                },
            ),
        ],
        hints=[
            r"Find $\Delta$, and count how many steps fit into $x$.",
            "Round that count to a whole number, and see whether the quantiser has such a level.",
            "In two's complement, a negative $i$ is stored as $i + 2^B$.",
        ],
        method="Count the steps in $x$, round, clip, and write the count in binary.",
        steps=[
            rf"The step is $\Delta = 2/{2**B} = {step}$, so $x/\Delta = {decimal(x / step)}$. "
            f"The nearest whole number is ${nearest}$.",
            f"The number $i$ must lie from ${-top - 1}$ to ${top}$, so "
            + ("it is clipped to" if clips else "nothing is clipped, and")
            + f" $i = {i}$. The level is ${product(i, step)} = {i * step}$.",
            (
                f"A negative $i$ is stored as $i + {2**B} = {i + 2**B}$"
                if i < 0
                else f"We store ${i}$"
            )
            + f", which is {code} in binary.",
        ],
        check="In two's complement the first bit has a negative weight."
        + table(["weight", *weights], ["bit", *map(int, code)])
        + f"The weights of the bits that are 1 add up to ${i}$, which is $i$.",
    )


@kind("sampling/bits-for-snr", lesson="04", minutes=3)
def bits_for_snr(draw: Draw) -> Problem:
    """Bits needed for a signal-to-noise ratio."""
    level, snr = draw.choice([6, 10, 12, 15, 18, 20, 24, 30]), draw.choice(range(40, 91, 5))
    needed = draw.clear_of_whole((snr + level - 1.76) / 6.02)
    B = math.ceil(needed)
    reached = [decimal(6.02 * bits + 1.76 - level) for bits in (B, B - 1)]
    return Problem(
        given={"level": level, "snr": snr},
        question=f"A sine {level} dB below full scale goes through a uniform quantiser with $B$ "
        rf"bits. Take the rounding error as noise of power $\Delta^2/12$. The signal-to-noise "
        f"ratio (SNR) must be at least {snr} dB.",
        parts=[
            Number(
                "The smallest number of bits $B$",
                B,
                {
                    "That is enough only for a full-scale sine. A quieter one has the same noise, "
                    "and less signal.": (
                        plain if (plain := math.ceil((snr - 1.76) / 6.02)) < B - 1 else None
                    ),
                    "That is one bit too few. Allow for the level of the sine, and round up.": B
                    - 1,
                },
            )
        ],
        hints=[
            "A full-scale sine has an SNR of $6.02B + 1.76$ dB.",
            "The noise does not depend on the signal, so each dB less of signal is a dB "
            "less of SNR.",
        ],
        method="Lower the SNR of a full-scale sine by the level, solve for $B$, and round up.",
        steps=[
            f"The signal is {level} dB weaker than full scale and the noise is the same, so"
            + display(rf"\text{{SNR}} = 6.02B + 1.76 - {level} \text{{ dB}}."),
            f"This must be at least {snr} dB:"
            + aligned(
                rf"B &\ge {frac(f'{snr} + {level} - 1.76', 6.02)} = {decimal(needed)},",
                f"B &= {B}.",
            ),
        ],
        check=f"With {B} bits the SNR is {reached[0]} dB, which is enough. With {B - 1} it is "
        f"{reached[1]} dB, which is not.",
    )
