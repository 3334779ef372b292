"""The commands with which an instructor prepares what students get."""

import argparse
from pathlib import Path

from dspcourse.cli.arguments import COURSE, Command


def _init(args: argparse.Namespace) -> int:
    from dspcourse.publishing.new_edition import init

    print("\n".join(init(args.course, args.plan)))
    return 0


def _publish(args: argparse.Namespace) -> int:
    from dspcourse.publishing.publish import publish

    print("\n".join(publish(args.course, args.out or args.course / "handout", args.through)))
    return 0


def _release(args: argparse.Namespace) -> int:
    from dspcourse.grading.release import release

    return 0 if release(args.course, args.unit, check=args.check, say=print) else 1


def _exam(args: argparse.Namespace) -> int:
    from dspcourse.grading.settings import edition_of
    from dspcourse.publishing.exam.make import make_exam

    if args.title is None and (edition := edition_of(args.course)):
        args.title = edition.title
    names = ("format", "versions", "minutes", "seed", "title", "paper", "kinds")
    options = {name: value for name in names if (value := getattr(args, name)) is not None}
    print("\n".join(make_exam(args.units, args.out, **options)))
    return 0


def add_commands(command: Command) -> None:
    add = command(_init, "write edition.toml: your own units, dates and numbers")
    add("--plan", type=int, metavar="WEEKS", help="14 (the default) or 10")
    add("--course", **COURSE)

    add = command(_publish, "prove the assignments, and write the hand-out for your students")
    add("--through", metavar="UNIT", help="the last unit to hand out; default: every unit")
    add("--out", type=Path, metavar="DIR", help="default: handout, beside solutions/")
    add("--course", **COURSE)

    add = command(_release, "generate assignments/ from solutions/")
    add("unit", nargs="?", metavar="UNIT", help="default: every unit")
    add("--check", action="store_true", help="write nothing; exit 1 if they differ")
    add("--course", **COURSE)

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
    add("--course", **COURSE | {"help": "where edition.toml is, if there is one"})
