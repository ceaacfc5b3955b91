"""Drive the dashboard without a browser, by what its screens say."""

import re


class Dashboard:
    """One tab of the dashboard. `kind` is one of AppTest's kinds of element, and `label` the start of its label."""

    def __init__(self, app):
        self.app = app
        self.workspace = app.session_state["workspace"]
        self.tabs = {}

    def open(self, screen):
        self.workspace.go(screen)
        return self.run()

    def in_tab(self, key, label):
        """Keep this tab open from the next run on. AppTest would forget it after each run."""
        self.tabs[key] = label
        return self

    def run(self):
        for key, label in self.tabs.items():
            self.app.session_state[key] = label
        self.app.run()
        assert not self.app.exception
        return self

    def finish(self):
        """Wait for the work in the background, and show its outcome."""
        if self.workspace.job:
            assert self.workspace.job.wait(300)
        return self.run()

    def finish_side_job(self):
        assert self.workspace.side_job.job.wait(300)
        return self.run()

    def widget(self, kind, label, index=0):
        return [widget for widget in getattr(self.app, kind) if widget.label.startswith(label)][index]

    def enter(self, kind, label, value, index=0):
        return self.fill(kind, label, value, index).run()

    def fill(self, kind, label, value, index=0):
        """Set a value and leave it to the next run, as in a form."""
        if kind == "text_input":
            value = "" if value is None else str(value)
        self.widget(kind, label, index).set_value(value)
        return self

    def press(self, label, index=0):
        button = self.widget("button", label, index)
        assert not button.disabled
        button.click()
        return self.run()

    def sweep_shifts(self):
        """In Gridville, 7 h 30 and 9 h 00 take two trucks. 10 h 00 takes one, as does a break-even below it."""
        if self.open("what_if").widget("selectbox", "Vary").value != "Shift length":
            self.enter("selectbox", "Vary", "Shift length")
        self.fill("selectbox", "from", 540).fill("selectbox", "to", 600).fill("selectbox", "in steps of", 60)
        return self.press("Compare shift lengths").finish()

    def sweep_payloads(self):
        self.open("what_if").enter("selectbox", "Vary", "Payload").enter(
            "multiselect", "Payload", ["3,600 kg"]
        )
        return self.press("Compare the options").finish()

    def said(self, *kinds):
        """The words of these kinds of element as they read on screen."""
        kinds = kinds or ("subheader", "markdown", "caption", "info", "success", "warning", "error")
        words = "\n".join(element.value for kind in kinds for element in getattr(self.app, kind))
        return re.sub(r"\\(.)|\u2060|\*\*", r"\1", words)

    def figure(self, label):
        return self.widget("metric", label).value
