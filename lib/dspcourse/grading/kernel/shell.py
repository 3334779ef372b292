"""The process in which a student's code runs: an IPython shell that answers in lines of JSON.

It has no sockets, no history and no copy of the notebook. Cells arrive one at a time, and the
grader scores them, keeps the time, and kills this process when it must.
"""

import builtins
import contextlib
import dis
import errno
import getpass
import importlib
import io
import json
import linecache
import math
import numbers
import os
import queue
import re
import signal
import sys
import threading
import traceback
import warnings
from base64 import b64encode
from collections.abc import Callable, Collection, Iterator
from types import CodeType
from typing import Any, BinaryIO, NoReturn

import numpy as np
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from dspcourse.grading import limits
from dspcourse.grading.kernel import confine
from dspcourse.grading.kernel.namespace import Namespace
from dspcourse.grading.kernel.tampering import Guard

_INSTALLERS = ("pip", "conda", "mamba", "micromamba", "uv")
_INSTALLS = re.compile(r"\b(pip[\d.]*|conda|mamba|apt|apt-get)\b.*\b(install|uninstall|update)\b")
_CHECKS = re.compile(r"\b(dspcourse +check|nbgrader +validate)\b")  # it would run this cell again
_MOST_INPUTS = 100


class _Cell:
    """The cell that is running, and what it has produced."""

    def __init__(self, request: dict[str, Any], send: Callable[..., None]) -> None:
        self.request, self.send = request, send
        self.outputs: list[list[str]] = []  # pairs of a kind and its content
        self.remaining = {"text": limits.CELL_TEXT, "png": limits.CELL_PICTURES}
        self.error: BaseException | None = None  # the first error of the cell
        self.latest: BaseException | None = None
        self.notes: set[str] = set()
        self.file = ""  # the name that its code has in tracebacks
        self.statement = -1
        self.depth = self.inputs = 0
        # Set after a failure that the grader's environment may have caused.
        self.ignores_errors = bool(request.get("skip"))

    def add(self, kind: str, content: str) -> None:
        budget = "png" if kind == "png" else "text"
        remaining = self.remaining[budget]
        if remaining < 0 or not content:
            return
        self.remaining[budget] -= len(content)
        if len(content) > remaining:
            kept = "" if kind == "png" else content[:remaining]
            kind, content = "stdout", kept + "\n[the rest of this output was cut]\n"
        if kind in ("stdout", "stderr") and self.outputs and self.outputs[-1][0] == kind:
            self.outputs[-1][1] += content
        else:
            self.outputs.append([kind, content])

    def show(self, data: dict[str, Any]) -> None:
        if picture := data.get("image/png"):
            self.add("png", picture if isinstance(picture, str) else b64encode(picture).decode())
        else:
            self.add("text", str(data.get("text/plain", "")))


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, shell: "Shell", kind: str) -> None:
        self.shell, self.kind = shell, kind

    def write(self, text: str) -> int:
        self.shell.cell.add(self.kind, text)
        return len(text)

    def fileno(self) -> int:
        return 1 if self.kind == "stdout" else 2


