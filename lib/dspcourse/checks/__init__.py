"""Functions for writing an assignment's tests: ``from dspcourse import checks as check``.

This package ships to students, so it holds no answers.
"""

from dspcourse.checks.compare import close, equal, number, values
from dspcourse.checks.fingerprints import fingerprint, form, matches
from dspcourse.checks.mysteries import mystery
from dspcourse.checks.own_work import own
from dspcourse.checks.verdict import CheckFailed, step, that

__all__ = [
    "CheckFailed",
    "close",
    "equal",
    "fingerprint",
    "form",
    "matches",
    "mystery",
    "number",
    "own",
    "step",
    "that",
    "values",
]
