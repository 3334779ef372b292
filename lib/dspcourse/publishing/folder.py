"""Replace the hand-out in a folder, so that at every moment the old or the new one can be read."""

import contextlib
import json
import re
import shutil
from pathlib import Path, PurePosixPath

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.publishing.handout import MANIFEST, REPLACED, digest, is_portable, parsed_manifest
from dspcourse.publishing.welcome import README, START

# Git on Windows would otherwise change the line endings, and with them the digests.
GIT_ATTRIBUTES = {".gitattributes": b"* -text\n"}
_JOURNAL = f"{REPLACED}/names.json"  # every file that an unfinished run may have written
_DRAFT = re.compile(r"\.[0-9a-f]{32}\.tmp")


class Folder:
    """A folder that is new, empty, or holds an earlier hand-out. Any other is refused."""

    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_dir():
            raise BadCall(f"{path} is a file: name a folder for the hand-out")
        self.path = path
        self.units: list[str] = []
        self.tag = ""
        self.digests: dict[str, str] = {}
        self.owned = self._unfinished()
        if (path / MANIFEST).is_file():
            try:
                old = parsed_manifest((path / MANIFEST).read_bytes(), path)
            except BadCall:
                raise BadCall(
                    f"{path / MANIFEST} is damaged, or from a newer dspcourse: restore it, "
                    "or delete all in that folder but .git"
                ) from None
            self.units, self.tag, self.digests = [*old["units"]], old["tag"], old["files"]
            self.owned |= {*self.digests, old["wheel"], MANIFEST, README, START, *GIT_ATTRIBUTES}
        elif not self.owned and (others := self._others()):
            raise BadCall(
                f"{path} holds {others[0]}, and is not a hand-out: empty it, or give another --out"
            )

    def _unfinished(self) -> set[str]:
        try:
            names = json.loads((self.path / _JOURNAL).read_bytes())["names"]
        except (OSError, ValueError, KeyError, TypeError):
            return set()
        return {
            name for name in names if is_portable(name) or re.fullmatch(r"\.?\w[\w.+!-]*", name)
        }

    def _others(self) -> list[str]:
        found = (p.relative_to(self.path) for p in self.path.rglob("*") if not p.is_dir())
        return sorted({p.as_posix() for p in found if not files.is_clutter(p)} - self.owned)

    def additions(self, contents: dict[str, bytes]) -> dict[str, bytes]:
        """The files that the instructor put beside the hand-out. None may be in the way."""
        others = self._others()
        for name in contents.keys() - self.owned:
            path = self.path / name
            if name in others or (path.is_file() and path.read_bytes() != contents[name]):
                raise BadCall(f"{path} is not from a hand-out, and would be overwritten: move it")
        return {name: (self.path / name).read_bytes() for name in others}

    def edited(self) -> list[str]:
        """The lessons and assignments that have been changed in the folder itself."""
        if (self.path / _JOURNAL).exists():
            return []
        paths = {name: path for name in self.digests if (path := self.path / name).is_file()}
        return [n for n, path in paths.items() if digest(path.read_bytes()) != self.digests[n]]

    def write(self, contents: dict[str, bytes]) -> None:
        """The manifest is replaced last. Until then, the files that it lists can still be found."""
        journal = {"format": 1, "names": sorted(self.owned | contents.keys())}
        files.write(self.path / _JOURNAL, json.dumps(journal))
        for name in sorted(contents, key=lambda name: (name == MANIFEST, "/" not in name)):
            path = self.path / name
            if (
                name in self.digests
                and path.is_file()
                and (old := path.read_bytes()) != contents[name]
            ):
                files.write(self.path / REPLACED / digest(old), old)
            files.write(path, contents[name])
        for folder in {(self.path / name).parent for name in self.owned | contents.keys()}:
            for draft in (p for p in folder.glob(".*") if _DRAFT.fullmatch(p.name)):
                draft.unlink()
        for name in sorted(self.owned - contents.keys()):
            (self.path / name).unlink(missing_ok=True)
            for parent in PurePosixPath(name).parents[:-1]:
                with contextlib.suppress(OSError):  # it is not empty
                    (self.path / parent).rmdir()
        shutil.rmtree(self.path / REPLACED)
