"""The course in a real JupyterLab and a real browser."""

import json
import os
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import dspcourse as dsp
from tools import lab


@pytest.fixture
def page():
    if not lab.find_browser():
        why = "no browser: install Chromium, or name one in DSPCOURSE_BROWSER"
        if os.environ.get("CI") == "true":
            pytest.fail(why)
        pytest.skip(why)
    with lab.browser_page() as page:
        yield page


def test_a_student_starts_runs_lesson_03_drags_a_slider_and_listens(page, tmp_path):
    with lab.served_course(tmp_path) as server:
        assert server["hostname"] == "localhost"
        assert page.request.get(server["url"] + "api/contents").status == 403, "no token, no entry"
        page.goto(f"{server['url']}?token={server['token']}")
        expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()

        lab.open_notebook(page, server, "course/03-sampling.ipynb")
        stored = page.locator(".jp-CodeCell", has_text="dsp.explore.aliasing()").locator("img")
        lab.scroll_to(page, stored)
        expect(page.get_by_text("model not found")).to_have_count(0)

        lab.run_all(page)
        explorer = page.locator(".widget-vbox", has_text="Play the true tone")
        lab.scroll_to(page, explorer)
        picture = explorer.locator("img")
        before = picture.screenshot()
        explorer.locator(".noUi-handle").first.hover()
        page.mouse.down()
        page.mouse.move(1270, 300, steps=60)
        page.mouse.up()
        expect(explorer).to_contain_text("3000 Hz sampled at 1000 Hz appears at 0 Hz")
        assert picture.screenshot() != before

        explorer.get_by_role("button", name="Play the true tone").click()
        page.wait_for_function(
            "audio => audio.currentTime > 0", arg=explorer.locator("audio").element_handle()
        )

        practise_by_keyboard(page)
        saved = json.loads((tmp_path / "dsp-course" / "practice-progress.json").read_text())
        assert saved["kinds"]["sampling/digital-frequency"]["results"] == ["right"]
        assert saved["kinds"]["sampling/alias"]["results"] == ["missed"]


def practise_by_keyboard(page):
    drill = page.locator(".widget-vbox", has_text="Mastered:")
    lab.scroll_to(page, drill)
    seed = int(re.search(r"seed (\d+)", drill.text_content())[1])
    first, second = dsp.practice.problem("sampling/digital-frequency", seed).parts
    boxes = drill.get_by_role("textbox")
    boxes.first.focus()
    page.keyboard.type("<b>1/\n")
    expect(drill.get_by_role("alert")).to_contain_text('"<" has no meaning')
    page.keyboard.press("Control+a")
    page.keyboard.type(first.answer + " Hz\n")
    expect(boxes.nth(1)).to_be_focused()
    page.keyboard.type(second.answer + "\n")
    expect(drill).to_contain_text("Press Enter or Next")
    expect(drill.get_by_role("alert").locator("mjx-container")).to_have_count(2)
    page.keyboard.press("Enter")
    expect(drill).to_contain_text("Frequency and phase of an alias")
    expect(boxes.first).to_be_focused()
    expect(boxes.first).to_have_value("")
    for name in ("Hint", "Solution"):
        drill.get_by_role("button", name=name).press("Enter")
    expect(drill).to_contain_text("Hint 1 of 3")
    expect(drill.get_by_role("link", name="lesson 03")).to_be_visible()
    expect(drill.locator("mjx-merror")).to_have_count(0)


def test_the_browser_plays_every_rate(page):
    for fs in (1, 50, 360, 2205, 5512.5, 44100, 10**6):
        page.set_content(dsp.listen(np.cos(np.arange(round(2 * fs))), fs)._repr_html_())
        duration = page.locator("audio").evaluate(
            "async a => { await a.play(); return a.duration }"
        )
        assert duration == pytest.approx(2, abs=0.01)
