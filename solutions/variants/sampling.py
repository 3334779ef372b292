"""How the exercises of the sampling assignment vary."""

import numpy as np

import dspcourse as dsp
from dspcourse.variants import Answer, Draw, Version, in_words, varies


@varies("fold", practice="sampling/alias")
def fold(draw: Draw) -> Version:
    fs = 1000 * draw.integer(5, 9)
    heard = [100 * k for k in draw.sample(range(3, fs // 200 - 1), 4)]
    multiples, sides = [0, 1, 2, 3], [1, -1, 1, -1]
    tones = [k * fs + side * f for k, side, f in zip(multiples, sides, heard, strict=True)]
    low, high = 100 * draw.integer(2, 7), 100 * draw.integer(9, 19)
    restarted = [f % (fs // 2) for f in tones]
    draw.require(restarted != heard and high != 2 * low)
    rate = 2 * (high + low)
    return Version(
        changes={
            "2,500, 4,100, 13,700 and 17,200": in_words(tones),
            "6,000": f"{fs:,}",
            "300": low,
            "1100": high,
            "[2500, 1900, 1700, 800]": heard,
            "<= 3000": f"<= {fs // 2}",
        },
        answers={
            "apparent": Answer(
                heard, {"no sign": np.multiply(sides, heard), "mirrored": restarted}
            ),
            "nyquist_rate": Answer(rate, {"neither factor": 2 * high, "not the rate": high + low}),
        },
        wrong=[
            f"apparent = {restarted}\nnyquist_rate = {rate}",
            f"apparent = {heard}\nnyquist_rate = {2 * high}",
        ],
        working="(a) Each tone appears at its distance from the nearest multiple of the rate: "
        + ", ".join(f"|{f} - {k * fs}|" for k, f in zip(multiples, tones, strict=True))
        + f".\n(b) The product holds {high} - {low} and {high} + {low} Hz. Double the higher one.",
    )


@varies("machine", practice="sampling/alias-set")
def machine(draw: Draw) -> Version:
    whine, rates = 10 * draw.integer(140, 499), (1000, 1300)
    seen = [int(dsp.alias(whine, fs)) for fs in rates]
    candidates = np.arange(0, 5000, 10)
    fit = [dsp.alias(candidates, fs) == f for fs, f in zip(rates, seen, strict=True)]
    draw.require(np.sum(fit[0] & fit[1]) == 1 and min(seen) >= 50 and max(seen) <= 450)
    noise = np.random.default_rng(draw.integer(0, 10**9))
    logs = [dsp.sample(lambda t: np.cos(2 * np.pi * whine * t + 1), fs, 3 * fs) for fs in rates]
    logs = [log + noise.normal(0, 0.2, len(log)) for log in logs]
    return Version(
        changes={"[270, 170]": seen},
        mysteries={"sampling-first": logs[0], "sampling-second": logs[1]},
        answers={
            "seen": Answer(seen),
            "whine": Answer(whine, {"both loggers": seen[0], "not the second": 1000 - seen[0]}),
        },
        wrong=[f"seen = {seen}\nwhine = {1000 - seen[0]}"],
        working=f"The peaks are at {seen[0]} and {seen[1]} Hz. Of the tones k 1000 ± {seen[0]} Hz "
        f"below 5,000 Hz, only {whine} Hz is also {seen[1]} Hz from a multiple of 1300 Hz.",
    )
