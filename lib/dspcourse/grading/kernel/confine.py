"""Before a kernel runs a cell, it joins the sandbox, sets its limits and drops its privileges."""

import ctypes
import os
import shutil
import sys

from dspcourse.grading import limits

HOME = "/home/student"
SUPPORT = "/support"  # the assignment's files, read-only

# Read before joining: inside bubblewrap's user namespace, any user may have the id 0.
_IS_ROOT = sys.platform == "linux" and os.getuid() == 0
NOBODY = 65534
_CLONE_NEWUSER = 0x10000000
_NS_GET_USERNS = 0xB701
_PR_SET_NO_NEW_PRIVS = 38
_CAPABILITY_VERSION_3 = 0x20080522


def _libc(name: str, *arguments: object) -> None:
    if getattr(ctypes.CDLL(None, use_errno=True), name)(*arguments) != 0:
        raise OSError(ctypes.get_errno(), f"{name}: {os.strerror(ctypes.get_errno())}")


def join(pid: int) -> None:
    """Move into the namespaces that bubblewrap made for ``pid``, as ``nsenter`` would.

    Only children forked after this are in the sandbox's process namespace.
    """
    import fcntl

    names = ("mnt", "net", "ipc", "uts", "pid")
    spaces = [os.open(f"/proc/{pid}/ns/{name}", os.O_RDONLY) for name in names]
    owner = fcntl.ioctl(spaces[0], _NS_GET_USERNS)
    if os.fstat(owner).st_ino != os.stat("/proc/self/ns/user").st_ino:
        spaces.insert(0, owner)
    for space in spaces:
        _libc("setns", space, 0)
    for descriptor in {owner, *spaces}:
        os.close(descriptor)


def enter(*, sandboxed: bool) -> None:
    """Set the resource limits. In a sandbox, also drop privileges and set up the home folder."""
    if sandboxed:
        _drop_privileges()
        os.environ.update(HOME=HOME, TMPDIR="/tmp", IPYTHONDIR="/tmp", MPLCONFIGDIR="/tmp/mpl")
        os.chdir(HOME)
        for folder, _, names in os.walk(SUPPORT):
            target = os.path.relpath(folder, SUPPORT)
            os.makedirs(target, exist_ok=True)
            for name in names:
                shutil.copyfile(os.path.join(folder, name), os.path.join(target, name))
    if sys.platform == "win32":
        return
    import resource

    wanted = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_FSIZE: limits.DISK,
        resource.RLIMIT_NOFILE: limits.OPEN_FILES,
    }
    if sys.platform == "linux":  # macOS reserves far more address space than it uses
        wanted[resource.RLIMIT_AS] = limits.MEMORY
    if sandboxed:  # outside, the count would include all of the user's programs
        wanted[resource.RLIMIT_NPROC] = limits.PROCESSES
    for kind, value in wanted.items():
        hard = resource.getrlimit(kind)[1]
        value = value if hard == resource.RLIM_INFINITY else min(value, hard)
        resource.setrlimit(kind, (value, value))


def limit_memory(most: int) -> None:
    """Refuse this process more than ``most`` bytes of data. Libraries' code does not count."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (most, most))


def become_nobody() -> None:
    """Give up being root, for good."""
    os.setgroups([])
    os.setgid(NOBODY)
    os.setuid(NOBODY)
    _libc("prctl", _PR_SET_NO_NEW_PRIVS, *map(ctypes.c_ulong, (1, 0, 0, 0)))


def _drop_privileges() -> None:
    if _IS_ROOT:  # the process limit does not apply to root
        become_nobody()
    # In a user namespace of its own, a kernel's processes are counted apart from other kernels'.
    # No user is mapped into it, so no further namespace can be made from it.
    _libc("unshare", _CLONE_NEWUSER)
    _libc("prctl", _PR_SET_NO_NEW_PRIVS, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    _libc("capset", (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0), (ctypes.c_uint32 * 6)())
