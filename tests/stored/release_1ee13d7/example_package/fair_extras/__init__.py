"""One component of each family. Importing a module registers its component."""

from fair_extras import backend, branching, formulation, heuristic, measure, pricing, reduction, rule, separator

__all__ = ["backend", "branching", "formulation", "heuristic", "measure", "pricing", "reduction", "rule", "separator"]
