"""The commands for students."""

import argparse
from pathlib import Path

from dspcourse.cli.arguments import TIMEOUT, Command, printable
from dspcourse.syllabus.outline import material

_OWN_FOLDER = Path("dsp-course")


def _folder(given: Path) -> Path:
    """The folder that was named; or else dsp-course, or the student's folder that we are in."""
    from dspcourse.publishing.student.state import nearest_folder

    return (nearest_folder(given) or given) if given is _OWN_FOLDER else given


def _start(args: argparse.Namespace) -> int:
    from dspcourse.publishing.student import deliver, lab

    folder = _folder(args.dir)
    print(*map(printable, deliver.start(folder, material(), args.handout)), sep="\n")
    return 0 if args.no_lab else lab.open_lab(folder)


def _update(args: argparse.Namespace) -> int:
    from dspcourse.publishing.student.deliver import update

    print(*map(printable, update(_folder(args.dir), material(), args.handout)), sep="\n")
    return 0


def _check(args: argparse.Namespace) -> int:
    from dspcourse.publishing.student.progress import check_one, overview
    from dspcourse.publishing.student.state import nearest_folder

    near = nearest_folder(_OWN_FOLDER)
    if args.notebook is None:
        for line in overview(near, args.course or material(), args.timeout):
            print(printable(line), flush=True)
        return 0
    passed, lines = check_one(args.notebook, near, material(), args.course, args.timeout)
    print("\n".join(lines))
    return 0 if passed else 1


def add_commands(command: Command) -> None:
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
    add("--timeout", **TIMEOUT)
    add("--course", type=Path, metavar="DIR", help="take the tests from DIR/assignments")
