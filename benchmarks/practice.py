"""Every kind of practice problem, for seeds 0 to 199.

Each problem is drawn, and then each of its answers and slips is checked as typed text. The peer is
`import numpy` in a new interpreter. Times are processor times, at the 99th percentile. The run
stops if an answer differs from its independent computation, if a slip is accepted, or if a
formula does not typeset. Formulas that differ only in digits and signs are typeset once.
"""

import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import dspcourse as dsp
from benchmarks.measure import Row
from dspcourse.practice import Problem
from dspcourse.publishing.exam import printing
from tests.practice import proof

SEEDS = 200
IMPORT = "import time; t = time.process_time(); import numpy; print(time.process_time() - t)"


def timed(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def with_new_formulas(problems: list[Problem]) -> Iterator[Problem]:
    seen: set[str] = set()
    for problem in problems:
        formulas = proof.formulas("\n".join(proof.texts(problem)))
        if shapes := {re.sub(r"[-+\d. ]+", "0", formula) for formula in formulas} - seen:
            seen |= shapes
            yield problem


def run() -> list[Row]:
    numpy = min(float(subprocess.check_output([sys.executable, "-c", IMPORT])) for _ in range(5))
    draws, checks = {}, []
    for kind in dsp.practice.kinds():
        draws[kind] = [timed(partial(dsp.practice.problem, kind, seed)) for seed in range(SEEDS)]
        problems = [dsp.practice.problem(kind, seed) for seed in range(SEEDS)]
        printing.proof(with_new_formulas(problems))
        for seed, problem in enumerate(problems):
            for fault in proof.faults(problem):
                raise SystemExit(f"{kind}, seed {seed}: {fault}")
            for part in problem.parts:
                checks += [timed(partial(part.check, t)) for t in (part.answer, *part.slips)]
    slowest = max(draws, key=lambda kind: np.percentile(draws[kind], 99))
    times = {
        f"Drawing one of {SEEDS * len(draws):,} problems": [*draws.values()],
        f"Drawing the slowest kind, `{slowest}`": draws[slowest],
        f"Checking one of {len(checks):,} typed answers": checks,
    }
    return [
        Row(what, float(np.percentile(values, 99)), "`import numpy`", numpy, "≤ 0.1")
        for what, values in times.items()
    ]
