"""What every test shares: no windows, repeatable properties, and no figure left open."""

import os
import sys
import tempfile
import uuid

import matplotlib
import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")

matplotlib.use("agg")


def pytest_configure(config):
    """Give nbval's kernels sockets in files. Two that start at once can pick the same TCP port."""
    if os.name == "posix" and (config.getoption("nbval") or config.getoption("nbval_lax")):
        from nbval import kernel

        folder, manager = tempfile.TemporaryDirectory(), kernel.KernelManager
        config.add_cleanup(folder.cleanup)
        kernel.KernelManager = lambda **options: manager(
            transport="ipc", ip=os.path.join(folder.name, uuid.uuid4().hex[:8]), **options
        )


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
