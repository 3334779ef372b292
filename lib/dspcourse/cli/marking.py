"""The commands with which an instructor grades."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from dspcourse.cli.arguments import COURSE, OUT, TIMEOUT, Command, positive, printable
from dspcourse.grading import limits
from dspcourse.grading.errors import BadCall
from dspcourse.grading.submissions import lms_names


def _sample(args: argparse.Namespace) -> int:
    from dspcourse.grading.sample import write_sample

    write_sample(args.unit, args.course, args.dir)
    submissions, roster = args.dir / "submissions", args.dir / "roster.csv"
    print(f"Wrote a sample class to {args.dir}. It holds the solutions: keep it from students.")
    print(f"Now try: dspcourse grade {args.unit} {submissions} --roster {roster}")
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
            print(f"needs review: {row.student}: {printable(row.note)}")
    counts = Counter(row.status for row in rows)
    print(", ".join(f"{count} {status}" for status, count in sorted(counts.items())))
    report, grades = args.out / f"report-{args.unit}.html", args.out / "grades.csv"
    print(f"Read {report}; the scores are in {grades}.")
    return 0


def _key(args: argparse.Namespace) -> int:
    from dspcourse.grading.key import write_key

    path = write_key(args.unit, args.code, args.course, args.out)
    print(f"Wrote {path}. It holds the solutions and the hidden tests: keep it from students.")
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


def add_commands(command: Command) -> None:
    add = command(_sample, "write a small sample class to try grading on")
    add("unit", metavar="UNIT")
    add("dir", nargs="?", type=Path, default=Path("sample-class"), metavar="DIR")
    add("--course", **COURSE)

    add = command(_grade, "grade a folder of submissions, or the zip from an LMS")
    add("unit", metavar="UNIT")
    add("submissions", type=Path, metavar="SUBMISSIONS")
    add("--out", **OUT)
    add("--jobs", type=positive(int), metavar="N", help="notebooks run at once")
    add("--timeout", **TIMEOUT)
    add("--roster", type=Path, metavar="CSV", help="a class list, or the LMS's gradebook export")
    add("--solutions", action="store_true", help="put the worked solutions into the feedback")
    add("--course", **COURSE)

    add = command(_key, "write the worked key for one student's variant code")
    add("unit", metavar="UNIT")
    add("code", metavar="CODE")
    add("--out", **OUT)
    add("--course", **COURSE)

    add = command(_adjust, "permit students to have the same variant")
    add("unit", metavar="UNIT")
    add("student", metavar="STUDENT", help="an id from grades.csv, or a name")
    add("--accept", action="store_true", help="permit those who share this student's variant")
    add("--undo", action="store_true", help="withdraw that")
    add("--out", **OUT)

    add = command(_export, "write the CSV that an LMS imports")
    add("unit", metavar="UNIT")
    add("--format", required=True, type=str.lower, choices=lms_names.SYSTEMS)
    add("--output", type=Path, metavar="FILE", help="the CSV to write; default: standard output")
    add("--out", **OUT | {"help": "the folder that grade wrote; default: grading"})
    add("--roster", type=Path, metavar="CSV", help="the LMS's gradebook export, to fill in")
    add("--column", metavar="HEADING", help="its column for this unit")
    add("--out-of", type=positive(float), metavar="N", help="scale the scores to this maximum")

    add = command(_gradescope, "build the autograder zip for Gradescope")
    add("unit", metavar="UNIT")
    add("--out", type=Path, default=Path(), metavar="PATH", help="a folder, or the name of the zip")
    text = "the timeout set on Gradescope (default %(default)g)"
    add(
        "--minutes",
        type=positive(float),
        default=limits.GRADESCOPE_MINUTES,
        metavar="M",
        help=text,
    )
    text, memory = (
        "the container's memory (default %(default)g)",
        limits.GRADESCOPE_MEMORY // limits.MB,
    )
    add("--memory", type=positive(int), default=memory, metavar="MB", help=text)
    add("--timeout", **TIMEOUT)
    add("--course", **COURSE)
