"""The default decision: the action with the least expected regret over the posterior."""

from calculations.engine.decision.advice import Advice, Basis, Confidence, Curve, Estimate, Question
from calculations.engine.decision.advising import cost_curve, decide
from calculations.engine.decision.plant import learn_shape_prior, shape_evidence
from calculations.engine.decision.priors import EngineerPrior, ShapePrior, Sureness, WearOut

__all__ = [
    "Advice",
    "Basis",
    "Confidence",
    "Curve",
    "EngineerPrior",
    "Estimate",
    "Question",
    "ShapePrior",
    "Sureness",
    "WearOut",
    "cost_curve",
    "decide",
    "learn_shape_prior",
    "shape_evidence",
]
