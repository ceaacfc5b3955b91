"""Outside text is never read as Markdown, and durations are rounded."""

from pages.widgets.text import bullets, duration


def test_marks_in_a_name_are_escaped_and_a_link_is_broken_up():
    assert bullets(["*Long* days", "http://x"]) == "- \\*Long\\* days\n- http\\:\u2060\\/\\/x"


def test_a_duration_is_rounded_to_the_minute_and_carries_into_the_hour():
    assert duration(7 * 3600 + 59 * 60 + 45) == "8 h 00 min"
