"""The ``dspcourse`` command. Each subcommand imports what it needs, so that help is instant."""

import argparse
import io
import os
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from dspcourse import __version__
from dspcourse.grading import limits
from dspcourse.grading.errors import BadCall
from dspcourse.grading.submissions import lms_names
from dspcourse.syllabus.outline import material

_OWN_FOLDER = Path("dsp-course")


def _folder(given: Path) -> Path:
    """The folder that was named; or else dsp-course, or the student's folder that we are in."""
    from dspcourse.publishing.student.state import nearest_folder

    return (nearest_folder(given) or given) if given is _OWN_FOLDER else given


def _start(args: argparse.Namespace) -> int:
    from dspcourse.publishing.student import deliver, lab

    folder = _folder(args.dir)
    print(*map(_printable, deliver.start(folder, material(), args.handout)), sep="\n")
    return 0 if args.no_lab else lab.open_lab(folder)


def _update(args: argparse.Namespace) -> int:
    from dspcourse.publishing.student.deliver import update

    print(*map(_printable, update(_folder(args.dir), material(), args.handout)), sep="\n")
    return 0


def _check(args: argparse.Namespace) -> int:
    from dspcourse.publishing.student.progress import check_one, overview
    from dspcourse.publishing.student.state import nearest_folder

    near = nearest_folder(_OWN_FOLDER)
    if args.notebook is None:
        for line in overview(near, args.course or material(), args.timeout):
            print(_printable(line), flush=True)
        return 0
    passed, lines = check_one(args.notebook, near, material(), args.course, args.timeout)
    print("\n".join(lines))
    return 0 if passed else 1


def _release(args: argparse.Namespace) -> int:
    from dspcourse.grading.release import release

    return 0 if release(args.course, args.unit, check=args.check, say=print) else 1


def _init(args: argparse.Namespace) -> int:
    from dspcourse.publishing.new_edition import init

    print("\n".join(init(args.course, args.plan)))
    return 0


def _publish(args: argparse.Namespace) -> int:
    from dspcourse.publishing.publish import publish

    print("\n".join(publish(args.course, args.out or args.course / "handout", args.through)))
    return 0


def _grade(args: argparse.Namespace) -> int:
    from dspcourse.grading import settings
    from dspcourse.grading.launch import launcher

    settings.require_unit(args.unit, settings.units(args.course))
    launcher.start_early()
    from dspcourse.grading.grade import grade

    options = {name: getattr(args, name) for name in ("out", "course", "roster", "jobs", "timeout")}
    options["solutions"] = args.solutions
    rows = grade(args.unit, args.submissions, **options)
    for row in rows:
        if row.status == "needs_review":
            print(f"needs review: {row.student}: {_printable(row.note)}")
    counts = Counter(row.status for row in rows)
    print(", ".join(f"{count} {status}" for status, count in sorted(counts.items())))
    report, grades = args.out / f"report-{args.unit}.html", args.out / "grades.csv"
    print(f"Read {report}; the scores are in {grades}.")
    return 0


def _adjust(args: argparse.Namespace) -> int:
    from dspcourse.grading.adjust import accept

    if not (args.accept or args.undo):
        raise BadCall("say what to do: --accept or --undo")
    for row in accept(args.unit, args.student, args.out, undo=args.undo):
        print(f"{row.student}: {row.status}" + ("" if row.score is None else f", {row.score:g}"))
    return 0


def _export(args: argparse.Namespace) -> int:
    from dspcourse.grading.reports.export import export

    options = {name: getattr(args, name) for name in ("roster", "column", "out_of", "output")}
    data = export(args.unit, args.format, args.out, **options)
    if args.output:
        print(f"Wrote {args.output}.")
    else:
        sys.stdout.buffer.write(data)
    return 0


def _gradescope(args: argparse.Namespace) -> int:
    from dspcourse.grading.gradescope import build

    path = args.out if args.out.suffix == ".zip" else args.out / f"autograder-{args.unit}.zip"
    build(args.unit, args.course, path, args.timeout, args.minutes, args.memory)
    print(f"Wrote {path}. It holds the hidden tests: keep it from students.")
    return 0


