"""Find students who share code that is neither given, nor public, nor written by many."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from dspcourse.grading.copies.evidence import Exhibit, Finding, Piece, counted
from dspcourse.grading.copies.known import Known
from dspcourse.grading.copies.tokens import tokens
from dspcourse.grading.copies.winnowing import fingerprints, hashes

# Chosen on the tuning half of the corpus: see docs/copy-report.md.
SHARE = 0.4  # of a cell's fingerprints must be in the other's work, for the cell to match
FEWEST_IN_CELL = 4  # and this many of them must be unusual
FEWEST = 10  # unusual fingerprints in matching cells, for a pair to be named
PUBLIC_SHARE = 0.7  # the same for a match with the solution or the library
FEWEST_PUBLIC = 20

_MOST_TOKENS = 6000  # of one submission; a solution has under 1,000
_CANDIDATES = 5  # classmates that a student's work is compared with in full
_EXHIBITS = 3

Prints = frozenset[int]


@dataclass(frozen=True)
class _Work:
    student: str
    cells: dict[Piece, Prints]
    prints: Prints

    @staticmethod
    def of(student: str, cells: dict[Piece, Prints]) -> "_Work":
        return _Work(student, cells, frozenset().union(*cells.values()))

    def without(self, discounted: Prints) -> "_Work":
        return _Work.of(self.student, {c: prints - discounted for c, prints in self.cells.items()})


def similar_code(submissions: dict[str, list[Piece]], known: Known) -> list[Finding]:
    given = _all_hashes(tuple(known.given))
    works = [_read(student, pieces).without(given) for student, pieces in submissions.items()]
    works = [work for work in works if len(work.prints) >= min(FEWEST, FEWEST_PUBLIC)]
    if not works:  # which saves reading the lessons and the library
        return []
    lessons = _all_hashes(tuple(known.lessons))
    works = [work.without(lessons) for work in works]
    public, index, discounted = _public((*known.solutions, *known.library))
    found = [finding for work in works for finding in _public_matches(work, index, public)]
    return [*found, *_pairs([work.without(discounted) for work in works])]


def _read(student: str, pieces: list[Piece]) -> _Work:
    cells, room = {}, _MOST_TOKENS
    for piece in sorted(pieces, key=lambda piece: not piece.exercise):
        if room > 0:
            cells[piece], size = _cell(piece.source)
            room -= size
    return _Work.of(student, cells)


@lru_cache(maxsize=256)
def _cell(source: str) -> tuple[Prints, int]:
    """A cell's fingerprints, and the number of tokens that they are from."""
    read = tokens(source)[: _MOST_TOKENS // 3]
    return fingerprints(read), len(read)


@lru_cache(maxsize=4)
def _all_hashes(sources: tuple[str, ...]) -> Prints:
    """Every k-gram of known code counts, so that no part of it is left to look unusual."""
    return frozenset(value for source in sources for value in hashes(tokens(source)))


@lru_cache(maxsize=1)
def _public(
    pieces: tuple[Piece, ...],
) -> tuple[dict[Piece, Prints], dict[int, list[Piece]], Prints]:
    """The hashes of each piece, the pieces of each hash, and all the hashes."""
    public = {piece: frozenset(hashes(tokens(piece.source))) for piece in pieces}
    index = defaultdict(list)
    for piece, values in public.items():
        for value in values:
            index[value].append(piece)
    return public, index, frozenset(index)


def _public_matches(
    work: _Work, index: dict[int, list[Piece]], public: dict[Piece, Prints]
) -> Iterator[Finding]:
    matches = defaultdict(list)
    for cell, prints in work.cells.items():
        counts = Counter(piece for value in prints for piece in index.get(value, ()))
        for piece, count in counts.most_common(1):
            if count >= max(FEWEST_IN_CELL, PUBLIC_SHARE * len(prints)):
                origin = "the public solution" if piece.exercise else "the library's source"
                matches[origin].append((cell, piece, prints & public[piece]))
    for origin, cells in matches.items():
        if (amount := _amount(shared for *_, shared in cells)) >= FEWEST_PUBLIC:
            reason = f"The code of {counted(len(cells), 'cell')} matches {origin}."
            yield Finding("code", work.student, "", reason, amount, _exhibits(cells))


def _amount(groups: Iterable[Prints]) -> int:
    return len(frozenset().union(*groups))


def _most_authors(authors: int) -> int:
    """How many may write something that is still unusual. Two always may, or nothing would be."""
    return 2 + (authors >= 8) + authors // 100


def _authors(works: list[_Work]) -> dict[str, str]:
    """For each student, the first whose work is mostly the same; usually that is themselves.

    A ring of copies must count as one author, or its code would be what many students write.
    """
    firsts: dict[str, _Work] = {}
    index: dict[int, list[str]] = defaultdict(list)
    authors, most = {}, 2 * _most_authors(len(works))
    for work in works:
        counts = Counter(
            s for value in work.prints if len(index[value]) <= most for s in index[value]
        )
        for student, _ in counts.most_common(_CANDIDATES):
            other = firsts[student].prints
            if 2 * len(work.prints & other) >= max(len(work.prints), len(other), 2 * FEWEST):
                authors[work.student] = student
                break
        else:
            firsts[work.student], authors[work.student] = work, work.student
            for value in work.prints:
                index[value].append(work.student)
    return authors


def _pairs(works: list[_Work]) -> Iterator[Finding]:
    """An unusual fingerprint has few authors, so the time grows only as the class does."""
    authors, by_name = _authors(works), {work.student: work for work in works}
    index: dict[int, dict[str, str]] = defaultdict(dict)  # the first student of each author
    for work in works:
        for value in work.prints:
            index[value].setdefault(authors[work.student], work.student)
    most, compared = _most_authors(len(set(authors.values()))), set()
    for work in works:
        unusual = frozenset(value for value in work.prints if len(index[value]) <= most)
        counts = Counter(s for value in unusual for s in index[value].values() if s != work.student)
        for student in sorted(counts, key=lambda s: (-counts[s], s))[:_CANDIDATES]:
            if (pair := frozenset((work.student, student))) not in compared:
                compared.add(pair)
                other = by_name[student]
                yield from _compare(work, other, unusual & other.prints)


def _compare(a: _Work, b: _Work, shared: Prints) -> Iterator[Finding]:
    """Either may have padded their cells, so the direction in which more matches is taken."""

    def matching(work: _Work, other: _Work) -> dict[Piece, Prints]:
        return {
            cell: prints & shared
            for cell, prints in work.cells.items()
            if len(prints & shared) >= FEWEST_IN_CELL
            if len(prints & other.prints) >= SHARE * len(prints)
        }

    if len(shared) < FEWEST:
        return
    if _amount(matching(b, a).values()) > _amount(matching(a, b).values()):
        a, b = b, a
    cells = matching(a, b)
    if (amount := _amount(cells.values())) >= FEWEST:
        matches = [
            (cell, max(b.cells, key=lambda c: len(b.cells[c] & prints)), prints)
            for cell, prints in cells.items()
        ]
        reason = f"Unusual code in common in {counted(len(cells), 'cell')} ({amount} fingerprints)."
        yield Finding("code", a.student, b.student, reason, amount, _exhibits(matches))


def _exhibits(matches: list[tuple[Piece, Piece, Prints]]) -> list[Exhibit]:
    largest = sorted(matches, key=lambda match: -len(match[2]))[:_EXHIBITS]
    return [Exhibit(*match) for match in largest]
