"""A public name is listed once, in its module's ``__all__``. The packages collect those lists.

Editors and mypy follow a package's star imports by themselves, but cannot read a computed
``__all__``, so each package hides its own from them behind ``TYPE_CHECKING``.
"""

from collections.abc import Collection, Mapping
from types import ModuleType


def public_names(package: Mapping[str, object], skip: Collection[str] = ()) -> list[str]:
    """Return the names that a package took from its modules' ``__all__``, given its globals."""
    modules = [m for name, m in package.items() if isinstance(m, ModuleType) and name not in skip]
    return sorted({name for m in modules for name in getattr(m, "__all__", ())})
