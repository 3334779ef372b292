"""One version of each unit. `make test-variants` proves them all, and measures copying."""

import pytest

import dspcourse as dsp
from dspcourse.grading.marking.proof import trials
from dspcourse.grading.notebook import drawing, vary
from tests.assignments.marking import ROOT, UNITS
from tools.variants import SECONDS, copied_points, kernels_for, source_of

VARIED = [unit for unit in UNITS if drawing.generators_path(unit, ROOT).exists()]


@pytest.mark.parametrize("unit", VARIED)
def test_a_version_is_sound_and_the_public_answers_do_not_pass_in_it(unit):
    source = source_of(unit, confirm=False)
    for exercise, varying in drawing.read_generators(unit, ROOT).items():
        versions = [drawn.version for drawn in source.drawn[exercise]]
        assert all(version.wrong and version.working for version in versions), exercise
        shown = {
            str([c.released for c in cells.values()]) for cells in source.pool.versions[exercise]
        }
        assert len(shown) == len(versions), f"two versions of {exercise} look alike to a student"
        if versions[0].answers or versions[0].mysteries:
            assert len(versions) >= 20, exercise
            assert varying.practice in dsp.practice.kinds(), exercise
    every_cell = [c for each in source.pool.versions.values() for v in each for c in v.values()]
    tests = [cell for cell in [*source.pool.cells, *every_cell] if cell.kind == "test"]
    assert not [cell.id for cell in tests if any(vary.calls(cell.released, "check.matches"))]

    with kernels_for(source) as launch:
        assert [
            fault for trial in trials(source, 1) for fault in trial.faults(launch, SECONDS)
        ] == []
        assert sum(copied_points(source, launch, 0, public=True).values()) <= 60
