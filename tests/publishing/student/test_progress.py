"""`check` in a student's folder."""

import shutil
from datetime import datetime

from dspcourse.publishing.student import progress
from tests.grading.toy import Work
from tests.publishing.student.term import NOTEBOOK, Opened, republish


def verdicts(text):
    return "".join(line[0] for line in text.splitlines() if line[0] in "✓✗")


def test_it_uses_the_students_own_variant_even_for_a_stripped_copy(mine, run, tmp_path):
    work = Opened(mine / NOTEBOOK).answer().edit("rate", source="rate = 8000")
    band = int(work["second"]["source"].split()[-2].replace(",", ""))
    work.save()
    assert verdicts(run("check", "toy", code=1)) == "✓✗✓"
    work.edit("rate", source=f"rate = {2 * band}").strip()
    (tmp_path / "final.ipynb").write_bytes(bytes(work))
    said = run("check", "final.ipynb")
    assert verdicts(said) == "✓✓✓" and "older" not in said
    assert "the units are: toy" in run("check", "tyo", code=2)


def test_it_runs_a_corrected_test_and_says_what_is_older(mine, run, correct, handout):
    Opened(mine / NOTEBOOK).edit("double", source="def double(x):\n    return [2, 4]").save()
    correct()
    republish(handout, library="0" * 16)
    said = run("check", mine / NOTEBOOK, code=1)
    assert "the corrected test" in said and "run `dspcourse update`" in said
    assert f'--force-reinstall --no-deps "{next(handout.glob("*.whl"))}"' in said
    republish(handout, version="0.0.9")
    assert "pip install" not in run("update")


def test_the_overview_runs_only_what_has_changed(mine, run, handout, monkeypatch):
    due = datetime.fromisoformat("2027-02-05T23:59:00+01:00")
    more = {"assignments/more/more.ipynb": bytes(Work(rate=None))}
    republish(handout, more, units={"toy": due, "more": None})
    ran, check_against = [], progress.check_against
    monkeypatch.setattr(progress, "check_against", lambda *a: ran.append(a) or check_against(*a))
    monkeypatch.chdir(mine / "assignments/toy/mysteries")

    def lines():
        return [" ".join(line.split()) for line in run("check").splitlines()]

    assert lines() == [
        "toy not started due Fri 2027-02-05 23:59 UTC+01:00",
        "more not in your folder (run `dspcourse update`)",
    ]
    assert not ran
    Opened(mine / NOTEBOOK).answer().save()
    assert lines()[0].startswith("toy 2 of 3 exercises pass due") and lines() and len(ran) == 1
    Opened(mine / NOTEBOOK).edit("peak", source="logged = 0").save()
    assert lines()[0].startswith("toy 1 of 3")
    (mine / NOTEBOOK).write_text("{")
    assert "damaged" in lines()[0]


def test_outside_a_course(mine, run, tmp_path):
    Opened(mine / NOTEBOOK).answer().save()
    shutil.move(mine / "assignments/toy", tmp_path / "alone")
    shutil.rmtree(mine)
    assert "no course here" in run("check", code=2)
    assert verdicts(run("check", "alone/toy.ipynb", code=1)) == "✓✗✓"
