"""Find which variant a submission is, and mark it against that one."""

from dataclasses import dataclass, field, replace

from dspcourse.grading.errors import Unreadable
from dspcourse.grading.marking.execute import Outcome
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.notebook.assignment import Cell
from dspcourse.grading.notebook.pool import Picks, Pool, codes_in
from dspcourse.grading.notebook.read import RawCell, read_cells
from dspcourse.grading.notebook.rebuild import Step


@dataclass(frozen=True)
class Variant:
    code: str = ""  # empty if the notebook has no usable code
    picks: Picks = field(default_factory=dict)  # empty if its versions are not known
    remark: str = ""  # why there is no code


def variant_of(cells: list[RawCell], pool: Pool[Cell]) -> Variant:
    """By its code; or else by its tasks, if each of them is that of exactly one version."""
    found = codes_in(cell.source for cell in cells)
    own = [code for code in found if pool.owns(code)]
    if len(own) == 1:
        return Variant(own[0], pool.picks(own[0]))
    if own:
        remark = f"holds several variant codes ({', '.join(own[:3])})"
    elif found:
        remark = f"has the variant code {found[0]}, which is mistyped or of another edition"
    else:
        remark = "has no variant code"
    texts, picks = {_squeezed(cell.source) for cell in cells}, {}
    for exercise, versions in pool.versions.items():
        tasks = [_task(exercise, k, pool) for k in range(len(versions))]
        fitting = [k for k, task in enumerate(tasks) if task <= texts]
        if len(fitting) != 1:
            return Variant(remark=remark)
        picks[exercise] = fitting[0]
    # A few versions can read like the public notebook, whose answers anybody may have.
    is_public = all(_task(e, k, pool) == _task(e, None, pool) for e, k in picks.items())
    return Variant(picks={} if is_public else picks, remark=remark)


def _task(exercise: str, k: int | None, pool: Pool[Cell]) -> set[str]:
    """The text and given cells that vary, as version k or else the public notebook has them."""
    cells = pool.cells if k is None else pool.cells_for({exercise: k})
    places = {place for version in pool.versions[exercise] for place in version}
    return {_squeezed(cells[i].released) for i in places if cells[i].kind in ("text", "given")}


def _squeezed(source: str) -> str:
    return "".join(source.split())


def mark_variant(
    marker: Marker, pool: Pool[Cell], name: str, data: bytes
) -> tuple[list[Step], Outcome, Variant]:
    """`Marker.mark`, with the tests of the notebook's own variant if the unit has variants."""
    if not pool.versions:
        return *marker.mark(name, data), Variant()
    try:
        variant = variant_of(read_cells(data)[0], pool)
    except Unreadable:
        return *marker.mark(name, data), Variant()
    assignment = replace(marker.assignment, cells=pool.cells_for(variant.picks))
    steps, outcome = replace(marker, assignment=assignment).mark(name, data)
    if not variant.picks and outcome.verdicts:
        doubt = f"the notebook {variant.remark}, and its tasks do not show which variant it is"
        outcome.doubts = {doubt: "variant", **outcome.doubts}
        outcome.verdicts, outcome.replies, outcome.undecided = {}, {}, {}  # of the public numbers
    elif variant.picks and not variant.code:
        outcome.notes.append(f"the notebook {variant.remark}; its variant was found from its tasks")
    return steps, outcome, variant
