"""Choose an exam's kinds of problem, and draw the numbers of each version."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from dspcourse.grading.errors import BadCall
from dspcourse.practice import Draw, Problem, catalogue
from dspcourse.practice.catalogue import Kind

MAX_MINUTES = 360
MAX_REPEATS = 4  # of one kind in a paper
LONG = 5  # a kind of this many minutes or more is a multi-step problem
SEEDS = 10**9, 10**15  # of the problems; the drill's lie below a million


@dataclass(frozen=True)
class Exam:
    title: str
    units: list[str]
    minutes: int
    seed: int
    papers: list[list[Problem]]  # one for each version


def default_minutes(kinds: Sequence[Kind]) -> int:
    """An hour; less if that would repeat a kind, and more if it would miss a unit."""
    total = sum(kind.minutes for kind in kinds)
    return max(min(60, total - total % 5), sum(_shortest(kinds).values()))


def _shortest(kinds: Sequence[Kind]) -> dict[str, int]:
    return {kind.unit: kind.minutes for kind in sorted(kinds, key=lambda kind: -kind.minutes)}


def choose(kinds: Sequence[Kind], minutes: int, draw: Draw) -> list[Kind]:
    """A balanced paper that fits into the minutes, in the order of `kinds`.

    No kind appears again before every kind has appeared.
    """
    total = sum(kind.minutes for kind in kinds)
    least, most = sum(_shortest(kinds).values()), min(MAX_REPEATS * total, MAX_MINUTES)
    if not least <= minutes <= most:
        units = "this unit" if len(_shortest(kinds)) == 1 else "these units"
        raise BadCall(f"an exam on {units} takes {least} to {most} minutes, not {minutes}")
    whole_rounds = [*kinds] * (minutes // total)
    tries = [_filled(whole_rounds, kinds, minutes, draw) for _ in range(40)]
    best = min(tries, key=lambda paper: _imbalance(paper, minutes))
    return sorted(best, key=kinds.index)


def _filled(start: list[Kind], kinds: Sequence[Kind], minutes: int, draw: Draw) -> list[Kind]:
    """Add kinds while any fits: each from the unit, lesson and length that have least so far."""
    paper, left, shortest = [*start], draw.sample(kinds, len(kinds)), _shortest(kinds)
    while True:
        by_unit = _minutes_by_unit(paper)
        kept = {unit: least for unit, least in shortest.items() if unit not in by_unit}
        free = minutes - by_unit.total() - sum(kept.values())
        fitting = [kind for kind in left if kind.minutes <= free + kept.get(kind.unit, 0)]
        if not fitting:
            return paper
        lessons = Counter(kind.lessons[0] for kind in paper)
        wants_long = _long_share(paper) < 0.2 + 0.1 * draw.integer(0, 4) and bool(paper)
        ranks = [
            (by_unit[kind.unit], lessons[kind.lessons[0]], (kind.minutes >= LONG) != wants_long)
            for kind in fitting
        ]
        paper.append(fitting[ranks.index(min(ranks))])
        left.remove(paper[-1])


def _minutes_by_unit(paper: Sequence[Kind]) -> Counter[str]:
    return Counter(kind.unit for kind in paper for _ in range(kind.minutes))


def _long_share(paper: Sequence[Kind]) -> float:
    long = sum(kind.minutes for kind in paper if kind.minutes >= LONG)
    return long and long / sum(kind.minutes for kind in paper)


def _imbalance(paper: Sequence[Kind], minutes: int) -> int:
    """In minutes: time left unused, the gap between units, and a charge for one length alone."""
    by_unit = _minutes_by_unit(paper)
    gap = max(by_unit.values()) - min(by_unit.values())
    return 2 * (minutes - by_unit.total()) + gap + LONG * (_long_share(paper) in (0, 1))


def different(kind: Kind, count: int, draw: Draw) -> list[Problem]:
    """Up to `count` problems with different numbers; those with different answers come first."""
    statements: dict[object, Problem] = {}
    answers: dict[object, Problem] = {}
    own = Draw(str(draw.integer(*SEEDS)))  # so that `count` has no effect on the next kind
    for _ in range(40 + 4 * count):
        seed = own.integer(*SEEDS)
        try:
            problem = catalogue.problem(kind.name, seed)
        except Exception as error:  # an instructor's own kind can fail in any way
            cause = f"{type(error).__name__}: {error}"
            raise BadCall(f"{kind.name} fails with the seed {seed}: {cause}") from error
        figure = problem.figure and problem.figure.description
        statement = problem.question, figure, *(part.prompt for part in problem.parts)
        if statements.setdefault(statement, problem) is problem:
            answers.setdefault(tuple(part.answer for part in problem.parts), problem)
        if len(answers) == count:
            break
    seeds = {problem.seed for problem in answers.values()}
    return sorted(statements.values(), key=lambda problem: problem.seed not in seeds)[:count]


def versions(paper: Sequence[Kind], count: int, draw: Draw) -> list[list[Problem]]:
    """`count` papers with these kinds. A kind that runs out of numbers starts again."""
    papers: list[list[Problem]] = [[] for _ in range(count)]
    for kind, times in Counter(paper).items():
        problems = different(kind, times * count, draw)
        for i in range(times * count):
            papers[i // times].append(problems[i % len(problems)])
    return papers


def points(problem: Problem) -> int:
    return 2 * problem.minutes


def step_points(problem: Problem) -> list[float]:
    """The problem's points, shared among its steps; halves only if whole points are too few."""
    steps, size = max(len(problem.steps), 1), 1.0
    while points(problem) < steps * size:
        size /= 2
    each, spare = divmod(round(points(problem) / size), steps)
    return [size * (each + (step >= steps - spare)) for step in range(steps)]
