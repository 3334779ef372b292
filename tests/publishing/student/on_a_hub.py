"""Two students on a real JupyterHub, bound to loopback. Run it with `make test-hub`."""

import json
import os
import secrets
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.grading.toy import wait_for
from tests.publishing.student import term
from tests.publishing.student.term import CORRECTED_TEST, CORRECTED_TEXT, NOTEBOOK, Opened
from tools import lab

USERS = "student01", "student02"
OWN = f"my-dsp-course/{NOTEBOOK}"
PASSWORD = secrets.token_hex()


def free_ports(count):
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [probe.getsockname()[1] for probe in probes]


@pytest.fixture
def hub(tmp_path):
    """Its address. Each user's home is home/USER, and no user has dspcourse yet."""
    programs = Path(os.environ["DSPCOURSE_HUB_VENV"], "bin")
    public, api, proxy = (f"http://127.0.0.1:{port}" for port in free_ports(3))
    config = {
        "JupyterHub": {
            "bind_url": public,
            "hub_bind_url": api,
            "authenticator_class": "dummy",
            "spawner_class": "simple",
        },
        "ConfigurableHTTPProxy": {"api_url": proxy},
        "Authenticator": {"allowed_users": USERS, "allow_all": False},
        "DummyAuthenticator": {"password": PASSWORD},
        "SimpleLocalProcessSpawner": {"home_dir_template": f"{tmp_path}/home/{{username}}"},
        "Spawner": {
            "ip": "127.0.0.1",
            "http_timeout": 180,
            "args": [
                "--allow-root",
                "--LabApp.news_url=None",
                "--LabApp.extension_manager=readonly",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            ],
            "environment": {"PIP_USER": "1", "PIP_NO_INDEX": "1"},
        },
    }
    (tmp_path / "hub.json").write_text(json.dumps(config))
    environment = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "HOME": str(tmp_path)}
    with (tmp_path / "hub.log").open("w") as log:
        command = [programs / "jupyterhub", "--config", tmp_path / "hub.json"]
        server = subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=log, stderr=log)
    try:
        wait_for(lambda: server.poll() is not None or "is now running" in log_of(tmp_path))
        assert server.poll() is None, log_of(tmp_path)
        yield public
    finally:
        lab.stop(server)


def log_of(folder):
    return (folder / "hub.log").read_text()


def commit(repository):
    who = "-c", "user.name=Instructor", "-c", "user.email=instructor@example.org"
    for command in (["init", "-b", "main"], ["add", "-A"], [*who, "commit", "-m", "Publish"]):
        subprocess.run(["git", *command], cwd=repository, check=True, capture_output=True)


def follow(page, link, expected):
    """Open the course's link, run start.ipynb, and save it, as autosave would."""
    page.goto(link)
    page.wait_for_url("**/lab/**")
    expect(page.get_by_role("heading", name="Toy course")).to_be_visible()
    expect(page.locator(".jp-StatusBar-Widget")).to_contain_text("| Idle")
    lab.run_all(page)
    expect(page.locator(".jp-OutputArea:visible")).to_contain_text(expected)
    with page.expect_response(lambda r: r.request.method == "PUT" and "start.ipynb" in r.url):
        page.keyboard.press("Control+s")


def test_each_gets_their_own_variant_and_a_correction_keeps_the_answers(hub, tmp_path):
    course, repository = tmp_path / "course", tmp_path / "dsp-handout"
    commit(term.publish_first(course, repository))
    target = {"repo": repository, "branch": "main", "urlpath": "lab/tree/dsp-handout/start.ipynb"}
    link = f"{hub}/hub/user-redirect/git-pull?{urlencode(target)}"

    with lab.browser_page() as blank:
        pages, work = {}, {}
        for user in USERS:
            page = pages[user] = blank.context.browser.new_page()
            page.set_default_timeout(lab.PATIENCE_MS)
            page.goto(f"{hub}/hub/login?next=/hub/home")
            page.get_by_label("Username").fill(user)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url("**/hub/home")
            follow(page, link, "Copied")
            home = tmp_path / "home" / user
            assert any(home.glob(".local/**/dspcourse/cli.py")), "the wheel was installed"
            mine = Opened(home / OWN).answer()
            work[user] = mine.add(f"author = {user!r}", after="rate").save()
        assert len({mine.code for mine in work.values()}) == 2

        commit(term.publish_correction(course, repository))
        for user, page in pages.items():
            follow(page, link, "the test double-1")
            before, now = work[user], Opened(work[user].path)
            assert (now.code, now["double-1"]["source"]) == (before.code, CORRECTED_TEST)
            assert len(set(before.sources) - set(now.sources)) == 2  # that test, and a text

            page.goto(f"{hub}/user/{user}/lab/tree/{OWN}?reset")
            for text in (before.code, CORRECTED_TEXT, "return 2 * np.asarray(x)"):
                expect(page.locator(".jp-Notebook:visible")).to_contain_text(text)
            page.screenshot(path=tmp_path / f"{user}.png")
