"""Every change goes through `Project.changing`: it is whole or absent, can be undone, and is saved."""

import random
import threading

import pytest

from pages.maps.map_view import MapClick
from pages.session import examples, names, records, tabs
from pages.session.autosave import Autosave
from pages.session.carrying_over import NEW_TOWN, carried_over
from pages.session.jobs import loading
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets.set_up import waste
from solver.model.errors import InputError
from solver.model.text.naming import crew_names
from solver.projects import ProjectSaver, ProjectStore, import_project
from solver.projects.record import TownMap
from tests.conftest import ROOT
from tests.towns import grid, lat_lon, site, write_osm


@pytest.fixture
def store(tmp_path):
    return ProjectStore(tmp_path / "own")


def tab_on(store, project):
    workspace = Workspace(project, autosave=Autosave(store))
    workspace.save()
    return workspace


def reopened(store, key):
    autosave = Autosave(store)
    return Workspace(autosave.open(key), autosave=autosave)


def on_disk(workspace, project=None):
    saver = workspace.autosave.saver(project or workspace.project)
    return ProjectSaver(saver.store, saver.id).load().record


def test_a_project_cannot_be_changed_outside_a_change(project):
    with pytest.raises(RuntimeError, match="only within"):
        project.given_title = "Ours"
    with pytest.raises(TypeError):
        project.choices["units"] = "US"


def test_the_baseline_follows_its_saved_scenario_through_renaming_deleting_and_undo():
    data = (ROOT / "tests" / "released" / "files" / "edits-and-locks.kerbline-project").read_bytes()
    project = records.project_of(import_project(data, "town")[1].record)
    pinned = project.baseline
    names.rename_crew(project, crew_names(pinned.plan)[0], "Zofia")
    renamed = project.baseline
    assert renamed in project.saved and "Zofia" in crew_names(renamed.plan)
    project.delete_saved(renamed)
    assert project.baseline is None
    project.undo()
    assert project.baseline is renamed
    project.undo()
    assert project.baseline is pinned and pinned in project.saved


def test_a_handler_that_raises_keeps_what_it_finished_and_nothing_of_the_rest(store, project):
    workspace = tab_on(store, project)
    with pytest.raises(ZeroDivisionError):
        project.enter(("days",), 2, "Days")
        with project.changing("half a change"):
            project.enter(("days",), 3, "Days")
            project.given_title = str(1 / 0)
    assert (project.scenario.days, on_disk(workspace).scenario.days) == (2, 2)
    assert [step.label for step in project.history.done] == ["days"]


