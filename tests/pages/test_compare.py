"""The Compare screen, and saving and pinning the plans that it compares."""


def test_a_pinned_baseline_is_compared_with_the_next_plan(app, project):
    assert "It takes two plans" in app.open("compare").said("info")
    app.open("routes").press("Plan the routes").finish().press("Pin as the baseline")
    app.open("set_up").enter("text_input", "Shift limit", "10:00").press("Plan the routes").finish()
    assert "This plan needs one truck fewer than today's 7 h 30" in app.said()
    app.widget("text_input", "Name").set_value("*Long* days")
    app.press("Save").open("compare")
    assert "Of 12 streets, none " in app.said()
    assert r"\*Long\* days needs one truck fewer" in "".join(text.value for text in app.app.markdown)
    *_, inputs, figures = (table.value for table in app.app.dataframe)
    assert inputs.to_numpy().tolist() == [["Shift limit", "7:30", "10:00"]]
    assert figures.iloc[0].tolist() == ["Trucks", "2", "1", "-1"]
    in_us_units = " ".join(app.enter("radio", "Units", "US").app.dataframe[-1].value["Figure"])
    assert "(mi)" in in_us_units and "Cost per US ton" in in_us_units and "(km)" not in in_us_units
    assert "Choose *Long* days" in app.open("council").said()
    app.open("compare").press("Delete")
    assert project.baseline is None
