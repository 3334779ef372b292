"""Find answers that are another variant's, and variants that are too alike to be chance."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dspcourse.grading.copies.evidence import Exhibit, Finding, Piece, counted
from dspcourse.grading.copies.fitting import PUBLIC, Fitter
from dspcourse.grading.notebook.assignment import Cell, without_markers
from dspcourse.grading.notebook.pool import Picks, Pool

FIT_CHANCE = 0.05  # the most that it may be, that some classmate fits a student's answers so well
ALIKE_CHANCE = 0.01  # and that some two codes of the class are so alike
_MOST_NAMED = 3


@dataclass(frozen=True)
class Sitting:
    """One student's variant, their answers, and how these did."""

    student: str
    code: str
    picks: Picks
    answers: dict[str, Piece]
    lost: set[str]  # the exercises with a failed test
    passed: set[str]


def at_least(count: int, chances: Iterable[float]) -> float:
    """The chance that ``count`` or more of some independent events happen.

    >>> at_least(2, [0.5, 0.5, 0.5])
    0.5
    """
    exactly = [1.0]
    for p in chances:
        exactly = [a * (1 - p) + b * p for a, b in zip([*exactly, 0], [0, *exactly], strict=True)]
    return sum(exactly[count:])


def _odds(chance: float) -> str:
    return f"1 in {float(f'{1 / max(chance, 1e-9):.1g}'):,.0f}"


def _holders(sittings: Iterable[Sitting]) -> dict[tuple[str, int], list[str]]:
    """The students who have each version of each exercise."""
    index = defaultdict(list)
    for sitting in sittings:
        for version in sitting.picks.items():
            index[version].append(sitting.student)
    return index


def foreign_answers(
    sittings: list[Sitting], pool: Pool[Cell], paired: dict[str, set[str]]
) -> Iterator[Finding]:
    """Lost answers that fit a classmate's variant or the public one.

    A fit too weak to name anybody is still shown for students who are ``paired`` by their code.
    """
    fitters = {
        e: Fitter(e, pool, [(s.picks[e], s.answers[e].source) for s in sittings if e in s.passed])
        for e in pool.versions
        if any(e in s.lost for s in sittings)
    }
    public = {c.id: without_markers(c.solved) for c in pool.cells if c.kind == "answer"}
    holders, by_name = _holders(sittings), {s.student: s for s in sittings}
    variants = len({s.code or s.student for s in sittings})
    for s in sittings:
        lost = [e for e in fitters if e in s.lost]
        fits = {e: ks for e in lost if (ks := fitters[e].others(s.answers[e].source, s.picks[e]))}
        chances = [max(len(ks - {PUBLIC}), 1) / len(pool.versions[e]) for e, ks in fits.items()]
        fitted = [e for e, ks in fits.items() if PUBLIC in ks]
        if len(fitted) >= 2 and at_least(len(fitted), chances) <= FIT_CHANCE:
            shown = [Exhibit(a := s.answers[e], Piece(a.title, public[e], e)) for e in fitted]
            reason = f"{len(fitted)} answers lose under this variant, and are the public answers."
            yield Finding("answers", s.student, "", reason, len(fitted), shown)
        else:
            fitted = []
        counts = Counter(o for e, ks in fits.items() for k in ks for o in holders.get((e, k), ()))
        ranked = sorted(counts, key=lambda other: (-counts[other], other))
        best = [other for other in ranked[:_MOST_NAMED] if counts[other] == counts[ranked[0]]]
        for other in dict.fromkeys([*best, *sorted(paired.get(s.student, set()) & counts.keys())]):
            count, theirs = counts[other], by_name[other]
            alone = at_least(count, chances)
            chance = (variants - 1) * alone
            adds_to_code = other in paired.get(s.student, ()) and alone <= FIT_CHANCE
            is_significant = count >= 2 and chance <= FIT_CHANCE
            if count <= len(fitted) or not (is_significant or adds_to_code):
                continue
            reason = (
                f"The variant of {other} fits {counted(count, 'answer')} that {s.student} lost "
                "points for. "
            )
            if is_significant:
                reason += f"The chance that any classmate's fits so many is {_odds(chance)}."
            else:
                reason += "That alone could be chance."
            shown = [
                Exhibit(s.answers[e], theirs.answers[e])
                for e, ks in fits.items()
                if theirs.picks[e] in ks
            ]
            kind = "answers" if is_significant else "weak fit"
            yield Finding(kind, s.student, other, reason, count, shown)


def alike_variants(sittings: list[Sitting], pool: Pool[Cell]) -> Iterator[Finding]:
    """Different codes with many of the same versions, as if drawn until they suited."""
    by_code = {s.code: s for s in reversed(sittings) if s.code}
    holders, pairs = _holders(by_code.values()), len(by_code) * (len(by_code) - 1) / 2
    each = [1 / len(versions) for versions in pool.versions.values()]
    chances = [pairs * at_least(count, each) for count in range(len(each) + 1)]
    for s in by_code.values():
        counts = Counter(
            o for version in s.picks.items() for o in holders[version] if o < s.student
        )
        for other, count in counts.most_common(_MOST_NAMED):
            if count >= 2 and chances[count] <= ALIKE_CHANCE:
                reason = (
                    f"Their different variant codes pick the same version of {count} of "
                    f"{len(each)} exercises. The chance that any two in this class do is "
                    f"{_odds(chances[count])}."
                )
                yield Finding("versions", s.student, other, reason, count)
