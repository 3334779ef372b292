"""Keep the instructor's variables and the student's apart, inside one kernel.

In a notebook they share one namespace. A hidden test's ``for f in ...`` would then destroy a
student's helper ``f``, and a student's ``max = 3`` would break a test: right work would lose
points for a name that the student could not know to avoid.
"""

import builtins
import contextlib
import copy
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

_ABSENT = object()


class Namespace(dict[str, Any]):
    """The globals of the instructor's cells. A name that they did not bind is the student's.

    What they bind is copied to the student, as in a notebook, with two exceptions. A test does
    not overwrite a student's variable that no test has read. And what a hidden test binds is
    removed again after it, so that later cells see what they see when the student runs them.
    """

    def __init__(self, students: dict[str, Any]) -> None:
        super().__init__(__name__="__main__", __builtins__=builtins)
        self.students = students
        self._role = "own"
        self._answers: Collection[str] = ()
        self._given = dict(self)  # bound by the given cells
        self._private: set[str] = set()  # bound by the student
        self._asked: set[str] = set()  # bound by the student, and read by the instructor's code
        self._before_hidden: dict[str, Any] | None = None  # the values that a hidden test replaced

    def __missing__(self, name: str) -> Any:
        if name not in self._answers and name in vars(builtins):
            return vars(builtins)[name]
        value = self.students[name]
        self._asked.add(name)
        return value

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or name in self.students

    def __setitem__(self, name: str, value: Any) -> None:
        if name in self._asked:  # a test may swap an answer for a mock
            self.students[name] = value
            return
        super().__setitem__(name, value)
        if self._role != "test":
            self._given[name] = value
            self._private.discard(name)
        if name not in self._private:
            if self._before_hidden is not None and name not in self._given:
                self._before_hidden.setdefault(name, self.students.get(name, _ABSENT))
            self.students[name] = value

    def __delitem__(self, name: str) -> None:
        self._given.pop(name, None)
        if self.pop(name, _ABSENT) is _ABSENT:
            del self.students[name]
        elif name not in self._private:
            self.students.pop(name, None)

    def start_hidden(self) -> None:
        """The rest of this cell is a hidden test."""
        self._before_hidden = {}

    def _end_hidden(self) -> None:
        for name, value in (self._before_hidden or {}).items():
            self.students[name] = value
            if value is _ABSENT:
                del self.students[name]
        self._before_hidden = None

    def reset(self) -> None:
        """Forget the tests' variables, and give built-in and given names their first meaning."""
        for name in vars(builtins).keys() & self.students.keys():
            if not name.startswith("_"):
                del self.students[name]
        self.clear()
        self.update(self._given)
        self._private.clear()
        self._asked.clear()
        for name, value in self._given.items():
            # With a copy, the student's `x -= 1` cannot change a test's data.
            is_mutable = isinstance(value, np.ndarray | list | dict)
            self.students[name] = copy.copy(value) if is_mutable else value

    @contextlib.contextmanager
    def cell(self, role: str, answers: Collection[str]) -> Iterator[None]:
        """Around any cell. ``answers`` are the names that the instructor's solutions define."""
        self._role, self._answers = role, answers
        before = dict(self.students)
        yield
        self._end_hidden()
        for name, value in list(self.students.items()):
            if role == "own" and value is not before.get(name, _ABSENT):
                self._private.add(name)
                if name in answers:
                    self.pop(name, None)
