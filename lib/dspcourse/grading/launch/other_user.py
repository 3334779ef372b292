"""For root without a sandbox: kernels that run as nobody, and folders that are closed to them."""

import os
import shutil
import stat
import sys
import threading
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.kernel import confine
from dspcourse.grading.launch import unsandboxed
from dspcourse.grading.launch.connection import Connection


def is_possible() -> bool:
    return sys.platform == "linux" and os.getuid() == 0


def close(folder: Path) -> None:
    """Take from other users all that is in ``folder``, except Python and this package."""
    needed = {Path(p).resolve() for p in (sys.prefix, sys.base_prefix, files.PACKAGE.parent)}

    def restrict(path: Path) -> None:
        if path in needed or path.is_symlink():
            return
        leads_on = any(kept.is_relative_to(path) for kept in needed)
        path.chmod(path.stat().st_mode & 0o700 | (0o011 if leads_on else 0))
        for entry in path.iterdir() if leads_on else ():
            restrict(entry)

    restrict(folder.resolve())


def _is_reachable(path: Path) -> bool:
    return all(folder.stat().st_mode & stat.S_IXOTH for folder in path.resolve().parents)


def launch(support: dict[str, bytes], cancelled: threading.Event) -> Connection:
    """Start a kernel that has no rights beyond its own temporary folder."""
    scratch = unsandboxed.scratch_folder(support, "/tmp")
    settings = scratch / "matplotlib"
    settings.mkdir()
    for fonts in Path.home().glob(".cache/matplotlib/fontlist-*.json"):  # slow to build again
        shutil.copy(fonts, settings)
    for path in (scratch, *scratch.rglob("*")):
        os.chown(path, confine.NOBODY, confine.NOBODY)

    # Python may be installed below root's home. An open descriptor leads into such a folder,
    # and opens nothing else.
    paths, opened = [], []
    for entry in filter(os.path.isdir, sys.path):
        if not _is_reachable(Path(entry)):
            opened.append(os.open(entry, os.O_RDONLY))
            entry = f"/proc/self/fd/{opened[-1]}"
        paths.append(entry)
    variables = {"PYTHONPATH": os.pathsep.join(paths), "MPLCONFIGDIR": str(settings)}
    try:
        return unsandboxed.spawn("unprivileged", scratch, cancelled, None, variables, opened)
    finally:
        for descriptor in opened:
            os.close(descriptor)
