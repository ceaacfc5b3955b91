"""A plan as a folium map."""

import re
from dataclasses import replace

import pytest

from solver import plan_map
from tests.notebook.village import ODD, RULES, STREETS

TOOLTIPS = """name => {
    const texts = [];
    window[name].eachLayer(layer => {
        if (layer.getTooltip?.()) for (const part of layer.getLayers?.() ?? [layer]) {
            part === layer ? layer.openTooltip() : part.fire("mouseover", { latlng: L.latLng(48, 11) }, true);
            texts.push(layer.getTooltip().getElement().textContent);
        }
    });
    return texts.join("|");
}"""


@pytest.fixture
def drawing(result):
    shifts = tuple(replace(shift, crew=" ".join(ODD)) for shift in result.shifts)
    return plan_map(RULES, STREETS, replace(result, shifts=shifts))


def test_the_page_links_to_nothing_and_holds_no_name_as_code(drawing):
    page = drawing.get_root().render()
    assert not re.search(r'(src|href)="(?!data:)', page)
    assert not any(code in page for code in ("<img", "${alert", "{{7*7}}", "49 {"))
    assert "OpenStreetMap" in page


@pytest.mark.browser
def test_a_browser_shows_every_name_as_it_is_and_fetches_nothing(drawing, chromium):
    troubles = []
    with chromium.new_context(offline=True) as context:
        page = context.new_page()
        for event in ("request", "pageerror", "dialog"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.set_content(drawing.get_root().render())
        legend = page.locator(".leaflet-control-layers").inner_text()
        tooltips = page.evaluate(TOOLTIPS, drawing.get_name())
        assert page.locator(".leaflet-marker-icon").all_inner_texts() == ["L", "D"]
    assert " ".join(ODD) in legend
    assert f": {ODD[0]}" in tooltips and f": {ODD[1]}" in tooltips and f"Not collected: {ODD[2]}" in tooltips
    assert not troubles
