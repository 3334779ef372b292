"""Detect an answer that calls a ready-made routine to do its task."""

import sys
from collections.abc import Callable, Collection
from types import FrameType
from typing import Any

from dspcourse.checks.verdict import LIBRARIES, CheckFailed, package_of, that

READY_MADE = (
    "dspcourse.",
    "scipy.signal.",
    "scipy.fft.",
    "scipy.fftpack.",
    "scipy.interpolate.",
    "scipy.ndimage.",
)
ALWAYS_ALLOWED = (
    "dspcourse.signals.sequence.",
    "dspcourse.signals.playback.",
    "dspcourse.plot.",
    "dspcourse.explore.",
    "dspcourse.checks.",
    "dspcourse.grading.",  # print() and input() call it in the grader's kernel
)


def own(
    function: Callable[..., Any], *, forbid: Collection[str] = (), allow: Collection[str] = ()
) -> Callable[..., Any]:
    """Return `function`, watched: a call fails if it reaches a ready-made routine.

    The calls are seen as they happen, so an alias or a helper makes no difference. Ready-made
    are this library, except `Signal`, and SciPy's signal, fft, interpolate and ndimage.
    Plotting and playing a result are allowed.

    Parameters
    ----------
    forbid : list of str
        More routines or packages, such as "numpy.convolve" or "numpy.fft". Only those written
        in Python can be seen, which leaves out NumPy's element-wise functions.
        "matplotlib" forbids its spectral estimates, such as ``plt.psd``, and not its plots.
    allow : list of str
        Functions or classes that this task may use, by bare name, such as "window".

    Examples
    --------
    >>> import numpy as np
    >>> own(lambda x: np.convolve(x, x), forbid=["numpy.convolve"])([1, 2])
    Traceback (most recent call last):
    dspcourse.checks.verdict.CheckFailed: your code calls numpy's `convolve`, ...
    """
    that(callable(function), f"the answer should be a function, not {type(function).__name__}")
    forbid = ["matplotlib.mlab" if name == "matplotlib" else name for name in forbid]

    def watched(*args: Any, **kwargs: Any) -> Any:
        used: list[str] = []

        def watch(frame: FrameType, event: str, _arg: object) -> None:
            if event != "call" or package_of(frame) not in LIBRARIES:
                return
            if _is_ready_made(frame, forbid, allow) and _called_by_answer(frame):
                used.append(f"{package_of(frame)}'s `{frame.f_code.co_qualname}`")

        previous = sys.getprofile()
        sys.setprofile(watch)
        try:
            result = function(*args, **kwargs)
        finally:
            sys.setprofile(previous)
        if used:
            raise CheckFailed(
                f"your code calls {used[0]}, which is ready-made. This exercise is about "
                "writing the algorithm yourself, so that earns no points. "
                "Remove the call, even if it only checks your result."
            )
        return result

    return watched


def _is_ready_made(frame: FrameType, forbid: Collection[str], allow: Collection[str]) -> bool:
    module, name = f"{frame.f_globals['__name__']}.", frame.f_code.co_qualname
    if module.startswith(ALWAYS_ALLOWED) or module == "dspcourse.":
        return False
    if name.endswith(("<module>", "_dispatcher")) or set(name.split(".")) & set(allow):
        return False
    return (
        module.startswith(READY_MADE)
        or module.startswith(tuple(f"{package}." for package in forbid))
        or any(r.startswith(f"{package_of(frame)}.") and r.endswith(f".{name}") for r in forbid)
    )


def _called_by_answer(frame: FrameType) -> bool:
    """Whether the answer made this call itself, and not an import or an allowed routine."""
    caller, wrappers = frame.f_back, ["numpy", "scipy._lib"]
    if frame.f_globals["__name__"] == "matplotlib.mlab":  # plt.psd reaches it through Axes.psd
        wrappers.append("matplotlib")
    while caller is not None and caller.f_globals.get("__name__") != __name__:
        is_wrapper = str(caller.f_globals.get("__name__")).startswith(tuple(wrappers))
        if package_of(caller) in LIBRARIES and not is_wrapper:
            return False
        caller = caller.f_back
    return True
