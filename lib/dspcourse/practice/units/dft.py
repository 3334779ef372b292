"""The DFT, its properties, resolution, and circular convolution."""

import cmath
import math
from collections.abc import Sequence

from dspcourse.practice import (
    PI,
    Draw,
    Exact,
    Figure,
    J,
    Number,
    Panel,
    Phase,
    Problem,
    Samples,
    Values,
    kind,
)
from dspcourse.practice.algebra import add, multiply
from dspcourse.practice.exact import Value
from dspcourse.practice.latex import (
    Scalar,
    aligned,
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

FORMULAS = {
    "DFT": r"X[k] = \sum_{n=0}^{N-1} x[n]\, W_N^{kn}, \quad W_N = e^{-j2\pi/N}",
    "Inverse DFT": r"x[n] = \frac{1}{N} \sum_{k=0}^{N-1} X[k]\, W_N^{-kn}",
    "Circular shift": r"x[(n - m) \bmod N] \leftrightarrow W_N^{km}\, X[k]",
    "Conjugate": r"x^*[(-n) \bmod N] \leftrightarrow X^*[k]",
    "A real sequence": r"X[N - k] = X^*[k]",
    "Parseval's relation": r"\sum_n |x[n]|^2 = \frac{1}{N} \sum_k |X[k]|^2",
    "Circular convolution": r"\sum_{m=0}^{N-1} h[m]\, x[(n - m) \bmod N] "
    r"\leftrightarrow H[k]\, X[k]",
}
_DEFINITION = r"$X[k] = \sum_{n=0}^{N-1} x[n]\,e^{-j2\pi kn/N}$"


def _bin(x: Sequence[Scalar], k: int, N: int) -> complex:
    """The DTFT at 2πk/N, as a calculator gives it."""
    return sum((complex(v) * cmath.exp(-2j * math.pi * k * n / N) for n, v in enumerate(x)), 0j)


def _rotated(x: Sequence[int], m: int, direction: int = 1) -> list[int]:
    """x[(n - m) mod N], or x[(m - n) mod N] if the direction is -1."""
    return [x[direction * (n - m) % len(x)] for n in range(len(x))]


def _wrapped(x: Sequence[Value], N: int) -> list[Exact]:
    return add([0] * N, *(x[i : i + N] for i in range(0, len(x), N)))


def _wrapping_table(x: Sequence[Value], N: int, name: str, result: str) -> str:
    """The first N values, the rest of them underneath, and the sums."""
    return table(
        ["$n$", *range(N)],
        [f"${name}[n]$", *x[:N]],
        [f"${name}[n + {N}]$", *x[N:], *[0] * (2 * N - len(x))],
        [f"${result}[n]$", *_wrapped(x, N)],
    )


def _dot(a: Sequence[int], b: Sequence[int]) -> str:
    """A sum of products, written out and then added up."""
    pairs = list(zip(a, b, strict=True))
    return " + ".join(product(*pair) for pair in pairs) + f" = {sum(u * v for u, v in pairs)}"


@kind("dft/dft4", lesson="09", minutes=4)
def dft4(draw: Draw) -> Problem:
    """A 4-point DFT."""
    x = draw.values(4)
    draw.require(x[1] != x[3])
    rows = [[Exact(x[n]) * (1, -J, -1, J)[k * n % 4] for n in range(4)] for k in range(4)]
    X = [Exact(sum(row)) for row in rows]
    powers = [v * v.conjugate() for v in X]
    return Problem(
        given={"x": x},
        question=f"Let {Samples(x).stated('x')}. Find its DFT, {_DEFINITION}, with $N = 4$.",
        parts=[
            Values(
                "The four values $X[0]$ to $X[3]$",
                X,
                {
                    r"That is the conjugate. The exponent is negative, and $e^{-j\pi/2} = -j$.": [
                        v.conjugate() for v in X
                    ],
                    "The factor $1/N$ belongs to the inverse DFT here.": [v / 4 for v in X],
                },
            )
        ],
        hints=[
            r"For $N = 4$ the factor $e^{-j2\pi kn/N}$ is $(-j)^{kn}$.",
            "The powers of $-j$ are $1$, $-j$, $-1$ and $j$, and then they repeat.",
        ],
        method="Write each factor as a power of $-j$, and add.",
        steps=[
            r"Here $e^{-j2\pi/4} = -j$, so $X[k] = x[0] + (-j)^k x[1] + (-1)^k x[2] + j^k x[3]$.",
            "Put in each $k$:"
            + aligned(*(f"X[{k}] = {total(rows[k])} = {X[k]}" for k in range(4))),
        ],
        check=f"By Parseval's relation, the energy ${total(v * v for v in x)} = "
        f"{sum(v * v for v in x)}$ must equal the mean of $|X[k]|^2$, "
        f"which is $({total(powers)})/4 = {Exact(sum(powers), 4)}$.",
    )


@kind("dft/idft-lines", lesson="09", minutes=4)
def idft_lines(draw: Draw) -> Problem:
    """A sequence from its DFT."""
    N, c, A = draw.choice([8, 10, 12, 16]), draw.integer(1, 3), draw.integer(2, 6)
    k, phi = draw.integer(1, N // 2 - 1), draw.sign() * draw.angle()
    line, omega = N * A // 2, 2 * PI * k / N
    sizes, angles = {0: N * c, k: line, N - k: line}, {k: phi, N - k: -phi}
    spoken = {i: typed(theta).replace("pi", "π").replace("-", "−") for i, theta in angles.items()}
    bins, limits = range(N), (-0.6, N - 0.4)
    top = Panel("k", "|X[k]|", limits, (0, 1.3 * max(sizes.values())), xticks=bins)
    top.stems(bins, [sizes.get(i, 0) for i in bins])
    bottom = Panel(
        "k",
        "angle of X[k] (rad)",
        limits,
        (-4.4, 4.4),
        yscale="pi",
        xticks=bins,
        yticks=[-math.pi, 0, math.pi],
    )
    bottom.stems(bins, [float(angles.get(i, 0)) for i in bins])
    for i, size in sizes.items():
        top.text(i, size + 0.08 * max(sizes.values()), str(size), ha="center")
    for i, theta in angles.items():
        bottom.text(i, float(theta) + math.copysign(1, theta), spoken[i], ha="center", va="center")
    X = [cmath.rect(sizes.get(i, 0), angles.get(i, 0)) for i in bins]
    x = [c + A * math.cos(2 * math.pi * k * n / N + float(phi)) for n in bins]
    return Problem(
        given={"X": X},
        question=f"The figure shows the DFT, {_DEFINITION}, of a sequence of $N = {N}$ samples. "
        f"The sequence is "
        r"$x[n] = c + A\cos(\omega n + \varphi)$, with $A > 0$, $0 < \omega < \pi$ and "
        r"$-\pi < \varphi \le \pi$.",
        figure=Figure(
            f"Magnitude and angle of {N} bins. Bin 0 has the magnitude {N * c} and the angle 0. "
            f"Bins {k} and {N - k} have the "
            f"magnitude {line}, and the angles {spoken[k]} and {spoken[N - k]}. All "
            f"other bins are 0.",
            [top, bottom],
            row_height=1.7,
        ),
        parts=[
            Number(
                "The constant $c$",
                c,
                {
                    "Bin 0 is the sum of the samples, not their mean.": N * c,
                    "Bin 0 has no mirror image, so it is not doubled.": 2 * c,
                },
            ),
            Number(
                "The amplitude $A$",
                A,
                {
                    "A cosine is shared between two bins, and that counts only one.": Exact(A, 2),
                    "The inverse DFT divides by $N$.": 2 * line,
                },
            ),
            Number(
                r"The frequency $\omega$, in radians per sample",
                omega,
                {
                    "That is in cycles per sample.": Exact(k, N),
                    r"That bin lies above $\pi$. Use its mirror image.": 2 * PI - omega,
                },
            ),
            Phase(
                r"The phase $\varphi$, in radians",
                phi,
                {
                    "That is the angle of the bin in the second half, which holds the "
                    "negative frequency.": -phi
                },
            ),
        ],
        hints=[
            r"The inverse DFT is $x[n] = \frac{1}{N}\sum_k X[k]\,e^{j2\pi kn/N}$, and only three "
            r"terms are not 0.",
            "Bin $N - k$ is the same as bin $-k$. Join it with bin $k$ into a cosine.",
        ],
        method="Put the three bins into the inverse DFT, and join the conjugate pair "
        "into a cosine.",
        steps=[
            f"Bin 0 gives the constant: $c = X[0]/N = {N * c}/{N} = {c}$.",
            rf"Bin {k} has the frequency $\omega = 2\pi \cdot {k}/{N} = {omega}$. Bin {N - k} is "
            rf"its conjugate, at $-\omega$.",
            rf"The two add up to a cosine with $A = 2|X[{k}]|/N = {2 * line}/{N} = {A}$ and "
            rf"$\varphi = \angle X[{k}] = {phi}$.",
        ],
        check=rf"The DFT's sum over the samples of "
        rf"${c} + {A}\cos{brackets(terms((omega, 'n'), (phi, '')))}$ gives "
        rf"$X[{k}] \approx "
        rf"{decimal(_bin(x, k, N), 3)}$. "
        rf"The figure's magnitude and angle give ${decimal(X[k], 3)}$.",
    )


@kind("dft/bin-hertz", lesson="09", minutes=2)
def bin_hertz(draw: Draw) -> Problem:
    """Frequency of a bin."""
    N, spacing = draw.choice([40, 50, 64, 80, 100, 128, 200]), draw.choice([5, 10, 20, 25, 50, 125])
    fs, k = N * spacing, N - draw.integer(3, min(N // 2 - 2, 30))
    f = (k - N) * spacing
    return Problem(
        given={"N": N, "fs": fs, "k": k},
        question=f"A signal is sampled at $f_s$ = {hertz(fs)}, and a DFT is taken of $N = {N}$ "
        f"samples. Its bins are numbered from 0.",
        parts=[
            Number(
                f"The frequency of bin {k}, in Hz, between $-f_s/2$ and $f_s/2$",
                f,
                {
                    "That lies above $f_s/2$. The second half of the bins holds the negative "
                    "frequencies.": k * spacing,
                    "That is the frequency of the bin's mirror image. Mind the sign.": -f,
                    "That is one bin too high. The last bin, $N - 1$, is bin $-1$ and not bin 0.": f
                    + spacing,
                    "That is one bin too low. Bins are numbered from 0, not from 1 as in MATLAB.": f
                    - spacing,
                },
                unit="Hz",
            )
        ],
        hints=[
            "The bins lie $f_s/N$ apart.",
            "The DFT repeats every $N$ bins, so bin $k$ is also bin $k - N$.",
        ],
        method="Count backwards from bin $N$, and multiply by the bin spacing.",
        steps=[
            f"The bin spacing is $f_s/N = {fs}/{N} = {spacing}$ Hz.",
            f"Bin {k} lies above $N/2 = {N // 2}$, so it stands for bin ${k} - {N} = {k - N}$. Its "
            f"frequency is ${product(k - N, spacing)} = {f}$ Hz.",
        ],
        check=f"Counting up from bin 0 gives ${product(k, spacing)} = {k * spacing}$ Hz, and the "
        f"alias of that is ${k * spacing} - {fs} = {k * spacing - fs}$ Hz.",
    )


@kind("dft/symmetry", lesson="09", minutes=6)
def symmetry(draw: Draw) -> Problem:
    """The other half of a real sequence's DFT."""
    N = draw.choice([6, 8])
    first, last = draw.nonzero(6), draw.nonzero(6)
    middle = [draw.integer(-3, 3) + draw.nonzero(3) * J for _ in range(N // 2 - 1)]
    rest = [v.conjugate() for v in reversed(middle)]
    known, powers = [Exact(first), *middle, Exact(last)], [v * v.conjugate() for v in middle]
    ends, pairs = first**2 + last**2, Exact(sum(powers))
    E = (ends + 2 * pairs) / N
    X = [complex(v) for v in (*known, *rest)]
    x = [round(_bin(X, -n, N).real / N, 10) for n in range(N)]  # so that noise decides no tie
    return Problem(
        given={"N": N, "known": known},
        question=f"A real sequence of $N = {N}$ samples has the DFT {_DEFINITION}. Its first bins "
        f"are {Samples(known).stated('X', 'k')}.",
        parts=[
            Values(
                f"The {len(rest)} values $X[{N // 2 + 1}]$ to $X[{N - 1}]$",
                rest,
                {
                    "The mirrored bins are also conjugated.": middle[::-1],
                    "The bins are mirrored, so their order reverses.": rest[::-1],
                },
            ),
            Number(
                r"The energy $\sum_n x[n]^2$",
                E,
                {
                    "Parseval's relation has the factor $1/N$.": N * E,
                    f"The sum runs over all {N} bins, not only those given.": (ends + pairs) / N,
                    f"Bins 0 and {N // 2} are their own mirror images, so they count once.": 2
                    * (ends + pairs)
                    / N,
                },
            ),
        ],
        hints=[
            "For a real sequence, $X[N - k] = X^*[k]$.",
            r"Parseval's relation gives the energy from the bins, and $|a + jb|^2 = a^2 + b^2$.",
        ],
        method="Complete the DFT by conjugate symmetry, then use Parseval's relation.",
        steps=[
            "The sequence is real, so $X[N - k] = X^*[k]$:"
            + aligned(*(f"X[{k}] = X^*[{N - k}] = {v}" for k, v in enumerate(rest, N // 2 + 1))),
            f"The squared magnitudes of bins 0 to {N // 2} are "
            f"${listed([first**2, *powers, last**2])}$. All but the first and the last "
            f"occur twice.",
            "By Parseval's relation,"
            + display(
                rf"\sum_n x[n]^2 = {frac(f'{first**2} + 2({total(powers)}) + {last**2}', N)} = {E}."
            ),
        ],
        check=f"The inverse DFT of all {N} bins is real: about "
        f"${listed(decimal(round(v, 2)) for v in x)}$. "
        f"The squares of these samples add up to ${decimal(round(sum(v * v for v in x), 6))}$.",
    )


@kind("dft/circular-shift", lesson="09", minutes=3)
def circular_shift(draw: Draw) -> Problem:
    """Circular reversal and shift."""
    N, m = draw.integer(5, 6), draw.integer(1, 3)
    x = draw.sample(range(1, 10), N)
    y = _rotated(x, m, -1)
    return Problem(
        given={"x": x, "m": m},
        question=rf"Let {Samples(x).stated('x')}. Find $y[n] = x[({m} - n) \bmod {N}]$, where the "
        rf"remainder lies from 0 to {N - 1}.",
        parts=[
            Values(
                f"The {N} values $y[0]$ to $y[{N - 1}]$",
                y,
                {
                    "That reverses the list from end to end. A circular reversal leaves $x[0]$ "
                    "in its place.": _rotated(x, m - 1, -1),
                    "The shift went the wrong way. Put $n = 0$ into the index.": _rotated(x, -m, -1)
                    if (2 * m - 1) % N and 2 * m % N
                    else None,
                    "The index falls as $n$ rises, so the order reverses.": _rotated(x, m),
                },
            )
        ],
        hints=[
            "Work out the index for each $n$ in turn.",
            f"Add {N} to an index that is negative.",
        ],
        method="Work out each index, and look up its value.",
        steps=[
            f"The index starts at {m} and counts down. After 0 it goes on from {N - 1}.",
            "Look up $x$ at each index."
            + table(
                ["$n$", *range(N)],
                [rf"$({m} - n) \bmod {N}$", *((m - n) % N for n in range(N))],
                ["$y[n]$", *y],
            ),
        ],
        check=f"The circular reversal of $x$ is ${braces(_rotated(x, 0, -1))}$. Rotating that to "
        f"the right by {m} gives ${braces(_rotated(_rotated(x, 0, -1), m))}$.",
    )


@kind("dft/dft-property", lesson="09", minutes=7)
def dft_property(draw: Draw) -> Problem:
    """Inverse DFTs by the properties."""
    N, values = draw.integer(5, 6), draw.values(4)
    x, m = values + [0] * (N - 4), draw.choice(m for m in range(2, N) if 2 * m != N)
    y, reverse, real_part = _rotated(x, m), _rotated(x, 0, -1), draw.sign() > 0
    X = _bin(x, 1, N)
    draw.require(abs(X.imag) > 0.1)
    end_to_end = (
        "That reverses the list from end to end. A circular reversal leaves $x[0]$ in its place."
    )
    steps = [
        f"Padded to {N} points, $x$ is ${braces(x)}$.",
        rf"The factor $W_{N}^{{{m}k}}$ is a circular delay by {m}, so "
        rf"$y[n] = x[(n - {m}) \bmod {N}] = {braces(y)}$.",
        rf"For a real sequence, $X^*[k]$ belongs to the circular reversal, "
        rf"$x[(-n) \bmod {N}] = {braces(reverse)}$.",
    ]
    v: Sequence[Value] = reverse
    formula, V = "X^*[k]", X.conjugate()
    slips: dict[str, Sequence[Value]] = {
        end_to_end: x[::-1],
        "Conjugating the DFT does more than conjugate the samples.": x,
    }
    if real_part:
        v = [both / 2 for both in add(x, reverse)]
        formula, V = r"\operatorname{Re} X[k]", X.real
        slips = {
            end_to_end: [both / 2 for both in add(x, x[::-1])],
            r"The real part is half of $X + X^*$.": add(x, reverse),
            "The real part of the DFT does not belong to the real part of the samples.": x,
        }
        steps.append(
            rf"The real part is $\tfrac{{1}}{{2}}(X + X^*)$, so $v$ is the mean of $x$ and its "
            rf"reversal: ${braces(v)}$."
        )
    else:
        steps[-1] += " That is $v$."
    Y = cmath.exp(-2j * math.pi * m / N) * X
    return Problem(
        given={"x": x, "m": m, "real_part": real_part},
        question=rf"The sequence {Samples(values).stated('x')} is padded with zeros to {N} "
        rf"points. Its DFT is "
        rf"$X[k] = \sum_n x[n]\,W_{N}^{{kn}}$, with $W_{N} = e^{{-j2\pi/{N}}}$. Find two inverse "
        rf"DFTs without computing $X$.",
        parts=[
            Values(
                rf"The {N} values of $y[n]$, from $n = 0$, if $Y[k] = W_{N}^{{{m}k}}\,X[k]$",
                y,
                {
                    "The shift went the wrong way. The exponent of $W$ is "
                    "already negative.": _rotated(x, -m),
                    "What leaves at the end comes back at the start.": ([0] * m + x)[:N]
                    if m > N - 4
                    else None,
                },
            ),
            Values(f"The {N} values of $v[n]$, from $n = 0$, if $V[k] = {formula}$", v, slips),
        ],
        hints=[
            f"Write out all {N} samples first. Every index is taken modulo {N}.",
            "A factor $W_N^{km}$ is a circular delay. For a real sequence, conjugating the DFT is "
            "a circular reversal.",
            *[r"Write the real part as $\tfrac{1}{2}(X + X^*)$."] * real_part,
        ],
        method="Match each change of the DFT with a circular operation on the samples.",
        steps=steps,
        check=rf"On a calculator, $X[1] \approx {decimal(X, 3)}$. So bin 1 should be "
        rf"${decimal(Y, 3)}$ for $y$ and ${decimal(V, 3)}$ for $v$. "
        f"The DFT's sum over our answers gives ${decimal(_bin(y, 1, N), 3)}$ and "
        f"${decimal(_bin(v, 1, N), 3)}$.",
    )


@kind("dft/resolution", lesson="09b", minutes=4)
def resolution(draw: Draw) -> Problem:
    """Record length and DFT length."""
    fs = draw.choice([1000, 2000, 4000, 6000, 8000, 12000])
    gap = draw.choice(
        gap
        for gap in (2, 4, 5, 8, 10, 16, 20, 25, 40, 50)
        if fs % gap == 0 and 40 <= fs // gap <= 800
    )
    f, L = fs // 20 * draw.integer(2, 6), fs // gap
    N = 2 ** (4 * L - 1).bit_length()
    return Problem(
        given={"f1": f, "f2": f + gap, "fs": fs},
        question=f"Two equally strong tones of {hertz(f)} and {hertz(f + gap)} are sampled at "
        f"$f_s$ = {hertz(fs)}. A record of $L$ samples is "
        r"padded with zeros to $N$ points for a DFT. Take tones $\Delta f$ apart as resolved if "
        r"the record lasts at least $1/\Delta f$ seconds. "
        r"To draw the peaks well, the bins must lie at most $\Delta f/4$ apart.",
        parts=[
            Number(
                "The smallest $L$",
                L,
                {
                    "That is what the bin spacing needs. Zeros can supply that, so the record "
                    "may be shorter.": 4 * L,
                    "Only the DFT's length must be a power of two, not the record's.": N // 4,
                },
            ),
            Number(
                "The smallest $N$ that is a power of two",
                N,
                {
                    "That rounds down, so the bins lie too far apart.": N // 2,
                    "That holds the record, but its bins lie too far apart.": N // 4,
                    "That is not a power of two.": 4 * L,
                },
            ),
        ],
        hints=[
            "The record lasts $L/f_s$ seconds. Padding does not make it longer.",
            "The bins lie $f_s/N$ apart, whatever $L$ is.",
        ],
        method="The record's length sets the resolution, and the DFT's length sets the "
        "bin spacing.",
        steps=[
            rf"The tones are $\Delta f = {gap}$ Hz apart. The record needs $L/f_s \ge 1/\Delta f$, "
            rf"so $L \ge {fs}/{gap} = {L}$.",
            rf"The bins need $f_s/N \le {decimal(gap / 4)}$ Hz, so $N \ge {4 * L}$. The next power "
            rf"of two is {N}.",
        ],
        check=f"With {N} points the bins lie {hertz(fs / N)} apart, which is within "
        f"{hertz(gap / 4)}. With {N // 2} they would lie {hertz(2 * fs / N)} apart.",
    )


@kind("dft/time-alias", lesson="09b", minutes=3)
def time_alias(draw: Draw) -> Problem:
    """Too few samples of a DTFT."""
    x = draw.values(draw.integer(7, 8))
    N = len(x) - draw.integer(2, 3)
    y = _wrapped(x, N)
    return Problem(
        given={"x": x, "N": N},
        question=rf"Let {Samples(x).stated('x')}, and 0 elsewhere. Its DTFT is sampled at {N} "
        rf"frequencies: $Y[k] = X(e^{{j2\pi k/{N}}})$ "
        f"for $k = 0$ to {N - 1}. The {N}-point inverse DFT of $Y[k]$, with its factor "
        f"$1/{N}$, is $y[n]$.",
        parts=[
            Values(
                f"The {N} values $y[0]$ to $y[{N - 1}]$",
                y,
                {
                    "That cuts $x$ short. Every sample contributes to the DTFT, so "
                    "none is lost.": x[:N],
                    "The extra samples wrap round to the start, not to the end.": add(
                        x[:N], [0] * (2 * N - len(x)) + x[N:]
                    ),
                },
            )
        ],
        hints=[
            "Sampling in frequency repeats the sequence in time. You need not compute "
            "any transform.",
            f"The copies lie {N} samples apart, and add where they overlap.",
        ],
        method="Sampling the DTFT causes time aliasing: add the samples that lie one DFT "
        "length apart.",
        steps=[
            rf"The factor $e^{{-j2\pi kn/{N}}}$ is the same at $n$ and at $n + {N}$, so "
            rf"$y[n] = x[n] + x[n + {N}]$.",
            f"Write the last {len(x) - N} samples under the first, and add."
            + _wrapping_table(x, N, "x", "y"),
        ],
        check=rf"On a calculator, the DTFT of $x$ at $\omega = {2 * PI / N}$ is "
        rf"${decimal(_bin(x, 1, N), 3)}$, and bin 1 of the DFT of $y$ is "
        rf"${decimal(_bin(y, 1, N), 3)}$.",
    )


@kind("dft/circular-convolve", lesson="10", minutes=4)
def circular_convolve(draw: Draw) -> Problem:
    """Circular convolution."""
    x, h, N = draw.values(4, 3), draw.values(3, 3), draw.integer(4, 5)
    linear, padded = multiply(h, x), x + [0] * (N - 4)
    y = _wrapped(linear, N)
    correlation = [sum(h[m] * padded[(n + m) % N] for m in range(3)) for n in range(N)]
    met = [-m % N for m in range(3)]
    return Problem(
        given={"x": x, "h": h, "N": N},
        question=f"Let $x = {braces(x)}$ and $h = {braces(h)}$, each starting at $n = 0$ and "
        f"padded with zeros as needed. Find their {N}-point circular convolution,"
        + display(rf"y[n] = \sum_{{m=0}}^{{{N - 1}}} h[m]\,x[(n - m) \bmod {N}]."),
        parts=[
            Values(
                f"The {N} values $y[0]$ to $y[{N - 1}]$",
                y,
                {
                    "That drops the end of the linear convolution. It wraps round "
                    "to the start.": linear[:N],
                    "That is a circular correlation. The index of $x$ is $n - m$, "
                    "not $n + m$.": correlation,
                },
            )
        ],
        hints=[
            "Find the linear convolution first.",
            f"Add whatever lies beyond $n = {N - 1}$ to the values at the start.",
        ],
        method="Find the linear convolution, and wrap its end round to the start.",
        steps=[
            f"The linear convolution $v = h * x$ has {len(linear)} values."
            + Samples(h).convolution_table(Samples(x), "x", "v"),
            f"Add the values that lie {N} apart." + _wrapping_table(linear, N, "v", "y"),
        ],
        check=f"By the definition, $y[0] = {total(f'h[{m}]x[{i}]' for m, i in enumerate(met))}$, "
        f"which is ${_dot(h, [padded[i] for i in met])}$.",
    )


@kind("dft/overlap-save", lesson="10", minutes=8)
def overlap_save(draw: Draw) -> Problem:
    """One block of overlap-save."""
    x, h, N = draw.values(10), draw.values(3, 2), draw.integer(5, 6)
    L = N - 2
    block, late = x[L - 2 : 2 * L], x[L : L + N]
    linear = multiply(h, block)
    circular = _wrapped(linear, N)
    return Problem(
        given={"x": x, "h": h, "N": N},
        question=f"The input {Samples(x).stated('x')}, which is 0 before that, is filtered by "
        f"$h = {braces(h)}$, which starts at $n = 0$. "
        f"The method is overlap-save with {N}-point DFTs. Each block keeps as many outputs as it "
        f"can, and the first block's kept outputs begin with $y[0]$.",
        parts=[
            Values(
                f"The {N} input samples in the second block",
                block,
                {
                    "The first block must begin with zeros, or $y[0]$ would be among its "
                    "discarded outputs.": late,
                    "That is a block of overlap-add. Here a block repeats the end of "
                    "the one before.": [
                        *late[:L],
                        0,
                        0,
                    ],
                },
            ),
            Values(
                "The outputs that are kept from the second block, in order",
                circular[2:],
                {
                    "The wrapped values lie at the start of a block, so those are the "
                    "ones to discard.": circular[:L],
                    "These come from a later stretch. The first block must "
                    "begin with zeros.": multiply(h, late)[2:N],
                    "Some of these are spoilt by wrapping, and must be discarded.": circular,
                },
                trim="end",
            ),
        ],
        hints=[
            "With $M$ taps, the first $M - 1$ values of each circular convolution are spoilt.",
            "So put $M - 1$ zeros before the input, and let each block repeat the last $M - 1$ "
            "samples of the one before.",
        ],
        method="Cut overlapping blocks, convolve one circularly, and discard its wrapped values.",
        steps=[
            f"With 3 taps, 2 values of each block are spoilt and ${N} - 2 = {L}$ are kept. The "
            f"first block is 2 zeros and then $x[0]$ to $x[{L - 1}]$.",
            f"The second starts {L} samples later. It is $x[{L - 2}]$ to $x[{2 * L - 1}]$, so "
            f"$b = {braces(block)}$.",
            "Its linear convolution with $h$ is $v$."
            + Samples(h).convolution_table(Samples(block), "b", "v"),
            f"In the circular convolution the last 2 values are added to the first 2, which gives "
            f"${braces(circular)}$. "
            f"Discard those first 2. The rest, ${braces(circular[2:])}$, are $y[{L}]$ to "
            f"$y[{2 * L - 1}]$.",
        ],
        check=f"Directly, $y[{L}] = {total(f'h[{m}]x[{L - m}]' for m in range(3))}$, which is "
        f"${_dot(h, [x[L - m] for m in range(3)])}$.",
    )
