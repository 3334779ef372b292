"""How the exercises of the multirate assignment vary."""

from itertools import product
from math import gcd

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, varies


def samples(count: int) -> str:
    return "one sample" if count == 1 else f"{count} samples"


@varies("follow", practice="multirate/rate-change")
def follow(draw: Draw) -> Version:
    down, up, slow = draw.integer(4, 6), draw.integer(3, 4), 200 * draw.integer(8, 16)
    fs, heard = down * slow, 100 * draw.integer(2, slow // 200 - 1)
    f = 2 * slow - heard
    tones = [f, fs - f, fs + f, 2 * fs - f][:up]
    M, L = draw.integer(7, 16), draw.integer(3, 9)
    common = 1000 * draw.integer(2, 4)
    cutoff = L * common // 2
    draw.require(L < M and gcd(L, M) == 1 and (L, M) != (7, 16))
    draw.require(heard != 1100 and f != 3700 and tones[1] != 2 * f)
    converter = [L, M, L, cutoff]
    return Version(
        changes={
            "3,700": f"{f:,}",
            "12,000": f"{fs:,}",
            "downsampled by 5": f"downsampled by {down}",
            "upsampled by 3": f"upsampled by {up}",
            "32,000": f"{M * common:,}",
            "14,000": f"{L * common:,}",
            "1100": heard,
            "[3700, 8300, 15700]": tones,
            "[7, 16, 7, 7000]": converter,
        },
        answers={
            "heard": Answer(
                heard, {"so it folds": slow - heard, "too low": f, "old rate": heard * down}
            ),
            "tones": Answer(tones, {"not harmonics": [f * (k + 1) for k in range(up)]}),
            "converter": Answer(
                converter,
                {
                    "L raises": [M, L],
                    "inserted zeros": [L, M, 1],
                    "cannot hold": [L, M, L, M * common // 2],
                },
            ),
        },
        wrong=[
            f"heard, tones, converter = {slow - heard}, {tones}, {converter}",
            f"heard, tones, converter = {heard}, {tones}, {[L, M, 1, cutoff]}",
        ],
        working=f"(a) The new rate is {slow} Hz, and {f} Hz is {heard} Hz from twice that.\n"
        f"(b) The tones are at multiples of {fs} Hz ± {f} Hz, up to {up * fs // 2} Hz.\n"
        f"(c) The ratio is {L}/{M}. The gain is L, and the cutoff is half the lower rate.",
    )


@varies("stream", count=10)
def stream(draw: Draw) -> Version:
    k = draw.nonzero(5)
    plus, minus = (f"{'+' if v > 0 else '-'} {abs(k)}" for v in (k, -k))
    return Version(
        changes={
            "x[Mn]": f"x[Mn {plus}]",
            "first = -(-start // M)": f"first = -(-(start {minus}) // M)",
            "first * M - start": f"first * M {plus} - start",
            "starts at time 4": f"starts at time {4 + k}",
            "18.0), 4, 3)": f"18.0), {4 + k}, 3)",
            "whose time is no multiple of M": f"whose time is not Mn {plus} for any n",
            "the last multiple lies": "the last time to keep lies",
            'not in y": 6': f'not in y": {6 + k}',
            ".copy(), start, M)": f".copy(), start {plus}, M)",
            "length), start, M": f"length), start {plus}, M",
            "{start}": f"{{start {plus}}}",
        },
        wrong=[{f"(start {minus})": f"(start {plus})"}],
        working=f"The first output is the least n for which Mn {plus} is not before "
        "start: a division rounded up. Its time less start is its place in the block.",
    )


def unfiltered_conversion(f: int, fs: int, M: int, L: int, seed: int) -> dsp.Signal:
    tone = np.cos(2 * np.pi * f * np.arange(1500 * M) / fs + 0.4)
    y = dsp.upsample(dsp.downsample(tone, M), L)
    return y + np.random.default_rng(seed).normal(0, 0.05, len(y))


def folded(f: int, fs: int, M: int) -> float:
    """The tone's frequency as it leaves a downsampler, in cycles per sample."""
    return min(f * M % fs, -f * M % fs) / fs


def is_readable(f: int, fs: int, M: int, L: int) -> bool:
    """The tone folds, its images stand apart, and any other M moves them by a grid line or more."""
    leaves = folded(f, fs, M)
    others = (folded(f, fs, m) for m in range(2, 8) if m != M)
    return (
        2 * f * M > fs
        and 0.1 <= leaves <= 0.4
        and all(abs(other - leaves) / L > 0.0101 for other in others)
    )


@varies("diagnose", practice="multirate/tone-images")
def diagnose(draw: Draw) -> Version:
    L, M = draw.sample(range(3, 8), 2)
    inputs = product(range(1100, 3000, 100), range(6000, 12000, 1000))
    f, fs = draw.choice(pair for pair in inputs if is_readable(*pair, M, L))
    leaves = folded(f, fs, M)
    lowest, old_rate = leaves * fs / M, leaves * fs / L
    draw.require((L, M) != (5, 4))
    draw.require(min(abs(lowest - other) for other in (350, old_rate, f)) > 40.1)
    return Version(
        changes={
            "1,900": f"{f:,}",
            "9,000": f"{fs:,}",
            "up_factor = 5": f"up_factor = {L}",
            "down_factor = 4": f"down_factor = {M}",
            "350": round(lowest),
        },
        mysteries={
            "multirate-converter": unfiltered_conversion(f, fs, M, L, draw.integer(0, 10**9))
        },
        answers={
            "up_factor": Answer(L, {"counts the images": L - 1}),
            "down_factor": Answer(M),
            "lowest_tone": Answer(
                lowest,
                {"no longer": old_rate, **({"only as an image": f} if 2 * f * M < L * fs else {})},
            ),
        },
        wrong=[f"up_factor, down_factor, lowest_tone = {L}, {M}, {old_rate:.0f}"],
        working=f"There are {L} peaks, so L = {L}. The lowest is at {leaves / L:.3f} cycles per "
        f"sample, so the tone left the downsampler at {leaves:.2f}. Only M = {M} "
        f"folds M × {f} / {fs} to there. In Hz, that is the alias of {f} Hz at a rate of "
        f"{fs} / {M} Hz.",
    )


@varies("stages", count=12)
def stages(draw: Draw) -> Version:
    between, after = draw.integer(1, 4), draw.integer(1, 3)
    late = f"{between} * M1 + {after} * M1 * M2"
    zeros = f"[0] * {2 * between + 6 * after} + "
    taps = [[1, 2, -1, -2, 3, 6], [1, 1, 1, 6], [1, 2, 0, -1, -2, 0, 3, 6], [1, -1, 5, -2, 6]]
    return Version(
        changes={
            "filters with `h2`, and downsamples by `M2`.": f"delays by {samples(between)}, filters "
            f"with `h2`, downsamples by `M2`, and delays by {samples(after)}. Each delay counts "
            "samples at the rate where it stands.",
            "return dsp.convolve(h1, dsp.upsample(h2, M1)).values,": (
                f"h = dsp.convolve(h1, dsp.upsample(h2, M1)).shift({late})\n"
                "    return h[0 : h.stop].values,"
            ),
            **{str(h): f"{zeros}{h}" for h in taps},
            '"a filter cannot cross': f'"the delays are missing": {taps[0]},\n'
            '            "a delay cannot cross a downsampler unchanged": '
            f'[0] * {between + after} + {taps[0]},\n            "a filter cannot cross',
            "two = np.convolve(np.convolve(x, h1)[::M1], h2)[::M2]": (
                f"middle = np.pad(np.convolve(x, h1)[::M1], ({between}, 0))\n"
                f"        two = np.pad(np.convolve(middle, h2)[::M2], ({after}, 0))"
            ),
        },
        wrong=[{late: between + after}],
        working="Move everything in front of the downsamplers. On crossing one, a filter is "
        "upsampled by its factor, and so a delay is multiplied by it.",
    )


@varies("polyphase", count=6)
def polyphase(draw: Draw) -> Version:
    k = draw.integer(1, 6)
    x, h = np.arange(1, 22) % 8, np.array([1, 2, -1, 3, 5, -2, 4])  # those of the visible test
    even = h * [1, 0, 1, 0, 1, 0, 1]
    forwards = np.convolve(x, even) + np.r_[np.convolve(x, h - even)[2:], 0, 0]
    length = len(forwards[k::2])
    return Version(
        changes={
            "`np.convolve(x, h)[::M]`, all of it,": f"`np.convolve(x, h)[{k}::M]`, all of it,",
            "shorter than `M`.": (
                f"shorter than `M`, but their convolution has more than {samples(k)}."
            ),
            "of x and h.": f"of x and h, from sample {k} on.",
            "y = np.zeros((len(x)": f"lead = -{k} % M\n"
            "    x = np.concatenate([np.zeros(lead), x])\n    y = np.zeros((len(x)",
            "+= part\n    return y": f"+= part\n    return y[({k} + lead) // M :]",
            "length=14": f"length={length}",
            "np.convolve(x, h)[::2]": f"np.convolve(x, h)[{k}::2]",
            "np.convolve(x, h)[::M]": f"np.convolve(x, h)[{k}::M]",
            'x[Mn - k]": np.convolve(\n'
            "                x, h * [1, 0, 1, 0, 1, 0, 1]\n            )[::2]\n"
            "            + np.r_[np.convolve(x[1::2], h[1::2]), 0, 0]": (
                f'x[Mn + {k} - k]": {forwards[k::2].tolist()}'
            ),
            'the odd samples of the convolution": np.r_[np.convolve(x, h)[1::2], 0]': (
                f'not the samples from {k} on": np.convolve(x, h)[::2][:{length}]'
            ),
            "(1, 1, 3)": (k + 1, 1, k + 2),
        },
        wrong=[{f"lead = -{k} % M": "lead = 0"}],
        working=f"Zeros in front of x move sample {k} of the convolution to a multiple of M. Then "
        "branch k filters x[Mn - k] with h[Mn + k], and the outputs that come too early "
        "are dropped.",
    )


BUDGETS = [
    (48000, 6, 3400, 185),
    (44100, 2, 9900, 93),
    (16000, 4, 1600, 97),
    (96000, 8, 5000, 225),
    (360, 3, 40, 45),
    (1000, 5, 50, 55),
    (8000, 7, 350, 89),
]


@varies("budget")
def budget(draw: Draw) -> Version:
    gain, down = draw.choice([3, 6, 9, 12, 15, 20]), draw.choice([55, 65, 70, 75, 80])
    beta = round(0.1102 * (down + 6 - 8.7), 1)  # Kaiser's formula, with 6 dB to spare
    # The length that a tapered sinc needs grows with the attenuation, by Kaiser's formula.
    taps = {old: round(old * (down - 5) / 110) * 2 + 1 for *_, old in BUDGETS}
    return Version(
        changes={
            "within 0.1 dB of 1 from": f"within 0.1 dB of **+{gain} dB** from",
            "is below −60 dB": f"is at least **{down} dB** lower than +{gain} dB",
            "2 * np.pi * f / fs))": f"2 * np.pi * f / fs)) - {gain}  # relative to +{gain} dB",
            "dB from 1": f"dB from +{gain} dB",
            "<= -60": f"<= -{down}",
            "return dsp.resampling_filter": f"return 10 ** ({gain} / 20) * dsp.resampling_filter",
            "beta=6": f"beta={beta}",
            "in 185 taps": f"in {taps[185]} taps",
            **{f"{keep}, {old}": f"{keep}, {taps[old]}" for _, _, keep, old in BUDGETS},
        },
        wrong=[{f"beta={beta}": f"beta={beta - 2:.1f}"}],
        working="The gain may fall all the way from keep to fs/M - keep, so the cutoff is halfway, "
        f"at fs/2M. Spend the whole budget, and take a taper just strong enough for {down} dB: a "
        "stronger one makes the edge too blunt.",
    )
