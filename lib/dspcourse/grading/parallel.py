"""Keep every processor busy with a kernel."""

import os
import sys
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def in_parallel(
    work: Callable[[T], R],
    items: Iterable[T],
    jobs: int | None,
    cancelled: threading.Event,
) -> Generator[tuple[T, R], None, None]:
    """Yield results as they finish. Few are queued at once, so memory use is bounded."""
    processors = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    jobs = jobs or min(processors or 1, 8)
    remaining = iter(items)
    running: dict[Future[R], T] = {}
    with ThreadPoolExecutor(jobs) as pool:
        try:
            while True:
                for item in islice(remaining, 2 * jobs - len(running)):
                    running[pool.submit(work, item)] = item
                if not running:
                    return
                for future in wait(running, 1, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        finally:
            cancelled.set()
            pool.shutdown(cancel_futures=True)
