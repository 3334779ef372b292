"""The FFT, spectrograms, and the spectra of random signals."""

from collections.abc import Sequence
from functools import cache

from dspcourse.practice import (
    PI,
    Draw,
    Exact,
    Figure,
    J,
    Number,
    Panel,
    Problem,
    Samples,
    Values,
    kind,
    sequence_parts,
)
from dspcourse.practice.exact import Value, cis
from dspcourse.practice.latex import (
    aligned,
    braces,
    decimal,
    display,
    factor,
    frac,
    hertz,
    listed,
    power,
    product,
    table,
    terms,
    total,
)
from dspcourse.scene.sheet import Sheet

FORMULAS = {
    "Twiddle factor": r"W_N = e^{-j2\pi/N}",
    "Butterfly": r"X[k] = G[k] + W_N^k H[k], \quad X[k + N/2] = G[k] - W_N^k H[k]",
    "DFT of a real signal": r"X^*[N - k] = X[k]",
    "Goertzel's recursion": r"v[n] = x[n] + 2\cos\omega\; v[n-1] - v[n-2]",
    "Goertzel's result": r"|X[k]|^2 = v[N]^2 + v[N-1]^2 - 2\cos\omega\; v[N]\, v[N-1]",
    "Windowed tone on a bin": r"|X[k]| = \frac{A}{2} \sum_n w[n], \quad f = k f_s / N",
    "Autocorrelation": r"r[l] = E\{x[n]\, x[n-l]\}",
    "Density after a filter": r"S_y(\omega) = |H(e^{j\omega})|^2\, S_x(\omega)",
    "Mean of K periodograms": r"\text{relative standard deviation} \approx 1/\sqrt{K}",
}
W8 = [cis(-k * PI / 4) for k in range(8)]
BIT_REVERSED = [0, 4, 2, 6, 1, 5, 3, 7]


@kind("fft/fft-cost", lesson="11", minutes=4)
def fft_cost(draw: Draw) -> Problem:
    """Cost of convolution by FFT."""
    L, M = 10 * draw.integer(10, 50), 10 * draw.integer(2, 30)
    stages, fewer = (L + M - 2).bit_length(), (max(L, M) - 1).bit_length()
    N, one = 2**stages, 2 ** (stages - 1) * stages
    half = N // 4 * (stages - 1)
    too_short = "That length holds each signal, but not their convolution, which would wrap round."
    return Problem(
        given={"L": L, "M": M},
        question=f"Two complex signals of {L} and {M} samples are convolved linearly: both are "
        "padded to the shortest power of two $N$ that is enough, transformed by radix-2 FFTs, "
        "multiplied, and transformed back. Count one complex multiplication for each butterfly "
        "and one for each bin of the product. Do not count the factor $1/N$.",
        parts=[
            Number(
                "The length $N$",
                N,
                {
                    too_short: 2**fewer if fewer < stages else None,
                    "That is the length of the result. Pad it to a power of two.": L + M - 1,
                },
            ),
            Number(
                "The number of complex multiplications",
                3 * one + N,
                {
                    too_short: 2 ** (fewer - 1) * (3 * fewer + 2) if fewer < stages else None,
                    "There are three transforms: two forward and one inverse.": 2 * one + N,
                    "The product of the two spectra costs multiplications too.": 3 * one,
                    "Some books count two multiplications for each butterfly. Here its two "
                    "outputs share one.": 6 * one + N,
                },
            ),
        ],
        hints=[
            "Circular convolution equals linear convolution only if $N$ holds the whole result.",
            r"A radix-2 FFT has $\log_2 N$ stages of $N/2$ butterflies. How many FFTs are needed?",
        ],
        method="Find the padded length, then count three transforms and one product.",
        steps=[
            f"The result has ${L} + {M} - 1 = {L + M - 1}$ samples. That is more than {N // 2}, "
            f"so $N = {N} = 2^{{{stages}}}$.",
            f"One FFT has {stages} stages of {N // 2} butterflies: "
            f"${product(stages, N // 2)} = {one}$ multiplications.",
            f"Two forward FFTs, one inverse FFT and the product of {N} bins take"
            + display(f"{product(3, one)} + {N} = {3 * one + N}."),
        ],
        check=f"One FFT is also two FFTs of {N // 2} points and one more stage: "
        f"${product(2, half)} + {N // 2} = {2 * half + N // 2}$ multiplications.",
    )


