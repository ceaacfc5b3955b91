"""The presentation view."""


def test_the_slider_flips_between_plans_without_solving(swept, project):
    swept.press("Brief the council").enter("text_input", "The town's name", "Grid Town").press("Present")
    assert swept.said("header") == "Grid Town: shift length"
    assert swept.figure("Trucks") == "2"
    assert swept.enter("select_slider", "Shift length", 3).figure("Trucks") == "1"
    assert "10 h 00 needs one truck fewer" in swept.said()
    assert swept.workspace.job is None

    swept.open("set_up").enter("text_input", "Payload", 2000).open("present")
    assert "out of date" in swept.said("info")
    assert not swept.app.metric
