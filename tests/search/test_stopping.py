"""A search can be stopped at any instant, and then gives the best plan so far."""

from pages.session.examples import open_example
from solver import planning
from solver.model.work import Budget, Watch
from solver.search.fleet import reduction


def test_a_stop_as_a_smaller_fleet_is_first_tried_keeps_the_best_plan(monkeypatch):
    project, watch = open_example("kotka"), Watch()
    run_trial = reduction.FleetReduction._run_trial

    def stopped_just_before(*given, **named):
        watch.cancel()
        return run_trial(*given, **named)

    monkeypatch.setattr(reduction.FleetReduction, "_run_trial", stopped_just_before)
    plan = planning.plan(project.scenario, project.town.streets, Budget(iterations=4000, threads=1), watch)
    assert plan.stopped and plan.kg > 0
