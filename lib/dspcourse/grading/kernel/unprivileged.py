"""Start the kernel as another user, where root has no sandbox to put it in."""

import runpy

from dspcourse.grading.kernel import confine

if __name__ == "__main__":
    confine.become_nobody()
    runpy.run_module("dspcourse.grading.kernel.shell", run_name="__main__", alter_sys=True)
