import pytest

from dspcourse.practice import catalogue


@pytest.fixture(autouse=True)
def _forget_own_kinds():
    catalogue.kinds()
    known = dict(catalogue._KINDS)
    yield
    catalogue._KINDS.clear()
    catalogue._KINDS.update(known)
