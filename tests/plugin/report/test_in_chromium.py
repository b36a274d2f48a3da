"""report.html in a real browser."""

import shutil
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

import weldtoe
from tests.models import study, tee, uniform

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
NAMES = "#weld-table tbody td.weld"
WORST_AT = "report.view.project(report.view.governingPlace(0))"


@contextmanager
def opened(path):
    """The page. Any error in its console, any dialogue and any request fails the test."""
    faults = []
    with sync_playwright() as driver:
        options = ["--no-sandbox", "--enable-unsafe-swiftshader"]
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=options)
        page = browser.new_page(viewport={"width": 1300, "height": 1000}, offline=True)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        allowed = (path.as_uri(), "data:")
        page.on("request", lambda sent: sent.url.startswith(allowed) or faults.append(sent.url))
        page.goto(path.as_uri())
        page.locator("#legend b").wait_for()
        yield page
        browser.close()
    assert faults == []


def test_the_table_sorts_and_filters_and_is_linked_to_the_model(demo, tmp_path):
    welds = weldtoe.Result.load(demo).welds
    with opened(demo / "report.html") as page:
        failing = (welds["verdict"] == "fail").sum()
        assert page.locator("h2").first.inner_text() == f"{failing} of {len(welds)} welds fail"
        assert page.locator(NAMES).all_inner_texts() == welds["weld"][:15].tolist()

        before = page.evaluate(WORST_AT)
        page.locator("#overlay").scroll_into_view_if_needed()
        box = page.locator("#canvas").bounding_box()
        page.mouse.click(box["x"] + before[0], box["y"] + before[1])
        assert page.locator("#picked b").first.inner_text() == welds["weld"][0]
        assert page.locator("tr.selected td.weld").inner_text() == welds["weld"][0]

        page.mouse.down()
        page.mouse.move(box["x"] + before[0] + 80, box["y"] + before[1], steps=3)
        page.mouse.up()
        assert not np.allclose(page.evaluate(WORST_AT), before, atol=3)

        page.locator("#weld-table th", has_text="Tailored FAT").click()
        highest = welds["weld"][welds["tailored_fat"].idxmax()]
        assert page.locator(NAMES).first.inner_text() == highest
        page.locator(NAMES).first.click()
        assert page.locator("#picked b").first.inner_text() == highest

        page.select_option("#verdict-filter", "fail")
        assert set(page.locator(NAMES).all_inner_texts()) == set(welds["weld"][:failing])
        page.pdf(path=tmp_path / "report.pdf")
    printed = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)
    assert all(part in printed for part in ("welds fail", "Risk matrix", "roots are not assessed"))
    assert "Whole model" not in printed


def test_names_stay_text(tmp_path):
    name = "</script><img src=x onerror=alert(1)> {{ 7 * 7 }} $\\x$ \"'"
    data = study(
        cases={name: {"top": "wave_top", "bottom": "wave_bottom"}},
        loading={"range": [name]},
        zones=[{"name": name, "kind": "side"}],
        welds={"rename": [{"name": name, "joint": "tee"}]},
    )
    weldtoe.assess(data, mesh=tee().grid(wave=uniform(yy=50))).save(tmp_path)
    with opened(tmp_path / "report.html") as page:
        page.locator(NAMES).click()
        assert page.locator("#picked b").first.inner_text() == name
        assert name in page.locator("#zone-table").inner_text()
        assert page.locator("img[src=x]").count() == 0
