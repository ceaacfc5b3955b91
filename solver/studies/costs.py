"""The public home of `yearly_cost`. It is defined beside the model, because planning prices plans too."""

from solver.model.pricing.costs import COMPONENTS, ClassCost, YearlyCost, yearly_cost

__all__ = ["COMPONENTS", "ClassCost", "YearlyCost", "yearly_cost"]
