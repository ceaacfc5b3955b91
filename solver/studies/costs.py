"""Re-export `yearly_cost` and its types. They are defined in the model, because planning prices plans too."""

from solver.model.pricing.costs import COMPONENTS, ClassCost, YearlyCost, yearly_cost

__all__ = ["COMPONENTS", "ClassCost", "YearlyCost", "yearly_cost"]
