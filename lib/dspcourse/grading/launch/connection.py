"""The grader's end of one kernel: send a cell, and wait for the reply within the limits."""

import contextlib
import json
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from dspcourse.grading import limits

_LONGEST_REPLY = 4 * limits.MB
_POLL_SECONDS = 0.1
_WALL_TIME_FACTOR = 8  # on a busy machine, a cell gets at most this many times its limit


@dataclass
class Reply:
    """The result of one cell. A student's code can forge these, so they hold only plain data."""

    stopped: str = ""  # why the cell did not finish; the kernel must then be replaced
    statement: int | None = None  # the index of the last statement that started
    timed_out: bool = False  # what stopped it was the time limit
    error: str = ""
    missing: str = ""  # the module or file whose absence caused a test's error
    value: bool | float | None = None
    outputs: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)


class Cancelled(Exception):
    """The run was interrupted."""


@dataclass
class Connection:
    """A running kernel."""

    pid: int
    requests: IO[bytes]
    replies: IO[bytes]
    memory: Callable[[], int]  # bytes in use by the kernel and all that it started
    kill: Callable[[], None]  # ends them all
    cancelled: threading.Event
    most_memory: int | None = None  # bytes, if not `limits.MEMORY`
    _reader: threading.Thread | None = None
    _queued: float = 0.0

    def run(self, request: dict[str, Any], seconds: float) -> Reply:
        """Run one cell for at most ``seconds``, not counting waits for a free processor."""
        reply = Reply(stopped="crashed the kernel")
        self._reader = threading.Thread(target=self._exchange, args=(request, reply), daemon=True)
        began, fair_start = time.monotonic(), self.clock()
        self._reader.start()
        while True:
            self._reader.join(_POLL_SECONDS)
            if self.cancelled.is_set():
                raise Cancelled
            if not self._reader.is_alive():
                return reply
            stretched = time.monotonic() - began > _WALL_TIME_FACTOR * seconds
            if stretched or self.clock() - fair_start > seconds:
                why = f"was stopped at the time limit of {seconds:g} s"
                return Reply(why, reply.statement, timed_out=True)
            if self.memory() > (self.most_memory or limits.MEMORY):
                return Reply("was stopped at the memory limit", reply.statement)

    def clock(self) -> float:
        """Elapsed seconds, less the time that the kernel has waited for a processor."""
        with contextlib.suppress(OSError, ValueError, IndexError):
            self._queued = int(Path(f"/proc/{self.pid}/schedstat").read_text().split()[1]) / 1e9
        return time.monotonic() - self._queued

    def _exchange(self, request: dict[str, Any], reply: Reply) -> None:
        token = secrets.token_hex(16)
        # Anything but a well-formed answer to this request counts as a crash.
        with contextlib.suppress(Exception):
            self.requests.write(json.dumps({**request, "token": token}).encode() + b"\n")
            self.requests.flush()
            while (message := json.loads(self.replies.readline(_LONGEST_REPLY)))["token"] == token:
                if "done" in message:
                    _fill(reply, message["done"])
                    return
                reply.statement = int(message["statement"])

    def close(self) -> None:
        self.kill()
        with contextlib.suppress(OSError):
            self.requests.close()
        if self._reader is not None:
            self._reader.join(5)
        if self._reader is None or not self._reader.is_alive():
            self.replies.close()


def _text(value: object, most: int) -> str:
    return str(value)[:most].encode("utf-8", "replace").decode()


def _fill(reply: Reply, done: dict[str, Any]) -> None:
    value = done["value"]
    reply.value = value if value is None or isinstance(value, bool) else float(value)
    reply.error = _text(done["error"], 2000)
    reply.missing = _text(done["missing"], 200)
    reply.outputs = [(str(kind), _text(text, _LONGEST_REPLY)) for kind, text in done["outputs"]]
    reply.notes = [_text(note, 200) for note in done["notes"][:5]]
    reply.findings = [_text(finding, 200) for finding in done["findings"][:5]]
    reply.stopped = f"was stopped at the {_text(done['limit'], 20)} limit" if done["limit"] else ""
