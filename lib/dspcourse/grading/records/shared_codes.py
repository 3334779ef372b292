"""Submissions that have the same variant, and so are probably copies of one notebook."""

from collections import defaultdict

from dspcourse.grading.records.store import Record


def sharing(records: dict[str, Record]) -> dict[str, list[str]]:
    """For each such student, the others. A pair that the instructor has permitted is left out.

    Two codes can pick the same versions by chance, so versions decide only where a code is gone.
    """
    groups = defaultdict(list)
    for record in records.values():
        if record.picks:
            groups[tuple(sorted(record.picks.items()))].append(record)
    found = {
        a.student: [
            b.student
            for b in group
            if b is not a and (a.variant == b.variant or not a.variant or not b.variant)
            if b.student not in a.permitted and a.student not in b.permitted
        ]
        for group in groups.values()
        for a in group
    }
    return {student: others for student, others in found.items() if others}
