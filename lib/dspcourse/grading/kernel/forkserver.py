"""A process that imports the libraries once, and forks a kernel into each new sandbox.

It receives only process ids, so a kernel inherits no test and no student's work.
"""

import contextlib
import gc
import importlib
import os
import signal
import socket
import sys
import tempfile
import traceback
from typing import NoReturn

from dspcourse.grading.kernel import confine
from dspcourse.grading.kernel.shell import Shell, make_shell, serve

_PRELOADED = ("scipy.signal", "scipy.linalg", "soundfile", "dspcourse.plot")


def _warm_up() -> Shell:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["IPYTHONDIR"] = folder
        shell = make_shell()
    for name in _PRELOADED:
        with contextlib.suppress(Exception):  # a cell that needs it will show the error
            importlib.import_module(name)
    from matplotlib import pyplot

    pyplot.close(pyplot.subplots()[0])  # loads the backend
    gc.freeze()  # or garbage collection would make each kernel copy the shared memory pages
    return shell


def _spawn(shell: Shell, sandbox: int, requests: int, replies: int) -> NoReturn:
    """Fork the kernel inside ``sandbox``, report its process id, and wait for it to exit."""
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.dup2(requests, 0)
        os.dup2(replies, 1)
        os.closerange(3, 4096)
        confine.join(sandbox)
        if (pid := os.fork()) == 0:
            os.setsid()  # a signal to its own group must not reach the server
            confine.enter(sandboxed=True)
            serve(shell)
        os.write(1, b"%d\n" % pid)
        os.closerange(0, 3)
        os.waitpid(pid, 0)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def main() -> None:
    """Serve the socket on standard input until the grader closes it."""
    shell = _warm_up()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    control = socket.socket(fileno=sys.stdin.fileno())
    while True:
        message, pipes, _, _ = socket.recv_fds(control, 32, 2)
        if not message:
            os._exit(0)
        if os.fork() == 0:
            _spawn(shell, int(message), *pipes)
        for descriptor in pipes:
            os.close(descriptor)


if __name__ == "__main__":
    # Under its real name: IPython replaces the module __main__ with the notebook's.
    from dspcourse.grading.kernel import forkserver

    forkserver.main()
