"""Fingerprints of code, by the winnowing of Schleimer, Wilkerson and Aiken (SIGMOD 2003)."""

from zlib import crc32

from dspcourse.grading.copies.tokens import Token

K = 10  # tokens in a k-gram: a shorter match is noise
WINDOW = 3  # so every match of K + WINDOW - 1 tokens shares a fingerprint


def hashes(tokens: list[Token], k: int = 0) -> list[int]:
    """A hash of each run of k tokens, the same in every process.

    A variable counts as the distance back to its last use in the run. So ``a * a`` is ``b * b``,
    and is not ``a * b``.
    """
    k = k or K
    codes: list[int] = []
    last: dict[str, int] = {}
    for place, token in enumerate(tokens):
        if token.is_variable:
            codes.append(place - last.get(token.text, place))
            last[token.text] = place
        else:
            codes.append(-2 - crc32(token.text.encode(errors="replace")))
    return [
        hash(tuple([0 if code > i else code for i, code in enumerate(codes[start : start + k])]))
        for start in range(len(codes) - k + 1)
    ]


def winnow(values: list[int], window: int = WINDOW) -> list[int]:
    """The place of the least value in each window; of equal ones, the rightmost.

    >>> winnow([5, 3, 8, 9, 7, 7, 1], 3)
    [1, 4, 5, 6]
    """
    window = min(window, len(values))
    places = (
        min(range(start + window - 1, start - 1, -1), key=values.__getitem__)
        for start in range(len(values) - window + 1 if values else 0)
    )
    return [*dict.fromkeys(places)]


def fingerprints(tokens: list[Token]) -> frozenset[int]:
    values = hashes(tokens)
    return frozenset(values[place] for place in winnow(values))


def lines_with(tokens: list[Token], wanted: frozenset[int]) -> list[int]:
    """The numbers of the lines on which most tokens are in a k-gram with one of these hashes."""
    starts = [start for start, value in enumerate(hashes(tokens)) if value in wanted]
    covered = {place for start in starts for place in range(start, start + K)}
    votes: dict[int, int] = {}
    for place, token in enumerate(tokens):
        votes[token.line] = votes.get(token.line, 0) + (1 if place in covered else -1)
    return sorted(line for line, vote in votes.items() if vote > 0)
