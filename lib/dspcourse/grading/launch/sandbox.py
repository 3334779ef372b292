"""A bubblewrap sandbox for one kernel: Python and the libraries, read-only, and nothing else."""

import contextlib
import importlib.util
import json
import os
import shutil
import signal
import site
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path

from dspcourse.grading import files, limits
from dspcourse.grading.kernel import confine
from dspcourse.grading.launch import unsandboxed

_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/nix/store"),
    *("/etc/alternatives", "/etc/fonts", "/etc/ld.so.cache", "/etc/localtime"),
)
_WRITABLE = (confine.HOME, "/tmp", "/dev/shm")
_APPARMOR = Path("/proc/sys/kernel/apparmor_restrict_unprivileged_userns")
_APPARMOR_SIGNS = ("Failed RTM_NEWADDR", "uid map: Permission denied")


class Unavailable(Exception):
    """bubblewrap is missing, or this machine does not let it work."""


def _remedy(error: str) -> str:
    """What to do if the cause of ``error`` is AppArmor."""
    try:
        is_cause = _APPARMOR.read_text().strip() == "1"
    except OSError:  # a container may hide the setting
        is_cause = any(sign in error for sign in _APPARMOR_SIGNS)
    return is_cause * (
        ". The usual cause is AppArmor, which denies it user namespaces on Ubuntu 24.04. Add a "
        "profile that grants `userns` to /usr/bin/bwrap (see docs/sandbox.md), or run "
        "`sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0`"
    )


def _needed() -> set[Path]:
    """The paths to mount. The package's parent is left out: in a checkout, it is the course."""
    paths = {*_SYSTEM, *site.getsitepackages(), sysconfig.get_path("stdlib"), sys.executable}
    for prefix in (sys.prefix, sys.base_prefix):
        paths |= {os.path.join(prefix, part) for part in ("bin", "lib", "lib64", "pyvenv.cfg")}
    for name in ("numpy", "scipy", "matplotlib", "IPython"):  # wherever they were installed
        if (spec := importlib.util.find_spec(name)) and spec.origin:
            paths.add(str(Path(spec.origin).parents[1]))
    found = {Path(path) for path in paths if os.path.exists(path)} | {files.PACKAGE}
    return found | {path.resolve() for path in found}


def command(support: Path, private: Iterable[Path]) -> list[str]:
    """The bubblewrap command, up to the program. It hides ``private`` even inside /usr."""
    program = shutil.which("bwrap")
    if program is None:
        raise Unavailable("bubblewrap is not installed")
    usage = subprocess.run([program, "--help"], capture_output=True, text=True).stdout
    size = ["--size", str(limits.DISK)] if "--size" in usage else []

    result = [program, "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
    result += [f"--unshare-{space}" for space in ("pid", "net", "ipc", "uts")]
    result += ["--hostname", "sandbox", "--proc", "/proc", "--dev", "/dev"]
    needed = _needed()
    result += ["--perms", "0755", "--dir", str(Path(confine.HOME).parent)]
    for writable in _WRITABLE:
        result += [*size, "--perms", "1777", "--tmpfs", writable]

    hidden = {path.resolve() for path in private if path.exists()} - needed
    shown: dict[Path, bool] = {}
    for path in sorted(needed | hidden):  # a folder sorts before what is in it
        is_seen = next((shown[up] for up in path.parents if up in shown), False)
        if path in needed and not is_seen:
            for folder in reversed(path.parents[:-1]):  # by default, only their owner may enter
                result += ["--perms", "0755", "--dir", str(folder)]
            result += ["--ro-bind", str(path), str(path)]
        elif path in hidden and is_seen:
            result += ["--tmpfs"] if path.is_dir() else ["--ro-bind", os.devnull]
            result.append(str(path))
        else:
            continue
        shown[path] = path in needed
    result += ["--ro-bind", str(support), confine.SUPPORT]
    for mount in [*(p for p, seen in shown.items() if not seen and p.is_dir()), "/dev", "/"]:
        result += ["--remount-ro", str(mount)]
    return [*result, "--chdir", "/"]


class Sandbox:
    """A running sandbox. When its first process dies, Linux ends all the others."""

    def __init__(self, bwrap: list[str], program: list[str]) -> None:
        reader, writer = os.pipe()
        with open(reader, "rb") as info:
            try:
                self._process = subprocess.Popen(
                    [*bwrap, "--info-fd", str(writer), "--", *program],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    pass_fds=[writer],
                    env=unsandboxed.environment(),
                    start_new_session=True,
                )
            finally:
                os.close(writer)
            report = info.read()
        assert self._process.stdin and self._process.stdout
        self.stdin, self.stdout = self._process.stdin, self._process.stdout
        self.pid: int = json.loads(report)["child-pid"] if report else 0
        if not self.pid:
            raise self.failure()

    def failure(self) -> Unavailable:
        """End a sandbox that did not start, and return the reason."""
        self._end()
        _, errors = self._process.communicate()
        lines = errors.decode(errors="replace").strip().splitlines() or ["it gave no reason"]
        return Unavailable(f"bubblewrap does not work here ({lines[-1]}){_remedy(lines[-1])}")

    def memory(self) -> int:
        """Bytes that the sandbox's processes and files take."""
        root, total = Path(f"/proc/{self.pid}/root"), 0
        processes = []
        with contextlib.suppress(OSError):
            processes = [path for path in (root / "proc").iterdir() if path.name.isdigit()]
        for process in processes:
            with contextlib.suppress(OSError, IndexError):
                rollup = (process / "smaps_rollup").read_text()
                total += 1024 * int(rollup.partition("\nPss:")[2].split()[0])
        for folder in _WRITABLE:
            with contextlib.suppress(OSError):
                total += shutil.disk_usage(f"{root}{folder}").used
        return total

    def _end(self) -> None:
        if self.pid and self._process.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
        self._process.wait()

    def kill(self) -> None:
        """End every process in the sandbox; its files go with them."""
        self._end()
        assert self._process.stderr
        self._process.stderr.close()
