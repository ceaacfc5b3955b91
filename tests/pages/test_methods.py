"""The Methods screen."""


def test_the_fleet_is_estimated_and_the_methods_are_compared(app, project):
    assert "About 2 trucks" in app.open("set_up").said()
    app.open("methods").enter("multiselect", "Methods", ["search", "path-scanning", "vda"]).press(
        "Run the"
    ).finish()
    assert list(app.app.dataframe[0].value["Trucks"]) == [2, 2, 2]
    app.enter("selectbox", "Method for", "nearest").open("set_up").press("Plan the routes").finish()
    assert project.result.plan.method == "nearest"
