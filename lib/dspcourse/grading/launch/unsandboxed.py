"""Kernels without a sandbox: each is a new Python process in a new folder."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path

import psutil

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.launch.connection import Connection

_PASSED_ON = (
    *("HOME", "USERPROFILE", "APPDATA", "SYSTEMROOT", "COMSPEC", "XDG_CACHE_HOME", "MPLCONFIGDIR"),
    *("PYTHONHOME", "PYTHONUSERBASE", "PYTHONNOUSERSITE", "LD_LIBRARY_PATH"),
)
_START_SECONDS = 60


def python(module: str) -> list[str]:
    """The command that runs a module of `kernel`, with nothing imported from the cwd."""
    return [sys.executable, "-P", "-m", f"dspcourse.grading.kernel.{module}"]


def environment() -> dict[str, str]:
    """A kernel's environment variables. The instructor's may hold secrets, so few are kept."""
    paths = [os.path.abspath(p) for p in os.environ.get("PYTHONPATH", "").split(os.pathsep) if p]
    return {
        **{name: os.environ[name] for name in _PASSED_ON if name in os.environ},
        **dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
        "PYTHONPATH": os.pathsep.join(paths),
        "PYTHONUTF8": "1",
        "PYTHONBREAKPOINT": "0",
        "MALLOC_ARENA_MAX": "1",  # each arena would take 64 MB of the memory limit
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "NBGRADER_EXECUTION": "autograde",
        "PIP_NO_INDEX": "1",
    }


def started(kernel: Connection, source: str = "") -> Connection:
    """Wait until ``kernel`` answers, so that its start-up is not counted as a cell's time.

    ``source`` is one statement for it to run meanwhile.
    """
    request = {"source": source, "role": "own", "skip": [], "until": 1, "pictures": False}
    try:
        if kernel.run(request, _START_SECONDS).stopped:
            raise BadCall(f"a kernel did not start; try `{' '.join(python('shell'))}` to see why")
    except BaseException:
        kernel.close()
        raise
    return kernel


def launch(
    support: dict[str, bytes], cancelled: threading.Event, folder: Path | None = None
) -> Connection:
    """Start a kernel in ``folder``, or else in a temporary one that holds ``support``."""
    return spawn("shell", scratch_folder(support), cancelled, folder, {})


def scratch_folder(support: dict[str, bytes], parent: str | None = None) -> Path:
    """A temporary folder for one kernel, with ``support`` in its subfolder ``home``."""
    scratch = Path(tempfile.mkdtemp(prefix="dspcourse-", dir=parent))
    (scratch / "home").mkdir()
    files.write_tree(scratch / "home", support)
    return scratch


def spawn(
    module: str,
    scratch: Path,
    cancelled: threading.Event,
    folder: Path | None,
    variables: dict[str, str],
    descriptors: Sequence[int] = (),
) -> Connection:
    """Start ``module`` as a kernel. Closing it deletes ``scratch``."""
    home = scratch / "home"
    private = dict.fromkeys(("TMPDIR", "TEMP", "IPYTHONDIR"), str(scratch))
    process = subprocess.Popen(
        [*python(module), "--home", str(home)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=folder or home,
        env=environment() | private | variables,
        pass_fds=descriptors,
        start_new_session=True,
    )
    assert process.stdin and process.stdout

    def processes() -> list[psutil.Process]:
        with contextlib.suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            return [parent, *parent.children(recursive=True)]
        return []

    def memory() -> int:
        total = 0
        for member in processes():
            with contextlib.suppress(psutil.Error):
                total += member.memory_info().rss
        return total

    def kill() -> None:
        for member in processes():
            with contextlib.suppress(psutil.Error):
                member.kill()
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        shutil.rmtree(scratch, ignore_errors=True)

    return started(Connection(process.pid, process.stdin, process.stdout, memory, kill, cancelled))
