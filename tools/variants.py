"""Read and prove the variants of a unit, drawn with a secret made from --seed.

python -m tools.variants show UNIT [-n K]      the cells that version K changes, solved
python -m tools.variants prove UNIT [-n N]     solutions and wrong answers of N versions, or all
python -m tools.variants copies UNIT [-n N]    what the public answers and a friend's earn, N times
"""

import argparse
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import mean

from dspcourse.grading.launch import launcher
from dspcourse.grading.launch.connection import Connection
from dspcourse.grading.marking.proof import Trial, solutions, trials
from dspcourse.grading.notebook.source import Source, read_source
from dspcourse.syllabus.edition import Edition
from tools.notebook import ROOT

SECONDS = 600  # for one cell: a slow machine must not decide a proof
Launch = Callable[[], Connection]


def source_of(unit: str, seed: int = 0, confirm: bool = True) -> Source:
    return read_source(unit, ROOT, Edition("", f"secret number {seed}", True, confirm, "", 0, {}))


@contextmanager
def kernels_for(source: Source) -> Iterator[Launch]:
    with launcher.choose(source.fixed.support, [], threading.Event()) as kernels:
        yield kernels.launch


def copied_points(source: Source, launch: Launch, student: int, public: bool) -> dict[str, float]:
    """By exercise, what a student earns by pasting the public answers, or the next student's."""
    own, friend = (source.pool.picks(str(number)) for number in (student, student + 1))
    answers = solutions(source.assignment({} if public else friend))
    verdicts = Trial(source, own, answers, right=False).run(launch, SECONDS).verdicts
    tests = source.fixed.tests
    return {e: sum(verdicts[t.id].score for t in tests if t.exercise == e) for e in answers}


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=["show", "prove", "copies"])
    parser.add_argument("unit")
    parser.add_argument("-n", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--no-confirm", action="store_true", help="as with confirm_answers = false")
    args, began = parser.parse_args(), time.process_time()
    source = source_of(args.unit, args.seed, not args.no_confirm)
    size = sum(map(len, source.fixed.support.values())) / 1e6
    print(f"{args.unit}: drawn in {time.process_time() - began:.1f} s, with {size:.1f} MB of files")
    if args.command == "show":
        for each in source.pool.versions.values():
            for cell in each[(args.n or 0) % len(each)].values():
                print(f"\n# %% {cell.kind} {cell.id}\n{cell.solved}")
        return 0
    with kernels_for(source) as launch:
        if args.command == "prove":
            faults = [f for trial in trials(source, args.n) for f in trial.faults(launch, SECONDS)]
            print(*faults, f"{len(faults)} faults", sep="\n")
            return bool(faults)
        means = []
        for whose in ("the public", "a friend's"):
            runs = [
                copied_points(source, launch, n, whose == "the public") for n in range(args.n or 8)
            ]
            points = {
                exercise: round(mean(run[exercise] for run in runs), 1) for exercise in runs[0]
            }
            means.append(sum(points.values()))
            print(f"{whose} answers earn {means[-1]:.1f} on average: {points}")
    return max(means) > 50


if __name__ == "__main__":
    raise SystemExit(main())
