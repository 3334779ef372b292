"""Open a student's folder in JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from dspcourse.publishing.student.state import HIDDEN
from dspcourse.syllabus.outline import read_outline


def lab_command(folder: Path) -> list[str]:
    """The command that serves ``folder`` to this machine only, behind Jupyter's token."""
    command = [sys.executable, "-m", "jupyterlab", "--ServerApp.ip=localhost"]
    # JupyterLab keeps the open tabs in a workspace. Its default one is shared by all folders.
    workspaces = folder / HIDDEN / "workspaces"
    command += [f"--ServerApp.root_dir={folder}", f"--LabApp.workspaces_dir={workspaces}"]
    if not any(workspaces.glob("default-*")):
        command.append(f"--LabApp.default_url=/lab/tree/course/{read_outline().introduction.file}")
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
