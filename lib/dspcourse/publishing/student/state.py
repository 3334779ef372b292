"""What a student's folder remembers, in ``.dspcourse/state.json``, and how to find that folder."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.settings import units_in
from dspcourse.publishing.handout import MANIFEST
from dspcourse.publishing.student.versions import Version, first_release

FORMAT = 1
HIDDEN = ".dspcourse"
STATE = f"{HIDDEN}/state.json"


@dataclass
class State:
    tag: str = ""  # of the edition; empty for the installed course
    title: str = ""
    handout: list[str] = field(default_factory=list)  # its path from the folder, and in full
    due: dict[str, str | None] = field(default_factory=dict)  # every unit so far, in order
    codes: dict[str, str] = field(default_factory=dict)  # by unit; one never changes
    given: dict[str, list[Version]] = field(default_factory=dict)  # every version of each file
    latest: dict[str, list[str]] = field(default_factory=dict)  # see `Folder.note_latest`

    def write(self, folder: Path) -> None:
        files.write(folder / STATE, json.dumps({"format": FORMAT, **vars(self)}) + "\n")


def read_state(folder: Path) -> State:
    """An empty state for a new folder, or for one that version 0.1.0 made."""
    if not (path := folder / STATE).is_file():
        return State()
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT:
            raise BadCall(f"{folder} was made by a newer dspcourse: install that one")
        empty = vars(State())
        if all(type(data[key]) is type(value) for key, value in empty.items()):
            return State(**{key: data[key] for key in empty})
    except (ValueError, KeyError, TypeError):
        pass
    raise BadCall(
        f"{path} is damaged: delete it and run `dspcourse update`, with --from if you have a "
        "hand-out. Your notebooks hold your work and your variant codes"
    )


def is_instructors(folder: Path) -> bool:
    """A hand-out and the course's repository have a student's two subfolders too."""
    is_source = units_in(folder / "solutions") or (folder / "lib" / "dspcourse").is_dir()
    return (folder / MANIFEST).is_file() or bool(is_source and not (folder / STATE).is_file())


def is_course(folder: Path) -> bool:
    """A folder that version 0.1.0 made has no state, and is known by its files."""
    return any(os.path.isfile(folder / name) for name in (STATE, *first_release()))


def folder_around(path: Path) -> Path | None:
    """The student's folder that `path` is, or is in."""
    found = next(filter(is_course, (path := path.resolve(), *path.parents)), None)
    return None if found is None or is_instructors(found) else found


def nearest_folder(default: Path) -> Path | None:
    """The `default` folder if it exists, or else the student's folder that we are in."""
    return default if default.is_dir() else folder_around(Path())
