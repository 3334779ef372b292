"""Print the error rates of the search for unusual code: python -m tests.copies.measure [--tune]"""

import itertools
import random
import sys
from collections import Counter
from functools import cache

from dspcourse.grading.copies import unusual, winnowing
from dspcourse.grading.copies.evidence import Piece
from dspcourse.grading.copies.known import Known, known_code
from dspcourse.grading.notebook.published import load_source
from tests.copies import corpus, disguises
from tests.course.reading import ROOT

CLASSES = {3: 100, 20: 20}  # how many classes of each size are drawn
COPIES = {
    "All three answers, renamed, with other comments and layout": (3, disguises.renamed),
    "All three, with every disguise": (3, disguises.everything),
    "All three, rewritten by the model": (3, None),
    "One answer, renamed, with other comments and layout": (1, disguises.renamed),
    "One answer, with every disguise": (1, disguises.everything),
    "One answer, rewritten by the model": (1, None),
}
PAIRED, PUBLIC = "Honest students put in a pair", "Honest students said to match public code"


@cache
def known(half):
    each = [known_code(load_source(name.split(".")[0], ROOT)) for name in corpus.HALVES[half]]
    given, solutions = ([x for k in each for x in getattr(k, f)] for f in ("given", "solutions"))
    return Known(given, each[0].lessons, solutions, each[0].library)


def search(half, students):
    pieces = {
        str(number): [Piece(name, code, name) for name, code in answers.items()]
        for number, answers in enumerate(students)
    }
    return unusual.similar_code(pieces, known(half))


def drawn_class(half, size, rng, first=None):
    """No answer is used twice. ``first`` has the numbers of some answers of the first student."""
    students = [{} for _ in range(size)]
    for name in corpus.HALVES[half]:
        numbers = rng.sample(range(20), 20)
        if first and name in first:
            numbers.sort(key=lambda number: number != first[name])
        for student, number in zip(students, numbers, strict=False):
            student[name] = corpus.own(name)[number]
    return students


def errors(half, size, classes):
    """For each row of the table, the number of errors and of trials."""
    rng, wrong, trials = random.Random(size), Counter(), Counter()
    for _ in range(classes):
        found = search(half, drawn_class(half, size, rng))
        wrong[PAIRED] += len({s for f in found if f.other for s in (f.student, f.other)})
        wrong[PUBLIC] += len({f.student for f in found if not f.other})
        trials.update({PAIRED: size, PUBLIC: size})
        for label, (count, disguise) in COPIES.items():
            names = rng.sample(corpus.HALVES[half], count)
            first = {
                n: rng.choice(range(20) if disguise else [*corpus.rewritten(n)]) for n in names
            }
            students = drawn_class(half, size, rng, first)
            for n in names:
                students[1][n] = (
                    disguise(students[0][n]) if disguise else corpus.rewritten(n)[first[n]]
                )
            wrong[label] += not any(
                {f.student, f.other} == {"0", "1"} for f in search(half, students)
            )
            trials[label] += 1
    return {label: (wrong[label], trials[label]) for label in trials}


def table(half):
    columns = [errors(half, size, classes) for size, classes in CLASSES.items()]
    lines = [
        "| Error | " + " | ".join(f"Class of {size}" for size in CLASSES) + " |",
        "|---" * 3 + "|",
    ]
    for label in columns[0]:
        cells = [f"{a} of {b} ({a / b:.0%})" for a, b in (column[label] for column in columns)]
        title = f"Missed: {label[0].lower()}{label[1:]}" if label in COPIES else label
        lines.append(f"| {title} | {' | '.join(cells)} |")
    return "\n".join(lines)


def tune():
    """The tuning half's error rates for other settings, in the order of the table's rows."""
    for k in (6, 8, 10):
        winnowing.K = k
        unusual._cell.cache_clear()
        unusual._public.cache_clear()
        unusual._all_hashes.cache_clear()
        for unusual.SHARE, unusual.FEWEST in itertools.product((0.4, 0.55), (7, 10, 13)):
            rates = [errors("tuning", 3, 30), errors("tuning", 20, 10)]
            shown = [" ".join(f"{100 * a // b:3}" for a, b in r.values()) for r in rates]
            print(k, unusual.SHARE, f"{unusual.FEWEST:2}", *shown, sep=" | ", flush=True)


if __name__ == "__main__":
    if "--tune" in sys.argv:
        tune()
    else:
        print(table("held-out"))
