"""The council brief's HTML file, in a browser."""

import re
from dataclasses import replace

import pytest

from solver.files.brief import brief_html
from tests.files.brief.elbow import HOSTILE, brief_of, sweep


@pytest.fixture
def tab(chromium):
    """With every request blocked. `tab.faults` holds those that were made, and script errors."""
    page = chromium.new_context(offline=True).new_page()
    page.faults = []
    page.route(re.compile("^(?!file:)"), lambda route: (page.faults.append(route.request.url), route.abort()))
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("console", lambda message: message.type == "error" and page.faults.append(message.text))
    yield page
    page.context.close()


@pytest.mark.browser
def test_the_html_file_works_offline_and_shows_names_as_text(tab, tmp_path):
    options = sweep(name=HOSTILE)
    options[0] = replace(options[0], name="<b>5</b>")
    path = tmp_path / "brief.html"
    path.write_text(brief_html(brief_of(options, options[1], town=HOSTILE)), encoding="utf-8")
    tab.goto(path.as_uri())

    def key():
        return tab.locator("#picked-map .key li").all_inner_texts()[:-1]

    assert tab.locator(".town").inner_text() == HOSTILE
    assert tab.locator("#cost-chart .xtick").first.text_content() == "<b>5</b>"
    assert tab.locator("#cost-chart .bars .point").count() == 3
    assert "saves about EUR 45,000" in tab.locator(".sentence:visible").inner_text()
    assert key() == ["Truck 1"]
    painted = (
        "canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"
    )
    assert [canvas.evaluate(painted) for canvas in tab.locator(".map canvas").all()] == [True, True]

    tab.get_by_label("Change from the baseline").check()
    assert key() == ["As before", "Another crew"]
    tab.locator("#slider").fill("0")
    assert "costs the same" in tab.locator(".sentence:visible").inner_text()
    assert key() == ["As before"]
    tab.locator("#options tbody tr").nth(1).click()
    assert key() == ["Truck 1", "Truck 2"]
    tab.locator("#picked-map .pin").first.dispatch_event("mouseover")
    assert tab.locator(".leaflet-tooltip").inner_text() == HOSTILE
    assert (tab.faults, tab.locator("img").count()) == ([], 0)
