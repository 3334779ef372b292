"""The ``dspcourse`` command. Each subcommand imports what it needs, so that help is instant."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

from dspcourse import __version__
from dspcourse.cli import handing_out, marking, students
from dspcourse.cli.arguments import Run, printable
from dspcourse.grading.errors import BadCall

_GROUPS = {
    "for students": students,
    "for instructors, to hand out": handing_out,
    "for instructors, to grade": marking,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="dspcourse",
        description="A course in digital signal processing.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"dspcourse {__version__}")
    text = "one of those below; dspcourse COMMAND --help has its options"
    commands = parser.add_subparsers(metavar="COMMAND", required=True, help=text)
    listing: list[str] = []

    def command(run: Run, text: str) -> Callable[..., object]:
        name = run.__name__.lstrip("_")
        listing.append(f"  {name:<12}{text}")
        sub = commands.add_parser(name, description=text)
        sub.set_defaults(run=run)
        return sub.add_argument

    for title, module in _GROUPS.items():
        listing.append(f"\n{title}:")
        module.add_commands(command)
    parser.epilog = "\n".join(listing).lstrip()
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
    print(f"dspcourse: {printable(message)}", file=sys.stderr)
    return 2
