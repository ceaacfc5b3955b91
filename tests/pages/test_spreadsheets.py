"""The Spreadsheets screen: what an upload would change, and taking an import back."""

from solver.files.spreadsheets.write import setup_workbook
from solver.model.street_edits.editing import edit_streets
from tests.pages.gridville import street_edits
from tests.towns import lat_lon


def upload(app, name, content, tab="Workbook"):
    app.in_tab("spreadsheet_tab", tab).open("spreadsheets")
    app.app.file_uploader[0].set_value((name, content, "application/octet-stream"))
    return app.run()


def close_a_street(project):
    edits = edit_streets(project.scenario.edits, project.town.streets, {"1-2": {"closed": True}})
    project.change("closing", scenario=project.scenario.replace(edits=edits))


def test_an_edit_is_put_back_to_the_imported_weight_and_the_import_is_removed_by_itself(app, project):
    upload(app, "weights.csv", b"Street id,Waste (kg)\n5-6,120\n4-5,80\n").press("Use this file")
    app.open("streets").fill("text_input", "Find by name", "5-6").press("Select")
    assert app.widget("text_input", "Waste a cycle").placeholder == "Imported: 120"
    app.fill("text_input", "Waste a cycle", 70).fill("text_input", "Width limit", 3).press("Apply")
    assert street_edits(project)["5-6"] == {"kg": 70, "width_m": 3}
    app.press("Put back as imported")
    assert street_edits(project) == {"5-6": {"kg": 120}, "4-5": {"kg": 80}}
    app.press("Undo").press("Remove…")
    assert "4-5: waste (80 kg, from weights.csv) is removed." in app.said("warning")
    app.press("Remove this import")
    assert street_edits(project) == {"5-6": {"kg": 70, "width_m": 3}}


def test_an_old_workbook_keeps_later_edits_unless_every_cell_is_asked_for(app, project):
    data = setup_workbook(project.scenario, project.town.streets, project=app.workspace.saver.id)
    close_a_street(project)
    assert "This file changes nothing" in upload(app, "book.xlsx", data).said()
    app.enter("radio", "The set-up differs", "Every cell, as it stands in the workbook")
    assert "1-2: the closure (set by hand) is removed." in app.said("warning")
    assert street_edits(app.press("Use this file").workspace.project) == {}


def test_a_scenario_file_says_what_it_removes(app, project):
    close_a_street(project)
    upload(app, "town.toml", b'[[edits.streets]]\nstreet = "4-5"\nkg = 5\n', "Scenario file")
    assert "1-2: the closure" in app.said("warning")
    assert "Landfill (Tip at" in app.said("warning")


def test_a_list_of_containers_waits_for_their_weight_and_can_be_filtered(app, project):
    tab, sites = "Addresses, bins or weights", (("Market", (50, 5), "Glass"), ("School", (150, 5), "Paper"))
    rows = ["{},{},{},{}".format(name, *lat_lon(*at), stream) for name, at, stream in sites]
    upload(app, "sites.csv", "\n".join(["Name,Lat,Lon,Stream", *rows]).encode(), tab)
    app.enter("selectbox", "What does the file list", "containers")
    assert not [button for button in app.app.button if button.label == "Use this file"]
    app.fill("text_input", "Waste in each", 90).enter("multiselect", "Use only some rows", ["Stream"])
    assert "how does this go with the waste" in app.enter("multiselect", "Stream", ["Glass"]).said("warning")
    app.enter("radio", "Your answer", "on_top").press("Use this file")
    assert [(one.name, one.kg) for one in project.scenario.junctions] == [("Market", 90)]
