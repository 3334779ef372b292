"""Choose how to start kernels: forked in a sandbox, spawned in one, or without one."""

import atexit
import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.launch import sandbox, unsandboxed
from dspcourse.grading.launch.connection import Connection

UNPROTECTED = (
    "Students' code runs with your rights: it can read the solutions and other students' work, "
    "change your files, the gradebook and the Python environment, use the network, and leave "
    "processes behind. Time, memory and output are limited; processes and disk space are not."
)


@dataclass(frozen=True)
class Launcher:
    """Starts a kernel that shares nothing with the last one."""

    launch: Callable[[], Connection]
    warning: str = ""  # why there is no sandbox, and what that means


@cache
def _fork_server() -> socket.socket:
    """One server lasts as long as this process, since no student's code or data reaches it."""
    ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    with theirs:
        server = subprocess.Popen(
            unsandboxed.python("forkserver"),
            stdin=theirs.fileno(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            cwd="/",
            env=unsandboxed.environment(),
            start_new_session=True,
        )
    for step in (ours.close, server.wait, server.kill):  # they run in reverse
        atexit.register(step)
    return ours


def _can_fork() -> bool:
    return sys.platform == "linux" and hasattr(os, "fork") and bool(shutil.which("bwrap"))


def start_early() -> None:
    """Let the fork server do its imports while this process does its own."""
    if _can_fork():
        _fork_server()


def _forked(bwrap: list[str], cancelled: threading.Event) -> Connection:
    # `cat` holds the sandbox open, and its echo shows that the mounts are ready.
    box = sandbox.Sandbox(bwrap, ["cat"])
    with contextlib.suppress(BrokenPipeError):
        os.write(box.stdin.fileno(), b"\n")
    if not box.stdout.readline():
        raise box.failure()

    def kill() -> None:
        box.kill()
        box.stdin.close()
        box.stdout.close()

    (their_in, our_out), (our_in, their_out) = os.pipe(), os.pipe()
    requests, replies = os.fdopen(our_out, "wb"), os.fdopen(our_in, "rb")
    kernel = Connection(0, requests, replies, box.memory, kill, cancelled)
    with contextlib.suppress(OSError):  # if the server is dead, no process id will come
        socket.send_fds(_fork_server(), [b"%d" % box.pid], [their_in, their_out])
    os.close(their_in)
    os.close(their_out)
    kernel.pid = int(replies.readline() or 0)
    return unsandboxed.started(kernel)


def _spawned(bwrap: list[str], cancelled: threading.Event) -> Connection:
    # Root needs these two to become another user.
    rights = ["--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID"] if os.getuid() == 0 else []
    program = [*unsandboxed.python("shell"), "--sandboxed"]
    box = sandbox.Sandbox([*bwrap, *rights, "--as-pid-1"], program)
    return unsandboxed.started(
        Connection(box.pid, box.stdin, box.stdout, box.memory, box.kill, cancelled)
    )


def _sandboxed(support: Path, private: list[Path], cancelled: threading.Event) -> Launcher:
    if sys.platform != "linux":
        raise sandbox.Unavailable("bubblewrap needs Linux")
    bwrap = sandbox.command(support, private)
    for way in [_forked, _spawned] if _can_fork() else [_spawned]:
        with contextlib.suppress(BadCall):
            way(bwrap, cancelled).close()
            return Launcher(partial(way, bwrap, cancelled))
    raise sandbox.Unavailable("this Python does not start under bubblewrap")


@contextlib.contextmanager
def choose(
    support: dict[str, bytes], private: list[Path], cancelled: threading.Event
) -> Iterator[Launcher]:
    """Kernels that find ``support`` in their folder and, given a sandbox, never see ``private``."""
    with tempfile.TemporaryDirectory(prefix="dspcourse-") as scratch:
        folder = Path(scratch) / "support"
        folder.mkdir()
        files.write_tree(folder, support)
        for path in (folder, *folder.rglob("*")):
            path.chmod(0o755)
        try:
            chosen = _sandboxed(folder, private, cancelled)
        except sandbox.Unavailable as reason:
            warning = f"No sandbox: {reason}. {UNPROTECTED}"
            chosen = Launcher(partial(unsandboxed.launch, support, cancelled), warning)
        yield chosen
