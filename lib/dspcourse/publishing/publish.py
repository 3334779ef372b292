"""The ``publish`` command: prove an edition's units, and write all that students may have."""

import threading
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from dspcourse import __version__
from dspcourse.grading import files
from dspcourse.grading.console import tell
from dspcourse.grading.errors import BadCall
from dspcourse.grading.launch import launcher
from dspcourse.grading.marking.proof import trials
from dspcourse.grading.notebook import published
from dspcourse.grading.notebook.source import Source
from dspcourse.grading.parallel import in_parallel
from dspcourse.grading.settings import edition_of, outline_of, require_unit
from dspcourse.publishing import audit, welcome, wheel
from dspcourse.publishing.contents import contents, paths, readings
from dspcourse.publishing.folder import GIT_ATTRIBUTES, Folder
from dspcourse.publishing.handout import MANIFEST, Handout, library_digest
from dspcourse.syllabus.edition import FILE_NAME
from dspcourse.syllabus.selection import missing_prerequisites, taught

_SECONDS = 600.0  # for one cell: a slow machine must not decide a proof
_FAULTS_SHOWN = 10


def publish(course: Path, out: Path, through: str | None = None) -> list[str]:
    """Write the hand-out of the units up to `through`, and return the lines to print."""
    if (edition := edition_of(course)) is None:
        raise BadCall(f"there is no {FILE_NAME} in {course.resolve()}: run `dspcourse init` first")
    if through is not None:
        require_unit(through, [*edition.units])
    _check_place(out, course)
    folder, outline = Folder(out), outline_of(course)
    whole, so_far = taught(outline, edition), taught(outline, edition, through)
    dates = {unit.name: edition.units[unit.name].due for unit in so_far.units}
    _announce_changes(folder, [*dates], edition.tag)

    with tqdm(dates, "reading", unit=" units", delay=3, leave=False) as units:
        sources = [published.load_source(unit, course) for unit in units]
    read = {source.pool.unit: readings(source, outline) for source in sources}
    for advice in missing_prerequisites(outline, whole, read):
        tell(f"Warning: {advice}")
    material = contents(course, so_far, sources, dropped=paths(outline) - paths(whole))
    about = edition.title, edition.tag, __version__, library_digest(), wheel.NAME
    handout = Handout(*about, dates, material)
    everything = material | welcome.pages(handout, so_far) | GIT_ATTRIBUTES
    everything |= {wheel.NAME: wheel.build_wheel(), MANIFEST: handout.manifest()}

    additions = folder.additions(everything)
    leaks = audit.leaks(everything | additions, edition.secret, sources)
    _stop_at(leaks, "students must not have this")
    for source in sources:
        if not published.is_proved(source):
            _stop_at(_faults(source), f"{source.pool.unit} fails its proof")
    published.record(sources)  # first, so that numbers never go out unrecorded
    folder.write(everything)

    size = sum(map(len, everything.values())) / 1e6
    lines = [f"Wrote {out} ({size:.1f} MB), with {len(so_far.lessons)} of the lessons and:"]
    lines += [_summary(s, handout, is_new=s.pool.unit not in folder.units) for s in sources]
    if additions:
        lines.append(f"It also holds your own {', '.join(additions)}.")
    return [*lines, "Give students that folder, as a zip or as a git repository."]


def _check_place(out: Path, course: Path) -> None:
    for source in (files.PACKAGE, *(course / n for n in ("solutions", "course", "assignments"))):
        if out.resolve().is_relative_to(source.resolve()):
            raise BadCall(f"a hand-out is made from {source}, and cannot be in it: change --out")


def _announce_changes(folder: Folder, units: list[str], tag: str) -> None:
    if withdrawn := [unit for unit in folder.units if unit not in units]:
        tell(
            f"Warning: this withdraws {', '.join(withdrawn)} from {folder.path}. Students keep "
            "the copies that they have, and publishing a unit again restores the same numbers."
        )
    if folder.tag not in ("", tag):
        tell(f"Warning: this replaces an edition with another secret in {folder.path}.")
    if edited := folder.edited():
        tell(
            f"Warning: this replaces {', '.join(edited)}, which somebody changed in {folder.path}. "
            "Make changes in course/ and solutions/."
        )


def _faults(source: Source) -> list[str]:
    runs, cancelled, faults = list(trials(source)), threading.Event(), []
    with launcher.choose(source.fixed.support, [], cancelled) as kernels:
        results = in_parallel(lambda t: t.faults(kernels.launch, _SECONDS), runs, None, cancelled)
        title = f"proving {source.pool.unit}"
        with closing(results), tqdm(results, title, len(runs), unit=" runs", mininterval=1) as bar:
            for _, found in bar:
                faults += found
                if len(faults) >= _FAULTS_SHOWN:
                    break
    return sorted(faults)


def _stop_at(faults: list[str], cause: str) -> None:
    for fault in faults[1:_FAULTS_SHOWN]:
        tell(fault)
    if faults:
        raise BadCall(f"nothing was published, since {cause}: {faults[0]}")


def _summary(source: Source, handout: Handout, is_new: bool) -> str:
    unit, varying = source.pool.unit, len(source.pool.versions)
    due = handout.units[unit]
    facts = [
        f"due {due:%Y-%m-%d %H:%M %Z}" if due else "no due date",
        f"variants of {varying} of {len(source.fixed.titles)} exercises"
        if varying
        else "no variants",
    ]
    return f"  {unit}{' (new)' * is_new}: {', '.join(facts)}"