def test_changes_from_several_threads_are_all_kept(project):
    def add(name):
        for _ in range(15):
            project.add("junctions", site((100, 100), kg=5, name=name))

    threads = [threading.Thread(target=add, args=(name,)) for name in "abc"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(project.scenario.junctions) == len(project.history.done) == 45


def test_a_container_its_weight_and_its_removal_are_steps_of_one_history(app, project):
    def weights():
        return [junction.kg for junction in project.scenario.junctions]

    waste.place(app.workspace, MapClick(*lat_lon(100, 100), None))
    app.open("set_up").enter("text_input", "Waste each cycle", 250)
    seen = [weights()]
    for button in ("Undo", "Undo", "Redo", "Redo", "Remove Container", "Undo: removing Container"):
        app.press(button)
        seen.append(weights())
    assert seen == [[250], [100], [], [100], [250], [], [250]]
    assert app.widget("text_input", "Waste each cycle").value == "250"
    assert app.open("costs").press("Undo: waste each cycle") and weights() == [100]


def test_undo_leaves_another_tabs_work_alone(store, project):
    first = tab_on(store, project)
    project.enter(("days",), 2, "Days")
    project.enter(("vehicle_classes", 0, "count"), 4, "Trucks")
    project.enter(("shift",), "6:00", "Shift")
    second = reopened(store, first.saver.id)
    second.project.enter(("vehicle_classes", 0, "stop_s"), 20, "Time")
    second.project.enter(("shift",), "9:00", "Shift")
    first.save(look=True)
    with pytest.raises(InputError, match="another tab"):
        project.undo()
    project.undo()
    stored = on_disk(first).scenario
    truck = stored.vehicle_classes[0]
    assert (stored.days, stored.shift, truck.count, truck.stop_s) == (2, "9:00", None, 20)
    assert len(store.entries()) == 1


def test_a_jobs_outcome_goes_to_its_own_project_after_an_example_is_opened(app, project):
    workspace = app.open("set_up").workspace
    may_end = threading.Event()
    workspace.start(
        "plan", lambda _: may_end.wait(60), lambda _: project.change("", given_title="Done"), "it"
    )
    app.open("barges").press("Open an example")
    assert workspace.project is not project and not workspace.is_busy("plan")
    may_end.set()
    assert "Its outcome is in that project" in app.finish().said("warning")
    assert (on_disk(workspace, project).given_title, workspace.project.given_title) == ("Done", "")
    assert app.press("Open it").workspace.project.given_title == "Done"


def test_a_fault_in_one_tab_does_not_keep_the_others_from_being_saved(store, project, monkeypatch):
    broken, sound = (tab_on(store, Project(project.town, project.scenario)) for _ in range(2))
    monkeypatch.setattr(tabs, "_tabs", [tabs.BrowserTab(broken, ""), tabs.BrowserTab(sound, "")])
    monkeypatch.setattr(broken, "save", lambda: 1 / 0)
    sound.start("plan", lambda _: "Done", lambda title: sound.project.change("", given_title=title))
    sound.job.wait(60)
    tabs.autosave_sessions()
    assert on_disk(sound).given_title == "Done"
    tabs.stop_all()


def test_a_save_that_raises_is_reported_and_tried_again(store, project, monkeypatch):
    workspace = tab_on(store, project)
    with monkeypatch.context() as patch:
        patch.setattr(ProjectSaver, "save", lambda *_: 1 / 0)
        project.enter(("days",), 2, "Days")
        workspace.switch(examples.open_example("kotka"))
        assert "ZeroDivisionError" in workspace.autosave.problem
    workspace.save()
    assert (on_disk(workspace, project).scenario.days, workspace.autosave.problem) == (2, "")


def test_stopping_waits_for_a_plan_that_takes_a_minute_to_finish(store, project, monkeypatch):
    workspace, clock, finished = tab_on(store, project), [0.0], threading.Event()

    class Time:
        @staticmethod
        def monotonic():
            return clock[0]

        @staticmethod
        def sleep(_):
            clock[0] += 5
            if clock[0] >= 60 and workspace.job:
                finished.set()
                workspace.job.wait(60)

    workspace.start(
        "plan",
        lambda watch: finished.wait(60) and watch.cancelled,
        lambda was_stopped: project.change("", given_title=f"Stopped: {was_stopped}"),
    )
    monkeypatch.setattr(tabs, "_tabs", [tabs.BrowserTab(workspace, "")])
    monkeypatch.setattr(tabs, "time", Time)
    tabs.stop_all()
    assert on_disk(workspace).given_title == "Stopped: True"


def map_at(folder, east_m):
    places, roads = grid(3, 3)
    moved = {node: (x + east_m, y) for node, (x, y) in places.items()}
    ways = {way: (given["nodes"], {}) for way, given in enumerate(roads, 1)}
    return write_osm(folder / "map.osm", moved, ways).read_bytes()


def test_only_the_users_own_entries_leave_an_example_and_they_are_listed(app, tmp_path):
    app.open("town").press("Kotka")
    assert carried_over(app.workspace.project) == NEW_TOWN
    app.open("set_up").enter("text_input", "Payload", 9000).enter("text_input", "Shift limit", "8:00")
    loading.read_upload(app.workspace, "ours.osm", map_at(tmp_path, 0))
    said = app.open("town").finish().said("warning")
    ours = app.workspace.project
    assert ours.scenario == NEW_TOWN.replace(shift="8:00", vehicle_classes=[{"payload_kg": 9000}])
    assert "Shift limit 8:00" in said and "payload 9,000 kg" in said
    assert app.press("Undo") and ours.scenario == NEW_TOWN


def test_a_price_is_carried_over_with_its_currency_and_a_changed_second_truck_beside_the_usual_one(project):
    example = examples.open_example("kotka").scenario.replace(costs={"currency": "GBP", "diesel_per_l": 2})
    old = Project(project.town, example, example=example)
    old.enter(("vehicle_classes", 1, "count"), 2, "")
    old.enter(("costs", "electricity_per_kwh"), 0.3, "")
    assert carried_over(old) == NEW_TOWN.replace(
        costs={"currency": "GBP", "electricity_per_kwh": 0.3},
        vehicle_classes=[{"name": "Rear loader"}, {"name": "Mini truck", "payload_kg": 400, "count": 2}],
    )


def test_another_town_given_as_a_newer_map_raises_a_question_and_can_be_undone(app, project, tmp_path):
    def upload(east_m):
        loading.read_upload(app.workspace, "new.osm", map_at(tmp_path, east_m), same_town=True)
        return app.open("town").finish()

    old = project.town
    assert "does not look like a newer map of Gridville" in upload(30_000).said("warning")
    assert app.press("Cancel") and project.town is old
    assert upload(30_000).press("Replace the map") and project.town is not old
    assert app.press("Undo: the new map") and project.town is old
    assert not upload(0).workspace.question and project.town is not old
    assert upload(30_000).press("Start a new project").workspace.project.town.name == "New"


class PlainModel:
    """What one tab's project should hold, as a dict with whole copies for undo and redo."""

    def __init__(self):
        self.now = {"days": 1, "payload": 3000, "title": "", "bins": (), "refused": None}
        self.past, self.future = [], []

    def set(self, **values):
        if self.now | values != self.now:
            self.past, self.future, self.now = [*self.past, self.now], [], self.now | values

    def step(self, source, target):
        if source:
            target.append(self.now)
            self.now = source.pop()


def as_plain(record):
    scenario = record.scenario
    return {
        "days": scenario.days,
        "payload": scenario.vehicle_classes[0].payload_kg,
        "title": record.given_title,
        "bins": tuple((junction.name, junction.kg) for junction in scenario.junctions),
        "refused": next((held.value for held in record.refusals), None),
    }


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undos_reloads_and_saves_store_what_a_plain_model_holds(store, project, seed):
    chance, model, workspace = random.Random(seed), PlainModel(), tab_on(store, project)
    key, other_town = workspace.saver.id, TownMap("Elsewhere", project.town.streets)
    actions = [
        "days",
        "payload",
        "title",
        "add",
        "weigh",
        "remove",
        "job",
        "other tab",
        "away",
        "reload",
        "save",
    ]
    for number in range(90):
        project, bins = workspace.project, list(model.now["bins"])
        at = chance.randrange(len(bins)) if bins else None
        match chance.choice([*actions, "undo", "undo", "undo", "redo", "redo"]):
            case "days":
                days = chance.randint(1, 5)
                project.enter(("days",), days, "Days")
                model.set(days=days)
            case "payload":
                kg = chance.choice([-5, -6, 2000, 2500, 3000])
                project.enter(("vehicle_classes", 0, "payload_kg"), kg, "Payload")
                model.set(**{"refused": kg} if kg < 0 else {"payload": kg, "refused": None})
            case "title":
                project.change("the name", given_title=f"Town {number}")
                model.set(title=f"Town {number}")
            case "add":
                workspace.add("junctions", site((100, 100), kg=50, name=f"Bin {number}"))
                model.set(bins=(*bins, (f"Bin {number}", 50)))
            case "weigh" if bins:
                project.enter(("junctions", at, "kg"), number + 1, "Waste")
                bins[at] = (bins[at][0], number + 1)
                model.set(bins=tuple(bins))
            case "remove" if bins:
                row = project.scenario.junctions[at]
                for _ in range(chance.randint(1, 2)):  # a click, or a double click
                    project.remove("junctions", row)
                model.set(bins=(*bins[:at], *bins[at + 1 :]))
            case "job" | "away" as action:
                title = f"Job {number}"
                workspace.start(
                    "plan",
                    lambda _, it=title: it,
                    lambda it, to=project: to.change("", given_title=it),
                    "a job",
                )
                if action == "away":
                    workspace.switch(Project(other_town, NEW_TOWN, example=NEW_TOWN))
                workspace.job.wait(60)
                workspace.collect()
                workspace.switch(project)
                model.set(title=title)
            case "other tab":
                # It changes a value that this tab never does, so no undo here may take it back.
                reopened(store, key).project.enter(("grace_min",), number, "Grace")
                workspace.save(look=True)
                project.undo()
                model.step(model.past, model.future)
                assert project.scenario.grace_min == number
            case "undo":
                project.undo()
                model.step(model.past, model.future)
            case "redo":
                project.redo()
                model.step(model.future, model.past)
            case "reload":
                workspace, model.past, model.future = reopened(store, key), [], []
            case "save":
                workspace.save(look=True)
        opened = ProjectSaver(store, key).load()
        assert (as_plain(opened.record), opened.losses) == (model.now, ()), f"after action {number}"
    assert [entry.id for entry in store.entries()] == [key]
