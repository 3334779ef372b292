"""Time zone and late penalties, from nbgrader's own settings."""

import sys
from collections.abc import Callable
from datetime import tzinfo
from pathlib import Path

import dateutil.tz
from jupyter_core.paths import jupyter_config_path
from nbgrader.preprocessors import AssignLatePenalties
from traitlets.config import Config

from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.release import QUIET
from dspcourse.grading.settings import settings


def _settings(course: Path, out: Path) -> Config:
    return settings(*map(Path, reversed(jupyter_config_path())), course, out)


def time_zone(course: Path, out: Path) -> tzinfo:
    """The time zone for the times in a download's file names, which do not state one."""
    name = _settings(course, out).Exchange.get("timezone", "UTC")
    if (zone := dateutil.tz.gettz(name)) is None:
        raise BadCall(
            f"Exchange.timezone is {name!r}, which is not a time zone: try 'Europe/Paris'"
        )
    return zone


def penalty_rule(course: Path, out: Path) -> Callable[[str, float, float], float | None]:
    """The points to take off, given a student, a score and the seconds late."""
    config, path = _settings(course, out), list(sys.path)
    sys.path[:0] = [str(out.resolve()), str(course.resolve())]  # where a plug-in's module may be
    try:
        step = AssignLatePenalties(config=config, log=QUIET)
        step.init_plugin()
    except Exception as error:
        raise BadCall(f"the late-penalty settings fail: {error}") from None
    finally:
        sys.path[:] = path

    def rule(student: str, score: float, seconds: float) -> float | None:
        try:
            points = step.plugin_inst.late_submission_penalty(student, score, seconds)
            return None if points is None else max(0.0, min(float(points), score))
        except Exception as error:
            raise BadCall(f"the late-penalty plug-in fails for {student}: {error!r}") from None

    return rule