class _Publisher(DisplayPublisher):
    def publish(self, data: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        self.shell.cell.show(data)


class _Hook(DisplayHook):
    shell: Any

    def write_output_prompt(self) -> None:
        """There are no prompts."""

    def write_format_data(self, format_dict: dict[str, Any], md_dict: Any = None) -> None:
        self.shell.cell.show(format_dict)


class Shell(InteractiveShell):
    """IPython, with input(), installers and interactive figures replaced by stubs."""

    cell: _Cell
    display_formatter: Any

    def prepare(self) -> None:
        self.cell = _Cell({}, lambda **_: None)
        self.own_files: set[str] = set()
        self.instructors = Namespace(self.user_ns)
        self.unbound: dict[str, str] = {}  # undefined names, and what was missing to define them
        for name in _INSTALLERS:
            self.register_magic_function(self._no_install, "line", name)
        self.register_magic_function(lambda line: None, "line", "matplotlib")
        builtins.input = getpass.getpass = self._no_input  # type: ignore[assignment]

    def init_virtualenv(self) -> None:
        """Keep the grader's environment, whatever VIRTUAL_ENV says."""

    def enable_gui(self, gui: Any = None) -> None:
        """Figures are always inline."""

    def ask_exit(self) -> None:
        """``exit()`` does not end the grading."""

    def _no_install(self, line: str) -> None:
        self.cell.notes.add("skipped an installation")

    def _no_input(self, *args: Any, **kwargs: Any) -> str:
        self.cell.notes.add("gave input() an empty line")
        self.cell.ignores_errors = True
        self.cell.inputs += 1
        if self.cell.inputs > _MOST_INPUTS:
            raise EOFError("nobody is there to type")
        return ""

    def system(self, cmd: str) -> None:
        if _INSTALLS.search(cmd):
            self._no_install(cmd)
        elif not _CHECKS.search(cmd):
            self.system_piped(cmd)

    def showtraceback(self, exc_tuple: Any = None, *args: Any, **kwargs: Any) -> None:
        error = self.cell.latest = (exc_tuple or sys.exc_info())[1]
        if self.cell.error is None or _limit_met(error):
            self.cell.error = error

    def showsyntaxerror(self, *args: Any, **kwargs: Any) -> None:
        self.showtraceback()

    def showindentationerror(self) -> None:
        self.showtraceback()

    async def run_code(self, code_obj: CodeType, result: Any = None, **kwargs: Any) -> bool:
        """Run one top-level statement of the cell; True stops the cell."""
        cell = self.cell
        if cell.depth:  # a magic is running a cell of its own
            return await super().run_code(code_obj, result, **kwargs)
        cell.statement += 1
        if cell.statement in cell.request["skip"] or cell.statement >= cell.request["until"]:
            return False
        if cell.statement == cell.request.get("hidden_from"):
            self.instructors.start_hidden()
        cell.file = code_obj.co_filename
        if cell.request["role"] == "own":
            self.own_files.add(cell.file)
        cell.send(statement=cell.statement)
        cell.depth += 1
        inputs = cell.inputs
        if cell.request["role"] == "own":
            failed = await super().run_code(code_obj, result, **kwargs)
        else:
            failed = await self._run_instructors(code_obj)
        cell.depth -= 1
        if not failed or cell.request["role"] == "test" or _limit_met(cell.error):
            return failed
        if _is_environmental(cell.latest) or _is_unknown_magic(cell.latest):
            cell.notes.add(f"ran on after {_summary(cell.latest)[:100]}")
            cell.ignores_errors = True
        missing = "input() has nobody to ask" if cell.inputs > inputs else self.missing(cell.latest)
        if missing:
            self.unbound |= dict.fromkeys(_stored(code_obj), missing)
            cell.ignores_errors = True
        return not cell.ignores_errors

    async def _run_instructors(self, code: CodeType) -> bool:
        try:
            if (awaitable := eval(code, self.instructors)) is not None:
                await awaitable
        except BaseException:
            self.showtraceback()
            return True
        return False

    def missing(self, error: BaseException | None) -> str:
        """The missing module or file that led to ``error``, if any."""
        for cause in _chain(error):
            if _is_environmental(cause) and not _limit_met(cause) and _line(cause, self.own_files):
                return _summary(cause)[:150]
            if isinstance(cause, NameError | NotImplementedError) and self.unbound:
                return self.unbound.get(getattr(cause, "name", ""), self.unbound.get("*", ""))
        return ""


def _stored(code: CodeType) -> set[str]:
    """The names that a statement would have bound; * if it imports or runs unknown code."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname == "STORE_NAME"}
    is_magic = "run_line_magic" in code.co_names and {"run", "load"} & set(code.co_consts)
    binds_any = ("*",) in code.co_consts or "exec" in code.co_names or is_magic
    return names | ({"*"} if binds_any else set())


def _is_environmental(error: BaseException | None) -> bool:
    """Whether the error may come from a module, file or network that only the student has."""
    return any(
        isinstance(cause, ImportError | OSError) or type(cause).__name__ == "LibsndfileError"
        for cause in (error, error and error.__cause__)
    )


def _is_unknown_magic(error: BaseException | None) -> bool:
    return type(error).__name__ == "UsageError"


def _chain(error: BaseException | None) -> list[BaseException]:
    """An exception and those that led to it."""
    chain: list[BaseException] = []
    while error is not None and len(chain) < 10:
        chain.append(error)
        error = error.__cause__ or error.__context__
    return chain


def _limit_met(error: BaseException | None) -> str:
    for cause in _chain(error):
        number = cause.errno if isinstance(cause, OSError) else None
        if isinstance(cause, MemoryError) or number == errno.ENOMEM:
            return "memory"
        if number in (errno.ENOSPC, errno.EFBIG):
            return "disk"
        if number == errno.EMFILE:
            return "open-file"
        if number == errno.EAGAIN or cause.args[:1] == ("can't start new thread",):
            return "process"
    return ""


def _summary(error: BaseException | None) -> str:
    name = type(error).__name__
    try:
        text = str(error)[:1500]
    except Exception:
        text = ""
    if name == "CheckFailed":
        return text
    if isinstance(error, NotImplementedError) and not text:
        return "not answered yet (NotImplementedError)"
    return f"{name}: {text}" if text else name


def _line(error: BaseException, files: Collection[str]) -> str:
    """The last line of those cells that the error passed through."""
    frames = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    frames = [(file, line) for file, line in frames if file in files]
    return linecache.getline(*frames[-1]).strip()[:200] if frames else ""


def _explain(error: BaseException, shell: Shell) -> str:
    """The error and the line that raised it, unless that line is a hidden test's."""
    summary = _summary(error) or type(error).__name__
    if isinstance(error, NotImplementedError) or type(error).__name__ == "CheckFailed":
        return summary
    if line := _line(error, shell.own_files):
        return f"{summary}\nin your line: {line}"
    if shell.cell.request["role"] != "test":
        return summary
    line = _line(error, [shell.cell.file])
    is_visible = line and line in shell.cell.request["visible"]
    return f"{summary}\nin the test: {line}" if is_visible else f"{summary}\nin a hidden test"


def _plain_value(value: Any) -> bool | float | None:
    """What a test's last expression says about the score, if anything."""
    if isinstance(value, list | tuple) and all(isinstance(v, bool | np.bool_) for v in value):
        return all(value)
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype == bool:
            return bool(value.all())
        value = value.item() if value.size == 1 else None
    if isinstance(value, bool):
        return value
    if not isinstance(value, numbers.Number):
        return None
    number = complex(value)  # type: ignore[call-overload]
    return math.nan if number.imag else float(number.real)


def make_shell() -> Shell:
    """A new shell, with the libraries that every test needs already imported."""
    config = Config()
    config.HistoryManager.enabled = False
    shell = Shell.instance(
        config=config, displayhook_class=_Hook, display_pub_class=_Publisher, cache_size=0
    )
    shell.prepare()
    for name in ("numpy.fft", "numpy.random", "numpy.testing"):
        importlib.import_module(name)
    return shell


@contextlib.contextmanager
def _settings_restored() -> Iterator[None]:
    """Undo changes to error handling and printing, so that one answer cannot affect the next."""
    with np.errstate(**np.geterr()), np.printoptions(), warnings.catch_warnings():
        yield


def _execute(shell: Shell, guard: Guard, cell: _Cell, folder: str) -> dict[str, Any]:
    request, role = cell.request, cell.request["role"]
    shell.cell = cell
    sys.stdout, sys.stderr = _Stream(shell, "stdout"), _Stream(shell, "stderr")
    shell.display_formatter.active_types = ["text/plain", "image/png"][: 1 + request["pictures"]]
    if role != "own":
        with contextlib.suppress(OSError):
            os.chdir(folder)
        guard.inspect_names(request["needs"])
        shell.ast_transformers = []
        shell.ast_node_interactivity = "last_expr"  # that expression may be the test's score
    if request.get("reset"):
        shell.instructors.reset()
    settings = _settings_restored() if role == "test" else contextlib.nullcontext()
    with shell.instructors.cell(role, request.get("answers", ())), settings:
        result = shell.run_cell(request["source"])
    guard.inspect()
    guard.watch_new_modules()

    error = cell.error or result.error_before_exec or result.error_in_exec
    findings, guard.findings = guard.findings, set()
    silenced = request["source"].rstrip().endswith(";")
    return {
        "error": "" if error is None else _explain(error, shell),
        "value": None if silenced or role != "test" else _plain_value(result.result),
        "missing": shell.missing(error) if role == "test" else "",
        "limit": _limit_met(error),
        "outputs": cell.outputs,
        "notes": sorted(cell.notes),
        "findings": sorted(findings),
    }


def _listen(source: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    with contextlib.suppress(OSError):
        for line in source:
            requests.put(line)
    # The grader has exited, and a cell may be in an endless loop.
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def serve(shell: Shell) -> NoReturn:
    """Answer requests from standard input on standard output, after redirecting both for cells."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(source, requests), daemon=True).start()
    np.random.seed()  # noqa: NPY002 - or all forked kernels would draw the same numbers
    pid, folder, guard = os.getpid(), os.getcwd(), Guard(shell.instructors, shell)
    sys.path.insert(0, folder)
    encode, decode = json.JSONEncoder().encode, json.JSONDecoder().decode

    while True:
        request = decode(requests.get().decode())

        def send(token: str = request["token"], **message: Any) -> None:
            if os.getpid() != pid:  # a cell forked, and this is the child
                os._exit(0)
            sink.write(encode({"token": token, **message}).encode() + b"\n")
            sink.flush()

        send(done=_execute(shell, guard, _Cell(request, send), folder))


def _move_home(home: str) -> None:
    """Make ``~`` a private folder, but keep Matplotlib's list of fonts, which is slow to build."""
    import matplotlib

    matplotlib.get_cachedir()  # it remembers the answer
    os.environ.update(HOME=home, USERPROFILE=home)


if __name__ == "__main__":
    # Run under the module's real name, so that the guard watches the code that is running.
    from dspcourse.grading.kernel import shell

    confine.enter(sandboxed="--sandboxed" in sys.argv)
    ready = shell.make_shell()
    if "--home" in sys.argv:
        _move_home(sys.argv[-1])
    shell.serve(ready)
