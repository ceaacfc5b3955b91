"""Write whether the work fits the fleet as fit.json. docs/commands.md describes it."""

from solver.files.writers.text import json_text
from solver.model.plan import Plan
from solver.studies.fit import Fit

FORMAT = 1


def fit_plans(fit: Fit) -> dict[str, Plan]:
    """The plans by file name: the scenario's own, then each fix's, then each kind of growth's."""
    fixes = {f"plan-fix-{number}.json": fix.plan for number, fix in enumerate(fit.fixes, 1)}
    growths = {f"plan-more-{one.growth}.json": one.plan for one in fit.headroom}
    return {"plan.json": fit.plan, **fixes, **growths}


def fit_json(fit: Fit) -> str:
    names = list(fit_plans(fit))[1:]
    fixes = [
        {
            "kind": fix.kind,
            "amount": fix.amount,
            "vehicle_class": fix.vehicle_class or None,
            "phrase": fix.phrase,
            "proven": fix.proven,
            "unserved_kg": fix.plan.unserved_kg,
            "plan": name,
        }
        for fix, name in zip(fit.fixes, names, strict=False)
    ]
    headroom = [
        {"growth": room.growth, "percent": room.percent, "phrase": room.phrase, "plan": name}
        for room, name in zip(fit.headroom, names[len(fit.fixes) :], strict=True)
    ]
    outcome = {
        "format": FORMAT,
        "fits": fit.fits,
        "finished": fit.finished,
        "short_kg": fit.short_kg,
        "unserved_kg": fit.plan.unserved_kg,
        "sentences": fit.sentences(),
    }
    return json_text({**outcome, "fixes": fixes, "headroom": headroom})
