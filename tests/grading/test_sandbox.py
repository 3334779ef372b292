"""The guards, tried only on files and a server that these tests set up."""

import os
import re
import shutil
import socket
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

import psutil
import pytest

from dspcourse.grading import limits
from dspcourse.grading.grade import grade
from dspcourse.grading.launch import launcher, sandbox
from tests.grading import toy
from tests.grading.toy import Work


@cache
def why_no_sandbox():
    """Asks bubblewrap itself, so that a fault in our use of it fails and does not skip."""
    if not shutil.which("bwrap"):
        return "bubblewrap is not installed"
    spaces = [f"--unshare-{space}" for space in ("user", "pid", "net", "ipc", "uts")]
    command = ["bwrap", *spaces, "--ro-bind", "/", "/", "--proc", "/proc", "--dev", "/dev", "true"]
    done = subprocess.run(command, capture_output=True, text=True)
    return f"bubblewrap cannot create namespaces here: {done.stderr}" if done.returncode else ""


@pytest.fixture(params=["forked", "spawned"])
def launch(request, monkeypatch):
    if reason := why_no_sandbox():
        pytest.skip(reason)
    if request.param == "spawned":
        monkeypatch.setattr(launcher, "_can_fork", lambda: False)
    with launcher.choose({"data/a.txt": b"given"}, [], threading.Event()) as kernels:
        assert kernels.launch.func.__name__ == f"_{request.param}"
        yield kernels.launch


def cell(kernel, source):
    request = {"source": source, "role": "own", "skip": [], "until": 99, "pictures": False}
    return kernel.run(request, 600)


def once(launch, source):
    kernel = launch()
    try:
        return cell(kernel, source)
    finally:
        kernel.close()


def printed(reply):
    assert not reply.error and not reply.stopped
    return "".join(text for _, text in reply.outputs).strip()


def test_no_network(launch):
    with socket.create_server(("127.0.0.1", 0)) as server:
        connect = f"import socket; socket.create_connection({server.getsockname()}, 5)"
        assert "ConnectionRefusedError" in once(launch, connect).error
        socket.create_connection(server.getsockname(), 5).close()  # it does answer us


def test_only_the_package_and_the_environment_are_there_and_read_only(launch, tmp_path):
    (tmp_path / "secret").write_text("")
    unseen = [str(tmp_path / "secret"), __file__]
    code = f"""
import os, dspcourse, numpy
print([os.path.exists(path) for path in {unseen}])
places = dspcourse.__path__[0], numpy.__path__[0], os.__file__, "/", "/dev", "/support"
print(all(os.statvfs(path).f_flag & os.ST_RDONLY for path in places))
print(open("data/a.txt").read(), os.getuid() != 0, os.getcwd() == os.path.expanduser("~"))
print([line.split()[1] for line in open("/proc/self/status") if line.startswith("CapEff")])
"""
    expected = "[False, False]\nTrue\ngiven True True\n['0000000000000000']"
    assert printed(once(launch, code)) == expected


def test_the_instructors_variables_stay_outside(monkeypatch, launch):
    monkeypatch.setenv("LMS_PASSWORD", "1")
    assert printed(once(launch, "import os; print('LMS_PASSWORD' in os.environ)")) == "False"


def test_nothing_survives_to_the_next_student(launch):
    marker = f"600.{os.getpid()}"
    leave = f"""
import subprocess, numpy as np, random
for path in ("left", "/tmp/left", "/dev/shm/left"):
    open(path, "w").close()
subprocess.Popen(["sleep", "{marker}"], start_new_session=True)
np.left = 1
print(np.random.rand(), random.random())
"""
    look = """
import os, numpy as np, random
print(any(map(os.path.exists, ("left", "/tmp/left", "/dev/shm/left"))), hasattr(np, "left"))
print(np.random.rand(), random.random())
"""

    def sleepers():
        return [p for p in psutil.process_iter(["cmdline"]) if marker in (p.info["cmdline"] or [])]

    kernel = launch()
    first = printed(cell(kernel, leave)).split()
    toy.wait_for(sleepers)
    kernel.close()
    assert not sleepers()
    *found, numpys, pythons = printed(once(launch, look)).split()
    assert found == ["False", "False"]
    assert numpys != first[0] and pythons != first[1]


@pytest.mark.parametrize(
    ("limit", "source"),
    [
        ("memory", f"bytearray({limits.MEMORY})"),
        ("disk", "for n in range(20):\n    with open(str(n), 'wb') as f: f.write(bytes(10**7))"),
        ("process", "import subprocess\n[subprocess.Popen(['sleep', '600']) for _ in range(99)]"),
    ],
)
def test_limits(launch, limit, source):
    assert once(launch, source).stopped == f"was stopped at the {limit} limit"


def test_memory_is_limited_over_all_processes(launch, monkeypatch):
    kernel = launch()
    monkeypatch.setattr(limits, "MEMORY", kernel.memory() + 150 * limits.MB)
    hog = "import time; x = b'x' * 10**8; time.sleep(600)"
    code = f"""
import subprocess, sys
for child in [subprocess.Popen([sys.executable, "-c", {hog!r}]) for _ in range(4)]:
    child.wait()
"""
    try:
        assert cell(kernel, code).stopped == "was stopped at the memory limit"
    finally:
        kernel.close()