@kind("fft/bit-reverse", lesson="11", minutes=2)
def bit_reverse(draw: Draw) -> Problem:
    """Bit-reversed order."""
    bits = draw.integer(4, 6)
    N = 2**bits
    n = draw.integer(2, N // 2 - 1)
    word = format(n, f"0{bits}b")
    place = int(word[::-1], 2)
    draw.require(place != n)
    moves = [N >> (i + 1) for i in range(bits) if n >> i & 1]
    return Problem(
        given={"N": N, "n": n},
        question=f"A radix-2 decimation-in-time FFT of {N} points works in place, and its outputs "
        f"come in natural order. The places in its array are numbered from 0 to {N - 1}.",
        parts=[
            Number(
                f"The place in which $x[{n}]$ must stand before the first stage",
                place,
                {
                    f"Write the index with all {bits} bits, leading zeros too, before reversing "
                    "it.": int(format(n, "b")[::-1], 2),
                    "That inverts each bit. Reverse their order instead.": (
                        N - 1 - n if N - 1 - n != place else None
                    ),
                },
            )
        ],
        hints=[
            "Each split puts the even-numbered samples before the odd-numbered ones.",
            f"Write {n} in binary with {bits} bits, and read it backwards.",
        ],
        method="Reverse the bits of the index.",
        steps=[
            f"Since ${N} = 2^{{{bits}}}$, an index has {bits} bits, and {n} is {word}.",
            f"Read backwards, that is {word[::-1]}, which is {place}.",
        ],
        check="Follow the splits. The sample's index in its group is "
        f"${listed(n >> i for i in range(bits))}$ in turn. Each time that it is odd, the sample "
        f"goes to the group's second half, which moves it by ${total(moves)}$ places in all.",
    )


@kind("fft/butterfly", lesson="11", minutes=4)
def butterfly(draw: Draw) -> Problem:
    """One butterfly."""
    k = draw.choice([1, 3])
    G, a = draw.nonzero() + J * draw.nonzero(), draw.nonzero()
    H = a + J * draw.choice(b for b in range(-4, 5) if b and (a - b) % 2 == 0)
    W, turned = W8[k], W8[k] * H
    slips = {
        "The twiddle factor of the forward DFT has a minus sign in its exponent.": (G, W8[-k] * H),
        "The twiddle factor multiplies $H$, the DFT of the odd-numbered samples.": (W * G, H),
        "The twiddle factor is missing.": (G, H),
    }
    return Problem(
        given={"k": k, "G": G, "H": H},
        question=r"Let $X[k] = \sum_{n=0}^{7} x[n]\, W_8^{kn}$, with $W_8 = e^{-j2\pi/8}$. The "
        "4-point DFT of $x[0], x[2], x[4], x[6]$ is $G$, and that of $x[1], x[3], x[5], x[7]$ is "
        f"$H$. You know that $G[{k}] = {G}$ and $H[{k}] = {H}$.",
        parts=[
            Number(f"$X[{k}]$", G + turned, {why: g + h for why, (g, h) in slips.items()}),
            Number(f"$X[{k + 4}]$", G - turned, {why: g - h for why, (g, h) in slips.items()}),
        ],
        hints=[
            "Both bins need the same two numbers, because $G$ and $H$ have the period 4.",
            "Use $X[k] = G[k] + W_8^k H[k]$, and $W_8^{k+4} = -W_8^k$.",
        ],
        method=r"Apply the decimation-in-time butterfly, $G[k] \pm W_8^k H[k]$.",
        steps=[
            f"The twiddle factor is $W_8^{k} = e^{{-j{k * PI / 4}}} = {W}$.",
            "The butterfly's one product is"
            + display(rf"W_8^{k}\, H[{k}] = {product(W, H)} = {turned}."),
            f"Add it to $G[{k}]$, and subtract it:"
            + aligned(f"X[{k}] = {G + turned},", f"X[{k + 4}] = {G - turned}."),
        ],
        check=f"A butterfly doubles the energy. Here $|X[{k}]|^2 + |X[{k + 4}]|^2 = "
        f"{total(decimal(abs(complex(X)) ** 2) for X in (G + turned, G - turned))}$, and "
        f"$2(|G[{k}]|^2 + |H[{k}]|^2) = {2 * (G * G.conjugate() + H * H.conjugate())}$.",
    )


def _stage(v: Sequence[Value], twiddles: Sequence[Value], in_time: bool = True) -> list[Value]:
    """The array after butterflies whose two rows are as far apart as there are twiddles."""
    span, result = len(twiddles), list(v)
    for top in (row for row in range(8) if not row & span):
        a, b, W = v[top], v[top + span], twiddles[top % span]
        if in_time:
            b = b * W
        result[top], result[top + span] = a + b, a - b if in_time else (a - b) * W
    return result


@cache
def _graph(in_time: bool) -> Figure:
    """The flow graph of an 8-point FFT, by decimation in time or in frequency."""
    sheet, natural = Sheet(), list(range(8))
    inputs, outputs = (BIT_REVERSED, natural) if in_time else (natural, BIT_REVERSED)
    for row in range(8):
        sheet.text(-0.2 - row * 1j, f"x[{inputs[row]}]", "right")
        sheet.wire(-row * 1j, 13.8 - row * 1j)
        sheet.text(14 - row * 1j, f"X[{outputs[row]}]", "left")
    for stage, span in enumerate([1, 2, 4] if in_time else [4, 2, 1]):
        left = 4.6 * stage + (1.2 if in_time else 0.3)
        sheet.text(4.6 * stage + 2.3 + 0.7j, f"stage {stage + 1}")
        sheet.gap(4.6 * (stage + 1) + 0.9j, 4.6 * (stage + 1) - 7.4j)
        for row in range(8):
            sheet.wire(left - row * 1j, left + 3 - (row ^ span) * 1j)
            sheet.dot(left + 3 - row * 1j)
            if row & span:
                sheet.text(left + 2.85 - (row + 0.3) * 1j, "−1")
                if k := row % span * 4 // span:
                    at = left + (-0.55 if in_time else 3.7) - (row - 0.28) * 1j
                    sheet.text(at, "W₈" + "⁰¹²³"[k])
    stages = (
        "Stage 1 pairs neighbouring rows, stage 2 rows that are 2 apart, and stage 3 rows 4 apart. "
        "Before the butterflies of stage 2, rows 3 and 7 are multiplied by W₈²."
        if in_time
        else "Stage 1 pairs rows that are 4 apart, stage 2 rows 2 apart, and stage 3 neighbours. "
        "After the butterflies of stage 1, rows 5, 6 and 7 are multiplied by W₈, W₈² and W₈³."
    )
    return Figure(
        f"A flow graph whose rows 0 to 7 start with the samples {', '.join(map(str, inputs))}. A "
        f"butterfly puts the sum in its upper row, and upper minus lower in the other. {stages}",
        sheet,
    )


@kind("fft/flow-graph", lesson="11", minutes=7)
def flow_graph(draw: Draw) -> Problem:
    """Inside an 8-point FFT."""
    x, in_time = draw.values(8), draw.choice([True, False])
    if x[5] == x[1]:  # a difference of 0 would hide its twiddle factor
        x[5] = -x[1] or 1
    v = [x[n] for n in BIT_REVERSED]
    wrong_twiddle = "Those are the twiddle factors of another stage. Read them from the graph."
    conjugated = "The exponent of $W_8$ is negative, so $W_8^2 = -j$."
    if in_time:
        first = _stage(v, [1])
        result = _stage(first, [1, -J])
        slips = {
            "The samples enter in bit-reversed order.": _stage(_stage(x, [1]), [1, -J]),
            wrong_twiddle: _stage(first, W8[:2]),
            conjugated: _stage(first, [1, J]),
        }
        steps = [
            f"In bit-reversed order, the array starts as ${braces(v)}$.",
            f"Stage 1 turns each pair into its sum and its difference: ${braces(first)}$.",
            "Stage 2 multiplies rows 3 and 7 by $W_8^2 = -j$, which gives "
            f"${-J * first[3]}$ and ${-J * first[7]}$.",
            "Then it adds and subtracts rows that are 2 apart:"
            + table(["row", *range(8)], ["value", *result]),
        ]
    else:
        first = _stage(x, [1] * 4, False)
        result = _stage(x, W8[:4], False)
        slips = {
            "In this graph the samples enter in natural order.": _stage(v, W8[:4], False),
            wrong_twiddle: _stage(x, [1, -J, 1, -J], False),
            conjugated: _stage(x, [W8[-k] for k in range(4)], False),
        }
        steps = [
            f"Rows 0 to 3 get the sums $x[n] + x[n+4]$, which are ${braces(first[:4])}$.",
            f"Rows 4 to 7 get the differences $x[n] - x[n+4]$, which are ${braces(first[4:])}$.",
            "Difference $n$ is then multiplied by $W_8^n$:"
            + aligned(
                *(
                    rf"\text{{row {n + 4}:}} \quad {product(first[n + 4], W8[n])} = {result[n + 4]}"
                    for n in range(4)
                )
            ),
        ]
    stage, energy = 2 if in_time else 1, sum(value**2 for value in x)
    energies = [value * value.conjugate() for value in result]
    return Problem(
        given={"x": x, "in_time": in_time},
        question=f"The graph is an FFT by decimation in {'time' if in_time else 'frequency'}, with "
        r"$W_8 = e^{-j2\pi/8}$ and rows numbered 0 to 7 from the top. Values flow to the right, "
        "are multiplied by what is written at their horizontal line, and add at the dots. Each "
        "$-1$ acts before the addition at its dot. "
        f"The input is {Samples(x).stated('x')}.",
        figure=_graph(in_time),
        parts=[
            Values(
                f"The 8 values at the dotted line after stage {stage}, from the top", result, slips
            )
        ],
        hints=[
            "Write each sample at the start of its row. Mind the order.",
            "A butterfly puts the sum in its upper row, and the difference in its lower row.",
            r"$W_8 = (1 - j)/\sqrt{2}$, and $W_8^2 = -j$.",
        ],
        method="Follow the graph from the left, one butterfly at a time.",
        steps=steps,
        check=f"Each stage doubles the energy, which starts at {energy}. The squared magnitudes "
        f"give ${total(energies)} = {sum(energies)}$, which is ${product(2**stage, energy)}$.",
    )


@kind("fft/two-real", lesson="11", minutes=4)
def two_real(draw: Draw) -> Problem:
    """Two real DFTs from one complex DFT."""
    x, y = draw.values(4, 3), draw.values(4, 3)
    z = [a + J * b for a, b in zip(x, y, strict=True)]
    even, odd, turned = z[0] + z[2], z[1] + z[3], J * (z[1] - z[3])
    Z = [even + odd, z[0] - z[2] - turned, even - odd, z[0] - z[2] + turned]
    mirror = Z[3].conjugate()
    X, Y = (Z[1] + mirror) / 2, (Z[1] - mirror) / (2 * J)
    draw.require(X.imag and Y.imag and X.real and Y.real)
    parts_taken = "$X$ and $Y$ are complex, so they are not the real and imaginary parts of $Z$."
    unconjugated = "Conjugate $Z[3]$ before adding or subtracting it."
    return Problem(
        given={"x": x, "y": y},
        question="The real signals $x[n]$ and $y[n]$ have 4 samples each, and the DFTs $X[k]$ and "
        f"$Y[k]$. The DFT of $x[n] + jy[n]$ is{Samples(Z).table('Z', 'k')}",
        parts=[
            Number("$X[1]$", X, {parts_taken: Z[1].real, unconjugated: (Z[1] + Z[3]) / 2}),
            Number(
                "$Y[1]$",
                Y,
                {
                    parts_taken: Z[1].imag,
                    unconjugated: (Z[1] - Z[3]) / (2 * J),
                    "That is $jY[1]$. Divide the difference by $2j$.": J * Y,
                },
            ),
        ],
        hints=[
            "By linearity $Z[k] = X[k] + jY[k]$. You need a second equation.",
            "The DFT of a real signal has $X^*[4 - k] = X[k]$. What is $Z^*[3]$, then?",
        ],
        method="Separate the two DFTs by their conjugate symmetry.",
        steps=[
            "Since $x$ and $y$ are real, $X^*[3] = X[1]$ and $Y^*[3] = Y[1]$. So"
            + aligned(f"X[1] + jY[1] = Z[1] = {Z[1]},", f"X[1] - jY[1] = Z^*[3] = {mirror}."),
            "Add the equations:" + display(f"X[1] = {frac(Z[1] + mirror, 2)} = {X}."),
            "Subtract them:" + display(f"Y[1] = {frac(Z[1] - mirror, '2j')} = {Y}."),
        ],
        check=f"The inverse DFT of $Z$ has the real part ${braces(x)}$. From it, "
        f"$X[1] = x[0] - x[2] - j(x[1] - x[3]) = {x[0] - x[2] - J * (x[1] - x[3])}$.",
    )


def _goertzel_states(x: Sequence[int], c: Value) -> list[Value]:
    """v[0] to v[N], with c in the place of 2 cos ω."""
    v: list[Value] = [0, 0]
    for sample in [*x, 0]:
        v.append(sample + c * v[-1] - v[-2])
    return v[2:]


@kind("fft/goertzel", lesson="11", minutes=7)
def goertzel(draw: Draw) -> Problem:
    """One bin by Goertzel's algorithm."""
    x, k = draw.values(6, 3), draw.integer(1, 2)
    omega, c = k * PI / 3, 1 if k == 1 else -1
    v, halved = _goertzel_states(x, c), _goertzel_states(x, Exact(c, 2))
    squares, cross = v[6] ** 2 + v[5] ** 2, c * v[6] * v[5]
    draw.require(cross)
    W = cis(-omega)
    X = Exact()
    for sample in reversed(x):
        X = X * W + sample
    return Problem(
        given={"x": x, "k": k},
        question=f"Find bin $k = {k}$ of the 6-point DFT of {Samples(x).stated('x')} by Goertzel's "
        r"algorithm. With $\omega = 2\pi k/6$, run"
        + display(r"v[n] = x[n] + 2\cos\omega\; v[n-1] - v[n-2]")
        + r"from rest up to $n = 6$, with $x[6] = 0$. Then $X[k] = v[6] - e^{-j\omega}\, v[5]$.",
        parts=[
            Values(
                "The two values $v[5]$ and $v[6]$",
                v[5:],
                {
                    r"The coefficient is $2\cos\omega$, not $\cos\omega$.": halved[5:],
                    "Those are $v[4]$ and $v[5]$. Take one more step, with the input 0.": v[4:6],
                },
            ),
            Number(
                f"The squared magnitude $|X[{k}]|^2$",
                squares - cross,
                {
                    "The cross term has the wrong sign.": squares + cross,
                    r"The cross term has the factor $2\cos\omega$, not $\cos\omega$.": (
                        squares - Exact(cross, 2)
                    ),
                },
            ),
        ],
        hints=[
            r"Find $2\cos\omega$ first. Then fill in a table, starting with $v[-1] = v[-2] = 0$.",
            r"For real $a$ and $b$, $|a - e^{-j\omega} b|^2 = a^2 + b^2 - 2ab\cos\omega$.",
        ],
        method="Run the real recursion, and take the magnitude from its last two values.",
        steps=[
            rf"Here $\omega = {omega}$, so $2\cos\omega = {c}$ and"
            + display(f"v[n] = {terms((1, 'x[n]'), (c, 'v[n-1]'), (-1, 'v[n-2]'))}."),
            "Run it from rest:" + table(["$n$", *range(7)], ["$x[n]$", *x, 0], ["$v[n]$", *v]),
            f"Multiply $X[{k}]$ by its conjugate:"
            + aligned(
                rf"|X[{k}]|^2 = v[6]^2 + v[5]^2 - 2\cos\omega\; v[6]\, v[5]",
                f"= {power(v[6], 2)} + {power(v[5], 2)} {'-' if c > 0 else '+'} "
                f"{product(v[6], v[5])} "
                f"= {squares - cross}.",
            ),
        ],
        check=f"The DFT's own sum gives $X[{k}] = {X}$, whose squared magnitude is "
        f"${X.real**2} + {X.imag**2} = {X * X.conjugate()}$.",
    )


@kind("fft/read-spectrum", lesson="12", minutes=4)
def read_spectrum(draw: Draw) -> Problem:
    """Tones in a windowed spectrum."""
    N, spacing = 32, draw.choice([10, 25, 50, 100, 250])
    k1 = draw.integer(3, 8)
    bins, amplitudes = [k1, draw.integer(k1 + 4, 13)], draw.sample(range(1, 5), 2)
    fs, peaks = N * spacing, [N * A // 4 for A in amplitudes]
    heights = [0] * 17
    for k, peak in zip(bins, peaks, strict=True):
        heights[k - 1 : k + 2] = peak // 2, peak, peak // 2
    panel = Panel("bin k", "|X[k]|", (-0.5, 16.5), (0, 34), xticks=range(17))
    panel.yticks = range(0, 33, 4)
    panel.stems(range(17), heights)
    stems = ", ".join(f"{height} at bin {k}" for k, height in enumerate(heights) if height)
    f = [k * spacing for k in bins]
    return Problem(
        given={"heights": heights, "fs": fs},
        question=rf"A sum of two tones $A\cos(2\pi f t + \phi)$ is sampled at {hertz(fs)}. Then "
        r"$N = 32$ samples are multiplied by the periodic Hann window "
        r"$w[n] = \tfrac{1}{2} - \tfrac{1}{2}\cos(2\pi n/N)$. The figure shows half of their DFT, "
        "which has no factor $1/N$. Both tones lie exactly on bins.",
        figure=Figure(f"Stems for bins 0 to 16: {stems}, and 0 elsewhere.", [panel], 2.6),
        parts=[
            Values(
                "The two frequencies in Hz, the lower first",
                f,
                {
                    "Those are the bins. Multiply them by the bin spacing.": bins,
                    "The $N$ bins cover $f_s$, not $f_s/2$.": [Exact(v, 2) for v in f],
                },
                unit="Hz",
            ),
            Values(
                "The two amplitudes $A$, in the same order",
                amplitudes,
                {
                    r"A factor of 2 is missing. Divide by $\sum w[n]$ and not by $N$, and remember "
                    "that half of a cosine is at the negative frequency.": [
                        Exact(A, 2) for A in amplitudes
                    ],
                    "That is the peak divided by $N$. Allow both for the window and for the half "
                    "at the negative frequency.": [Exact(A, 4) for A in amplitudes],
                },
            ),
        ],
        hints=[
            "The window spreads each tone over three bins. The tone is at the middle one.",
            r"Bin $k$ lies at $k f_s/N$, and a tone on it has the height $\frac{A}{2}\sum w[n]$.",
        ],
        method="Read each peak's bin and height, and undo the scaling of the window.",
        steps=[
            f"The peaks are at bins {bins[0]} and {bins[1]}, and the bins are "
            f"${fs}/{N} = {spacing}$ Hz apart. So the tones are at {hertz(f[0])} and "
            f"{hertz(f[1])}.",
            r"The window's cosine sums to 0 over its period, so $\sum w[n] = N/2 = 16$. A peak "
            r"has the height $\frac{A}{2} \cdot 16 = 8A$.",
            f"The amplitudes are ${peaks[0]}/8 = {amplitudes[0]}$ and "
            f"${peaks[1]}/8 = {amplitudes[1]}$.",
        ],
        check="Hann's window puts $AN/8 = 4A$ in the bins beside a peak. That is "
        f"{4 * amplitudes[0]} and {4 * amplitudes[1]}, as in the figure.",
    )


@kind("fft/stft-size", lesson="12", minutes=3)
def stft_size(draw: Draw) -> Problem:
    """Size of a spectrogram."""
    fs, N = draw.choice([8000, 16000, 48000]), draw.choice([160, 200, 320, 400, 800])
    hop, K = N // 4, draw.integer(12, 60)
    L = N + K * hop
    return Problem(
        given={"fs": fs, "N": N, "L": L},
        question=f"A recording of {L} samples, taken at {hertz(fs)}, is cut into segments of "
        f"$N = {N}$ samples that overlap by 75 %. The first starts at the first sample, and each "
        "lies wholly inside the recording. Each gets an $N$-point DFT, with no zero padding.",
        parts=[
            Number(
                "The number of segments",
                K + 1,
                {
                    "The hop is the part of a segment that does not overlap.": K // 3 + 1,
                    "That is the number of hops. The first segment needs none.": K,
                    "The last of those segments would reach past the end.": L // hop,
                },
            ),
            Number(
                "The spacing of the bins, in Hz",
                Exact(fs, N),
                {
                    "The length of a segment sets the spacing, not the hop.": Exact(fs, hop),
                    "Each DFT sees one segment, not the whole recording.": Exact(fs, L),
                },
                unit="Hz",
            ),
        ],
        hints=[
            "Find the hop: the step from the start of one segment to the start of the next.",
            "After the first segment, how many hops fit into the samples that are left?",
        ],
        method="Count the hops that fit after the first segment, and divide $f_s$ by $N$.",
        steps=[
            f"With an overlap of 75 %, the hop is a quarter of a segment: {hop} samples.",
            "The number of segments is"
            + display(f"1 + {frac(f'{L} - {N}', hop)} = 1 + {K} = {K + 1}."),
            f"The bins are $f_s/N = {fs}/{N} = {decimal(Exact(fs, N))}$ Hz apart.",
        ],
        check=f"The last segment starts at $n = {product(K, hop)} = {K * hop}$ and ends at "
        f"$n = {K * hop + N - 1}$, the last of the {L} samples.",
    )


@kind("fft/filtered-noise", lesson="12b", minutes=4)
def filtered_noise(draw: Draw) -> Problem:
    """Autocorrelation of filtered white noise."""
    h, sigma = Samples(draw.values(3, 3)), draw.integer(2, 3)
    c = h.convolve(Samples(h.values[::-1], -2))

    def scaled(by: int, x: Samples) -> Samples:
        return Samples([by * value for value in x.values], x.start)

    r, dc = scaled(sigma**2, c), sum(h.values)
    return Problem(
        given={"h": h.values, "sigma": sigma},
        question=rf"White noise with zero mean and the standard deviation $\sigma = {sigma}$ goes "
        f"through the FIR filter {h.stated('h')}. Find the autocorrelation of the output, "
        r"$r_y[l] = E\{y[n]\, y[n-l]\}$, at negative lags too.",
        parts=sequence_parts(
            "r_y",
            r,
            {
                "That convolves $h$ with itself. Correlate it instead: an autocorrelation is "
                "even.": scaled(sigma**2, h.convolve(h)),
                r"The power of the input is $\sigma^2$, not $\sigma$.": scaled(sigma, c),
                "The negative lags are missing.": Samples(r.values[2:]),
            },
            index="l",
        ),
        hints=[
            "Write out $y[n]$ and $y[n-l]$. A product of two different input samples has mean 0.",
            r"What remains is $r_y[l] = \sigma^2 \sum_n h[n]\, h[n-l]$.",
        ],
        method=r"For white input, $r_y$ is $\sigma^2$ times the autocorrelation of the taps.",
        steps=[
            r"Find $r_h[l] = \sum_n h[n]\, h[n-l]$, which is even:"
            + aligned(
                *(
                    f"r_h[{lag}] = {total(product(h[n], h[n - lag]) for n in range(lag, 3))} "
                    f"= {c[lag]}"
                    for lag in range(3)
                )
            ),
            rf"Multiply by $\sigma^2 = {sigma**2}$:" + r.table("r_y", "l"),
        ],
        check=rf"The sum of $r_y$, ${sum(r.values)}$, is the density at $\omega = 0$. So is "
        rf"$\sigma^2 \left(\sum h[n]\right)^2 = {sigma**2} \cdot {factor(dc)}^2 "
        f"= {sigma**2 * dc**2}$.",
    )


@kind("fft/welch", lesson="12b", minutes=5)
def welch(draw: Draw) -> Problem:
    """Length of a recording for Welch's method."""
    fs, spacing = draw.choice([1000, 2000, 8000]), draw.choice([2, 4, 5, 10, 20, 25])
    m = draw.choice([4, 5, 10, 20])
    N, K = fs // spacing, m**2
    seconds = Exact(K, spacing)
    return Problem(
        given={"fs": fs, "spacing": spacing, "percent": 100 // m},
        question=f"You estimate the power spectral density of noise sampled at {hertz(fs)} by "
        "averaging the periodograms of $K$ independent segments, with no overlap and no zero "
        f"padding. The bins must be {hertz(spacing)} apart, and the estimate's standard deviation "
        f"at most {100 // m} % of the true density. That of one periodogram is 100 %.",
        parts=[
            Number(
                "The number of samples in a segment",
                N,
                {"The $N$ bins cover $f_s$, not $f_s/2$.": Exact(N, 2)},
                unit="samples",
            ),
            Number(
                "The smallest number of segments $K$",
                K,
                {"It is the variance that falls as $1/K$, not the standard deviation.": m},
            ),
            Number(
                "The shortest recording, in seconds",
                seconds,
                {
                    r"The standard deviation falls only as $1/\sqrt{K}$.": seconds / m,
                    "That is one segment. The recording must hold all of them.": seconds / K,
                },
                unit="s",
            ),
        ],
        hints=[
            "The length of a segment sets the bin spacing, and their number sets the scatter.",
            r"Averaging $K$ independent values divides their standard deviation by $\sqrt{K}$.",
        ],
        method="Choose the segment for the resolution, then the count for the scatter.",
        steps=[
            f"The bins are $f_s/N$ apart, so $N = {fs}/{spacing} = {N}$.",
            rf"We need $1/\sqrt{{K}} \le {decimal(Exact(1, m))}$, so $K = {m}^2 = {K}$.",
            f"The recording has ${product(K, N)} = {K * N}$ samples, which take "
            f"${K * N}/{fs} = {decimal(seconds)}$ s.",
        ],
        check="The sampling rate must cancel: a segment lasts the reciprocal of the bin spacing, "
        f"{decimal(Exact(1, spacing))} s, and {K} of them last {decimal(seconds)} s.",
    )
