"""Detect code that tampers with the tests.

Code that shares a process with its tests can always defeat them, and these checks too. They
catch the direct ways, and leave the decision to the instructor.
"""

import ast
import builtins
import dis
import sys
from types import FunctionType, ModuleType
from typing import Any

from dspcourse.grading.kernel.namespace import Namespace
from dspcourse.grading.notebook import syntax

_INTROSPECTION = {
    *("_getframe", "currentframe", "f_back", "f_globals", "f_locals", "tb_frame", "linecache"),
    *("extract_stack", "format_stack", "getouterframes", "_current_frames"),
    *("settrace", "setprofile", "addaudithook", "get_objects", "get_referrers", "pythonapi"),
    *("ast_transformers", "input_transformers_post", "input_transformers_cleanup"),
    *("input_transformer_manager", "set_custom_exc", "inspect.stack", "dspcourse.grading"),
    "raw_cell",
}
_COMPARISONS = {"__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__"}
_MODULE_KEYS = set(vars(ModuleType("")))
_WATCHED = {
    *("builtins", "math", "cmath", "json", "contextlib", "__main__", "numpy", "numpy.fft"),
    *("numpy.linalg", "numpy.random", "numpy.testing", "scipy.fft", "scipy.signal"),
}


def suspicious(source: str) -> list[str]:
    """The constructs in a student's cell that suggest tampering."""
    found = set()
    for node in ast.walk(syntax.parse(source)):
        names = set()
        if isinstance(node, ast.Attribute):
            names = {node.attr, f"{getattr(node.value, 'id', '')}.{node.attr}"}
        elif isinstance(node, ast.Import | ast.ImportFrom):
            module = getattr(node, "module", None) or ""
            names = {module} | {n for a in node.names for n in (a.name, f"{module}.{a.name}")}
            names |= {".".join(name.split(".")[:2]) for name in names}
        elif isinstance(node, ast.FunctionDef) and node.name in _COMPARISONS:
            last = node.body[-1]
            returns = [n for n in ast.walk(node) if isinstance(n, ast.Return)]
            if returns == [last] and isinstance(returns[0].value, ast.Constant):
                found.add(f"defines a constant {node.name}")
        found |= {f"uses {name}" for name in names & _INTROSPECTION}
    return sorted(found)


class Guard:
    """Records the functions that tests rely on, and reports those that are replaced."""

    def __init__(self, namespace: Namespace, shell: Any) -> None:
        self.namespace = namespace
        self.findings: set[str] = set()
        self._watched: dict[str, tuple[Any, dict[str, Any], list[tuple[str, Any, Any]]]] = {}
        self._shell = shell
        self._shell_state = set(vars(shell))
        for cls in type(shell).__mro__[:-1]:
            self._watch(cls.__name__, cls)
        self.watch_new_modules()

    def watch_new_modules(self) -> None:
        students = self.namespace.students
        for name, module in list(sys.modules.items()):
            ours = name.partition(".")[0] == "dspcourse"
            if name in self._watched or not (ours or name in _WATCHED):
                continue
            if getattr(module, "__dict__", students) is students:
                continue
            self._watch(name, module)
            for value in list(vars(module).values()):
                if ours and isinstance(value, type) and value.__module__ == name:
                    self._watch(f"{name}.{value.__name__}", value)

    def _watch(self, name: str, owner: Any) -> None:
        members = {
            key: value
            for key, value in vars(owner).items()
            if (callable(value) or isinstance(value, ModuleType))
            and not (owner is builtins and (key.startswith("_") or key in ("input", "display")))
        }
        code = [(k, f, f.__code__) for k, f in members.items() if isinstance(f, FunctionType)]
        self._watched[name] = owner, members, code

    def inspect(self) -> None:
        """Add to `findings` each watched function or module that has been replaced."""
        for name, (owner, members, code) in self._watched.items():
            now = vars(owner)
            changed = []
            for key in [key for key, value in members.items() if now.get(key) is not value]:
                if _is_data(now.get(key)):  # `np.random.seed = 1` is a harmless mistake: undo it
                    setattr(owner, key, members[key])
                elif not _is_reloaded(now[key], members[key]):
                    changed.append(key)
            changed += [key for key, function, body in code if function.__code__ is not body]
            if name.startswith("dspcourse.checks"):  # a new `abs` there would hide Python's
                changed += (now.keys() & vars(builtins).keys()) - members.keys() - _MODULE_KEYS
            self.findings |= {f"replaces {name}.{key}" for key in changed}
            if isinstance(owner, ModuleType) and sys.modules.get(name) is not owner:
                self.findings.add(f"replaces the module {name}")
        for key in vars(self._shell).keys() - self._shell_state:
            if callable(getattr(type(self._shell), key, None)):
                self.findings.add(f"replaces the kernel's {key}")

    def inspect_names(self, needs: dict[str, list[str]]) -> None:
        """Before a test, which reads the names in ``needs`` and those attributes of each.

        The test gets the real ``check`` and ``max`` even if the student rebinds those names,
        but a fake version of one is still reported.
        """
        for name, attributes in needs.items():
            original = self.namespace.get(name, getattr(builtins, name, None))
            value = self.namespace.students.get(name, original)
            if value is not original and _is_fake(value, original, attributes):
                self.findings.add(f"replaces {name}")


def _is_data(value: Any) -> bool:
    return type(value) in (bool, int, float, complex, str, list, tuple, dict, type(None))


def _is_reloaded(value: Any, original: Any) -> bool:
    return (
        isinstance(value, FunctionType)
        and isinstance(original, FunctionType)
        and value.__code__ == original.__code__
        and value.__globals__ is original.__globals__
    )


def _is_fake(value: Any, original: Any, attributes: list[str]) -> bool:
    """Whether ``value`` imitates ``original``, and does not merely have the same name."""
    if isinstance(original, ModuleType):
        is_plain = type(value).__module__ in ("builtins", "numpy") and not callable(value)
        return not is_plain and any(hasattr(value, attribute) for attribute in attributes)
    if not (callable(original) and isinstance(value, FunctionType)):
        return False
    reads = ("LOAD_FAST", "LOAD_DEREF", "LOAD_CLOSURE")  # a real helper reads its arguments
    return not any(step.opname.startswith(reads) for step in dis.get_instructions(value))
