"""Kernels that stay inside another system's limits on elapsed time and on memory."""

import io
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dspcourse.grading.launch import unsandboxed
from dspcourse.grading.launch.connection import Connection, Reply

NO_TIME = "Not run: the notebook had used up its time."
_SHARE = 8  # a cell gets one part in this many of the time left, so that later tests still run
_LEAST_SECONDS = 5.0
# A large array must be refused at once: it could fill the machine between two measurements.
_CAP = "__import__('dspcourse.grading.kernel.confine', fromlist=['_']).limit_memory({})"


@dataclass(frozen=True)
class Budget:
    """What all the kernels of one submission may use."""

    start: Callable[[], Connection]
    deadline: float  # on time.monotonic()
    memory: int  # bytes

    def launch(self) -> Connection:
        """A new kernel, or after the deadline a stand-in that runs nothing."""
        if time.monotonic() < self.deadline:
            kernel = self.start()
            kernel.most_memory = self.memory
            unsandboxed.started(kernel, _CAP.format(self.memory))
        else:
            none = io.BytesIO()
            kernel = Connection(0, none, none, lambda: 0, lambda: None, threading.Event())
        return _Limited(**vars(kernel), deadline=self.deadline)


@dataclass(kw_only=True)
class _Limited(Connection):
    deadline: float

    def clock(self) -> float:
        return time.monotonic()

    def run(self, request: dict[str, Any], seconds: float) -> Reply:
        left = self.deadline - time.monotonic()
        if left <= 0:
            return Reply(error=NO_TIME)
        share = max(round(left / _SHARE), _LEAST_SECONDS)
        return super().run(request, min(seconds, share, round(left, 1)))
