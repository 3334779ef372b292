"""Report each step of a test in one line, whether it passes or fails."""

import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

LIBRARIES = ("dspcourse", "numpy", "scipy", "matplotlib", "contextlib", "importlib")
PASSED = "✓ "  # starts the line of a step that passed; feedback keeps only these of a hidden test


class CheckFailed(AssertionError):
    """An answer is wrong, and the message says how."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of the traceback."""
        return [f"✗ {self}"]


def that(condition: object, otherwise: str) -> None:
    """Fail with the explanation `otherwise` unless `condition` holds.

    Examples
    --------
    >>> that(2 > 3, "the filter is too long")
    Traceback (most recent call last):
    dspcourse.checks.verdict.CheckFailed: the filter is too long
    """
    if not condition:
        raise CheckFailed(otherwise)


@contextmanager
def step(description: str) -> Iterator[None]:
    """Run one step of a test. Print a tick, or turn any error into a short `CheckFailed`.

    Warnings are silenced, because nbgrader scores a cell that writes to stderr as failed.

    Examples
    --------
    >>> with step("the sum of nothing is 0"):
    ...     that(sum([]) == 0, "it is not")
    ✓ the sum of nothing is 0
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (Exception, SystemExit) as error:
        raise CheckFailed(f"{description}: {_explain(error)}") from None
    print(f"{PASSED}{description}")


def package_of(frame: FrameType) -> str:
    """Return the top-level package whose code a frame runs."""
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _explain(error: BaseException) -> str:
    if isinstance(error, CheckFailed):
        return str(error)
    if isinstance(error, NotImplementedError):
        return "not answered yet. Replace `raise NotImplementedError()` with your code."
    frames = [
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if package_of(frame) not in LIBRARIES
    ]
    # The outermost frame is the test cell, whose code may be hidden. Other cells are the student's.
    test_cell = frames[0][0].f_code.co_filename if frames else None
    theirs = [(frame, line) for frame, line in frames if frame.f_code.co_filename != test_cell]
    summary = f"{type(error).__name__}: {str(error)[:300]}"
    if theirs:
        frame, line = theirs[-1]
        return f"`{frame.f_code.co_name}` stopped at line {line} of its cell with {summary}"
    if isinstance(error, NameError):
        return (
            f"`{error.name}` is not defined. Write your answer, and run the cells above this one."
        )
    return f"the test could not use your answer ({summary})"
