"""The layout, plan view and uploads that Containers, Barges and Sweepers share."""

import pytest

from pages.session.autosave import Autosave
from pages.session.jobs import service_runs
from pages.widgets.services import plan_view
from tests.towns import lat_lon


def upload(app, text, index=0):
    app.app.file_uploader[index].set_value(("list.csv", text.encode(), "text/csv"))
    return app.run()


@pytest.mark.parametrize(
    ("key", "step", "figure"),
    [
        ("containers", "Plan the week", "Trucks"),
        ("barges", "Plan the tours", "Tugs"),
        ("sweepers", "Plan the sweeping", "Sweepers"),
    ],
)
def test_an_example_is_planned_kept_and_marked_when_out_of_date(app, key, step, figure):
    app.open(key).press("Open an example").press(step).finish()
    workspace = app.workspace
    run = service_runs.plan_of(workspace.project, key)
    assert app.figure(figure) == str(run.plan.trucks) and "Out of date" not in app.said()

    service_runs.start_sweep(workspace, key, [700, 800], "")
    app.finish()
    reopened = Autosave().open(workspace.saver.id)
    assert (
        service_runs.plan_of(reopened, key).plan == run.plan
        and len(service_runs.sweep_of(reopened, key)) == 2
    )
    assert service_runs.is_current(reopened, service_runs.plan_of(reopened, key))

    label = {"containers": "Time at a site", "barges": "Speed", "sweepers": "Sweeping speed"}[key]
    assert "Enter at least" in app.enter("text_input", label, -1).said()
    assert "Out of date" in app.enter("text_input", label, 9).said()


def test_a_list_of_sites_has_a_column_chooser_and_one_out_of_reach_is_marked(app, project):
    rows = ["Market,{},{},90,Mon".format(*lat_lon(50, 5)), "Farm,{},{},90,Tue".format(*lat_lon(50, -900))]
    upload(
        app.open("containers"), "\n".join(["Name,Lat,Lon,Gewicht,Collection days", *rows, "Lost,,,90,Mon"])
    )
    assert "Columns that are not used: Gewicht." in app.said()
    assert "It has no position." in str(app.app.dataframe[-2].value)
    app.enter("selectbox", "Load at each visit", "Gewicht").press("Use its 2 rows")
    assert [(one.kg, one.days) for one in project.services.containers.sites] == [(90, "Mon"), (90, "Tue")]

    run = service_runs.plan_of(app.press("Plan the week").finish().workspace.project, "containers")
    name, street, _, _, why = app.app.dataframe[0].value.iloc[0]
    assert (name, street) == ("Farm", "1-2") and "900 m from the nearest street" in why
    scene = plan_view.scene(run, "Gridville", 1)
    assert [(pin["name"], pin["why"]) for pin in scene["sites"] if pin["kind"] == "left-out"] == [
        ("Farm", why)
    ]
    assert [point["at"] for point in scene["points"]] == [pytest.approx(lat_lon(50, 5))]
    assert scene["view"]["bounds"][0][0] == pytest.approx(lat_lon(50, -900)[0])


def test_a_list_of_kerbs_names_every_street_that_is_not_found_and_the_rest_are_planned(app):
    rows = [f"{street},Monday,8:00,10:00" for street in ("1-2", "Elm St", "Oak St")]
    upload(app.open("sweepers"), "\n".join(["Street,Day,Start,End", *rows])).press("Use its 3 rows")
    assert "Not on the map: 2 streets" in app.said()
    assert app.press("Plan the sweeping").finish().figure("Sweepers") == "1"
    assert [*app.app.dataframe[0].value["Where"]] == ["Elm St", "Oak St"]


def test_time_limits_are_compared_as_they_are_typed_and_the_other_tabs_open(app):
    app.open("barges").press("Open an example").press("Plan the tours").finish()
    app.in_tab("barges_tab", "What if the time limit changed?").run()
    assert app.fill("text_input", "Shift lengths", "soon").press("Compare them").said("error")
    app.fill("text_input", "Shift lengths", "11,5; 13").press("Compare them").finish()
    assert list(app.app.dataframe[-1].value["Limit"]) == ["11 h 30", "13 h 00"]
    assert app.in_tab("barges_tab", "Driver sheets").run().widget("selectbox", "Shift").options[0] == "Tug 1"
    assert app.in_tab("barges_tab", "Files").run().app.get("download_button")