def test_a_forged_answer_is_a_crash(launch):
    forge = """
import os
for descriptor in range(3, 9):
    try: os.write(descriptor, b'{"token": "", "done": {"error": ""}}\\n')
    except OSError: pass
"""
    assert once(launch, forge).stopped == "crashed the kernel"


def test_a_course_inside_the_environment_is_hidden(launch, tmp_path, monkeypatch):
    shown = toy.hand_in(
        tmp_path / "usr", {"course/solutions/a": b"", "course/env/b": b"", "z": b"1"}
    )
    for path in (shown, *shown.rglob("*")):
        path.chmod(0o755)
    needed = sandbox._needed() | {shown, shown / "course/env"}
    monkeypatch.setattr(sandbox, "_needed", lambda: needed)
    code = f"""
import pathlib
print(sorted(p.name for p in pathlib.Path({str(shown)!r}).rglob("*") if p.is_file()))
"""
    with launcher.choose({}, [shown / "course", shown / "z"], threading.Event()) as kernels:
        assert printed(once(kernels.launch, code)) == "['b']"


def test_a_student_cannot_reach_the_course_or_the_class(launch, run, course, out, tmp_path):
    paths = [
        course / "solutions/toy/toy.ipynb",
        out / "gradebook.db",
        tmp_path / "handed-in/b.ipynb",
    ]
    look = f"import os\nrate = 8000 * (not any(map(os.path.exists, {list(map(str, paths))})))"
    assert toy.scores(run({"a.ipynb": Work(rate=look), "b.ipynb": Work()}))["a"] == "100"
    assert all(path.exists() for path in paths)
    assert "No sandbox" not in (out / "report-toy.html").read_text("utf-8")


@pytest.mark.parametrize("trouble", ["missing", "refused"])
def test_without_bubblewrap_grading_works_and_says_so(
    trouble, course, out, tmp_path, monkeypatch, capsys
):
    if sys.platform != "linux":
        pytest.skip("there is never a sandbox here, which the other tests show")
    stand_in = tmp_path / "bwrap"
    stand_in.write_text("#!/bin/sh\necho 'bwrap: no namespaces' >&2\nexit 1\n")
    stand_in.chmod(0o755)
    monkeypatch.setattr(
        shutil, "which", lambda name: str(stand_in) if trouble == "refused" else None
    )
    pid_file = tmp_path / "pid"
    leave = f"""
import os, subprocess
open(os.path.expanduser("~/left"), "w").close()
print(subprocess.Popen(["sleep", "600"]).pid, file=open({str(pid_file)!r}, "w"), flush=True)
np.left = 1
os._exit(0)
"""
    look = "import os\nrate = 8000 * (not hasattr(np, 'left') and len(os.listdir()) == 1)"
    members = {"a.ipynb": Work().add(leave, after="energy-1"), "b.ipynb": Work(rate=look)}
    rows = grade("toy", toy.hand_in(tmp_path / "in", members), out=out, course=course, jobs=1)
    assert [(row.score, row.status) for row in rows] == [(100, "repaired"), (100, "graded")]

    said = capsys.readouterr().err
    assert ("no namespaces" if trouble == "refused" else "not installed") in said
    assert said.index("can read the solutions") < said.index("0/2")  # before the progress bar
    assert "can read the solutions" in (out / "report-toy.html").read_text("utf-8")
    toy.wait_for(lambda: not toy.is_alive(int(pid_file.read_text())))


@pytest.mark.skipif(sys.platform != "linux", reason="bubblewrap needs Linux")
@pytest.mark.parametrize(
    ("setting", "error", "is_named"),
    [
        ("1", "anything", True),
        ("0", "setting up uid map: Permission denied", False),
        (None, "loopback: Failed RTM_NEWADDR: Operation not permitted", True),
        (None, "no namespaces", False),
    ],
)
def test_apparmor_is_named_with_its_remedy(setting, error, is_named, tmp_path, monkeypatch):
    (tmp_path / "bwrap").write_text(f"#!/bin/sh\necho 'bwrap: {error}' >&2\nexit 1\n")
    (tmp_path / "bwrap").chmod(0o755)
    monkeypatch.setattr(shutil, "which", lambda name: str(tmp_path / "bwrap"))
    monkeypatch.setattr(sandbox, "_APPARMOR", tmp_path / "setting")
    if setting:
        (tmp_path / "setting").write_text(f"{setting}\n")
    with launcher.choose({}, [], threading.Event()) as kernels:
        assert error in kernels.warning
        assert ("`userns` to /usr/bin/bwrap" in kernels.warning) == is_named


def test_the_manual_states_the_limits():
    manual = (Path(__file__).parents[2] / "docs/sandbox.md").read_text("utf-8")
    stated = set(re.findall(r"\d+", manual.replace(",", "")))
    for name, value in vars(limits).items():
        if name.isupper() and name != "MB":
            assert f"{value / limits.MB if value >= limits.MB else value:g}" in stated, name
