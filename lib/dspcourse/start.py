"""Give a student a copy of the course, and open it in JupyterLab."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from dspcourse.syllabus.outline import read_outline


def copy_course(source: Path, target: Path) -> list[Path]:
    """Copy the lessons and assignments that ``target`` lacks, and return the new files."""
    target.mkdir(parents=True, exist_ok=True)
    copied = []
    for path in sorted([*source.glob("course/**/*"), *source.glob("assignments/**/*")]):
        relative = path.relative_to(source)
        hidden = any(part.startswith((".", "__pycache__")) for part in relative.parts)
        copy = target / relative
        if hidden or not path.is_file() or os.path.lexists(copy):
            continue
        copy.parent.mkdir(parents=True, exist_ok=True)
        # Half a file would pass for the student's own work at the next start.
        draft = copy.with_name(f".{copy.name}.{os.getpid()}.tmp")
        shutil.copyfile(path, draft)
        draft.replace(copy)
        copied.append(copy)
    return copied


def trust(paths: list[Path]) -> None:
    """Sign the notebooks among ``paths``, so that JupyterLab plays their stored sound."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for path in paths:
        if path.suffix == ".ipynb":
            notary.sign(nbformat.read(path, as_version=4))
    notary.store.close()


def lab_command(folder: Path) -> list[str]:
    """The command that serves ``folder`` to this machine only, behind Jupyter's token."""
    command = [sys.executable, "-m", "jupyterlab", "--ServerApp.ip=localhost"]
    first = f"course/{read_outline().introduction.file}"
    command += [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{first}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    return command


def open_lab(folder: Path) -> int:
    """Become JupyterLab, so that Ctrl-C and a closed terminal reach it directly."""
    folder = folder.resolve()
    # `!pip` in a notebook should mean this environment, even if it was never activated.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    environment = {**os.environ, "PATH": path}
    sys.stdout.flush()
    os.chdir(folder)
    if os.name == "nt":  # there, exec would return to the prompt while the server runs
        return subprocess.call(lab_command(folder), env=environment)
    os.execve(sys.executable, lab_command(folder), environment)
