"""`dspcourse exam`: check the call, make every file, and only then write them."""

import re
import runpy
import secrets
import traceback
from collections import Counter
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from dspcourse._files import write
from dspcourse.grading.errors import BadCall
from dspcourse.practice import Draw, catalogue
from dspcourse.practice.catalogue import Kind
from dspcourse.publishing.exam import selection
from dspcourse.syllabus.edition import TITLE

_VERSIONS = {"pdf": (2, 26), "moodle": (10, 100), "qti": (10, 100)}  # the default, and the most
_FILES = {"pdf": r"(paper|key)-[A-Z]\.pdf", "moodle": r"moodle\.xml", "qti": r"qti\.zip"}
Made = tuple[dict[str, bytes], list[str]]  # files by name, and remarks for the instructor


def make_exam(
    units: Sequence[str],
    out: Path = Path("exam"),
    *,
    format: str = "pdf",
    versions: int | None = None,
    minutes: int | None = None,
    seed: int | None = None,
    title: str = TITLE,
    paper: str = "a4",
    kinds: Path | None = None,
) -> list[str]:
    """Write papers and keys, or a question bank, into `out`. Return the lines to print.

    A wrong call raises `BadCall`, and writes nothing.
    """
    if format not in _VERSIONS:
        raise BadCall(f"the format is pdf, moodle or qti, not {format!r}")
    default, most = _VERSIONS[format]
    if not 1 <= (versions := default if versions is None else versions) <= most:
        raise BadCall(f"the number of versions must be from 1 to {most}, not {versions}")
    title = " ".join(title.split())
    if not 0 < len(title) <= 200 or not title.isprintable():
        raise BadCall("the title must be 1 to 200 printable characters")
    if out.exists() and not out.is_dir():
        raise BadCall(f"{out} is a file: name a folder for the exam")
    if kinds:
        _load_kinds(kinds)
    pool = _kinds_of(units)
    if seed is None:
        _refuse_earlier(out, format, {})
        seed = secrets.randbits(64)
    if format == "pdf":
        files, remarks = _papers(pool, versions, minutes, seed, title, paper)
    else:
        files, remarks = _bank(pool, versions, minutes, seed, title, format)
    _refuse_earlier(out, format, files)
    for name, data in files.items():
        write(out / name, data)
    return [f"Wrote {', '.join(files)} in {out}.", *remarks]


def _load_kinds(path: Path) -> None:
    if not path.is_file():
        raise BadCall(f"there is no file {path}")
    before = {catalogue.find(name) for name in catalogue.kinds()}
    try:
        runpy.run_path(str(path))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        raise BadCall(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}") from error
    if before == {catalogue.find(name) for name in catalogue.kinds()}:
        raise BadCall(f"{path} defines no kind of problem: mark each with @dsp.practice.kind")


def _kinds_of(units: Sequence[str]) -> list[Kind]:
    """The units' kinds in the order taught, however the units were listed."""
    if not units:
        raise BadCall("name at least one unit")
    try:
        names = {unit: catalogue.kinds(unit) for unit in units}
    except ValueError as error:
        raise BadCall(str(error)) from error
    if empty := [unit for unit in units if not names[unit]]:
        raise BadCall(f"the unit {empty[0]} has no kinds of problem")
    return [catalogue.find(name) for unit in catalogue.units() for name in names.get(unit, [])]


def _refuse_earlier(out: Path, format: str, files: dict[str, bytes]) -> None:
    """Files that this very exam would write may be there: the same call can be made twice."""
    for path in sorted(out.glob("*")):
        is_exam = re.fullmatch(_FILES[format], path.name, re.IGNORECASE)
        if is_exam and not (path.is_file() and path.read_bytes() == files.get(path.name)):
            raise BadCall(
                f"{path} is from another exam: move it, or name another folder with --out"
            )


def _papers(
    pool: list[Kind], versions: int, minutes: int | None, seed: int, title: str, paper: str
) -> Made:
    minutes = selection.default_minutes(pool) if minutes is None else minutes
    draw = Draw(f"exam:{seed}")
    chosen = selection.choose(pool, minutes, draw)
    if not all(map(find_spec, ("typst", "latex2mathml"))):
        raise BadCall('a printed exam needs Typst: in the repository, run pip install ".[exam]"')
    from dspcourse.publishing.exam import printing

    if paper not in printing.PAPERS:
        raise BadCall(f"the paper is a4 or letter, not {paper!r}")
    papers = selection.versions(chosen, versions, draw)
    units = list(dict.fromkeys(kind.unit for kind in pool))
    total = sum(map(selection.points, papers[0]))
    remarks = [
        f"Problems: {len(chosen)}. Points: {total}. Minutes: {minutes}.",
        "The keys hold the solutions and the seed: keep them from students.",
    ]
    if len(set(chosen)) < len(chosen):
        remarks.append("To fill the time, kinds appear more than once, with other numbers.")
    uses = Counter((problem.kind, problem.seed) for problems in papers for problem in problems)
    if short := dict.fromkeys(kind for (kind, _), count in uses.items() if count > 1):
        remarks.append(f"Too few different numbers, so some repeat: {', '.join(short)}.")
    return printing.pdfs(selection.Exam(title, units, minutes, seed, papers), paper), remarks


def _bank(
    pool: list[Kind], versions: int, minutes: int | None, seed: int, title: str, format: str
) -> Made:
    from dspcourse.publishing.exam import bank, moodle, qti

    draw = Draw(f"bank:{seed}")
    if minutes is not None:
        pool = list(dict.fromkeys(selection.choose(pool, minutes, draw)))
    every = [bank.Group(kind, selection.different(kind, versions, draw)) for kind in pool]
    groups = [group for group in every if group.questions]
    if not groups:
        raise BadCall("none of these kinds has a part that an LMS can mark")
    remarks = ["It holds the answers: keep it from students."]
    remarks += [f"Left out: {text}." for group in every for text in group.left_out]
    remarks += [
        f"Only {len(group.questions)} different draws: {group.kind.name}."
        for group in groups
        if len(group.questions) < versions
    ]
    if format == "moodle":
        return {"moodle.xml": moodle.document(title, groups, seed)}, remarks
    return {"qti.zip": qti.package(title, groups, seed)}, remarks
