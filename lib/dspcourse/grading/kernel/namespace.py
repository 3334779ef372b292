"""Keep the instructor's variables and the student's apart, inside one kernel.

In a notebook they share one namespace. A hidden test's ``for f in ...`` would then destroy a
student's helper ``f``, and a student's ``max = 3`` would break a test: right work would lose
points for a name that the student could not know to avoid.
"""

import builtins
import contextlib
from collections.abc import Collection, Iterator
from typing import Any

_ABSENT = object()


class Namespace(dict[str, Any]):
    """The globals of the instructor's cells. A name that they did not bind is the student's.

    What they bind is handed on to the student, as in a notebook, unless a test would thereby
    overwrite something of the student's that no test has asked for.
    """

    def __init__(self, students: dict[str, Any]) -> None:
        super().__init__(__name__="__main__", __builtins__=builtins)
        self.students = students
        self._role = "own"
        self._answers: Collection[str] = ()
        self._private: set[str] = set()  # bound by the student
        self._asked: set[str] = set()  # bound by the student, and read by the instructor's code
        self._temporary: set[str] = set()  # bound by a test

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
        if self._role == "test":
            self._temporary.add(name)
        else:
            self._temporary.discard(name)
            self._private.discard(name)
        if name not in self._private:
            self.students[name] = value

    def __delitem__(self, name: str) -> None:
        if self.pop(name, _ABSENT) is _ABSENT:
            del self.students[name]
        elif name not in self._private:
            self.students.pop(name, None)

    @contextlib.contextmanager
    def cell(self, role: str, answers: Collection[str]) -> Iterator[None]:
        """Around any cell. ``answers`` are the names that the instructor's solutions define."""
        self._role, self._answers = role, answers
        before = dict(self.students)
        yield
        for name, value in list(self.students.items()):
            if role == "own" and value is not before.get(name, _ABSENT):
                self._private.add(name)
                if name in answers or name in self._temporary:
                    self.pop(name, None)