def _key(args: argparse.Namespace) -> int:
    from dspcourse.grading.key import write_key

    path = write_key(args.unit, args.code, args.course, args.out)
    print(f"Wrote {path}. It holds the solutions and the hidden tests: keep it from students.")
    return 0


def _sample(args: argparse.Namespace) -> int:
    from dspcourse.grading.sample import write_sample

    write_sample(args.unit, args.course, args.dir)
    submissions, roster = args.dir / "submissions", args.dir / "roster.csv"
    print(f"Wrote a sample class to {args.dir}. It holds the solutions: keep it from students.")
    print(f"Now try: dspcourse grade {args.unit} {submissions} --roster {roster}")
    return 0


def _exam(args: argparse.Namespace) -> int:
    from dspcourse.grading.settings import edition_of
    from dspcourse.publishing.exam.make import make_exam

    if args.title is None and (edition := edition_of(args.course)):
        args.title = edition.title
    names = ("format", "versions", "minutes", "seed", "title", "paper", "kinds")
    options = {name: value for name in names if (value := getattr(args, name)) is not None}
    print("\n".join(make_exam(args.units, args.out, **options)))
    return 0


def _printable(text: str) -> str:
    """One line that cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) < float("inf"):
            raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
        return value

    return number


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="dspcourse", description="A course in digital signal processing.")
    parser.add_argument("--version", action="version", version=f"dspcourse {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Callable[[argparse.Namespace], int], text: str) -> Callable[..., object]:
        sub = commands.add_parser(run.__name__.lstrip("_"), help=text, description=text)
        sub.set_defaults(run=run)
        return sub.add_argument

    course = {"type": Path, "default": Path(), "metavar": "DIR", "help": "where solutions/ is"}
    timeout = {
        "type": _positive(float),
        "default": limits.CELL_SECONDS,
        "metavar": "S",
        "help": "seconds that one cell may take (default %(default)g)",
    }

    folder = {"nargs": "?", "type": Path, "default": _OWN_FOLDER, "metavar": "DIR"}
    handout = {"dest": "handout", "type": Path, "help": "your instructor's folder or zip"}
    add = command(_start, "copy the course into a folder and open it in JupyterLab")
    add("dir", **folder)
    add("--no-lab", action="store_true", help="only copy")
    add("--from", **handout)

    add = command(_update, "bring in corrections and new units, keeping every answer")
    add("dir", **folder)
    add("--from", **handout)

    add = command(_check, "run the visible tests of your assignment in a fresh kernel")
    text = "default: a line for each assignment"
    add("notebook", nargs="?", type=Path, metavar="NOTEBOOK or UNIT", help=text)
    add("--timeout", **timeout)
    add("--course", type=Path, metavar="DIR", help="take the tests from DIR/assignments")

    add = command(_init, "write edition.toml: your own units, dates and numbers")
    add("--plan", type=int, metavar="WEEKS", help="14 (the default) or 10")
    add("--course", **course)

    add = command(_publish, "prove the assignments, and write the hand-out for your students")
    add("--through", metavar="UNIT", help="the last unit to hand out; default: every unit")
    add("--out", type=Path, metavar="DIR", help="default: handout, beside solutions/")
    add("--course", **course)

    add = command(_release, "generate assignments/ from solutions/")
    add("unit", nargs="?", metavar="UNIT", help="default: every unit")
    add("--check", action="store_true", help="write nothing; exit 1 if they differ")
    add("--course", **course)

    out = {"type": Path, "default": Path("grading"), "metavar": "DIR", "help": "default: grading"}
    add = command(_grade, "grade a folder of submissions, or the zip from an LMS")
    add("unit", metavar="UNIT")
    add("submissions", type=Path, metavar="SUBMISSIONS")
    add("--out", **out)
    add("--jobs", type=_positive(int), metavar="N", help="notebooks run at once")
    add("--timeout", **timeout)
    add("--roster", type=Path, metavar="CSV", help="a class list, or the LMS's gradebook export")
    add("--solutions", action="store_true", help="put the worked solutions into the feedback")
    add("--course", **course)

    add = command(_adjust, "permit students to have the same variant")
    add("unit", metavar="UNIT")
    add("student", metavar="STUDENT", help="an id from grades.csv, or a name")
    add("--accept", action="store_true", help="permit those who share this student's variant")
    add("--undo", action="store_true", help="withdraw that")
    add("--out", **out)

    add = command(_export, "write the CSV that an LMS imports")
    add("unit", metavar="UNIT")
    add("--format", required=True, type=str.lower, choices=lms_names.SYSTEMS)
    add("--output", type=Path, metavar="FILE", help="the CSV to write; default: standard output")
    add("--out", **out | {"help": "the folder that grade wrote; default: grading"})
    add("--roster", type=Path, metavar="CSV", help="the LMS's gradebook export, to fill in")
    add("--column", metavar="HEADING", help="its column for this unit")
    add("--out-of", type=_positive(float), metavar="N", help="scale the scores to this maximum")

    add = command(_gradescope, "build the autograder zip for Gradescope")
    add("unit", metavar="UNIT")
    add("--out", type=Path, default=Path(), metavar="PATH", help="a folder, or the name of the zip")
    text = "the timeout set on Gradescope (default %(default)g)"
    add(
        "--minutes",
        type=_positive(float),
        default=limits.GRADESCOPE_MINUTES,
        metavar="M",
        help=text,
    )
    text, memory = (
        "the container's memory (default %(default)g)",
        limits.GRADESCOPE_MEMORY // limits.MB,
    )
    add("--memory", type=_positive(int), default=memory, metavar="MB", help=text)
    add("--timeout", **timeout)
    add("--course", **course)

    add = command(_key, "write the worked key for one student's variant code")
    add("unit", metavar="UNIT")
    add("code", metavar="CODE")
    add("--out", **out)
    add("--course", **course)

    add = command(_sample, "write a small sample class to try grading on")
    add("unit", metavar="UNIT")
    add("dir", nargs="?", type=Path, default=Path("sample-class"), metavar="DIR")
    add("--course", **course)

    add = command(_exam, "make exam papers with their keys, or a question bank for an LMS")
    add("units", nargs="+", metavar="UNIT")
    add("--versions", type=int, metavar="N", help="default: 2 papers, or 10 draws in a bank")
    add("--minutes", type=int, metavar="M", help="default: up to 60; a bank has every kind")
    add("--seed", type=int, metavar="S", help="makes the same exam again; default: random")
    add("--format", type=str.lower, choices=("pdf", "moodle", "qti"), help="default: pdf")
    add("--out", type=Path, default=Path("exam"), metavar="DIR", help="default: exam")
    add("--title", metavar="TEXT", help="default: the edition's, or Digital Signal Processing")
    add("--paper", type=str.lower, choices=("a4", "letter"), help="default: a4")
    add("--kinds", type=Path, metavar="FILE", help="a Python file with your own kinds of problem")
    add("--course", **course | {"help": "where edition.toml is, if there is one"})
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code: 2 for a wrong call, 130 after Ctrl-C."""
    args = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows pipe has no ✓
        sys.stdout.reconfigure(errors="replace")
    # jsonschema, under nbformat, would spend two seconds on this optional grammar of IRIs.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    try:
        code: int = args.run(args)
        sys.stdout.flush()  # or a full disk would be reported as Python exits
        return code
    except BadCall as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        try:
            sys.stdout.flush()
        except OSError:  # Python would try again as it exits, and print a second error
            message = f"standard output: {error.strerror}"
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        print("dspcourse: interrupted; the same command carries on from here", file=sys.stderr)
        return 130
    print(f"dspcourse: {_printable(message)}", file=sys.stderr)
    return 2
