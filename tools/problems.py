"""Read and prove practice problems. TOPIC is a unit, a lesson or a kind.

python -m tools.problems show TOPIC [SEED]     print one of each kind; save figures in build/
python -m tools.problems ask TOPIC [SEED]      the same without answers, to solve them blind
python -m tools.problems prove TOPIC [SEEDS]   check each kind against its oracle (200 seeds)
"""

import argparse
import time

from dspcourse.plot.scenes import render
from dspcourse.practice import Problem, catalogue
from tests.practice import proof
from tools.notebook import ROOT


def show(problem: Problem, answers: bool) -> None:
    print(f"## {problem.kind}, seed {problem.seed}: {problem.title}\n\n{problem.question}\n")
    if problem.figure:
        path = ROOT / "build" / "problems" / f"{problem.kind.replace('/', '-')}.png"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(render(problem.figure))
        print(f"Figure {path}: {problem.figure.description}\n")
    for label, part in zip(problem.labels, problem.parts, strict=True):
        print(f"{label}{part.prompt}", f"  => {part.answer}  {part.slips}" * answers)
    print(*(["", *problem.hints, "", problem.solution] if answers else []), "", sep="\n")


def prove(kind: str, seeds: int) -> bool:
    problems, times = [], []
    for seed in range(seeds):
        began = time.process_time()
        problems.append(catalogue.problem(kind, seed))
        times.append(time.process_time() - began)
    faults = [f"  seed {p.seed}: {fault}" for p in problems for fault in proof.faults(p)]
    versions = len({(p.question, p.solution) for p in problems})
    slowest = 1000 * sorted(times)[int(0.99 * (seeds - 1))]
    print(f"{kind}: {len(faults)} faults, {versions} versions, 99 % drawn in {slowest:.1f} ms")
    for fault in faults[:3]:
        print(fault)
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=["show", "ask", "prove"])
    parser.add_argument("topic")
    parser.add_argument("number", type=int, nargs="?")
    arguments = parser.parse_args()
    kinds = catalogue.kinds() if arguments.topic == "all" else catalogue.about(arguments.topic)
    if arguments.command == "prove":
        return sum(not prove(kind, arguments.number or 200) for kind in kinds) > 0
    for kind in kinds:
        show(catalogue.problem(kind, arguments.number or 0), arguments.command == "show")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
