"""What a submission holds, and what is found in it, as plain data."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Piece:
    """A code cell that a student wrote, or known code that it may be compared with."""

    title: str
    source: str
    exercise: str = ""  # the id of the answer cell, if it is one


@dataclass(frozen=True)
class Exhibit:
    """Two pieces to show side by side."""

    left: Piece
    right: Piece
    prints: frozenset[int] | None = None  # the fingerprints to mark; None marks equal values


@dataclass(frozen=True)
class Finding:
    """One reason to look at a student's work beside a classmate's, or beside known code."""

    kind: str  # one of KINDS
    student: str
    other: str  # a classmate; empty if the match is with something public
    reason: str
    strength: float = 0  # ranks the findings of one kind
    exhibits: list[Exhibit] = field(default_factory=list)


KINDS = ("variant code", "answers", "code", "versions", "weak fit")  # the strongest evidence first


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
